"""Vehicles that burn nothing: miles per gallon equivalent, and upstream CREE."""

from collections.abc import Mapping
from decimal import Decimal as D

from ..plugin import Case, Equation, equation

_CITATION, _EARLIER = "40 CFR 600.113-12(n)", {"2010": "40 CFR 600.113-12(m)"}
# The paragraph treats every such fuel alike.
_ZERO_THROUGH = {"2010": 2016, "2012": 2025, "2024": None}


@equation("40 CFR 600.002, gasoline gallon equivalent", symbol="MPGe", unit="mpg")
def mpge(energy_wh_mi: D) -> D:
    """Miles per gallon equivalent"""
    return 33705 / energy_wh_mi


@equation(_CITATION, earlier=_EARLIER, symbol="CREE", unit="g/mi")
def _zero() -> D:
    """CREE under the zero allowance"""
    return D(0)


@equation(_CITATION, earlier=_EARLIER, symbol="CREE", unit="g/mi")
def _net(upstream: D, gasoline: D) -> D:
    """Upstream CREE, net of a gasoline vehicle's"""
    return upstream - gasoline


@equation("40 CFR 600.113-12(m)(1)", symbol="CREE_{GAS}", unit="g/mi")
def _gasoline_2010(target_co2: D) -> D:
    """Upstream emissions of a gasoline vehicle"""
    return D("0.2485") * target_co2


@equation(
    "40 CFR 600.113-12(n)(1)",
    symbol="CREE_{GAS}",
    unit="g/mi",
)
def _gasoline_2012(target_co2: D) -> D:
    """Upstream emissions of a gasoline vehicle"""
    return target_co2 * 2478 / 8887


def upstream_cree(
    case: Case, upstream: Equation | str, zero_through: Mapping[str, int | None] = _ZERO_THROUGH
) -> Equation | None:
    """CREE where the energy emits `upstream` g/mi before it is on board.

    `zero_through` has each edition that gives the fuel a CREE, with the last model year for which
    it allows zero. With None for the year, the edition has no upstream equation. The default
    is the regulation's.
    """
    if case.edition not in zero_through:
        return None
    if (last_year := zero_through[case.edition]) is None:
        return _zero
    gasoline = _gasoline_2010 if case.edition == "2010" else _gasoline_2012
    net = _net.where(upstream=upstream, gasoline=gasoline)
    if case.model_year is None or case.model_year <= last_year:
        reason = f"zero is allowed through model year {last_year}, within the caps of 86.1866-12"
        return net.permitting(_zero, reason)
    return net
