"""Checks of the reason for a bound. docs/verification.md lists the kinds of certificate.

A checker takes the task, the certificate and the bound that is claimed, and returns the bound that
the certificate really gives. What it takes on trust goes into `certificate.trusted`.
"""

from collections.abc import Callable
from functools import partial

from toolkit.check.bounds import counting, relaxations
from toolkit.check.bounds.blocks import blocks
from toolkit.check.bounds.certificate import Certificate, Trust
from toolkit.check.bounds.hearsay import solvers_word, unaided_or
from toolkit.check.bounds.parts import parts
from toolkit.check.bounds.search import subset_dp
from toolkit.check.bounds.shortest import shortest_path
from toolkit.check.bounds.strong import strong
from toolkit.check.bounds.task import NOTHING, Task, Value
from toolkit.check.bounds.theorems import graph_class
from toolkit.check.labels import AmbiguousLabelError, Labels
from toolkit.check.rejection import Rejection, refute_if

__all__ = ["NOTHING", "SOLVERS", "Task", "Trust", "Value", "check_bound"]

# The kinds that give no reason
SOLVERS = ("treewidth", "cuts", "labelling", "cpsat", "sat", "reduced")
CHECKERS = {
    "spanning": counting.spanning,
    "degree": counting.degree,
    "imbalance": counting.imbalance,
    "matching": counting.matching,
    "separator": counting.separator,
    "dijkstra": shortest_path,
    "subset-dp": subset_dp,
    "blocks": blocks,
    "parts": parts,
    "strong": strong,
    "class": graph_class,
    "relaxed": relaxations.relaxed,
    "cover": relaxations.cover,
    "symmetric": relaxations.symmetric,
    "completion": relaxations.completion,
    **dict.fromkeys(SOLVERS, solvers_word),
}


LemmaCheck = Callable[[Task, Certificate, Value], None]


def check_bound(
    task: Task, certificate: object, bound: Value, labels: Labels, lemma: LemmaCheck | None = None
) -> set[Trust]:
    """What must be trusted for no answer to be worth more than `bound`. Raises Rejection.

    A certificate of any kind that names a lemma is left to `lemma`.
    """
    refute_if(task.best_single_vertex() > bound, "a path of one vertex")
    return Certificate(certificate, labels, partial(_check, lemma)).shows(task, bound)


def _check(lemma: LemmaCheck | None, task: Task, certificate: Certificate, claimed: Value) -> None:
    if certificate.kind not in CHECKERS:
        raise Rejection(f"this version knows no certificate of the kind {certificate.kind!r:.60}")
    try:
        if lemma is not None and "lemma" in certificate.fields:
            lemma(task, certificate, claimed)
            return
        found = CHECKERS[certificate.kind](task, certificate, claimed)
    except AmbiguousLabelError:
        trust = Trust("solver", f"{certificate.kind} (its labels are ambiguous as text)")
        found = unaided_or(trust, task, certificate, claimed)
    certificate.require(found <= claimed, "does not give the bound that is claimed")
