"""The questions that the algorithm of a class answers."""

from typing import Literal, NamedTuple


class Theorem(NamedTuple):
    """It holds with free ends and equal edge weights. Of cycles it decides only the Hamiltonian."""

    name: str
    vertex_weights: Literal["none", "positive", "any"] = "none"
    shapes: tuple[Literal["path", "cover", "cycle"], ...] = ("path",)
