import csv
import hashlib
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest

from fuelecon_audit import __version__, audit, to_json, write_pdf
from fuelecon_audit._output import report
from support import APPENDIX, BIODIESEL, DIESEL, EXAMPLE, cells, pdf_pages, run, write_csv

GOOD = APPENDIX | {"reported_mpg": "27.9"}
WRONG = GOOD | cells("test_id=W reported_mpg=29.7")


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    path = tmp_path_factory.mktemp("pdf") / "report.pdf"
    write_pdf(audit(*EXAMPLE), path, title="A title", reviewer="R1", case="C-9", marking="Secret")
    return path


def test_page_one_answers_the_question(example):
    first = pdf_pages(example)[0]
    for words in (
        "A title",
        "Invented Motors",
        "R1",
        "C-9",
        "3 problems need action",
        "changes the city label of Alder 2.0 A8 from 22 to 21",
    ):
        assert words in first
    assert first.index("IM-101") < first.index("IM-301") < first.index("Not verified")


def test_the_report_holds_the_evidence(example):
    pages, reader, result = pdf_pages(example), pypdf.PdfReader(example), audit(*EXAMPLE)
    text = " ".join(pages)
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "Secret" in page
    assert all(each.sha256 in text for each in result.inputs)
    for words in (
        f"fuelecon-audit {__version__}",
        "26.77551, rounded to 26.8",
        "E10 fuel economy equation",
        "axle 3.23",
        "Signature",
        "sg 0.72 to 0.76",
    ):
        assert words in text
    assert tuple(reader.pages[0].mediabox) == (0, 0, 612, 792)
    assert len([item for item in reader.outline if not isinstance(item, list)]) > 8
    assert dict(reader.attachments) == {"results.json": [to_json(result).encode()]}
    assert reader.xmp_metadata.pdfaid_part == "3"


def test_a_clean_audit_is_short(cli):
    assert cli("audit", write_csv("t.csv", [GOOD]), "--pdf", "r.pdf").status == 0
    assert len(pdf_pages("r.pdf")) <= 3


def test_a_clean_audit_of_every_fuel_is_short_too(cli):
    tests, batches = (
        next(path for path in map(Path, EXAMPLE) if path.stem == name)
        for name in ("tests", "fuel_batches")
    )
    planted = ("IM-101", "IM-301", "IM-702", "IM-403")
    lines = [line for line in tests.read_text().splitlines() if not line.startswith(planted)]
    Path("t.csv").write_text("\n".join(lines) + "\n")
    assert cli("audit", "t.csv", batches, "--pdf", "r.pdf").status == 3
    assert len(pdf_pages("r.pdf")) <= 3


def test_what_is_left_out_is_counted(cli, monkeypatch):
    assert report.MOST_FINDINGS >= 2000
    monkeypatch.setattr(report, "MOST_FINDINGS", 6)
    monkeypatch.setattr(report, "MOST_WORKED", 2)
    cli("audit", write_csv("t.csv", [WRONG | {"test_id": n} for n in range(9)]), "--pdf", "r.pdf")
    text = " ".join(pdf_pages("r.pdf"))
    assert "6 of 9 problems are shown. The other 3 are in the attached" in text
    assert "2 of 9 calculations" in text


def test_the_same_inputs_give_the_same_bytes(tmp_path):
    write_csv(tmp_path / "t.csv", [WRONG])
    for name in "12":
        environment = os.environ | {"SOURCE_DATE_EPOCH": "1700000000", "PYTHONHASHSEED": name}
        command = [
            sys.executable,
            "-m",
            "fuelecon_audit",
            "audit",
            "t.csv",
            "--pdf",
            name,
            "--attach-inputs",
        ]
        subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert "2023-11-14" in pdf_pages(tmp_path / "1")[0]


