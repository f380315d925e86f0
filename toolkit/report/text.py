"""A result in a few readable lines."""

from collections.abc import Hashable, Sequence
from typing import Any

from toolkit.result import Result, Status
from toolkit.support.messages import counted, printable

_MOST_LABELS = 60
_MOST_PATHS = 10

_REASONS = {
    "spanning": "no answer can hold more than every vertex",
    "degree": "a vertex has at most two of its edges on the answer",
    "imbalance": "the graph is bipartite, and an answer alternates between its sides",
    "matching": "the matching relaxation allows no more",
    "closure": "making each block a clique allows no more",
    "reach": "the ends are not connected",
    "subset-dp": "a DP went through all subsets of the vertices",
    "dag": "a DP went through the graph in topological order",
    "treewidth": "a DP went through a tree decomposition",
    "cuts": "the relaxation with connectivity cuts allows no more",
    "completion": "a supergraph in a polynomial class allows no more",
    "cpsat": "CP-SAT proved it on the circuit model",
    "sat": "CaDiCaL refuted the formula for anything better",
}


def describe(result: Result) -> str:
    lines = [("Status", _status(result))]
    if result.path is not None:
        edges = len(result.path) - (0 if result.problem.endswith("cycle") else 1)
        lines.append(("Size", f"{counted(edges, 'edge')}, {counted(len(result.path), 'vertex')}"))
        if result.weight is not None or result.vertex_weights is not None:
            rounded = f" (optimal to within {result.tolerance:.2g})" if result.tolerance else ""
            lines.append(("Weight", number(result.value) + rounded))
        lines.append(("Cycle" if edges == len(result.path) else "Path", _route(result.path)))
    if result.paths is not None:
        lines.append(("Size", counted(len(result.paths), "path")))
        lines += [("Path", _route(path)) for path in result.paths[:_MOST_PATHS]]
        if len(result.paths) > _MOST_PATHS:
            lines.append(("", "... (--json lists them all)"))
    if result.method is not None:
        lines.append(("Found by", result.method))
    if result.proved:
        lines.append(("Because", reason(result.certificate)))
    else:
        lines.append(("Bound", f"{number(result.bound)}: {reason(result.certificate)}"))
    if result.guarantee is not None:
        lines.append(("Guarantee", _guarantee(result.guarantee)))
    if result.cross_check is not None:
        verdicts = (f"{solver} {verdict}" for solver, verdict in result.cross_check.items())
        lines.append(("Checked", ", ".join(verdicts)))
    if result.proof is not None:
        lines.append(("Proof", result.proof))
    lines.append(("Time", f"{result.seconds:.3f} s"))
    return "\n".join(f"{name:<10}{printable(text)}" for name, text in lines)


def number(value: float | None) -> str:
    return "-" if value is None else str(value)


def reason(certificate: dict[str, Any]) -> str:
    """Why a bound holds. Where it is made of parts, the last is the one that matters most."""
    kind, parts = certificate["kind"], certificate.get("parts")
    if kind == "class":
        return f"the graph is in the class {certificate['class']}, whose algorithm allows no more"
    if kind == "separator":
        size = counted(len(certificate["separator"]), "vertex")
        return f"without a separator of {size}, the graph falls into too many pieces"
    if kind == "blocks" and not parts:
        return "a DP over the block-cut tree allows no more"
    if kind == "block" and parts:
        return f"in a block of {len(certificate['block']):,} vertices, {reason(parts[-1])}"
    if kind not in _REASONS and parts:
        return reason(parts[-1])
    return _REASONS.get(kind, str(kind))


def _status(result: Result) -> str:
    details = []
    if result.problem.startswith("hamiltonian") and result.proved:
        answer = "there is a" if result.status == Status.OPTIMAL else "there is no"
        details.append(f"{answer} Hamiltonian {result.problem.partition('-')[2]}")
    if result.status == Status.FEASIBLE and result.gap is not None:
        details.append(f"not proved best; gap {result.gap:.2%}")
    if result.interrupted:
        details.append("interrupted")
    return result.status + (f" ({'; '.join(details)})" if details else "")


def _route(path: Sequence[Hashable]) -> str:
    if len(path) <= _MOST_LABELS:
        return " > ".join(map(str, path))
    return f"{_route(path[:8])} > ... > {_route(path[-4:])} (--json lists them all)"


def _guarantee(guarantee: dict[str, Any]) -> str:
    if not guarantee["triple"]:
        return "a path through every vertex"
    triple = ", ".join(guarantee["triple"])
    return f"at least {guarantee['vertices']} vertices, from the independent triple {triple}"
