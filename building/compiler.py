"""Runs Cython and the C compiler on one module."""

import contextlib
import sys
import tempfile
from pathlib import Path

from building.modules import BuildError

# Cython's code for array views, compiled once instead of into every module.
SHARED = "polytime._views"


def compile_module(name: str, sources: Path, checked: bool, binary: Path) -> None:
    """Compile the translated module `name`, which lies under `sources`, to the file `binary`."""
    with contextlib.chdir(sources), tempfile.TemporaryDirectory(dir=binary.parent) as scratch:
        c_file = Path(*name.split(".")).with_suffix(".c")
        _run_cython(name, c_file, checked)
        _run_c_compiler(name, c_file, checked, scratch).replace(binary)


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


def _run_c_compiler(name: str, c_file: Path, checked: bool, scratch: str) -> Path:
    from setuptools import Distribution, Extension
    from setuptools.errors import CCompilerError

    flags = []
    if sys.platform != "win32":
        level = "-O0" if checked and name != SHARED else "-O2"
        flags = [level, "-g0", "-w", "-fwrapv", "-ffp-contract=off", "-fno-math-errno"]
    macros: list[tuple[str, str | None]] = [("CYTHON_CLINE_IN_TRACEBACK", "0")]
    extension = Extension(name, [str(c_file)], define_macros=macros, extra_compile_args=flags)
    command = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = scratch
    command.ensure_finalized()
    try:
        command.run()
    except CCompilerError as error:
        raise BuildError(f"the C compiler refused {name}: {error}") from None
    return Path(command.get_ext_fullpath(name))
