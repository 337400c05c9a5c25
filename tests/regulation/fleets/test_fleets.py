"""The year-end report. The two fleets of 2012 are the examples in 49 CFR parts 531 and 533."""

import csv
import random
from decimal import Decimal
from fractions import Fraction as F

import pytest

import fleet_oracle
from fuelecon_audit import audit, explain
from fuelecon_audit._regulation.charge_depletion.utility import fleet_curve
from fuelecon_audit._regulation.measures import CITY, CREE, HIGHWAY, MPG
from one_fleet import FORMER
from oracle import rounded
from support import EXAMPLE, cells, checks, index, of, run

# Footprint, production, mpg and target. The appendix misprints the fourth car's target as 35.95.
CARS = """42.4 1500 34.0 35.01, 42.2 2000 34.6 35.14, 42.3 2000 33.8 35.08, 42.5 1000 34.4 34.95,
41.2 3000 32.9 35.81, 50.7 8000 32.2 30.33, 51.4 2000 33.1 29.99, 52.4 5000 30.6 29.52,
51.9 3000 28.5 29.76"""
TRUCKS = """47.8 800 27.1 27.30, 47.4 200 27.6 27.44, 59.7 300 23.9 23.79, 59.7 400 23.7 23.79,
71.9 400 23.5 22.27, 59.7 400 23.6 23.79, 59.7 500 22.7 23.79, 60.1 500 22.5 23.68,
59.8 1600 22.5 23.76, 71.9 800 22.3 22.27, 72.1 800 22.2 22.27"""
CATEGORIES = ("domestic_car", "import_car", "light_truck")


def appendix(text, category, **more):
    names = ("footprint", "production", "two_cycle_mpg", "reported_target_mpg")
    return [
        dict(zip(names, row.split(), strict=True), model_type=f"M{n}", category=category, **more)
        for n, row in enumerate(text.split(","))
    ]


def fleet(production, text, year=2012, **tables):
    """The checks of one row of fleets."""
    row = cells(f"model_year={year} category={production[0]['category']} {text}")
    found = checks(production=production, fleets=[row], **tables)
    return {q: check for (name, q), check in found.items() if name == f"{year} {row['category']}"}


def one_truck(text, reported="cafe=", year=2024, **tables):
    row = cells(f"model_type=M category=light_truck production=1000 footprint=50 {text}")
    return fleet([row], reported, year, **tables)


def test_the_appendixs_trucks():
    found = fleet(
        appendix(TRUCKS, "light_truck"),
        "cafe=23.3 cafe_standard=23.7 cafe_credits=-26800 co2_standard=370",
    )
    assert [check.status for check in found.values()] == ["match"] * 4


def test_the_appendixs_cars():
    found = fleet(
        appendix(CARS, "domestic_car", combined_cree=270),
        "cafe=32.0 cafe_standard=31.6 cafe_credits=110000 co2_standard=278 co2_credits=42958",
    )
    assert "before the adjustment" in found.pop("cafe").message
    assert {check.status for check in found.values()} == {"match", "computed"}


@pytest.mark.parametrize(("text", "category"), [(CARS, "import_car"), (TRUCKS, "light_truck")])
def test_the_appendixs_targets(text, category):
    result = run(production=appendix(text, category, model_year=2012))
    assert [check.status for check in of(result, "target_mpg")] == ["match"] * (text.count(",") + 1)


@pytest.mark.parametrize(
    ("more", "cafe", "status"),
    [
        ("", 32.2, "plausible"),
        ("", 32.9, "implausible"),
        ("ftp_mpg=28 hfet_mpg=42 inertia_weight=3500", 32.2, "match"),
        ("ftp_mpg=28 hfet_mpg=42 inertia_weight=3500", 32.3, "discrepancy"),
        ("ftp_mpg=28 hfet_mpg=42 inertia_weight=3000", 32.5, "match"),  # IW is 0.2975
    ],
)
def test_a_fleet_of_cars_is_adjusted_for_the_test_procedure(more, cafe, status):
    assert (
        fleet(appendix(CARS, "import_car", **cells(more)), f"cafe={cafe}")["cafe"].status == status
    )


def test_a_tenth_of_an_mpg_is_never_rounding():
    assert fleet(appendix(TRUCKS, "light_truck"), "cafe=23.4")["cafe"].status == "discrepancy"


