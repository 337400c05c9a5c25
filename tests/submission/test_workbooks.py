"""Workbooks in each format. LibreOffice saved the two in `workbooks` from `ROWS`."""

import io
import re
import struct
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from fuelecon_audit import InputError, audit, explain
from support import index, notices, workbook

HEADER = ["test_id", "fuel", "hc", "co", "co2", "reported_mpg"]
ROWS = [
    HEADER,
    ["", "", "g/km", "", "", "mpg"],  # the unit is merged over three columns
    ["Right", "diesel", 0.031, 0.124, 186.4, 33.9],
    ["Wrong", "diesel", 0.031, 0.124, 186.4, 43.9],
    ["Error", "diesel", 0.031, 0.124, 186.4, "#DIV/0!"],
]
VERDICTS = {"Right": "match", "Wrong": "discrepancy", "Error": "invalid"}


def written(fill):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet("tests")
        sheet.write_row(0, 0, HEADER)
        fill(book, sheet)
    return stream.getvalue()


def xlsx():
    def fill(book, sheet):
        for number, row in enumerate(ROWS[2:], 2):
            sheet.write_row(number, 0, row)
        sheet.merge_range("C2:E2", "g/km")
        sheet.write_formula("F5", "=1/0", None, "#DIV/0!")

    return written(fill)


def archive(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return stream.getvalue()


def edited(data, change):
    old = zipfile.ZipFile(io.BytesIO(data))
    return archive({name: change(name, old.read(name).decode()) for name in old.namelist()})


def strict(name, xml):
    xml = xml.replace(
        "schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"
    )
    return xml.replace(
        "schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"
    )


def prefixed_and_unplaced(name, xml):
    if "worksheets/" not in name:
        return xml
    xml = re.sub(r'<c r="[A-F][345]"', "<c", xml).replace("xmlns=", "xmlns:x=")
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml)


def single_quoted(name, xml):
    return xml.replace('"', "'") if "worksheets/" in name else xml


def with_an_old_row_in_a_comment(name, xml):
    old = '<!-- <row r="3"><c r="F3" t="e"><v>#REF!</v></c></row> -->'
    return xml.replace("<sheetData>", f"<sheetData>{old}")


