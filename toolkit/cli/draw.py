"""`toolkit draw`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from toolkit.cli.common import (
    Exit,
    GraphFile,
    Question,
    Reading,
    Search,
    read_problem,
    tell,
    tell_notes,
)
from toolkit.cli.live import LiveLine
from toolkit.cli.parsing import Argument, Option
from toolkit.errors import InputError
from toolkit.result import Result
from toolkit.support.files import check_writable, replacing

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph

_KINDS = ("svg", "png", "pdf", "html")
_SECONDS = 10.0  # a picture does not wait for a proof, unless --time-limit says so


class View(StrEnum):
    AUTO = "auto"
    GRID = "grid"
    INTERVALS = "intervals"
    COORDINATES = "coordinates"
    LAYOUT = "layout"
    UNROLLED = "unrolled"


def draw(
    file: GraphFile,
    question: Question,
    search: Search,
    reading: Reading,
    output: Annotated[Path, Option(metavar="PICTURE", help="An .svg, .png, .pdf or .html file.")],
    saved: Annotated[
        Path | None,
        Argument(metavar="[RESULT.json]", help="Without it, the graph is solved, for up to 10 s."),
    ] = None,
    view: Annotated[View, Option(help="By default, the first that suits the graph.")] = View.AUTO,
) -> None:
    """Draw an answer on its graph."""
    kind = output.suffix.lower().removeprefix(".")
    if kind not in _KINDS:
        raise InputError(f"a picture's extension is one of {', '.join(_KINDS)}", str(output))
    if saved is not None and (question != Question() or search != Search()):
        raise InputError("a saved result takes no options that pose or solve a question")
    check_writable(output)
    from toolkit.report.drawing.picture import picture

    if saved is None:
        graph, result = _solved(file, reading, question, search)
    else:
        graph, result = _loaded(file, reading, saved)
    content = picture(graph, result, kind, view)
    with replacing(output) as draft:
        draft.write_bytes(content)
    tell(f"Wrote {output}")
    if result.interrupted and saved is None:
        sys.exit(Exit.INTERRUPTED)


def _solved(
    file: str, reading: Reading, question: Question, search: Search
) -> tuple["InputGraph", Result]:
    from toolkit import pipeline

    live = LiveLine()
    limit = _SECONDS if search.time_limit is None else search.time_limit
    settings = search.settings(time_limit=limit, progress=live.update)
    problem = read_problem(file, reading, question)
    with live:
        result = pipeline.solve(problem, settings)
    tell_notes(result.notes, problem)
    return problem.input, result


def _loaded(file: str, reading: Reading, saved: Path) -> tuple["InputGraph", Result]:
    from polytime.graph import ints
    from toolkit.check.answers import checked_value
    from toolkit.check.identity import check_same_graph
    from toolkit.check.labels import Labels
    from toolkit.check.rejection import Rejection
    from toolkit.check.saved import load, question_of, reread

    result = load(saved)
    if not isinstance(result, Result):
        raise InputError("this is not a result of `toolkit solve`", str(saved))
    graph = reread(file, result.graph, **reading.keywords())
    find = Labels(graph.labels).by_text
    try:
        problem = question_of(result, graph, find)
        check_same_graph(problem, result.graph)
        if paths := result.paths or ([result.path] if result.path else []):
            checked_value(problem, [ints(list(map(find, path))) for path in paths], result.edges)
        for one in result.alternatives or ():
            checked_value(problem, [ints(list(map(find, one["path"])))], one.get("edges"))
    except Rejection as rejection:
        raise InputError(str(rejection), str(saved)) from None
    return graph, result
