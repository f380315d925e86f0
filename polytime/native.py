"""The words that kernel modules are written in. A module that imports from here is compiled.

This file is what readers and mypy see, and native.pxd is what the compiler sees.
docs/kernels.md is the manual.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import Any, Protocol, Self, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

_Definition = TypeVar("_Definition")
_Item = TypeVar("_Item")
_Item_co = TypeVar("_Item_co", covariant=True)


def kernel(definition: _Definition) -> _Definition:
    """Marks a C function or method that needs no GIL, or a class whose fields are C's."""
    raise ImportError(
        f"{definition.__module__} is not compiled: run `python -m building` in the checkout"
    )


def inline(definition: _Definition) -> _Definition:
    """Marks a small kernel function that is compiled into every module that calls it."""
    return kernel(definition)


nogil: AbstractContextManager[None]
gil: AbstractContextManager[None]


class _View(Protocol[_Item_co]):
    """A contiguous numpy array, as a kernel sees it."""

    def __iter__(self) -> Iterator[_Item_co]: ...
    def __array__(self) -> NDArray[Any]: ...
    def __len__(self) -> int: ...
    @overload
    def __getitem__(self, index: int, /) -> _Item_co: ...
    @overload
    def __getitem__(self, index: slice, /) -> Self: ...


class _WritableView(_View[_Item], Protocol[_Item]):
    def __setitem__(self, index: int | slice, value: _Item, /) -> None: ...


class _Grid(Protocol[_Item]):
    """A two-dimensional array, stored by rows."""

    @property
    def shape(self) -> tuple[int, ...]: ...
    def __len__(self) -> int: ...
    @overload
    def __getitem__(self, index: tuple[int, int], /) -> _Item: ...
    @overload
    def __getitem__(self, index: int, /) -> _WritableView[_Item]: ...
    def __setitem__(self, index: tuple[int, int], value: _Item, /) -> None: ...


Word: TypeAlias = int  # 64 bits without a sign

Ints: TypeAlias = _WritableView[int]
Floats: TypeAlias = _WritableView[float]
Bools: TypeAlias = _WritableView[bool]
Words: TypeAlias = _WritableView[Word]
Int32s: TypeAlias = _WritableView[int]
Int16s: TypeAlias = _WritableView[int]
Int8s: TypeAlias = _WritableView[int]

ConstInts: TypeAlias = _View[int]
ConstFloats: TypeAlias = _View[float]
ConstBools: TypeAlias = _View[bool]

IntGrid: TypeAlias = _Grid[int]
FloatGrid: TypeAlias = _Grid[float]
BoolGrid: TypeAlias = _Grid[bool]
ConstIntGrid: TypeAlias = _Grid[int]

INFINITY: float


def new_ints(size: int, fill: int) -> Ints:
    """A new array. Like its two siblings, it needs the GIL."""
    return np.full(size, fill, np.int64)


def new_floats(size: int, fill: float) -> Floats:
    return np.full(size, fill, np.float64)


def new_bools(size: int, fill: bool) -> Bools:
    return np.full(size, fill, np.bool_)


def halted(flag: ConstInts) -> bool:
    """Whether another thread has set `flag[0]`. A plain read could be hoisted out of a loop."""
    return flag[0] != 0


def lowest_bit(bits: int) -> int:
    """The position of the lowest set bit, or 64 if there is none."""
    return (bits & -bits).bit_length() - 1 if bits else 64


def unused_bits(bits: int) -> int:
    """How many of the 64 bits lie above the highest set one."""
    return 64 - (bits % 2**64).bit_length()
