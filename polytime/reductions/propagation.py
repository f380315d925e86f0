"""Decides edges from those already decided, as each node has room for only so many."""

from polytime.native import ConstBools, ConstInts, Ints, new_ints, nogil

USELESS: int = -1
OPEN: int = 0
FORCED: int = 1


def propagate(
    starts: ConstInts,
    incident: ConstInts,
    end_sums: ConstInts,
    states: Ints,
    crossed: ConstBools,
    room: int,
) -> None:
    """A full node loses its open edges; a crossed node with none to spare needs them all.

    The edges at v are `incident[starts[v]:starts[v + 1]]`, and the two ends of an edge add up to
    its entry in `end_sums`.
    """
    n = len(crossed)
    forced, possible = new_ints(n, 0), new_ints(n, 0)
    stack, size = new_ints(n + len(states), 0), n
    with nogil:
        for v in range(n):
            stack[v] = v
            for i in range(starts[v], starts[v + 1]):
                forced[v] += states[incident[i]] == FORCED
                possible[v] += states[incident[i]] != USELESS
        while size:
            size -= 1
            v = stack[size]
            full = forced[v] >= room
            if forced[v] == possible[v] or not (full or (crossed[v] and possible[v] <= room)):
                continue
            for i in range(starts[v], starts[v + 1]):
                edge = incident[i]
                if states[edge] != OPEN:
                    continue
                other = end_sums[edge] - v
                if full:
                    states[edge] = USELESS
                    possible[v] -= 1
                    possible[other] -= 1
                else:
                    states[edge] = FORCED
                    forced[v] += 1
                    forced[other] += 1
                stack[size] = other
                size += 1
