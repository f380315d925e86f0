"""Heaviest paths and cycles in narrow graphs, by DP over a decomposition. See docs/treewidth.md."""

from formulations.treewidth.planning import OPERATIONS_PER_SECOND, Plan, Planner, plan, random_plan
from formulations.treewidth.search import attempt, beam, guided_beam, solve_planned
from formulations.treewidth.small_sides import replace_small_sides
from formulations.treewidth.whole import solve

__all__ = [
    "OPERATIONS_PER_SECOND",
    "Plan",
    "Planner",
    "attempt",
    "beam",
    "guided_beam",
    "plan",
    "random_plan",
    "replace_small_sides",
    "solve",
    "solve_planned",
]
