"""Exchange search: annealing for answers that must make visits and keep budgets.

A move leaves the cycle by one of a vertex's few *favourite* arcs. On its own the search ranks them
by gain less priced cost; beside the branch and cut, by the LP's solution and reduced costs. A move
is judged in O(1) and made in time linear in the answer.
"""

import itertools
from dataclasses import replace
from functools import cached_property

import numpy as np

from formulations.searches.exchange_moves import COSTS, DUTY, GAIN, Exchanges, Streets
from formulations.searches.pacing import search_alone, search_lane
from formulations.searches.walks import Dice
from polytime.accepts import ANY_TOUR
from polytime.bounds import degree
from polytime.conditions import NO_CONDITIONS
from polytime.graph import FloatArray, IntArray, ints
from polytime.heuristics import spanning_tree
from polytime.incumbent import Incumbent
from polytime.method import Lane, Method, Workbench
from polytime.task import CoverTask, CycleTask, PathTask

NAME = "exchange"
WORK_A_SECOND = 230_000_000
_FIRST_WORK = 30_000  # for each vertex that an answer may have
_NEAR, _NEAR_SHARE = 0.05, 0.15  # from this gap on, the runs that the LP guides do better
_FAVOURITES = 8
_STAGES = 20
_REACH = 10  # typical edges below a limit, from which on spending is charged
_COST_BITS = 40  # so that sums of costs are exact
# The first and the last temperature, in typical gains of an edge
HOT, WARM = (1.0, 0.08), (0.3, 0.05)


