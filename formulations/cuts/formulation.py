"""What the branch and cut asks of a relaxation and its rounding, if they are not a tour's own."""

from typing import NamedTuple, Protocol

import numpy as np

from formulations.lp.programme import Solution
from formulations.lp.rows import Rows
from polytime.graph import BoolArray, FloatArray, IntArray


class Model(Protocol):
    gains: IntArray
    m: int  # the columns of edges, which come first
    n: int  # the others

    def required(self) -> IntArray: ...
    def degree_rows(self) -> Rows: ...
    def violated(self, point: FloatArray, halt: IntArray) -> Rows: ...
    def nearly_tight(self, point: FloatArray) -> list[Rows]: ...
    def edges_used(self, answer: IntArray | None) -> BoolArray: ...


class Rounder(Protocol):
    def take(self, solution: Solution, at_root: bool, now: bool) -> None: ...
    def offer_if_tour(self, chosen: BoolArray) -> None: ...


class Formulation(NamedTuple):
    model: Model
    rounding: Rounder
    random: np.random.Generator
