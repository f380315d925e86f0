import networkx as nx
import numpy as np
import pytest

from formulations.searches import rivals
from formulations.searches.rivals import Rivals
from formulations.searches.windows import WindowSearch
from polytime.graph import Graph, ints
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.method import Workbench
from polytime.run import Run
from polytime.task import CycleTask, PathTask, only
from tests.support.tasks import assert_sound, from_networkx, street_tours, tours


def bench_for(incumbent, likely):
    bench = Workbench(incumbent)
    bench.likely_edges = likely
    return bench


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("has_answer", [False, True])
def test_rivals_are_sound_whatever_edges_are_called_likely(has_answer):
    rng = np.random.default_rng(has_answer)

    def improve(incumbent):
        if has_answer:
            spanning_tree.solve(incumbent)
        uses = rng.random(incumbent.task.tour.graph.m)
        likely = [None, uses, uses.round(), 0 * uses, 0 * uses + 1][rng.integers(5)]
        Rivals(bench_for(incumbent, likely)).improve(0.008)

    tasks = [*tours(1, (1, 9)), *street_tours(1, (3, 9))]
    assert [assert_sound(improve, task).method for task in tasks].count(rivals.NAME) > 5


@pytest.mark.parametrize(
    "task",
    [
        CycleTask(Graph.from_edges(3, [], [])),
        CycleTask(from_networkx(nx.path_graph(9))),
        CycleTask(from_networkx(nx.path_graph(9, nx.DiGraph)), 8),
        CycleTask(from_networkx(nx.cycle_graph(9))),
        PathTask.between(Graph.from_edges(4, [0, 2], [1, 3]), 0, 3),
        PathTask.between(from_networkx(nx.path_graph(9))),
    ],
)
def test_a_turn_ends_even_if_there_is_nothing_to_grow(task, monkeypatch):
    incumbent, first_cycle, tries = Incumbent(task, Run()), Rivals._first_cycle, []

    def counted(search, likely):
        tries.append(likely)
        assert len(tries) <= 0.02 / rivals._SECONDS_A_RIVAL
        return first_cycle(search, likely)

    monkeypatch.setattr(Rivals, "_first_cycle", counted)
    (lane,) = rivals.METHOD.lanes(bench_for(incumbent, np.ones(task.tour.graph.m)))
    lane.take_turn(0.02)
    assert tries


@pytest.mark.parametrize("directed", [False, True])
def test_likely_edges_lead_to_a_far_prize_that_windows_miss(directed):
    """Two long ladders leave the source. The shorter one ends at the prize."""
    strip = nx.grid_2d_graph(1301, 2)
    strip.remove_node((700, 1))
    graph = from_networkx(strip.to_directed() if directed else strip)
    source, goal = 1400, graph.n - 1
    prizes = 1000 * (np.arange(graph.n) == goal)
    task = PathTask(graph, only(source, graph.n), prizes, only(source, graph.n))
    incumbent = Incumbent(task, Run())
    incumbent.offer(ints([source, source - 2]), "given")
    WindowSearch(incumbent).improve(0.3)
    assert 1390 < incumbent.value <= 1400  # along the longer ladder

    likely = task.tour.edges_used(ints([source, *range(source + 1, goal, 2), goal]))
    Rivals(bench_for(incumbent, likely * 1.0)).improve(0.6)
    assert incumbent.value > 2150
    assert (incumbent.answer[-1], incumbent.method) == (goal, rivals.NAME)
