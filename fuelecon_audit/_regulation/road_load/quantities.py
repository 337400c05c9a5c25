"""What is checked of a weight and a load, and the codes of the findings."""

from __future__ import annotations

from functools import partial

from ..._model.quantities import Measure, Quantity
from ..._model.rules import OURS, Codes

CODES = Codes()

WRONG_WEIGHT = CODES.add(
    "FE114",
    "A test weight or an inertia weight class is not the table's",
    "A vehicle that is tested too light does better on every cycle.",
    "Check the curb weight and the class. If the test was run too light, ask for a new one.",
    "40 CFR 1066.805",
)
ODD_LOAD = CODES.add(
    "FE209",
    "A road-load coefficient is unlike those of real vehicles",
    "It suggests a misplaced decimal point or another unit. An odd target bears on the result; "
    "an odd setting is more likely a slip in the record.",
    "Obtain the coastdown report and the dynamometer's record.",
    OURS,
)

_input = partial(Quantity, code=WRONG_WEIGHT, cross_check=True, since="0.3.0")
_WEIGHT = Measure("lb", -1)
TEST_WEIGHT = _input("test_weight", "test weight", _WEIGHT, column="test_weight", is_dimension=True)
INERTIA_WEIGHT = _input(
    "inertia_weight",
    "inertia weight class",
    Measure("lb"),
    column="inertia_weight",
    is_dimension=True,
)
ROAD_LOAD = _input("road_load", "road load", code=ODD_LOAD, column="target_a")
