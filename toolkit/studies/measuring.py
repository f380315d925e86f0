"""From a job to its row. A worker process starts a child for each run."""

import contextlib
import functools
import threading
import time
from typing import Any

from polytime import machine
from toolkit.errors import InputError
from toolkit.generators import FAMILIES, generate
from toolkit.registry import METHODS
from toolkit.solve.settings import Settings
from toolkit.studies.capped import MEGABYTE, Excuse, call_capped
from toolkit.studies.cluster import FRESH, WARM
from toolkit.studies.environment import describe_environment
from toolkit.studies.plan import Contender, Job
from toolkit.studies.processes import CrashError
from toolkit.studies.rows import CRASHED, ERROR, NOT_APPLICABLE

Findings = dict[str, Any]  # some of the fields of a row

_GRACE = 20.0  # past the time limit, before a run is killed


def measure(job: Job) -> Findings:
    try:
        findings: Findings = (FRESH if job.limits.fresh else WARM).call(_run_capped, job)
    except CrashError as error:
        return {"status": CRASHED, "message": str(error)}
    return findings


def _run_capped(job: Job) -> Findings:
    limits = job.limits
    if not limits.fresh:
        _warm_up(job.contender)
    megabytes = int(min(limits.megabytes, machine.container().memory / MEGABYTE))
    ending = call_capped(functools.partial(_run, job), limits.seconds + _GRACE, megabytes)
    findings: Findings = ending.returned or {"status": ending.failure, "message": ending.message}
    return findings | {
        "wall_seconds": round(ending.wall_seconds, 4),
        "peak_megabytes": round(ending.peak_megabytes, 1) or None,
        "environment": describe_environment(),
    }


def _run(job: Job, excuse: Excuse) -> Findings:
    began = time.monotonic()
    from toolkit import pipeline

    machine.allow_memory(job.limits.megabytes * MEGABYTE)
    instance, findings = job.instance, Findings(status=ERROR)
    try:
        problem = instance.query.about(instance.graph.read(instance.query.reading))
        excuse(time.monotonic() - began)
        findings = {"vertices": problem.graph.n, "edges": problem.graph.m, "status": NOT_APPLICABLE}
        result = (job.contender.solve or pipeline.solve)(problem, job.settings)
    except InputError as error:
        return findings | {"message": str(error) if findings["status"] == ERROR else error.cause}
    except Exception as error:
        return findings | {"status": CRASHED, "message": repr(error)}
    return findings | {
        "status": str(result.status),
        "value": result.value,
        "bound": result.bound,
        "tolerance": result.tolerance,
        "seconds": round(result.seconds, 6),
        "found_by": result.method,
        "proved_by": result.certificate.get("kind"),
        "message": "; ".join(result.notes),
        "history": result.history,
    }


def _warm_up(contender: Contender) -> None:
    """Load most of what the method needs, by solving small graphs with it."""
    if contender.solve is not None:
        return
    _rehearse(contender.method, bool(contender.warm_start))
    if contender.method == "auto":
        for method in ("treewidth", "rotation", "cuts", "cpsat"):
            _rehearse(method, warm_start=False)


@functools.cache
def _rehearse(name: str, warm_start: bool) -> None:
    from toolkit import pipeline
    from toolkit.pose.problem import Problem

    method, before = METHODS[name], set(threading.enumerate())
    if method.is_class:
        graphs = [generate(name, n) for n in (30, 120) if name in FAMILIES]
    else:
        graphs = [generate("grid", 50), generate("random", 40, degree=3)]
    settings = Settings(
        method=name, warm_start=warm_start, workers=1, time_limit=5 if method.exact else 0.3
    )
    for graph in graphs:
        with contextlib.suppress(Exception):  # the run itself will report it
            pipeline.solve(Problem.build(graph), settings)
    for thread in set(threading.enumerate()) - before:
        thread.join(_GRACE)  # a lock that it held at a fork would never be released
