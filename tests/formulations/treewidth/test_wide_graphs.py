import networkx as nx
import numpy as np

from formulations import treewidth
from formulations.treewidth import wide_bound
from polytime.bounds import matching
from polytime.heuristics import spanning_tree
from polytime.task import UNBOUNDED, CycleTask, PathTask
from tests.support.tasks import assert_sound, from_networkx, run_method, street_tours, tours


def test_a_guided_beam_of_any_width_is_sound_and_a_wide_one_exact():
    def search(incumbent, width):
        spanning_tree.solve(incumbent)
        if incumbent.task.graph.m:
            plan = treewidth.random_plan(incumbent.task, incumbent.halt, width)
            treewidth.guided_beam(plan, incumbent, width, 1.0)

    for task in [*tours(1, (2, 9)), *street_tours(1, (5, 9))]:
        assert_sound(lambda incumbent: search(incumbent, 1), task)
        wide = assert_sound(lambda incumbent: search(incumbent, 4096), task)
        assert wide.settled or wide.answer is None or not task.graph.m


def test_a_narrow_beam_improves_a_wide_graph_when_it_is_guided():
    task = CycleTask(from_networkx(nx.grid_2d_graph(16, 16).to_directed()))
    incumbent = run_method(spanning_tree.solve, task)
    before = incumbent.value
    treewidth.guided_beam(treewidth.random_plan(task, incumbent.halt, 1), incumbent, 16, 1.0)
    assert incumbent.value > before


def test_the_bound_from_small_tables_holds_at_every_stage(monkeypatch):
    def prove(incumbent):
        if with_answer:
            spanning_tree.solve(incumbent)
        stages.append(len(list(wide_bound.stages(incumbent, ((2, 1.0), (6, 0.1))))))

    stages, bounds = [], []
    for cut, with_answer in ((2, False), (4, True)):  # noqa: B007
        monkeypatch.setattr(wide_bound, "LARGEST_CUT", cut)
        for task in [*tours(1, (1, 9), seed=cut), *street_tours(1, (5, 10), seed=cut)]:
            bounds.append(assert_sound(prove, task).bound)
    assert stages.count(2) > len(stages) / 6
    assert np.mean(np.array(bounds) < UNBOUNDED) > 0.7


def test_the_bound_sees_subtours_that_the_matching_does_not():
    graph = nx.grid_2d_graph(40, 40)
    for block, vertex in enumerate(list(graph)[::8]):
        nx.add_cycle(graph, [vertex, *((block, i, "loop") for i in range(5))])
    task = PathTask.between(from_networkx(graph))
    bound = run_method(lambda incumbent: next(wide_bound.stages(incumbent)), task).bound
    assert 1599 <= bound < 1700 < 2400 < run_method(matching.prove, task).bound
