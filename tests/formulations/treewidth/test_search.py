import itertools
import random

import networkx as nx
import numpy as np
import pytest

from formulations import treewidth
from formulations.cpsat import solver as cpsat
from formulations.treewidth import planning, programme, search
from polytime.graph import MAX_TOTAL_WEIGHT, Graph
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import (
    ENDS,
    WEIGHTS,
    assert_exact,
    assert_sound,
    cycle_tasks,
    from_networkx,
    path_tasks,
    run_method,
    weigh,
    with_ends,
)


def small_tasks(repeats, sizes=(1, 10), seed=0):
    yield from path_tasks(repeats, sizes, seed=seed)
    yield from cycle_tasks(2 * repeats, sizes, seed=seed)


def medium_tasks(count, seed=0):
    """Grids with holes and sparse random graphs on 30 to 80 vertices, with every kind of task."""
    rng = random.Random(seed)
    for _ in range(count):
        n = rng.randint(30, 80)
        if rng.random() < 0.5:
            side = rng.randint(4, 8)
            edges = [(v, v + 1) for v in range(n - 1) if (v + 1) % side]
            edges += [(v, v + side) for v in range(n - side)]
            edges = [edge for edge in edges if rng.random() < 0.85]
        else:
            edges = [(rng.randrange(n), rng.randrange(n)) for _ in range(3 * n // 2)]
        directed = rng.random() < 0.25
        if directed:
            edges = [arc for u, v in edges for arc in ((u, v), (v, u)) if rng.random() < 0.65]
        graph = weigh(rng, n, edges, directed, rng.choice(WEIGHTS))
        if rng.random() < 0.3:
            yield CycleTask(graph, rng.choice([None, rng.randrange(n)]))
        else:
            yield with_ends(rng, graph, rng.choice(ENDS))


def grid(rows, columns):
    return PathTask.between(from_networkx(nx.grid_2d_graph(rows, columns)))


def planned(incumbent, effort=0):
    return treewidth.plan(incumbent.task, Run().new_halt_flag(), effort)


@pytest.fixture
def tiny_beams(monkeypatch):
    """Send small graphs through the tuning, the beams and the lasting tables."""
    monkeypatch.setattr(search, "_DIRECT_WORK_PER_EDGE", 0)
    monkeypatch.setattr(search, "_FIRST_TABLES", 2)
    monkeypatch.setattr(search, "_FIRST_BEAM", 1)


def test_one_pass_matches_brute_force():
    for task in small_tasks(8):
        assert_exact(treewidth.solve, task)


def test_widening_beams_match_brute_force(tiny_beams):
    for task in small_tasks(3, sizes=(5, 10), seed=1):
        assert_exact(treewidth.solve, task)


def test_a_plan_takes_a_disconnected_graph():
    for task in small_tasks(2, seed=2):
        assert_exact(lambda inc: treewidth.solve_planned(planned(inc), inc), task)


@pytest.mark.parametrize("width", [1, 3])
def test_a_beam_proves_only_what_it_may(width):
    unsettled = 0
    for task in small_tasks(2, sizes=(6, 10), seed=width):
        incumbent = assert_sound(lambda inc: treewidth.beam(planned(inc), inc, width), task)
        unsettled += not incumbent.settled
    assert unsettled > 10


def test_running_out_of_work_is_sound(tiny_beams):
    rng = random.Random(0)

    def briefly(incumbent):
        settled = treewidth.solve_planned(planned(incumbent), incumbent, rng.randrange(4000))
        assert settled == incumbent.settled

    outcomes = {assert_sound(briefly, task).settled for task in small_tasks(2, sizes=(6, 10))}
    assert outcomes == {False, True}


def test_weights_up_to_the_limit_are_exact(tiny_beams):
    rng = random.Random(0)
    for task in small_tasks(1, sizes=(4, 8), seed=3):
        graph = task.graph
        tails, heads, weights = graph.edges()
        heavy = MAX_TOTAL_WEIGHT // (graph.m + 1) - 10
        weights = [w + rng.choice([0, heavy, heavy, -heavy]) for w in weights.tolist()]
        graph = Graph.from_edges(graph.n, tails, heads, weights, directed=graph.directed)
        if isinstance(task, CycleTask):
            assert_exact(treewidth.solve, CycleTask(graph, task.through))
        else:
            prizes = task.start_prize, task.end_prize, task.lone_prize
            assert_exact(treewidth.solve, PathTask(graph, *prizes))


def test_the_memory_cap_leaves_a_note_and_no_false_claim(monkeypatch):
    task = grid(7, 7)
    for memory in (1000, 40_000):
        monkeypatch.setattr(programme, "MEMORY_BYTES", memory)
        incumbent = Incumbent(task, Run())
        assert not treewidth.beam(planned(incumbent), incumbent, programme.WIDEST_BEAM)
        assert incumbent.value <= 48 <= incumbent.bound
        assert any("memory" in note for note in incumbent.run.notes)


def test_a_stop_ends_the_search_without_a_false_claim():
    task = grid(11, 12)
    for reports in (1, 2, 3):
        incumbent = Incumbent(task, Run())
        seen = []

        def stop_in_time(incumbent, seen=seen, reports=reports):
            seen.append(incumbent.bound)
            if len(seen) == reports:
                incumbent.run.stop()

        incumbent.listeners.append(stop_in_time)
        treewidth.solve(incumbent)
        assert incumbent.done
        assert incumbent.value <= 131 <= incumbent.bound
        assert not incumbent.run.notes


def test_a_wide_graph_gets_a_note():
    incumbent = run_method(treewidth.solve, PathTask.between(from_networkx(nx.complete_graph(70))))
    assert planned(incumbent) is None
    assert not incumbent.settled
    assert "too wide" in incumbent.run.notes[0]


def test_a_beam_is_sound_at_the_greatest_width():
    rng = random.Random(0)
    n = planning.MAX_WIDTH
    ring = rng.sample(range(n), n)
    heavy = {frozenset(pair) for pair in zip(ring, np.roll(ring, 1).tolist(), strict=True)}
    edges = list(itertools.combinations(range(n), 2))
    weights = [10 if frozenset(edge) in heavy else rng.randint(1, 9) for edge in edges]
    task = PathTask.between(Graph.from_edges(n, *zip(*edges, strict=True), weights))
    incumbent = Incumbent(task, Run())
    plan = planned(incumbent)
    assert plan.width >= n - 1
    treewidth.beam(plan, incumbent, 64)
    assert incumbent.value <= 10 * (n - 1) <= incumbent.bound < 11 * n


def test_the_result_names_the_method_and_the_width():
    incumbent = run_method(treewidth.solve, CycleTask(from_networkx(nx.petersen_graph())))
    assert (incumbent.value, incumbent.bound, incumbent.method) == (9, 9, "treewidth")
    assert incumbent.certificate.kind == "treewidth"
    assert incumbent.certificate.facts["width"] in (4, 5)


def test_work_is_linear_on_a_long_ladder():
    n = 40_000
    v = np.arange(n)
    ladder = Graph.from_edges(n, np.append(v[:-2], v[::2]), np.append(v[2:], v[1::2]))
    incumbent = Incumbent(PathTask.between(ladder), Run())
    assert treewidth.solve_planned(planned(incumbent), incumbent, work_limit=300 * n)
    assert incumbent.value == n - 1


def test_pruning_proves_a_grid_far_below_its_estimate():
    incumbent = Incumbent(grid(13, 13), Run())
    plan = planned(incumbent, effort=1)
    assert treewidth.solve_planned(plan, incumbent, work_limit=plan.work / 100)
    assert incumbent.value == 168


def test_annealing_improves_the_plan_and_is_reproducible():
    incumbent = Incumbent(grid(12, 12), Run())
    first, second = planned(incumbent, effort=1), planned(incumbent, effort=1)
    assert first.work == second.work < planned(incumbent).work / 10


def assert_agree(task, other_method):
    found, expected = run_method(treewidth.solve, task), run_method(other_method, task)
    assert found.value == found.bound == expected.value == expected.bound, task


def without_tuning(incumbent):
    treewidth.beam(planned(incumbent, effort=2), incumbent, programme.WIDEST_BEAM)


def test_tuned_beams_agree_with_one_full_pass(tiny_beams):
    for task in medium_tasks(25):
        assert_agree(task, without_tuning)


def test_agrees_with_cp_sat():
    for task in medium_tasks(8, seed=1):
        assert_agree(task, cpsat.solve)


@pytest.mark.exhaustive
def test_agrees_with_cp_sat_at_length(tiny_beams):
    for task in medium_tasks(1000, seed=2):
        assert_agree(task, cpsat.solve)


@pytest.mark.exhaustive
def test_widening_beams_match_brute_force_at_length(tiny_beams):
    for task in small_tasks(40, sizes=(5, 11), seed=4):
        assert_exact(treewidth.solve, task)


class TestSmallSides:
    @pytest.fixture(params=[1, 2, 3], autouse=True)
    def small_cuts(self, request, monkeypatch):
        monkeypatch.setattr(treewidth.small_sides, "_LARGEST_CUT", request.param)

    def test_replacing_keeps_the_optimum(self):
        rng, reduced = random.Random(0), 0
        for task in small_tasks(3, sizes=(7, 11), seed=6):
            best = optimum(task)
            floor = IMPOSSIBLE if best == IMPOSSIBLE else best - rng.choice([1, 3, 100])
            incumbent = Incumbent(task, Run(), floor=floor)
            reduction = treewidth.replace_small_sides(incumbent)
            assert incumbent.bound >= best
            if reduction is not None and best > incumbent.to_beat:
                reduced += 1
                smaller = run_method(treewidth.solve, reduction.task)
                assert task.value(reduction.lift(smaller.answer)) == best
        assert reduced


@pytest.mark.parametrize("seed", [2**31, 2**63 - 1, 2**64, 10**30])
def test_a_seed_of_any_size_plans_as_well(seed):
    task, halt = grid(12, 12), Run().new_halt_flag()
    assert treewidth.plan(task, halt, 1, seed).work < treewidth.plan(task, halt, 0).work
