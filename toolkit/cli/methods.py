"""`toolkit methods`."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING

from polytime.problems import PROBLEMS
from toolkit.cli.common import AsJson
from toolkit.registry import METHODS

if TYPE_CHECKING:
    from polytime.accepts import Accepts
    from polytime.method import Method


def methods(as_json: AsJson = False) -> None:
    """List the methods, with what each takes and its complexity."""
    if as_json:
        print(json.dumps({"methods": {name: _facts(method) for name, method in METHODS.items()}}))
        return
    for method in METHODS.values():
        print(f"{method.name}: {method.summary}. {method.complexity}")
        accepts = method.accepts
        problems = "all problems" if accepts.problems == PROBLEMS else ", ".join(accepts.problems)
        print(f"    {method.role} {problems}; {', '.join(_accepted(accepts))}")


def _facts(method: "Method") -> dict[str, object]:
    keys = "name", "summary", "complexity", "finds", "bounds", "exact"
    taken = {key: fact for key, fact in asdict(method.accepts).items() if key != "objection"}
    return {key: getattr(method, key) for key in keys} | taken


def _accepted(accepts: "Accepts") -> list[str]:
    offers = {
        "undirected": accepts.undirected,
        "directed": accepts.directed,
        "edge weights": accepts.edge_weights == "any",
        "vertex weights": accepts.vertex_weights == "any",
        "positive vertex weights": accepts.vertex_weights == "positive",
        "fixed ends": accepts.ends,
        "visits": accepts.visits,
        "budgets": accepts.budgets,
        f"up to {accepts.most_vertices} vertices": accepts.most_vertices is not None,
    }
    return [name for name, offered in offers.items() if offered]
