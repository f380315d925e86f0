"""The sets of the violated parity rows (Letchford, Reinelt and Theis, 2008).

Let each edge count with its *doubt*, its distance from 0 or 1. A row is violated if the doubt on
its boundary is below 1 and an odd number of those edges are nearer to 1; or, where that number is
even, if one edge has most of the doubt and so can change sides. A Gomory-Hu tree has the best set.
"""

import numpy as np

from formulations.cuts.cut_tree import CutTree
from formulations.cuts.separation import Support
from polytime.decompose.components import components
from polytime.graph import Graph, IntArray, ints, ranges

_SLIGHT = 0.004  # a doubt
_ROUGH = 0.02  # flows that fall short by less count as complete
_VIOLATION = 0.05
_ROOM = 4  # members of all sets together, for each vertex


def odd_sets(
    support: Support, random: np.random.Generator, halt: IntArray
) -> tuple[IntArray, IntArray]:
    """Their `starts` and `members`. Single vertices are left out."""
    n, amounts, heads = support.n, np.asarray(support.amounts), np.asarray(support.heads)
    tails, doubts = heads[np.asarray(support.mates)], np.minimum(amounts, 1 - amounts)
    doubts[doubts < _SLIGHT] = 0
    labels = components(Graph.from_edges(n, tails[doubts > 0], heads[doubts > 0]))
    demands = np.minimum(np.bincount(tails, doubts, n), 1) - _ROUGH
    order = random.permutation(n)
    order = order[np.argsort(-demands[order].round(6), kind="stable")]
    firsts = np.empty(n, dtype=np.int64)
    firsts[labels[order[::-1]]] = order[::-1]
    kept = np.flatnonzero(doubts)
    before = np.append(0, np.cumsum(doubts > 0))
    indptr, mates = before[np.asarray(support.indptr)], before[np.asarray(support.mates)[kept]]
    doubtful = Support(indptr, heads[kept], mates, doubts[kept])
    tree = CutTree(doubtful, firsts[labels], order[demands[order] > 0], demands, halt)

    parent, size, preorder, place = map(ints, (tree.parent, tree.size, tree.preorder, tree.place))
    whole = np.bincount(tails[amounts > 0.5], minlength=n)
    counted = np.append(0, np.cumsum(whole[preorder]))
    is_odd = (counted[place + size] - counted[place]) % 2 == 1
    violations = np.where(is_odd, 1, 2 * np.asarray(tree.widest)) - np.asarray(tree.capacity)
    roots = np.flatnonzero(parent == np.arange(n))
    first, total = np.zeros((2, n), dtype=np.int64)
    first[labels[roots]], total[labels[roots]] = place[roots], size[roots]
    first, total = first[labels], total[labels]
    is_turned = (2 * size > total) & (size < total)
    sizes = np.where(is_turned, total - size, size)
    # Of the nested sets along a branch, which give much the same row, only the best is taken.
    merits = np.where((violations > _VIOLATION) & (sizes > 1), violations / sizes**0.25, 0)
    rivals = np.where(parent == np.arange(n), 0, merits[parent])
    np.maximum.at(rivals, parent, np.where(parent == np.arange(n), 0, merits))
    tops = np.flatnonzero((merits > 0) & (merits >= rivals))
    tops = tops[np.argsort(-merits[tops])]
    tops = tops[np.cumsum(sizes[tops]) <= _ROOM * n]
    begins = np.where(is_turned, place + size, place)[tops] - first[tops]
    places = ranges(begins, sizes[tops]) % np.repeat(total[tops], sizes[tops])
    members = preorder[places + np.repeat(first[tops], sizes[tops])]
    return ints(np.append(0, np.cumsum(sizes[tops]))), members
