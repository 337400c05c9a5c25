"""Files as people save them, and what cannot be read."""

import datetime
import io
import json
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from fuelecon_audit import AuditError, InputError, audit, explain, to_json
from support import (
    APPENDIX,
    EXAMPLE,
    as_csv,
    checks,
    index,
    notices,
    of,
    one,
    run,
    without,
    workbook,
)

ROW = APPENDIX | {"manufacturer": "Škoda Façade", "reported_mpg": "27.9"}
CLEAN = as_csv([ROW])
HEADER, DATA = CLEAN.splitlines()
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
USED = "0.868 × 0.745 / ((0.868 × 0.139 + 0.429 × 1.59 + 0.273 × 317) × (0.6 × 0.745 × 18478 +"


def assert_as_clean(result):
    (check,) = result.checks
    assert check.id == "T"
    assert check.status == "match"
    assert check.manufacturer == "Škoda Façade"
    assert USED in explain(check)


FORMS = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("ç", "c\u0327"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "bare cr": CLEAN.replace("\n", "\r"),
    "no final newline": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": EUROPEAN,
    "decimal commas, dotted thousands": EUROPEAN.replace("18478", "18.478"),
    "decimal commas, spaced thousands": EUROPEAN.replace("18478", "18\xa0478"),
    "decimal commas, comma thousands": EUROPEAN.replace("18478", "18,478"),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "thousands": CLEAN.replace("18478", '"18,478"'),
    "exponents": CLEAN.replace("0.139", "1.39E-01").replace("18478", "1.8478e4"),
    "float noise": CLEAN.replace("27.9", "27.900000000000002").replace(
        "1.59", "1.5899999999999999"
    ),
    "units in cells": CLEAN.replace("317", "317 g/mi").replace("0.868", "86.8%"),
    "full-width digits": CLEAN.replace("317", "\uff13\uff11\uff17"),
    "spaces": CLEAN.replace(",", " , "),
    "title rows": "Fuel economy tests\nModel year, 2020\n\n" + CLEAN,
    "units row": f"{HEADER}\n,,g/mi,(g/mi),g/mi,-,,Btu/lb,,mpg\n{DATA}\n",
    "units row after a gap": f"{HEADER}\n\n,,g/mi,g/mi,g/mi,,,,,\n{DATA}\n",
    "units above": f",,mg/mi,g/mi,g/mi,,,,,\n{CLEAN.replace('0.139', '139')}",
    "a weighted row": f"{HEADER},bag\n{DATA},Weighted\n",
    "empty rows and columns": f"\n,{HEADER},\n,,,\n,{DATA},\n\n,,\n",
    "trailing separators": f"{HEADER}\n{DATA},\n{DATA},\n",
    "footnotes": CLEAN + "* CO2 is weighted, see the lab's report\nSource: the laboratory\n",
    "repeated header": CLEAN + CLEAN,
    "synonyms": "Test No.,Fuel Type,THC (g/mi),Carbon Monoxide,CO₂ [g/mile],Specific Gravity,CMF,"
    f"Net Heating Value (Btu/lb),Make,MPG\n{DATA}\n",
    "unit suffix": CLEAN.replace("co2", "CO2_g_mi"),
    "milligrams": CLEAN.replace("hc", "hc (mg/mi)").replace("0.139", "139"),
    "megajoules": CLEAN.replace("nhv", "NHV (MJ/kg)").replace("18478", "42.980"),
    "not applicable": f"{HEADER},n2o,ch4,cycle\n{DATA},N/A,-,n/a\n",
    "equal duplicate headers": f"{HEADER},CO2\n{DATA},317.0\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_form_reads_as_the_clean_file(read, form):
    assert_as_clean(read(FORMS[form]))


def test_assumptions_and_skipped_lines_are_said(read):
    assert "cp1252" in notices(read(FORMS["cp1252"]), "FE503")[0]
    assert len(notices(read(FORMS["footnotes"]), "FE501")) == 2
    assert (
        "Did you mean reported_cree?"
        in notices(read(f"{HEADER},reportd cree\n{DATA},3\n"), "FE502")[0]
    )
    assert "fewer cells" in notices(read(f"{HEADER},n2o\n{DATA}\n"), "FE503")[0]


@pytest.mark.parametrize(
    ("header", "cell", "column", "used"),
    [
        ("co2 (g/km)", "197", "co2", "317"),
        ("co (mg/km)", "1000", "co", "1.609344"),
        ("nhv (kJ/kg)", "42980", "nhv", "18478"),
    ],
)
def test_units_are_converted(header, cell, column, used):
    check = one(without(APPENDIX, column) | {header: cell})
    assert f"× {used} " in explain(check).replace(")", " ")


def test_a_converted_value_keeps_the_precision_that_it_was_typed_with():
    # 197 g/km may be 316.54 to 317.54 g/mi, and 197.001 may not.
    row = without(APPENDIX, "co2") | {"reported_cree": "319"}
    assert one(row | {"co2 (g/km)": "197"}, "cree").status == "within_rounding"
    assert one(row | {"co2 (g/km)": "197.001"}, "cree").status == "discrepancy"


def test_a_laboratorys_own_units():
    usual = {
        "fuel_batch": "A",
        "fuel": "gasoline",
        "sg": "0.743",
        "aromatics": "30",
        "t10": "122",
        "t50": "212",
        "t90": "320",
        "sulfur": "0.5",
    }
    other = {
        "fuel_batch": "B",
        "fuel": "gasoline",
        "sg": "0.743",
        "aromatics (fraction)": "0.3",
        "t10 (°C)": "50",
        "t50 (C)": "100",
        "T90 degC": "160",
        "sulfur (ppm)": "5000",
    }
    assert (
        checks(fuel_batches=[usual])["A", "nhv"].recomputed
        == checks(fuel_batches=[other])["B", "nhv"].recomputed
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (CLEAN.replace("co2", "co2 (lb/mi)"), 'column E (co2 (lb/mi)): the header\'s unit "lb/mi"'),
        (CLEAN.replace("reported_mpg", "mpg (km/L)"), "cannot be converted to mpg"),
        (f"{HEADER},CO2\n{DATA},371\n", "gives a different co2"),
        (CLEAN + DATA.replace("317", "371"), "for the same id in tests.csv, row 3"),
        (CLEAN.replace("18478", "18,478"), "the row has 11 cells"),
        (CLEAN[: CLEAN.index("18478") + 3], "ends in the middle"),
        (CLEAN.replace("317", "#DIV/0!"), "spreadsheet error"),
        (CLEAN.replace("317", "NaN"), "not a number"),
        (CLEAN.replace("317", "inf"), "not a number"),
        (CLEAN.replace("317", "3e999"), "absurd exponent"),
        (CLEAN.replace("317", "3e99999999999999999999"), "not a number"),
        (CLEAN.replace("317", "3_17"), "not a number"),
        (CLEAN.replace("317", "317 mpg"), "not a number in g/mi"),
        (CLEAN.replace("317", "31,7,0").replace("31,7,0", '"31,7,0"'), "not a number"),
        (CLEAN.replace("gasoline", ""), "fuel is blank"),
        ("test_id;fuel;hc;co;co2;mpg\nT;diesel;0;0;1,317;30\n", "may mean 1.317 or 1317"),
    ],
)
def test_bad_input_is_invalid_and_named(read, content, words):
    (check,) = read(content).checks
    assert check.status == "invalid"
    assert words in check.message
    assert "tests.csv, row 2" in check.message


