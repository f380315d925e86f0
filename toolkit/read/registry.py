"""The table of formats. A new format is one module and one line here."""

from __future__ import annotations

import importlib
import os
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from toolkit.errors import InputError
from toolkit.support.messages import nearest, shown


@dataclass(frozen=True)
class Format:
    """`reader` is "module:function" in this package, imported on first use.

    It takes a `Source` and returns an `InputGraph`.
    """

    name: str
    extensions: str
    reader: str


_FORMATS = (
    Format("edgelist", "txt edges edgelist el ncol snap", "tables.edge_list:read"),
    Format("konect", "konect", "tables.edge_list:read_konect"),
    Format("csv", "csv", "tables.edge_list:read_csv"),
    Format("tsv", "tsv tab", "tables.edge_list:read_tsv"),
    Format("matrix", "", "tables.matrix:read"),
    Format("dimacs", "dimacs col clq sp", "formats.dimacs:read"),
    Format("pace", "gr", "formats.dimacs:read"),
    Format("metis", "graph metis", "formats.metis:read"),
    Format("hcp", "hcp", "formats.tsplib:read"),
    Format("mtx", "mtx mm", "formats.matrix_market:read"),
    Format("gml", "gml", "formats.gml:read"),
    Format("graphml", "graphml", "formats.graphml:read"),
    Format("gexf", "gexf", "formats.gexf:read"),
    Format("pajek", "net paj pajek", "formats.pajek:read"),
    Format("dot", "dot gv", "formats.dot:read"),
    Format("json", "json", "formats.node_link:read"),
    Format("graph6", "g6 graph6", "formats.graph6:read"),
    Format("sparse6", "s6 sparse6", "formats.graph6:read"),
    Format("digraph6", "d6 digraph6", "formats.graph6:read"),
    Format("grid", "map maze", "formats.grid:read"),
    Format("intervals", "intervals", "tables.vertex_tables:read_intervals"),
    Format("permutation", "perm permutation", "tables.vertex_tables:read_permutation"),
)

FORMATS = {entry.name: entry for entry in _FORMATS}
FORMAT_NAMES = tuple(FORMATS)
GRAPH6_FAMILY = ("graph6", "sparse6", "digraph6")

_BY_EXTENSION = {word: entry.name for entry in _FORMATS for word in entry.extensions.split()}
_ALIASES = {
    **_BY_EXTENSION,
    "tsplib": "hcp",
    "matrixmarket": "mtx",
    "nodelink": "json",
    "movingai": "grid",
    "adjacency": "matrix",
    "adjacencymatrix": "matrix",
}


def find_format(name: str) -> str:
    """The format that a user means by `name`, which may also be one of its extensions."""
    key = str(name).lower().replace("-", "").replace("_", "").lstrip(".")
    if key in FORMATS or key in _ALIASES:
        return key if key in FORMATS else _ALIASES[key]
    hint = nearest(name, FORMATS) or f"; choose from {', '.join(FORMATS)}"
    raise InputError(f"there is no format {shown(name)}{hint}")


def format_by_extension(path: str | os.PathLike[str]) -> str | None:
    name = PurePath(path).name.lower()
    for compressed in ".gz", ".bz2", ".xz":
        name = name.removesuffix(compressed)
    return _BY_EXTENSION.get(PurePath(name).suffix[1:])


def is_graph_file(path: str | os.PathLike[str]) -> bool:
    """Whether the file's extension is that of some format."""
    return format_by_extension(path) is not None


def load(entry: str) -> Any:
    module, _, function = entry.partition(":")
    return getattr(importlib.import_module(f"toolkit.read.{module}"), function)
