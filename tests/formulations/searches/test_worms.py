import networkx as nx
import numpy as np
import pytest

from formulations.searches import sequences
from formulations.searches.worms import WormSearch
from polytime.graph import Graph, ints
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import assert_sound, tours


def test_sever_and_join_agree_with_a_graph_of_paths():
    rng, n = np.random.default_rng(0), 30
    forest, paths = sequences.Forest([np.arange(n)], n), nx.path_graph(n)
    for _ in range(2000):
        if rng.random() < 0.4 and paths.edges:
            u, v = rng.permutation(rng.choice(list(paths.edges)))
            sequences.sever(forest, u, v)
            paths.remove_edge(u, v)
        else:
            u, v = rng.choice([w for w in paths if paths.degree[w] < 2], 2, replace=False)
            apart = not nx.has_path(paths, u, v)
            assert sequences.join(forest, u, v) == apart
            if apart:
                paths.add_edge(u, v)
        for w in (u, v):
            sequence = forest.sequence_with(w).tolist()
            assert nx.is_path(paths, sequence)
            assert set(sequence) == nx.node_connected_component(paths, w)


def test_worm_search_is_sound_and_mostly_finds_the_optimum():
    def search(incumbent):
        spanning_tree.solve(incumbent)
        WormSearch(incumbent).improve(3000)

    tasks = tours(2, (1, 9))
    results = [assert_sound(search, task) for task in tasks]
    assert np.mean([result.value == optimum(result.task) for result in results]) > 0.85
    assert np.mean([result.method == "worms" for result in results]) > 0.1


@pytest.mark.parametrize("kind", [PathTask.between, CycleTask])
@pytest.mark.parametrize("directed", [False, True])
def test_a_cycle_hidden_in_a_sparse_random_graph_is_nearly_matched(kind, directed):
    rng, n = np.random.default_rng(0), 1000
    hidden, short = rng.permutation(n), ints([0, 1, 2])
    tails = np.concatenate([hidden, short, rng.integers(n, size=n)])
    heads = np.concatenate([np.roll(hidden, -1), np.roll(short, -1), rng.integers(n, size=n)])
    incumbent = Incumbent(kind(Graph.from_edges(n, tails, heads, directed=directed)), Run())
    incumbent.offer(short, "given")
    WormSearch(incumbent).improve(1000 * n)
    assert len(incumbent.answer) > 0.95 * n