def test_a_row_without_an_id_is_not_lost(read):
    result = read(CLEAN + DATA[1:] + "\n" + DATA[1:] + "\n")
    assert result.summary == {"invalid": 2, "match": 1}


@pytest.mark.parametrize(
    "date",
    [
        "2024-03-25",
        "2024/3/25",
        "3/25/2024",
        "25.03.2024",
        "25-Mar-24",
        "March 25, 2024",
        "20240325",
        "45376",
        "2024-03-25T14:00:00Z",
        datetime.datetime(2024, 3, 25, 9),
    ],
)
def test_date_spellings(date):
    result = run(APPENDIX | {"sample_date": date, "test_date": "2020-01-01"})
    assert "sampled on 2024-03-25" in notices(result, "FE530")[0]


def test_day_and_month_are_settled_by_the_column_or_not_at_all():
    row = APPENDIX | {"sample_date": "03/04/2024", "test_date": "2020-01-01"}
    assert "4 March 2024 or 3 April 2024" in of(run(row), "cell")[0].message
    settled = run(
        row, row | {"test_id": "U", "sample_date": "25/04/2024", "test_date": "2024-04-26"}
    )
    assert "sampled on 2024-04-03" in notices(settled, "FE530")[0]


STORED = [
    "T",
    "gasoline",
    0.139,
    "1.59",
    317,
    0.745,
    0.868,
    18478,
    "Škoda Façade",
    27.900000000000002,
]


