"""The terms of 40 CFR 86.144-94 that several fuels share."""

from __future__ import annotations

from decimal import Decimal as D

from ..plugin import BagEquations, Case, Constant, Equation, equation

_DENSITY = Constant("16.33", "Density_{HC}")


@equation("40 CFR 86.144-94(c)(3)(iv)(B)", symbol="CO_{e}", unit="ppm")
def _petroleum_co(co_exhaust: D, co2_exhaust: D, humidity: D) -> D:
    """CO in the exhaust, corrected for the water and CO2 that were taken out"""
    return (1 - D("0.01925") * co2_exhaust - D("0.000323") * humidity) * co_exhaust


@equation("40 CFR 86.144-94(c)(3)(iv)(C)", symbol="CO_{e}", unit="ppm")
def _other_co(co_exhaust: D, co2_exhaust: D, humidity: D, h_to_c: D) -> D:
    """CO in the exhaust, corrected for the water and CO2 that were taken out"""
    for_co2 = (D("0.01") + D("0.005") * h_to_c) * co2_exhaust
    return (1 - for_co2 - D("0.000323") * humidity) * co_exhaust


@equation("40 CFR 86.144-94(c)(3)(viii)", symbol="CO_{d}", unit="ppm")
def _air_co(co_air: D, humidity: D) -> D:
    """CO in the dilution air, corrected for the water that was taken out"""
    return (1 - D("0.000323") * humidity) * co_air


def co_corrections(case: Case, petroleum: bool = False) -> dict[str, Equation]:
    """Without a conditioning column, and so with no humidity, CO is used as it was read."""
    if "humidity" not in case.given:
        return {}
    return {"co_exhaust": _petroleum_co if petroleum else _other_co, "co_air": _air_co}


@equation("40 CFR 86.144-94(c)(7)(i)", symbol="DF", unit="ratio")
def _petroleum_dilution(co2_exhaust: D, hc_exhaust: D, co_exhaust: D) -> D:
    """Dilution factor for a petroleum fuel"""
    return D("13.4") / (co2_exhaust + (hc_exhaust + co_exhaust) / 10_000)


def petroleum_bags(case: Case) -> BagEquations:
    """Return the terms for gasoline and diesel."""
    return BagEquations(
        dilution_factor=_petroleum_dilution,
        hc_density=_DENSITY,
        nmhc_density=_DENSITY,
        corrections=co_corrections(case, petroleum=True),
    )


@equation(
    "40 CFR 86.144-94(c)(7)(iii)",
    symbol="DF",
    unit="ratio",
    unconfirmed="the form of the dilution factor for natural gas and LPG",
)
def _gaseous_dilution(co2_exhaust: D, hc_exhaust: D, co_exhaust: D, h_to_c: D) -> D:
    """Dilution factor for natural gas or LPG"""
    undiluted = 100 / (1 + h_to_c / 2 + D("3.76") * (1 + h_to_c / 4))
    return undiluted / (co2_exhaust + (hc_exhaust + co_exhaust) / 10_000)


@equation("40 CFR 86.144-94(c)(1)(ii)", symbol="Density", unit="g/ft3")
def _gaseous_density(h_to_c: D) -> D:
    """Density of the hydrocarbons, for each carbon atom"""
    return D("1.1771") * (D("12.011") + D("1.008") * h_to_c)


def gaseous_bags(case: Case) -> BagEquations:
    """Return the terms for natural gas and LPG."""
    return BagEquations(
        dilution_factor=_gaseous_dilution,
        hc_density=_gaseous_density,
        nmhc_density=_gaseous_density.where(h_to_c="nmhc_h_to_c"),
        corrections=co_corrections(case),
    )
