"""Nodes and edges in JSON, as networkx, D3, vis.js, Cytoscape and graphology write them."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import TRUTH, Builder, Record, gephi_direction
from toolkit.read.formats.json_values import Number, Object, attributes, label_of
from toolkit.read.tables.column_names import clear_ends, vague_ends
from toolkit.read.text.source import Source
from toolkit.support.messages import counted, listed, shown

_END_KEYS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"), ("u", "v"))


def graph(source: Source, nodes: Any, links: list[Any], directed: bool | None) -> InputGraph:
    """`directed` is what the file says of the edges that do not say it themselves."""
    builder = Builder(source, "json")
    builder.directed = bool(directed)
    edges = [_edge(source, link) for link in links]
    names = _add_nodes(builder, nodes)
    ends = [end for tail, head, _, _ in edges for end in (tail, head)]
    # D3 refers to nodes by their place in the list.
    by_index = bool(names) and all(type(end) is Number for end in ends)
    by_index &= not any(type(name) is Number for name in names)
    by_index = by_index and not all(end in builder.numbers for end in ends)
    places = {str(place): label_of(name) for place, name in enumerate(names)} if by_index else {}
    if not names and len({isinstance(end, list) for end in ends}) > 1:
        raise source.error("some ends are lists and some are not; write one edge for each pair")
    is_stated = directed is not None
    for tail, head, record, line in edges:
        is_arc = _direction(record)
        is_stated |= is_arc is not None
        tail, head = (places.get(end, end) if by_index else label_of(end) for end in (tail, head))
        builder.add_edge(tail, head, record, line, is_arc)
    if names and not is_stated:  # a bare list of edges is as undirected as any other
        source.assume_undirected()
    if groups := {label_of(r.get("parent")) for r in builder.vertices.records} & {*builder.numbers}:
        source.remarks.append(f"{counted(len(groups), 'parent')} of nodes count as vertices too")
    return builder.finish()


def nodes_and_links(source: Source, items: list[Any]) -> tuple[list[Any], list[Any]]:
    """The two kinds of item in one list. What has an id and no trace of an end is a node."""
    nodes: list[Any] = []
    links: list[Any] = []
    for item in items:
        record = attributes(item) if isinstance(item, Object) else {}
        kind = str(record.get("group", record.get("type"))).lower()
        has_end = any(key in record for pair in _END_KEYS for key in pair)
        is_node = "id" in record and not has_end and not end_keys(source, record)
        (nodes if kind in ("nodes", "node") or is_node else links).append(item)
    return (nodes, links) if links else ([], items)


def end_keys(source: Source, record: Record) -> tuple[str, str] | None:
    """The keys that hold the ends, if this is an edge."""
    options = source.options
    asked = str(options.source_column), str(options.target_column)
    if options.source_column is not None and asked[0] in record and asked[1] in record:
        return asked
    usual = (pair for pair in _END_KEYS if pair[0] in record and pair[1] in record)
    return next(usual, None) or _named_like_ends(tuple(record))


@lru_cache(maxsize=64)
def _named_like_ends(keys: tuple[str, ...]) -> tuple[str, str] | None:
    ends = clear_ends(keys) or vague_ends(keys)
    # Keys such as a and b are as likely to be vertices.
    return (keys[ends[0]], keys[ends[1]]) if ends and len(keys[ends[0]]) > 1 else None


def _direction(record: Record) -> bool | None:
    directed = TRUTH.get(str(record.pop("directed", None)))
    if record.pop("undirected", None) == "true":
        return False
    return gephi_direction(record) if directed is None else directed


def _add_nodes(builder: Builder, nodes: Any) -> list[Any]:
    """Returns the id of each node, as JSON has it."""
    if isinstance(nodes, dict):
        nodes = [_named(name, node) for name, node in nodes.items()]
    if not isinstance(nodes, list):
        raise builder.source.error("'nodes' must be a list")
    records = [attributes(node) if isinstance(node, Object) else {"id": node} for node in nodes]
    key = next((key for key in ("id", "key", "Id", "name") if any(key in r for r in records)), None)
    names = [record.pop(key, None) if key else None for record in records]
    if key is None or (key == "name" and len(set(map(label_of, names))) < len(names)):
        names = [Number(place) for place in range(len(names))]
    kinds: dict[str | None, type] = {}
    for name, record, node in zip(names, records, nodes, strict=True):
        label, line = label_of(name), getattr(node, "line", None)
        if kinds.setdefault(label, type(name)) is not type(name):
            raise builder.source.error(f"two ids both read as {shown(label)}", line)
        builder.add_vertex(label, record, line)
    return names


def _named(name: str, node: Any) -> Any:
    if not isinstance(node, Object):
        return name
    node["id"] = name
    return node


def _edge(source: Source, link: Any) -> tuple[Any, Any, Record, int | None]:
    if isinstance(link, list) and len(link) in (2, 3):
        if len(link) == 3 and isinstance(link[2], Object):
            return link[0], link[1], attributes(link[2]), link[2].line
        return link[0], link[1], dict(zip(["weight"], link[2:], strict=False)), None
    if not isinstance(link, Object):
        raise source.error(f"expected an edge, found {shown(link)}")
    record = attributes(link)
    if not (keys := end_keys(source, record)) or keys[0] == keys[1]:
        raise source.error(
            f"an edge needs 'source' and 'target', and has {listed(record)}; "
            "name other keys with --source-column and --target-column",
            link.line,
        )
    ends = [record.pop(key) for key in keys]
    return ends[0], ends[1], record, link.line
