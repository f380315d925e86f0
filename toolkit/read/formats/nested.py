"""Graphs in nested lists and mappings, which come from Python or from JSON."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from polytime.graph import ints
from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import exact_ratio
from toolkit.read.formats.neighbours import Neighbours
from toolkit.read.text.symmetry import undirected_if_symmetric
from toolkit.support.messages import shown

_NEIGHBOUR_KEYS = ("to", "target", "dest", "neighbor", "neighbour", "node", "vertex", "id", "name")
_LIST_KEYS = ("neighbors", "neighbours", "adjacent", "adj", "edges", "successors")

Label = Callable[[Any], Any]


def of_lists(
    lists: Sequence[tuple[Any, Any]],
    format: str,
    directed: bool | None,
    name: str | None = None,
    label: Label = lambda vertex: vertex,
) -> InputGraph:
    """From each vertex with its neighbours, which may bring a weight or attributes."""
    graph = Neighbours(format, name)
    for vertex, _ in lists:
        graph.add_vertex(label(vertex))
    owners = dict(graph.numbers)
    # With an entry for every pair, also of a vertex with itself, it is a matrix.
    is_matrix = len(owners) > 1 and all(
        isinstance(others, Mapping) and others.keys() == owners.keys() for _, others in lists
    )
    for vertex, others in lists:
        for other, data in _entries(vertex, others, owners, label):
            if not (is_matrix and _is_no_edge(data)):
                for record in _records(data, other):
                    graph.add(label(vertex), label(other), record)
    _refuse_swapped_pairs(lists, graph, owners, label)
    if None in graph.numbers:
        raise InputError("a vertex is missing or null")
    found = graph.finish(directed, one_sided_is_arc=True)
    remark = "each vertex lists all, as in a matrix, so 0 was read as no edge"
    return replace(found, remarks=(*found.remarks, remark)) if is_matrix else found


def of_matrix(
    rows: Sequence[Sequence[Any]], labels: Sequence[Hashable], format: str, directed: bool | None
) -> InputGraph:
    """From a square of numbers, in which 0, False and None are no edge."""
    if not is_square(rows):
        raise InputError(f"an adjacency matrix of {len(rows):,} rows needs as many entries in each")
    if directed is None and _lacks_a_triangle(rows):
        raise InputError(
            "one triangle of the matrix is blank; give --undirected if it mirrors the other, "
            "or else --directed"
        )
    arcs = [
        (tail, head, 1 if entry is True else entry)
        for tail, row in enumerate(rows)
        for head, entry in enumerate(row)
        if entry not in (0, "0") and not _is_no_edge(entry)
    ]
    ends = (ints([arc[end] for arc in arcs]) for end in (0, 1))
    return of_entries(labels, next(ends), next(ends), [arc[2] for arc in arcs], format, directed)


def of_entries(
    labels: Sequence[Hashable],
    tails: Any,
    heads: Any,
    weights: list[Any],
    format: str,
    directed: bool | None,
) -> InputGraph:
    """From the entries of a dense matrix that are not 0."""
    numbers = {_number(w): w for w in {str(weight): weight for weight in weights}.values()}
    if None in numbers:
        cause = f"the entry {shown(numbers[None])} is not a finite number; 0 means no edge"
        raise InputError(cause)
    columns = {"weight": Column(weights)}
    arcs = InputGraph(labels, ints(tails), ints(heads), True, None, format, columns)
    graph = arcs if directed else undirected_if_symmetric(arcs)
    remarks = ["an entry of -1 is an edge; only 0 means none"] if (-1, 1) in numbers else []
    if graph.directed and directed is None:
        remarks.append("the matrix is not symmetric, so it was read as directed, row to column")
    return replace(graph, remarks=tuple(remarks))


def _lacks_a_triangle(rows: Sequence[Sequence[Any]]) -> bool:
    above = all(entry is None for at, row in enumerate(rows) for entry in row[at + 1 :])
    below = all(entry is None for at, row in enumerate(rows) for entry in row[:at])
    return above != below


def is_square(rows: Sequence[Sequence[Any]]) -> bool:
    return all(len(row) == len(rows) for row in rows)


def may_be_matrix(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether a few rows that could be edges are also a square without loops, or of 0 and 1."""
    if not is_square(rows):
        return False
    is_binary = all(_is_no_edge(entry) or _number(entry) == (1, 1) for row in rows for entry in row)
    return is_binary or all(_is_no_edge(row[place]) for place, row in enumerate(rows))


def is_listed(key: str, mapping: Mapping[Any, Any]) -> bool:
    """Whether a key is among the neighbours of another, so that it is a vertex."""
    return any(key in _names(part) for own, part in mapping.items() if own != key)


def lists_a_key(mapping: Mapping[Any, Any]) -> bool:
    return any(name in mapping for part in mapping.values() for name in _names(part))


def may_be_table(mapping: Mapping[Any, Any]) -> bool:
    """Whether the values are as long as each other, and name none of the keys."""
    parts = list(mapping.values())
    if len(parts) < 2 or not all(isinstance(key, str) for key in mapping):
        return False
    is_even = all(isinstance(part, Collection) and len(part) == len(parts[0]) > 0 for part in parts)
    return is_even and not lists_a_key(mapping)


