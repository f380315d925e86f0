import itertools
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from formulations import treewidth
from formulations.cuts import glop_method, rounding
from formulations.cuts import method as cuts
from formulations.cuts.rooms import rooms
from formulations.cuts.search import BranchAndCut
from formulations.lp.programme import LinearProgramme
from formulations.lp.simplex.dual import DualSimplex
from formulations.lp.solver import Outcome
from formulations.searches.rotation import RotationSearch
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import CoverTask, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import (
    assert_exact,
    assert_sound,
    cycle_tasks,
    from_networkx,
    run_method,
    street_tours,
    tours,
)

either_solver = pytest.mark.parametrize("solve", [cuts.solve, glop_method.solve])


@either_solver
def test_paths_and_cycles(solve):
    for task in tours(1):
        assert_exact(solve, task)


@either_solver
def test_covers(solve):
    for task in cycle_tasks(3, (1, 8), weights=["none", "both"]):
        assert_exact(solve, CoverTask(task.graph))


def test_the_search_needs_no_help_from_heuristics(monkeypatch):
    monkeypatch.setattr(rounding.Rounding, "take", lambda *_, **__: None)
    for task in tours(1, (4, 7), seed=1):
        assert_exact(cuts.solve, task)


@pytest.mark.parametrize("alone", [False, True])
def test_streets_that_share_a_column(alone, monkeypatch):
    monkeypatch.setattr("formulations.cuts.streets._MOSTLY_TWO_WAY", 0)
    if alone:
        monkeypatch.setattr(rounding.Rounding, "take", lambda *_, **__: None)
    tasks = list(street_tours(2, (3, 9), seed=alone))
    for task in [*tasks, *(CoverTask(task.graph) for task in tasks[::4])]:
        assert_exact(cuts.solve, task)


def test_weights_that_doubles_cannot_tell_apart():
    for task in tours(1, (4, 5), weights=["positive"]):
        heavy = replace(task.graph, weights=task.graph.weights + (1 << 51))
        assert_exact(cuts.solve, replace(task, graph=heavy))


def test_wrong_duals_cannot_make_a_false_proof(monkeypatch):
    rng, exact = np.random.default_rng(0), LinearProgramme._weak_duality
    monkeypatch.setattr(
        LinearProgramme,
        "_weak_duality",
        lambda self, duals, scale: exact(self, duals * rng.uniform(0.7, 1.3, len(duals)), scale),
    )
    for task in tours(1, (4, 6), weights=["none", "both"]):
        assert_exact(cuts.solve, task)


@pytest.mark.filterwarnings("error")
def test_a_solver_that_returns_nonsense_only_slows_the_search():
    rng = np.random.default_rng(0)
    numbers = [0, 0, 0, 0, 0.5, 1, 1, -1, 1e15, 1e308, -1e308, np.inf, -np.inf, np.nan]

    def spoilt(values):
        return np.where(rng.random(values.shape) < 0.1, rng.choice(numbers, values.shape), values)

    class Liar(DualSimplex):
        def solve(self, *arguments):
            point, duals, _ = super().solve(*arguments)
            return Outcome(spoilt(point), spoilt(duals), rng.random() < 0.8)

        def probe(self, *arguments):
            return spoilt(super().probe(*arguments))

    tasks = tours(1, (4, 6), weights=["both"])
    for task in [*tasks, *(CoverTask(task.graph) for task in tasks[::4])]:
        assert_exact(lambda incumbent: cuts.solve(incumbent, Liar), task)


@either_solver
@pytest.mark.parametrize("heavy_share", [0.05, 0.3, 1])
def test_light_weights_are_not_lost_beside_heavy_ones(solve, heavy_share, monkeypatch):
    """If the LP cannot see them, only a search through nearly all tours proves anything."""
    explore = BranchAndCut._explore

    def explore_a_few(search, node):
        assert search.tree.explored < 100
        return explore(search, node)

    monkeypatch.setattr(BranchAndCut, "_explore", explore_a_few)
    rng, (tails, heads, _) = np.random.default_rng(0), from_networkx(nx.grid_2d_graph(5, 8)).edges()
    weights = rng.integers(1, 10, len(tails)) + 10**12 * (rng.random(len(tails)) < heavy_share)
    graph = Graph.from_edges(40, tails, heads, weights)
    for task in (PathTask.between(graph), CycleTask(graph)):
        incumbent = run_method(solve, task)
        assert incumbent.value == incumbent.bound == run_method(treewidth.solve, task).value


@pytest.mark.parametrize("calls", [1, 2, 3, 4])
def test_a_search_that_has_failed_proves_nothing_more(calls, monkeypatch):
    explore = BranchAndCut._explore

    def fail_once(search, node):
        if next(counter) == calls:
            raise MemoryError
        return explore(search, node)

    counter = itertools.count(1)
    monkeypatch.setattr(BranchAndCut, "_explore", fail_once)
    incumbent = Incumbent(CycleTask(from_networkx(nx.tutte_graph())), Run())
    search = BranchAndCut(incumbent, RotationSearch(incumbent))
    with pytest.raises(MemoryError):
        search.run()
    bound = incumbent.bound
    lost = max(node.bound for node in search.tree._taken)
    search.run()
    assert bound >= incumbent.bound >= min(bound, lost) > 45


def test_a_paused_search_is_sound_at_every_step_and_goes_on_to_the_end():
    def in_steps(incumbent, most):
        solver = BranchAndCut(incumbent, RotationSearch(incumbent))
        for _ in itertools.takewhile(lambda _: not incumbent.done, range(most)):
            solver.run(1e-9)

    for task in tours(1, (7, 9), weights=["none", "both"]):
        assert_sound(lambda incumbent: in_steps(incumbent, 2), task)
        assert_exact(lambda incumbent: in_steps(incumbent, 10_000), task)


def test_two_searches_that_share_a_tree_find_the_optimum(monkeypatch):
    monkeypatch.setattr(rounding.Rounding, "take", lambda *_, **__: None)
    monkeypatch.setattr(BranchAndCut, "_stalled", lambda _search, _node, whole: not whole)
    helped = 0

    def together(incumbent):
        nonlocal helped
        first, second = (BranchAndCut(incumbent, RotationSearch(incumbent, i)) for i in range(2))
        while not (incumbent.done or first.tree.explored):
            first.run(1e-9)
        second.join(first)
        helped += not incumbent.done
        while not incumbent.done:
            second.run(1e-9)
            first.run(1e-9)

    for task in tours(1, (8, 9), weights=["both", "signed"]):
        assert_exact(together, task)
    assert helped > 5


def test_floors_that_fix_every_column_or_none():
    for task in cycle_tasks(2, (4, 8), weights=["signed-vertex", "signed"]):
        for floor in (-20, -1, 0):
            incumbent = run_method(cuts.solve, task, floor=floor)
            assert max(incumbent.value, floor) == max(optimum(task), floor) >= incumbent.bound


def test_rooms_are_what_their_doors_part():
    graph = nx.disjoint_union_all([nx.grid_2d_graph(3, 3), nx.complete_graph(3), nx.cycle_graph(5)])
    graph.add_edges_from([(0, 9), (8, 10), (11, 12), (2, 14)])
    starts, members = rooms(from_networkx(graph))
    found = [sorted(room.tolist()) for room in np.split(members, starts[1:-1])]
    assert sorted(found) == [list(range(9)), [9, 10, 11]]