def xlsb(hidden=()):
    """Written from Microsoft's specification [MS-XLSB], since no free program saves this format."""

    def item(kind, body=b""):
        head = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return head + bytes([len(body)]) + body

    def string(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, 0)
        if value == "#DIV/0!":
            return item(3, place + b"\x07")
        if isinstance(value, str):
            return item(6, place + string(value)) if value else b""
        return item(5, place + struct.pack("<d", value))

    sheet = item(129) + item(148, struct.pack("<4I", 0, 4, 0, 5)) + item(145)
    for number, row in enumerate(ROWS):
        sheet += item(0, struct.pack("<I7xB5x", number, 16 * (number in hidden)))
        sheet += b"".join(cell(column, value) for column, value in enumerate(row))
    sheet += item(146) + item(177, struct.pack("<I", 1)) + item(176, struct.pack("<4I", 1, 1, 2, 4))
    listed = item(156, bytes(8) + string("rId1") + string("tests"))
    relation = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    return archive(
        {
            "_rels/.rels": relation.format("rId1", kind + "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": item(131) + item(143) + listed + item(144) + item(157) + item(132),
            "xl/_rels/workbook.bin.rels": relation.format(
                "rId1", kind + "worksheet", "worksheets/sheet1.bin"
            ),
            "xl/worksheets/sheet1.bin": sheet + item(178) + item(130),
        }
    )


SAVED = Path(__file__).with_name("workbooks")


@pytest.mark.parametrize(
    ("make", "hides"),
    [
        (xlsx, False),
        (lambda: edited(xlsx(), strict), False),
        (lambda: edited(xlsx(), prefixed_and_unplaced), False),
        (lambda: edited(xlsx(), single_quoted), False),
        (lambda: edited(xlsx(), with_an_old_row_in_a_comment), False),
        (xlsb, True),
        ((SAVED / "lab.xls").read_bytes, True),
        ((SAVED / "lab.ods").read_bytes, True),
    ],
    ids=["xlsx", "strict", "prefixed", "single quotes", "comment", "xlsb", "xls", "ods"],
)
def test_each_format_keeps_its_errors_and_merged_units(read, make, hides):
    result = read(make(), "book")
    assert {check.id: check.status for check in result.checks} == VERDICTS
    assert "is a spreadsheet error" in index(result)["Error", "mpg"].message
    assert any("we cannot see" in text for text in notices(result, "FE503")) is hides


@pytest.mark.parametrize("part", ["xl/styles.xml", "xl/worksheets/sheet1.xml"])
def test_a_workbook_that_declares_an_entity_is_refused(read, part):
    def declare(name, xml):
        return xml.replace("?>", '?><!DOCTYPE a [<!ENTITY b "c">]>', 1) if name == part else xml

    with pytest.raises(InputError, match="damaged"):
        read(edited(xlsx(), declare), "a.xlsx")


def test_a_formula_that_only_a_script_saved_has_no_result(read):
    data = written(
        lambda book, sheet: sheet.write_row(1, 0, ["T", "diesel", 0, "=159/10", 317, 32.1])
    )
    (check,) = read(data, "a.xlsx").checks
    assert check.status == "invalid"
    assert "let it calculate, and save it" in check.message
    calculated = edited(data, lambda name, xml: xml.replace('fullCalcOnLoad="1"', ""))
    assert read(calculated, "a.xlsx").summary == {"match": 1}


@pytest.mark.parametrize("shown", ["0.0", "#,##0.0", "0.0_)", "[=0]0;0.0", "#,##0.0_);(#,##0.0)"])
def test_a_format_gives_a_standard_its_trailing_zero(read, shown):
    rows = [[*HEADER, "co_standard"], ["T", "diesel", 0.01, 1.644, 317, 31.8, 4]]
    (check,) = read(workbook(("t", rows), formats={"G2": shown}), "a.xlsx").checks
    assert "0.429 × 1.64 " in explain(check)


def test_a_raised_footnote_mark_is_not_a_digit(read):
    def fill(book, sheet):
        sheet.write_row(1, 0, ["T", "diesel", 0, 0, "", 33.9])
        sheet.write_rich_string("E2", "300", book.add_format({"font_script": 1}), "1")

    assert '"300¹" is not a number' in read(written(fill), "a.xlsx").checks[0].message


def test_an_inline_string_held_in_v_is_read(read):
    def stray(name, xml):
        return xml.replace('<c r="F4"><v>', '<c r="F4" t="inlineStr"><v>')

    assert index(read(edited(xlsx(), stray), "a.xlsx"))["Wrong", "mpg"].status == "discrepancy"


def hidden_in_xlsx():
    return edited(xlsx(), lambda name, xml: xml.replace('<row r="4"', '<row hidden="1" r="4"'))


def hidden_in_ods():
    def hide(name, xml):
        rows = xml.split("<table:table-row ")
        return "<table:table-row ".join(
            f'table:visibility="filter" {row}' if at == 4 else row for at, row in enumerate(rows)
        )

    old = zipfile.ZipFile(SAVED / "lab.ods")
    parts = {name: old.read(name) for name in old.namelist()}
    return archive(parts | {"content.xml": hide("", parts["content.xml"].decode())})


def hidden_in_xls():
    data = bytearray((SAVED / "lab.xls").read_bytes())
    data[data.index(struct.pack("<3H", 0x208, 16, 3)) + 16] |= 0x20  # the fourth ROW record
    return bytes(data)


@pytest.mark.parametrize("make", [hidden_in_xlsx, hidden_in_ods, hidden_in_xls, lambda: xlsb([3])])
def test_a_hidden_row_that_counts_is_said(read, make):
    result = read(make(), "book")
    assert index(result)["Wrong", "mpg"].status == "discrepancy"
    assert any("1 hidden or filtered row (4)" in text for text in notices(result, "FE503"))


@pytest.mark.parametrize(("state", "words"), [("hidden", "hidden."), ("veryHidden", "Unhide")])
def test_a_hidden_sheet_is_said(read, state, words):
    def hide(name, xml):
        return xml.replace('<sheet name="tests"', f'<sheet state="{state}" name="tests"')

    (notice,) = notices(read(edited(xlsx(), hide), "a.xlsx"), "FE503")
    assert words in notice
    assert "3 records" in notice


def test_true_is_not_one(read):
    rows = [HEADER, ["T", "diesel", 0, 1, 300, 33.7], ["U", "diesel", 0, True, 300, 33.7]]
    assert [check.status for check in read(workbook(("t", rows)), "a.xlsx").checks] == [
        "match",
        "invalid",
    ]


def test_the_last_cell_may_be_formatted_but_not_filled(read):
    def fill(book, sheet, value=None):
        sheet.write_row(1, 0, ["T", "diesel", 0, 0, 300, 33.9])
        sheet.write("XFD1048576", value, book.add_format({"bold": True}))

    assert read(written(fill), "a.xlsx").summary == {"match": 1}
    with pytest.raises(InputError, match="Delete any stray value"):
        read(written(lambda book, sheet: fill(book, sheet, 1)), "a.xlsx")


def test_an_archive_that_is_no_workbook_is_a_submission(tmp_path):
    (tmp_path / "all.zip").write_bytes(archive({"lab/a.xlsx": xlsx(), "__MACOSX/._a.xlsx": "x"}))
    result = audit(tmp_path / "all.zip")
    assert [each.name for each in result.inputs] == ["all.zip/lab/a.xlsx"]
    assert {check.id: check.status for check in result.checks} == VERDICTS
