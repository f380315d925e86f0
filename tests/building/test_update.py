"""Which modules are compiled again, with a stand-in for the compiler."""

import shutil
from pathlib import Path

import pytest

from building import update as updating
from building.compiler import SHARED
from building.modules import BuildError, find_modules
from building.translation import translate
from building.update import SUFFIX

BOTH = {"samples.stack", "samples.user"}


@pytest.fixture
def samples(tmp_path):
    return shutil.copytree(Path(__file__).with_name("samples"), tmp_path / "samples")


@pytest.fixture
def update(samples, tmp_path, monkeypatch):
    """Updates the samples, and returns the names of those that were compiled."""
    compiled = set()

    def compile_all(binaries, *_):
        compiled.update(binaries)
        for binary in binaries.values():
            binary.write_text(binary.name)

    def update():
        compiled.clear()
        updating.update(tmp_path, ["samples"])
        return compiled - {SHARED}

    monkeypatch.setattr(updating, "_compile_all", compile_all)
    monkeypatch.setenv("KERNEL_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("CHECK_BOUNDS", raising=False)
    assert update() == BOTH
    return update


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "compiled"),
    [
        ("", "", set()),
        ("self.size += 1", "self.size += 2", {"samples.stack"}),
        ("1 / 2", "1 / 4", BOTH),
        (">> 32", ">> 31", BOTH),
        ("    size: int\n", "    size: int\n    room: int\n", BOTH),
    ],
    ids=["nothing", "body", "constant", "inline", "field"],
)
def test_an_edit_renews_the_modules_that_it_reaches(samples, update, old, new, compiled):
    edit(samples / "stack.py", old, new)
    assert update() == compiled


def test_going_back_from_the_checked_build_compiles_nothing(samples, update, monkeypatch):
    binary = samples / f"user{SUFFIX}"
    fast = binary.read_text()
    monkeypatch.setenv("CHECK_BOUNDS", "1")
    assert update() == BOTH and binary.read_text() != fast
    monkeypatch.delenv("CHECK_BOUNDS")
    assert not update() and binary.read_text() == fast


def test_no_binary_shadows_a_module_that_has_become_plain_python(samples, update):
    (samples / "user.py").write_text("")
    update()
    assert [path.name for path in samples.glob(f"*{SUFFIX}")] == [f"stack{SUFFIX}"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 / 2", "1 / TWO", "stack.py:6: name 'TWO'"),
        ("0x9E3779B97F4A7C15", "1 << 64", "stack.py:5: GOLDEN does not fit"),
        ("class Stack:", "class Stack(list):", "stack.py:10: a kernel class has no base"),
        ("    size: int\n", "    size: int = 1\n", "stack.py:12: a field gets its value"),
        ("item: int)", "item: int = 0)", "stack.py:18: a kernel has plain arguments"),
    ],
)
def test_what_cannot_be_compiled_is_refused_with_its_line(samples, update, old, new, message):
    edit(samples / "stack.py", old, new)
    with pytest.raises(BuildError, match=message):
        update()


def test_every_line_of_every_kernel_module_keeps_its_number():
    modules = find_modules()
    assert modules
    for module in modules.values():
        assert translate(module, modules).pyx.count("\n") == module.text.count("\n")
