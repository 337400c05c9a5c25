"""Everything that a plugin needs. See docs/plugins.md."""

import pluggy

from ._model.columns import Column
from ._model.equations import Constant, Equation, equation
from ._model.fuels import (
    Approval,
    BagEquations,
    Case,
    Composition,
    CreeEquations,
    Determination,
    DrivingEquations,
    Emission,
    Finding,
    Fuel,
    Inspection,
    Metering,
    Range,
    Rounding,
    Specification,
    Unavailable,
)
from ._model.rules import Rule
from .errors import ImpossibleInputError

__all__ = [
    "Approval",
    "BagEquations",
    "Case",
    "Column",
    "Composition",
    "Constant",
    "CreeEquations",
    "Determination",
    "DrivingEquations",
    "Emission",
    "Equation",
    "Finding",
    "Fuel",
    "ImpossibleInputError",
    "Inspection",
    "Metering",
    "Range",
    "Rounding",
    "Rule",
    "Specification",
    "Unavailable",
    "equation",
    "hookimpl",
]

hookimpl = pluggy.HookimplMarker("fuelecon_audit")
