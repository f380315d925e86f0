"""Where a certificate names a `lemma`: pose its task as a tour, find its steps, and check them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from toolkit.check.bounds.certificate import Certificate
from toolkit.check.bounds.task import Task, Value
from toolkit.check.bounds.trails.multigraph import Multigraph
from toolkit.check.labels import Labels
from toolkit.check.proof.chains import without_chains
from toolkit.check.proof.folder import Folder
from toolkit.check.proof.lemma import check_lemma
from toolkit.check.proof.lemma.tour import Tour
from toolkit.check.proof.restating import Listed, conditioned_tour
from toolkit.check.proof.trails import trail_tour
from toolkit.check.rejection import Rejection

if TYPE_CHECKING:
    from toolkit.pose.problem import Problem


class Lemmas:
    def __init__(self, labels: Labels, folder: Folder | None = None) -> None:
        self._labels, self._folder = labels, folder
        self._ranks = range(len(labels.texts)) if folder is None else folder.ranks(labels)

    def check(self, task: Task, certificate: Certificate, claimed: Value) -> None:
        certificate.require(task.through in (None, *task.arcs), "is for a part without the source")
        order = self._order(task, certificate)
        if certificate.fields.get("chains") is True:
            task = without_chains(task, order, claimed)
            order = list(task.arcs)
        self.show(Tour.of(task, order, claimed), order, certificate)

    def check_conditioned(
        self,
        problem: Problem,
        task: Task,
        certificate: Certificate,
        claimed: Value,
        listed: Listed = (),
    ) -> None:
        """`task` is the problem without its visits and budgets."""
        order = self._order(task, certificate)
        if (tour := conditioned_tour(problem, task, order, claimed, listed)) is not None:
            self.show(tour, order, certificate)

    def check_others(
        self, problem: Problem, task: Task, fields: object, listed: Listed, limit: Value
    ) -> None:
        """Every answer above the limit has the vertices of a listed one."""

        def check(task: Task, certificate: Certificate, claimed: Value) -> None:
            self.check_conditioned(problem, task, certificate, claimed, listed)

        Certificate(fields, self._labels, check).shows(task, limit)

    def check_trails(
        self, problem: Problem, task: Task, certificate: Certificate, claimed: Value
    ) -> None:
        self.show(trail_tour(Multigraph.of(problem), claimed), [], certificate)

    def show(self, tour: Tour, order: list[int], certificate: Certificate) -> None:
        """The writer of a proof overrides this, to make the lemma where the checker reads it."""
        entry = certificate.fields.get("lemma")
        steps: Iterable[object]
        if isinstance(entry, list):
            name, steps = f"the lemma of the {certificate.kind:.60} certificate", entry
        elif type(entry) is int and self._folder is not None:
            name, steps = f"lemma {entry}", self._folder.steps(entry)
        else:
            raise Rejection("a certificate names a lemma that is not there")
        line = 0

        def counted() -> Iterable[object]:
            nonlocal line
            for step in steps:
                line += 1
                yield step

        try:
            check_lemma(tour, counted())
        except Rejection as rejection:
            raise Rejection(f"{name:.100}, step {line}: {rejection}") from None

    def _order(self, task: Task, certificate: Certificate) -> list[int]:
        if "order" in certificate.fields and isinstance(certificate.fields.get("lemma"), list):
            order = certificate.vertices("order", task)
            certificate.require(len(order) == task.n, "leaves a vertex out of its order")
            return order
        return sorted(task.arcs, key=self._ranks.__getitem__)
