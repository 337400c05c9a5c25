"""Batches of fuel and their properties: 40 CFR 600.113-12(f)."""

from ..._engine.topics import Topic
from .checks import PROPERTIES, check
from .codes import CODES
from .fuel_columns import settle_fuel_columns
from .table import layouts

TOPIC = Topic(
    tables=layouts, quantities=[PROPERTIES], codes=CODES, settle=settle_fuel_columns, check=check
)
