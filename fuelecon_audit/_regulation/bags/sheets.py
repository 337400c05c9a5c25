"""The formulas from a bag's readings to its grams, by one method or by parts of two."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import attrs

from ..._model.columns import POLLUTANTS
from ..._model.formulas import Blocked, Fixed, Formula
from ..._model.text import listed
from . import equations
from .methods import Method, Part1066
from .table import COLUMNS, DILUTION_FACTOR, GASES, MASSES, PUMP, VMIX

_PARTS = ("corrections", "dilution factor", "constants")


class Sheet:
    """It serves all bags on one fuel that have the same columns filled in.

    It takes from a method each: the corrections of the readings, the dilution factor, and the
    constants, which are the densities and the standard temperature.
    """

    def __init__(self, corrections: Method, dilution: Method, constants: Method) -> None:
        self._corrected, self._method = corrections.corrected, constants
        pumped = self._pumped()
        is_stated = "vmix" in constants.given
        self._vmix = pumped if pumped and not is_stated else constants.reading("vmix")
        self._dilution = dilution.dilution(self._corrected, self._vmix)
        net = {gas: self._net_concentration(gas) for gas in GASES}
        net["nmhc"] = constants.apply(
            equations.without_methane, net["hc"], net["ch4"], constants.methane_response()
        )
        self.formulas: dict[str, Formula] = {
            **({VMIX.name: pumped} if pumped else {}),
            DILUTION_FACTOR.name: self._dilution,
            **{MASSES[gas].name: self._mass(gas, net[gas]) for gas in net},
        }
        """By the name of the quantity."""

    @classmethod
    def of(cls, method: Method) -> Sheet:
        return cls(method, method, method)

    def _pumped(self) -> Formula | None:
        method = self._method
        if not any(column.name in method.given for column in PUMP):
            return None
        readings = (method.reading(column.name) for column in PUMP)
        standard = Fixed(number=method.standard_temperature, symbol="T_{std}", unit="°R")
        if "sample_volume" not in method.given:
            return method.apply(equations.pumped_volume, *readings, standard)
        pumped = method.apply(equations.pumped_volume, *readings, standard, symbol="V_{CVS}")
        return method.apply(equations.with_samples, pumped, method.reading("sample_volume"))

    def _net_concentration(self, gas: str) -> Formula:
        exhaust, air = (self._corrected(f"{gas}_{bag}") for bag in ("exhaust", "air"))
        symbol, unit = f"{POLLUTANTS[gas].symbol} conc", COLUMNS[f"{gas}_air"].unit
        rule = equations.net_concentration
        return self._method.apply(rule, exhaust, air, self._dilution, symbol=symbol, unit=unit)

    def _mass(self, gas: str, net: Formula) -> Formula:
        density = self._method.density(gas)
        if isinstance(density, Blocked):
            return density
        rule = equations.mass_from_percent if gas == "co2" else equations.mass_from_ppm
        symbol = f"{POLLUTANTS[gas].symbol} mass"
        return self._method.apply(rule, self._vmix, density, net, symbol=symbol)


def other_sheets(methods: Sequence[Method]) -> Iterator[tuple[str, Sheet]]:
    """Yield each lawful way but that of the first method, after the reason why it is lawful."""
    for method in methods:
        if isinstance(method, Part1066) and method.oxygenates:
            reason = "1066.635(a) leaves in HC the oxygenates that the detector saw"
            yield reason, Sheet.of(attrs.evolve(method, oxygenates=()))
    if len(methods) == 1:
        return
    usual, other = methods
    citation = other.text.citation
    yield f"the bags may be calculated by {citation}", Sheet.of(other)
    for mixture in product((usual, other), repeat=len(_PARTS)):
        if usual in mixture and other in mixture:
            taken = [part for part, each in zip(_PARTS, mixture, strict=True) if each is other]
            yield f"the bags may take the {listed(taken)} of {citation}", Sheet(*mixture)
