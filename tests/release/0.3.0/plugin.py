"""Invented fuels that use all that 0.3.0 added to the plugin API."""

from decimal import Decimal as D

from fuelecon_audit import chemistry
from fuelecon_audit.plugin import (
    Approval,
    BagEquations,
    Case,
    Column,
    Constant,
    Equation,
    Fuel,
    equation,
    hookimpl,
)

FUELECON_API = 1

CITATION = "INVENTED-3"
APPROVAL = Approval(CITATION, 2020, 2030, manufacturers=("Invented Motors",))
BONUS = Column("bonus", "An approved factor", minimum=1, maximum=2, claim="EPA's letter")
NAPHTHA = Fuel(
    name="naphtha", columns=(BONUS,), conventional=True, reference=False, approval=APPROVAL
)
NEW_NAPHTHA = Fuel(
    name="new_naphtha", label_fuel="naphtha", usual_from=2027, carryover_ratio="1.01"
)
KEROSENE = Fuel(name="kerosene")
BUTANE = Fuel(name="butane")


@equation(CITATION, symbol="mpg", unit="mpg")
def mpg(co2: D) -> D:
    """Fuel economy"""
    return 9000 / co2


@equation(CITATION, symbol="mpg", unit="mpg")
def mpg_with_bonus(co2: D, bonus: D) -> D:
    """Fuel economy with the approved factor"""
    return bonus * 9000 / co2


@equation(CITATION, symbol="DF", unit="ratio")
def dilution_factor(co2_exhaust: D, hc_exhaust: D, co_exhaust: D) -> D:
    """Dilution factor"""
    return D("13.4") / (co2_exhaust + (hc_exhaust + co_exhaust) / 10_000)


@hookimpl
def fuelecon_fuels() -> list[Fuel]:
    return [NAPHTHA, NEW_NAPHTHA, KEROSENE, BUTANE]


@hookimpl
def fuelecon_fuel_economy(case: Case) -> Equation:
    return mpg_with_bonus if "bonus" in case.given else mpg


@hookimpl
def fuelecon_bags(case: Case) -> BagEquations:
    if case.fuel == "kerosene":
        return chemistry.petroleum_bags(case)
    if case.fuel == "butane":
        return chemistry.gaseous_bags(case)
    density = Constant("16.33", "Density")
    if case.fuel == "new_naphtha":
        return BagEquations(dilution_factor=dilution_factor, hc_density=density)
    return BagEquations(
        dilution_factor=dilution_factor,
        hc_density=density,
        nmhc_density=density,
        corrections=chemistry.co_corrections(case, petroleum=True),
    )
