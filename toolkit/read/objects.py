"""Python objects as input graphs. The objects are only read, never changed."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from polytime.graph import ints
from toolkit.errors import InputError
from toolkit.graph.columns import Column, columns_of
from toolkit.graph.input_graph import InputGraph
from toolkit.read.files import read_graph
from toolkit.support.limits import check_size
from toolkit.support.messages import listed, shown

_KINDS = "a networkx graph, a list of edges, a scipy sparse matrix, a pandas table or a file name"


def as_input_graph(obj: Any, directed: bool | None = None) -> InputGraph:
    """The graph that `obj` describes. `directed` overrides the direction that it implies."""
    if isinstance(obj, str | os.PathLike):
        return read_graph(obj, directed=directed)
    if isinstance(obj, InputGraph):
        graph = obj
    elif _is_instance(obj, "networkx", "Graph"):
        graph = _from_networkx(obj)
    elif _is_instance(obj, "pandas", "DataFrame"):
        graph = _from_pandas(obj)
    elif _is_instance(obj, "scipy.sparse", "sparray", "spmatrix"):
        graph = _from_sparse(obj)
    elif isinstance(obj, np.ndarray):
        graph = _from_array(obj)
    elif isinstance(obj, Iterable) and not isinstance(obj, bytes | dict):
        graph = _from_edges(obj)
    else:
        raise InputError(f"a graph must be {_KINDS}, not {type(obj).__name__}")
    return graph.with_direction(directed)


def _is_instance(obj: object, module: str, *classes: str) -> bool:
    """Like isinstance, without importing a library that the caller has not imported."""
    return any(isinstance(obj, getattr(sys.modules.get(module), name, ())) for name in classes)


def _from_networkx(graph: Any) -> InputGraph:
    number = {node: vertex for vertex, node in enumerate(graph)}
    tails, heads, records = [], [], []
    for tail, head, data in graph.edges(data=True):
        tails.append(number[tail])
        heads.append(number[head])
        records.append(dict(data))
    # Where networkx keeps the defaults of a GraphML file that it has read.
    edge_defaults, node_defaults = (
        found if isinstance(found := graph.graph.get(key), dict) else {}
        for key in ("edge_default", "node_default")
    )
    nodes = [dict(data) for _, data in graph.nodes(data=True)]
    return InputGraph(
        list(number),
        ints(tails),
        ints(heads),
        graph.is_directed(),
        format="networkx",
        edge_attributes=columns_of(records, defaults=edge_defaults),
        vertex_attributes=columns_of(nodes, defaults=node_defaults),
        two_way=not graph.is_directed(),
    )


def _from_edges(edges: Iterable[Any]) -> InputGraph:
    """Edges are (u, v), (u, v, weight) or (u, v, attributes)."""
    ends: list[Hashable] = []
    records: list[Mapping[Any, Any]] = []
    nothing: dict[Any, Any] = {}
    for edge in edges:
        if type(edge) is tuple and len(edge) == 2:  # the usual case, without the slow tests
            ends += edge
            records.append(nothing)
            continue
        is_row = isinstance(edge, Sequence | np.ndarray) and not isinstance(edge, str | bytes)
        is_pair = isinstance(edge, set | frozenset) and len(edge) == 2
        if not (is_pair or (is_row and len(edge) in (2, 3))):
            raise InputError(
                f"edge {len(records)} is {shown(edge)}, "
                "not (u, v), (u, v, weight) or (u, v, attributes)"
            )
        tail, head, *rest = edge
        ends += tail, head
        data = rest[0] if rest else {}
        records.append(dict(data) if isinstance(data, Mapping) else {"weight": data})
    return _from_ends(ends, "edges", columns_of(records))


def _from_ends(ends: list[Any], format: str, attributes: dict[str, Column]) -> InputGraph:
    """`ends` holds the tail and then the head of each edge."""
    number: dict[Hashable, int] = {}
    try:
        vertices = ints([number.setdefault(end, len(number)) for end in ends])
    except TypeError as error:
        raise InputError(f"a vertex must be hashable: {error}") from None
    for label, vertex in number.items():
        if label is None or (isinstance(label, float | np.floating) and np.isnan(label)):
            row = int(np.argmax(vertices == vertex)) // 2
            raise InputError(f"an end of edge {row} is {label}")
    tails, heads = ints(vertices[::2]), ints(vertices[1::2])
    return InputGraph(list(number), tails, heads, False, None, format, attributes)


def _from_array(array: Any) -> InputGraph:
    shape = array.shape
    if (
        len(shape) != 2
        or shape[1] not in (2, 3)
        or (shape[0] == shape[1] and _may_be_matrix(array))
    ):
        raise InputError(
            f"an array of shape {shape} is not clearly a list of edges; pass an adjacency matrix "
            "as scipy.sparse.coo_array(array), and edges as array.tolist()"
        )
    return _from_edges(array.tolist())


def _may_be_matrix(array: Any) -> bool:
    return not array.diagonal().astype(bool).any() or bool(np.isin(array, (0, 1)).all())


def _from_pandas(table: Any) -> InputGraph:
    from toolkit.read.tables.column_names import clear_ends, vague_ends

    names = [str(name) for name in table.columns]
    ends = clear_ends(names) or vague_ends(names)
    is_square = len(names) > 1 and list(table.columns) == list(table.index)
    if is_square and (len(names) > 3 or ends or _may_be_matrix(table.to_numpy())):
        raise InputError("for an adjacency matrix, pass networkx.from_pandas_adjacency(table)")
    is_unnamed = names == [str(position) for position in range(len(names))]
    if not ends and len(names) > 1 and (is_unnamed or names[2:] in ([], ["weight"])):
        ends = 0, 1
        names[2:3] = ["weight"][: len(names) - 2]
    if not ends:
        raise InputError(
            f"name two columns of the table 'source' and 'target'; it has {listed(names)}"
        )
    missing = table.iloc[:, list(ends)].isna().any(axis=1).to_numpy()
    if missing.any():
        raise InputError(f"row {shown(table.index[missing].tolist()[0])} of the table lacks an end")
    pairs = zip(*(table.iloc[:, end].tolist() for end in ends), strict=True)
    attributes = {
        name: Column(_values(table.iloc[:, position].to_numpy()))
        for position, name in enumerate(names)
        if position not in ends
    }
    return _from_ends([end for pair in pairs for end in pair], "pandas", attributes)


def _from_sparse(matrix: Any) -> InputGraph:
    """Every stored entry is an arc, even a stored zero, as in scipy.sparse.csgraph."""
    from toolkit.read.text.symmetry import undirected_if_symmetric

    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    check_size(matrix.shape[0], matrix.nnz, None)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    if matrix.format == "bsr":  # its blocks are padded with zeros
        entries.eliminate_zeros()
    weights = {"weight": Column(_values(entries.data))}
    ends = ints(entries.row), ints(entries.col)
    arcs = InputGraph(range(matrix.shape[0]), *ends, True, None, "scipy", weights)
    return undirected_if_symmetric(arcs)


def _values(array: Any) -> list[Any]:
    """A short float keeps its type, so that its shortest decimal form stays the same."""
    is_short_float = array.dtype.kind == "f" and array.dtype != np.float64
    return list(array) if is_short_float else list(array.tolist())
