"""The branch and cut for trails: its rows against every trail, and its optima against CP-SAT."""

import random
from functools import partial

import numpy as np
import pytest

from formulations.cpsat.solver import _solve_once, solve_here
from formulations.cpsat.trail import TrailModel
from formulations.trails.method import METHOD
from formulations.trails.relaxation import TrailRelaxation
from polytime.graph import ints
from polytime.trail_task import TrailTask
from tests.support.tasks import assert_exact, run_method
from tests.support.trails import trail_tasks

GO = np.zeros(1, dtype=np.int64)


def test_it_is_exact_also_under_a_floor():
    for task in trail_tasks(80, 11, seed=2):
        assert_exact(METHOD.solve, task)


def trail_points(task):
    """Each trail as a value for the edges, the starts and the ends."""
    starts, ends = np.flatnonzero(task.may_start), np.flatnonzero(task.may_end)
    edges = list(enumerate(zip(task.tails.tolist(), task.heads.tolist(), strict=True)))
    edges += [] if task.directed else [(i, (v, u)) for i, (u, v) in edges]
    layer = {(first, first, frozenset()) for first in starts.tolist()}
    while layer:
        for first, last, used in layer:
            if task.may_end[last]:
                yield np.r_[[i in used for i in range(task.m)], starts == first, ends == last] * 1.0
        layer = {
            (first, v, used | {i})
            for first, last, used in layer
            for i, (u, v) in edges
            if u == last and i not in used
        }


def test_no_row_cuts_off_a_trail():
    rng, found = np.random.default_rng(0), 0
    for task in trail_tasks(100, 7, seed=3):
        half = rng.permutation(task.n)[: (task.n + 1) // 2]
        model = TrailRelaxation(task, (ints([0, len(half)]), half))
        point = rng.choice([0, 0, 0.3, 0.5, 0.9, 1, 1], len(model.gains))
        rows, equations = model.violated(point, GO), model.degree_rows()
        found += len(rows.limits)
        for trail in trail_points(task):
            assert (rows.excess(trail) <= 0).all() and not equations.excess(trail).any(), task
    assert found > 100


def clustered(rng):
    """Heavy rings that light edges join, so that the relaxation leaves circuits astray."""
    count, size = rng.randint(3, 6), rng.randint(2, 4)
    n = count * size
    edges = [(v, v - v % size + (v + 1) % size, rng.randint(4, 9)) for v in range(n)]
    lightest = rng.choice([1, -8])
    edges += [(*rng.sample(range(n), 2), rng.randint(lightest, 3)) for _ in range(2 * count)]
    allowed = (rng.choice([np.ones(n, np.bool_), np.arange(n) == rng.randrange(n)]) for _ in "se")
    return TrailTask(*map(ints, zip(*edges, strict=True)), rng.random() < 0.5, *allowed)


def test_the_model_for_export_needs_no_cuts():
    rng = random.Random(1)
    for task in (clustered(rng) for _ in range(8)):
        (model := TrailModel(task)).connect()
        solved = run_method(partial(_solve_once, model, workers=1, work=None), task)
        assert solved.value == solved.bound == run_method(METHOD.solve, task).value


@pytest.mark.parametrize("count", [15, pytest.param(1000, marks=pytest.mark.exhaustive)])
def test_it_agrees_with_cpsat_where_circuits_stray(count):
    rng = random.Random(0)
    for task in (clustered(rng) for _ in range(count)):
        ours, theirs = (run_method(m, task) for m in (METHOD.solve, lambda one: solve_here(one, 1)))
        assert ours.value == ours.bound == theirs.value == theirs.bound, task
