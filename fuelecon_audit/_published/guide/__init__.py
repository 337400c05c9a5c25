"""EPA's Fuel Economy Guide: each published value against the published values that give it."""

from ..._engine.topics import Topic, when_given
from .codes import CODES
from .layout import GUIDE
from .quantities import OWN

TOPIC = Topic(
    tables=lambda fuel_columns: [GUIDE],
    quantities=OWN,
    codes=CODES,
    check=when_given(("guide",), f"{__name__}.checks:check_guide"),
    effects=when_given(("guide",), f"{__name__}.checks:guide_effects"),
)
