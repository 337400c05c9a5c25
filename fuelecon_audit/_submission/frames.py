"""Data frames as lists of records, through narwhals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..errors import InputError


def as_records(table: Any) -> Iterable[Mapping[str, object]]:
    """Return a frame's rows, with its missing values blank. Anything else is already records."""
    if isinstance(table, list | tuple):
        return table
    import narwhals

    # pandas keeps a column that was made its index apart from the others.
    if any(getattr(getattr(table, "index", None), "names", ())):
        table = table.reset_index()
    try:
        frame = narwhals.from_native(table, pass_through=True)
    except narwhals.exceptions.DuplicateError:
        raise InputError("The frame has two columns of one name. Rename one.") from None
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, narwhals.DataFrame):
        columns = [_cells(series) for series in frame.iter_columns()]
        return [dict(zip(frame.columns, row, strict=True)) for row in zip(*columns, strict=True)]
    if not isinstance(table, Iterable):
        raise InputError(f"A {type(table).__name__} is no table. Give a path, a frame or a list.")
    return table


def _cells(series: Any) -> list[object]:
    import narwhals

    blanks = series.is_null().to_list()
    # Widened to 64 bits, 0.139 would become 0.13899999856948853.
    values = series.cast(narwhals.String) if series.dtype == narwhals.Float32 else series
    pairs = zip(values.to_list(), blanks, strict=True)
    return [None if is_blank or value != value else value for value, is_blank in pairs]
