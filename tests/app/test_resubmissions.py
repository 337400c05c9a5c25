"""A resubmission is matched with the last round by record, whatever its files are called."""

import csv
import io
import json
import os
import shutil
import time
import zipfile

import jsonschema
import openpyxl
import pytest
from lxml import html

from fuelecon_audit import audit, to_json, verify, write_marked, write_pdf
from fuelecon_audit._app.routes import create_app
from support import DIESEL, EXAMPLE, ROOT, SCHEMA, cells, workbook

FIRST_CHECK = sorted((ROOT / "examples" / "first-check").glob("*.csv"))


def tables_in(paths):
    return {path.stem: list(csv.DictReader(path.read_text().splitlines())) for path in paths}


def as_lines(rows):
    headers = list(dict.fromkeys(name for row in rows for name in row))
    return [headers, *([row.get(name, "") for name in headers] for row in rows)]


def as_csv(*rows):
    csv.writer(text := io.StringIO()).writerows(as_lines(rows))
    return text.getvalue().encode()


def as_zip(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def as_csvs(tables):
    return {f"{name}.csv": as_csv(*rows) for name, rows in tables.items()}


FORMATS = {
    "csv": as_csvs,
    "xlsx": lambda tables: {"all.xlsx": workbook(*((n, as_lines(r)) for n, r in tables.items()))},
    "zip": lambda tables: {"all.zip": as_zip(as_csvs(tables))},
    "json": lambda tables: {"all.json": json.dumps(tables).encode()},
}


def diesel(id, mpg="33.9", **more):
    return DIESEL | {"test_id": id, "reported_mpg": mpg} | more


class RefusedError(Exception):
    pass


class Case:
    """One case, through the app's own pages."""

    def __init__(self, folder, files=None):
        self._client, self.folder = create_app(folder, "secret").test_client(), folder / "case-001"
        self.get("/?token=secret")
        if files:
            self.post("/cases", files=files)

    def get(self, path):
        return self._client.get(path, base_url="http://127.0.0.1:8123")

    def post(self, path, fields=(), files=()):
        uploads = [(io.BytesIO(data), name) for name, data in dict(files).items()]
        state = self._client.post(
            path,
            base_url="http://127.0.0.1:8123",
            data=dict(fields) | {"files": uploads},
            headers={"Accept": "application/json"},
        ).json
        job = state.get("job")
        while not ("go" in state or "error" in state):
            time.sleep(0.04)
            state = self.get(job).json
        if "error" in state:
            raise RefusedError(state["error"])
        return state["go"]

    def send(self, files):
        return Preview(self, self.post("/cases/case-001/rounds", files=files))

    def files(self, round):
        return sorted(path.name for path in self.folder.glob(f"round-{round}/submitted/*"))

    def hidden(self):
        return [path.name for path in self.folder.glob(".*") if path.is_dir()]


class Preview:
    def __init__(self, case, address):
        self.case, self.address = case, address
        self.page = html.fromstring(case.get(address).text)
        self.text = " ".join(self.page.find(".//main").text_content().split())

    def _rows(self, path):
        return [[cell.text_content().strip() for cell in row] for row in self.page.xpath(path)]

    @property
    def counts(self):
        words = ("changed", "added", "unchanged", "missing", "carried")
        return {
            title: {w: int(n) for w, n in zip(words, numbers, strict=True) if n.isdecimal()}
            for title, *numbers in self._rows("//div[@class='overview']//tbody/tr")
        }

    @property
    def changes(self):
        return [tuple(row[-3:]) for row in self._rows("//table[@class='data changes']/tbody/tr")]

    def add(self, **answers):
        fields = {name.replace("_", "-"): answer for name, answer in answers.items()}
        headers = self.page.xpath("string(//input[@name='headers']/@value)")
        self.case.post(self.address, fields | {"headers": headers})
        return audit(self.case.folder)


@pytest.fixture
def start(tmp_path):
    (tmp_path / "cases").mkdir()
    return lambda files: Case(tmp_path / "cases", files)


def verdicts(result):
    return {(c.manufacturer, c.id, c.quantity, c.status, c.reported) for c in result.checks}


def reported(result):
    return {c.id: str(c.reported) for c in result.checks if c.quantity == "mpg"}


@pytest.mark.parametrize(
    ("first", "second", "third"),
    [
        ("csv", "csv", "xlsx"),
        ("xlsx", "csv", "zip"),
        ("zip", "json", "csv"),
        ("json", "zip", "json"),
    ],
)
def test_three_rounds_give_what_one_corrected_submission_would(start, first, second, third):
    tables = tables_in(EXAMPLE)
    case = start(FORMATS[first](tables))
    (slip,) = (row for row in tables["tests"] if row["reported_mpg"] == "28.6")
    slip["reported_mpg"] = "26.8"
    preview = case.send(FORMATS[second]({"tests_rev2": tables["tests"]}))
    assert preview.counts["Tests"] == {"changed": 1, "unchanged": len(tables["tests"]) - 1}
    assert preview.counts["Labels"] == {"carried": len(tables["labels"])}
    assert preview.changes == [("Reported fuel economy (mpg)", "28.6", "26.8")]
    assert verdicts(preview.add()) == verdicts(audit(tables=tables))

    tables["labels"][0]["reported_label_city"] = "21"
    result = case.send(FORMATS[third]({"one": tables["labels"][:1]})).add(missing_0="kept")
    assert verdicts(result) == verdicts(audit(tables=tables))
    assert sum(each.records for each in result.context.ledger) == sum(map(len, tables.values()))
    assert verdicts(audit(case.folder / "round-3" / "submitted")) == verdicts(result)
    jsonschema.validate(json.loads(to_json(result)), SCHEMA)
    write_marked(result, marked := case.folder.parent / "marked.xlsx")
    assert verdicts(audit(marked)) == verdicts(result)
    assert not any(name[0].isdigit() for name in openpyxl.load_workbook(marked).sheetnames)
    assert case.hidden() == []


def test_the_ledger_counts_what_was_superseded_and_verify_repeats_the_audit(start, tmp_path):
    case = start({"a.zip": as_zip({"t.csv": as_csv(*map(diesel, "ABC"))})})
    preview = case.send({"b.csv": as_csv(diesel("A", "34.0"))})
    result = preview.add(missing_0="ticked", ticked_0="01")
    assert reported(result) == {"A": "34.0", "B": "33.9"}
    old = result.context.ledger[0]
    assert (old.file, old.rows, old.records, old.superseded) == ("01-a.zip/t.csv", 4, 1, 2)
    write_pdf(result, report := tmp_path / "r.pdf", attach_inputs=True)
    for given in ([], [case.folder], [case.folder / "round-2" / "submitted"]):
        assert verify(report, *given).differences == ()


def test_missing_records_must_be_answered_for_and_stay_withdrawn(start):
    case = start({"t.csv": as_csv(*map(diesel, "ABC"))})
    preview = case.send({"t.csv": as_csv(diesel("A"))})
    assert preview.page.xpath("//input[@checked]") == []
    for answers in ({}, {"missing_0": "ticked", "ticked_0": "00"}):
        with pytest.raises(RefusedError, match="withdrawn"):
            preview.add(**answers)
    assert reported(preview.add(missing_0="ticked", ticked_0="10")).keys() == {"A", "C"}
    assert case.files(2) == ["01-t.csv", "02-t.csv"]
    preview = case.send({"u.csv": as_csv(diesel("D"))})
    assert preview.counts == {"Tests": {"added": 1, "missing": 2}}
    assert reported(preview.add(missing_0="withdrawn")).keys() == {"D"}
    assert case.files(3) == ["03-u.csv"]


def test_a_table_is_withdrawn_by_a_tick_or_asked_about_when_it_comes_empty(start):
    tables = tables_in(FIRST_CHECK)
    case = start(as_csvs(tables))
    preview = case.send({"l.csv": ",".join(tables["labels"][0]).encode() + b"\n"})
    assert list(preview.counts.items())[:2] == [
        ("Labels", {"missing": 1}),
        ("Five cycle", {"carried": 1}),
    ]
    result = preview.add(missing_0="withdrawn", carried_1="withdrawn")
    assert verdicts(result) == verdicts(audit(tables={"tests": tables["tests"]}))


def test_a_file_that_takes_anothers_place_keeps_its_name_in_any_alphabet(start):
    case = start({"試験.csv": as_csv(diesel("A")), "परीक्षण.CSV": as_csv(diesel("B"))})
    case.send({"परीक्षण.csv": as_csv(diesel("B", "34"))}).add(missing_0="kept")
    assert case.files(1) == case.files(2) == ["01-試験.csv", "02-परीक्षण.csv"]


def test_a_sheet_with_no_live_record_has_no_gaps(start):
    tables = tables_in(FIRST_CHECK)
    odd = [row | {"mystery": "4.5"} for row in tables["tests"]]
    case = start(FORMATS["xlsx"](tables | {"tests": odd}))
    assert audit(case.folder).outcome == "incomplete"
    result = case.send({"t.csv": as_csv(*tables["tests"])}).add()
    assert verdicts(result) == verdicts(audit(*FIRST_CHECK))
    assert not any("mystery" in notice.message for notice in result.notices)


def test_records_that_are_columns_are_replaced_too(start, tmp_path):
    turned = list(zip(*as_lines([diesel("A", "99"), diesel("B")]), strict=True))
    case = start({"t.xlsx": workbook(("t", turned))})
    result = case.send({"a.csv": as_csv(diesel("A"))}).add(missing_0="kept")
    write_marked(result, tmp_path / "m.xlsx")
    assert reported(result) == reported(audit(tmp_path / "m.xlsx")) == {"A": "33.9", "B": "33.9"}


CAR = cells("model_type=M model_year=2024 category=domestic_car production=10 footprint=45")
LABEL = cells("model_type=M method=derived")


@pytest.mark.parametrize(
    ("old", "new", "counts"),
    [
        ([CAR], [CAR | {"footprint": "47"}], {"changed": 1}),
        ([CAR], [CAR | {"category": "light_truck"}], {"changed": 1}),
        ([CAR | {"model_year": ""}], [CAR], {"changed": 1}),
        ([CAR], [CAR | {"model_year": "2025"}], {"added": 1, "missing": 1}),
        (
            [CAR, CAR | {"footprint": "50", "production": "20"}],
            [CAR | {"footprint": "51", "production": "20"}],
            {"changed": 1, "missing": 1},
        ),
        (
            [CAR, CAR | {"footprint": "50"}],
            [CAR | {"footprint": "51"}],
            {"added": 1, "missing": 2},
        ),
        ([LABEL], [LABEL | {"fuel": "diesel"}], {"changed": 1}),
        ([LABEL | {"fuel": "e85"}], [LABEL | {"fuel": "gasoline"}], {"added": 1, "missing": 1}),
        ([diesel("A", phase="1")], [diesel("A", phase="2")], {"added": 1, "missing": 1}),
        ([diesel("")], [diesel("", "34")], {"added": 1, "missing": 1}),
        ([diesel("")], [diesel("")], {"unchanged": 1}),
        ([diesel("A"), diesel("A", "34")], [diesel("A")], {"changed": 1}),
        (
            [CAR | {"manufacturer": "Ours, Inc."}],
            [CAR | {"manufacturer": "OURS"}],
            {"unchanged": 1},
        ),
        ([diesel("A", manufacturer="Ours")], [diesel("A")], {"unchanged": 1}),
    ],
)
def test_which_record_is_meant(start, old, new, counts):
    preview = start({"a.csv": as_csv(*old)}).send({"b.csv": as_csv(*new)})
    assert list(preview.counts.values()) == [counts]


def test_a_manufacturer_replaces_only_its_own_records(start, tmp_path):
    ours, theirs = (diesel("A", "99", manufacturer=name) for name in ("Ours", "Strangers"))
    sheets = (("ours", as_lines([ours])), ("Strangers", as_lines([theirs])))
    case = start({"both.xlsx": workbook(*sheets)})
    preview = case.send({"fix.csv": as_csv(theirs | {"reported_mpg": "33.9"})})
    assert preview.counts == {"Tests of Strangers": {"changed": 1}, "Tests of Ours": {"carried": 1}}
    assert [check.manufacturer for check in preview.add().findings] == ["Ours"]
    for name, other in (("Ours", "Strangers"), ("Strangers", "Ours")):
        result = audit(case.folder, manufacturers=name)
        assert other not in to_json(result)
        write_pdf(result, report := tmp_path / f"{name}.pdf")
        assert verify(report, case.folder).differences == ()
    assert "name no manufacturer" in case.send({"whose.csv": as_csv(diesel("A"))}).text


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ({"manufacturer": "Strangers"}, "name Strangers, but this case is about Ours"),
        ({"manufacturer": ""}, "replace every record that named Ours"),
        ({"model_year": "2025"}, "model year 2025, but this case is about 2024"),
    ],
)
def test_the_files_of_another_case_are_questioned(start, other, words):
    own = diesel("A", "99", manufacturer="Ours", model_year="2024")
    preview = start({"a.csv": as_csv(own)}).send({"a.csv": as_csv(own | other)})
    assert words in preview.text
    with pytest.raises(RefusedError, match="Confirm that they belong"):
        preview.add()
    assert preview.add(belongs="on").outcome == "needs_action"


