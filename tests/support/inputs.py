"""Reading text as a graph file, and comparing what was read."""

import io
from fractions import Fraction
from unittest import mock

from toolkit.pose.problem import Problem
from toolkit.read.files import read_graph
from toolkit.read.text import stream


def read(content, name="graph", **options):
    """The graph in a file of this name and content, without touching the disk."""
    data = content.encode() if isinstance(content, str) else content
    with mock.patch.object(stream.Path, "open", lambda *_: io.BytesIO(data)):
        return read_graph(name, **options)


def edges(graph, weight=None):
    """The sorted edges as (tail, head) or (tail, head, exact weight)."""
    problem = Problem.build(graph, weight=weight)
    found = []
    for row, (tail, head) in enumerate(zip(graph.tails, graph.heads, strict=True)):
        ends = [str(graph.labels[tail]), str(graph.labels[head])]
        value = [problem.exact_edge_weight(row)] if weight else []
        found.append((*(ends if graph.directed else sorted(ends)), *value))
    return sorted(found)


def parse_edges(text):
    """Edges from a text such as "a-b:2.5 b-c:1", or "b>a" for an arc."""
    found = []
    for word in text.split():
        pair, _, weight = word.partition(":")
        ends = pair.split(">") if ">" in pair else sorted(pair.split("-"))
        found.append((*ends, *([Fraction(weight)] if weight else [])))
    return sorted(found)