@pytest.mark.parametrize(("pef", "mpg"), [("", "335.2"), (73844, "301.7")])
def test_the_equivalency_example(pef, mpg):
    """10 CFR 474's appendix gives 335.24 and 301.71 mpg."""
    tests = [
        cells(f"test_id={cycle} fuel=EV vehicle_id=V cycle={cycle} energy_wh_mi={energy}")
        for cycle, energy in (("ftp", 265), ("hfet", 220))
    ]
    sales = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")]
    check = one_truck("", f"cafe={mpg} pef={pef}", tests=tests, sales=sales)["cafe"]
    assert check.status == "match"
    assert (
        "which was assumed" if pef == "" else "73,844 Wh per gallon, as stated"
    ) in check.message


def test_another_published_factor_is_not_accused_unless_one_is_stated():
    row = "fuel=EV two_cycle_mpg=124.7"  # times 12,307 / 33,705
    assert one_truck(row, "cafe=45.5")["cafe"].status == "permitted"
    assert one_truck(row, "cafe=45.5 pef=82049")["cafe"].status == "discrepancy"


@pytest.mark.parametrize(
    ("year", "text", "mpg", "cree"),
    [
        (2014, "alt_fuel=E85", "26.2", 333),  # 41.4 is capped, and so is 202
        (2019, "alt_fuel=E85", "25.2", 350),
        (2020, "alt_fuel=E85", "25.0", 350),
        (2020, "alt_fuel=E85 alt_share=0.14", "28.1", 351),
        (2016, "alt_fuel=CNG", "41.4", 355),
        (2022, "alt_fuel=CNG alt_range=148", "93.4", 359),  # a utility factor of 0.925
        (2022, "alt_fuel=EV alt_share=0.4 plug_in_method=not_dual_fuel", "21.6", 354),
    ],
)
def test_a_dual_fuel_vehicle_counts_as_its_year_says(year, text, mpg, cree):
    values = "two_cycle_mpg=25.0 combined_cree=350 alt_mpg=18.0 alt_cree=360"
    found = one_truck(f"{values} {text}", year=year)
    assert (found["cafe"].recomputed, found["fleet_cree"].recomputed) == (Decimal(mpg), cree)