@pytest.mark.parametrize(("answer", "outcome"), [("kept", "incomplete"), ("withdrawn", "verified")])
@pytest.mark.parametrize("unread", [{"scan.pdf": b"%PDF-1.4"}, {"odd.csv": b"a,b\n1.5,2.5\n"}])
def test_what_could_not_be_read_is_asked_about(start, answer, outcome, unread):
    case = start({"all.zip": as_zip({"a.csv": as_csv(diesel("A")), **unread})})
    preview = case.send({"b.csv": as_csv(diesel("B"))})
    with pytest.raises(RefusedError, match="could not be read"):
        preview.add(missing_0="kept")
    assert preview.add(missing_0="kept", unread_0=answer).outcome == outcome


@pytest.mark.parametrize("damaged", ["bad.xlsx", "bad.zip"])
def test_a_refused_round_gives_what_could_be_read_of_it(start, damaged):
    tables = tables_in(FIRST_CHECK)
    no_fuel = [
        {name: cell for name, cell in row.items() if name != "fuel"} for row in tables["tests"]
    ]
    case = start(FORMATS["xlsx"](tables))
    # A refused drop starts no case, but a case that an earlier release started may hold one.
    (workbook,) = case.folder.glob("round-1/submitted/*")
    (refused,) = FORMATS["xlsx"](tables | {"tests": no_fuel}).values()
    workbook.write_bytes(refused)
    workbook.with_name(f"02-{damaged}").write_bytes(b"PK\x03\x04 cut off")
    case.post("/cases/case-001/audit")
    assert "could not be audited" in case.get("/cases/case-001/").text
    preview = case.send({"t.csv": as_csv(*tables["tests"])})
    result = preview.add(unread_0="withdrawn", unread_1="withdrawn")
    assert verdicts(result) == verdicts(audit(*FIRST_CHECK))


