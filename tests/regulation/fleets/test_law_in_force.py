"""What the audit does under each text that has replaced another."""

from fractions import Fraction as F

import docx
import pytest

import fleet_oracle
from fuelecon_audit import write_letter
from fuelecon_audit._words.items import in_short
from fuelecon_audit._words.outcome import headline, premises
from one_fleet import FORMER, MILES, TRUCK, audited, claim
from support import cells, of

# A truck of 50 square feet has a target of 37.66 mpg in 2024, by the former curve.
FORMER_TARGET = fleet_oracle.target_mpg(F(50), 2024, True)
ELECTRIC = "fuel=EV two_cycle_mpg=100 combined_cree=0"


def letter_of(result, folder):
    write_letter(result, folder / "letter.docx")
    document = docx.Document(folder / "letter.docx")
    cells = (cell for table in document.tables for row in table.rows for cell in row.cells)
    return " ".join(part.text for part in (*document.paragraphs, *cells))


@pytest.mark.parametrize(
    ("target", "standard", "said"), [("37.66", "37.7", "equals"), ("29.00", "29.0", "differs from")]
)
def test_a_standard_of_a_replaced_curve_is_neither_verified_nor_accused(
    target, standard, said, tmp_path
):
    assert F("37.66") == FORMER_TARGET
    credits = (30 - F(standard)) * 10 * 100_000
    fleet = f"cafe=30.0 cafe_standard={standard} cafe_credits={credits}"
    result = audited(fleet, f"target_mpg={target}")
    (gap,) = result.items
    assert (result.outcome, of(result, "cafe")[0].status) == ("incomplete", "match")
    assert [check.quantity for check in gap.checks] == [
        "target_mpg",
        "cafe_standard",
        "cafe_credits",
    ]
    assert all(
        f"{said} that of the rule which was replaced" in check.message for check in gap.checks
    )
    assert f"{said} that of the rule which was replaced" in in_short(gap)
    assert "short of" not in " ".join(premises(result))
    assert "37.7" not in letter_of(result, tmp_path)


@pytest.mark.parametrize(("year", "is_known"), [(2021, True), (2022, False), (2031, False)])
def test_the_curves_were_replaced_from_2022(year, is_known):
    result = audited(year=year)
    assert bool(of(result, "cafe_standard")) == bool(of(result, "target_mpg")) == is_known
    assert any("91 FR 61988" in each for each in premises(result)) != is_known


@pytest.mark.parametrize(("standard", "status"), [("37.7", "match"), ("29.0", "discrepancy")])
def test_an_edition_pins_the_former_curve_and_says_so(standard, status, tmp_path):
    result = audited(f"cafe_standard={standard}", options=FORMER)
    assert of(result, "cafe_standard")[0].status == status
    assert headline(result).startswith("This audit is pinned to the text of 2024.")
    assert any("91 FR 61988) has replaced" in each for each in premises(result))
    assert ("91 FR 61988" in letter_of(result, tmp_path)) == (status == "discrepancy")


def test_an_approved_standard_needs_no_curve():
    result = audited("cafe_standard=20.0 approved_cafe_standard=20.0")
    assert of(result, "cafe_standard")[0].status == "match"


@pytest.mark.parametrize("year", [2012, 2024, 2027])
def test_no_co2_standard_or_credit_is_volunteered(year):
    result = audited("ac_leakage_credits=100 fleet_cree=300", year=year)
    quantities = {check.quantity for check in result.checks}
    assert not quantities & {"target_co2", "co2_standard", "co2_credits", "total_co2_credits"}
    assert of(result, "fleet_cree")[0].status == "discrepancy"
    assert "standard" not in of(result, "fleet_cree")[0].message
    assert not any("exceed" in each for each in premises(result))


@pytest.mark.parametrize(("standard", "status"), [(206, "match"), (250, "discrepancy")])
def test_a_reported_co2_standard_is_checked_under_its_last_text(standard, status):
    result = audited(f"co2_standard={standard}")  # 3.77 x 50 + 17.4 is 205.9
    (check,) = of(result, "co2_standard")
    assert (check.status, "91 FR 7686" in check.message) == (status, True)
    assert any("91 FR 7686" in each for each in premises(result))
    assert not any("exceed" in each for each in premises(result))
    assert not of(result, "co2_credits")


