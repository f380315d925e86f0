"""Disjoint cycles and paths in a tour's graph. A path counts as a cycle with a *gap*."""

import numpy as np

from polytime.compiled import kernel
from polytime.graph import BoolArray, FloatArray, Graph, IntArray, ints
from polytime.task import Tour


def rounded(tour: Tour, tails: IntArray, heads: IntArray, amounts: FloatArray) -> list[IntArray]:
    """The cycles and paths that result from taking edges greedily, the most used first."""
    graph = tour.graph
    if tour.root is not None:
        amounts = amounts + ((tails == tour.root) | (heads == tour.root))
    if tour.root is not None and tour.anchor is not None:
        tails, heads = np.append(tails, tour.root), np.append(heads, tour.anchor)
        amounts = np.append(amounts, np.inf)
    order = np.argsort(-amounts, kind="stable")[: np.count_nonzero(amounts > 0.3)]
    starts, members = linked(graph, tails[order], heads[order])
    shortest = 2 if graph.directed else 3
    spans = zip(starts.tolist(), [*starts[1:].tolist(), graph.n], strict=False)
    return [members[start:stop] for start, stop in spans if stop - start >= shortest]


def linked(graph: Graph, tails: IntArray, heads: IntArray) -> tuple[IntArray, IntArray]:
    """Take each edge in turn if its ends have room. Returns the pieces: `starts` and `members`."""
    return _link_up(graph.n, ints(tails), ints(heads), graph.directed)


def gaps(tour: Tour, piece: IntArray) -> BoolArray:
    """Which vertices of the piece have no edge to the next."""
    return tour.graph.find_arcs(piece, np.roll(piece, -1)) < 0


def without_gaps(tour: Tour, pieces: list[IntArray]) -> list[IntArray]:
    """True cycles: a piece with gaps gives way to the stretches of it that a chord closes."""
    cycles = []
    position = np.full(tour.graph.n, -1, dtype=np.int64)
    for piece in pieces:
        missing = gaps(tour, piece)
        if not missing.any():
            cycles.append(piece)
            continue
        rooted = tour.root is not None and tour.root in piece
        piece = _from_root(tour, piece) if rooted else np.roll(piece, -1 - missing.argmax())
        stretches = np.split(piece, np.flatnonzero(gaps(tour, piece)[:-1]) + 1)
        for stretch in stretches:
            graph, keep_first = tour.graph, rooted and stretch is stretches[0]
            shortest = 2 if graph.directed else 3
            spans = _chords(graph.indptr, graph.heads, stretch, position, shortest, keep_first)
            cycles += [stretch[start:stop] for start, stop in spans.tolist()]
    return cycles


def _from_root(tour: Tour, piece: IntArray) -> IntArray:
    """The piece read from the root: towards the anchor, or else the way that goes on longer."""
    ahead = np.roll(piece, -int(np.flatnonzero(piece == tour.root)[0]))
    back = np.roll(ahead[::-1], 1)
    if tour.graph.directed or ahead[1] == tour.anchor:
        return ahead
    longer = gaps(tour, back).argmax() > gaps(tour, ahead).argmax()
    return back if longer or tour.anchor is not None else ahead


@kernel
def _chords(
    indptr: IntArray,
    heads: IntArray,
    path: IntArray,
    position: IntArray,
    shortest: int,
    keep_first: bool,
) -> IntArray:
    """Disjoint slices of the path that are cycles and cover the most of it."""
    size = len(path)
    covered, begins = np.zeros(size + 1, dtype=np.int64), np.full(size + 1, -1, dtype=np.int64)
    for stop in range(1, size + 1):
        last = path[stop - 1]
        position[last], covered[stop] = stop - 1, covered[stop - 1]
        for arc in range(indptr[last], indptr[last + 1]):
            start = position[heads[arc]]
            if 0 <= start <= stop - shortest:
                total = covered[start] + stop - start + (size if keep_first and start == 0 else 0)
                if total >= covered[stop]:
                    covered[stop], begins[stop] = total, start
    for v in path:
        position[v] = -1
    spans, count, stop = np.empty((size, 2), dtype=np.int64), 0, size
    while stop:
        if begins[stop] < 0:
            stop -= 1
        else:
            spans[count, 0], spans[count, 1] = begins[stop], stop
            count, stop = count + 1, begins[stop]
    return spans[:count]


@kernel
def _link_up(n: int, tails: IntArray, heads: IntArray, directed: bool) -> tuple[IntArray, IntArray]:
    links = np.full((n, 2), -1, dtype=np.int64)  # in a digraph: the next vertex, the one before
    for i in range(len(tails)):
        u, v = tails[i], heads[i]
        at_u = 0 if directed or links[u, 0] < 0 else 1
        at_v = 1 if directed or links[v, 0] >= 0 else 0
        if links[u, at_u] < 0 and links[v, at_v] < 0 and links[u, 0] != v:
            links[u, at_u], links[v, at_v] = v, u
    starts, members = np.empty(n, dtype=np.int64), np.empty(n, dtype=np.int64)
    seen = np.zeros(n, dtype=np.int64)
    count = size = 0
    for cycles in range(2):
        for v in range(n):
            if seen[v] or (links[v, 1] >= 0 and not cycles):
                continue
            starts[count] = size
            count += 1
            while v >= 0 and not seen[v]:
                members[size], seen[v] = v, 1
                size += 1
                v = (
                    links[v, 0]
                    if directed or links[v, 0] < 0 or not seen[links[v, 0]]
                    else links[v, 1]
                )
    return starts[:count], members[:size]


def rounded_cover(graph: Graph, tails: IntArray, heads: IntArray, amounts: FloatArray) -> IntArray:
    """The cover that results from taking edges greedily, the most used first."""
    order = np.argsort(-amounts, kind="stable")
    order = order[np.maximum(tails, heads)[order] < graph.n]
    return linked(graph, tails[order], heads[order])[1]
