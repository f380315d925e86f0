import numpy as np
import pytest
from scipy.optimize import linprog

from formulations.lp.glop import Glop
from formulations.lp.programme import LinearProgramme
from formulations.lp.rows import Rows
from formulations.lp.simplex import dual
from formulations.lp.simplex.factors import factorise
from formulations.lp.simplex.sparse import Sparse
from polytime.graph import Graph, ints
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import PathTask

FOREVER = float("inf")


def random_matrix(rng, height, width, density):
    return rng.choice([-2, -1, 1, 1], (height, width)) * (rng.random((height, width)) < density)


def as_rows(matrix, limits):
    rows, columns = np.nonzero(matrix)
    return Rows.of(limits, (rows, columns, matrix[rows, columns]))


def programme(rng, solver, width):
    """With one long equation, which the origin satisfies, as it does every row here."""
    gains, equations = ints(rng.integers(-3, 9, width)), random_matrix(rng, width // 4, width, 0.1)
    equations[0] = rng.choice([-1, 1, 1], width)
    rows = as_rows(equations, np.zeros(len(equations)))
    incumbent = Incumbent(PathTask.between(Graph.from_edges(1, [], [])), Run())
    return LinearProgramme(incumbent, gains, rows, solver), gains, len(equations)


def best_by_scipy(lp, gains, equations, lower, upper):
    rows = lp.rows
    matrix = np.zeros((len(rows.limits), len(gains)))
    matrix[rows.rows, rows.columns] = rows.coefficients
    parts = matrix[equations:], rows.limits[equations:], matrix[:equations], rows.limits[:equations]
    found = linprog(-gains, *parts, bounds=np.stack([lower, upper], axis=1).astype(float))
    return -found.fun if found.status == 0 else None


@pytest.mark.parametrize("halt", [0, 1])
def test_factors_solve_both_ways_and_mend_a_singular_basis(halt):
    rng, mended = np.random.default_rng(0), 0
    for size in rng.integers(1, 90, 60):
        matrix = np.hstack(
            [random_matrix(rng, size, size, rng.choice([2, 4, 30]) / size), np.eye(size)]
        )
        rows, columns = map(ints, np.nonzero(matrix))
        by_column = Sparse(2 * size, columns, rows, matrix[rows, columns])
        wanted = np.arange(size) + size * (rng.random(size) < 0.2)
        factors, basis = factorise(by_column, wanted, ints([halt]))
        changed = set(basis) != set(wanted)
        assert halt or changed == (np.linalg.matrix_rank(matrix[:, wanted]) < size)
        square, side = matrix[factors.rows][:, basis], rng.integers(2, size=size) * 1.0
        assert np.allclose(square @ factors.solved(side.copy()), side)
        assert np.allclose(factors.solved_transposed(side.copy()) @ square, side)
        mended += changed
    assert 5 < mended < 60


@pytest.mark.parametrize(
    ("size", "density", "most_steps", "runs_out_of_room"),
    [(5, 0.5, 2, False), (64, 0.03, 40, False), (65, 0.05, 64, False), (130, 0.3, 100, True)],
)
def test_many_updates_of_one_inverse_agree_with_numpy(size, density, most_steps, runs_out_of_room):
    """The values need its solves, the duals its rows, and the norms both."""
    rng, free = np.random.default_rng(size), np.ones(3 * size, dtype=bool)
    matrix = np.hstack([np.abs(random_matrix(rng, size, 3 * size, density)), np.eye(size)])
    gains, limits = np.append(rng.random(3 * size), np.zeros(size)), rng.integers(1, 4, size)
    incumbent = Incumbent(PathTask.between(Graph.from_edges(1, [], [])), Run())
    solver = dual.DualSimplex(incumbent, gains[: 3 * size], 0)
    solver.set_rows(as_rows(matrix[:, : 3 * size], limits), np.empty(0, dtype=bool), free)
    factors = solver._factorised()
    columns, basis, _ = solver._state(factors, ~free, free)
    _, steps, _ = solver._pivot(columns, basis, 1e9, most_steps, 1 << 60)
    assert most_steps / 3 < steps < most_steps if runs_out_of_room else steps == most_steps

    members = np.asarray(basis.members)
    inverse = np.linalg.inv(matrix[:, members])
    resting = np.where(np.asarray(columns.ways) < 0, columns.upper, 0)
    assert np.allclose(basis.values, inverse @ (limits - matrix @ resting))
    assert np.allclose(np.take(basis.duals, factors.rank), -gains[members] @ inverse)
    assert np.allclose(basis.norms, (inverse**2).sum(axis=1))


@pytest.mark.parametrize("solver", [dual.DualSimplex, Glop])
def test_each_solve_agrees_with_scipy_as_rows_and_limits_change(solver):
    rng, infeasible = np.random.default_rng(1), 0
    for width in (8, 20, 50, 150):
        lp, gains, equations = programme(rng, solver, width)
        lowest, free = int(gains.clip(max=0).sum()) - 1, np.ones(width, dtype=bool)
        for _ in range(25):
            more = random_matrix(rng, width // 8, width, 4 / width)
            lp.add(as_rows(more, rng.integers(3, size=len(more))), ~free, free)
            lower = rng.random(width) < 0.05
            upper = lower | (rng.random(width) < 0.9)
            solution = lp.solve(lower, upper, lowest, FOREVER)
            best = best_by_scipy(lp, gains, equations, lower, upper)
            if best is None:
                infeasible += 1
                assert solver is Glop or solution.bound(lower, upper) <= lowest
            else:
                assert solution.estimate(lower, upper) == pytest.approx(best, abs=1e-4)
                assert solution.point @ gains == pytest.approx(best, abs=1e-4)
    assert 5 < infeasible < 70


def test_a_solve_that_is_cut_short_still_bounds_and_can_go_on(monkeypatch):
    monkeypatch.setattr(dual, "_STEPS_A_FACTORISATION", 2)
    lp, gains, equations = programme(np.random.default_rng(2), dual.DualSimplex, 80)
    lower, upper = np.zeros(80, dtype=bool), np.ones(80, dtype=bool)
    best, estimates = best_by_scipy(lp, gains, equations, lower, upper), []
    while not (solution := lp.solve(lower, upper, -1000, 0)).finished:
        estimates.append(solution.estimate(lower, upper))
    assert len(estimates) > 3 and min(estimates) > best - 1e-4
    assert solution.estimate(lower, upper) == pytest.approx(best, abs=1e-4)


def test_a_probe_never_overstates_a_loss_and_leaves_the_solver_as_it_was():
    lp, gains, equations = programme(np.random.default_rng(3), dual.DualSimplex, 60)
    lower, upper = np.zeros(60, dtype=bool), np.ones(60, dtype=bool)
    point = lp.solve(lower, upper, -1000, FOREVER).point
    columns = np.flatnonzero(point * (1 - point) > 0.01)
    losses = lp.probe(lower, upper, -1000, columns)
    for value, at in np.ndindex(losses.shape):
        limits = lower.copy(), upper.copy()
        limits[0][columns[at]] = limits[1][columns[at]] = value
        assert (
            losses[value, at] < point @ gains - best_by_scipy(lp, gains, equations, *limits) + 1e-6
        )
    assert losses.max() > 0.01
    assert np.allclose(lp.solve(lower, upper, -1000, FOREVER).point, point)


@pytest.mark.parametrize("scale", [10**3, 10**6, 10**13])
def test_badly_scaled_rows_neither_crash_the_solver_nor_cut_off_a_point(scale):
    rng, free = np.random.default_rng(4), np.ones(10, dtype=bool)
    for _ in range(40):
        lp, _, _ = programme(rng, dual.DualSimplex, 10)
        for _ in range(4):
            matrix = random_matrix(rng, 3, 10, 0.3) * rng.choice([1, scale], (3, 10))
            lp.add(as_rows(matrix, rng.integers(scale, size=3)), ~free, free)
            limits = ~free, rng.random(10) < 0.8
            assert lp.solve(*limits, -100, FOREVER).bound(*limits) >= 0  # the origin's value
            lp.probe(*limits, -100, np.arange(10))


def test_glop_has_duals_even_where_it_doubts_their_precision():
    """Without them a node can only be split, down to single tours."""
    rng = np.random.default_rng(5)
    for _ in range(10):
        gains = (rng.integers(-3, 9, 60) << 46) + rng.integers(3, size=60)
        rows = as_rows(random_matrix(rng, 30, 60, 0.1), np.zeros(30))
        incumbent = Incumbent(PathTask.between(Graph.from_edges(1, [], [])), Run())
        lp = LinearProgramme(incumbent, gains, rows, Glop)
        for _ in range(10):
            lower = rng.random(60) < 0.1
            assert lp.solve(lower, np.ones(60, dtype=bool), 0, FOREVER).duals.any()


def test_no_more_steps_are_taken_after_a_halt(monkeypatch):
    monkeypatch.setattr(dual, "_STEPS_A_FACTORISATION", 2)
    lp, _, _ = programme(np.random.default_rng(3), dual.DualSimplex, 60)
    limits, halt, pivot = (
        (np.zeros(60, bool), np.ones(60, bool)),
        lp._solver._halt,
        lp._solver._pivot,
    )

    def pivot_and_halt(*arguments):
        assert not halt[0]
        halt[0] = 1
        return pivot(*arguments)

    monkeypatch.setattr(lp._solver, "_pivot", pivot_and_halt)
    assert not lp.solve(*limits, -1000, FOREVER).finished
    halt[0] = 0
    lp.probe(*limits, -1000, np.arange(10))
    assert halt[0]


@pytest.mark.parametrize("cost", [10**4, 10**7, 10**10])
def test_large_gains_do_not_blur_a_bound_that_rests_on_large_costs(cost):
    """The dual of a budget is rounded, and the budget's coefficients multiply the error."""
    rng, free = np.random.default_rng(6), np.ones(40, dtype=bool)
    for _ in range(10):
        gains, costs = rng.integers(10**13, 10**14, 40), rng.integers(cost, 2 * cost, 40)
        incumbent = Incumbent(PathTask.between(Graph.from_edges(1, [], [])), Run())
        no_rows = as_rows(np.zeros((0, 40), dtype=np.int64), [])
        lp = LinearProgramme(incumbent, gains, no_rows, dual.DualSimplex)
        lp.add(as_rows(costs[None], [20 * cost]), ~free, free)
        order = np.argsort(-gains / costs)
        taken = ((20 * cost - np.cumsum(costs[order])) / costs[order] + 1).clip(0, 1)
        to_beat = int(taken @ gains[order]) + 5 + (cost >> 23)  # above the finest rounding
        assert lp.solve(~free, free, to_beat, FOREVER).bound(~free, free) <= to_beat
