"""Diesel: 40 CFR 600.113-12(i), and the editions before."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.chemistry import carbon_in_oxides, cree_of_gases, cree_of_oxides
from fuelecon_audit.plugin import (
    BagEquations,
    Case,
    Composition,
    Constant,
    CreeEquations,
    Equation,
    Fuel,
    Range,
    Specification,
    equation,
    hookimpl,
)

FUELECON_API = 1

DIESEL = Fuel(
    name="diesel",
    aliases=(
        "ULSD", "diesel fuel", "2-D", "No. 2 diesel", "cert diesel",
        "Federal Cert Diesel 7-15 PPM Sulfur", "Cold CO Diesel 7-15 ppm Sulfur",
        "Diesel, ultra low sulfur (15 ppm, maximum)",
    ),
    epa_codes=(9, 19, 30),
    guide_codes=("D", "DU"),
    # No equation uses a property, but a batch that states one can be held to the specification.
    columns=(chemistry.SG, *chemistry.ANALYSIS),
    screens=(Range("sg", "0.82", "0.88"),),
    specifications=(
        Specification(
            "40 CFR 86.113-94(b)",
            (Range("sg", "0.840", "0.865"), Range("sulfur", "0.0007", "0.0015")),
        ),
        # The cold FTP takes a winter grade of ASTM D975 instead, whose limits we do not hold.
        Specification("40 CFR 600.107-08(b)(1)", (), cycles=("cold_ftp",)),
    ),
    co2_per_gallon=10180,
    litmus_test=True,
    conventional=True,
    known_answers=Path(__file__).with_name("known_answers.csv"),
)  # fmt: skip


@equation(
    "40 CFR 600.113-12(i)(1)",
    earlier={
        "1978": "40 CFR 600.113-78(e)",
        "1988": "40 CFR 600.113-88(f)",
        "1993": "40 CFR 600.113-93(f)(1)",
        "2008": "40 CFR 600.113-08(i)(1)",
    },
    symbol="mpg",
    unit="mpg",
)
def mpg(hc: D, co: D, co2: D) -> D:
    """Diesel fuel economy"""
    return 2778 / (D("0.866") * hc + carbon_in_oxides(co, co2))


@equation("40 CFR 600.113-12(i)(2)(i)", symbol="CREE", unit="g/mi")
def cree(hc: D, co: D, co2: D) -> D:
    """Diesel CREE"""
    return D("3.172") * hc + cree_of_oxides(co, co2)


@equation("40 CFR 600.113-12(i)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(nmhc: D, co: D, co2: D, n2o: D, ch4: D) -> D:
    """Diesel CREE with N2O and CH4"""
    return D("3.172") * nmhc + cree_of_oxides(co, co2) + cree_of_gases(n2o, ch4)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [DIESEL]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation:
    excused = 2008 <= case.model_year <= 2010 if case.model_year else case.edition == "2008"
    if case.cycle == "cold_ftp" and "hc" not in case.given and excused:
        why = "HC counts as zero in a cold FTP of 2008-10 that did not collect it: (i)(1)(i)(B)."
        return mpg.where(hc=Constant(0, "HC", why))
    return mpg


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    return CreeEquations(cree=cree, opt_cree=opt_cree) if "2010" <= case.edition < "2026" else None


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    return chemistry.petroleum_bags(case)


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    return Composition(h_to_c="1.80", o_to_c=0)  # 40 CFR 1065.655, for No. 2 diesel
