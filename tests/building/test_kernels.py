"""What docs/kernels.md promises, tried on the two modules in samples/."""

import importlib
import shutil
import sys
import threading
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from building.toolchain import has_own_compiler
from building.update import update
from tests.support.commands import wait_until


@pytest.fixture(scope="module")
def user(tmp_path_factory):
    if not has_own_compiler() and not find_spec("ziglang"):
        pytest.skip("needs a C compiler")
    root = tmp_path_factory.mktemp("kernels")
    shutil.copytree(Path(__file__).with_name("samples"), root / "samples")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CHECK_BOUNDS", "1")
        update(root, ["samples"])
        patch.syspath_prepend(root)
        yield importlib.import_module("samples.user")


def test_a_class_of_another_module_reads_a_read_only_array(user):
    items = np.arange(5)
    items.flags.writeable = False
    assert user.reverse(items, 5).tolist() == [4, 3, 2, 1, 0]


def test_an_index_out_of_range_raises_in_the_checked_build(user):
    with pytest.raises(IndexError):
        user.reverse(np.arange(5), 4)
    assert user.peek_into(np.arange(5), 4) == 0
    with pytest.raises(IndexError):
        user.peek_into(np.arange(5), 5)


@pytest.mark.parametrize("a", [7, -7, 2**62 + 1])
@pytest.mark.parametrize("b", [2, -2, 40])
def test_arithmetic_floors_as_python_does_and_wraps_at_64_bits(user, a, b):
    mixed = a * 0x9E3779B97F4A7C15 % 2**64 >> 32
    expected = (a // b, a % b, 1 << abs(b), mixed, a / b, int((abs(a) / 2) ** 0.5))
    assert user.arithmetic(a, b) == expected


def test_python_sees_constants_and_fields(user):
    stack = sys.modules["samples.stack"]
    assert (stack.HALF, stack.Stack(3).size, len(stack.Stack(3).items)) == (0.5, 0, 3)


def test_bits(user):
    expected = {0: (64, 64), 1: (0, 63), 3 << 40: (40, 22), -1: (0, 0)}
    assert {word: user.bits(word) for word in expected} == expected


def test_a_kernel_lets_go_of_the_gil_and_stops_on_the_flag(user):
    flag, started = np.zeros((2, 1), np.int64)
    thread = threading.Thread(target=user.wait, args=(flag, started), daemon=True)
    thread.start()
    wait_until(lambda: started[0])
    assert thread.is_alive()
    flag[0] = 1
    wait_until(lambda: not thread.is_alive())


def test_an_exception_leaves_a_kernel(user):
    assert user.count_marks(5, 2) == 3
    with pytest.raises(ValueError, match="nothing is marked"):
        user.count_marks(5, 5)


def test_a_kernel_takes_the_gil_to_grow_an_array(user):
    assert user.row_of(np.arange(6).reshape(2, 3), 1).tolist() == [3, 4, 5]


def test_narrow_items_and_truth_values_lose_no_bits(user):
    assert user.widen(np.array([100], np.int8), 1 << 40, 50) == (100 << 50, 1 << 50, 1, 200)


def test_an_error_in_a_kernel_that_returns_a_tuple_is_reported(user, monkeypatch):
    reported = []
    monkeypatch.setattr(sys, "unraisablehook", reported.append)
    with pytest.raises(ZeroDivisionError):  # from the later `a / b`
        user.arithmetic(1, 0)
    assert [report.exc_type for report in reported] == [ZeroDivisionError]


@pytest.mark.parametrize("a", [0, 2, 3, 40])
def test_shifts_casts_and_comparisons_nest(user, a):
    expected = ((a < 9) << 33) + (int(a > 2) << a << 2) + (a << 2 > 8) + (a + (a > 1) << 1)
    assert user.nest(a) == expected
