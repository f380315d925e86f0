"""Disjoint cycles and paths in a tour's graph. A path counts as a cycle with a *gap*."""

import numpy as np

from polytime.decompose.linking import Chords, Links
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
    links = Links(graph.n, graph.directed)
    links.add_all(ints(tails), ints(heads))
    return links.pieces()


def gaps(tour: Tour, piece: IntArray) -> BoolArray:
    """Which vertices of the piece have no edge to the next."""
    return tour.graph.find_arcs(piece, np.roll(piece, -1)) < 0


def without_gaps(tour: Tour, pieces: list[IntArray]) -> list[IntArray]:
    """True cycles: a piece with gaps gives way to the stretches of it that a chord closes."""
    cycles, chords = [], Chords(tour.graph)
    for piece in pieces:
        missing = gaps(tour, piece)
        if not missing.any():
            cycles.append(piece)
            continue
        rooted = tour.root is not None and tour.root in piece
        piece = _from_root(tour, piece) if rooted else np.roll(piece, -1 - missing.argmax())
        stretches = np.split(piece, np.flatnonzero(gaps(tour, piece)[:-1]) + 1)
        for stretch in stretches:
            cycles += chords.cycles(ints(stretch), keep_first=rooted and stretch is stretches[0])
    return cycles


def _from_root(tour: Tour, piece: IntArray) -> IntArray:
    """The piece read from the root: towards the anchor, or else the way that goes on longer."""
    ahead = np.roll(piece, -int(np.flatnonzero(piece == tour.root)[0]))
    back = np.roll(ahead[::-1], 1)
    if tour.graph.directed or ahead[1] == tour.anchor:
        return ahead
    longer = gaps(tour, back).argmax() > gaps(tour, ahead).argmax()
    return back if longer or tour.anchor is not None else ahead


def rounded_cover(graph: Graph, tails: IntArray, heads: IntArray, amounts: FloatArray) -> IntArray:
    """The cover that results from taking edges greedily, the most used first."""
    order = np.argsort(-amounts, kind="stable")
    order = order[np.maximum(tails, heads)[order] < graph.n]
    return linked(graph, tails[order], heads[order])[1]
