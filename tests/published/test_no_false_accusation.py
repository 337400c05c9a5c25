"""Lawful rows, as Guides and spreadsheets really hold them, and mistakes that have a name."""

from decimal import Decimal
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuelecon_audit import audit
from fuelecon_audit.errors import InputError
from oracle import rounded
from support import APPENDIX, DIESEL, cells, checks, notices, one, run, without, write_csv

SIDES = ("City", "Hwy", "Comb")
STAGES = ("Unadj FE", "Unrd Adj FE", "FE (Guide)")


def header(side, stage):
    return f"{side} {stage} - Conventional Fuel"


def guide_row(city, highway, name="X", maker="AAA", adjusted=None, **more):
    """A correct derived label of 2024, by 600.210-12(a)(2) and (c)."""

    def with_combined(city, highway):
        return city, highway, 1 / (F("0.55") / city + F("0.45") / highway)

    tested = with_combined(F(city), F(highway))
    city = 1 / (F("0.004091") + F("1.1601") / tested[0])
    highway = 1 / (F("0.003191") + F("1.2945") / tested[1])
    adjusted = with_combined(*(adjusted or (F(rounded(each, 4)) for each in (city, highway))))
    row = {"Model Year": 2024, "Carline": name, "Verify Mfr Cd": maker, "Mfr Name": maker}
    row |= {"Calc Approach Desc": "Derived 5-cycle label", "Fuel Usage - Conventional Fuel": "G"}
    row |= {"Index (Model Type Index)": 1}
    for side, first, second in zip(SIDES, tested, adjusted, strict=True):
        values = rounded(first, 4), rounded(second, 4), rounded(F(rounded(second, 4)))
        row |= {header(side, stage): value for stage, value in zip(STAGES, values, strict=True)}
        row[f"{side} CO2 Rounded Adjusted"] = rounded(8887 / second)
    return row | more


def statuses(*rows, **tables):
    return {quantity: c.status for (_, quantity), c in checks(guide=rows, **tables).items()}


WAYS = {
    "dropped": lambda cell: f"{Decimal(cell).normalize():f}",
    "padded": lambda cell: f"{Decimal(cell):.7f}",
    "whole": lambda cell: rounded(F(cell)),
}


@given(
    st.sampled_from([0, 1, 4]).flatmap(lambda places: st.decimals(12, 60, places=places)),
    st.decimals("1.0", "1.7", places=1),
    st.tuples(*[st.sampled_from(list(WAYS))] * 2),
)
def test_a_correct_row_saved_by_a_spreadsheet_is_never_a_discrepancy(city, ratio, ways):
    row = guide_row(city, city * ratio)
    for stage, way in zip(STAGES, (*ways, "padded"), strict=True):
        row |= {header(side, stage): WAYS[way](row[header(side, stage)]) for side in SIDES}
    assert "discrepancy" not in statuses(row).values()


def test_a_label_at_half_a_unit_may_be_rounded_either_way():
    for label in ("23", "24"):
        row = guide_row("30", "42", adjusted=(F("23.5"), F("30.1")))
        row |= {"Calc Approach Desc": "Vehicle Specific", header("City", "FE (Guide)"): label}
        assert not run(guide=[row]).findings


@pytest.mark.parametrize(("unrounded", "is_flagged"), [("15.5", False), ("15.6", True)])
def test_half_a_unit_may_be_rounded_down_beside_a_lowered_value(unrounded, is_flagged):
    # The city was lowered to 14, and a combined 15.46 is shown to tenths.
    row = guide_row("18", "22", adjusted=(F(14), F("16.7")))
    row |= {header("Comb", "Unrd Adj FE"): unrounded, header("Comb", "FE (Guide)"): 15}
    row |= {"Calc Approach Desc": "Vehicle Specific", "Comb CO2 Rounded Adjusted": 590}
    assert (statuses(row)["label_combined"] == "implausible") is is_flagged


@pytest.mark.parametrize(("unrounded", "status"), [("15.5", "plausible"), ("15.6", "implausible")])
def test_a_screen_takes_half_a_unit_either_way(unrounded, status):
    # Labels of 14 and 16 combine to at most 15.3, which is 15 on a label.
    row = guide_row("18", "22", adjusted=(F(14), F(16)))
    row |= {header("Comb", "Unrd Adj FE"): unrounded, "Calc Approach Desc": "Vehicle Specific"}
    assert statuses(row)["combined_mpg"] == status


