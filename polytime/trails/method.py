"""The polynomial method for trails. Its answer is proved if no circuit stays astray."""

from polytime.accepts import TRAILS_ONLY
from polytime.clock import load
from polytime.incumbent import Incumbent
from polytime.method import Method

NAME = "euler"


def _solve(incumbent: Incumbent) -> None:
    load("polytime.trails.mending").Mender(incumbent, NAME).bound_and_mend()


METHOD = Method(
    name=NAME,
    summary="Euler's theorem, with a minimum T-join or a cheapest flow",
    complexity="polynomial",
    source="Edmonds and Johnson",
    accepts=TRAILS_ONLY,
    exact=False,
    solve=_solve,
    step=lambda bench: _solve(bench.incumbent),
)
