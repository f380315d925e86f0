"""A result in a few readable lines."""

from collections.abc import Hashable, Sequence
from typing import Any

from toolkit.result import Result, Status
from toolkit.support.messages import counted, printable

CAUSE = "the answer is no, as "  # opens the note that names why there is no answer

_MOST_LABELS = 60
_MOST_PATHS = 10
_MOST_ALTERNATIVES = 20
_MOST_NAMED = 6

_REASONS = {
    "spanning": "no answer can hold more than every vertex",
    "degree": "a vertex has at most two of its edges on the answer",
    "imbalance": "the graph is bipartite, and an answer alternates between its sides",
    "matching": "the matching relaxation allows no more",
    "knapsack": "the edges that gain most for their cost allow no more",
    "labelling": "no walk that keeps them does better",
    "closure": "making each block a clique allows no more",
    "reach": "the ends are not connected",
    "subset-dp": "a DP went through all subsets of the vertices",
    "dijkstra": "no step gains, and Dijkstra's search found the shortest path",
    "dag": "a DP went through the graph in topological order",
    "treewidth": "a DP went through a tree decomposition",
    "cuts": "the relaxation with connectivity cuts allows no more",
    "completion": "a supergraph in a polynomial class allows no more",
    "cpsat": "CP-SAT proved it on the circuit model",
    "t-join": "by Euler's theorem and a minimum T-join, no more edges can have a trail's degrees",
    "flow": "by Euler's theorem and a cheapest flow, no more arcs can have a trail's degrees",
    "all-edges": "no trail can hold more than every edge",
    "trail-cuts": "the relaxation with parity and connectivity cuts allows no more",
    "model": "CP-SAT proved it under the user's constraints",
    "sat": "CaDiCaL refuted the formula for anything better",
    # A reduced graph's certificate gives no more than its kind.
    "class": "the algorithm of a graph class allows no more",
    "separator": "the pieces left without a separator allow no more",
}
# What their parts say is not about the graph and the question as given.
_STAND_INS = {
    "reduced": "after reductions",
    "strong": "in the graph's core",
    "relaxed": "for an easier question",
    "cover": "for a path cover",
}


def describe(result: Result) -> str:
    lines = [("Status", _status(result))]
    if asked := side_conditions(result) + ([f"the {result.top:,} best"] if result.top else []):
        lines.append(("Asked", "; ".join(asked)))
    if result.path is not None:
        edges = len(result.path) - (0 if result.problem.endswith("cycle") else 1)
        vertices = len(set(result.path))
        lines.append(("Size", f"{counted(edges, 'edge')}, {counted(vertices, 'vertex')}"))
        if is_weighted(result):
            claim = rounding(result, "optimal ") if result.status == Status.OPTIMAL else ""
            lines.append(("Weight", number(result.value) + claim))
        shape = result.problem.removeprefix("hamiltonian-").capitalize()
        lines.append((shape, _route(result.path)))
    if result.edges is not None:
        shown = ", ".join(map(str, result.edges[:_MOST_LABELS]))
        more = ", ..." if len(result.edges) > _MOST_LABELS else ""
        lines.append(("Edges", f"{shown}{more} (their places in the input, from 0)"))
    if result.paths is not None:
        lines.append(("Size", counted(len(result.paths), "path")))
        lines += [("Path", _route(path)) for path in result.paths[:_MOST_PATHS]]
        if len(result.paths) > _MOST_PATHS:
            lines.append(("", "... (--json lists them all)"))
    lines += _alternatives(result)
    if result.method is not None:
        lines.append(("Found by", result.method))
    lines.append(_grounds(result))
    if result.guarantee is not None:
        lines.append(("Guarantee", _guarantee(result.guarantee)))
    if result.cross_check is not None:
        verdicts = (f"{solver} {verdict}" for solver, verdict in result.cross_check.items())
        lines.append(("Checked", ", ".join(verdicts)))
    if result.proof is not None:
        lines.append(("Proof", result.proof))
    lines.append(("Time", f"{result.seconds:.3f} s"))
    return "\n".join(f"{name:<10}{printable(text)}" for name, text in lines)


def _alternatives(result: Result) -> list[tuple[str, str]]:
    listed = result.alternatives or []
    lines = [
        (f"No. {place}", f"{number(one['value'])}: {_route(one['path'])}")
        for place, one in enumerate(listed[:_MOST_ALTERNATIVES], 1)
    ]
    if len(listed) > _MOST_ALTERNATIVES:
        last = f"No. {len(listed):,} has {number(listed[-1]['value'])}"
        lines.append(("", f"... {last} (--json lists them all)"))
    if result.status == Status.OPTIMAL and len(listed) < (result.top or 0):
        lines.append(("", "There are no more."))
    return lines


def _grounds(result: Result) -> tuple[str, str]:
    """Why the status holds or, short of a proof, what is known of the best value."""
    for note in result.notes:
        if note.startswith(CAUSE):
            return "Because", note.removeprefix(CAUSE)
    why = reason(result.certificate)
    if result.status == Status.OPTIMAL or (result.proved and result.bound is None):
        return "Because", why
    if result.proved:
        unit = "" if is_weighted(result) else " edge" if result.bound == 1 else " edges"
        limit = f"{number(result.bound)}{unit}{rounding(result)}"
        return "Because", f"no {_sought(result)} exceeds {limit}: {why}"
    if result.bound is None:
        return "Bound", "none is proved"
    return "Bound", f"{number(result.bound)}{rounding(result)}: {why}"


