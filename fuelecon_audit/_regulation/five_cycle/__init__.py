"""A vehicle's 5-cycle values and the litmus test: 40 CFR 600.114 and 600.115."""

from ..._engine.topics import Topic
from ..columns import known_fuels_in
from .checks import check
from .codes import CODES
from .litmus import ONE_METHOD
from .quantities import FIVE_CYCLE_VALUES, LABEL_METHOD, TWO_CYCLE_VALUES
from .table import FIVE_CYCLE

TOPIC = Topic(
    tables=lambda fuel_columns: [FIVE_CYCLE],
    quantities=[*FIVE_CYCLE_VALUES, *TWO_CYCLE_VALUES, LABEL_METHOD, ONE_METHOD],
    codes=CODES,
    settle=known_fuels_in("five_cycle", "fuel"),
    check=check,
)
