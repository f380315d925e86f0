"""The `toolkit` command. Only the command that runs is imported, and the solvers it needs."""

import gc
import importlib
import io
import os
import signal
import sys
from collections.abc import Callable, Sequence

from toolkit.cli.common import Exit, tell
from toolkit.cli.output import discard_output
from toolkit.cli.parsing import Command
from toolkit.errors import InputError
from toolkit.support.messages import nearest, shown
from toolkit.version import __version__

# Each is a function in the module of the same name.
COMMANDS = (
    "solve",
    "classify",
    "verify",
    "methods",
    "generate",
    "export",
    "compare",
    "batch",
    "draw",
)


def command(name: str) -> Callable[..., None]:
    if name not in COMMANDS:
        hint = nearest(name, COMMANDS) or "; see --help"
        raise InputError(f"there is no command {shown(name)}{hint}")
    function: Callable[..., None] = getattr(importlib.import_module(f"{__name__}.{name}"), name)
    return function


def run(words: Sequence[str]) -> None:
    """Bad input ends in one line and exit code 2."""
    if not words or words[0] in ("--help", "-h"):
        print(_help())
        sys.exit(Exit.OK if words else Exit.BAD_INPUT)
    if words[0] == "--version":
        print(f"longest-path-toolkit {__version__}")
        return
    try:
        Command(command(words[0])).run(words[1:])
    except InputError as error:
        tell(f"Error: {error}")
        sys.exit(Exit.BAD_INPUT)


def _help() -> str:
    summaries = {name: (command(name).__doc__ or "").partition("\n")[0] for name in COMMANDS}
    return "\n".join(
        [
            "Usage: toolkit COMMAND [options]",
            "",
            "Longest paths, cycles and path covers, with proofs that they are optimal.",
            "",
            *(f"  {name:<11}{summary}" for name, summary in summaries.items()),
            "",
            "  --version  Print the version.",
            "  --help     Show this; after a command, its options.",
        ]
    )


def main() -> None:
    gc.set_threshold(100_000)  # importing makes many objects and no garbage
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # numpy would start threads that we never use
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            run(sys.argv[1:])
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
