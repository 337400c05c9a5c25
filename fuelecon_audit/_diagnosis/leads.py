"""Which vehicles deserve another test. Each kind of lead is ranked, and cut short."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from .._model.checks import FLAGGED, Check, name_of
from .._model.leads import Lead, Leads, Load
from .._model.numbers import brief, plain
from .._model.rows import Row
from .._model.text import key, listed
from .._published.guide.quantities import NOT_EXEMPT
from .._regulation.columns import TRUCKS, cars_or_trucks
from .._regulation.labels.guzzler import guzzler_tax
from .._regulation.labels.quantities import GUZZLER_MPG, GUZZLER_TAX, PRINTED
from .._submission.submission import Submission

_SHARP_FALL = Decimal("0.08")
_MOST_FALLS, _MOST_CHANGES, _MOST_NEAR = 30, 10, 10
_HAIR = Decimal("0.001")  # of the value, which is far less than two tests of one vehicle differ by
_LABELS = frozenset(PRINTED.values())
_AT_A_THRESHOLD = _LABELS | {GUZZLER_MPG, GUZZLER_TAX}

_Ranked = Iterator[tuple[Decimal, Lead]]
"""Each lead, after a number that is lower for a stronger one."""


class _Period(NamedTuple):
    """A model year, in the earlier audit or in this one. They sort in order of time."""

    model_year: int
    is_current: bool

    def beside(self, other: _Period) -> str:
        """Return its name, in a sentence that also names the other."""
        if self.model_year != other.model_year:
            return str(self.model_year or "no stated year")
        return "this audit" if self.is_current else "the earlier audit"


_Dated = Sequence[tuple[_Period, Load]]


def find_leads(
    loads: Sequence[Load], earlier: Sequence[Load], checks: Sequence[Check], tables: Submission
) -> Leads:
    dated = [(_Period(load.model_year or 0, False), load) for load in earlier]
    dated += [(_Period(load.model_year or 0, True), load) for load in loads]
    if len({period for period, _ in dated}) < 2:
        dated = []
    checks = [check for check in checks if check.trail.quantity in _AT_A_THRESHOLD]
    kinds = (
        (_falls(dated), _MOST_FALLS),
        (_changes(dated), _MOST_CHANGES),
        (_near_a_tax(checks, _untaxed(checks, tables)), _MOST_NEAR),
        (_near_a_lower_label(checks), _MOST_NEAR),
    )
    ranked = [(sorted(found, key=_by_strength), most) for found, most in kinds]
    strongest = [lead for found, most in ranked for _, lead in found[:most]]
    return Leads(strongest, sum(len(found) for found, _ in ranked) - len(strongest))


def _by_strength(ranked: tuple[Decimal, Lead]) -> tuple[Decimal, str, str]:
    rank, lead = ranked
    return rank, lead.id, lead.message


def _at_a_threshold(check: Check, message: str) -> Lead:
    return Lead(name_of(check), "near_threshold", message, check.manufacturer, name_of(check))


def _steps(periods: Iterable[_Period]) -> Iterator[tuple[_Period, _Period]]:
    """Yield each two that follow one another, unless both are of the earlier audit."""
    return ((a, b) for a, b in pairwise(sorted(periods)) if a.is_current or b.is_current)


def _falls(dated: _Dated) -> _Ranked:
    models: dict[tuple[str | None, str], dict[_Period, list[Load]]] = defaultdict(dict)
    for period, load in dated:
        if load.cycle == "hfet" and load.model and load.target:
            models[load.manufacturer, key(load.model)].setdefault(period, []).append(load)
    for by_period in models.values():
        for first, second in _steps(by_period):
            before, after = (_median_power(by_period[each]) for each in (first, second))
            if before > 0 and (fall := 1 - after / before) > _SHARP_FALL:
                load = min(by_period[second], key=lambda each: each.model or "")
                name = " ".join(filter(None, (load.manufacturer, load.model)))
                message = (
                    f"Its road load at 50 mph fell by {fall:.0%}, from {before:.2f} hp in "
                    f"{first.beside(second)} to {after:.2f} hp in {second.beside(first)}."
                )
                yield (
                    -fall,
                    Lead(name, "road_load_fell", message, load.manufacturer, load.model or ""),
                )


def _median_power(loads: Sequence[Load]) -> Decimal:
    return median(power for load in loads if (power := load.horsepower) is not None)


def _changes(dated: _Dated) -> _Ranked:
    tests: dict[tuple[str | None, str], dict[_Period, Load]] = defaultdict(dict)
    for period, load in dated:
        tests[load.manufacturer, load.id][period] = load
    for by_period in tests.values():
        for first, second in _steps(by_period):
            if changes := list(_differences(by_period[first], by_period[second])):
                message = (
                    f"Between {first.beside(second)} and {second.beside(first)}, the same test "
                    f"number changed its {listed(text for _, text in changes)}."
                )
                load = by_period[second]
                lead = Lead(load.id, "test_changed", message, load.manufacturer, load.id)
                yield -max(changes)[0], lead


def _differences(old: Load, new: Load) -> Iterator[tuple[Decimal, str]]:
    """Yield the size of each change, as a share, and its description."""
    for what, unit, before, after in (
        ("test weight", "lb", old.test_weight, new.test_weight),
        ("road load at 50 mph", "hp", old.horsepower, new.horsepower),
        ("result", "mpg", old.mpg, new.mpg),
    ):
        if before and after and (size := abs(after / before - 1)) > _HAIR:
            yield size, f"{what} from {brief(before, 4)} to {brief(after, 4)} {unit}"


def _unrounded(check: Check) -> Decimal | None:
    """Return the value before its last rounding, if it was recomputed and is not in question."""
    formula = check.trail.formula
    agrees = check.recomputed is not None and check.reported in (None, check.recomputed)
    if formula is None or not agrees or check.status in FLAGGED:
        return None
    return formula.raw(check.trail.scope)


def _untaxed(checks: Sequence[Check], tables: Submission) -> set[Row]:
    """Return the labels of trucks and of other exempt vehicles."""
    counted = (*tables.rows("sales"), *tables.rows("production"))
    trucks = {
        (row.owner, row.get("model_type"))
        for row in counted
        if cars_or_trucks(row.get("category")) == TRUCKS
    }
    return {
        check.trail.row
        for check in checks
        if check.trail.row.get("guzzler_exempt")
        or check.trail.row.get("guzzler_class") not in (None, NOT_EXEMPT)
        or (check.manufacturer, check.trail.row.get("model_type")) in trucks
    }


def _near_a_tax(checks: Sequence[Check], untaxed: set[Row]) -> _Ranked:
    for check in (each for each in checks if each.trail.quantity is GUZZLER_MPG):
        mpg = check.reported or check.recomputed
        if mpg is None or check.status in FLAGGED or check.trail.row in untaxed:
            continue
        if more := guzzler_tax.function(mpg - Decimal("0.1")) - guzzler_tax.function(mpg):
            message = (
                f"Its gas guzzler value is {plain(mpg)} mpg. At 0.1 mpg less, the tax on each "
                f"vehicle would be ${more:,} higher."
            )
            yield -more, _at_a_threshold(check, message)


def _near_a_lower_label(checks: Sequence[Check]) -> _Ranked:
    for check in (each for each in checks if each.trail.quantity in _LABELS):
        exact, printed = _unrounded(check), check.recomputed
        if exact and printed and (margin := 1 - (printed - Decimal("0.5")) / exact) < _HAIR:
            message = (
                f"Its {check.trail.quantity.title} of {plain(printed)} is rounded up from "
                f"{exact:.4f}, so a result that is 0.1% lower would make it {plain(printed - 1)}."
            )
            yield margin, _at_a_threshold(check, message)
