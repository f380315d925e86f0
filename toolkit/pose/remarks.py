"""Signs that a graph is not quite the one that was meant. They are pointed out, never mended."""

from __future__ import annotations

import unicodedata
from collections.abc import Hashable, Mapping

from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.graph.weights import is_number
from toolkit.support.messages import listed, shown

_SAMPLE_ROWS = 20
_LEFTOVERS = frozenset(
    ["nan", "NaN", "NA", "n/a", "N/A", "NULL", "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "Total"]
)


def weight_columns(columns: Mapping[str, Column]) -> list[str]:
    """The columns that start with numbers, and are not 1 throughout."""
    names = []
    for name, column in columns.items():
        sample = (column[row] for row in range(min(len(column), _SAMPLE_ROWS)))
        texts = [text for value in sample if value is not None and (text := str(value))]
        is_numeric = bool(texts) and all(map(is_number, texts))
        if (name == "weight" or (is_numeric and name.lower() not in ("id", "key"))) and not all(
            isinstance(value, Hashable) and value in (1, "1", "1.0") for value in column
        ):
            names.append(name)
    return names


def label_remarks(graph: InputGraph) -> list[str]:
    if isinstance(graph.labels, NumberLabels):
        return []
    texts = [label for label in graph.labels if isinstance(label, str)]
    remarks = []
    if twins := _twins(texts):
        pairs = ", ".join(f"{shown(one)} and {shown(other)}" for one, other in twins[:3])
        more = f", and {len(twins) - 3:,} more" if len(twins) > 3 else ""
        remarks.append(
            f"labels that differ only by case or encoding are different vertices: {pairs}{more}"
        )
    if graph.name and (leftovers := _LEFTOVERS.intersection(texts)):
        remarks.append(f"read as vertices, like any other label: {listed(sorted(leftovers))}")
    return remarks


def _twins(labels: list[str]) -> list[tuple[str, str]]:
    joined = "".join(labels)
    if joined.isascii() and joined in (joined.lower(), joined.upper()):
        return []
    first: dict[str, str] = {}
    twins = []
    for label in labels:
        earlier = first.setdefault(unicodedata.normalize("NFKC", label).casefold(), label)
        if earlier != label:
            twins.append((earlier, label))
    return twins
