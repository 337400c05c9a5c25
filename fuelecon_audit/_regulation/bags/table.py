"""The `bags` table, whose row is one phase of a test, and what is checked of it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import attrs

from ..._model.columns import POLLUTANTS, Column
from ..._model.quantities import Measure, Quantity
from ..._submission.headers import Layout, counting, keyed_by, naming
from ..columns import COMMENT, DISTANCE, FUEL, MANUFACTURER, PHASE, TEST_ID, reported
from .codes import BAG_DIFFERS

GASES = ("hc", "co", "co2", "ch4", "n2o", "ch3oh", "hcho", "c2h5oh", "c2h4o")
"""Those that are read in both bags. NMHC follows from HC and CH4."""
OXYGENATES = {"ch3oh": "methanol", "c2h5oh": "ethanol", "c2h4o": "acetaldehyde"}
"""Those that the hydrocarbon detector sees too."""
_TWO_CARBONS = ("c2h5oh", "c2h4o")

_quantity = partial(Quantity, code=BAG_DIFFERS, since="0.3.0")
VMIX = _quantity("vmix", "dilute exhaust volume", Measure("ft3", -1), column="vmix")
DILUTION_FACTOR = _quantity("dilution_factor", "dilution factor", Measure("", 1))
MASSES = {
    gas: _quantity(
        f"{gas}_g", f"{gas.upper()} mass", Measure("g", -1),
        since="0.4.0" if gas in _TWO_CARBONS else "0.3.0",
    )
    for gas in (*GASES, "nmhc")
}  # fmt: skip


def _readings(gas: str) -> Iterator[Column]:
    name, symbol = gas.upper(), POLLUTANTS[gas].symbol
    unit = "%" if gas == "co2" else "ppm"
    of_carbon = ", counted as carbon" if gas in ("hc", *_TWO_CARBONS) else ""
    # An analyzer that reads nothing may drift a little below zero.
    least, most = (0, 20) if gas == "co2" else (-5, 50_000)
    for bag, title, others in (
        ("exhaust", "dilute exhaust", ("sample", "e")),
        ("air", "dilution air", ("background", "ambient", "d")),
    ):
        yield Column(
            f"{gas}_{bag}", f"{name} in the {title}{of_carbon}", unit, symbol=f"{symbol} in {bag}",
            synonyms=tuple(f"{gas} {word}" for word in (title, *others)),
            minimum=least, maximum=most, detection_limit=None if gas == "co2" else 1,
        )  # fmt: skip


PUMP = (
    Column(
        "pump_volume", "What the pump moves in one revolution", "ft3", symbol="V_{o}",
        synonyms=("vo",), minimum="0.001", maximum=100,
    ),
    Column(
        "pump_revolutions", "The pump's revolutions in the phase", symbol="N",
        synonyms=("revolutions",), minimum=1, maximum=10_000_000, usual_step=1,
    ),
    Column(
        "barometer", "Barometric pressure", "mm Hg", symbol="P_{B}",
        synonyms=("barometric pressure", "pb"), minimum=400, maximum=850, usual_step=1,
    ),
    Column(
        "pump_depression", "How far the pump's inlet is below that pressure", "mm Hg",
        symbol="P_{4}", synonyms=("p4",), minimum=0, maximum=300, usual_step=1,
    ),
    Column(
        "pump_temperature", "Temperature at the pump's inlet", "°R", symbol="T_{p}",
        synonyms=("tp",), minimum=400, maximum=900, usual_step=1,
    ),
)  # fmt: skip
WATER = tuple(
    Column(name, help, "%", symbol=symbol, minimum=0, maximum=10, usual_step="0.01")
    for name, symbol, help in (
        ("water_exhaust", "H_2O in exhaust", "Water in the dilute exhaust, if CO and CO2 are dry"),
        ("water_air", "H_2O in air", "Water in the dilution air, if CO and CO2 are dry"),
        ("water_dried", "H_2O dried", "Water that the dryer leaves in a sample"),
    )
)
_OF_THE_FUEL = (
    Column(
        "h_to_c", "The fuel's hydrogen atoms for each of carbon; blank takes its default",
        "ratio", symbol="H/C", synonyms=("hcr",), minimum=1, maximum="4.1", usual_step="0.001",
    ),
    Column(
        "o_to_c", "The fuel's oxygen atoms for each of carbon; blank takes its default",
        "ratio", symbol="O/C", minimum=0, maximum="1.1", usual_step="0.001",
    ),
    Column(
        "nmhc_h_to_c", "As h_to_c, for the non-methane hydrocarbons of natural gas or LPG",
        "ratio", symbol="H/C of NMHC", minimum=1, maximum=4, usual_step="0.001",
    ),
    *(
        Column(
            f"{gas}_response", f"The hydrocarbon detector's response to {name}", "ratio",
            symbol=f"r_{{{gas.upper()}}}", minimum="0.1", maximum=2, usual_step="0.001",
        )
        for gas, name in OXYGENATES.items()
    ),
)  # fmt: skip
_COLUMNS = (
    TEST_ID,
    PHASE,
    MANUFACTURER,
    attrs.evolve(FUEL, help="Blank takes the test's"),
    DISTANCE,
    Column(
        "vmix", "Dilute exhaust volume at 68 °F and 760 mm Hg; blank takes the pump's", "ft3",
        symbol="V_{mix}", synonyms=("cvs volume",), minimum=1, maximum=1_000_000, usual_step=1,
    ),
    Column(
        "humidity", "The dilution air's relative humidity, with which 86.144-94 corrects CO", "%",
        symbol="R", synonyms=("relative humidity", "rh"), minimum=0, maximum=100, usual_step=1,
    ),
    *(column for gas in GASES for column in _readings(gas)),
    Column(
        "ch4_response", "The hydrocarbon detector's response to methane; blank counts as 1",
        "ratio", symbol="r_{CH4}", minimum="0.5", maximum=2, usual_step="0.001",
    ),
    *PUMP,
    Column(
        "sample_volume", "Standard volume drawn off ahead of the pump, less any secondary air",
        "ft3", symbol="V_{sample}", minimum=0, maximum=1000, usual_step="0.1",
    ),
    Column(
        "exhaust_volume", "Standard volume of the undiluted exhaust, only for partial flow",
        "ft3", symbol="V_{exh}", minimum=1, maximum=100_000, usual_step=1,
    ),
    *WATER,
    *_OF_THE_FUEL,
    reported(DILUTION_FACTOR, "df"),
    *(reported(mass, f"{gas} mass", least=-100) for gas, mass in MASSES.items()),
    COMMENT,
)  # fmt: skip
COLUMNS = {column.name: column for column in _COLUMNS}

BAGS = Layout(
    "bags",
    _COLUMNS,
    ("test_id", "co2_exhaust"),
    identify=keyed_by("test_id", "phase"),
    references=naming(test_id="test"),
    usual=(
        "test_id", "phase", "distance_mi", "vmix", "humidity", "comment", DILUTION_FACTOR.column,
        *(f"{gas}_{bag}" for gas in GASES[:4] for bag in ("exhaust", "air")),
        *(MASSES[gas].column for gas in GASES[:3]),
    ),
    describe=counting("phase's bags", "phases' bags"),
)  # fmt: skip
