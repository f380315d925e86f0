"""Every class and method, a line each. Commands, `auto`, the docs and the tests start from here.

What a method takes and does is declared in its own module, which is imported on first use.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from enum import Flag, auto
from functools import cache
from typing import TYPE_CHECKING, Any

from polytime.clock import load

if TYPE_CHECKING:
    from polytime.graph_class import GraphClass
    from polytime.method import Method

# Each has a module in polytime.classes and, if undirected, one in toolkit.check.classes.
# `auto` tries them in this order: cheapest and narrowest first.
CLASSES = (
    "tree",
    "block",
    "cactus",
    "threshold",
    "chain",
    "proper-interval",
    "bipartite-permutation",
    "cograph",
    "proper-interval-biconvex",
    "interval-biconvex",
    "interval",
    "permutation",
    "cocomparability",
    "biconvex",
    "convex",
)
DIRECTED_CLASSES = ("dag",)


class Moment(Flag):
    """When the engine takes a method's quick step."""

    NEVER = 0
    FIRST = auto()  # on the whole graph; also for a run that would end without a bound
    BEFORE_BLOCKS = auto()  # with fixed ends, where no path shows until every block has one
    OPENING = auto()  # on a part that cannot be split, before the lanes
    UNRECOGNISED = auto()  # after the opening, on a graph that is in no class
    REDUCED = auto()  # on what the reductions leave
    TRAIL = auto()  # on a trail's task, before the lanes
    WARM_START = auto()  # for `--warm-start`


_POLYNOMIAL = Moment.OPENING | Moment.REDUCED | Moment.WARM_START

# Steps are taken in this order.
_GENERAL = {
    "subset-dp": ("polytime.decompose.tiny", Moment.FIRST),
    "degree": ("polytime.bounds.degree", _POLYNOMIAL | Moment.FIRST),
    "dijkstra": ("polytime.bounds.dijkstra", Moment.FIRST | Moment.WARM_START),
    "imbalance": ("polytime.bounds.imbalance", _POLYNOMIAL),
    "treewidth": ("formulations.treewidth.method", Moment.OPENING),
    "spanning-tree": ("polytime.heuristics.spanning_tree", _POLYNOMIAL | Moment.BEFORE_BLOCKS),
    "theorem7": ("polytime.heuristics.theorem7", _POLYNOMIAL | Moment.BEFORE_BLOCKS),
    "rotation": ("formulations.searches.rotation_method", Moment.OPENING),
    "matching": ("polytime.bounds.matching", Moment.OPENING | Moment.WARM_START),
    "patching": ("formulations.searches.patching", Moment.OPENING),
    "separator": ("polytime.bounds.separator", Moment.OPENING),
    "near-class": ("polytime.near_classes.sandwich", Moment.UNRECOGNISED),
    "euler": ("polytime.trails.method", Moment.TRAIL | Moment.WARM_START),
    "trail-cuts": ("formulations.trails.method", Moment.NEVER),
    "cuts": ("formulations.cuts.method", Moment.NEVER),
    "cuts-glop": ("formulations.cuts.glop_method", Moment.NEVER),
    "labelling": ("formulations.labelling.method", Moment.NEVER),
    "exchange": ("formulations.searches.exchange", Moment.NEVER),
    "merging": ("formulations.searches.merging", Moment.NEVER),
    "worms": ("formulations.searches.worms", Moment.NEVER),
    "windows": ("formulations.searches.windows", Moment.NEVER),
    "rivals": ("formulations.searches.rivals", Moment.NEVER),
    "cpsat": ("formulations.cpsat.method", Moment.NEVER),
    "sat": ("formulations.sat.method", Moment.NEVER),
}
_MODULES = {
    "auto": "toolkit.solve.ladder",
    **{name: "polytime.classes." + name.replace("-", "_") for name in CLASSES + DIRECTED_CLASSES},
    **{name: module for name, (module, _) in _GENERAL.items()},
}


def graph_class(name: str) -> GraphClass[Any]:
    found: GraphClass[Any] = load(_MODULES[name]).CLASS
    return found


def class_methods(directed: bool) -> Iterator[Method]:
    return (
        METHODS[name] for name in (DIRECTED_CLASSES if directed else CLASSES) if name in METHODS
    )


def general_methods(moment: Moment = Moment.NEVER) -> Iterator[Method]:
    """Those that are for no one class: all of them, or those with a step at this moment."""
    return (METHODS[name] for name, (_, moments) in _GENERAL.items() if moment in moments)


@cache
def _declared(name: str) -> Method | None:
    """None for a class that is only recognised."""
    return getattr(load(_MODULES[name]), "METHOD", None)


class _Methods(Mapping[str, "Method"]):
    def __getitem__(self, name: str) -> Method:
        if name not in _MODULES or (method := _declared(name)) is None:
            raise KeyError(name)
        return method

    def __iter__(self) -> Iterator[str]:
        return (name for name in _MODULES if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


METHODS = _Methods()
