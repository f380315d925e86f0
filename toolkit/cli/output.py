"""Results reach a slow pipe whole, even if Ctrl-C comes in the middle."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator


@contextlib.contextmanager
def finishing() -> Iterator[None]:
    """Put off a first Ctrl-C or SIGTERM until the block has ended. A second ends it at once."""
    pressed = False

    def on_signal(*_: object) -> None:
        nonlocal pressed
        if pressed:
            discard_output()
            raise KeyboardInterrupt
        pressed = True

    stops = signal.SIGINT, signal.SIGTERM
    may_handle = threading.current_thread() is threading.main_thread()
    taken = [s for s in stops if may_handle and signal.getsignal(s) is signal.default_int_handler]
    for stop in taken:
        signal.signal(stop, on_signal)
    try:
        yield
    finally:
        for stop in taken:
            signal.signal(stop, signal.default_int_handler)
    if pressed:
        raise KeyboardInterrupt


def print_whole(text: str) -> None:
    """With PYTHONUNBUFFERED, `print` drops the rest of a write that a signal has cut short."""
    sys.stdout.flush()
    rest = memoryview(text.encode(sys.stdout.encoding, "backslashreplace"))
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.buffer.flush()


def discard_output() -> None:
    """So that the flush on the way out neither waits for the reader nor fails."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
