"""A question about trails as a tour, in a graph that has a vertex for each end of each edge.

The two ends of an edge are joined by its weight. Ends at the same vertex are joined for nothing; in
a digraph, those that arrive to those that leave. So each trail with an edge is a path there, from
one added vertex to another.
"""

from itertools import product

from toolkit.check.bounds.task import Task, Value
from toolkit.check.bounds.trails.multigraph import Multigraph
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import refute_if, require

MOST_TURNS = 1 << 23

Edge = tuple[int, int, int]


def trail_tour(graph: Multigraph, claimed: Value) -> Tour:
    refute_if(claimed < 0 and graph.starts & graph.ends, "a trail of one vertex")
    edges = _without_chains(graph)
    first, last = 2 * len(edges), 2 * len(edges) + 1
    arcs: dict[int, dict[int, int]] = {v: {} for v in range(last + 1)}

    def link(tail: int, head: int, weight: int) -> None:
        arcs[tail][head] = weight
        if not graph.directed:
            arcs[head][tail] = weight

    leaving: list[list[int]] = [[] for _ in range(graph.n)]
    arriving = [[] for _ in range(graph.n)] if graph.directed else leaving
    for i, (u, v, weight) in enumerate(edges):
        leaving[u].append(2 * i)
        arriving[v].append(2 * i + 1)
        link(2 * i, 2 * i + 1, weight)
    turns = sum(len(arriving[v]) * len(leaving[v]) for v in range(graph.n))
    require(turns <= MOST_TURNS, "a lemma cannot speak of trails in so dense a graph")
    for v in range(graph.n):
        for a, b in product(arriving[v], leaving[v]):
            if a != b and b not in arcs[a]:
                link(a, b, 0)
        for end in leaving[v] if v in graph.starts else ():
            link(first, end, 0)
        for end in arriving[v] if v in graph.ends else ():
            link(end, last, 0)
    task = Task("path", graph.directed, arcs, [0] * len(arcs), {first: 0}, {last: 0})
    return Tour.of(task, list(arcs), claimed)


def _without_chains(graph: Multigraph) -> list[Edge]:
    """The two edges at a vertex become one, if some best trail neither starts nor ends there.

    That is so if it may not. Or if it may anywhere and neither edge loses: it can then take the
    other edge too or, if it is closed, start at the next vertex.
    """
    edges = dict(enumerate(graph.edges))
    at: list[list[int]] = [[] for _ in range(graph.n)]
    for i, (u, v, _) in edges.items():
        at[u].append(i)
        at[v].append(i)
    for v, near in enumerate(at):
        if len(near) != 2 or near[0] == near[1]:
            continue
        i, j = near if edges[near[0]][1] == v else near[::-1]
        (a, b, one), (c, d, other) = edges[i], edges[j]
        stops = [allowed for allowed in (graph.starts, graph.ends) if v in allowed]
        goes_on = all(len(allowed) == graph.n and min(one, other) >= 0 for allowed in stops)
        if goes_on and (b == c == v or not graph.directed):
            tail, head = a + b - v, c + d - v
            edges[i] = tail, head, one + other
            del edges[j]
            at[head][at[head].index(j)] = i
    return list(edges.values())
