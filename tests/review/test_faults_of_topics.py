"""A fault that a topic finds costs what rests on it, and is said, though its row is unchanged."""

from product_line import SALES, TESTS, diesel
from support import cells, index, of, run

LABEL = cells("model_type=M method=derived reported_ftp_mpg=20")


def unusable(result):
    return [check.message for check in of(result, "cell")]


def test_a_problem_names_the_cell_that_a_topic_refused():
    sales = [SALES[0] | {"vehicle_id": "Y; Z"}]
    result = run(*TESTS, sales=sales)
    (problem,) = result.problems
    assert problem.title.endswith('the entry "Y; Z" for the vehicle ID cannot be used')
    assert problem.root.cell.column == "vehicle_id"
    assert 'the vehicle "Y"' in problem.checks[0].message
    (other,) = unusable(result)
    assert 'the vehicle "Z"' in other


def test_a_value_beside_a_tested_vehicle_is_said_and_never_used():
    sales = [SALES[0] | {"ftp_mpg": "20"}]
    result = run(*TESTS, sales=sales, labels=[LABEL | {"fuel": "gasoline"}])
    assert index(result)["M", "ftp_mpg"].status == "invalid"
    (notice,) = unusable(run(*TESTS, sales=sales))
    assert "whose tests are used instead" in notice


def test_a_bad_price_is_said_once_though_no_label_asks_for_it():
    tests = [diesel("T", "A", "ftp", 300, manufacturer=name) for name in ("Acme", "Zenith")]
    prices = [cells("model_year=2022 price=3", fuel=name) for name in ("diesel", "moonshine")]
    years = [cells("model_year=2022 rating_2_mpg=20 rating_3_mpg=15 rating_4_mpg=18")]
    fuel, rating = unusable(run(*tests, fuel_prices=prices, label_years=years))
    assert "moonshine" in fuel
    assert rating.endswith("it must be higher than rating_2_mpg.")


def test_a_claim_is_not_credited_with_a_year_that_was_filled_in_without_it():
    model_type = cells("category=light_truck production=1000 footprint=50 two_cycle_mpg=30")
    production = [
        model_type | cells("model_type=A model_year=2024"),
        model_type | cells("model_type=B model_year=2031"),
    ]
    fleets = [
        cells("category=light_truck model_year=2024 reported_cafe=30"),
        cells("category=import_car ac_leakage_credits=10 reported_cafe=30"),
    ]
    result = run(production=production, fleets=fleets)
    assert not [check for check in result.checks if check.claim]


def test_an_mpg_that_the_lists_mileage_explains_is_given_no_effect():
    # 2778 / 0.273 / 300 = 33.9, and at 6,201 miles 33.9 / 1.0116 = 33.5
    row = {"Test Number": "T", "Test Procedure Cd": 3, "Test Fuel Type Cd": 19, "THC": 0, "CO": 0}
    listed = [row | {"CO2": "300.00", "RND_ADJ_FE": "33.5"}]
    check = index(run(*TESTS, list=listed, sales=SALES, labels=[LABEL]))["T", "mpg"]
    assert (check.status, check.impact) == ("plausible", None)
