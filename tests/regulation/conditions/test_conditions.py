"""Each condition of the law: what breaks it, and the lawful case beside that."""

from fractions import Fraction as F

import pytest

import oracle
from product_line import LITMUS, diesel
from support import APPENDIX, cells, checks, notices, run, write_csv

# 2778 / 0.273 / 300 is 33.9 mpg, and 200 g/mi is 50.9. Their city label is 26.
CITY, HIGHWAY = diesel("city", "A", "ftp", 300), diesel("highway", "A", "hfet", 200)
LABEL = cells("model_type=M vehicle_id=A method=derived label_city=26")


def labeled(*tests, label=(), **tables):
    row = LABEL | {"test_group": "G"} | dict(label)
    return run(*(tests or (CITY, HIGHWAY)), labels=[row], five_cycle=[LITMUS], **tables)


def told(result):
    return sorted((item.kind, item.checks[0].quantity) for item in result.items)


def gasoline(**changes):
    """Return Appendix II's test with these cells, and the mpg that they give."""
    row = APPENDIX | changes
    return row | {"reported_mpg": oracle.expected("mpg", row)}


def test_the_lawful_submission_is_verified():
    assert labeled().outcome == "verified"


@pytest.mark.parametrize(
    ("changes", "items"),
    [
        ("cwf=0.875", []),
        ("cwf=0.876", [("gap", "fuel_identity")]),
        ("cwf=0.896", [("problem", "fuel_identity")]),
        ("sg=0.749 cwf=0.827 nhv=17900", [("problem", "fuel_identity")]),  # E10's
        ("aromatics=35", []),
        ("aromatics=36", [("problem", "fuel_specification")]),
        ("sample_date=2024-01-15 test_date=2024-02-15", []),
        ("sample_date=2024-01-15 test_date=2024-02-16", [("gap", "fuel_sample")]),
        ("model_year=2026", []),
        ("model_year=2027", [("gap", "carryover")]),
        ("model_year=2029", [("gap", "carryover")]),
        ("model_year=2029 test_date=2026-03-01", []),
        ("model_year=2029 test_date=2028-03-01", [("problem", "test_fuel")]),
        ("model_year=2030", [("problem", "test_fuel")]),
        ("model_year=2030 cycle=us06", []),
    ],
)
def test_the_fuel(changes, items):
    assert told(run(gasoline(**cells(changes)))) == items


@pytest.mark.parametrize(
    ("year", "items"), [(2026, []), (2027, [("gap", "carryover")]), ("", [("gap", "carryover")])]
)
def test_an_earlier_model_year_shows_that_a_test_was_carried_over(year, items):
    row = APPENDIX | cells("vehicle_id=A cycle=ftp reported_mpg=", model_year=year)
    label = cells("model_type=M vehicle_id=A model_year=2027 reported_ftp_mpg=27.9")
    assert told(run(row, labels=[label])) == items


@pytest.mark.parametrize(
    ("changes", "items"),
    [
        ("sg=0.830", [("problem", "fuel_specification")]),
        ("sg=0.830 cycle=cold_ftp", []),
        ("sulfur=0.04 model_year=2008", [("problem", "fuel_specification")]),
        ("sulfur=0.04 model_year=1998", []),
    ],
)
def test_winter_diesel_and_older_fuels_are_not_held_to_todays_specification(changes, items):
    """600.107-08 begins with model year 2008, and its (b)(1) has the cold FTP on winter diesel."""
    assert told(run(CITY | {"reported_mpg": "33.9"} | cells(changes))) == items


@pytest.mark.parametrize(
    ("fuel", "alcohol", "items"),
    [
        ("Tier 3 E10", "0.0934", [("problem", "fuel_specification")]),
        ("LEV III E10", "0.0934", [("gap", "fuel_specification")]),
        ("CARB LEV3 E10 Regular Gasoline", "0.0934", [("gap", "fuel_specification")]),
        ("LEV III E10", "0.098", []),
    ],
)
def test_californias_fuel_is_not_accused_by_the_federal_specification(fuel, alcohol, items):
    """86.113-27(c)(2) allows it. A real batch had 9.34% ethanol, and 1065.710(b) asks for 9.4%."""
    row = cells("test_id=T fuel=e10 model_year=2027 nmog=0.01 ch4=0.003 co=0.2 co2=300")
    row |= cells("sg=0.749 cwf=0.826 nhc=41.782")
    row |= {"reported_mpg": oracle.expected("mpg", row), "fuel": fuel, "alcohol_fraction": alcohol}
    assert told(run(row)) == items


