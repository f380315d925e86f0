"""`top`, from the question to the verified result, against brute force."""

import json
import random
from fractions import Fraction
from itertools import islice

import networkx as nx
import pytest

import toolkit
from polytime.certificate import Certificate
from tests.support.conditions import ASK, CONDITIONS, answers, questions
from toolkit import pipeline
from toolkit.registry import METHODS
from toolkit.solve import ranking
from toolkit.solve.dispatch import run_method


def spelling(graph, name, path):
    ways = [path] if graph.is_directed() else [path, path[::-1]]
    if name == "cycle":
        ways = [way[i:] + way[:i] for way in ways for i in range(len(way))]
    return tuple(min(ways))


def all_values(graph, name, options, keeps=lambda path: True):
    """The best value of each answer, by its spelling."""
    better, values = min if options.get("minimize") else max, {}
    for value, path in answers(graph, name, options):
        if keeps(path) and value >= options.get("at_least", value):
            key = spelling(graph, name, path)
            values[key] = better(value, values.get(key, value))
    return values


def ranking_questions(count, seed, sizes=(1, 6), acyclic=False):
    """Half of them with only some of their side conditions, which leaves more answers."""
    rng = random.Random(seed)
    for graph, name, options in questions(count, sizes, seed):
        name = name.removeprefix("hamiltonian-")
        if rng.random() < 0.6:
            options = {
                k: v for k, v in options.items() if k not in CONDITIONS or rng.random() < 0.3
            }
        if acyclic:
            arcs = [(min(u, v), max(u, v), data) for u, v, data in graph.edges(data=True)]
            (graph := nx.MultiDiGraph(nx.create_empty_copy(graph))).add_edges_from(arcs)
            name = "path"
        if not options.get("minimize") and rng.random() < 0.15:
            options["at_least"] = rng.randint(0, 5)
        yield graph, name, options | {"top": rng.choice([1, 2, 3, 5, 12])}


def assert_ranked(graph, name, options, result, values):
    case = list(graph.edges(data=True)), name, options, result, result.alternatives, result.notes
    assert not [note for note in result.notes if "fail" in note or "false" in note], case
    wanted = sorted(values.values(), reverse=not options.get("minimize"))[: options["top"]]
    assert result.proved and [one.value for one in result.alternatives] == wanted, case
    keys = [spelling(graph, name, one.path) for one in result.alternatives]
    assert len(set(keys)) == len(keys) and [values[key] for key in keys] == wanted, case
    assert result.path == (result.alternatives[0]["path"] if wanted else None), case


def sweep(method, count, seed=0, **kinds):
    for graph, name, options in ranking_questions(count, seed, **kinds):
        try:
            result = ASK[name](graph, method=method, workers=1, **options)
        except toolkit.InputError as refusal:
            assert "does not apply" in str(refusal) or "not in the class" in str(refusal)
            continue
        assert_ranked(graph, name, options, result, all_values(graph, name, options))
        saved = json.loads(result.to_json())
        assert saved["format"] == 2
        assert (verdict := toolkit.verify(graph, saved, strict=True)), (verdict, options, saved)


@pytest.mark.parametrize("method", ["auto", "cuts", "cpsat", "treewidth"])
def test_each_way_of_ranking(method):
    sweep(method, 50)


def test_in_a_dag():
    sweep("auto", 80, sizes=(3, 8), acyclic=True)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_right_or_declines(method):
    sweep(method, 4, seed=1)


@pytest.mark.exhaustive
@pytest.mark.parametrize("method", METHODS)
def test_each_method_at_length(method):
    sweep(method, 300, seed=2, sizes=(3, 7))


@pytest.mark.parametrize("method", ["cograph", "proper-interval", "tree"])
def test_a_class_method_proves_that_contradictory_ends_leave_no_answer(method):
    result = toolkit.longest_path([(0, 1)], 0, sources=[1], at_least=0, top=2, method=method)
    assert result.status == "infeasible"


def test_a_dag_with_more_paths_than_could_be_counted():
    rng = random.Random(0)
    arcs = [(v, v + step, rng.randint(1, 999)) for v in range(300) for step in (1, 2, 3)]
    graph = nx.DiGraph([(u, v, {"weight": w, "loss": 2000 * (v - u) - w}) for u, v, w in arcs])
    result = toolkit.longest_path(graph, 0, 300, weight="weight", top=5)
    others = nx.shortest_simple_paths(graph, 0, 300, "loss")
    assert [one.value for one in result.alternatives] == [
        nx.path_weight(graph, path, "weight") for path in islice(others, 5)
    ]
    assert toolkit.verify(graph, result, strict=True)
    for asked in {}, {"max_edges": 120, "via": [77]}:
        result = toolkit.longest_path(graph, 0, 300, weight="weight", top=500, **asked)
        assert result.certificate["ranked_by"] == "dag" and len(result.alternatives) == 500


