"""Collects the graph of a format that names vertices and edges one at a time, in any order."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from polytime.graph import IntArray, ints
from toolkit.graph.columns import columns_of
from toolkit.graph.input_graph import InputGraph
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import mixed
from toolkit.support.messages import shown

Record = dict[str, Any]

TRUTH = {"true": True, "1": True, "false": False, "0": False}


@dataclass
class Items:
    """The attributes of the vertices, or of the edges."""

    records: list[Record] = field(default_factory=list)
    lines: list[int | None] = field(default_factory=list)
    defaults: Record = field(default_factory=dict)

    def columns(self) -> Mapping[str, Any]:
        lines = None if None in self.lines else np.array(self.lines, dtype=np.int64)
        return columns_of(self.records, lines, self.defaults)


class Builder:
    def __init__(self, source: Source, format: str) -> None:
        self.source = source
        self.format = format
        self.directed = False  # of the edges that do not say
        self.numbers: dict[str, int] = {}
        self.vertices = Items()
        self.edges = Items()
        self._ends: list[str] = []
        self._directions: list[bool | None] = []

    def direction(self, word: str | None, meanings: Mapping[str, bool], line: int) -> bool | None:
        """Whether `word` means directed; None if the file does not say."""
        if word is None:
            return None
        if word.strip().lower() not in meanings:
            cause = f"the direction must be {' or '.join(meanings)}, not {shown(word)}"
            raise self.source.error(cause, line)
        return meanings[word.strip().lower()]

    def add_vertex(self, id: str | None, record: Record, line: int | None) -> None:
        if id is None:
            raise self.source.error("a node has no id", line)
        if id in self.numbers:
            if self.vertices.records[self.numbers[id]] != record:
                raise self.source.error(f"two nodes have the id {shown(id)}", line)
            return
        self.numbers[id] = len(self.numbers)
        self.vertices.records.append(record)
        self.vertices.lines.append(line)

    def add_edge(
        self,
        tail: str | None,
        head: str | None,
        record: Record,
        line: int | None,
        directed: bool | None = None,
    ) -> None:
        if tail is None or head is None:
            raise self.source.error("an edge lacks its source or its target", line)
        self._ends += tail, head
        self._directions.append(directed)
        self.edges.records.append(record)
        self.edges.lines.append(line)

    def finish(self, *, use_labels: bool = False) -> InputGraph:
        """The graph. With `use_labels`, unique "label" attributes replace the ids."""
        ends = self._numbered_ends()
        is_arc = np.array([self.directed if d is None else d for d in self._directions], dtype=bool)
        graph = InputGraph(
            self._labels() if use_labels else list(self.numbers),
            ints(ends[::2]),
            ints(ends[1::2]),
            directed=self.directed,
            name=self.source.name,
            format=self.format,
            edge_attributes=self.edges.columns(),
            vertex_attributes=self.vertices.columns(),
        )
        return mixed(graph, is_arc, self.source)

    def _numbered_ends(self) -> IntArray:
        if not self.numbers:  # a file that lists only its edges
            for index, id in enumerate(self._ends):
                self.add_vertex(id, {}, self.edges.lines[index // 2])
        ends = ints([self.numbers.get(id, -1) for id in self._ends])
        if (ends < 0).any():
            index = int(ends.argmin())
            cause = f"an edge ends at {shown(self._ends[index])}, which is the id of no node"
            raise self.source.error(cause, self.edges.lines[index // 2])
        return ends

    def _labels(self) -> Sequence[str]:
        ids = list(self.numbers)
        labels = [str(r.get("label", id)) for id, r in zip(ids, self.vertices.records, strict=True)]
        return labels_or_ids(labels, ids, self.source)


def gephi_direction(edge: Record) -> bool | None:
    """Whether an edge is an arc, if its type says."""
    kind = str(edge.get("Type", edge.get("type"))).lower()
    return {"directed": True, "undirected": False}.get(kind)


def labels_or_ids(labels: list[str], ids: Sequence[str], source: Source) -> Sequence[str]:
    if source.options.labels == "id":
        return ids
    if len(set(labels)) == len(labels):
        return labels
    source.remarks.append("the labels are not unique, so vertices go by their ids")
    return ids
