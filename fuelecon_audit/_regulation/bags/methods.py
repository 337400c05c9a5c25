"""What 86.144-94 and Part 1066 each do in their own way, for the bags of one case."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping
from decimal import Decimal as D
from typing import ClassVar, NamedTuple

import attrs

from ..._engine.binding import Binder, reading
from ..._model import rules
from ..._model.equations import Constant, Equation
from ..._model.formulas import Applied, Fixed, Formula, apply, blocked, missing
from ..._model.fuels import BagEquations, Composition
from ..._model.law import PART_86, PART_1066, Text
from . import equations
from .table import COLUMNS, OXYGENATES, WATER

# In g/ft3 at standard conditions, for each carbon atom.
DENSITIES_86 = {
    "co": "32.97", "co2": "51.81", "ch4": "18.89", "n2o": "51.81", "ch3oh": "37.71", "hcho": "35.36"
}  # fmt: skip
_DENSITIES_1066 = {  # 1066.1005(f). Those of HC and NMHC are for a liquid fuel.
    "hc": "16.3336", "nmhc": "16.3336", "co": "32.9725", "co2": "51.8064", "ch4": "18.8847",
    "n2o": "51.8103", "ch3oh": "37.7185", "hcho": "35.3455", "c2h5oh": "27.1151",
    "c2h4o": "25.9285",
}  # fmt: skip
_READ_DRY = ("co", "co2")
# Our own limits on how far a measured ratio lies from the fuel's default.
_RATIO_MARGINS = {"h_to_c": D("0.100"), "o_to_c": D("0.030")}

Readings = Callable[[str], Formula]


class Blank(NamedTuple):
    """A cell that may be left blank."""

    column: str
    meaning: str
    content: str
    """What else it could hold, between `low` and `high`."""
    low: D
    high: D


_METHANE_RESPONSE = Blank(
    "ch4_response", "it was taken as 1", "a response above 1", D("1.000"), D("1.300")
)


@attrs.frozen(eq=False)
class Method:
    """`given` has the columns that are filled in."""

    text: ClassVar[Text]
    standard_temperature: ClassVar[D]
    """In °R."""
    citations: ClassVar[Mapping[Equation, str]] = {}
    """Where it repeats an equation that stands under another citation."""

    given: Collection[str]

    def corrected(self, column: str) -> Formula:
        """Return a reading as it is before the background is taken off."""
        raise NotImplementedError

    def dilution(self, corrected: Readings, vmix: Formula) -> Formula:
        raise NotImplementedError

    def density(self, gas: str) -> Formula:
        raise NotImplementedError

    def blanks(self) -> Iterator[Blank]:
        raise NotImplementedError

    def reading(self, column: str) -> Formula:
        return reading(COLUMNS[column]) if column in self.given else missing(column)

    def methane_response(self) -> Formula:
        if "ch4_response" in self.given:
            return self.reading("ch4_response")
        return Fixed(number=D(1), symbol="r_{CH4}", note="With no ch4_response, it counts as 1.")

    def apply(self, equation: Equation, *inputs: Formula, **looks: str) -> Applied:
        citation = self.citations.get(equation, equation.citation)
        return apply(equation, *inputs, citation=citation, **looks)


@attrs.frozen(eq=False)
class Part86(Method):
    text = PART_86
    standard_temperature = D(528)

    terms: BagEquations
    plugin: str
    """The third party that is to blame if one of its equations fails."""

    def reading(self, column: str) -> Formula:
        if column not in COLUMNS or COLUMNS[column].kind != "number":
            problem = (
                f"The plugin {self.plugin} uses {column}, which is no number of the bags table."
            )
            return blocked(rules.PLUGIN_FAILED, problem)
        return super().reading(column)

    def corrected(self, column: str) -> Formula:
        correction = self.terms.corrections.get(column)
        if correction is None:
            return self.reading(column)
        formula = Binder(self.reading, plugin=self.plugin).bind(correction)
        return attrs.evolve(formula, symbol=_corrected_symbol(column))

    def dilution(self, corrected: Readings, vmix: Formula) -> Formula:
        return Binder(corrected, plugin=self.plugin).bind(self.terms.dilution_factor)

    def density(self, gas: str) -> Formula:
        source: Equation | Constant | None
        if gas == "hc":
            source = self.terms.hc_density
        elif gas == "nmhc":
            source = self.terms.nmhc_density
        else:  # the section has none for ethanol and acetaldehyde
            source = Constant(DENSITIES_86.get(gas) or _DENSITIES_1066[gas], "Density")
        if source is None:
            return blocked(rules.NO_EQUATION, "The fuel's plugin gives no density of NMHC.")
        return Binder(self.reading, plugin=self.plugin).input("Density", source)

    def blanks(self) -> Iterator[Blank]:
        yield Blank("humidity", "CO was taken as it was read", "a humidity", D("0.0"), D("100.0"))
        yield _METHANE_RESPONSE


@attrs.frozen(eq=False)
class Part1066(Method):
    text = PART_1066
    standard_temperature = D("527.67")  # 293.15 K
    citations: ClassVar[Mapping[Equation, str]] = {
        equations.pumped_volume: "40 CFR 1066.605(g)(1)",
        equations.net_concentration: "40 CFR 1066.610(a)",
        equations.without_methane: "40 CFR 1065.660(b)",
        equations.mass_from_ppm: "40 CFR 1066.605(e)",
        equations.mass_from_percent: "40 CFR 1066.605(e)",
    }

    composition: Composition
    oxygenates: tuple[str, ...]
    """Those that are taken out of the hydrocarbons."""

    def corrected(self, column: str) -> Formula:
        gas, _, bag = column.partition("_")
        formula = self.reading(column)
        looks = {"symbol": _corrected_symbol(column), "unit": formula.unit}
        if gas in _READ_DRY and any(each.name in self.given for each in WATER):
            water = (self.reading(f"water_{bag}"), self.reading("water_dried"))
            return self.apply(equations.wet, formula, *water, **looks)
        if gas == "hc":
            for other in self.oxygenates:
                seen = (self.reading(f"{other}_{bag}"), self.reading(f"{other}_response"))
                formula = self.apply(equations.without_oxygenate, formula, *seen, **looks)
        return formula

    def dilution(self, corrected: Readings, vmix: Formula) -> Formula:
        if "exhaust_volume" in self.given:
            return self.apply(equations.dilution_by_volume, vmix, self.reading("exhaust_volume"))
        carbon = (corrected("co2_exhaust"), self._hydrocarbons(), corrected("co_exhaust"))
        ratios = (self._ratio("h_to_c"), self._ratio("o_to_c"))
        return self.apply(equations.dilution_by_carbon, *carbon, *ratios)

    def density(self, gas: str) -> Formula:
        if self.composition.gaseous and gas == "hc":
            return self.apply(equations.gaseous_density, self._ratio("h_to_c"))
        if self.composition.gaseous and gas == "nmhc":
            return self.apply(equations.gaseous_density, self.reading("nmhc_h_to_c"))
        return Fixed(number=D(_DENSITIES_1066[gas]), symbol="Density")

    def blanks(self) -> Iterator[Blank]:
        yield _METHANE_RESPONSE
        yield Blank("sample_volume", "nothing was added", "a sample's volume", D("0.0"), D("30.0"))
        for column, margin in _RATIO_MARGINS.items():
            if (usual := self._default(column)) is not None:
                ends = (max(usual - margin, D("0.000")), usual + margin)
                yield Blank(column, "the fuel's default was taken", "a measured ratio", *ends)
        for gas in OXYGENATES:
            if f"{gas}_exhaust" in self.given:
                ends = (D("0.100"), D("1.000"))
                yield Blank(f"{gas}_response", "HC was taken as it was read", "a response", *ends)

    def _hydrocarbons(self) -> Formula:
        """NMHC and CH4 add up to the detector's reading, unless it responds unequally to them."""
        hc, ch4 = self.reading("hc_exhaust"), self.reading("ch4_exhaust")
        has_methane = "ch4_exhaust" in self.given or "ch4_air" in self.given
        if not (has_methane and "ch4_response" in self.given):
            return hc
        response = self.methane_response()
        nmhc = self.apply(equations.without_methane, hc, ch4, response, symbol="NMHC_{e}")
        return self.apply(equations.with_methane, nmhc, ch4)

    def _default(self, ratio: str) -> D | None:
        return self.composition.h_to_c if ratio == "h_to_c" else self.composition.o_to_c

    def _ratio(self, column: str) -> Formula:
        usual = self._default(column)
        if column in self.given or usual is None:
            return self.reading(column)
        note = f"With no {column}, the fuel's default is taken."
        return Fixed(number=usual, symbol=COLUMNS[column].symbol, note=note)


def _corrected_symbol(column: str) -> str:
    gas, _, bag = column.partition("_")
    return f"{gas.upper()}_{{{'d' if bag == 'air' else 'e'}}}"
