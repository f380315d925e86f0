"""`toolkit generate`."""

from pathlib import Path
from typing import Annotated

from toolkit import generators
from toolkit.cli.parsing import Argument, Option
from toolkit.generators import DEFAULT_DEGREE, FAMILIES
from toolkit.support.files import check_writable
from toolkit.write.graphs import WRITABLE_FORMATS, write_graph


def generate(
    family: Annotated[str, Argument(metavar="FAMILY", help=f"One of {', '.join(FAMILIES)}.")],
    vertices: Annotated[int, Option(metavar="N", help="How many; roughly, for a grid.")],
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same graph.")] = 0,
    degree: Annotated[
        float, Option(metavar="D", help="The average degree, where the family allows it.")
    ] = DEFAULT_DEGREE,
    delete: Annotated[int, Option(metavar="K", help="Then delete K random edges.")] = 0,
    add: Annotated[int, Option(metavar="K", help="Then add K random edges.")] = 0,
    blocked: Annotated[
        float | None, Option(metavar="SHARE", help="The share of a grid's cells that is blocked.")
    ] = None,
    output: Annotated[
        Path | None, Option(metavar="FILE", help="Where to write; standard output by default.")
    ] = None,
    format: Annotated[
        str | None,
        Option(metavar="F", help=f"One of {', '.join(WRITABLE_FORMATS)}; else by extension."),
    ] = None,
) -> None:
    """Write a random, connected member of a graph class, or a graph a few edges from one."""
    if output is not None:
        check_writable(output)
    graph = generators.generate(
        family, vertices, seed, degree=degree, delete=delete, add=add, blocked=blocked
    )
    write_graph(graph, output or "-", format)
