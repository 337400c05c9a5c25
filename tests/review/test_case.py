"""A review from the first file to closure: scope, the letter, resubmissions and evidence."""

import csv
import datetime
import io
import json
from pathlib import Path

import jsonschema
import openpyxl
import pypdf
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12

from fuelecon_audit import (
    InputError,
    OutputError,
    audit,
    explain,
    to_json,
    verify,
    write_json,
    write_letter,
    write_pdf,
)
from support import EXAMPLE, ROOT, SCHEMA, cells, notices, of, pdf_pages, run, write_csv

RELEASE = ROOT / "tests" / "release" / "0.1.0"


def diesel(name, maker, mpg="33.9", **more):
    """300 g/mi is 33.9 mpg."""
    return cells(f"test_id={name} manufacturer={maker} fuel=diesel hc=0 co=0 co2=300") | {
        "vehicle_id": f"{maker}-car",
        "reported_mpg": mpg,
        **more,
    }


TWO_MAKERS = [diesel("A1", "Acme", "35.0"), diesel("A2", "Acme"), diesel("Z1", "Zenith", "39.0")]


def test_nothing_of_another_manufacturer_is_in_the_outputs(cli):
    write_csv("t.csv", TWO_MAKERS)
    decision = cells("quantity=mpg reported=39.0 decision=rejected reason=Zenith")
    write_csv("d.csv", [decision | {"id": name} for name in ("Z1", "Zed")])
    write_csv("s.csv", [cells("model_type=Zed base_level=B configuration=1 sales=1 mfr=Zenith")])
    names = ("r.json", "r.html", "r.pdf", "r.xlsx")
    outputs = [each for name in names for each in (f"--{name[2:]}", name)]
    done = cli(
        "audit", "t.csv", "s.csv", "--manufacturer", "acme", "--dispositions", "d.csv", *outputs
    )
    book = openpyxl.load_workbook("r.xlsx")
    texts = [done.out, *pdf_pages("r.pdf"), *(str(list(sheet.values)) for sheet in book)]
    texts += [Path(name).read_text("utf-8") for name in names[:2]]
    assert [
        text for text in texts if any(n in text for n in ("Zenith", "Z1 ", '"Z1"', "Zed"))
    ] == []
    assert (done.status, "Only Acme" in pdf_pages("r.pdf")[0]) == (1, True)
    outcome = verify("r.pdf", "t.csv", "s.csv")
    assert (outcome.agrees, outcome.remarks) == (True, ("The report covers only Acme.",))


def test_the_exit_status_is_the_chosen_manufacturers():
    rows = [diesel("A2", "Acme"), TWO_MAKERS[2], diesel("N", "", "39.0", vehicle_id="")]
    result = run(*rows, options={"manufacturers": ["Acme"]})
    assert (result.outcome, len(of(result, "rows"))) == ("incomplete", 1)
    with pytest.raises(InputError, match="Choose from Zenith"):
        run(*rows, options={"manufacturers": ["Zenit Motors"]})


def test_another_manufacturers_values_are_not_said_to_be_nobodys():
    assert not of(run(*TWO_MAKERS, options={"manufacturers": ["Acme"]}), "rows")


def test_part_of_a_name_suggests_the_whole():
    rows = [diesel("A", "A", manufacturer="Acme Motor Company of America"), TWO_MAKERS[2]]
    with pytest.raises(InputError, match=r"Choose from Acme Motor Company of America\.$"):
        run(*rows, options={"manufacturers": ["Acme"]})


def test_a_brand_suggests_its_manufacturer(epa):
    with pytest.raises(InputError, match=r"Choose from Toyota\.$"):
        audit(epa / "2024-fe-guide.xlsx", manufacturers="Lexus")


def test_another_manufacturers_rows_are_not_attached(tmp_path):
    write_csv(tmp_path / "t.csv", TWO_MAKERS)
    result = audit(tmp_path / "t.csv", manufacturers="Acme")
    with pytest.raises(OutputError, match="rows from outside the scope"):
        write_pdf(result, tmp_path / "r.pdf", attach_inputs=True)


