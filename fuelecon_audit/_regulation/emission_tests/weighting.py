"""From masses to g/mi: weighting a cycle's phases, and splitting a US06."""

from __future__ import annotations

from collections.abc import Collection
from decimal import Decimal as D

from ..._model.equations import Equation, equation

_FTP_MILES = {"1": "3.591", "2": "3.859", "3": "3.591", "4": "3.859", "1+2": "7.45", "3+4": "7.45"}
NOMINAL_MILES: dict[tuple[str, str | None], D] = {
    **{(cycle, bag): D(m) for cycle in ("ftp", "cold_ftp") for bag, m in _FTP_MILES.items()},
    **{("hfet", phase): D("10.26") for phase in (None, "1")},
    **{("sc03", phase): D("3.58") for phase in (None, "1")},
    ("us06", None): D("8.008"),
    ("us06", "city"): D("1.772"),
    ("us06", "highway"): D("6.236"),
}


@equation("40 CFR 600.113-12(b)(2)", symbol="e", unit="g/mi")
def per_mile(mass: D, distance: D) -> D:
    """Mass over distance"""
    return mass / distance


@equation("40 CFR 1066.605", symbol="m", unit="g")
def mass_of(rate: D, distance: D) -> D:
    """Mass emitted in a phase"""
    return rate * distance


@equation("40 CFR 1066.820(b)", symbol="e", unit="g/mi")
def four_bags(m1: D, m2: D, m3: D, m4: D, d1: D, d2: D, d3: D, d4: D) -> D:
    """FTP weighting, four bags"""
    return D("0.43") * ((m1 + m2) / (d1 + d2)) + D("0.57") * ((m3 + m4) / (d3 + d4))


@equation("40 CFR 86.144-94(a)", symbol="e", unit="g/mi")
def three_bags(m1: D, m2: D, m3: D, d1: D, d2: D, d3: D) -> D:
    """FTP weighting, three bags"""
    return four_bags.function(m1, m2, m3, m2, d1, d2, d3, d2)


@equation("40 CFR 1066.820(b)", symbol="e", unit="g/mi")
def two_bags(cold: D, hot: D, d_cold: D, d_hot: D) -> D:
    """FTP weighting, two bags"""
    return D("0.43") * (cold / d_cold) + D("0.57") * (hot / d_hot)


@equation("40 CFR 600.113-12(d)(1)", symbol="e", unit="g/mi")
def whole_us06(city: D, highway: D, d_city: D, d_highway: D) -> D:
    """US06 from its two phases"""
    return (city + highway) / (d_city + d_highway)


# The text multiplies g/mi by "the proportion of fuel use". Taken alone, a share of the fuel would
# give a share of the grams, so the distances must enter too.
@equation("40 CFR 600.113-12(d)(2)", symbol="e", unit="g/mi")
def us06_split(whole: D, share: D, d_whole: D, d_phase: D) -> D:
    """A US06 phase, from its share of the fuel"""
    return whole * share * d_whole / d_phase


_FTP = (
    (("1", "2", "3", "4"), four_bags),
    (("1", "2", "3"), three_bags),
    (("1+2", "3+4"), two_bags),
)
_WEIGHTINGS: dict[str | None, tuple[tuple[tuple[str, ...], Equation], ...]] = {
    "ftp": _FTP,
    "cold_ftp": _FTP,
    "us06": ((("city", "highway"), whole_us06),),
    "hfet": ((("1",), per_mile),),
    "sc03": ((("1",), per_mile),),
}


def weighting(
    cycle: str | None, phases: Collection[str]
) -> tuple[tuple[str, ...], Equation] | None:
    """The phases in order, and the equation of their masses and then their distances."""
    return next((each for each in _WEIGHTINGS.get(cycle, ()) if set(each[0]) == set(phases)), None)
