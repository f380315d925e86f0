"""One question for a stream of graphs, with one line of JSON for each, in their order."""

from __future__ import annotations

import json
import time
import zlib
from collections import Counter, deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from polytime import machine
from toolkit.errors import InputError
from toolkit.read.files import parse_graph_line
from toolkit.result import FORMAT
from toolkit.solve.settings import Settings
from toolkit.studies.cluster import WARM, Cluster
from toolkit.studies.feed import Feed, Item
from toolkit.studies.journal import Journal
from toolkit.studies.processes import CrashError
from toolkit.studies.rows import ERROR
from toolkit.studies.sources import File, Query

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph

_quoted = json.JSONEncoder().encode

_CHUNK_SECONDS = 0.1  # long enough to hide the cost of sending, short enough to share out
_LARGEST_CHUNK = 4096
_BACKLOG = 32  # chunks for each core that may wait behind a slow one
_DISTINCT_VALUES = 1000
MANY = "other"  # stands for the values that come after that many


@dataclass
class Tally:
    counts: Counter[tuple[str, float | str | None]] = field(default_factory=Counter)
    refuted: int = 0  # by a cross-check
    unconfirmed: int = 0  # by a cross-check that ran out of time

    @property
    def total(self) -> int:
        return self.counts.total()

    def count(self, status: str, value: float | None, verdicts: dict[str, str] | None) -> None:
        self._add(status, value, 1)
        if verdicts:
            self.refuted += "disagrees" in verdicts.values()
            self.unconfirmed += "agrees" not in verdicts.values()

    def merge(self, other: Tally) -> None:
        for (status, value), count in other.counts.items():
            self._add(status, value, count)
        self.refuted += other.refuted
        self.unconfirmed += other.unconfirmed

    def _add(self, status: str, value: float | str | None, count: int) -> None:
        is_full = len(self.counts) >= _DISTINCT_VALUES and (status, value) not in self.counts
        self.counts[status, MANY if is_full and value is not None else value] += count


@dataclass(frozen=True)
class Order:
    """What to do with each graph."""

    query: Query
    settings: Settings
    processes: int | None = None  # that share a container's memory; None: one for each core

    @cached_property
    def _checksum(self) -> int:
        return zlib.crc32(repr((self.query.digest(), self.settings)).encode())

    def checksum(self, item: Item) -> str:
        """Of the graph and the options, by which a rerun knows its own lines."""
        return f"{zlib.crc32(item.content, self._checksum):08x}"


class _Solved(NamedTuple):
    lines: str
    tally: Tally
    seconds: float


def skip_done(journal: Journal, source: Iterator[Item], order: Order, tally: Tally) -> None:
    """Take from `source` the graphs that the journal has answered, and count their results."""
    for number, entry in enumerate(journal.entries("position", "checksum", "status", "value"), 1):
        item = next(source, None)
        if item is None or (entry["position"], entry["checksum"]) != (number, order.checksum(item)):
            cause = "it holds results for other graphs or options; choose another --output"
            raise InputError(cause, journal.name, number)
        tally.count(entry["status"], entry["value"], entry.get("cross_check"))


def run_batch(
    source: Iterator[Item],
    order: Order,
    cluster: Cluster,
    tally: Tally,
    write: Callable[[str], None],
) -> None:
    """Solve in chunks whose size follows the pace. `tally` counts what `write` was given."""
    feed, position, size = Feed(source), tally.total + 1, 1
    pending: deque[Future[_Solved]] = deque()
    slots, counted_at = cluster.slots(), time.monotonic()
    while pending or not feed.exhausted:
        if time.monotonic() > counted_at + 1:
            slots, counted_at = cluster.slots(), time.monotonic()
        running = [future for future in pending if not future.done()]
        has_room = len(running) < 2 * slots and len(pending) < _BACKLOG * slots
        if has_room and not feed.exhausted:
            if chunk := feed.take(size, patience=0.05):
                pending.append(cluster.submit(solve_chunk, order, position, chunk))
                position += len(chunk)
        elif not pending[0].done():
            wait(running, timeout=1, return_when=FIRST_COMPLETED)
        while pending and pending[0].done():
            solved = pending.popleft().result()
            tally.merge(solved.tally)
            write(solved.lines)
            fitting = int(solved.tally.total * _CHUNK_SECONDS / max(solved.seconds, 1e-6))
            size = max(1, min(fitting, 2 * size, _LARGEST_CHUNK))
    if feed.error is not None:
        raise feed.error


