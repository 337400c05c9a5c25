"""Vehicle-specific 5-cycle fuel economy: 40 CFR 600.114-12(a) to (c)."""

from __future__ import annotations

from decimal import Decimal as D
from typing import Any

import attrs

from ..._model.equations import Equation, equation
from .forms import FOUR_BAGS, THREE_BAGS, TWO_BAG_DOUBT, TWO_BAGS, Forms

_CITY = "40 CFR 600.114-12(a)"
_HIGHWAY = "40 CFR 600.114-12(b)"
_HYBRID = "40 CFR 600.114-12(c)"


# (a) City fuel economy.


@equation(_CITY, symbol="City FE", unit="mpg", step="0.0001")
def city_fe(start_fc: D, running_fc: D) -> D:
    """5-cycle city fuel economy"""
    return D("0.905") / (start_fc + running_fc)


@equation(_CITY, symbol="Start FC", unit="gal/mi")
def city_start_fc(start_fuel_75: D, start_fuel_20: D) -> D:
    """Fuel for starts, in the city"""
    return D("0.33") * (D("0.76") * start_fuel_75 + D("0.24") * start_fuel_20) / D("4.1")


@equation(_CITY, symbol="Start Fuel_75", unit="gal")
def start_fuel_75(ftp_bag1: D, ftp_bag3: D) -> D:
    """Fuel for a start at 75 °F"""
    return D("3.6") * (1 / ftp_bag1 - 1 / ftp_bag3)


@equation(_CITY, symbol="Start Fuel_20", unit="gal")
def start_fuel_20(cold_bag1: D, cold_bag3: D) -> D:
    """Fuel for a start at 20 °F"""
    return D("3.6") * (1 / cold_bag1 - 1 / cold_bag3)


@equation(_CITY, symbol="Running FC", unit="gal/mi")
def city_running_fc(
    ftp_bag2: D, ftp_bag3: D, us06_city: D, cold_bag2: D, cold_bag3: D, sc03: D
) -> D:
    """Fuel for running, in the city"""
    return (
        D("0.82") * (D("0.48") / ftp_bag2 + D("0.41") / ftp_bag3 + D("0.11") / us06_city)
        + D("0.18") * (D("0.5") / cold_bag2 + D("0.5") / cold_bag3)
        + D("0.133") * D("1.083") * (1 / sc03 - (D("0.61") / ftp_bag3 + D("0.39") / ftp_bag2))
    )


# (b)(1) Highway fuel economy.


@equation(_HIGHWAY, symbol="Highway FE", unit="mpg", step="0.0001")
def highway_fe(start_fc: D, running_fc: D) -> D:
    """5-cycle highway fuel economy"""
    return D("0.905") / (start_fc + running_fc)


@equation(_HIGHWAY, symbol="Start FC", unit="gal/mi")
def highway_start_fc(start_fuel_75: D, start_fuel_20: D) -> D:
    """Fuel for starts, on the highway"""
    return D("0.33") * (D("0.76") * start_fuel_75 + D("0.24") * start_fuel_20) / 60


@equation(_HIGHWAY, symbol="Running FC", unit="gal/mi")
def highway_running_fc(us06_highway: D, hfet: D, sc03: D, ftp_bag3: D, ftp_bag2: D) -> D:
    """Fuel for running, on the highway"""
    cruising = D("1.007") * (D("0.79") / us06_highway + D("0.21") / hfet)
    cooling = 1 / sc03 - (D("0.61") / ftp_bag3 + D("0.39") / ftp_bag2)
    return cruising + D("0.133") * D("0.377") * cooling


# (b)(2) The modified highway equation, which needs no cold or SC03 test.


@equation(_HIGHWAY, symbol="Start FC", unit="gal/mi")
def modified_start_fc(start_fuel_75: D) -> D:
    """Fuel for starts, by the modified equation of (b)(2)"""
    return D("0.33") * (D("0.005515") + D("1.13637") * start_fuel_75) / 60


@equation(_HIGHWAY, symbol="Running FC", unit="gal/mi")
def modified_running_fc(us06_highway: D, hfet: D, us06: D) -> D:
    """Fuel for running, by the modified equation of (b)(2)"""
    cruising = D("1.007") * (D("0.79") / us06_highway + D("0.21") / hfet)
    return cruising + D("0.377") * D("0.133") * (D("0.00540") + D("0.1357") / us06)


# (c)(1) A hybrid's four bags. Its Running FC is that of (a) and (b), with Bag 4 for Bag 2.


@equation(_HYBRID, symbol="Start Fuel_75", unit="gal")
def four_bag_start_fuel_75(ftp_bag1: D, ftp_bag2: D, ftp_bag3: D, ftp_bag4: D) -> D:
    """Fuel for a start at 75 °F, from four bags"""
    return D("3.6") * (1 / ftp_bag1 - 1 / ftp_bag3) + D("3.9") * (1 / ftp_bag2 - 1 / ftp_bag4)


# (c)(2) A hybrid's two bags.


@equation(_HYBRID, symbol="Start Fuel_75", unit="gal")
def two_bag_start_fuel_75(ftp_bag12: D, ftp_bag34: D) -> D:
    """Fuel for a start at 75 °F, from two bags"""
    return D("7.5") * (1 / ftp_bag12 - 1 / ftp_bag34)


@equation(_HYBRID, symbol="Running FC", unit="gal/mi")
def two_bag_city_running_fc(ftp_bag34: D, us06_city: D, cold_bag2: D, cold_bag3: D, sc03: D) -> D:
    """Fuel for running in the city, from two bags"""
    return (
        D("0.82") * (D("0.90") / ftp_bag34 + D("0.10") / us06_city)
        + D("0.18") * (D("0.5") / cold_bag2 + D("0.5") / cold_bag3)
        + D("0.133") * D("1.083") * (1 / sc03 - 1 / ftp_bag34)
    )


@equation(_HYBRID, symbol="Running FC", unit="gal/mi")
def two_bag_highway_running_fc(us06_highway: D, hfet: D, sc03: D, ftp_bag34: D) -> D:
    """Fuel for running on the highway, from two bags"""
    cruising = D("1.007") * (D("0.79") / us06_highway + D("0.21") / hfet)
    return cruising + D("0.133") * D("0.377") * (1 / sc03 - 1 / ftp_bag34)


def _forms(start: Equation, in_city: Equation, on_highway: Equation, **changes: Any) -> Forms:
    starts = {"start_fuel_75": start, "start_fuel_20": start_fuel_20}
    city, highway = attrs.evolve(city_fe, **changes), attrs.evolve(highway_fe, **changes)
    return Forms(
        city.where(start_fc=city_start_fc.where(**starts), running_fc=in_city),
        highway.where(start_fc=highway_start_fc.where(**starts), running_fc=on_highway),
        highway.where(
            start_fc=modified_start_fc.where(start_fuel_75=start), running_fc=modified_running_fc
        ),
    )


MPG_FORMS = {
    THREE_BAGS: _forms(start_fuel_75, city_running_fc, highway_running_fc),
    FOUR_BAGS: _forms(
        four_bag_start_fuel_75,
        city_running_fc.where(ftp_bag2="ftp_bag4"),
        highway_running_fc.where(ftp_bag2="ftp_bag4"),
        citation=_HYBRID,
    ),
    TWO_BAGS: _forms(
        two_bag_start_fuel_75,
        two_bag_city_running_fc,
        two_bag_highway_running_fc,
        citation=_HYBRID,
        unconfirmed=TWO_BAG_DOUBT,
    ),
}
