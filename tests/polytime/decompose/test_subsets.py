import networkx as nx
import pytest

from polytime.decompose.subsets import TINY, SubsetTable
from polytime.task import IMPOSSIBLE, LOWEST_VALUE, PathTask
from tests.support.brute import optimum
from tests.support.tasks import from_networkx, path_tasks


def test_one_table_serves_graph_after_graph():
    table = SubsetTable(TINY)
    for task in path_tasks(10):
        value, path = table.best_path(task.graph, task.start_prize, task.end_prize)
        if value > LOWEST_VALUE:
            assert len(path) > 1 and task.value(path) == value
        lone = (task.lone_prize + task.graph.vertex_weights).max(initial=IMPOSSIBLE)
        best = max(value, lone)
        assert optimum(task) == (best if best > LOWEST_VALUE else IMPOSSIBLE)


def test_a_graph_that_does_not_fit_is_refused():
    task = PathTask.between(from_networkx(nx.path_graph(4)))
    with pytest.raises(ValueError, match="too large"):
        SubsetTable(3).best_path(task.graph, task.start_prize, task.end_prize)
