"""A forward checker for DRAT refutations whose lemmas all follow by unit propagation (RUP).

CaDiCaL writes no others. Such lemmas are implied by the formula, so deletions only save time,
and deleting the wrong clause or none can never make a false proof pass.
"""

from array import array
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from toolkit.check.proof.propagation import Checker
from toolkit.check.rejection import Rejection, require

Ints = NDArray[np.int64]

_STEPS_PER_CALL = 2_000  # Ctrl-C is heard between calls
_NO_STEP = -(1 << 62)  # deletes a clause that there never is


def check_refutation(variables: int, clauses: Sequence[list[int]], lines: Iterable[str]) -> None:
    """Raise Rejection unless `lines` derive the empty clause from `clauses`."""
    signed, starts, steps = _read(variables, clauses, lines)
    checker = Checker(variables, signed, starts, len(clauses))
    for done in range(0, len(steps), _STEPS_PER_CALL):
        batch = steps[done : done + _STEPS_PER_CALL]
        taken = checker.replay(batch)
        if checker.refuted:
            return
        line = done + taken - len(clauses) + 1
        require(taken == len(batch), f"line {line} of the refutation does not follow")
    raise Rejection("the refutation does not reach a contradiction")


def _read(
    variables: int, clauses: Sequence[list[int]], lines: Iterable[str]
) -> tuple[Ints, Ints, Ints]:
    """All literals, where each clause starts, and the steps: c adds clause c, ~c deletes it."""
    literals, starts, steps = array("q"), array("q", [0]), array("q")
    live: dict[tuple[int, ...], list[int]] = {}

    def add(clause: list[int]) -> None:
        live.setdefault(tuple(sorted(clause)), []).append(len(starts) - 1)
        steps.append(len(starts) - 1)
        literals.extend(clause)
        starts.append(len(literals))

    for clause in clauses:
        add(clause)
    ended = False
    for number, line in enumerate(lines, 1):
        try:
            *clause, closing = map(int, line.removeprefix("d ").split())
        except ValueError:
            raise Rejection(f"line {number} of the refutation is no clause") from None
        if closing != 0 or 0 in clause or max(map(abs, clause), default=0) > variables or ended:
            raise Rejection(f"line {number} of the refutation is malformed")
        if not line.startswith("d "):
            add(clause)
            ended = not clause
        elif copies := live.get(key := tuple(sorted(clause))):
            steps.append(~copies.pop())
            if not copies:
                del live[key]
        else:
            steps.append(_NO_STEP)  # the solver may know a shorter form of a given clause
    require(ended, "the refutation does not end with the empty clause")
    return np.array(literals, np.int64), np.array(starts, np.int64), np.array(steps, np.int64)