class ExchangeSearch:
    def __init__(self, incumbent: Incumbent, stream: int = 0) -> None:
        task = incumbent.task
        assert not isinstance(task, CoverTask)
        self._incumbent, self._task, self._tour = incumbent, task, task.tour
        self._random = np.random.default_rng([incumbent.run.seed, stream])
        graph, hub = task.tour.graph, task.graph.n if task.tour.has_hub else -1
        self._rows, self._goals = _rows_and_goals(task)
        self._inner = (graph.tails != hub) & (graph.heads != hub)
        self._streets = Streets(graph, hub, self._rows)
        self._recipes = itertools.cycle((HOT, WARM))
        # What is typical of an answer's edges: the best at each vertex, in each respect
        self._typical = np.ones(len(self._goals))
        for column in (GAIN, *range(COSTS, len(self._goals))):
            best = np.full(graph.n, np.inf)
            signed = self._rows[self._inner, column] * (-1 if column == GAIN else 1)
            np.minimum.at(best, graph.tails[self._inner], signed)
            sizes = np.abs(best[np.isfinite(best)])
            sizes = sizes if sizes.any() else np.abs(signed)
            self._typical[column] = sizes.mean() if sizes.any() else 1
        self._prices = self._typical[GAIN] / self._typical
        merits = self._rows[:, GAIN] - (self._rows[:, COSTS:] * self._prices[COSTS:]).sum(axis=1)
        self.own_favourites = np.unique(self.favour(merits, np.arange(len(merits))))

    @property
    def first_work(self) -> int:
        fitting = np.abs(self._goals[COSTS:]) / self._typical[COSTS:]
        return _FIRST_WORK * int(10 + fitting.min(initial=self._tour.graph.n))

    def favour(self, merits: FloatArray, arcs: IntArray, most: int = _FAVOURITES) -> IntArray:
        """Moves will try those of these arcs of the tour that have the most merit at an end."""
        graph, hub = self._tour.graph, self._streets.hub
        arcs = arcs[np.argsort(-merits)]
        nodes = np.concatenate([graph.tails[arcs], graph.n + graph.heads[arcs]])
        order = np.argsort(nodes.astype(np.min_scalar_type(2 * graph.n)), kind="stable")
        nodes, arcs = nodes[order], np.tile(arcs, 2)[order]
        ranks = np.arange(len(nodes)) - np.searchsorted(nodes, np.arange(2 * graph.n))[nodes]
        kept = np.where(self._inner[arcs], ranks < most, nodes % graph.n == hub)
        self._streets.favourites = arcs[kept]
        self._streets.starts = ints(np.searchsorted(nodes[kept], np.arange(2 * graph.n + 1)))
        return ints(arcs[kept])

    def improve(self, work: int) -> None:
        """One run from the incumbent's answer, by the next recipe."""
        cycle = self._tour.cycle(self._incumbent.answer)
        if cycle is None or len(cycle) < 3:
            cycle = self.any_cycle
        if cycle is not None:
            self.anneal(cycle, work, next(self._recipes))

    def anneal(self, cycle: IntArray, work: int, temperatures: tuple[float, float]) -> None:
        """From a cycle of the tour through its root, which need not keep the conditions."""
        incumbent, goals = self._incumbent, self._goals.copy()
        goals[GAIN] = incumbent.value
        reaches, dice = _REACH * self._typical, Dice(self._random)
        exchanges = Exchanges(self._streets, dice, goals, reaches, self._prices)
        exchanges.start_from(ints(cycle))
        for temperature in np.geomspace(*temperatures, _STAGES) * self._typical[GAIN]:
            exchanges.run(work // _STAGES, temperature, incumbent.halt)
            if len(best := exchanges.take_best()):
                incumbent.offer_if_valid(self._tour.answer(best), NAME)

    @cached_property
    def any_cycle(self) -> IntArray | None:
        """A start that ignores the conditions."""
        graph = replace(self._task.graph, weights=np.ones_like(self._task.graph.weights))
        graph = replace(graph, vertex_weights=np.zeros_like(graph.vertex_weights))
        bare = self._incumbent.part(replace(self._task, graph=graph, conditions=NO_CONDITIONS))
        spanning_tree.solve(bare)
        return self._tour.cycle(bare.answer)


def _rows_and_goals(task: PathTask | CycleTask) -> tuple[FloatArray, FloatArray]:
    """A vertex shares its weight and its duty between its two arcs."""
    tour, graph, (via, budgets) = task.tour, task.tour.graph, task.conditions
    tails, heads = graph.tails, graph.heads
    rows, goals = np.zeros((len(heads), COSTS + len(budgets))), np.zeros(COSTS + len(budgets))
    rows[:, GAIN] = graph.weights + (graph.vertex_weights[tails] + graph.vertex_weights[heads]) / 2
    duties, firm = np.zeros(graph.n), graph.n + 1  # which all the visits cannot make up for
    duties[via] = 1
    if tour.root is not None:
        duties[tour.root] = firm
    rows[:, DUTY], goals[DUTY] = (duties[tails] + duties[heads]) / 2, duties.sum()
    if tour.anchor is not None:
        ends = ints([task.graph.n, tour.anchor])
        rows[graph.find_arcs(ends, ends[::-1]), DUTY] += firm
        goals[DUTY] += firm
    arcs = task.graph.find_arcs(tails, heads)
    for column, budget in enumerate(budgets, COSTS):
        coarse = budget.coarse(_COST_BITS)
        rows[:, column], goals[column] = coarse.of_arcs(arcs), coarse.limit
    return rows, goals


def _solve(incumbent: Incumbent) -> None:
    search = ExchangeSearch(incumbent)
    if search.any_cycle is None:
        degree.prove(incumbent)
    else:
        search_alone(incumbent, search.improve, search.first_work)


def _lanes(bench: Workbench) -> list[Lane]:
    if not bench.incumbent.task.conditions:  # the other searches are better
        return []
    incumbent, search = bench.incumbent, ExchangeSearch(bench.incumbent)

    def share() -> float:
        return _NEAR_SHARE if incumbent.is_within(_NEAR) else 1

    def take_turn(work: float) -> None:
        search.improve(int(work * WORK_A_SECOND))
        lane.retired = incumbent.answer is None and search.any_cycle is None
        lane.share = share()

    lane = search_lane(NAME, take_turn, search.first_work / WORK_A_SECOND)
    lane.share = share()
    return [lane]


METHOD = Method(
    name=NAME,
    summary="Annealed 2-opt, Or-opt, insertion and removal, with a price on each budget",
    complexity="O(1) a trial, O(n) a move",
    accepts=replace(ANY_TOUR, visits=True, budgets=True),
    bounds=False,
    exact=False,
    solve=_solve,
    lanes=_lanes,
)
