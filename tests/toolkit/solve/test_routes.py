"""Each way in which the ladder hands work down, against brute force.

The kind of the final certificate shows that the route was taken.
"""

import random
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from formulations.cuts.search import BranchAndCut
from formulations.searches.rotation_method import search_for
from polytime.certificate import Certificate
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.run import Run
from polytime.task import IMPOSSIBLE, UNBOUNDED, CoverTask, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.lumps import chained_tasks, lumps, with_fringe
from tests.support.stops import stop_at
from tests.support.tasks import ENDS, WEIGHTS, run_method, street_tours, tours, weigh, with_ends
from toolkit.registry import Moment, general_methods
from toolkit.solve import classes, ladder
from toolkit.solve.reducing import Reducer
from toolkit.solve.steps import take_steps
from toolkit.solve.turns import lanes_for

pytestmark = pytest.mark.usefixtures("nothing_is_tiny")
sweep = pytest.mark.parametrize("scale", [1, pytest.param(12, marks=pytest.mark.exhaustive)])


@pytest.fixture(autouse=True)
def no_class_takes_the_work(monkeypatch):
    monkeypatch.setattr(classes, "try_all", lambda _: True)


def check(method, task, rng):
    """Solve outright, then with a floor or a goal, then with stops. Return the first incumbent."""
    best = optimum(task)
    solved = Incumbent(task, Run())
    moments = stop_at(None, method, solved)
    assert solved.value == best == solved.bound, task
    limits = {}
    if best != IMPOSSIBLE and not isinstance(task, CoverTask):
        floor = best + rng.choice([-4, -2, -1, -1, 0, 1])
        limits = {"floor": floor, "enough": rng.choice([floor + 1, UNBOUNDED])}
        limited = run_method(method, task, **limits)
        assert limited.settled and limited.value <= best <= limited.bound, (task, limits)
    for moment in rng.sample(range(moments), min(moments, 2)):
        stopped = Incumbent(task, Run(), **rng.choice([{}, limits]))
        stop_at(moment, method, stopped)
        assert stopped.value <= best <= stopped.bound, (task, stopped.floor, moment)
    return solved


def reasons(method, tasks):
    rng = random.Random(0)
    return [check(method, task, rng).certificate for task in tasks]


def count(kind, certificates):
    return sum(certificate.kind == kind for certificate in certificates)


@sweep
def test_the_strong_component_dp_alone(scale, monkeypatch):
    monkeypatch.setattr("toolkit.solve.digraphs.TINY", 5)
    found = reasons(ladder.solve, chained_tasks(36 * scale, seed=0))
    assert count("strong", found) > 25
    assert not any(len(reason.vertices.get("core", ())) for reason in found)


@sweep
def test_the_core_of_a_digraph_with_prizes_for_the_rest(scale, monkeypatch):
    monkeypatch.setattr("toolkit.solve.digraphs.TINY", 3)
    found = reasons(ladder.solve, chained_tasks(72 * scale, seed=1))
    assert count("strong", [reason for reason in found if reason.parts]) > 25


def test_the_best_path_may_miss_the_core():
    ring, chain = [0, 1, 2, 3, 0], range(4, 10)
    tails, heads = zip(*pairwise(ring), *pairwise(chain), strict=True)
    task = PathTask.between(Graph.from_edges(10, tails, heads, directed=True))
    solved = check(ladder.solve, task, random.Random(0))
    assert (solved.method, solved.certificate.vertices["core"].tolist()) == ("strong-dp", ring[:4])


@sweep
def test_a_symmetric_digraph(scale):
    rng, tasks = random.Random(2), []
    for ends in ENDS * 8 * scale:
        graph = lumps(rng, False, rng.choice(WEIGHTS), bridges=0.12)
        tasks.append(with_ends(rng, replace(graph, directed=True), ends))
    found = reasons(ladder.solve, tasks)
    taken = Counter(ENDS[i % len(ENDS)] for i, one in enumerate(found) if one.kind == "symmetric")
    assert all(taken[ends] > 2 for ends in ("free", "source", "target", "both"))


@sweep
def test_one_unequal_arc_spoils_the_symmetry(scale):
    rng, tasks = random.Random(3), []
    for ends in ENDS[:4] * 4 * scale:
        graph = lumps(rng, False, "positive", bridges=0.12)
        weights = graph.weights.copy()
        weights[rng.randrange(len(weights))] += 20
        tasks.append(with_ends(rng, replace(graph, weights=weights, directed=True), ends))
    assert not count("symmetric", reasons(ladder.solve, tasks))


