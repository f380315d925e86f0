"""The options that several commands share, in groups, and how commands talk to the user."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING, Annotated, Any

from polytime.problems import PROBLEMS
from toolkit.cli.parsing import Argument, Option
from toolkit.pose.flags import conditions_in
from toolkit.read.registry import FORMAT_NAMES
from toolkit.result import CONDITIONS
from toolkit.solve.settings import Settings
from toolkit.support.messages import printable, shown

if TYPE_CHECKING:
    from toolkit.graph.input_graph import InputGraph
    from toolkit.pose.problem import Problem


class Exit(IntEnum):
    OK = 0
    REJECTED = 1
    BAD_INPUT = 2
    INCONCLUSIVE = 3
    INTERRUPTED = 130


GraphFile = Annotated[str, Argument(metavar="FILE", help="The graph; - for standard input.")]
AsJson = Annotated[bool, Option("--json", help="Print JSON instead of text.")]


def _in_panel(panel: str) -> Callable[..., Any]:
    def option(flags: str, help: str, metavar: str | None = None) -> Any:
        return Option(flags, help=help, metavar=metavar, panel=panel)

    return option


_reading, _question, _search = map(_in_panel, ("Reading", "Question", "Search"))
_condition = _in_panel("Side conditions")
Text = str | None
Texts = list[str] | None


@dataclass(frozen=True)
class Reading:
    """How to read a file. The fields are the keywords of `read_graph`."""

    format: Annotated[Text, _reading("--format", f"One of {', '.join(FORMAT_NAMES)}.", "F")] = None
    directed: Annotated[
        bool | None, _reading("--directed/--undirected", "Override the file's direction.")
    ] = None
    source_column: Annotated[
        Text, _reading("--source-column", "A table's column of first ends.", "NAME_OR_NUMBER")
    ] = None
    target_column: Annotated[
        Text, _reading("--target-column", "A table's column of second ends.", "NAME_OR_NUMBER")
    ] = None
    header: Annotated[
        bool | None, _reading("--header/--no-header", "Whether a table has a header row.")
    ] = None
    delimiter: Annotated[
        Text, _reading("--delimiter", "What separates fields; also tab or space.", "CHAR")
    ] = None
    decimal: Annotated[Text, _reading("--decimal", "The decimal mark.", ".|,")] = None
    encoding: Annotated[Text, _reading("--encoding", "The text encoding.", "NAME")] = None
    part: Annotated[
        Text, _reading("--part", "Which sheet or network of several.", "NAME_OR_NUMBER")
    ] = None
    labels: Annotated[
        Text, _reading("--labels", "Name vertices by this attribute, such as label or id.", "NAME")
    ] = None

    def keywords(self) -> dict[str, Any]:
        """The options that were given."""
        return {key: value for key, value in vars(self).items() if value is not None}

    def read(self, file: str) -> "InputGraph":
        from toolkit.read.files import read_graph

        return read_graph(file, **self.keywords())


@dataclass(frozen=True)
class Question:
    """What to ask of a graph."""

    problem: Annotated[str, _question("--problem", f"One of {', '.join(PROBLEMS)}.", "P")] = "path"
    source: Annotated[
        list[str] | None,
        _question("--source", "Where the path starts, or a vertex of the cycle.", "V"),
    ] = None
    target: Annotated[list[str] | None, _question("--target", "Where the path ends.", "V")] = None
    weight: Annotated[Text, _question("--weight", "The edge weight to add up.", "NAME")] = None
    vertex_weights: Annotated[
        Text,
        _question("--vertex-weights", "An attribute, or a CSV of label, weight.", "NAME_OR_CSV"),
    ] = None
    at_least: Annotated[
        Text, _question("--at-least", "Stop at the first answer of this value.", "K")
    ] = None

    via: Annotated[Texts, _condition("--via", "A vertex to visit; repeat for more.", "V")] = None
    avoid: Annotated[Texts, _condition("--avoid", "A vertex to stay off; likewise.", "V")] = None
    sources: Annotated[
        Texts, _condition("--any-source", "Start at, or go round through, one of these.", "V")
    ] = None
    targets: Annotated[Texts, _condition("--any-target", "End at one of these.", "V")] = None
    max_edges: Annotated[int | None, _condition("--max-edges", "At most so many.", "K")] = None
    budget: Annotated[
        Texts, _condition("--budget", "An edge attribute sums to at most this.", "NAME=LIMIT")
    ] = None
    minimize: Annotated[bool, _condition("--minimize", "Seek the least value.")] = False
    top: Annotated[int | None, _condition("--top", "List so many of the best answers.", "K")] = None

    def keywords(self) -> dict[str, Any]:
        """Those of a `Query`: the last of a repeated end counts, and a remark says so."""
        ends = {"source": self.source or [], "target": self.target or []}
        remarks = tuple(
            f"--{end} was given {len(given)} times; only the last, {shown(given[-1])}, counts"
            for end, given in ends.items()
            if len(given) > 1
        )
        last = {end: given[-1] if given else None for end, given in ends.items()}
        options = {key: value for key, value in vars(self).items() if key not in CONDITIONS}
        return options | last | {"remarks": remarks, "conditions": conditions_in(vars(self))}

    def about(self, graph: "InputGraph") -> "Problem":
        from toolkit.pose.problem import Problem

        asked = self.keywords()
        return Problem.build(
            graph.with_remarks(asked["remarks"]),
            self.problem,
            source=asked["source"],
            target=asked["target"],
            weight=self.weight,
            vertex_weight=self.vertex_weights,
            at_least=self.at_least,
            **asked["conditions"],
        )


@dataclass(frozen=True)
class Search:
    """How to solve. The fields are those of `Settings`."""

    method: Annotated[str, _search("--method", "See `toolkit methods`.", "NAME")] = "auto"
    time_limit: Annotated[
        float | None, _search("--time-limit", "Then give the best answer and bound.", "SECONDS")
    ] = None
    workers: Annotated[int | None, _search("--workers", "Cores to use; all by default.", "N")] = (
        None
    )
    seed: Annotated[int, _search("--seed", "For the random choices.", "N")] = 0
    warm_start: Annotated[
        bool, _search("--warm-start", "Give an exact method the polynomial path and bound.")
    ] = False
    cross_check: Annotated[
        bool, _search("--cross-check", "Have CP-SAT and SAT prove the answer anew.")
    ] = False

    def settings(self, **more: Any) -> Settings:
        return Settings(**(vars(self) | more))


def read_problem(file: str, reading: Reading, question: Question) -> "Problem":
    """Read the graph, and say on standard error what was read."""
    problem = question.about(reading.read(file))
    tell(problem.summary())
    for remark in problem.remarks:
        tell(f"Note: {remark}")
    return problem


def tell_notes(notes: list[str], problem: "Problem") -> None:
    """Those of a result, but for the ones that `read_problem` has told."""
    for note in notes:
        if note not in problem.remarks:
            tell(f"Note: {note}")


def tell(message: str) -> None:
    """One line on standard error."""
    print(printable(message), file=sys.stderr, flush=True)
