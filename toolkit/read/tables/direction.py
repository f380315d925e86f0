"""What a list of edges says of its direction: in a column, in a comment, or by its headings."""

from __future__ import annotations

import re

import numpy as np

from toolkit.graph.input_graph import InputGraph
from toolkit.read.tables.column_names import name_key
from toolkit.read.text.source import Source
from toolkit.read.text.symmetry import mixed
from toolkit.support.messages import shown

_TYPES = {"directed": True, "undirected": False, "mutual": False}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NAMES = ("type", "edgetype", "direction", "directed")
_SAYS_DIRECTED = re.compile(
    rb"(?im)^[#%].{0,200}?(?<!not )(?<!non-)(?<!un-)\b(directed(?!\W+(false|no|0)\b)|digraph)\b"
)
_ORDERED = re.compile(
    "subject|winner|predecessor|successor|prereq|depend|parent|follow|cit(ing|ed)"
)
_COMMENT_BYTES = 4096


def with_stated_direction(graph: InputGraph, source: Source, ends: list[str]) -> InputGraph:
    """The graph as a column such as Gephi's Type directs it. A mere hint becomes a remark."""
    for name, column in graph.edge_attributes.items():
        meanings = _TRUTH if name_key(name) == "directed" else _TYPES
        is_named = name_key(name) in _NAMES or not len(column)
        values = column.used()[0] if is_named else [column[0]]
        if any(str(value).lower() in meanings for value in values):
            return _directed_by(graph, name, meanings, source)
    if source.options.directed is None and (hint := _hint(graph, source, ends)):
        source.remarks.append(f"{hint}, but the graph is read as undirected without --directed")
    return graph


def _directed_by(
    graph: InputGraph, name: str, meanings: dict[str, bool], source: Source
) -> InputGraph:
    column = graph.edge_attributes[name]
    values, codes = column.used()
    stated = [meanings.get(str(value).lower(), source.options.directed) for value in values]
    if None in stated:
        row = int(np.array([is_arc is None for is_arc in stated])[codes].argmax())
        raise source.error(
            f"the {shown(name)} of this edge is {shown(column[row])}, which is no direction; "
            "give --directed or --undirected for such rows",
            column.line(row),
        )
    if all(stated) and source.options.directed is None:
        source.remarks.append(f"read as directed, as the column {shown(name)} says")
    return mixed(graph, np.array(stated, dtype=np.bool_)[codes], source)


def _hint(graph: InputGraph, source: Source, ends: list[str]) -> str | None:
    if _SAYS_DIRECTED.search(source.data[:_COMMENT_BYTES]):
        return "a comment calls the graph directed"
    if any(_ORDERED.match(name_key(name)) for name in ends):
        return f"the columns {shown(ends[0])} and {shown(ends[1])} suggest arcs"
    for name in graph.edge_attributes:
        if name_key(name) in ("oneway", "direction", "bidirectional"):
            return f"the column {shown(name)} suggests arcs"
    return None
