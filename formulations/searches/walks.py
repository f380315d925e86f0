"""The inner loop of the rotation search: cut the tour, let the loose end walk, close it again."""

import math
from typing import NamedTuple

import numpy as np

from formulations.searches.moves import extend, merge, reopen, retract, rotate, split
from formulations.searches.sequences import (
    FLIPPED,
    FREE,
    LEFT,
    NONE,
    PARENT,
    RIGHT,
    splay,
    write_out,
)
from formulations.searches.terrain import Terrain
from polytime.compiled import constants, halted, kernel
from polytime.graph import IntArray, ints
from polytime.task import IMPOSSIBLE, UNBOUNDED

_EXTEND, _RETRACT, _ROTATE, _SPLIT, _MERGE, _TURN_AND_MERGE, _SPLIT_AND_TURN = constants(*range(7))
_INVERSE = np.array([_RETRACT, _EXTEND, _ROTATE, _MERGE, _SPLIT, _SPLIT_AND_TURN, _TURN_AND_MERGE])
_LOOKS = 12  # neighbours compared at each step
_BY_THE_HUB = 0.02  # rare, as it takes the head far from the tail that it has to meet
_SPLITTING = 0.02  # the share of rotations that set a cycle aside instead
_MOST_CYCLES_ASIDE = 2


class Style(NamedTuple):
    """How to walk."""

    temperature: float  # for accepting a worse tour
    step_temperature: float  # for accepting a step that loses weight
    margin: float  # how far below an acceptable tour a walk may sink
    length: int
    retreat: float  # the chance to retract
    from_hub: float  # the share of walks that start at an end of the path
    merge_bonus: float = 0.0  # what may be lost for one cycle fewer
    gap_cost: float = 0.0  # of a missing edge; 0 forbids them


# The fields of the state, which is an array so that it outlives a call. The forest holds one
# tour, through HEAD, or while it is patched several cycles with gaps where an edge is missing.
HEAD, VALUE, BEST, BEST_SIZE, RANDOM = range(5)


def new_state(random: np.random.Generator, head: int = 0, value: int | None = None) -> IntArray:
    """Without the tour's `value`, no best tour is kept."""
    best = UNBOUNDED if value is None else value
    return ints([head, value or 0, best, 0, int(random.integers(1 << 62))])


@kernel
def _weight(terrain: Terrain, u: int, v: int, if_absent: int) -> int:
    low, high = terrain.indptr[u], terrain.indptr[u + 1]
    while low < high:
        middle = (low + high) >> 1
        if terrain.heads[middle] == v:
            return int(terrain.weights[middle])
        if terrain.heads[middle] < v:
            low = middle + 1
        else:
            high = middle
    return if_absent


@kernel
def chance(state: IntArray) -> float:
    """Uniform on (0, 1), from a 64-bit linear congruential generator."""
    state[RANDOM] = state[RANDOM] * 6364136223846793005 + 1442695040888963407
    return float((state[RANDOM] >> 24 & 0xFFFFFFFFFF) + 0.5) / 0x10000000000


@kernel
def anneal(
    terrain: Terrain,
    style: Style,
    forest: IntArray,
    state: IntArray,
    best: IntArray,
    openings: IntArray,
    steps: int,
    goal: int,
    halt: IntArray,
) -> None:
    """Take about `steps` steps in walks that start at `openings`; keep the best tour in `best`."""
    log = np.empty((style.length + 1, 2), dtype=np.int64)
    unsaved_for = len(forest)
    while steps > 0 and state[VALUE] < goal and not halted(halt):
        steps -= 1
        head = openings[int(chance(state) * len(openings))]
        if terrain.hub >= 0 and chance(state) < style.from_hub:
            head = terrain.hub
        if forest[head, PARENT] == FREE:
            continue
        if not terrain.directed and chance(state) < 0.5:
            splay(forest, head)
            forest[head, FLIPPED] = 1
        tail = reopen(forest, head)
        if head == terrain.hub and not terrain.directed:  # the path's end walks, not the hub
            forest[head, FLIPPED] = 1
            head, tail = tail, head
            splay(forest, head)
        state[HEAD] = head
        if is_forced(terrain.root, terrain.anchor, head, tail):
            continue
        lowest = state[VALUE] + int(style.temperature * math.log(chance(state)))
        # Writing a tour out takes O(n), so a new best is saved only now and then, and only
        # when it is about to be lost.
        at_risk = state[BEST] < state[VALUE] and lowest < state[VALUE]
        if at_risk and 8 * unsaved_for >= len(forest):
            state[BEST], state[BEST_SIZE] = state[VALUE], write_out(forest, head, best)
            unsaved_for = 0
        taken = _walk(terrain, style, forest, state, log, tail, lowest)
        steps, unsaved_for = steps - taken, unsaved_for + taken
    if state[VALUE] > state[BEST]:
        state[BEST], state[BEST_SIZE] = state[VALUE], write_out(forest, state[HEAD], best)


