"""Judging each row of `production` and of `fleets`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from decimal import ROUND_HALF_UP, Decimal

from ..._engine.binding import make_plan
from ..._engine.causes import Candidate
from ..._engine.verdict import judge, obstructed
from ..._model import rules
from ..._model.checks import FLAGGED, Check, Status, reworded
from ..._model.formulas import NOWHERE, AsReported, Fixed, Formula, apply
from ..._model.quantities import Quantity
from ..._model.rows import Row
from ..charge_depletion.phases import is_battery
from ..five_cycle.alternatives import misreported
from ..labels.equations import as_averaged
from ..measures import CREE, MPG, Rate
from . import coefficients as dated
from .fleet import Fleet
from .model_types import USUAL, Built, Way
from .quantities import (
    BY_EPA,
    CAFE,
    CAFE_CREDITS,
    FOOTPRINT,
    OF_CARBON,
    OF_ECONOMY,
    PRODUCTION,
    STATED,
    STATED_FOOTPRINT,
    TARGET_CO2,
    TARGET_MPG,
    TOTAL_CREDITS,
)
from .table import CREDITS
from .targets import is_measured, measured

_TARGETS = (TARGET_MPG.column, TARGET_CO2.column)
_EDITION = "2024"
_TEXT = "It follows the CFR as amended in 2024."
# The report on this model year fell due after the rescission took effect.
_FIRST_RESCINDED = 2025
_RESCINDED = (
    "The rescission of the greenhouse gas rules in April 2026 may reach this model year, so this "
    "is arithmetic under the former text, and no claim about compliance."
)
_UNADJUSTED = (
    "it is the average before the adjustment of 600.510-12(e), which EPA applies to cars and which "
    "can only raise it"
)


def caveat_for(rate: Rate, year: int) -> str:
    return _RESCINDED if rate is CREE and year >= _FIRST_RESCINDED else ""


def _judge(
    name: str,
    quantity: Quantity,
    row: Row,
    formula: Formula,
    permitted: Iterable[tuple[Formula, str]] = (),
    candidates: Callable[[], Iterable[Candidate]] = tuple,
    caveat: str = "",
) -> Check:
    plan = make_plan(formula, NOWHERE, permitted, caveat, edition=_EDITION)
    reported = row.values.get(quantity.column)
    return judge(name, quantity, row, plan, NOWHERE, reported, lambda *_: candidates())


def check_model_type(built: Built) -> Iterator[Check]:
    row = built.row
    if built.fault:
        yield obstructed(built.id, PRODUCTION, row, [built.fault])
        return
    for rate, quantity in STATED.items():
        if quantity.column in row.values:
            yield from _stated_value(built, rate, quantity)
    for quantity in (FOOTPRINT, STATED_FOOTPRINT, BY_EPA[FOOTPRINT]):
        if quantity.column in row.values and (quantity is FOOTPRINT or is_measured(row)):
            yield _footprint(built, quantity)
    for own, rate in ((TARGET_MPG, MPG), (TARGET_CO2, CREE)):
        for quantity in (own, BY_EPA[own]):
            # A target that nobody reported is shown once, unless the table is all input.
            if quantity.column in row.values or (
                quantity is own and row.table.headers.keys().isdisjoint(_TARGETS)
            ):
                check = _judge(
                    built.id, quantity, row, built.target(rate), caveat=caveat_for(rate, built.year)
                )
                if check.reported is not None or check.status is not Status.NOT_CHECKED:
                    yield check


def _footprint(built: Built, quantity: Quantity) -> Check:
    row = built.row
    if not is_measured(row):
        stated = built.footprint if "footprint" in row.values else measured(row)
        return _judge(built.id, quantity, row, stated)

    def permitted() -> Iterator[tuple[Formula, str]]:
        yield measured(row, rounds_tracks=False), "49 CFR 523.2 rounds only the average track"

    def candidates() -> Iterator[Candidate]:
        yield Candidate("rounded-half-up", measured(row, ties=ROUND_HALF_UP).attempt())

    return _judge(built.id, quantity, row, measured(row), permitted(), candidates)


def _stated_value(built: Built, rate: Rate, quantity: Quantity) -> Iterator[Check]:
    """It is checked if it was tested too."""

    def candidates() -> Iterator[Candidate]:
        carried = built.from_tests(built.fuel, None, rate, Way(tests=misreported(built.tests)))
        yield Candidate("carried-from-test", carried.attempt() if carried else None)

    zero = rate is CREE and built.fuel and built.fuel.no_tailpipe
    if not zero and (tested := built.from_tests(built.fuel, None, rate)):
        shown = apply(as_averaged, tested, unit=rate.unit, step=_digit(built, quantity))
        yield _judge(built.id, quantity, built.row, shown, (), candidates)


def _digit(built: Built, quantity: Quantity) -> Decimal | None:
    """That of (b)(2), unless the row gives the value before that rounding."""
    stated, usual = built.row.get(quantity.column), quantity.coarsest
    return usual if stated is None or usual is None or stated % usual == 0 else None


class FleetChecks:
    """One row of `fleets`, under one of the two programs."""

    def __init__(self, name: str, row: Row, fleet: Fleet, rate: Rate) -> None:
        self._name, self._row, self._fleet, self._rate = name, row, fleet, rate

    def checks(self) -> list[Check]:
        fleet, rate = self._fleet, self._rate
        of_average, of_standard, *of_credits = OF_ECONOMY if rate is MPG else OF_CARBON
        average = self._average(of_average)
        found = [average, self._judge(of_standard, lambda way: fleet.standard(rate, way))]
        taken = _as_accepted(average)
        found.append(self._judge(of_credits[0], lambda way: fleet.credits(rate, way, taken)))
        if rate is CREE and any(fleet.stated(n) for n in (*CREDITS, TOTAL_CREDITS.column)):
            found.append(self._judge(TOTAL_CREDITS, lambda way: fleet.total_credits(way, taken)))
        return [c for c in found if c.reported is not None or c.status is not Status.NOT_CHECKED]

    def _average(self, quantity: Quantity) -> Check:
        fleet, rate = self._fleet, self._rate
        check = self._judge(quantity, lambda way: fleet.average(rate, way))
        if rate is CREE or fleet.truck or check.status in (Status.MATCH, Status.COMPUTED):
            return check
        before = self._judge(quantity, fleet.unadjusted)
        if before.status is Status.MATCH:
            finding = f"Reported {check.reported} mpg is permitted: {_UNADJUSTED}."
            return reworded(before, finding, status=Status.PERMITTED, code=rules.PERMITTED)
        if before.status is Status.COMPUTED:
            lacking = "It lacks the adjustment of 600.510-12(e), for want of ftp_mpg and hfet_mpg."
            return reworded(before, f"{before.trail.finding} {lacking}")
        return check

    def _judge(self, quantity: Quantity, value: Callable[[Way], Formula]) -> Check:
        members = self._fleet.members

        def candidates() -> Iterator[Candidate]:
            if tests := misreported({test for built in members for test in built.tests}):
                yield Candidate("carried-from-test", value(Way(tests=tests)).attempt())
            yield Candidate("carried-from-row", value(Way(stated=frozenset(members))).attempt())

        permitted = ((value(way), reason) for way, reason in self._ways())
        caveats = (_TEXT, self._about_pef(quantity), caveat_for(self._rate, self._fleet.year))
        caveat = " ".join(filter(None, caveats))
        return _judge(self._name, quantity, self._row, value(USUAL), permitted, candidates, caveat)

    def _ways(self) -> Iterator[tuple[Way, str]]:
        seconds = {built.second for built in self._fleet.members if built.second}
        if not all(map(is_battery, seconds)):
            yield Way(uncredited=True), "it claims no credit for dual-fuel vehicles (600.510-12(g))"
        if self._rate is MPG and any(map(is_battery, seconds)):
            yield (
                Way(by_utility=True),
                "plug-ins may count by utility factor (600.116-12(c)(2)(iii))",
            )
        if self._rate is MPG and self._is_electrified and not self._fleet.stated("pef"):
            for pef, rule in list(dated.EQUIVALENCY_FACTORS.items())[1:]:
                yield Way(pef=pef), f"it uses the equivalency factor {pef:,} of {rule}. State pef"

    @property
    def _is_electrified(self) -> bool:
        return any(is_battery(b.fuel) or is_battery(b.second) for b in self._fleet.members)

    def _about_pef(self, quantity: Quantity) -> str:
        pef = self._fleet.pef().attempt()
        if quantity not in (CAFE, CAFE_CREDITS) or not self._is_electrified or pef is None:
            return ""
        how = "as stated" if self._fleet.stated("pef") else "which was assumed"
        return f"The petroleum equivalency factor is {pef:,} Wh per gallon, {how}."


def _as_accepted(average: Check) -> Formula | None:
    """Credits follow from an average that was accepted without being the recomputed one."""
    number = average.reported if average.reported is not None else average.recomputed
    if number is None or average.status in (*FLAGGED, Status.MATCH):
        return None
    exact = Fixed(number=number)
    if average.status in (Status.PLAUSIBLE, Status.NOT_CHECKED):
        return AsReported(formula=exact, reference=average.trail.quantity.column)
    return exact if average.reported is not None else average.trail.formula
