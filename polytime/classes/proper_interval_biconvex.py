"""Proper interval biconvex graphs: single points, and intervals of which none lies inside another.

Uehara and Uno introduce the class and solve it by matchings (Theorem 19), with loops that miss
cliques. This DP along the maximal cliques replaces them, takes O(m + n log n), and allows
positive vertex weights.
"""

from typing import NamedTuple

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes import bipartite_permutation
from polytime.classes.members import rows
from polytime.classes.shared import class_proof, never_halt, vertex_gains
from polytime.compiled import kernel
from polytime.graph import Graph, IntArray, ints
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.intervals import represents
from polytime.method import Method
from polytime.recognition.chordal import hole, maximal_cliques
from polytime.recognition.obstructions import PROBE, asteroidal_triple, minimal_non_member
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import positions

NAME = "proper-interval-biconvex"


class CliqueRow(NamedTuple):
    """Vertex v lies in the maximal cliques `first[v]` to `last[v]`."""

    first: IntArray
    last: IntArray


def recognise(graph: Graph, halt: IntArray) -> CliqueRow | None:
    cliques = maximal_cliques(graph)
    if cliques is None:
        return None
    # The cliques and the vertices that they share must form a bipartite permutation graph.
    holders = cliques.transposed(graph.n)
    is_shared = holders.sizes > 1
    entries = is_shared[holders.owners]
    names = len(cliques) + np.cumsum(is_shared) - 1
    incidence = Graph.from_edges(
        len(cliques) + int(is_shared.sum()),
        holders.members[entries],
        names[holders.owners[entries]],
    )
    ordering = bipartite_permutation.recognise(incidence, halt)
    if ordering is None:
        return None
    both = np.concatenate([ordering.xs, ordering.ys])
    first, last = holders.spans(positions(both[both < len(cliques)]))
    is_proper = (np.diff(last[_intervals(first, last)]) >= 0).all()
    return CliqueRow(first, last) if is_proper and represents(graph, first, last) else None


def _intervals(first: IntArray, last: IntArray) -> IntArray:
    """The vertices that are not simplicial, from left to right."""
    long = np.flatnonzero(first < last)
    return ints(long[np.argsort(first[long] * len(first) + last[long], kind="stable")])


def certificate(row: CliqueRow) -> Certificate:
    order = np.arange(len(row.first), dtype=np.int64)
    return Certificate("intervals", {"order": order}, {"first": row.first, "last": row.last})


def witness(graph: Graph) -> Certificate:
    """A hole, an asteroidal triple, or a small interval graph whose intervals must nest."""
    if cycle := hole(graph):
        return cycle
    triple = asteroidal_triple(graph, tries=PROBE)
    if triple is None:
        core = minimal_non_member(graph, lambda part: recognise(part, never_halt()) is not None)
        found = asteroidal_triple(graph.induced(core))
        if found is None:
            return Certificate("nested-intervals", {"induced": core})
        triple = core[found]
    return Certificate("asteroidal-triple", {"triple": triple})


def longest_path(row: CliqueRow, incumbent: Incumbent) -> None:
    first, last = row
    if not len(first):
        return
    gains, edge_weight = vertex_gains(incumbent.task.graph)
    cliques = np.arange(last.max() + 1)
    ys, simplicial = _intervals(first, last), np.flatnonzero(first == last)
    simplicial = simplicial[np.argsort(first[simplicial], kind="stable")]
    # The simplicial vertices of one clique are taken all together, as one piece of the path.
    sizes = np.concatenate(
        [np.ones_like(ys), np.bincount(first[simplicial], minlength=len(cliques))]
    )
    pieces = Sets.of_sizes(sizes, np.concatenate([ys, simplicial]))
    piece_gains = np.diff(np.concatenate([[0], np.cumsum(gains[pieces.members])])[pieces.indptr])
    low, stop = last[ys].searchsorted(cliques), first[ys].searchsorted(cliques, side="right")

    links = np.empty((4 * int((stop - low).sum()) + len(pieces), 2), dtype=np.int64)
    best, path = _sweep(ints(low), ints(stop), piece_gains, pieces.indptr, pieces.members, links)
    incumbent.offer(path, NAME)
    incumbent.prove(best - edge_weight, class_proof(NAME, certificate(row)))


@kernel
def _sweep(
    low: IntArray,
    stop: IntArray,
    gains: IntArray,
    indptr: IntArray,
    members: IntArray,
    links: IntArray,
) -> tuple[int, IntArray]:
    """The best gain and its path, where clique c holds the intervals `low[c]` to `stop[c] - 1`.

    Pieces are the intervals, then the cliques' simplicial vertices. A row of `links` is a path:
    its last piece, and the row of what comes before. `ending[j]` is the best path that ends at
    interval j, and `value[j]` its gain.
    """
    n_ys = len(gains) - len(low)
    value, ending = np.empty(n_ys, np.int64), np.empty(n_ys, np.int64)
    for j in range(n_ys):
        value[j], ending[j], links[j, 0], links[j, 1] = gains[j], j, j, -1
    used, best, best_link = n_ys, -1, -1
    for clique in range(len(low)):
        piece = n_ys + clique
        most, before = 0, -1  # the best path that reaches this clique
        previous, previous_link = 0, -1  # the best one that ends at the interval before j
        for j in range(low[clique], stop[clique]):
            if previous + gains[j] > value[j]:
                value[j], ending[j] = previous + gains[j], used
                links[used, 0], links[used, 1] = j, previous_link
                used += 1
            previous, previous_link = value[j], ending[j]
            if previous > most:
                most, before = previous, previous_link
        if most + gains[piece] > best:
            best, best_link = most + gains[piece], used
            links[used, 0], links[used, 1] = piece, before
            used += 1
        for j in range(stop[clique] - 1, low[clique] - 1, -1):
            is_first = j == low[clique]
            through = gains[piece] + gains[j] + (0 if is_first else value[j - 1])
            if through > value[j]:
                links[used, 0], links[used, 1] = piece, -1 if is_first else ending[j - 1]
                links[used + 1, 0], links[used + 1, 1] = j, used
                value[j], ending[j] = through, used + 1
                used += 2
        for j in range(low[clique] + 1, stop[clique]):
            if value[j - 1] + gains[j] > value[j]:
                links[used, 0], links[used, 1] = j, ending[j - 1]
                value[j], ending[j] = value[j - 1] + gains[j], used
                used += 1

    path, count = np.empty(len(members), np.int64), 0
    while best_link >= 0:
        piece, best_link = links[best_link, 0], links[best_link, 1]
        for at in range(indptr[piece], indptr[piece + 1]):
            path[count] = members[at]
            count += 1
    return best, path[:count]


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=rows.proper_interval_biconvex,
    random_members_are="Points, and intervals that do not nest",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="DP over the maximal cliques",
    complexity="O(m log n)",
    source="Uehara and Uno",
    accepts=Accepts(vertex_weights="positive"),
    graph_class=CLASS,
)