def solve_chunk(order: Order, position: int, chunk: list[Item]) -> _Solved:
    """After a crash the graphs are tried one by one, so that only its cause is an error."""
    try:
        return WARM.call(_solve_here, order, position, chunk)
    except CrashError:
        pass
    lines, tally, began = [], Tally(), time.monotonic()
    for offset, item in enumerate(chunk):
        try:
            solved = WARM.call(_solve_here, order, position + offset, [item])
        except CrashError as error:
            lines.append(_line(order, position + offset, item, _failure(str(error), tally)))
        else:
            lines.append(solved.lines)
            tally.merge(solved.tally)
    return _Solved("".join(lines), tally, time.monotonic() - began)


def _solve_here(order: Order, position: int, chunk: list[Item]) -> _Solved:
    from toolkit import pipeline
    from toolkit.studies.stacks import answers_like

    machine.allow_memory(machine.container().memory / (order.processes or machine.cores()))
    answers: dict[int, str] = {}
    tally, began = Tally(), time.monotonic()
    query, stacked = order.query, set()
    for offset, item in enumerate(chunk):
        if offset in answers:
            continue
        try:
            problem = query.about(_graph(item, query))
            result = pipeline.solve(problem, order.settings)
            answers[offset] = result.to_json()
        except Exception as error:
            answers[offset] = _failure(
                str(error) if isinstance(error, InputError) else repr(error), tally
            )
            continue
        tally.count(str(result.status), result.value, result.cross_check)
        if item.line is None or (shape := _shape(item)) in stacked:
            continue
        later = (
            other.content if other.file == item.file else b""
            for other in islice(chunk, offset + 1, None)
        )
        if (alike := answers_like(problem, result, item.content, later)) is not None:
            stacked.add(shape)
            for place, value, answer in alike:
                answers[offset + 1 + place] = answer
                tally.count(str(result.status), value, None)
    lines = [_line(order, position + at, item, answers[at]) for at, item in enumerate(chunk)]
    return _Solved("".join(lines), tally, time.monotonic() - began)


def _shape(item: Item) -> tuple[str, bytes, int]:
    """What the lines of one stack have in common: their file, kind and size."""
    return item.file, item.content[: 1 + item.content.startswith(b"&")], len(item.content)


def _graph(item: Item, query: Query) -> InputGraph:
    if item.error is not None:
        raise InputError(item.error)
    if item.line is None:
        return File(item.file, item.content).read(query.reading)
    graph = parse_graph_line(item.content, item.file, item.line)
    if (directed := query.reading.get("directed")) is None:
        return graph
    return replace(graph.with_direction(directed), read_options={"directed": directed})


def _failure(message: str, tally: Tally) -> str:
    tally.count(ERROR, None, None)
    return json.dumps({"format": FORMAT, "status": ERROR, "value": None, "error": message})


def _line(order: Order, position: int, item: Item, answer: str) -> str:
    """The answer's JSON object, with the graph's place in the input added."""
    line = "null" if item.line is None else item.line
    graph6 = "null" if item.line is None else _quoted(item.content.decode(errors="replace"))
    return (
        f'{answer[:-1]}, "position": {position}, "file": {_quoted(item.file)}, "line": {line}, '
        f'"graph6": {graph6}, "checksum": "{order.checksum(item)}"}}\n'
    )
