"""The searches and both programmes, each on its own and against brute force."""

import itertools
import random
import subprocess
import sys

import numpy as np
import pytest

from polytime.classes import cocomparability, interval
from polytime.classes.members import crossing
from polytime.classes.normal_paths import solve, sweep
from polytime.classes.normal_paths.searches import ldfs_plus
from polytime.classes.normal_paths.sweep_states import States
from polytime.classes.normal_paths.table import Table
from polytime.classes.normal_paths.twins import collapse_twins
from polytime.classes.shared import never_halt, vertex_gains
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.recognition.ordered import Ordered
from polytime.recognition.umbrellas import find_umbrella
from polytime.run import Run
from polytime.task import CoverTask, PathTask
from tests.support.brute import optimum
from tests.support.cocomparability import (
    cocomparability_edges,
    interval_edges,
    with_positive_gains,
    with_twins,
)
from tests.support.tasks import assert_exact, random_graph, run_method

REPEATS = [150, pytest.param(2000, marks=pytest.mark.exhaustive)]


def members(model, repeats, sizes=(5, 11)):
    rng = random.Random(repeats)
    for _ in range(repeats):
        n = rng.randint(*sizes)
        yield with_positive_gains(rng, n, model(rng, n))


def structure(module, graph):
    return module.CLASS.recognise(graph, never_halt())


def solver(module):
    return lambda best: module.longest_path(structure(module, best.task.graph), best)


def value_by(programme, ordered, graph):
    places = programme(ordered, vertex_gains(graph)[0][ordered.order], never_halt())
    return PathTask.between(graph).value(ordered.order[places])


def table(ordered, gains, halt):
    return Table(ordered).heaviest_path(gains, halt)


def generated(family, n, seed=0):
    return Graph.from_edges(n, *family(np.random.default_rng(seed), n, 8))


def test_ldfs_plus_equals_the_search_by_labels():
    rng = random.Random(0)
    for _ in range(100):
        graph = random_graph(rng, rng.randint(1, 40))
        labels, expected = dict.fromkeys(range(graph.n), ()), []
        while labels:
            expected.append(max(labels, key=lambda v: (labels[v], v)))
            del labels[expected[-1]]
            for w in labels.keys() & graph.neighbours(expected[-1]).tolist():
                labels[w] = (len(expected), *labels[w])
        assert ldfs_plus(Ordered.of(graph, np.arange(graph.n))).order.tolist() == expected


def test_an_umbrella_is_found_exactly_when_there_is_one():
    rng = random.Random(0)
    found = 0
    for graph in members(cocomparability_edges, 300, (4, 16)):
        order = structure(cocomparability, graph).order.copy()
        at = rng.randrange(graph.n - 2)
        order[at : at + 3] = rng.sample(order[at : at + 3].tolist(), 3)
        near = [set(graph.induced(order).neighbours(v).tolist()) for v in range(graph.n)]
        triples = itertools.combinations(range(graph.n), 3)
        umbrellas = [(x, y, z) for x, y, z in triples if z in near[x] and not near[y] & {x, z}]
        assert find_umbrella(Ordered.of(graph, order)) in (umbrellas or [None])
        found += bool(umbrellas)
    assert 30 < found < 270


@pytest.mark.parametrize("repeats", REPEATS)
def test_table_equals_brute_force_in_both_directions(repeats):
    for graph in members(cocomparability_edges, repeats):
        one_way = ldfs_plus(structure(cocomparability, graph))
        values = {value_by(table, ordered, graph) for ordered in (one_way, ldfs_plus(one_way))}
        assert values == {optimum(PathTask.between(graph))}


def test_the_two_directions_agree_beyond_brute_force():
    for graph in members(cocomparability_edges, 60, (20, 60)):
        one_way = ldfs_plus(structure(cocomparability, graph))
        assert value_by(table, one_way, graph) == value_by(table, ldfs_plus(one_way), graph)


@pytest.mark.parametrize("repeats", REPEATS)
def test_sweep_equals_brute_force(repeats):
    for graph in members(interval_edges, repeats):
        value = value_by(sweep.heaviest_path, structure(interval, graph), graph)
        assert value == optimum(PathTask.between(graph))


@pytest.mark.parametrize("repeats", REPEATS)
def test_sweep_equals_the_table_beyond_brute_force(repeats):
    compared = 0
    for graph in members(interval_edges, repeats, (15, 70)):
        ordered = structure(interval, graph)
        gains = vertex_gains(graph)[0][ordered.order]
        if sweep.heaviest_path(ordered, gains, never_halt()) is not None:
            assert value_by(sweep.heaviest_path, ordered, graph) == value_by(table, ordered, graph)
            compared += 1
    assert compared > 0.9 * repeats


def tails(last, free, reach):
    """The vertex sets of the paths in `free` whose first interval holds the point `reach`."""
    found = {frozenset()}
    layer = {(frozenset([v]), v) for v in free if last[v] >= reach}
    while layer:
        found |= {used for used, _ in layer}
        layer = {
            (used | {v}, v)
            for used, u in layer
            for v in free - used
            if last[min(u, v)] >= max(u, v)
        }
    return found


