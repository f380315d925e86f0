"""What a graph class provides."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from polytime.certificate import Certificate
from polytime.graph import Graph, IntArray
from polytime.incumbent import Incumbent

Structure = TypeVar("Structure")


@dataclass(frozen=True, kw_only=True)
class GraphClass(Generic[Structure]):
    """A class of graphs. Its module defines it as `CLASS` and, if it has a solver, a `METHOD`.

    `recognise` takes any graph, connected or not, and ignores its weights. It returns
    the structure that shows membership, already checked against the graph, or None. It polls
    the halt flag if it can take long, and then returns None too.

    The solvers report to an incumbent whose task is on that same graph, with only the weights
    and ends that the method accepts. Each is None where the class has
    no such algorithm.
    """

    name: str
    recognise: Callable[[Graph, IntArray], Structure | None]
    certificate: Callable[[Structure], Certificate]
    witness: Callable[[Graph], Certificate]  # for a graph that is not a member
    # The tails and heads of a connected member with n vertices, near an average degree.
    random_member: Callable[[np.random.Generator, int, float], tuple[IntArray, IntArray]]
    random_members_are: str  # for the docs
    longest_path: Callable[[Structure, Incumbent], None] | None = None
    path_cover: Callable[[Structure, Incumbent], None] | None = None
    # Offers a Hamiltonian cycle, or proves the bound n - 1 on an unweighted CycleTask.
    hamiltonian_cycle: Callable[[Structure, Incumbent], None] | None = None
