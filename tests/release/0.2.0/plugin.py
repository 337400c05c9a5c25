"""A plugin that uses all that 0.2.0 added to API 1. Its fuels are invented."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.plugin import (
    Approval,
    Case,
    Column,
    CreeEquations,
    DrivingEquations,
    Equation,
    Finding,
    Fuel,
    Inspection,
    Metering,
    Rule,
    equation,
    hookimpl,
)

FUELECON_API = 1

CITATION = "INVENTED-2"
ETHER = Fuel(
    name="ether",
    guide_codes=("ET",),
    columns=(
        chemistry.SG,
        chemistry.CWF,
        Column("unburned", "Unburned ether", "g/mi", minimum=0, maximum=100, pollutant=True),
        Column("tank_gal", "Usable fuel", "gal", minimum=1, maximum=100, shared=True),
    ),
    stand_in_factors={"unburned": "nmog"},
    co2_per_gallon=4820,
    fleet_class="gaseous",
    deteriorated_mpg="the approval allows deteriorated emissions",
    approval=Approval(CITATION, 2020, 2030),
    known_answers=Path(__file__).with_name("known_answers.csv"),
)
WINTER_ETHER = Fuel(name="winter_ether", columns=ETHER.columns, label_fuel="ether", usual_from=2030)
AMMONIA = Fuel(
    name="ammonia",
    columns=(Column("kg_per_mile", "Ammonia used", "kg/mi", minimum="0.001", maximum=1),),
    metering=Metering("kg", "6.5", step=D(1), unconfirmed="the energy in a kilogram"),
    no_tailpipe=True,
    co2_per_gallon=0,
    label_factor="0.7",
)


@equation(CITATION, symbol="mpg", unit="mpg")
def ether_mpg(co2: D, unburned: D, sg: D, cwf: D) -> D:
    """Fuel economy of ether"""
    return D("3781.8") * sg * cwf / (D("0.521") * unburned + D("0.273") * co2)


@equation(CITATION, symbol="CREE", unit="g/mi")
def ether_cree(co2: D, unburned: D) -> D:
    """CREE of ether"""
    return D("1.911") * unburned + co2


@equation(CITATION, symbol="MPGe", unit="mpg")
def ammonia_mpg(kg_per_mile: D) -> D:
    """Fuel economy of ammonia"""
    return D("6.5") / kg_per_mile


@equation(CITATION, symbol="Range", unit="mi", step="1")
def ammonia_range(kg_per_mile: D) -> D:
    """Range on 40 kg"""
    return 40 / kg_per_mile


@equation(CITATION, symbol="EC", unit="kg/100 mi")
def ammonia_consumption(kg_per_mile: D) -> D:
    """Consumption of ammonia"""
    return 100 * kg_per_mile


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [ETHER, WINTER_ETHER, AMMONIA]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation:
    return ammonia_mpg if case.fuel == "ammonia" else ether_mpg


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    return None if case.fuel == "ammonia" else CreeEquations(cree=ether_cree)


@hookimpl
def fuelecon_driving(case: Case) -> DrivingEquations | None:
    if case.fuel != "ammonia":
        return None
    return DrivingEquations(range=ammonia_range, consumption=ammonia_consumption)


@hookimpl
def fuelecon_checks() -> list[Inspection]:
    def seen(record):
        return Finding(status="match", message="It was examined.")

    return [
        Inspection(
            rule=Rule(f"ET00{number}", "Examined", "To be sure.", "Nothing."),
            quantity=f"each_{of}",
            examine=seen,
            fuels=("ether",),
            of=of,
        )
        for number, of in enumerate(("row", "test", "phase", "batch"), 1)
    ]
