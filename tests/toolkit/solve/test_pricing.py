"""Conditions as prices, and the bound and the heuristic that go with them, each alone."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from polytime.bounds import knapsack
from polytime.conditions import Budget, Conditions
from polytime.graph import ints
from polytime.heuristics.stretches import best_stretch
from polytime.reductions import reduce_all
from polytime.task import IMPOSSIBLE, PathTask
from tests.support.conditions import conditioned_optimum, conditioned_tasks
from tests.support.tasks import from_networkx, run_method
from toolkit.solve import ladder
from toolkit.solve.prices import priced
from toolkit.solve.pricing import Pricing


def search_prices(incumbent):
    pricing = Pricing(incumbent, ladder._top_level)
    while pricing.open:
        pricing.take_a_round(math.inf)


def sweep(repeats, seed):
    rng = random.Random(seed)

    def at_random_prices(incumbent):
        budget = rng.choice([*incumbent.task.conditions.budgets, None])
        price = Fraction(rng.randint(0, 9), rng.randint(1, 4))
        ladder.solve(priced(incumbent, rng.randint(0, 20), budget, price))

    for task in conditioned_tasks(repeats, seed=seed):
        best = conditioned_optimum(task)
        for method in (knapsack.prove, at_random_prices, search_prices):
            floor = rng.choice([IMPOSSIBLE, max(best - 1, IMPOSSIBLE)])
            incumbent = run_method(method, task, floor=floor)
            assert incumbent.value <= best <= incumbent.bound, (method, task)
        assert incumbent.settled or task.conditions.budgets, task


def test_any_prices_give_a_true_bound_and_visits_alone_are_settled():
    sweep(1, seed=0)


@pytest.mark.exhaustive
def test_prices_at_length():
    sweep(40, seed=1)


def test_prices_settle_a_limit_on_the_edges_of_a_grid():
    graph = from_networkx(nx.grid_2d_graph(4, 30))
    graph = replace(graph, weights=1 + ints(np.maximum(graph.tails % 30, graph.heads % 30) < 10))
    conditions = Conditions(budgets=(Budget(np.ones_like(graph.weights), 70),))
    incumbent = run_method(search_prices, replace(PathTask.between(graph), conditions=conditions))
    assert incumbent.value <= 2 * 39 + 31 == incumbent.bound


def test_the_best_stretch_of_a_path_is_the_best_answer_in_it():
    rng = random.Random(0)
    for _ in range(60):
        graph = from_networkx(nx.path_graph(9, nx.DiGraph))
        weights, costs = (ints(rng.choices(range(1, 6), k=8)) for _ in range(2))
        via = ints(rng.sample(range(3, 6), rng.randint(0, 2)))
        task = PathTask.between(replace(graph, weights=weights), rng.choice([None, 2]))
        task = replace(task, conditions=Conditions(via, (Budget(costs, rng.randint(5, 20)),)))
        stretch, best = best_stretch(task, np.arange(9)), conditioned_optimum(task)
        assert best <= 0 if stretch is None else task.value(stretch) == best


def test_the_reductions_leave_a_task_with_conditions_alone():
    tasks = list(conditioned_tasks(1))
    assert any(reduce_all(replace(task, conditions=Conditions()), IMPOSSIBLE) for task in tasks)
    assert not any(reduce_all(task, IMPOSSIBLE) for task in tasks)
