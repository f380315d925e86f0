"""The inner loop of the worm search: loose ends wander until they meet.

Vertex v has two *sockets*, 2v and 2v + 1; in a digraph the first is for the arc out. An edge plugs
two sockets together, and a *loose end* is an empty socket of a vertex in use.
"""

import math
from typing import NamedTuple

from formulations.searches.sequences import join, sever
from formulations.searches.walks import chance, is_forced
from polytime.compiled import halted, kernel
from polytime.graph import BoolArray, FloatArray, IntArray

_RETREAT = 0.25  # the chance to retract
_BY_THE_HUB = 0.1  # the chance to take an edge to the hub, which every vertex has


class Ground(NamedTuple):
    """Row 0 has the arcs for even sockets, row 1 for odd ones. An absent anchor or hub is -1."""

    indptr: IntArray
    heads: IntArray
    weights: FloatArray
    vertex_weights: FloatArray
    directed: bool
    root: int
    anchor: int
    hub: int


class Worms(NamedTuple):
    """Disjoint paths. Only that through the root may close, so the forest leaves the root out."""

    mates: IntArray  # for each socket, or -1
    held: FloatArray  # the weight of each socket's edge
    in_use: BoolArray
    forest: IntArray
    loose: IntArray
    place: IntArray  # of each loose end in `loose`
    loose_count: IntArray  # one entry
    prices: FloatArray  # of being a loose end, for each socket


@kernel
def wander(
    ground: Ground,
    worms: Worms,
    random: IntArray,
    steps: int,
    breaks: int,
    temperature: float,
    rent: float,
    halt: IntArray,
) -> None:
    """Take Metropolis steps, and break an edge whenever fewer than `breaks` are open.

    An end pays `rent` for each step, into the price of its socket.
    """
    indptr, heads, weights, vertex_weights, directed, root, anchor, hub = ground
    mates, held, in_use, forest, loose, place, loose_count, prices = worms
    count = loose_count[0]
    priced = -1 if directed else -2  # a mask, so that an undirected vertex has one price
    while steps > 0 and (count or breaks) and not halted(halt):
        steps -= 1
        if count < 2 * breaks:
            socket = int(chance(random) * len(mates))
            mate = mates[socket]
            if mate >= 0 and not is_forced(root, anchor, socket >> 1, mate >> 1):
                _unplug(mates, forest, root, socket)
                loose[count], loose[count + 1] = socket, mate
                place[socket], place[mate] = count, count + 1
                count += 2
            continue

        # One end retracts, or takes a neighbour's socket. It has then `moved`, or `met` another.
        at = int(chance(random) * count)
        end = loose[at]
        v, side = end >> 1, end & 1
        prices[end & priced] += rent
        least = temperature * math.log(chance(random)) - prices[end & priced]
        first, degree = indptr[side, v], indptr[side, v + 1] - indptr[side, v]
        met = moved = -1
        if not degree or chance(random) < _RETREAT:
            moved = mates[end ^ 1]
            if v in (root, anchor):
                continue
            if moved < 0:
                met = end ^ 1
            elif -vertex_weights[v] - held[moved] - prices[moved & priced] < least:
                continue
            else:
                _unplug(mates, forest, root, moved)
            in_use[v] = False
        else:
            arc = first + int(chance(random) * degree)
            w, gain = heads[side, arc], weights[side, arc]
            if w == hub and degree > 1 and chance(random) > _BY_THE_HUB:
                continue
            socket = 2 * w + 1 - side
            if not directed:
                if mates[end ^ 1] >> 1 == w:
                    continue
                socket ^= chance(random) < 0.5
                socket ^= mates[socket] >= 0 and mates[socket ^ 1] < 0  # an empty one, if any
            ousted = mates[socket]
            if not in_use[w]:
                moved, gain = socket ^ 1, gain + vertex_weights[w]
            elif ousted < 0:
                met = socket
            elif is_forced(root, anchor, w, ousted >> 1):
                continue
            else:
                moved, gain = ousted, gain - held[socket]
            if moved >= 0 and gain - prices[moved & priced] < least:
                continue
            if ousted >= 0:
                _unplug(mates, forest, root, socket)
            if not _plug(mates, forest, root, end, socket):
                if ousted >= 0:
                    _plug(mates, forest, root, ousted, socket)
                continue
            held[end] = held[socket] = weights[side, arc]
            in_use[w] = True

        if met < 0:
            loose[at], place[moved] = moved, at
            continue
        for gone in (end, met):
            count -= 1
            loose[place[gone]] = loose[count]
            place[loose[count]] = place[gone]
    loose_count[0] = count


@kernel
def _plug(mates: IntArray, forest: IntArray, root: int, socket: int, mate: int) -> bool:
    """Add the edge, unless it would close a cycle that misses the root."""
    u, v = socket >> 1, mate >> 1
    if u != root and v != root and not join(forest, u, v):
        return False
    mates[socket], mates[mate] = mate, socket
    return True


@kernel
def _unplug(mates: IntArray, forest: IntArray, root: int, socket: int) -> None:
    mate = mates[socket]
    u, v = socket >> 1, mate >> 1
    if u != root and v != root:
        sever(forest, u, v)
    mates[socket] = mates[mate] = -1