def test_submitted_text_stays_text(cli):
    rows = [
        WRONG | {"test_id": "<b>é試</b>{{7*7}}", "manufacturer": "$x^$</text>"},
        WRONG | {"test_id": "L" * 900, "manufacturer": "B"},
    ]
    assert (
        cli("audit", write_csv("t.csv", rows), "--pdf", "r.pdf", "--title", '"</title>').status == 1
    )
    first = pdf_pages("r.pdf")[0].replace(" ", "")
    assert all(words in first for words in ("<b>é[U+8A66]</b>{{7*7}}", '"</title>', "$x^$</text>"))


def test_an_agency_overrides_a_block_and_nothing_else_is_fetched(cli, tmp_path):
    Path("own").mkdir()
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="99" height="20"><text '
        'y="15">{}</text></svg>'
    )
    Path("own/logo.svg").write_text(svg.format("LOGO"))
    Path("outside.svg").write_text(svg.format("OUTSIDE"))
    images = "".join(
        f'<img src="{url}">'
        for url in ("asset:logo.svg", "asset:../outside.svg", (tmp_path / "outside.svg").as_uri())
    )
    Path("own/report.html").write_text(
        '{% extends "default/report.html" %}'
        f"{{% block masthead %}}{images}<h1>Agency</h1>{{% endblock %}}"
    )
    Path("own/custom.css").write_text('h1::after { content: " styled"; }')
    assert (
        cli("audit", write_csv("t.csv", [GOOD]), "--pdf", "r.pdf", "--templates", "own").status == 0
    )
    first = pdf_pages("r.pdf")[0]
    assert "Agency styled" in first
    assert "LOGO" in first
    assert "OUTSIDE" not in first
    Path("own/report.html").write_text("{% if %}")
    done = cli("audit", "t.csv", "--pdf", "broken.pdf", "--templates", "own")
    assert done.status == 2
    assert "line 1" in done.err
    assert not Path("broken.pdf").exists()


