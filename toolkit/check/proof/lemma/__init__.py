"""A lemma says that no answer of a task exceeds a bound. docs/proofs.md has its rules."""

from collections.abc import Iterable

from toolkit.check.proof.lemma.steps import Step, unknown, well_formed
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.proof.lemma.tree import check_tree
from toolkit.check.rejection import Rejection

__all__ = ["check_lemma"]


def check_lemma(tour: Tour, steps: Iterable[Step]) -> None:
    """Raise Rejection unless the steps show that no tour is worth more than `tour.bound`."""
    rest = map(well_formed, steps)
    for step in rest:
        match step:
            case ["tree", shared]:
                if (smaller := check_tree(tour.sharing(shared), rest)) is None:
                    return None
                tour = smaller
            case ["tables", int(scale), columns, bonuses, int(work)]:
                from toolkit.check.proof.lemma.sweep import check_tables, weighed_tables

                return check_tables(weighed_tables(tour, scale, columns, bonuses, work), rest)
            case _:
                raise unknown(step)
    raise Rejection("it ends before its argument begins")
