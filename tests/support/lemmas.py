"""Seeded tours as the checker of lemmas sees them, with a brute force over their columns."""

import gzip
import json
import random
from dataclasses import replace
from unittest import mock

import numpy as np

from polytime.graph import ints
from polytime.run import Run
from tests.support.questions import ask
from tests.support.tasks import random_edges
from tests.support.trails import trail_tasks
from toolkit.check.bounds.task import NOTHING, Task
from toolkit.check.bounds.trails.multigraph import Multigraph
from toolkit.check.proof.folder import steps_in
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.rejection import Rejection
from toolkit.report.proofs import lemma, restarts

FAR = 1 << 60  # above every tour


def random_tour(rng, n, conditions=False, shapes=("path", "cycle", "cycle", "cover")):
    shape, directed = rng.choice(shapes), rng.random() < 0.5
    n = min(n, 5 - directed) if shape == "cover" else n  # whose brute force is the slowest
    low, high = (1, 1) if shape == "cover" else rng.choice([(1, 1), (1, 9), (-6, 9), (-5, 1)])
    arcs = {v: {} for v in range(n)}
    for u, v in random_edges(rng, n, directed) + random_edges(rng, n, directed)[::2]:
        arcs[u][v] = rng.randint(low, high)
        if not directed or rng.random() < 0.5:
            arcs[v][u] = arcs[u][v]
    weights = [rng.randint(low, high) * (low < high) * rng.randrange(2) for _ in arcs]
    start = end = {}
    if shape == "path":
        start, end = ({v: rng.randint(-2, 0) for v in arcs if rng.random() < 0.8} for _ in "ab")
        start = {0: 0} if rng.random() < 0.4 else start if directed else end
    through = rng.choice([None, None, 0]) if shape == "cycle" else None
    via, budgets = [], []
    if conditions and shape != "cover":
        via = rng.sample(range(n), rng.randrange(2)) if shape == "path" or through == 0 else []
        costs = {(u, v): (u * v + u + v) % 7 - 1 for u in arcs for v in arcs[u]}
        budgets = [(costs, rng.randint(0, 2 * n))] * rng.randrange(2)
    task = Task(shape, directed, arcs, weights, start, end, through)
    return Tour.of(task, list(arcs), FAR, via, budgets)


def random_tours(count, sizes, seed, **kinds):
    rng = random.Random(seed)
    return (random_tour(rng, rng.randint(*sizes), **kinds) for _ in range(count))


def tour_of(graph, name, bound, **options):
    return Tour.of(Task.of(ask(graph, name, **options)), list(range(len(graph))), bound)


def shareable(tour):
    reverses = tour._reverses
    return [
        e for e in range(tour.m) if reverses[e] > e and tour.gains[e] == tour.gains[reverses[e]]
    ]


def restart_early(monkeypatch):
    monkeypatch.setattr(lemma, "_SLICE", 2e-4)
    monkeypatch.setattr(lemma.TableProver, "attempt", lambda *_: None)
    for name in ("_WORTH_A_TRY", "_FEW_VERTICES"):
        monkeypatch.setattr(restarts, name, 0.99)


def cycles(tour, shortest=3):
    """Each as a set of columns."""
    moves = {v: [] for v in range(tour.n)}
    for column, (u, v) in enumerate(zip(tour.tails.tolist(), tour.heads.tolist(), strict=True)):
        moves[u].append((v, column))
        if tour.two_way[column]:
            moves[v].append((u, column))
    stack, found = [([v], []) for v in moves], set()
    while stack:
        path, columns = stack.pop()
        for v, column in moves[path[-1]]:
            if v == path[0] and len(path) >= shortest and column not in columns:
                found.add(frozenset([*columns, column, *(tour.m + u for u in path)]))
            elif v > path[0] and v not in path:
                stack.append(([*path, v], [*columns, column]))
    return sorted(found, key=sorted)


def points(tour, shortest=3):
    """A row of zeros and ones for each tour that keeps the conditions."""
    found = cycles(tour, shortest)
    if tour.shape == "cover":
        hub = frozenset([tour.m + tour.root])
        petals, found = [cycle for cycle in found if hub <= cycle], [hub]
        for petal in petals:
            found += [flower | petal for flower in found if flower & petal == hub]
    table = np.zeros((len(found), len(tour.gains)), dtype=np.int64)
    for row, columns in enumerate(found):
        table[row, list(columns)] = 1
    keeps = table[:, tour.required].all(axis=1)
    for costs, limit in tour.budgets:
        keeps &= table[:, : tour.m] @ costs <= limit
    return table[keeps]


def multigraphs(count, most_edges, seed):
    for task in trail_tasks(count, most_edges, seed):
        edges = zip(task.tails.tolist(), task.heads.tolist(), task.weights.tolist(), strict=True)
        allowed = (set(np.flatnonzero(marks).tolist()) for marks in (task.may_start, task.may_end))
        yield Multigraph(task.n, list(edges), task.directed, *allowed)


def trail_points(tour):
    """A row of zeros and ones for each trail from the hub back to it."""
    moves = list(zip(tour.tails.tolist(), tour.heads.tolist(), range(tour.m), strict=True))
    moves += [(v, u, e) for u, v, e in moves if not tour.directed and tour.root not in (u, v)]
    layer, found = {(tour.root, 0)}, set()
    while layer:
        layer = {
            (v, used | 1 << e)
            for at, used in layer
            for u, v, e in moves
            if u == at and not used >> e & 1
        }
        found |= {used for at, used in layer if at == tour.root}
        layer = {state for state in layer if state[0] != tour.root}
    return np.array(sorted(found), dtype=np.int64)[:, None] >> np.arange(tour.m) & 1


def best_of(tour, shortest=3):
    return max((points(tour, shortest) @ tour.gains).tolist(), default=NOTHING)


def claiming(tour, bound):
    return replace(tour, bound=int(max(bound, tour._lightest() - 1)))


def accepts(tour, steps):
    try:
        check_lemma(tour, steps)
    except Rejection:
        return False
    return True


def proved(tour, by, folder):
    """The steps that the prover writes if the method `by` leads."""
    path = folder / "lemma.jsonl.gz"
    with mock.patch.object(lemma, "_NARROW", -1):
        assert lemma.LemmaProver(tour, Run(), path, ints([])).prove(by, 0, None) == tour.bound
    return list(steps_in(path))


def rewrite(path, steps):
    path.write_bytes(gzip.compress("".join(json.dumps(step) + "\n" for step in steps).encode()))


def mutated(rng, steps):
    """With one number changed, or one step or entry dropped, repeated or moved."""
    steps = json.loads(json.dumps(steps))
    holder = steps
    while holder:
        at = rng.randrange(len(holder))
        item = holder[at]
        if isinstance(item, list) and item and rng.random() < 0.85:
            holder = item
        elif isinstance(item, int) and rng.random() < 0.8:
            holder[at] = rng.choice(
                [item + 1, item - 1, -item, 0, 2 * item + 1, item << 40, 1 << 70]
            )
            break
        else:
            for _ in range(rng.randrange(3)):
                holder.insert(rng.randrange(len(holder) + 1), item)
            del holder[at]
            break
    return steps
