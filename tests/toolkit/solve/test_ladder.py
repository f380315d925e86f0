import random
from dataclasses import replace

import pytest

from formulations import treewidth
from formulations.cpsat import solver as cpsat
from formulations.cuts import method as cuts
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.run import Run
from polytime.task import CoverTask, CycleTask
from tests.support import tasks
from tests.support.brute import optimum
from tests.support.tasks import assert_exact, assert_sound, cycle_tasks, path_tasks, run_method
from tests.support.trails import trail_tasks
from toolkit.registry import METHODS, Moment
from toolkit.solve import classes, ladder, portfolio
from toolkit.solve.steps import take_steps


def every_kind(repeats, sizes, seed=0):
    cycles = list(cycle_tasks(repeats, sizes, seed=seed))
    covers = [CoverTask(task.graph) for task in cycles if task.graph.n < 9]
    return [*path_tasks(repeats, sizes, seed=seed), *cycles, *covers]


def glued(rng, directed):
    """Small dense graphs joined at single vertices or not at all, so that many blocks are hard."""
    n, edges = 0, []
    while n < 10:
        size = rng.randint(2, 5)
        names = [rng.randrange(n) if n and rng.random() < 0.85 else n]
        first = max(n, names[0] + 1)
        names += range(first, first + size - 1)
        n = first + size - 1
        edges += [(u, v) for u in names for v in names if rng.random() < 0.5]
    return tasks.weigh(
        rng, n, [e for e in edges if e[0] != e[1]], directed, rng.choice(tasks.WEIGHTS)
    )


def glued_tasks(count, seed):
    rng = random.Random(seed)
    for i in range(count):
        graph = glued(rng, directed=i % 3 == 0)
        yield tasks.with_ends(rng, graph, rng.choice(tasks.ENDS))
        yield CycleTask(graph, rng.choice([None, rng.randrange(graph.n)]))


@pytest.mark.parametrize("name", METHODS)
def test_every_method_agrees_with_brute_force_on_all_that_it_takes(name):
    method, tried = METHODS[name], 0
    simple = every_kind(8 if method.is_class else 1, (1, 7), seed=len(name))
    for task in [*simple, *trail_tasks(10, 8, seed=len(name))]:
        if method.accepts.refusal(Incumbent(task, Run())):
            continue
        if not method.is_class:
            (assert_exact if method.exact else assert_sound)(method.solve, task)
        elif method.graph_class.recognise(task.graph, Run().new_halt_flag()) is not None:
            assert_exact(lambda incumbent: classes.solve_with(method, incumbent), task)
        else:
            continue
        tried += 1
    assert tried


def test_auto():
    for task in [*every_kind(2, (1, 11)), *glued_tasks(60, seed=0)]:
        assert_exact(ladder.solve, task)


@pytest.mark.usefixtures("nothing_is_tiny")
def test_auto_with_every_block_hard():
    for task in [*every_kind(2, (3, 10)), *glued_tasks(100, seed=1)]:
        assert_exact(ladder.solve, task)


@pytest.mark.usefixtures("nothing_is_tiny")
def test_auto_when_blocks_stay_open_for_several_passes(monkeypatch):
    """Parents are then solved with prizes that are not final, and reductions get their turn."""
    advance = portfolio.Portfolio.advance
    monkeypatch.setattr(classes, "try_all", lambda _: True)
    monkeypatch.setattr(portfolio.Portfolio, "_take_opening_steps", lambda self: None)

    def reluctant(self, effort):
        if effort > 2:
            advance(self, effort)
        elif effort:
            take_steps(Moment.WARM_START, Workbench(self.incumbent))

    monkeypatch.setattr(portfolio.Portfolio, "advance", reluctant)
    for task in glued_tasks(80, seed=2):
        assert_exact(ladder.solve, task)


@pytest.mark.usefixtures("nothing_is_tiny")
def test_a_symmetric_digraph_is_solved_as_a_graph():
    rng, kinds = random.Random(5), set()
    for ends in tasks.ENDS * 15:
        graph = replace(glued(rng, directed=False), directed=True)
        kinds.add(assert_exact(ladder.solve, tasks.with_ends(rng, graph, ends)).certificate.kind)
    assert "symmetric" in kinds


def test_classes_that_cannot_take_a_task_lend_a_sound_answer_and_bound():
    lent = [assert_sound(classes.try_all, task) for task in path_tasks(6, (4, 8), [False])]
    assert "relaxed" in {incumbent.certificate.kind for incumbent in lent}


@pytest.mark.usefixtures("nothing_is_tiny")
def test_a_run_that_is_stopped_at_any_moment_encloses_the_optimum(monkeypatch):
    rng, changed = random.Random(0), Incumbent._changed
    countdown = [0]

    def stop_in_time(incumbent):
        changed(incumbent)
        countdown[0] -= 1
        if countdown[0] == 0:
            incumbent.run.stop()

    monkeypatch.setattr(Incumbent, "_changed", stop_in_time)
    open_ends = 0
    for task in [*glued_tasks(150, seed=3), *every_kind(1, (6, 9))]:
        countdown[0] = rng.randint(1, 14)
        open_ends += not assert_sound(ladder.solve, task).settled
    assert open_ends > 50


@pytest.mark.usefixtures("nothing_is_tiny")
def test_spanning_questions():
    rng = random.Random(4)
    for i in range(150):
        graph = glued(rng, directed=i % 4 == 0)
        graph = Graph.from_edges(graph.n, graph.tails, graph.heads, directed=graph.directed)
        task = tasks.with_ends(rng, graph, rng.choice(tasks.ENDS[:4]))
        incumbent = run_method(ladder.solve, task, floor=graph.n - 2)
        assert incumbent.settled and incumbent.value <= optimum(task) <= incumbent.bound


@pytest.mark.parametrize(
    ("count", "seed"),
    [(8, 8), *(pytest.param(100, seed, marks=pytest.mark.exhaustive) for seed in range(20))],
)
def test_the_exact_methods_agree_on_graphs_beyond_brute_force(count, seed):
    rng, proved_by_dp = random.Random(seed), 0
    for i in range(count):
        n, directed = rng.randint(30, 80), i % 4 == 0
        size = int(n * rng.uniform(1.1, 1.5) * (1 + directed / 3))
        edges = [tuple(rng.sample(range(n), 2)) for _ in range(size)]
        graph = tasks.weigh(rng, n, edges, directed, rng.choice(tasks.WEIGHTS))
        task = (
            CycleTask(graph) if i % 5 == 0 else tasks.with_ends(rng, graph, rng.choice(tasks.ENDS))
        )
        results = [run_method(solver, task) for solver in (cuts.solve, cpsat.solve, ladder.solve)]
        (best,) = {figure for one in results for figure in (one.value, one.bound)}
        dp = run_method(lambda incumbent: treewidth.attempt(incumbent, 1e7), task)
        assert dp.value <= best <= dp.bound, i  # a few of the digraphs are too wide for it
        proved_by_dp += dp.settled
    assert proved_by_dp >= 0.85 * count
