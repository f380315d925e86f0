"""Drop the edges and vertices that no answer above `to_beat` uses. For every path and cycle task.

An answer falls short of the matching bound by each negative term that it takes and each positive
one that it leaves. So a term beyond the gap to `to_beat` rules its edge or vertex out, or forces
it in. Forced edges then rule out the others at a vertex that has no room left.
"""

import numpy as np

from polytime.bounds import matching
from polytime.graph import BoolArray, Graph, IntArray, ints
from polytime.reduction import Reducible, Reduction, may_end, pinned, restrict
from polytime.reductions.propagation import FORCED, OPEN, USELESS, propagate
from polytime.task import IMPOSSIBLE, UNBOUNDED

WORK_LIMIT = 50_000_000  # for the matching


def reduce(task: Reducible, to_beat: int, halt: IntArray | None = None) -> Reduction | None:
    graph = task.graph
    if to_beat == IMPOSSIBLE or not graph.m:
        return None
    halt = ints([0]) if halt is None else halt
    prices = matching.relax(task, halt, WORK_LIMIT).prices
    if halt[0] or prices.total == UNBOUNDED:
        return None
    if prices.bound <= to_beat:
        return restrict(
            task, to_beat, np.zeros(graph.n, np.bool_), np.zeros_like(graph.heads, bool)
        )
    gap = min(prices.total - prices.scale * (to_beat + 1), UNBOUNDED)
    arcs, vertices = (
        np.sign(terms) * (abs(terms) > gap) for terms in (prices.arc_terms, prices.vertex_terms)
    )
    # The bound already counts the negative term of an end or a fixed vertex, so those stay.
    stops = may_end(task)
    vertices[(stops | pinned(task, to_beat)) & (vertices == USELESS)] = OPEN
    arcs[(vertices[graph.tails] == USELESS) | (vertices[graph.heads] == USELESS)] = USELESS
    _apply_degrees(graph, arcs, (vertices == FORCED) & ~stops)
    return restrict(task, to_beat, vertices != USELESS, arcs != USELESS)


def _apply_degrees(graph: Graph, arcs: IntArray, crossed: BoolArray) -> None:
    """Decide more `arcs`. The `crossed` vertices have both their edges in every answer of note."""
    if graph.directed:  # a vertex is two nodes, one to leave and one to enter, with one arc each
        first, second, room = graph.tails, graph.heads + graph.n, 1
        crossed, edges = np.tile(crossed, 2), np.arange(len(arcs))
    else:
        first, second, _ = graph.edges()
        room, edges = 2, graph.find_arcs(first, second)
    nodes = np.concatenate([first, second])
    starts = np.append(0, np.bincount(nodes, minlength=len(crossed)).cumsum())
    states = arcs[edges]
    incident = nodes.argsort() % len(edges)
    propagate(starts, incident, first + second, states, crossed, room)
    arcs[edges] = states
    if not graph.directed:
        arcs[graph.find_arcs(second, first)] = states
