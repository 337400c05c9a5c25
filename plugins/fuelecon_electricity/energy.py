"""Energy use and range from a charge-depleting test: 40 CFR 600.116-12(a), and SAE J1634."""

from collections.abc import Iterator
from decimal import Decimal as D

from fuelecon_audit.plugin import (
    Case,
    Column,
    Equation,
    ImpossibleInputError,
    Unavailable,
    equation,
)

_CITATION = "40 CFR 600.116-12(a)"
_UNREAD = "the equations of SAE J1634, which we could not read"
_PHASES = {"udds": "1234", "hfet": "12"}


def _columns() -> Iterator[Column]:
    yield Column(
        "recharge_ac_kwh", "The AC energy that recharges the battery after the test", "kWh",
        symbol="FRE", synonyms=("recharge kwh", "recharge energy", "fre"),
        minimum="0.1", maximum=1000, usual_step="0.001",
    )  # fmt: skip
    yield Column(
        "tested_range_mi", "The miles until the battery is depleted, on this cycle", "mi",
        symbol="R", synonyms=("range mi", "tested range", "rcda"),
        minimum="0.1", maximum=2000, usual_step="0.01",
    )  # fmt: skip
    yield Column(
        "usable_battery_kwh", "The DC discharge of all phases of a multi-cycle test", "kWh",
        symbol="UBE", synonyms=("usable battery energy", "ube"),
        minimum="0.1", maximum=1000, usual_step="0.001",
    )  # fmt: skip
    for cycle, numbers in _PHASES.items():
        for n in numbers:
            phase = f"{cycle.upper()} {n} of a multi-cycle test"
            yield Column(
                f"{cycle}{n}_dc_wh", f"The DC discharge in {phase}", "Wh", symbol=f"E_{n}",
                minimum=100, maximum=50_000, usual_step=1,
            )  # fmt: skip
            yield Column(
                f"{cycle}{n}_mi", f"The distance of {phase}", "mi", symbol=f"D_{n}",
                minimum=1, maximum=20, usual_step="0.001",
            )  # fmt: skip


COLUMNS = tuple(_columns())
_OF_MULTI_CYCLE = {column.name for column in COLUMNS[2:]}


@equation(_CITATION, symbol="EC", unit="Wh/mi", unconfirmed=_UNREAD)
def from_recharge(recharge_ac_kwh: D, miles: D) -> D:
    """AC energy consumption"""
    return 1000 * recharge_ac_kwh / miles


@equation(_CITATION, symbol="EC", unit="Wh/mi", unconfirmed=_UNREAD)
def multi_cycle_energy(consumption: D, recharge_ac_kwh: D, usable_battery_kwh: D) -> D:
    """AC energy consumption by the multi-cycle test"""
    if usable_battery_kwh > recharge_ac_kwh:
        raise ImpossibleInputError("usable_battery_kwh cannot be more than recharge_ac_kwh.")
    return consumption * recharge_ac_kwh / usable_battery_kwh


@equation(_CITATION, symbol="EC_i", unit="Wh/mi")
def of_phase(discharge: D, miles: D) -> D:
    """DC energy consumption of a phase"""
    return discharge / miles


@equation(_CITATION, symbol="K", unit="fraction")
def first_share(udds1_dc_wh: D, usable_battery_kwh: D) -> D:
    """The share of the battery that the first phase uses"""
    return udds1_dc_wh / (1000 * usable_battery_kwh)


@equation(_CITATION, symbol="EC_{dc}", unit="Wh/mi")
def city(k: D, udds1: D, udds2: D, udds3: D, udds4: D) -> D:
    """City DC energy consumption"""
    return k * udds1 + (1 - k) * (udds2 + udds3 + udds4) / 3


@equation(_CITATION, symbol="EC_{dc}", unit="Wh/mi")
def highway(hfet1: D, hfet2: D) -> D:
    """Highway DC energy consumption"""
    return (hfet1 + hfet2) / 2


@equation(_CITATION, symbol="R", unit="mi", unconfirmed=_UNREAD)
def multi_cycle_range(usable_battery_kwh: D, consumption: D) -> D:
    """Range by the multi-cycle test"""
    return 1000 * usable_battery_kwh / consumption


@equation(_CITATION, symbol="R", unit="mi")
def single_cycle_range(tested_range_mi: D) -> D:
    """Range, as driven"""
    return tested_range_mi


@equation(_CITATION, symbol="R", unit="mi", unconfirmed=_UNREAD)
def range_from_energy(recharge_ac_kwh: D, energy_wh_mi: D) -> D:
    """Range that the recharge energy and the consumption give"""
    return 1000 * recharge_ac_kwh / energy_wh_mi


def _phases(cycle: str) -> dict[str, Equation]:
    names = (cycle + n for n in _PHASES[cycle])
    return {n: of_phase.where(discharge=f"{n}_dc_wh", miles=f"{n}_mi") for n in names}


_BY_CYCLE = {
    "ftp": multi_cycle_range.where(consumption=city.where(k=first_share, **_phases("udds"))),
    "hfet": multi_cycle_range.where(consumption=highway.where(**_phases("hfet"))),
}


def range_of(case: Case) -> Equation | Unavailable:
    """Phases come before a stated range, which they would otherwise leave unchecked."""
    if len(_OF_MULTI_CYCLE & case.given) > 1:
        problem = "A multi-cycle test has a row with the cycle ftp, and one with hfet."
        return _BY_CYCLE.get(case.cycle or "") or Unavailable(problem)
    if "tested_range_mi" not in case.given and {"recharge_ac_kwh", "energy_wh_mi"} <= case.given:
        return range_from_energy
    return single_cycle_range


def energy_of(case: Case) -> Equation | Unavailable | str:
    """The AC Wh per mile: from what was measured if that is given, or else as stated."""
    miles = range_of(case)
    stated = "energy_wh_mi" in case.given
    unmeasured = "recharge_ac_kwh" not in case.given and (stated or miles is single_cycle_range)
    if unmeasured or miles is range_from_energy:
        return "energy_wh_mi"
    if isinstance(miles, Unavailable):
        return miles
    if direct := miles.bindings.get("consumption"):
        return multi_cycle_energy.where(consumption=direct)
    return from_recharge.where(miles=miles)
