"""86.144-94. The expected values are those of its two examples, or the oracle's."""

from decimal import Decimal

import pytest

import lawful
import oracle
from fuelecon_audit import audit
from support import BIODIESEL, cells, checks, index, run, without

GASOLINE = cells(
    "test_id=T phase=1 distance_mi=3.598 vmix=2595.0 humidity=48.0 hc_exhaust=105.8 hc_air=12.1 "
    "co_exhaust=306.6 co_air=15.3 co2_exhaust=1.43 co2_air=0.032 ch4_exhaust=10.74 ch4_air=2.20"
)
PRINTED = cells(
    "reported_dilution_factor=9.116 reported_hc_g=4.027 reported_co_g=23.96 reported_nmhc_g=3.655"
)
PUMP = cells(
    "pump_volume=0.29344 pump_revolutions=10485 barometer=762 pump_depression=70 "
    "pump_temperature=570"
)
TEST = cells("test_id=T model_year=1994 cycle=ftp fuel=gasoline sg=0.745 cwf=0.868 nhv=18478")
LATER_PHASES = [
    TEST | cells("phase=2 distance_mi=3.902 hc_g=0.62 co_g=5.98 co2_g=2346"),
    TEST | cells("phase=3 distance_mi=3.598 hc_g=0.51 co_g=5.01 co2_g=1758"),
]
FINE = GASOLINE | cells("fuel=gasoline co2_exhaust=1.4300 co2_air=0.0320")


def of_1994(row):
    return checks(without(TEST, "fuel", "sg", "cwf", "nhv") | {"fuel": row["fuel"]}, bags=[row])


def bag(row, quantity, **changes):
    return of_1994(row | changes)["T/1", quantity]


@pytest.mark.parametrize(
    "row", [GASOLINE, without(GASOLINE, "vmix") | PUMP], ids=["stated", "pump"]
)
def test_the_gasoline_example_runs_from_its_readings_to_its_mpg(row):
    whole = TEST | cells("hc=0.352 co=2.55 co2=555")
    found = checks(TEST, *LATER_PHASES, bags=[row | PRINTED | {"reported_co2_g": "1886"}])
    assert {found["T/1", name.removeprefix("reported_")].status for name in PRINTED} == {"match"}
    # The example multiplies by 51.85, where the text has 51.81.
    co2 = found["T/1", "co2_g"]
    assert (co2.status, co2.recomputed) == ("within_rounding", 1884)
    assert co2.causes == ()  # to the gram, that is too near to be told from chance
    assert found["T", "mpg"].recomputed == Decimal("16.0")
    assert checks(whole, *LATER_PHASES, bags=[row])["T", "phases"].status == "within_rounding"


def test_the_methanol_example():
    row = without(PUMP, "barometer") | cells(
        "test_id=T phase=1 fuel=methanol pump_revolutions=25801 barometer=725.42 humidity=37.5 "
        "h_to_c=3.487 o_to_c=0.763 ch3oh_response=0.788 hc_exhaust=14.65 hc_air=2.771 "
        "ch3oh_exhaust=10.86 ch3oh_air=0.16 hcho_exhaust=0.664 hcho_air=0.0075 co_exhaust=98.8 "
        "co_air=1.195 co2_exhaust=0.469 co2_air=0.039 ch4_exhaust=2.825 ch4_air=2.019 vmix=6048.1 "
        "reported_dilution_factor=24.939 reported_hc_g=0.35 reported_co_g=18.98 "
        "reported_nmhc_g=0.263 reported_co2_g=1353"
    )
    statuses = {quantity: c.status for (_, quantity), c in of_1994(row).items()}
    assert [statuses[name] for name in ("vmix", "dilution_factor", "hc_g", "co_g", "nmhc_g")] == [
        "match"
    ] * 5
    assert statuses["co2_g"] == "within_rounding"


