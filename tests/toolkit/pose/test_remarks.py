"""What a problem says of the edges that it leaves out, and of a question put twice."""

import json

import networkx as nx
import pytest

from tests.support.commands import invoke
from tests.support.inputs import read
from toolkit.cli.common import Question
from toolkit.pose.problem import Problem
from toolkit.read.objects import as_input_graph
from toolkit.studies.sources import Query


@pytest.mark.parametrize("graph", ["a b\nb c\n", "from,to\na,b\n", "DQc\n"])
def test_a_plain_graph_gets_no_remark(graph):
    assert Problem.build(read(graph)).remarks == []


def test_loops_and_parallel_edges_are_counted():
    loops, merged = Problem.build(read("a b\na b\na b\nb b\n")).remarks
    assert loops == "dropped 1 loop"
    assert merged.startswith("merged 2 parallel edges") and "--directed" not in merged


@pytest.mark.parametrize(("directed", "hints"), [(None, [True]), (False, [False]), (True, [])])
def test_opposite_edges_suggest_a_digraph_unless_the_direction_is_given(directed, hints):
    remarks = Problem.build(read("a b\nb a\n", directed=directed)).remarks
    assert ["--directed" in remark for remark in remarks] == hints


def test_a_python_object_is_told_of_keywords():
    graph = nx.Graph([(1, 2, {"km": 3})])
    nx.set_node_attributes(graph, 2, "duration")
    on_edges, on_vertices = Problem.build(as_input_graph(graph)).remarks
    assert on_edges.endswith("weight= takes 'km'")
    assert on_vertices.endswith("vertex_weight= takes 'duration'")


@pytest.mark.parametrize("end", ["source", "target"])
def test_the_last_of_a_repeated_end_counts_and_is_pointed_out(end):
    text, remark = "a b\nb c\n", f"--{end} was given 2 times; only the last, 'b', counts"
    question = Question(**{end: ["a", "b"]})
    for asker in question, Query(**question.keywords()):
        problem = asker.about(read(text))
        assert (getattr(problem, end), problem.remarks) == (1, [remark])
    assert Question(**{end: ["a"]}).about(read(text)).remarks == []
    flags = [f"--{end}", "a", f"--{end}", "b"]
    done = invoke("solve", "-", "--json", *flags, input=text)
    assert json.loads(done.stdout)["value"] == 1 and remark in done.output


def test_a_full_stop_that_splits_a_vertex_is_pointed_out():
    (remark,) = Problem.build(read("ash elm\nelm. ash\n")).remarks
    assert remark.endswith("'elm' and 'elm.'")
