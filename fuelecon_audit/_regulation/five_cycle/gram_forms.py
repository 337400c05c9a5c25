"""Vehicle-specific 5-cycle CREE: 40 CFR 600.114-12(d) to (f).

For CO2, (d)(2) and (e)(3) put CO2 values into the same equations.
"""

from __future__ import annotations

from decimal import Decimal as D
from typing import Any

import attrs

from ..._model.equations import Equation, equation
from .forms import FOUR_BAGS, THREE_BAGS, TWO_BAG_DOUBT, TWO_BAGS, Forms

_CITY = "40 CFR 600.114-12(d)"
_HIGHWAY = "40 CFR 600.114-12(e)"
_HYBRID = "40 CFR 600.114-12(f)"
_DOUBT = "the CO2 and CREE forms of the 5-cycle equations"


# (d) City emissions.


@equation(_CITY, symbol="City CREE", unit="g/mi", step="0.1", unconfirmed=_DOUBT)
def city_cree(start_cree: D, running_cree: D) -> D:
    """5-cycle city emissions"""
    return (start_cree + running_cree) / D("0.905")


@equation(_CITY, symbol="Start CREE", unit="g/mi")
def city_start_cree(start_cree_75: D, start_cree_20: D) -> D:
    """Emissions from starts, in the city"""
    return D("0.33") * (D("0.76") * start_cree_75 + D("0.24") * start_cree_20) / D("4.1")


@equation(_CITY, symbol="Start CREE_75", unit="g")
def start_cree_75(ftp_bag1: D, ftp_bag3: D) -> D:
    """Emissions from a start at 75 °F"""
    return D("3.6") * (ftp_bag1 - ftp_bag3)


@equation(_CITY, symbol="Start CREE_20", unit="g")
def start_cree_20(cold_bag1: D, cold_bag3: D) -> D:
    """Emissions from a start at 20 °F"""
    return D("3.6") * (cold_bag1 - cold_bag3)


@equation(_CITY, symbol="Running CREE", unit="g/mi")
def city_running_cree(
    ftp_bag2: D, ftp_bag3: D, us06_city: D, cold_bag2: D, cold_bag3: D, sc03: D
) -> D:
    """Emissions from running, in the city"""
    return (
        D("0.82") * (D("0.48") * ftp_bag2 + D("0.41") * ftp_bag3 + D("0.11") * us06_city)
        + D("0.18") * (D("0.5") * cold_bag2 + D("0.5") * cold_bag3)
        + D("0.133") * D("1.083") * (sc03 - (D("0.61") * ftp_bag3 + D("0.39") * ftp_bag2))
    )


# (e)(1) Highway emissions.


@equation(_HIGHWAY, symbol="Highway CREE", unit="g/mi", step="0.1", unconfirmed=_DOUBT)
def highway_cree(start_cree: D, running_cree: D) -> D:
    """5-cycle highway emissions"""
    return (start_cree + running_cree) / D("0.905")


@equation(_HIGHWAY, symbol="Start CREE", unit="g/mi")
def highway_start_cree(start_cree_75: D, start_cree_20: D) -> D:
    """Emissions from starts, on the highway"""
    return D("0.33") * (D("0.76") * start_cree_75 + D("0.24") * start_cree_20) / 60


@equation(_HIGHWAY, symbol="Running CREE", unit="g/mi")
def highway_running_cree(us06_highway: D, hfet: D, sc03: D, ftp_bag3: D, ftp_bag2: D) -> D:
    """Emissions from running, on the highway"""
    cruising = D("1.007") * (D("0.79") * us06_highway + D("0.21") * hfet)
    cooling = sc03 - (D("0.61") * ftp_bag3 + D("0.39") * ftp_bag2)
    return cruising + D("0.133") * D("0.377") * cooling


# (e)(2) The modified highway equation. A is the fuel's grams of CO2 per gallon.


@equation(_HIGHWAY, symbol="Start CREE", unit="g/mi")
def modified_start_cree(start_cree_75: D, a: D) -> D:
    """Emissions from starts, by the modified equation of (e)(2)"""
    return D("0.33") * (D("0.005515") * a + D("1.13637") * start_cree_75) / 60


