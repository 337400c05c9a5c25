"""Fuel cell vehicles: 40 CFR 600.113-12(n)(3), which was (m)(3) in 2010."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.plugin import (
    Case,
    Column,
    Constant,
    CreeEquations,
    DrivingEquations,
    Equation,
    Fuel,
    Metering,
    Unavailable,
    equation,
    hookimpl,
)

FUELECON_API = 1


_UPSTREAM = Column(
    "cree_up",
    "A fuel cell vehicle's upstream emissions, as EPA sets them",
    "g/mi",
    symbol="CREE_{UP}",
    minimum=0,
    maximum=5000,
    usual_step=1,
)

_MILES_PER_KG = Column(
    "hydrogen_mi_kg", "A fuel cell vehicle's miles per kilogram", "mi/kg", symbol="MPK",
    synonyms=("miles per kg", "mi per kg", "mpk"), minimum=1, maximum=500, usual_step="0.1",
)  # fmt: skip
_METERING = Metering(
    "kg", "1.02", step=1,
    unconfirmed="1.02 kg of hydrogen to the gallon, which is taken from EPA's Guides",
)  # fmt: skip

HYDROGEN = Fuel(
    name="hydrogen",
    aliases=("H2", "fuel cell", "FCV", "FCEV", "Hydrogen 5"),
    epa_codes=(50,),
    columns=(chemistry.ENERGY, chemistry.TARGET_CO2, _UPSTREAM, _MILES_PER_KG),
    guide_codes=("H",),
    metering=_METERING,
    co2_per_gallon=0,
    no_tailpipe=True,
    label_factor="0.7",
    fleet_class="gaseous",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


@equation("40 CFR 600.210-12(a)(5)", symbol="MPGe", unit="mpg", unconfirmed=_METERING.unconfirmed)
def mpge(hydrogen_mi_kg: D, per_gallon: D) -> D:
    """Miles per gallon equivalent"""
    return per_gallon * hydrogen_mi_kg


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [HYDROGEN]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation:
    if chemistry.ENERGY.name in case.given and _MILES_PER_KG.name not in case.given:
        return chemistry.mpge
    return mpge.where(per_gallon=Constant(_METERING.per_gallon, "kg per gallon"))


@hookimpl
def fuelecon_driving(case: Case) -> DrivingEquations:
    return DrivingEquations(range=Unavailable("Its range needs tank_capacity, on the label's row."))


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations:
    return CreeEquations(cree=chemistry.upstream_cree(case, _UPSTREAM.name))
