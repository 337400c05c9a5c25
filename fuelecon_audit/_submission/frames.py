"""Data frames as lists of records, through narwhals."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from .._model.text import quoted
from ..errors import InputError


def as_records(table: Any) -> Iterable[Mapping[str, object]]:
    """Return a frame's rows, with its missing values blank. Anything else is already records."""
    if isinstance(table, list | tuple):
        return table
    import narwhals

    if any(getattr(getattr(table, "index", None), "names", ())):
        table = _with_its_index(table)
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


def _with_its_index(frame: Any) -> Any:
    """pandas keeps a column that was made its index apart from the others, or else in both."""
    flat = frame.reset_index(allow_duplicates=True)
    levels = frame.index.nlevels
    repeated = []
    for level, name in enumerate(frame.index.names):
        others = list(flat.columns[levels:])
        if name not in others:
            continue
        column = flat.iloc[:, levels + others.index(name)]
        if not flat.iloc[:, level].astype(object).equals(column.astype(object)):
            raise InputError(
                f"The frame's index and one of its columns are both named {quoted(name)}, and "
                "they differ. Rename one, or drop the index with reset_index(drop=True)."
            )
        repeated.append(level)
    return flat.iloc[:, [at for at in range(flat.shape[1]) if at not in repeated]]


def _cells(series: Any) -> list[object]:
    import narwhals

    blanks = series.is_null().to_list()
    # Widened to 64 bits, 0.139 would become 0.13899999856948853.
    values = series.cast(narwhals.String) if series.dtype == narwhals.Float32 else series
    pairs = zip(values.to_list(), blanks, strict=True)
    return [None if is_blank or value != value else value for value, is_blank in pairs]
