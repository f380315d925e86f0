import random

import networkx as nx
import numpy as np
import pytest

from formulations.searches import covers, moves, rotation, rotation_method, sequences
from formulations.searches.patching import patch
from polytime.graph import ints
from polytime.heuristics import spanning_tree
from polytime.task import IMPOSSIBLE, CoverTask, CycleTask, PathTask
from tests.support.brute import optimum
from tests.support.tasks import (
    assert_sound,
    cycle_tasks,
    from_networkx,
    path_tasks,
    run_method,
    tours,
)


def moved_list(path, aside, move, v):
    """The path and the cycle aside after a move."""
    if move == moves.EXTEND:
        return [*path, v], aside
    if move == moves.RETRACT:
        return path[:-1], aside
    if move in (moves.MERGE, moves.TURN_AND_MERGE):
        cycle = aside if move == moves.MERGE else aside[::-1]
        return path + cycle[cycle.index(v) :] + cycle[: cycle.index(v)], []
    before, after = path[: path.index(v)], path[path.index(v) + 1 :]
    if move == moves.ROTATE:
        return [*before, v, *after[::-1]], aside
    return before, [v, *after] if move == moves.SPLIT else [*after[::-1], v]


def test_moves_on_trees_are_those_on_lists():
    rng, seen = random.Random(0), set()
    for size in list(range(1, 40)) * 5:
        path, aside, made = rng.sample(range(50), size), [], []
        forest, at = sequences.Forest([ints(path)], 50), rng.randrange(size)
        head, path = path[at], path[at + 1 :] + path[: at + 1]
        for _ in range(rng.randrange(60)):
            choices = {
                moves.EXTEND: sorted({*range(50)} - {*path, *aside}),
                moves.RETRACT: path[1:][-1:],
                moves.ROTATE: path[:-1],
                **dict.fromkeys([moves.MERGE, moves.TURN_AND_MERGE], aside),
                **dict.fromkeys([moves.SPLIT, moves.SPLIT_AND_TURN], [] if aside else path[1:]),
            }
            move = rng.choice([move for move in choices if choices[move]])
            made.append((move, rng.choice(choices[move])))
            path, aside = moved_list(path, aside, *made[-1])
            seen.add(move)
        ends = moves.played(forest, head, made)
        assert (ends.tail, ends.head) == (path[0], path[-1])
        assert sorted(each.tolist() for each in forest.sequences()) == sorted(
            filter(None, [path, aside])
        )
    assert len(seen) == 7


def test_the_spanning_tree_finds_an_answer_whenever_ends_are_free_or_fixed():
    for task in path_tasks(4, ends=("free", "source", "target", "both")):
        found = assert_sound(spanning_tree.solve, task).value
        assert (found == IMPOSSIBLE) == (optimum(task) == IMPOSSIBLE)


def test_rotation_search_is_sound_and_mostly_finds_the_optimum():
    hits = [
        assert_sound(rotation_method.METHOD.solve, task).value == optimum(task) for task in tours(3)
    ]
    assert np.mean(hits) > 0.85


def test_any_amounts_are_patched_into_a_valid_answer():
    def patch_noise(incumbent):
        tails, heads, _ = incumbent.task.tour.graph.edges()
        search = rotation.RotationSearch(incumbent)
        patch(search, tails, heads, search.random.random(len(tails)), "patch")

    methods = [assert_sound(patch_noise, task).method for task in tours(4, (4, 10))]
    for task in path_tasks(10, (20, 40), [False], ["none"], ["source", "both"]):
        run_method(patch_noise, task)  # gaps beside the forced edge
    assert methods.count("patch") > len(methods) / 3


def test_cover_search_is_sound_and_mostly_finds_the_optimum():
    def search(incumbent):
        covers.CoverSearch(incumbent).improve(2000)

    tasks = [CoverTask(task.graph) for task in cycle_tasks(4, (1, 7))]
    assert np.mean([assert_sound(search, task).value == optimum(task) for task in tasks]) > 0.8


@pytest.mark.parametrize("directed", [False, True])
def test_paths_hidden_in_a_sparse_random_graph_are_nearly_matched(directed):
    rng, graph = np.random.default_rng(0), nx.gnm_random_graph(1000, 700, 0, directed)
    for path in rng.permutation(1000).reshape(20, 50).tolist():
        nx.add_path(graph, path)
    task = CoverTask(from_networkx(graph))
    found = run_method(lambda incumbent: covers.CoverSearch(incumbent).improve(10**6), task)
    assert 1000 - found.value <= 35


@pytest.mark.parametrize("kind", [PathTask.between, CycleTask])
@pytest.mark.parametrize("directed", [False, True])
def test_a_grid_is_nearly_spanned(kind, directed):
    grid = nx.grid_2d_graph(12, 12)
    task = kind(from_networkx(grid.to_directed() if directed else grid))
    assert run_method(rotation_method.METHOD.solve, task).value >= 138
