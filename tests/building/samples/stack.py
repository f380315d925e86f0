"""A class, a constant and functions for another kernel module to use."""

from polytime.native import Ints, Word, inline, kernel, new_ints

GOLDEN: int = 0x9E3779B97F4A7C15
HALF: float = 1 / 2


@kernel
class Stack:
    items: Ints
    size: int

    def __init__(self, room: int) -> None:
        self.items = new_ints(room, 0)

    @kernel
    def push(self, item: int) -> None:
        self.items[self.size] = item
        self.size += 1

    @kernel
    def pop(self) -> int:
        self.size -= 1
        return self.items[self.size]


@inline
def peek(stack: Stack, depth: int) -> int:
    top = stack.size - 1
    return stack.items[top - depth]


@inline
def mix(key: int) -> int:
    return int(Word(key * GOLDEN) >> 32)


@kernel
def divide(a: int, b: int) -> tuple[int, int]:
    return a // b, a % b
