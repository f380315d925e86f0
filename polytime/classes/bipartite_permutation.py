"""Bipartite permutation graphs: the DP of Uehara and Uno (Theorem 14), O(m + n log n).

In a strong ordering some heaviest path ascends on both sides. The paper reads the answer in one
corner of the table, which needs a connected, unweighted graph. Here every cell is read, which
allows any number of components and vertex weights of either sign.
"""

from typing import NamedTuple

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.ascending_paths import along_ordering
from polytime.classes.members import rows
from polytime.classes.shared import class_proof, never_halt, vertex_gains
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.recognition.bipartite import bipartite_forest, odd_cycle, shows_long_hole
from polytime.recognition.obstructions import triple_witness
from polytime.recognition.sets import Sets
from polytime.recognition.traversal import sweep

NAME = "bipartite-permutation"


class StrongOrdering(NamedTuple):
    """`xs[i]` is joined to `ys[first[i] : last[i] + 1]`, and these ranges never step back.

    Isolated vertices are xs, with the range 0 to -1.
    """

    xs: IntArray
    ys: IntArray
    first: IntArray
    last: IntArray


def recognise(graph: Graph, _halt: IntArray) -> StrongOrdering | None:
    forest = bipartite_forest(graph)
    if forest is None or shows_long_hole(graph, forest):
        return None
    order, depth, _, _ = sweep(graph, forest)
    is_y = depth[order] % 2 == 1
    xs, ys = order[~is_y], order[is_y]
    position = np.zeros(graph.n, dtype=np.int64)
    position[ys] = np.arange(len(ys))
    first, last = (ends[xs] for ends in Sets.neighbourhoods(graph).spans(position))
    if (last - first + 1 != graph.degrees[xs]).any():
        return None
    if any((np.diff(ends[last >= 0]) < 0).any() for ends in (first, last)):
        return None
    return StrongOrdering(xs, ys, first, last)


def certificate(ordering: StrongOrdering) -> Certificate:
    return Certificate("strong-ordering", {"xs": ordering.xs, "ys": ordering.ys})


def witness(graph: Graph) -> Certificate:
    """An odd cycle or an asteroidal triple."""
    return odd_cycle(graph) or triple_witness(
        graph, lambda part: recognise(part, never_halt()) is not None
    )


def longest_path(ordering: StrongOrdering, incumbent: Incumbent) -> None:
    solve_as(NAME, ordering, incumbent)


def solve_as(name: str, ordering: StrongOrdering, incumbent: Incumbent) -> None:
    """Run the DP on behalf of this class or a subclass."""
    xs, ys, first, last = ordering
    if not len(xs):
        return
    gains, edge_weight = vertex_gains(incumbent.task.graph)
    best, steps = along_ordering(first, last, gains[xs], gains[ys])
    if len(steps):
        incumbent.offer(np.concatenate([xs, ys])[steps], name)
    bound = max(best, int(gains.max()))
    incumbent.prove(bound - edge_weight, class_proof(name, certificate(ordering)))


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=rows.bipartite_permutation,
    random_members_are="Ranges that do not nest",
    longest_path=longest_path,
)
METHOD = Method(
    name=NAME,
    summary="DP over a strong ordering",
    complexity="O(m + n log n)",
    source="Uehara and Uno",
    accepts=Accepts(vertex_weights="any"),
    graph_class=CLASS,
)