@pytest.mark.parametrize(
    ("quantity", "value", "cause"),
    [
        ("co2_g", 2595 * 51.81 * 1.43 / 100, "background-left-in"),
        ("co2_g", 2595 * 51.81 * (1.43 - 0.032) / 100, "background-undiluted"),
        ("co2_g", 2595 * 51.85 * (1.43 - 0.032 * (1 - 1 / 9.116)) / 100, "density-of-the-examples"),
        ("co2_g", 1884.3 * 0.0283168, "reading-in-wrong-unit"),
        ("hc_g", 4.027 / 3, "reading-in-wrong-unit"),
        ("hc_g", 2595 * 16.33 * (12.1 - 105.8 * (1 - 1 / 9.116)) / 1e6, "bags-exchanged"),
    ],
)
def test_a_laboratorys_mistake_is_named(quantity, value, cause):
    check = bag(FINE, quantity, **{f"reported_{quantity}": f"{value:.2f}"})
    assert check.status == "discrepancy"
    assert cause in check.causes


def test_air_with_more_co2_than_the_exhaust_is_one_problem():
    row = GASOLINE | PRINTED | cells("co2_exhaust=0.032 co2_air=1.43")
    result = run(TEST | {"reported_mpg": "16.0"}, *LATER_PHASES, bags=[row])
    assert {check.status for check in result.findings} == {"invalid"}
    assert (len(result.problems), index(result)["T", "mpg"].status) == (1, "not_checked")


def test_a_clean_vehicle_may_have_less_than_the_air():
    clean = FINE | cells("hc_exhaust=1.90 hc_air=2.40")
    net = oracle.bags("gasoline", without(clean, "fuel"))[1]["hc"]
    assert net < 0
    assert bag(clean, "hc_g", reported_hc_g=oracle.rounded(net, 3)).status == "match"
    assert bag(clean, "hc_g", reported_hc_g="0.000").status == "permitted"
    assert bag(FINE, "hc_g", reported_hc_g="0.000").status == "discrepancy"


def test_a_blank_that_would_explain_a_mass_is_asked_for():
    dry = without(FINE, "humidity")
    as_read = 2595 * 32.97 * (306.6 - 15.3 * (1 - 1 / 9.108)) / 1e6
    assert bag(dry, "co_g", reported_co_g=f"{as_read:.2f}").status == "match"
    assert bag(dry, "co_g", reported_co_g="23.96").trail.doubt.needs == ("humidity",)
    assert bag(dry, "co_g", reported_co_g="21.00").status == "discrepancy"
    assert bag(FINE, "nmhc_g", reported_nmhc_g="3.600").trail.doubt.needs == ("ch4_response",)


def test_a_test_that_states_its_own_grams_is_checked_against_its_bags():
    first = TEST | cells("phase=1 distance_mi=3.598 hc_g=4.027 co_g=23.96")
    for grams, status in (("1884", "match"), ("1848", "discrepancy")):
        found = checks(first | {"co2_g": grams}, *LATER_PHASES, bags=[FINE])
        assert found["T/1", "bags"].status == status
    rate = without(first, "co2_g") | {"co2": "510.0"}
    assert checks(rate, *LATER_PHASES, bags=[FINE])["T/1", "bags"].recomputed == Decimal("523.7")


@pytest.mark.parametrize("column", ["vmix", "co2_exhaust", "co2_air", "hc_exhaust", "co_exhaust"])
@pytest.mark.parametrize("part", lawful.readings.PARTS[:2], ids=lambda part: part.__name__)
def test_a_misplaced_point_in_a_reading_is_the_root_of_one_problem(part, column):
    tables = lawful.generate(0, [part])
    row = tables["bags"][0]
    row[column] = str((Decimal(row[column]) * 10).quantize(Decimal(row[column])))
    problems = audit(tables=tables).problems
    assert len(problems) == 1, [each.title for each in problems]
    assert problems[0].root.cell.column in (column, f"reported_{column.split('_')[0]}_g")


