"""Why a row holds, for a search that writes a proof. docs/proofs.md has the rules."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Reason:
    """A rule and its arguments. The rule `round` has the reasons of the rows that it sums."""

    __slots__ = ("__weakref__", "arguments", "rule")

    def __init__(self, rule: str, *arguments: Any) -> None:
        self.rule, self.arguments = rule, arguments


def reasons_of(listed: Iterable[Reason | None]) -> NDArray[Any]:
    return np.fromiter(listed, dtype=object)
