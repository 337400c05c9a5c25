"""E10's properties from its analysis: 40 CFR 600.113-12(f)(1)(ii)(B) and (iii)(B)."""

from decimal import Decimal as D

from fuelecon_audit import chemistry
from fuelecon_audit.plugin import Case, Constant, Determination, equation

_CARBON, _HEAT = "40 CFR 600.113-12(f)(1)(ii)(B)", "40 CFR 600.113-12(f)(1)(iii)(B)"
_FORMS = "the forms of the E10 fuel property equations"
_SG_ETHANOL = D("0.7939")
CALIFORNIAN = ("lev", "carblev")
"""How the names of LEV III fuel begin."""


@equation(_CARBON, symbol="MF_{e}", unit="mass fraction")
def ethanol_by_mass(alcohol_fraction: D, sg: D) -> D:
    """Ethanol's share of the mass"""
    return alcohol_fraction * _SG_ETHANOL / sg


@equation(_CARBON, symbol="SG_{h}", unit="ratio")
def hydrocarbon_sg(sg: D, alcohol_fraction: D) -> D:
    """Specific gravity of the hydrocarbons"""
    return (sg - _SG_ETHANOL * alcohol_fraction) / (1 - alcohol_fraction)


@equation(_CARBON, symbol="A_{h}", unit="vol %")
def hydrocarbon_aromatics(aromatics: D, alcohol_fraction: D) -> D:
    """Aromatics in the hydrocarbons"""
    return aromatics / (1 - alcohol_fraction)


@equation(_CARBON, symbol="V", unit="°F")
def volatility(t10: D, t50: D, t90: D, offset: D) -> D:
    """Mean distillation temperature of the hydrocarbons"""
    return (t10 + t50 + t90) / 3 + offset


@equation(_CARBON, symbol="CMF", unit="mass fraction", unconfirmed=_FORMS)
def cwf(ethanol: D, hydrocarbons: D) -> D:
    """Carbon mass fraction"""
    return ethanol * D("0.5214") + (1 - ethanol) * hydrocarbons


# The text says both "MJ/kg" and "the nearest whole number". Whole MJ/kg cannot be meant.
@equation(_HEAT, symbol="NHV", unit="Btu/lb", step="1", unconfirmed=_FORMS)
def nhv(ethanol: D, hydrocarbons: D) -> D:
    """Net heat of combustion"""
    return ethanol * 11530 + (1 - ethanol) * hydrocarbons


def determinations(case: Case) -> list[Determination]:
    if case.fuel_as_written.startswith(CALIFORNIAN):
        offset = Constant("11.8", "LEV III offset")
    else:
        offset = Constant("14.8", "Tier 3 offset", 'For California fuel, write "LEV III E10".')
    inputs = {
        "sg": hydrocarbon_sg,
        "aromatics": hydrocarbon_aromatics,
        "volatility": volatility.where(offset=offset),
    }
    carbon = cwf.where(ethanol=ethanol_by_mass, hydrocarbons=chemistry.cwf_by_d3343(**inputs))
    heat = nhv.where(ethanol=ethanol_by_mass, hydrocarbons=chemistry.nhv_by_d3338(case, **inputs))
    found = [Determination("cwf", carbon)]
    if "nhv" in case.given or "nhc" not in case.given:
        found.append(Determination("nhv", heat))
    if "nhc" in case.given:
        found.append(Determination("nhc", chemistry.nhc_from_nhv.where(nhv=heat)))
    if {"nhv", "nhc"} <= case.given:
        found.append(Determination("nhc", chemistry.nhc_from_nhv))
    return found
