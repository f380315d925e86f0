"""Compiles changed kernels before tests/conftest.py imports any of them."""

import os

import pytest

from building.modules import BuildError
from building.update import update

if "PYTEST_XDIST_WORKER" not in os.environ:
    try:
        update()
    except BuildError as error:
        raise pytest.UsageError(error) from None
