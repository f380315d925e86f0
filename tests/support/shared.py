"""Public graphs and published values, which live outside the project."""

import os
from pathlib import Path

import pytest

SHARED = Path(os.environ.get("TOOLKIT_SHARED", Path(__file__).parents[3] / "shared"))
NO_DATA = "set TOOLKIT_SHARED to the data"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason=NO_DATA)
