"""From a file name to an input graph: decompress, decode, tell the format, call its reader."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import chain
from typing import TYPE_CHECKING, Any

from toolkit.errors import InputError
from toolkit.read.registry import FORMATS, GRAPH6_FAMILY, find_format, format_by_extension, load
from toolkit.read.tables.float_labels import float_label_remarks
from toolkit.read.text import stream
from toolkit.read.text.source import Options, Source
from toolkit.read.text.stream import FilePath

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph

_EASILY_MISTAKEN = ("metis", "dimacs", "pace", "grid")


def read_graph(
    path: FilePath,
    *,
    format: str | None = None,
    directed: bool | None = None,
    source_column: str | int | None = None,
    target_column: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> InputGraph:
    """Read the one graph in a file, or on standard input if `path` is "-".

    Each option overrides what the file suggests; docs/formats.md describes them.
    """
    table = source_column, target_column, header, delimiter, decimal
    options = Options(format and find_format(format), directed, *table, encoding)
    return _read(stream.chunks(path), stream.display_name(path), options)


def read_graphs(path: FilePath, **options: Any) -> Iterator[InputGraph]:
    """Each graph of a graph6, sparse6 or digraph6 file in turn, or the one of any other file."""
    from toolkit.read.formats.graph6 import looks_like_graph6, parse

    chosen = Options(**options)
    chosen.format = chosen.format and find_format(chosen.format)
    name, pieces = stream.display_name(path), stream.chunks(path)
    start = b""
    for piece in pieces:
        start += piece
        if b"\n" in start.lstrip() or len(start) > 1 << 20:
            break
    pieces = chain([start], pieces)
    expected = chosen.format or format_by_extension(name)
    if expected in GRAPH6_FAMILY or (
        expected in (None, "edgelist") and not chosen.format and looks_like_graph6(start)
    ):
        for number, line in _graph_lines(pieces, name):
            yield parse(line, name, number).with_direction(chosen.directed)
    else:
        yield _read(pieces, name, chosen)


def graph_lines(path: FilePath) -> Iterator[tuple[int, bytes]]:
    """The numbered lines of a graph6, sparse6 or digraph6 file, for `parse_graph_line`."""
    return _graph_lines(stream.chunks(path), stream.display_name(path))


def parse_graph_line(
    line: bytes | str, name: str | None = None, number: int | None = None
) -> InputGraph:
    """The graph on one line of graph6, sparse6 or digraph6."""
    from toolkit.read.formats.graph6 import parse

    return parse(line.encode(errors="replace") if isinstance(line, str) else line, name, number)


def _graph_lines(pieces: Iterator[bytes], name: str) -> Iterator[tuple[int, bytes]]:
    for number, line in stream.lines(pieces, name):
        if not line.endswith(b"6<<"):  # a header on a line of its own
            yield number, line.removeprefix(codecs.BOM_UTF8)


def _read(pieces: Iterator[bytes], name: str, options: Options) -> InputGraph:
    from toolkit.read.detect import detect_format

    source = Source.decode(stream.whole(pieces, name), name, options)
    format = options.format or detect_format(source)
    try:
        graph: InputGraph = load(FORMATS[format].reader)(source)
    except InputError as error:
        if options.format or format not in _EASILY_MISTAKEN:
            raise
        raise source.error(f"{error.cause} (read as {format}; see --format)", error.line) from None
    return replace(
        graph.with_direction(options.directed),
        remarks=(*source.remarks, *float_label_remarks(graph.labels)),
        read_options={key: value for key, value in asdict(options).items() if value is not None},
    )
