"""Collects the graph of a format that lists the neighbours of each vertex."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from polytime.graph import ints
from toolkit.errors import InputError
from toolkit.graph.columns import columns_of
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import exact_ratio
from toolkit.read.text.source import NO_DIRECTION

_NOTHING: Mapping[Any, Any] = {}


class Neighbours:
    def __init__(self, format: str, name: str | None = None) -> None:
        self.format, self.name = format, name
        self.numbers: dict[Hashable, int] = {}
        self._arcs: list[tuple[int, int]] = []
        self._records: list[Mapping[Any, Any]] = []
        self._lines: list[int] = []

    def add_vertex(self, label: Any) -> int:
        try:
            return self.numbers.setdefault(label, len(self.numbers))
        except TypeError as error:
            raise InputError(f"a vertex must be hashable: {error}") from None

    def add(
        self, tail: Any, head: Any, record: Mapping[Any, Any] = _NOTHING, line: int | None = None
    ) -> None:
        self._arcs.append((self.add_vertex(tail), self.add_vertex(head)))
        self._records.append(record)
        if line is not None:
            self._lines.append(line)

    def is_mutual(self) -> bool:
        """Whether each neighbour lists its vertex in turn, with the same attributes."""
        return self._pair_up()[1]

    def finish(self, directed: bool | None, *, one_sided_is_arc: bool = False) -> InputGraph:
        """The graph. Undirected, an edge that both ends list is one edge.

        If `directed` is None, mutual lists are undirected, and `one_sided_is_arc` decides others.
        """
        tails, heads = (ints([arc[end] for arc in self._arcs]) for end in (0, 1))
        columns = columns_of(self._records, ints(self._lines) if self._lines else None)
        arcs = InputGraph(list(self.numbers), tails, heads, True, self.name, self.format, columns)
        if directed:
            return arcs
        rows, is_mutual = self._pair_up()
        is_guess = directed is None and not is_mutual
        if is_guess and one_sided_is_arc:
            remark = (
                "not every neighbour lists its vertex in turn, so the graph was read as directed, "
                "from each vertex to those that it lists (see --undirected)"
            )
            return replace(arcs, remarks=(remark,))
        remarks = (NO_DIRECTION,) if is_guess else ()
        return replace(arcs.keeping(ints(rows)), directed=False, two_way=is_mutual, remarks=remarks)

    def _pair_up(self) -> tuple[list[int], bool]:
        """The rows that are not the reverse of an earlier one, and whether all have a reverse."""
        waiting: Counter[Hashable] = Counter()
        rows = []
        for row, ((tail, head), record) in enumerate(zip(self._arcs, self._records, strict=True)):
            key = frozenset((name, _value(v)) for name, v in record.items()) if record else None
            if waiting.get((head, tail, key)):
                waiting[head, tail, key] -= 1
            else:
                rows.append(row)
                waiting[tail, head, key] += tail != head
        return rows, not any(waiting.values())


def _value(value: Any) -> Hashable:
    """What makes 1 and 1.0 equal."""
    try:
        return exact_ratio(value)
    except ValueError:
        return repr(value)
