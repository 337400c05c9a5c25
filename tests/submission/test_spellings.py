"""What people really type gives the result of a clean file."""

import io
import struct
import zipfile

import openpyxl
import pytest

from fuelecon_audit import InputError
from support import DIESEL, as_csv, cells, checks, notices, of, run, workbook

TRUCKS = "model_year,category,model_type,{},footprint,two_cycle_mpg\n"
ROWS = "2024,Light Trucks,Maple,60000,55,32.0\n2024,Light Trucks,Oak,40000,60,28.0\n"


def cafe(result):
    return [str(check.recomputed) for check in of(result, "cafe")]


@pytest.mark.parametrize(
    "header", ["Volume", "production (units)", "Production*", "Built Vehicles"]
)
def test_headers_for_production(read, header):
    assert cafe(read(TRUCKS.format(header) + ROWS)) == ["30.3"]  # 1 / (0.6 / 32 + 0.4 / 28)


@pytest.mark.parametrize(
    "total",
    [
        "2024,Light Trucks,Total,100000,,",
        ",,Total trucks,100000,,",
        "2024,,,100000,,",
        ",Grand Total,,100000,,",
    ],
)
def test_a_row_of_totals_is_no_model_type(read, total):
    result = read(f"{TRUCKS.format('production')}{ROWS}{total}\n")
    assert (cafe(result), result.findings, of(result, "table")) == (["30.3"], (), [])


def test_an_average_in_a_row_of_totals_is_a_gap(read):
    result = read(f"{TRUCKS.format('production')}{ROWS},,Total trucks,100000,57,39.3\n")
    assert (cafe(result), len(of(result, "table"))) == (["30.3"], 1)


def test_a_total_that_does_not_add_up_is_not_passed_over(read):
    result = read(f"{TRUCKS.format('production')}{ROWS}2024,Light Trucks,Total,130000,,\n")
    assert (cafe(result), result.outcome) == (["30.3"], "incomplete")


def test_a_model_type_may_be_called_total(read):
    rows = f"{ROWS}2024,Light Trucks,Total Recall,50000,60,14.0\n"
    assert cafe(read(TRUCKS.format("production") + rows)) == ["21.8"]


@pytest.mark.parametrize("mark", ['""""', "〃", "ditto"])
def test_a_ditto_mark_is_the_cell_above(read, mark):
    rows = ROWS.replace("2024,Light Trucks,Oak", f"{mark},{mark},Oak")
    result = read(TRUCKS.format("production") + rows)
    assert cafe(result) == ["30.3"]
    assert "a ditto mark was read" in notices(result, "FE503")[0]


def test_a_ditto_mark_with_nothing_above_is_invalid():
    assert checks(DIESEL | {"co2": '"', "mpg": 33.9})["T", "mpg"].status == "invalid"


@pytest.mark.parametrize("saving", ["($3,500)", "$(3,500)", "-$3,500", "$-3500"])
def test_money_as_accountants_write_it(saving):
    label = cells("model_year=2024 model_type=M fuel=gasoline label_combined=20 annual_cost=2600")
    found = checks(
        labels=[label | {"five_year_saving": saving}],
        fuel_prices=[{"model_year": 2024, "fuel": "gasoline", "price ($/gal)": "3.50"}],
        label_years=[cells("model_year=2024 average_five_year_cost=9500")],
    )
    assert found["M", "five_year_saving"].reported == found["M", "five_year_saving"].recomputed


def test_a_price_by_the_liter_is_refused():
    price = {"model_year": 2024, "fuel": "gasoline", "price ($/L)": "0.92"}
    assert "cannot be converted" in of(run(DIESEL, fuel_prices=[price]), "cell")[0].message


def test_a_factor_may_be_merged_over_a_manufacturers_rows(read):
    fleets = [["model_year", "category", "pef"], [2024, "car", 73844], [2024, "truck", None]]
    built = [["model_year", "category", "model_type", "production", "fuel", "two_cycle_mpg"]]
    built.append([2024, "truck", "E", 10, "EV", 100])
    book = openpyxl.load_workbook(io.BytesIO(workbook(("f", fleets), ("p", built))))
    book["f"].merge_cells("C2:C3")
    book.save(stream := io.BytesIO())
    assert cafe(read(stream.getvalue(), "s.xlsx")) == ["219.1"]  # 100 x 73,844 / 33,705


def test_a_csv_file_has_the_limit_on_columns(read):
    with pytest.raises(InputError, match="16,384 columns"):
        read(as_csv([DIESEL]).replace("co2", "co2" + "," * 16_384))


@pytest.mark.parametrize("member", ["tests.csv", "xl/worksheets/sheet1.xml"])
def test_an_archive_that_understates_its_size_is_refused(read, member):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(member, bytes(5_000_000))
    lying = stream.getvalue().replace(struct.pack("<I", 5_000_000), struct.pack("<I", 100))
    with pytest.raises(InputError, match="more bytes than its directory says"):
        read(lying, "s.zip")
