"""In a digraph, a vertex has one price for an arc out and another for an arc in."""

import random
from dataclasses import replace

import networkx as nx
import pytest

from formulations import treewidth
from formulations.treewidth import advice, search
from polytime.incumbent import Incumbent
from polytime.run import Run
from polytime.task import PathTask
from tests.support.lemmas import accepts, best_of, claiming, proved, random_tours
from tests.support.tasks import weigh


@pytest.mark.parametrize("seed", range(2))
def test_directed_prices_prove_a_one_way_grid_far_below_its_estimate(seed):
    rng, grid = random.Random(seed), nx.convert_node_labels_to_integers(nx.grid_2d_graph(14, 14))
    arcs = [arc for arc in grid.to_directed().edges if rng.random() < 0.75]
    task = PathTask.between(weigh(rng, len(grid), arcs, True, "positive"))
    incumbent = Incumbent(task, Run())
    plan = treewidth.plan(task, incumbent.halt, 1)
    assert treewidth.solve_planned(plan, incumbent, work_limit=plan.work / 20)


def test_the_checker_follows_tuned_prices_to_the_optimum_and_no_further(monkeypatch, tmp_path):
    monkeypatch.setattr(search, "_DIRECT_WORK_PER_EDGE", 0)
    monkeypatch.setattr(advice, "_FIRST_TABLES", 2)
    tuned = 0
    for tour in random_tours(80, (5, 6), seed=0, shapes=("path", "cycle")):
        best = best_of(tour)
        if not tour.directed or claiming(tour, best_of(tour, shortest=2)).bound != best:
            continue
        steps = proved(replace(tour, bound=best), "treewidth", tmp_path)
        assert accepts(replace(tour, bound=best), steps)
        assert not accepts(replace(tour, bound=best - 1), steps)
        tuned += sum(step[0] == "price" for step in steps) > 1
    assert tuned > 10
