"""Cographs: the minimum path cover of Lin, Olariu and Pruesse, O(n + m) from the cotree.

At a join, the r vertices of the smaller side link r + 1 paths of the larger side. The paper takes
any paths. Taking the longest makes the cover's longest path a longest path of the graph.
"""

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import hubs
from polytime.classes.shared import class_proof
from polytime.compiled import kernel
from polytime.graph import Graph, IntArray
from polytime.graph_class import GraphClass
from polytime.incumbent import Incumbent
from polytime.method import Method
from polytime.problems import PATHS
from polytime.recognition.cotree import Cotree, find_cotree
from polytime.recognition.obstructions import four_vertex_witness, minimal_non_member
from polytime.task import IMPOSSIBLE

NAME = "cograph"


def recognise(graph: Graph, _halt: IntArray) -> Cotree | None:
    return find_cotree(graph)


def certificate(tree: Cotree) -> Certificate:
    return Certificate(
        "cotree", {"merged": tree.merged, "into": tree.into}, {"joined": tree.joined}
    )


def witness(graph: Graph) -> Certificate:
    """An induced P4."""
    core = minimal_non_member(graph, lambda part: find_cotree(part) is not None)
    return four_vertex_witness(graph, core)


def longest_path(tree: Cotree, incumbent: Incumbent) -> None:
    order, lengths = _cover(tree, incumbent.task.graph.n)
    if len(order):
        incumbent.offer(order[lengths.argmax() :][: lengths.max()], NAME)
        incumbent.prove(lengths.max() - 1, class_proof(NAME, certificate(tree)))


def path_cover(tree: Cotree, incumbent: Incumbent) -> None:
    order, lengths = _cover(tree, incumbent.task.graph.n)
    incumbent.offer(order, NAME)
    edges = len(order) - int(np.count_nonzero(lengths))
    incumbent.prove(edges, class_proof(NAME, certificate(tree)))


def hamiltonian_cycle(tree: Cotree, incumbent: Incumbent) -> None:
    # The last join ends its path on the smaller side whenever a cycle exists (Corollary 1.1).
    order, _ = _cover(tree, incumbent.task.graph.n)
    exists = incumbent.task.value(order) != IMPOSSIBLE
    if exists:
        incumbent.offer(order, NAME)
    incumbent.prove(len(order) if exists else len(order) - 1, class_proof(NAME, certificate(tree)))


def _cover(tree: Cotree, n: int) -> tuple[IntArray, IntArray]:
    """The paths end to end, and the size of each at the place where it starts, else 0."""
    order, lengths = np.arange(n, dtype=np.int64), np.ones(n, dtype=np.int64)
    if n > 1:
        sizes, starts = np.ones(n, dtype=np.int64), np.zeros(n, dtype=np.int64)
        _merge_covers(*tree, sizes, starts, order, lengths, np.empty((4, n + 1), dtype=np.int64))
    return order, lengths


@kernel
def _merge_covers(
    merged: IntArray,
    into: IntArray,
    joined: IntArray,
    sizes: IntArray,
    starts: IntArray,
    order: IntArray,
    lengths: IntArray,
    scratch: IntArray,
) -> None:
    # Lay the leaves out so that the two groups of each step are neighbouring runs of `order`.
    for step in range(len(merged)):
        sizes[into[step]] += sizes[merged[step]]
    for step in range(len(merged) - 1, -1, -1):
        sizes[into[step]] -= sizes[merged[step]]
        starts[merged[step]] = starts[into[step]] + sizes[into[step]]
    for v in range(len(order)):
        order[starts[v]] = v
    for step in range(len(merged)):
        middle = starts[merged[step]]
        if joined[step]:
            _join(starts[into[step]], middle, middle + sizes[merged[step]], order, lengths, scratch)
        sizes[into[step]] += sizes[merged[step]]


@kernel
def _join(
    low: int, middle: int, high: int, order: IntArray, lengths: IntArray, scratch: IntArray
) -> None:
    """Mend_and_Merge on two runs. It takes time in their size, which the join's edges pay for."""
    old, old_lengths, first_of_size, next_of_size = scratch[0], scratch[1], scratch[2], scratch[3]
    for at in range(low, high):
        old[at], old_lengths[at], lengths[at], first_of_size[at - low] = (
            order[at],
            lengths[at],
            0,
            -1,
        )
    if middle - low <= high - middle:
        link, links_end, large, large_end = low, middle, middle, high
    else:
        link, links_end, large, large_end = middle, high, low, middle
    paths = 0
    for at in range(large, large_end):
        if old_lengths[at]:
            next_of_size[at], first_of_size[old_lengths[at]] = first_of_size[old_lengths[at]], at
            paths += 1

    # Links that no two paths need go inside the paths, all but one, which goes at the end.
    spare = links_end - link - paths
    free, start = low, low
    for size in range(large_end - large, 0, -1):
        path = first_of_size[size]
        while path >= 0:
            for at in range(path, path + size):
                order[free] = old[at]
                free += 1
                is_end = at == path + size - 1
                if link < links_end and (is_end or spare > 0):
                    order[free] = old[link]
                    free, link, spare = free + 1, link + 1, spare - (not is_end)
                elif is_end:
                    lengths[start], start = free - start, free
            path = next_of_size[path]
    if start < high:
        lengths[start] = high - start


CLASS = GraphClass(
    name=NAME,
    recognise=recognise,
    certificate=certificate,
    witness=witness,
    random_member=hubs.cograph,
    random_members_are="A few hubs joined to many small cographs",
    longest_path=longest_path,
    path_cover=path_cover,
    hamiltonian_cycle=hamiltonian_cycle,
)
METHOD = Method(
    name=NAME,
    summary="Path cover of the cotree",
    complexity="O(n + m) expected",
    source="Lin, Olariu and Pruesse",
    accepts=Accepts(problems=(*PATHS, "cover", "hamiltonian-cycle")),
    graph_class=CLASS,
)
