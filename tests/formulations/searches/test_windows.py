import networkx as nx
import numpy as np
import pytest

from formulations.searches.balls import Balls
from formulations.searches.crossing import offer_crossed
from formulations.searches.mending import mended
from formulations.searches.window import Ring, Window
from formulations.searches.windows import Size, WindowSearch
from polytime.graph import Graph, ints
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import assert_sound, from_networkx, run_method, street_tours, tours


def started(task):
    return run_method(spanning_tree.solve, task)


def ladder(rungs):
    """Vertex i lies opposite to `rungs + i`."""
    return from_networkx(nx.ladder_graph(rungs))


def test_balls_hold_the_nearest_vertices_and_know_the_ways_to_them():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9))
    balls, distance = Balls(from_networkx(grid)), nx.shortest_path_length(grid, 40)
    ball = balls.around(ints([40]), 12).tolist()
    assert sorted(ball) == [v for v in grid if distance[v] <= 2]
    assert not balls.took_all
    assert len(balls.around(ints([40]), 81)) == 81
    assert balls.took_all
    for v in grid:
        way = balls.way_to(v).tolist()
        assert (way[0], way[-1], len(way) - 1) == (40, v, distance[v])
        assert nx.is_path(grid, way)


def test_any_window_keeps_the_answer_valid_and_the_whole_graph_gives_the_optimum():
    rng, gains = np.random.default_rng(0), 0
    for task in [*tours(2, (3, 9)), *street_tours(1, (5, 9))]:
        incumbent, tour = started(task), task.tour
        if (cycle := tour.cycle(incumbent.answer)) is None:
            continue
        ring, value = Ring(tour, cycle), incumbent.value
        for share in (0.5, 0.7, 1):
            window = Window(ring, tour.graph, np.flatnonzero(rng.random(tour.graph.n) < share))
            window.improve(incumbent, 4096, rng)
            before, value = value, task.value(tour.answer(ring.order))
            assert value >= before
            gains += share < 1 and value > before
        assert value == optimum(task)
    assert gains > 10


def test_the_search_is_sound_with_windows_and_corridors_of_any_size():
    def improve(incumbent):
        spanning_tree.solve(incumbent)
        WindowSearch(incumbent, (Size(1, 1), Size(3, 4, corridors=0.5))).improve(0.01)

    assert "windows" in [assert_sound(improve, task).method for task in tours(1, (1, 10))]


@pytest.mark.parametrize("kind", [PathTask.between, CycleTask])
def test_a_grid_of_mostly_two_way_streets_is_nearly_spanned(kind):
    streets = nx.grid_2d_graph(24, 24).to_directed()
    streets.remove_edges_from([arc for arc in sorted(streets.edges) if arc[0] < arc[1]][::12])
    incumbent = Incumbent(kind(from_networkx(streets)), Run())
    incumbent.offer(ints([1, 2, 26, 25]), "given")
    WindowSearch(incumbent).improve(0.5)
    assert incumbent.value > 0.97 * len(streets)


@pytest.mark.parametrize("directed", [False, True])
def test_an_end_is_dragged_to_a_prize_that_no_window_reaches(directed):
    strip = nx.grid_2d_graph(400, 4)
    graph = from_networkx(strip.to_directed() if directed else strip)
    rows = np.arange(graph.n).reshape(400, 4)
    prizes = np.zeros(graph.n, dtype=np.int64)
    prizes[rows[200, 0]] = 50
    task = PathTask(graph, prizes, prizes, 2 * prizes)
    incumbent = Incumbent(task, Run())
    rows[1::2] = rows[1::2, ::-1].copy()
    incumbent.offer(rows.ravel(), "given")
    WindowSearch(incumbent, (Size(20, 32),)).improve(1.5)
    assert incumbent.value > graph.n + 30


def test_crossing_takes_the_better_detours_of_both_parents():
    graph = nx.cycle_graph(300)
    for v in range(0, 300, 3):
        nx.add_path(graph, [v, 300 + v // 3, v + 1])
    incumbent = Incumbent(CycleTask(from_networkx(graph)), Run())
    first, second = (
        np.insert(np.arange(300), 3 * detours + 1, 300 + detours)
        for detours in (np.arange(0, 100, 2), np.arange(1, 100, 2))
    )
    incumbent.offer(first, "given")
    offer_crossed(incumbent, second[::-1], "crossed")
    assert incumbent.value == 400


def test_crossing_is_no_worse_than_either_parent():
    for task in [*tours(1, (3, 9)), *street_tours(1, (5, 9))]:
        incumbent, other = started(task), started(task)
        WindowSearch(other, (Size(1, 1),)).improve(0.002)
        if (cycle := task.tour.cycle(other.answer)) is not None:
            offer_crossed(incumbent, cycle, "crossed")
            assert other.value <= incumbent.value <= optimum(task)


def test_mending_closes_gaps_where_the_graph_allows_it():
    whole, order = ladder(200), np.append(np.arange(200), np.arange(399, 199, -1))
    assert CycleTask(whole).value(order) == 400
    twisted = np.concatenate([order[:50], [51, 50], order[52:]])
    assert CycleTask(whole).value(mended(Incumbent(CycleTask(whole), Run()), twisted)) == 400
    line = Graph.from_edges(400, np.arange(399), np.arange(1, 400))
    assert mended(Incumbent(CycleTask(line), Run()), np.arange(400)) is None


def test_any_order_is_mended_into_an_answer_or_refused():
    rng, valid = np.random.default_rng(0), []
    for task in tours(1, (1, 9)):
        answer = mended(Incumbent(task, Run()), rng.permutation(task.graph.n)[rng.integers(2) :])
        valid.append(answer is not None and task.value(answer) != IMPOSSIBLE)
        assert answer is None or valid[-1]
    assert np.mean(valid) > 0.3
