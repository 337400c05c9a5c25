"""Labels that leave something out: tests, sales, a tax, or all support for a value."""

import pytest

import oracle
from product_line import diesel
from support import APPENDIX, DIESEL, cells, checks, index, one, run, without

CAR = [diesel("c", "A", "ftp", 300), diesel("h", "A", "hfet", 200)]  # 26 city and 35 highway
GUZZLER = [diesel("c", "A", "ftp", 700), diesel("h", "A", "hfet", 470)]  # 17.1 mpg, so $3,000


def sold(*rows):
    return [cells(f"model_type=M base_level=B inertia_weight=5000 {row}") for row in rows]


def label(text):
    return [cells(f"model_type=M method=derived {text}")]


@pytest.mark.parametrize(
    ("untested", "status"),
    [
        ("configuration=2 sales=101", "discrepancy"),
        ("configuration=2 sales=100", "match"),
        ("configuration=1 subconfiguration=b sales=101", "discrepancy"),
        ("configuration=2 sales=101 ftp_mpg=30 hfet_mpg=45", "match"),
    ],
)
def test_the_best_seller_must_have_been_tested(untested, status):
    sales = sold("configuration=1 subconfiguration=a sales=100 vehicle_id=A", untested)
    assert checks(*CAR, sales=sales, labels=label("label_city="))["B", "coverage"].status == status


def test_a_vehicle_specific_label_names_the_tests_that_it_lacks():
    result = run(*CAR, labels=[cells("model_type=M method=full label_highway=36")])
    check = index(result)["M", "label_highway"]
    assert (result.outcome, check.basis.citation) == ("incomplete", "40 CFR 600.210-12(a)(1)")
    assert "US06, SC03 and cold FTP tests of A" in result.items[0].title


@pytest.mark.parametrize(
    ("text", "category", "status"),
    [
        ("guzzler_tax=", None, "discrepancy"),
        ("guzzler_tax=", "light_truck", "computed"),
        ("", None, "computed"),
    ],
)
def test_a_blank_tax_is_no_pass(text, category, status):
    built = cells(f"model_type=M model_year=2022 production=1 category={category}")
    tables = {"production": [built]} if category else {}
    sales = sold("configuration=1 sales=1 vehicle_id=A")
    found = checks(*GUZZLER, sales=sales, labels=label(f"label_city=12 {text}"), **tables)
    assert (found["M", "guzzler_tax"].status, found["M", "guzzler_tax"].recomputed) == (
        status,
        3000,
    )


@pytest.mark.parametrize(
    ("others", "named", "status"),
    [
        ([], "", "discrepancy"),
        (["Z"], "vehicle_id=A", "discrepancy"),
        (["Z"], "", "not_checked"),
        (["Z"], "vehicle_id=Q", "invalid"),
    ],
)
def test_a_label_needs_no_sales_if_its_vehicle_is_plain(others, named, status):
    tests = [*CAR, *(diesel(name, name, "ftp", 250) for name in others)]
    assert (
        checks(*tests, labels=label(f"label_city=28 {named}"))["M", "label_city"].status == status
    )


def test_a_poorer_vehicle_of_the_same_kind_that_is_left_out_is_a_claim():
    tests = [diesel(c, "ASH-1", c, co2) for c, co2 in (("ftp", 300), ("hfet", 200))]
    for name, is_claim in (("ASH-2", True), ("ELM-1", False)):
        result = run(
            *tests, diesel("x", name, "ftp", 340), labels=label("vehicle_id=ASH-1 label_city=26")
        )
        assert any(check.claim for check in result.checks) is is_claim


@pytest.mark.parametrize(("miles", "status"), [(900, "implausible"), (516, "not_checked")])
def test_a_range_with_no_tested_range_is_bounded(miles, status):
    row = cells(f"model_type=M fuel=electricity method=two_cycle label_combined=131 range={miles}")
    assert checks(labels=[row])["M", "range"].status == status


@pytest.mark.parametrize(("co2", "status"), [(0, "implausible"), (22, "not_checked")])
def test_a_plug_in_hybrid_burns_some_fuel(co2, status):
    """The BMW i3 with its range extender has 31 mpg and 22 g/mi."""
    row = label(f"fuel=gasoline plug_in=yes label_combined=31 label_combined_co2={co2}")
    assert checks(labels=row)["M", "label_combined_co2"].status == status


@pytest.mark.parametrize(
    ("quantity", "value", "status"),
    [
        ("cree", 299, "implausible"),
        ("cree", 300, "not_checked"),
        ("mpg", "34.1", "implausible"),
        ("mpg", "33.0", "not_checked"),
    ],
)
def test_blank_pollutants_can_only_make_a_test_worse(quantity, value, status):
    row = without(DIESEL, "hc", "co") | {"co2": "300.01", f"reported_{quantity}": value}
    assert one(row, quantity).status == status


def test_gas_may_be_two_fuels():
    assert "gasoline or natural gas" in one(APPENDIX, fuel="gas", reported_mpg="27.9").message


def test_a_stated_mpge_has_the_band_of_its_digits():
    def status(stated):
        sales = sold(f"configuration=1 sales=1 fuel=electricity ftp_mpg={stated} hfet_mpg=131.9")
        row = cells("model_type=M fuel=electricity method=two_cycle city_mpg=107.4380")
        return checks(sales=sales, labels=[row])["M", "city_mpg"].status

    assert (status("153.5"), status("153.5001")) == ("within_rounding", "discrepancy")


def test_a_dual_fuel_label_takes_one_method_for_both_sides():
    sales = sold(
        "configuration=1 sales=1 fuel=gasoline ftp_mpg=25 hfet_mpg=40",
        "configuration=1 sales=1 fuel=E85 ftp_mpg=18 hfet_mpg=29",
    )
    sides = (("city", 25, 18), ("highway", 40, 29))
    by_ratio = [round(oracle.derived(s, gas), 4) * e85 / gas for s, gas, e85 in sides]
    by_itself = [oracle.derived(side, e85) for side, _, e85 in sides]

    def findings(city, highway):
        row = label(
            f"fuel=E85 city_mpg={oracle.rounded(city, 4)} highway_mpg={oracle.rounded(highway, 4)}"
        )
        return len(run(sales=sales, labels=row).findings)

    assert (findings(*by_ratio), findings(*by_itself)) == (0, 0)
    assert findings(by_ratio[0], by_itself[1]) == findings(by_itself[0], by_ratio[1]) == 1
