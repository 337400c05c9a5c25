"""If a cell that is no measurement or count improves a result, an item names that cell."""

import copy
from decimal import Decimal
from itertools import product

import pytest
from changes import COLUMNS, each_column, refiled, submission_with

import lawful
from fuelecon_audit import audit
from fuelecon_audit._model.columns import Count
from support import write_csv

# Numbers that nobody measures on the vehicle.
GRANTED = ("credits", "approved_", "pef", "alt_share", "alt_range", "adjustment_factor")
OTHERS = {
    "fuel": ["gasoline", "diesel", "e10"],
    "alt_fuel": ["E85", "CNG"],
    "model_year": ["2015", "2025"],
    "pef": ["90000"],
}
MOST_ROWS = 3

# Each of these states a fact, as a measurement does, and one submission has nothing to set it
# against. The law fails if one of them stops being a lever, so that none stays here needlessly.
FACTS = {
    ("bags", "fuel"): "Without a row of tests, only the bags say which fuel was burned.",
    ("sales", "vehicle_id"): "Naming a tested vehicle adds its data to the average.",
    ("labels", "fuel_grade"): "The grade that a model type requires is in its owner's manual.",
}
# Where a claim has no effect in the smallest submission: the part and the cells that give it one.
_DERIVED = {"method": "derived"}
_FAILS_LITMUS = {"five_cycle": _DERIVED | {"us06_highway_mpg": "20.0"}, "labels": _DERIVED}
SETTINGS = {
    ("five_cycle", "litmus_exempt"): (lawful.model_types.vehicle_specific, _FAILS_LITMUS),
    ("labels", "litmus_exempt"): (lawful.model_types.vehicle_specific, _FAILS_LITMUS),
    ("tests", "originator"): (lawful.vehicles.confirmed, {"tests": {"epa_selected": None}}),
    ("fleets", "pef"): (lawful.electrified.electric, {}),
}


def is_a_choice(column):
    if column.name == "model_year" or not (column.kind == "number" or isinstance(column, Count)):
        return True
    return any(word in column.name for word in GRANTED) and "reported" not in column.name


def other_contents(column, rows):
    """Return what a person might put there, with None for a blank."""
    used = list(dict.fromkeys(str(row[column.name]) for row in rows if column.name in row))
    if column.kind == "flag":
        return [None, "yes"]
    if column.kind == "date":
        return [None, "2020-01-02"]
    if column.name in OTHERS or column.choices:
        return [None, *OTHERS.get(column.name, column.choices)]
    if column.kind == "text":
        return [None, *used[:3], "Other"]
    return [None, used[0], str(Decimal(used[0]) * Decimal("1.05"))]


def with_cell(tables, table, at, column, content):
    changed = copy.deepcopy(tables)
    changed[table][at][column] = content
    return changed


def gains(before, after):
    """Yield how each result moves: above zero in the manufacturer's favor, and below against it."""
    flagged = {check.key for check in before.findings if check.status == "discrepancy"}
    earlier, later = ({c.key: c for c in each.checks if not c.claim} for each in (before, after))
    for key, old in earlier.items():
        new = later.get(key)
        if key in flagged and (new is None or new.status != "discrepancy"):
            yield 1
        elif new and old.recomputed != new.recomputed:
            is_known = None not in (old.recomputed, new.recomputed)
            favored = new.trail.quantity.measure.favored
            yield (new.recomputed - old.recomputed) * favored if is_known else 0


def trials(table, column):
    """Yield the place, and the audits with the cell as it was and as it was changed to."""
    tables, example = submission_with(table, column)
    at = tables[table].index(example)
    if setting := SETTINGS.get((table, column.name)):
        tables, at = lawful.generate(0, [setting[0]]), 0
        for kind, cells in setting[1].items():
            tables[kind] = [row | cells for row in tables[kind]]
    rows = tables[table]
    for place in list(dict.fromkeys([at, *range(len(rows))]))[:MOST_ROWS]:
        own = rows[place].get(column.name)
        usual = [None] if column.claim or own is None else [None, str(own)]
        contents = dict.fromkeys([*usual, *other_contents(column, rows)])
        results = {c: refiled(with_cell(tables, table, place, column.name, c)) for c in contents}
        for old, new in product(usual, contents):
            if old != new and new != getattr(column, "default", old):
                yield place, results[old], results[new]


@each_column(lambda column: bool(column.claim))
def test_a_claim_that_moves_a_result_is_an_item(table, column):
    moving = [each for each in trials(table, column) if list(gains(*each[1:]))]
    assert moving, "No trial gave this claim an effect, so the law was not put to the test."
    for at, _, after in moving:
        named = (c for item in after.items for c in item.checks if c.claim)
        cells = {(c.source.sheet, c.source.row, c.quantity) for c in named}
        assert (table, at + 1, column.name) in cells


@each_column(lambda column: is_a_choice(column) and not column.claim)
def test_no_other_choice_improves_a_result_without_raising_an_item(table, column):
    def in_items(result):
        return {check.key for item in result.items for check in item.checks}

    tried = list(trials(table, column))
    hidden = [
        at
        for at, before, after in tried
        if max(gains(before, after), default=0) > 0 and in_items(after) <= in_items(before)
    ]
    assert tried
    assert bool(hidden) == ((table, column.name) in FACTS), hidden


def test_a_category_that_erases_a_tax_is_named():
    tables = lawful.generate(0, [lawful.model_types.guzzler], with_fleet=False)
    as_a_car = refiled(with_cell(tables, "sales", 0, "category", "domestic_car"))
    trucks = [row | {"category": "light_truck"} for row in tables["sales"]]
    untaxed = [row | {"reported_guzzler_tax": "0"} for row in tables["labels"]]
    as_a_truck = audit(tables=tables | {"sales": trucks, "labels": untaxed})
    assert (as_a_car.outcome, max(gains(as_a_car, as_a_truck)) > 0) == ("verified", True)
    assert [(item.kind, item.checks[0].quantity) for item in as_a_truck.items] == [
        ("claim", "category")
    ]


def test_every_flag_that_grants_something_is_declared_as_a_claim():
    granting = [c for _, c in COLUMNS if is_a_choice(c) and c.kind in ("flag", "number")]
    undeclared = {column.name for column in granting if not column.claim}
    assert undeclared == {"plug_in", "subdivided"}


@pytest.mark.parametrize("seed", lawful.SEEDS)
def test_only_claims_and_comparisons_keep_a_lawful_submission_from_verified(seed, tmp_path):
    tables = lawful.generate(seed)
    result = audit(tables=tables)
    assert result.outcome == "incomplete"
    assert {item.kind for item in result.items} == {"claim", "confirmation"}
    official = "C-1" if any(row.get("epa_selected") for row in tables["tests"]) else "C-2"
    decisions = [
        {"id": c.id, "quantity": c.quantity, "reported": c.reported, "decision": "accepted"}
        | {"reason": "The document is on file"}
        for c in result.checks
        if c.claim or (c.id, c.quantity) == (official, "confirmation")
    ]
    accepted = audit(tables=tables, dispositions=write_csv(tmp_path / "d.csv", decisions))
    assert accepted.outcome == "verified"
