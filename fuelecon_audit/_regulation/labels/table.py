"""The `labels` table: what was reported for a model type, or for a level beneath one."""

import attrs

from ..._model.columns import Column, claimed
from ..._submission.headers import Layout, counting
from ..columns import COMMENT, FUEL, MANUFACTURER, MODEL_YEAR, VEHICLE_ID, reported
from ..emission_tests.table import TEST_GROUP
from ..five_cycle.table import LITMUS_EXEMPT, METHOD
from ..model_types.table import LEVEL_COLUMNS, LEVELS, SALES_NAMES
from ..prices.table import GRADE
from .quantities import GALLONS, LABEL_VALUES, PRINTED, PRINTED_CO2, SAVING

_DESCRIPTIVE = (
    MANUFACTURER,
    MODEL_YEAR,
    attrs.evolve(FUEL, help="The label's fuel. A dual-fuel model type has a row for each"),
    attrs.evolve(
        METHOD,
        help="A 5-cycle method, or two_cycle for the tested values times a factor",
        choices={**METHOD.choices, "two_cycle": ("2-cycle", "electric vehicle 2-cycle")},
    ),
    attrs.evolve(VEHICLE_ID, help="Its tested vehicles, if it has no rows of sales"),
    claimed(
        Column(
            "adjustment_factor", "An approved in-use or 5-cycle factor, in place of 0.7", "ratio",
            synonyms=("5-cycle adjustment factor",), minimum="0.3", maximum=1, shared=True,
        ),
        "an adjustment factor",
        "EPA's approval of the factor or the 5-cycle data behind it, under 600.210-12(d)(3)",
    ),
    Column(
        "tank_capacity", "Usable fuel, in gallons, gallons equivalent or kg",
        synonyms=("usable capacity", "tank size"), minimum="0.1", maximum=500, shared=True,
    ),
    GRADE,
    Column("plug_in", "It is a plug-in hybrid, where its tests do not show that", kind="flag"),
    Column("subdivided", "It was split off from a model type, by 600.208-12(a)(2)", kind="flag"),
    TEST_GROUP,
    LITMUS_EXEMPT,
    claimed(
        Column("guzzler_exempt", "It is a truck, or is otherwise not taxed", kind="flag"),
        "exemption from the gas guzzler tax",
        "the vehicle's classification as a truck, or the determination that exempts it",
    ),
)  # fmt: skip
_VALUES = tuple(reported(each, least=-99999 if each is SAVING else 0) for each in LABEL_VALUES)
LABELS = Layout(
    "labels",
    (*LEVEL_COLUMNS, *_DESCRIPTIVE, *_VALUES, COMMENT),
    (LEVELS[:2], ("method", *(column.name for column in _VALUES))),
    identify=lambda row: tuple(map(row.values.get, LEVELS)),
    apart=("fuel",),
    references=SALES_NAMES,
    usual=(
        "model_type",
        "manufacturer",
        "model_year",
        "method",
        *(each.column for each in (*PRINTED.values(), *PRINTED_CO2.values(), GALLONS)),
        "comment",
    ),
    describe=counting("label"),
)