@sweep
@pytest.mark.parametrize("problem", ["path", "cycle", "directed cycle"])
def test_the_best_of_several_parts(problem, scale):
    rng, tasks = random.Random(problem), []
    for weights in WEIGHTS * 6 * scale:
        if problem == "path":
            task = with_ends(rng, lumps(rng, False, weights), rng.choice(["free", "prizes"]))
        else:
            graph = lumps(rng, problem != "cycle", weights, bridges=0.05)
            task = CycleTask(graph, rng.choice([None, None, rng.randrange(graph.n)]))
        tasks.append(task)
    assert count("parts", reasons(ladder.solve, tasks)) > 12


@sweep
def test_a_cover_is_the_sum_over_components(scale, monkeypatch):
    monkeypatch.setattr("toolkit.solve.portfolio.Portfolio._take_opening_steps", lambda self: None)
    rng, tasks = random.Random(4), []
    for directed in (False, True) * 10 * scale:
        names = rng.sample(range(9), 9)
        sides = names[:5], names[5:]
        edges = [(u, v) for side in sides for u in side for v in side if rng.random() < 0.3]
        tasks.append(
            CoverTask(weigh(rng, 9, [(u, v) for u, v in edges if u != v], directed, "none"))
        )
    assert count("parts", reasons(ladder.solve, tasks)) > 8


@sweep
@pytest.mark.parametrize(("warm", "cut"), [(False, 2), (True, 1)])
def test_the_hand_over_to_a_reduced_task(warm, cut, scale, monkeypatch):
    # Behind larger cuts lies all of a small graph, which would leave nothing to hand over.
    monkeypatch.setattr("formulations.treewidth.small_sides._LARGEST_CUT", cut)

    def solve_reduced(whole):
        if warm:  # the reductions then drop what cannot beat the answer
            take_steps(Moment.REDUCED, Workbench(whole))
        part = None if whole.done else Reducer(Workbench(whole), is_fresh=True).reduced()
        ladder.solve(part or whole)

    rng, tasks = random.Random(cut), []
    for i in range(60 * scale):
        graph = with_fringe(rng, directed=i % 3 == 0)
        cycle = CycleTask(graph, rng.choice([None, rng.randrange(graph.n)]))
        tasks.append(cycle if i % 4 == 0 else with_ends(rng, graph, rng.choice(ENDS)))
    assert count("reduced", reasons(solve_reduced, tasks)) > 6


@sweep
def test_the_hand_over_to_the_edges_that_the_lp_leaves(scale, monkeypatch):
    monkeypatch.setattr("formulations.treewidth.small_sides._LARGEST_CUT", 1)
    monkeypatch.setattr("formulations.cuts.rounding.Rounding.take", lambda *_, **__: None)
    monkeypatch.setattr("formulations.cuts.streets._MOSTLY_TWO_WAY", 0.5)
    fixed = 0
    for task in [*street_tours(scale, (7, 11), (False, True)), *tours(scale, (6, 8))]:
        best = optimum(task)
        if best == IMPOSSIBLE:
            continue
        whole = Incumbent(task, Run(), floor=best - 1)
        bench, search = Workbench(whole), BranchAndCut(whole, search_for(whole))
        search.run(1e-9)
        if not whole.done:
            bench.useful_edges = search.useful_edges(), "cuts"
            part = Reducer(bench, is_fresh=False).reduced()
            ladder.solve(part or whole)
            fixed += part is not None
        assert whole.value == whole.bound == best
    assert fixed > 50


def test_every_lane_works_on_a_reduced_task():
    """Its incumbent starts with a certificate that has a kind, but no details."""
    rng, names = random.Random(0), set()
    for kind in ("matching", "separator", "spanning", "cuts") * 3:
        task = with_ends(rng, with_fringe(rng, directed=False), "free")
        for at in range(len(lanes_for(Workbench(Incumbent(task, Run()))))):
            part = Incumbent(task, Run())
            part.prove(optimum(task) + 1, Certificate(kind))
            lane = lanes_for(Workbench(part))[at]
            if lane.name != "cpsat":  # which needs a process of its own
                lane.take_turn(0.02)
                names.add(lane.name)
            assert part.value <= optimum(task) <= part.bound
    elsewhere = {"cpsat", "labelling", "exchange", "trail-cuts"}  # or for tasks never reduced
    assert names == {method.name for method in general_methods() if method.lanes} - elsewhere
