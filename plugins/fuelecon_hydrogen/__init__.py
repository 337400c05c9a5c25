"""Fuel cell vehicles: 40 CFR 600.113-12(n)(3), which was (m)(3) in 2010."""

from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.plugin import Case, Column, CreeEquations, Equation, Fuel, hookimpl

FUELECON_API = 1

# The editions that give it a CREE, each with the last model year for which it allows zero.
_ZERO_THROUGH = {"2010": 2016, "2012": 2025, "2024": None}

_UPSTREAM = Column(
    "cree_up",
    "A fuel cell vehicle's upstream emissions, as EPA sets them",
    "g/mi",
    symbol="CREE_{UP}",
    minimum=0,
    maximum=5000,
    usual_step=1,
)

HYDROGEN = Fuel(
    name="hydrogen",
    aliases=("H2", "fuel cell", "FCV", "FCEV"),
    epa_codes=(50,),
    columns=(chemistry.ENERGY, chemistry.TARGET_CO2, _UPSTREAM),
    label_factor="0.7",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [HYDROGEN]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation:
    return chemistry.mpge


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations:
    return CreeEquations(cree=chemistry.upstream_cree(case, _UPSTREAM.name, _ZERO_THROUGH))
