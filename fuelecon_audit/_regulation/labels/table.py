"""The `labels` table: what was reported for a model type, or for a level beneath one."""

from ..._submission.headers import Layout, counting
from ..columns import COMMENT, MANUFACTURER, MODEL_YEAR, reported
from ..five_cycle.table import LITMUS_EXEMPT, METHOD
from ..model_types.table import LEVEL_COLUMNS, LEVELS
from .quantities import GALLONS, LABEL_VALUES, PRINTED, PRINTED_CO2

_VALUES = tuple(map(reported, LABEL_VALUES))
LABELS = Layout(
    "labels",
    (*LEVEL_COLUMNS, MANUFACTURER, MODEL_YEAR, METHOD, LITMUS_EXEMPT, *_VALUES, COMMENT),
    (LEVELS[:2], ("method", *(column.name for column in _VALUES))),
    identify=lambda row: tuple(map(row.values.get, LEVELS)),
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
