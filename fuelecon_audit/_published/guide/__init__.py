"""EPA's Fuel Economy Guide: each published value against the published values that give it."""

from ..._engine.topics import Topic
from .checks import check_guide
from .codes import CODES
from .layout import GUIDE
from .quantities import OWN

TOPIC = Topic(tables=lambda fuel_columns: [GUIDE], quantities=OWN, codes=CODES, check=check_guide)
