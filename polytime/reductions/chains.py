"""Shorten the chains of degree-2 vertices. For undirected paths and cycles, any weights and ends.

A path crosses a chain, or ends in it from one side or from both, or lies inside it. For each of
these cases a chain keeps the vertices where the best such path ends. What lies between the
vertices kept becomes one edge, so an unweighted task turns into a weighted one.
"""

from typing import NamedTuple

import numpy as np

from polytime.compiled import kernel
from polytime.graph import BoolArray, Graph, IntArray
from polytime.reduction import Reducible, Reduction, pinned, posed_on, what_remains
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, CycleTask, PathTask


def reduce(task: Reducible, to_beat: int) -> Reduction | None:
    graph = task.graph
    if graph.directed:
        return None
    kept = (graph.degrees != 2) | pinned(task, to_beat)
    if kept.all():
        return None
    chains = _Chains(*_trace(graph.indptr, graph.heads, graph.weights, graph.vertex_weights, kept))
    if isinstance(task, PathTask):
        _keep_ends(task, to_beat, chains, kept)
    else:
        _keep_parallels(graph, chains, kept)
    return None if kept.all() else _contract(task, chains, kept)


class _Chains(NamedTuple):
    """Chain c is `trail[starts[c]:starts[c + 1]]`, with a kept vertex at either end."""

    trail: IntArray
    starts: IntArray
    before: IntArray  # the weight from the chain's first vertex to each place, without either
    after: IntArray  # the same with the vertex at that place


def _keep_ends(task: PathTask, to_beat: int, chains: _Chains, kept: BoolArray) -> None:
    prizes = task.end_prize[chains.trail]
    both_free = task.source is None
    ends = _best_ends(chains.starts, chains.before, chains.after, prizes, both_free, to_beat)
    kept[chains.trail[ends > 0]] = True


def _keep_parallels(graph: Graph, chains: _Chains, kept: BoolArray) -> None:
    """A cycle may take two routes between the same vertices, or one from a vertex to itself."""
    firsts, lasts = chains.starts[:-1], chains.starts[1:] - 1
    a, b = chains.trail[firsts], chains.trail[lasts]
    pairs = np.minimum(a, b) * graph.n + np.maximum(a, b)
    parallel = np.ones(len(pairs), dtype=np.bool_)
    parallel[np.unique(pairs, return_index=True)[1]] = False
    parallel |= (a == b) | (graph.find_arcs(a, b) >= 0)
    kept[chains.trail[firsts[parallel] + 1]] = True
    kept[chains.trail[lasts[a == b] - 1]] = True


def _contract(task: Reducible, chains: _Chains, kept: BoolArray) -> Reduction:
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


@kernel
def _trace(
    indptr: IntArray, heads: IntArray, weights: IntArray, vertex_weights: IntArray, kept: BoolArray
) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """The fields of `_Chains`. A component that is a cycle gets one of its vertices kept."""
    n = len(kept)
    trail, starts = np.empty(3 * n, dtype=np.int64), np.full(n + 1, 0, dtype=np.int64)
    before, after = np.empty(3 * n, dtype=np.int64), np.empty(3 * n, dtype=np.int64)
    seen = np.full(n, 0, dtype=np.int64)
    size = count = 0
    for turn in range(2 * n):
        origin = turn % n
        if turn >= n and not seen[origin]:
            kept[origin] = True
        if seen[origin] or not kept[origin]:
            continue
        seen[origin] = 1
        for first_arc in range(indptr[origin], indptr[origin + 1]):
            if kept[heads[first_arc]] or seen[heads[first_arc]]:
                continue
            trail[size], before[size], after[size], arc = origin, 0, 0, first_arc
            size += 1
            while True:
                v = trail[size] = heads[arc]
                before[size] = after[size - 1] + weights[arc]
                after[size] = before[size] + vertex_weights[v]
                size += 1
                if kept[v]:
                    break
                seen[v] = 1
                arc = indptr[v] + (heads[indptr[v]] == trail[size - 2])
            count += 1
            starts[count] = size
    return trail[:size], starts[: count + 1], before, after


@kernel
def _best_ends(
    starts: IntArray,
    before: IntArray,
    after: IntArray,
    prizes: IntArray,
    both_free: bool,
    to_beat: int,
) -> IntArray:
    """1 at the places of the trail where some best path ends."""
    marks = np.full(len(prizes), 0, dtype=np.int64)
    for chain in range(len(starts) - 1):
        # Each case has a value and its places; the chain's first place stands for none.
        left = right = apart = inside = IMPOSSIBLE
        at_left = at_right = apart_left = apart_right = inside_left = inside_right = starts[chain]
        for i in range(starts[chain] + 1, starts[chain + 1] - 1):
            if prizes[i] <= LOWEST_VALUE:
                continue
            ending, starting = prizes[i] + after[i], prizes[i] - before[i]
            if left != IMPOSSIBLE and left + starting > apart:
                apart, apart_left, apart_right = left + starting, at_left, i
            if right != IMPOSSIBLE and right + ending > inside:
                inside, inside_left, inside_right = right + ending, at_right, i
            if ending > left:
                left, at_left = ending, i
            if starting > right:
                right, at_right = starting, i
        marks[at_left] = marks[at_right] = 1
        if both_free:
            marks[apart_left] = marks[apart_right] = 1
        if both_free and inside > to_beat:
            marks[inside_left] = marks[inside_right] = 1
    return marks
