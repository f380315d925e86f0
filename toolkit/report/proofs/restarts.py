"""Once the LP has ruled out many columns, a lemma goes on with the smaller tour that remains."""

import contextlib

from polytime.graph import MAX_TOTAL_WEIGHT
from toolkit.check.proof.lemma.remains import Remains
from toolkit.check.proof.lemma.steps import Indices, Step
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import Refutation, Rejection

_WORTH_A_TRY = 0.85  # the share of the columns that may be left, of those at the last try
_FEW_VERTICES = 0.85  # the share that may remain, as the LP has to start afresh


class Restarts:
    def __init__(self, tour: Tour) -> None:
        """`tour` has the columns of the tree."""
        self._tour, self._left = tour, len(tour.gains)

    def attempt(self, dropped: Indices) -> tuple[Step, Tour] | None:
        """The step and its tour, which has a better tour only if this one has."""
        tour, left = self._tour, len(self._tour.gains) - len(dropped)
        if tour.shape not in ("path", "cycle") or tour.budgets or left > _WORTH_A_TRY * self._left:
            return None
        self._left, remains = left, Remains(tour, dropped)
        bypassed = _bypass_all(remains, remains.pinned if tour.anchor is not None else set())
        if len(remains.into) > _FEW_VERTICES * tour.n:
            return None
        try:
            smaller = remains.as_tour()
        except Refutation:  # along a bypass and back, which may be no real cycle
            return None
        step = ["restart", dropped.tolist(), bypassed]
        return (step, smaller) if smaller.total <= MAX_TOTAL_WEIGHT else None


def _bypass_all(remains: Remains, anchored: set[int]) -> list[int]:
    """Those of whose ways a tour could take just one, and none that would double the anchor."""
    bypassed, pending = [], list(remains.into)
    while pending:
        if (v := pending.pop()) in remains.into:
            before, after = remains.into[v].keys(), remains.out_of[v].keys()
            is_passage = len(before) == 2 and before == after and not before <= anchored
            if is_passage or len(before) < 2 or len(after) < 2:
                near = sorted(before | after)
                with contextlib.suppress(Rejection):
                    remains.bypass(v)
                    bypassed.append(v)
                    pending += near
    return bypassed
