"""Bipartite permutation graphs: the DP of Uehara and Uno (Theorem 14), O(m + n log n).

In a strong ordering some heaviest path ascends on both sides. The paper reads the answer in one
corner of the table, which needs a connected, unweighted graph. Here every cell is read, which
allows any number of components and vertex weights of either sign.
"""

from typing import NamedTuple

import numpy as np

from polytime.accepts import Accepts
from polytime.certificate import Certificate
from polytime.classes.members import rows
from polytime.classes.shared import class_proof, never_halt, vertex_gains
from polytime.compiled import kernel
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
    sizes = last - first + 1
    offsets = np.cumsum(sizes) - sizes - first  # the edge from x i to y j is cell offsets[i] + j
    from_x, from_y = np.empty((2, sizes.sum()), dtype=np.int64)
    steps = np.empty(len(gains), dtype=np.int64)
    best, count = _ascend(first, last, offsets, gains[xs], gains[ys], from_x, from_y, steps)
    if count:
        incumbent.offer(np.concatenate([xs, ys])[steps[:count]], name)
    bound = max(best, int(gains.max())) if count else int(gains.max())
    incumbent.prove(bound - edge_weight, class_proof(name, certificate(ordering)))


@kernel
def _ascend(
    first: IntArray,
    last: IntArray,
    offsets: IntArray,
    x_gains: IntArray,
    y_gains: IntArray,
    from_x: IntArray,
    from_y: IntArray,
    steps: IntArray,
) -> tuple[int, int]:
    """The gain and size of the best path from any edge, put in `steps` with the ys after the xs.

    At the edge (i, j), `from_x` is the most that can follow x i on the ys from j on, and
    `from_y` the most that can follow y j on the xs from i on.
    """
    n_xs = len(first)
    best, best_i, best_j, at_x = -(1 << 62), -1, -1, False
    for i in range(n_xs - 1, -1, -1):
        skip_y = 0
        for j in range(last[i], first[i] - 1, -1):
            below = i + 1 < n_xs and first[i + 1] <= j <= last[i + 1]
            skip_x = from_y[offsets[i + 1] + j] if below else 0
            after_x, after_y = max(skip_y, y_gains[j] + skip_x), max(skip_x, x_gains[i] + skip_y)
            from_x[offsets[i] + j], from_y[offsets[i] + j], skip_y = after_x, after_y, after_x
            if x_gains[i] + after_x > best:
                best, best_i, best_j, at_x = x_gains[i] + after_x, i, j, True
            if y_gains[j] + after_y > best:
                best, best_i, best_j, at_x = y_gains[j] + after_y, i, j, False
    if best_i < 0:
        return best, 0

    i, j, count = best_i, best_j, 1
    steps[0] = i if at_x else n_xs + j
    left = best - (x_gains[i] if at_x else y_gains[j])
    while left > 0:
        if at_x:
            while j < last[i] and from_x[offsets[i] + j + 1] == left:
                j += 1
            steps[count], left, i = n_xs + j, left - y_gains[j], i + 1
        else:
            while i + 1 < n_xs and first[i + 1] <= j <= last[i + 1]:
                if from_y[offsets[i + 1] + j] != left:
                    break
                i += 1
            steps[count], left, j = i, left - x_gains[i], j + 1
        at_x, count = not at_x, count + 1
    return best, count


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
