"""The paths that a dynamic programme tries, stored so that they share their beginnings."""

import numpy as np

from polytime.graph import IntArray
from polytime.native import Ints, inline, kernel, new_ints, nogil

EMPTY_PATH: int = -1


@kernel
class PathTree:
    """A path is a node: its last step, and the node of what comes before. Nodes never change."""

    steps: Ints
    before: Ints
    size: int

    def __init__(self, room: int) -> None:
        """Memory is touched only as it is used."""
        self.steps, self.before = np.empty(room, np.int64), np.empty(room, np.int64)

    def backwards(self, path: int) -> IntArray:
        """The steps of a path, from the last to the first."""
        length, node = 0, path
        with nogil:
            while node != EMPTY_PATH:
                length, node = length + 1, self.before[node]
        steps = new_ints(length, 0)
        with nogil:
            for at in range(length):
                steps[at], path = self.steps[path], self.before[path]
        return np.asarray(steps)


@inline
def extend(tree: PathTree, path: int, step: int) -> int:
    """A new path, one step longer. The tree must have room for it."""
    tree.steps[tree.size], tree.before[tree.size] = step, path
    tree.size += 1
    return tree.size - 1
