"""The hooks. docs/plugins.md documents each, and a test holds it to these signatures."""

from __future__ import annotations

from collections.abc import Sequence

import pluggy

from .._model.equations import Equation
from .._model.fuels import (
    BagEquations,
    Case,
    Composition,
    CreeEquations,
    Determination,
    DrivingEquations,
    Emission,
    Fuel,
    Inspection,
    Rounding,
    Unavailable,
)

PROJECT = "fuelecon_audit"
API_VERSION = 1

hookspec = pluggy.HookspecMarker(PROJECT)


@hookspec(firstresult=True)
def fuelecon_fuels() -> Sequence[Fuel] | None:
    """Declare the fuels that this plugin owns."""


@hookspec(firstresult=True)
def fuelecon_fuel_properties(case: Case) -> Sequence[Determination] | None:
    """Say how each fuel property follows from a batch's analysis."""


@hookspec(firstresult=True)
def fuelecon_round_emissions(case: Case, emission: Emission) -> Rounding | None:
    """Say how a pollutant is rounded, or return None for the regulation's default."""


@hookspec(firstresult=True)
def fuelecon_fuel_economy(case: Case) -> Equation | Unavailable | None:
    """Give the fuel economy equation, or None when the case's edition has none."""


@hookspec(firstresult=True)
def fuelecon_cree(case: Case) -> CreeEquations | None:
    """Give the CREE equations, or None when the case's edition has none."""


@hookspec(firstresult=True)
def fuelecon_driving(case: Case) -> DrivingEquations | None:
    """Give the equations of a test's range and consumption, if it has them."""


@hookspec(firstresult=True)
def fuelecon_bags(case: Case) -> BagEquations | Unavailable | None:
    """Give what depends on the fuel, on the way from readings to grams by 86.144-94."""


@hookspec(firstresult=True)
def fuelecon_composition(case: Case) -> Composition | None:
    """Give what depends on the fuel, on the way from readings to grams by Part 1066."""


@hookspec(firstresult=True)
def fuelecon_checks() -> Sequence[Inspection] | None:
    """Add checks of the plugin's own, with their own codes."""
