"""Ways to break one condition of the law in a generated submission whose values are all right."""

import copy
from decimal import Decimal
from functools import cache

from changes import refiled

import lawful
from lawful import model_types

PARTS = (model_types.averaged, model_types.guzzler, model_types.dual_fuel)
BREACHES = {}
"""For each, the kind of item that it makes, the item's code, and what it does to the tables."""


def breach(kind, code):
    def register(change):
        BREACHES[change.__name__] = kind, code, change
        return change

    return register


def unbroken(seed=0, maker="Invented Motors"):
    return lawful.generate(seed, PARTS, maker, year=2024)


@cache
def _broken(name, seed, maker):
    tables = unbroken(seed, maker)
    BREACHES[name][2](tables)
    refiled(tables)
    return tables


def broken(name, seed=0, maker="Invented Motors"):
    """Return the tables, with the reported values made to fit the changed inputs."""
    return copy.deepcopy(_broken(name, seed, maker))


def rows(tables, table, **cells):
    found = [row for row in tables[table] if cells.items() <= row.items()]
    assert found
    return found


def change(found, **cells):
    for row in found:
        row.update(cells)


def on_its_own_fuel(tables):
    return rows(tables, "tests", vehicle_id="MAPLE-1", fuel="gasoline")


@breach("problem", "FE506")
def another_fuel(tables):
    change(on_its_own_fuel(tables), cwf="0.95")


@breach("gap", "FE506")
def unusual_fuel(tables):
    change(on_its_own_fuel(tables), sg="0.765")


@breach("problem", "FE506")
def off_specification(tables):
    change(on_its_own_fuel(tables), t50="260")


@breach("gap", "FE507")
def stale_sample(tables):
    change(on_its_own_fuel(tables), sample_date="2023-01-10", test_date="2023-04-10")


@breach("gap", "FE507")
def two_analyses(tables):
    for test, sg in zip(on_its_own_fuel(tables), ("0.741", "0.745"), strict=True):
        test.update(fuel_batch="MAPLE", sg=sg)


@breach("problem", "FE515")
def worn_vehicle(tables):
    change(rows(tables, "tests", vehicle_id="BIRCH-1"), odometer_mi="25000")


@breach("gap", "FE508")
def kilometers(tables):
    change(rows(tables, "tests", vehicle_id="BIRCH-1", cycle="hfet"), distance_mi="16.5")


@breach("gap", "FE528")
def two_road_loads(tables):
    for test, a in zip(rows(tables, "tests", vehicle_id="BIRCH-1"), ("40", "36"), strict=True):
        test.update(target_a=a, target_b="0.3", target_c="0.02")


@breach("gap", "FE213")
def unpaired_repeat(tables):
    (test,) = rows(tables, "tests", vehicle_id="BIRCH-1", cycle="ftp")
    tables["tests"].append(test | {"test_id": "BIRCH-AGAIN", "co2": "590.0"})


@breach("gap", "FE513")
def no_litmus_test(tables):
    tables["five_cycle"].remove(*rows(tables, "five_cycle", vehicle_id="LITMUS-ALDER"))


@breach("problem", "FE407")
def another_weight(tables):
    change(rows(tables, "tests", vehicle_id="BIRCH-1"), test_weight="3500")


@breach("gap", "FE526")
def far_from_sales(tables):
    (row,) = rows(tables, "production", model_type="Alder")
    tables["production"].append(row | {"production": 5000, "wheelbase_in": "101.0"})


@breach("problem", "FE526")
def two_productions(tables):
    far_from_sales(tables)
    change(rows(tables, "sales", model_type="Alder"), actual_production=100)
    for name in ("Birch", "Maple"):
        (built,) = rows(tables, "production", model_type=name)
        change(rows(tables, "sales", model_type=name), actual_production=built["production"])


@breach("gap", "FE524")
def two_stated_mpg(tables):
    (row,) = rows(tables, "production", model_type="Rowan")
    more = str(Decimal(row["two_cycle_mpg"]) + Decimal("0.3"))
    tables["production"].append(row | {"two_cycle_mpg": more, "wheelbase_in": "101.0"})


@breach("gap", "FE520")
def repeated_row(tables):
    tables["production"] += map(dict, rows(tables, "production", model_type="Oak"))
