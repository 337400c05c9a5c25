"""Making a problem of each group of findings, in the order of what they change."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .._model.checks import Check, stake_of
from .._model.items import Problem, Root
from .._model.rows import Cell, Obstacle
from .._model.titles import Titles
from .._words import problems as words
from .._words.values import Statement, disagreeing_inputs, of_value
from .roots import Group, SameCause, SameColumn, group_by_root
from .slips import Slip


def find_problems(
    findings: Sequence[Check], checks: Sequence[Check], titles: Titles
) -> list[Problem]:
    """Return them unnumbered: those that change a label first, then a tax, then a fleet."""
    order = {check: at for at, check in enumerate(findings)}

    def rank(group: Group) -> tuple[object, ...]:
        members = group.checks
        return min(map(stake_of, members)), min(map(order.__getitem__, members))

    mistakes = [check for check in findings if not check.trail.revised]
    groups = sorted(group_by_root(mistakes, checks), key=rank)
    return [*_revisions(findings), *(_of_group(group, titles) for group in groups)]


def _revisions(findings: Sequence[Check]) -> Iterator[Problem]:
    """All that follows from one vehicle's official results is one problem, and nobody's error."""
    by_vehicle: dict[tuple[str, str, str], list[Check]] = defaultdict(list)
    for check in sorted(findings, key=lambda each: (each.trail.quantity.stake, each.key[1:])):
        if revised := check.trail.revised:
            by_vehicle[check.manufacturer or "", *revised].append(check)
    for (_, vehicle, effect), checks in sorted(by_vehicle.items()):
        yield _problem(words.of_revision(vehicle, effect, checks), checks, None)


def _of_group(group: Group, titles: Titles) -> Problem:
    why, checks, first = group.why, group.checks, group.checks[0]
    if isinstance(why, Obstacle):
        cell = first.trail.row.cell_of(why) if why.invalid else None
        return _problem(words.of_fault(why, checks, titles), checks, cell)
    if isinstance(why, Slip):
        guess = words.guess_at_slip(why.value, why.cause)
        return _problem(words.of_slip(why.cell, checks, titles), checks, why.cell, guess)
    if isinstance(why, SameColumn):
        return _problem(words.of_column(checks[: why.records]), checks, None, alike=why.records)
    if isinstance(why, SameCause):
        made = [check for check in checks if why.name in check.causes]
        return _problem(words.of_cause(made), checks, None, words.guess_at_cause(why.name))
    said = words.of_repeats(checks, why.records, titles) if why else of_value(first, titles)
    return _problem(said, checks, first.trail.cell, inputs=disagreeing_inputs(first))


def _problem(
    said: Statement,
    checks: Sequence[Check],
    cell: Cell | None,
    guess: str = "",
    inputs: Sequence[Cell] = (),
    alike: int | None = None,
) -> Problem:
    return Problem(
        0, said.title, tuple(checks), Root(cell, said.fact, said.request, guess, inputs, alike)
    )