def rows_of_columns(columns: Mapping[str, Any]) -> list[dict[str, Any]] | None:
    """The rows of a table that is given as lists, or as mappings with the same keys."""
    parts = list(columns.values())
    if all(isinstance(part, Mapping) and part.keys() == parts[0].keys() for part in parts):
        parts = [[part[key] for key in parts[0]] for part in parts]
    if any(isinstance(part, Mapping) or len(part) != len(parts[0]) for part in parts):
        return None
    return [dict(zip(columns, row, strict=True)) for row in zip(*parts, strict=True)]


def _names(others: Any) -> list[str]:
    """The texts that would be neighbours, if this is what a vertex lists."""
    if isinstance(others, Mapping) and (keys := [key for key in _LIST_KEYS if key in others]):
        return [*others, *_names(others[keys[0]])]
    if isinstance(others, str | bytes) or not isinstance(others, Collection):
        return []
    names = []
    for other in others:
        if isinstance(other, Mapping):
            names += [other[key] for key in _NEIGHBOUR_KEYS if key in other][:1] or [*other][:1]
        else:
            names += other[:1] if isinstance(other, list | tuple) else [other]
    return [name for name in names if isinstance(name, str)]


def _entries(
    vertex: Any, others: Any, owners: Mapping[Any, Any], label: Label = lambda vertex: vertex
) -> Iterable[tuple[Any, Any]]:
    """Each neighbour with what is said of its edge: a weight, attributes or an empty mapping."""
    if isinstance(others, Mapping):
        keys = [key for key in _LIST_KEYS if key in others and key not in owners]
        if not keys:
            return others.items()
        return _entries(vertex, others[keys[0]], owners, label)
    if others is None:
        return ()
    if isinstance(others, str | bytes) or not isinstance(others, Iterable):
        raise InputError(f"expected the neighbours of {shown(vertex)}, found {shown(others)}")
    if isinstance(others, np.ndarray):
        others = others.tolist()
    return [_entry(vertex, other, owners, label) for other in others]


def _entry(vertex: Any, item: Any, owners: Mapping[Any, Any], label: Label) -> tuple[Any, Any]:
    def is_owner(value: Any) -> bool:
        try:
            return label(value) in owners
        except TypeError:
            return False

    if isinstance(item, Mapping):
        tail = item.get("source", item.get("from", vertex))
        if (keys := [key for key in _NEIGHBOUR_KEYS if key in item]) and label(tail) == label(
            vertex
        ):
            return item[keys[0]], {name: v for name, v in item.items() if name != keys[0]}
        if len(item) == 1:
            return next(iter(item.items()))
    elif not isinstance(item, list | tuple) or is_owner(item):
        return item, {}
    elif len(item) == 2 and is_owner(item[0]) and _is_data(item[1]):
        return item[0], item[1]
    elif isinstance(vertex, tuple) and not any(isinstance(part, tuple) for part in item):
        return item, {}  # a tuple like the others, but without a list
    elif len(item) == 2 and _is_data(item[1]):
        return item[0], item[1]
    raise InputError(
        f"{shown(vertex)} lists {shown(item)}, which is neither a vertex nor (vertex, weight)"
    )


def _refuse_swapped_pairs(
    lists: Sequence[tuple[Any, Any]], graph: Neighbours, owners: Mapping[Any, Any], label: Label
) -> None:
    """Programs that search for shortest paths often keep pairs of (weight, vertex)."""
    items = [item for _, others in lists if isinstance(others, list | tuple) for item in others]
    pairs = [item for item in items if isinstance(item, list | tuple) and len(item) == 2]
    if len(graph.numbers) > len(owners) and len(pairs) == len(items) > 0:
        seconds = [label(pair[1]) for pair in pairs]
        if all(isinstance(second, int | str) and second in owners for second in seconds):
            raise InputError(
                "the pairs may be (weight, vertex); give each vertex a list, or swap them"
            )


def _is_data(value: Any) -> bool:
    return isinstance(value, Mapping) or (type(value) is not str and _number(value) is not None)


def _records(data: Any, other: Any) -> list[Mapping[Any, Any]]:
    """The attributes of each edge to one neighbour. networkx keys the edges of a multigraph."""
    if isinstance(data, Mapping):
        is_keyed = all(isinstance(v, Mapping) and str(k).isdecimal() for k, v in data.items())
        return [dict(part) for part in data.values()] if data and is_keyed else [dict(data)]
    if data is False:
        return []
    if data is None or data is True:
        return [{}]
    if _number(data) is None:
        raise InputError(f"expected a weight or attributes under {shown(other)}, not {shown(data)}")
    return [{"weight": data}]


def _is_no_edge(entry: Any) -> bool:
    return entry is None or _number(entry) == (0, 1)


def _number(value: Any) -> tuple[int, int] | None:
    try:
        return exact_ratio(value)
    except ValueError:
        return None
