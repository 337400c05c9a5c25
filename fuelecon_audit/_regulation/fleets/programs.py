"""The two programs of one fleet, CAFE and CO2: their values, and the choices that each allows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial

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

Choice = tuple[Terms, str]
"""Another lawful way of counting the model types, and the reason that it is lawful."""

_NO_CREDIT = "it claims no credit for dual-fuel vehicles (600.510-12(g))"


class Program:
    title: str
    rate: Rate
    quantities: Sequence[Quantity]
    """Its average, its standard and its credits, and then any others."""

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.terms: Terms = cache(self._term)

    def _term(self, model_type: FleetModelType) -> Formula:
        raise NotImplementedError

    def average_of(self, terms: Terms) -> Formula:
        raise NotImplementedError

    @cached_property
    def average(self) -> Formula:
        return self.average_of(self.terms)

    @property
    def standard(self) -> Formula:
        raise NotImplementedError

    def credits(self, average: Formula, standard: Formula) -> Formula:
        raise NotImplementedError

    def choices(self) -> Iterator[Choice]:
        if any(map(_burns_two_fuels, self.fleet.members)):
            yield self._without_dual_fuel_credit, _NO_CREDIT

    def _without_dual_fuel_credit(self, model_type: FleetModelType) -> Formula:
        if _burns_two_fuels(model_type):
            return model_type.value(self.rate, model_type.fuel)
        return self.terms(model_type)


class CafeProgram(Program):
    title, rate, quantities = "CAFE", MPG, OF_ECONOMY

    def _term(self, model_type: FleetModelType) -> Formula:
        return mpg_terms.mpg_term(model_type, self.pef)

    def average_of(self, terms: Terms) -> Formula:
        return cafe(self.fleet, terms)

    def unadjusted_of(self, terms: Terms) -> Formula:
        return unadjusted_cafe(self.fleet, terms)

    @cached_property
    def standard(self) -> Formula:
        return standards.cafe_standard(self.fleet)

    def credits(self, average: Formula, standard: Formula) -> Formula:
        return standards.cafe_credits(self.fleet, average, standard)

    @cached_property
    def pef(self) -> Formula:
        """The petroleum equivalency factor, as stated or else the one that is assumed."""
        for row in self.fleet.rows:
            if "pef" in row.values:
                return Settled(formula=Reading(name="pef"), scope=Cells.of(row), symbol="PEF")
        return Fixed(number=dated.ASSUMED_FACTOR, symbol="PEF")

    @property
    def uses_electricity(self) -> bool:
        return any(is_battery(m.fuel) or is_battery(m.second_fuel) for m in self.fleet.members)

    def choices(self) -> Iterator[Choice]:
        yield from super().choices()
        has_plug_ins = any(is_battery(member.second_fuel) for member in self.fleet.members)
        if has_plug_ins and self.fleet.year >= FIRST_YEAR_OF_UTILITY_FACTOR:
            reason = "plug-ins may count by utility factor (600.116-12(c)(2)(iii))"
            yield self._by_utility_factor, reason
        if self.uses_electricity and not self.fleet.stated("pef"):
            for number, rule in dated.OTHER_FACTORS.items():
                terms = partial(mpg_terms.mpg_term, pef=Fixed(number=number, symbol="PEF"))
                yield terms, f"it uses the equivalency factor {number:,} of {rule}. State pef"

    def _by_utility_factor(self, model_type: FleetModelType) -> Formula:
        if not is_battery(model_type.second_fuel):
            return self.terms(model_type)
        mpg = plug_in_mpg(model_type, self.pef, usual="utility_factor")
        return mpg_terms.plug_in_term(model_type, mpg)


class Co2Program(Program):
    title, rate, quantities = "CO2", CREE, OF_CARBON

    def _term(self, model_type: FleetModelType) -> Formula:
        return cree_terms.cree_term(model_type)

    def average_of(self, terms: Terms) -> Formula:
        return average_cree(self.fleet, terms)

    @cached_property
    def standard(self) -> Formula:
        return standards.co2_standard(self.fleet)

    def credits(self, average: Formula, standard: Formula) -> Formula:
        return standards.co2_credits(self.fleet, average, standard)


def _burns_two_fuels(model_type: FleetModelType) -> bool:
    return model_type.second_fuel is not None and not is_battery(model_type.second_fuel)