def test_a_stated_co2_credit_is_still_a_claim():
    assert "91 FR 7686" in claim("ac_leakage_credits", "ac_leakage_credits=100").message


def with_electric(built, fleet, year):
    electric = cells(f"{TRUCK} {ELECTRIC}", model_type="E", model_year=year, production=built)
    return audited(fleet, year=year, built=80_000, others=[electric])


def cafe_with(pef):
    counted = round(F(100 * pef, 33_705), 1)
    return f"{float(round(100 / (F(80, 30) + 20 / counted), 1))}"


@pytest.mark.parametrize("pef", [82_049, 12_307, 200_000])
def test_from_2026_a_blank_equivalency_factor_is_a_gap_that_shows_each_result(pef):
    (gap,) = with_electric(20_000, f"cafe={cafe_with(pef)}", 2026).items
    assert (gap.kind, gap.checks[0].status) == ("gap", "not_checked")
    for published in (82_049, 73_844, 12_307):
        assert f"{cafe_with(published)} mpg with {published:,}" in in_short(gap)


def test_through_2025_the_factor_is_assumed():
    assert with_electric(20_000, f"cafe={cafe_with(82_049)}", 2025).outcome == "verified"


@pytest.mark.parametrize("pef", [82_049, 12_307])
def test_from_2026_any_stated_factor_is_a_claim(pef):
    result = with_electric(20_000, f"cafe={cafe_with(pef)} pef={pef}", 2026)
    assert of(result, "cafe")[0].status == "match"
    assert [item.kind for item in result.items] == ["claim"]


@pytest.mark.parametrize(("cafe", "status"), [("30.0", "match"), ("30.1", "discrepancy")])
def test_a_cafe_that_does_not_turn_on_the_factor_needs_none(cafe, status):
    assert of(with_electric(5, f"cafe={cafe}", 2026), "cafe")[0].status == status


def megagrams(grams, vehicles):
    return round(F(grams) * MILES["light_truck"] * vehicles / 10**6)


@pytest.mark.parametrize(
    ("column", "cap"), [("ac_efficiency_credits", "7.2"), ("off_cycle_credits", "10")]
)
def test_from_2027_only_vehicles_with_engines_earn_these(column, cap):
    def status(grams, vehicles, year):
        result = with_electric(20_000, f"{column}={megagrams(grams, vehicles)} pef=12307", year)
        return of(result, column)[0].status

    assert status(cap, 100_000, 2026) == status(cap, 80_000, 2027) == "plausible"
    assert status(F(cap) + F("0.1"), 80_000, 2027) == "discrepancy"
    assert claim(column, f"{column}=1", ELECTRIC, year=2027).status == "discrepancy"


@pytest.mark.parametrize(("grams", "status"), [("4.32", "plausible"), ("4.4", "discrepancy")])
def test_a_plug_in_earns_for_air_conditioning_by_its_share_on_the_engine(grams, status):
    """(1 - 0.4) x 7.2 is 4.32."""
    column, row = "ac_efficiency_credits", "alt_fuel=EV alt_mpg=90 alt_share=0.4"
    fleet = f"{column}={megagrams(grams, 100_000)} pef=12307"
    assert claim(column, fleet, row, year=2027).status == status


@pytest.mark.parametrize(
    ("year", "grams", "status"),
    [
        (2016, "1", "discrepancy"),
        (2021, "24", "plausible"),  # 0.5 x 20% of a target of 247.0 is 24.7
        (2021, "25", "implausible"),
        (2022, "1", "discrepancy"),  # only natural gas had one
        (2024, "10.0", "plausible"),
        (2024, "10.1", "discrepancy"),
        (2025, "1", "discrepancy"),
        (2025, "-3", "plausible"),
    ],
)
def test_multipliers_have_their_years_and_their_cap(year, grams, status):
    result = with_electric(20_000, f"other_credits={megagrams(grams, 100_000)}", year)
    assert of(result, "other_credits")[0].status == status


def test_a_fleet_with_no_advanced_vehicle_earns_no_multiplier():
    assert claim("other_credits", "other_credits=100").status == "discrepancy"
