"""Gasoline with 10% ethanol: 40 CFR 600.113-12(o) and 600.117."""

from decimal import Decimal as D
from pathlib import Path

import attrs

from fuelecon_audit import chemistry
from fuelecon_audit.chemistry import carbon_in_oxides, cree_of_gases, cree_of_oxides
from fuelecon_audit.plugin import (
    BagEquations,
    Case,
    Composition,
    Constant,
    CreeEquations,
    Determination,
    Equation,
    Fuel,
    Range,
    Specification,
    equation,
    hookimpl,
)

from .nmog import with_nmog
from .properties import CALIFORNIAN, determinations

FUELECON_API = 1

_LIMITS = (
    Range("alcohol_fraction", "0.094", "0.102"),
    Range("aromatics", 21, 25),
    Range("t50", 190, 210),
    Range("t90", 315, 335),
    Range("sulfur", "0.0008", "0.0011"),
)
E10 = Fuel(
    name="e10",
    aliases=(
        "Tier 3", "Tier 3 E10", "Tier 3 gasoline", "gasoline E10", "E10 gasoline", "gasohol",
        "LEV III", "LEV III E10", "LEV3", "LEV3 E10",
        "CARB LEV3 E10 Regular Gasoline", "CARB LEV3 E10 Premium Gasoline",
        "Cold CO E10 Regular Gasoline (Tier 3)", "Cold CO E10 Premium Gasoline (Tier 3)",
        "Tier 3 E10 Regular Gasoline (9 RVP @Low Alt.)",
        "Tier 3 E10 Premium Gasoline (9 RVP @Low Alt.)",
    ),
    epa_codes=(28, 29, 46, 47, 48, 49),
    columns=(
        chemistry.SG, chemistry.CWF, chemistry.NHV, chemistry.NHC, *chemistry.ANALYSIS,
        chemistry.ALCOHOL_FRACTION,
    ),
    screens=(
        Range("sg", "0.73", "0.76"), Range("cwf", "0.815", "0.840"), Range("nhv", 17600, 18200),
        Range("alcohol_fraction", "0.09", "0.11"), Range("nmog", 0, 1), Range("ch4", 0, "0.1"),
    ),
    specifications=(
        Specification("40 CFR 1065.710(b)", (*_LIMITS, Range("t10", 120, 140))),
        Specification(
            "40 CFR 1065.710(b)", (*_LIMITS, Range("t10", 110, 130)), cycles=("cold_ftp",)
        ),
        # 86.113 allows California's fuel, whose limits we do not hold.
        Specification("40 CFR 86.113-04", None, names=CALIFORNIAN),
    ),
    resampled_monthly=True,
    carryover_ratio="1.0166",
    co2_per_gallon=8887,
    label_fuel="gasoline",
    usual_from=2027,  # when the interim provisions of 600.117(a) end
    litmus_test=True,
    conventional=True,
    known_answers=Path(__file__).with_name("known_answers.csv"),
)  # fmt: skip


@equation(
    "40 CFR 600.113-12(o)(1)",
    symbol="mpg",
    unit="mpg",
    unconfirmed="the form of the E10 fuel economy equation",
)
def mpg(nmog: D, ch4: D, co: D, co2: D, sg: D, cwf: D, nhc: D, base: D, r: D) -> D:
    """E10 fuel economy"""
    carbon = cwf * nmog + D("0.749") * ch4 + carbon_in_oxides(co, co2)
    return cwf * sg * D("3781.69") * base / (carbon * (r * sg * nhc + (1 - r) * base))


@equation("40 CFR 600.113-12(o)(1)", symbol="B", unit="MJ/kg")
def base_fuel(sg: D, nhc: D) -> D:
    """Energy density of the 1975 base fuel"""
    return sg * nhc


_MPG = mpg.where(
    base=base_fuel.where(sg=Constant("0.7394", "SG_{base}"), nhc=Constant("43.047", "NHC_{base}")),
    r=Constant("0.81", "R_{a}"),
)


@equation("40 CFR 600.113-12(o)(2)(i)", symbol="CREE", unit="g/mi")
def cree(nmog: D, ch4: D, co: D, co2: D, cwf: D) -> D:
    """E10 CREE"""
    # 0.749 is as printed. A carbon balance would give 2.743, as in (k)(2).
    return cwf / D("0.273") * nmog + cree_of_oxides(co, co2) + D("0.749") * ch4


@equation("40 CFR 600.113-12(o)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(nmog: D, co: D, co2: D, n2o: D, ch4: D, cwf: D) -> D:
    """E10 CREE with N2O and CH4"""
    return cwf / D("0.273") * nmog + cree_of_oxides(co, co2) + cree_of_gases(n2o, ch4)


@equation("40 CFR 600.117(a)(6)", symbol="Adjusted CO_2", unit="g/mi", step="0.01")
def adjusted_co2(co2: D) -> D:
    """CO2 as it would be on E0"""
    return D("1.0166") * co2


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [E10]


@hookimpl
def fuelecon_fuel_properties(case: Case) -> list[Determination]:
    return determinations(case)


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | None:
    if case.edition < "2024":
        return None
    chosen = with_nmog(_MPG, case)
    return chosen if "nhc" in case.given else chosen.where(nhc=chemistry.nhc_from_nhv)


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    if case.edition != "2024":
        return None
    plain, option = with_nmog(cree, case), with_nmog(opt_cree, case)
    if case.model_year is None:
        note = "With no model_year, the 1.0166 factor of model years through 2026 is not applied."
        plain, option = plain.noting(note), option.noting(note)
    elif case.model_year <= 2026:
        plain, option = plain.where(co2=adjusted_co2), option.where(co2=adjusted_co2)
    # The label's CO2 takes the factor in every model year: 600.114-12(d)(2) and 600.206-12(a).
    return CreeEquations(cree=plain, opt_cree=option, label_co2=adjusted_co2)


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    terms = chemistry.petroleum_bags(case)
    doubt = "that the dilution factor of petroleum fuels holds for E10, which Part 1066 covers"
    return attrs.evolve(
        terms, dilution_factor=attrs.evolve(terms.dilution_factor, unconfirmed=doubt)
    )


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    return Composition(h_to_c="1.92", o_to_c="0.03")  # 40 CFR 1065.655
