"""The steps that rule out what lies too far from the root for a budget."""

from collections.abc import Iterator

import networkx as nx

from toolkit.check.proof.lemma.distances import arcs_of, too_far
from toolkit.check.proof.lemma.steps import Indices, Step
from toolkit.check.proof.lemma.tour import Tour


def far_steps(tour: Tour) -> Iterator[tuple[Step, Indices]]:
    """Each with the columns that it rules out."""
    for number, (costs, limit) in enumerate(tour.budgets):
        if tour.root is None or costs.min(initial=0) < 0:
            continue
        columns, tails, heads = arcs_of(tour)
        network: nx.DiGraph[int] = nx.empty_graph(tour.n, nx.DiGraph)
        arcs = zip(tails.tolist(), heads.tolist(), costs[columns].tolist(), strict=True)
        network.add_weighted_edges_from(arcs)
        lists = []
        for way in network, network.reverse(copy=False):
            found = nx.single_source_dijkstra_path_length(way, tour.root, cutoff=max(limit, 0))
            lists.append([found.get(v, max(limit, 0) + 1) for v in network])
        if len(excluded := too_far(tour, number, *lists)):
            yield ["far", number, *lists], excluded
