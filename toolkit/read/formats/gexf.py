"""GEXF 1.1 to 1.3. A dynamic graph is read as the union over all times."""

from __future__ import annotations

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.builder import Builder, Record
from toolkit.read.formats.xml_elements import Element, elements
from toolkit.read.text.source import Source

_WANTED = {("gexf", "graph"), ("attributes", "attribute"), ("nodes", "node"), ("edges", "edge")}
_TYPES = {"directed": True, "undirected": False, "mutual": False}


def read(source: Source) -> InputGraph:
    builder, graphs = Builder(source, "gexf"), 0
    builder.edges.defaults["weight"] = "1"
    names: dict[tuple[str, str], str] = {}  # by class and id
    for element in elements(source, "gexf", _WANTED):
        given, line = element.attributes, element.line
        if element.tag == "attribute":
            _declare(builder, element, names)
        elif element.tag == "node":
            builder.add_vertex(given.pop("id", None), _record(element, names), line)
        elif element.tag == "edge":
            directed = builder.direction(given.pop("type", None), _TYPES, line)
            ends = given.pop("source", None), given.pop("target", None)
            builder.add_edge(*ends, _record(element, names), line, directed)
        else:
            if (graphs := graphs + 1) > 1:
                raise source.error("it holds more than one graph", line)
            builder.directed = bool(builder.direction(given.get("defaultedgetype"), _TYPES, line))
            if given.get("mode") == "dynamic":
                source.remarks.append("the graph is dynamic; the edges of all times are read")
    if not graphs:
        raise source.error("there is no <graph>")
    return builder.finish()


def _declare(builder: Builder, attribute: Element, names: dict[tuple[str, str], str]) -> None:
    assert attribute.parent
    kind, id = attribute.parent.attributes.get("class", "node"), attribute.attributes.get("id", "")
    name = attribute.attributes.get("title", id)
    # The edge weight is 1 by default, which must not hide an attribute called "Weight".
    names[kind, id] = name = "weight" if name.lower() == "weight" else name
    for default in attribute.find("default"):
        (builder.edges if kind == "edge" else builder.vertices).defaults[name] = default.text


def _record(element: Element, names: dict[tuple[str, str], str]) -> Record:
    record: Record = element.attributes
    record.pop("id", None)
    values: Record = {}
    for value in element.find("attvalue"):
        id = value.attributes.get("for", value.attributes.get("id", ""))
        name, text = names.get((element.tag, id), id), value.attributes.get("value")
        values[name] = text if values.get(name, text) == text else "(changes over time)"
    for position in element.find("position"):
        record |= {axis: position.attributes[axis] for axis in "xy" if axis in position.attributes}
    return record | values
