"""What can be said of a Hamiltonian cycle in an undirected graph without any search."""

import numpy as np

from formulations.sat.scans import DROPPED, FORCED, Chains
from polytime.decompose.components import components
from polytime.graph import BoolArray, Graph


def force_edges(graph: Graph) -> tuple[Graph, BoolArray] | None:
    """The graph without the edges that no Hamiltonian cycle uses, and the arcs that all use.

    A vertex with two edges left uses both; one that uses two drops the others; an edge that
    would close a chain of used edges too early is dropped. None if there is no such cycle.
    """
    chains = Chains(graph)
    if graph.n < 3 or not chains.propagate():
        return None
    state = np.asarray(chains.state)
    return graph.keeping(state != DROPPED), state[state != DROPPED] == FORCED


def oriented(graph: Graph, forced: BoolArray) -> Graph | None:
    """A digraph with the same Hamiltonian cycles, each in one direction, if the chains fix one.

    When every vertex lies on a chain of forced edges, chains and free edges alternate. If their
    ends can be 2-coloured, the cycle enters every chain by the same colour. This undoes the
    textbook reduction from directed to undirected graphs.
    """
    n, tails, heads = graph.n, graph.tails, graph.heads
    if forced.all() or not np.bincount(tails[forced], minlength=n).all():
        return None
    # An arc is tied to the arcs that must point the same way round.
    twin = np.argsort(heads, kind="stable")
    first_forced = np.empty(n, dtype=np.int64)
    first_forced[tails[forced]] = np.flatnonzero(forced)
    others = np.flatnonzero(np.arange(len(heads)) != first_forced[tails])
    anchors = first_forced[tails[others]]
    ties = Graph.from_edges(
        len(heads), np.append(others, twin[others]), np.append(twin[anchors], anchors)
    )
    way = components(ties)
    if way.max() != 1 or way[0] == way[twin[0]]:
        return None
    return Graph.from_edges(n, tails[way == 0], heads[way == 0], directed=True)
