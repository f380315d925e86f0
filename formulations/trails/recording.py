"""The branch and cut for trails, when it writes a proof."""

from collections.abc import Callable

import numpy as np

from formulations.cuts.recording import RecordedSearch
from formulations.cuts.steps import DEGREE, Step
from formulations.lp.reasons import Reason, reasons_of
from formulations.trails.relaxation import TrailRelaxation
from formulations.trails.search import formulation
from polytime.incumbent import Incumbent


class RecordedTrailSearch(RecordedSearch):
    def __init__(self, incumbent: Incumbent, write: Callable[[Step], None]) -> None:
        own = formulation(incumbent, np.random.default_rng(incumbent.run.seed))
        super().__init__(incumbent, write, own)

    def _number_given_rows(self) -> int:
        """In a digraph the LP lacks the row of the ends, which follows from the others."""
        model, rows = self._model, self._lp.rows
        assert isinstance(model, TrailRelaxation)
        model.explains = True
        numbers = [0, *range(2, 2 + model.task.n)] if model.task.directed else [0, 1]
        self._lp.rows = rows._replace(reasons=reasons_of(Reason(DEGREE, row) for row in numbers))
        return numbers[-1] + 1
