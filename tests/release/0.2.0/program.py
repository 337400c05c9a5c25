"""A program that uses all that 0.2.0 added to the Python API. Run it in an empty folder."""

import datetime
import importlib
import inspect
import json
from decimal import Decimal as D
from pathlib import Path

import pypdf

import fuelecon_audit as fa

HERE = Path(__file__).parent

for name, promised in json.loads((HERE / "names.json").read_text("utf-8")).items():
    module, _, attribute = name.rpartition(".")
    found = getattr(importlib.import_module(module), attribute)
    assert set(promised["members"]) <= set(dir(found)), name
    if promised["parameters"]:
        assert set(promised["parameters"]) <= set(inspect.signature(found).parameters), name

result = fa.audit(
    HERE / "submission",
    manufacturers=["Invented Motors"],
    previous=HERE / "first.json",
    dispositions=[HERE / "decided.xlsx", HERE / "decisions.json"],
)
assert {check.manufacturer for check in result.checks} <= {"Invented Motors", None}
(check,) = result.find("IM-301", "cree")
assert check.disposition.response == "Letter of March 3"
assert "Deterioration" in fa.explain(check, steps=3) or "deterioration" in fa.explain(check, 3)
(entry,) = (each for each in result.history if (each.id, each.quantity) == ("IM-301", "cree"))
assert isinstance(entry, fa.Progress)
assert (entry.state, entry.needs_action) == ("open", False)
assert entry.disposition.decision == "accepted"
assert isinstance(entry.message, str)

fa.write_xlsx(result, "results.xlsx", case="C", marking="M")
fa.write_letter(
    result, "letter.pdf", addressee="Certification Office", reply_by=datetime.date(2025, 3, 14),
    reviewer="R", case="C", marking="M", templates=HERE / "agency", sign=None, passphrase=None,
)  # fmt: skip
text = " ".join(page.extract_text() for page in pypdf.PdfReader("letter.pdf").pages)
for block in ("opening", "values", "labels", "information", "closing"):
    assert f"After {block}." in text
assert "Test Reviewer" in fa.verify(HERE / "signed.pdf").signers[0]

ether = {"fuel": "ether", "model_year": 2024, "sg": "0.668", "cwf": "0.521", "co2": 300}
ammonia = {"fuel": "ammonia", "model_year": 2024, "vehicle_id": "V", "kg_per_mile": "0.1"}
tables = {
    "tests": [
        ether | {"test_id": "E", "unburned": 1, "reported_mpg": "16.0", "reported_cree": 302},
        ammonia | {"test_id": "A1", "cycle": "ftp", "reported_range": 400},
        ammonia | {"test_id": "A2", "cycle": "hfet"},
    ],
    "sales": [
        {"model_type": "M", "base_level": "B", "configuration": 1, "sales": 1, "vehicle_id": "V"}
    ],
    "labels": [{"model_type": "M", "method": "two_cycle", "reported_label_combined": 46}],
}
result = fa.audit(tables=tables, plugin_files=[HERE / "plugin.py"])
found = {(check.id, check.quantity): check for check in result.checks}
for subject in (("E", "mpg"), ("E", "cree"), ("E", "each_test"), ("A1", "range")):
    assert found[subject].status == "match", subject
assert found["M", "label_combined"].recomputed == D(46)
print("All of the API works.")
