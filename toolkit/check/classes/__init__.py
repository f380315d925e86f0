"""Checks of membership in a graph class, and of the reasons against it.

Each class has a module here with the functions `check_member` and `check_non_member`. If a result
may rest on its algorithm, the module also says for which questions, as `THEOREM`.
"""

import importlib
from collections.abc import Mapping
from types import ModuleType

from toolkit.check.classes.fields import Adjacency, Fields
from toolkit.check.classes.theorem import Theorem
from toolkit.check.rejection import require
from toolkit.registry import CLASSES


def theorem_for(name: object) -> Theorem | None:
    return getattr(_checker(str(name)), "THEOREM", None) if name in CLASSES else None


def _checker(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name.replace('-', '_')}")


def check_class(name: str, member: bool, certificate: Fields, adjacency: Adjacency) -> None:
    """Raise a Rejection unless `certificate` shows that the graph is, or is not, a member."""
    require(name in CLASSES, f"there is no class called {name!r}")
    require(isinstance(member, bool), "membership is neither true nor false")
    require(isinstance(certificate, Mapping), "the certificate is not an object")
    checker = _checker(name)
    (checker.check_member if member else checker.check_non_member)(certificate, adjacency)
