"""Shorten the chains of a path or cycle task, which leaves its optimum as it is.

A *chain* is a run of vertices with two neighbours each. An answer crosses it, misses it, or lies
within it; or it has an end there that it reaches from one side, or both ends, one from each side.
For each such way, the chain keeps the best place. What lies between those becomes an edge.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, pairwise

from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.rejection import refute_if, require


def without_chains(task: Task, order: list[int], claimed: Value) -> Task:
    """`order` settles all ties. Raises Rejection if an answer within a chain exceeds the claim."""
    require(task.shape != "cover", "a cover needs its chains")
    arcs = {u: dict(near) for u, near in task.arcs.items()}
    for chain in _chains(task, order):
        for way in chain, chain[::-1]:
            refute_if(_best_within(task, way[1:-1]) > claimed, "a path within a chain")
        refute_if(best_two_cycle(task, pairwise(chain)) > claimed, "a cycle of two vertices")
        first, last, kept = chain[0], chain[-1], _places(task, chain)
        # No two edges may be parallel, or a cycle could shrink to two vertices.
        if first == last:
            kept |= {1, len(chain) - 2}
        elif not kept and (last in arcs[first] or first in arcs[last]):
            kept = {1}
        for low, high in pairwise([0, *sorted(kept), len(chain) - 1]):
            if high > low + 1:
                _bypass(task, arcs, chain[low : high + 1])
    return replace(task, arcs=arcs).induced([v for v in order if v in arcs])


def best_two_cycle(task: Task, pairs: Iterable[tuple[int, int]]) -> Value:
    """The best answer that goes between one of these pairs and straight back."""
    if task.shape != "cycle" or not task.directed:
        return NOTHING
    gains = (
        sum(task.arcs[a].get(b, NOTHING) + task.weights[b] for a, b in ((u, v), (v, u)))
        for u, v in pairs
        if task.through in (None, u, v)
    )
    return max(gains, default=NOTHING)


def _chains(task: Task, order: list[int]) -> Iterator[list[int]]:
    """Each with the vertices before and after it."""
    rank = {v: i for i, v in enumerate(order)}
    near = {v: task.arcs[v].keys() | task.reverse.arcs[v].keys() for v in order}
    inner, seen = {v for v in order if len(near[v]) == 2 and v != task.through}, set()
    for first in [v for v in order if v not in inner]:
        for second in sorted(near[first] & inner, key=rank.__getitem__):
            chain = [first, second]
            while chain[-1] in inner and chain[-1] not in seen:
                seen.add(chain[-1])
                chain += near[chain[-1]] - {chain[-2]}
            if len(chain) > 2:
                yield chain


def _places(task: Task, chain: list[int]) -> set[int]:
    """The first best place to end and to start, from either side and from both."""
    kept: set[int] = set()
    for one, other in (task, task.reverse), (task.reverse, task):
        left, right = _endings(one, chain), _endings(other, chain[::-1])[::-1]
        for gains in left, right:
            kept |= {1 + gains.index(max(gains))} if max(gains) > NOTHING else set()
        pairs = [a + b for a, b in zip(accumulate(left, max), right[1:], strict=False)]
        if max(pairs, default=NOTHING) > NOTHING:
            later = 1 + pairs.index(max(pairs))
            kept |= {1 + left.index(max(left[:later])), 1 + later}
    return kept


def _endings(task: Task, way: list[int]) -> list[Value]:
    """What a path gains after the first vertex, if it ends at each of the inner ones."""
    steps = (task.arcs[u].get(v, NOTHING) + task.weights[v] for u, v in pairwise(way[:-1]))
    places = zip(way[1:], accumulate(steps), strict=False)
    return [gain + task.end.get(v, NOTHING) for v, gain in places]


def _best_within(task: Task, way: list[int]) -> Value:
    best = going = NOTHING
    for u, v in pairwise(way):
        going = max(going, task.start.get(u, NOTHING) + task.weights[u])
        going += task.arcs[u].get(v, NOTHING) + task.weights[v]
        best = max(best, going + task.end.get(v, NOTHING))
    return best


def _bypass(task: Task, arcs: dict[int, dict[int, int]], stretch: list[int]) -> None:
    for way in stretch, stretch[::-1]:
        arcs[way[0]].pop(way[1], None)
        if all(v in task.arcs[u] for u, v in pairwise(way)):
            weight = sum(task.arcs[u][v] for u, v in pairwise(way))
            arcs[way[0]][way[-1]] = weight + sum(task.weights[v] for v in way[1:-1])
    for v in stretch[1:-1]:
        del arcs[v]
