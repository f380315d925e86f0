"""Where work goes: to this machine's cores, or to the workers of a Dask scheduler."""

import contextlib
import logging
import pickle
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from typing import Any, NamedTuple

from toolkit.errors import InputError
from toolkit.studies.processes import Workers
from toolkit.support.extras import import_extra

# A task's thread, here or in a Dask worker, only waits for one of these processes.
WARM = Workers()  # they keep solvers and kernels loaded
FRESH = Workers()  # they load nothing

_CONNECT_SECONDS = 10


class Cluster(NamedTuple):
    submit: Callable[..., Future[Any]]  # takes a function and its arguments
    slots: Callable[[], int]  # how many tasks run at once; workers come and go
    remote: bool


def connect(scheduler: str | None, local_slots: int) -> contextlib.AbstractContextManager[Cluster]:
    return _local(local_slots) if scheduler is None else _remote(scheduler)


@contextlib.contextmanager
def _local(slots: int) -> Iterator[Cluster]:
    threads = ThreadPoolExecutor(slots)
    try:
        yield Cluster(threads.submit, lambda: slots, remote=False)
    finally:
        _shut_down(threads)


@contextlib.contextmanager
def _remote(scheduler: str) -> Iterator[Cluster]:
    distributed = import_extra("distributed", "cluster", "--scheduler")
    logging.disable(logging.ERROR)  # Dask, tornado and asyncio log a lost peer with tracebacks
    try:
        with warnings.catch_warnings(record=True) as warned:  # a table of the versions that differ
            client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler: {error}", scheduler) from None
    executor, importer = client.get_executor(pure=False), "the scheduler"

    def submit(function: Callable[..., Any], *arguments: Any) -> Any:
        return executor.submit(pickle.loads, _sealed(function, *arguments))

    try:
        client.run_on_scheduler(pickle.loads, pickle.dumps(connect))
        importer = "a worker"
        yield Cluster(submit, lambda: _threads(client), remote=True)
    except ImportError as error:
        cause = f"{importer} cannot import {error.name or 'the toolkit'}"
        advice = "install this version of longest-path-toolkit on the scheduler and every worker"
        raise InputError(f"{cause}; {advice}", scheduler) from None
    except Exception as error:
        if not isinstance(error, CancelledError | distributed.KilledWorker) and (
            client.status == "running"
        ):
            raise
        differs = any(one.category.__name__ == "VersionMismatchWarning" for one in warned)
        hint = " (its Python or libraries differ from those here)" if differs else ""
        cause = f"the cluster failed{hint}; the same command goes on from here"
        raise InputError(cause, scheduler) from None
    finally:
        client.close()


def _sealed(function: Callable[..., Any], *arguments: Any) -> bytes:
    """Unpickling these bytes makes the call.

    A worker that cannot unpickle a task dies without a word to the client. This way, a missing
    module is an error within the task, and is reported.
    """

    class Call:
        def __reduce__(self) -> tuple[Any, ...]:
            return function, arguments

    return pickle.dumps(Call())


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
