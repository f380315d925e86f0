"""The solvers of interval and cocomparability graphs, given an umbrella-free LDFS order."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from polytime import machine
from polytime.certificate import Certificate
from polytime.classes.normal_paths.searches import ldfs_plus, rightmost_neighbour_cover
from polytime.classes.normal_paths.table import Table
from polytime.classes.normal_paths.twins import collapse_twins
from polytime.classes.shared import vertex_gains
from polytime.graph import IntArray
from polytime.incumbent import Incumbent
from polytime.recognition.ordered import Ordered

MAX_BYTES = 1.5e9
CHEAP_WORK = 2e7  # some hundredths of a second, so looking for a cheaper way would not pay

# From the order, the gains in that order and the halt flag to a heaviest path's places, or None.
Shortcut = Callable[[Ordered, IntArray, IntArray], IntArray | None]


def path_cover(ordered: Ordered, incumbent: Incumbent, name: str, proof: Certificate) -> None:
    visits, starts = rightmost_neighbour_cover(ordered)
    incumbent.offer(ordered.order[visits], name)
    incumbent.prove(ordered.n - len(starts), proof)


def longest_path(
    ordered: Ordered,
    incumbent: Incumbent,
    name: str,
    proof: Certificate,
    shortcut: Shortcut | None = None,
) -> None:
    """Try the path cover, then the table; `shortcut` goes first where the table is dear."""
    if ordered.n == 0:
        incumbent.prove(incumbent.value, proof)
        return
    gains, edge_weight = vertex_gains(incumbent.task.graph)
    path, bound = _from_cover(ordered, gains[ordered.order])
    incumbent.offer(path, name)
    incumbent.prove(bound - edge_weight, proof)
    if incumbent.done:
        return
    best = _heaviest_path(ordered, gains, incumbent, name, shortcut)
    if best is not None:
        incumbent.offer(best, name)
        incumbent.prove(int(gains[best].sum()) - edge_weight, proof)


def _from_cover(ordered: Ordered, gains: IntArray) -> tuple[IntArray, int]:
    """The heaviest path of a minimum cover, and a bound on the gain of any path.

    Where a component needs p paths, every path misses at least p - 1 of its vertices.
    """
    visits, starts = rightmost_neighbour_cover(ordered)
    best = int(np.add.reduceat(gains[visits], starts).argmax())
    path = visits[starts[best] : np.append(starts, ordered.n)[best + 1]]
    # Without umbrellas, each component is a run of the order.
    ends = np.flatnonzero(np.maximum.accumulate(ordered.last) == np.arange(ordered.n))
    firsts = np.append(0, ends[:-1] + 1)
    missed = np.bincount(np.searchsorted(ends, visits[starts])) - 1
    bounds = np.add.reduceat(gains, firsts) - missed * np.minimum.reduceat(gains, firsts)
    return ordered.order[path], int(bounds.max())


def _heaviest_path(
    ordered: Ordered, gains: IntArray, incumbent: Incumbent, name: str, shortcut: Shortcut | None
) -> IntArray | None:
    table, most_bytes = Table(ordered), machine.scaled(MAX_BYTES)
    if table.work <= CHEAP_WORK and table.bytes <= most_bytes:
        return _run(table, gains, incumbent)
    if shortcut is not None:
        places = shortcut(ordered, gains[ordered.order], incumbent.halt)
        if places is not None:
            return ordered.order[places]
    if incumbent.done:
        return None

    twins = collapse_twins(incumbent.task.graph, gains)
    backwards = ldfs_plus(ordered.rearranged(np.flatnonzero(np.isin(ordered.order, twins.kept))))
    tables = table, Table(backwards), Table(ldfs_plus(backwards))
    fitting = [option for option in tables if option.bytes <= most_bytes]
    if not fitting:
        needed = min(option.bytes for option in tables)
        incumbent.run.note(
            f"the {name} DP was skipped: it needs {needed / 1e9:.2f} GB,"
            f" and may use {most_bytes / 1e9:.2f}"
        )
        return None
    cheapest = min(fitting, key=lambda option: option.work)
    if cheapest is table:
        return _run(table, gains, incumbent)
    path = _run(cheapest, twins.gains, incumbent)
    return None if path is None else twins.expand(path)


def _run(table: Table, gains: IntArray, incumbent: Incumbent) -> IntArray | None:
    order = table.ordered.order
    try:
        places = table.heaviest_path(gains[order], incumbent.halt)
    except MemoryError:
        incumbent.run.note(f"a DP was skipped: its {table.bytes / 1e9:.1f} GB were not free")
        return None
    return None if places is None else order[places]
