"""Electric vehicles and plug-in hybrids: 40 CFR 600.113-12(n), which was (m) in 2010."""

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

from . import energy

FUELECON_API = 1


_PLUG_IN = (
    Column(
        "ecf", "A plug-in hybrid's electricity consumption factor", "fraction", symbol="ECF",
        minimum=0, maximum=1, usual_step="0.001",
    ),
    Column(
        "cree_cd_gas", "A plug-in hybrid's CREE from fuel while depleting its charge", "g/mi",
        symbol="CREE_{CDGAS}", minimum=0, maximum=5000, usual_step=1,
    ),
    Column(
        "cree_cs", "A plug-in hybrid's CREE while sustaining its charge", "g/mi",
        symbol="CREE_{CS}", minimum=0, maximum=5000, usual_step=1,
    ),
    Column(
        "depleting_gal_100mi", "The fuel that a plug-in hybrid burns while depleting its charge",
        "gal/100 mi", symbol="V", minimum=0, maximum=20, usual_step="0.001",
    ),
    Column(
        "depleting_co2", "A plug-in hybrid's CO2 while depleting its charge", "g/mi",
        symbol="CO_2", minimum=0, maximum=5000, usual_step=1,
    ),
)  # fmt: skip
_BLENDED = {"cree_cd_gas", "depleting_gal_100mi", "depleting_co2"}
_METERING = Metering("kWh", "33.705")

ELECTRICITY = Fuel(
    name="electricity",
    aliases=("electric", "EV", "BEV", "battery electric", "PHEV", "plug-in hybrid"),
    epa_codes=(62,),
    columns=(chemistry.ENERGY, chemistry.TARGET_CO2, *energy.COLUMNS, *_PLUG_IN),
    guide_codes=("EL",),
    metering=_METERING,
    co2_per_gallon=0,
    no_tailpipe=True,
    label_factor="0.7",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


@equation("40 CFR 600.113-12(m)(1)", symbol="CREE_{UP}", unit="g/mi")
def upstream_2010(energy_wh_mi: D) -> D:
    """Emissions from generating the electricity"""
    return D("0.7670") * energy_wh_mi


@equation("40 CFR 600.113-12(n)(1)", symbol="CREE_{UP}", unit="g/mi")
def upstream_2012(energy_wh_mi: D, grid_loss: D, generation: D) -> D:
    """Emissions from generating the electricity"""
    return energy_wh_mi / grid_loss * generation


@equation("40 CFR 600.113-12(m)(2)", symbol="CREE_{PHEV}", unit="g/mi")
def plug_in_2010(ecf: D, electric: D, cree_cd_gas: D, cree_cs: D) -> D:
    """CREE of a plug-in hybrid"""
    return ecf * electric + (1 - ecf) * cree_cd_gas + cree_cs


@equation("40 CFR 600.210-12(c)(1)(iv)(B)", symbol="MPGe", unit="mpg")
def blended_mpge(energy_wh_mi: D, depleting_gal_100mi: D) -> D:
    """Miles per gallon equivalent, of electricity and fuel together"""
    return 1 / (energy_wh_mi / 33705 + depleting_gal_100mi / 100)


@equation("40 CFR 600.311-12(c)", symbol="EC", unit="kWh/100 mi")
def kwh_per_100mi(energy_wh_mi: D) -> D:
    """Energy consumption"""
    return energy_wh_mi / 10


@equation("40 CFR 600.210-12(c)(2)(iv)(B)", symbol="CO_2", unit="g/mi")
def tailpipe(depleting_co2: D) -> D:
    """CO2 from the tailpipe"""
    return depleting_co2


def _with_energy(rule: Equation, case: Case) -> Equation | Unavailable:
    source = energy.energy_of(case)
    return source if isinstance(source, Unavailable) else rule.where(energy_wh_mi=source)


def _is_plug_in(case: Case) -> bool:
    named = case.fuel_as_written in ("phev", "pluginhybrid")
    return named or any(column.name in case.given for column in _PLUG_IN)


def _electric_cree(case: Case) -> Equation | Unavailable | None:
    source = energy.energy_of(case)
    used = "energy_wh_mi" if isinstance(source, Unavailable) else source
    if case.edition != "2012":
        return chemistry.upstream_cree(case, upstream_2010.where(energy_wh_mi=used))
    if case.model_year is None:
        return Unavailable("The grid's factors depend on the year; add the column model_year.")
    loss, generation = ("0.93", "0.642") if case.model_year <= 2016 else ("0.935", "0.534")
    grid = upstream_2012.where(
        energy_wh_mi=used,
        grid_loss=Constant(loss, "GRIDLOSS"),
        generation=Constant(generation, "AVGUSUP"),
    )
    return chemistry.upstream_cree(case, grid)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [ELECTRICITY]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | Unavailable:
    return _with_energy(blended_mpge if _BLENDED & case.given else chemistry.mpge, case)


@hookimpl
def fuelecon_driving(case: Case) -> DrivingEquations:
    consumption = _with_energy(kwh_per_100mi, case)
    return DrivingEquations(range=energy.range_of(case), consumption=consumption)


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations:
    cree = _electric_cree(case)
    if cree is not None and _is_plug_in(case):
        if case.edition == "2010" and isinstance(cree, Equation):
            electric, cree = cree, plug_in_2010.where(electric=cree)
            for zero, reason in electric.permitted:
                cree = cree.permitting(plug_in_2010.where(electric=zero), reason)
        else:
            cree = Unavailable(
                "After the 2010 text, a plug-in hybrid's CREE is a composite of its tests, by "
                "600.116, and no one test's. Set edition to 2010 for the first text's equation."
            )
    burned = tailpipe if _BLENDED & case.given else tailpipe.where(depleting_co2=Constant(0))
    return CreeEquations(cree=cree, label_co2=burned)
