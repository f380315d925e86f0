"""Whatever arguments a rule is given, a row that it derives holds for every better tour."""

import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from tests.support.lemmas import (
    best_of,
    claiming,
    multigraphs,
    points,
    random_tours,
    shareable,
    trail_points,
)
from tests.support.trails import best_trail
from toolkit.check.proof.lemma.cycle_rows import CycleRows
from toolkit.check.proof.lemma.distances import too_far
from toolkit.check.proof.lemma.tour import Budget
from toolkit.check.proof.lemma.trail_rows import TrailRows
from toolkit.check.proof.trails import trail_tour
from toolkit.check.rejection import Rejection
from toolkit.report.proofs.distances import far_steps

RULES = "edge", "cross", "inside", "parity", "blossom", "balance", "arrivals", "round"


def any_step(rng, tour, rows, rules=RULES):
    def some(stop, most):
        chosen = rng.sample(range(stop), rng.randint(0, min(stop, most)))
        return chosen + rng.choice([[]] * 6 + [chosen[:1], [-1], [stop]])

    members, vertex, way = some(tour.n, tour.n), rng.randint(-2, tour.n), rng.choice([1, -1])
    centre = rng.choice([-1, vertex])
    crosses = np.isin(tour.tails, members) != np.isin(tour.heads, members)
    teeth = [e for e in range(tour.m) if rng.random() < (0.5 if crosses[e] else 0.03)]
    summed, moved = some(rows, 3), some(len(tour.gains), 3)
    numbers = ([rng.choice([1, 1, 2, 3, -1, 1 << 61]) for _ in each] for each in (summed, moved))
    multipliers, amounts = numbers
    arguments = {
        "edge": [vertex, rng.randint(-1, tour.n)],
        "cross": [members, rng.randint(-1, 3), centre, rng.randint(0, 3)],
        "inside": [members, centre],
        "blossom": [members, teeth],
        "parity": [members, teeth + teeth[: rng.random() < 0.1]],
        "reach": [members, some(tour.m, 3)],
        "balance": [members, way],
        "arrivals": [members, way],
        "round": [rng.choice([1, 2, 2, 3, 0, -1, 1 << 64]), summed, multipliers, moved, amounts],
    }
    return [rule := rng.choice(rules), *arguments[rule]]


def assert_holds(row, better, step):
    sums = better[:, row.columns].astype(object) @ row.coefficients.astype(object)
    assert (sums == row.limit).all() if row.is_equation else (sums <= row.limit).all(), step
    assert sum(map(abs, row.coefficients.tolist())) + abs(row.limit) <= row.magnitude, step


@pytest.mark.parametrize("count", [200, pytest.param(5000, marks=pytest.mark.exhaustive)])
def test_no_row_cuts_off_a_better_tour(count):
    rng, derived = random.Random(0), Counter()
    for tour in random_tours(count, (3, 6), seed=1, conditions=True):
        best = best_of(tour)
        tour = claiming(tour, best - rng.choice([1, 1, 3, 99]))
        tour = tour.sharing([e for e in shareable(tour) if rng.random() < 0.7])
        assert best_of(tour) == best
        table, rows = points(tour), CycleRows(tour)
        better = table[table @ tour.gains > tour.bound]
        for row in rows._rows.values():
            assert_holds(row, better, "given")
        for _ in range(60):
            try:
                rows.derive(step := any_step(rng, tour, rows._count))
            except Rejection:
                continue
            derived[step[0]] += len(better) > 0
            assert_holds(rows._rows[rows._count - 1], better, step)
    assert all(derived[rule] > count / 4 for rule in RULES), derived


@pytest.mark.parametrize("count", [150, pytest.param(5000, marks=pytest.mark.exhaustive)])
def test_a_tour_keeps_a_best_trail_and_no_row_cuts_off_any(count):
    rng, derived, rules = random.Random(0), Counter(), ("reach", "parity", "round")
    for graph in multigraphs(count, most_edges=7, seed=1):
        tour = trail_tour(graph, 0)
        table, rows = trail_points(tour), TrailRows(tour)
        values = (table @ tour.gains).tolist() + [0] * bool(graph.starts & graph.ends)
        assert max(values, default=None) == best_trail(*graph[1:])
        for row in rows._rows.values():
            assert_holds(row, table, "given")
        for _ in range(30):
            try:
                rows.derive(step := any_step(rng, tour, rows._count, rules))
            except Rejection:
                continue
            derived[step[0]] += len(table) > 0
            assert_holds(rows._rows[rows._count - 1], table, step)
    assert all(derived[rule] > count / 4 for rule in rules), derived


def test_sharing_any_columns_keeps_the_optimum():
    rng, shared = random.Random(2), 0
    for tour in random_tours(200, (3, 5), seed=2, conditions=True):
        best = best_of(tour)
        for arc in rng.sample(range(tour.m), min(tour.m, 5)):
            try:
                smaller = tour.sharing([arc])
            except Rejection:
                continue
            shared += 1
            assert best_of(smaller) == best
    assert shared > 50


def test_no_tour_is_too_far():
    rng, excluded = random.Random(5), 0
    for tour in random_tours(400, (3, 6), seed=5, conditions=True, shapes=("path", "cycle")):
        costs = np.array([rng.randint(0, 5) for _ in range(tour.m)], dtype=np.int64)
        tour = replace(tour, budgets=[Budget(costs, rng.randint(2, 9))])
        used = points(tour).any(axis=0)
        steps = [step for step, _ in far_steps(tour)] or [["far", 0, [0] * tour.n, [9] * tour.n]]
        for step in steps + [_changed(rng, steps[0]) for _ in range(9)]:
            try:
                columns = too_far(tour, *step[1:])
            except Rejection:
                continue
            excluded += len(columns) * used.any()
            assert not used[columns].any(), step
    assert excluded > 400


def _changed(rng, step):
    rule, budget, *lists = step
    more = rng.choice([[0, 0, 0, 5], [3]])
    lists = [[number + rng.choice(more) for number in each] for each in lists]
    return [rule, rng.choice([budget, budget, budget, 1]), *lists]
