"""Writers of the formats with one edge a line. Each yields lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import plain_text
from toolkit.support.messages import shown

_NEEDS_QUOTES = re.compile(r'[\s",;|]|^[#%{]')
_UNWRITABLE = re.compile(r"^[#%]?\s|\s$|^$|[\0\r\ufeff\ud800-\udfff]")


def text_labels(graph: InputGraph) -> list[str]:
    labels = list(map(str, graph.labels))
    if len(set(labels)) < len(labels):
        raise InputError("two vertices have the same label as text")
    return labels


def text_values(column: Column) -> list[str | None]:
    """The values as text, with a point as the decimal mark. None marks a missing one."""
    return [
        None if value is None or str(value) == "" else _text(value) for value in plain_text(column)
    ]


def edge_list(graph: InputGraph) -> Iterator[str]:
    names, rows = _table(graph, one_line=True)
    # Without the names, a reader could take the first edge for a header or for the size.
    is_plain = len(names) == 2 and all(str(label).isdecimal() for label in graph.labels)
    if graph.directed:
        yield "# Directed graph"
    if not is_plain or not rows or rows[0][1] == str(len(rows) - 1):
        yield "# " + " ".join(names)
    yield from (" ".join(cell or '""' for cell in row) for row in rows)


def csv(graph: InputGraph) -> Iterator[str]:
    names, rows = _table(graph)
    return map(",".join, [names, *rows])


def tsv(graph: InputGraph) -> Iterator[str]:
    names, rows = _table(graph)
    return map("\t".join, [names, *rows])


def dimacs(graph: InputGraph) -> Iterator[str]:
    yield f"p {'sp' if graph.directed else 'edge'} {graph.n} {len(graph.tails)}"
    if "weight" in graph.vertex_attributes:
        for vertex, weight in enumerate(_numbers(graph.vertex_attributes["weight"]), 1):
            yield f"n {vertex} {weight}"
    columns: list[Sequence[Any]] = [(graph.tails + 1).tolist(), (graph.heads + 1).tolist()]
    if "weight" in graph.edge_attributes:
        columns.append(_numbers(graph.edge_attributes["weight"]))
    template = ("a" if graph.directed else "e") + " {}" * len(columns)
    yield from map(template.format, *columns)


def pace(graph: InputGraph) -> Iterator[str]:
    refuse_weights(graph, of_edges=True)
    if graph.directed:
        raise InputError("it is directed; use dimacs")
    yield f"p tw {graph.n} {len(graph.tails)}"
    yield from map("{} {}".format, (graph.tails + 1).tolist(), (graph.heads + 1).tolist())


def _text(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, Fraction):
        decimal = Decimal(value.numerator) / value.denominator
        return str(decimal) if decimal == value else str(value)
    return str(value)


def _numbers(column: Column) -> list[str | None]:
    texts = text_values(column)
    if any(text is None or len(text.split()) != 1 for text in texts):
        raise InputError("some weight is missing or is no number")
    return texts


def _table(graph: InputGraph, *, one_line: bool = False) -> tuple[list[str], list[tuple[str, ...]]]:
    """The header and the rows, quoted where necessary."""
    refuse_weights(graph, of_edges=False)
    labels = text_labels(graph)
    degrees = np.bincount(np.concatenate([graph.tails, graph.heads]), minlength=graph.n)
    if not degrees.all():
        lonely = shown(labels[degrees.argmin()])
        raise InputError(f"vertex {lonely} has no edge; use json, graphml, gml or dimacs")
    for label in labels:
        if _UNWRITABLE.search(label) or (one_line and (label[0] in "#%" or "\n" in label)):
            raise InputError(f"the label {shown(label)} would not be read back; use json")
    labels = list(map(_quoted, labels))
    names = ["source", "target"]
    columns = [list(map(labels.__getitem__, ends.tolist())) for ends in (graph.tails, graph.heads)]
    for name, column in graph.edge_attributes.items():
        if name.lower() not in ("source", "target") and (not one_line or name == "weight"):
            names.append(_quoted(name))
            columns.append([_quoted(text or "") for text in text_values(column)])
    return names, list(zip(*columns, strict=True))


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def refuse_weights(graph: InputGraph, *, of_edges: bool) -> None:
    for owner, columns in ("vertex", graph.vertex_attributes), ("edge", graph.edge_attributes):
        if "weight" in columns and (of_edges or owner == "vertex"):
            raise InputError(f"it has {owner} weights; use json, graphml or gml")
