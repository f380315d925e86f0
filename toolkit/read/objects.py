"""Python objects as input graphs. The objects are only read, never changed."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from polytime.graph import ints
from toolkit.errors import InputError
from toolkit.graph.columns import Column, columns_of
from toolkit.graph.input_graph import InputGraph
from toolkit.read.files import read_graph
from toolkit.support.limits import check_size
from toolkit.support.messages import listed, shown

_KINDS = (
    "a graph of networkx, igraph or rustworkx, a list of edges, a dict of neighbours, "
    "a matrix, a pandas table or a file name"
)
_PARTS_OF_A_GRAPH = ("nodes", "vertices", "edges", "links", "elements")


def as_input_graph(obj: Any, directed: bool | None = None) -> InputGraph:
    """The graph that `obj` describes. `directed` overrides the direction that it implies."""
    if isinstance(obj, str | os.PathLike):
        return read_graph(obj, directed=directed)
    if isinstance(obj, InputGraph):
        graph = obj
    elif _is_instance(obj, "networkx", "Graph"):
        graph = _from_networkx(obj)
    elif _is_instance(obj, "pandas", "DataFrame"):
        graph = _from_pandas(obj, directed)
    elif _is_instance(obj, "igraph", "Graph"):
        graph = _from_igraph(obj)
    elif _is_instance(obj, "rustworkx", "PyGraph", "PyDiGraph"):
        graph = _from_rustworkx(obj)
    elif _is_instance(obj, "scipy.sparse", "sparray", "spmatrix"):
        graph = _from_sparse(obj)
    elif isinstance(obj, np.ndarray):
        graph = _from_array(obj, directed)
    elif isinstance(obj, Mapping):
        graph = _from_mapping(obj, directed)
    elif isinstance(obj, list | tuple) and _is_square(obj):
        graph = _from_square(obj, directed)
    elif isinstance(obj, Iterable) and not isinstance(obj, bytes):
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


def _from_igraph(graph: Any) -> InputGraph:
    """Vertices go by their names, as in igraph itself, if those differ."""
    vertices, edges = (
        {name: Column(items[name]) for name in items.attributes()} for items in (graph.vs, graph.es)
    )
    labels = _names_or(list(vertices.get("name", [])), range(graph.vcount()))
    tails, heads = map(ints, ints(graph.get_edgelist()).reshape(-1, 2).T)
    is_directed = graph.is_directed()
    return InputGraph(
        labels, tails, heads, is_directed, None, "igraph", edges, vertices, two_way=not is_directed
    )


def _from_rustworkx(graph: Any) -> InputGraph:
    """Vertices go by their payloads if those are different strings, else by their indices."""
    indices, payloads = list(graph.node_indices()), graph.nodes()
    number = {index: vertex for vertex, index in enumerate(indices)}
    edges = list(graph.weighted_edge_list())
    is_directed = _is_instance(graph, "rustworkx", "PyDiGraph")
    return InputGraph(
        _names_or(payloads, indices),
        ints([number[edge[0]] for edge in edges]),
        ints([number[edge[1]] for edge in edges]),
        is_directed,
        format="rustworkx",
        edge_attributes=columns_of([_record(edge[2]) for edge in edges]),
        vertex_attributes=columns_of([dict(p) if isinstance(p, Mapping) else {} for p in payloads]),
        two_way=not is_directed,
    )


def _names_or(names: list[Any], numbers: Sequence[int]) -> Sequence[Hashable]:
    are_names = all(isinstance(name, str) for name in names) and len({*names}) == len(numbers)
    return names if are_names else numbers


def _record(data: Any) -> dict[Any, Any]:
    """The attributes of an edge that has a mapping of them, a weight or nothing."""
    return dict(data) if isinstance(data, Mapping) else {} if data is None else {"weight": data}


def _from_mapping(mapping: Mapping[Any, Any], directed: bool | None) -> InputGraph:
    from toolkit.read.formats import nested

    if any(key in mapping and not nested.is_listed(key, mapping) for key in _PARTS_OF_A_GRAPH):
        raise InputError(
            f"a dict must map each vertex to its neighbours, and this one has {listed(mapping)}; "
            "pass its edges, or networkx.node_link_graph(it)"
        )
    if nested.may_be_table(mapping):
        raise InputError(
            f"the keys {listed(mapping)} may be vertices or the names of columns; "
            "make each neighbour a key too, or pass pandas.DataFrame(it)"
        )
    return nested.of_lists(list(mapping.items()), "dict", directed)


def _is_square(rows: Sequence[Any]) -> bool:
    return len(rows) > 1 and all(
        type(row) in (list, tuple) and len(row) == len(rows) for row in rows
    )


def _from_square(rows: Sequence[Sequence[Any]], directed: bool | None) -> InputGraph:
    """As many rows as columns. Two or three of them are edges."""
    from toolkit.read.formats import nested

    if len(rows) > 3:
        return nested.of_matrix(rows, range(len(rows)), "matrix", directed)
    graph = _from_edges(rows)
    if type(rows[0]) is list and nested.may_be_matrix(rows):
        remark = "the rows were read as edges; pass a matrix as scipy.sparse.coo_array(rows)"
        return replace(graph, remarks=(remark,))
    return graph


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


def _from_array(array: Any, directed: bool | None) -> InputGraph:
    """Two or three columns are edges, and a square is a matrix. A small square may be both."""
    shape = array.shape
    is_square = len(shape) == 2 and shape[0] == shape[1]
    if is_square and (shape[0] not in (2, 3) or array.dtype == np.bool_):
        return _from_dense(array, range(shape[0]), directed)
    if is_square and _may_be_matrix(array):
        raise InputError(
            f"an array of shape {shape} may be edges or a matrix; pass edges as array.tolist(), "
            "and a matrix as networkx.from_numpy_array(array) or scipy.sparse.coo_array(array)"
        )
    if len(shape) != 2 or shape[1] not in (2, 3):
        raise InputError(f"an array of shape {shape} is neither rows of edges nor a square matrix")
    graph = _from_edges(array.tolist())
    remark = "the rows of the square array were read as edges, since its diagonal is not 0"
    return replace(graph, remarks=(remark,)) if is_square else graph


def _from_dense(array: Any, labels: Sequence[Hashable], directed: bool | None) -> InputGraph:
    """An adjacency matrix, in which 0 and what is masked are no edge."""
    from toolkit.read.formats import nested

    if len({*labels}) < len(labels):
        raise InputError("two rows of the matrix have the same label")
    array = np.asarray(np.ma.filled(array, 0))
    if array.dtype.kind not in "biuf":
        return nested.of_matrix(array.tolist(), labels, "matrix", directed)
    check_size(len(array), int(np.count_nonzero(array)), None)
    tails, heads = np.nonzero(array)
    weights = _values(array[tails, heads].astype(int if array.dtype == np.bool_ else array.dtype))
    return nested.of_entries(labels, tails, heads, weights, "matrix", directed)


def _may_be_matrix(array: Any) -> bool:
    return not array.diagonal().astype(bool).any() or bool(np.isin(array, (0, 1)).all())


def _from_pandas(table: Any, directed: bool | None) -> InputGraph:
    from toolkit.read.tables.column_names import clear_ends, vague_ends

    names = [str(name) for name in table.columns]
    ends = clear_ends(names) or vague_ends(names)
    is_square = len(names) > 1 and list(table.columns) == list(table.index)
    if is_square and (len(names) > 3 or ends or _may_be_matrix(table.to_numpy())):
        is_named = not all(type(name) is int for name in table.columns)
        if not clear_ends(names) and (len(names) > 3 or is_named):
            return _from_dense(table.to_numpy(), list(table.columns), directed)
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
