"""The nine operations of "Algorithms for long paths in graphs", applied until none fits.

The path is u[0..p], from a = u[0] to z = u[p]. The paper starts over after every operation. Here
operation 2 sweeps the whole path at once, and the others are then tried until they fail, which
takes a few rounds in practice. The proof needs only that none fits in the end.
"""

from typing import NamedTuple

import numpy as np

from polytime.graph import Graph, IntArray, ints
from polytime.heuristics.theorem7_path import GrowingPath


class Grown(NamedTuple):
    """A path, and a maximal path off it (the paper's P2) from beside `path[fork]`.

    `fork` is the last index with a neighbour off the path, or -1 if there is no such index or the
    search was cut short; then there is no branch.
    """

    path: IntArray
    fork: int
    branch: IntArray


def grow(graph: Graph, start: IntArray, halt: IntArray, work_limit: int | None = None) -> Grown:
    """Lengthen the path `start`. `work_limit` is roughly a number of vertex and arc visits."""
    growing = GrowingPath(graph, 1 << 62 if work_limit is None else work_limit, halt)
    growing.become(ints(start))
    while True:
        growing.lengthen_ends()
        size, fork = growing.size, growing.last_fork()
        if fork < 0 or growing.must_stop():
            return Grown(growing.vertices(), -1, ints([]))
        growing.insert_detours()
        if growing.size > size or growing.must_stop():
            continue
        path, branch = growing.vertices(), growing.branch(fork)
        moved = _move_fork(graph, path, np.asarray(growing.place), fork, branch)
        if moved is None:
            return Grown(path, fork, branch)
        growing.become(moved)


def _move_fork(
    graph: Graph, path: IntArray, place: IntArray, fork: int, branch: IntArray
) -> IntArray | None:
    """The path after operation 8, which takes in the branch, or 9, which moves the fork on."""
    at_end, at_tip = place[graph.neighbours(path[-1])], place[graph.neighbours(branch[-1])]
    candidates = at_end[(at_end >= 2) & (at_end < fork)].tolist()
    for i in sorted(set((at_tip + 1).tolist()).intersection(candidates)):
        return np.concatenate([path[:i], branch[::-1], path[fork:], path[i:fork]])
    for i in sorted(set((at_end + 1).tolist()).intersection(candidates)):
        return np.concatenate([path[:i], path[-1:], path[i:-1]])
    return None
