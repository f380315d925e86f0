"""The registry of methods. `--method`, `methods`, the ladder and the tests all iterate over it.

It imports no solver: an entry names its function, which is imported on first use.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from polytime.classes.base import GraphClass

ProblemName = Literal["path", "cycle", "cover", "hamiltonian-path", "hamiltonian-cycle"]
Weights = Literal["none", "positive", "any"]

PATHS: tuple[ProblemName, ...] = ("path", "hamiltonian-path")
TOURS: tuple[ProblemName, ...] = (*PATHS, "cycle", "hamiltonian-cycle")
PROBLEMS: tuple[ProblemName, ...] = (*TOURS, "cover")


@dataclass(frozen=True)
class Method:
    """One way to solve, and what it takes.

    `entry` is "module:function" for a function of an incumbent, or "module" for a module that
    defines a `GraphClass` as `CLASS`.
    """

    name: str
    entry: str
    summary: str
    complexity: str
    problems: tuple[ProblemName, ...] = PATHS
    edge_weights: Weights = "none"
    vertex_weights: Weights = "none"
    ends: bool = False  # fixed ends, and the end prizes that stand for them
    undirected: bool = True
    directed: bool = False
    exact: bool = True  # given time, it proves its answer best
    gap_closer: str | None = None  # the module that finishes what a class's algorithm leaves open

    @property
    def is_class(self) -> bool:
        return ":" not in self.entry

    @property
    def graph_class(self) -> GraphClass[Any]:
        graph_class: GraphClass[Any] = self._load("CLASS")
        return graph_class

    @property
    def function(self) -> Callable[..., None]:
        function: Callable[..., None] = self._load(self.entry.partition(":")[2])
        return function

    def _load(self, name: str) -> Any:
        from polytime.clock import load

        return getattr(load(self.entry.partition(":")[0]), name)


def _graph_class(name: str, summary: str, complexity: str, **takes: Any) -> Method:
    return Method(name, "polytime.classes." + name.replace("-", "_"), summary, complexity, **takes)


_SIGNED: dict[str, Any] = {"edge_weights": "any", "vertex_weights": "any", "ends": True}
_GENERAL: dict[str, Any] = {**_SIGNED, "directed": True}
_COVERS: tuple[ProblemName, ...] = (*PATHS, "cover")

# Class methods stand in the order that `auto` tries them: cheapest and narrowest first.
# fmt: off
_METHODS = (
    Method("auto", "toolkit.solve.ladder:solve", "Split, recognise, warm start, bound, solve",
           "exponential", PROBLEMS, **_GENERAL),
    _graph_class("tree", "Block-cut DP on forests", "O(n)", **_SIGNED),
    _graph_class("block", "Block-cut DP where every block is a clique", "O(n + m)",
                 vertex_weights="any", ends=True),
    _graph_class("cactus", "Block-cut DP where every block is an edge or a cycle", "O(n)",
                 **_SIGNED),
    _graph_class("threshold", "Uehara-Uno, from the degree sequence", "O(n + m)"),
    _graph_class("chain", "Uehara-Uno, on nested neighbourhoods", "O(n + m)"),
    _graph_class("proper-interval", "The Hamiltonian path of each component", "O(n + m)",
                 problems=(*_COVERS, "hamiltonian-cycle")),
    _graph_class("bipartite-permutation", "Uehara-Uno DP over a strong ordering", "O(n + m)",
                 vertex_weights="any"),
    _graph_class("cograph", "Lin-Olariu-Pruesse path cover of the cotree", "O(m + n log n)",
                 problems=(*_COVERS, "hamiltonian-cycle")),
    _graph_class("proper-interval-biconvex", "DP over the maximal cliques", "O(n + m)",
                 vertex_weights="positive"),
    _graph_class("interval", "Mertzios-Corneil DP on live rows", "O(n^4)",
                 problems=_COVERS, vertex_weights="positive"),
    _graph_class("cocomparability", "LDFS+, then the Mertzios-Corneil DP on live rows", "O(n^4)",
                 problems=_COVERS, vertex_weights="positive"),
    _graph_class("convex", "Monotone-path DP; CP-SAT closes a gap of up to 2", "O(n^4)",
                 gap_closer="formulations.convex"),
    Method("dag", "polytime.classes.dag", "DP in topological order; cover by matching",
           "O(n + m)", _COVERS, undirected=False, **_GENERAL),
    Method("theorem7", "polytime.heuristics.theorem7:solve",
           "A long path with a guaranteed length", "O(nm)", exact=False),
    Method("rotation", "formulations.searches.rotation:solve", "Annealed rotation search",
           "O(log n) a step", TOURS, exact=False, **_GENERAL),
    Method("treewidth", "formulations.treewidth:solve", "DP over a tree decomposition",
           "n 2^O(w log w)", TOURS, **_GENERAL),
    Method("cuts", "formulations.cuts:solve", "Cut generation, on the LP, with branching",
           "exponential", PROBLEMS, **_GENERAL),
    Method("cuts-glop", "formulations.cuts:solve_with_glop", "The same, with OR-Tools' LP solver",
           "exponential", PROBLEMS, **_GENERAL),
    Method("cpsat", "formulations.cpsat.solver:solve", "CP-SAT on the circuit model",
           "exponential", PROBLEMS, **_GENERAL),
    Method("sat", "formulations.sat:solve", "Incremental CaDiCaL with lazy cut-set clauses",
           "exponential", PROBLEMS, **_GENERAL),
)
# fmt: on

METHODS = {method.name: method for method in _METHODS}
