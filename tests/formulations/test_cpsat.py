import os
import random
from dataclasses import replace

import networkx as nx
import pytest

from formulations.cpsat import solver as cpsat
from formulations.isolation import run_isolated
from polytime.bounds import degree
from polytime.certificate import Certificate
from polytime.graph import Graph
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import CoverTask, PathTask
from tests.support.tasks import (
    assert_exact,
    assert_sound,
    cycle_tasks,
    from_networkx,
    path_tasks,
    run_method,
)


def warm(incumbent):
    degree.prove(incumbent)
    spanning_tree.solve(incumbent)
    cpsat.solve(incumbent)


@pytest.mark.parametrize("method", [cpsat.solve, warm])
def test_paths_and_cycles(method):
    for task in [*path_tasks(1), *cycle_tasks(2)]:
        assert_exact(method, task)


def test_covers():
    for task in cycle_tasks(1, sizes=(1, 7)):
        assert_exact(cpsat.solve, CoverTask(task.graph))


def test_weights_that_doubles_cannot_tell_apart():
    for task in path_tasks(6, sizes=(5, 7), weights=["positive"], ends=["free", "both"]):
        heavy = replace(task.graph, weights=task.graph.weights + (1 << 51))
        assert_exact(cpsat.solve, replace(task, graph=heavy))


@pytest.mark.parametrize("work", [0.0, 1e-5, 1e-3])
def test_a_time_out_proves_nothing_false(work):
    for task in path_tasks(1, sizes=(9, 10), ends=["free", "prizes"]):
        assert_sound(lambda incumbent: cpsat.solve(incumbent, work=work), task)


def test_a_child_process_reports_its_answer_and_bound():
    task = PathTask.between(from_networkx(nx.karate_club_graph()))
    incumbent = run_method(
        lambda i: run_isolated("formulations.cpsat.solver:solve_here", i, workers=1), task
    )
    assert (incumbent.value, incumbent.bound, incumbent.method) == (24, 24, "cpsat")


DOOMED = """
import os
from tests.support.commands import wait_until

def solve(incumbent):
    incumbent.offer([0, 1], "doomed")
    wait_until(lambda: os.path.exists("heard"))
    os.abort()
"""


def test_a_child_that_crashes_leaves_its_answer_and_a_note(tmp_path, monkeypatch):
    def listen(incumbent):
        incumbent.listeners.append(lambda _: (tmp_path / "heard").touch())
        run_isolated("doomed:solve", incumbent)

    (tmp_path / "doomed.py").write_text(DOOMED)
    monkeypatch.syspath_prepend(os.fspath(tmp_path))
    monkeypatch.chdir(tmp_path)
    task = PathTask.between(from_networkx(nx.path_graph(3)))
    incumbent = run_method(listen, task)
    assert incumbent.value == 1 and not incumbent.settled
    assert "crashed" in incumbent.run.notes[0]


def test_bounds_survive_the_scaling_of_the_objective():
    """Presolve divides by a common factor, so that a bound of 506 can arrive as 505.99999."""
    for seed in range(50, 170):
        rng = random.Random(seed)
        n = rng.randint(6, 12)
        edges = list(nx.gnm_random_graph(n, 2 * n, seed).edges)
        factor = rng.choice([3, 7, 10, 49, 100])
        weights = [factor * rng.randint(1, 9) for _ in edges] + [rng.randint(1, 200)]
        graph = Graph.from_edges(n + 1, *zip(*edges, (n, 0), strict=True), weights)
        if factor == 49:
            assert_exact(cpsat.solve, PathTask.between(graph, n))


def test_a_child_starts_whatever_the_bound_so_far_rests_on():
    incumbent = Incumbent(PathTask.between(from_networkx(nx.petersen_graph())), Run())
    lazy = Certificate("cuts", facts={"lemma": lambda: None})
    incumbent.prove(100, Certificate("blocks", parts=(lazy,)))
    run_isolated("formulations.cpsat.solver:solve_here", incumbent, workers=1)
    assert incumbent.value == incumbent.bound == 9


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_message_that_cannot_be_sent_ends_the_child():
    incumbent = Incumbent(PathTask.between(from_networkx(nx.petersen_graph())), Run())
    run_isolated("formulations.cpsat.solver:solve_here", incumbent, workers=lambda: 1)
    assert "crashed" in incumbent.run.notes[0]
