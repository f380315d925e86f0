"""The Python functions. docs/api.md is their reference."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from toolkit.errors import InputError
from toolkit.pipeline import solve, verify_saved
from toolkit.pose.problem import Problem
from toolkit.read.objects import as_input_graph
from toolkit.report.notebook import painter_for
from toolkit.result import CONDITIONS, Progress, Result
from toolkit.solve.settings import Settings, WarmStart

if TYPE_CHECKING:
    from toolkit.check.verdict import Verdict

VertexWeight = str | os.PathLike[str] | Mapping[Any, Any]


class Options(TypedDict, total=False):
    """The keywords that all the solving functions take."""

    directed: bool | None
    method: str
    time_limit: float | None
    workers: int | None
    seed: int
    warm_start: WarmStart
    cross_check: bool
    proof: str | os.PathLike[str] | None
    progress: Callable[[Progress], object] | None


class TourOptions(Options, total=False):
    """With those that paths and cycles take, Hamiltonian or not."""

    sources: Iterable[Hashable] | None
    minimize: bool


class HamiltonianPathOptions(TourOptions, total=False):
    targets: Iterable[Hashable] | None


class CycleOptions(TourOptions, total=False):
    via: Iterable[Hashable] | None
    avoid: Iterable[Hashable] | None
    max_edges: int | None
    budget: Mapping[str, Any] | None
    top: int | None


class TrailOptions(Options, total=False):
    sources: Iterable[Hashable] | None
    targets: Iterable[Hashable] | None


class PathOptions(CycleOptions, HamiltonianPathOptions, total=False):
    """All side conditions. docs/questions.md has their meanings."""


def longest_path(
    graph: Any,
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: str | None = None,
    vertex_weight: VertexWeight | None = None,
    at_least: float | None = None,
    **options: Unpack[PathOptions],
) -> Result:
    """The simple path with the most edges or, if weights are named, the greatest weight.

    >>> result = longest_path([("a", "b"), ("b", "c"), ("b", "d"), ("d", "e")], source="a")
    >>> result.status, result.value, result.path
    ('optimal', 3, ['a', 'b', 'd', 'e'])
    >>> longest_path([("a", "b"), ("b", "c"), ("b", "d"), ("d", "e")], "a", via=["c"]).path
    ['a', 'b', 'c']
    """
    weights: dict[str, Any] = {"weight": weight, "vertex_weight": vertex_weight}
    return _ask(graph, "path", options, source=source, target=target, at_least=at_least, **weights)


def longest_cycle(
    graph: Any,
    source: Hashable | None = None,
    *,
    weight: str | None = None,
    vertex_weight: VertexWeight | None = None,
    at_least: float | None = None,
    **options: Unpack[CycleOptions],
) -> Result:
    """The longest or heaviest simple cycle, through `source` if one is given.

    >>> import networkx as nx
    >>> longest_cycle(nx.petersen_graph()).value
    9
    """
    weights: dict[str, Any] = {"weight": weight, "vertex_weight": vertex_weight}
    return _ask(graph, "cycle", options, source=source, at_least=at_least, **weights)


def longest_trail(
    graph: Any,
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: str | None = None,
    at_least: float | None = None,
    **options: Unpack[TrailOptions],
) -> Result:
    """The longest or heaviest walk that uses no edge twice. Loops and parallel edges count.

    >>> longest_trail([("a", "b"), ("b", "c"), ("c", "d"), ("d", "b")], "a").value
    4
    """
    asked: dict[str, Any] = {"weight": weight, "at_least": at_least}
    return _ask(graph, "trail", options, source=source, target=target, **asked)


def path_cover(graph: Any, **options: Unpack[Options]) -> Result:
    """The fewest vertex-disjoint paths that hold every vertex, as `result.paths`.

    >>> path_cover([(0, 1), (0, 2), (0, 3), (0, 4)]).value
    3
    """
    return _ask(graph, "cover", options)


def hamiltonian_path(
    graph: Any,
    source: Hashable | None = None,
    target: Hashable | None = None,
    *,
    weight: str | None = None,
    vertex_weight: VertexWeight | None = None,
    **options: Unpack[HamiltonianPathOptions],
) -> Result:
    """A path through every vertex: the status is 'optimal' for yes and 'infeasible' for no.

    With weights it is the heaviest such or, with `minimize`, the lightest.

    >>> hamiltonian_path([(0, 1), (0, 2), (0, 3)]).status
    'infeasible'
    """
    weights: dict[str, Any] = {"weight": weight, "vertex_weight": vertex_weight}
    return _ask(graph, "hamiltonian-path", options, source=source, target=target, **weights)


def hamiltonian_cycle(
    graph: Any,
    source: Hashable | None = None,
    *,
    weight: str | None = None,
    vertex_weight: VertexWeight | None = None,
    **options: Unpack[TourOptions],
) -> Result:
    """A cycle through every vertex: the status is 'optimal' for yes and 'infeasible' for no.

    With weights it is the heaviest such or, with `minimize`, the lightest.

    >>> import networkx as nx
    >>> hamiltonian_cycle(nx.dodecahedral_graph()).value
    20
    """
    weights: dict[str, Any] = {"weight": weight, "vertex_weight": vertex_weight}
    return _ask(graph, "hamiltonian-cycle", options, source=source, **weights)


def verify(
    graph: Any, result: Any, *, strict: bool = False, proof: str | os.PathLike[str] | None = None
) -> Verdict:
    """Check a Result, its JSON as text or dict, or a file that holds it, against the graph.

    With `strict`, a claim that rests on a theorem or on a solver's word makes the verdict
    inconclusive. `proof` is the folder of a proof, if not the one that the result names.

    >>> edges = [("a", "b"), ("b", "c"), ("b", "d")]
    >>> result = longest_path(edges)
    >>> verify(edges, result, strict=True).outcome
    'accepted'
    >>> verify([*edges, ("c", "d")], result).reason
    'the result is for another graph: this one has 4 edges'
    """
    return verify_saved(graph, result, {}, strict, proof)


def _ask(graph: Any, name: str, options: Options, **question: Any) -> Result:
    how: dict[str, Any] = dict(options)
    directed = how.pop("directed", None)
    question |= {key: how.pop(key) for key in CONDITIONS if key in how}
    if how.pop("vertex_weight", None) is not None:
        raise InputError(f"the problem {name} takes no vertex weights")
    settings, given = Settings(**how), as_input_graph(graph, directed)
    result = solve(Problem.build(given, name, **question), settings)
    return result._painted_by(painter_for(given))
