"""`toolkit batch`."""

import contextlib
import os
import sys
import threading
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from toolkit.cli.common import Exit, Question, Reading, Search, tell
from toolkit.cli.compare import Scheduler
from toolkit.cli.output import finishing, print_whole
from toolkit.cli.parsing import Argument, Option
from toolkit.errors import InputError
from toolkit.result import Status

if TYPE_CHECKING:
    from toolkit.studies.batch import Order, Tally


def batch(
    files: Annotated[
        list[str],
        Argument(metavar="FILE_OR_DIR...", help="Graphs, folders, graph6 files; - for a pipe."),
    ],
    question: Question,
    search: Search,
    reading: Reading,
    output: Annotated[
        Path | None, Option(metavar="RESULTS.jsonl", help="Write here; a rerun resumes it.")
    ] = None,
    scheduler: Scheduler = None,
    require_proof: Annotated[
        bool, Option("--require-proof", help="Exit with 3 unless every result is proved.")
    ] = False,
    as_json: Annotated[bool, Option("--json", hidden=True)] = False,  # the output always is
) -> None:
    """Ask one question of many graphs, each on one core, and write one result a line."""
    from toolkit.read.registry import find_format
    from toolkit.studies.batch import Order, Tally
    from toolkit.studies.sources import Query, check_exist

    check_exist(files)
    if reading.format:
        find_format(reading.format)
    if output is not None and output.exists() and not output.is_file():
        raise InputError("cannot be resumed: it is not a regular file", str(output))
    processes, tally = search.settings().worker_count, Tally()
    query = Query(reading.keywords(), **question.keywords()).packed()
    order = Order(query, search.settings(workers=1), None if scheduler else processes)
    try:
        _run(files, order, output, scheduler, processes, tally)
        code = _exit_code(tally, require_proof)
    except KeyboardInterrupt:
        tell("Interrupted" + ("; the same command goes on from here" if output else ""))
        code = Exit.INTERRUPTED
    except BrokenPipeError:
        os._exit(Exit.OK)
    except InputError as error:
        tell(f"Error: {error}")
        code = Exit.BAD_INPUT
    if code != Exit.BAD_INPUT:
        _show_counts(tally)
    if "-" in files and threading.active_count() > 1:
        os._exit(code)  # a thread that still waits for standard input would spoil a normal exit
    sys.exit(code)


def _run(
    files: list[str],
    order: "Order",
    output: Path | None,
    scheduler: str | None,
    processes: int,
    tally: "Tally",
) -> None:
    from toolkit.studies.batch import run_batch, skip_done
    from toolkit.studies.cluster import connect
    from toolkit.studies.feed import items
    from toolkit.studies.journal import open_journal

    source = items(files, order.query.reading, output)
    with contextlib.ExitStack() as stack:
        cluster = stack.enter_context(connect(scheduler, processes))
        journal = None if output is None else stack.enter_context(open_journal(output))
        if journal is not None:
            skip_done(journal, source, order, tally)
            if tally.total:
                tell(f"Going on after {tally.total:,} results in {output}")
        meter = _Meter(
            in_place=sys.stderr.isatty() and not (output is None and sys.stdout.isatty())
        )
        stack.callback(meter.clear)

        def write(lines: str) -> None:
            with finishing():
                if journal is None:
                    print_whole(lines)
                else:
                    journal.append(lines)
            meter.advance(lines.count("\n"), tally.total)

        run_batch(source, order, cluster, tally, write)


class _Meter:
    """Progress: redrawn in place on a terminal, and elsewhere a line every ten seconds."""

    def __init__(self, in_place: bool) -> None:
        self._in_place = in_place
        self._began = self._shown_at = time.monotonic()
        self._count = 0

    def advance(self, count: int, total: int) -> None:
        self._count += count
        now = time.monotonic()
        if now - self._shown_at > (0.2 if self._in_place else 10):
            self._shown_at = now
            line = f"{total:,} graphs, {self._count / (now - self._began):,.1f} a second"
            print(f"\r{line}\x1b[K" if self._in_place else f"{line}\n", end="", file=sys.stderr)
            sys.stderr.flush()

    def clear(self) -> None:
        if self._in_place:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)


def _show_counts(tally: "Tally") -> None:
    from toolkit.studies.tables import number

    def place(key: tuple[str, float | str | None]) -> tuple[str, float]:
        status, value = key
        return status, value if isinstance(value, int | float) else float("inf")

    tell(f"{'status':<12}{'value':>14}{'graphs':>14}")
    for status, value in sorted(tally.counts, key=place):
        shown = value if isinstance(value, str) else number(value)
        tell(f"{status:<12}{shown:>14}{tally.counts[status, value]:>14,}")
    tell(f"{'all':<26}{tally.total:>14,}")
    if tally.refuted:
        tell(f"The cross-check disagrees on {tally.refuted:,} of them")


def _exit_code(tally: "Tally", require_proof: bool) -> Exit:
    if tally.refuted:
        return Exit.REJECTED
    unproved = {status for status, _ in tally.counts} - {Status.OPTIMAL, Status.INFEASIBLE}
    return Exit.INCONCLUSIVE if tally.unconfirmed or (require_proof and unproved) else Exit.OK
