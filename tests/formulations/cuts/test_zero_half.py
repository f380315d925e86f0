import itertools
import tracemalloc

import networkx as nx
import numpy as np
import pytest

from formulations import treewidth
from formulations.cuts import method as cuts
from formulations.cuts import rounding, search
from formulations.cuts.zero_half import zero_half_cuts
from formulations.lp.rows import Rows
from polytime.graph import Graph, ints
from polytime.task import CoverTask, CycleTask, PathTask
from tests.support.tasks import assert_exact, assert_sound, run_method, tours

GO_ON = ints([0])


def rows_of(matrix, limits):
    rows, columns = np.nonzero(matrix)
    return Rows.of(limits, (rows, columns, matrix[rows, columns]))


def test_cuts_remove_the_point_and_no_whole_solution():
    rng, found = np.random.default_rng(0), 0
    corners = np.array(list(itertools.product([0, 1], repeat=8)))
    for _ in range(400):
        matrix = rng.choice([-3, -2, -1, -1, 1, 1, 2], (10, 8)) * (rng.random((10, 8)) < 0.3)
        point = rng.choice([0, 0.25, 0.5, 0.5, 0.5, 0.9, 1], 8)
        limits = ints(np.ceil(matrix @ point))
        new = zero_half_cuts(rows_of(matrix, limits), point, rng, GO_ON)
        assert (new.excess(point) > 0).all()
        for corner in corners[(corners @ matrix.T <= limits).all(axis=1)]:
            assert (new.excess(corner) <= 0).all()
            found += len(new.limits)
    assert found > 1000


@pytest.mark.parametrize("n", range(3, 12))
def test_only_an_odd_ring_of_conflicts_is_cut(n):
    ring = np.eye(n, dtype=int) + np.roll(np.eye(n, dtype=int), 1, axis=1)
    rows, rng = rows_of(ring, np.ones(n, dtype=int)), np.random.default_rng(0)
    new = zero_half_cuts(rows, np.full(n, 0.5), rng, GO_ON)
    assert new.limits.tolist() == [n // 2] * (n % 2)
    assert new.coefficients.tolist() == [1] * n * (n % 2)


@pytest.mark.parametrize("coefficient", [-1, 1])  # stays in the cut, or is rounded away
@pytest.mark.parametrize("dense", [1, 3, 5])
def test_dense_rows_that_every_sum_needs_take_little_memory(dense, coefficient):
    """Many odd rings of conflicts share their first rows, which also hold many unused columns."""
    unused, rng = 50_000, np.random.default_rng(0)
    rings = nx.path_graph(dense + 1)
    for ring in range(300):
        nx.add_path(rings, [0, *((ring, at) for at in range(11)), dense])
    pairs = np.sort(nx.convert_node_labels_to_integers(rings).edges)
    pairs = pairs[np.argsort(pairs[:, 1], kind="stable")]
    owners, columns = np.divmod(np.arange(dense * unused), unused)
    rows = Rows.of(
        np.ones(len(pairs), dtype=int),
        *((np.arange(len(pairs)), unused + ends, 1) for ends in pairs.T),
        (owners, columns, coefficient),
    )
    point = np.repeat([0, 0.5], [unused, len(rings)])
    assert len(zero_half_cuts(rows, point, rng, GO_ON).limits)  # which also loads the kernels
    tracemalloc.start()
    try:
        zero_half_cuts(rows, point, rng, GO_ON)
        assert tracemalloc.get_traced_memory()[1] < 100e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("directed", [False, True])
def test_a_search_that_uses_them_agrees_with_the_dp(directed, monkeypatch):
    rng, counts = np.random.default_rng(0), []

    def counting(*arguments):
        new = zero_half_cuts(*arguments)
        counts.append(len(new.limits))
        return new

    monkeypatch.setattr(search, "zero_half_cuts", counting)
    for seed, kind in itertools.product(range(8), [PathTask.between, CycleTask]):
        edges = np.array(nx.powerlaw_cluster_graph(35, 2, 0.7, seed).to_directed().edges)
        edges = edges[rng.random(len(edges)) < 0.8]
        weights = rng.integers(-2, 9, len(edges))
        task = kind(Graph.from_edges(35, *edges.T, weights, directed=directed))
        incumbent = run_method(cuts.solve, task)
        assert incumbent.value == incumbent.bound == run_method(treewidth.solve, task).value
    assert sum(counts) > 20


def test_they_keep_every_kind_of_task_exact_and_a_stopped_one_sound(monkeypatch):
    """Heuristics are off, as they settle most small tasks before any sum is tried."""
    counts, stops = [], []

    def counting(*arguments):
        new = zero_half_cuts(*arguments)
        counts.append(len(new.limits))
        if len(new.limits) and stops:
            stops.pop()()
        return new

    def stopped_at_the_first_cut(incumbent):
        stops[:] = [incumbent.run.stop]
        cuts.solve(incumbent)
        stops.clear()

    monkeypatch.setattr(search, "zero_half_cuts", counting)
    monkeypatch.setattr(rounding.Rounding, "take", lambda *_, **__: None)
    tasks, with_cuts = tours(2, (7, 9)), []
    for task in [*tasks, *(CoverTask(task.graph) for task in tasks[::8] if task.graph.n < 8)]:
        counts.clear()
        assert_exact(cuts.solve, task)
        if any(counts):
            with_cuts.append(task)
            assert_sound(stopped_at_the_first_cut, task)
    paths = [task for task in with_cuts if isinstance(task, PathTask)]
    assert {task.graph.directed for task in paths} == {False, True}
    assert any(task.source is not None for task in paths)
    assert any(task.source is None and (task.start_prize > 0).any() for task in paths)
    assert any((task.graph.weights < 0).any() for task in paths)
    assert any(isinstance(task, CycleTask) for task in with_cuts)
