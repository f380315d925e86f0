"""Trails, conditions, lists, models and shared work, when time runs out at any moment."""

import random
from functools import partial

import pytest

import toolkit
from formulations.cpsat import solver as cpsat
from formulations.cuts.rounding import Rounding
from formulations.cuts.search import BranchAndCut
from formulations.searches.rotation_method import search_for
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.run import Run
from polytime.task import IMPOSSIBLE
from tests.support.brute import optimum
from tests.support.conditions import ASK, conditioned_optimum, conditioned_tasks, questions
from tests.support.stops import stop_at, stopping_at
from tests.support.tasks import tours
from tests.support.trails import trail_optimum, trail_tasks
from tests.toolkit.solve.test_pricing import search_prices
from tests.toolkit.test_modelling import constrained
from tests.toolkit.test_top import all_values, assert_ranked, ranking_questions, spelling
from toolkit.registry import METHODS
from toolkit.solve import ladder
from toolkit.solve.reducing import Reducer
from toolkit.solve.supervisor import side_by_side

sweep = pytest.mark.parametrize("scale", [1, pytest.param(10, marks=pytest.mark.exhaustive)])


@pytest.mark.parametrize("name", ["auto", "cuts", "labelling", "dijkstra", "euler", "trail-cuts"])
def test_a_stopped_method_encloses_the_optimum(name):
    method, rng, stops = METHODS[name], random.Random(0), 0
    conditioned = list(conditioned_tasks(1, (5, 7)))
    cases = [(task, conditioned_optimum) for task in rng.sample(conditioned, 30)]
    cases += [(task, trail_optimum) for task in trail_tasks(30, 9)]
    for task, brute_force in cases:
        if method.accepts.refusal(Incumbent(task, Run())):
            continue
        best, moments = brute_force(task), stop_at(None, method.solve, Incumbent(task, Run()))
        for moment in rng.sample(range(moments), min(moments, 4)):
            stopped = Incumbent(task, Run())
            stop_at(moment, method.solve, stopped)
            assert stopped.value <= best <= stopped.bound, (task, moment)
            stops += 1
    assert stops


def stopped_runs(work, rng, count=4):
    """What `work()` returns when it is stopped at some of its moments."""
    with stopping_at(None) as counter:
        work()
    moments = next(counter)
    for moment in rng.sample(range(moments), min(moments, count)):
        with stopping_at(moment):
            outcome = work()
        yield outcome


def left_open(method, tasks, brute_force):
    """How many stopped runs end unsettled. All must enclose the optimum, also under a floor."""
    rng, count = random.Random(0), 0

    def work(task, floor):
        method(incumbent := Incumbent(task, Run(), floor=floor))
        return incumbent

    for task in tasks:
        best = brute_force(task)
        floor = max(best - rng.choice([0, 1, 1, 2, best - IMPOSSIBLE]), IMPOSSIBLE)
        for stopped in stopped_runs(partial(work, task, floor), rng):
            assert stopped.value <= best <= stopped.bound, (task, floor)
            assert not stopped.run.notes, (task, floor)
            count += not stopped.settled
    return count


@sweep
def test_the_prices_alone(scale):
    tasks = random.Random(0).sample(list(conditioned_tasks(scale, (5, 7))), 30 * scale)
    assert left_open(search_prices, tasks, conditioned_optimum) > 20


@sweep
@pytest.mark.parametrize("work", [None, 1e-5])
def test_cpsat_on_trails(work, scale):
    """With little work, it is CP-SAT's own limit that ends the search."""
    method = partial(cpsat.solve, work=work)
    assert left_open(method, trail_tasks(20 * scale, 10), trail_optimum) > 10


