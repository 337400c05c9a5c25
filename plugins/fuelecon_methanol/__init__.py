"""Methanol, neat or blended with gasoline: 40 CFR 600.113-12(f)(2) and (j)."""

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
    Determination,
    Equation,
    Fuel,
    Range,
    equation,
    hookimpl,
)

FUELECON_API = 1

_CARBON_IN_METHANOL = D("0.375")

METHANOL = Fuel(
    name="methanol",
    aliases=("M85", "M100", "methyl alcohol"),
    columns=(chemistry.SG, chemistry.CWF, chemistry.NHV, *chemistry.BLEND),
    screens=(
        Range("sg", "0.775", "0.800"),
        Range("cwf", "0.375", "0.470"),
        # 600.113-93(c)(2)(iii) has the net heat recorded, though no equation here uses it.
        Range("nhv", 8400, 11000),
        Range("cwf_gasoline", "0.855", "0.875"),
        Range("ch3oh", 0, 2),
        Range("hcho", 0, "0.1"),
    ),
    stand_in_factors={"ch3oh": "nmog"},  # 86.1823-08(f)
    fleet_class="alcohol",
    known_answers=Path(__file__).with_name("known_answers.csv"),
)


@equation(
    "40 CFR 600.113-12(j)(1)",
    earlier={"1993": "40 CFR 600.113-93(g)", "2008": "40 CFR 600.113-08(j)"},
    symbol="mpg",
    unit="mpg",
)
def mpg(hc: D, co: D, co2: D, ch3oh: D, hcho: D, sg: D, cwf: D, exhaust: D) -> D:
    """Methanol fuel economy"""
    unburned = _CARBON_IN_METHANOL * ch3oh + D("0.400") * hcho
    return cwf * sg * D("3781.8") / (exhaust * hc + carbon_in_oxides(co, co2) + unburned)


@equation("40 CFR 600.113-12(j)(2)(i)", symbol="CREE", unit="g/mi")
def cree(hc: D, co: D, co2: D, ch3oh: D, hcho: D, exhaust: D) -> D:
    """Methanol CREE"""
    unburned = D("1.374") * ch3oh + D("1.466") * hcho
    return exhaust / D("0.273") * hc + cree_of_oxides(co, co2) + unburned


@equation("40 CFR 600.113-12(j)(2)(ii)", symbol="CREE", unit="g/mi")
def opt_cree(nmhc: D, co: D, co2: D, ch3oh: D, hcho: D, n2o: D, ch4: D, exhaust: D) -> D:
    """Methanol CREE with N2O and CH4"""
    return cree.function(nmhc, co, co2, ch3oh, hcho, exhaust) + cree_of_gases(n2o, ch4)


_NEAT = Constant("0.866", "CWF_{exHC}", "For M100, CWFexHC is 0.866.")


@equation("40 CFR 600.113-12(j)(1)", symbol="CWF_{exHC}", unit="mass fraction")
def exhaust_cwf(cwf: D, blended: D) -> D:
    """Carbon fraction of exhaust hydrocarbons, which is 0.866 if the fuel is all methanol"""
    return _NEAT.value if cwf < _CARBON_IN_METHANOL + D("0.001") else blended


def _exhaust(case: Case) -> Equation | Constant:
    if case.fuel_as_written == "m100" or case.choices.get("alcohol_fraction") == 1:
        return _NEAT
    return exhaust_cwf.where(blended=chemistry.exhaust_hydrocarbons(case))


@equation("40 CFR 86.144-94(c)(1)(iv)(B)", symbol="HC", unit="ppm")
def without_methanol(hc: D, ch3oh: D, ch3oh_response: D) -> D:
    """Hydrocarbons, less the methanol that the detector also saw"""
    return hc - ch3oh_response * ch3oh


@equation("40 CFR 86.144-94(c)(7)(ii)", symbol="DF", unit="ratio")
def dilution_factor(
    co2_exhaust: D, hc_exhaust: D, co_exhaust: D, ch3oh_exhaust: D, hcho_exhaust: D,
    h_to_c: D, o_to_c: D,
) -> D:  # fmt: skip
    """Dilution factor for methanol"""
    undiluted = 100 / (1 + h_to_c / 2 + D("3.76") * (1 + h_to_c / 4 - o_to_c / 2))
    unburned = hc_exhaust + co_exhaust + ch3oh_exhaust + hcho_exhaust
    return undiluted / (co2_exhaust + unburned / 10_000)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [METHANOL]


@hookimpl
def fuelecon_fuel_properties(case: Case) -> list[Determination]:
    return chemistry.blend_properties(case, _CARBON_IN_METHANOL, "40 CFR 600.113-12(f)(2)")


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation | None:
    return mpg.where(exhaust=_exhaust(case)) if case.edition >= "1993" else None


@hookimpl
def fuelecon_cree(case: Case) -> CreeEquations | None:
    if not "2010" <= case.edition < "2026":
        return None
    exhaust = _exhaust(case)
    return CreeEquations(cree=cree.where(exhaust=exhaust), opt_cree=opt_cree.where(exhaust=exhaust))


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    hydrocarbons = {
        f"hc_{bag}": without_methanol.where(hc=f"hc_{bag}", ch3oh=f"ch3oh_{bag}")
        for bag in ("exhaust", "air")
    }
    density = Constant("16.33", "Density_{HC}")
    return BagEquations(
        dilution_factor=dilution_factor,
        hc_density=density,
        nmhc_density=density,
        corrections=hydrocarbons | chemistry.co_corrections(case),
    )


@hookimpl
def fuelecon_composition(case: Case) -> Composition:
    """40 CFR 1065.655 has defaults for M100, and none for a blend."""
    return Composition(h_to_c=4, o_to_c=1) if case.fuel_as_written == "m100" else Composition()
