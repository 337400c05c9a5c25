"""The `depleting_phases` table: a row is one phase of a plug-in hybrid's charge-depleting test."""

from __future__ import annotations

import attrs

from ..._model.columns import POLLUTANTS, Column, Count
from ..._submission.headers import Layout, counting, keyed_by, naming
from ..columns import COMMENT, DISTANCE, MANUFACTURER, TEST_ID

MEASURED = {
    column.name: column
    for column in (
        DISTANCE,
        Column(
            "ac_kwh", "The phase's share of the recharge energy", "kWh", symbol="E",
            synonyms=("kwh", "ac energy"), minimum=-10, maximum=100, usual_step="0.001",
        ),
        Column(
            "gallons", "Fuel burned; blank with a blank co2 is none", "gal", symbol="V",
            minimum=0, maximum=10, usual_step="0.0001",
        ),
        attrs.evolve(POLLUTANTS["co2"], minimum=0, usual_step=1),
    )
}  # fmt: skip
DEPLETING_PHASES = Layout(
    "depleting_phases",
    (
        attrs.evolve(TEST_ID, help="A test on electricity, in the tests table"),
        Count(
            "depleting_phase", "1 for the first, up to the last that depletes the battery",
            synonyms=("cd phase",), minimum=1, maximum=200,
        ),
        *MEASURED.values(),
        MANUFACTURER,
        COMMENT,
    ),
    ("test_id", "depleting_phase", "ac_kwh"),
    identify=keyed_by("test_id", "depleting_phase"),
    references=naming(test_id="test"),
    describe=counting("charge-depleting phase"),
)  # fmt: skip
