"""The line on standard error that shows how a search is going."""

import shutil
import sys

from toolkit.report.text import number
from toolkit.result import Progress


class LiveLine:
    """Redrawn in place on a terminal. Elsewhere it is silent."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        self._draw("")

    def update(self, progress: Progress) -> None:
        gap = "-" if progress.gap is None else f"{progress.gap:.1%}"
        figures = f"best {number(progress.value)}  bound {number(progress.bound)}  gap {gap}"
        self._draw(f"{progress.phase:<12}  {figures}  {progress.seconds:.1f} s")

    def _draw(self, line: str) -> None:
        if self._on_terminal:
            width = shutil.get_terminal_size().columns - 1
            print(f"\r{line[:width]}\x1b[K", end="", file=sys.stderr, flush=True)
