"""How each table's records are named, and which other records' values may rest on them."""

from __future__ import annotations

from typing import NamedTuple

from .._model.rows import Obstacle, Row
from .._regulation.model_types.table import LEVELS

EVERY = ""
"""In place of a kind of name: it feeds all of that table's records."""
NO_NAME = "(no name)"


class Flow(NamedTuple):
    noun: str
    named_by: tuple[str, ...]
    feeds: tuple[tuple[str, str], ...]
    """Each is a table, and the kind of name that its records share with this one."""
    acts_through_tests: bool = False
    """Its measurements reach other results only through a test's own values."""
    is_evidence: bool = True
    """False of a table that holds the results that are reported."""


_OF_A_VEHICLE = (("sales", "vehicle"), ("labels", "vehicle"))
_OF_A_TEST = (("tests", "test"),)
_LABELS = (("labels", EVERY),)
# A fleet that has no row of its own stands on a row of production.
_FLEETS = (("fleets", EVERY), ("production", EVERY))

FLOWS = {
    "fuel_batches": Flow("fuel batch", ("fuel_batch",), (("tests", "batch"),), True),
    "bags": Flow("bag", ("test_id", "phase"), _OF_A_TEST, True),
    "depleting_phases": Flow("phase", ("test_id", "depleting_phase"), _OF_A_TEST),
    "tests": Flow(
        "test",
        ("test_id", "phase"),
        (*_OF_A_TEST, ("tests", "vehicle"), ("five_cycle", "vehicle"), *_OF_A_VEHICLE),
        True,
    ),
    "five_cycle": Flow("5-cycle record", ("vehicle_id", "configuration"), _OF_A_VEHICLE),
    "sales": Flow(
        "sales projection",
        LEVELS,
        (
            ("sales", "base_level"),
            ("labels", "base_level"),
            ("labels", "model_type"),
            ("production", "model_type"),
        ),
    ),
    "labels": Flow("label", LEVELS, (("production", "model_type"),), is_evidence=False),
    "fuel_prices": Flow("fuel price", ("model_year", "fuel", "fuel_grade"), _LABELS),
    "label_years": Flow("year's label figures", ("model_year",), _LABELS),
    "production": Flow("production", ("model_type",), _FLEETS),
    "target_curves": Flow("target curve", ("model_year", "category"), _FLEETS),
    "fleets": Flow(
        "fleet's report", ("model_year", "category"), (("fleets", EVERY),), is_evidence=False
    ),
}


def name_of_record(row: Row) -> str:
    values = row.values
    cells = [values[name] for name in FLOWS[row.table.kind].named_by if name in values]
    return "/".join([str(cell) for cell in cells if type(cell) is not Obstacle]) or NO_NAME
