"""Reading the cells of one column."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from .._model import rules
from .._model.columns import Column, Count, Prose
from .._model.numbers import Below, plain
from .._model.text import key, listed, quoted, suggestion, with_unit
from . import limits, units
from .dates import date_readings
from .numbers import folded, readings, stored, unpadded, without_noise
from .sheets import Formatted, Spanning, Unreadable, error_cell

BLANKS = frozenset({"", "-", "--", "---", "–", "—", "n/a", "na", "n.a.", "null"})
_DITTOS = frozenset({'"', '""', "''", "”", "“", "„", "〃", '-"-', "ditto", "do.", "same as above"})
_FLAGS = dict.fromkeys(("yes", "y", "true", "t", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0"), False
)
_SIMPLE = re.compile(r"[0-9]{1,7}(\.[0-9]{1,8})?").fullmatch
# Most ids are like this, and no two are alike. They cannot be a blank, a ditto mark or an error.
_SERIAL_NUMBER = re.compile(r"[A-Za-z0-9_-]{0,60}[0-9]").fullmatch
_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!|#+)").fullmatch
_BELOW = re.compile(r"(?:<=?|≤)\s*(.+)").fullmatch
_MOST_REMEMBERED = 20_000


class CellFault(NamedTuple):
    code: str
    text: str
    cell: object = None


DITTO = CellFault(rules.BAD_CELL, "it is a ditto mark with nothing above it. Give the value.", '"')


class EitherDate(NamedTuple):
    """A date such as 03/04/2024, to be settled by the rest of its column."""

    typed: str
    readings: dict[str, datetime.date]


class CellTooLongError(Exception):
    pass


def _bad(text: str) -> CellFault:
    return CellFault(rules.BAD_CELL, text)


class CellReader(dict[object, Any]):
    """`reader[cell]` is the value, None for a blank, or a `CellFault`.

    A table repeats most of its cells, so good ones are remembered. Whatever needs the caller's
    attention is never remembered, and raises the `alarm`.
    """

    def __init__(
        self,
        column: Column,
        unit: str,
        marks: set[str],
        refusal: CellFault | None,
        alarm: list[object],
    ) -> None:
        self.column, self._unit, self._marks = column, unit, marks
        self._refusal, self._alarm = refusal, alarm
        self._convert = units.conversion(unit, column.unit) if unit else None
        self._read: Callable[[Any], Any] = {
            "number": self._count if isinstance(column, Count) else self._number,
            "text": self._text,
            "flag": self._flag,
            "year": self._year,
            "date": self._date,
        }[column.kind]
        is_converted = bool(unit) and not units.same(unit, column.unit)
        self._is_plain = self._read == self._number and not (refusal or is_converted)
        self._is_name = column.kind == "text" and not (refusal or column.choices)
        self._choices = {
            key(spelling): choice
            for choice, others in column.choices.items()
            for spelling in (choice, *others)
        }
        self.date_orders: set[str] = set()

    def __missing__(self, cell: Any) -> Any:
        if self._is_name and type(cell) is str and _SERIAL_NUMBER(cell):
            value: Any = cell
        elif not (self._is_plain and (value := self._plain_number(cell))):
            value = self._value(cell)
            if isinstance(value, tuple):
                return self._with_alarm(value, cell)
        if type(cell) in (str, float) and len(self) < _MOST_REMEMBERED:
            self[cell] = value
        return value

    def _with_alarm(self, value: Any, cell: Any) -> Any:
        if isinstance(value, CellFault) and value.cell is None and not isinstance(cell, Unreadable):
            value = value._replace(cell=as_text(cell))
        self._alarm.append(value)
        return value

    def _plain_number(self, cell: Any) -> Decimal | None:
        """Nearly every cell is digits and a point, within its limits, and needs no more thought."""
        if type(cell) is float:
            text = repr(cell).removesuffix(".0")
        elif type(cell) is str and "," not in self._marks:
            text = cell
        else:
            return None
        if not _SIMPLE(text.removeprefix("-")):
            return None
        may_be_padded = text[-1] == "0" and len(text) > len("0.0000")
        number = self._unpadded(Decimal(text)) if may_be_padded else Decimal(text)
        column = self.column
        return number if column.allows(number) and number not in column.placeholders else None

    def _value(self, cell: Any) -> Any:
        if type(cell) is Spanning:
            column = self.column
            if column.kind == "number" and not (column.batch or column.shared or column.selects):
                return _bad("it is merged over several rows. Give each row its own.")
            cell = cell.value
        if isinstance(cell, str):
            if len(cell) > limits.CELL_CHARACTERS:
                raise CellTooLongError
            cell = cell.strip()
            if isinstance(self.column, Prose):
                return cell.replace("\r\n", "\n") or None
            if len(cell) < 5 and cell.lower() in BLANKS:
                return None
            if len(cell) < 14 and cell.lower() in _DITTOS:
                return DITTO
            if cell[0] == "#" and _ERROR(cell):
                return _bad(error_cell(cell).problem)
        elif isinstance(cell, Unreadable):
            return _bad(cell.problem)
        return self._refusal or self._read(cell)

    def _text(self, cell: Any) -> str | CellFault | None:
        text = cell if type(cell) is str else as_text(cell)
        if not text.isascii():
            text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
        if not self._choices:
            return text
        written = key(text.removesuffix(".0"))
        choice = self._choices.get(written, self._choices.get(written.removesuffix("s")))
        if choice is None:
            names = [name or "blank" for name in self.column.choices]
            return _bad(
                f"{quoted(text)} is not one of {listed(names, 'or')}.{suggestion(text, names)}"
            )
        return choice or None

    def _flag(self, cell: Any) -> bool | CellFault:
        text = as_text(cell)
        flag = _FLAGS.get(key(text.removesuffix(".0")))
        return _bad(f"{quoted(text)} is not yes or no.") if flag is None else flag

    def _year(self, cell: Any) -> int | CellFault:
        text = folded(as_text(cell))
        found, unit = readings(re.sub(r"(?i)^MY ?", "", text))
        for year in found.values():
            if not unit and 1975 <= year <= 2100 and year == int(year):
                return int(year)
        return _bad(f"{quoted(text)} is not a model year. Give four digits, from 1975 on.")

    def _date(self, cell: Any) -> datetime.date | EitherDate | CellFault:
        if isinstance(cell, datetime.date):
            return datetime.date(cell.year, cell.month, cell.day)
        text = folded(as_text(cell))
        found = date_readings(text)
        if len(found) > 1:
            return EitherDate(text, found)
        for order, date in found.items():
            self.date_orders.add(order)
            return date
        return _bad(f"{quoted(text)} is not a date. Write it as YYYY-MM-DD.")

    def _number(self, cell: Any) -> Decimal | CellFault:
        column = self.column
        if type(cell) in (float, int):
            cell = stored(cell)
        if isinstance(cell, Formatted):
            # Trailing zeros matter only where the digits choose something, as a standard's do.
            cell = (
                cell.shown if column.selects or not _SIMPLE(cell.shown.lstrip("-")) else cell.number
            )
            value = self._typed_number(cell, {"."}) if type(cell) is str else self._stored(cell)
        elif isinstance(cell, Decimal):
            value = self._stored(self._unpadded(cell))
        elif below := _BELOW(folded(as_text(cell))):
            return self._below(as_text(cell), below[1])
        else:
            value = self._typed_number(as_text(cell), self._marks)
        if isinstance(value, CellFault):
            return value
        if value in column.placeholders:
            return CellFault(rules.PLACEHOLDER, f"{plain(value)} is a placeholder, not a result.")
        if not column.allows(value):
            problem = f"{quoted(cell)} is impossible: it {limits_of(column)}"
            return CellFault(rules.BAD_CELL, problem, value)
        return value

    def _below(self, text: str, written: str) -> Decimal | CellFault:
        """A result under the laboratory's limit of detection."""
        highest, limit = self.column.detection_limit, self._typed_number(written, self._marks)
        if highest is None or isinstance(limit, CellFault) or limit <= 0:
            return _bad(f"{quoted(text)} is not a number. Give the value itself.")
        if limit > highest:
            widest = with_unit(plain(highest), self.column.unit)
            cure = f"Give the value, or a limit of at most {widest}."
            problem = f"{quoted(text)} is too wide a range to check. {cure}"
            return CellFault(rules.RESTS_ON_UNKNOWN, problem)
        return Below.of(limit)

    def _count(self, cell: Any) -> Decimal | CellFault:
        """A whole number, in which a point or a comma can only be grouping thousands."""
        text = cell.shown if isinstance(cell, Formatted) else as_text(cell)
        found, unit = readings(text)
        if len(set(found.values())) > 1 and not unit:
            grouping = "," if "," in text else "."
            if grouping in self._marks:
                low, high = (f"{value.normalize():f}" for value in sorted(found.values()))
                return _bad(f"{quoted(text)} may mean {low} or {high}. Write it without the mark.")
            cell = max(found.values())
        value = self._number(cell)
        if isinstance(value, CellFault):
            return value
        if value != int(value):
            return _bad(f"{quoted(text)} is not a whole number. Give the count.")
        return Decimal(int(value))

    def _unpadded(self, number: Decimal) -> Decimal:
        # A standard's trailing zeros are part of it.
        return number if self.column.selects else unpadded(number)

    def _stored(self, number: Decimal) -> Decimal | CellFault:
        if not number.is_finite():
            return _bad(f"{number} is not a number. Give one, or leave the cell blank.")
        if not -30 < number.adjusted() < 15:
            return _bad(f"{quoted(number)} has an absurd exponent. Correct it.")
        number = without_noise(number)
        return self._convert(number) if self._convert else number

    def _typed_number(self, text: str, marks: set[str]) -> Decimal | CellFault:
        column = self.column
        found, unit = readings(text)
        convert = units.conversion(unit, column.unit) if unit else None
        if not found or (unit and (convert is None or not key(unit))):
            wanted = f" in {self._unit or column.unit}" if column.unit else ""
            return _bad(f"{quoted(text)} is not a number{wanted}. Give one, or leave it blank.")
        if unit and self._unit:
            if not units.same(unit, self._unit) and unit != "%":
                return _bad(f"{quoted(text)} is not in the header's unit, {self._unit}.")
            # The cell's own unit is the one to convert from.
            return CellReader(column, "", marks, None, [])._typed_number(text, marks)
        values = {}
        for mark, number in found.items():
            value = self._stored(self._unpadded(number))
            if isinstance(value, CellFault):
                return value
            values[mark] = convert(value) if convert else value
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        # 18,478 or 1.590: the table's other cells say which mark it uses, or else the limits do.
        possible = [mark for mark in values if column.allows(values[mark])]
        if len(marks) == 1:
            (mark,) = marks
            if mark in possible or not possible or (mark == "." and "," not in text):
                return values[mark]
        if len(possible) < 2:
            return values[possible[0] if possible else "."]
        low, high = sorted(found.values())
        return _bad(
            f"{quoted(text)} may mean {plain(low)} or {plain(high)}. "
            "Use one decimal mark throughout, and no thousands separator."
        )


def as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, Spanning):
        return as_text(cell.value)
    if isinstance(cell, Formatted):
        return cell.shown
    if isinstance(cell, float):
        cell = stored(cell)
    if isinstance(cell, Decimal) and cell.is_finite() and abs(cell.adjusted()) < 30:
        return plain(cell).removesuffix(".0")
    return str(cell)


def limits_of(column: Column) -> str:
    ends = (("at least", column.minimum), ("at most", column.maximum))
    stated = listed(f"{words} {plain(end)}" for words, end in ends if end is not None)
    return f"must be {stated}" + (f" ({column.unit})." if column.unit else ".")
