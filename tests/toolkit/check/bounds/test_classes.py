"""The checker's own algorithms for the classes give true bounds, and tight ones."""

import itertools
import random

import networkx as nx
import pytest

from polytime.classes.shared import class_proof, never_halt
from polytime.run import Run
from polytime.task import IMPOSSIBLE
from tests.support.brute import optimum
from tests.support.cocomparability import cocomparability_edges, interval_edges
from tests.support.questions import ask
from tests.support.results import solved
from tests.toolkit.check.bounds.test_soundness import is_checked, mutated
from toolkit import verify
from toolkit.check.bounds import Task, hearsay, search
from toolkit.check.bounds.classes import RULES, line
from toolkit.check.bounds.classes.scattering import fewest_paths
from toolkit.check.labels import Labels
from toolkit.generators import generate
from toolkit.pose.task import pose
from toolkit.registry import METHODS
from toolkit.report.certificates import as_json

QUESTIONS = [
    *((name, "path", None) for name in RULES),
    *((name, "cover", None) for name in ("cograph", "interval", "cocomparability")),
    *((name, "path", 1) for name in ("proper-interval-biconvex", "interval", "cocomparability")),
    ("cograph", "cycle", None),
    ("bipartite-permutation", "path", -6),
]


def ranges_graph(rng, n):
    """A convex graph, whose points are the numbers from 0 and whose intervals are negative."""
    points = rng.randint(max(1, n // 2 - 1), n // 2 + 1)
    graph = nx.empty_graph(points)
    for interval in range(points - n, 0):
        first, length = rng.randrange(-1, points), rng.choice([1, 2, 2, 3, 5])
        graph.add_edges_from((interval, p) for p in range(points) if 0 <= p - first < length)
    return graph


def random_cograph(rng, n):
    graph = nx.empty_graph(1)
    for v in range(1, n):
        twin = rng.randrange(v)
        graph.add_node(v)
        graph.add_edges_from((v, w) for w in [*graph[twin], *[twin] * (rng.random() < 0.4)])
    return graph


def member(rng, name, n):
    if name in ("convex", "cograph"):
        return (ranges_graph if name == "convex" else random_cograph)(rng, n)
    if name in ("interval", "cocomparability") and rng.random() < 0.6:
        graph = nx.empty_graph(n)
        graph.add_edges_from(
            (interval_edges if name == "interval" else cocomparability_edges)(rng, n)
        )
        return graph
    graph = generate(name, n + 1, rng.randrange(1 << 30), degree=rng.choice([3, 5])).to_networkx()
    graph.remove_node(rng.choice(list(graph)))
    return graph


def weights(rng, graph, lightest):
    return (
        {} if lightest is None else {"vertex_weight": {v: rng.randint(lightest, 9) for v in graph}}
    )


def posed(graph, shape, options):
    """The checker's task, its labels, and the optimum."""
    problem = ask(graph, shape, **options)
    best = optimum(pose(problem, Run()).task)
    return Task.of(problem), Labels(problem.input.labels), best


def structure_of(graph, name):
    problem, graph_class = ask(graph, "path"), METHODS[name].graph_class
    found = graph_class.certificate(graph_class.recognise(problem.graph, never_halt()))
    return as_json(class_proof(name, found), problem.input.labels)


def give_up(*_arguments, **_options):
    raise search.TooLargeError


@pytest.fixture
def _rules_alone(monkeypatch):
    monkeypatch.setattr(search, "optimum", give_up)
    monkeypatch.setattr(hearsay, "_unaided_bounds", lambda _task: ())


@pytest.mark.usefixtures("_rules_alone")
@pytest.mark.parametrize("count", [60, pytest.param(2500, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize(("name", "shape", "lightest"), QUESTIONS)
def test_a_rule_shows_the_optimum_and_nothing_less(name, shape, lightest, count, monkeypatch):
    rng = random.Random(count)
    for _ in range(count):
        monkeypatch.setattr(line, "CHEAP", rng.choice([0, 1000]))
        graph = member(rng, name, rng.randint(2, 10))
        task, labels, best = posed(graph, shape, weights(rng, graph, lightest))
        certificate = structure_of(graph, name)
        assert not is_checked(task, certificate, best - 1, labels), graph.edges
        if shape == "cycle":  # the rule tells only whether one spans
            best = max(best, len(graph) - 1)
        slack = name == "convex" and not is_checked(task, certificate, best, labels)
        assert is_checked(task, certificate, best + slack, labels), graph.edges


@pytest.mark.usefixtures("_rules_alone")
@pytest.mark.parametrize("count", [15, pytest.param(600, marks=pytest.mark.exhaustive)])
@pytest.mark.parametrize(("name", "shape", "lightest"), QUESTIONS)
def test_no_change_to_graph_weights_or_structure_shows_a_false_bound(name, shape, lightest, count):
    rng = random.Random(count)
    for _ in range(count):
        graph = member(rng, name, rng.randint(4, 8))
        certificate, options = structure_of(graph, name), weights(rng, graph, lightest)
        denser, heavier = graph.copy(), graph.copy()
        denser.add_edge(*rng.sample(list(graph), 2))
        nx.set_edge_attributes(heavier, {e: rng.choice([1, 1, 1, 4]) for e in graph.edges}, "w")
        changes = [(graph, options), (denser, options)]
        if shape == "path" and graph.edges:
            changes += [(heavier, options | {"weight": "w"}), (graph, weights(rng, graph, -9))]
        for changed, asked in changes:
            task, labels, best = posed(changed, shape, asked)
            renamed = certificate | {"class": rng.choice(list(RULES))}
            others = [mutated(rng, certificate, labels.texts) for _ in range(6)]
            for claim in (certificate, renamed, *others) if best > IMPOSSIBLE else ():
                assert not is_checked(task, claim, best - 1, labels), (changed.edges, claim)


@pytest.mark.parametrize("programme", ["by_sweep", "by_table"])
@pytest.mark.parametrize(("name", "lightest"), [("interval", 1), ("convex", None)])
def test_each_programme_alone_agrees_with_the_solver(name, lightest, programme, monkeypatch):
    monkeypatch.setattr(line.Line, "by_either", getattr(line.Line, programme))
    rng = random.Random(0)
    for _ in range(40):
        graph = member(rng, name, rng.choice([9, 20, 50]))
        options = weights(rng, graph, lightest)
        problem, result = ask(graph, "path", **options), solved(graph, "path", options, method=name)
        task, labels = Task.of(problem), Labels(problem.input.labels)
        certificate, best = structure_of(graph, name), int(result.value / problem.unit)
        assert not is_checked(task, certificate, best - 1, labels)
        if result.certificate["kind"] == "class":
            assert is_checked(task, certificate, best, labels)


def most_points(graph, spares):
    """By the definition: the gaps have links of their own, and each prefix meets enough more."""
    points = sorted(v for v in graph if v >= 0)
    for size in range(len(points), 0, -1):
        for chosen in itertools.combinations(points, size):
            met = [len({i for p in chosen[: k + 1] for i in graph[p]}) - k for k in range(size)]
            links = (graph[p].keys() & graph[q].keys() for p, q in itertools.pairwise(chosen))
            if met[-1] < spares or (spares and min(met[:-1], default=2) < 2):
                continue
            if any(len(set(used)) == len(used) for used in itertools.product(*links)):
                return size
    return 0


@pytest.mark.parametrize("count", [150, pytest.param(10_000, marks=pytest.mark.exhaustive)])
def test_the_sweep_counts_the_points_that_leave_spare_intervals(count):
    rng = random.Random(count)
    for _ in range(count):
        graph = ranges_graph(rng, rng.randint(4, 14))
        graph.remove_nodes_from(list(nx.isolates(graph)))
        if graph:
            order = sorted(graph, key=lambda v: (v, 0) if v >= 0 else (max(graph[v]), 1))
            task = Task("path", False, graph.adj, {}, {}, {})
            row = line.Line(task, order, {v: int(v >= 0) for v in graph})
            for spares in range(3):
                assert row.by_sweep(spares) == most_points(graph, spares), graph.edges


def test_the_other_side_of_a_biconvex_graph_may_give_the_better_bound():
    ranges = {-1: [3], -2: [1, 2, 3], -3: [3], -4: [0, 1, 2, 3]}
    task, labels, best = posed(nx.Graph(ranges), "path", {})
    claim = {"kind": "class", "class": "convex", "points": list("0132")}
    assert is_checked(task, claim | {"intervals": ["-4", "-2", "-1", "-3"]}, best, labels)
    assert not is_checked(task, claim | {"intervals": ["-4", "-1", "-2", "-3"]}, best, labels)


def test_surplus_twins_are_left_out_of_a_dear_table(monkeypatch):
    monkeypatch.setattr(line, "CHEAP", 0)
    monkeypatch.setattr(line, "MOST_STEPS", 10_000)
    graph = nx.complete_multipartite_graph(1, 2, 2, 300)
    options = weights(random.Random(0), graph, 1)
    options["vertex_weight"] |= {v: v for v in range(300, 305)} | {5: 400, 6: 299}
    problem, claim = ask(graph, "path", **options), structure_of(graph, "cocomparability")
    task, labels = Task.of(problem), Labels(problem.input.labels)
    best = sum(options["vertex_weight"][v] for v in (*range(6), *range(300, 305)))
    assert is_checked(task, claim, best, labels) and not is_checked(task, claim, best - 1, labels)


def test_a_scattering_set_bounds_the_covers_of_any_graph_in_any_order():
    rng, above_one = random.Random(0), 0
    for seed in range(150):
        graph = nx.gnm_random_graph(8, rng.randint(3, 12), seed)
        task, _, edges = posed(graph, "cover", {})
        fewest = fewest_paths(task, rng.sample(range(8), 8))
        assert fewest <= 8 - edges
        above_one += fewest > 1
    assert above_one


@pytest.mark.parametrize(("name", "shape", "lightest"), QUESTIONS)
def test_the_result_for_a_large_member_needs_no_proof(name, shape, lightest):
    graph = generate(name, 300, seed=3).to_networkx()
    options = weights(random.Random(0), graph, lightest)
    result = solved(graph, shape.replace("cycle", "hamiltonian-cycle"), options, method=name)
    assert result.proved and verify(graph, result, strict=True)


def test_a_scattering_set_and_other_orders_go_ahead_of_a_dear_table(monkeypatch):
    monkeypatch.setattr(line, "CHEAP", 0)
    for seed in range(10):
        graph = generate("cocomparability", 60, seed).to_networkx()
        task, result = Task.of(problem := ask(graph, "path")), solved(graph)
        claim = structure_of(graph, "cocomparability")
        labels = Labels(problem.input.labels)
        assert is_checked(task, claim, result.value, labels)
        assert not is_checked(task, claim, result.value - 1, labels)


@pytest.mark.parametrize("limits", [{"MOST_STEPS": 0}, {"MOST_CELLS": 0, "MOST_STATES": 3}])
def test_a_member_beyond_the_limits_rests_on_its_theorem_or_gets_a_lemma(
    limits, monkeypatch, tmp_path
):
    for limit, value in limits.items():
        monkeypatch.setattr(line, limit, value)
    graph = generate("interval", 90, seed=1, degree=5).to_networkx()
    question = graph, "path", weights(random.Random(0), graph, 1)
    assert verify(graph, solved(*question)).claims[-1].backing == "theorem"
    assert verify(graph, solved(*question, proof=tmp_path), strict=True)


def test_a_sum_that_could_overflow_is_left_alone():
    task = Task("path", False, nx.path_graph(2).adj, {}, {}, {})
    with pytest.raises(search.TooLargeError):
        line.Line(task, [0, 1], [1 << 61, 1 << 61])
