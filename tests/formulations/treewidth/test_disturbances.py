"""The DP claims nothing false when its limits bind, its floor rises or it is halted."""

import collections
import dataclasses
import random

import pytest

from formulations import treewidth
from formulations.treewidth import programme, search, small_sides
from polytime.graph import MAX_TOTAL_WEIGHT, Graph, ints
from polytime.incumbent import REFUTED, Incumbent
from polytime.reductions import reduce_all
from polytime.run import Run
from polytime.task import IMPOSSIBLE
from tests.support.brute import optimum
from tests.support.tasks import assert_exact, cycle_tasks, path_tasks, run_method


@pytest.fixture(autouse=True)
def tiny_tables(monkeypatch):
    monkeypatch.setattr(search, "_DIRECT_WORK_PER_EDGE", 0)
    monkeypatch.setattr(search, "_FIRST_TABLES", 2)
    monkeypatch.setattr(search, "_FIRST_BEAM", 1)
    monkeypatch.setattr(small_sides, "_LARGEST_CUT", 2)


def tasks(seed):
    yield from path_tasks(1, (5, 9), seed=seed)
    yield from cycle_tasks(1, (5, 9), seed=seed)


class Disturbed(Incumbent):
    """Calls `disturb` when it is asked for the nth time whether it is done."""

    def __init__(self, task, nth, disturb):
        super().__init__(task, Run())
        self.polls_left, self.disturb = nth, disturb

    @property
    def done(self):
        self.polls_left -= 1
        if self.polls_left == 0:
            self.disturb(self)
        return super().done


def assert_encloses(incumbent, best):
    assert incumbent.value <= best <= incumbent.bound, incumbent.task
    assert not [note for note in incumbent.run.notes if REFUTED in note]


@pytest.mark.parametrize("method", [treewidth.attempt, treewidth.replace_small_sides])
def test_a_halt_at_any_step(method):
    rng, halted = random.Random(0), 0
    for task in tasks(seed=0):
        best = optimum(task)
        for nth in rng.sample(range(1, 13), 3):
            incumbent = Disturbed(task, nth, lambda incumbent: incumbent.run.stop())
            method(incumbent)
            assert_encloses(incumbent, best)
            halted += incumbent.done and not incumbent.settled
    assert halted > 50


def test_a_halt_during_the_set_up_makes_no_tables(monkeypatch):
    task = next(task for task in tasks(seed=0) if task.graph.m > 5)
    plan = treewidth.plan(task, ints([0]))
    monkeypatch.setattr(programme, "Tables", lambda *_: pytest.fail("the set-up went on"))
    for nth in (1, 2, 3):
        incumbent = Disturbed(task, nth, lambda incumbent: incumbent.run.stop())
        assert programme.prepare(plan, incumbent, None, balanced=True) is None


def test_a_floor_that_rises_on_the_way_even_above_the_optimum():
    rng = random.Random(0)
    for task in tasks(seed=1):
        best = optimum(task)
        for excess in (-1, 0, 1, MAX_TOTAL_WEIGHT):
            floor = excess if best == IMPOSSIBLE else best + excess
            incumbent = Disturbed(task, rng.randint(1, 12), lambda i, f=floor: i.raise_floor(f))
            assert treewidth.attempt(incumbent)
            assert_encloses(incumbent, best)
            assert incumbent.value == best or best <= floor


def test_full_tables_and_full_memory(monkeypatch):
    rng, outcomes = random.Random(0), collections.Counter()
    for task in tasks(seed=2):
        best = optimum(task)
        for memory in (rng.randrange(100, 5000), 1_000_000):
            monkeypatch.setattr(programme, "MEMORY_BYTES", memory)
            widest = rng.choice([2, 4])
            monkeypatch.setattr(programme, "WIDEST_BEAM", widest)
            monkeypatch.setattr(search, "WIDEST_BEAM", widest)
            incumbent = Incumbent(task, Run())
            settled = treewidth.solve_planned(treewidth.plan(task, ints([0])), incumbent)
            assert_encloses(incumbent, best)
            outcomes[settled, bool(incumbent.run.notes)] += 1
    assert min(outcomes[True, False], outcomes[False, False], outcomes[False, True]) > 0


def test_weights_of_very_different_sizes():
    rng = random.Random(0)

    def mixed(weights, heavy):
        return [w + rng.choice([0, 0, heavy, -heavy]) for w in weights.tolist()]

    for task in tasks(seed=3):
        graph = task.graph
        heavy = rng.choice([1 << 30, 1 << 40, MAX_TOTAL_WEIGHT // (graph.n + graph.m) - 10])
        tails, heads, weights = graph.edges()
        weights = mixed(weights, heavy), mixed(graph.vertex_weights, heavy)
        graph = Graph.from_edges(graph.n, tails, heads, *weights, directed=graph.directed)
        assert_exact(treewidth.solve, dataclasses.replace(task, graph=graph))


def test_the_other_reductions_may_follow_the_small_sides():
    composed = 0
    for task in (task for seed in (4, 5, 6) for task in tasks(seed)):
        best = optimum(task)
        incumbent = Incumbent(task, Run(), floor=max(best - 2, IMPOSSIBLE))
        first = treewidth.replace_small_sides(incumbent)
        later = first and reduce_all(first.task, incumbent.to_beat)
        if later and best > incumbent.to_beat:
            composed += 1
            smaller = run_method(treewidth.solve, later.task)
            assert task.value(first.then(later).lift(smaller.answer)) == best == smaller.bound
    assert composed > 5
