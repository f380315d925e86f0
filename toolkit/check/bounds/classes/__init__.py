"""The optimum of a member of a class, worked out again from its checked structure.

A rule takes the task, the certificate and the bound that is claimed. It returns a bound, or raises
TooLargeError. docs/verification.md says why each is sound.
"""

from toolkit.check.bounds.classes import bipartite, cocomparability, cograph

RULES = {
    "cograph": cograph.by_cotree,
    "chain": bipartite.by_nesting,
    "bipartite-permutation": bipartite.by_strong_ordering,
    "convex": bipartite.by_points,
    "proper-interval-biconvex": cocomparability.by_intervals,
    "interval": cocomparability.by_intervals,
    "cocomparability": cocomparability.by_order,
}
