"""The commands."""

import json
import re
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import jsonschema
import pytest

from fuelecon_audit import audit, to_json
from support import APPENDIX, BIODIESEL, DIESEL, EXAMPLE, ROOT, SCHEMA, cells, write_csv

GOOD = APPENDIX | {"reported_mpg": "27.9"}
WRONG = GOOD | cells("test_id=W reported_mpg=29.7")


def test_the_example_covers_every_fuel_and_its_planted_mistakes_are_found(cli):
    done = cli("audit", *EXAMPLE, "--json", "-")
    results = json.loads(done.out)
    flagged = {
        (c["id"], c["quantity"]): c.get("causes")
        for c in results["checks"]
        if c["status"] in ("discrepancy", "invalid", "within_rounding")
    }
    assert flagged == {
        ("IM-101", "mpg"): ["digits-transposed"],
        ("IM-301", "cree"): ["deterioration-omitted"],
        ("IM-302", "mpg"): ["co2-not-rounded"],
        ("IM-702", "mpg"): None,
        ("IM-702", "cree"): None,
        ("Alder 2.0 A8", "label_city"): ["carried-from-test"],
        ("Invented Motors 2024 domestic_car", "cafe"): ["carried-from-test"],
    }
    matched = {c["fuel"] for c in results["checks"] if c["status"] == "match" and "fuel" in c}
    assert matched == {plugin["name"] for plugin in results["plugins"]}
    assert done.status == 1
    assert cli("audit", *EXAMPLE, "--json", "-").out == done.out


def test_the_json_of_a_finding(cli):
    results = json.loads(cli("audit", write_csv("t.csv", [GOOD, WRONG]), "--json", "-").out)
    assert results["format"] == 1
    assert results["summary"] == {"discrepancy": 1, "match": 1}
    expected = cells(
        "id=W quantity=mpg status=discrepancy code=FE101 reported=29.7 "
        "recomputed=27.9 low=27.8 high=28.0 direction=higher"
    )
    assert results["checks"][1].items() >= expected.items()
    assert results["checks"][1]["source"] == {"file": "t.csv", "row": 3}
    assert "code" not in results["checks"][0]


def test_real_output_fits_the_schema_and_the_schema_names_every_field(cli):
    neighbours = [
        cells(
            f"test_id=N{n} fuel=gasoline hc=0 co=0 co2=300.0 "
            f"reported_mpg={30.3 if n == 2 else 29.6}"
        )
        for n in range(6)
    ]
    write_csv("d.csv", [cells("id=IM-101 quantity=mpg reported=28.6 decision=accept reason=r")])
    options = ["--dispositions", "d.csv", "--plugin-file", BIODIESEL, "--json", "-"]
    neighbours.append(DIESEL | cells("co2_df_add=5 aged_components=yes reported_cree=300"))
    results = json.loads(cli("audit", *EXAMPLE, write_csv("n.csv", neighbours), *options).out)
    jsonschema.validate(results, SCHEMA)
    fields = {field for check in results["checks"] for field in check}
    assert fields | {"record"} == SCHEMA["$defs"]["check"]["properties"].keys()
    assert results.keys() | {"history", "loads"} == SCHEMA["properties"].keys()


def test_the_summary_leads_with_what_needs_action_and_counts_what_it_leaves_out(cli):
    write_csv("t.csv", [GOOD, *(WRONG | {"test_id": f"W{n}"} for n in range(25))])
    done = cli("audit", "t.csv")
    assert done.out.startswith("25 problems need action.\nThey account for 25 findings.")
    assert done.out.index("W0, fuel") < done.out.index("All checks")
    assert "W24, fuel" not in done.out
    assert "and 5 more" in done.out
    assert "W24, fuel" in cli("audit", "t.csv", "--all").out


def test_a_calculator_prints_its_values(cli):
    assert "T, fuel economy: 27.9 mpg" in cli("audit", write_csv("t.csv", [APPENDIX])).out


def test_nothing_checked_is_exit_2_with_the_reason(cli):
    done = cli("audit", write_csv("t.csv", [GOOD | {"fuel": "coal"}]), "--json", "r.json")
    assert done.status == 2
    assert "No plugin handles" in done.err
    assert Path("r.json").exists()