def test_co2_may_be_raised_in_step_with_an_mpg_that_kept_its_label():
    row = guide_row("18", "25", adjusted=(F(14), F(18)))
    row |= {header("Comb", "Unrd Adj FE"): "16.2969", header("Comb", "FE (Guide)"): 16}
    row |= {"Calc Approach Desc": "Vehicle Specific"}
    co2 = "Comb CO2 Rounded Adjusted"
    assert statuses(row | {co2: 574})["label_combined_co2"] == "permitted"
    assert statuses(row | {co2: 620})["label_combined_co2"] == "implausible"


def test_so_may_a_submissions():
    # 2778 / 0.273 / 300 is 33.9 mpg, which derives to 26.1018 mpg and 390 g/mi. 390 x 26.1 / 26 is
    # 391.5.
    tests = [DIESEL | cells(f"test_id={c} cycle={c} vehicle_id=V") for c in ("ftp", "hfet")]
    sales = [cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")]
    label = cells("model_type=M model_year=2024 method=derived reported_label_city=26")
    for co2, status in ((392, "permitted"), (400, "discrepancy")):
        found = checks(*tests, sales=sales, labels=[label | {"reported_label_city_co2": co2}])
        assert found["M", "label_city_co2"].status == status


def priced(number, price, maker):
    row = guide_row(20 + number, 30 + number, f"M{number}", maker)
    cost = 50 * round(15000 * F(price) / F(row[header("Comb", "FE (Guide)")]) / 50)
    return row | {"Annual Fuel1 Cost - Conventional Fuel": cost}


def test_a_price_that_several_makers_contradict_is_itself_in_doubt():
    usual = [priced(n, "3.60", "AAA") for n in range(20)]
    several = run(guide=[*usual, *(priced(20 + n, "4.20", f"B{n % 3}B") for n in range(6))])
    assert not several.findings
    assert "6 rows of 3 manufacturers" in notices(several, "FE529")[0]
    assert (
        len(run(guide=[*usual, *(priced(20 + n, "4.20", "BBB") for n in range(6))]).findings) == 6
    )


def test_so_is_a_ratings_threshold():
    def rated(name, city, maker, more=0):
        row = guide_row(city, city + 10, name, maker)
        rating = min(int(row[header("Comb", "FE (Guide)")]) // 4 - 2, 10) + more
        return row | {"FE Rating (1-10 rating on Label)": rating}

    usual = [rated(f"A{city}{n}", city, "AAA") for city in range(14, 70) for n in range(2)]
    usual += [rated(f"C{n}", 30, "AAA") for n in range(6)]
    several = run(guide=[*usual, *(rated(f"B{n}", 30, f"B{n % 3}B", 1) for n in range(6))])
    assert (several.findings, len(notices(several, "FE529"))) == ((), 1)
    assert len(run(guide=[*usual, rated("B", 30, "BBB", 1)]).findings) == 1


def test_a_cost_is_not_judged_without_its_fuels_code():
    rows = [priced(n, "4.20" if n < 2 else "3.60", "AAA") for n in range(12)]
    result = run(guide=[without(row, "Fuel Usage - Conventional Fuel") for row in rows])
    assert {c.status for c in result.checks if c.quantity == "annual_cost"} == {"not_checked"}


@pytest.mark.parametrize(
    ("cell", "note", "status"),
    [
        ("304", "", "match"),
        ("315", "", "discrepancy"),
        ("304/350", "", "not_checked"),
        ("290 (lowered)", "", "not_checked"),
        ("290", "Combined range voluntarily lowered from 304", "permitted"),
        ("315", "City range voluntarily lowered from 345", "not_checked"),
    ],
)
def test_a_range_with_a_note(cell, note, status):
    row = guide_row("134.1", "114.8", adjusted=(F("93.87"), F("80.36")))
    row |= {"Fuel Usage - Conventional Fuel": "EL", "Range1 - Model Type Driving Range": cell}
    row |= {f"{side} CO2 Rounded Adjusted": 0 for side in SIDES}
    row |= {"City Range (miles)": 325, "Hwy Range (miles)": 278}
    mpge = [header(side, stage) for side in SIDES for stage in STAGES]
    kwh = row | {name: rounded(F("3370.5") / F(row[name]), 4) for name in mpge}
    kwh |= {"City Range (miles)": note, "Range1 - Model Type Driving Range": 999}
    assert statuses(row, kwh)["range"] == status


@pytest.mark.parametrize("weights", [("0.55", "0.45"), ("0.5", "0.5")])
@pytest.mark.parametrize(
    ("stage", "quantity"), [(STAGES[0], "two_cycle_mpg"), (STAGES[1], "combined_mpg")]
)
def test_an_arithmetic_mean_in_a_guide_is_named(weights, stage, quantity):
    row = guide_row("27.7986", "47.5830")
    mean = sum(F(w) * F(row[header(s, stage)]) for w, s in zip(weights, SIDES, strict=False))
    found = checks(guide=[row | {header("Comb", stage): rounded(mean, 4)}])
    assert "arithmetic-mean" in found["X [AAA 1]", quantity].causes


def model_type(value, sales=(1000, 1000, 1000)):
    rows = [
        cells("model_type=M base_level=B hfet_mpg=40", configuration=mpg, ftp_mpg=mpg, sales=count)
        for mpg, count in zip((18, 25, 40), sales, strict=True)
    ]
    label = cells("model_type=M model_year=2024 method=derived", reported_ftp_mpg=value)
    return checks(sales=rows, labels=[label])["M", "ftp_mpg"]


def test_exact_sales_fractions_are_rounding_and_equal_ones_are_not():
    unweighted = rounded(3 / (F(1, 18) + F(1, 25) + F(1, 40)), 4)
    check = model_type(unweighted)
    assert (check.status, check.causes) == ("within_rounding", ("exact-sales-fractions",))
    check = model_type(unweighted, sales=(5000, 1000, 1000))
    assert (check.status, check.causes) == ("discrepancy", ("sales-ignored",))
    assert model_type("24.8951").status == "discrepancy"


def test_a_dropped_zero_changes_nothing():
    mean = F(rounded(1 / (F("0.4") / 18 + F("0.5") / 25 + F("0.1") / 40), 4))
    for places in (3, 2):
        short = rounded(mean, places)
        both = (model_type(text, (4, 5, 1)) for text in (short, f"{Decimal(short):.4f}"))
        assert {check.status for check in both} == {"within_rounding"}


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("44.9", "kilometers"),
        ("11.9", "kilometers"),
        ("3.6", "consumption-for-economy"),
        ("8.4", "consumption-for-economy"),
        ("33.5", "imperial-gallons"),
    ],
)
def test_27_9_mpg_in_another_unit_is_named_whether_recomputed_or_screened(value, cause):
    assert cause in one(APPENDIX, reported_mpg=value).causes
    assert cause in one(without(APPENDIX, "sg", "cwf", "nhv"), reported_mpg=value).causes