@pytest.fixture
def resubmit(tmp_path):
    """Audits these rows against the audit before."""
    paths = []

    def again(*rows, decisions=()):
        options = {"previous": paths[-1]} if paths else {}
        if decisions:
            write_csv(tmp_path / "d.csv", decisions)
            options["dispositions"] = tmp_path / "d.csv"
        result = run(*rows, options=options)
        paths.append(tmp_path / f"{len(paths)}.json")
        write_json(result, paths[-1])
        jsonschema.validate(json.loads(to_json(result)), SCHEMA)
        return result

    return again


def states(result):
    return {entry.id: entry.state for entry in result.history}


@pytest.mark.parametrize(
    ("row", "state", "status"),
    [
        (diesel("A1", "Acme", "35.0"), "open", 1),
        (diesel("A1", "Acme"), "corrected", 0),
        (diesel("A3", "Acme"), "withdrawn", 1),
        (diesel("A1", "Acme", ""), "withdrawn", 1),
        (diesel("A1", "Acme", "35.0", co2=""), "withdrawn", 1),
    ],
)
def test_what_becomes_of_a_finding(resubmit, row, state, status):
    resubmit(*TWO_MAKERS[:2])
    result = resubmit(row, TWO_MAKERS[1])
    assert (states(result), result.exit_status) == ({"A1": state}, status)


def test_closure_says_that_the_rest_is_accepted_and_that_a_retest_is_due(cli):
    retest = diesel("A3", "Acme", "35.1", co2=290, confirms="A2")  # 3.5% above 33.9
    write_csv("t.csv", [*TWO_MAKERS[:2], retest])
    write_csv("d.csv", [cells("id=A1 quantity=mpg reported=35.0 decision=accepted reason=Aged")])
    cli("audit", "t.csv", "--json", "first.json", "--letter", "letter.pdf")
    done = cli("audit", "t.csv", "--previous", "first.json", "--dispositions", "d.csv")
    assert "Findings since the earlier audit: 1 accepted." in done.words
    assert "The case stays open until item 2 is settled or accepted." in done.words
    assert "so a retest is due" in " ".join(pdf_pages("letter.pdf"))


def test_several_files_of_decisions_all_apply(cli):
    write_csv("t.csv", TWO_MAKERS)
    for name, mpg in (("A1", "35.0"), ("Z1", "39.0")):
        decision = cells(f"id={name} quantity=mpg reported={mpg} decision=accepted reason=Aged")
        write_csv(f"{name}.csv", [decision])
    first = ("audit", "t.csv", "--dispositions", "A1.csv", "--dispositions")
    assert cli(*first, "Z1.csv").status == 0
    assert "t.csv: it holds no decisions" in cli(*first, "t.csv").err


def test_a_value_that_was_right_before_is_a_new_finding(resubmit):
    resubmit(diesel("A1", "Acme"))
    assert states(resubmit(TWO_MAKERS[0], TWO_MAKERS[2])) == {"A1": "new", "Z1": "new"}


def test_a_withdrawal_stays_until_it_is_accepted(resubmit):
    resubmit(*TWO_MAKERS[:2])
    assert [resubmit(TWO_MAKERS[1]).exit_status for _ in range(2)] == [1, 1]
    void = cells("id=A1 quantity=mpg reported=35.0 decision=accepted reason=Void")
    assert resubmit(TWO_MAKERS[1], decisions=[void]).exit_status == 0
    assert resubmit(TWO_MAKERS[1]).exit_status == 0
    assert resubmit(*TWO_MAKERS[:2]).exit_status == 1


def test_decisions_carry_over_and_stay_on_record(resubmit):
    decision = cells("id=A1 quantity=mpg reported=35.0 decision=rejected reason=No response=Typo")
    resubmit(*TWO_MAKERS[:2], decisions=[decision])
    assert resubmit(*TWO_MAKERS[:2]).findings[0].disposition.reason == "No"
    for _ in range(2):
        result = resubmit(diesel("A1", "Acme"), TWO_MAKERS[1])
        assert [(e.state, e.disposition.response) for e in result.history] == [
            ("corrected", "Typo")
        ]
        assert not result.notices


