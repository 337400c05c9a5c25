"""Judging one row of `fleets` under one program."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import attrs

from ..._engine.claims import Limit, claim_check
from ..._model import rules
from ..._model.checks import Check, Claim, Status, named, reworded
from ..._model.formulas import Figure, Fixed, Formula, apply
from ..._model.law import Subject
from ..._model.numbers import ZERO
from ..._model.quantities import Quantity, Stake
from ..._model.rows import Cell, Row
from ..._model.text import listed
from ..columns import CARS
from . import coefficients as dated
from .equations import summed
from .grouping import Fleets, Place
from .judging import judge_value, judged
from .mix import UNKNOWN_MIX, awaits_the_mix, some_mix_gives
from .programs import CafeProgram, Co2Program, Program
from .quantities import CAFE, CAFE_CREDITS, CO2_CREDITS, TOTAL_CREDITS
from .standards import co2_standard_of, former_cafe_standard, total_credits
from .table import CREDITS
from .targets import DELAYED, SMALL_MAKER
from .texts import awaits_the_law, beside_the_former, remarked

Permitted = Iterable[tuple[Formula, str]]

_GIVEN_CURVE = "It follows the curve that is given in target_curves."
_UNADJUSTED = (
    "it is the average before the adjustment of 600.510-12(e), which EPA applies to cars and which "
    "can only raise it"
)
_A_SHARE = "it is this row's share of the credits of all cars"


class FleetChecks:
    def __init__(self, place: Place, row: Row, program: Program, fleets: Fleets) -> None:
        self._place, self._row, self._program, self._fleets = place, row, program, fleets

    def checks(self) -> list[Check]:
        """Return those that are reported, and those that can be calculated."""
        program = self._program
        of_average, of_standard, of_credits, *_ = program.quantities
        average = self._average(of_average)
        standard = self._judge(of_standard, program.standard, self._other_standards())
        attained = self._onward(average, program.average, "Average")
        required = self._onward(standard, program.standard, "Standard")

        def other_credits() -> Iterator[tuple[Formula, str]]:
            # A value that is reported has already shown which choice was made.
            for other, reason in program.choices():
                own = other.average if average.reported is None else attained
                yield (
                    other.credits(own, other.standard if standard.reported is None else required),
                    reason,
                )
            if share := self._share_of_the_cars():
                yield share.credits(attained, required), _A_SHARE
                yield from self._rest_of(CO2_CREDITS, earned)

        earned = program.credits(attained, required)
        credits = self._judge(of_credits, earned, other_credits())
        ends = (each.credits(each.average, required) for each in program.at_each_end())
        if average.reported is None and some_mix_gives(credits, ends):
            credits = self._judge(of_credits, UNKNOWN_MIX)
        if awaits_the_law(standard):
            former = former_cafe_standard(program.fleet)
            name = f"the {self._place.title}"
            standard = beside_the_former(standard, former, name)
            credits = beside_the_former(credits, program.credits(attained, former), name)
        found = [standard, credits]
        has_credits = not self._row.table.headers.keys().isdisjoint(CREDITS)
        if isinstance(program, Co2Program) and (
            has_credits or TOTAL_CREDITS.column in self._row.values
        ):
            found.append(self._total(credits, earned))
        if isinstance(program, Co2Program) and program.fleet.curves.displaced_by(program.rate):
            found = [check for check in found if check.trail.quantity.column in self._row.values]
        found = [average, *found, *self._claims(standard)]
        return [check for check in found if _says_something(check)]

    def _average(self, quantity: Quantity) -> Check:
        program = self._program
        others = ((other.average, reason) for other, reason in program.choices())
        check = self._judge(quantity, program.average, others)
        if isinstance(program, CafeProgram) and awaits_the_law(check):
            return remarked(check, _under_each_factor(program, self._place))
        agrees = check.status in (Status.MATCH, Status.COMPUTED)
        if isinstance(program, CafeProgram) and not program.fleet.is_truck and not agrees:
            check = self._before_adjustment(program) or check
        if some_mix_gives(check, _averages_at_each_end(program)):
            return self._judge(quantity, UNKNOWN_MIX)
        return check

    def _before_adjustment(self, program: CafeProgram) -> Check | None:
        """A manufacturer may leave the adjustment of 600.510-12(e) to EPA."""
        check = self._judge(CAFE, program.unadjusted)
        if check.status is Status.MATCH:
            finding = f"Reported {check.reported} mpg is permitted: {_UNADJUSTED}."
            return reworded(check, finding, status=Status.PERMITTED, code=rules.PERMITTED)
        if check.status is Status.COMPUTED:
            lacking = "It lacks the adjustment of 600.510-12(e), for want of city and highway mpg."
            return reworded(check, f"{check.trail.finding} {lacking}")
        return None

    def _other_standards(self) -> Iterator[tuple[Formula, str]]:
        program, fleet = self._program, self._program.fleet
        for other, reason in program.choices():
            if other.fleet is not fleet:
                yield other.standard, reason
        year = dated.SMALL_MAKERS_SCHEDULE.get(fleet.year)
        may_delay = isinstance(program, Co2Program) and not fleet.stated("approved_co2_standard")
        if year and may_delay and self._fleets.production_in(fleet.year) < SMALL_MAKER:
            yield co2_standard_of(year, fleet), DELAYED.format(year)

    def _claims(self, standard: Check) -> Iterator[Check]:
        """Yield those that no cell of their own declares, but that the standard rests on."""
        program, place = self._program, self._place
        if standard.reported is None or standard.recomputed is None:
            return
        if isinstance(program, Co2Program) and standard.status is Status.PERMITTED:
            effect = f"The CO2 standard would be {standard.recomputed} g/mi without it."
            document = "EPA's determination that the manufacturer qualifies under 86.1818-12(g)"
            title = "the small manufacturers' schedule"
            yield self._claim("approved_co2_standard", title, Claim("schedule", document, effect))
        minimum = program.fleet.curves.minimum if isinstance(program, CafeProgram) else None
        least = minimum.attempt() if minimum else None
        if place.category == CARS and least and standard.recomputed < least:
            effect = (
                f"If these cars are domestic, their standard is the minimum of {least} mpg, and "
                f"not {standard.recomputed} (49 CFR 531.5(d))."
            )
            document = "the division of its car lines into domestic and imported, under 600.511-08"
            yield self._claim(
                "category", "an undivided fleet of cars", Claim(CARS, document, effect)
            )

    def _claim(self, column: str, title: str, claim: Claim) -> Check:
        cell, ranked = Cell(self._row, column), claim._replace(rank=(Stake.FLEET, ZERO))
        check = claim_check(self._place.name, cell, title, ranked, Limit(cell, ""))
        return named(check, self._place.title)

    def _share_of_the_cars(self) -> Co2Program | None:
        """Return the CO2 program of this row's cars alone, if there are other cars too."""
        own = self._fleets.at(self._place) if isinstance(self._program, Co2Program) else None
        is_part = own and len(own.members) < len(self._program.fleet.members)
        return Co2Program(own) if own and is_part else None

    def _rest_of(self, quantity: Quantity, whole: Formula) -> Iterator[tuple[Formula, str]]:
        """Two rows of cars may divide the credits in any way, if they add up."""
        for row in self._program.fleet.rows:
            if row is not self._row and (theirs := row.get(quantity.column)) is not None:
                yield apply(summed, whole, Fixed(number=-theirs, symbol="Other row")), _A_SHARE

    def _total(self, credits: Check, earned: Formula) -> Check:
        fleet, own = self._program.fleet, self._onward(credits, earned, "Credits")
        is_a_share = credits.status is Status.PERMITTED and self._share_of_the_cars()
        whole = total_credits(
            fleet, Figure(formula=earned, symbol="Credits") if is_a_share else own
        )

        def shares() -> Iterator[tuple[Formula, str]]:
            if is_a_share:
                yield total_credits(attrs.evolve(fleet, rows=[self._row]), own), _A_SHARE
            yield from self._rest_of(TOTAL_CREDITS, whole)

        return self._judge(TOTAL_CREDITS, whole, shares())

    def _onward(self, check: Check, formula: Formula, symbol: str) -> Formula:
        if awaits_the_mix(check):
            formula = UNKNOWN_MIX
        own = Figure(formula=check.trail.formula or formula, opaque=True)
        if awaits_the_law(check):
            return own  # what was reported may be the replaced text's, so nothing may rest on it
        return judged(check, own).onward(symbol=symbol, unit=check.trail.quantity.unit)

    def _judge(self, quantity: Quantity, formula: Formula, permitted: Permitted = ()) -> Check:
        program, place = self._program, self._place
        fleet, is_cafe = program.fleet, isinstance(program, CafeProgram)
        is_by_curve = quantity is not program.quantities[0] and not (
            is_cafe and fleet.stated("approved_cafe_standard")
        )
        curve = _GIVEN_CURVE if is_cafe and is_by_curve and fleet.curves.given else ""
        check = judge_value(
            place.name, quantity, self._row, formula, permitted,
            caveats=(curve, self._about_pef(quantity)),
            later_law=fleet.curves.later_law(program.rate) if is_by_curve else "",
        )  # fmt: skip
        return named(check, place.title)

    def _about_pef(self, quantity: Quantity) -> str:
        program = self._program
        if not isinstance(program, CafeProgram) or quantity not in (CAFE, CAFE_CREDITS):
            return ""
        if not program.uses_electricity or (pef := program.pef.attempt()) is None:
            return ""
        is_unknown = program.fleet.law.displacing(Subject.EQUIVALENCY_FACTOR, program.fleet.year)
        if is_unknown and not program.fleet.stated("pef"):
            return "It is the same under every published equivalency factor."
        how = "as stated" if program.fleet.stated("pef") else "which was assumed"
        return f"The petroleum equivalency factor is {pef:,} Wh per gallon, {how}."


def _averages_at_each_end(program: Program) -> Iterator[Formula]:
    for each in program.at_each_end():
        yield each.average
        if isinstance(each, CafeProgram):
            yield each.unadjusted


def _says_something(check: Check) -> bool:
    is_empty = check.reported is None and check.status is Status.NOT_CHECKED
    return not is_empty or bool(check.trail.doubt.remark)


def _under_each_factor(program: CafeProgram, place: Place) -> str:
    results = (f"{cafe} mpg with {pef:,}" for pef, cafe in program.by_factor.items() if cafe)
    return f"The CAFE of the {place.title} would be {listed(results)} Wh per gallon."
