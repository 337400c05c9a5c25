"""The two programs of one fleet, CAFE and CO2: their values, and the choices that each allows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Self

import attrs

from ..._engine.reliance import claim_in, has_claim, remembered, remembered_property
from ..._model.formulas import Cells, Fixed, Formula, Reading, Settled
from ..._model.quantities import Quantity
from ..charge_depletion.phases import is_battery
from ..measures import CREE, MPG, Rate
from . import coefficients as dated
from . import cree_terms, mpg_terms, standards
from .cafe import cafe, unadjusted_cafe
from .cree import average_cree
from .fleet import Fleet, Terms
from .model_types import FleetModelType
from .plug_ins import FIRST_YEAR_OF_UTILITY_FACTOR, plug_in_mpg
from .quantities import OF_CARBON, OF_ECONOMY
from .shares import HALF, may_count_half

_NO_CREDIT = "it claims no credit for dual-fuel vehicles (600.510-12(g))"
_HALVES = "natural gas may count for half of the driving (600.510-12(c)(2)(vii) and (j)(2)(vii))"
_BY_UTILITY = "plug-ins may count by utility factor (600.116-12(c)(2)(iii))"
_NO_EMERGENCY_VEHICLES = "emergency vehicles may be left out (49 U.S.C. 32902(e))"
_MOST_CHOSEN_SINGLY = 8
_ASSUMED = Fixed(number=dated.ASSUMED_FACTOR, symbol="PEF")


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

    def _half_on_natural_gas(self, model_type: FleetModelType) -> Formula:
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
        yield from self._counting(_burns_two_fuels, self._on_first_fuel, _NO_CREDIT)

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
            model_type, self.pef if _uses_electricity(model_type) else _ASSUMED
        )

    def _half_on_natural_gas(self, model_type: FleetModelType) -> Formula:
        return mpg_terms.natural_gas_term(model_type, HALF)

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
        """The petroleum equivalency factor, as stated or else the one that is assumed."""
        for row in self.fleet.rows:
            if has_claim(row, "pef"):
                return Settled(formula=Reading(name="pef"), scope=Cells.of(row), symbol="PEF")
        return _ASSUMED

    @property
    def uses_electricity(self) -> bool:
        return any(map(_uses_electricity, self.fleet.members))

    def choices(self) -> Iterator[tuple[Self, str]]:
        yield from super().choices()
        fleet = self.fleet
        if fleet.year >= FIRST_YEAR_OF_UTILITY_FACTOR:
            yield from self._counting(_is_plug_in, self._by_utility_factor, _BY_UTILITY)
        if self.uses_electricity and not fleet.stated("pef"):
            for number, rule in dated.OTHER_FACTORS.items():
                terms = partial(mpg_terms.mpg_term, pef=Fixed(number=number, symbol="PEF"))
                reason = f"it uses the equivalency factor {number:,} of {rule}. State pef"
                yield type(self)(fleet, terms), reason
        others = [each for each in fleet.members if not claim_in(each.row, "emergency_vehicle")]
        if 0 < len(others) < len(fleet.members):
            yield type(self)(attrs.evolve(fleet, members=others)), _NO_EMERGENCY_VEHICLES

    def _by_utility_factor(self, model_type: FleetModelType) -> Formula:
        mpg = plug_in_mpg(model_type, self.pef, usual="utility_factor")
        return mpg_terms.plug_in_term(model_type, mpg)


class Co2Program(Program):
    title, rate, quantities = "CO2", CREE, OF_CARBON

    def _term(self, model_type: FleetModelType) -> Formula:
        return cree_terms.cree_term(model_type)

    def _half_on_natural_gas(self, model_type: FleetModelType) -> Formula:
        return cree_terms.dual_fuel_term(model_type, HALF)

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
