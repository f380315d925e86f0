"""Graph structure, heuristics and bounds, on numpy alone."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from polytime.intervals import compact_intervals, interval_to_convex

__all__ = ["compact_intervals", "interval_to_convex"]


def __getattr__(name: str) -> Any:
    """Import numpy only once a function is asked for."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from polytime import intervals

    return getattr(intervals, name)
