"""Signs that a graph is not quite the one that was meant. They are pointed out, never mended."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Hashable, Mapping

import numpy as np

from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph, NumberLabels
from toolkit.graph.weights import is_number
from toolkit.support.messages import counted, listed, shown

_SAMPLE_ROWS = 20
_SILENT_ON_DIRECTION = ("edgelist", "csv", "tsv", "edges", "pandas")
_VERTEX_WEIGHT = re.compile("weight$|duration", re.IGNORECASE)
_LEFTOVERS = frozenset(
    ["nan", "NaN", "NA", "n/a", "N/A", "NULL", "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "Total"]
)


def surplus_remarks(graph: InputGraph, loops: int, parallel: int) -> list[str]:
    """On the edges that the question leaves out."""
    remarks = [f"dropped {counted(loops, 'loop')}"] if loops else []
    if parallel:
        remark = f"merged {counted(parallel, 'parallel edge')}, keeping the best between two ends"
        if _may_be_opposite_arcs(graph):
            flag = "--directed" if graph.name else "a directed graph"
            remark += f"; some run opposite ways, so if they are arcs, give {flag}"
        remarks.append(remark)
    return remarks


def trail_remarks(graph: InputGraph) -> list[str]:
    """A list that gives each edge in both directions would let a trail use it twice."""
    if graph.directed or not _has_opposite_edges(graph):
        return []
    flag = "--directed" if graph.name else "a directed graph"
    return [
        "some edges are given both ways round, and a trail may use each of them; "
        f"if they are arcs, give {flag}"
    ]


def _may_be_opposite_arcs(graph: InputGraph) -> bool:
    if graph.directed or graph.format not in _SILENT_ON_DIRECTION or graph.two_way:
        return False
    if "directed" in graph.read_options:
        return False
    return _has_opposite_edges(graph)


def _has_opposite_edges(graph: InputGraph) -> bool:
    keys = graph.edge_keys()
    return bool(np.isin(keys[graph.tails < graph.heads], keys[graph.tails > graph.heads]).any())


def unused_weight_remarks(
    graph: InputGraph, weight: object, vertex_weight: object, budgets: list[str]
) -> list[str]:
    """On the weights that the graph has and the question does not ask for."""
    # Only Python can give a graph that has no name.
    flags = ("--weight", "--vertex-weights") if graph.name else ("weight=", "vertex_weight=")
    remarks = []
    unused = {name: one for name, one in graph.edge_attributes.items() if name not in budgets}
    if weight is None and (names := _weight_columns(unused)):
        remarks.append(f"edge weights are not used; {flags[0]} takes {listed(names)}")
    if vertex_weight is None:
        names = [name for name in graph.vertex_attributes if _VERTEX_WEIGHT.match(name)]
        if names:
            remarks.append(f"vertex weights are not used; {flags[1]} takes {listed(names)}")
    return remarks


def _weight_columns(columns: Mapping[str, Column]) -> list[str]:
    """The columns that start with numbers, and are not 1 throughout."""
    names = []
    for name, column in columns.items():
        sample = (column[row] for row in range(min(len(column), _SAMPLE_ROWS)))
        texts = [text for value in sample if value is not None and (text := str(value))]
        is_numeric = bool(texts) and all(map(is_number, texts))
        if (name == "weight" or (is_numeric and name.lower() not in ("id", "key"))) and not all(
            isinstance(value, Hashable) and value in (1, "1", "1.0") for value in column.used()[0]
        ):
            names.append(name)
    return names


def label_remarks(graph: InputGraph) -> list[str]:
    if isinstance(graph.labels, NumberLabels | range):
        return []
    texts = [label for label in graph.labels if isinstance(label, str)]
    remarks = []
    if twins := _twins(texts):
        pairs = ", ".join(f"{shown(one)} and {shown(other)}" for one, other in twins[:3])
        more = f", and {len(twins) - 3:,} more" if len(twins) > 3 else ""
        remarks.append(
            "labels that differ only by case, encoding or a full stop are different vertices: "
            f"{pairs}{more}"
        )
    if graph.name and (leftovers := _LEFTOVERS.intersection(texts)):
        remarks.append(f"read as vertices, like any other label: {listed(sorted(leftovers))}")
    return remarks


def _twins(labels: list[str]) -> list[tuple[str, str]]:
    joined = "".join(labels)
    if joined.isascii() and "." not in joined and joined in (joined.lower(), joined.upper()):
        return []
    first: dict[str, str] = {}
    twins = []
    for label in labels:
        plain = unicodedata.normalize("NFKC", label).casefold().removesuffix(".")
        earlier = first.setdefault(plain, label)
        if earlier != label:
            twins.append((earlier, label))
    return twins
