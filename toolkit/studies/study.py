"""Run the jobs that a study's folder does not hold yet."""

import json
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from polytime import machine
from toolkit.errors import InputError
from toolkit.studies.capped import MEGABYTE
from toolkit.studies.cluster import Cluster, connect
from toolkit.studies.journal import Journal, open_journal, unwritable
from toolkit.studies.measuring import Findings, measure
from toolkit.studies.plan import Job
from toolkit.studies.rows import FORMAT, Row, disagreements
from toolkit.studies.sources import Generated
from toolkit.support.files import write_text

MANIFEST, JOURNAL = "study.json", "runs.jsonl"


@dataclass(frozen=True)
class Study:
    rows: list[Row]  # in the order of the jobs
    disagreements: list[str]
    interrupted: bool

    @property
    def environments(self) -> list[dict[str, Any]]:
        distinct = {str(row.environment): row.environment for row in self.rows}
        return [environment for environment in distinct.values() if environment]


def run_study(
    jobs: Sequence[Job],
    folder: Path,
    *,
    parallel: int | None = None,
    scheduler: str | None = None,
    on_row: Callable[[Row, int, int], None] | None = None,
) -> Study:
    """`on_row` gets each new row, the number of jobs done and the number of all."""
    planned = {job.key: job for job in jobs}
    _claim(folder)
    interrupted = False
    with open_journal(folder / JOURNAL) as journal:
        done = {row.key: row for row in _saved_rows(journal) if row.key in planned}
        waiting = [job for key, job in planned.items() if key not in done]
        try:
            with connect(scheduler, parallel or _as_many_as_fit(jobs)) as cluster:
                for row in _run(waiting, cluster):
                    journal.append(json.dumps(vars(row)) + "\n")
                    done[row.key] = row
                    if on_row is not None:
                        on_row(row, len(done), len(planned))
        except KeyboardInterrupt:
            interrupted = True
    rows = [done[key] for key in planned if key in done]
    instances = {job.instance.key: job.instance for job in jobs}.values()
    study = Study(rows, list(disagreements(rows, instances)), interrupted)
    _write_manifest(folder, environments=study.environments, disagreements=study.disagreements)
    return study


def _as_many_as_fit(jobs: Sequence[Job]) -> int:
    cores = max((job.limits.workers for job in jobs), default=1)
    size = max((job.limits.megabytes for job in jobs), default=1) * MEGABYTE
    return max(1, int(min(machine.cores() / cores, machine.container().memory / size)))


def _run(jobs: list[Job], cluster: Cluster) -> Iterator[Row]:
    waiting = jobs[::-1]
    running: dict[Future[Findings], Job] = {}
    while waiting or running:
        for _ in range(min(len(waiting), cluster.slots() - len(running))):
            job = waiting.pop()
            running[cluster.submit(measure, job.packed() if cluster.remote else job)] = job
        wait(running, timeout=1, return_when=FIRST_COMPLETED)
        for future in [future for future in running if future.done()]:
            yield _row(running.pop(future), future.result())


def _row(job: Job, findings: Findings) -> Row:
    instance, graph = job.instance, job.instance.graph
    return Row(
        key=job.key,
        instance=instance.key,
        graph=instance.name,
        family=graph.family if isinstance(graph, Generated) else None,
        size=graph.vertices if isinstance(graph, Generated) else None,
        problem=instance.query.problem,
        method=job.contender.name,
        seed=job.seed,
        time_limit=job.limits.seconds,
        memory_limit=job.limits.megabytes,
        workers=job.limits.workers,
        **findings,
    )


def _saved_rows(journal: Journal) -> Iterator[Row]:
    names = [field.name for field in fields(Row)]
    for entry in journal.entries(*names):
        yield Row(**{name: entry[name] for name in names})


def _claim(folder: Path) -> None:
    """Make the folder, and make sure that it holds no study of another format."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = {path.name for path in folder.iterdir() if not path.name.startswith(".")}
    except OSError as error:
        raise unwritable(str(folder), error) from None
    if MANIFEST not in names:
        if names & {JOURNAL, "runs.csv", "report.html"}:
            raise InputError(f"it has no {MANIFEST}, but files that a study writes", str(folder))
        _write_manifest(folder)
        return
    try:
        found = json.loads((folder / MANIFEST).read_bytes())["format"]
    except (OSError, ValueError, LookupError, TypeError):
        raise InputError("this is not the record of a study", str(folder / MANIFEST)) from None
    if found != FORMAT:
        cause = f"the study has format {found!r}; this version reads {FORMAT}"
        raise InputError(cause, str(folder))


def _write_manifest(folder: Path, **facts: Any) -> None:
    write_text(folder / MANIFEST, json.dumps({"format": FORMAT, **facts}, indent=2) + "\n")
