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
from polytime.classes.ascending_paths import along_cliques
from polytime.classes.members import rows
from polytime.classes.shared import class_proof, never_halt, vertex_gains
from polytime.graph import Graph, IntArray, ints, ranges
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

    best, taken = along_cliques(ints(low), ints(stop), piece_gains)
    incumbent.offer(pieces.members[ranges(pieces.indptr[taken], sizes[taken])], NAME)
    incumbent.prove(best - edge_weight, class_proof(NAME, certificate(row)))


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
