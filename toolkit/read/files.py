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
from toolkit.support.messages import listed, shown

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph

_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}".encode()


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
    part: str | int | None = None,
    labels: str | None = None,
) -> InputGraph:
    """Read the one graph in a file, or on standard input if `path` is "-".

    Each option overrides what the file suggests; docs/formats.md describes them.
    """
    table = source_column, target_column, header, delimiter, decimal
    options = Options(format and find_format(format), directed, *table, encoding, part, labels)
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
    from toolkit.read.detect import binary_format, text_format

    source = Source(stream.whole(pieces, name), name, options)
    if format := binary_format(source.data):
        return _read_as(format, source)
    source = Source.decode(source.data, name, options)
    remarks = [*source.remarks, "no-break spaces were read as spaces"]
    try:
        return _read_as(text_format(source), source)
    except InputError as error:
        if _NO_BREAK_SPACE not in source.data:
            raise
        # Text from a web page has them for spaces. In a file that can be read, they are in labels.
        plain = replace(source, data=source.data.replace(_NO_BREAK_SPACE, b" "), remarks=remarks)
        try:
            return _read_as(text_format(plain), plain)
        except InputError:
            raise error from None


def _read_as(format: str, source: Source) -> InputGraph:
    options = source.options
    try:
        graph: InputGraph = load(FORMATS[format].reader)(source)
    except InputError as error:
        is_guess = not options.format and FORMATS[format].easily_mistaken
        hint = f" (read as {format}; see --format)" * (is_guess and "--format" not in error.cause)
        raise type(error)(error.cause + hint, error.file or source.name, error.line) from None
    if options.part is not None and not source.has_parts:
        raise source.error(f"--part does not apply to a file that is read as {graph.format}")
    if options.labels not in (None, "id"):
        graph = _named_by(graph, str(options.labels), source)
    return replace(
        graph.with_direction(options.directed),
        remarks=(*source.remarks, *graph.remarks, *float_label_remarks(graph.labels)),
        read_options={key: value for key, value in asdict(options).items() if value is not None},
    )


def _named_by(graph: InputGraph, attribute: str, source: Source) -> InputGraph:
    """The graph with an attribute in place of the ids. A vertex that lacks it keeps its id."""
    if attribute not in graph.vertex_attributes:
        choices = listed(["id", *graph.vertex_attributes])
        raise source.error(f"--labels takes {choices}, not {shown(attribute)}")
    column = graph.vertex_attributes[attribute]
    ids: dict[Any, Any] = {}  # by label
    for vertex, (id, value) in enumerate(zip(graph.labels, column, strict=True)):
        label = id if value in (None, "") else str(value)
        if ids.setdefault(label, id) != id:
            cause = f"{shown(ids[label])} and {shown(id)} would both be named {shown(label)}"
            raise source.error(f"{cause}; leave out --labels", column.line(vertex))
    return replace(graph, labels=list(ids))
