"""Moving rows about can raise an average without touching a measurement. Each way is named."""

import pytest

from product_line import LITMUS, diesel
from support import cells, of, run


def submission():
    tests = [
        diesel(f"{name}-{cycle}", name, cycle, co2 * share // 10, model_year=2024)
        for name, co2 in (("CAR-1", 300), ("CAR-2", 320), ("BIG", 520))
        for cycle, share in (("ftp", 10), ("hfet", 7))
    ]
    sales = [
        cells("model_type=M base_level=B configuration=1 sales=900 vehicle_id=CAR-1"),
        cells("model_type=M base_level=B configuration=2 sales=100 vehicle_id=CAR-2"),
        cells("model_type=N base_level=C configuration=1 sales=100 vehicle_id=BIG"),
    ]
    labels = [
        cells(f"model_type={n} model_year=2024 method=derived test_group=G label_city=")
        for n in "MN"
    ]
    labels[0]["label_city"] = 26  # from 33.7 mpg on the FTP
    production = [
        cells(f"model_type={name} category=truck footprint=50 model_year=2024 production={built}")
        for name, built in (("M", 1000), ("N", 100))
    ]
    return {
        "tests": tests,
        "sales": sales,
        "labels": labels,
        "production": production,
        "five_cycle": [LITMUS | {"model_year": 2024}],
    }


def claims(tables):
    return [check.quantity for check in run(**tables).checks if check.claim]


def test_the_honest_submission_claims_nothing():
    assert (claims(submission()), run(**submission()).outcome) == ([], "verified")


@pytest.mark.parametrize(
    ("table", "row", "edit", "column"),
    [
        ("sales", 2, {"vehicle_id": "BIG;CAR-1"}, "vehicle_id"),
        ("sales", 2, {"base_level": "B", "configuration": 3}, "base_level"),
        ("sales", 1, {"sales": 0}, "vehicle_id"),
        ("tests", 5, {"co2": 700}, "cycle"),
        ("production", 1, {"model_year": 2021}, "model_year"),
    ],
)
def test_an_edit_is_a_claim(table, row, edit, column):
    tables = submission()
    tables[table][row] |= edit
    assert column in claims(tables)


def test_copies_of_a_good_test_are_a_claim():
    tables = submission()
    good = tables["tests"][0]
    tables["tests"] += [good | {"test_id": "copy"}]
    assert claims(tables) == []  # they outweigh nothing
    tables["tests"] += [good | {"test_id": "poor", "co2": 330}]
    assert claims(tables) == ["test_id"]


def test_electric_tests_on_only_one_vehicle_are_a_claim():
    tables = submission()
    tables["tests"] += [
        cells(f"test_id=E{cycle} fuel=EV vehicle_id=CAR-1 cycle={cycle} energy=300 range_mi=40")
        for cycle in ("ftp", "hfet")
    ]
    assert "fuel" in claims(tables)


def test_dating_a_poor_test_back_is_a_claim():
    tables = submission()
    tables["tests"] += [diesel("poor", "CAR-1", "ftp", 400, model_year=2023)]
    assert claims(tables) == ["model_year"]


def test_a_fleet_that_lacks_a_model_type_is_not_verified():
    tables = submission()
    del tables["production"][1]
    cafe = of(run(**tables), "cafe")[0].recomputed
    tables["fleets"] = [cells(f"category=truck model_year=2024 cafe={cafe}")]
    assert run(**tables).outcome == "incomplete"


def test_a_truck_of_the_fleet_owes_no_guzzler_tax():
    tables = submission()
    tables["sales"][2]["inertia_weight"] = 5000
    tables["tests"][4] = diesel("BIG-ftp", "BIG", "ftp", 700)
    tables["labels"][1]["guzzler_tax"] = 0
    assert run(**tables).findings == ()
    tables["production"][1]["category"] = "car"
    assert [check.quantity for check in run(**tables).findings] == ["guzzler_tax"]
