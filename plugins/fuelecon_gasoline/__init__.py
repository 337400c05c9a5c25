"""Gasoline without ethanol (E0): 40 CFR 600.113-12(f)(1) and (h), and the editions before."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.chemistry import carbon_in_oxides, cree_of_gases, cree_of_oxides
from fuelecon_audit.plugin import (
    BagEquations,
    Case,
    Composition,
    CreeEquations,
    Determination,
    Equation,
    Fuel,
    Range,
    Specification,
    equation,
    hookimpl,
)

FUELECON_API = 1

_SCALE = D("5174e4")
_R = D("0.6")  # the share of a fuel's extra energy that an engine turns into distance
_CARBON_IN_CO2 = D("0.273")

GASOLINE = Fuel(
    name="gasoline",
    aliases=(
        "E0", "petrol", "gasoline E0", "Tier 2", "Tier 2 gasoline", "Tier 2 cert gasoline",
        "indolene", "unleaded", "regular gasoline", "premium gasoline", "CARB Phase II gasoline",
        "Tier 2 Cert", "EPA Unleaded Gasoline", "Cold CO Regular (CERT)", "Cold CO Premium (CERT)",
        "Cold CO Regular (Tier 2)", "Cold CO Premium (Tier 2)",
        "Gasoline (Regular Unleaded Recommended)", "Gasoline (Mid Grade Unleaded Recommended)",
        "Gasoline (Premium Unleaded Recommended)", "Gasoline (Premium Unleaded Required)",
    ),
    epa_codes=(1, 6, 23, 24, 25, 26, 27, 61),
    guide_codes=("G", "GM", "GMR", "GP", "GPR"),
    columns=(chemistry.SG, chemistry.CWF, chemistry.NHV, chemistry.NHC, *chemistry.ANALYSIS),
    screens=(
        Range("sg", "0.72", "0.76"), Range("cwf", "0.855", "0.875"), Range("nhv", 18200, 18700),
    ),
    specifications=(
        Specification(
            "40 CFR 86.113-04",
            (
                Range("t10", 120, 135), Range("t50", 200, 230), Range("t90", 300, 325),
                Range("aromatics", 0, 35), Range("sulfur", "0.0015", "0.0080"),
            ),
        ),
        Specification(
            "40 CFR 1065.710(c)",
            (
                Range("t10", "98.6", "118.4"), Range("t50", "179.6", "213.8"),
                Range("t90", "316.4", "345.2"), Range("aromatics", 0, "30.4"),
            ),
            cycles=("cold_ftp",),
        ),
        # We do not hold the limits of these two. 86.113 allows California's fuel.
        Specification("40 CFR 86.113-04", None, names=("carbphaseii",)),
        Specification("40 CFR 86.213(a)(2)", None, names=("coldco",), cycles=("cold_ftp",)),
    ),
    resampled_monthly=True,
    co2_per_gallon=8887,
    litmus_test=True,
    conventional=True,
    reference=True,
    has_grades=True,
    known_answers=Path(__file__).with_name("known_answers.csv"),
)  # fmt: skip


@equation("40 CFR 600.113-78(d)", symbol="mpg", unit="mpg")
def mpg_1978(hc: D, co: D, co2: D) -> D:
    """Gasoline fuel economy, 1978 rule"""
    return 2421 / (D("0.866") * hc + carbon_in_oxides(co, co2))


@equation(
    "40 CFR 600.113-12(h)(1)",
    earlier={
        "1988": "40 CFR 600.113-88(e)",
        "1993": "40 CFR 600.113-93(e)(1)",
        "2008": "40 CFR 600.113-08(h)(1)",
    },
    symbol="mpg",
    unit="mpg",
)
def mpg(hc: D, co: D, co2: D, sg: D, cwf: D, nhv: D) -> D:
    """Gasoline fuel economy"""
    carbon = cwf * hc + carbon_in_oxides(co, co2)
    return _SCALE * cwf * sg / (carbon * (_R * sg * nhv + 5471))


@equation("40 CFR 600.113-12(h)(2)(i)", symbol="CREE", unit="g/mi")
def cree(hc: D, co: D, co2: D, cwf: D) -> D:
    """Gasoline CREE"""
    return cwf / _CARBON_IN_CO2 * hc + cree_of_oxides(co, co2)


@equation("40 CFR 600.113-12(h)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(nmhc: D, co: D, co2: D, n2o: D, ch4: D, cwf: D) -> D:
    """Gasoline CREE with N2O and CH4"""
    return cwf / _CARBON_IN_CO2 * nmhc + cree_of_oxides(co, co2) + cree_of_gases(n2o, ch4)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [GASOLINE]


@hookimpl
def fuelecon_fuel_properties(case: Case) -> list[Determination]:
    found = [Determination("cwf", chemistry.cwf_by_d3343())]
    if "nhv" in case.given or "nhc" not in case.given:
        found.append(Determination("nhv", chemistry.nhv_by_d3338(case)))
    if "nhc" in case.given:
        found.append(Determination("nhc", chemistry.nhc_by_d3338(case)))
    if {"nhv", "nhc"} <= case.given:
        found.append(Determination("nhc", chemistry.nhc_from_nhv))
    return found


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation:
    if case.edition == "1978":
        return mpg_1978
    only_in_si = "nhc" in case.given and "nhv" not in case.given
    chosen = mpg.where(nhv=chemistry.nhv_from_nhc) if only_in_si else mpg
    is_epas = case.choices.get("originator") == "epa"  # EPA's own tests never had the choice
    if case.edition == "1988" and case.model_year == 1988 and not is_epas:
        reason = "600.113-88 lets a manufacturer use the equation of 600.113-78 in model year 1988"
        return chosen.permitting(mpg_1978, reason)
    return chosen


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    return CreeEquations(cree=cree, opt_cree=opt_cree) if "2010" <= case.edition < "2026" else None


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    return chemistry.petroleum_bags(case)


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    return Composition(h_to_c="1.85", o_to_c=0)  # 40 CFR 1065.655
