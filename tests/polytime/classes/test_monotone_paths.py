import random
from functools import partial
from itertools import combinations, pairwise, permutations

import pytest

from polytime.classes import convex
from polytime.classes.convex_paths import monotone_paths
from polytime.classes.convex_paths.monotone_paths import longest_monotone, spanning_path
from polytime.classes.convex_paths.spare_intervals import points_with_spares
from polytime.classes.members.edges import ranges
from polytime.classes.shared import never_halt
from polytime.graph import Graph, ints
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import IMPOSSIBLE, PathTask
from tests.support.brute import optimum
from tests.support.tasks import assert_sound, run_method
from toolkit.generators import generate


def systems(count):
    rng = random.Random(0)
    for _ in range(count):
        p, longest = rng.randint(1, 7), rng.choice([2, 3, 6])
        first = ints([rng.randrange(p) for _ in range(rng.randint(1, 6))])
        last = ints([min(p - 1, start + rng.randint(0, longest)) for start in first])
        rows, points = ranges(first, last)
        yield p, first, last, Graph.from_edges(p + len(first), rows + p, points)


def longest_ascending(graph, p, path):
    latest = max((v for v in path if v < p), default=-1)
    options = graph.neighbours(path[-1]).tolist()
    longer = ([*path, v] for v in options if v not in path and v > latest)
    return max((longest_ascending(graph, p, other) for other in longer), default=len(path))


def most_points(graph, p):
    is_point = [v < p for v in range(graph.n)]
    weighted = Graph(graph.indptr, graph.heads, graph.weights * 0, ints(is_point), False)
    return optimum(PathTask.between(weighted))


def test_the_dp_equals_brute_force():
    for p, first, last, graph in systems(300):
        path, points = longest_monotone(p, first, last, never_halt())
        assert PathTask.between(graph).value(path) != IMPOSSIBLE
        assert len(path) == max(longest_ascending(graph, p, [v]) for v in range(graph.n))
        assert points == most_points(graph, p)


def test_a_spanning_path_is_found_whenever_there_is_one():
    for p, first, last, graph in systems(300):
        path = spanning_path(p, first, last)
        assert (path is not None) == (most_points(graph, p) == p)
        assert path is None or PathTask.between(graph).value(path) == 2 * p - 2


def leaves_spares(chosen, intervals, spares):
    """By the definition: some intervals link the points in order, and `spares` more touch them."""
    gaps = list(pairwise(chosen))
    return any(
        all(a <= x and y <= b for (a, b), (x, y) in zip(used, gaps, strict=False))
        and all(any(a <= x <= b for x in chosen) for a, b in used)
        and all(sum(a <= x for a, _ in used) > j for j, x in enumerate(chosen[:-1], start=1))
        for used in permutations(intervals, len(gaps) + spares)
    )


@pytest.mark.parametrize("spares", [1, 2])
def test_the_dp_of_spare_intervals_equals_brute_force(spares):
    for p, first, last, _ in systems(100):
        intervals = list(zip(first.tolist(), last.tolist(), strict=True))
        chosen = points_with_spares(p, first, last, spares, never_halt()).tolist()
        assert not chosen or leaves_spares(chosen, intervals, spares)
        larger = (
            more for size in range(len(chosen), p) for more in combinations(range(p), size + 1)
        )
        assert not any(leaves_spares(more, intervals, spares) for more in larger)


@pytest.mark.parametrize("count", [200, pytest.param(5000, marks=pytest.mark.exhaustive)])
def test_a_longest_path_with_interval_ends_passes_the_dp_of_spare_intervals(count):
    seen = set()
    for p, first, last, graph in systems(count):
        points = most_points(graph, p)
        ends = optimum(PathTask.between(graph)) + 2 - 2 * points
        sides = (first, last), (p - 1 - last, p - 1 - first)
        for spares in range(1, ends + 1):
            sizes = [len(points_with_spares(p, *side, spares, never_halt())) for side in sides]
            assert sizes.count(points) >= spares
        seen.add(ends)
    assert seen == {0, 1, 2}


@pytest.mark.parametrize("count", [500, pytest.param(20_000, marks=pytest.mark.exhaustive)])
def test_path_and_bound_enclose_the_optimum_under_any_floor(count):
    for *_, graph in systems(count):
        solve = partial(convex.longest_path, convex.recognise(graph, never_halt()))
        found = assert_sound(solve, PathTask.between(graph))
        assert found.bound - found.value <= 2
        for floor in range(found.value - 1, found.bound + 1):
            assert run_method(solve, found.task, floor=floor).bound >= found.value


def test_the_dp_obeys_the_halt_flag():
    assert longest_monotone(3, ints([0, 1]), ints([1, 2]), ints([1])) is None
    assert points_with_spares(3, ints([0, 1]), ints([1, 2]), 1, ints([1])) is None


@pytest.mark.parametrize("most_bytes", [1000, 100_000])
def test_a_dp_that_would_not_fit_says_so_and_keeps_a_valid_bound(monkeypatch, most_bytes):
    given = generate("convex", 200, degree=20)
    graph = Graph.from_edges(given.n, given.tails, given.heads)
    sides = convex.recognise(graph, never_halt())
    roomy, cramped = (Incumbent(PathTask.between(graph), Run()) for _ in range(2))
    convex.longest_path(sides, roomy)
    monkeypatch.setattr(monotone_paths, "_MOST_BYTES", most_bytes)
    convex.longest_path(sides, cramped)
    assert "left out" in cramped.run.notes[0]
    assert roomy.bound <= cramped.bound <= graph.n
