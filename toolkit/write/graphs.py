"""Writing a graph. A format that cannot hold its vertices or edges refuses it."""

from __future__ import annotations

import importlib
import os
import pkgutil
import sys
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from toolkit.errors import InputError
from toolkit.read.registry import find_format, format_by_extension
from toolkit.read.text.stream import FilePath
from toolkit.support.files import replacing

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph

# Each is "module:function" in this package. It takes a graph and yields lines.
_WRITERS = {
    "edgelist": "lines:edge_list",
    "csv": "lines:csv",
    "tsv": "lines:tsv",
    "dimacs": "lines:dimacs",
    "pace": "lines:pace",
    "gml": "nested:gml",
    "graphml": "nested:graphml",
    "dot": "nested:dot",
    "json": "nested:node_link",
    "graph6": "graph6:graph6",
    "sparse6": "graph6:sparse6",
    "digraph6": "graph6:digraph6",
}
WRITABLE_FORMATS = tuple(_WRITERS)

_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def write_graph(graph: InputGraph, where: FilePath | TextIO, format: str | None = None) -> None:
    """Write to a file, an open text stream or "-". The default is by extension, else edgelist."""
    name = os.fspath(where) if isinstance(where, str | os.PathLike) else None
    format = find_format(format) if format else format_by_extension(name or "") or "edgelist"
    if format not in _WRITERS:
        raise InputError(f"{format} cannot be written; choose from {', '.join(WRITABLE_FORMATS)}")
    writer = pkgutil.resolve_name(f"{__package__}.{_WRITERS[format]}")
    try:
        text = "\n".join(writer(graph)) + "\n"
    except InputError as error:
        raise InputError(f"{format} cannot hold this graph: {error.cause}", name) from None
    if name == "-":
        sys.stdout.write(text)
    elif isinstance(where, str | os.PathLike):
        _replace_file(Path(where), text.encode())
    else:
        where.write(text)


def _replace_file(path: Path, data: bytes) -> None:
    if compressor := _COMPRESSORS.get(path.suffix.lower()):
        data = importlib.import_module(compressor).compress(data)
    with replacing(path) as draft:
        draft.write_bytes(data)
