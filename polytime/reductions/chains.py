"""Shorten the chains of degree-2 vertices. For paths and cycles, with any weights and ends.

A path crosses a chain, or ends in it from one side or from both, or lies inside it. For each of
these cases a chain keeps the vertices where the best such path ends. What lies between the
vertices kept becomes one edge, so an unweighted task turns into a weighted one. In a digraph a
chain is one of the underlying graph that is a one-way or a two-way street all along.
"""

import numpy as np

from polytime.graph import BoolArray, Graph, IntArray, ranges
from polytime.reduction import Reducible, Reduction, pinned, posed_on, what_remains
from polytime.reductions.chain_trails import Chains, Way, best_ends, trace
from polytime.task import IMPOSSIBLE, CycleTask, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    kept = ~_is_passage(graph) | pinned(task, to_beat)
    if kept.all():
        return None
    chains = trace(graph.skeleton, kept)
    ways = [_way(graph, chains), _way(graph, chains.reversed())]
    if isinstance(task, PathTask):
        # With equal prizes, a path that goes the other way is the same path.
        for way in ways if graph.directed else ways[:1]:
            _keep_ends(task, to_beat, way, kept)
    elif not graph.directed:
        _keep_parallels(graph, chains, kept)
    elif _short_cycles_matter(graph, ways, to_beat):
        return None
    return None if kept.all() else _contract(task, ways, kept)


def _is_passage(graph: Graph) -> BoolArray:
    """The vertices with two neighbours, where each way in has its way out."""
    has_two: BoolArray = graph.skeleton.degrees == 2
    if not graph.directed:
        return has_two
    vertices = np.flatnonzero(has_two)
    a, b = (graph.skeleton.heads[graph.skeleton.indptr[vertices] + side] for side in (0, 1))
    for tails, heads in ((a, b), (b, a)):
        enters, leaves = graph.find_arcs(tails, vertices), graph.find_arcs(vertices, heads)
        has_two[vertices] &= (enters < 0) == (leaves < 0)
    return has_two


def _way(graph: Graph, chains: Chains) -> Way:
    trail, firsts, sizes = chains.trail, chains.starts[:-1], np.diff(chains.starts)
    arcs = graph.find_arcs(np.roll(trail, 1), trail)
    steps = np.where(arcs >= 0, graph.weights[arcs], 0) + graph.vertex_weights[trail]
    steps[firsts] = 0
    after = np.cumsum(steps)
    after -= np.repeat(after[firsts], sizes)
    is_open = np.repeat(arcs[firsts + 1] >= 0, sizes)
    return Way(chains, is_open, after - graph.vertex_weights[trail], after)


def _keep_ends(task: PathTask, to_beat: int, way: Way, kept: BoolArray) -> None:
    trail = way.chains.trail
    start, end = (
        np.where(way.is_open, prizes[trail], IMPOSSIBLE)
        for prizes in (task.start_prize, task.end_prize)
    )
    kept[trail[best_ends(way, start, end, to_beat)]] = True
    if not task.graph.directed and task.source is not None:  # the end may come from either side
        kept[trail[best_ends(way, end, start, to_beat)]] = True


def _short_cycles_matter(graph: Graph, ways: list[Way], to_beat: int) -> bool:
    """Contracting loses the cycles with fewer than three junctions, and makes up some with two."""
    steps = [graph.weights, *(way.before[way.chains.starts[1:] - 1] for way in ways)]
    longest = max(int(lengths.max(initial=0)) for lengths in steps)
    return 2 * (longest + max(0, int(graph.vertex_weights.max()))) > to_beat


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


def _contract(task: Reducible, ways: list[Way], kept: BoolArray) -> Reduction:
    graph, trail = task.graph, np.concatenate([way.chains.trail for way in ways])
    is_open, before, after = (np.concatenate([way[i] for way in ways]) for i in (1, 2, 3))
    names, numbers = np.flatnonzero(kept), np.cumsum(kept) - 1
    stops = np.flatnonzero(kept[trail])
    skipping = np.diff(stops) > 1
    lows, highs = stops[:-1][skipping], stops[1:][skipping]
    proper = (trail[lows] != trail[highs]) & is_open[lows]
    lows, highs = lows[proper], highs[proper]
    lengths = before[highs] - after[lows]
    direct = kept[graph.tails] & kept[graph.heads]
    tails, heads = numbers[trail[lows]], numbers[trail[highs]]
    smaller = Graph.from_edges(
        len(names),
        np.concatenate([tails, numbers[graph.tails[direct]]]),
        np.concatenate([heads, numbers[graph.heads[direct]]]),
        np.concatenate([lengths, graph.weights[direct]]),
        graph.vertex_weights[names],
        directed=graph.directed,
    )
    # For each arc that stands for a stretch of the trail, where that begins and ends.
    begins, ends = np.zeros((2, len(smaller.heads)), dtype=np.int64)
    arcs = smaller.find_arcs(tails, heads)
    heaviest = smaller.weights[arcs] == lengths
    begins[arcs[heaviest]], ends[arcs[heaviest]] = lows[heaviest] + 1, highs[heaviest]

    def lift(answer: IntArray) -> IntArray:
        walk = np.append(answer, answer[0]) if isinstance(task, CycleTask) else answer
        arcs = smaller.find_arcs(walk[:-1], walk[1:])
        counts = ends[arcs] - begins[arcs]
        edge = np.repeat(np.arange(len(arcs)), counts)
        return np.insert(names[answer], edge + 1, trail[ranges(begins[arcs], counts)])

    reduced = posed_on(task, smaller, names)
    return Reduction(reduced, names, lift, what_remains(reduced, names))
