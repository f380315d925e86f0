import subprocess

import networkx as nx
import pytest

from formulations.sat import portfolio
from formulations.sat.portfolio import solve
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import UNBOUNDED, CycleTask, PathTask
from tests.support.stops import StoppedInSolvers
from tests.support.tasks import from_networkx


def pigeonhole(run):
    """No Hamiltonian cycle, and no short resolution proof of that."""
    return Incumbent(CycleTask(from_networkx(nx.complete_bipartite_graph(20, 21))), run, floor=40)


def test_a_child_takes_turns_between_the_variants(monkeypatch):
    monkeypatch.setattr(portfolio, "_LOCAL_SIZE", 0)
    incumbent = Incumbent(CycleTask(from_networkx(nx.petersen_graph())), Run())
    solve(incumbent)
    assert (incumbent.value, incumbent.bound, incumbent.method) == (9, 9, "sat")


def test_the_conflict_limit_claims_nothing():
    incumbent = pigeonhole(Run())
    solve(incumbent, conflict_limit=300)
    assert incumbent.bound == UNBOUNDED and not incumbent.done


def test_a_stop_ends_both_children(monkeypatch):
    run, children, popen = StoppedInSolvers(workers=2), [], subprocess.Popen

    def start(*arguments, **options):
        children.append(child := popen(*arguments, **options))
        return child

    monkeypatch.setattr(subprocess, "Popen", start)
    monkeypatch.setattr(portfolio, "_LOCAL_SIZE", 0)
    solve(incumbent := pigeonhole(run))
    assert [child.returncode is not None for child in children] == [True, True]
    assert incumbent.bound == UNBOUNDED and not run.notes


@pytest.mark.parametrize("seed", [0, -5, 2**70])
def test_one_worker_and_a_seed_repeat_the_answer(seed):
    task = PathTask.between(from_networkx(nx.karate_club_graph()))
    first, second = (Incumbent(task, Run(seed=seed)) for _ in range(2))
    solve(first)
    solve(second)
    assert first.value == 24 and first.answer.tolist() == second.answer.tolist()
