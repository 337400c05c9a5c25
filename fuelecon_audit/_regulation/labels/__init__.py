"""Labels and the gas guzzler tax: 40 CFR 600.210, 600.311 and 600.513."""

from ..._engine.topics import Topic, when_given
from ..columns import known_fuels_in
from .codes import CODES
from .quantities import COVERAGE, LABEL_VALUES, TAX_REPORTED
from .table import LABELS

TOPIC = Topic(
    tables=lambda fuel_columns: [LABELS],
    quantities=[*LABEL_VALUES, COVERAGE, TAX_REPORTED],
    codes=CODES,
    settle=known_fuels_in("labels", "fuel"),
    check=when_given(("labels", "sales"), f"{__name__}.checks:check"),
    effects=when_given(("labels",), f"{__name__}.impact:label_effects"),
)