def test_a_workbook_with_other_sheets(read):
    result = read(
        workbook(("Read me", [["Hello", "there"]]), ("Data", [["Title"], [], list(ROW), STORED])),
        "a.xlsx",
    )
    assert_as_clean(result)
    assert str(result.checks[0].source) == "a.xlsx, sheet Data, row 4"
    assert "sheet Read me, row 1 was skipped" in notices(result, "FE501")[0]


def test_a_workbooks_formats_carry_meaning(read):
    rows = [[*ROW, "hc_standard"], [7, *STORED[1:], 0.07]]
    (check,) = read(
        workbook(("t", rows), formats={"A2": "0000", "G2": "0.0%", "K2": "0.000"}), "a.xlsx"
    ).checks
    assert check.id == "0007"
    assert check.status == "match"
    assert "0.868 × 0.1390 " in explain(check)


def test_formulas_count_by_their_saved_results(read):
    (check,) = read(workbook(("t", [list(ROW), [*STORED[:-1], "=20+7.9"]])), "a.xlsx").checks
    assert check.status == "invalid"
    assert "no saved result" in check.message
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, list(ROW))
        sheet.write_row(1, 0, STORED)
        sheet.write_formula("J2", "=20+7.9", None, 27.9)
    assert_as_clean(read(stream.getvalue(), "b.xlsx"))


def test_json_and_several_files(read, tmp_path):
    assert_as_clean(read(json.dumps({"tests": [dict(zip(ROW, STORED, strict=True))]}), "a.json"))
    (tmp_path / "inputs.csv").write_text(as_csv([without(ROW, "reported_mpg")]), encoding="utf-8")
    (tmp_path / "values.json").write_text('[{"test_id": "T", "fuel": "gasoline", "mpg": 27.9}]')
    assert_as_clean(audit(tmp_path / "inputs.csv", tmp_path / "values.json"))


@pytest.mark.parametrize("cell", ["NaN", "true", "[1]", '1, "co2": 2'])
def test_json_values_that_are_not_one_number(read, cell):
    text = json.dumps({"tests": [ROW]}).replace('"317"', cell)
    assert read(text, "a.json").summary == {"invalid": 1}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (HEADER, "no rows"),
        ("name,age\nA,3\n", "no table"),
        ("id,quantity,reported,decision,fuel\nT,mpg,1,,E0\n", "--dispositions"),
        (CLEAN.replace("test_id", "run"), "no column test_id"),
        (CLEAN.replace("gasoline", '"gasoline') + DATA, "line 2: a quote"),
        (workbook(("t", [list(ROW), STORED]))[:900], "cut off"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged, encrypted"),
        (b"\x89PNG\r\n\x1a\n\x81\x8d" * 9, "a picture"),
        ('{"tests": [{"test_id": ', "not valid JSON"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 20 else "",
)
def test_an_unusable_file_gets_one_line(cli, tmp_path, content, words):
    (tmp_path / "in.dat").write_bytes(content.encode() if isinstance(content, str) else content)
    done = cli("audit", "in.dat")
    assert done.status == 2
    assert done.out == ""
    assert len(done.err.splitlines()) == 1
    assert "in.dat" in done.err
    assert words in done.err


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="No such file"):
        audit(tmp_path / "nothing.csv")


