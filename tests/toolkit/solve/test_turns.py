from collections import Counter

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import Graph
from polytime.incumbent import Incumbent
from polytime.method import Lane, Workbench
from polytime.run import Run
from polytime.task import PathTask
from toolkit.solve.turns import Turns


def test_a_search_gets_more_turns_the_faster_it_closes_the_gap():
    n, turns = 40_000, Counter()
    line = Graph.from_edges(n, np.arange(n - 1), np.arange(1, n))
    incumbent = Incumbent(PathTask.between(line), Run())
    incumbent.offer(np.arange(n // 2), "given")
    incumbent.prove(n, Certificate("degree"))

    def lane(name, gain):
        def take_turn(_work):
            turns[name] += 1
            incumbent.offer(np.arange(len(incumbent.answer) + gain), name)

        return Lane(name=name, take_turn=take_turn, share=1, turn=0.125, tires=True)

    Turns(Workbench(incumbent), [lane("brisk", 100), lane("slow", 1), lane("idle", 0)]).give_out(2)
    assert turns["brisk"] > 3 * turns["slow"]
    assert turns["slow"] == 16 > 2 * turns["idle"] > 0
