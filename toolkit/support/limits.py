"""The sizes beyond which input is refused. docs/formats.md lists them."""

from toolkit.errors import InputError

MAX_VERTICES = 20_000_000
MAX_EDGES = 100_000_000
MAX_COMPUTED_EDGES = 20_000_000  # between all pairs of the points in a file
MAX_FILE_BYTES = 1 << 31  # after decompression
MAX_LINE_BYTES = 1 << 26  # in formats that have one record a line
MAX_NESTING = 100
MAX_COLUMNS = 1_000  # of a table of edges

# Data that has grown past the first figure, at more than the second, is a compression bomb.
FREE_EXPANSION_BYTES = 1 << 25
MAX_EXPANSION_RATIO = 200

# The smallest float is in range, and so is the sum of the largest weights along any path.
MIN_WEIGHT_EXPONENT = -330
MAX_WEIGHT_EXPONENT = 300
MAX_NUMBER_LENGTH = 400
MAX_DENOMINATOR_BITS = 1 << 14  # of the common denominator, when weights are fractions


def check_size(vertices: int, edges: int, file: str | None, line: int | None = None) -> None:
    """Refuse a graph that is too large. Readers call this before they allocate anything."""
    for count, limit, what in (vertices, MAX_VERTICES, "vertices"), (edges, MAX_EDGES, "edges"):
        if count > limit:
            raise InputError(f"{count:,} {what} are more than the limit of {limit:,}", file, line)


def check_expansion(unpacked: int, packed: int, file: str) -> None:
    """Refuse data that grows too much as it is unpacked."""
    if unpacked > max(FREE_EXPANSION_BYTES, MAX_EXPANSION_RATIO * packed):
        raise InputError(
            f"it expands more than the limit of {MAX_EXPANSION_RATIO} times, "
            "like a compression bomb; if you trust it, decompress it first or save it as text",
            file,
        )


def check_bytes(size: int, file: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"it is over the limit of {MAX_FILE_BYTES:,} bytes", file)
