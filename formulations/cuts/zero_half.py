"""Zero-half cuts (Caprara and Fischetti, 1996): half the sum of some rows, rounded down.

They hold for all 0/1 points that satisfy the rows, and include the comb inequalities. If the sum's
limit is odd, the cut is violated by half of 1 - *cost*: the slack of the rows, plus the distance
from 0 or 1 of each column with an odd sum. Gaussian elimination modulo 2 looks for cheap sums. It
keeps only short ones, which leave the LP sparse and were measured to give the better bounds.
"""

import numpy as np

from formulations.cuts.row_sums import HIGHEST_COST, RowSums
from formulations.lp.reasons import Reason, reasons_of
from formulations.lp.rows import Rows
from polytime.graph import BoolArray, FloatArray, IntArray, ints, ranges

_LARGEST_COEFFICIENT = 8  # of a row to be summed, or cuts of cuts would grow without end
_LONGEST_SUMS = 50, 200  # in items; the second is for when the first finds too few
_ENOUGH_CUTS, _MOST_CUTS, _MOST_A_COLUMN = 10, 100, 0.015
_MOST_ENTRIES = 500_000  # in all sums together: a short sum may hold dense rows, like the hub's
_ZERO = 1e-6


def zero_half_cuts(
    rows: Rows, point: FloatArray, random: np.random.Generator, halt: IntArray
) -> Rows:
    """Cuts that the point violates. The search only picks the rows; any sum of them is valid."""
    is_high, most = point > 0.5, max(_MOST_CUTS, int(_MOST_A_COLUMN * len(point)))
    sizes = np.bincount(rows.rows, minlength=len(rows.limits))
    for longest in _LONGEST_SUMS:
        sums = _varied(_cheap_sums(rows, point, longest, 3 * most, random, halt), sizes, most)
        cuts = _halved(rows, sums, is_high)
        cuts = cuts.selected(cuts.excess(point) > (1 - HIGHEST_COST) / 4)
        if len(cuts.limits) >= _ENOUGH_CUTS:
            break
    return cuts


def _cheap_sums(
    rows: Rows,
    point: FloatArray,
    longest: int,
    most: int,
    random: np.random.Generator,
    halt: IntArray,
) -> list[IntArray]:
    """Sets of rows, the most promising first. An *item* is a column, or the slack of a row."""
    count, width, is_odd = len(rows.limits), len(point), rows.coefficients % 2 != 0
    is_high = point > 0.5
    costs = np.append(np.minimum(point, 1 - point), -rows.excess(point))
    costs[costs <= _ZERO] = 0
    parities = rows.limits + np.bincount(rows.rows[is_odd & is_high[rows.columns]], minlength=count)
    matters = is_odd & (costs[rows.columns] > 0)
    sizes = np.bincount(rows.rows[matters], minlength=count)
    usable = (costs[width:] < HIGHEST_COST) & (sizes > 0) & (sizes < longest)
    usable[rows.rows[np.abs(rows.coefficients) > _LARGEST_COEFFICIENT]] = False
    matters &= usable[rows.rows]
    owners = np.append((np.cumsum(usable) - 1)[rows.rows[matters]], np.arange(usable.sum()))
    items = np.append(rows.columns[matters], width + np.flatnonzero(usable))

    # Dear items are eliminated first; those of one row last, as that only drops the row.
    names, items, uses = np.unique(items, return_inverse=True, return_counts=True)
    ties, dearness = random.random(len(names)), np.round(4 * costs[names])
    order = np.lexsort((ties, uses, -dearness, uses < 2, costs[names] == 0))
    names, items = names[order], np.argsort(order)[items]
    by_row = np.lexsort((items, owners))
    found = RowSums(owners[by_row], items[by_row], parities[usable] % 2, costs[names], longest)
    found.eliminate(halt)
    sums = (names[listed] - width for listed in found.best(most))
    return [summed[summed >= 0] for summed in sums]


def _varied(sums: list[IntArray], sizes: IntArray, most: int) -> list[IntArray]:
    """The first sums that fit, without those that mostly repeat the rows of earlier ones."""
    uses, room = np.zeros_like(sizes), _MOST_ENTRIES
    chosen: list[IntArray] = []
    for rows in sums:
        entries = int(sizes[rows].sum())
        fits = len(chosen) < most and entries <= room
        if fits and np.count_nonzero(uses[rows] >= 2) < 0.7 * len(rows):
            uses[rows] += 1
            room -= entries
            chosen.append(rows)
    return chosen


def _halved(rows: Rows, sums: list[IntArray], is_high: BoolArray) -> Rows:
    """Each odd coefficient is made even by adding x <= 1 if its column is high, or else -x <= 0."""
    width, summed = len(is_high), np.concatenate([ints([]), *sums])
    owners = np.repeat(np.arange(len(sums)), [len(part) for part in sums])
    firsts = np.searchsorted(rows.rows, summed)
    sizes = np.searchsorted(rows.rows, summed, "right") - firsts
    entries = ranges(firsts, sizes)
    keys = np.repeat(owners, sizes) * width + rows.columns[entries]
    keys, places = np.unique(keys, return_inverse=True)
    coefficients, limits = np.zeros_like(keys), np.zeros(len(sums), dtype=np.int64)
    np.add.at(coefficients, places, rows.coefficients[entries])
    np.add.at(limits, owners, rows.limits[summed])
    cuts, columns = np.divmod(keys, width)
    raised = (coefficients % 2 != 0) & is_high[columns]
    limits += np.bincount(cuts[raised], minlength=len(sums))
    halves = (coefficients + raised) // 2
    found = Rows.of(limits // 2, (cuts[halves != 0], columns[halves != 0], halves[halves != 0]))
    if rows.reasons is None:
        return found
    ups = np.split(columns[raised], np.searchsorted(cuts[raised], np.arange(1, len(sums))))
    reasons = (
        Reason("round", 2, rows.reasons[part], [1] * len(part), up, [1] * len(up))
        if all(rows.reasons[part])
        else None
        for part, up in zip(sums, ups, strict=False)
    )
    return found._replace(reasons=reasons_of(reasons))
