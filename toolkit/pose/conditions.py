"""The side conditions of a question, validated, with numbers in place of labels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from polytime.graph import IntArray, ints
from toolkit.errors import InputError
from toolkit.graph.input_graph import InputGraph
from toolkit.graph.weights import ExactNumbers, exact_ratio
from toolkit.support.messages import shown

_FLAGS = {"sources": "--any-source", "targets": "--any-target"}
_ON_PATHS = ("via", "avoid", "sources", "targets", "max_edges", "budget", "minimize", "top")
_TAKEN = {
    "path": _ON_PATHS,
    "cycle": tuple(key for key in _ON_PATHS if key != "targets"),
    "trail": ("sources", "targets"),
    "hamiltonian-path": ("sources", "targets", "minimize"),
    "hamiltonian-cycle": ("sources", "minimize"),
}


class EdgeBudget(NamedTuple):
    name: str
    costs: ExactNumbers  # for each row of the input
    limit: Fraction


@dataclass(frozen=True, eq=False)
class SideConditions:
    """The fields are the keywords of the Python functions. Lists of vertices have no repeats."""

    via: tuple[int, ...] = ()
    avoid: tuple[int, ...] = ()
    sources: tuple[int, ...] = ()  # none: any vertex
    targets: tuple[int, ...] = ()
    max_edges: int | None = None
    budget: tuple[EdgeBudget, ...] = ()
    minimize: bool = False
    top: int | None = None

    @classmethod
    def build(
        cls,
        given: InputGraph,
        problem: str,
        asked: Mapping[str, Any],
        column: Callable[[str], ExactNumbers],
    ) -> SideConditions:
        """From the keywords that were `asked`. `column` reads an edge attribute."""
        for key in asked:
            if key not in _TAKEN.get(problem, ()):
                raise InputError(f"the problem {problem} takes no {_flag(key, given)}")
        lists: dict[str, Any] = {
            key: _vertices(given, key, asked[key])
            for key in ("via", "avoid", "sources", "targets")
            if key in asked
        }
        most, top = _count(given, asked, "max_edges", 0), _count(given, asked, "top", 1)
        minimize = asked.get("minimize", False)
        if not isinstance(minimize, bool | np.bool_):
            raise InputError(f"minimize must be True or False, not {shown(minimize)}")
        budget = _budgets(asked.get("budget", {}), column)
        return cls(**lists, max_edges=most, budget=budget, minimize=bool(minimize), top=top)

    def as_keywords(self, given: InputGraph) -> dict[str, Any]:
        """Those that are set, as a result holds them."""
        lists = {key: getattr(self, key) for key in ("via", "avoid", "sources", "targets")}
        keywords: dict[str, Any] = {
            key: [given.labels[v] for v in vertices] for key, vertices in lists.items() if vertices
        }
        if self.budget:
            keywords["budget"] = {budget.name: str(budget.limit) for budget in self.budget}
        return keywords | {"max_edges": self.max_edges, "minimize": self.minimize, "top": self.top}


def _flag(key: str, given: InputGraph) -> str:
    """Only Python can give a graph that has no name."""
    return _FLAGS.get(key, "--" + key.replace("_", "-")) if given.name else key


def _count(given: InputGraph, asked: Mapping[str, Any], key: str, least: int) -> int | None:
    if (count := asked.get(key)) is None:
        return None
    if isinstance(count, bool) or not isinstance(count, Integral):
        raise InputError(f"{key} must be a whole number, not {shown(count)}")
    if int(count) < least:
        raise InputError(f"{_flag(key, given)} takes a number from {least}, not {count}")
    return int(count)


def _vertices(given: InputGraph, key: str, labels: Any) -> tuple[int, ...]:
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InputError(f"{key} must be a list of vertices, not {shown(labels)}")
    labels = list(labels)
    if key in _FLAGS and not labels:
        raise InputError(f"{key} is empty; leave it out to allow every vertex")
    # Looking one label up takes a pass over all of them.
    numbers = {label: v for v, label in enumerate(given.labels)} if len(labels) > 8 else {}

    def find(label: Any) -> int:
        try:
            return numbers[label]
        except (KeyError, TypeError):
            return given.find_vertex(label)

    return tuple(dict.fromkeys(map(find, labels)))


def _budgets(limits: Any, column: Callable[[str], ExactNumbers]) -> tuple[EdgeBudget, ...]:
    if not isinstance(limits, Mapping):
        raise InputError(f"budget must map edge attributes to limits, not be {shown(limits)}")
    budgets = []
    for name, limit in limits.items():
        try:
            exact = Fraction(*exact_ratio(limit))
        except ValueError as error:
            raise InputError(f"the limit of the budget {shown(name)} {error}") from None
        budgets.append(EdgeBudget(str(name), column(str(name)), exact))
    return tuple(budgets)


def undominated_rows(
    given: InputGraph, weights: ExactNumbers, budgets: Iterable[EdgeBudget]
) -> IntArray:
    """The edges that count: no loop, and none with a parallel one as heavy and as cheap."""
    rows = np.flatnonzero(given.tails != given.heads)
    _, group, sizes = np.unique(given.edge_keys()[rows], return_inverse=True, return_counts=True)
    shared = sizes[group] > 1
    losses = [-weights.numerators, *(budget.costs.numerators for budget in budgets)]
    fronts: dict[int, list[list[int]]] = {}
    kept = []
    columns = group[shared], *(loss[rows[shared]] for loss in losses), rows[shared]
    for ends, *own, row in sorted(zip(*(column.tolist() for column in columns), strict=True)):
        front = fronts.setdefault(ends, [])
        if not any(all(map(int.__le__, other, own)) for other in reversed(front)):
            front.append(own)
            kept.append(row)
    return np.sort(np.concatenate([rows[~shared], ints(kept)]))
