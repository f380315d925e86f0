"""The steps of a dynamic programme. The proof only advises it: what to join, and at what prices."""

from collections.abc import Iterable

import numpy as np

from toolkit.check.proof.lemma.steps import Step, integers, unknown
from toolkit.check.proof.lemma.tables import HIGHEST_PRICE, HIGHEST_VALUE, Tables
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import require

MOST_WORK = 1 << 32
MOST_STATES = 1 << 24  # in all tables at once


def check_tables(tables: Tables, steps: Iterable[Step]) -> None:
    for step in steps:
        take_step(tables, step)
    require(tables.is_settled, "it leaves tables to be joined")


def weighed_tables(tour: Tour, scale: int, columns: object, bonuses: object, work: int) -> Tables:
    """A table for each edge, which weighs twice its gain plus those of its ends, times `scale`."""
    require(tour.shape in ("path", "cycle"), "tables are not for covers or trails")
    require(1 <= scale <= HIGHEST_VALUE, "the scale is out of range")
    require(0 <= work <= MOST_WORK, "it asks for too much work")
    favoured, gains, least = integers(columns), tour.gains.astype(object), tour.bound + 1
    require(set(favoured) <= set(tour.required), "a column with a bonus is not required")
    for column, bonus in zip(favoured, integers(bonuses, len(favoured)), strict=True):
        gains[column] += bonus
        least += bonus
    weights = scale * (
        2 * gains[: tour.m] + gains[tour.m + tour.tails] + gains[tour.m + tour.heads]
    )
    least *= 2 * scale
    require(
        max(abs(least), np.abs(weights).max(initial=0)) <= HIGHEST_VALUE, "a weight is too large"
    )
    edges = tour.tails, tour.heads, weights.astype(np.int64)
    return Tables(tour.n, *edges, tour.directed, least, work, MOST_STATES)


def take_step(tables: Tables, step: Step) -> None:
    match step:
        case ["price", listed, outs, ins, twos]:
            prices = integers(outs) + integers(ins, len(outs)) + integers(twos, len(outs))
            require(max(map(abs, prices), default=0) <= HIGHEST_PRICE, "a price is too large")
            tables.reprice(integers(listed), outs, ins, twos)
        case ["join", lefts, rights]:
            for left, right in zip(integers(lefts), integers(rights, len(lefts)), strict=True):
                if not tables.is_settled:
                    tables.join(left, right)
        case _:
            raise unknown(step)
