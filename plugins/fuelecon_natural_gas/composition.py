"""Natural gas properties from its mole composition: 40 CFR 600.113-12(f)(3)."""

from decimal import Decimal as D

from fuelecon_audit.plugin import (
    Case,
    Column,
    Constant,
    Determination,
    Equation,
    ImpossibleInputError,
    Range,
    Specification,
    equation,
)

_CITATION = "40 CFR 600.113-12(f)(3)"
_CARBON, _CO2 = D("12.0107"), D("44.0095")  # g/mol, 1065.655 and GPA 2145

_CONSTITUENTS = {
    "ch4": ("CH_4", "methane"),
    "c2h6": ("C_2H_6", "ethane"),
    "c3h8": ("C_3H_8", "propane"),
    "c4h10": ("C_4H_10", "butane"),
    "c5h12": ("C_5H_12", "pentane"),
    "c6h14": ("C_6H_14", "hexane"),
    "n2": ("N_2", "nitrogen"),
    "co2": ("CO_2", "carbon dioxide"),
    "o2": ("O_2", "oxygen"),
}
COLUMNS = tuple(
    Column(
        f"mole_{formula}",
        f"{name.capitalize()} in the gas",
        "mol %",
        symbol=symbol,
        batch=True,
        synonyms=(formula, name, f"mol {formula}"),
        minimum=0,
        maximum=100,
        usual_step="0.01",
        detection_limit="0.1",
    )
    for formula, (symbol, name) in _CONSTITUENTS.items()
)


def _at_most(**limits: str) -> tuple[Range, ...]:
    return tuple(Range(f"mole_{formula}", 0, limit) for formula, limit in limits.items())


# Limits on a sum, such as CO2 + N2, are applied to each of its parts.
SPECIFICATIONS = (
    Specification(
        "40 CFR 86.113-94(e)",
        (
            Range("mole_ch4", 89, 100),
            *_at_most(c2h6="4.5", c3h8="2.3", c4h10="2.3", c5h12="2.3", c6h14="0.2"),
            *_at_most(o2="0.6", n2="4.0", co2="4.0"),
        ),
    ),
    Specification(
        "40 CFR 1065.715",
        (
            Range("mole_ch4", 87, 100),
            *_at_most(c2h6="5.5", c3h8="1.2", c4h10="0.35", c5h12="0.13", c6h14="0.1"),
            *_at_most(o2="0.1", n2="5.1", co2="5.1"),
        ),
    ),
)


@equation(_CITATION, symbol="n", unit="mol")
def moles(ch4: D, c2h6: D, c3h8: D, c4h10: D, c5h12: D, c6h14: D, n2: D, co2: D, o2: D) -> D:
    """Sum of the constituents"""
    return ch4 + c2h6 + c3h8 + c4h10 + c5h12 + c6h14 + n2 + co2 + o2


@equation(_CITATION, symbol="m_{NMHC}", unit="g")
def nmhc_mass(c2h6: D, c3h8: D, c4h10: D, c5h12: D, c6h14: D) -> D:
    """Mass of the non-methane hydrocarbons"""
    light = D("30.0690") * c2h6 + D("44.0956") * c3h8
    return light + D("58.1222") * c4h10 + D("72.1488") * c5h12 + D("86.1754") * c6h14


@equation(_CITATION, symbol="C_{NMHC}", unit="mol")
def nmhc_carbon(c2h6: D, c3h8: D, c4h10: D, c5h12: D, c6h14: D) -> D:
    """Carbon in the non-methane hydrocarbons"""
    return 2 * c2h6 + 3 * c3h8 + 4 * c4h10 + 5 * c5h12 + 6 * c6h14


@equation(_CITATION, symbol="m", unit="g")
def mass(ch4: D, nmhc: D, n2: D, co2: D, o2: D, total: D) -> D:
    """Mass of the gas"""
    if not 98 <= total <= 102:
        raise ImpossibleInputError(
            f"The mole_ columns add up to {total}%, not 100%. List every constituent, in percent."
        )
    return D("16.0425") * ch4 + nmhc + D("28.0134") * n2 + _CO2 * co2 + D("31.9988") * o2


@equation(_CITATION, symbol="D_{NG}", unit="g/ft3")
def density(grams: D, total: D) -> D:
    """Density of an ideal gas at 68 °F and 760 mm Hg, where a cubic foot holds 1.17716 mol"""
    return D("1.17716") * grams / total


@equation(f"{_CITATION}(ii)", symbol="SG_{NG}", unit="ratio")
def gas_sg(grams: D, total: D) -> D:
    """Specific gravity of an ideal gas, against dry air of 28.9625 g/mol"""
    return grams / total / D("28.9625")


@equation(f"{_CITATION}(iv)", symbol="CWF_{NG}", unit="mass fraction")
def cwf(ch4: D, carbon: D, co2: D, grams: D) -> D:
    """Carbon weight fraction"""
    return _CARBON * (ch4 + carbon + co2) / grams


@equation(f"{_CITATION}(iii)", symbol="CWF_{HC/NG}", unit="mass fraction")
def cwf_hc(ch4: D, carbon: D, grams: D) -> D:
    """Carbon in the hydrocarbons, over the fuel's mass"""
    return _CARBON * (ch4 + carbon) / grams


@equation(_CITATION, symbol="CWF_{NMHC}", unit="mass fraction")
def cwf_nmhc(carbon: D, nmhc: D) -> D:
    """Carbon weight fraction of the non-methane hydrocarbons"""
    if not nmhc:
        raise ImpossibleInputError("The gas has no non-methane hydrocarbons; state cwf_nmhc.")
    return _CARBON * carbon / nmhc


@equation(_CITATION, symbol="WF_{CO2}", unit="mass fraction")
def wf_co2(co2: D, grams: D) -> D:
    """Weight fraction of CO2"""
    return _CO2 * co2 / grams


def determinations(case: Case) -> list[Determination]:
    if "mole_ch4" not in case.given:
        return []
    # A blank is not assumed away: `mass` refuses an analysis that does not add up without it.
    inputs: dict[str, Equation | Constant | str] = {
        formula: f"mole_{formula}" if f"mole_{formula}" in case.given else Constant(0, symbol)
        for formula, (symbol, _) in _CONSTITUENTS.items()
    }

    def bound(target: Equation) -> Equation:
        return target.where(**{name: inputs[name] for name in target.inputs})

    inputs |= {"total": bound(moles), "nmhc": bound(nmhc_mass), "carbon": bound(nmhc_carbon)}
    inputs["grams"] = bound(mass)
    properties = (density, gas_sg, cwf, cwf_hc, cwf_nmhc, wf_co2)
    return [Determination(each.function.__name__, bound(each)) for each in properties]
