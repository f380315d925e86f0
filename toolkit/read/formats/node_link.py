"""Node-link JSON as networkx, D3, vis.js, Cytoscape and graphology write it, or a list of edges."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import TRUTH, Builder, Record
from toolkit.read.text.source import Source
from toolkit.support.limits import MAX_NESTING
from toolkit.support.messages import listed, shown

_STRING = re.compile(rb'"(?:[^"\\\n]++|\\.)*+"?')
_END_KEYS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"), ("u", "v"))


class _Number(str):
    """A JSON number, kept as written."""

    __slots__ = ()


class _Object(dict[str, Any]):
    __slots__ = ("line",)
    line: int


def read(source: Source) -> InputGraph:
    builder = Builder(source, "json")
    nodes, links = _parts(builder, _load(source))
    edges = [_edge(source, link) for link in links]
    names = _add_nodes(builder, nodes)
    ends = [end for tail, head, _, _ in edges for end in (tail, head)]
    # D3 refers to nodes by their place in the list.
    by_index = bool(names) and all(type(end) is _Number for end in ends)
    by_index &= not any(type(name) is _Number for name in names)
    by_index = by_index and not all(end in builder.numbers for end in ends)
    places = {str(place): _label(name) for place, name in enumerate(names)} if by_index else {}
    for tail, head, record, line in edges:
        directed = TRUTH.get(str(record.pop("directed", None)))
        if record.pop("undirected", None) == "true":
            directed = False
        tail, head = (places.get(end, end) if by_index else _label(end) for end in (tail, head))
        builder.add_edge(tail, head, record, line, directed)
    return builder.finish()


def _load(source: Source) -> Any:
    """The document, with each object knowing the line on which it ends."""
    skeleton = np.frombuffer(_STRING.sub(b"0", source.data), dtype=np.uint8)
    marks = skeleton[np.isin(skeleton, list(b"[]{}\n"))]
    lines = np.cumsum(marks == ord("\n")) + 1
    depths = np.cumsum(np.isin(marks, list(b"[{")).astype(np.int8) - np.isin(marks, list(b"]}")))
    if depths.max(initial=0) > MAX_NESTING:
        line = lines[np.argmax(depths > MAX_NESTING)]
        raise source.error(f"it is nested beyond the limit of {MAX_NESTING}", line)
    closing_lines = iter(lines[marks == ord("}")].tolist())

    def make_object(pairs: list[tuple[str, Any]]) -> _Object:
        made = _Object(pairs)
        made.line = next(closing_lines)
        if len(made) < len(pairs):
            raise source.error("an object has the same key twice", made.line)
        return made

    numbers: dict[str, Any] = dict.fromkeys(("parse_int", "parse_float", "parse_constant"), _Number)
    try:
        return json.loads(source.text, object_pairs_hook=make_object, **numbers)
    except json.JSONDecodeError as error:
        cause = f"the JSON is malformed or cut short: {error.msg.removesuffix(' at').lower()}"
        raise source.error(cause, error.lineno) from None


def _parts(builder: Builder, document: Any) -> tuple[Any, list[Any]]:
    """The nodes and the edges. Sets the builder's direction."""
    source = builder.source
    if isinstance(document, list):
        return [], document
    while isinstance(document, _Object):
        options = document.get("options")
        if isinstance(options, dict) and options.get("type") in ("directed", "mixed"):
            builder.directed = True
        if (flag := document.get("directed")) is not None:
            builder.directed = bool(builder.direction(str(flag), TRUTH, document.line))
        found = [document[key] for key in ("edges", "links") if key in document]
        if len(found) == 2 and all(found) and found[0] != found[1]:
            raise source.error("it has both 'edges' and 'links'")
        if found and isinstance(links := found[0] or found[-1], list):
            return document.get("nodes", document.get("vertices", [])), links
        inner = document.get("elements", document.get("graph"))
        if not inner:
            raise source.error(f"expected a list 'edges' or 'links', found {listed(document)}")
        document = inner
    raise source.error("expected an object with 'nodes' and 'edges'")


def _record(item: _Object) -> Record:
    """The attributes, with those that Cytoscape and graphology put one level down."""
    record: Record = dict(item)
    for key in "data", "attributes", "position":
        if isinstance(record.get(key), dict):
            record |= record.pop(key)
    # As text, true cannot pass for the weight 1.
    return {key: json.dumps(v) if type(v) is bool else v for key, v in record.items()}


def _add_nodes(builder: Builder, nodes: Any) -> list[Any]:
    """Returns the id of each node, as JSON has it."""
    if isinstance(nodes, dict):
        nodes = [_named(name, node) for name, node in nodes.items()]
    if not isinstance(nodes, list):
        raise builder.source.error("'nodes' must be a list")
    records = [_record(node) if isinstance(node, _Object) else {"id": node} for node in nodes]
    key = next((key for key in ("id", "key", "Id", "name") if any(key in r for r in records)), None)
    names = [record.pop(key, None) if key else None for record in records]
    if key is None or (key == "name" and len(set(map(_label, names))) < len(names)):
        names = [_Number(place) for place in range(len(names))]
    kinds: dict[str | None, type] = {}
    for name, record, node in zip(names, records, nodes, strict=True):
        label, line = _label(name), getattr(node, "line", None)
        if kinds.setdefault(label, type(name)) is not type(name):
            raise builder.source.error(f"two ids both read as {shown(label)}", line)
        builder.add_vertex(label, record, line)
    return names


def _named(name: str, node: Any) -> Any:
    if not isinstance(node, _Object):
        return name
    node["id"] = name
    return node


def _edge(source: Source, link: Any) -> tuple[Any, Any, Record, int | None]:
    if isinstance(link, list) and len(link) in (2, 3):
        if len(link) == 3 and isinstance(link[2], _Object):
            return link[0], link[1], _record(link[2]), link[2].line
        return link[0], link[1], dict(zip(["weight"], link[2:], strict=False)), None
    if not isinstance(link, _Object):
        raise source.error(f"expected an edge, found {shown(link)}")
    record = _record(link)
    for tail, head in _END_KEYS:
        if tail in record and head in record:
            return record.pop(tail), record.pop(head), record, link.line
    raise source.error(f"an edge needs 'source' and 'target', and has {listed(record)}", link.line)


def _label(id: Any) -> str | None:
    """An id as text. A list, which was a tuple in networkx, is written as Python would."""
    if isinstance(id, dict):  # D3 replaces the ends of a link by the nodes
        return _label(id.get("id"))
    if isinstance(id, list):
        items = [repr(item) if type(item) is str else str(_label(item)) for item in id]
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    return None if id is None else str(id).encode(errors="backslashreplace").decode()
