"""The equations of 40 CFR 86.144-94 that hold for every fuel, joined to those of one fuel."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal as D

import attrs

from ..._engine.binding import Binder, reading
from ..._model import rules
from ..._model.columns import POLLUTANTS
from ..._model.equations import Constant, Equation, equation
from ..._model.formulas import Fixed, Formula, apply, blocked, missing
from ..._model.fuels import BagEquations
from .table import COLUMNS, GASES, PUMP

# In g/ft3 at 68 °F and 760 mm Hg: paragraph (c). That of the hydrocarbons depends on the fuel.
DENSITIES = {
    "co": "32.97", "co2": "51.81", "ch4": "18.89", "n2o": "51.81", "ch3oh": "37.71", "hcho": "35.36"
}  # fmt: skip


@equation("40 CFR 86.144-94(c)(7)(ix)", symbol="V_{mix}", unit="ft3")
def pumped_volume(
    pump_volume: D, pump_revolutions: D, barometer: D, pump_depression: D, pump_temperature: D
) -> D:
    """Dilute exhaust volume, from a positive displacement pump"""
    moved = pump_volume * pump_revolutions
    return moved * (barometer - pump_depression) * 528 / (760 * pump_temperature)


@equation("40 CFR 86.144-94(c)", symbol="conc", unit="ppm")
def net_concentration(exhaust: D, air: D, dilution: D) -> D:
    """Concentration, corrected for the background"""
    return exhaust - air * (1 - 1 / dilution)


@equation("40 CFR 86.144-94(c)(8)(i)", symbol="NMHC conc", unit="ppm")
def without_methane(hc: D, ch4: D, response: D) -> D:
    """Non-methane hydrocarbons"""
    return hc - response * ch4


@equation("40 CFR 86.144-94(b)", symbol="mass", unit="g")
def mass_from_ppm(vmix: D, density: D, concentration: D) -> D:
    """Mass emitted in the phase"""
    return vmix * density * concentration / 1_000_000


@equation("40 CFR 86.144-94(b)(4)", symbol="mass", unit="g")
def mass_from_percent(vmix: D, density: D, concentration: D) -> D:
    """Mass emitted in the phase"""
    return vmix * density * concentration / 100


class Sheet:
    """The formulas of all bags on one fuel that have the same columns filled in.

    `plugin` names the third party that is to blame if one of its equations fails.
    """

    def __init__(self, terms: BagEquations, given: Collection[str], plugin: str) -> None:
        self._terms, self._given, self._plugin = terms, given, plugin
        self._as_read = Binder(self._reading, plugin=plugin)
        self._corrected = Binder(self._corrected_reading, plugin=plugin)
        has_pump = any(column.name in given for column in PUMP)
        self.pumped = Binder(self._reading).bind(pumped_volume) if has_pump else None
        self.vmix = self.pumped if self.pumped and "vmix" not in given else self._reading("vmix")
        self.dilution = self._corrected.bind(terms.dilution_factor)
        self._net = {gas: self._net_concentration(gas) for gas in GASES}
        self._net["nmhc"] = apply(
            without_methane, self._net["hc"], self._net["ch4"], self._methane_response()
        )
        self.masses = {gas: self._mass(gas) for gas in self._net}

    def has_read(self, gas: str) -> bool:
        gases = ("hc", "ch4") if gas == "nmhc" else (gas,)
        return all(f"{each}_exhaust" in self._given for each in gases)

    def _reading(self, name: str) -> Formula:
        if name not in COLUMNS or COLUMNS[name].kind != "number":
            problem = (
                f"The plugin {self._plugin} uses {name}, which is no number of the bags table."
            )
            return blocked(rules.PLUGIN_FAILED, problem)
        return reading(COLUMNS[name]) if name in self._given else missing(name)

    def _corrected_reading(self, name: str) -> Formula:
        correction = self._terms.corrections.get(name)
        if correction is None:
            return self._reading(name)
        gas, _, bag = name.partition("_")
        symbol = f"{gas.upper()}_{{{'d' if bag == 'air' else 'e'}}}"
        return attrs.evolve(self._as_read.bind(correction), symbol=symbol)

    def _methane_response(self) -> Formula:
        if "ch4_response" in self._given:
            return self._reading("ch4_response")
        return Fixed(number=D(1), symbol="r_{CH4}", note="With no ch4_response, it counts as 1.")

    def _net_concentration(self, gas: str) -> Formula:
        exhaust, air = (self._corrected_reading(f"{gas}_{bag}") for bag in ("exhaust", "air"))
        symbol, unit = f"{POLLUTANTS[gas].symbol} conc", COLUMNS[f"{gas}_air"].unit
        return apply(net_concentration, exhaust, air, self.dilution, symbol=symbol, unit=unit)

    def _mass(self, gas: str) -> Formula:
        of_fuel = {"hc": self._terms.hc_density, "nmhc": self._terms.nmhc_density}
        if gas == "nmhc" and self._terms.nmhc_density is None:
            return blocked(rules.NO_EQUATION, "The fuel's plugin gives no density of NMHC.")
        source: Equation | Constant = of_fuel.get(gas) or Constant(DENSITIES[gas], "Density")
        density = self._as_read.input("Density", source)
        rule = mass_from_percent if gas == "co2" else mass_from_ppm
        symbol = f"{POLLUTANTS[gas].symbol} mass"
        return apply(rule, self.vmix, density, self._net[gas], symbol=symbol)
