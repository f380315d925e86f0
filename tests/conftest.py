import signal

import pytest

from polytime.incumbent import REFUTED
from polytime.run import Run
from tests.support.commands import wait_until
from toolkit.solve.supervisor import FAULT, work_was_left_running

# A shell's background job ignores Ctrl-C, and so would every command that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def mishaps(monkeypatch):
    """The engine survives faults and false claims. No test may pass thanks to that."""
    seen, note = [], Run.note

    def watched(run, message):
        if FAULT in message or REFUTED in message:
            seen.append(message)
        note(run, message)

    monkeypatch.setattr(Run, "note", watched)
    yield seen
    # Work that was stopped while it compiled goes on for a while, but not into the next test.
    wait_until(lambda: not work_was_left_running())
    assert not seen


@pytest.fixture
def nothing_is_tiny(monkeypatch):
    """Send graphs that brute force can check through the methods for large ones."""
    for module in ("polytime.decompose.block_layout", "polytime.decompose.tiny"):
        monkeypatch.setattr(f"{module}.TINY", 0)
    monkeypatch.setattr("toolkit.solve.digraphs.TINY", 2)
