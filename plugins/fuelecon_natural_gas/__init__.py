"""Natural gas: 40 CFR 600.113-12(k), and the editions before."""

from decimal import Decimal as D
from pathlib import Path

from fuelecon_audit import chemistry
from fuelecon_audit.chemistry import carbon_in_oxides, cree_of_gases, cree_of_oxides
from fuelecon_audit.plugin import (
    BagEquations,
    Case,
    Column,
    Composition,
    CreeEquations,
    Determination,
    Equation,
    Fuel,
    Range,
    equation,
    hookimpl,
)

from . import composition

FUELECON_API = 1

_CITATION = "40 CFR 600.113-12(k)(1)"
_EARLIER = {"1993": "40 CFR 600.113-93(h)", "2008": "40 CFR 600.113-08(k)"}

_PROPERTIES = (
    Column(
        "density", "Density of the gas at 68 °F and 760 mm Hg", "g/ft3", symbol="D_{NG}",
        batch=True, minimum=10, maximum=60, usual_step="0.01",
    ),
    Column(
        "gas_sg", "Specific gravity of the gas, against air; it is only recorded", "ratio",
        symbol="SG_{NG}", synonyms=("relative density",), batch=True, minimum="0.3", maximum=2,
        step="0.001",
    ),
    chemistry.CWF,
    Column(
        "cwf_hc", "Carbon in the hydrocarbons, over the fuel's mass", "mass fraction",
        symbol="CWF_{HC/NG}", batch=True, minimum="0.1", maximum=1, step="0.001",
    ),
    Column(
        "cwf_nmhc", "Carbon weight fraction of the non-methane hydrocarbons", "mass fraction",
        symbol="CWF_{NMHC}", batch=True, minimum="0.1", maximum=1, step="0.001",
    ),
    Column(
        "wf_co2", "Weight fraction of CO2 in the fuel", "mass fraction", symbol="WF_{CO2}",
        batch=True, minimum=0, maximum="0.5", usual_step="0.001", detection_limit="0.002",
    ),
)  # fmt: skip

NATURAL_GAS = Fuel(
    name="natural_gas",
    aliases=("CNG", "LNG", "NG", "compressed natural gas"),
    epa_codes=(41,),
    guide_codes=("CNG", "LNG"),
    columns=(*_PROPERTIES, *composition.COLUMNS),
    screens=(
        Range("density", "18.8", "22.0"),
        Range("gas_sg", "0.55", "0.65"),
        Range("cwf", "0.69", "0.76"),
        Range("cwf_hc", "0.69", "0.76"),
        Range("cwf_nmhc", "0.79", "0.84"),
        Range("wf_co2", 0, "0.05"),
        Range("nmhc", 0, "0.2"),
        Range("ch4", 0, 2),
    ),
    specifications=composition.SPECIFICATIONS,
    deteriorated_mpg="600.113-12(k)(1), as printed, takes the deteriorated emissions of (g)(2)",
    fleet_class="gaseous",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


def _carbon(ch4: D, nmhc: D, co: D, co2: D, cwf_nmhc: D) -> D:
    return D("0.749") * ch4 + cwf_nmhc * nmhc + carbon_in_oxides(co, co2)


@equation(_CITATION, earlier=_EARLIER, symbol="FC_{NG}", unit="ft3/mi")
def consumption(ch4: D, nmhc: D, co: D, co2: D, cwf_nmhc: D, cwf: D, density: D) -> D:
    """Gas consumed"""
    return _carbon(ch4, nmhc, co, co2, cwf_nmhc) / (cwf * density)


@equation(_CITATION, earlier=_EARLIER, symbol="mpg", unit="mpg")
def mpg(ch4: D, nmhc: D, co: D, co2: D, cwf_nmhc: D, cwf_hc: D, density: D, co2_ng: D) -> D:
    """Natural gas fuel economy, per gallon equivalent"""
    return cwf_hc * density * D("121.5") / _carbon(ch4, nmhc, co, co2 - co2_ng, cwf_nmhc)


@equation(_CITATION, earlier=_EARLIER, symbol="CO_2_{NG}", unit="g/mi")
def co2_in_fuel(consumed: D, density: D, wf_co2: D) -> D:
    """CO2 that came with the fuel"""
    return consumed * density * wf_co2


@equation("40 CFR 600.113-12(k)(2)(i)", symbol="CREE", unit="g/mi")
def cree(ch4: D, nmhc: D, co: D, co2: D, cwf_nmhc: D) -> D:
    """Natural gas CREE"""
    return D("2.743") * ch4 + cwf_nmhc / D("0.273") * nmhc + cree_of_oxides(co, co2)


@equation("40 CFR 600.113-12(k)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(ch4: D, nmhc: D, co: D, co2: D, n2o: D, cwf_nmhc: D) -> D:
    """Natural gas CREE with N2O and CH4"""
    return cwf_nmhc / D("0.273") * nmhc + cree_of_oxides(co, co2) + cree_of_gases(n2o, ch4)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [NATURAL_GAS]


@hookimpl
def fuelecon_fuel_properties(case: Case) -> list[Determination]:
    return composition.determinations(case)


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | None:
    if case.edition < "1993":
        return None
    return mpg.where(co2_ng=co2_in_fuel.where(consumed=consumption))


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    return CreeEquations(cree=cree, opt_cree=opt_cree) if "2010" <= case.edition < "2026" else None


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    return chemistry.gaseous_bags(case)


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    return Composition(h_to_c="3.78", o_to_c="0.016", gaseous=True)  # 40 CFR 1065.655
