"""What is said of a problem that is more than one wrong value."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from .._engine.causes import CAUSES
from .._model.checks import Check, is_lowered, name_of
from .._model.numbers import plain
from .._model.rows import Cell, Obstacle, Source
from .._model.text import counted, first_sentence, listed, quoted, uncapitalized
from .._model.titles import Titles, table_title
from .._published.guide.vehicles import title_of_column
from .gaps import wanted
from .values import Statement, if_an_input_is_wrong, of_value, who_gives

_MOST_NAMED, _MOST_QUANTITIES = 3, 5


def records_of(checks: Sequence[Check], most: int = _MOST_NAMED) -> str:
    """Return their names or, where those would not fit, their number."""
    names = dict.fromkeys(map(name_of, checks))
    return listed(names, most=most) if len(names) <= most else counted(len(names), "record")


def values_of(checks: Sequence[Check]) -> str:
    titles = dict.fromkeys(check.trail.quantity.title for check in checks)
    if len(titles) > _MOST_QUANTITIES:
        return counted(len(checks), "value")
    return listed(titles)


def of_revision(vehicle: str, effect: str, checks: Sequence[Check]) -> Statement:
    title = f"{vehicle}: the official results revise {counted(len(checks), 'value')}"
    fact = (
        "The values below followed from the data that you submitted. The official results of "
        f"{vehicle} now take its place."
    )
    return Statement(title, fact, effect)


def of_repeats(checks: Sequence[Check], records: int, titles: Titles) -> Statement:
    """The same wrong value stands in several records."""
    first = of_value(checks[0], titles)
    return first._replace(title=f"{first.title}, as in {counted(records - 1, 'other record')}")


def of_fault(fault: Obstacle, checks: Sequence[Check], titles: Titles) -> Statement:
    first = checks[0]
    # The rest of its sentences are addressed to whoever runs the audit.
    wrong = uncapitalized(titles.within(first_sentence(fault.problem or first.trail.finding)))
    unchecked = f"We could not check the {values_of(checks)} of {records_of(checks, 12)}."
    if not fault.invalid:
        needs = wanted(first.trail.doubt.needs, titles)
        title = f"{name_of(first)}: {counted(len(checks), 'value')} could not be checked"
        return Statement(title, unchecked, f"Supply {needs}." if needs else fault.problem)
    place, cell = _place(fault.source or first.source, first), first.trail.row.cell_of(fault)
    if cell and fault.cell is not None:
        what = f"the entry {quoted(fault.cell)} for the {titles.of(cell.column)} cannot be used"
        place = f"the {titles.of(cell.column)} in {place}"
    elif fault.source and fault.source.column:
        what = "a cell that it rests on cannot be used"
    else:
        what = "its row cannot be used"
    fact = f"We cannot use {place}: {wrong} {unchecked}"
    request = "Correct it, so that the values can be checked."
    return Statement(f"{name_of(first)}: {what}", fact, request)


def _place(source: Source, check: Check) -> str:
    row = check.trail.row
    table = f"your table of {table_title(row.table.kind)}" if row.holds(source) else ""
    if row.table.published:
        table = "EPA's published file"
    table = table or source.sheet or source.file
    return f"row {source.row} of {table}" if source.row else table


def of_slip(cell: Cell, checks: Sequence[Check], titles: Titles) -> Statement:
    """Several values disagree with one input that they all rest on."""
    own = (name_of(check) for check in checks if check.trail.row is cell.row)
    row = cell.row
    name = next(own, None) or row.get("fuel_batch") or row.get("test_id") or name_of(checks[0])
    input = f"{titles.of(cell.column).removeprefix('reported ')} of {plain(cell.value)}"
    return Statement(
        f"{name}: {counted(len(checks), 'value')} do not follow from its {input}",
        f"The values below rest on the {input} that is given for {name}, and do not agree with it.",
        f"Correct the values, if that entry is right. {if_an_input_is_wrong(checks[0])}",
    )


def guess_at_slip(value: Decimal, cause: str) -> str:
    return (
        f"Check that entry against its source: the values follow from {plain(value)}, which is "
        f"consistent with {CAUSES[cause].wording}."
    )


def of_column(roots: Sequence[Check]) -> Statement:
    """Records of one of EPA's files differ in the same column and direction."""
    first = roots[0]
    noun = {"guide": "vehicle", "tests": "test"}.get(first.trail.row.table.kind, "record")
    # Such a quantity's title names a comparison, and not the value that was compared.
    title = "result" if first.trail.quantity.fails else title_of_column(first)
    how = "does not agree with their other figures"
    if first.direction:
        how = f"is {first.direction} than their other figures give"
    request = "Correct each value, or send the data that it was calculated from."
    if all(map(is_lowered, roots)):
        request = "Confirm that you chose these values, or send those that you meant."
    fact = f"{who_gives(first)} the {title} of each {noun} as shown below."
    return Statement(f"The {title} of {counted(len(roots), noun)} {how}", fact, request)


def of_cause(made: Sequence[Check]) -> Statement:
    """`made` are the values that one mistake in a calculation would give."""
    values = counted(len(made), "value")
    return Statement(
        f"{records_of(made)}: {values} do not follow from their inputs",
        "The values below do not follow from the figures that they rest on.",
        f"Calculate each of them again. {if_an_input_is_wrong(made[0])}",
    )


def guess_at_cause(cause: str) -> str:
    return f"All of them are consistent with {CAUSES[cause].wording}."
