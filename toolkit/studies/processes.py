"""Long-lived worker processes that a thread can borrow, and that end when their parent does.

Unlike a process pool, they can crash one at a time, and a Dask worker may start them.
"""

import atexit
import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, TypeVar

Outcome = TypeVar("Outcome")

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from toolkit.studies.processes import serve; serve()"
)


class CrashError(Exception):
    """The process died before it answered."""


class Workers:
    """As many processes as there are calls at once. They start on demand."""

    def __init__(self) -> None:
        self._idle: list[subprocess.Popen[bytes]] = []
        self._all: set[subprocess.Popen[bytes]] = set()
        self._lock = threading.Lock()
        self._closings = 0
        atexit.register(self.close)

    def call(self, function: Callable[..., Outcome], *arguments: Any) -> Outcome:
        with self._lock:
            process, closings = self._idle.pop() if self._idle else _start(), self._closings
            self._all.add(process)
        assert process.stdin and process.stdout
        try:
            pickle.dump((function, arguments), process.stdin)
            process.stdin.flush()
            outcome: Outcome
            outcome, error = pickle.load(process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            with self._lock:
                if closings != self._closings:
                    raise InterruptedError from None
                self._all.discard(process)
            raise CrashError(cause_of_death(_end(process))) from None
        with self._lock:
            if closings == self._closings:
                self._idle.append(process)
        if error is not None:
            raise error
        return outcome

    def close(self) -> None:
        """End every process. Calls that are under way raise InterruptedError."""
        with self._lock:
            self._closings += 1
            for process in self._all:
                _end(process)
            self._all, self._idle = set(), []


def cause_of_death(exit_code: int) -> str:
    if exit_code < 0:
        return f"the process died: {signal.strsignal(-exit_code)}"
    return f"the process ended with code {exit_code}"


def kill(process: int) -> None:
    """Windows has no SIGKILL, and lets no process catch SIGTERM."""
    os.kill(process, getattr(signal, "SIGKILL", signal.SIGTERM))


def _kill_group(leader: int) -> None:
    if hasattr(os, "killpg"):
        os.killpg(leader, signal.SIGKILL)
    else:
        kill(leader)


def _start() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-c", _START, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl-C is for the parent, which then ends the whole group
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),  # the same on Windows
    )


def _end(process: subprocess.Popen[bytes]) -> int:
    assert process.stdin and process.stdout
    with contextlib.suppress(OSError):
        _kill_group(process.pid)
    exit_code = process.wait()
    for pipe in (process.stdin, process.stdout):
        with contextlib.suppress(OSError):
            pipe.close()
    return exit_code


def serve() -> None:
    """The worker's side."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # solvers print
    threading.Thread(target=_follow, args=(os.getppid(),), daemon=True).start()
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            reply: tuple[Any, Exception | None]
            try:
                reply = function(*arguments), None
            except Exception as error:
                reply = None, error
            pickle.dump(reply, replies)
            replies.flush()
    os._exit(0)


def _follow(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    _kill_group(os.getpid())