def test_a_plug_in_counts_from_its_tests():
    tests = [
        cells(f"test_id={fuel}{cycle} fuel={fuel} vehicle_id=V cycle={cycle} model_year=2024 {own}")
        for cycle in ("ftp", "hfet")
        for fuel, own in (("diesel", "hc=0 co=0 co2=250"), ("EV", "energy=300 range_mi=41.2"))
    ]
    tables = {
        "tests": tests,
        "sales": [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")],
    }
    electric = F(82049, 300)
    found = one_truck("", **tables)
    assert F(found["cafe"].recomputed) == round(2 / (1 / F("40.7") + 1 / electric), 1)
    # The tables of 600.116-12(c)(1) give about 0.774 for the city, and 0.437 for the highway.
    share = F("0.55") * F("0.774") + F("0.45") * F("0.437")
    assert abs(F(found["fleet_cree"].recomputed) - 250 * (1 - share)) < 1
    option = float(round(1 / (share / electric + (1 - share) / F("40.7")), 1))
    assert one_truck("", f"cafe={option}", **tables)["cafe"].status == "permitted"


def test_the_domestic_minimum_and_an_approved_standard():
    large = [cells("model_type=M category=domestic_car production=9 footprint=56")]
    found = fleet(large, "cafe_standard=41.5", 2024, options=FORMER)
    assert str(found["cafe_standard"].recomputed) == "44.3"
    approved = fleet(large, "cafe_standard=19.9 approved_cafe_standard=19.9", 2024)["cafe_standard"]
    assert (approved.status, "not verified" in approved.message) == ("match", True)


def test_other_credits_are_taken_as_submitted_and_said_to_be():
    reported = "ac_efficiency_credits=1500 off_cycle_credits=2500 ac_leakage_credits=3000 cafe="
    found = one_truck("two_cycle_mpg=30 combined_cree=200", reported, options=FORMER)
    assert F(found["cafe"].recomputed) == round(1 / (F(1, 30) - F(4 * 10**6, 225865 * 8887)), 1)
    assert found["total_co2_credits"].recomputed == round(6 * 225.865) + 7000  # the target is 205.9
    assert "not verified: the ac efficiency credits" in found["cafe"].message


def test_a_model_type_that_is_left_out_or_counted_twice_is_named():
    sales = [cells(f"model_type={n} base_level={n} configuration=1 sales=1") for n in ("A", "B")]
    rows = [
        cells(f"model_type=A model_year=2024 category={each} production=5 footprint=45")
        for each in CATEGORIES[:2]
    ]
    result = run(sales=sales, production=rows)
    left_out, twice = index(result)["B", "production"], index(result)["A", "category"]
    assert "B has a label or sales, but no row of production" in left_out.message
    assert left_out.status == "not_checked"
    assert twice.claim
    assert "counted in two categories" in twice.message


@pytest.mark.parametrize("cell", ["production=many", "category=van", "model_year=?!", "fuel=coal"])
@pytest.mark.parametrize("year", [2012, 2024])
def test_a_row_that_cannot_be_used_is_never_just_left_out(cell, year):
    rows = appendix(TRUCKS, "light_truck", model_year=year)
    rows[-1] |= cells(f"alt_fuel=E85 {cell}")
    assert fleet(rows, "cafe=23.5", year)["cafe"].status == "not_checked"


def test_the_examples_wrong_test_is_traced_into_its_fleet():
    found = index(audit(*EXAMPLE))
    effect = found["IM-101", "mpg"].impact.message
    assert "city label of Alder" in effect
    assert "correcting it changes the CAFE from" in effect
    assert found["IM-101", "mpg"].impact.on_labels == effect.split(" For the ")[0]
    assert found["Invented Motors 2024 domestic_car", "cafe"].causes[0] == "carried-from-test"


def random_rows(generator, category):
    def tenths(low, high):
        return str(Decimal(generator.randint(low * 10, high * 10)) / 10)

    for n in range(8):
        weight = generator.choice((3000, 3500, 4000))
        row = {
            "model_type": f"{category} {n}", "category": category,
            "production": generator.randint(1, 90_000), "two_cycle_mpg": tenths(18, 55),
            "ftp_mpg": tenths(20, 30), "hfet_mpg": tenths(30, 45),
            "combined_cree": generator.randint(150, 480), "wheelbase_in": tenths(90, 150),
            "front_track_in": tenths(56, 70), "rear_track_in": tenths(56, 70),
            "inertia_weight": weight, "test_weight": weight,
        }  # fmt: skip
        yield row | generator.choice(
            (
                {}, {}, {"fuel": "diesel"}, {"fuel": "E85"}, {"fuel": "CNG"},
                {"fuel": "electricity", "combined_cree": 0},
                {"alt_fuel": "E85", "alt_mpg": tenths(12, 30), "alt_cree": 333},
            )
        )  # fmt: skip


@pytest.mark.parametrize("year", range(2012, 2032))
def test_random_fleets_agree_with_the_oracle(year):
    generator = random.Random(year)
    rows = [row | {"model_year": year} for c in CATEGORIES for row in random_rows(generator, c)]
    expected = {c: fleet_oracle.report(rows, year, c) for c in CATEGORIES}
    reports = [
        {"category": c, "model_year": year} | {q: f"{float(v):.1f}" for q, v in values.items()}
        for c, values in expected.items()
    ]
    found = checks(production=rows, fleets=reports, options=FORMER)
    for category, values in expected.items():
        own = {q: found[f"{year} {category}", q] for q in values}
        assert {q: (c.status, F(c.recomputed)) for q, c in own.items()} == {
            q: ("match", value) for q, value in values.items()
        }


def test_epas_footprint_file(audited):
    result = audited("2024-footprints-excerpt.csv")
    for quantity in ("epa_footprint", "epa_target_mpg", "epa_target_co2"):
        assert [check.status for check in of(result, quantity)] == ["match"] * 57
    assert {check.id.split(" [")[0] for check in result.findings} == {
        "ZDX RWD", "CIVIC 5Dr", "HR-V AWD", "DBX 707", "DBX V8", "DB12 V8", "Valour",
    }  # fmt: skip
    assert len({check.source.row for check in result.findings}) == 7


def test_hondas_model_types(epa):
    """EPA's year-end values, from its city and highway ones, and the average that it published."""
    with (epa / "2024-honda-truck-model-types.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    sales, production, published = [], [], []
    for n, row in enumerate(rows):
        electric = row["FUEL_USAGE"] == "EL"
        ours = {"model_type": str(n), "fuel": "EV" if electric else "gasoline"}
        ours |= {
            "model_year": 2024,
            "category": "LT",
            "production": row["Model_Type_Actual_Prod_Vol"],
        }
        column = "UNRD_UNADJ_MT_COMB_FE" if electric else "EPA CAFE MT Calc - Comb FE 1"
        production.append(ours | {"two_cycle_mpg": row[column]})
        if not electric:
            city, highway = (row[f"EPA CAFE MT Calc - {side} FE 4"] for side in ("City", "Hwy"))
            level = {"model_type": str(n), "base_level": n, "configuration": 1, "sales": 1}
            sales.append(level | {"ftp_mpg": city, "hfet_mpg": highway})
            published.append(row[column])
    # With 33,705 for the factor, an electric vehicle counts at its MPGe, as in EPA's Trends report.
    trends = cells("category=LT model_year=2024 pef=33705 cafe=")
    result = run(production=production, sales=sales, fleets=[trends])
    assert [str(check.recomputed) for check in of(result, "two_cycle_mpg")] == published
    # EPA's 37.14898 is from values that were not yet rounded to 0.1.
    unrounded = of(result, "cafe")[0].trail.formula.raw(None)
    assert abs(unrounded - Decimal("37.14898")) < Decimal("0.02")


def test_a_large_fleets_working_stays_short():
    row = cells("category=light_truck production=10 two_cycle_mpg=30")
    check = fleet([row | {"model_type": f"M{n}"} for n in range(1500)], "cafe=31")["cafe"]
    assert "first 40 of 3,000 inputs" in explain(check)


def test_credits_that_cannot_be_are_findings():
    found = one_truck("two_cycle_mpg=30", "cafe=90 off_cycle_credits=1e9")
    assert (found["cafe"].status, found["off_cycle_credits"].status) == ("invalid", "implausible")
    cars = fleet(appendix(CARS, "import_car"), "cafe=33 pickup_credits=9000", 2024)
    assert cars["pickup_credits"].status == "discrepancy"


def test_stated_values_that_do_not_fit_each_other_are_named():
    row = cells("model_type=M model_year=2024 category=truck production=9 combined_cree=296")
    rows = [row | {"footprint": 50 + n, "two_cycle_mpg": mpg} for n, mpg in enumerate((30, 40))]
    fleets = [cells("model_year=2024 category=truck cafe=30.0")]
    fitting, at_odds = (run(production=each, fleets=fleets) for each in (rows[:1], rows))
    assert (of(fitting, "one_mpg"), list(fitting.findings)) == ([], [])
    (gap,) = of(at_odds, "one_mpg")
    assert (gap.code, gap.status) == ("FE524", "not_checked")
    assert "30 and 40 mpg" in gap.message
    assert [check.status for check in of(at_odds, "combined_cree")].count("implausible") == 1


@pytest.mark.parametrize(
    ("year", "category", "area", "target"),
    [
        (2012, "car", "41.0", "244.0"),
        (2012, "car", "56.0", "314.8"),  # still on the line, 4.72 f + 50.5
        (2012, "car", "56.1", "315.0"),
        (2026, "car", "41.0", "114.3"),  # the line gives 114.4
        (2017, "truck", "50.7", "285.2"),
        (2017, "truck", "50.8", "285.7"),
        (2040, "truck", "50.0", "82.8"),
    ],
)
def test_a_co2_target_at_the_ends_of_its_line(year, category, area, target):
    row = cells(f"model_type=M production=1 model_year={year} category={category} footprint={area}")
    assert str(checks(production=[row], options=FORMER)["M", "target_co2"].recomputed) == target


@pytest.mark.parametrize("phased", [False, True])
def test_a_blended_plug_in_by_each_method(phased):
    """It drives 41.2 miles on 250 Wh and 0.004 gallons each, which emit 40 g."""
    depleting = "energy=250 range_mi=41.2 depleting_gal_100mi=0.4 depleting_co2=40"
    cycles = {"ftp": F("0.774"), "hfet": F("0.437")}
    tables = {"sales": [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")]}
    tables["tests"] = [
        cells(f"test_id={fuel}{cycle} fuel={fuel} vehicle_id=V cycle={cycle} {own}")
        for cycle in cycles
        for fuel, own in (("diesel", "hc=0 co=0 co2=250"), ("EV", depleting))
    ]
    if phased:
        phase = cells("depleting_phase=1 distance_mi=41.2 ac_kwh=10.3 gallons=0.1648 co2=40")
        tables["depleting_phases"] = [phase | {"test_id": f"EV{cycle}"} for cycle in cycles]
    share = F("0.55") * cycles["ftp"] + F("0.45") * cycles["hfet"]
    electric = F(82049, 250) * F(250 - 40, 250)
    for method, own, mpg in (
        ("equal_shares", F(1, 2), electric),
        ("utility_factor", share, electric),
        ("not_dual_fuel", share, 1 / (F(250, 33705) + F("0.004"))),
    ):
        found = one_truck(f"plug_in_method={method}", year=2025, **tables)
        assert abs(F(found["cafe"].recomputed) - 1 / (own / mpg + (1 - own) / F("40.7"))) < 0.2
        assert abs(F(found["fleet_cree"].recomputed) - (40 * share + 250 * (1 - share))) < 1


def test_a_model_types_production_is_divided_among_weights_as_its_sales_are():
    level = cells("model_type=M configuration=1 ftp_mpg=40 hfet_mpg=40")
    sales = [
        level | {"base_level": weight, "inertia_weight": weight, "sales": sold}
        for weight, sold in ((3000, 300), (3500, 100))
    ]
    row = cells("model_type=M category=import_car production=1000")
    expected = 40 * F("1.0057") + F("0.0092917") * F(3, 4) * 40
    assert F(fleet([row], "cafe=", sales=sales)["cafe"].recomputed) == round(expected, 1)


@pytest.mark.parametrize(
    ("year", "city", "highway"), [(2030, "0.125", "0.123"), (2031, "0.062", "0.168")]
)
def test_the_fleet_curves_give_the_first_rows_of_the_printed_tables(year, city, highway):
    for side, miles, printed in ((CITY, "3.59", city), (HIGHWAY, "10.3", highway)):
        assert str(round(fleet_curve(side, CREE, year).function(Decimal(miles)), 3)) == printed
        assert fleet_curve(side, MPG, year) is fleet_curve(side, CREE, 2030)


@pytest.mark.parametrize(("year", "status"), [(2015, "discrepancy"), (2016, "permitted")])
def test_a_plug_in_may_count_by_its_utility_factor_from_2016(year, status):
    row = "two_cycle_mpg=40 alt_fuel=EV alt_mpg=100 alt_share=0.7"
    cafe = float(round(1 / (F("0.7") * 33705 / 8204900 + F("0.3") / 40), 1))
    assert one_truck(row, f"cafe={cafe}", year)["cafe"].status == status


def test_a_repeated_row_of_production_is_a_gap():
    row = cells("model_type=M model_year=2024 category=truck production=9 two_cycle_mpg=20")
    fleets = [cells("model_year=2024 category=truck cafe=20.0")]
    (gap,) = of(run(production=[row, row], fleets=fleets), "repeated_row")
    assert (gap.id, gap.code, gap.status) == ("M", "FE520", "not_checked")
    assert "there 2 times, and was counted once" in gap.message


def test_two_rows_for_one_fleet_are_both_audited():
    row = cells("model_type=M model_year=2024 category=truck production=9 two_cycle_mpg=20")
    fleets = [cells("category=truck cafe=25"), cells("category=truck model_year=2024 cafe=20")]
    found = of(run(production=[row], fleets=fleets), "cafe")
    assert [check.status for check in found] == ["discrepancy", "match"]


@pytest.mark.parametrize("year", range(2012, 2032))
def test_every_coefficient_of_every_curve(year):
    """The footprints lie on both flat ends, on the slope, and on each side of every corner."""
    corners = (
        41,
        42,
        43,
        44,
        45,
        F("50.7"),
        56,
        F("60.2"),
        66,
        F("66.4"),
        F("68.3"),
        *range(70, 75),
    )
    areas = sorted({corner + F(step, 10) for corner in (38, 48, *corners) for step in (-1, 0, 1)})
    rows = [
        cells(f"model_year={year} production=1 category={category}", footprint=rounded(area, 1))
        | {"model_type": f"{category} {area}"}
        for area in areas
        for category in ("domestic_car", "light_truck")
    ]
    found = checks(production=rows, options=FORMER)
    for row in rows:
        place = (F(row["footprint"]), year, row["category"] == "light_truck")
        assert found[row["model_type"], "target_mpg"].recomputed == fleet_oracle.target_mpg(*place)
        assert found[row["model_type"], "target_co2"].recomputed == fleet_oracle.target_co2(*place)
    largest = [row for row in rows if row["category"] == "domestic_car"][-1:]
    standard = fleet(largest, "cafe_standard=", year, options=FORMER)["cafe_standard"]
    assert standard.recomputed == fleet_oracle.minimum_mpg(year)
