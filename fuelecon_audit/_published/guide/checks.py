"""Auditing each entry of the Guide in the way that its fuel calls for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal as D
from functools import lru_cache

import attrs

from ..._engine.rulings import obstructed
from ..._engine.screens import Screen
from ..._engine.topics import Audit
from ..._model import rules
from ..._model.checks import Basis, Check, Impact, Status, Trail
from ..._model.formulas import Fixed
from ..._model.notices import Notice
from ..._model.numbers import ZERO, plain
from ..._model.rows import Obstacle, Row
from ..._model.text import key
from ..._regulation.columns import is_metered
from ..._regulation.labels.guzzler import guzzler_mpg, guzzler_tax
from ..._regulation.labels.impact import of_label_values
from ..._regulation.labels.quantities import COMPOSITE, GUZZLER_MPG, PRINTED, PRINTED_CO2, UNROUNDED
from ..._regulation.measures import SIDES
from ..._regulation.prices.announced import Announced
from .comparisons import RatedRow, Year
from .conventional import ConventionalRow, SecondFuelRow
from .electric import ElectricRow
from .entries import Entry, entries
from .plug_ins import PlugIn
from .quantities import ECONOMY, GUZZLER_MARK, NOT_EXEMPT
from .rows import GuideRow
from .tested import Tested
from .undated import undated

# An inertia weight credit adds up to 1%, and some manufacturers repeat the unadjusted value.
_GUZZLER = (D("0.03"), D("0.05"))


class Guides:
    """Every manufacturer's entries, since a year's prices are inferred from all of them."""

    def __init__(self, audit: Audit) -> None:
        self.unusable: list[tuple[Entry, Obstacle]] = []
        self.rated: dict[str | None, list[RatedRow]] = defaultdict(list)
        by_year: dict[int | str, list[RatedRow]] = defaultdict(list)
        for entry in entries(audit.submission.rows("guide"), audit.registry):
            if fault := _unusable(entry):
                self.unusable.append((entry, fault))
                continue
            for rated in _rated_rows(entry):
                by_year[_year_of(entry.row)].append(rated)
                self.rated[entry.row.owner].append(rated)
        self.years = {year: Year(own, audit[Announced]) for year, own in by_year.items()}
        self.undated = list(undated(audit.submission.rows("guide")))


def _year_of(row: Row) -> int | str:
    """Rows with no year are taken to be of one year only within their own file."""
    return row.get("model_year") or row.table.file


def _unusable(entry: Entry) -> Obstacle | None:
    if key(entry.row.get("fuel_unit") or "mpg") != "mpg" and not is_metered(entry.fuel):
        problem = "The row is not in miles per gallon, so 600.210-12(a)(2) does not give it."
        return Obstacle(rules.NO_EQUATION, problem)
    return entry.row.unusable


def check_guide(audit: Audit) -> Iterator[Check | Notice]:
    guides = audit.everyone[Guides]
    for entry, fault in guides.unusable:
        if entry.row.owner == audit.manufacturer:
            yield obstructed(entry.name, UNROUNDED[None], entry.row, [fault])
    for rated in guides.rated[audit.manufacturer]:
        yield from _checks(rated, guides.years[_year_of(rated.entry.row)], audit[Tested])
        yield from audit[Tested].lead(rated.entry)
    yield from guides.undated
    for year in guides.years.values():
        yield from year.notices()


def guide_effects(audit: Audit) -> Iterator[tuple[Check, Impact]]:
    return of_label_values(audit.checks, "guide")


def _checks(rated: RatedRow, year: Year, tested: Tested) -> Iterator[Check]:
    entry = rated.entry
    yield from _with_inferred(entry, entry.checks(tested))
    if plug_in := rated.plug_in:
        yield from _with_inferred(plug_in.battery, plug_in.battery.checks())
        yield from plug_in.checks()
    elif not is_metered(entry.fuel):
        yield from _guzzler(entry)
    yield from _with_inferred(entry, year.checks(rated))


def _with_inferred(entry: GuideRow, checks: Iterable[Check]) -> Iterator[Check]:
    for check in checks:
        if inferred := entry.inferred(check):
            yield attrs.evolve(check, basis=_inferring(check.basis, inferred))
        else:
            yield check


@lru_cache(maxsize=1024)
def _inferring(basis: Basis, inferred: tuple[str, ...]) -> Basis:
    return attrs.evolve(basis, inferred=inferred)


def _rated_rows(entry: Entry) -> Iterator[RatedRow]:
    second = entry.second
    if second and is_metered(second.fuel):
        plug_in = PlugIn(entry, second)
        mpg = plug_in.engine.exactly(COMPOSITE[None])
        yield RatedRow(plug_in.engine, mpg, plug_in.composite.exactly(PRINTED_CO2[None]), plug_in)
        return
    first = ElectricRow(entry) if is_metered(entry.fuel) else ConventionalRow(entry)
    rows = (first, SecondFuelRow(second, first)) if second else (first,)
    for each in rows:
        yield RatedRow(each, each.exactly(PRINTED[None]), each.exactly(PRINTED_CO2[None]))


def _guzzler(entry: GuideRow) -> Iterator[Check]:
    if not entry.reports(GUZZLER_MPG):
        return
    combined, city, highway = (entry.mpg(ECONOMY.tested[side]) for side in (None, *SIDES))
    estimate = guzzler_mpg(combined, city, highway, Fixed(number=ZERO, symbol="IW"))
    screen = Screen(estimate, entry.cells, "its unadjusted values suggest", *_GUZZLER)
    yield entry.bounded(GUZZLER_MPG, "The Guide does not give sales by inertia weight.", screen)
    mpg = entry.row.get(GUZZLER_MPG.column)
    if mpg and entry.row.get("guzzler_class") == NOT_EXEMPT:
        due, marked = guzzler_tax.function(mpg) > 0, entry.row.get(GUZZLER_MARK.column) == "G"
        finding = (
            f"A car with {plain(mpg)} mpg for the tax is {'a' if due else 'no'} gas guzzler, and "
            f"this one is {'' if marked else 'not '}marked as one."
        )
        basis = Basis(citation=guzzler_tax.citation, fuel=entry.fuel.name if entry.fuel else None)
        status = Status.MATCH if due == marked else Status.DISCREPANCY
        code = None if due == marked else GUZZLER_MPG.code
        trail = Trail(GUZZLER_MARK, entry.row, finding=finding)
        yield Check(entry.name, trail, status, basis, code=code)
