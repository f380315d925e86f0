"""The `flow` certificate: no directed trail to a vertex is worth more than its potential p.

Within a strong component, a trail from a to b weighs p(b) - p(a), plus w + p(u) - p(v) for each of
its arcs. The positive ones among those terms add up to the component's *worth*.
"""

from collections import Counter

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.bounds.trails.multigraph import Multigraph


def flow_bound(graph: Multigraph, p: dict[int, int], certificate: Certificate, task: Task) -> Value:
    piece = {v: i for i, members in enumerate(task.strong_components()) for v in members}
    arcs = [(u, v, weight) for u, v, weight in graph.edges if u in p]
    certificate.require(all(v in p for _, v, _ in arcs), "leaves out a vertex that a trail reaches")
    worth: Counter[int] = Counter()
    for u, v, weight in arcs:
        if piece[u] == piece[v]:
            worth[piece[u]] += max(0, weight + p[u] - p[v])
    entries = [(v, p[u] + weight) for u, v, weight in arcs if piece[u] != piece[v]]
    for v, earned in [*entries, *((v, 0) for v in graph.starts)]:
        certificate.require(earned + worth[piece[v]] <= p[v], "has a potential that is too low")
    return max((p[v] for v in graph.ends if v in p), default=NOTHING)
