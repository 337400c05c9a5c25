"""The Guide's other sheets and columns. The rows named are inconsistencies in public data."""

from collections import Counter

import pytest

import guides
from fuelecon_audit import audit, explain
from support import cells, index, notices, of, workbook


@pytest.mark.parametrize(
    ("year", "electric", "plug_in", "dual"),
    [(2016, 33, 18, 70), (2022, 94, 44, 17), (2024, 250, 22, 7)],
)
def test_every_vehicle_is_audited(audited, year, electric, plug_in, dual):
    labels = of(audited(f"{year}-fe-guide.xlsx"), "label_combined")
    fuels = Counter(c.basis.fuel for c in labels)
    depleting = sum(c.id.endswith("(electricity)") for c in labels)
    assert (fuels["electricity"] + fuels["hydrogen"], depleting) == (electric + plug_in, plug_in)
    assert fuels["ethanol"] + fuels["natural_gas"] == dual
    assert not [c for c in labels if c.status in ("not_checked", "invalid", "computed")]


def test_the_oddities_of_2024_are_found(audited):
    found = {(c.id.split(" [")[0], c.quantity) for c in audited("2024-fe-guide.xlsx").findings}
    assert {("Prologue AWD Touring", "combined_mpg"), ("GLI", "annual_cost")} <= found
    assert ("Prologue AWD Touring", "label_combined") not in found  # its 95 is right
    assert ("R1S Quad Large (20in)", "annual_cost") in found
    fords = audited("2024-fe-guide.xlsx").findings
    assert (
        sum(c.quantity == "unrounded_highway_kwh_per_100mi" and "FMX" in c.id for c in fords) == 10
    )


@pytest.mark.parametrize("year", [2016, 2022, 2024])
def test_the_kwh_of_a_lowered_electric_label_is_flagged_only_if_it_stayed(audited, year):
    result = audited(f"{year}-fe-guide.xlsx")
    own = [
        c for c in result.checks if c.basis.fuel == "electricity" and c.reported and c.recomputed
    ]
    lowered = [c for c in own if c.quantity.startswith("label_") and c.reported < c.recomputed]
    found = index(result)
    for check in lowered:
        side = check.quantity.removeprefix("label_").removeprefix("combined")
        kwh = found[check.id, f"{side}_kwh_per_100mi".lstrip("_")]
        stayed = kwh.reported < round(3370.5 / (float(check.reported) + 0.5))
        assert check.status in ("permitted", "within_rounding")
        assert kwh.code != "FE109" or stayed


def test_what_was_inferred_is_said(audited):
    (notice,) = notices(audited("2022-fe-guide.xlsx"), "FE519")
    for figure in ("$2.35 a gallon", "$0.13 a kWh", "$6,500", "14, 16, 19, 22, 27, 31, 37, 45, 58"):
        assert figure in notice


def test_given_prices_make_it_a_recomputation(epa):
    prices = [cells("model_year=2024 fuel=gasoline price=3.60")]
    result = audit(epa / "2024-fe-guide.xlsx", tables={"fuel_prices": prices})
    statuses = Counter(c.status for c in of(result, "annual_cost") if c.source.sheet == "24")
    assert (statuses["match"], statuses["discrepancy"]) == (439, 1)  # the GLI


def test_the_sheets_are_found_by_what_they_hold(epa, tmp_path):
    """Renamed, moved to the right, and with each vehicle's two rows exchanged."""
    sheets = [
        (
            f"Sheet {n}",
            [["", "", *row] for row in (header, *(r for rows in own for r in rows[::-1]))],
        )
        for n, (name, header, own) in enumerate(guides.vehicles(epa / "2024-fe-guide.xlsx"))
        if name.endswith(" EV")
    ]
    (tmp_path / "g.xlsx").write_bytes(workbook(*sheets))
    result = audit(tmp_path / "g.xlsx")
    assert len(of(result, "kwh_per_100mi")) == 250
    as_one_sheet = audit(epa / "2024-fe-guide.xlsx").findings
    assert {(c.id, c.quantity) for c in result.findings if c.recomputed} <= {
        (c.id, c.quantity) for c in as_one_sheet
    }


def test_kwh_in_two_cells_of_the_mpge_row_do_not_exchange_the_rows(audited):
    # The Model S Plaid on 21-inch wheels has 96 MPGe, and 27.5479 for its unadjusted highway MPGe.
    own = {c.quantity: c for c in audited("2024-fe-guide.xlsx").find('Plaid (21" Wheels)')}
    assert (own["label_combined"].reported, own["kwh_per_100mi"].reported) == (96, 35)
    assert {own[name].status for name in ("annual_cost", "fe_rating")} == {"plausible"}
    assert own["two_cycle_mpg"].status == "discrepancy"


def test_each_plug_in_of_2016_has_both_ranges_and_its_depleting_co2(audited):
    result = audited("2016-fe-guide.xlsx")
    assert [check.status for check in of(result, "total_range")] == ["match"] * 18
    # The C-MAX Energi emits 5 g/mi in the city while depleting, and its utility factor is 0.4781.
    (check,) = result.find("C-MAX Energi Plug-In Hybrid FWD [FMX 99] (composite)", "label_city_co2")
    assert "0.4781 × 5" in explain(check)


def test_a_wrong_kwh_label_is_excused_only_beside_a_whole_unrounded_value(epa, tmp_path):
    ((header, vehicles),) = (
        (header, own)
        for name, header, own in guides.vehicles(epa / "2024-fe-guide.xlsx")
        if name.endswith(" EV")
    )
    rows = [list(row) for row in next(own for own in vehicles if own[0][3] == "ZDX AWD")]
    at = header.index("Comb FE (Guide) - Conventional Fuel")
    min(rows, key=lambda row: row[at])[at] = 38  # 38.62 kWh
    (tmp_path / "g.xlsx").write_bytes(workbook(("EV", [header, *rows])))
    assert [check.quantity for check in audit(tmp_path / "g.xlsx").findings] == ["kwh_per_100mi"]
