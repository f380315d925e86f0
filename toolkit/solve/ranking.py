"""`--top`: once the best answer is proved, the others."""

import math
from collections.abc import Callable

from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.ranking import Ranking
from polytime.task import CoverTask
from polytime.top.partition import Partition
from toolkit.registry import METHODS, class_methods, general_methods
from toolkit.solve import classes, pairing
from toolkit.solve.turns import Turns

_SHARE, _TURN = 3, 0.25
# The partition goes first: to find ties or, where the best answer was quick, to finish.
_ALONE, _ALONE_IF_QUICK = 0.1, 3
_QUICK = 0.05  # the work of the lanes on the best answer


def beside(best: Incumbent, count: int, named: int) -> Ranking:
    """A ranking for the incumbent's task. It takes that one's bound, and they share answers."""
    assert not isinstance(best.task, CoverTask)
    ranking = Ranking(best.task, best.run, count, named, best.floor)

    def list_it(_: Incumbent) -> None:
        if best.answer is not None and best.method is not None:
            ranking.offer(best.answer, best.method)
        ranking.prove(best.bound, best.certificate)

    def lead(_: Incumbent) -> None:
        if ranking.listed and (first := ranking.listed[0]).value > best.value:
            best.offer(first.answer, first.method)

    ranking.lock = best.lock  # with two locks, the listeners could wait for each other
    best.listeners.append(list_it)
    ranking.listeners.append(lead)
    list_it(best)
    return ranking


def rank(method: Method, ranking: Ranking) -> None:
    """By the method's own way, if it has one, and else by solving the cells of a partition."""
    ranking.run.phase = "ranking"
    ranking.offer_single_vertices()
    if ranking.run.stopped:
        ranking.offer_stretches()
    is_auto = method.name == "auto"
    for one in class_methods(directed=True) if is_auto else [method]:
        if one.rank is not None and not ranking.done:
            one.rank(ranking)
    if ranking.done:
        return
    partition = Partition(ranking, _solver(method))
    if not is_auto:
        partition.run()
        return
    partition.run(_ALONE_IF_QUICK if ranking.run.work < _QUICK else _ALONE)
    if ranking.done:
        return

    def go_on(work: float) -> None:
        partition.run(work)
        lane.retired = partition.failed

    lane = Lane(name="ranking", take_turn=go_on, share=_SHARE, turn=_TURN)
    others = (one.ranking_lanes(ranking) for one in general_methods() if one.ranking_lanes)
    lanes = [lane, *(other for some in others for other in some)]
    Turns(Workbench(ranking), lanes).give_out(math.inf)


def cross_check(ranking: Ranking, verdicts: dict[str, str]) -> None:
    """Have each solver that agrees on the best answer prove that the list is whole."""
    for name in [name for name, verdict in verdicts.items() if verdict == pairing.AGREES]:
        verdicts[name] = pairing.INCONCLUSIVE
        if (rank_anew := METHODS[name].rank) is None:
            continue
        check = ranking.without_bound()
        check.offer_single_vertices()
        rank_anew(check)
        was_settled = ranking.settled
        missed = sum(ranking.offer(one.answer, one.method) for one in check.listed)
        if missed and was_settled:
            verdicts[name] = pairing.DISAGREES
        elif check.settled:
            verdicts[name] = pairing.AGREES


def _solver(method: Method) -> Callable[[Incumbent], None]:
    def solve(cell: Incumbent) -> None:
        posed = pairing.posed_for(method, cell)
        if method.accepts.refusal(posed) is None:
            if method.solve is not None:
                method.solve(posed)
                return
            classes.solve_with(method, posed)
        if not cell.done:
            cell.run.note(f"general methods found the alternatives that {method.name} could not")
            _solver(METHODS["auto"])(cell)

    return solve
