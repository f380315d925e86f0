"""The labelling alone, against brute force and, on larger tasks, the branch and cut."""

import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from formulations.cuts import method as cuts
from formulations.labelling import search
from formulations.labelling.method import labelling_for
from formulations.labelling.networks import objection
from polytime.conditions import Budget, Conditions
from polytime.graph import Graph, ints
from polytime.incumbent import Incumbent
from polytime.reduction import on_tour_edges
from polytime.run import Run
from polytime.task import IMPOSSIBLE, CycleTask, PathTask
from tests.support.conditions import conditioned_optimum, conditioned_tasks
from tests.support.tasks import ENDS, run_method, weigh, with_ends


def label(incumbent):
    labelling_for(incumbent).run()


@pytest.fixture(params=["with beams", "exact passes alone"])
def beams(request, monkeypatch):
    """A beam finds most small optima, and would hide an exact pass that prunes them."""
    if request.param != "with beams":
        monkeypatch.setattr(search, "_FIRST_WIDTH", 0)
        monkeypatch.setattr(search, "_BEAM_SHARE", 0)


def sweep(repeats, seed):
    tasks = [task for task in conditioned_tasks(repeats, seed=seed) if not objection(task)]
    assert len(tasks) > 50 * repeats
    for task in tasks:
        best = conditioned_optimum(task)
        for floor in {IMPOSSIBLE, max(best - 1, IMPOSSIBLE)}:
            incumbent = run_method(label, task, floor=floor)
            assert incumbent.value == best == incumbent.bound, task


def test_it_is_exact_on_small_tasks(beams):
    sweep(1, seed=0)


@pytest.mark.exhaustive
def test_it_is_exact_at_length(beams):
    sweep(80, seed=1)


def test_the_useful_edges_hold_a_best_answer(beams):
    dropped = 0
    for task in conditioned_tasks(1, (4, 8), seed=2):
        best = conditioned_optimum(task)
        incumbent = Incumbent(task, Run(), floor=max(best - 2, IMPOSSIBLE))
        if objection(task) or incumbent.value == best:
            continue
        incumbent.offer_if_valid = lambda *_: None  # so that the passes go on
        labelling = labelling_for(incumbent)
        while labelling.exact_passes < 30 and not (labelling.is_stuck or incumbent.done):
            labelling.run(1e-5)
        useful = labelling.useful_edges()
        assert conditioned_optimum(on_tour_edges(task, useful).task) == best, task
        dropped += not useful.all()
    assert dropped > 10


def street_tasks(count, seed):
    rng = random.Random(seed)
    for _ in range(count):
        grid = nx.convert_node_labels_to_integers(nx.triangular_lattice_graph(4, 7))
        directed = rng.random() < 0.5
        edges = [e for e in (grid.to_directed() if directed else grid).edges if rng.random() < 0.8]
        graph = weigh(rng, len(grid), edges, directed, rng.choice(["positive", "both", "vertex"]))
        costs = (graph.tails * graph.heads + graph.tails + graph.heads) % rng.choice([3, 7])
        via = ints(rng.sample(range(graph.n), rng.choice([0, 0, 2])))
        conditions = Conditions(via, (Budget(costs, rng.randint(5, 15)),))
        task = rng.choice([with_ends(rng, graph, rng.choice(ENDS)), CycleTask(graph)])
        yield replace(task, conditions=conditions)


@pytest.mark.parametrize("count", [12, pytest.param(300, marks=pytest.mark.exhaustive)])
def test_in_short_turns_it_agrees_with_the_branch_and_cut(count, beams):
    def in_turns(incumbent):
        labelling = labelling_for(incumbent)
        while not (incumbent.done or labelling.is_stuck):
            labelling.run(1e-5)

    for task in street_tasks(count, seed=count):
        ours = run_method(in_turns, task)
        assert ours.value == ours.bound == run_method(cuts.solve, task).value, task


def test_a_free_cycle_with_huge_gains_neither_hangs_nor_overflows(beams):
    tails, heads = ints([0, 1, 2, 2, *range(3, 300)]), ints([1, 2, 0, 3, *range(4, 301)])
    graph = Graph.from_edges(301, tails, heads, np.where(heads < 3, 1 << 54, 1), directed=True)
    conditions = Conditions(budgets=(Budget(ints(graph.heads > 2), 280),))
    incumbent = run_method(label, replace(PathTask.between(graph), conditions=conditions))
    assert incumbent.value == incumbent.bound == (2 << 54) + 280


def test_out_of_room_it_stops_with_a_true_bound(monkeypatch):
    monkeypatch.setattr(search, "_MOST_LABELS", 400)
    runs = [(task, run_method(label, task)) for task in street_tasks(6, seed=1)]
    assert not all(ours.settled for _, ours in runs)
    for task, ours in runs:
        assert ours.value <= run_method(cuts.solve, task).value <= ours.bound
