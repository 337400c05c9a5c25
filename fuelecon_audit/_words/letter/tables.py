"""The letter's tables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..._model.checks import Check, Status, name_of
from ..._model.compared import Compared, Measured
from ..._model.items import Problem
from ..._model.text import counted
from ..._regulation.labels.impact import on_the_label
from ..._regulation.labels.quantities import PRINTED
from ..checks import figure
from ..values import beside_its_title, citation_of, expected

_MOST_ROWS = 200


class Table(NamedTuple):
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    widths: Sequence[int]
    """In percent."""
    numbers: range = range(0)
    """The columns that hold numbers."""


def of_values(checks: Sequence[Check], answer: str = "") -> Table:
    is_screened = any(check.recomputed is None for check in checks)
    answer = answer or ("We expect" if is_screened else "We calculate")
    ordered = sorted(checks, key=lambda each: (name_of(each), each.quantity))
    rows = [_row(check) for check in ordered[:_MOST_ROWS]]
    if more := len(checks) - len(rows):
        rows.append((f"The marked workbook has {counted(more, 'further value')}.", *[""] * 4))
    headers = ("Record", "Value", _as_given(checks), answer, "Under 40 CFR")
    return Table(headers, rows, (27, 21, 14, 17, 21), range(2, 4))


def of_corrections(problems: Sequence[Problem]) -> Table:
    """Each row has its item's number."""
    checks = [(each.number, c) for each in problems for c in each.checks if not c.accepted]
    rows = [(str(number), *_row(check)) for number, check in checks]
    given = _as_given([check for _, check in checks])
    headers = ("Item", "Record", "Value", given, "We calculate", "Under 40 CFR")
    return Table(headers, rows, (7, 22, 19, 14, 17, 21), range(3, 5))


def of_records(names: Sequence[str]) -> Table:
    """In four columns, since there may be hundreds."""
    rows = [[*names[at : at + 4], "", "", ""][:4] for at in range(0, len(names), 4)]
    return Table(("Records", "", "", ""), rows, (25,) * 4)


def _as_given(checks: Sequence[Check]) -> str:
    return "Published" if all(each.trail.row.table.published for each in checks) else "Reported"


def _row(check: Check) -> tuple[str, ...]:
    title = check.trail.quantity.title
    figures = (beside_its_title(check, e) for e in (figure(check, check.reported), expected(check)))
    return name_of(check), title, *figures, citation_of(check).removeprefix("40 CFR ")


def of_lower_labels(problems: Sequence[Problem]) -> Table | None:
    errors = [(each.number, c) for each in problems for c in each.checks if not c.trail.revised]
    lower = {row: number for number, check in reversed(errors) if (row := _lower_label(check))}
    by_item = sorted((number, row) for row, number in lower.items())
    rows = [(str(number), *row) for number, row in by_item]
    headers = ("Item", "Model type", "Label", _as_given([c for _, c in errors]), "We calculate")
    return Table(headers, rows, (7, 46, 16, 14, 17), range(3, 5)) if rows else None


def _lower_label(check: Check) -> tuple[str, ...] | None:
    is_label = check.trail.row.table.kind in ("labels", "guide")
    is_wrong = check.status is Status.DISCREPANCY and not check.accepted
    found = on_the_label(check) if is_label and is_wrong else None
    if found is None:
        return None
    quantity, printed, correct = found
    if quantity not in PRINTED.values() or correct >= printed:
        return None
    side = quantity.title.removesuffix(" label").capitalize()
    return name_of(check), side, figure(check, printed), figure(check, correct)


def of_comparison(compared: Compared) -> Table:
    rows = [(f"Your result ({compared.own.name})", compared.own)] if compared.own.name else []
    rows += [(f"Confirmatory test {test.name}", test) for test in compared.agency if test.mpg]
    headers = ("Test", "Fuel economy", "Difference", "CO2")
    figures = [(name, *_figures(measured)) for name, measured in rows]
    return Table(headers, figures, (46, 18, 18, 18), range(1, 4))


def _figures(measured: Measured) -> tuple[str, ...]:
    mpg, apart, co2 = measured.mpg, measured.mpg_percent, measured.co2
    return (
        "" if mpg is None else f"{mpg} mpg",
        "" if apart is None else f"{apart:+}%",
        "" if co2 is None else f"{co2} g/mi",
    )
