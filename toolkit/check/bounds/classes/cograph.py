"""Paths, covers and Hamiltonian cycles of a cograph, by counting along its cotree.

Each group of vertices has sizes, of which the k largest sum to at least what k disjoint paths in it
can hold. Without the r vertices of one side of a join, k paths fall into at most k + r.
"""

from heapq import heappop, heappush

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.task import Task, Value


def by_cotree(task: Task, certificate: Certificate, _claimed: Value) -> Value:
    merged, into = (certificate.vertices(key, task, distinct=False) for key in ("merged", "into"))
    counts = dict.fromkeys(task.arcs, 1)
    sizes = {v: [-1] for v in task.arcs}  # as heaps, hence negated
    may_close = False
    for v, twin, joined in zip(merged, into, certificate.fields["joined"], strict=True):
        small, large = sorted((v, twin), key=counts.__getitem__)
        links, heap = counts[small], sizes[large]
        # Without its links, a cycle through both sides falls into at most as many paths.
        may_close = joined and len(heap) <= links
        if joined:
            longest = [heappop(heap) for _ in range(min(links + 1, len(heap)))]
            heappush(heap, sum(longest) - links)
        else:
            for size in sizes[small]:
                heappush(heap, size)
        counts[twin], sizes[twin] = counts[v] + counts[twin], heap
        del sizes[v]
    paths = [-size for heap in sizes.values() for size in heap]
    if task.shape == "cycle":
        return task.n if may_close and task.n >= task.shortest_cycle else task.n - 1
    return task.n - len(paths) if task.shape == "cover" else max(paths, default=0) - 1
