"""The two programs of one fleet, CAFE and CO2: their values, and the choices that each allows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Self

import attrs

from ..._engine.reliance import claim_in, has_claim, remembered, remembered_property
from ..._model.formulas import NOWHERE, Cells, Fixed, Formula, Reading, Settled
from ..._model.law import Subject
from ..._model.quantities import Quantity
from ..columns import is_battery
from ..emission_tests.confirmatory import LOWEST_RESULT, Confirmations
from ..measures import CREE, MPG, Rate
from . import coefficients as dated
from . import cree_terms, mpg_terms, standards
from .cafe import cafe, unadjusted_cafe
from .cree import average_cree
from .electric import published_factors
from .fleet import Fleet, Terms
from .mix import ENDS
from .model_types import FleetModelType
from .plug_ins import FIRST_YEAR_OF_UTILITY_FACTOR, plug_in_mpg
from .quantities import OF_CARBON, OF_ECONOMY
from .shares import HALF, may_count_by_its_tank, may_count_half, share_by_its_tank
from .texts import awaiting

_NO_CREDIT = "it claims no credit for dual-fuel vehicles (600.510-12(g))"
_HALVES = "natural gas may count for half of the driving (600.510-12(c)(2)(vii) and (j)(2)(vii))"
_BY_UTILITY = "plug-ins may count by utility factor (600.116-12(c)(2)(iii))"
_NO_EMERGENCY_VEHICLES = "emergency vehicles may be left out (49 U.S.C. 32902(e))"
_MOST_CHOSEN_SINGLY = 8
_NO_FACTOR = awaiting(
    "the petroleum equivalency factor", "It has changed, so none is assumed. Its column is pef."
)
_BY_THE_TABLE = "natural gas may count by its range (600.510-12(c)(2)(vii) and (j)(2)(vii))"


class Program:
    title: str
    rate: Rate
    quantities: Sequence[Quantity]
    """Its average, its standard and its credits, and then any others."""

    def __init__(self, fleet: Fleet, terms: Terms | None = None) -> None:
        self.fleet = fleet
        self.terms: Terms = remembered(terms or self._usual_term)

    def _usual_term(self, model_type: FleetModelType) -> Formula:
        if _uses_electricity(model_type):  # its term depends on the fleet's factor
            return self._term(model_type)
        return model_type.terms.recall(self.rate, partial(self._term, model_type))

    def _term(self, model_type: FleetModelType) -> Formula:
        raise NotImplementedError

    def _on_natural_gas(self, model_type: FleetModelType, share: Formula) -> Formula:
        raise NotImplementedError

    @property
    def average(self) -> Formula:
        raise NotImplementedError

    @property
    def standard(self) -> Formula:
        raise NotImplementedError

    def credits(self, average: Formula, standard: Formula) -> Formula:
        raise NotImplementedError

    def choices(self) -> Iterator[tuple[Self, str]]:
        """Yield the program under each other lawful way of counting, with the reason."""
        yield from self._counting(may_count_half, self._half_on_natural_gas, _HALVES)
        yield from self._counting(may_count_by_its_tank, self._by_its_tank, _BY_THE_TABLE)
        yield from self._counting(_burns_two_fuels, self._on_first_fuel, _NO_CREDIT)
        members = self.fleet.members
        tests = dict.fromkeys(test for member in members for test in member.tests)
        for omitted in members[0].audit[Confirmations].omissions(tests):
            yield self._with([member.without(omitted) for member in members]), LOWEST_RESULT

    def at_each_end(self) -> Iterator[Self]:
        """Yield the program at the two ends of the mixes that may have been built, if unknown."""
        for end in ENDS:
            members = [member.at(end) for member in self.fleet.members]
            if members != list(self.fleet.members):
                yield self._with(members)

    def _with(self, members: Sequence[FleetModelType]) -> Self:
        return type(self)(attrs.evolve(self.fleet, members=members))

    def _half_on_natural_gas(self, model_type: FleetModelType) -> Formula:
        return self._on_natural_gas(model_type, HALF)

    def _by_its_tank(self, model_type: FleetModelType) -> Formula:
        return self._on_natural_gas(model_type, share_by_its_tank(model_type))

    def _on_first_fuel(self, model_type: FleetModelType) -> Formula:
        return model_type.value(self.rate, model_type.fuel)

    def _counting(
        self, may: Callable[[FleetModelType], bool], other: Terms, reason: str
    ) -> Iterator[tuple[Self, str]]:
        """Yield it with another term for all the model types that may have one, then for each."""
        every = list(filter(may, self.fleet.members))
        singly = [{each} for each in every] if 1 < len(every) <= _MOST_CHOSEN_SINGLY else []
        for chosen in filter(None, (set(every), *singly)):
            yield type(self)(self.fleet, partial(self._either, chosen, other)), reason

    def _either(self, chosen: set[FleetModelType], other: Terms, member: FleetModelType) -> Formula:
        return other(member) if member in chosen else self.terms(member)


class CafeProgram(Program):
    title, rate, quantities = "CAFE", MPG, OF_ECONOMY

    def _term(self, model_type: FleetModelType) -> Formula:
        return mpg_terms.mpg_term(
            model_type, self.pef if _uses_electricity(model_type) else _NO_FACTOR
        )

    def _on_natural_gas(self, model_type: FleetModelType, share: Formula) -> Formula:
        return mpg_terms.natural_gas_term(model_type, share)

    @remembered_property
    def average(self) -> Formula:
        return cafe(self.fleet, self.terms)

    @remembered_property
    def unadjusted(self) -> Formula:
        return unadjusted_cafe(self.fleet, self.terms)

    @remembered_property
    def standard(self) -> Formula:
        return standards.cafe_standard(self.fleet)

    def credits(self, average: Formula, standard: Formula) -> Formula:
        return standards.cafe_credits(self.fleet, average, standard)

    @remembered_property
    def pef(self) -> Formula:
        """The petroleum equivalency factor, as stated or else as the text in force has it."""
        for row in self.fleet.rows:
            if has_claim(row, "pef"):
                return Settled(formula=Reading(name="pef"), scope=Cells.of(row), symbol="PEF")
        text = self.fleet.law.text(Subject.EQUIVALENCY_FACTOR, self.fleet.year)
        assert text is not None
        assert text.figure is not None
        if text.applies or len(set(self.by_factor.values())) == 1:
            return Fixed(number=text.figure, symbol="PEF")
        return _NO_FACTOR

    @remembered_property
    def by_factor(self) -> dict[Decimal, Decimal | None]:
        """The CAFE under each factor that has been published for its model year."""
        results = {}
        for number in published_factors(self.fleet.year):
            program = self._with_factor(number)
            is_screened = program.average.facts(NOWHERE).assumed
            results[number] = (program.unadjusted if is_screened else program.average).attempt()
        return results

    def _with_factor(self, number: Decimal) -> Self:
        pef = Fixed(number=number, symbol="PEF")
        return type(self)(self.fleet, partial(mpg_terms.mpg_term, pef=pef))

    @property
    def uses_electricity(self) -> bool:
        return any(map(_uses_electricity, self.fleet.members))

    def choices(self) -> Iterator[tuple[Self, str]]:
        yield from super().choices()
        fleet = self.fleet
        if fleet.year >= FIRST_YEAR_OF_UTILITY_FACTOR:
            yield from self._counting(_is_plug_in, self._by_utility_factor, _BY_UTILITY)
        if self.uses_electricity and not fleet.stated("pef") and self.pef is not _NO_FACTOR:
            for number, rule in dated.OTHER_FACTORS.items():
                reason = f"it uses the equivalency factor {number:,} of {rule}. State pef"
                yield self._with_factor(number), reason
        others = [each for each in fleet.members if not claim_in(each.row, "emergency_vehicle")]
        if 0 < len(others) < len(fleet.members):
            yield self._with(others), _NO_EMERGENCY_VEHICLES

    def _by_utility_factor(self, model_type: FleetModelType) -> Formula:
        mpg = plug_in_mpg(model_type, self.pef, usual="utility_factor")
        return mpg_terms.plug_in_term(model_type, mpg)


class Co2Program(Program):
    title, rate, quantities = "CO2", CREE, OF_CARBON

    def _term(self, model_type: FleetModelType) -> Formula:
        return cree_terms.cree_term(model_type)

    def _on_natural_gas(self, model_type: FleetModelType, share: Formula) -> Formula:
        return cree_terms.dual_fuel_term(model_type, share)

    @remembered_property
    def average(self) -> Formula:
        return average_cree(self.fleet, self.terms)

    @remembered_property
    def standard(self) -> Formula:
        return standards.co2_standard(self.fleet)

    def credits(self, average: Formula, standard: Formula) -> Formula:
        return standards.co2_credits(self.fleet, average, standard)


def _is_plug_in(model_type: FleetModelType) -> bool:
    return is_battery(model_type.second_fuel)


def _uses_electricity(model_type: FleetModelType) -> bool:
    return is_battery(model_type.fuel) or _is_plug_in(model_type)


def _burns_two_fuels(model_type: FleetModelType) -> bool:
    return model_type.second_fuel is not None and not _is_plug_in(model_type)