def test_a_filled_in_template_audits_cleanly(cli):
    assert cli("template", "blank.xlsx").status == 0
    book = openpyxl.load_workbook("blank.xlsx")
    sheet = book["tests"]
    assert (
        {"list", None} >= {rule.type for rule in sheet.data_validations.dataValidation} >= {"list"}
    )
    assert "co2 (g/mi)" in [cell.value for cell in sheet[1]]
    for cell in sheet[1]:
        sheet.cell(2, cell.column, ROW.get(cell.value.split()[0]))
    book.save("filled.xlsx")
    result = audit("filled.xlsx", strict=True)
    assert result.summary == {"match": 1, "computed": 1}
    assert result.notices == ()
    assert cli("template", "filled.xlsx").status == 2
    assert cli("template", "blank.csv").status == 0
    with open("blank.csv", "r+", encoding="utf-8") as stream:  # noqa: PTH123
        names = [header.split()[0] for header in stream.read().strip().split(",")]
        stream.write(",".join(ROW.get(name, "") for name in names) + "\n")
    assert audit("blank.csv").summary == result.summary
    assert audit("blank.csv").notices == ()


TABLES = {
    path.stem: [line.split(",") for line in path.read_text().splitlines()] for path in EXAMPLE
}
JUNK = st.one_of(
    st.sampled_from(
        [
            "",
            "0",
            "-1",
            "1e9",
            "1e-20",
            "0.1",
            "1",
            "5000",
            "999",
            "NaN",
            "#REF!",
            "x",
            "1,5",
            "1",
            "city",
            "IM-101",
            "diesel",
            "ftp",
            "modified",
            "ALDER-1",
            "3000",
        ]
    ),
    st.text(max_size=4),
    st.floats(),
)


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.sampled_from(sorted(TABLES)), st.integers(0, 99), st.integers(0, 99), JUNK),
        min_size=10,
        max_size=25,
    )
)
def test_no_mangled_table_crashes_or_loses_a_row(edits):
    tables = {
        name: [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]
        for name, rows in TABLES.items()
    }
    for name, row, column, junk in edits:
        headers = TABLES[name][0]
        tables[name][row % len(tables[name])][headers[column % len(headers)]] = junk
    result = audit(tables=tables)
    index(result)
    assert json.loads(to_json(result))["summary"] == result.summary
    assert all(explain(check) for check in result.checks if check.code)
    # The other tables hold only inputs, so their rows have no checks of their own.
    for name in ("tests", "fuel_batches", "five_cycle", "sales", "labels"):
        rows = tables[name]
        seen = {check.source.row for check in result.checks if check.source.sheet == name}
        repeats = [
            int(text.split(" has ")[1].split()[0])
            for text in notices(result, "FE504")
            if f"sheet {name} " in text
        ]
        assert len(seen) + sum(repeats) == len(rows)


@settings(max_examples=150)
@given(
    st.sampled_from(["csv", "json", "xlsx"]),
    st.lists(st.tuples(st.integers(0, 9999), st.binary(max_size=3)), max_size=5),
)
def test_no_mangled_file_crashes(tmp_path, kind, edits):
    data = {"csv": CLEAN, "json": json.dumps({"tests": [ROW]}), "xlsx": SHEET}[kind].encode()
    for place, junk in edits:
        place %= len(data)
        data = data[:place] + junk + data[place + 1 :]
    path = tmp_path / f"in.{kind}"
    path.write_bytes(with_sheet(data) if kind == "xlsx" else data)
    try:
        outcome = audit(path).checks
    except AuditError as error:
        outcome = path.name in str(error)
    assert outcome