@pytest.mark.parametrize(("cycle", "kind"), [("cold_ftp", "gap"), ("ftp", "problem")])
def test_the_cold_fuel_has_its_own_specification_only_in_a_cold_test(cycle, kind):
    """86.213(a)(2) has a table of its own for it."""
    row = gasoline(cycle=cycle, aromatics=32, t90=330) | {"fuel": "Cold CO Premium (Tier 2)"}
    assert told(run(row)) == [(kind, "fuel_specification")]


def test_a_condition_that_no_reported_value_rests_on_is_only_background():
    result = run(APPENDIX | {"cwf": "0.95"})
    assert (result.outcome, len(notices(result, "FE530"))) == ("calculated", 1)


def test_a_label_of_2030_may_not_rest_on_older_tests_on_e0():
    tests = [gasoline(test_id=c, cycle=c, vehicle_id="A", model_year=2026) for c in ("ftp", "hfet")]
    found = (told(run(*tests, labels=[LABEL | {"model_year": year}])) for year in (2029, 2030))
    assert [("problem", "test_fuel") in each for each in found] == [False, True]


def worn(miles, **more):
    mpg = 2778 / F("0.273") / 300 / (F("0.979") + F("0.00000525") * miles)
    return CITY | {"odometer_mi": miles, "reported_mpg": oracle.rounded(mpg, 1)} | more


def test_the_limit_on_mileage_and_its_exceptions():
    assert told(run(worn(10_000))) == []
    assert told(run(worn(10_001))) == [("problem", "mileage")]
    certified = worn(25_000, emission_data_vehicle="yes")
    assert told(run(certified)) == [("claim", "emission_data_vehicle")]
    battery = cells("test_id=E vehicle_id=A fuel=electricity cycle=hfet")
    assert told(run(worn(25_000), battery)) == [("claim", "odometer_mi")]


def test_an_acceptance_settles_a_condition_until_its_cell_changes(tmp_path):
    row = cells('id=A quantity=mileage decision=accepted reason=Imported cells="25000" reported=')
    options = {"dispositions": write_csv(tmp_path / "d.csv", [row])}
    outcomes = [run(worn(miles), options=options).outcome for miles in (25_000, 60_000)]
    assert outcomes == ["verified", "needs_action"]


@pytest.mark.parametrize(("city", "items"), [(24, []), (25, [("confirmation", "confirmation")])])
def test_a_retest_is_due_unless_the_lower_result_was_used(city, items):
    # 330 g/mi is 30.8 mpg, whose city label is 24. The mean of the two tests gives 25.
    again = diesel("again", "A", "ftp", 330, confirms="city")
    assert told(labeled(CITY, HIGHWAY, again, label={"label_city": city})) == items


@pytest.mark.parametrize(
    ("co2", "more", "is_gap"),
    [(308, {}, False), (310, {}, True), (310, {"model_year": 2021}, False)],
)
def test_two_tests_three_percent_apart_need_confirms(co2, more, is_gap):
    tests = (CITY, HIGHWAY, diesel("again", "A", "ftp", co2, **more))
    assert (("gap", "repeat_tests") in told(labeled(*tests))) is is_gap
    assert told(run(*tests)) == []


def test_the_missing_litmus_test_is_one_gap_for_each_manufacturer():
    makers, names = ("Acme", "Zenith"), ("M", "N")
    tests = [test | {"manufacturer": maker} for maker in makers for test in (CITY, HIGHWAY)]
    labels = [LABEL | {"manufacturer": m, "model_type": n} for m in makers for n in names]
    gaps = [item for item in run(*tests, labels=labels).items if item.kind == "gap"]
    found = [(gap.manufacturer, [check.key.record for check in gap.checks]) for gap in gaps]
    assert found == [(maker, list(names)) for maker in makers]


def test_another_test_groups_litmus_test_proves_nothing():
    tests = (test | {"test_group": "H"} for test in (CITY, HIGHWAY))
    assert told(labeled(*tests)) == [("gap", "method")]


def test_an_exemption_from_a_missing_litmus_test_is_a_claim():
    result = run(CITY, HIGHWAY, labels=[LABEL | {"litmus_exempt": "yes"}])
    assert told(result) == [("claim", "litmus_exempt")]


def sold(text="", **more):
    return cells(
        f"model_type=M base_level=B configuration=C sales=1000 vehicle_id=A {text}", **more
    )


# 17.0 and 25.4 mpg are 20.0 combined, and the city label is 14.
THIRSTY = (diesel("city", "A", "ftp", 600), diesel("highway", "A", "hfet", 400))


