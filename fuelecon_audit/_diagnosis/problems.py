"""Saying what each group of findings is, and what would correct it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .._engine.causes import CAUSES
from .._model.checks import Check, Status, name_of, stake_of
from .._model.items import Problem, Root
from .._model.numbers import plain
from .._model.rows import Obstacle
from .._model.text import amount, counted, listed, quoted
from .._published.guide.vehicles import title_of_column
from .._regulation.labels.codes import CONDITION_UNMET
from .._regulation.labels.lowering import what_must_follow
from .roots import Group, SameColumn, group_by_root
from .slips import Slip


def find_problems(findings: Sequence[Check], checks: Sequence[Check]) -> list[Problem]:
    """Return them unnumbered: those that change a label first, then a tax, then a fleet."""
    order = {check: at for at, check in enumerate(findings)}

    def rank(group: Group) -> tuple[object, ...]:
        members = group.checks
        return min(map(stake_of, members)), min(map(order.__getitem__, members))

    mistakes = [check for check in findings if not check.trail.revised]
    groups = sorted(group_by_root(mistakes, checks), key=rank)
    described = ((group, *_describe(group)) for group in groups)
    problems = [Problem(0, title, tuple(group.checks), root) for group, title, root in described]
    return [*_revisions(findings), *problems]


def _revisions(findings: Sequence[Check]) -> Iterator[Problem]:
    """All that follows from one vehicle's official results is one problem, and nobody's error."""
    by_vehicle: dict[tuple[str, str, str], list[Check]] = defaultdict(list)
    for check in sorted(findings, key=lambda each: (each.trail.quantity.stake, each.key[1:])):
        if revised := check.trail.revised:
            by_vehicle[check.manufacturer or "", *revised].append(check)
    for (_, vehicle, effect), checks in sorted(by_vehicle.items()):
        title = f"{vehicle}: the official results revise {counted(len(checks), 'value')}"
        yield Problem(0, title, tuple(checks), Root(None, effect))


def _describe(group: Group) -> tuple[str, Root]:
    why, first = group.why, group.checks[0]
    if isinstance(why, Obstacle):
        return _of_fault(why, group.checks)
    if isinstance(why, Slip):
        return _of_slip(why, group.checks)
    if isinstance(why, SameColumn):
        return _of_column(why, first)
    if isinstance(why, str):
        return _of_cause(why, group.checks)
    title, root = _of_value(first)
    return f"{title}, as in {counted(why - 1, 'other record')}" if why else title, root


def _of_value(check: Check) -> tuple[str, Root]:
    trail, title = check.trail, check.trail.quantity.title
    reported, recomputed = (
        None if value is None else amount(value, check.basis.unit or trail.quantity.unit)
        for value in (check.reported, check.recomputed)
    )
    if condition := trail.condition:
        return f"{name_of(check)}: {condition.fails}", Root(trail.cell, condition.request)
    if trail.claim:
        cure = f"Correct it, or provide {trail.claim.document}."
        return f"{name_of(check)}: the claim of {title} is beyond its limit", Root(trail.cell, cure)
    if lowering := trail.kinship.lowering:
        cure = f"Correct the {title} from {reported} to {recomputed}."
        return f"{name_of(check)}: the {what_must_follow(lowering)}", Root(trail.cell, cure)
    if check.code == CONDITION_UNMET and reported:
        what = f"the {title} was raised to {reported}, so its mpg must be lowered to match"
        cure = f"Lower the mpg to match, or correct the {title} to {recomputed}."
        return f"{name_of(check)}: {what}", Root(trail.cell, cure)
    if reported and (fails := trail.quantity.fails):
        cure = "Correct it, or the values that it was set against."
        return f"{name_of(check)}: its {reported} {fails}", Root(trail.cell, cure)
    if check.status is Status.IMPLAUSIBLE:
        cure = "Correct it, or provide the data that it was calculated from."
        what = f"the {title} of {reported}" if reported else f"the {title}"
        return f"{name_of(check)}: {what} is not plausible", Root(trail.cell, cure)
    if recomputed is None or (reported is None and trail.quantity.cross_check):
        cure = "Correct it, or explain why it is allowed."
        return f"{name_of(check)}: the {title} does not meet the regulation", Root(trail.cell, cure)
    if reported is None:
        cure = f"Report {recomputed}, or state why none is due."
        return f"{name_of(check)}: the {title} of {recomputed} is left out", Root(trail.cell, cure)
    cure = (
        f"Correct it to {recomputed}. If a measurement was recorded wrongly, send the original "
        "record of it."
    )
    return f"{name_of(check)}: the {title} of {reported} should be {recomputed}", Root(
        trail.cell, cure
    )


def _of_fault(fault: Obstacle, checks: Sequence[Check]) -> tuple[str, Root]:
    first = checks[0]
    cell = first.trail.row.cell_of(fault)
    if not fault.invalid:
        values = counted(len(checks), "value")
        needs = first.trail.doubt.needs
        cure = f"Supply {listed(needs)}." if needs else fault.problem
        return f"{name_of(first)}: {values} could not be checked", Root(None, cure)
    if cell and fault.cell is not None:
        what = f"the entry {quoted(fault.cell)} for {cell.column} cannot be used"
    elif fault.source and fault.source.column:
        what = "a cell that it rests on cannot be used"
    else:
        what = "its row cannot be used"
    return f"{name_of(first)}: {what}", Root(cell, "Correct it, so that its values can be checked.")


def _of_slip(slip: Slip, checks: Sequence[Check]) -> tuple[str, Root]:
    cell = slip.cell
    own = (name_of(check) for check in checks if check.trail.row is cell.row)
    name = (
        next(own, None)
        or cell.row.get("fuel_batch")
        or cell.row.get("test_id")
        or name_of(checks[0])
    )
    column, now = cell.column.removeprefix("reported_"), plain(cell.value)
    cure = (
        f"Check {column} against its source: the values follow from {plain(slip.value)}, "
        f"which is consistent with {CAUSES[slip.cause].wording}. "
        f"If {now} is right, correct the values."
    )
    values = counted(len(checks), "value")
    return f"{name}: {values} do not follow from its {column} of {now}", Root(cell, cure)


def _of_column(column: SameColumn, first: Check) -> tuple[str, Root]:
    noun = {"guide": "vehicle", "tests": "test"}.get(first.trail.row.table.kind, "record")
    # Such a quantity's title names a comparison, and not the value that was compared.
    title = "result" if first.trail.quantity.fails else title_of_column(first)
    what = f"The {title} of {counted(column.records, noun)}"
    root = Root(None, "Correct each of them, or provide the data that it was calculated from.")
    if first.direction is None:
        return f"{what} does not agree with their other figures", root
    return f"{what} is {first.direction} than their other figures give", root


def _of_cause(cause: str, checks: Sequence[Check]) -> tuple[str, Root]:
    made = [check for check in checks if cause in check.causes]
    records = listed(dict.fromkeys(name_of(check) for check in made), most=3)
    title = f"{records}: {counted(len(made), 'value')} are consistent with {CAUSES[cause].wording}"
    return title, Root(None, "Correct how they are calculated, and calculate each of them again.")
