"""A question about a graph, validated once, with its labels set aside and integer weights."""

from __future__ import annotations

import math
import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.problems import PROBLEMS, ProblemName
from polytime.trail_task import MAX_TRAIL_WEIGHT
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
from toolkit.pose.remarks import (
    label_remarks,
    surplus_remarks,
    trail_remarks,
    unused_weight_remarks,
)
from toolkit.support.messages import counted, listed, nearest, shown

if TYPE_CHECKING:
    from toolkit.pose.conditions import SideConditions
    from toolkit.pose.restating import Restatement, Weights

VertexWeights = str | os.PathLike[str] | Mapping[Any, Any]

_ZERO, _ONE = Fraction(0), Fraction(1)
_OPTIMISED = ("path", "cycle", "trail")


@dataclass(frozen=True, eq=False)
class Problem:
    """What is asked. An integer value in `graph`, times `unit` and `sign`, is a value as given.

    If the weights had to be rounded, that product is off by at most half of `tolerance`.
    `graph` knows nothing of the side conditions; `restated` has the task that does.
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
    conditions: SideConditions | None = None  # set too for a Hamiltonian problem with weights
    weights: Weights | None = None  # with `conditions`, and for a trail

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
        **side_conditions: Any,
    ) -> Problem:
        """The `side_conditions` are the fields of `SideConditions`, with labels for vertices."""
        given = input_graph
        weighted = weight is not None or vertex_weight is not None
        problem = _check_question(name, source, target, weighted, at_least)
        if problem == "trail" and vertex_weight is not None:
            raise InputError("the problem trail takes no vertex weights")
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
        conditions = _conditions(given, problem, weighted, side_conditions)
        weights, unit, tolerance = None, _ONE, _ZERO
        if problem == "trail":
            weights, unit, tolerance = _trail_weights(given, edges)
            graph = _graph_of(given, *weights)
        elif conditions is not None:
            if conditions.minimize and at_least is not None:
                raise InputError("--at-least does not go with --minimize")
            weights, unit, tolerance = _conditioned_weights(given, edges, vertices, conditions)
            graph = _graph_of(given, *weights)
        elif weighted:
            rows = _heaviest_rows(given, edges)
            on_rows, on_vertices, unit, tolerance = _scaled(given, rows, edges, vertices)
            graph = _graph_of(given, rows, on_rows, on_vertices)
        else:
            graph = Graph.from_edges(given.n, given.tails, given.heads, directed=given.directed)
        asked = start, end, weight, vertex_weight, at_least
        exact = edges, vertices
        return cls(given, problem, graph, *asked, unit, tolerance, *exact, conditions, weights)

    @property
    def weighted(self) -> bool:
        return self.weight is not None or self.vertex_weight is not None

    @property
    def sign(self) -> int:
        """-1 if the least value is sought, in which case `graph` has the weights negated."""
        return -1 if self.conditions is not None and self.conditions.minimize else 1

    @property
    def must_span(self) -> bool:
        """Whether it asks for the best Hamiltonian answer, and not whether there is one."""
        return self.name.startswith("hamiltonian") and (self.weighted or self.sign < 0)

    @property
    def top(self) -> int | None:
        return None if self.conditions is None else self.conditions.top

    @cached_property
    def restated(self) -> Restatement | None:
        """The task for a path or cycle with side conditions."""
        if self.conditions is None or self.weights is None or self.name == "trail":
            return None
        from toolkit.pose.restating import restate

        shape = {"closed": self.name.endswith("cycle"), "spanning": self.must_span}
        asked, ends = self.conditions, (self.source, self.target)
        if self.name == "hamiltonian-cycle":  # which passes through all of them
            asked = replace(asked, sources=())
        return restate(self.input, self.weights, asked, ends, **shape)

    @property
    def edge_count(self) -> int:
        """Loops and parallel edges count for a trail alone."""
        return len(self.input.tails) if self.name == "trail" else self.graph.m

    def exact_edge_weight(self, row: int) -> Exact:
        return self.exact_edge_weights[row]

    def exact_vertex_weight(self, vertex: int) -> Exact:
        return self.exact_vertex_weights[vertex]

    def summary(self) -> str:
        """One line that says what was read."""
        given, graph = self.input, self.graph
        parts = [counted(graph.n, "vertex"), counted(self.edge_count, "edge")]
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
        if self.name == "trail":
            remarks += trail_remarks(given)
        if self.name in _OPTIMISED or self.must_span:
            budgets = [] if self.conditions is None else [b.name for b in self.conditions.budget]
            on_vertices = self.name == "trail" or self.vertex_weight  # which a trail cannot use
            remarks += unused_weight_remarks(given, self.weight, on_vertices, budgets)
        return remarks + label_remarks(given)

    @property
    def _surplus_edges(self) -> tuple[int, int]:
        """How many loops, and how many parallel edges, the input has beyond those that count."""
        given = self.input
        surplus = len(given.tails) - (len(self.weights.rows) if self.weights else self.graph.m)
        loops = int(np.count_nonzero(given.tails == given.heads)) if surplus else 0
        return loops, surplus - loops


def _check_question(
    name: str, source: object, target: object, weighted: bool, at_least: Any
) -> ProblemName:
    if name not in PROBLEMS:
        raise InputError(f"there is no problem {shown(name)}; choose from {listed(PROBLEMS)}")
    if name == "cover" and weighted:
        raise InputError(f"the problem {name} takes no weights")
    if name not in _OPTIMISED and at_least is not None:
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


def _conditions(
    given: InputGraph, name: str, weighted: bool, keywords: Mapping[str, Any]
) -> SideConditions | None:
    asked = {key: value for key, value in keywords.items() if _is_set(key, value)}
    if not asked and not (weighted and name.startswith("hamiltonian")):
        return None
    from toolkit.pose.conditions import SideConditions

    return SideConditions.build(given, name, asked, lambda name: _edge_weights(given, name, "cost"))


def _is_set(key: str, value: Any) -> bool:
    if key in ("via", "avoid", "budget") and isinstance(value, list | tuple | set | dict):
        return bool(value)
    return value is not None and not (key == "minimize" and value is False)


def _find_column(columns: Mapping[str, Column], name: str) -> Column | None:
    """The column of this name, in any letter case if that leaves no doubt."""
    if name in columns:
        return columns[name]
    alike = [other for other in columns if other.casefold() == name.strip().casefold()]
    return columns[alike[0]] if len(alike) == 1 else None


def _choices(name: str, columns: Mapping[str, Column], owner: str) -> str:
    return nearest(name, columns) or f"; the {owner} have {listed(columns) or 'no attributes'}"


def _edge_weights(given: InputGraph, name: str, noun: str = "weight") -> ExactNumbers:
    if callable(name):
        raise InputError("weight must be the name of an edge attribute, not a function")
    column = _find_column(given.edge_attributes, str(name))
    if column is None and not len(given.tails):
        column = Column([])
    if column is None:
        hint = _choices(str(name), given.edge_attributes, "edges")
        raise InputError(f"there is no edge {noun} {shown(name)}{hint}", given.name, given.line)

    def describe(row: int) -> str:
        tail, head = given.labels[int(given.tails[row])], given.labels[int(given.heads[row])]
        return f"the {noun} {shown(name)} of the edge from {shown(tail)} to {shown(head)}"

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


def _conditioned_weights(
    given: InputGraph, edges: ExactNumbers, vertices: ExactNumbers, conditions: SideConditions
) -> tuple[Weights, Fraction, Fraction]:
    from toolkit.pose.conditions import undominated_rows
    from toolkit.pose.restating import Weights

    if conditions.minimize:
        edges, vertices = (ExactNumbers(-w.numerators, w.denominator) for w in (edges, vertices))
    if conditions.budget:
        rows = undominated_rows(given, edges, conditions.budget)
    else:
        rows = _heaviest_rows(given, edges)
    on_rows, on_vertices, unit, tolerance = _scaled(given, rows, edges, vertices)
    return Weights(rows, on_rows, on_vertices), unit, tolerance


def _trail_weights(given: InputGraph, edges: ExactNumbers) -> tuple[Weights, Fraction, Fraction]:
    from toolkit.pose.restating import Weights

    numbers, tolerance = ExactNumbers(edges.numerators.astype(object), edges.denominator), _ZERO
    if (exact := scale_exactly(numbers)) and np.abs(exact[0]).sum() <= MAX_TRAIL_WEIGHT:
        scaled, unit = exact
    else:
        terms = int(np.count_nonzero(numbers.numerators))
        scaled, unit, tolerance = scale_by_rounding(numbers, terms)
    return Weights(np.arange(len(scaled)), scaled, np.zeros(given.n, np.int64)), unit, tolerance


def _graph_of(given: InputGraph, rows: IntArray, on_rows: IntArray, on_vertices: IntArray) -> Graph:
    ends = given.tails[rows], given.heads[rows]
    return Graph.from_edges(given.n, *ends, on_rows, on_vertices, directed=given.directed)


def _scaled(
    given: InputGraph, rows: IntArray, edges: ExactNumbers, vertices: ExactNumbers
) -> tuple[IntArray, IntArray, Fraction, Fraction]:
    """Integer weights for these rows and for the vertices, their unit and the tolerance."""
    common = math.lcm(edges.denominator, vertices.denominator)
    on_edges = edges.numerators[rows].astype(object) * (common // edges.denominator)
    on_vertices = vertices.numerators.astype(object) * (common // vertices.denominator)
    numbers = ExactNumbers(np.concatenate([on_edges, on_vertices]), common)
    if exact := scale_exactly(numbers):
        (scaled, unit), tolerance = exact, _ZERO
    else:
        terms = min(given.n, int(np.count_nonzero(on_edges))) + int(np.count_nonzero(on_vertices))
        scaled, unit, tolerance = scale_by_rounding(numbers, terms)
    return scaled[: len(rows)], scaled[len(rows) :], unit, tolerance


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
