"""A question about trails as a tour: a closed trail that passes the hub once."""

import numpy as np

from toolkit.check.bounds.task import Value
from toolkit.check.bounds.trails.multigraph import Multigraph
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import refute_if

Edge = tuple[int, int, int]


def trail_tour(graph: Multigraph, claimed: Value) -> Tour:
    """Its columns are the edges, then the starts, then the ends. Vertices without edges go."""
    refute_if(claimed < 0 and graph.starts & graph.ends, "a trail of one vertex")
    edges = _without_chains(graph)
    number = {v: i for i, v in enumerate(sorted({v for edge in edges for v in edge[:2]}))}
    hub, lightest = len(number), sum(min(weight, 0) for _, _, weight in edges)
    columns = [(number[u], number[v], weight) for u, v, weight in edges]
    columns += [(hub, i, 0) for v, i in number.items() if v in graph.starts]
    columns += [(i, hub, 0) for v, i in number.items() if v in graph.ends]
    tails, heads, gains = np.array(columns, dtype=np.int64).reshape(-1, 3).T.copy()
    two_way, bound = np.full(len(gains), not graph.directed), int(max(claimed, lightest - 1))
    return Tour("trail", graph.directed, hub + 1, tails, heads, two_way, gains, hub, [], [], bound)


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
