"""The `dijkstra` certificate. It has no fields: networkx finds the shortest paths again."""

import networkx as nx

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.task import NOTHING, Task, Value

_BEFORE = -1  # a vertex that leads to each start


def shortest_path(task: Task, certificate: Certificate, _claimed: Value) -> Value:
    certificate.require(task.shape == "path", "is for paths")
    arcs = [(u, v, -w - task.weights[v]) for u in task.arcs for v, w in task.arcs[u].items()]
    certificate.require(all(loss >= 0 for *_, loss in arcs), "is for steps that gain nothing")
    firsts = {v: prize + task.weights[v] for v, prize in task.start.items() if prize > NOTHING}
    best = max(firsts.values(), default=NOTHING)
    network: nx.DiGraph[int] = nx.DiGraph()
    network.add_node(_BEFORE)
    network.add_weighted_edges_from([*arcs, *((_BEFORE, v, best - firsts[v]) for v in firsts)])
    losses = nx.single_source_dijkstra_path_length(network, _BEFORE)
    values = (best - loss + task.end.get(v, NOTHING) for v, loss in losses.items())
    return max(values)
