"""Turn the solution of a relaxation, fractional or with several cycles, into one tour.

It is rounded to disjoint cycles and paths. Walks of the rotation search then close the paths and
merge the cycles, at first almost for free and then at a rising cost.
"""

import numpy as np

from formulations.searches.rotation import RotationSearch
from formulations.searches.rotation_method import opening_search
from formulations.searches.sequences import Forest
from formulations.searches.terrain import UNIT, Tolls
from formulations.searches.walks import Annealer, Dice, Style
from polytime.accepts import ANY_TOUR
from polytime.bounds import matching
from polytime.decompose.rounding import rounded, without_gaps
from polytime.graph import FloatArray, IntArray, ints
from polytime.incumbent import Incumbent
from polytime.method import Method, Workbench
from polytime.task import IMPOSSIBLE, UNBOUNDED

NAME = "patching"
# Round by round: what a repair may cost, in typical steps, and how long a walk may be.
_CLOSING = ((0.2, 20), (0.2, 100), (0.6, 100), (1.1, 300))
_MERGING = ((0.2, 30), (0.2, 200), (1.1, 200), (2.1, 200), (4.1, 400), (12.1, 400))
_STEPS_A_VERTEX = 15  # at most, in a round
_LARGE = 10_000  # vertices, beyond which `auto`'s other searches get further in the same time


def patch(
    search: RotationSearch, tails: IntArray, heads: IntArray, amounts: FloatArray, method: str
) -> None:
    """Offer a tour near the solution that uses these edges of the tour's graph, so much each."""
    tour = search.tour
    pieces = rounded(tour, tails, heads, amounts + 0.01 * search.random.random(len(amounts)))
    pieces = without_gaps(tour, _repaired(search, pieces, _CLOSING, may_gap=True))
    pieces = _repaired(search, pieces, _MERGING, may_gap=False)
    cycles = [piece for piece in pieces if tour.root is None or tour.root in piece]
    cycle = max(cycles, key=len, default=None)
    # The forced edge may have been lost with a gap beside it.
    if cycle is not None and search.incumbent.task.value(tour.answer(cycle)) != IMPOSSIBLE:
        search.incumbent.offer(tour.answer(cycle), method)
        search.anneal(cycle, 40 * len(cycle), 0.12, 100, 0.05, method)


def _repaired(
    search: RotationSearch,
    pieces: list[IntArray],
    rounds: tuple[tuple[float, int], ...],
    may_gap: bool,
) -> list[IntArray]:
    n, halt = search.tour.graph.n, search.incumbent.halt
    forest = Forest(pieces, n)
    annealer = Annealer(search.terrain, forest, Dice(search.random), None)
    most_steps = _STEPS_A_VERTEX * (n + _LARGE)
    for cost, length in rounds:
        if halt[0] or not len(flaws := _flaws(search, pieces)):
            break
        style = Style(
            length=min(length, n),
            step_temperature=0.4 * UNIT,
            margin=int((3 + cost) * UNIT),
            retreat=0.08,
            merge_bonus=int(cost * UNIT),
            gap=-int(2 * cost * UNIT) if may_gap else IMPOSSIBLE,
        )
        annealer.run(
            style, flaws, min(style.length * (len(flaws) + 1), most_steps), UNBOUNDED, halt
        )
        pieces = forest.sequences()
    return pieces


def _flaws(search: RotationSearch, pieces: list[IntArray]) -> IntArray:
    """Where walks should start: at the gaps, and here and there on all but the longest piece."""
    if not pieces:
        return ints([])
    sizes, members = ints([len(piece) for piece in pieces]), np.concatenate(pieces)
    starts = np.cumsum(sizes) - sizes
    following = np.roll(members, -1)
    following[starts + sizes - 1] = members[starts]
    missing = search.tour.graph.find_arcs(members, following) < 0
    lesser = np.repeat(np.argsort(sizes, kind="stable")[:-1], 3)
    samples = members[starts[lesser] + search.random.integers(sizes[lesser])]
    return np.concatenate([samples, members[missing], following[missing]])


def _patch_the_matching(bench: Workbench) -> None:
    incumbent, search = bench.incumbent, bench.once(opening_search)
    assert isinstance(search, RotationSearch)
    relaxed = bench.once(matching.relaxation)
    if not incumbent.done:
        search.follow(Tolls.of(search.tour, relaxed.prices))
        patch(search, *relaxed.edges_in_use(incumbent.task.graph), NAME)


def _step(bench: Workbench) -> None:
    if bench.incumbent.task.graph.n <= _LARGE:
        _patch_the_matching(bench)


def _solve(incumbent: Incumbent) -> None:
    if not incumbent.done:
        _patch_the_matching(Workbench(incumbent))


METHOD = Method(
    name=NAME,
    summary="Join the cycles of the matching relaxation into one answer",
    complexity="a flow, then O(log n) a step",
    accepts=ANY_TOUR,
    bounds=False,
    exact=False,
    solve=_solve,
    step=_step,
)
