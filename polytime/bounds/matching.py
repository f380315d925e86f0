"""The relaxation that keeps the degrees and drops connectivity, for every task.

In a digraph it is an assignment problem. In an undirected graph it is a fractional 2-matching,
in which an edge counts at most once. Both are flows from one copy of the vertices to another.
The flow only suggests prices: the bound is recomputed from them, so it may stop at any time.
"""

from typing import NamedTuple

import numpy as np

from polytime.accepts import ANY_TASK
from polytime.bounds.flow import Network, cheapest_flow
from polytime.bounds.prices import MAX_PRICE, Prices
from polytime.decompose.rounding import rounded_cover
from polytime.graph import FloatArray, Graph, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import IMPOSSIBLE, CoverTask, Task, Tour

NAME = "matching"
WORK_LIMIT = 1_000_000_000  # arc visits; a few seconds


class Relaxation(NamedTuple):
    """The prices, and the arcs in use, which lie in `task.tour.graph` (a cover's own graph).

    An undirected edge is used fully if both of its arcs are listed, and by half if one is. The
    arcs respect the degrees only if the relaxation is `solved`.
    """

    prices: Prices
    tails: IntArray
    heads: IntArray
    solved: bool

    def edges_in_use(self, graph: Graph) -> tuple[IntArray, IntArray, FloatArray]:
        """Tails, heads and amounts, for the task on this graph."""
        tails, heads = self.tails, self.heads
        if graph.directed:
            return tails, heads, np.ones(len(tails))
        size = graph.n + 1
        keys = np.minimum(tails, heads) * size + np.maximum(tails, heads)
        keys, counts = np.unique(keys, return_counts=True)
        return keys // size, keys % size, counts / 2

    def successors(self, n: int) -> IntArray:
        """In a digraph on n vertices, where the arc in use from each leads, or -1."""
        successors = np.full(n, -1, dtype=np.int64)
        successors[self.tails] = self.heads
        return successors


def prove(incumbent: Incumbent) -> None:
    if not incumbent.done:
        relaxation(Workbench(incumbent))


def relaxation(bench: Workbench) -> Relaxation:
    """Prove the bound. For a cover, the edges in use also make an answer."""
    incumbent, task = bench.incumbent, bench.incumbent.task
    relaxed = relax(task, incumbent.halt)
    incumbent.prove(relaxed.prices.bound, relaxed.prices.certificate)
    if isinstance(task, CoverTask):
        incumbent.offer(rounded_cover(task.graph, *relaxed.edges_in_use(task.graph)), NAME)
    return relaxed


def relax(task: Task, halt: IntArray, work_limit: int | None = WORK_LIMIT) -> Relaxation:
    is_cover = isinstance(task, CoverTask)
    tour = Tour(_unweighted(task.graph), None) if isinstance(task, CoverTask) else task.tour
    graph, n = tour.graph, tour.graph.n
    if halt[0]:  # the tour of a huge graph takes a second to build, and so does the network
        free, none = np.zeros(task.graph.n, dtype=np.int64), ints([])
        return Relaxation(Prices(task, free, free), none, none, solved=False)
    network = _network(tour, balanced=graph.directed and not is_cover)
    potentials = np.zeros(2 * n + 1, dtype=np.int64)
    potentials[:n] = IMPOSSIBLE
    np.maximum.at(potentials, network.tails, -network.costs)
    potentials[potentials == IMPOSSIBLE] = 0
    flow = cheapest_flow(network, potentials, halt, work_limit)

    potentials = flow.potentials - flow.potentials[-1]
    leaving, entering = potentials[:n], -potentials[n:-1] - graph.vertex_weights
    if not graph.directed:
        leaving = entering = leaving + entering - graph.vertex_weights
    size = task.graph.n
    prices = Prices(task, _limited(leaving[:size]), _limited(entering[:size]))
    used = (flow.amounts[: len(graph.heads)] > 0) | (network.capacities[: len(graph.heads)] == 0)
    return Relaxation(prices, graph.tails[used], graph.heads[used], flow.complete)


def _network(tour: Tour, balanced: bool) -> Network:
    """Node v sends the arcs that leave v, node n + v takes those that enter it; they come first.

    What a vertex does not use goes straight across if it must be `balanced`, with as many arcs
    in as out, and otherwise through a spare node, which is far quicker to solve.
    """
    graph, n = tour.graph, tour.graph.n
    gains = graph.weights + graph.vertex_weights[graph.heads]
    if not graph.directed:
        gains += graph.weights + graph.vertex_weights[graph.tails]
    capacities = np.ones_like(gains)
    degrees = np.full(n, 1 if graph.directed else 2, dtype=np.int64)
    optional = np.ones(n, dtype=np.bool_)
    if tour.root is not None:
        optional[tour.root] = False
        if not graph.directed and graph.degrees[tour.root] <= 2:
            optional[graph.neighbours(tour.root)] = False
        if tour.anchor is not None:
            pair = ints([tour.root, tour.anchor])
            capacities[graph.find_arcs(pair, pair[::-1])] = 0  # in use without any flow
            degrees[pair], optional[pair] = 1, False

    free = np.flatnonzero(optional)
    spare = np.full_like(free, 2 * n)
    tails, heads = ([free], [free + n]) if balanced else ([free, spare], [spare, free + n])
    return Network(
        np.concatenate([graph.tails, *tails]),
        np.concatenate([graph.heads + n, *heads]),
        np.concatenate([capacities, *[degrees[free]] * len(tails)]),
        np.concatenate([-gains, np.zeros(len(free) * len(tails), dtype=np.int64)]),
        np.concatenate([degrees, -degrees, [0]]),
    )


def _unweighted(graph: Graph) -> Graph:
    weights, vertex_weights = np.ones_like(graph.weights), np.zeros_like(graph.vertex_weights)
    return Graph(graph.indptr, graph.heads, weights, vertex_weights, graph.directed)


def _limited(prices: IntArray) -> IntArray:
    return np.minimum(np.maximum(prices, -MAX_PRICE), MAX_PRICE)


METHOD = Method(
    name=NAME,
    summary="The relaxation to disjoint cycles; rounded, it gives a cover",
    complexity="a minimum-cost flow",
    accepts=ANY_TASK,
    exact=False,
    solve=prove,
    step=relaxation,
)
