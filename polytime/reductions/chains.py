"""Shorten the chains of degree-2 vertices. For undirected paths and cycles, any weights and ends.

A path crosses a chain, or ends in it from one side or from both, or lies inside it. For each of
these cases a chain keeps the vertices where the best such path ends. What lies between the
vertices kept becomes one edge, so an unweighted task turns into a weighted one.
"""

import numpy as np

from polytime.graph import BoolArray, Graph, IntArray
from polytime.reduction import Reducible, Reduction, pinned, posed_on, what_remains
from polytime.reductions.chain_trails import Chains, best_ends, trace
from polytime.task import CycleTask, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    if graph.directed:
        return None
    kept = (graph.degrees != 2) | pinned(task, to_beat)
    if kept.all():
        return None
    chains = trace(graph, kept)
    if isinstance(task, PathTask):
        _keep_ends(task, to_beat, chains, kept)
    else:
        _keep_parallels(graph, chains, kept)
    return None if kept.all() else _contract(task, chains, kept)


def _keep_ends(task: PathTask, to_beat: int, chains: Chains, kept: BoolArray) -> None:
    prizes = task.end_prize[chains.trail]
    both_free = task.source is None
    kept[chains.trail[best_ends(chains, prizes, both_free, to_beat)]] = True


def _keep_parallels(graph: Graph, chains: Chains, kept: BoolArray) -> None:
    """A cycle may take two routes between the same vertices, or one from a vertex to itself."""
    firsts, lasts = chains.starts[:-1], chains.starts[1:] - 1
    a, b = chains.trail[firsts], chains.trail[lasts]
    pairs = np.minimum(a, b) * graph.n + np.maximum(a, b)
    parallel = np.ones(len(pairs), dtype=np.bool_)
    parallel[np.unique(pairs, return_index=True)[1]] = False
    parallel |= (a == b) | (graph.find_arcs(a, b) >= 0)
    kept[chains.trail[firsts[parallel] + 1]] = True
    kept[chains.trail[lasts[a == b] - 1]] = True


def _contract(task: Reducible, chains: Chains, kept: BoolArray) -> Reduction:
    graph, trail = task.graph, chains.trail
    names, numbers = np.flatnonzero(kept), np.cumsum(kept) - 1
    stops = np.flatnonzero(kept[trail])
    skipping = np.diff(stops) > 1
    lows, highs = stops[:-1][skipping], stops[1:][skipping]
    proper = trail[lows] != trail[highs]
    lows, highs = lows[proper], highs[proper]
    lengths = chains.before[highs] - chains.after[lows]
    tails, heads, weights = graph.edges()
    direct = kept[tails] & kept[heads]
    smaller = Graph.from_edges(
        len(names),
        numbers[np.concatenate([trail[lows], tails[direct]])],
        numbers[np.concatenate([trail[highs], heads[direct]])],
        np.concatenate([lengths, weights[direct]]),
        graph.vertex_weights[names],
    )
    # For each arc that stands for a stretch of the trail, where that begins and ends.
    begins, ends = np.zeros((2, len(smaller.heads)), dtype=np.int64)
    forth = smaller.find_arcs(numbers[trail[lows]], numbers[trail[highs]])
    back = smaller.find_arcs(numbers[trail[highs]], numbers[trail[lows]])
    heaviest = smaller.weights[forth] == lengths
    for arcs, first, last in ((forth, lows, highs), (back, highs, lows)):
        begins[arcs[heaviest]], ends[arcs[heaviest]] = first[heaviest], last[heaviest]

    def lift(answer: IntArray) -> IntArray:
        walk = np.append(answer, answer[0]) if isinstance(task, CycleTask) else answer
        arcs = smaller.find_arcs(walk[:-1], walk[1:])
        spans = ends[arcs] - begins[arcs]
        counts = np.maximum(abs(spans) - 1, 0)
        edge = np.repeat(np.arange(len(arcs)), counts)
        steps = np.arange(1, len(edge) + 1) - (np.cumsum(counts) - counts)[edge]
        skipped = trail[begins[arcs][edge] + np.sign(spans)[edge] * steps]
        return np.insert(names[answer], edge + 1, skipped)

    reduced = posed_on(task, smaller, names)
    return Reduction(reduced, names, lift, what_remains(reduced, names))
