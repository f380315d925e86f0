"""A question about a graph, validated once, with its labels set aside and integer weights."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.problems import PROBLEMS, ProblemName
from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import (
    Exact,
    ExactNumbers,
    exact_ratio,
    parse_column,
    scale_by_rounding,
    scale_exactly,
)
from toolkit.pose.remarks import label_remarks, surplus_remarks, unused_weight_remarks
from toolkit.support.messages import counted, listed, nearest, shown

VertexWeights = str | os.PathLike[str] | Mapping[Any, Any]

_ZERO, _ONE = Fraction(0), Fraction(1)
_WEIGHTED_PROBLEMS = ("path", "cycle")


@dataclass(frozen=True, eq=False)
class Problem:
    """What is asked. An integer value in `graph`, times `unit`, is a value in the given weights.

    If the weights had to be rounded, that product is off by at most half of `tolerance`.
    """

    input: InputGraph
    name: ProblemName
    graph: Graph
    source: int | None
    target: int | None
    weight: str | None
    vertex_weight: VertexWeights | None
    at_least: Any
    unit: Fraction
    tolerance: Fraction
    exact_edge_weights: ExactNumbers  # as given, for each row of the input
    exact_vertex_weights: ExactNumbers

    @classmethod
    def build(
        cls,
        input_graph: InputGraph,
        name: str = "path",
        *,
        source: Hashable | None = None,
        target: Hashable | None = None,
        weight: str | None = None,
        vertex_weight: VertexWeights | None = None,
        at_least: Any = None,
    ) -> Problem:
        given = input_graph
        weighted = weight is not None or vertex_weight is not None
        problem = _check_question(name, source, target, weighted, at_least)
        start = None if source is None else given.find_vertex(source)
        end = None if target is None else given.find_vertex(target)
        if weight is None:
            edges = ExactNumbers(np.full(len(given.tails), 0 if weighted else 1))
        else:
            edges = _edge_weights(given, weight)
        if vertex_weight is None:
            vertices = ExactNumbers(np.zeros(given.n, dtype=np.int64))
        else:
            vertices, remarks = _vertex_weights(given, vertex_weight)
            given = given.with_remarks(remarks)
        if weighted:
            graph, unit, tolerance = _weighted_graph(given, edges, vertices)
        else:
            graph = Graph.from_edges(given.n, given.tails, given.heads, directed=given.directed)
            unit, tolerance = _ONE, _ZERO
        asked = start, end, weight, vertex_weight, at_least
        return cls(given, problem, graph, *asked, unit, tolerance, edges, vertices)

    @property
    def weighted(self) -> bool:
        return self.weight is not None or self.vertex_weight is not None

    def exact_edge_weight(self, row: int) -> Exact:
        return self.exact_edge_weights[row]

    def exact_vertex_weight(self, vertex: int) -> Exact:
        return self.exact_vertex_weights[vertex]

    def summary(self) -> str:
        """One line that says what was read."""
        given, graph = self.input, self.graph
        parts = [counted(graph.n, "vertex"), counted(graph.m, "edge")]
        parts.append("directed" if graph.directed else "undirected")
        if self.weight is not None:
            parts.append(f"edge weight {shown(self.weight)}")
        if isinstance(self.vertex_weight, Mapping):
            parts.append("vertex weights")
        elif self.vertex_weight is not None:
            parts.append(f"vertex weight {os.fspath(self.vertex_weight)!r}")
        if not self.weighted:
            parts.append("unweighted")
        counts = zip(self._surplus_edges, ("loop", "parallel edge"), strict=True)
        dropped = " and ".join(counted(count, noun) for count, noun in counts if count)
        name = given.name or "a graph"
        line = f"Read {name if name.isprintable() else repr(name)} as {given.format}: "
        return line + ", ".join(parts) + (f"; dropped {dropped}" if dropped else "")

    @cached_property
    def remarks(self) -> list[str]:
        """What the reader assumed, and signs that this is not the question that was meant."""
        given = self.input
        remarks = [*given.remarks, *surplus_remarks(given, *self._surplus_edges)]
        if self.name in _WEIGHTED_PROBLEMS:
            remarks += unused_weight_remarks(given, self.weight, self.vertex_weight)
        return remarks + label_remarks(given)

    @property
    def _surplus_edges(self) -> tuple[int, int]:
        """How many loops, and how many parallel edges, the input has beyond `graph`."""
        given = self.input
        surplus = len(given.tails) - self.graph.m
        loops = int(np.count_nonzero(given.tails == given.heads)) if surplus else 0
        return loops, surplus - loops


def _check_question(
    name: str, source: object, target: object, weighted: bool, at_least: Any
) -> ProblemName:
    if name not in PROBLEMS:
        raise InputError(f"there is no problem {shown(name)}; choose from {listed(PROBLEMS)}")
    if name not in _WEIGHTED_PROBLEMS and weighted:
        raise InputError(f"the problem {name} takes no weights")
    if name not in _WEIGHTED_PROBLEMS and at_least is not None:
        raise InputError(f"the problem {name} takes no --at-least")
    if name == "cover" and (source is not None or target is not None):
        raise InputError("the problem cover takes no source or target")
    if name.endswith("cycle") and target is not None:
        raise InputError("a cycle has no target; the source names a vertex that it passes through")
    if at_least is not None:
        try:
            exact_ratio(at_least)
        except ValueError as error:
            raise InputError(f"--at-least {error}") from None
    return name


def _find_column(columns: Mapping[str, Column], name: str) -> Column | None:
    """The column of this name, in any letter case if that leaves no doubt."""
    if name in columns:
        return columns[name]
    alike = [other for other in columns if other.casefold() == name.strip().casefold()]
    return columns[alike[0]] if len(alike) == 1 else None


def _choices(name: str, columns: Mapping[str, Column], owner: str) -> str:
    return nearest(name, columns) or f"; the {owner} have {listed(columns) or 'no attributes'}"


def _edge_weights(given: InputGraph, name: str) -> ExactNumbers:
    if callable(name):
        raise InputError("weight must be the name of an edge attribute, not a function")
    column = _find_column(given.edge_attributes, str(name))
    if column is None and not len(given.tails):
        column = Column([])
    if column is None:
        hint = _choices(str(name), given.edge_attributes, "edges")
        raise InputError(f"there is no edge weight {shown(name)}{hint}", given.name, given.line)

    def describe(row: int) -> str:
        tail, head = given.labels[int(given.tails[row])], given.labels[int(given.heads[row])]
        return f"the weight {shown(name)} of the edge from {shown(tail)} to {shown(head)}"

    return parse_column(column, describe, given.name)


def _vertex_weights(given: InputGraph, weights: VertexWeights) -> tuple[ExactNumbers, list[str]]:
    """The weights, and remarks on how their file was read."""
    file = given.name
    remarks: list[str] = []
    if isinstance(weights, Mapping):
        column = _by_vertex(given, list(weights), Column(list(weights.values())), file)
    elif not isinstance(weights, str | os.PathLike):
        raise InputError("vertex weights must be an attribute name, a CSV file or a mapping")
    elif isinstance(weights, str) and (found := _find_column(given.vertex_attributes, weights)):
        column = found
    elif _exists(weights):
        from toolkit.read.tables.vertex_weights import read_vertex_weights

        file = os.fspath(weights)
        labels, column, remarks = read_vertex_weights(file, given)
        column = _by_vertex(given, labels, column, file)
    elif not given.n:
        column = Column([])
    else:
        name = os.fspath(weights)
        hint = _choices(name, given.vertex_attributes, "vertices")
        raise InputError(f"{name!r} is neither a vertex attribute nor a file{hint}", file)
    exact = parse_column(column, lambda v: f"the weight of vertex {shown(given.labels[v])}", file)
    return exact, remarks


def _exists(path: str | os.PathLike[str]) -> bool:
    try:
        return Path(path).exists()
    except OSError:
        return False


def _by_vertex(given: InputGraph, labels: list[Any], weights: Column, file: str | None) -> Column:
    """`weights`, which are those of `labels`, in the order of the vertices."""
    by_label = {label: vertex for vertex, label in enumerate(given.labels)}
    by_text: dict[str, int | None] = {}
    if any(label not in by_label for label in labels):
        for label, number in by_label.items():
            by_text[str(label)] = None if str(label) in by_text else number
    rows = [-1] * given.n
    for row, label in enumerate(labels):
        vertex = by_label[label] if label in by_label else by_text.get(str(label))
        if vertex is None:
            cause = f"{shown(label)} has a weight but is no vertex{nearest(label, given.labels)}"
            raise InputError(cause, file, weights.line(row))
        if rows[vertex] >= 0 and weights[rows[vertex]] != weights[row]:
            raise InputError(f"vertex {shown(label)} has two weights", file, weights.line(row))
        rows[vertex] = row
    if -1 in rows:
        raise InputError(f"vertex {shown(given.labels[rows.index(-1)])} has no weight", file)
    return weights.take(np.array(rows, dtype=np.int64))


def _weighted_graph(
    given: InputGraph, edges: ExactNumbers, vertices: ExactNumbers
) -> tuple[Graph, Fraction, Fraction]:
    """The graph with integer weights, their unit and the tolerance."""
    rows = _heaviest_rows(given, edges)
    common = math.lcm(edges.denominator, vertices.denominator)
    on_edges = edges.numerators[rows].astype(object) * (common // edges.denominator)
    on_vertices = vertices.numerators.astype(object) * (common // vertices.denominator)
    numbers = ExactNumbers(np.concatenate([on_edges, on_vertices]), common)
    if exact := scale_exactly(numbers):
        (scaled, unit), tolerance = exact, _ZERO
    else:
        terms = min(given.n, int(np.count_nonzero(on_edges))) + int(np.count_nonzero(on_vertices))
        scaled, unit, tolerance = scale_by_rounding(numbers, terms)
    ends = given.tails[rows], given.heads[rows]
    weights = scaled[: len(rows)], scaled[len(rows) :]
    return Graph.from_edges(given.n, *ends, *weights, directed=given.directed), unit, tolerance


def _heaviest_rows(given: InputGraph, edges: ExactNumbers) -> IntArray:
    """The edges that count. The others must not cost precision, so they go before scaling."""
    rows = np.flatnonzero(given.tails != given.heads)
    keys = given.edge_keys()[rows]
    order = np.argsort(keys)
    rows, is_first = rows[order], np.diff(keys[order], prepend=-1) != 0
    if is_first.all():
        return rows
    weights, group = edges.numerators[rows], np.cumsum(is_first) - 1
    is_heaviest = weights == np.maximum.reduceat(weights, np.flatnonzero(is_first))[group]
    heaviest: IntArray = rows[is_heaviest][np.diff(group[is_heaviest], prepend=-1) != 0]
    return heaviest
