"""Brings compiled modules up to date.

A binary is kept under a digest of all that went into it. So no clock is trusted, and going back
to an earlier branch, or from the checked build to the fast one, compiles nothing.
"""

import hashlib
import inspect
import os
import sys
import sysconfig
from collections.abc import Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import version
from pathlib import Path

from building import compiler, toolchain
from building.modules import PACKAGES, ROOT, Module, find_modules
from building.translation import Translation, translate

SUFFIX: str = sysconfig.get_config_var("EXT_SUFFIX")
NATIVE_PXD = Path("polytime/native.pxd")


def update(root: Path = ROOT, packages: Iterable[str] = PACKAGES, into: Path | None = None) -> None:
    """Put a binary of each kernel module beside its source, or in the same place under `into`."""
    into = into or root
    checked = os.environ.get("CHECK_BOUNDS", "0") not in ("", "0")
    cache = Path(os.environ.get("KERNEL_CACHE") or ROOT / "build" / "binaries").resolve()
    modules = find_modules(root, packages)
    translations = {name: translate(module, modules) for name, module in modules.items()}

    settings = [SUFFIX, sysconfig.get_platform(), version("Cython"), str(checked)]
    settings += [os.environ.get(name, "") for name in ("CC", "CFLAGS", "ARCHFLAGS")]
    settings += [inspect.getsource(compiler), inspect.getsource(toolchain)]
    binaries = {compiler.SHARED: cache / _digest(settings)}
    settings.append((ROOT / NATIVE_PXD).read_text())
    for name, translation in translations.items():
        declarations = [translations[other].pxd for other in _reached(name, modules)]
        binaries[name] = cache / _digest([*settings, name, translation.pyx, *declarations])

    if missing := {name: binary for name, binary in binaries.items() if not binary.exists()}:
        cache.mkdir(parents=True, exist_ok=True)
        sources = root / "build" / "kernels"
        _write_sources(translations, sources)
        _compile_all(missing, sources, checked)

    wanted = {into / (name.replace(".", "/") + SUFFIX): file for name, file in binaries.items()}
    for package in packages:
        for orphan in set((into / package).rglob(f"*{SUFFIX}")) - wanted.keys():
            orphan.unlink()
    for target, binary in wanted.items():
        _write(target, binary.read_bytes())


def _digest(parts: list[str]) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]


def _reached(name: str, modules: Mapping[str, Module]) -> list[str]:
    """The module, and the kernel modules that it imports, directly or not."""
    reached = [name]
    for module in reached:
        reached += sorted((modules[module].imported & modules.keys()) - set(reached))
    return reached


def _write_sources(translations: Mapping[str, Translation], sources: Path) -> None:
    files = {NATIVE_PXD: (ROOT / NATIVE_PXD).read_text()}
    for name, translation in translations.items():
        path = Path(*name.split("."))
        files[path.with_suffix(".pyx")], files[path.with_suffix(".pxd")] = translation
    for path, text in files.items():
        _write(sources / path, text.encode())
        for package in path.parents[:-1]:
            (sources / package / "__init__.py").touch()


def _compile_all(binaries: Mapping[str, Path], sources: Path, checked: bool) -> None:
    with ProcessPoolExecutor(min(len(binaries), os.cpu_count() or 1)) as pool:
        jobs = {
            name: pool.submit(compiler.compile_module, name, sources, checked, binary)
            for name, binary in binaries.items()
        }
        for name, job in jobs.items():
            print("compiling", name, file=sys.stderr)
            job.result()


def _write(path: Path, content: bytes) -> None:
    """Replace the file in one step: writing into a loaded binary would crash its process."""
    if path.exists() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"{path.name}.{os.getpid()}")
    draft.write_bytes(content)
    draft.replace(path)
