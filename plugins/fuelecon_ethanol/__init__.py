"""Ethanol blended with gasoline, such as E85: 40 CFR 600.113-12(f)(4) and (l)."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.chemistry import carbon_in_oxides, cree_of_gases, cree_of_oxides
from fuelecon_audit.plugin import (
    Case,
    Composition,
    CreeEquations,
    Determination,
    Equation,
    Fuel,
    Range,
    Specification,
    Unavailable,
    equation,
    hookimpl,
)

FUELECON_API = 1

_CARBON_IN_ETHANOL = D("0.521")

ETHANOL = Fuel(
    name="ethanol",
    aliases=(
        "E85",
        "E100",
        "ethyl alcohol",
        "E85 (85% Ethanol 15% EPA Unleaded Gasoline)",
        "E85 (85% Ethanol 15% CAL Phase II Gasoline)",
    ),
    epa_codes=(38, 44),
    guide_codes=("E", "E85"),
    columns=(chemistry.SG, chemistry.CWF, *chemistry.BLEND),
    screens=(
        Range("sg", "0.770", "0.800"),
        Range("cwf", "0.520", "0.610"),
        Range("cwf_gasoline", "0.855", "0.875"),
        Range("c2h5oh", 0, 1),
        Range("c2h4o", 0, "0.1"),
        Range("ch3oh", 0, "0.05"),
        Range("hcho", 0, "0.05"),
    ),
    specifications=(
        Specification("40 CFR 1065.725", (Range("alcohol_fraction", "0.80", "0.83"),)),
    ),
    # 86.1823-08(f) lets the factor for NMOG serve for alcohols and aldehydes.
    stand_in_factors=dict.fromkeys(("ch3oh", "c2h5oh", "c2h4o"), "nmog"),
    fleet_class="alcohol",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


@equation("40 CFR 600.113-12(l)(1)", symbol="mpg", unit="mpg")
def mpg(
    hc: D, co: D, co2: D, ch3oh: D, hcho: D, c2h5oh: D, c2h4o: D, sg: D, cwf: D, exhaust: D
) -> D:
    """Ethanol fuel economy"""
    unburned = (
        D("0.375") * ch3oh + D("0.400") * hcho + _CARBON_IN_ETHANOL * c2h5oh + D("0.545") * c2h4o
    )
    return cwf * sg * D("3781.8") / (exhaust * hc + carbon_in_oxides(co, co2) + unburned)


@equation("40 CFR 600.113-12(l)(2)(i)", symbol="CREE", unit="g/mi")
def cree(hc: D, co: D, co2: D, ch3oh: D, hcho: D, c2h5oh: D, c2h4o: D, exhaust: D) -> D:
    """Ethanol CREE"""
    unburned = D("1.374") * ch3oh + D("1.466") * hcho + D("1.911") * c2h5oh + D("1.998") * c2h4o
    return exhaust / D("0.273") * hc + cree_of_oxides(co, co2) + unburned


@equation("40 CFR 600.113-12(l)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(
    nmhc: D, co: D, co2: D, ch3oh: D, hcho: D, c2h5oh: D, c2h4o: D, n2o: D, ch4: D, exhaust: D
) -> D:
    """Ethanol CREE with N2O and CH4"""
    carbon_related = cree.function(nmhc, co, co2, ch3oh, hcho, c2h5oh, c2h4o, exhaust)
    return carbon_related + cree_of_gases(n2o, ch4)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [ETHANOL]


@hookimpl
def fuelecon_fuel_properties(case: Case) -> list[Determination]:
    return chemistry.blend_properties(case, _CARBON_IN_ETHANOL, "40 CFR 600.113-12(f)(4)")


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | None:
    if case.edition < "2010":
        return None
    return mpg.where(exhaust=chemistry.exhaust_hydrocarbons(case))


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    if not "2010" <= case.edition < "2026":
        return None
    exhaust = chemistry.exhaust_hydrocarbons(case)
    return CreeEquations(cree=cree.where(exhaust=exhaust), opt_cree=opt_cree.where(exhaust=exhaust))


@hookimpl
def fuelecon_bags(case: Case) -> Unavailable:
    return Unavailable("86.144-94 has no equations for ethanol. Give each phase's grams in tests.")


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    """The defaults are those of 40 CFR 1065.655. Any blend but E100 is taken as E85."""
    if case.fuel_as_written == "e100":
        return Composition(h_to_c=3, o_to_c="0.5")
    return Composition(h_to_c="2.73", o_to_c="0.38")
