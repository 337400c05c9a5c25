"""CSV and TSV, in whatever encoding, line end and separator they were saved with."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from .._model import rules
from .._model.notices import Notice
from ..errors import InputError
from . import limits
from .sheets import Sheet

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_END = "\ue000"  # a line of our own after the last; an unclosed quote swallows it


def find_encoding(name: str, data: bytes, notices: list[Notice]) -> str:
    import chardet

    encoding = chardet.detect(data, max_bytes=len(data), include_encodings=_ENCODINGS)["encoding"]
    if encoding is None:
        raise not_text(name)
    if encoding == "Windows-1252" and not data.isascii():
        message = f"{name} is not UTF-8, so it was read as Windows-1252 (cp1252)."
        notices.append(Notice(rules.READING, message))
    return encoding


def not_text(name: str) -> InputError:
    return InputError(
        f"{name}: it is not a workbook, and not complete text in UTF-8, UTF-16 or Windows-1252. "
        'Save it as .xlsx or as "CSV UTF-8".'
    )


def read_delimited(name: str, data: bytes, encoding: str, known: Callable[[str], bool]) -> Sheet:
    """`known` says whether a cell is a header that we know, which shows the right separator."""
    if max(data.count(b"\n"), data.count(b"\r")) > limits.ROWS:
        raise limits.exceeded(name, "rows", limits.ROWS)

    def lines() -> Iterator[str]:
        longest = limits.LINE_CHARACTERS
        text = io.TextIOWrapper(io.BytesIO(data), encoding, newline="")
        try:
            while line := text.readline(longest + 1):
                if len(line) > longest:
                    cure = "Check that it is a table."
                    raise limits.exceeded(name, "characters in a line", longest, cure)
                yield line
        except UnicodeDecodeError:
            raise not_text(name) from None
        yield _END

    top = list(islice(filter(str.strip, lines()), 1000))

    def headers_found(separator: str) -> int:
        split = [line.split(separator, 200) for line in top if separator in line]
        return max(
            (sum(map(known, cells[:30])) for cells in split if not _only_figures(cells)), default=0
        )

    def likelihood(separator: str) -> tuple[int, int, int]:
        """Where no header is known, the one that divides every line is the likeliest.

        Under a title none does, and then it is the one that divides the most lines alike.
        """
        found = headers_found(separator)
        counts = [line.count(separator) for line in top[: 5 if found else 50]]
        alike = 0 if found else max(Counter(filter(None, counts)).values(), default=0)
        return found, min(counts[:5], default=0), alike

    declared = re.fullmatch(r'"?sep=(.)"?\s*', next(lines()), re.IGNORECASE)
    separator = declared[1] if declared else max(",;\t|", key=likelihood)
    # Excel hides a `sep=` line, so the rows are numbered without it.
    rows = _records(name, islice(lines(), 1 if declared else 0, None), separator)
    unfinished = not data.rstrip(b"\0").endswith((b"\n", b"\r"))
    return Sheet(name, None, rows, separator=separator, ends_mid_line=unfinished)


def _only_figures(cells: list[str]) -> bool:
    """Too many numbers for a header, so there is no need to look at its words."""
    return sum(cell[:1].isdigit() for cell in cells[:30]) > 2


def _records(name: str, lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    line, end, most = 0, [_END], limits.WORKBOOK_COLUMNS
    try:
        for cells in reader:
            if cells == end:
                return
            if reader.line_num > line + 1 and _swallows_rows(cells, separator):
                break
            line = reader.line_num
            if len(cells) > most:
                cure = "Check that it is a table, with a record on each line."
                raise limits.exceeded(f"{name}, line {line}", "columns", most, cure)
            yield cells
    except csv.Error:
        raise limits.long_cell(f"{name}, line {line + 1}") from None
    raise InputError(
        f"{name}, line {line + 1}: a quote is opened and not closed. "
        "Close it, or export the file again if it was cut off."
    )


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell of several lines looks like rows that two stray quotes have joined."""
    several = (cell for cell in cells if "\n" in cell or "\r" in cell)
    return _END in cells[-1] or any(
        cell.count(separator) >= max(len(cells) - 1, 3) for cell in several
    )
