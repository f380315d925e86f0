"""The ways in which JSON holds a graph, and which of them a file has."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from toolkit.graph.columns import columns_of
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import is_number
from toolkit.read.formats import nested, node_link
from toolkit.read.formats.builder import TRUTH
from toolkit.read.formats.json_values import Number, Object, attributes, documents, label_of
from toolkit.read.tables.column_names import clear_ends
from toolkit.read.text.source import Source
from toolkit.support.messages import listed, shown

_LINKS = ("edges", "links")
_NODES = ("nodes", "vertices", "labels", "names")
_ADJACENCY = ("adjacency", "adjacency_list", "adjacencyList", "adj", "neighbors", "neighbours")
_MATRICES = ("matrix", "adjacency_matrix", "adjacencyMatrix", "distances", "distance_matrix")
_GEOMETRIES = (
    "FeatureCollection",
    "Feature",
    "LineString",
    "MultiLineString",
    "GeometryCollection",
)


def read(source: Source) -> InputGraph:
    graph = _of_documents(source, documents(source))
    if padded := [label for label in map(str, graph.labels) if label != label.strip()]:
        source.remarks.append(f"the spaces around a label belong to it: {listed(padded, 3)}")
    return graph


def _of_documents(source: Source, values: list[Any]) -> InputGraph:
    if len(values) == 1:
        return _graph(source, values[0], None)
    if values and all(isinstance(value, Object) and _links(source, value) for value in values):
        return _graph(source, values[source.choose_part([""] * len(values), "graph")], None)
    if not any(isinstance(value, list) and value and type(value[0]) is Object for value in values):
        graph = _of_list(source, values, None)
        return replace(graph, format="jsonl") if graph.format == "json" else graph
    raise source.error("it holds several lists of objects; join them")


def _graph(source: Source, value: Any, directed: bool | None) -> InputGraph:
    """`directed` is what the objects around the value have said."""
    if isinstance(value, list):
        return _of_list(source, value, directed)
    if not isinstance(value, Object):
        raise source.error("expected an object with 'nodes' and 'edges'")
    if _is_geometry(value):
        return _of_list(source, [value], directed)
    if value.get("type") == "Topology":
        raise source.error("TopoJSON is not read; convert it to GeoJSON")
    if value.get("hyperedges"):
        raise source.error("hyperedges are not supported", value.line)
    directed = _stated_direction(source, value, directed)
    nodes: Any = next((value[key] for key in _NODES if key in value), [])
    if (links := _links(source, value)) is not None:
        if type(value.get("n")) is Number and not nodes:
            source.remarks.append("'n' is not used: a vertex without an edge is left out")
        return node_link.graph(
            source, value.get("nodes", value.get("vertices", [])), links, directed
        )
    if isinstance(graphs := value.get("graphs"), list) and graphs and type(graphs[0]) is Object:
        names = [str(g.get("label", g.get("id", ""))) if type(g) is Object else "" for g in graphs]
        return _json_graph(source, graphs[source.choose_part(names, "graph")], directed)
    for key in (*_MATRICES, *_ADJACENCY):
        if isinstance(lists := value.get(key), list) and all(type(row) is list for row in lists):
            return _of_rows(source, lists, nodes, directed, is_matrix=key in _MATRICES)
    for key in ("elements", *_ADJACENCY, *_LINKS, "graph", "data"):
        inner = value.get(key)
        is_wrapped = isinstance(inner, Object) or (
            type(inner) is list and key in ("elements", "graph", "data")
        )
        if inner and is_wrapped and not nested.is_listed(key, value):
            if key == "graph":
                return _json_graph(source, inner, directed)
            if key == "data" and "columns" in value:  # pandas, with orient="split"
                return _of_split(source, value, directed)
            if key in (*_ADJACENCY, *_LINKS):
                return _of_mapping(source, inner, directed, nodes)
            return _graph(source, inner, directed)
    if "nodes" in value or "vertices" in value:
        raise source.error(f"expected a list 'edges' or 'links', found {listed(value)}")
    return _of_mapping(source, value, directed, [])


def _json_graph(source: Source, inner: Any, directed: bool | None) -> InputGraph:
    """The JSON Graph Format has its edges under "graph", and they are arcs unless it says not."""
    is_silent = isinstance(inner, Object) and _stated_direction(source, inner, directed) is None
    if is_silent and isinstance(inner.get("edges"), list):
        directed = True
        if source.options.directed is None:
            source.remarks.append("JSON Graph is directed unless it says not (see --undirected)")
    return _graph(source, inner, directed)


def _stated_direction(source: Source, value: Object, directed: bool | None) -> bool | None:
    options, flag = value.get("options"), value.get("directed")
    if isinstance(options, dict):  # of graphology, and of graphlib
        if options.get("type") in ("directed", "mixed", "undirected"):
            directed = options["type"] != "undirected"
        flag = options.get("directed") if flag is None else flag
    if flag is None or isinstance(flag, list):
        return directed
    if (word := str(flag).strip().lower()) not in TRUTH:
        raise source.error(f"the direction must be true or false, not {shown(flag)}", value.line)
    return TRUTH[word]


def _links(source: Source, value: Object) -> list[Any] | None:
    """The edges: under their usual key, or under the only one that has a list of them."""
    found = [value[key] for key in _LINKS if key in value and not nested.is_listed(key, value)]
    if len(found) == 2 and all(found) and found[0] != found[1]:
        raise source.error("it has both 'edges' and 'links'")
    if not found and "elements" not in value:
        found = [part for part in value.values() if type(part) is list and _are_links(source, part)]
        return found[0] if len(found) == 1 else None
    links = (found[0] or found[-1]) if found else None
    if isinstance(links, Object) and not nested.lists_a_key(links):  # each under its id
        return list(links.values()) if _are_links(source, list(links.values())) else None
    return links if isinstance(links, list) else None


def _are_links(source: Source, items: list[Any]) -> bool:
    return bool(items) and all(type(i) is Object and node_link.end_keys(source, i) for i in items)


def _is_geometry(value: Any) -> bool:
    return isinstance(value, Object) and value.get("type") in _GEOMETRIES


def _of_list(source: Source, items: list[Any], directed: bool | None) -> InputGraph:
    if items and all(map(_is_geometry, items)):
        from toolkit.read.formats import geojson

        return geojson.graph(source, items)
    if items and all(type(item) is list for item in items):
        return _of_arrays(source, items, directed)
    if len(items) > 1 and all(type(item) is Object and len(item) == 1 for item in items):
        lists = [pair for item in items for pair in item.items()]
        if nested.lists_a_key(dict(lists)):
            return _of_lists(source, lists, directed)
    if items and type(first := items[0]) is Object and not node_link.end_keys(source, first):
        name = next((key for key in ("id", "node", "vertex", "name") if key in first), None)
        key = next((key for key in _ADJACENCY if key in first), None)
        if name and key and all(type(item) is Object and name in item for item in items):
            lists = [(item[name], item.get(key, [])) for item in items]
            return _of_lists(source, lists, directed)
    return node_link.graph(source, *node_link.nodes_and_links(source, items), directed)


def _of_arrays(source: Source, rows: list[list[Any]], directed: bool | None) -> InputGraph:
    if _is_table(source, rows):
        from toolkit.read.formats.sheets import as_text, graph_of

        text = as_text(source, ([label_of(cell) or "" for cell in row] for row in rows))
        options = replace(source.options, directed=_wanted(source, directed))
        graph = graph_of(replace(source, options=options), text, "json")
        return graph.with_direction(options.directed)
    if _are_edges(source, rows):
        return node_link.graph(source, [], rows, directed)
    return _of_rows(source, rows, [], directed, is_matrix=False)


def _is_table(source: Source, rows: list[list[Any]]) -> bool:
    """Whether rows of plain values have a header, or more than two ends and a weight."""
    first, format = rows[0], source.options.format
    if any(isinstance(cell, list | dict) for row in rows for cell in row) or format == "adjlist":
        return False
    if source.options.source_column is not None or (format == "edgelist" and len(first) > 3):
        return True
    if _are_numbers(rows) or len(first) < 2:
        return False
    if len(first) > 3 or first[0] in ("", None) or clear_ends([str(cell) for cell in first]):
        return True
    triples = [row for row in rows if len(row) == 3 and not _are_numbers([row[2:]])]
    return not {row[0] for row in triples}.isdisjoint(row[2] for row in triples)


def _are_edges(source: Source, rows: list[list[Any]]) -> bool:
    """Whether rows that nothing names are edges, and not a matrix or lists of neighbours."""
    if source.options.format in ("edgelist", "matrix", "adjlist"):
        return source.options.format == "edgelist"
    if not _are_numbers(rows):
        return True
    if len(rows) == 4 and nested.is_square(rows) and not nested.may_be_matrix(rows):
        raise source.ambiguous("matrix", "edgelist")
    if any(len(row) not in (2, 3) for row in rows):
        return not (nested.is_square(rows) or _are_places(rows))
    if nested.may_be_matrix(rows):
        if len(rows) == 3 and rows == [list(column) for column in zip(*rows, strict=True)]:
            return False
        raise source.ambiguous("matrix", "edgelist")
    arcs = {(str(place), entry) for place, row in enumerate(rows) for entry in row}
    if len(rows) > 3 and all(tail != head and (head, tail) in arcs for tail, head in arcs):
        raise source.ambiguous("adjlist", "edgelist")
    return True


def _are_numbers(rows: list[list[Any]]) -> bool:
    """Whether each entry is a number, perhaps in quotes, or stands for one."""
    entries = (entry for row in rows for entry in row if type(entry) not in (Number, bool))
    return all(entry is None or (type(entry) is str and is_number(entry)) for entry in entries)


def _are_places(rows: list[list[Any]]) -> bool:
    """Whether each row may list the places of other rows, once each."""
    places = {str(place) for place in range(len(rows))}
    return all(len({*row} & places - {str(at)}) == len(row) for at, row in enumerate(rows))


def _of_rows(
    source: Source, rows: list[list[Any]], nodes: Any, directed: bool | None, *, is_matrix: bool
) -> InputGraph:
    """A row for each node: of a matrix, or its neighbours."""
    if not isinstance(nodes, list) or len(nodes) not in (0, len(rows)):
        raise source.error(f"expected a list with a node for each of the {len(rows):,} rows")
    records = [attributes(node) if type(node) is Object else {"id": node} for node in nodes]
    ids = [record.pop("id", record.get("name", place)) for place, record in enumerate(records)]
    labels = [label_of(id) for id in ids or range(len(rows))]
    if len({*labels} - {None}) < len(rows):
        raise source.error("each node needs an id of its own")
    is_matrix |= source.options.format == "matrix" or (
        _are_numbers(rows) and nested.is_square(rows)
    )
    if is_matrix and source.options.format != "adjlist":
        graph = nested.of_matrix(rows, labels, "json", _wanted(source, directed))
        source.remarks.append("the lists were read as the rows of an adjacency matrix")
    else:
        graph = _of_lists(source, list(zip(labels, rows, strict=True)), directed)
        if graph.n > len(rows):
            raise source.error(f"a list names {shown(graph.labels[-1])}, which has no list itself")
        if not ids:
            source.remarks.append("list i was read as the neighbours of vertex i, counting from 0")
    return replace(graph, name=source.name, vertex_attributes=columns_of(records))


def _of_split(source: Source, table: Object, directed: bool | None) -> InputGraph:
    names, rows = table["columns"], table["data"]
    if type(names) is not list or any(type(r) is not list or len(r) != len(names) for r in rows):
        raise source.error("expected a value for each column in each row", table.line)
    if names == table.get("index") and not node_link.end_keys(
        source, dict.fromkeys(map(str, names))
    ):
        return _of_rows(source, rows, names, directed, is_matrix=True)
    return _of_records(source, [zip(map(str, names), row, strict=True) for row in rows], directed)


def _of_records(source: Source, rows: list[Any], directed: bool | None) -> InputGraph:
    links = [Object(row) for row in rows]
    for link in links:
        link.line = 1
    return node_link.graph(source, [], links, directed)


def _of_mapping(source: Source, value: Object, directed: bool | None, nodes: Any) -> InputGraph:
    """Neighbours by vertex. Where no key is a neighbour, the keys may be something else."""
    if not isinstance(nodes, list | dict):
        raise source.error("'nodes' must be a list")
    if type(value.get("directed")) is bool:
        del value["directed"]
    is_sure = source.options.format == "adjlist" or nodes or nested.lists_a_key(value)
    if not is_sure and (graph := _of_table(source, value, directed)):
        return graph
    if not value or not all(isinstance(part, list | dict | None) for part in value.values()):
        expected = "'edges', 'links', or the neighbours of each vertex"
        raise source.error(f"expected {expected}; found {listed(value)}")
    if not is_sure and not _has_two_sides(value):
        raise source.error(
            f"the keys {listed(value)} may be vertices or the names of columns; give "
            "--format adjlist, or --source-column and --target-column"
        )
    lone = [(node, None) for node in nodes if label_of(node) not in value]
    return _of_lists(source, [*value.items(), *lone], directed)


def _of_table(source: Source, value: Object, directed: bool | None) -> InputGraph | None:
    """The graph, if the keys are those of one edge, of columns or of rows."""
    parts = list(value.values())
    if ends := node_link.end_keys(source, value):
        if not all(isinstance(part, list | dict) for part in parts):
            return node_link.graph(source, [], [value], directed)
        if (rows := nested.rows_of_columns(value)) is not None:
            source.remarks.append(f"took the keys {listed(ends)} as the columns of the ends")
            return _of_records(source, rows, directed)
    return node_link.graph(source, [], parts, directed) if _are_links(source, parts) else None


def _has_two_sides(value: Object) -> bool:
    """Whether the values name things that the keys share, and are too ragged to be columns."""
    parts = [part or [] for part in value.values()]
    others = [other for part in parts for other in part]
    are_names = all(isinstance(other, str) for other in others)
    is_ragged = len({len(part) for part in parts}) > 1
    return are_names and len({*others}) < len(others) and is_ragged


def _of_lists(source: Source, lists: list[tuple[Any, Any]], directed: bool | None) -> InputGraph:
    return nested.of_lists(lists, "json", _wanted(source, directed), source.name, label_of)


def _wanted(source: Source, stated: bool | None) -> bool | None:
    return stated if source.options.directed is None else source.options.directed
