"""What all the methods of one run share: its settings, its clock and the order to stop."""

from __future__ import annotations

import threading
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from polytime import clock
from polytime.certificate import Certificate
from polytime.graph import IntArray


class Run:
    """One call of the solver. Another thread calls `poll` often, and may call `stop`."""

    def __init__(self, time_limit: float | None = None, workers: int = 1, seed: int = 0) -> None:
        self.time_limit = time_limit
        self.workers = workers
        self.seed = seed
        self.phase = "starting"
        self.notes: list[str] = []
        self.details: dict[str, Certificate] = {}  # further findings, by their key in the result
        self.work = 0.0  # of all the turns that lanes have taken
        self.stopped = False
        self.uses_classes = True  # not for a proof, in which their theorems count for nothing
        self.discredited = False  # whether a false claim may have gone into other bounds
        self._lock = threading.RLock()
        self._flags: weakref.WeakValueDictionary[int, IntArray] = weakref.WeakValueDictionary()
        self._interrupts: list[tuple[IntArray, Callable[[], object]]] = []
        self._began = time.monotonic()
        self._starting_up_before = clock.starting_up.seconds

    @property
    def seconds(self) -> float:
        """Solving time so far, without start-up."""
        start_up = clock.starting_up.seconds - self._starting_up_before
        return max(0.0, time.monotonic() - self._began - start_up)

    @property
    def seconds_left(self) -> float:
        """Time until the limit. Start-up is not charged in the first second."""
        if self.time_limit is None:
            return float("inf")
        elapsed = time.monotonic() - self._began
        return max(self.time_limit - elapsed, min(self.time_limit - self.seconds, 1 - elapsed))

    def note(self, message: str) -> None:
        """Tell the user something beside the result, once."""
        if message not in self.notes:
            self.notes.append(message)

    def new_halt_flag(self) -> IntArray:
        """A one-element array that turns 1 when the run stops, for kernels to poll."""
        with self._lock:
            flag = np.array([self.stopped], dtype=np.int64)
            self._flags[id(flag)] = flag
            return flag

    @contextmanager
    def interrupting(self, halt: IntArray, interrupt: Callable[[], object]) -> Iterator[None]:
        """Within the block, have `interrupt` called once `halt` is set.

        It is called again at every poll, as a solver that has not quite started ignores it.
        """
        with self._lock:
            entry = (halt, interrupt)
            self._interrupts.append(entry)
            if halt[0]:
                interrupt()
        try:
            yield
        finally:
            with self._lock:
                self._interrupts = [other for other in self._interrupts if other is not entry]

    def poll(self) -> None:
        """Enforce the time limit, and interrupt the solvers whose work is no longer wanted."""
        if not self.stopped and self.seconds_left <= 0:
            self.stop()
        with self._lock:
            for halt, interrupt in self._interrupts:
                if halt[0]:
                    interrupt()

    def stop(self) -> None:
        with self._lock:
            self.stopped = True
            for flag in list(self._flags.values()):
                flag[0] = 1
        self.poll()
