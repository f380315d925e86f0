"""Proved longest paths, cycles, trails and covers. The names in `__all__` are the public ones."""

import importlib
from typing import TYPE_CHECKING, Any

from toolkit.errors import InputError
from toolkit.version import __version__

if TYPE_CHECKING:
    from toolkit.api import (
        hamiltonian_cycle,
        hamiltonian_path,
        longest_cycle,
        longest_path,
        longest_trail,
        path_cover,
        verify,
    )
    from toolkit.classification import classify
    from toolkit.modelling import model
    from toolkit.read.files import read_graph
    from toolkit.result import Progress, Result, Status

__all__ = [
    "InputError",
    "Progress",
    "Result",
    "Status",
    "__version__",
    "classify",
    "hamiltonian_cycle",
    "hamiltonian_path",
    "longest_cycle",
    "longest_path",
    "longest_trail",
    "model",
    "path_cover",
    "read_graph",
    "verify",
]

# Each is imported on first use, so that `toolkit --help` starts at once.
_HOMES = {
    "Progress": "result",
    "Result": "result",
    "Status": "result",
    "classify": "classification",
    "model": "modelling",
    "read_graph": "read.files",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'toolkit' has no attribute {name!r}")
    return getattr(importlib.import_module(f"toolkit.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
