"""The `t-join` certificate: potentials whose level sets are a packing of odd cuts (Sebő, 1990).

The paying edges that are no bridges, with some *flipped*, make a subgraph U with even degrees. The
bridges cut the graph into pieces, each *worth* its part of U. An edge costs twice its weight if it
is in U, and else minus that. A bridge also earns the worth of both its pieces, and a start that of
its own. Twice the weight of a trail to v is then the worth of v's piece, less the cost of its start
and of the edges where it differs from U in the pieces that it passes. Those have odd degrees at
the trail's ends alone, so they cost at least the potential of v: see `_check_levels`.
"""

from collections import Counter, defaultdict

import networkx as nx
from networkx.utils import UnionFind

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.bounds.trails.multigraph import Multigraph

_ROOT = -1  # joined to each start


def join_bound(graph: Multigraph, p: dict[int, int], certificate: Certificate, task: Task) -> Value:
    edges = [(min(u, v), max(u, v), weight) for u, v, weight in graph.edges]
    network, copies = task.network(), Counter(edge[:2] for edge in edges)
    pairs = (sorted(block) for block in task.blocks() if len(block) == 2)
    network.remove_edges_from((u, v) for u, v in pairs if copies[u, v] == 1)
    piece = {v: i for i, members in enumerate(nx.connected_components(network)) for v in members}

    flips, degrees, used = _flips(certificate, task), [0] * graph.n, []
    worth: Counter[int] = Counter()
    for edge in edges:
        u, v, weight = edge
        used.append(piece[u] == piece[v] and (weight > 0) != (flips[edge] > 0))
        flips[edge] -= 1
        if used[-1]:
            worth[piece[u]] += weight
            degrees[u] += 1
            degrees[v] += 1
    certificate.require(all(degree % 2 == 0 for degree in degrees), "leaves an odd degree")

    costs = []
    for (u, v, weight), is_used in zip(edges, used, strict=True):
        certificate.require((u in p) == (v in p), "leaves out a vertex that a trail reaches")
        if u in p:
            earned = 0 if piece[u] == piece[v] else worth[piece[u]] + worth[piece[v]]
            costs.append((u, v, 2 * weight if is_used else -2 * weight - earned))
    _check_levels(costs, {v: -worth[piece[v]] for v in graph.starts}, p, certificate)
    return max(((worth[piece[v]] - p[v]) // 2 for v in graph.ends if v in p), default=NOTHING)


def _flips(certificate: Certificate, task: Task) -> Counter[tuple[int, int, int]]:
    tails, heads = (certificate.vertices(key, task, distinct=False) for key in ("tails", "heads"))
    weights = certificate.by_vertex("weights", list(range(len(tails))))
    certificate.require(len(tails) == len(heads) == len(weights), "has lists of unequal length")
    edges = zip(tails, heads, weights.values(), strict=True)
    return Counter((min(u, v), max(u, v), weight) for u, v, weight in edges)


def _check_levels(
    costs: list[tuple[int, int, int]],
    starts: dict[int, int],
    p: dict[int, int],
    certificate: Certificate,
) -> None:
    """Flood the graph: a vertex lies at its potential, and each edge is a roof as long as its cost.

    The edges that are odd just at the root and at v cross the shore of the root's lake until it
    holds v, and of any other lake an even number of times unless that holds v. So they cost at
    least p(v), if no negative edge crosses the root's shore, and at most one any other.
    """
    changes: defaultdict[int, list[tuple[int, int, int]]] = defaultdict(list)  # by twice the level
    for u, v, cost in costs:
        certificate.require(abs(p[u] - p[v]) <= abs(cost), "has potentials too far apart")
        changes[p[u] + p[v] + abs(cost)].append((u, v, -2 if cost < 0 else 0))
        for end in (u, v) if cost < 0 else ():
            changes[2 * p[end]].append((end, end, 1))
    for v, cost in starts.items():
        certificate.require(p[v] <= cost, "has a potential that is too high")
        changes[p[v] + cost].append((v, _ROOT, 0))
    lakes: UnionFind[int] = UnionFind()
    crossings: dict[int, int] = {}  # of each lake's shore by negative edges
    for level in sorted(changes):
        for u, v, change in changes[level]:
            count = crossings.pop(lakes[u], 0) + crossings.pop(lakes[v], 0) + change
            lakes.union(u, v)
            crossings[lakes[u]] = count
        for lake in (lakes[u] for u, _, _ in changes[level]):
            allowed = int(lake != lakes[_ROOT])
            certificate.require(crossings[lake] <= allowed, "has a level that is no odd cut")
