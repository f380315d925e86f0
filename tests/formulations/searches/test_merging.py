import networkx as nx
import numpy as np

from formulations.searches.merging import Merger
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import PathTask
from tests.support.brute import optimum
from tests.support.tasks import assert_sound, from_networkx, path_tasks, tours


def test_merging_finds_the_optimum_once_it_has_seen_all_edges():
    rng = np.random.default_rng(0)

    def merge(incumbent, share):
        merger, size = Merger(incumbent), incumbent.task.tour.graph.m
        for _ in range(8):
            merger.note(rng.choice([0.5, 1], size) * (rng.random(size) < share))
            merger.improve()

    for task in tours(1, (4, 6)):
        assert_sound(lambda incumbent: merge(incumbent, 0.4), task)
        assert assert_sound(lambda incumbent: merge(incumbent, 1), task).value == optimum(task)


def test_merging_any_solutions_poses_only_proper_tasks(monkeypatch):
    rng, posed, part = np.random.default_rng(0), [], Incumbent.part

    def recording(incumbent, task, floor):
        posed.append(task)
        return part(incumbent, task, floor)

    def merge(incumbent):
        merger = Merger(incumbent)
        for _ in range(3):
            merger.note(rng.choice([0, 0, 0.5, 1], incumbent.task.tour.graph.m))
            merger.improve()

    monkeypatch.setattr(Incumbent, "part", recording)
    for task in path_tasks(1, (4, 8), directed=[False]):
        assert not assert_sound(merge, task).run.discredited
    assert len(posed) > 50
    for task in posed:
        assert task.source is not None or (task.start_prize == task.end_prize).all()


def test_a_halted_merger_makes_no_plans(monkeypatch):
    monkeypatch.delattr("formulations.treewidth.plan")
    incumbent = Incumbent(PathTask.between(next(path_tasks(1, (8, 8))).graph), Run())
    incumbent.run.stop()
    Merger(incumbent).improve()
    assert incumbent.method == "trivial"


def test_local_merges_find_detours_that_a_wide_part_of_the_solution_crowds_out():
    graph = nx.path_graph(200)
    graph.add_edges_from(nx.complete_graph(60).edges)
    for i in range(100, 190):
        nx.add_path(graph, [i, i + 100, i + 1])
    task = PathTask.between(from_networkx(graph))
    incumbent = Incumbent(task, Run())
    incumbent.offer(np.arange(200), "given")
    heads = task.tour.graph.edges()[1]
    merger = Merger(incumbent)
    merger.note(np.select([heads < 60, heads < len(graph)], [0.9, 0.5], 0))
    merger.improve()
    assert len(incumbent.answer) == len(graph)
