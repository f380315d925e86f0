"""Split the Hamiltonian cycle problem of an undirected graph at all its 2-edge cuts.

A Hamiltonian cycle uses both edges of such a cut, so each side sees the other as one forced edge.
The cuts are found by cycle-space sampling (Pritchard and Thurimella), in O(m log m).
"""

from dataclasses import dataclass

import numpy as np

from formulations.sat.scans import depth_first
from formulations.sat.subcycles import cycle_from, walk_cycles
from polytime.decompose.components import components, group
from polytime.graph import Graph, IntArray, ints


@dataclass(frozen=True, eq=False)
class Pieces:
    """The whole has a Hamiltonian cycle exactly when each of `graphs` has one."""

    graphs: list[Graph]
    _names: list[IntArray]  # of their vertices in the whole; n or more on a forced edge
    _cut_edges: IntArray  # two rows
    _n: int

    def join(self, cycles: list[IntArray]) -> IntArray:
        """The Hamiltonian cycle of the whole, from one of each piece."""
        named = [names[cycle] for names, cycle in zip(self._names, cycles, strict=True)]
        edges = np.hstack([self._cut_edges, *([cycle, np.roll(cycle, 1)] for cycle in named)])
        edges = edges[:, edges.max(axis=0) < self._n]
        neighbours = edges[::-1].ravel()[np.argsort(edges.ravel())]
        return cycle_from(walk_cycles(ints(neighbours)), 0)


def split(graph: Graph) -> Pieces | None:
    """The 3-edge-connected pieces, if there are several that are more than a single vertex."""
    n = graph.n
    if graph.directed or components(graph).any():
        return None
    tails, heads, signature = _signed_edges(graph)
    if not signature.all():  # a bridge
        return None
    # Two edges form a cut if they have one signature. All such edges lie round a ring, in the
    # order given, and what lies between two neighbours there is reached by those two alone.
    order = np.argsort(signature, kind="stable")
    _, first, size = np.unique(signature[order], return_index=True, return_counts=True)
    following = np.arange(1, len(order) + 1)
    following[first + size - 1] = first
    in_ring = np.repeat(size > 1, size)
    cut, next_cut, kept = order[in_ring], order[following[in_ring]], order[~in_ring]
    # A new vertex, n + i, stands for the rest of the ring as seen from just after its edge i.
    stand_ins = n + np.arange(len(cut))
    parted = Graph.from_edges(
        n + len(cut),
        np.concatenate([tails[kept], heads[cut], tails[next_cut]]),
        np.concatenate([heads[kept], stand_ins, stand_ins]),
    )
    piece = components(parted)
    # Signatures can collide, so confirm that the rings are the only cycles among the pieces.
    is_cactus = len(cut) - piece.max() == np.count_nonzero(size > 1)
    wanted = np.unique(piece[:n][graph.degrees > 2])  # any other vertex is a piece, and solved
    if not is_cactus or len(wanted) < 2:
        return None
    starts, members = group(piece)
    names = [ints(members[starts[p] : starts[p + 1]]) for p in wanted.tolist()]
    names.sort(key=len)
    return Pieces(
        [parted.induced(each) for each in names], names, ints([tails[cut], heads[cut]]), n
    )


def _signed_edges(graph: Graph) -> tuple[IntArray, IntArray, IntArray]:
    """The two ends of each edge, and the XOR of random keys of the basic cycles through it.

    The edges of a depth-first tree come first, pointing down, and then the others, pointing up.
    """
    parent, order = depth_first(graph.indptr, graph.heads)
    rank = np.argsort(order)
    goes_up = (rank[graph.tails] > rank[graph.heads]) & (parent[graph.tails] != graph.heads)
    deep, high = graph.tails[goes_up], graph.heads[goes_up]
    keys = np.random.default_rng(0).integers(1 << 63, size=len(deep))
    below = np.zeros(graph.n, dtype=np.int64)
    for ends in (deep, high):
        np.bitwise_xor.at(below, ends, keys)
    sums, parents = below.tolist(), parent.tolist()
    for vertex in order[:0:-1].tolist():
        sums[parents[vertex]] ^= sums[vertex]
    children = order[1:]
    signature = np.append(ints(sums)[children], keys)
    return np.append(parent[children], deep), np.append(children, high), signature
