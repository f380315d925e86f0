"""The graphs of a batch, one by one and unparsed, from files, folders and pipes."""

import codecs
import queue
import threading
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from toolkit.errors import InputError
from toolkit.read.registry import GRAPH6_FAMILY, find_format, format_by_extension
from toolkit.read.text import stream
from toolkit.studies.sources import graph_files

_READ_AHEAD = 8192  # graphs
_CHUNK_BYTES = 1 << 20


class Item(NamedTuple):
    file: str
    line: int | None  # None: the graph is the whole file
    content: bytes
    error: str | None = None  # why it could not be read


def items(names: Iterable[str], reading: Mapping[str, Any], output: Path | None) -> Iterator[Item]:
    for name in names:
        for file in graph_files(name, output):
            try:
                yield from _items_of(file, reading.get("format"))
            except InputError as error:
                yield Item(stream.display_name(file), None, b"", str(error))


def _items_of(file: str, format: str | None) -> Iterator[Item]:
    name, pieces = stream.display_name(file), stream.chunks(file)
    start = b""
    for piece in pieces:
        start += piece
        if len(start) > _CHUNK_BYTES or (b"\n" in start and _has_graph_lines(start)):
            break
    pieces = chain([start], pieces)
    expected = find_format(format) if format else format_by_extension(name)
    is_open = not format and expected in (None, "edgelist")
    if expected in GRAPH6_FAMILY or (is_open and _has_graph_lines(start)):
        for number, line in stream.lines(pieces, name):
            if not line.endswith(b"6<<"):  # a header on a line of its own
                yield Item(name, number, line.removeprefix(codecs.BOM_UTF8))
    elif start or file != "-":
        yield Item(name, None, stream.whole(pieces, name))


def _has_graph_lines(start: bytes) -> bool:
    """One bad line at the top does not make a stream of graphs an edge list."""
    from toolkit.read.formats.graph6 import looks_like_graph6

    return looks_like_graph6(start) or looks_like_graph6(start.lstrip().partition(b"\n")[2])


class Feed:
    """Reads ahead on a thread of its own, so that a slow pipe does not hold back results."""

    def __init__(self, source: Iterator[Item]) -> None:
        self.exhausted = False
        self.error: Exception | None = None  # what ended it early
        self._queue: queue.SimpleQueue[Item | None] = queue.SimpleQueue()
        self._bytes_read = self._bytes_taken = 0
        self._taken = threading.Event()
        threading.Thread(target=self._fill, args=(source,), daemon=True).start()

    def take(self, most: int, patience: float) -> list[Item]:
        """What has been read; it waits only for a first item, and only for `patience` seconds."""
        chunk: list[Item] = []
        enough = self._bytes_taken + _CHUNK_BYTES
        try:
            while len(chunk) < most and self._bytes_taken < enough:
                item = self._queue.get(timeout=0 if chunk else patience)
                if item is None:
                    self.exhausted = True
                    break
                chunk.append(item)
                self._bytes_taken += len(item.content)
        except queue.Empty:
            pass
        self._taken.set()
        return chunk

    def _fill(self, source: Iterator[Item]) -> None:
        try:
            for item in source:
                self._bytes_read += len(item.content)
                self._queue.put(item)
                while self._is_full():
                    self._taken.wait()
                    self._taken.clear()
        except Exception as error:
            self.error = error
        finally:
            self._queue.put(None)

    def _is_full(self) -> bool:
        ahead = self._bytes_read - self._bytes_taken
        return self._queue.qsize() >= _READ_AHEAD or ahead > 8 * _CHUNK_BYTES
