"""`toolkit compare`."""

import sys
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from toolkit.cli.common import Exit, Question, Reading, tell
from toolkit.cli.parsing import Argument, Option
from toolkit.errors import InputError

if TYPE_CHECKING:
    from toolkit.studies.plan import Instance
    from toolkit.studies.sources import Query

Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
]


def _option(metavar: str, help: str, **more: Any) -> Any:
    return Option(metavar=metavar, help=help, panel="Generated graphs", **more)


@dataclass(frozen=True)
class Generation:
    """Which graphs to generate."""

    families: Annotated[str, _option("A,B,...", "Families of `toolkit generate`.")] = ""
    sizes: Annotated[str, _option("N,N,...", "Their numbers of vertices.")] = "30,100,300,1000"
    samples: Annotated[int, _option("N", "Graphs of each family and size.", min=1)] = 1
    degree: Annotated[float | None, _option("D", "Their average degree.")] = None

    def instances(self, query: "Query") -> list["Instance"]:
        from toolkit.generators import FAMILIES
        from toolkit.studies.plan import Instance
        from toolkit.studies.sources import Generated

        if not all(size.isdecimal() and int(size) for size in _items(self.sizes)):
            raise InputError(f"--sizes takes whole numbers from 1, not {self.sizes!r}")
        if unknown := [name for name in _items(self.families) if name not in FAMILIES]:
            choices = ", ".join(FAMILIES)
            raise InputError(f"there is no family {unknown[0]!r}; choose from {choices}")
        options = {} if self.degree is None else {"degree": self.degree}
        graphs = [
            Generated(family, int(size), seed, options)
            for family in _items(self.families)
            for size in _items(self.sizes)
            for seed in range(self.samples)
        ]
        return [Instance(graph.name, graph, query) for graph in graphs]


def compare(
    question: Question,
    generation: Generation,
    reading: Reading,
    output: Annotated[Path, Option(metavar="DIR", help="The study's folder; a rerun resumes it.")],
    files: Annotated[
        list[str] | None,
        Argument(metavar="FILE_OR_DIR...", help="Graphs, folders of graphs, or suite tables."),
    ] = None,
    methods: Annotated[
        str,
        Option(metavar="A,B,...", help="Add +path, +bound or +warm (both) for a warm start."),
    ] = "auto,cpsat,cpsat+path,cpsat+bound,cpsat+warm,sat,sat+path,sat+bound,sat+warm",
    seeds: Annotated[int, Option(metavar="N", min=1, help="Run with seeds 0 to N - 1.")] = 1,
    time_limit: Annotated[float, Option(metavar="SECONDS", help="For each run.")] = 60,
    memory_limit: Annotated[int, Option(metavar="MB", help="For each run.")] = 4096,
    workers: Annotated[int, Option(metavar="N", help="Cores for each run.")] = 1,
    parallel: Annotated[
        int | None, Option(metavar="N", min=1, help="Runs at once; by default as many as fit.")
    ] = None,
    fresh: Annotated[
        bool, Option("--fresh", help="Count start-up in each run's wall time and memory.")
    ] = False,
    scheduler: Scheduler = None,
) -> None:
    """Run methods by graphs by seeds, and write tables, figures and a report."""
    from toolkit.studies import tables
    from toolkit.studies.plan import Limits, jobs_for
    from toolkit.studies.report import write_report
    from toolkit.studies.sources import Query
    from toolkit.studies.study import run_study

    query = Query(reading.keywords(), **question.keywords())
    instances = [*_from_files(files or [], query, output), *generation.instances(query)]
    limits = Limits(time_limit, memory_limit, workers, fresh)
    if not (jobs := jobs_for(instances, _items(methods), limits, seeds)):
        raise InputError("there is nothing to compare: give graphs or --families, and a method")
    study = run_study(
        jobs,
        output,
        parallel=parallel,
        scheduler=scheduler,
        on_row=lambda *news: tell(tables.progress_line(*news)),
    )
    for note in write_report(study, output):
        tell(f"Note: {note}")
    print(tables.markdown(tables.SUMMARY_COLUMNS, tables.summary(study.rows)))
    tell(f"Wrote {output / 'report.html'}")
    for disagreement in study.disagreements:
        tell(f"Disagreement: {disagreement}")
    if study.disagreements:
        sys.exit(Exit.REJECTED)
    if study.interrupted:
        tell("Interrupted; the same command goes on from here")
        sys.exit(Exit.INTERRUPTED)


def _from_files(names: list[str], query: "Query", output: Path) -> list["Instance"]:
    from toolkit.read.text import stream
    from toolkit.studies.plan import Instance
    from toolkit.studies.sources import File, check_exist, graph_files
    from toolkit.studies.suites import is_suite, read_suite

    check_exist(names)
    instances = []
    for name in names:
        if is_suite(Path(name)):
            instances += read_suite(Path(name), query)
        elif name == "-" or Path(name).is_fifo():  # it can be read only once
            shown = stream.display_name(name)
            content = stream.whole(stream.chunks(name), shown)
            instances.append(Instance(shown, File(shown, content), query))
        else:
            files = (file for file in graph_files(name, output) if not is_suite(Path(file)))
            instances += (Instance(file, File(file), query) for file in files)
    return instances


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split(",") if item.strip()]
