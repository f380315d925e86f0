"""What the levels of the ladder have in common."""

import math
from collections.abc import Iterator
from typing import Protocol

FIRST_EFFORT = 0.25


class Solver(Protocol):
    """Works on one incumbent, and can be asked to try harder.

    An effort of 0 asks for the quick methods only, and an infinite one for a proof. In between it
    is about the seconds that each method may have used in all.
    """

    @property
    def open(self) -> bool:
        """Whether more effort could help."""

    def advance(self, effort: float) -> None: ...


def efforts(first: float, last: float) -> Iterator[float]:
    """Rising efforts, so that no hard part keeps the others from being started."""
    effort = first
    while effort < last:
        yield effort
        effort = max(FIRST_EFFORT, 3 * effort)
    if math.isfinite(last):
        yield last
