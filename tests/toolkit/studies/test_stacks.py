"""A graph that goes through a stack gets the very result that the pipeline gives it."""

import json
import random

import networkx as nx
import numpy as np
import pytest

from tests.support.classes import atlas
from toolkit import pipeline
from toolkit.check.answers import are_answers
from toolkit.pose.problem import Problem
from toolkit.read.files import parse_graph_line
from toolkit.solve.settings import Settings
from toolkit.studies import batch
from toolkit.studies.feed import Item
from toolkit.studies.sources import Query


def graph6_lines():
    rng = random.Random(0)
    graphs = [*atlas()[1::9], *(nx.gnp_random_graph(n, 0.4, i) for n in (12, 13) for i in range(4))]
    lines = [nx.to_graph6_bytes(graph, header=False).strip() for graph in graphs]
    lines += [nx.to_sparse6_bytes(graph, header=False).strip() for graph in atlas()[200:208]]
    lines += [b"F~~~ ", b"F~~~\x7f", b"F~~~", b"F~~~w?", b">>graph6<<F~~~w"] * 2
    return rng.sample(lines, len(lines))


def digraph6_lines():
    """Every few have a loop."""
    rng, lines = np.random.default_rng(0), []
    for _ in range(120):
        arcs = (rng.random((6, 6)) < 0.35) & ~np.eye(6, dtype=bool)
        arcs[2, 2] = rng.random() < 0.2
        lines.append(b"&E" + bytes((arcs @ (1 << np.arange(5, -1, -1)) + 63).tolist()))
    return lines


def answered(order, items):
    solved = batch._solve_here(order, 1, items)
    results = [json.loads(line) for line in solved.lines.splitlines()]
    assert solved.tally.total == len(results)
    return [
        {k: v for k, v in r.items() if k not in ("seconds", "history", "position")} for r in results
    ]


@pytest.mark.parametrize("lines", [graph6_lines(), digraph6_lines()], ids=["graph6", "digraph6"])
@pytest.mark.parametrize(
    ("query", "stacks"),
    [
        (Query(), True),
        (Query(source="1"), True),
        (Query(target="2"), True),
        (Query(source="3", target="0"), True),
        (Query(at_least="4"), True),
        (Query(problem="hamiltonian-path", target="1"), True),
        (Query(source="1", target="1"), False),
        (Query({"directed": True}), None),
        (Query({"directed": False}), None),
    ],
)
def test_a_stack_changes_no_result(lines, query, stacks, monkeypatch):
    order = batch.Order(query, Settings(workers=1))
    items = [Item(f'100% "{at % 2}"', at, line) for at, line in enumerate(lines, 1)]
    one_by_one = [result for item in items for result in answered(order, [item])]
    calls, solve = [], pipeline.solve
    monkeypatch.setattr(pipeline, "solve", lambda *given: calls.append(1) or solve(*given))
    assert answered(order, items) == one_by_one
    readable = sum(result["status"] != "error" for result in one_by_one)
    assert stacks is None or (len(calls) < readable - 20) == stacks


@pytest.mark.parametrize(
    ("question", "path", "valid"),
    [
        ({}, [1, 2, 3, -1], True),
        ({}, [0, 2, -1, -1], False),
        ({}, [1, 2, 1, -1], False),
        ({}, [0, -1, 2, -1], False),
        ({}, [-1, -1, -1, -1], False),
        ({"source": "1"}, [0, 1, 2, -1], False),
        ({"target": "3"}, [0, 1, 2, -1], False),
        ({"name": "hamiltonian-path"}, [0, 1, 2, -1], False),
        ({"name": "hamiltonian-path", "source": "0", "target": "3"}, [0, 1, 2, 3], True),
    ],
)
def test_the_paths_of_a_stack_are_checked(question, path, valid):
    graph = nx.path_graph(4)
    problem = Problem.build(parse_graph_line(nx.to_graph6_bytes(graph)), **question)
    stack = nx.to_numpy_array(graph, dtype=bool)[None]
    assert are_answers(problem, stack, np.array([path])).tolist() == [valid]
