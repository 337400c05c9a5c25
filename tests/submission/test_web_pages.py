"""HTML tables, which laboratory systems save as .xls."""

import pytest

from fuelecon_audit import InputError
from support import index, notices


def row(*cells, tag=""):
    return f"<tr {tag}>" + "".join(f"<td>{cell}</td>" for cell in cells) + "</tr>\n"


HEADER = row("test_id", "fuel", "hc", "co", "CO<sub>2</sub>", "reported<br>mpg")
RIGHT = row("Å", "diesel", 0, 0, "&nbsp;300", "<b>33</b>.9")
WRONG = row("B", "diesel", 0, 0, 300, 43.9)


def page(*rows):
    return f"<html><body><table>{''.join(rows)}</table></body></html>"


def statuses(result):
    return {check.id: check.status for check in result.checks}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "markup",
    [
        page(HEADER, RIGHT, WRONG),
        page(HEADER, RIGHT) + page(HEADER, WRONG),
        page(row(f"<table>{HEADER}{RIGHT}{WRONG}</table>")),
        f"<TABLE>{HEADER}{RIGHT}{WRONG}</TABLE>".replace("</td>", "").replace("</tr>", ""),
        '<?xml version="1.0"?><style>td {width: 1.5em}</style>' + page(HEADER, RIGHT, WRONG),
    ],
    ids=["plain", "two pages", "framed", "unclosed cells", "styled"],
)
def test_it_is_read_as_a_sheet(read, markup, encoding):
    assert statuses(read(markup.encode(encoding), "a.xls")) == {"Å": "match", "B": "discrepancy"}


def test_merged_cells_keep_the_columns_in_line(read):
    units = '<tr><td colspan="2"></td><td colspan="3">g/km</td><td>mpg</td></tr>'
    first = row("A", "diesel", 0, 0, 186.4, 33.9).replace("<td>diesel", '<td rowspan="2">diesel')
    markup = page(HEADER, units, first, row("B", 0, 0, 186.4, 43.9))
    assert statuses(read(markup, "a.xls")) == {"A": "match", "B": "discrepancy"}


def test_a_title_outside_the_table_gives_its_unit(read):
    markup = "<h1>Emissions in g/km</h1>" + page(HEADER, row("A", "diesel", 0, 0, 186.4, 33.9))
    assert statuses(read(markup, "a.xls")) == {"A": "match"}


def test_a_raised_mark_is_no_digit(read):
    markup = page(HEADER, row("A", "diesel", 0, 0, "300<sup>1</sup>", 33.9))
    assert statuses(read(markup, "a.xls")) == {"A": "invalid"}


def test_a_hidden_row_is_said(read):
    result = read(page(HEADER, RIGHT, WRONG.replace("<tr", '<tr style="display: none"')), "a.xls")
    assert "1 hidden or filtered row (3)" in notices(result, "FE503")[0]


@pytest.mark.parametrize(
    "markup",
    [
        page(HEADER, RIGHT, WRONG).partition("3.9</td></tr>\n</table")[0],
        page(HEADER, RIGHT) + "<div>" * 3000 + page(HEADER, WRONG),
    ],
    ids=["cut off", "too deep"],
)
def test_a_page_is_read_whole_or_not_at_all(read, markup):
    with pytest.raises(InputError, match="cut off or damaged"):
        read(markup, "a.xls")


def test_an_entity_reads_no_file(read, tmp_path):
    (tmp_path / "mpg.txt").write_text("33.9")
    declared = f'<!DOCTYPE html [<!ENTITY mpg SYSTEM "{(tmp_path / "mpg.txt").as_uri()}">]>'
    result = read(declared + page(HEADER, row("A", "diesel", 0, 0, 300, "&mpg;")), "a.xls")
    assert index(result)["A", "mpg"].status == "invalid"