@sweep
@pytest.mark.usefixtures("nothing_is_tiny")
def test_the_restart_after_fixing_by_reduced_cost(scale, monkeypatch):
    monkeypatch.setattr(Rounding, "take", lambda *_, **__: None)  # so that work is left
    monkeypatch.setattr("formulations.treewidth.small_sides._LARGEST_CUT", 1)
    rng, stopped_after_it = random.Random(0), 0

    def restart(task, floor):
        whole = Incumbent(task, Run(), floor=floor)
        bench, search = Workbench(whole), BranchAndCut(whole, search_for(whole))
        search.run(1e-9)
        bench.useful_edges = search.useful_edges(), "cuts"
        part = None if whole.done else Reducer(bench, is_fresh=False).reduced()
        if part is not None:
            ladder.solve(part)
        return whole, part is not None and not bench.useful_edges[0].all()

    for task in tours(scale, (6, 8), weights=["both", "signed"]):
        if (best := optimum(task)) > IMPOSSIBLE:
            for whole, has_restarted in stopped_runs(partial(restart, task, best - 1), rng):
                assert whole.value <= best <= whole.bound and not whole.run.notes, task
                stopped_after_it += has_restarted
    assert stopped_after_it > 5


@sweep
@pytest.mark.parametrize("in_threads", [False, True])
def test_a_tree_that_two_searches_share(in_threads, scale, monkeypatch):
    monkeypatch.setattr(Rounding, "take", lambda *_, **__: None)  # so that the trees are deep
    stopped_together = 0

    def together(incumbent):
        nonlocal stopped_together
        searches = [BranchAndCut(incumbent, search_for(incumbent, i)) for i in range(2)]
        while not (incumbent.done or searches[0].tree.explored):
            searches[0].run(1e-9)
        if incumbent.done:
            return
        searches[1].join(searches[0])
        while not incumbent.done:
            if in_threads:
                side_by_side(incumbent.run, *(partial(one.run, 1e-3) for one in searches))
            for search in searches:
                search.run(1e-9)
        stopped_together += incumbent.run.stopped

    tasks = random.Random(0).sample(tours(scale, (6, 7), weights=["both", "signed"]), 6 * scale)
    left_open(together, tasks, optimum)
    assert stopped_together > 5


def assert_true_of(values, graph, name, options, result):
    """Whatever a stopped run says holds for the answers that have these values."""
    case = list(graph.edges(data=True)), name, options, result
    sign = -1 if options.get("minimize") else 1
    assert not [note for note in result.notes if "fail" in note or "false" in note], case
    assert result.bound is None or all(sign * (result.bound - v) >= 0 for v in values.values()), (
        case
    )
    for one in result.alternatives or [result] * (result.path is not None):
        assert sign * (values[spelling(graph, name, one.path)] - one.value) >= 0, case
    if result.proved and "top" in options:
        assert_ranked(graph, name, options, result, values)
    elif result.proved:
        assert result.value == max(values.values(), key=lambda v: sign * v, default=None), case
    assert toolkit.verify(graph, result), case


@sweep
@pytest.mark.parametrize("method", ["auto", "cuts", "cpsat", "treewidth"])
def test_a_list_of_the_best(method, scale):
    rng, unproved = random.Random(0), 0
    for graph, name, options in ranking_questions(10 * scale, seed=6, sizes=(4, 6)):
        values = all_values(graph, name, options)
        try:
            work = partial(ASK[name], graph, method=method, workers=1, **options)
            results = list(stopped_runs(work, rng))
        except toolkit.InputError as refusal:
            assert "does not apply" in str(refusal)
            continue
        for result in results:
            assert_true_of(values, graph, name, options, result)
            unproved += not result.proved
    assert unproved > 5


@sweep
def test_a_model_with_a_constraint(scale):
    rng, unproved = random.Random(0), 0
    plain = questions(20 * scale, (4, 6), seed=7)
    for graph, name, options in *plain, *ranking_questions(8 * scale, seed=8, sizes=(4, 6)):
        model, keeps = constrained(rng, graph, name, options)
        values = all_values(graph, name, options, keeps)
        for result in stopped_runs(partial(model.solve, workers=1), rng):
            assert_true_of(values, graph, name, options, result)
            unproved += not result.proved
    assert unproved > 10
