"""Turns a C file into an extension module: with the machine's compiler, or else with Zig's."""

import subprocess
import sys
import sysconfig
import tempfile
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from building.modules import BuildError

# Integers wrap round, and floats are rounded alike on every processor.
FLAGS = ["-g0", "-w", "-fwrapv", "-ffp-contract=off", "-fno-math-errno"]


def compile_c(name: str, c_file: Path, level: int, scratch: Path) -> Path:
    """Compile at this level of optimisation, to a file under `scratch`."""
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        raise BuildError("this Python lacks its C headers: install python3-dev or python3-devel")
    if has_own_compiler():
        return _with_own_compiler(name, c_file, level, scratch)
    if find_spec("ziglang"):
        return _with_zig(name, c_file, level, scratch)
    raise BuildError(f"{name} needs compiling, and there is no C compiler: `pip install ziglang`")


@cache
def has_own_compiler() -> bool:
    """Found by trial, because a `cc` may be a stub or lack the C library."""
    with tempfile.TemporaryDirectory() as scratch:
        c_file = Path(scratch, "trial.c")
        c_file.write_text("#include <stdlib.h>\nvoid *PyInit_trial(void) { return NULL; }\n")
        try:
            _with_own_compiler("trial", c_file, 0, Path(scratch))
        except BuildError:
            return False
    return True


def _with_own_compiler(name: str, c_file: Path, level: int, scratch: Path) -> Path:
    from setuptools import Distribution, Extension
    from setuptools.errors import BaseError, CCompilerError

    flags = [] if sys.platform == "win32" else [f"-O{level}", *FLAGS]
    extension = Extension(name, [str(c_file)], extra_compile_args=flags)
    command = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = str(scratch)
    try:
        command.ensure_finalized()
        command.run()
    except (BaseError, CCompilerError, OSError) as error:
        raise BuildError(f"the C compiler refused {name}: {error}") from None
    return Path(command.get_ext_fullpath(name))


def _with_zig(name: str, c_file: Path, level: int, scratch: Path) -> Path:
    binary = scratch / f"module{sysconfig.get_config_var('EXT_SUFFIX')}"
    command = [sys.executable, "-m", "ziglang", "cc", str(c_file), "-o", str(binary), "-shared"]
    command += [f"-O{level}", *FLAGS, "-DNDEBUG", "-mcpu=baseline", "-fno-sanitize=undefined"]
    command += [f"-I{sysconfig.get_path(folder)}" for folder in ("include", "platinclude")]
    if sys.platform == "win32":
        command += [f"-L{sys.base_prefix}/libs", f"-lpython3{sys.version_info.minor}"]
    elif sys.platform == "darwin":
        command += ["-undefined", "dynamic_lookup"]
    if subprocess.run(command).returncode:
        raise BuildError(f"the C compiler refused {name}")
    return binary
