"""Minimum-cost flow by the primal-dual method, and maximum bipartite matching.

Each phase moves all the supply it can along arcs of reduced cost 0 (push-relabel), then reprices
by shortest paths so that all the supply left has such a route again. Unit costs take few phases.
"""

from typing import NamedTuple

from polytime.bounds.residual import Residual
from polytime.graph import IntArray, ints


class Network(NamedTuple):
    """Arc i leads from `tails[i]` to `heads[i]`. A demand is a negative supply."""

    tails: IntArray
    heads: IntArray
    capacities: IntArray
    costs: IntArray
    supplies: IntArray


class Flow(NamedTuple):
    amounts: IntArray
    potentials: IntArray  # cost + potential[tail] - potential[head] >= 0 on arcs with room left
    complete: bool  # whether all supply arrived, which makes the flow a cheapest one


def cheapest_flow(
    network: Network, potentials: IntArray, halt: IntArray, work_limit: int | None = None
) -> Flow:
    """Start from `potentials` under which no arc has a negative reduced cost.

    `work_limit` is roughly a number of arc visits; the first phase always runs.
    """
    excess, potentials = network.supplies.copy(), potentials.copy()
    residual = Residual(excess, potentials)
    residual.set_arcs(*map(ints, (network.tails, network.heads, network.capacities, network.costs)))
    work = 0
    while stranded := residual.push(halt):
        work += 6 * len(network.heads)
        if halt[0] or (work_limit is not None and work > work_limit):
            break
        if not residual.reprice(stranded):
            break
    return Flow(residual.amounts(), potentials, not excess.any())