def test_changes_that_nobody_asked_for_are_listed(resubmit):
    resubmit(*TWO_MAKERS[:2])
    result = resubmit(diesel("A1", "Acme", "35.0", co2=291), diesel("A2", "Acme", "40.7", co2=250))
    assert "only by the amendment of A1" in result.history[0].message
    assert [item.checks[0].id for item in result.items if item.kind == "amendment"] == ["A1", "A2"]
    (notice,) = notices(result, "FE523")
    assert notice.startswith("A2, mpg, had not been questioned. The reported value was 33.9")


def test_a_released_report_serves_as_the_earlier_audit():
    test = diesel("A2", "Acme") | {"manufacturer": "Invented Motors"}
    history = run(test, options={"previous": RELEASE / "report.pdf"}).history
    assert {entry.state for entry in history} == {"withdrawn"}


def edited(source, target, change):
    writer = pypdf.PdfWriter(clone_from=source)
    for attachment in writer.attachment_list:
        if attachment.name == "results.json":
            results = json.loads(attachment.content)
            change(results)
            attachment.content = json.dumps(results).encode()
    writer.write(target)
    return target


def without_findings(results):
    results["checks"] = [check for check in results["checks"] if check["status"] == "match"]
    results |= {"version": "0.0.9", "summary": {"match": len(results["checks"])}}


@pytest.mark.parametrize(
    "change",
    [
        without_findings,
        lambda results: results["notices"].clear(),
        lambda results: results["ledger"][0].update(records=1),
        lambda results: results["notices"][0].update(message="All is well."),
        lambda results: results.update(version="0.1.0", notices=[cells("code=FE504 message=x")]),
        lambda results: results.update(version="0.1.0", summary={"match": 1}),
    ],
)
def test_edited_results_do_not_verify(report, tmp_path, change):
    assert verify(edited(report, tmp_path / "same.pdf", lambda results: None)).agrees
    assert not verify(edited(report, tmp_path / "edited.pdf", change)).agrees


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    private = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Test Reviewer")])
    start = datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)
    builder = x509.CertificateBuilder(
        name, name, private.public_key(), 1, start, start.replace(2099)
    )
    lock = serialization.BestAvailableEncryption(b"secret")
    path = tmp_path_factory.mktemp("key") / "key.p12"
    certificate = builder.sign(private, hashes.SHA256())
    path.write_bytes(pkcs12.serialize_key_and_certificates(b"", private, certificate, None, lock))
    return path


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    write_csv(folder / "t.csv", [row | {"colour": "red"} for row in TWO_MAKERS])
    write_pdf(audit(folder / "t.csv"), folder / "r.pdf", attach_inputs=True)
    return folder / "r.pdf"


def test_a_signed_report_fails_once_a_page_is_changed(cli, key, monkeypatch):
    from pyhanko.pdf_utils import generic, incremental_writer

    write_csv("t.csv", TWO_MAKERS)
    arguments = ("audit", "t.csv", "--pdf", "r.pdf", "--attach-inputs", "--sign", str(key))
    monkeypatch.setenv("FUELECON_SIGNING_PASSPHRASE", "wrong")
    assert "passphrase is wrong" in cli(*arguments).err
    monkeypatch.setenv("FUELECON_SIGNING_PASSPHRASE", "secret")
    assert cli(*arguments).status == 1
    done = cli("verify", "r.pdf")
    assert (done.status, "Test Reviewer" in done.out, "was not checked" in done.out) == (
        0,
        True,
        True,
    )
    writer = incremental_writer.IncrementalPdfFileWriter(io.BytesIO(Path("r.pdf").read_bytes()))
    cover = generic.StreamObject(stream_data=b"1 g 0 0 612 792 re f")
    writer.add_stream_to_page(0, writer.add_object(cover))
    with Path("covered.pdf").open("wb") as stream:
        writer.write(stream)
    assert "changed after it was signed" in verify("covered.pdf").differences[0]


