"""The attributes of edges or of vertices, a column for each, unparsed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from polytime.graph import IntArray


@dataclass(frozen=True, eq=False)
class Column:
    """One attribute of every edge, or of every vertex, as given. None marks a missing value.

    With `codes`, row i holds `values[codes[i]]`, so that a repeated value is parsed once.
    """

    values: Sequence[Any]
    lines: IntArray | None = None
    codes: IntArray | None = None
    decimal: str | None = "."  # None where people typed the numbers, with either mark
    likely_decimal: str = "."

    def __len__(self) -> int:
        return len(self.values if self.codes is None else self.codes)

    def __iter__(self) -> Iterator[Any]:
        if self.codes is None:
            return iter(self.values)
        return map(self.values.__getitem__, self.codes.tolist())

    def __getitem__(self, row: int) -> Any:
        return self.values[row if self.codes is None else int(self.codes[row])]

    def line(self, row: int) -> int | None:
        return None if self.lines is None else int(self.lines[row])

    def take(self, rows: IntArray) -> Column:
        return replace(
            self,
            codes=rows if self.codes is None else self.codes[rows],
            lines=None if self.lines is None else self.lines[rows],
        )

    def used(self) -> tuple[Sequence[Any], IntArray]:
        """The values that some row holds, and each row's index among them."""
        if self.codes is None:
            return self.values, np.arange(len(self.values))
        is_used = np.zeros(len(self.values), dtype=np.bool_)
        is_used[self.codes] = True
        values = [self.values[code] for code in np.flatnonzero(is_used).tolist()]
        return values, (np.cumsum(is_used) - 1)[self.codes]


def columns_of(
    records: Sequence[Mapping[Any, Any]],
    lines: IntArray | None = None,
    defaults: Mapping[str, Any] | None = None,
) -> dict[str, Column]:
    """Turn one mapping for each edge or vertex into one column for each attribute."""
    defaults = defaults or {}
    names = dict.fromkeys([*defaults, *(name for record in records for name in record)])
    return {str(name): Column(_Field(records, name, defaults.get(name)), lines) for name in names}


@dataclass(frozen=True)
class _Field(Sequence[Any]):
    """One key of each record. A view, because every record may bring keys of its own."""

    records: Sequence[Mapping[Any, Any]]
    key: Any
    default: Any

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, index: Any) -> Any:
        return self.records[index].get(self.key, self.default)

    def __iter__(self) -> Iterator[Any]:
        return (record.get(self.key, self.default) for record in self.records)
