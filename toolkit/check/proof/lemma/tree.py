"""A tree of cases, each of which is closed by weak duality."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from toolkit.check.proof.lemma.cycle_rows import CycleRows
from toolkit.check.proof.lemma.distances import too_far
from toolkit.check.proof.lemma.remains import Remains
from toolkit.check.proof.lemma.rows import Rows, require_room
from toolkit.check.proof.lemma.steps import SAFE, Marks, Numbers, Step, indices, integers
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.proof.lemma.trail_rows import TrailRows
from toolkit.check.rejection import require

MOST_FIXINGS = 1 << 27  # in all open cases, as estimated from the newest

Case: TypeAlias = tuple[int, ...]  # what it fixes: twice a column, plus its value


def check_tree(tour: Tour, steps: Iterable[Step]) -> Tour | None:
    """Every better tour keeps the limits and the rows, and lies in an open case.

    After a restart it returns the tour that the other steps have to speak of.
    """
    rows, cases = TrailRows(tour) if tour.shape == "trail" else CycleRows(tour), _Cases(tour)
    for step in steps:
        match step:
            case ["split", int(case), int(column)]:
                cases.split(case, column)
            case ["close", int(case), int(scale), listed, multipliers]:
                lower, upper = cases.limits(cases.take(case))
                room, _ = _room(tour, rows, scale, listed, multipliers, lower, upper)
                require(room < 0 or (lower & ~upper).any(), "the multipliers leave room")
            case ["fix", int(scale), listed, multipliers]:
                lower, upper = cases.limits(())
                room, margins = _room(tour, rows, scale, listed, multipliers, lower, upper)
                free = upper & ~lower
                cases.lower = lower | (free & (margins > room)) | (room < 0)
                cases.upper = upper & ~(free & (margins < -room)) & (room >= 0)
            case ["far", int(budget), outward, homeward]:
                cases.upper[too_far(tour, budget, outward, homeward)] = False
            case ["restart", columns, vertices]:
                dropped = indices(columns, len(tour.gains))
                require(not cases.upper[dropped].any(), "a dropped column is not fixed at 0")
                remains = Remains(tour, dropped)
                for v in integers(vertices):
                    remains.bypass(v)
                return remains.as_tour()
            case _:
                rows.derive(step)
    require(not cases.open, "it leaves a case open")
    return None


class _Cases:
    def __init__(self, tour: Tour) -> None:
        self.open: dict[int, Case] = {0: ()}
        self.lower = np.zeros(len(tour.gains), dtype=np.bool_)
        self.upper = np.ones_like(self.lower)
        self.lower[tour.required] = True
        self._count = 1

    def take(self, number: int) -> Case:
        require(number in self.open, "there is no such open case")
        return self.open.pop(number)

    def split(self, number: int, column: int) -> None:
        require(0 <= column < len(self.lower), "there is no such column")
        case = self.take(number)
        require(len(self.open) * (len(case) + 32) < MOST_FIXINGS, "too many cases are open")
        for value in (0, 1):
            self.open[self._count + value] = (*case, 2 * column + value)
        self._count += 2

    def limits(self, case: Case) -> tuple[Marks, Marks]:
        """Which columns must be 1, and which may be."""
        lower, upper = self.lower.copy(), self.upper.copy()
        columns, values = np.divmod(np.array(case, dtype=np.int64), 2)
        lower[columns[values == 1]], upper[columns[values == 0]] = True, False
        return lower, upper


def _room(
    tour: Tour,
    rows: Rows,
    scale: int,
    listed: object,
    multipliers: object,
    lower: Marks,
    upper: Marks,
) -> tuple[int, Numbers]:
    """By how much the dual bound exceeds the least better value, and each column's margin.

    Both are multiplied by the scale. With a scale of 0, no room shows that there is no tour at all.
    """
    require(scale >= 0, "the scale is negative")
    row = rows.combined(listed, multipliers)
    magnitude = row.magnitude + scale * (tour.total + 1)
    require_room(len(tour.gains), magnitude)
    margins = tour.gains.astype(np.int64 if magnitude < SAFE else object) * scale
    np.subtract.at(margins, row.columns, row.coefficients.astype(margins.dtype, copy=False))
    best = row.limit + int(margins[lower | (upper & (margins > 0))].sum())
    return best - scale * (tour.bound + 1), margins
