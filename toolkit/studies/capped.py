"""Call a function in a child process, under caps on time and memory."""

import contextlib
import gc
import mmap
import multiprocessing
import os
import sys
import time
import traceback
from collections.abc import Callable
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, NamedTuple

from toolkit.studies.processes import cause_of_death, kill
from toolkit.studies.rows import CRASHED, OUT_OF_MEMORY, OUT_OF_TIME

MEGABYTE = 1 << 20
_TICK = 0.05
_RUSAGE_UNIT = 1 if sys.platform == "darwin" else 1024

# Tells the watcher how many of the seconds so far the cap must not count.
Excuse = Callable[[float], None]


class Ending(NamedTuple):
    returned: Any
    failure: str | None  # a status
    message: str
    wall_seconds: float
    peak_megabytes: float  # 0 if the system does not tell


class _Reply(NamedTuple):
    returned: Any
    peak_megabytes: float


def call_capped(function: Callable[[Excuse], Any], seconds: float, megabytes: float) -> Ending:
    """Memory is the resident size of the process and of all that it starts, summed.

    The child is forked where the system can. Elsewhere it starts afresh, and `function` is pickled.
    """
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    source, sink = context.Pipe(duplex=False)
    child = context.Process(target=_be_child, args=(function, sink))
    gc.freeze()  # or the child's collector would copy every page
    began = time.monotonic()
    child.start()
    sink.close()
    reply, excused, peak = None, 0.0, 0.0
    failure, message = None, ""
    while failure is None and reply is None:
        elapsed = time.monotonic() - began  # before listening, so that no excuse for it is missed
        if wait([source], _TICK):
            try:
                news = source.recv()
            except (EOFError, OSError):
                break
            if isinstance(news, _Reply):
                reply, peak = news, max(peak, news.peak_megabytes)
            else:
                excused = news
            continue
        family = _with_descendants(child.pid)
        peak = max(peak, sum(map(_resident_megabytes, family)))
        if peak > megabytes:
            failure = OUT_OF_MEMORY
        elif elapsed - excused > seconds:
            failure, message = OUT_OF_TIME, "it did not stop at the time limit"
        for process in family if failure else ():
            with contextlib.suppress(OSError):
                kill(process)
    child.join()
    source.close()
    wall_seconds = time.monotonic() - began
    if peak > megabytes:
        failure, message = OUT_OF_MEMORY, f"it took over {megabytes:,} MB"
    elif failure is None and reply is None:
        failure, message = CRASHED, cause_of_death(child.exitcode)
    returned = None if failure or reply is None else reply.returned
    return Ending(returned, failure, message, wall_seconds, peak)


def _be_child(function: Callable[[Excuse], Any], sink: "Connection[Any, Any]") -> None:
    try:
        sink.send(_Reply(function(sink.send), _own_peak_megabytes()))
        os._exit(0)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _own_peak_megabytes() -> float:
    """Of this process or of a child that has ended, with the peaks that sampling misses."""
    try:
        import resource
    except ImportError:
        return 0
    whose = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN
    return max(resource.getrusage(who).ru_maxrss for who in whose) * _RUSAGE_UNIT / MEGABYTE


def _with_descendants(root: int) -> list[int]:
    family = [root]
    for process in family:
        with contextlib.suppress(OSError):
            for thread in Path(f"/proc/{process}/task").iterdir():
                with contextlib.suppress(OSError):
                    family += map(int, (thread / "children").read_text().split())
    return family


def _resident_megabytes(process: int) -> float:
    try:
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
    except (OSError, IndexError):
        return 0
    return pages * mmap.PAGESIZE / MEGABYTE
