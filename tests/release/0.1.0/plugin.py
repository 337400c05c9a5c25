"""A plugin for API 1 that uses every name of `plugin` and `chemistry`. Its fuels are invented."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.plugin import (
    Approval,
    Case,
    Column,
    Constant,
    CreeEquations,
    Determination,
    Emission,
    Equation,
    Finding,
    Fuel,
    ImpossibleInputError,
    Inspection,
    Range,
    Rounding,
    Rule,
    Specification,
    Unavailable,
    equation,
    hookimpl,
)

FUELECON_API = 1

CITATION = "INVENTED-1"
WATER = Column(
    "water", "Water in the fuel", "mass fraction", symbol="W_{f}", synonyms=("moisture",),
    minimum=0, maximum=1, step="0.001", usual_step="0.001", batch=True, selects=False,
    kind="number", choices={}, placeholders=(D("0.999"),),
)  # fmt: skip
GRADE = Column("grade", "Its grade", kind="text", selects=True, choices={"wet": ("damp",)})
SPIRIT = Fuel(
    name="spirit",
    aliases=("S1",),
    epa_codes=(97,),
    columns=(
        chemistry.SG, chemistry.CWF, chemistry.NHV, chemistry.NHC, *chemistry.ANALYSIS,
        chemistry.ALCOHOL_FRACTION, *chemistry.BLEND[1:], WATER, GRADE,
    ),
    screens=(Range("sg", "0.70", "0.85"),),
    specifications=(Specification(CITATION, (Range("water", 0, "0.05"),), cycles=("ftp",)),),
    resampled_monthly=True,
    co2_per_gallon=8887,
    label_factor=None,
    litmus_test=True,
    approval=Approval(CITATION, 2020, 2030),
    alternate_method=False,
    known_answers=Path(__file__).with_name("known_answers.csv"),
)  # fmt: skip
FLYWHEEL = Fuel(
    name="flywheel",
    columns=(chemistry.ENERGY, chemistry.TARGET_CO2),
    label_factor="0.7",
    approval=Approval(reference=CITATION, first_model_year=2020, last_model_year=2030),
)


@equation(CITATION, symbol="mpg", unit="mpg", step="0.1", earlier={"2008": "INVENTED-0"})
def mpg(hc: D, co: D, co2: D, sg: D, cwf: D, exhaust: D, gallon: D) -> D:
    """Fuel economy of spirit"""
    if cwf > sg + D("0.5"):
        raise ImpossibleInputError("No such spirit exists.")
    return gallon * cwf * sg / (exhaust * hc + chemistry.carbon_in_oxides(co, co2))


@equation(CITATION, symbol="CREE", unit="g/mi", unconfirmed="the form of this invented equation")
def cree(co: D, co2: D) -> D:
    """CREE of spirit"""
    return chemistry.cree_of_oxides(co, co2)


@equation(CITATION, symbol="CREE", unit="g/mi")
def opt_cree(co: D, co2: D, n2o: D, ch4: D) -> D:
    """CREE of spirit, with N2O and CH4"""
    return cree.function(co, co2) + chemistry.cree_of_gases(n2o, ch4)


@equation(CITATION, symbol="CO_2", unit="g/mi")
def co2_alone(co2: D) -> D:
    """CO2 alone"""
    return co2


@equation(CITATION, symbol="CREE_{UP}", unit="g/mi")
def upstream(energy_wh_mi: D) -> D:
    """Emissions from spinning it up"""
    return energy_wh_mi / 2


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [SPIRIT, FLYWHEEL]


@hookimpl
def fuelecon_fuel_properties(case: Case) -> list[Determination]:
    if case.fuel != "spirit":
        return []
    if "alcohol_fraction" in case.given:
        return chemistry.blend_properties(case, D("0.521"), CITATION)
    return [
        Determination("cwf", chemistry.cwf_by_d3343(sg="sg", aromatics="aromatics")),
        Determination("nhv", chemistry.nhv_by_d3338(case)),
        Determination("nhv", chemistry.nhv_from_nhc),
        Determination("nhc", chemistry.nhc_by_d3338(case)),
        Determination("nhc", chemistry.nhc_from_nhv),
    ]


@hookimpl
def fuelecon_round_emissions(case: Case, emission: Emission) -> Rounding | None:
    if emission.pollutant == "co" and emission.standard is None and case.phase is None:
        return Rounding(step="0.1", usual_step="0.1")
    return None


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | Unavailable:
    if case.fuel_as_written == "flywheel":
        return chemistry.mpge
    if case.choices.get("grade") == "wet":
        return Unavailable("Wet spirit has no method.")
    gallon = Constant("3781.8", "G", "Grams of water in a gallon.")
    exhaust = chemistry.exhaust_hydrocarbons(case)
    return mpg.where(gallon=gallon, exhaust=exhaust).noting(f"The cycle is {case.cycle}.")


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations:
    if case.fuel == "flywheel":
        return CreeEquations(cree=chemistry.upstream_cree(case, upstream))
    permitted = cree.permitting(co2_alone, f"CO may be left out in {case.model_year}")
    return CreeEquations(cree=permitted, opt_cree=opt_cree, label_co2=co2_alone)


def dry_enough(test):
    if test.get("water", 0) <= D("0.1"):
        return None
    return Finding(status="implausible", message="Too wet.", reported=test["water"], recomputed=0)


@hookimpl
def fuelecon_checks() -> list[Inspection]:
    rule = Rule("SP001", "The spirit is wet", "It is not approved.", "Dry it.", CITATION)
    return [Inspection(rule=rule, quantity="dryness", examine=dry_enough, fuels=("spirit",))]
