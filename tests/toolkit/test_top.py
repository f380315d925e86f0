"""`top`, from the question to the verified result, against brute force."""

import json
import random

import networkx as nx
import pytest

import toolkit
from tests.support.conditions import ASK, CONDITIONS, answers, questions
from toolkit.registry import METHODS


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
