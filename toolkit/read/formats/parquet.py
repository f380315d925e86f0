"""Parquet tables, through pyarrow."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from toolkit.graph.input_graph import InputGraph
from toolkit.read.formats.sheets import as_text, check_unpacked, graph_of, library_errors
from toolkit.read.text.source import Source
from toolkit.support.extras import import_extra
from toolkit.support.messages import listed

_UNNAMED_INDEX = "__index_level_0__"  # of pandas


def read(source: Source) -> InputGraph:
    arrow = import_extra("pyarrow", "parquet", "a Parquet file")
    parquet = import_extra("pyarrow.parquet", "parquet", "a Parquet file")
    with library_errors(source, "Parquet file"):
        file = parquet.ParquetFile(arrow.BufferReader(source.data))
        _check_size(source, file.metadata)
        is_plain = {field.name: _is_plain(arrow.types, field.type) for field in file.schema_arrow}
        names = sorted(filter(is_plain.get, is_plain), key=lambda name: name != _UNNAMED_INDEX)
        if skipped := [name for name in is_plain if not is_plain[name]]:
            source.remarks.append(f"skipped the nested or binary columns {listed(skipped)}")
        # A long text that many rows repeat is then held once.
        file = parquet.ParquetFile(arrow.BufferReader(source.data), read_dictionary=names)
        text = as_text(source, _rows(file, names))
    return graph_of(source, text, "parquet", header=True)


def _check_size(source: Source, metadata: Any) -> None:
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    chunks = [group.column(index) for group in groups for index in range(group.num_columns)]
    size = sum(max(chunk.total_uncompressed_size, 2 * chunk.num_values) for chunk in chunks)
    check_unpacked(source, size)


def _is_plain(types: Any, kind: Any) -> bool:
    binary = types.is_binary, types.is_large_binary, types.is_fixed_size_binary
    is_extension = hasattr(kind, "extension_name")
    return not (types.is_nested(kind) or is_extension or any(test(kind) for test in binary))


def _rows(file: Any, names: list[str]) -> Iterator[list[str]]:
    yield ["" if name == _UNNAMED_INDEX else name for name in names]
    for batch in file.iter_batches(columns=names, use_threads=False):
        yield from map(list, zip(*(_texts(batch.column(name)) for name in names), strict=True))


def _texts(column: Any) -> list[str]:
    if hasattr(column, "dictionary"):
        texts = _texts(column.dictionary)
        return ["" if code is None else texts[code] for code in column.indices.to_pylist()]
    return [text or "" for text in column.cast("large_string").to_pylist()]
