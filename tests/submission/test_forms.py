"""Headers, titles and numbers that could be misread."""

import pytest

from fuelecon_audit import InputError, explain
from support import APPENDIX, checks, index, notices, one, run

HEADER = "test_id,fuel,hc,co,co2,reported_mpg\n"
# 0.05, 0.2 and 300 g/mi, which give 33.9 mpg.
PER_MILE, PER_KM = "T,diesel,0.05,0.2,300,33.9\n", "T,diesel,0.031,0.124,186.4,33.9\n"


@pytest.mark.parametrize(
    "content",
    [
        "Test ID,Fuel,Emissions,,,Reported\n,,HC,CO,CO2,MPG\n" + PER_MILE,
        "Test ID,Fuel,Emissions (g/km),,,Reported\n,,HC,CO,CO2,MPG\n" + PER_KM,
        ",,Emissions (g/km),,,Reported\nTest ID,Fuel,HC,CO,CO2,MPG\n" + PER_KM,
        "Test,Fuel,HC,CO,CO2,Reported\nnumber,type,g/km,g/km,g/km,fuel economy\n" + PER_KM,
        "All emissions in g/km\n\n" + HEADER + PER_KM,
        '"HC and CO in mg/mi, CO2 in g/km"\n' + HEADER + "T,diesel,50,200,186.4,33.9\n",
        "CO2 (g/km)\n" + HEADER + "T,diesel,0.05,0.2,186.4,33.9\n",
        "Results in g/km\n" + HEADER.replace("co2", "co2 (g/mi)") + PER_KM.replace("186.4", "300"),
        HEADER + ",,g/km,g/km,g/km,\n" + HEADER + PER_KM,
    ],
)
def test_headers_and_titles_give_their_units(read, content):
    (check,) = read(content).checks
    assert check.status == "match"
    assert "0.273 × 300)" in explain(check)


def test_a_unit_from_the_title_is_said(read):
    (notice,) = notices(read("In g/km\n" + HEADER + PER_KM), "FE503")
    assert "hc, co and co2 took g/km from the title" in notice


def test_a_title_that_leaves_the_unit_open_is_refused(read):
    (check,) = read("Partly g/km and partly g/mi\n" + HEADER + PER_KM).checks
    assert check.status == "invalid"
    assert "Put this column's unit in its header" in check.message


@pytest.mark.parametrize("cell", ["317¹", "³17", "317₁", "317½", "317①", "317*"])
def test_only_a_digit_is_a_digit(cell):
    assert one(APPENDIX, co2=cell).status == "invalid"


def sales_of(read, *cells, separator=";"):
    rows = [["model_type", "base_level", "configuration", "sales"]]
    rows += [["A", "b", f"c{n}", cell] for n, cell in enumerate(cells)]
    return read("".join(separator.join(row) + "\n" for row in rows)).checks[0]


@pytest.mark.parametrize("cell", ["42.000", "42,000", "42 000", "42000.00", "4.2e4"])
def test_a_count_is_whole(read, cell):
    assert str(sales_of(read, cell, "8000").recomputed) == "0.8400"


@pytest.mark.parametrize(("cell", "words"), [("42.000", "42 or 42000"), ("42.5", "not a whole")])
def test_a_count_in_doubt_is_invalid(read, cell, words):
    check = sales_of(read, cell, "8000", separator=",")
    assert check.status == "invalid"
    assert words in check.message


def test_zeros_that_pad_a_column_are_not_precision():
    def status(first, second):
        # 231 g/mi gives 44.051 mpg, and 231.4 gives 43.975.
        row = {"test_id": "T", "fuel": "diesel", "hc": 0, "co": 0, "co2": first, "mpg": "43.9"}
        return checks(row | {"co2": first}, row | {"test_id": "U", "co2": second})["T", "mpg"].low

    assert status("231.0000000", "443.8000000") == status("231", "443.8")
    assert str(status("231", "443.8")) == "44.0"
    rows = [
        APPENDIX | {"test_id": n, "co_standard": each} for n, each in enumerate(["4.000", "3.000"])
    ]
    assert "0.429 × 1.5900 " in explain(run(*rows).checks[0])


def test_a_digit_is_precision_and_a_zero_is_not():
    # 197 g/km may be 316.5 g/mi, which gives a CREE of 319, and 197.01 may not.
    rows = [
        {**APPENDIX, "co2": "", "co2 (g/km)": grams, "test_id": grams, "reported_cree": 319}
        for grams in ("197.00", "197.01")
    ]
    found = checks(*rows)
    assert found["197.00", "cree"].status == "within_rounding"
    assert found["197.01", "cree"].status == "discrepancy"


LIST = (
    "Test Number,Test Procedure Cd,Test Fuel Type Cd,THC (g/mi),CO (g/mi),CO2 (g/mi),RND_ADJ_FE\n"
)


@pytest.mark.parametrize("mpg", ["999", "999.9", "9999", "9999.9", "10000", "1e+04"])
def test_placeholders(read, mpg):
    assert read(f"{LIST}T,21,61,0.02,0.3,400,{mpg}\n").checks[0].code == "FE302"
    assert one(APPENDIX, reported_mpg=mpg).code == "FE302"


@pytest.mark.parametrize(("mpg", "status"), [("99.99", "implausible"), ("-1", "invalid")])
def test_what_is_no_placeholder(read, mpg, status):
    assert read(f"{LIST}T,21,61,0.02,0.3,400,{mpg}\n").checks[0].status == status


def test_a_test_out_of_scope_stays_so_whatever_it_reports(read):
    assert read(f"{LIST}T,81,61,,,,7412.6\n").checks[0].code == "FE307"


def test_a_list_without_its_test_numbers(read):
    rows = "3,19,0,0,300,33.9\n" * 2 + "3,19,0,0,300,43.9\n"
    found = index(read(LIST.removeprefix("Test Number,") + rows))
    assert {id: check.status for (id, _), check in found.items()} == {
        "row 2": "match",
        "row 4": "discrepancy",
    }


@pytest.mark.parametrize(
    ("header", "lacking"),
    [
        (LIST.replace("Test Fuel Type Cd", "x"), "Test Fuel Type Cd"),
        ("TST_NUM_ID,TST_PRC_CD,VEH_FL_TYP_CD,CMYT_HC_FE_MSR,CMYT_CO_FE_MSR\n", "GT_RND_ADJ_QTY"),
    ],
)
def test_a_refusal_spells_the_column_as_the_layout_does(read, header, lacking):
    with pytest.raises(InputError, match=f"has no column {lacking}. Add it"):
        read(header + "1,2,3,4,5\n")


@pytest.mark.parametrize("zero", ["0", "0.0", "0.00"])
def test_an_electric_vehicles_zero_co2_gets_no_notice(zero):
    assert run({"test_id": "T", "fuel": "EV", "energy_wh_mi": 337, "co2": zero}).notices == ()