@pytest.mark.parametrize("repeats", REPEATS)
def test_a_state_is_dropped_only_for_one_that_covers_all_it_could(repeats):
    """Comparing vertex sets rather than weights checks the rule for all positive gains at once."""
    rng, n, dropped = random.Random(0), 7, 0
    for _ in range(repeats):
        last = [rng.choice([v, min(v + 1, n - 1), n, n + 1]) for v in range(n)]
        pair, kept, futures = States(2, n), States(2, n), []
        for s in range(2):
            end = rng.choice([n, n + 1])
            borrowed = [v for v in range(n) if last[v] >= end and rng.random() < 0.5]
            pair.end[s], pair.path[s], pair.loans[s], pair.size = end, s, len(borrowed), s + 1
            np.asarray(pair.borrowed)[s, : len(borrowed)] = borrowed
            futures.append([t.union(borrowed) for t in tails(last, {*range(n)} - {*borrowed}, end)])
        kept.keep_all(pair)
        if kept.size == 1:
            winner = kept.path[0]
            assert all(any(t <= other for other in futures[winner]) for t in futures[1 - winner])
            dropped += 1
    assert repeats / 4 < dropped < repeats


@pytest.mark.parametrize("repeats", REPEATS)
def test_covers_are_minimum(repeats):
    for graph in members(cocomparability_edges, repeats, (5, 9)):
        ordered = structure(cocomparability, graph)
        task = CoverTask(graph.skeleton)
        cover = run_method(lambda best, o=ordered: cocomparability.path_cover(o, best), task)
        assert cover.value == cover.bound == optimum(task)


@pytest.mark.parametrize("repeats", REPEATS)
def test_collapsing_twins_keeps_the_optimum(repeats, monkeypatch):
    monkeypatch.setattr(solve, "CHEAP_WORK", 0)
    rng = random.Random(0)
    collapsed = 0
    for _ in range(repeats):
        n, extra = rng.randint(2, 6), rng.randint(2, 5)
        edges = with_twins(rng, n, cocomparability_edges(rng, n), extra)
        graph = with_positive_gains(rng, n + extra, edges)
        collapsed += len(collapse_twins(graph, vertex_gains(graph)[0]).kept) < graph.n
        assert_exact(solver(cocomparability), PathTask.between(graph))
    assert collapsed > repeats / 3


def test_the_table_takes_over_when_the_sweep_gives_up(monkeypatch):
    task = PathTask.between(generated(crossing.interval, 300))
    expected = run_method(solver(interval), task).value
    monkeypatch.setattr(solve, "CHEAP_WORK", 0)
    for limit in ("MAX_STATES", "MAX_NODES", "MAX_COMPARISONS"):
        with monkeypatch.context() as patch:
            patch.setattr(sweep, limit, 2)
            ordered = structure(interval, task.graph)
            assert sweep.heaviest_path(ordered, np.ones(300, dtype=np.int64), never_halt()) is None
            incumbent = run_method(solver(interval), task)
        assert incumbent.value == incumbent.bound == expected


def test_long_intervals_need_no_table(monkeypatch):
    monkeypatch.setattr(solve, "MAX_BYTES", 0)
    graph = generated(crossing.interval, 3000)
    tails, heads, _ = graph.edges()
    hubs = np.repeat([3000, 3001], 3001), np.tile(np.arange(3001), 2)
    graph = Graph.from_edges(3002, np.append(tails, hubs[0]), np.append(heads, hubs[1]))
    incumbent = run_method(solver(interval), PathTask.between(graph))
    assert incumbent.value == incumbent.bound < 3000
    assert not incumbent.run.notes


def test_a_table_that_would_not_fit_says_so_and_leaves_a_path_and_a_bound(monkeypatch):
    task = PathTask.between(generated(crossing.cocomparability, 300))
    best = run_method(solver(cocomparability), task).value
    monkeypatch.setattr(solve, "MAX_BYTES", 1000)
    incumbent = run_method(solver(cocomparability), task)
    assert 0 < incumbent.value < best <= incumbent.bound < 300
    assert "DP was skipped" in incumbent.run.notes[0]


def test_a_stopped_run_claims_nothing_unproved():
    graph = generated(crossing.interval, 300)
    ordered, gains, halt = structure(interval, graph), np.ones(300, np.int64), np.ones(1, np.int64)
    assert table(ordered, gains, halt) is None
    assert sweep.heaviest_path(ordered, gains, halt) is None
    assert cocomparability.CLASS.recognise(graph, halt) is None
    assert structure(cocomparability, graph) is not None
    incumbent = Incumbent(PathTask.between(graph), Run())
    incumbent.run.stop()
    interval.longest_path(ordered, incumbent)
    assert incumbent.value < value_by(table, ordered, graph) <= incumbent.bound


def test_recognising_imports_neither_family_of_programmes():
    code = (
        "import sys\n"
        "from polytime.classes import cocomparability, convex, interval, permutation\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "polytime.classes.interval" in loaded
    assert not [name for name in loaded if ".normal_paths." in name or ".convex_paths." in name]
