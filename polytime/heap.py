"""A priority queue for kernels."""

import numpy as np

from polytime.native import Ints, gil, kernel, new_ints


@kernel
class Heap:
    """A binary heap of nodes, the least key first. A node may stand in it many times."""

    keys: Ints
    nodes: Ints
    size: int

    def __init__(self, room: int) -> None:
        self.keys, self.nodes = new_ints(room + 1, 0), new_ints(room + 1, 0)

    def _grow(self) -> None:
        self.keys = np.tile(np.asarray(self.keys), 2)
        self.nodes = np.tile(np.asarray(self.nodes), 2)

    @kernel
    def push(self, key: int, node: int) -> None:
        hole = self.size
        if hole == len(self.keys):
            with gil:
                self._grow()
        self.size += 1
        while hole and self.keys[(hole - 1) >> 1] > key:
            parent = (hole - 1) >> 1
            self.keys[hole], self.nodes[hole], hole = self.keys[parent], self.nodes[parent], parent
        self.keys[hole], self.nodes[hole] = key, node

    @kernel
    def drop_first(self) -> None:
        self.size -= 1
        size, key, node = self.size, self.keys[self.size], self.nodes[self.size]
        hole, child = 0, 1
        while child < size:
            child += int(child + 1 < size and self.keys[child + 1] < self.keys[child])
            if self.keys[child] >= key:
                break
            self.keys[hole], self.nodes[hole] = self.keys[child], self.nodes[child]
            hole, child = child, 2 * child + 1
        self.keys[hole], self.nodes[hole] = key, node
