"""The prices and rating bins that EPA announces for labels: 40 CFR 600.311-12(d) to (f)."""

from ..._engine.topics import Topic
from .table import FUEL_PRICES, LABEL_YEARS

TOPIC = Topic(tables=lambda fuel_columns: [FUEL_PRICES, LABEL_YEARS])
