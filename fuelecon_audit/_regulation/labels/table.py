"""The `labels` table: what was reported for a model type, or for a level beneath one."""

import attrs

from ..._model.columns import Column
from ..._submission.headers import Layout, counting
from ..columns import COMMENT, FUEL, MANUFACTURER, MODEL_YEAR, reported
from ..emission_tests.table import TEST_GROUP
from ..five_cycle.table import LITMUS_EXEMPT, METHOD
from ..model_types.table import LEVEL_COLUMNS, LEVELS
from .quantities import GALLONS, LABEL_VALUES, PRINTED, PRINTED_CO2

_DESCRIPTIVE = (
    MANUFACTURER,
    MODEL_YEAR,
    attrs.evolve(FUEL, help="The label's fuel. A dual-fuel model type has a row for each"),
    METHOD,
    TEST_GROUP,
    LITMUS_EXEMPT,
    Column("guzzler_exempt", "It is a truck, or is exempt from the gas guzzler tax", kind="flag"),
)
_VALUES = tuple(map(reported, LABEL_VALUES))
LABELS = Layout(
    "labels",
    (*LEVEL_COLUMNS, *_DESCRIPTIVE, *_VALUES, COMMENT),
    (LEVELS[:2], ("method", *(column.name for column in _VALUES))),
    identify=lambda row: tuple(map(row.values.get, LEVELS)),
    apart=("manufacturer", "fuel"),
    usual=(
        "model_type",
        "manufacturer",
        "model_year",
        "method",
        *(each.column for each in (*PRINTED.values(), *PRINTED_CO2.values(), GALLONS)),
        "comment",
    ),
    describe=counting("label"),
)
