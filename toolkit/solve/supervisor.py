"""Work runs on a thread of its own, while the caller's thread watches the clock and Ctrl-C."""

import threading
import time
from collections.abc import Callable

from polytime.run import Run
from toolkit.errors import InputError

FAULT = "a method failed"
THREAD = "toolkit"
_TICK = 0.05
_GRACE = 1.0  # how long stopped work may take to report what it has


def supervise(run: Run, work: Callable[[], None], on_tick: Callable[[], None]) -> bool:
    """Wait for `work` until the run stops, and say whether Ctrl-C stopped it."""
    errors: list[BaseException] = []
    finished = threading.Event()

    def attempt() -> None:
        try:
            guarded(run, work)
        except BaseException as error:
            errors.append(error)
        finally:
            finished.set()

    thread = threading.Thread(target=attempt, name=THREAD, daemon=True)
    interrupted = False
    try:
        thread.start()
        while not finished.wait(_TICK):
            run.poll()
            if run.stopped:
                break
            on_tick()
    except KeyboardInterrupt:
        interrupted = True
    finally:
        if not finished.is_set():
            _wind_down(run, finished)
    if finished.is_set():
        thread.join()
    if errors:
        raise errors[0]
    return interrupted


def work_was_left_running() -> bool:
    return any(thread.name == THREAD for thread in threading.enumerate())


def guarded(run: Run, work: Callable[[], object]) -> bool:
    """Whether the work ended well. A fault becomes a note: what was found and checked is good."""
    try:
        work()
    except InputError:
        raise
    except MemoryError:
        run.note("a method ran out of memory")
    except Exception as error:
        run.note(f"{FAULT}: {error!r}")
    else:
        return True
    return False


def side_by_side(run: Run, *works: Callable[[], None]) -> None:
    """Do each piece of work on a thread of its own, the first on this one."""
    threads = [threading.Thread(target=guarded, args=(run, w), daemon=True) for w in works[1:]]
    for thread in threads:
        thread.start()
    guarded(run, works[0])
    for thread in threads:
        thread.join()


def _wind_down(run: Run, finished: threading.Event) -> None:
    """Work that cannot answer in time, such as the compiler, is left to end by itself."""
    run.stop()
    deadline = time.monotonic() + _GRACE
    try:
        while not finished.wait(_TICK) and time.monotonic() < deadline:
            run.poll()
    except KeyboardInterrupt:
        pass  # a second Ctrl-C means: do not wait