def test_the_letter_asks_for_what_600_312_names(tmp_path):
    day = datetime.date(2025, 3, 14)
    write_letter(
        audit(*EXAMPLE), tmp_path / "l.pdf", addressee="Certification\nOffice", reply_by=day
    )
    text = " ".join(pdf_pages(tmp_path / "l.pdf"))
    for words in (
        "March 14, 2025",
        "28.6 mpg, and we calculate 26.8 mpg under 40 CFR 600.113",
        "City 22 mpg 21 mpg",
    ):
        assert words in text
    assert all(words in text for words in ('"O.14"', "IM-701", "not a determination"))
    with pytest.raises(OutputError, match="--manufacturer"):
        write_letter(run(*TWO_MAKERS), tmp_path / "two.pdf")


def test_explain_takes_part_of_an_id_and_shows_the_top_steps(cli):
    files = list(map(str, EXAMPLE))
    short = cli("explain", "larch plug-in (el", *files, "--quantity", "composite_combined")
    assert "explain --all" in short.out
    (check,) = audit(*EXAMPLE).find("Larch Plug-in (el", "composite_combined")
    assert 4 * len(short.out) < len(explain(check))
    assert "Choose from mpg or cree" in cli("explain", "IM-101", *files, "--quantity", "x").err


def test_the_list_verifies_values_of_the_guide(epa):
    result = audit(epa / "24tstcar.xlsx", epa / "2024-fe-guide.xlsx")
    sides = [*of(result, "city_mpg"), *of(result, "highway_mpg")]
    reproduced = [check for check in sides if check.message.startswith("The tests of")]
    assert len(reproduced) > 150
    assert {(c.status, c.reported == c.recomputed) for c in reproduced} == {("match", True)}
    (notice,) = notices(result, "FE521")
    leads = {check.id for check in sides if f"{check.id} (by " in notice}
    derived = {
        c.id for c in of(result, "city_mpg") if c.basis.citation == "40 CFR 600.210-12(a)(2)"
    }
    assert leads
    assert leads <= derived - {check.id for check in reproduced}


def test_one_manufacturer_of_2024_from_audit_to_closure(cli, epa):
    guide, scope = epa / "2024-fe-guide.xlsx", ("--manufacturer", "MBX")
    first = ("--json", "1.json", "--letter", "letter.pdf", "--xlsx", "1.xlsx")
    assert cli("audit", str(guide), str(epa / "24tstcar.xlsx"), *scope, *first).status == 1
    assert "CLE 450 4MATIC" in " ".join(pdf_pages("letter.pdf"))
    checks = json.loads(Path("1.json").read_text("utf-8"))["checks"]
    assert len({check["manufacturer"] for check in checks}) == 1

    book = openpyxl.load_workbook("1.xlsx")
    header = [cell.value for cell in book["Checks"][1]]
    for row in book["Checks"].iter_rows(min_row=2):
        cell = dict(zip(header, row, strict=True))
        if cell["status"].value in ("discrepancy", "implausible"):
            mended = cell["quantity"].value == "five_year_saving"
            cell["decision"].value = "rejected" if mended else "accepted"
            cell["reason"].value, cell["response"].value = "Reviewed", "Letter of March"
    book.save("decided.xlsx")

    # The resubmission corrects the saving of the EQS 680, in the column for it.
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_path(guide)
    Path("again").mkdir()
    for name in workbook.sheet_names:
        rows = workbook.get_sheet_by_name(name, load_merged_cells=False).to_python(
            skip_empty_area=False
        )
        for row in rows:
            row[150] = 5000 if str(row[3]).startswith("EQS 680") and row[150] == 4000 else row[150]
        with Path("again", f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    again = ("audit", "again", str(epa / "24tstcar.xlsx"), *scope, "--previous", "1.json")
    done = cli(*again, "--dispositions", "decided.xlsx", "--pdf", "2.pdf")
    assert done.status == 3
    assert "1 corrected" in pdf_pages("2.pdf")[0]
    assert "The case stays open until" in pdf_pages("2.pdf")[0]
