"""Time that is not solving time: importing methods and solvers."""

import importlib
import sys
import threading
import time
from types import ModuleType


class Stopwatch:
    """Adds up the time during which at least one `start` awaits its `stop`."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._since = 0.0
        self._total = 0.0

    def start(self) -> None:
        with self._lock:
            if self._depth == 0:
                self._since = time.monotonic()
            self._depth += 1

    def stop(self) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                self._total += time.monotonic() - self._since

    @property
    def seconds(self) -> float:
        with self._lock:
            return self._total + (time.monotonic() - self._since if self._depth else 0.0)


starting_up = Stopwatch()


def load(module: str) -> ModuleType:
    """Import a module on first use, and count that as start-up."""
    if module in sys.modules:
        return importlib.import_module(module)
    starting_up.start()
    try:
        return importlib.import_module(module)
    finally:
        starting_up.stop()
