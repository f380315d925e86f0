"""Cographs: merging twins leaves one vertex; no induced P4."""

from toolkit.check.classes.fields import Adjacency, Fields, integers, vertex_list
from toolkit.check.classes.obstructions import check_obstruction
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require

THEOREM = Theorem(
    "Lin, Olariu and Pruesse's algorithm for cographs", shapes=("path", "cover", "cycle")
)


def check_member(certificate: Fields, adjacency: Adjacency) -> None:
    steps = max(len(adjacency) - 1, 0)
    merged = vertex_list(certificate, "merged", adjacency, steps)
    into = vertex_list(certificate, "into", adjacency, steps, distinct=False)
    left = {v: set(near) for v, near in adjacency.items()}
    for v, twin, joined in zip(merged, into, integers(certificate, "joined", steps), strict=True):
        near = left.pop(v)
        for w in near:
            left[w].remove(v)
        require(near - {twin} == left.get(twin), f"{v!r} and {twin!r} are not twins")
        require((twin in near) == joined, f"the step of {v!r} confuses a join and a union")


def check_non_member(certificate: Fields, adjacency: Adjacency) -> None:
    check_obstruction(certificate, adjacency, "P4")