@equation(_HIGHWAY, symbol="Running CREE", unit="g/mi")
def modified_running_cree(us06_highway: D, hfet: D, us06: D, a: D) -> D:
    """Emissions from running, by the modified equation of (e)(2)"""
    cruising = D("1.007") * (D("0.79") * us06_highway + D("0.21") * hfet)
    return cruising + D("0.377") * D("0.133") * (D("0.00540") * a + D("0.1357") * us06)


# (f)(1) A hybrid's four bags. Its Running CREE is that of (d) and (e), with Bag 4 for Bag 2.


@equation(_HYBRID, symbol="Start CREE_75", unit="g")
def four_bag_start_cree_75(ftp_bag1: D, ftp_bag2: D, ftp_bag3: D, ftp_bag4: D) -> D:
    """Emissions from a start at 75 °F, from four bags"""
    # (f)(3)(i) lacks the bracket after Bag 3.
    return D("3.6") * (ftp_bag1 - ftp_bag3) + D("3.9") * (ftp_bag2 - ftp_bag4)


# (f)(2) A hybrid's two bags.


@equation(_HYBRID, symbol="Start CREE_75", unit="g")
def two_bag_start_cree_75(ftp_bag12: D, ftp_bag34: D) -> D:
    """Emissions from a start at 75 °F, from two bags"""
    return D("7.5") * (ftp_bag12 - ftp_bag34)


@equation(_HYBRID, symbol="Running CREE", unit="g/mi")
def two_bag_city_running_cree(ftp_bag34: D, us06_city: D, cold_bag2: D, cold_bag3: D, sc03: D) -> D:
    """Emissions from running in the city, from two bags"""
    return (
        D("0.82") * (D("0.90") * ftp_bag34 + D("0.10") * us06_city)
        + D("0.18") * (D("0.5") * cold_bag2 + D("0.5") * cold_bag3)
        + D("0.133") * D("1.083") * (sc03 - ftp_bag34)
    )


@equation(_HYBRID, symbol="Running CREE", unit="g/mi")
def two_bag_highway_running_cree(us06_highway: D, hfet: D, sc03: D, ftp_bag34: D) -> D:
    """Emissions from running on the highway, from two bags"""
    cruising = D("1.007") * (D("0.79") * us06_highway + D("0.21") * hfet)
    return cruising + D("0.133") * D("0.377") * (sc03 - ftp_bag34)


def _forms(start: Equation, in_city: Equation, on_highway: Equation, **changes: Any) -> Forms:
    starts = {"start_cree_75": start, "start_cree_20": start_cree_20}
    city, highway = attrs.evolve(city_cree, **changes), attrs.evolve(highway_cree, **changes)
    return Forms(
        city.where(start_cree=city_start_cree.where(**starts), running_cree=in_city),
        highway.where(start_cree=highway_start_cree.where(**starts), running_cree=on_highway),
        highway.where(
            start_cree=modified_start_cree.where(start_cree_75=start),
            running_cree=modified_running_cree,
        ),
    )


CREE_FORMS = {
    THREE_BAGS: _forms(start_cree_75, city_running_cree, highway_running_cree),
    FOUR_BAGS: _forms(
        four_bag_start_cree_75,
        city_running_cree.where(ftp_bag2="ftp_bag4"),
        highway_running_cree.where(ftp_bag2="ftp_bag4"),
        citation=_HYBRID,
    ),
    TWO_BAGS: _forms(
        two_bag_start_cree_75,
        two_bag_city_running_cree,
        two_bag_highway_running_cree,
        citation=_HYBRID,
        unconfirmed=f"{_DOUBT} and {TWO_BAG_DOUBT}",
    ),
}


def _with_co2(rule: Equation) -> Equation:
    """The same equation, with CO2 for CREE in the symbols that its working shows."""
    parts = {n: _with_co2(each) for n, each in rule.bindings.items() if isinstance(each, Equation)}
    return attrs.evolve(rule.where(**parts), symbol=rule.symbol.replace("CREE", "CO2"))


CO2_FORMS = {way: Forms(*map(_with_co2, forms)) for way, forms in CREE_FORMS.items()}
