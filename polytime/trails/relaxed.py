"""What is left of a trail when it need not be connected: one walk, and circuits astray.

The graph falls into *pieces*: its strong components, or what is left without its bridges. A trail
passes a piece at most once, and a piece's circuits count only if the walk passes it.
"""

from typing import NamedTuple

from polytime.certificate import Certificate
from polytime.graph import BoolArray, IntArray


class Relaxed(NamedTuple):
    """The heaviest edges whose degrees are those of a trail from `first` to some allowed end."""

    bounds: IntArray  # for the trails that end at each vertex; IMPOSSIBLE where none does
    used: BoolArray  # in the pieces that the walk passes
    first: int
    certificate: Certificate
    # Of a T-join's dual: the level at which each edge, and each start, is flooded
    levels: tuple[IntArray, IntArray] | None = None

    @property
    def bound(self) -> int:
        return int(self.bounds.max())
