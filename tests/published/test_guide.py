"""EPA's Fuel Economy Guide. The rows named here are inconsistencies in public data, no more."""

import pytest

import guides
from support import cells, checks, index, notices, of


@pytest.mark.parametrize(
    ("year", "rows", "share"), [(2016, 1213, 0.025), (2022, 1184, 0.01), (2024, 986, 0.01)]
)
def test_guides(audited, year, rows, share):
    result = audited(f"{year}-fe-guide.xlsx")
    index(result)
    sheet = result.checks[0].source.sheet
    first = [c for c in result.findings if c.source.sheet == sheet]
    assert len({c.source.row for c in of(result, "label_city") if c.source.sheet == sheet}) == rows
    assert len({check.source.row for check in first}) < share * rows
    assert not [c for c in first if c.quantity.endswith("y_mpg") and c.reported % 1 == 0]
    assert not notices(result, "FE501")


def test_known_guide_rows(audited):
    def city(year, carline):
        return next(c for c in of(audited(f"{year}-fe-guide.xlsx"), "city_mpg") if carline in c.id)

    cle = city(2024, "CLE 450 4MATIC (Coupe)")
    assert cle.status == "discrepancy"
    assert str(cle.recomputed) == "21.8230"
    assert cle.impact.changes_label is True
    transit = city(2016, "Transit T150 Wagon")
    assert transit.status == "permitted"
    assert "a year early" in transit.message


@pytest.mark.parametrize("year", [22, 24])
def test_the_lists_bags_reproduce_the_guides_values(audited, year):
    def pairs(result, side):
        found = index(result)
        return [
            (getattr(c, side), getattr(found[c.id, "highway_mpg"], side))
            for c in of(result, "city_mpg")
        ]

    published = set(pairs(audited(f"20{year}-fe-guide.xlsx"), "reported"))
    assert (
        sum(pair in published for pair in pairs(audited(f"{year}tstcar.xlsx"), "recomputed")) >= 30
    )


def guide_row(**changes):
    """A derived row whose values agree. It needs no file."""
    values = cells("uc=27.7986 uh=47.5830 c=21.8230 h=32.8990 b=25.7195 lc=22 co2=345") | changes
    headers = {
        "uc": "City Unadj FE",
        "uh": "Hwy Unadj FE",
        "c": "City Unrd Adj FE",
        "h": "Hwy Unrd Adj FE",
        "b": "Comb Unrd Adj FE",
        "lc": "City FE (Guide)",
    }
    row = {f"{header} - Conventional Fuel": values[name] for name, header in headers.items()}
    row |= {
        "Carline": "X",
        "Model Year": values.get("year", 2024),
        "Calc Approach Desc": values.get("approach", "Derived 5-cycle label"),
    }
    row |= {
        "City CO2 Rounded Adjusted": values.get("cc", 407),
        "Hwy CO2 Rounded Adjusted": 270,
        "Comb CO2 Rounded Adjusted": values["co2"],
    }
    row |= values.get("more", {})
    found = checks(guide=[row], **values.get("tables", {}))
    return {quantity: check for (_, quantity), check in found.items()}


@pytest.mark.parametrize(
    ("changes", "quantity", "status"),
    [
        ("", "combined_mpg", "match"),
        ("c=21.8", "city_mpg", "within_rounding"),
        ("c=21.8240", "city_mpg", "within_rounding"),  # from 27.8
        ("c=21.0 cc=423", "city_mpg", "permitted"),
        ("c=21.0", "city_mpg", "permitted"),
        ("c=21.0", "label_city_co2", "discrepancy"),
        ("c=23", "city_mpg", "discrepancy"),
        ("c=21", "combined_mpg", "permitted"),
        ("c=21 b=26", "combined_mpg", "permitted"),
        ("c=21 b=25.8", "combined_mpg", "discrepancy"),
        ("c=21 approach=Vehicle-specific", "combined_mpg", "not_checked"),
        ("b=25.9", "combined_mpg", "discrepancy"),
        ("lc=23", "label_city", "discrepancy"),
        ("lc=21 cc=423", "label_city", "permitted"),
        ("lc=21", "label_city", "permitted"),
        ("lc=21", "label_city_co2", "discrepancy"),
        ("cc=100", "label_city_co2", "implausible"),
        ("approach=Vehicle-specific c=27", "city_mpg", "implausible"),
        ("", "label_combined_co2", "match"),
        ("co2=340", "label_combined_co2", "discrepancy"),
        ("co2=350", "label_combined_co2", "discrepancy"),
        ("co2=350 c=21", "label_combined_co2", "permitted"),
        ("approach=Vehicle-specific", "city_mpg", "plausible"),
        ("approach=Derived-city-but-modified-highway", "city_mpg", "match"),
        ("approach=Derived-city-but-modified-highway", "highway_mpg", "plausible"),
        ("uc=Mod", "city_mpg", "not_checked"),
        ("year=", "city_mpg", "plausible"),
        ("approach=", "city_mpg", "plausible"),
        ("b=25 c=21.9", "combined_mpg", "permitted"),
    ],
)
def test_a_guide_row(changes, quantity, status):
    assert guide_row(**cells(changes))[quantity].status == status


@pytest.mark.parametrize(
    ("cost", "saving", "wrong"),
    [
        (2100, -750, set()),
        (1900, -750, {"annual_cost"}),
        (1900, 250, {"annual_cost"}),
        (2100, 250, {"five_year_saving"}),
        ("", -750, set()),
    ],
)
def test_a_saving_may_follow_from_the_printed_cost_or_the_right_one(cost, saving, wrong):
    # 15,000 miles at 26 mpg and $3.60 cost $2,077, and 9,750 - 5 x 2,100 is -750.
    more = {"Comb FE (Guide) - Conventional Fuel": 26, "Fuel Usage - Conventional Fuel": "G"}
    more |= {"Annual Fuel1 Cost": cost, "You Spend": max(-saving, 0), "You Save": max(saving, 0)}
    tables = {
        "fuel_prices": [cells("model_year=2024 fuel=gasoline price=3.60")],
        "label_years": [cells("model_year=2024 average_five_year_cost=9750")],
    }
    found = guide_row(more=more, tables=tables)
    assert {name for name, check in found.items() if check.status == "discrepancy"} == wrong


def test_text_for_a_value_is_invalid_on_a_row_without_an_index_too():
    assert guide_row(c="high")["city_mpg"].status == "invalid"


@pytest.mark.parametrize(("city", "changes_label"), [("22.4", False), ("22.6", True)])
def test_a_guide_finding_says_whether_the_label_changes(city, changes_label):
    assert (
        guide_row(c=city, lc=round(float(city)))["city_mpg"].impact.changes_label is changes_label
    )


def test_planted_errors_are_caught(epa):
    _, planted, caught = guides.measure(epa / "2024-fe-guide.xlsx", rounds=1)
    assert caught.total() >= 0.98 * planted.total()


def test_a_published_value_reaches_back_through_its_own_rounding():
    # 18.6331 and 23.8387 combine to 20.6637.
    found = guide_row(uc="23.4", uh="33.4", c="18.6", h="23.8", b="20.6637")
    assert found["combined_mpg"].status == "within_rounding"
    assert guide_row(b="25.7196")["combined_mpg"].status == "within_rounding"


def test_old_coefficients_are_named_for_a_value_of_three_decimals():
    # 1 / (0.003259 + 1.1805 / 15.9438) = 12.9366
    assert guide_row(uc="15.9438", c="12.937")["city_mpg"].causes == ("wrong-equation",)
