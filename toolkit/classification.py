"""Which graph classes a graph belongs to, and why."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, partial
from typing import Any

from polytime.certificate import Certificate
from polytime.classes.shared import never_halt
from polytime.graph import Graph
from toolkit.errors import InputError
from toolkit.read.objects import as_input_graph
from toolkit.registry import CLASSES, graph_class
from toolkit.report.certificates import as_json


class Membership:
    """Whether a graph is in one class. It is true or false as `member` is."""

    def __init__(
        self, member: bool, reason: Callable[[], Certificate], labels: Sequence[Hashable]
    ) -> None:
        self.member = member
        self._reason = reason
        self._labels = labels

    @cached_property
    def certificate(self) -> dict[str, Any]:
        """A member's structure, or a witness against membership, worked out on first use.

        It holds JSON values only, with labels as strings.
        """
        return as_json(self._reason(), self._labels)

    def __bool__(self) -> bool:
        return self.member

    def __repr__(self) -> str:
        return f"Membership(member={self.member})"


def classify(graph: Any) -> dict[str, Membership]:
    """Test an undirected graph for every class. Weights, loops and parallel edges are ignored.

    >>> classes = classify([(1, 2), (2, 3), (3, 4)])
    >>> classes["tree"].member, classes["cograph"].member, classes["cograph"].certificate["kind"]
    (True, False, 'P4')
    """
    given = as_input_graph(graph)
    if given.directed:
        cause = "the classes hold undirected graphs only; use --undirected, or pass such a graph"
        raise InputError(cause, given.name)
    simple = Graph.from_edges(given.n, given.tails, given.heads)
    return {name: _membership(name, simple, given.labels) for name in CLASSES}


def _membership(name: str, graph: Graph, labels: Sequence[Hashable]) -> Membership:
    tested = graph_class(name)
    structure = tested.recognise(graph, never_halt())
    if structure is None:
        return Membership(False, partial(tested.witness, graph), labels)
    return Membership(True, partial(tested.certificate, structure), labels)
