"""A scattering set S: the pieces that it leaves, less |S|, are at most the paths of any cover.

That holds in every graph, so the search for S need not be trusted. In the reverse of an
umbrella-free LDFS order it finds a best one (Corneil, Dalton and Habib).
"""

from collections.abc import Sequence

from toolkit.check.bounds.task import Task


def fewest_paths(task: Task, order: Sequence[int]) -> int:
    """A lower bound, for the subgraph on these vertices, which are whole components."""
    removed = _scattering_set(task, order)
    return max(len(task.components(set(order) - removed)) - len(removed), min(len(order), 1))


def _scattering_set(task: Task, order: Sequence[int]) -> set[int]:
    """Walk a greedy cover backwards, and remove each vertex that meets a piece already passed."""
    removed: set[int] = set()
    reached: set[int] = set()
    for path in reversed(_greedy_cover(task, order)):
        piece: list[int] = []
        for v in reversed(path):
            if v in reached:
                removed.add(v)
                reached.update(*(task.arcs[u] for u in piece))
                piece = []
            else:
                piece.append(v)
        reached.update(*(task.arcs[u] for u in piece))
    return removed


def _greedy_cover(task: Task, order: Sequence[int]) -> list[list[int]]:
    """Each path starts at the first free vertex, and goes on to the first free neighbour."""
    free, paths = {v: at for at, v in enumerate(order)}, []
    for start in order:
        if free.pop(start, None) is not None:
            paths.append([start])
            while places := [free[v] for v in task.arcs[paths[-1][-1]] if v in free]:
                paths[-1].append(order[min(places)])
                del free[paths[-1][-1]]
    return paths
