"""The equations from readings to grams that hold for every fuel.

Where Part 1066 repeats one of 86.144-94, it stands here once, and the method gives its citation.
"""

from __future__ import annotations

from decimal import Decimal as D

from ..._model.equations import equation
from ...errors import ImpossibleInputError

CUBIC_METERS = D("0.028316846592")  # in a cubic foot


@equation("40 CFR 86.144-94(c)(7)(ix)", symbol="V_{mix}", unit="ft3")
def pumped_volume(
    pump_volume: D, pump_revolutions: D, barometer: D, pump_depression: D, pump_temperature: D,
    standard_temperature: D,
) -> D:  # fmt: skip
    """Dilute exhaust volume, from a positive displacement pump"""
    moved = pump_volume * pump_revolutions
    return moved * (barometer - pump_depression) * standard_temperature / (760 * pump_temperature)


@equation("40 CFR 1066.605(g)(2)", symbol="V_{mix}", unit="ft3")
def with_samples(pumped: D, sample_volume: D) -> D:
    """Dilute exhaust volume, with what was drawn off ahead of the pump"""
    return pumped + sample_volume


@equation(
    "40 CFR 1066.620", symbol="", unit="", unconfirmed="the form of the removed water correction"
)
def wet(dry: D, water: D, water_dried: D) -> D:
    """Concentration, corrected for the water that was taken out"""
    # A dryer adds no water, so a sample that was drier than its outlet passes as it is.
    return dry * (100 - water) / (100 - min(water_dried, water))


@equation(
    "40 CFR 1066.610(b)",
    symbol="DF",
    unit="ratio",
    unconfirmed="the form of the dilution factor of Part 1066",
)
def dilution_by_carbon(co2: D, hydrocarbons: D, co: D, h_to_c: D, o_to_c: D) -> D:
    """Dilution factor, from the fuel's atomic ratios"""
    moles = 1 + h_to_c / 2 + D("3.76") * (1 + h_to_c / 4 - o_to_c / 2)
    return 100 / (moles * (co2 + (hydrocarbons + co) / 10_000))


@equation("40 CFR 1066.610(b)", symbol="NMHC + CH_4", unit="ppm")
def with_methane(nmhc: D, ch4: D) -> D:
    """Hydrocarbons in the exhaust, with methane at its own reading"""
    return nmhc + ch4


@equation(
    "40 CFR 1066.610(c)",
    symbol="DF",
    unit="ratio",
    unconfirmed="the form of the dilution factor for partial flow",
)
def dilution_by_volume(vmix: D, exhaust_volume: D) -> D:
    """Dilution factor, for partial-flow dilution"""
    if exhaust_volume > vmix:
        raise ImpossibleInputError(
            "The exhaust's volume is more than that of the dilute exhaust. "
            "Check exhaust_volume and vmix."
        )
    return vmix / exhaust_volume


@equation("40 CFR 86.144-94(c)", symbol="conc", unit="ppm")
def net_concentration(exhaust: D, air: D, dilution: D) -> D:
    """Concentration, corrected for the background"""
    return exhaust - air * (1 - 1 / dilution)


@equation("40 CFR 86.144-94(c)(8)(i)", symbol="NMHC conc", unit="ppm")
def without_methane(hc: D, ch4: D, response: D) -> D:
    """Non-methane hydrocarbons"""
    return hc - response * ch4


@equation(
    "40 CFR 1065.665(a)",
    symbol="HC",
    unit="ppm",
    unconfirmed="the form of the hydrocarbons without their oxygenates",
)
def without_oxygenate(hc: D, oxygenate: D, response: D) -> D:
    """Hydrocarbons, less an oxygenate that the detector also saw"""
    return without_methane.function(hc, oxygenate, response)


@equation("40 CFR 1066.1005(f)", symbol="Density", unit="g/ft3")
def gaseous_density(h_to_c: D) -> D:
    """Density of a gaseous fuel's hydrocarbons, for each carbon atom"""
    return D("41.57") * (D("12.011") + D("1.008") * h_to_c) * CUBIC_METERS


@equation("40 CFR 86.144-94(b)", symbol="mass", unit="g")
def mass_from_ppm(vmix: D, density: D, concentration: D) -> D:
    """Mass emitted in the phase"""
    return vmix * density * concentration / 1_000_000


@equation("40 CFR 86.144-94(b)(4)", symbol="mass", unit="g")
def mass_from_percent(vmix: D, density: D, concentration: D) -> D:
    """Mass emitted in the phase"""
    return vmix * density * concentration / 100