def fixed_ends(result: Result) -> list[tuple[str, Hashable]]:
    """Each with the word that goes before it."""
    first = "through" if result.problem.endswith("cycle") else "from"
    ends = (first, result.source), ("to", result.target)
    return [(word, end) for word, end in ends if end is not None]


def side_conditions(result: Result) -> list[str]:
    """A phrase for each."""
    start = "through one of" if result.problem.endswith("cycle") else "from one of"
    lists = {start: result.sources, "to one of": result.targets}
    lists |= {"via": result.via, "avoiding": result.avoid}
    phrases = ["the least value"] if result.minimize else []
    for words, labels in lists.items():
        if labels:
            more = f" and {len(labels) - _MOST_NAMED:,} more" if len(labels) > _MOST_NAMED else ""
            phrases.append(f"{words} {', '.join(map(str, labels[:_MOST_NAMED]))}{more}")
    if result.max_edges is not None:
        phrases.append(f"at most {counted(result.max_edges, 'edge')}")
    for name, limit in (result.budget or {}).items():
        top, _, bottom = limit.partition("/")
        phrases.append(f"{name} at most {int(top) / int(bottom) if bottom else top}")
    return phrases


def wanted(result: Result) -> str:
    return "" if result.at_least is None else f" worth {result.at_least} or more"


def is_weighted(result: Result) -> bool:
    return result.weight is not None or result.vertex_weights is not None


def rounding(result: Result, claim: str = "") -> str:
    """How far a claim may be off because the weights were rounded; nothing if they were not."""
    if not result.tolerance:
        return ""
    return f" ({claim}to within {rounded_up(result.tolerance, 2):g})"


def rounded_up(limit: float, digits: int) -> float:
    """To so many digits. An upper limit that was rounded down might be false."""
    from decimal import ROUND_CEILING, Context, Decimal

    return float(Context(digits, ROUND_CEILING).plus(Decimal(str(limit))))


def number(value: float | None) -> str:
    return "-" if value is None else str(value)


def reason(certificate: dict[str, Any]) -> str:
    """Why a bound holds. Where it is made of parts, the last is the one that matters most."""
    kind, parts = certificate["kind"], certificate.get("parts")
    if kind == "conditions":
        return f"under the conditions, {reason({'kind': certificate['solver']})}"
    if kind == "class" and "class" in certificate:
        return f"the graph is in the class {certificate['class']}, whose algorithm allows no more"
    if kind == "separator" and "separator" in certificate:
        size = counted(len(certificate["separator"]), "vertex")
        return f"the pieces left without a separator of {size} allow no more"
    if kind == "parts" and not parts:
        return "the sizes and weights of the graph's pieces allow no more"
    if kind == "strong" and not parts:
        return "a DP over the strong components allows no more"
    if kind == "part" and parts:
        return f"in a piece of {counted(len(certificate['part']), 'vertex')}, {reason(parts[-1])}"
    if kind in _STAND_INS and parts:
        return f"{_STAND_INS[kind]}, {reason(parts[-1])}"
    if kind == "blocks" and not parts:
        return "a DP over the block-cut tree allows no more"
    if kind == "block" and parts:
        return f"in a block of {len(certificate['block']):,} vertices, {reason(parts[-1])}"
    if kind not in _REASONS and parts:
        return reason(parts[-1])
    return _REASONS.get(kind, str(kind))


def _status(result: Result) -> str:
    details = []
    is_best = result.status == Status.OPTIMAL and (is_weighted(result) or result.minimize)
    if result.problem.startswith("hamiltonian") and is_best:
        best = "lightest" if result.minimize else "heaviest"
        details.append(f"the {best} Hamiltonian {_sought(result)}")
    elif result.problem.startswith("hamiltonian") and result.proved:
        answer = "there is a" if result.status == Status.OPTIMAL else "there is no"
        details.append(f"{answer} Hamiltonian {_sought(result)}")
    elif result.status == Status.INFEASIBLE:
        details.append(f"there is no {_sought(result)}{wanted(result)}")
    if result.status == Status.INFEASIBLE and len(side_conditions(result)) > result.minimize:
        details[-1] += " that keeps the conditions"
    if result.status == Status.FEASIBLE and result.top and result.gap == 0:
        details.append("the best is proved, but not the list")
    elif result.status == Status.FEASIBLE and result.gap is not None:
        gap = f"{result.gap:.2%}" if result.gap >= 1e-4 else "under 0.01%"
        details.append(f"not proved best; gap {gap}")
    if result.interrupted:
        details.append("interrupted")
    return result.status + (f" ({'; '.join(details)})" if details else "")


def _sought(result: Result) -> str:
    ends = "".join(f" {word} {end}" for word, end in fixed_ends(result))
    return result.problem.removeprefix("hamiltonian-") + ends


def _route(path: Sequence[Hashable]) -> str:
    if len(path) <= _MOST_LABELS:
        return " > ".join(map(str, path))
    return f"{_route(path[:8])} > ... > {_route(path[-4:])} (--json lists them all)"


def _guarantee(guarantee: dict[str, Any]) -> str:
    if not guarantee["triple"]:
        return "a path through every vertex"
    triple = ", ".join(guarantee["triple"])
    return f"at least {guarantee['vertices']} vertices, from the independent triple {triple}"
