"""The year-end report: fleet averages, standards and credits, by 40 CFR 600.510-12."""

from ..._engine.topics import Topic, when_given
from .codes import CODES
from .quantities import ALL
from .reading import settle
from .table import FLEETS_TABLE, PRODUCTION_TABLE, TARGET_CURVES

TOPIC = Topic(
    tables=lambda fuel_columns: [PRODUCTION_TABLE, FLEETS_TABLE, TARGET_CURVES],
    quantities=ALL,
    codes=CODES,
    settle=settle,
    check=when_given(("production", "fleets"), f"{__name__}.year_end:check_year_end"),
    effects=when_given(("production",), f"{__name__}.year_end:fleet_effects"),
)
