"""The solver's rows say what the given ones say, in fewer entries."""

import networkx as nx
import numpy as np
import pytest

from formulations.lp.rows import Rows
from formulations.lp.thinning import ThinRows


def as_rows(matrix, limits):
    rows, columns = np.nonzero(matrix)
    return Rows.of(limits, (rows, columns, matrix[rows, columns]))


def dense(rows, width):
    """With the limits as a last column."""
    matrix = np.zeros((len(rows.limits), width + 1), dtype=np.int64)
    np.add.at(matrix, (rows.rows, rows.columns), rows.coefficients)
    matrix[:, -1] = rows.limits
    return matrix


def degree_equations(graph):
    """The edges at a vertex sum to twice its own column, which comes after theirs."""
    incidence = nx.incidence_matrix(graph).toarray().astype(np.int64)
    return np.hstack([incidence, -2 * np.eye(len(graph), dtype=np.int64)])


def random_changes(seed):
    """After each change: the thin rows, the given ones, the equations, and the columns left."""
    rng = np.random.default_rng(seed)
    for _ in range(25):
        graph = nx.gnm_random_graph(12, int(rng.integers(8, 40)), int(rng.integers(1000)))
        matrix = degree_equations(graph)
        count, width = matrix.shape
        given = as_rows(matrix, rng.integers(-2, 3, count))
        thin, upper = ThinRows(given, width), np.ones(width, dtype=bool)
        for added in rng.integers(1, 6, 5):
            mixed = rng.integers(-1, 2, (added, count)) * (rng.random((added, count)) < 0.3)
            noise = rng.choice([-1, 1, 3, 1000], (added, width)) * (rng.random(width) < 0.05)
            cuts = as_rows(mixed @ matrix + noise, rng.integers(-5, 6, added))
            kept = (rng.random(len(given.limits)) < 0.8) | (np.arange(len(given.limits)) < count)
            upper = upper & (rng.random(width) < 0.95)
            thin.change(kept, cuts, rng.integers(2, size=width) / 2, upper)
            given = Rows.stacked([given.selected(kept), cuts])
            yield thin, dense(given, width), count, np.append(upper, True)


def test_a_thin_row_is_twice_its_cut_plus_the_stated_multiples_of_equations():
    shifted = 0
    for thin, given, count, left in random_changes(0):
        multiples = dense(thin._multiples, count)[count:, :-1]
        expected = np.vstack([given[:count], 2 * given[count:] + multiples @ given[:count]])
        assert np.array_equal(dense(thin.rows, len(left) - 1), expected * left)
        shifted += multiples.any()
    assert shifted > 100


def test_translated_duals_sum_the_given_rows_to_the_same_row():
    rng = np.random.default_rng(0)
    for thin, given, count, left in random_changes(1):
        duals = rng.integers(4, size=len(given)) - 2.0 * (np.arange(len(given)) < count)
        translated = thin.duals(duals)
        assert np.array_equal(translated @ given * left, duals @ dense(thin.rows, len(left) - 1))
        assert (translated[count:] >= 0).all()


def test_a_row_on_the_edges_within_a_set_moves_to_its_boundary():
    grid = nx.grid_2d_graph(12, 12)
    inside = {v for v in grid if min(v) >= 2 and max(v) < 10}
    cut = [u in inside and v in inside for u, v in grid.edges] + [-(v in inside) for v in grid]
    width, upper = len(cut), np.ones(len(cut), dtype=bool)
    thin = ThinRows(as_rows(degree_equations(grid), np.zeros(len(grid))), width)
    thin.change(np.ones(len(grid), dtype=bool), as_rows(np.array([cut]), [-1]), upper / 2, upper)
    boundary = [-((u in inside) != (v in inside)) for u, v in grid.edges]
    assert dense(thin.rows, width)[-1].tolist() == [*boundary, *[0] * len(grid), -2]


@pytest.mark.parametrize("cuts", [1, 2, 7])
def test_shifts_that_outgrow_their_room_are_given_up(cuts):
    """Each cut cancels against the equation, which brings in many columns that cost nothing."""
    shifted = []
    for width in range(2, 31):
        equation, given = np.ones((1, width), dtype=np.int64), np.zeros((cuts, width), np.int64)
        given[:, 0] = 1
        thin, weights = ThinRows(as_rows(equation, [1]), width), np.arange(width) == 0
        thin.change(np.ones(1, dtype=bool), as_rows(given, np.ones(cuts)), weights / 2, weights)
        multiples = dense(thin._multiples, 1)[1:, 0]
        assert np.array_equal(dense(thin.rows, width)[1:, 0], 2 + multiples)
        shifted.append(np.count_nonzero(multiples))
    assert shifted[0] > 0 == shifted[-1]
