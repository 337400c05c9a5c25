"""A plug-in hybrid while it depletes its battery: 40 CFR 600.116-12(c)."""

from ..._engine.topics import Topic
from .phases import PHASES, Depletions
from .table import DEPLETING_PHASES

TOPIC = Topic(
    tables=lambda fuel_columns: [DEPLETING_PHASES],
    quantities=[PHASES],
    check=lambda audit: audit[Depletions].checks(),
)
