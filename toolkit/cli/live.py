"""The line on standard error that shows how a search is going."""

import shutil
import sys

from toolkit.cli.common import tell
from toolkit.report.text import number
from toolkit.result import COMPILING, Progress


class LiveLine:
    """Redrawn in place on a terminal. Elsewhere it only says, once, that kernels are compiling."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._announced = False

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def update(self, progress: Progress) -> None:
        if progress.phase == COMPILING and not self._announced:
            self._announced = True
            self._draw("")
            tell("Note: compiling kernels; this happens once, and the time limit does not count it")
        gap = "-" if progress.gap is None else f"{progress.gap:.1%}"
        figures = f"best {number(progress.value)}  bound {number(progress.bound)}  gap {gap}"
        self._draw(f"{progress.phase:<12}  {figures}  {progress.seconds:.1f} s")

    def _draw(self, line: str) -> None:
        if self._on_terminal:
            width = shutil.get_terminal_size().columns - 1
            print(f"\r{line[:width]}\x1b[K", end="", file=sys.stderr, flush=True)
