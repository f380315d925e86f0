"""What the reductions of twins share: finding vertices that are alike, and ranking them."""

from collections.abc import Sequence

import numpy as np

from polytime.graph import IntArray
from polytime.reduction import Reducible
from polytime.task import PathTask

_ODD = -0x61C8864680B583EB  # a multiplier that scatters the bits


def classes(indptr: IntArray, rows: Sequence[IntArray], traits: Sequence[IntArray]) -> IntArray:
    """For each vertex, the first one with the same `traits` and the same stretch of all `rows`.

    Hashing proposes and comparing confirms, so a collision can only split a class.
    """
    n, lengths = len(indptr) - 1, indptr[1:] - indptr[:-1]
    sums = np.append(0, _hash(rows).cumsum())[indptr]
    traits = [lengths, *traits]
    _, firsts, inverse = np.unique(
        _hash([sums[1:] - sums[:-1], *traits]), return_index=True, return_inverse=True
    )
    labels, own = firsts[inverse], np.arange(n)
    if len(firsts) == n:
        return own
    for trait in traits:
        labels = np.where(trait[labels] == trait, labels, own)
    owners = np.repeat(own, lengths)
    counterparts = np.arange(len(owners)) + (indptr[labels] - indptr[:-1])[owners]
    for row in rows:
        different = owners[row[counterparts] != row]
        labels[different] = different
    return labels


def _hash(columns: Sequence[IntArray]) -> IntArray:
    mixed = np.ones_like(columns[0])
    for column in columns:
        mixed = (mixed + column) * _ODD
        mixed = (mixed ^ (mixed >> 29)) * _ODD
    return mixed


def ranks(labels: IntArray, gains: IntArray) -> IntArray:
    """How many vertices of its class stand before each vertex, by falling gain."""
    order = np.lexsort((-gains, labels))
    result = np.empty_like(labels)
    result[order] = np.arange(len(labels)) - np.searchsorted(labels[order], labels[order])
    return result


def longest_irrelevant(task: Reducible, to_beat: int) -> int:
    """A number of vertices with which no answer exceeds `to_beat`."""
    graph = task.graph
    heaviest_edge = int(graph.weights.max(initial=0))
    per_vertex = heaviest_edge + int(graph.vertex_weights.max(initial=0))
    if isinstance(task, PathTask):
        prizes = int(task.start_prize.max(initial=0)) + int(task.end_prize.max(initial=0))
        to_beat += heaviest_edge - prizes
    return to_beat // max(per_vertex, 1) if to_beat >= 0 else 0
