"""The `toolkit` command. Commands import solvers only when they run."""

import gc
import io
import os
import signal
import sys
from typing import Annotated

import typer

from toolkit.cli.batch import batch
from toolkit.cli.classify import classify
from toolkit.cli.common import Exit, as_command
from toolkit.cli.compare import compare
from toolkit.cli.draw import draw
from toolkit.cli.export import export
from toolkit.cli.generate import generate
from toolkit.cli.methods import methods
from toolkit.cli.output import discard_output
from toolkit.cli.solve import solve
from toolkit.cli.verify import verify
from toolkit.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False)
for _command in (solve, classify, verify, methods, generate, export, compare, batch, draw):
    app.command()(as_command(_command))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"longest-path-toolkit {__version__}")
        raise typer.Exit


@app.callback()
def _toolkit(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    """Longest paths, cycles and path covers, with proofs that they are optimal."""


def main() -> None:
    gc.set_threshold(100_000)  # importing numba makes many objects and no garbage
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            app(prog_name="toolkit")
        finally:
            gc.freeze()  # the collector need not go through them all on the way out
            sys.stdout.flush()
    except BrokenPipeError:
        discard_output()
    except KeyboardInterrupt:
        sys.exit(Exit.INTERRUPTED)
    except SystemExit as leaving:
        supervisor = sys.modules.get("toolkit.solve.supervisor")
        if supervisor and supervisor.work_was_left_running() and isinstance(leaving.code, int):
            os._exit(leaving.code)  # tearing Python down under a running solver can crash it
        raise
