"""Side conditions, from the question to the verified result, against brute force."""

import doctest
import json

import networkx as nx
import pytest

import toolkit
from tests.support.commands import ROOT
from tests.support.conditions import ASK, CONDITIONS, best_value, questions
from toolkit.registry import METHODS


def assert_right(graph, name, options, method="auto"):
    """An exact method proves the optimum, and any other encloses it."""
    result = ASK[name](graph, method=method, workers=1, **options)
    best, sign = best_value(graph, name, options), -1 if options.get("minimize") else 1
    case = list(graph.edges(data=True)), name, options, result
    assert not [note for note in result.notes if "fail" in note or "false" in note], case
    if METHODS[method].exact or result.proved:
        assert result.proved and result.value == best, case
    elif best is not None:
        assert result.value is None or sign * result.value <= sign * best, case
        assert sign * best <= sign * result.bound, case
    verdict = toolkit.verify(graph, json.loads(result.to_json()))
    assert verdict, (verdict, case)
    return result


def test_any_combination():
    results = [assert_right(*question) for question in questions(250)]
    assert {result.status for result in results} == {"optimal", "infeasible"}
    assert any(result.edges for result in results)


@pytest.mark.parametrize("method", ["cuts", "cpsat"])
def test_any_combination_by_one_method(method):
    for question in questions(120, (3, 7), seed=1):
        assert_right(*question, method)


def test_a_limit_beyond_64_bits_that_no_answer_reaches():
    graph = nx.path_graph(2000)
    nx.set_edge_attributes(graph, 1, "time")
    graph.edges[0, 1]["time"] = 1 << 54
    assert toolkit.longest_path(graph, budget={"time": 1 << 64}, method="cuts").value == 1999


def test_the_examples_in_the_manual(monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile("docs/questions.md", module_relative=False)
    assert outcome.attempted and not outcome.failed


def sweep_method(method, count, seed=2):
    for condition in CONDITIONS:
        for question in questions(count, (3, 7), seed, having=condition):
            try:
                assert_right(*question, method)
            except toolkit.InputError as refusal:
                assert "does not apply" in str(refusal) or "not in the class" in str(refusal)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_right_or_declines_under_each_condition(method):
    sweep_method(method, 2)


@pytest.mark.exhaustive
@pytest.mark.parametrize("method", METHODS)
def test_each_method_at_length(method):
    sweep_method(method, 40, seed=3)
