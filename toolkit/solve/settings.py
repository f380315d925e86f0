"""How to solve, as against what is asked."""

import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal

from polytime import machine
from toolkit.errors import InputError
from toolkit.registry import METHODS
from toolkit.result import Progress

WarmStart = bool | Literal["path", "bound"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "auto"
    time_limit: float | None = None
    workers: int | None = None  # None: every core
    seed: int = 0
    warm_start: WarmStart = False
    cross_check: bool = False
    proof: str | os.PathLike[str] | None = None
    progress: Callable[[Progress], object] | None = None  # a true return value stops the search

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(
                f"there is no method {self.method!r}; choose from {', '.join(METHODS)}"
            )
        limit = self.time_limit
        if limit is not None and (not isinstance(limit, Real) or math.isnan(limit) or limit < 0):
            raise InputError(f"the time limit must be a number of seconds, not {limit!r}")
        if self.workers is not None and (not _is_integer(self.workers) or self.workers < 1):
            raise InputError(f"workers must be a whole number from 1, not {self.workers!r}")
        if not _is_integer(self.seed) or self.seed < 0:
            raise InputError(f"the seed must be a whole number from 0, not {self.seed!r}")
        if self.warm_start not in (False, True, "path", "bound"):
            raise InputError(f"warm_start is a bool, 'path' or 'bound', not {self.warm_start!r}")

    @property
    def worker_count(self) -> int:
        return int(self.workers or machine.cores())


def _is_integer(number: object) -> bool:
    return isinstance(number, Integral)
