"""Why no answer keeps the conditions."""

import networkx as nx
import pytest

import toolkit
from tests.support.conditions import best_value, questions
from toolkit.pose.problem import Problem
from toolkit.read.objects import as_input_graph
from toolkit.report.causes import cause
from toolkit.report.text import CAUSE

# A triangle a, b, c with a leaf at each corner, and an edge apart
ROADS = nx.Graph([(*ends, {"km": 1.5}) for ends in ["ab", "bc", "ca", "aA", "bB", "cC", "xy"]])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"via": ["a"], "avoid": ["a"]}, "'a' is both required and avoided"),
        ({"targets": ["a", "b"], "avoid": ["a", "b"]}, "all of the targets are avoided"),
        ({"source": "a", "sources": ["b"]}, "the source 'a' is not one of the sources"),
        ({"via": ["a", "b", "c"], "max_edges": 1}, "1 edge cannot hold 3 required vertices"),
        ({"via": ["a", "x"]}, "no way leads through 'a' and 'x'"),
        ({"source": "A", "target": "B", "avoid": ["a"]}, "to 'B' without the avoided vertices"),
        ({"via": ["A", "B", "C"]}, "through 'A' and 'B' and 'C' passes some vertex twice"),
        ({"source": "a", "targets": ["b", "c"], "via": ["B"]}, "passes some vertex twice"),
        ({"via": ["A", "B"], "max_edges": 2}, "through 'A' and 'B' has at least 3 edges"),
        ({"source": "A", "target": "C", "budget": {"km": 4}}, "spends at least 4.5 of 'km'"),
        ({"budget": {"km": -1}}, "the budget 'km' is below 0"),
    ],
)
def test_a_path_names_its_cause(options, words):
    result = toolkit.longest_path(ROADS, **options)
    assert result.status == "infeasible"
    assert [note for note in result.notes if note.startswith(CAUSE) and words in note]


def test_a_cycle_names_its_cause():
    assert "round through 'A' passes" in toolkit.longest_cycle(ROADS, via=["A"]).notes[-1]
    assert "at least 3 edges" in toolkit.longest_cycle(ROADS, max_edges=2).notes[-1]


def test_a_question_with_an_answer_has_no_cause_and_most_others_have_one():
    explained = []
    for graph, name, options in questions(600, (2, 6), seed=4):
        problem = Problem.build(as_input_graph(graph), name, **options)
        if problem.conditions is not None:
            why = cause(problem, problem.conditions)
            if best_value(graph, name, options) is None:
                explained.append(why is not None)
            else:
                assert why is None, (graph.edges(data=True), name, options)
    assert sum(explained) > 0.7 * len(explained) > 50
