"""Where work goes: to this machine's cores, or to the workers of a Dask scheduler."""

import contextlib
import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from typing import Any, NamedTuple

from toolkit.errors import InputError
from toolkit.studies.processes import Workers
from toolkit.support.extras import import_extra

# A task's thread, here or in a Dask worker, only waits for one of these processes.
WARM = Workers()  # they keep solvers and kernels loaded
FRESH = Workers()  # they load nothing

_CONNECT_SECONDS = 10


class Cluster(NamedTuple):
    executor: Executor
    slots: Callable[[], int]  # how many tasks run at once; workers come and go
    remote: bool


@contextlib.contextmanager
def connect(scheduler: str | None, local_slots: int) -> Iterator[Cluster]:
    if scheduler is None:
        threads = ThreadPoolExecutor(local_slots)
        try:
            yield Cluster(threads, lambda: local_slots, remote=False)
        finally:
            _shut_down(threads)
        return
    distributed = import_extra("distributed", "cluster", "--scheduler")
    logging.disable(logging.ERROR)  # Dask, tornado and asyncio log a lost peer with tracebacks
    try:
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler: {error}", scheduler) from None
    try:
        yield Cluster(client.get_executor(pure=False), lambda: _threads(client), remote=True)
    except Exception as error:
        if not isinstance(error, CancelledError | distributed.KilledWorker) and (
            client.status == "running"
        ):
            raise
        cause = "the cluster failed; the same command goes on from here"
        raise InputError(cause, scheduler) from None
    finally:
        client.close()


def _shut_down(threads: ThreadPoolExecutor) -> None:
    """A task that is under way may start another process, so they are ended until none is."""
    threads.shutdown(wait=False, cancel_futures=True)
    waiter = threading.Thread(target=threads.shutdown)
    waiter.start()
    tasks_remain = True
    while tasks_remain:
        tasks_remain = waiter.is_alive()
        WARM.close()
        FRESH.close()
        waiter.join(0.05)


def _threads(client: Any) -> int:
    try:
        return max(1, sum(client.nthreads().values()))
    except OSError:
        raise CancelledError from None
