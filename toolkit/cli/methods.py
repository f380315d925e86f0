"""`toolkit methods`."""

import json
from dataclasses import asdict

from toolkit.cli.common import AsJson
from toolkit.registry import METHODS, PROBLEMS, Method


def methods(as_json: AsJson = False) -> None:
    """List the methods, with what each takes and its complexity."""
    if as_json:
        described = {name: asdict(method) for name, method in METHODS.items()}
        for facts in described.values():
            del facts["entry"], facts["gap_closer"]
        print(json.dumps({"methods": described}))
        return
    for method in METHODS.values():
        print(f"{method.name}: {method.summary}. {method.complexity}")
        problems = "all problems" if method.problems == PROBLEMS else ", ".join(method.problems)
        print(f"    {problems}; {', '.join(_accepted(method))}")


def _accepted(method: Method) -> list[str]:
    offers = {
        "undirected": method.undirected,
        "directed": method.directed,
        "edge weights": method.edge_weights == "any",
        "vertex weights": method.vertex_weights == "any",
        "positive vertex weights": method.vertex_weights == "positive",
        "fixed ends": method.ends,
    }
    return [name for name, offered in offers.items() if offered]
