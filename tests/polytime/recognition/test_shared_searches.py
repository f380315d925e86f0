import random

import networkx as nx
import numpy as np

from polytime.graph import Graph, ints
from polytime.recognition import cotree
from polytime.recognition.chordal import maximal_cliques
from polytime.recognition.consecutive import consecutive_order
from polytime.recognition.lexbfs import lexbfs
from polytime.recognition.obstructions import asteroidal_triple, minimal_non_member
from polytime.recognition.sets import Sets
from tests.support.classes import atlas
from tests.support.definitions import has_consecutive_order
from tests.support.tasks import from_networkx, random_graph


def as_sets(family):
    return Sets.of_sizes(ints([len(s) for s in family]), ints([p for s in family for p in s]))


def test_lexbfs_takes_the_greatest_label_and_then_the_priority():
    rng = random.Random(0)
    for _ in range(200):
        graph = random_graph(rng, rng.randint(0, 14))
        priority = rng.sample(range(graph.n), graph.n)
        labels, expected = {v: [] for v in priority}, []
        while labels:
            expected.append(max(labels, key=labels.get))
            del labels[expected[-1]]
            for v in labels.keys() & graph.neighbours(expected[-1]).tolist():
                labels[v].append(len(labels))
        assert lexbfs(graph, ints(priority)).tolist() == expected


def test_maximal_cliques_and_triples_agree_with_networkx():
    for nx_graph in atlas()[1::3]:
        graph = from_networkx(nx_graph)
        cliques = maximal_cliques(graph)
        assert (cliques is not None) == nx.is_chordal(nx_graph)
        if cliques is not None:
            found = [part.tolist() for part in np.split(cliques.members, cliques.indptr[1:-1])]
            assert sorted(found) == sorted(map(sorted, nx.find_cliques(nx_graph)))
        assert (asteroidal_triple(graph) is None) == nx.is_at_free(nx_graph)


def test_consecutive_order_equals_a_search_over_orders():
    rng = random.Random(0)
    for _ in range(600):
        n = rng.randint(1, 6)
        family = [set(rng.sample(range(n), rng.randint(0, n))) for _ in range(rng.randint(0, 6))]
        found = consecutive_order(as_sets(family), n)
        assert (found is not None) == has_consecutive_order(range(n), family)


def test_shuffled_ranges_are_always_put_in_order():
    rng = random.Random(0)
    for _ in range(600):
        n = rng.randint(1, 60)
        names = rng.sample(range(n), n)
        starts = [rng.randrange(n) for _ in range(rng.randint(1, 2 * n))]
        family = [names[at : at + rng.randint(1, rng.choice([3, 8, n]))] for at in starts]
        assert consecutive_order(as_sets(family * rng.choice([1, 4])), n) is not None


def test_shrinking_stops_at_a_minimal_non_member():
    graph = from_networkx(nx.disjoint_union(nx.path_graph(300), nx.lollipop_graph(3, 300)))
    core = minimal_non_member(graph, lambda part: part.degrees.max(initial=0) < 3)
    assert sorted(core.tolist()) == [300, 301, 302, 303]


def test_the_keys_of_the_cotree_are_those_of_splitmix64():
    assert cotree.random_keys(2, 0).tolist() == [0xE220A8397B1DCDAF >> 2, 0x6E789E6AA1B965F4 >> 2]
    assert len({key for seed in range(3) for key in cotree.random_keys(100, seed).tolist()}) == 300


def test_a_hash_collision_cannot_make_a_cograph(monkeypatch):
    real = cotree.random_keys
    monkeypatch.setattr(cotree, "random_keys", lambda n, seed: real(n, seed) * (seed > 0))
    assert cotree.find_cotree(Graph.from_edges(4, [0, 1, 2], [1, 2, 3])) is None
    assert cotree.find_cotree(Graph.from_edges(4, [0, 0, 0], [1, 2, 3])) is not None