def test_a_fuel_with_no_equations_leaves_its_bags_unchecked_and_says_why():
    row = FINE | {"reported_co2_g": "1884"}
    result = audit(tables={"bags": [row | {"fuel": "biodiesel"}]}, plugin_files=[BIODIESEL])
    check = index(result)["T/1", "co2_g"]
    assert (check.status, result.outcome) == ("not_checked", "incomplete")
    assert "no equations for the bags" in check.message


def test_a_bag_must_fit_its_test():
    row = GASOLINE | PRINTED
    assert checks(TEST, bags=[row | {"test_id": "U"}])["U/1", "hc_g"].code == "FE403"
    assert checks(TEST, bags=[row | {"fuel": "diesel"}])["T/1", "hc_g"].code == "FE402"
    assert checks(bags=[row])["T/1", "hc_g"].trail.doubt.needs == ("fuel",)
    first = TEST | cells("phase=1 distance_mi=3.5 reported_mpg=16.0")
    assert checks(first, bags=[row])["T/1", "mpg"].code == "FE402"


def test_the_phases_of_a_us06_may_be_numbered_in_one_table_and_named_in_the_other():
    test = cells("test_id=T fuel=diesel cycle=us06")
    rows = [GASOLINE | {"phase": "1", "distance_mi": "1.772"}]
    rows += [GASOLINE | {"phase": "2", "distance_mi": "6.236"}]
    found = checks(test | {"phase": "city"}, bags=rows)
    grams = oracle.bags("diesel", GASOLINE)[1]
    rates = {gas: 2 * grams[gas] / oracle.F("8.008") for gas in ("hc", "co", "co2")}
    expected = oracle.expected("mpg", oracle.prepared(test | rates, full_life=False))
    assert str(found["T", "mpg"].recomputed) == expected


def quantities(row):
    return {quantity for _, quantity in checks(bags=[row])} - {"dilution_factor"}


def test_a_mass_is_checked_if_its_gas_was_read_or_it_is_reported():
    assert quantities(FINE) == {"hc_g", "co_g", "co2_g", "ch4_g", "nmhc_g"}
    no_methane = without(FINE, "ch4_exhaust", "ch4_air")
    assert quantities(no_methane) == {"hc_g", "co_g", "co2_g"}
    assert bag(no_methane, "nmhc_g", reported_nmhc_g="3.655").status == "not_checked"


def test_a_part_of_the_pumps_readings_asks_for_the_rest():
    row = without(FINE, "vmix") | without(PUMP, "barometer")
    assert bag(row, "co2_g", reported_co2_g="1884").trail.doubt.needs == ("barometer",)


def test_a_volume_that_was_converted_the_wrong_way_is_named():
    reported = f"{4.027 / 0.0283168:.2f}"
    assert "reading-in-wrong-unit" in bag(FINE, "hc_g", reported_hc_g=reported).causes


def test_bags_that_hold_the_same_co2_were_not_exchanged():
    assert bag(FINE, "hc_g", co2_air="1.4300").status == "computed"


def mpg_from(row, fuel="gasoline", **options):
    tests = [each | {"fuel": fuel} for each in (TEST, *LATER_PHASES)]
    return index(run(*tests, bags=[row], options=options))["T", "mpg"]


def test_a_mass_that_cannot_be_checked_goes_onward_as_reported():
    check = mpg_from(without(GASOLINE, "humidity") | {"reported_co_g": "23.96"})
    assert check.recomputed == Decimal("16.0")
    assert "taken as reported" in check.message


def test_a_fuel_with_no_equations_takes_its_reported_masses_and_no_others():
    options = {"plugin_files": [BIODIESEL]}
    row = GASOLINE | cells("reported_hc_g=4.027 reported_co_g=23.96")
    whole = mpg_from(row | {"reported_co2_g": "1884"}, "biodiesel", **options)
    assert "taken as reported" in whole.message
    assert whole.recomputed is not None
    stopped = checks(TEST | {"reported_mpg": "16.0"}, *LATER_PHASES, bags=[row | {"fuel": "LPG"}])
    assert "rests on the bags of T/1" in stopped["T", "mpg"].message
