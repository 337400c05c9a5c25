"""What the form for one vehicle says beside a field. It names things as the field's label does."""

from __future__ import annotations

from decimal import Decimal

from .._model import rules
from .._model.checks import Check, OutOfRange, Status
from .._model.rows import Obstacle
from .._model.text import amount, capitalized, listed, quoted
from .vehicle import Field, title_of

NAME_WANTED = "Give the vehicle a name. The saved file and its tests are named after it."
_CHECK_IT = "Check it against the laboratory's record."


def unusable(field: Field, fault: Obstacle) -> str:
    title, typed = field.title, quoted(field.text)
    if field.column.kind == "year":
        return f"{title} cannot be {typed}. Give four digits, from 1975 on."
    if fault.code == rules.PLACEHOLDER:
        return f"{title} is {typed}, which stands for no result. Give the value, or leave it blank."
    if fault.code == rules.RESTS_ON_UNKNOWN:
        return f"{title} is {typed}, which is too wide a range. Give the value itself."
    if isinstance(fault.cell, Decimal) and not field.column.allows(fault.cell):
        ends = (("at least", field.column.minimum), ("at most", field.column.maximum))
        limits = listed(f"{words} {field.amount(end)}" for words, end in ends if end is not None)
        return f"{title} cannot be {typed}. It must be {limits}."
    if fault.refused:
        return f"{title} cannot be {typed} with the other entries. {_CHECK_IT}"
    return f"{title} cannot be read from {typed}. Give a plain number, with a point for decimals."


def missing(field: Field) -> str:
    return f'Please fill in "{field.title}".'


def outside_its_limits(field: Field, found: OutOfRange, check: Check) -> str:
    citation = check.basis.citation
    limits = "usual for this fuel" if citation == rules.OURS else f"allowed by {citation}"
    ends = f"{field.amount(found.low)} to {field.amount(found.high)}"
    return f"{field.title} is {field.amount(found.value)}, and {ends} is {limits}. {_CHECK_IT}"


def beyond_belief(field: Field, found: OutOfRange, unit: str) -> str:
    """The result itself is left unsaid, so that nobody copies it."""
    if found.value > found.high:
        beyond = f"more than {amount(found.high, unit)}"
    else:
        beyond = f"less than {amount(found.low, unit)}"
    return (
        f"{field.title} is {quoted(field.text)}, which means {beyond}. That could hardly be true. "
        "Check its decimal point and its unit."
    )


def remark(check: Check) -> str:
    quantity = check.trail.quantity
    return f"{capitalized(quantity.fails or quantity.title)}."


def questioned(field: Field, check: Check) -> str:
    quantity = check.trail.quantity
    return f"{field.title} is questioned: {quantity.fails or quantity.title}. Check the entries."


def differs(field: Field, check: Check) -> str:
    said = f"{field.title} is {quoted(field.text)}"
    if check.recomputed is None:
        return f"{said}, which does not fit the other entries. Check them."
    right = f"the measurements give {amount(check.recomputed, field.unit)}"
    if check.status is Status.IMPLAUSIBLE:
        return f"{said}, and {right}. So large a difference is unlikely to be meant. Check both."
    return f"{said}, and {right}. Correct it, or check the measurements."


def needs_both_cycles(check: Check) -> str:
    return f"The {title_of(check.trail.quantity)} needs an FTP and an HFET. Fill in both."