def test_without_pango_the_report_is_html(cli, monkeypatch, tmp_path):
    Path("weasyprint.py").write_text("print('advice'); raise OSError('no pango')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    done = cli("audit", write_csv("t.csv", [WRONG]), "--pdf", "r.pdf", "--json", "-")
    assert done.status == 2
    assert json.loads(done.out)["format"] == 1
    assert "Install" in done.err
    assert "29.7" in Path("r.html").read_text()
    assert not Path("r.pdf").exists()
    Path("r.html").write_text("someone's own page")
    assert "r-2.html" in cli("audit", "t.csv", "--pdf", "r.pdf").err
    assert Path("r.html").read_text() == "someone's own page"


def test_verify_repeats_the_recorded_options(cli):
    write_csv("d.csv", [cells("id=W quantity=mpg reported=29.7 decision=accepted reason=Refiled")])
    cli(
        "audit",
        write_csv("t.csv", [WRONG]),
        "--pdf",
        "r.pdf",
        "--attach-inputs",
        "--edition",
        "1978",
        "--dispositions",
        "d.csv",
    )
    assert "Accepted: Refiled" in " ".join(pdf_pages("r.pdf"))
    Path("d.csv").unlink()
    Path("t.csv").rename("renamed.csv")
    for files in ([], ["renamed.csv"]):
        done = cli("verify", "r.pdf", *files)
        assert done.status == 0
        assert "not its printed pages" in done.out


def test_verify_says_what_differs(cli, example):
    changed = Path("tests.csv")
    changed.write_text(EXAMPLE[-1].read_text().replace("332.4", "311.4"))
    done = cli("verify", example, *EXAMPLE[:-1], changed)
    assert done.status == 1
    assert "The input tests.csv differs" in done.out
    assert "IM-101, mpg differs: status was discrepancy and is now match" in done.out
    assert "sales.csv was not given" in cli("verify", example, *EXAMPLE[:3], EXAMPLE[-1]).out
    assert cli("verify", example, *reversed(EXAMPLE)).status == 0
    assert [cli("verify", path).status for path in (example, changed)] == [2, 2]


@pytest.mark.parametrize(
    ("edit", "status"),
    [
        (('"discrepancy", "reported', '"match", "reported'), 1),
        ((f'"version": "{__version__}",\n', '"version": "0.0.1",\n'), 0),
        (('"options"', '"x"'), 2),
    ],
)
def test_verify_reads_the_attachment(cli, example, edit, status):
    writer = pypdf.PdfWriter()
    writer.add_blank_page(10, 10)
    text = pypdf.PdfReader(example).attachments["results.json"][0].decode()
    assert edit[0] in text
    writer.add_attachment("results.json", text.replace(*edit).encode())
    writer.write("edited.pdf")
    assert cli("verify", "edited.pdf", *EXAMPLE).status == status


def test_a_third_partys_plugin_is_shown_and_needed(cli):
    cli(
        "audit",
        BIODIESEL / "known_answers.csv",
        "--plugin-file",
        BIODIESEL,
        "--pdf",
        "r.pdf",
        "--attach-inputs",
    )
    text = " ".join(pdf_pages("r.pdf"))
    assert all(
        words in text
        for words in (
            "Fuel economy of a biodiesel blend",
            "INVENTED-2026-01 (an",
            "rounded to 33.4",
        )
    )
    assert "The plugin biodiesel is in the report, but not" in cli("verify", "r.pdf").out
    assert cli("verify", "r.pdf", "--plugin-file", BIODIESEL).status == 0


def test_it_is_tagged_and_its_pictures_have_text(example):
    root = pypdf.PdfReader(example).root_object
    pending, kinds, alternatives = [root["/StructTreeRoot"]], set(), []
    while pending:
        node = pending.pop().get_object()
        if isinstance(node, list):
            pending += node
        elif isinstance(node, dict):
            kinds.add(node.get("/S"))
            alternatives += [node.get("/Alt")] if node.get("/S") == "/Figure" else []
            pending += [node["/K"]] if "/K" in node else []
    assert (root["/Lang"], {"/H1", "/H2", "/H3", "/TH"} <= kinds) == ("en-US", True)
    assert alternatives
    assert all(alternatives)


def test_the_sign_off_states_what_is_signed_and_is_not_alone(example):
    last, results = pdf_pages(example)[-1], pypdf.PdfReader(example).attachments["results.json"][0]
    assert hashlib.sha256(results).hexdigest() in last.replace(" ", "")
    assert all(words in last for words in ("problems need action", "Codes of the findings"))


def test_one_bad_cell_is_one_finding_on_page_one(tmp_path):
    write_pdf(run(DIESEL | cells("co=O.1 reported_mpg=33.9 reported_cree=300")), tmp_path / "r.pdf")
    assert pdf_pages(tmp_path / "r.pdf")[0].count("cannot be used") == 1


def test_nothing_in_it_is_meant_for_a_programmer(example):
    text = " ".join(pdf_pages(example))
    assert not re.search(
        r"domestic_car|light_truck|natural_gas|\bconstant\b|\b([0-9.]+) to \1\b[^.]", text
    )
    assert "Average fuel economy (CAFE) 37.8 mpg 36.8 mpg" in text
    assert "Birch GT 5.0 A10 5,870" in text


def test_with_nothing_reported_it_is_a_calculation_sheet(tmp_path):
    tables = {}
    for path in EXAMPLE:
        rows = csv.DictReader(path.read_text("utf-8").replace("O.14", "0.14").splitlines())
        tables[path.stem] = [{n: c for n, c in r.items() if "reported" not in n} for r in rows]
    del tables["fleets"]
    write_pdf(audit(tables=tables), tmp_path / "r.pdf")
    pages = pdf_pages(tmp_path / "r.pdf")
    assert len(pages) <= 2
    assert "IM-101 fuel economy 26.8 mpg" in " ".join(pages)
