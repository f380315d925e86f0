"""The values beyond those of any answer. Compiled, so that kernels read them as constants."""

from polytime.native import kernel  # noqa: F401

# The prize of an end that is not allowed, and the value or bound where no answer exists.
IMPOSSIBLE: int = -(1 << 61)
# A sum that holds up to three IMPOSSIBLE terms does not overflow, and lies below this.
LOWEST_VALUE: int = -(1 << 60)
UNBOUNDED: int = 1 << 61
