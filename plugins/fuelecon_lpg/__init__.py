"""Liquefied petroleum gas: 40 CFR 600.113-12(m), from October 2012.

It cites (f)(5) for the fuel's properties, but no such paragraph exists, so they must be stated.
"""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.chemistry import carbon_in_oxides, cree_of_gases, cree_of_oxides
from fuelecon_audit.plugin import (
    BagEquations,
    Case,
    Composition,
    CreeEquations,
    Equation,
    Fuel,
    Range,
    equation,
    hookimpl,
)

FUELECON_API = 1

LPG = Fuel(
    name="lpg",
    aliases=("propane", "autogas", "liquefied petroleum gas", "HD-5"),
    epa_codes=(42,),
    guide_codes=("LPG",),
    columns=(chemistry.SG, chemistry.CWF),
    screens=(Range("sg", "0.49", "0.54"), Range("cwf", "0.810", "0.830")),
    deteriorated_mpg="600.113-12(m)(1), as printed, takes the deteriorated emissions of (g)(2)",
    fleet_class="gaseous",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


@equation(
    "40 CFR 600.113-12(m)(1)",
    symbol="mpg",
    unit="mpg",
    unconfirmed="the form of the LPG fuel economy equation",
)
def mpg(hc: D, co: D, co2: D, sg: D, cwf: D) -> D:
    """LPG fuel economy"""
    return cwf * sg * D("3781.8") / (cwf * hc + carbon_in_oxides(co, co2))


@equation("40 CFR 600.113-12(m)(2)(i)", symbol="CREE", unit="g/mi")
def cree(hc: D, co: D, co2: D, cwf: D) -> D:
    """LPG CREE"""
    return cwf / D("0.273") * hc + cree_of_oxides(co, co2)


@equation("40 CFR 600.113-12(m)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(nmhc: D, co: D, co2: D, n2o: D, ch4: D, cwf: D) -> D:
    """LPG CREE with N2O and CH4"""
    return cree.function(nmhc, co, co2, cwf) + cree_of_gases(n2o, ch4)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [LPG]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | None:
    return mpg if case.edition >= "2012" else None


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    return CreeEquations(cree=cree, opt_cree=opt_cree) if "2012" <= case.edition < "2026" else None


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    return chemistry.gaseous_bags(case)


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    return Composition(h_to_c="2.64", o_to_c=0, gaseous=True)  # 40 CFR 1065.655
