import copy
import doctest
import json
import multiprocessing
import pickle
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import toolkit
from tests.support.commands import wait_until
from toolkit import api
from toolkit.registry import METHODS


def hard_graph():
    """Sparse, wide and large: far from a proof after any test's patience."""
    return nx.powerlaw_cluster_graph(3000, 2, 0.6, seed=1)


def weighted(*edges, directed=False):
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_weighted_edges_from(edges)
    return graph


def test_the_examples_in_the_docstrings_and_the_reference():
    reference = Path(__file__).parents[2] / "docs" / "api.md"
    for outcome in doctest.testmod(api), doctest.testfile(str(reference), module_relative=False):
        assert outcome.attempted and not outcome.failed


def test_every_public_name_exists():
    assert all(getattr(toolkit, name) for name in toolkit.__all__)


@pytest.mark.parametrize("method", ["auto", "cpsat", "cuts", "treewidth"])
def test_real_graphs(method):
    result = toolkit.longest_path(nx.karate_club_graph(), method=method)
    assert (result.status, result.value, result.bound, len(result.path)) == ("optimal", 24, 24, 25)


def test_nodes_come_back_as_they_are_and_the_graph_is_unchanged():
    nodes = [(1, 2), frozenset(), "a", 3.5, object]
    graph = nx.path_graph(nodes)
    before = copy.deepcopy(nx.to_dict_of_dicts(graph))
    assert toolkit.longest_path(graph, target=object).path == nodes
    assert nx.to_dict_of_dicts(graph) == before


@pytest.mark.parametrize("method", ["auto", "cpsat", "sat", "cuts", "treewidth"])
@pytest.mark.parametrize(
    ("graph", "ends", "value"),
    [
        (nx.Graph(), {}, None),
        (weighted(("a", "a", 5)), {}, 0),
        (weighted(("a", "b", 1), ("b", "a", 4), ("b", "b", 9)), {}, 4),
        (weighted(("a", "b", -1), ("b", "c", -2)), {}, 0),
        (weighted(("a", "b", -1), ("b", "c", -2)), {"source": "a", "target": "c"}, -3),
        (weighted(("a", "b", 1), ("b", "c", 1), ("c", "a", 1)), {"source": "a", "target": "a"}, 0),
        (weighted(("a", "b", 1), directed=True), {"source": "b", "target": "a"}, None),
        (weighted(("a", "b", 0.1), ("b", "c", 0.2), ("a", "c", 0.05)), {}, 0.3),
        (weighted(("a", "b", 2e-13), ("b", "c", 1e-13), ("a", "c", 3e-13)), {}, 5e-13),
        (weighted(("a", "b", 2e25), ("b", "c", 1e25)), {}, 3 * 10**25),
        (
            weighted(("a", "c", 2**53 + 2), ("a", "b", 2**52 + 1), ("b", "c", 2**52 + 2)),
            {"source": "a", "target": "c"},
            2**53 + 3,
        ),
    ],
)
def test_values_are_as_the_weights_were_given(graph, ends, value, method):
    result = toolkit.longest_path(graph, weight="weight", method=method, **ends)
    assert (result.value, result.bound, result.tolerance) == (value, value, 0)
    assert result.status == ("infeasible" if value is None else "optimal")


@pytest.mark.parametrize("ends", [{}, {"source": 16}, {"target": 16}, {"source": 0, "target": 33}])
def test_a_symmetric_digraph_has_the_optimum_of_its_graph_and_verifies(ends):
    graph = nx.karate_club_graph()
    result = toolkit.longest_path(graph.to_directed(), **ends)
    assert result.certificate["kind"] == "symmetric" and toolkit.verify(graph.to_directed(), result)
    assert result.value == toolkit.longest_path(graph, **ends).value


