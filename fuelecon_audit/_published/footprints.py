"""EPA's footprint file, from the data of its Automotive Trends report, as rows of `production`."""

from __future__ import annotations

import attrs

from .._engine.topics import Topic
from .._model.columns import text
from .._model.numbers import ZERO
from .._model.rows import DraftRow
from .._regulation.columns import reported
from .._regulation.fleets.quantities import BY_EPA, FOOTPRINT, TARGET_CO2, TARGET_MPG
from .._regulation.fleets.table import BUILT, PRODUCTION_TABLE
from .._submission.headers import Layout
from .columns import named

_OWN = {column.name: column for column in PRODUCTION_TABLE.columns}
_HEADERS = {
    "model_year": "MODEL_YEAR",
    "manufacturer": "CAFE_MFR_NM",
    "category": "COMPLIANCE_CATEGORY_CD",
    "model_type": "FOOTPRINT_CARLINE_NM",
    "production": "FINAL_MY_CAFE_PROD_UNIT",
    "wheelbase_in": "WHEEL_BASE_INCHES",
    "front_track_in": "FRONT_TRACK_WIDTH_INCHES",
    "rear_track_in": "REAR_TRACK_WIDTH_INCHES",
}
_VALUES = {
    FOOTPRINT: "{}_CALC_ROUNDED_AREA",
    TARGET_MPG: "{}_TARGET_FE_VALUE",
    TARGET_CO2: "{}_TARGET_GHG_RND_GPM_1",
}
_COLUMNS = (
    *(named(_OWN[name], header) for name, header in _HEADERS.items()),
    *(named(reported(each), header.format("MFR")) for each, header in _VALUES.items()),
    *(named(reported(BY_EPA[each]), header.format("EPA")) for each, header in _VALUES.items()),
    named(attrs.evolve(BUILT, name="co2_production"), "FINAL_MY_GHG_PROD_UNIT"),
    text("maker_code", "", "CAFE_MFR_CD"),
    text("index", "", "FOOTPRINT_INDEX"),
)


def _adapt(row: DraftRow) -> None:
    import html

    values = row.values
    values |= {name: html.unescape(cell) for name, cell in values.items() if isinstance(cell, str)}
    if row.get("model_type") and row.get("index"):
        values["model_type"] += f" [{row.get('maker_code') or ''} {values['index']}]"
    # A vehicle that only one of the two programs counts has a blank for the other.
    for name in ("production", "co2_production"):
        if name in row.table.headers:
            values.setdefault(name, ZERO)


_LAYOUT = Layout(
    "production",
    _COLUMNS,
    ("model_type", "category", "index", BY_EPA[FOOTPRINT].column),
    published=True,
    adapt=_adapt,
)
TOPIC = Topic(tables=lambda fuel_columns: [_LAYOUT])
