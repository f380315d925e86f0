"""Uses each word of polytime.native, and the kernels of another module."""

from math import sqrt

import numpy as np
from samples.stack import HALF, Stack, divide, mix, peek

from polytime.graph import IntArray
from polytime.native import (
    INFINITY,
    ConstBools,
    ConstInts,
    Int8s,
    IntGrid,
    Ints,
    gil,
    halted,
    kernel,
    lowest_bit,
    new_bools,
    new_ints,
    nogil,
    unused_bits,
)


def reverse(items: ConstInts, room: int) -> IntArray:
    stack, result = Stack(room), new_ints(len(items), 0)
    with nogil:
        _push_all(stack, items)
        for i in range(len(items)):
            result[i] = stack.pop()
    return np.asarray(result)


@kernel
def _push_all(stack: Stack, items: ConstInts) -> None:
    for i in range(len(items)):
        stack.push(items[i])


def peek_into(items: Ints, depth: int) -> int:
    stack = Stack(len(items))
    _push_all(stack, items)
    return peek(stack, depth)


def arithmetic(a: int, b: int) -> tuple[int, int, int, int, float, int]:
    with nogil:
        quotient, remainder = divide(a, b)
        shifted, mixed, ratio = 1 << abs(b), mix(a), a / b
        root = int(sqrt(min(abs(a) * HALF, INFINITY)))
    return quotient, remainder, shifted, mixed, ratio, root


def bits(word: int) -> tuple[int, int]:
    return lowest_bit(word), unused_bits(word)


def wait(flag: ConstInts, started: Ints) -> None:
    with nogil:
        started[0] = 1
        while not halted(flag):
            pass


@kernel
def _count(marks: ConstBools) -> int:
    count = 0
    for i in range(len(marks) - 1, -1, -1):
        count += marks[i]
    if not count:
        raise ValueError("nothing is marked")
    return count


def count_marks(size: int, first: int) -> int:
    marks = new_bools(size, False)
    with nogil:
        marks[first:] = True
        count = _count(marks[:size])
    return count


@kernel
def _push_row(stack: Stack, grid: IntGrid, row: int) -> bool:
    grows = grid.shape[1] > len(stack.items)
    if grows:
        with gil:
            stack.items = new_ints(grid.shape[1], 0)
    _push_all(stack, grid[row])
    return grows


def row_of(grid: IntGrid, row: int) -> IntArray:
    stack = Stack(0)
    with nogil:
        _push_row(stack, grid, row)
    return np.asarray(stack.items)


def widen(small: Int8s, large: int, shift: int) -> tuple[int, int, int, int]:
    with nogil:
        item, truth, cast = small[0] << shift, (large > 0) << shift, bool(large) + 0
        total = small[0]
        total += small[0]
    return item, truth, cast, total


def nest(a: int) -> int:
    with nogil:
        total = ((a < 9) << 33) + (int(a > 2) << a << 2) + (a << 2 > 8) + (a + (a > 1) << 1)
    return total
