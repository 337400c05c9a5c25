"""Tables as lists of records: a JSON file, or rows that a program holds in memory."""

from __future__ import annotations

import datetime
import json
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import chain

from .._model.text import quoted
from ..errors import InputError
from . import limits
from .delimited import not_text
from .sheets import Sheet, Unreadable

_NESTED = (list, dict, set)
_TOKENS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


def read_json(name: str, data: bytes, encoding: str) -> Iterator[Sheet]:
    # Counted before anything is parsed, which takes many times the file's size in memory.
    if max(data.count(b"{") - 1, data.count(b",") - data.count(b":")) > limits.ROWS:
        raise limits.exceeded(name, "rows", limits.ROWS)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        raise not_text(name) from None
    _refuse_deep_nesting(name, text)
    try:
        document = json.loads(
            text,
            parse_float=_number,
            parse_int=_number,
            parse_constant=Decimal,
            object_pairs_hook=_without_duplicates,
        )
    except _TwiceError as twice:
        raise InputError(f"{name}: the key {quoted(twice)} appears twice. Join the two.") from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: it is not valid JSON "
            f"({error.msg}). Correct it, or export it again if it was cut off."
        ) from None
    return _sheets(name, None, document)


def _sheets(file: str, name: str | None, value: object) -> Iterator[Sheet]:
    """Whatever the shape, every value lands in some sheet, so that the ledger counts it."""
    if isinstance(value, list):
        if any(isinstance(item, dict) for item in value):
            yield from_records(file, name, value)
        else:
            lines = (item if isinstance(item, list) else [item] for item in value)
            yield Sheet(file, name, [list(map(_cell, line)) for line in lines])
    elif isinstance(value, dict):
        inner = {key: each for key, each in value.items() if isinstance(each, list | dict)}
        if own := {key: each for key, each in value.items() if key not in inner}:
            yield from_records(file, name, [own])
        for key, each in inner.items():
            yield from _sheets(file, f"{name}.{key}" if name else key, each)
    else:
        yield Sheet(file, name, [[_cell(value)]])


def from_records(file: str, table: str | None, records: Iterable[object]) -> Sheet:
    records = list(records)
    if len(records) > limits.ROWS:
        raise limits.exceeded(file, "rows", limits.ROWS)
    mappings = [record for record in records if isinstance(record, Mapping)]
    headers = list(dict.fromkeys(chain.from_iterable(mappings)))
    if len(headers) > limits.JSON_KEYS:
        raise limits.exceeded(
            file, "different keys", limits.JSON_KEYS, "Use the same keys in each row."
        )

    def cells(record: object) -> list[object]:
        if not isinstance(record, Mapping):
            return [Unreadable("the row is not an object of names and values.")] * len(headers)
        return [_cell(record.get(header)) for header in headers]

    names: list[object] = [str(header) for header in headers]
    rows = chain([names], map(cells, records))
    nested = {key for each in mappings for key, cell in each.items() if isinstance(cell, _NESTED)}
    return Sheet(file, table, rows, first_row=0, nested={headers.index(key) for key in nested})


def _cell(value: object) -> object:
    if isinstance(value, float):
        return Decimal(repr(float(value)))
    if isinstance(value, _NESTED):
        return Unreadable("it holds a list or an object. Give one value.")
    if type(value) is bool:
        return str(value).upper()
    if type(value) is int:
        return Decimal(value)
    # pandas writes a missing date as NaT, which passes for a date and is unequal to itself.
    if isinstance(value, datetime.date) and value != value:
        return ""
    return "" if value is None else value


def _number(text: str) -> Decimal | Unreadable:
    try:
        return Decimal(text)
    except ArithmeticError:
        return Unreadable(f"{quoted(text)} has an absurd exponent. Correct it.")


class _TwiceError(Exception):
    pass


def _without_duplicates(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record = dict(pairs)
    if len(record) < len(pairs):
        for name, value in pairs:
            last = record[name]
            if value is not last and (isinstance(value, _NESTED) or isinstance(last, _NESTED)):
                raise _TwiceError(name)
            if value != record[name]:
                record[name] = Unreadable("the key appears twice, with different values. Keep one.")
    return record


def _refuse_deep_nesting(name: str, text: str) -> None:
    depth = 0
    for token in _TOKENS.finditer(text):
        first = text[token.start()]
        if first in "[{":
            depth += 1
        elif first in "]}":
            depth -= 1
        if depth > limits.JSON_DEPTH:
            cure = "Give each table as a list of flat objects."
            raise limits.exceeded(name, "levels of nesting", limits.JSON_DEPTH, cure)