BOOK = zipfile.ZipFile(io.BytesIO(workbook(("t", [list(ROW), STORED]))))
SHEET = BOOK.read("xl/worksheets/sheet1.xml").decode()


def with_sheet(xml):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in BOOK.namelist():
            archive.writestr(name, xml if name.endswith("sheet1.xml") else BOOK.read(name))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("line", "skipped"),
    [
        ("Preliminary data", True),
        ("Not yet final, ask the lab", True),
        ("Test 12", False),
        ("T-12", False),
    ],
)
def test_words_under_a_table_are_not_a_record_but_a_bare_id_is(read, line, skipped):
    assert len(read(f"{CLEAN}{line}\n").checks) == (1 if skipped else 2)


def test_a_workbook_does_not_pass_without_the_sheet_meant_for_its_tests(read):
    batches = ("Fuel", [["batch", "fuel", "sg"], ["B", "E0", 0.745]])
    vehicles = ("Cars", [["vehicle", "carline", "make"], ["V", "Alder", "A"]])
    assert read(workbook(batches, vehicles), "a.xlsx").summary == {"plausible": 1}
    with pytest.raises(InputError, match="sheet Data: it looks like a tests table"):
        read(workbook(batches, ("Data", [["run", *list(ROW)[1:]], STORED])), "a.xlsx")


def test_a_batch_table_may_have_columns_that_tests_also_have(read):
    result = read("Batch,Fuel,SG,Date,MY,Ethanol\nB,E0,0.745,2024-01-31,2024,0\n")
    assert result.summary == {"plausible": 1, "not_checked": 2}
    assert len(notices(result, "FE502")) == 2


def test_what_was_not_read_reaches_the_outcome(read, cli, tmp_path):
    second = ("More", [["run", *list(ROW)[1:]], STORED])
    read(workbook(("Data", [[*ROW, "Measured FE (mpg)"], STORED]), second), "a.xlsx")
    done = cli("audit", "a.xlsx", "--strict")
    assert done.status == 1
    assert "Not read: 1 unknown column" in done.out
    assert "Did you mean reported_mpg?" in done.words


def test_a_unit_in_a_cells_format(read):
    rows = [list(ROW), [*STORED[:4], 197, *STORED[5:]]]
    assert_as_clean(read(workbook(("t", rows), formats={"E2": '0.0 "g/km"'}), "a.xlsx"))


def test_merged_cells(read):
    book = openpyxl.Workbook()
    for row in (
        ["Test", "Fuel", "Bag", "Emissions", None, None, "MPG"],
        [None, None, None, "HC", "CO", "CO2", None],
        ["T", "diesel", 1, 0, 0, 300, 33.9],
        [None, None, 2, 0, 0, 310, None],
    ):
        book.active.append(row)
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:F1", "G1:G2", "A3:A4", "B3:B4", "G3:G4"):
        book.active.merge_cells(cells)
    stream = io.BytesIO()
    book.save(stream)
    check = index(read(stream.getvalue(), "a.xlsx"))["T/2", "mpg"]
    assert check.status == "invalid"
    assert "column G (MPG): it is merged" in check.message


def test_a_row_of_units_may_hold_only_one_that_we_lack(tmp_path):
    path = tmp_path / "t.csv"
    path.write_text("test_id,fuel,hc,co,co2,reported_mpg\n,,,,g/100km,\nT,diesel,0,0,300,33.9\n")
    (check,) = audit(path).checks
    assert check.status == "invalid"
    assert "g/100km" in check.message
