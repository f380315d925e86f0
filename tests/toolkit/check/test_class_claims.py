"""No certificate, however it was altered, may prove a false claim."""

import random

import networkx as nx
import pytest

from tests.support.classes import adjacency_of, atlas, verdict
from tests.support.tasks import from_networkx
from toolkit.check.classes import check_class
from toolkit.check.rejection import Rejection
from toolkit.registry import CLASSES


def altered(rng, certificate, n):
    key = rng.choice(list(certificate))
    value = certificate[key]
    if not isinstance(value, list) or not value:
        return certificate | {key: rng.choice(["hole", "odd-cycle", "P4", "2K2", "claw", [0]])}
    at = rng.randrange(len(value))
    replaced = [*value[:at], rng.randrange(n), *value[at + 1 :]]
    return certificate | {key: rng.choice([rng.sample(value, len(value)), value[:-1], replaced])}


@pytest.mark.parametrize("name", CLASSES)
def test_a_reason_does_not_carry_over_to_a_neighbour_with_the_other_verdict(name):
    rng, crossings = random.Random(0), 0
    graphs = rng.sample(atlas()[8:], 15) + [nx.random_labeled_tree(11, seed=s) for s in range(15)]
    for nx_graph in graphs:
        member, certificate = verdict(name, from_networkx(nx_graph))
        for _ in range(3):
            edge, changed = rng.sample(list(nx_graph), 2), nx_graph.copy()
            (changed.remove_edge if changed.has_edge(*edge) else changed.add_edge)(*edge)
            other = from_networkx(changed)
            if verdict(name, other)[0] == member:
                continue
            crossings += 1
            for claim in [certificate, *(altered(rng, certificate, other.n) for _ in range(20))]:
                with pytest.raises(Rejection):
                    check_class(name, member, claim, adjacency_of(other))
    assert crossings


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("nx_graph", [nx.path_graph(3), nx.petersen_graph()], ids=["in", "out"])
def test_malformed_certificates_are_rejected(name, nx_graph):
    graph = from_networkx(nx_graph)
    member, certificate = verdict(name, graph)
    claims = [None, [], {}] + [
        certificate | {key: junk}
        for key in certificate.keys() - ({"kind"} if member else set())
        for junk in (None, 7, "x", {}, [[0]] * graph.n, ["x"] * graph.n)
    ]
    for claim in claims:
        with pytest.raises(Rejection):
            check_class(name, member, claim, adjacency_of(graph))
    with pytest.raises(Rejection):
        check_class(name, not member, certificate, adjacency_of(graph))


def test_triples_on_the_wrong_sides_do_not_exclude_convex_graphs():
    spider = from_networkx(nx.Graph([(0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6)]))
    claim = {"kind": "two-asteroidal-triples", "xs": [4, 5, 6], "ys": [4, 5, 6]}
    with pytest.raises(Rejection, match="two sides"):
        check_class("convex", False, claim, adjacency_of(spider))


def test_unknown_class():
    with pytest.raises(Rejection, match="no class"):
        check_class("fields", True, {}, {})
