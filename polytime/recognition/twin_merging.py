"""The two passes of `cotree`: merge twins by their hashes, then replay that on the graph."""

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.native import ConstInts, Ints, Word, kernel, new_ints, nogil

EMPTY: int = -1  # no hash is negative
GONE: int = -2  # the hash, or the mark, of a vertex that was merged into another


def random_keys(n: int, seed: int) -> IntArray:
    """Keys of 62 bits, by SplitMix64. Importing numpy's generators takes longer than most runs."""
    keys = new_ints(n, 0)
    with nogil:
        for v in range(n):
            bits: Word = Word(seed * n + v + 1) * Word(0x9E3779B97F4A7C15)
            bits = (bits ^ (bits >> 30)) * Word(0xBF58476D1CE4E5B9)
            bits = (bits ^ (bits >> 27)) * Word(0x94D049BB133111EB)
            keys[v] = (bits ^ (bits >> 31)) >> 2
    return np.asarray(keys)


def merge_twins(graph: Graph, keys: Ints) -> tuple[IntArray, IntArray, IntArray]:
    """The steps of a cotree, up to where no twins are left. It uses up the keys."""
    groups = _Groups(graph.indptr, graph.heads, keys)
    table = _Table(4 << graph.n.bit_length())
    with nogil:
        for v in range(len(keys)):
            groups.add(v, table)
    return (
        np.asarray(groups.merged)[: groups.steps],
        np.asarray(groups.into)[: groups.steps],
        np.asarray(groups.joined)[: groups.steps],
    )


@kernel
class _Table:
    """The vertex that last had each hash. Its size is a power of two."""

    hashes: Ints
    vertices: Ints

    def __init__(self, size: int) -> None:
        self.hashes, self.vertices = new_ints(size, EMPTY), new_ints(size, EMPTY)

    @kernel
    def exchange(self, wanted: int, v: int) -> int:
        """Store v under a hash, and return the vertex that was there, or EMPTY."""
        mask = len(self.hashes) - 1
        slot = wanted & mask
        while self.hashes[slot] != EMPTY and self.hashes[slot] != wanted:
            slot = (slot + 1) & mask
        previous = self.vertices[slot]
        self.hashes[slot], self.vertices[slot] = wanted, v
        return previous


@kernel
class _Groups:
    """Groups of merged vertices, each known by one of them, and the steps that made them."""

    indptr: ConstInts
    keys: Ints
    hashes: Ints  # of each open neighbourhood
    merged: Ints
    into: Ints
    joined: Ints
    steps: int

    def __init__(self, indptr: ConstInts, heads: ConstInts, keys: Ints) -> None:
        n = len(keys)
        self.indptr, self.keys, self.hashes = indptr, keys, new_ints(n, 0)
        self.merged, self.into, self.joined = new_ints(n, 0), new_ints(n, 0), new_ints(n, 0)
        with nogil:
            for v in range(n):
                for arc in range(indptr[v], indptr[v + 1]):
                    self.hashes[v] ^= keys[heads[arc]]

    @kernel
    def add(self, v: int, table: _Table) -> None:
        """Enter v in the table, and merge its group for as long as it has a twin there."""
        closed = 0
        while closed < 2:  # look up the open neighbourhood, then the closed one
            wanted = self.hash_of(v, closed)
            twin = table.exchange(wanted, v)
            if twin in (EMPTY, v) or self.hash_of(twin, closed) != wanted:
                closed += 1
                continue
            if self.degree(twin) < self.degree(v):  # keeps the replay linear
                v, twin = twin, v
            self.merge(twin, v, closed)
            closed = 0

    @kernel
    def hash_of(self, v: int, closed: int) -> int:
        return self.hashes[v] ^ (self.keys[v] * closed)

    @kernel
    def degree(self, v: int) -> int:
        return self.indptr[v + 1] - self.indptr[v]

    @kernel
    def merge(self, twin: int, v: int, joined: int) -> None:
        self.merged[self.steps], self.into[self.steps], self.joined[self.steps] = twin, v, joined
        self.steps += 1
        self.hashes[v] ^= self.keys[twin] * joined
        self.keys[v] ^= self.keys[twin]
        self.hashes[twin] = GONE


def are_twins(graph: Graph, merged: ConstInts, into: ConstInts, joined: ConstInts) -> bool:
    """Whether each step merges twins of what is left of the graph, adjacent just where `joined`."""
    indptr: ConstInts = graph.indptr
    heads: ConstInts = graph.heads
    mark = new_ints(graph.n, EMPTY)
    is_right: bool = True
    with nogil:
        for step in range(len(merged)):
            v, twin = merged[step], into[step]
            mark[v], unmatched, adjacent = GONE, 0, 0
            for arc in range(indptr[v], indptr[v + 1]):
                if heads[arc] == twin:
                    adjacent = 1
                elif mark[heads[arc]] != GONE:
                    mark[heads[arc]] = step
                    unmatched += 1
            for arc in range(indptr[twin], indptr[twin + 1]):
                if mark[heads[arc]] == step:
                    unmatched -= 1
                elif mark[heads[arc]] != GONE:
                    is_right = False
            if unmatched or adjacent != joined[step]:
                is_right = False
            if not is_right:
                break
    return is_right