@pytest.mark.parametrize("command", [["audit"], ["explain", "[red]\x1b[2J\u202e"]])
def test_submitted_text_stays_text(cli, command):
    done = cli(*command, write_csv("t.csv", [WRONG | {"test_id": "[red]\x1b[2J\u202e"}]))
    assert r"[red]\x1b[2J\u202e" in done.out
    assert not {"\x1b", "\u202e"} & set(done.out)


def test_explain(cli):
    done = cli("explain", "W", write_csv("t.csv", [GOOD, WRONG | {"co2": "317.2"}]))
    assert "CO2 317.2 317 g/mi" in done.words
    assert (
        "mpg = 5174 × 10^4 × CWF × SG / ((CWF × HC + 0.429 × CO + 0.273 × CO2) "
        "× (0.6 × SG × NHV + 5471))"
    ) in done.words
    assert done.status == 0
    assert "= 27.89838, rounded to 27.9 mpg" in done.words
    assert cli("explain", "nobody", "t.csv").status == 2


def test_rule_explains_every_code_that_the_source_uses(cli):
    source = "".join(path.read_text("utf-8") for path in (ROOT / "fuelecon_audit").rglob("*.py"))
    declared = re.findall(r'(\w+) = CODES.add\(\s*"(FE\d+)"', source)
    assert sorted(code for _, code in declared) == re.findall(r"FE\d+", cli("rule").out)
    words = Counter(re.findall(r"\w+", source))
    for name, code in declared:
        assert words[name] > 1, f"nothing gives {code}"
        assert re.match(rf"{code} .+ Why .+ Citation .+ To do .+", cli("rule", code.lower()).words)


def test_an_unknown_code_is_an_error(cli):
    assert cli("rule", "FE999").status == 2


@pytest.mark.parametrize(
    "options",
    [
        "--json t.csv",
        "--xlsx ./t.csv",
        "--pdf link",
        "--json no/r.json",
        "--json a --html a",
        "--pdf -",
        "--json .",
    ],
)
def test_a_bad_output_path_writes_nothing(cli, options):
    before = Path(write_csv("t.csv", [GOOD])).read_bytes()
    Path("link").symlink_to("t.csv")
    assert cli("audit", "t.csv", *options.split()).status == 2
    assert Path("t.csv").read_bytes() == before
    assert sorted(path.name for path in Path().iterdir()) == ["link", "t.csv"]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interruption_leaves_the_old_file_and_no_partial_one(tmp_path, stop):
    write_csv(tmp_path / "t.csv", [GOOD])
    (tmp_path / "r.json").write_text(earlier := to_json(audit(tmp_path / "t.csv")))
    script = f"""
import signal
from fuelecon_audit._api import writing
from fuelecon_audit._cli import main
def pieces(result):
    yield "half"
    signal.raise_signal({int(stop)})
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)
writing.json_pieces = pieces
main()
"""
    command = [sys.executable, "-c", script, "audit", "t.csv", "--json", "r.json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 130
    assert "Traceback" not in done.stderr
    assert {path.name for path in tmp_path.iterdir()} == {"t.csv", "r.json"}
    assert (tmp_path / "r.json").read_text() == earlier


def loaded_by_an_audit(*files):
    script = (
        "import sys; from fuelecon_audit._cli import run; run(sys.argv[1:]); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, "audit", *files]
    loaded = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout.split()
    assert "fuelecon_gasoline" in loaded
    return set(loaded)


def test_heavy_libraries_wait_until_they_are_needed():
    heavy = {"weasyprint", "matplotlib", "openpyxl", "jinja2", "rich", "pypdf"}
    assert not heavy & loaded_by_an_audit(*EXAMPLE)


def test_tests_alone_need_no_code_of_labels_or_fleets(tmp_path):
    loaded = loaded_by_an_audit(write_csv(tmp_path / "t.csv", [DIESEL]))
    assert (
        not {f"fuelecon_audit._regulation.{m}" for m in ("labels.label", "fleets.fleet")} & loaded
    )