@pytest.mark.parametrize(
    ("sales", "label", "items"),
    [
        ("inertia_weight=4500 category=domestic_car", "", [("problem", "guzzler_tax")]),
        ("inertia_weight=4500 category=domestic_car", "guzzler_tax=1700", []),
        ("inertia_weight=4500", "", [("gap", "tax_reported")]),
        ("category=domestic_car", "", [("gap", "tax_reported")]),
        ("inertia_weight=4500 category=light_truck", "", [("claim", "category")]),
        ("inertia_weight=4500 category=light_truck", "guzzler_tax=0", [("claim", "category")]),
        ("inertia_weight=4500", "guzzler_exempt=yes", [("claim", "guzzler_exempt")]),
    ],
)
def test_a_tax_is_reported_or_its_absence_is_an_item(sales, label, items):
    result = labeled(*THIRSTY, label=cells(f"label_city=14 {label}"), sales=[sold(sales)])
    assert told(result) == items


@pytest.mark.parametrize(
    ("text", "is_wrong"),
    [
        ("inertia_weight=4000 test_weight=4000", False),
        ("inertia_weight=4000 test_weight=3875", False),
        ("inertia_weight=4000 test_weight=4250", True),
        ("inertia_weight=3000", True),
    ],
)
def test_a_weight_must_be_the_one_tested(text, is_wrong):
    tests = (test | {"test_weight": 4000} for test in (CITY, HIGHWAY))
    items = told(labeled(*tests, sales=[sold(text)]))
    assert items == [("problem", "tested_weight")] * is_wrong


def test_a_stated_mpg_in_place_of_epas_poorer_test_is_a_claim():
    epa = diesel("E1", "A", "ftp", 335, originator="epa", confirms="city")
    stated = sold("ftp_mpg=33.9 hfet_mpg=50.9", vehicle_id="")
    claim, compared = labeled(CITY, HIGHWAY, epa, label={"vehicle_id": ""}, sales=[stated]).items
    assert (claim.kind, "E1" in claim.title, compared.kind) == ("claim", True, "confirmation")


def fleet(production, *tests, **tables):
    # 33.9 and 50.9 mpg are 39.9 combined.
    place = cells("model_year=2022 category=light_truck")
    row = place | cells(f"model_type=M fuel=diesel {production}")
    return run(*tests, production=[row], fleets=[place | {"cafe": "39.9"}], **tables)


@pytest.mark.parametrize(
    ("built", "sales", "items"),
    [
        (1200, "", []),
        (10_000, "", [("gap", "actual_production")]),
        (10_000, "actual_production=10000", []),
        (10_000, "actual_production=9000", [("problem", "actual_production")]),
    ],
)
def test_production_must_fit_its_sales(built, sales, items):
    assert told(fleet(f"production={built}", CITY, HIGHWAY, sales=[sold(sales)])) == items


def test_a_fleets_stated_mpg_in_place_of_a_poorer_vehicles_tests_is_a_claim():
    stated = "production=1000 two_cycle_mpg=39.9"
    poorer = (diesel("city", "A", "ftp", 330), HIGHWAY)
    assert told(fleet(stated, CITY, HIGHWAY)) == []
    assert told(fleet(stated, *poorer)) == [("claim", "vehicle_id")]


def test_a_subdivided_model_type_needs_data_from_each_subconfiguration():
    sales = [sold("subconfiguration=1"), sold("subconfiguration=2", sales=10, vehicle_id="")]
    assert told(labeled(sales=sales)) == []
    assert told(labeled(sales=sales, label={"subdivided": "yes"})) == [("problem", "coverage")]


def test_the_modified_method_needs_the_best_sellers_us06():
    failing = LITMUS | {"vehicle_id": "B", "us06_highway_mpg": "28.0"}
    sales = [sold(), sold(configuration="D", sales=10, vehicle_id="B")]
    label = cells("model_type=M method=modified test_group=G label_city=26")
    found = checks(CITY, HIGHWAY, five_cycle=[failing], sales=sales, labels=[label])
    assert (found["M", "method"].status, found["B", "coverage"].status) == ("match", "discrepancy")
    assert "needs US06 data" in found["B", "coverage"].message


@pytest.mark.parametrize(("rating", "status"), [(7, "not_checked"), (9, "implausible")])
def test_a_plug_ins_rating_is_bounded_without_its_composite(rating, status):
    # 0.7 of 89 and 80 MPGe is about 60 while depleting, which is below the 92 of a 10.
    on_a_charge = cells("vehicle_id=A model_year=2022 fuel=electricity recharge_ac_kwh=15.1")
    tests = [
        on_a_charge | cells("test_id=e1 cycle=ftp tested_range_mi=40"),
        on_a_charge | cells("test_id=e2 cycle=hfet tested_range_mi=36"),
    ]
    edges = zip(range(2, 11), (14, 16, 18, 22, 28, 34, 50, 70, 92), strict=True)
    year = {"model_year": 2022} | {f"rating_{n}_mpg": mpg for n, mpg in edges}
    label = LABEL | {"fuel": "diesel", "fe_rating": rating}
    found = checks(CITY, HIGHWAY, *tests, labels=[label], label_years=[year])
    assert found["M", "fe_rating"].status == status
