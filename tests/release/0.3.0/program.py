"""A program that uses all that 0.3.0 added to the Python API. Run it in an empty folder."""

import importlib
import inspect
import json
from pathlib import Path

import docx
import openpyxl
import pandas
import pypdf

import fuelecon_audit as fa

HERE = Path(__file__).parent

for name, promised in json.loads((HERE / "names.json").read_text("utf-8")).items():
    module, _, attribute = name.rpartition(".")
    found = getattr(importlib.import_module(module), attribute)
    assert set(promised["members"]) <= set(dir(found)), name
    if promised["parameters"]:
        assert set(promised["parameters"]) <= set(inspect.signature(found).parameters), name

result = fa.audit(HERE / "submission", manufacturers=["Invented Motors"])
assert isinstance(result.outcome, fa.Outcome)
assert result.outcome == "needs_action"
problem = result.problems[0]
assert isinstance(problem, fa.Problem)
assert (problem.number, problem.accepted) == (1, False)
assert "IM-101" in problem.title
assert [check.quantity for check in problem.checks] == ["mpg", "label_city", "cafe"]
assert "off_cycle_credits" in {check.quantity for check in result.checks if check.claim}
assert len(pandas.DataFrame(result.to_records())) == len(result.checks)

fa.write_marked(result, "marked.xlsx", marking="M")
assert openpyxl.load_workbook("marked.xlsx").sheetnames
fa.write_letter(result, "letter.docx", addressee="Certification Office")
assert docx.Document("letter.docx").paragraphs
fa.write_pdf(result, "report.pdf", title="Review", templates=HERE / "agency")
pages = pypdf.PdfReader("report.pdf").pages
text = " ".join(word for page in pages for word in page.extract_text().split())
for words in ("Review: needs_action", "After claims.", "After unverified."):
    assert words in text, words

# 2778 / 0.273 / 300 = 33.92 mpg
test = {"test_id": "T", "fuel": "diesel", "hc": 0, "co": 0, "co2": 300, "reported_mpg": 33.9}
for given in (pandas.DataFrame([test]), {"tests": pandas.DataFrame([test])}, {"tests": [test]}):
    assert fa.audit(given).to_records()[0]["status"] == "match"
Path("export.csv").write_text("Run,fuel,hc,co,co2,reported_mpg\nT,diesel,0,0,300,33.9\n")
Path("columns.csv").write_text("header,column,unit\nRun,test_id,\n")
assert fa.audit("export.csv", columns="columns.csv").find("T", "mpg")[0].status == "match"

# The example of 40 CFR 86.144-94.
bag = {
    "phase": 1, "vmix": "2595.0", "humidity": "48.0", "hc_exhaust": "105.8", "hc_air": "12.1",
    "co_exhaust": "306.6", "co_air": "15.3", "co2_exhaust": "1.43", "co2_air": "0.032",
    "h_to_c": "2.5", "reported_hc_g": "4.03",
}  # fmt: skip
fuels = ("naphtha", "new_naphtha", "kerosene", "butane")
naphtha = {"fuel": "naphtha", "model_year": 2024, "co2": 300, "manufacturer": "Invented Motors"}
tests = [
    naphtha | {"test_id": "N", "bonus": "1.1", "reported_mpg": "33.0"},
    naphtha | {"test_id": "O", "manufacturer": "Other Motors", "reported_mpg": "30.0"},
]
result = fa.audit({"tests": tests}, plugin_files=[HERE / "plugin.py"])
assert result.find("N", "mpg")[0].status == "match"
assert any(check.claim for check in result.checks)
assert {check.manufacturer for check in result.findings} == {"Other Motors"}
bags = [bag | {"test_id": fuel, "fuel": fuel} for fuel in fuels]
result = fa.audit({"bags": bags}, plugin_files=[HERE / "plugin.py"])
grams = {c.basis.fuel: c.recomputed for c in result.checks if c.quantity == "hc_g"}
assert [round(float(grams[fuel]), 1) for fuel in fuels] == [4.0, 4.0, 4.0, 4.2], grams
print("All of the API works.")
