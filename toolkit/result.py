"""What a solve returns, and its JSON form."""

from __future__ import annotations

import json
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, fields
from enum import StrEnum
from operator import itemgetter
from typing import Any

from toolkit.errors import InputError

FORMAT = 1
# A release that reads format 1 alone ignores keys that it does not know, and would take a result
# with one of these for an answer to the bare question. So they are written in format 2 only.
LATER_FORMAT = 2
CONDITIONS = ("via", "avoid", "sources", "targets", "max_edges", "budget", "minimize", "top")
_LATER_KEYS = ("edges", "alternatives", "user_constraints", *CONDITIONS)
_LISTS_OF_LABELS = ("path", "via", "avoid", "sources", "targets")


class Status(StrEnum):
    OPTIMAL = "optimal"  # an answer, and none is better
    INFEASIBLE = "infeasible"  # proved that no answer exists
    FEASIBLE = "feasible"  # an answer, not proved best
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Progress:
    """The state of a search, as a progress callback sees it."""

    seconds: float
    phase: str
    value: float | None
    bound: float | None

    @property
    def gap(self) -> float | None:
        return _gap(self.value, self.bound)


class Alternative(dict[str, Any]):
    """One of the answers to `top`. Its keys can also be read as attributes."""

    value = property(itemgetter("value"))
    path = property(itemgetter("path"))
    edges = property(lambda self: self.get("edges"))


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """An answer that was checked against the input, with a bound and the reason for it.

    The fields are the keys of the JSON form; docs/results.md describes each.
    """

    problem: str
    status: Status
    value: float | None
    bound: float | None
    tolerance: float = 0
    path: list[Hashable] | None = None
    paths: list[list[Hashable]] | None = None
    edges: list[int] | None = None
    alternatives: list[Alternative] | None = None
    method: str | None = None
    certificate: dict[str, Any] = field(default_factory=dict)
    seconds: float = 0.0
    # The rest of the question
    source: Hashable | None = None
    target: Hashable | None = None
    weight: str | None = None
    vertex_weights: str | list[tuple[Hashable, str]] | None = None
    at_least: str | None = None
    via: list[Hashable] | None = None
    avoid: list[Hashable] | None = None
    sources: list[Hashable] | None = None
    targets: list[Hashable] | None = None
    max_edges: int | None = None
    budget: dict[str, str] | None = None
    minimize: bool = False
    top: int | None = None
    user_constraints: bool = False
    graph: dict[str, Any] = field(default_factory=dict)
    # The rest of the run
    interrupted: bool = False
    notes: list[str] = field(default_factory=list)
    history: list[tuple[float, float | None, float | None]] = field(default_factory=list)
    guarantee: dict[str, Any] | None = None
    cross_check: dict[str, str] | None = None
    proof: str | None = None

    @property
    def proved(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    @property
    def gap(self) -> float | None:
        """The distance from value to bound, as a share of the larger."""
        return _gap(self.value, self.bound)

    def __repr__(self) -> str:
        shown = ("problem", "status", "value", "bound", "method")
        facts = [f"{name}={getattr(self, name)!r}" for name in shown]
        if self.path is not None:
            cut = ", ...]" if len(self.path) > 6 else "]"
            facts.append(f"path={repr(self.path[:6])[:-1]}{cut}")
        return f"Result({', '.join(facts)})"

    def _painted_by(self, painter: Callable[[Result], str | None] | None) -> Result:
        """Keep a way to draw this result. It is not compared, saved or pickled."""
        vars(self)["_painter"] = painter
        return self

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_painter"}

    def _repr_svg_(self) -> str | None:
        """What a notebook shows. With None, it falls back on the text."""
        painter = vars(self).get("_painter")
        return None if painter is None else painter(self)

    @property
    def _format(self) -> int:
        weighted = self.weight is not None or self.vertex_weights is not None
        if self.problem == "trail" or (weighted and self.problem.startswith("hamiltonian")):
            return LATER_FORMAT
        values = (getattr(self, key) for key in _LATER_KEYS)
        return FORMAT if all(one is None or one is False for one in values) else LATER_FORMAT

    def to_json(self) -> str:
        """One line of JSON, in which every label is a string."""
        data: dict[str, Any] = {"format": self._format}
        keys = _FIRST_KEYS if data["format"] == FORMAT else _KEYS
        data |= {key: getattr(self, key) for key in keys}
        for end in ("source", "target"):
            data[end] = None if data[end] is None else str(data[end])
        for key in _LISTS_OF_LABELS:
            if data.get(key) is not None:
                data[key] = list(map(str, data[key]))
        if self.paths is not None:
            data["paths"] = [list(map(str, path)) for path in self.paths]
        if self.alternatives is not None:
            others = self.alternatives
            data["alternatives"] = [one | {"path": list(map(str, one["path"]))} for one in others]
        if isinstance(self.vertex_weights, list):
            data["vertex_weights"] = [(str(label), w) for label, w in self.vertex_weights]
        return _encode(data)

    @classmethod
    def from_json(cls, text: str | bytes) -> Result:
        """Read what `to_json` wrote. Keys that it does not know are ignored."""
        try:
            data = json.loads(text, parse_constant=_refuse_constant)
        except json.JSONDecodeError as error:
            raise InputError(f"not a result: {error.msg}", line=error.lineno) from None
        except (ValueError, RecursionError) as error:
            raise InputError(f"not a result: {error}") from None
        _check_shape(data)
        known = {key: data[key] for key in _KEYS if key in data}
        known["status"] = Status(data["status"])
        for key in ("history", "vertex_weights"):
            if isinstance(known.get(key), list):
                known[key] = list(map(tuple, known[key]))
        if known.get("alternatives") is not None:
            known["alternatives"] = list(map(Alternative, known["alternatives"]))
        return cls(**known)


_KEYS = tuple(key.name for key in fields(Result))
_FIRST_KEYS = tuple(key for key in _KEYS if key not in _LATER_KEYS)
_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def _gap(value: float | None, bound: float | None) -> float | None:
    if value is None or bound is None:
        return None
    return 0.0 if value == bound else abs(bound - value) / max(abs(bound), abs(value))


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a number")


_NUMBER, _NONE = (int, float), type(None)
# A list of one shape stands for a list of any length whose items have that shape.
_SHAPES: Mapping[str, tuple[Any, ...]] = {
    "problem": (str,),
    "value": (*_NUMBER, _NONE),
    "bound": (*_NUMBER, _NONE),
    "tolerance": _NUMBER,
    **dict.fromkeys(_LISTS_OF_LABELS, ([(str,)], _NONE)),
    "edges": ([(int,)], _NONE),
    "max_edges": (int, _NONE),
    "budget": (dict, _NONE),
    "minimize": (bool,),
    "top": (int, _NONE),
    "alternatives": ([(dict,)], _NONE),
    "user_constraints": (bool,),
    "paths": ([([(str,)],)], _NONE),
    "certificate": (dict,),
    "source": (str, _NONE),
    "target": (str, _NONE),
    "weight": (str, _NONE),
    "vertex_weights": (str, [([(str,)],)], _NONE),
    "at_least": (str, _NONE),
    "graph": (dict,),
    "history": ([(list,)],),
    "proof": (str, _NONE),
}
_ALTERNATIVE = {"value": _NUMBER, "path": ([(str,)],), "edges": _SHAPES["edges"]}


def _check_shape(data: Any) -> None:
    if not isinstance(data, dict) or "format" not in data:
        raise InputError("not a result: it has no format")
    if data["format"] not in (FORMAT, LATER_FORMAT):
        known = f"{FORMAT} and {LATER_FORMAT}"
        raise InputError(f"the result has format {data['format']!r}; this version reads {known}")
    for key in ("problem", "status", "value", "bound"):
        if key not in data:
            raise InputError(f"not a result: it has no {key}")
    if data["status"] not in list(Status):
        raise InputError(f"not a result: its status is {data['status']!r}")
    for key, shapes in _SHAPES.items():
        if key in data and not _fits(data[key], shapes):
            raise InputError(f"not a result: its {key} is of the wrong type")
    if not all(isinstance(limit, str) for limit in (data.get("budget") or {}).values()):
        raise InputError("not a result: its budget is of the wrong type")
    for one in data.get("alternatives") or ():
        if not all(_fits(one.get(key), shapes) for key, shapes in _ALTERNATIVE.items()):
            raise InputError("not a result: one of its alternatives is of the wrong type")


def _fits(value: Any, shapes: tuple[Any, ...]) -> bool:
    if not isinstance(value, list):
        return type(value) in shapes
    nested = (shape[0] for shape in shapes if isinstance(shape, list))
    return list in shapes or any(all(_fits(item, inner) for item in value) for inner in nested)
