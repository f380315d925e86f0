"""Hands the kernels to building/. All else about the package is in pyproject.toml."""

import compileall
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

sys.path.insert(0, str(Path(__file__).parent))

from building.compiler import SHARED
from building.modules import PACKAGES, find_modules
from building.toolchain import has_own_compiler
from building.update import update


class BuildKernels(build_ext):
    def run(self) -> None:
        update(into=None if self.inplace else Path(self.build_lib))
        # pip does this for other installs. Where Python may not, every run would start anew.
        for package in PACKAGES if self.inplace else ():
            compileall.compile_dir(package, quiet=1)


if __name__ == "__main__":
    setup(
        ext_modules=[Extension(name, []) for name in (SHARED, *find_modules())],
        setup_requires=[] if has_own_compiler() else ["ziglang>=0.13"],
        cmdclass={"build_ext": BuildKernels},
    )