@pytest.mark.parametrize(
    ("headers", "what", "instead"),
    [
        ("id,make,year,co2,fuelType,city08,highway08,comb08", "vehicles.csv", "Fuel Economy Guide"),
        ("Model Year,Emission Name,Rounded Emission Result (g/mi)", "Certified", "Test Car List"),
        ("VI_MFR_CD,EMSN_SHRT_NM,ERER_CRT_LVL_MSR", "Certified.*older layout", "Test Car List"),
        (
            "MODEL_TYPE_INDEX,UNRD_UNADJ_MT_CITY_FE,UNRD_5C_ADJ_MT_CITY_FE",
            "model types from EPA's Automotive Trends",
            "Fuel Economy Guide",
        ),
        ("CLASS,MFR,CAR LINE,UNRND CITY (EPA),UNRND HWY (EPA)", "2008 and before", "later Guide"),
        ("Class,Manufacturer,carline name,cty,hwy,ucty,uhwy", "2008 and before", "later Guide"),
    ],
)
def test_a_public_file_that_cannot_be_audited_is_named(headers, what, instead, tmp_path):
    path = write_csv(tmp_path / "a.csv", [dict.fromkeys(headers.split(","), 1)])
    with pytest.raises(InputError, match=f"{what}.*{instead}"):
        audit(path)


def test_a_few_synonyms_among_many_headers_make_no_table_of_ours(tmp_path):
    others = {f"sensor {n}": n for n in range(80)}
    foreign = {"id": 1, "make": "A", "fuel type": "Regular", "co2": 300} | others
    with pytest.raises(InputError, match="no table that this program knows"):
        audit(write_csv(tmp_path / "a.csv", [foreign]))
    ours = {"Test Number": "T", "Fuel": "diesel", "THC": 0, "CO": 0, "CO2": 300} | others
    assert audit(write_csv(tmp_path / "b.csv", [ours])).find("T", "mpg")[0].recomputed