def test_files_that_would_stop_the_audit_are_not_added(start):
    preview = start({"a.csv": as_csv(diesel("A"))}).send({"b.xlsx": b"PK\x03\x04 cut off"})
    assert "cannot be added" in preview.text
    assert ("b.xlsx" in preview.text, "Add the round" in preview.text) == (True, False)


def test_new_headers_are_mapped_before_the_round_is_added(start):
    case = start({"a.csv": as_csv(diesel("A", "99"))})
    early = case.send({"b.csv": as_csv(diesel("A")).replace(b"test_id", b"Lauf")})
    assert "Lauf" in case.get("/cases/case-001/headers").text
    case.post("/cases/case-001/headers", {"header": "Lauf", "column": "test_id", "unit": ""})
    with pytest.raises(RefusedError, match="headers changed"):
        early.add()
    assert reported(Preview(case, early.address).add()) == {"A": "33.9"}


def test_a_cancel_leaves_nothing_and_an_old_preview_is_refused(start):
    case = start({"a.csv": as_csv(diesel("A"))})
    canceled, old, added = (case.send({"a.csv": as_csv(diesel("A", mpg))}) for mpg in "123")
    case.post(f"{canceled.address}/cancel")
    assert len(case.hidden()) == 2
    added.add()
    for each in (canceled, old, added):
        with pytest.raises(RefusedError, match="no longer waiting"):
            each.add()
    before_taking_back = case.send({"a.csv": as_csv(diesel("A", "4"))})
    case.post("/cases/case-001/rounds/2/set-aside")
    with pytest.raises(RefusedError, match="last round changed"):
        before_taking_back.add()
    assert (reported(audit(case.folder)), case.hidden()) == ({"A": "33.9"}, [])


