"""The petroleum-equivalent fuel economy of driving on electricity: 10 CFR 474.3."""

from __future__ import annotations

from decimal import Decimal as D

from ..._model import rules
from ..._model.equations import equation
from ..._model.formulas import NOWHERE, Figure, Formula, apply, blocked
from ..._model.fuels import Fuel
from ..._model.law import TEXTS, Subject
from ..labels.energy import TESTED_ENERGY
from ..labels.equations import combined_kwh, per_gallon
from ..measures import MPG, SIDES
from . import coefficients as dated
from .model_types import FleetModelType


@equation("10 CFR 474.3", symbol="FE", unit="mpg")
def from_energy(pef: D, kwh_per_100mi: D) -> D:
    """Petroleum-equivalent fuel economy"""
    return pef / (10 * kwh_per_100mi)


@equation("10 CFR 474.3", symbol="FE", unit="mpg")
def _from_mpge(pef: D, mpge: D, per_gallon: D) -> D:
    """Petroleum-equivalent fuel economy"""
    return pef * mpge / (1000 * per_gallon)


def published_factors(model_year: int) -> list[D]:
    """Return every factor that 10 CFR 474.3 has given this model year, the highest first."""
    texts = (text for text in TEXTS if text.subject is Subject.EQUIVALENCY_FACTOR)
    vacated = dated.VACATED_FACTORS.get(min(model_year, max(dated.VACATED_FACTORS)))
    factors = {*(text.figure for text in texts), *dated.OTHER_FACTORS, vacated}
    return sorted(filter(None, factors), reverse=True)


def petroleum_equivalent(model_type: FleetModelType, battery: Fuel | None, pef: Formula) -> Formula:
    """Return the equivalency factor over the combined Wh per mile."""
    assert battery is not None
    assert battery.metering is not None
    mpge, energy = model_type.value(MPG, battery), _tested_energy(model_type, battery)
    if model_type.is_stated(MPG, battery) and (mpge.attempt() or 0) > highest_mpge(model_type):
        problem = f"The MPGe of {model_type.id} seems to hold the equivalency factor already."
        return blocked(rules.RESTS_ON_UNKNOWN, problem)
    # MPGe is rounded, and the factor would magnify that, so the energy is used where it is known.
    # Where an MPGe was misreported, only the MPGe shows what carrying it forward would do.
    if energy and not mpge.facts(NOWHERE).disputed:
        return apply(from_energy, pef, energy)
    return apply(_from_mpge, pef, mpge, per_gallon(battery.metering))


def highest_mpge(model_type: FleetModelType) -> D:
    """Return our limit. EPA's Guides have cars of about 205 MPGe unadjusted, and SUVs of 180."""
    return D(220) if model_type.elections.curves.is_truck else D(240)


def _tested_energy(model_type: FleetModelType, battery: Fuel) -> Formula | None:
    city, highway = (model_type.tested(battery, side, TESTED_ENERGY) for side in SIDES)
    if not (city and city.attempt() and highway and highway.attempt()):
        return None
    combined = apply(combined_kwh, city, highway, unit=TESTED_ENERGY.unit)
    origin = f"the sales and tests of {model_type.id}"
    return Figure(formula=combined, symbol="EC", unit=combined.unit, reference=origin)
