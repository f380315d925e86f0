"""The cotree of a cograph, found by merging twins, in expected O(n + m).

Every cograph on two or more vertices has two with the same neighbours, and stays a cograph when
they merge. A neighbourhood is hashed as the XOR of its vertices' keys, and a merged vertex takes
the XOR of both keys, so a merge changes no other vertex's hash. The merges are then replayed on
the graph itself, so a collision can cost time but never give a wrong answer.
"""

import itertools
from typing import NamedTuple

import numpy as np

from polytime.graph import Graph, IntArray
from polytime.recognition.twin_merging import are_twins, merge_twins, random_keys


class Cotree(NamedTuple):
    """A binary cotree, bottom-up: step k merges the group of `merged[k]` into that of `into[k]`.

    `joined[k]` is 1 if every edge runs between the two groups, and 0 if none does.
    """

    merged: IntArray
    into: IntArray
    joined: IntArray


def find_cotree(graph: Graph) -> Cotree | None:
    if graph.m and _has_vertex_far_from_hub(graph):
        return None
    for seed in itertools.count():
        keys = random_keys(graph.n, seed)
        tree = Cotree(*merge_twins(graph, keys))
        if len(tree.merged) < graph.n - 1:
            return None
        if are_twins(graph, *tree):
            break
    return tree


def _has_vertex_far_from_hub(graph: Graph) -> bool:
    """Whether a vertex is three steps from the hub, which makes an induced P4."""
    is_near = np.zeros(graph.n, dtype=np.bool_)
    is_near[graph.neighbours(int(graph.degrees.argmax()))] = True
    is_near[graph.heads[is_near.repeat(graph.degrees)]] = True
    return not is_near[graph.heads[is_near.repeat(graph.degrees)]].all()