def test_computed_floats_state_their_tolerance():
    edges = [(i, (i + 1) % 20, 10.0 ** (i - 12) / 3) for i in range(20)]
    result = toolkit.longest_path(weighted(*edges), weight="weight")
    total = sum(weight for *_, weight in edges)
    assert 0 < result.tolerance <= 1e-9 * total
    assert result.value == result.bound == pytest.approx(total, abs=result.tolerance)


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_the_other_problems(method):
    petersen = nx.petersen_graph()
    assert toolkit.longest_cycle(petersen, 3, method=method).value == 9
    assert toolkit.hamiltonian_path(petersen, method=method).value == 9
    assert toolkit.hamiltonian_path(petersen, 0, 1, method=method).status == "infeasible"
    assert toolkit.hamiltonian_cycle(petersen, method=method).status == "infeasible"
    cover = toolkit.path_cover(nx.disjoint_union(nx.star_graph(4), petersen), method=method)
    assert (cover.status, cover.value, len(cover.paths), cover.path) == ("optimal", 4, 4, None)
    assert toolkit.path_cover(nx.Graph(), method=method).value == 0
    for ask in toolkit.hamiltonian_path, toolkit.hamiltonian_cycle, toolkit.longest_cycle:
        assert ask(nx.Graph(), method=method).status == "infeasible"


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_at_least(method):
    karate = nx.karate_club_graph()
    assert toolkit.longest_path(karate, at_least=23.5, method=method).value == 24
    too_much = toolkit.longest_path(karate, at_least=25, method=method)
    assert (too_much.status, too_much.path, too_much.bound) == ("infeasible", None, 24)


def test_at_least_ends_a_search_that_would_take_long():
    result = toolkit.longest_path(hard_graph(), at_least=500)
    assert result.status == "feasible" and 500 <= result.value < result.bound


@pytest.mark.parametrize("name", [name for name, method in METHODS.items() if not method.is_class])
def test_with_no_time_there_is_still_an_answer_and_a_bound(name):
    graph, best = (
        (nx.petersen_graph(), 9)
        if METHODS[name].accepts.most_vertices
        else (nx.karate_club_graph(), 24)
    )
    ask = toolkit.longest_path
    if METHODS[name].accepts.problems == ("trail",):
        ask, best = toolkit.longest_trail, 72
    result = ask(graph, method=name, time_limit=0)
    assert result.value <= best <= result.bound


def test_a_callback_can_stop_the_search_and_nothing_is_left_behind(capfd):
    threads, handler, seen = set(threading.enumerate()), signal.getsignal(signal.SIGINT), []

    def impatient(progress):
        seen.append(progress)
        return bool(progress.value)

    result = toolkit.longest_path(hard_graph(), progress=impatient)
    assert result.status == "feasible" and not result.interrupted
    assert (seen[-1].value, seen[-1].bound) == (result.value, result.bound)
    # The work may have been stopped just as it began to compile. Older threads are free to end.
    wait_until(lambda: set(threading.enumerate()) <= threads)
    assert signal.getsignal(signal.SIGINT) is handler
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("error", [MemoryError, RuntimeError])
def test_the_best_answer_outlives_a_method_that_fails(error, monkeypatch, mishaps):
    def fail(*_):
        raise error

    monkeypatch.setattr("formulations.searches.rotation.RotationSearch.improve", fail)
    result = toolkit.longest_path(hard_graph())
    assert result.status == "feasible" and result.value > 100 and len(result.notes) == 1
    mishaps.clear()


def test_from_threads_and_in_a_worker_process():
    graphs = [nx.karate_club_graph(), nx.les_miserables_graph()] * 2
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(toolkit.longest_path, graphs))
    assert all(result.proved for result in results) and results[1].value == results[3].value
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(toolkit.longest_path, graphs[:1]).value == results[0].value == 24


def test_one_worker_and_a_seed_give_the_same_path():
    graph = nx.powerlaw_cluster_graph(150, 3, 0.9, seed=2)
    first, second = (toolkit.longest_path(graph, workers=1, seed=7) for _ in range(2))
    assert first.proved and (first.path, first.certificate) == (second.path, second.certificate)


def test_results_pickle_and_go_to_and_from_json():
    result = toolkit.longest_path(nx.relabel_nodes(nx.karate_club_graph(), str), "0")
    assert pickle.loads(pickle.dumps(result)) == result
    assert toolkit.Result.from_json(result.to_json()) == result
    assert json.loads(result.to_json())["format"] == 1
    assert "status='optimal'" in repr(result) and len(repr(result)) < 200


@pytest.mark.parametrize(
    "options",
    [
        {"source": "nobody"},
        {"weight": "missing"},
        {"method": "magic"},
        {"method": "tree"},
        {"method": "cograph", "source": 0},
        {"method": "dag"},
        {"time_limit": -1},
        {"workers": 0},
        {"seed": 0.5},
    ],
)
def test_bad_input_is_a_value_error(options):
    with pytest.raises(ValueError, match=r"\w"):
        toolkit.longest_path(nx.petersen_graph(), **options)
