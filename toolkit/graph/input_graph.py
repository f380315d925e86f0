"""A graph as it was given: with its labels, loops, parallel edges and unparsed attributes."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from polytime.graph import FloatArray, IntArray, ints
from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.weights import plain_records
from toolkit.support.limits import check_size
from toolkit.support.messages import counted, listed, nearest, shown

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, eq=False)
class NumberLabels(Sequence[str]):
    """The labels of numbered vertices, which take no memory until they are asked for."""

    numbers: range

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, index: Any) -> Any:
        found = self.numbers[index]
        return NumberLabels(found) if isinstance(found, range) else str(found)

    def __iter__(self) -> Iterator[str]:
        return map(str, self.numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberLabels | list) and list(self) == list(other)

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        if not isinstance(value, str) or str(int(value)) != value:
            raise ValueError(value)
        return self.numbers[start:stop].index(int(value)) + start


@dataclass(frozen=True, eq=False, repr=False)
class InputGraph:
    """A graph as read. Edge i joins `labels[tails[i]]` to `labels[heads[i]]`."""

    labels: Sequence[Hashable]
    tails: IntArray
    heads: IntArray
    directed: bool
    name: str | None = None
    format: str = "python"
    edge_attributes: Mapping[str, Column] = field(default_factory=dict)
    vertex_attributes: Mapping[str, Column] = field(default_factory=dict)
    intervals: FloatArray | None = None
    two_way: bool = False  # no end was written first, so a digraph gets both arcs of each edge
    line: int | None = None  # where it stands in a file of many graphs
    remarks: tuple[str, ...] = ()  # what the reader had to assume
    read_options: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_size(self.n, len(self.tails), self.name, self.line)

    def __repr__(self) -> str:
        size = f"{counted(self.n, 'vertex')}, {counted(len(self.tails), 'edge')}"
        direction = "directed" if self.directed else "undirected"
        return f"<InputGraph {self.name or self.format}: {size}, {direction}>"

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def has_parallel_edges(self) -> bool:
        return bool((np.diff(np.sort(self.edge_keys())) == 0).any())

    def edge_keys(self) -> IntArray:
        """A number for each edge, which only the edges parallel to it share."""
        if self.directed:
            return self.tails * self.n + self.heads
        return ints(
            np.minimum(self.tails, self.heads) * self.n + np.maximum(self.tails, self.heads)
        )

    @cached_property
    def coordinates(self) -> FloatArray | None:
        """Where each vertex lies, if all have the attributes x and y, or pos."""
        columns = {name.lower(): column for name, column in self.vertex_attributes.items()}
        points: list[Any]
        with contextlib.suppress(TypeError, ValueError, LookupError, OverflowError):
            if "x" in columns and "y" in columns:
                points = list(zip(columns["x"], columns["y"], strict=True))
            else:
                points = [_point(position) for position in columns["pos"]]
            found = np.array(points, dtype=np.float64).reshape(self.n, 2)
            if np.isfinite(found).all() and (self.n == 1 or (found != found[0]).any()):
                return found
        return None

    def find_vertex(self, label: object) -> int:
        """The number of the vertex with this label or, failing that, with this label as text."""
        with contextlib.suppress(ValueError):
            return self.labels.index(label)
        text = str(label)
        if isinstance(self.labels, NumberLabels) and self.n:
            with contextlib.suppress(ValueError):
                return self.labels.index(text)
            hint = f"the vertices are {self.labels[0]} to {self.labels[-1]}"
            raise InputError(f"there is no vertex {shown(label)}; {hint}", self.name, self.line)
        alike = [vertex for vertex, other in enumerate(self.labels) if str(other) == text]
        if len(alike) == 1:
            return alike[0]
        hint = self._naming_hint(text) or nearest(label, self.labels)
        if not hint and self.n:
            hint = f"; the vertices are {listed(self.labels, 5)}"
        raise InputError(f"there is no vertex {shown(label)}{hint}", self.name, self.line)

    def _naming_hint(self, text: str) -> str:
        """A clause for one who names a vertex by an attribute, and not by its id."""
        for name, column in self.vertex_attributes.items():
            if name.lower() in ("label", "name"):
                for label, value in zip(self.labels, column, strict=True):
                    if str(value) == text:
                        option = f", or give --labels {name}" if self.name else ""
                        return f"; that is the {name} of {shown(label)}, so name that{option}"
        return ""

    def with_direction(self, directed: bool | None) -> InputGraph:
        """The same edges, read as directed or as undirected. None changes nothing."""
        if directed is None or directed == self.directed:
            return self
        graph = self.with_reverses(np.arange(len(self.tails))) if self.two_way else self
        return replace(graph, directed=directed, two_way=False)

    def with_remarks(self, remarks: Sequence[str]) -> InputGraph:
        return replace(self, remarks=(*self.remarks, *remarks)) if remarks else self

    def with_reverses(self, rows: IntArray) -> InputGraph:
        """The graph with a reversed copy of these edges as well. A loop is its own reverse."""
        rows = rows[self.tails[rows] != self.heads[rows]]
        both = np.concatenate([np.arange(len(self.tails)), rows])
        return replace(
            self,
            tails=np.concatenate([self.tails, self.heads[rows]]),
            heads=np.concatenate([self.heads, self.tails[rows]]),
            edge_attributes={name: c.take(both) for name, c in self.edge_attributes.items()},
        )

    def keeping(self, rows: IntArray) -> InputGraph:
        """The graph with these edges only."""
        return replace(
            self,
            tails=self.tails[rows],
            heads=self.heads[rows],
            edge_attributes={name: c.take(rows) for name, c in self.edge_attributes.items()},
        )

    def to_networkx(self) -> nx.Graph[Any]:
        """A networkx copy, a multigraph if edges repeat. Attributes become numbers if they can."""
        import networkx as nx

        graph: nx.Graph[Any]
        if self.has_parallel_edges:
            graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        else:
            graph = nx.DiGraph() if self.directed else nx.Graph()
        labels = list(self.labels)
        graph.add_nodes_from(
            zip(labels, plain_records(self.vertex_attributes, self.n), strict=True)
        )
        records = plain_records(self.edge_attributes, len(self.tails))
        edges = zip(self.tails.tolist(), self.heads.tolist(), records, strict=True)
        graph.add_edges_from((labels[tail], labels[head], data) for tail, head, data in edges)
        return graph


def _point(position: Any) -> Any:
    """The first two numbers of a sequence, or of a text such as "1.5,2!" or "(1.5, 2)"."""
    if isinstance(position, str):
        return re.split(r"[,\s]+", position.strip("()[]! "))[:2]
    return position[:2]
