"""Which search runs, in which process, and for how long."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from formulations.isolation import run_isolated
from formulations.sat import VARIANTS
from formulations.sat.improving import ImprovingSearch
from formulations.sat.spanning import SpanningSearch, spanning_task
from polytime.graph import Graph
from polytime.incumbent import Incumbent

# CaDiCaL holds the GIL, so this process runs it only on small graphs, briefly, in short slices.
_LOCAL_SIZE = 4_000
_LOCAL_CONFLICTS = 8_000
_LOCAL_SLICE = 500
# A child is killed on a halt. Between slices it hears of better answers, or of its parent's death.
_CHILD_SLICE = 20_000


def solve(
    incumbent: Incumbent, conflict_limit: int | None = None, variant: int | None = None
) -> None:
    """Solve any task, or give up after about `conflict_limit` conflicts.

    `variant` picks one of `VARIANTS` configurations, which suit different graphs, and one core.
    Without it they all run: side by side if the run has the workers, and else in turns.
    """
    variants = list(range(VARIANTS)) if variant is None else [variant % VARIANTS]
    if _size(incumbent.task.graph) <= _LOCAL_SIZE:
        brief = conflict_limit is not None and conflict_limit <= _LOCAL_CONFLICTS
        limit = conflict_limit if brief else _LOCAL_CONFLICTS
        search(incumbent, variants[:1], limit, local=True)
        if brief or incumbent.settled:
            return

    def in_child(share: list[int]) -> None:
        run_isolated(f"{__name__}:search", incumbent, variants=share, limit=conflict_limit)

    if incumbent.run.workers < len(variants) or len(variants) == 1:
        in_child(variants)
        return
    with ThreadPoolExecutor(len(variants)) as pool:
        list(pool.map(in_child, [[each] for each in variants]))


def search(
    incumbent: Incumbent, variants: Sequence[int], limit: int | None, local: bool = False
) -> None:
    """Give the next slice to the variant that has done least, until they have done `limit`."""
    searches: dict[int, SpanningSearch | ImprovingSearch] = {}
    work = dict.fromkeys(variants, 0)
    while not (incumbent.done or incumbent.settled):
        conflicts = _LOCAL_SLICE if local else _CHILD_SLICE
        if limit is not None:
            conflicts = min(conflicts, limit - sum(work.values()))
        if conflicts <= 0:
            return
        variant = min(variants, key=work.__getitem__)
        if not isinstance(searches.get(variant), SpanningSearch):
            if (task := spanning_task(incumbent)) is not None:
                searches[variant] = SpanningSearch(incumbent, task, variant)
            elif variant not in searches:
                searches[variant] = ImprovingSearch(incumbent, variant, small=local)
        work[variant] += searches[variant].step(conflicts)


def _size(graph: Graph) -> int:
    """Vertices and arcs, which count for more when their weights need long adders."""
    heaviest = int(np.abs(np.append(graph.weights, graph.vertex_weights)).max(initial=0))
    return (graph.n + len(graph.heads)) * (1 + heaviest.bit_length() // 4)
