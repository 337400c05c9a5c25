"""The template, blank and filled in."""

from pathlib import Path

import openpyxl
import pytest

from fuelecon_audit import audit


def headers(cli, *options):
    assert cli("template", "t.csv", "--force", *options).status == 0
    return [header.split()[0] for header in Path("t.csv").read_text().splitlines()[0].split(",")]


def test_the_usual_columns_come_first_and_the_rest_are_folded(cli):
    cli("template", "t.xlsx")
    sheet = openpyxl.load_workbook("t.xlsx")["tests"]
    folded = min(each.min for each in sheet.column_dimensions.values() if each.hidden)
    shown = [cell.value.split()[0] for cell in sheet[1][: folded - 1]]
    assert {"test_id", "fuel", "hc", "co", "co2", "reported_mpg", "reported_cree"} <= set(shown)
    assert {"phase", "distance_mi", "nmog"} <= set(shown)
    assert len(shown) <= 20


def test_its_help_comes_first_and_is_not_skipped(cli):
    cli("template", "t.xlsx", "--example")
    assert "For one label" in openpyxl.load_workbook("t.xlsx").worksheets[0]["A4"].value
    assert [account.skipped for account in audit("t.xlsx").context.ledger] == [0]


def test_a_fuel_keeps_only_its_own_columns(cli):
    diesel = headers(cli, "--fuel", "diesel")
    assert not {"c2h5oh", "c2h5oh_df_add", "energy_wh_mi", "mole_ch4", "nhv"} & set(diesel)
    assert {"hc", "n2o", "co_df_add"} <= set(diesel)
    assert {"c2h5oh", "energy_wh_mi"} <= set(headers(cli, "--fuel", "E85", "--fuel", "EV")[:24])
    assert "Did you mean diesel?" in cli("template", "u.csv", "--fuel", "deisel").err


@pytest.mark.parametrize("name", ["t.xlsx", "t.csv"])
@pytest.mark.parametrize("fuels", [[], ["--fuel", "E85", "--fuel", "CNG", "--fuel", "EV"]])
def test_the_example_audits_cleanly(cli, name, fuels):
    assert cli("template", name, "--example", *fuels).status == 0
    result = audit(name)
    assert result.findings == ()
    assert result.summary.get("match", 0) + result.summary.get("plausible", 0) >= 4
