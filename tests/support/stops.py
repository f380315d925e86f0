"""Runs that stop at a chosen point of the work, rather than after some time."""

import contextlib
import itertools
import threading
from unittest import mock

from polytime.incumbent import Incumbent
from polytime.run import Run
from tests.support.commands import PATIENCE


class StoppedInSolvers(Run):
    """Stops as soon as it can interrupt as many outside solvers as it has workers."""

    def __init__(self, workers):
        super().__init__(workers=workers)
        self._all_started = threading.Barrier(workers, action=self.stop)

    @contextlib.contextmanager
    def interrupting(self, halt, interrupt):
        with super().interrupting(halt, interrupt):
            self._all_started.wait(PATIENCE)
            yield


def stop_at(moment, method, incumbent):
    """Stop the method at a moment, or for None never, and return how many moments passed."""
    with stopping_at(moment) as moments:
        method(incumbent)
    return next(moments)


@contextlib.contextmanager
def stopping_at(moment):
    """Stop whatever run is at work then. Gives the counter of the moments.

    A moment follows each improvement and each look at `done`, on any level. So the stop may come
    just after the method was told to go on, as one from another thread can.
    """
    moments = itertools.count()

    def then_a_moment(function):
        def wrapped(self):
            outcome = function(self)
            if next(moments) == moment:
                self.run.stop()
            return outcome

        return wrapped

    done, changed = then_a_moment(Incumbent.done.fget), then_a_moment(Incumbent._changed)
    with mock.patch.multiple(Incumbent, done=property(done), _changed=changed):
        yield moments
