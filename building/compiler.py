"""Runs Cython and the C compiler on one module."""

import contextlib
import tempfile
from pathlib import Path

from building.modules import BuildError
from building.toolchain import compile_c

# Cython's code for array views, compiled once instead of into every module.
SHARED = "polytime._views"


def compile_module(name: str, sources: Path, checked: bool, binary: Path) -> None:
    """Compile the translated module `name`, which lies under `sources`, to the file `binary`."""
    with contextlib.chdir(sources), tempfile.TemporaryDirectory(dir=binary.parent) as scratch:
        c_file = Path(*name.split(".")).with_suffix(".c")
        _run_cython(name, c_file, checked)
        compile_c(name, c_file, 1 if checked else 2, Path(scratch)).replace(binary)


def _run_cython(name: str, c_file: Path, checked: bool) -> None:
    from Cython.Build.SharedModule import generate_shared_module
    from Cython.Compiler import Main, Options

    directives = {
        "language_level": 3,
        "infer_types": True,
        "boundscheck": checked,
        "initializedcheck": checked,
        "wraparound": False,
        "cpow": True,
        "binding": False,
        "show_performance_hints": False,
        "auto_pickle": False,
    }
    options = Options.CompilationOptions(
        Options.default_options, compiler_directives=directives, include_path=["."]
    )
    if name == SHARED:
        options.shared_c_file_path = str(c_file)
        generate_shared_module(options)
        return
    options.shared_utility_qualified_name = SHARED
    if Main.compile_single(str(c_file.with_suffix(".pyx")), options, name).num_errors:
        raise BuildError(f"Cython refused {name}")
