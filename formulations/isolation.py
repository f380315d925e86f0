"""Run a method in a child process that shares the incumbent.

A child can be killed in any phase, so the time limit holds even where a solver does not listen,
and a solver that crashes or runs out of memory takes nothing with it.
"""

import contextlib
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from typing import IO, Any

from polytime.certificate import Certificate
from polytime.incumbent import Incumbent
from polytime.run import Run

_CHILD = "import sys; sys.path[:] = sys.argv[1:]; from formulations.isolation import serve; serve()"


def run_isolated(entry: str, incumbent: Incumbent, *, listen: bool = True, **options: Any) -> None:
    """Call the function "module:function" on the incumbent and the options, in a child process.

    With `listen`, the child learns of answers and bounds that others find while it runs.
    """
    if incumbent.done:
        return
    run = incumbent.run
    child = subprocess.Popen(
        [sys.executable, "-c", _CHILD, *sys.path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,  # Ctrl-C is for the parent, which then ends the child
    )
    assert child.stdin and child.stdout
    link = _Link(incumbent, child.stdout, child.stdin)
    try:
        with run.interrupting(incumbent.halt, child.kill):
            limits = {"floor": incumbent.floor, "enough": incumbent.enough}
            link.send((entry, options, incumbent.task, limits, run.workers, run.seed))
            link.share(keep_sharing=listen)
            link.send(("go",))
            finished = link.receive()
    finally:
        child.kill()
        child.wait()
        link.close()
        child.stdout.close()
    if not finished and not incumbent.done:
        run.note(f"{entry.partition(':')[0]} crashed or ran out of memory")


def serve() -> None:
    """The child's side."""
    to_parent = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # solvers print
    entry, options, task, limits, workers, seed = pickle.load(sys.stdin.buffer)
    run = Run(workers=workers, seed=seed)
    incumbent = Incumbent(task, run, **limits)
    link = _Link(incumbent, sys.stdin.buffer, to_parent)
    link.receive()
    link.share(keep_sharing=True)

    def follow_parent() -> None:
        link.receive()
        os._exit(1)  # the parent is gone

    def poll() -> None:
        while True:
            time.sleep(0.05)
            run.poll()

    for background in (follow_parent, poll):
        threading.Thread(target=background, daemon=True).start()
    module, _, function = entry.partition(":")
    getattr(importlib.import_module(module), function)(incumbent, **options)
    link.send(("finished", run.notes))
    link.close()
    os._exit(0)


class _Link:
    """One end of the pipes. Sending never blocks, so a busy peer cannot hold up a listener."""

    def __init__(self, incumbent: Incumbent, source: IO[bytes], sink: IO[bytes]) -> None:
        self._incumbent, self._source, self._sink = incumbent, source, sink
        self._outbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._writer = threading.Thread(target=self._write, daemon=True)
        self._writer.start()
        self._shared_value: int | None = None
        self._shared_bound: int | None = None
        self.send: Callable[[Any], None] = self._outbox.put

    def share(self, keep_sharing: bool) -> None:
        with self._incumbent.lock:
            self._send_news(self._incumbent)
            if keep_sharing:
                self._incumbent.listeners.append(self._send_news)

    def receive(self) -> bool:
        """Take in news until the peer says go on or finished (True), or is gone (False)."""
        incumbent = self._incumbent
        while True:
            try:
                kind, *content = pickle.load(self._source)
            except (EOFError, OSError, pickle.UnpicklingError):
                return False
            if kind == "answer":
                incumbent.offer(*content)
            elif kind == "bound":
                incumbent.prove(*content)
            else:
                for note in content[0] if content else ():
                    incumbent.run.note(note)
                return True

    def close(self) -> None:
        with self._incumbent.lock, contextlib.suppress(ValueError):
            self._incumbent.listeners.remove(self._send_news)
        self.send(None)
        self._writer.join()

    def _send_news(self, incumbent: Incumbent) -> None:
        if incumbent.answer is not None and incumbent.value != self._shared_value:
            self.send(("answer", incumbent.answer, incumbent.method))
        if incumbent.bound != self._shared_bound:
            self.send(("bound", incumbent.bound, _portable(incumbent.certificate)))
        self._shared_value, self._shared_bound = incumbent.value, incumbent.bound

    def _write(self) -> None:
        """However it ends, the pipe is closed, so that the peer never waits for ever."""
        with contextlib.suppress(OSError), self._sink:
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, self._sink)
                self._sink.flush()


def _portable(certificate: Certificate) -> Certificate:
    """A fact that is yet to be worked out stays behind with its solver."""
    facts = {name: None if callable(fact) else fact for name, fact in certificate.facts.items()}
    return replace(certificate, facts=facts, parts=tuple(map(_portable, certificate.parts)))