def test_a_marked_workbook_stays_data_beside_a_file_that_it_was_made_from(start, tmp_path):
    case = start({"a.csv": as_csv(diesel("A"))})
    write_marked(audit(case.folder), tmp_path / "m.xlsx")
    case.send({"a.csv": as_csv(diesel("A", "99"), diesel("B"))}).add()
    result = case.send({"m.xlsx": (tmp_path / "m.xlsx").read_bytes()}).add(missing_0="kept")
    assert reported(result) == {"A": "33.9", "B": "33.9"}
    write_marked(result, tmp_path / "again.xlsx")
    sheets = openpyxl.load_workbook(tmp_path / "again.xlsx")
    assert 99 not in [cell.value for sheet in sheets for row in sheet for cell in row]


def test_a_case_of_format_1_takes_a_resubmission(tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "release" / "0.3.0" / "case", tmp_path / "case-001")
    case, before = Case(tmp_path), verdicts(audit(folder))
    last = max(folder.glob("round-*"))
    preview = case.send({path.name: path.read_bytes() for path in last.glob("submitted/*")})
    assert {word for counts in preview.counts.values() for word in counts} == {"unchanged"}
    assert verdicts(preview.add()) == before


def test_text_stays_text(start):
    name = "<img src=x>{{ 7 * 7 }}"
    case = start({"a.csv": as_csv(diesel(name, manufacturer=name))})
    preview = case.send({"b.csv": as_csv(diesel(name, name), diesel("B", manufacturer=name))})
    assert preview.changes == [("Reported fuel economy (mpg)", "33.9", f"{name} (unusable)")]
    assert preview.page.xpath("//img") == []


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_a_round_has_the_permissions_of_any_new_folder(start):
    case = start({"a.csv": as_csv(diesel("A"))})
    case.send({"b.csv": as_csv(diesel("A"))}).add()
    (usual := case.folder / "usual").mkdir()
    folders = [*case.folder.glob("round-*"), *case.folder.glob("round-*/submitted")]
    assert [each.stat().st_mode for each in folders] == [usual.stat().st_mode] * 4
