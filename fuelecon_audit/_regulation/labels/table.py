"""The `labels` table: what was reported for a model type, or for a level beneath one."""

from ..._submission.headers import Layout, counting
from ..columns import COMMENT, MANUFACTURER, MODEL_YEAR, reported
from ..five_cycle.table import LITMUS_EXEMPT, METHOD
from ..model_types.table import LEVEL_COLUMNS, LEVELS
from .quantities import LABEL_VALUES

_VALUES = tuple(map(reported, LABEL_VALUES))
LABELS = Layout(
    "labels",
    (*LEVEL_COLUMNS, MANUFACTURER, MODEL_YEAR, METHOD, LITMUS_EXEMPT, *_VALUES, COMMENT),
    (LEVELS[:2], ("method", *(column.name for column in _VALUES))),
    keys=LEVELS,
    describe=counting("label"),
)