def test_rounded_weights_keep_the_order():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(
        graph, {(u, v): 1 + 1e-19 * u + (u * v) ** 0.5 for u, v in graph.edges}, "w"
    )
    graph.edges[0, 1]["w"] = 1e-30
    result = toolkit.longest_path(graph, weight="w", top=30)
    assert result.tolerance and result.proved and toolkit.verify(graph, result, strict=True)


WHEEL = [(u, v, 1 + (u * v + u) % 7) for u, v in nx.wheel_graph(6).edges]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda ones: [ones[0], *ones[2:]], "a better alternative is missing"),
        (lambda ones: ones[1:], "not among the alternatives"),
        (lambda ones: ones[::-1], "not in order"),
        (lambda ones: [ones[0], ones[0] | {"path": ones[0]["path"][::-1]}], "2 repeats"),
        (lambda ones: [ones[0] | {"value": 99}], "alternative 1: the value is"),
        (lambda ones: ones * 2, "more than 9"),
        (lambda ones: None, "go together"),
    ],
)
def test_a_changed_list_is_rejected(change, reason):
    saved = json.loads(toolkit.longest_path(WHEEL, weight="weight", top=9).to_json())
    saved["alternatives"] = change(saved["alternatives"])
    assert reason in toolkit.verify(WHEEL, saved).reason


def test_a_full_list_that_skips_an_answer_is_rejected():
    listed = toolkit.longest_path(WHEEL, weight="weight", top=30).alternatives
    saved = json.loads(toolkit.longest_path(WHEEL, weight="weight", top=2).to_json())
    saved["alternatives"][1] = {"value": listed[-1].value, "path": list(map(str, listed[-1].path))}
    assert "missing" in toolkit.verify(WHEEL, saved).reason


def test_a_list_that_is_not_proved_is_not_optimal(monkeypatch):
    monkeypatch.setattr(ranking, "rank", lambda *_: None)
    result = toolkit.longest_path(WHEEL, weight="weight", top=9)
    assert result.status == "feasible" and result.value == result.bound
    assert toolkit.verify(WHEEL, result)


@pytest.mark.parametrize("minimize", [False, True])
@pytest.mark.parametrize(
    "weight", [Fraction(1, 3), Fraction(2, 3), 0.1 + 0.2, 10**30 + Fraction(1, 2)]
)
def test_the_bound_of_an_unproved_list_holds_as_printed(monkeypatch, weight, minimize):
    monkeypatch.setattr(ranking, "rank", lambda *_: None)
    edges = [(0, 1, weight), (1, 2, 7)]
    result = toolkit.longest_path(edges, 0, 2, weight="weight", minimize=minimize, top=2)
    excess = Fraction(str(result.bound)) - Fraction(str(weight)) - 7
    assert result.status == "feasible" and (excess <= 0 if minimize else excess >= 0)
    assert toolkit.verify(edges, result)


def test_the_cross_check_covers_the_list(monkeypatch, mishaps):
    result = toolkit.longest_path(WHEEL, weight="weight", top=4, cross_check=True)
    assert result.cross_check["cpsat"] == "agrees" and result.proved
    monkeypatch.setattr(
        ranking, "rank", lambda _, ranked: ranked.prove(-1 << 61, Certificate("cuts"))
    )
    result = toolkit.longest_path(WHEEL, weight="weight", top=4, cross_check=True)
    assert result.cross_check["cpsat"] == "disagrees" and not result.proved
    mishaps.clear()


@pytest.mark.parametrize(
    ("ask", "options", "message"),
    [
        (toolkit.longest_path, {"top": 0}, "a number from 1"),
        (toolkit.longest_path, {"top": 2.5}, "a whole number"),
        (toolkit.longest_path, {"top": 2, "method": "rotation"}, "needs an exact one"),
        (toolkit.hamiltonian_path, {"top": 2}, "takes no top"),
        (toolkit.path_cover, {"top": 2}, "takes no top"),
    ],
)
def test_a_mistake_is_named(ask, options, message):
    with pytest.raises(toolkit.InputError, match=message):
        ask(WHEEL, **options)


def test_a_run_that_is_stopped_before_the_ranking_lists_stretches_of_its_answer(monkeypatch):
    def stop_after(problem, settings, incumbent):
        run_method(problem, settings, incumbent)
        incumbent.run.stop()

    monkeypatch.setattr(pipeline, "run_method", stop_after)
    result = toolkit.longest_path(nx.path_graph(30), top=4)
    assert result.status == "feasible"
    assert [one.value for one in result.alternatives] == [29, 28, 28, 27]