@kernel
def _walk(
    terrain: Terrain,
    style: Style,
    forest: IntArray,
    state: IntArray,
    log: IntArray,
    tail: int,
    lowest: int,
) -> int:
    """Move the head until it closes a cycle that is acceptable, or else take every move back."""
    indptr, heads, weights, vertex_weights, directed, root, anchor, hub = terrain
    head, bonus = state[HEAD], int(style.merge_bonus)
    gap = -int(style.gap_cost) if style.gap_cost else IMPOSSIBLE  # the weight of a missing edge
    cut = _weight(terrain, head, tail, gap)
    value = state[VALUE] - cut
    give_up = min(lowest, lowest - cut) - int(style.margin)
    behind = _behind(forest, head)
    came_from = tail  # the head does not go straight back to the vertex that it came loose from
    moves = more_cycles = steps = 0
    while steps < style.length and value >= give_up:
        steps += 1
        first, degree = indptr[head], indptr[head + 1] - indptr[head]
        if degree and heads[first + degree - 1] == hub and chance(state) > _BY_THE_HUB:
            degree -= 1
        arc, at, best_rank = -1, int(chance(state) * degree), -math.inf
        if chance(state) >= style.retreat:
            for _ in range(min(degree, _LOOKS)):
                at = at + 1 if at + 1 < degree else 0
                v = heads[first + at]
                if v == came_from or v == (tail if directed else behind):
                    continue
                rank = weights[first + at] + 2 * style.step_temperature * chance(state)
                if forest[v, PARENT] == FREE:
                    rank += vertex_weights[v] + 2 * style.step_temperature
                if rank > best_rank:
                    arc, best_rank = first + at, rank
        if arc < 0:
            if head in (root, anchor, tail):
                continue
            head, move, v = retract(forest, head), _RETRACT, head
            value -= vertex_weights[v] + _weight(terrain, head, v, gap)
        elif forest[heads[arc], PARENT] == FREE:
            head, move, v = extend(forest, head, heads[arc]), _EXTEND, heads[arc]
            value += vertex_weights[v] + weights[arc]
        else:
            v, move = heads[arc], _ROTATE
            splay(forest, v)
            if forest[head, PARENT] == NONE:  # v lies in another tree
                move = _MERGE if directed or chance(state) < 0.5 else _TURN_AND_MERGE
            elif directed or (v != tail and chance(state) < _SPLITTING):
                move = _SPLIT if more_cycles < _MOST_CYCLES_ASIDE or directed else _ROTATE
            head = _apply(forest, head, move, v)
            gain = weights[arc] - _weight(terrain, head, v, gap)
            refused = gain < 0 and gain < style.step_temperature * math.log(chance(state))
            refused |= move == _SPLIT and more_cycles == _MOST_CYCLES_ASIDE
            if refused or is_forced(root, anchor, head, v):
                head = _apply(forest, head, _INVERSE[move], v)
                continue
            value += gain
            more_cycles += int(move == _SPLIT) - int(move >= _MERGE)
        came_from = NONE if move == _EXTEND else v
        log[moves, 0], log[moves, 1] = move, v
        moves += 1
        if not directed:
            behind = _behind(forest, head)
        if more_cycles <= 0 and head != tail and (directed or behind != tail):
            closing = _weight(terrain, head, tail, gap)
            closed = value + closing
            if closed >= lowest + more_cycles * bonus + (closing == gap):
                state[HEAD], state[VALUE] = head, closed
                return steps
    for i in range(moves - 1, -1, -1):
        head = _apply(forest, head, _INVERSE[log[i, 0]], log[i, 1])
    state[HEAD] = head
    return steps + moves


@kernel
def _apply(forest: IntArray, head: int, move: int, v: int) -> int:
    if move == _ROTATE:
        return rotate(forest, v)
    if move == _EXTEND:
        return extend(forest, head, v)
    if move == _RETRACT:
        return retract(forest, head)
    splay(forest, v)
    if move in (_MERGE, _TURN_AND_MERGE):
        forest[v, FLIPPED] = move == _TURN_AND_MERGE
        return merge(forest, head, v)
    head = split(forest, v)
    forest[v, FLIPPED] = move == _SPLIT_AND_TURN
    return head


@kernel
def is_forced(root: int, anchor: int, u: int, v: int) -> bool:
    """Whether every tour has the edge between u and v."""
    return (u == root and v == anchor) or (v == root and u == anchor)


@kernel
def _behind(forest: IntArray, head: int) -> int:
    """The vertex before the head, found without changing the tree."""
    v, flipped = forest[head, LEFT], 0
    while v != NONE:
        flipped ^= forest[v, FLIPPED]
        if forest[v, RIGHT - flipped] == NONE:
            break
        v = forest[v, RIGHT - flipped]
    return int(v)
