"""The user's own constraints, against brute force."""

import json
import random
from itertools import pairwise

import networkx as nx
import pytest

import toolkit
from formulations.cpsat.open_model import OpenModel
from tests.support.conditions import questions
from tests.toolkit.test_top import all_values, assert_ranked, ranking_questions


def constrained(rng, graph, name, options):
    """A model with a random linear constraint, and a test of that constraint on a walk."""
    model = toolkit.model(graph, name, **options)
    vertices = {v: rng.randint(-2, 2) for v in rng.sample(list(graph), min(2, len(graph)))}
    pairs = list(graph.edges())
    edges = {edge: rng.randint(-2, 2) for edge in rng.sample(pairs, min(2, len(pairs)))}
    limit = rng.randint(-1, 1)
    total = sum(c * model.visits(v) for v, c in vertices.items())
    model.cp.add(total + sum(c * model.uses(*edge) for edge, c in edges.items()) <= limit)

    def keeps(path):
        steps = set(pairwise(path + path[:1] if name.endswith("cycle") else path))
        steps |= set() if graph.is_directed() else {(v, u) for u, v in steps}
        terms = [c for v, c in vertices.items() if v in path]
        return sum(terms) + sum(c for edge, c in edges.items() if edge in steps) <= limit

    return model, keeps


def test_a_constraint_on_any_path_or_cycle():
    rng = random.Random(0)
    for graph, name, options in questions(120, (1, 6), seed=4):
        model, keeps = constrained(rng, graph, name, options)
        result, values = model.solve(workers=1), all_values(graph, name, options, keeps).values()
        best = (min if options.get("minimize") else max)(values, default=None)
        assert result.proved and result.value == best, (list(graph.edges), name, options)
        saved = json.loads(result.to_json())
        assert saved["format"] == 2 and toolkit.verify(graph, saved)
        assert best is None or keeps(result.path)


def test_the_best_few_under_a_constraint():
    rng = random.Random(1)
    for graph, name, options in ranking_questions(30, seed=5):
        model, keeps = constrained(rng, graph, name, options)
        result = model.solve(workers=1)
        assert_ranked(graph, name, options, result, all_values(graph, name, options, keeps))
        assert toolkit.verify(graph, result)


def test_a_constraint_on_a_trail():
    def trails(graph, walk, used):
        yield walk
        for _, v, number in graph.edges(walk[-1], data="number"):
            if number not in used:
                yield from trails(graph, [*walk, v], used | {number})

    rng = random.Random(2)
    for _ in range(40):
        graph = nx.empty_graph(5, rng.choice([nx.MultiGraph, nx.MultiDiGraph]))
        graph.add_edges_from((*rng.choices(range(5), k=2), {"number": i}) for i in range(6))
        model, keeps = constrained(rng, graph, "trail", {})
        walks = [walk for v in graph for walk in trails(graph, [v], set()) if keeps(walk)]
        result = model.solve(workers=1)
        assert result.proved and result.value == max((len(w) - 1 for w in walks), default=None)
        assert not walks or keeps(result.path)


def test_a_circuit_astray_does_not_meet_a_constraint():
    model = toolkit.model([(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 4)], "trail")
    model.cp.add(model.visits(5) == 1)
    assert model.solve(workers=1).value == 3
    model.cp.add(model.uses(0, 1) == 1)
    assert model.solve(workers=1).status == "infeasible"


def test_a_model_can_be_solved_again_and_asked_for_values():
    graph = nx.path_graph(6)
    model = toolkit.model(graph)
    odd = model.cp.new_int_var(0, 9, "odd")
    model.cp.add(odd == sum(model.visits(v) for v in (1, 3, 5)))
    with pytest.raises(toolkit.InputError, match="solve it first"):
        model.value(odd)
    assert model.solve().value == 5 and model.value(2 * odd + ~model.visits(1) + 1) == 7
    with pytest.raises(toolkit.InputError, match="solve again"):
        model.value(model.visits(0))
    model.cp.add(odd <= 1)
    result = model.solve()
    assert result.value == 2 and model.value(odd) == 1
    assert "user's constraints only" in result.notes[-1]
    assert toolkit.verify(graph, result, strict=True).outcome == "inconclusive"
    bare = json.loads(result.to_json()) | {"user_constraints": False}
    assert toolkit.verify(graph, bare).outcome == "rejected"


def test_a_stopped_model_gives_no_answer_that_breaks_a_constraint(monkeypatch):
    model = toolkit.model(nx.path_graph(3), vertex_weight={0: 9, 1: -20, 2: 1})
    monkeypatch.setattr(OpenModel, "solve", lambda *_: None)
    result = model.solve()
    assert result.status == "unknown" and result.bound >= 9


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda m: m.visits("Berm"), "no vertex 'Berm'.*Bern"),
        (lambda m: m.uses("Bern", "Sion"), "no edge from 'Bern' to 'Sion'"),
        (lambda m: (m.cp.maximize(m.visits("Bern")), m.solve()), "objective has been changed"),
        (lambda m: (m.cp.minimize(0.5 * m.visits("Bern")), m.solve()), "objective has been"),
        (lambda m: (m.cp.new_int_var(1, 0, "empty"), m.solve()), "cannot be solved"),
        (lambda m: toolkit.model([(0, 1)], "cover"), "no model"),
        (lambda m: toolkit.model([(0, 1)], time_limit=1), "no part of a question"),
    ],
)
def test_a_mistake_is_named(act, message):
    with pytest.raises(toolkit.InputError, match=message):
        act(toolkit.model([("Bern", "Brig"), ("Brig", "Sion")]))
