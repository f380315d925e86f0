"""Rows of a binary table, handed to the reader of CSV so that its rules hold for them too."""

from __future__ import annotations

import contextlib
import csv
import io
from collections.abc import Iterable, Iterator
from dataclasses import replace

from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.read.registry import FORMATS, load
from toolkit.read.text.source import Source
from toolkit.support.limits import check_bytes, check_expansion

_LAYOUTS = ("matrix", "adjlist", "sif", "intervals")  # what --format may say of the rows


def check_unpacked(source: Source, size: int) -> None:
    check_expansion(size, len(source.data), source.name)
    check_bytes(size, source.name)


def as_text(source: Source, rows: Iterable[list[str]]) -> bytes:
    """The rows as CSV, each on one line, so that a message's line is the number of a row."""
    text, size = io.StringIO(), 0
    writer = csv.writer(text, lineterminator="\n")
    for row in rows:
        size += sum(map(len, row)) + len(row) + 1
        check_unpacked(source, size)
        while row and not row[-1]:
            row.pop()
        writer.writerow([cell if cell.isprintable() else " ".join(cell.split()) for cell in row])
    return text.getvalue().encode(errors="replace")


def graph_of(source: Source, text: bytes, format: str, header: bool | None = None) -> InputGraph:
    options = source.options
    header = header if options.header is None else options.header
    options = replace(options, delimiter=",", encoding=None, header=header)
    table = Source.decode(text, source.name, options)
    graph: InputGraph = load(
        FORMATS[options.format if options.format in _LAYOUTS else "csv"].reader
    )(table)
    return replace(graph, format=format, remarks=(*table.remarks, *graph.remarks))


@contextlib.contextmanager
def library_errors(source: Source, what: str) -> Iterator[None]:
    """A damaged file makes a library raise anything at all."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = f"it is damaged, cut short or no {what}: {str(error).strip()[:80]!r}"
        raise source.error(cause) from None
