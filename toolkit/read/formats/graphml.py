"""GraphML. Nested graphs are flattened, and ports are ignored."""

from __future__ import annotations

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import TRUTH, Builder, Record
from toolkit.read.formats.xml_elements import Element, elements
from toolkit.read.text.source import Source

_WANTED = {("graphml", "key"), ("graphml", "graph")} | {
    ("graph", tag) for tag in ("node", "edge", "hyperedge", "locator")
}
_DEFAULTS = {"directed": True, "undirected": False}


def read(source: Source) -> InputGraph:
    builder, graphs = Builder(source, "graphml"), 0
    names: dict[tuple[str, str], str] = {}  # by kind of element and key
    for element in elements(source, "graphml", _WANTED):
        given, line = element.attributes, element.line
        if element.tag == "key":
            _declare(builder, element, names)
        elif element.tag == "node":
            builder.add_vertex(given.pop("id", None), _record(element, names), line)
        elif element.tag == "edge":
            assert element.parent
            directed = builder.direction(given.pop("directed", None), TRUTH, line)
            if directed is None:
                directed = _is_directed(builder, element.parent)
            ends = given.pop("source", None), given.pop("target", None)
            builder.add_edge(*ends, _record(element, names), line, directed)
        elif element.tag == "graph":
            if (graphs := graphs + 1) > 1:
                raise source.error("it holds more than one graph", line)
            builder.directed = _is_directed(builder, element)
        else:
            raise source.error(f"a <{element.tag}> is not supported", line)
    if not graphs:
        raise source.error("there is no <graph>")
    return builder.finish()


def _is_directed(builder: Builder, graph: Element) -> bool:
    return bool(builder.direction(graph.attributes.get("edgedefault"), _DEFAULTS, graph.line))


def _declare(builder: Builder, key: Element, names: dict[tuple[str, str], str]) -> None:
    id = key.attributes.get("id", "")
    name = key.attributes.get("attr.name", id)
    for kind, items in ("node", builder.vertices), ("edge", builder.edges):
        if key.attributes.get("for", "all") in (kind, "all"):
            names[kind, id] = name
            for default in key.find("default"):
                items.defaults[name] = default.text


def _record(element: Element, names: dict[tuple[str, str], str]) -> Record:
    record: Record = element.attributes
    record.pop("id", None)
    for child in element.children:
        if child.tag == "data" and not child.children:
            key = child.attributes.get("key", "")
            record[names.get((element.tag, key), key)] = child.text
        for box in child.find("Geometry"):  # from yEd
            record |= {axis: box.attributes[axis] for axis in "xy" if axis in box.attributes}
        for label in child.find(f"{element.tag.title()}Label"):  # from yEd too
            if label.text:
                record.setdefault("label", label.text)
    return record
