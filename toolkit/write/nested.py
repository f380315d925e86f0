"""Writers of the formats that hold any graph, with its attributes. Each yields lines."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator, Mapping
from xml.sax.saxutils import escape, quoteattr

from toolkit.errors import InputError
from toolkit.graph.columns import Column
from toolkit.graph.input_graph import InputGraph
from toolkit.support.messages import shown
from toolkit.write.lines import text_labels, text_values

Texts = dict[str, str]

_JSON_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?", re.ASCII)
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")
_NOT_DOT = re.compile(r'[\0\r\ufeff\ud800-\udfff]|(?<!\\)\\(\\\\)*("|\n|\Z)')


def node_link(graph: InputGraph) -> Iterator[str]:
    def item(ids: Texts, record: Texts) -> str:
        pairs = [f'"{key}": {json.dumps(label)}' for key, label in ids.items()]
        for key, text in record.items():
            value = text if _JSON_NUMBER.fullmatch(text) else json.dumps(text)
            pairs.append(f"{json.dumps(key)}: {value}")
        return "    {" + ", ".join(pairs) + "}"

    yield "{"
    yield f'  "directed": {json.dumps(graph.directed)},'
    yield f'  "multigraph": {json.dumps(graph.has_parallel_edges)},'
    yield '  "nodes": ['
    yield ",\n".join(item({"id": label}, record) for label, record in _vertices(graph, ["id"]))
    yield '  ],\n  "edges": ['
    yield ",\n".join(item({"source": u, "target": v}, record) for u, v, record in _edges(graph))
    yield "  ]\n}"


def gml(graph: InputGraph) -> Iterator[str]:
    def string(text: str) -> str:
        return '"' + re.sub(r'[^ -~]|["&]', lambda found: f"&#{ord(found[0])};", text) + '"'

    def pairs(record: Texts) -> str:
        written = ""
        for key, text in record.items():
            if not re.fullmatch(r"[A-Za-z]\w*", key, re.ASCII):
                raise InputError(f"the attribute name {shown(key)} is not a word; use json")
            is_number = _JSON_NUMBER.fullmatch(text)
            # GML wants a point in a number with an exponent.
            value = re.sub(r"^(-?\d+)(?=[eE])", r"\1.0", text) if is_number else string(text)
            written += f" {key} {value}"
        return written

    yield f"graph [\n  directed {int(graph.directed)}"
    if graph.has_parallel_edges:
        yield "  multigraph 1"
    for vertex, (label, record) in enumerate(_vertices(graph, ["id", "label"])):
        yield f"  node [ id {vertex} label {string(label)}{pairs(record)} ]"
    for tail, head, (*_, record) in zip(graph.tails, graph.heads, _edges(graph), strict=True):
        yield f"  edge [ source {tail} target {head}{pairs(record)} ]"
    yield "]"


def graphml(graph: InputGraph) -> Iterator[str]:
    vertices, edges = _vertices(graph), _edges(graph)
    keys: dict[tuple[str, str], str] = {}

    def element(kind: str, ids: Texts, record: Texts) -> str:
        start = " ".join(f"{key}={quoteattr(label)}" for key, label in ids.items())
        data = (f'<data key="{keys[kind, key]}">{escape(v)}</data>' for key, v in record.items())
        return _checked(f"    <{kind} {start}>{''.join(data)}</{kind}>", _NOT_XML)

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    for kind, records in ("node", [v[1] for v in vertices]), ("edge", [e[2] for e in edges]):
        for name in dict.fromkeys(name for record in records for name in record):
            keys[kind, name] = id = f"d{len(keys)}"
            type = _xml_type([record[name] for record in records if name in record])
            quoted = _checked(quoteattr(name), _NOT_XML)
            yield f'  <key id="{id}" for="{kind}" attr.name={quoted} attr.type="{type}"/>'
    yield f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">'
    yield from (element("node", {"id": label}, record) for label, record in vertices)
    yield from (element("edge", {"source": u, "target": v}, record) for u, v, record in edges)
    yield "  </graph>\n</graphml>"


def dot(graph: InputGraph) -> Iterator[str]:
    def string(text: str) -> str:
        return '"' + _checked(text, _NOT_DOT).replace('"', '\\"') + '"'

    def attributes(record: Texts) -> str:
        pairs = ", ".join(f"{string(key)}={string(text)}" for key, text in record.items())
        return f" [{pairs}];" if pairs else ";"

    kind, arrow = ("digraph", "->") if graph.directed else ("graph", "--")
    yield kind + " {"
    yield from (f"  {string(label)}{attributes(record)}" for label, record in _vertices(graph))
    for tail, head, record in _edges(graph):
        yield f"  {string(tail)} {arrow} {string(head)}{attributes(record)}"
    yield "}"


def _checked(text: str, forbidden: re.Pattern[str]) -> str:
    if forbidden.search(text):
        raise InputError(f"{shown(text.strip())} would not be read back; use json")
    return text


def _xml_type(texts: list[str]) -> str:
    if not all(map(_JSON_NUMBER.fullmatch, texts)):
        return "string"
    is_whole = all(text.lstrip("-").isdecimal() and len(text) < 19 for text in texts)
    return "long" if is_whole else "double"


def _vertices(graph: InputGraph, reserved: Collection[str] = ()) -> list[tuple[str, Texts]]:
    records = _records(graph.vertex_attributes, graph.n, reserved)
    return list(zip(text_labels(graph), records, strict=True))


def _edges(graph: InputGraph) -> list[tuple[str, str, Texts]]:
    labels = text_labels(graph)
    records = _records(graph.edge_attributes, len(graph.tails), ("source", "target"))
    rows = zip(graph.tails.tolist(), graph.heads.tolist(), records, strict=True)
    return [(labels[tail], labels[head], record) for tail, head, record in rows]


def _records(columns: Mapping[str, Column], count: int, reserved: Collection[str]) -> list[Texts]:
    records: list[Texts] = [{} for _ in range(count)]
    for name, column in columns.items():
        for record, text in zip(records, text_values(column), strict=True):
            if text is not None and name not in reserved:
                record[name] = text
    return records
