"""The steps of a lemma may hold anything, so each list in them is read through a guard."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from toolkit.check.rejection import Rejection, require

Step = Any  # should be a list: the name of a rule, and its arguments
Indices = NDArray[np.int64]
Marks = NDArray[np.bool_]
Numbers = NDArray[Any]  # 64-bit integers, or Python's own where those could overflow

SAFE = 1 << 62  # for a sum of absolute values in 64 bits


def well_formed(step: Step) -> Step:
    """A pattern would take `true` for 1, and 2.0 for 2."""
    if not isinstance(step, list) or not set(map(type, step[1:])) <= {int, list}:
        raise unknown(step)
    return step


def integers(listed: object, count: int | None = None) -> list[int]:
    if not isinstance(listed, list) or not set(map(type, listed)) <= {int}:
        raise Rejection("a list of integers is expected")
    require(count in (None, len(listed)), "a list has the wrong length")
    return listed


def indices(listed: object, stop: int) -> Indices:
    """Distinct numbers from 0 to `stop` - 1."""
    found = integers(listed)
    require(not found or 0 <= min(found) <= max(found) < stop, "a number is out of range")
    require(len(set(found)) == len(found), "a list has a repeat")
    return np.array(found, dtype=np.int64)


def exact(listed: list[int], magnitude: int) -> Numbers:
    """An array for sums whose absolute terms add up to at most `magnitude`."""
    return np.array(listed, dtype=np.int64 if magnitude < SAFE else object)


def unknown(step: Step) -> Rejection:
    name = step[0] if isinstance(step, list) and step and isinstance(step[0], str) else ""
    return Rejection(f"this version knows no rule {name!r:.40} with such arguments in this place")
