"""Optional dependencies."""

import importlib
from types import ModuleType

from toolkit.errors import InputError


class MissingExtraError(InputError):
    """The message says how to install what is missing."""


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(module)
    except ImportError:
        command = f'pip install "longest-path-toolkit[{extra}]"'
        raise MissingExtraError(
            f'{purpose} needs the extra {extra}: {command}, or in a clone pip install ".[{extra}]"'
        ) from None
