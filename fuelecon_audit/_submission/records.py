"""Tables as lists of records: a JSON file, or rows that a program holds in memory."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from itertools import chain

from .._model.text import quoted
from ..errors import InputError
from . import limits
from .sheets import Sheet, Unreadable

_TOKENS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


def read_json(name: str, text: str) -> Iterator[Sheet]:
    _refuse_deep_nesting(name, text)
    try:
        document = json.loads(
            text,
            parse_float=_number,
            parse_int=_number,
            parse_constant=Decimal,
            object_pairs_hook=_without_duplicates,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: it is not valid JSON "
            f"({error.msg}). Correct it, or export it again if it was cut off."
        ) from None
    tables = document if isinstance(document, dict) else {None: document}
    for table, records in tables.items():
        if isinstance(records, Unreadable):
            raise InputError(f"{name}: the key {quoted(table)} appears twice. Join its two lists.")
        yield from_records(name, table, records if isinstance(records, list) else [])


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
    return Sheet(file, table, rows, first_row=0)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return Decimal(repr(float(value)))
    if isinstance(value, list | dict | set):
        return Unreadable("it holds a list or an object. Give one value.")
    if type(value) is int:
        return Decimal(value)
    return "" if value is None else value


def _number(text: str) -> Decimal | Unreadable:
    try:
        return Decimal(text)
    except ArithmeticError:
        return Unreadable(f"{quoted(text)} has an absurd exponent. Correct it.")


def _without_duplicates(pairs: list[tuple[str, object]]) -> dict[str, object]:
    record = dict(pairs)
    if len(record) < len(pairs):
        for name, value in pairs:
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
