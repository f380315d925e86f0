"""Trails and tasks with conditions, when time runs out at any moment."""

import random

import pytest

from polytime.incumbent import Incumbent
from polytime.run import Run
from tests.support.conditions import conditioned_optimum, conditioned_tasks
from tests.support.stops import stop_at
from tests.support.trails import trail_optimum, trail_tasks
from toolkit.registry import METHODS


@pytest.mark.parametrize("name", ["auto", "cuts", "labelling", "dijkstra", "euler", "trail-cuts"])
def test_a_stopped_method_encloses_the_optimum(name):
    method, rng, stops = METHODS[name], random.Random(0), 0
    conditioned = list(conditioned_tasks(1, (5, 7)))
    cases = [(task, conditioned_optimum) for task in rng.sample(conditioned, 30)]
    cases += [(task, trail_optimum) for task in trail_tasks(30, 9)]
    for task, optimum in cases:
        if method.accepts.refusal(Incumbent(task, Run())):
            continue
        best, moments = optimum(task), stop_at(None, method.solve, Incumbent(task, Run()))
        for moment in rng.sample(range(moments), min(moments, 4)):
            stopped = Incumbent(task, Run())
            stop_at(moment, method.solve, stopped)
            assert stopped.value <= best <= stopped.bound, (task, moment)
            stops += 1
    assert stops
