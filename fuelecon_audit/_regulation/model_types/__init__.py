"""Averaging by sales, from tests to model types: 40 CFR 600.206 to 600.209."""

from ..._engine.topics import Topic
from ..columns import known_fuels_in
from .checks import SALES_FRACTION, check
from .codes import CODES
from .table import SALES

TOPIC = Topic(
    tables=lambda fuel_columns: [SALES],
    quantities=[SALES_FRACTION],
    codes=CODES,
    settle=known_fuels_in("sales", "fuel"),
    check=check,
)
