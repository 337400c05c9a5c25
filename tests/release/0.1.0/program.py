"""A program written against 0.1.0 that uses all of its Python API. Run it in an empty folder."""

import json
from decimal import Decimal as D
from pathlib import Path
from typing import ClassVar

import pytest

import fuelecon_audit as fa
from fuelecon_audit.testing import FuelConformance

HERE = Path(__file__).parent
FILES = sorted((HERE / "submission").iterdir())
PLUGIN = HERE / "plugin.py"

result = fa.audit(
    *FILES, tables=None, edition=None, strict=False, dispositions=HERE / "decided.xlsx",
    third_party=True, use={}, plugin_files=[PLUGIN],
)  # fmt: skip
assert isinstance(result, fa.Result)
assert result.exit_status == 1
assert result.summary["discrepancy"] == 1
assert [each.name for each in result.inputs] == [path.name for path in FILES]
assert all(len(each.sha256) == 64 for each in result.inputs)
(plugin,) = (each for each in result.plugins if each.third_party)
assert plugin.name == "plugin"
assert plugin.version.startswith("sha256:")
assert plugin.distribution == "file plugin.py"
assert plugin.fuels == ("spirit", "flywheel")
assert len(plugin.hooks) == 6
assert plugin.approvals["spirit"].last_model_year == 2030
assert plugin.error is None
assert all(isinstance(each, fa.Notice) and each.code and each.message for each in result.notices)

checks = {(check.id, check.quantity): check for check in result.checks}
check = checks["R-3", "mpg"]
assert isinstance(check, fa.Check)
assert check in result.findings
assert check.status is fa.Status.DISCREPANCY
assert check.status == "discrepancy"
assert check.code == "FE101"
assert "39.3" in check.message
assert check.reported == D("39.3")
assert check.recomputed == D("33.9")
assert check.low <= check.recomputed <= check.high
assert check.causes == ("digits-transposed",)
assert check.direction == "higher"
assert check.difference_percent == D("15.93")
assert check.favours_manufacturer is True
assert check.manufacturer == "Invented Motors"
assert check.cycle == "ftp"
assert check.accepted is True
assert check.source.file == "tests.csv"
assert check.source.sheet is None
assert check.source.row == 4
assert checks["R-4", "mpg"].source.column == "I (co)"
assert check.basis.citation == "40 CFR 600.113-12(i)(1)"
assert check.basis.edition == "2012"
assert check.basis.plugin == "diesel"
assert check.basis.fuel == "diesel"
assert check.basis.unit == "mpg"
assert check.basis.unconfirmed == ()
assert check.impact.changes_label is False
assert check.impact.message
assert check.neighbourhood is None
assert check.disposition.decision == "accepted"
assert check.disposition.reason == "Refiled as 33.9"
assert check.disposition.reviewer == "Reviewer 1"
assert "rounded to 33.9" in fa.explain(check)

rows = [
    {"test_id": f"N{n}", "fuel": "gasoline", "hc": 0, "co": 0, "co2": "300.0", "reported_mpg": mpg}
    for n, mpg in enumerate(["29.6", "29.6", "30.3", "29.6", "29.6"])
]
(odd,) = fa.audit(tables={"tests": rows}, third_party=False).findings
assert [name for name, _ in odd.neighbourhood.factors] == ["N0", "N1", "N2", "N3", "N4"]
assert odd.neighbourhood.low < odd.neighbourhood.high

spirit = {"fuel": "S1", "model_year": 2020, "hc": 0, "co": 1, "co2": 300, "sg": "0.8"}
rows = [
    spirit | {"test_id": "S", "cwf": "0.85", "moisture": "0.2", "reported_cree": 300},
    spirit | {"test_id": "D", "cwf": "0.85", "grade": "damp", "reported_mpg": "31.2"},
    spirit | {"test_id": "I", "cwf": "1", "sg": "0.4", "reported_mpg": "31.2"},
    spirit | {"test_id": "A", "sg": "0.743", "aromatics": 30, "t10": 127, "t50": 221, "t90": 312},
    {"test_id": "F", "fuel": "flywheel", "model_year": 2020, "energy_wh_mi": 200, "target_co2": 0},
]
found = {
    (c.id, c.quantity): c for c in fa.audit(tables={"tests": rows}, plugin_files=PLUGIN).checks
}
assert found["S", "mpg"].recomputed == D("31.2")
assert found["S", "cree"].status == "permitted"
assert found["S", "dryness"].code == "SP001"
assert found["D", "mpg"].status == "not_checked"
assert found["I", "mpg"].status == "invalid"
assert found["A", "cwf"].recomputed == D("0.866")
assert found["F", "mpg"].recomputed == D("168.5")
assert found["F", "cree"].recomputed == 100

assert fa.calculate("mpg", fuel="diesel", hc=0.05, co=0.2, co2=300) == D("33.9")

cover = {"title": "T", "reviewer": "R", "case": "C", "marking": "M", "templates": HERE / "agency"}
fa.write_json(result, "results.json")
fa.write_xlsx(result, "results.xlsx")
fa.write_html(result, "report.html", **cover)
fa.write_pdf(result, "report.pdf", attach_inputs=True, **cover)
assert Path("results.json").read_text("utf-8") == fa.to_json(result)
assert json.loads(fa.to_json(result))["version"] == fa.__version__
assert "Invented Agency" in Path("report.html").read_text("utf-8")

verification = fa.verify("report.pdf", *FILES, plugin_files=[PLUGIN])
assert isinstance(verification, fa.Verification)
assert verification.agrees
assert verification.differences == ()
assert verification.remarks == ()
assert verification.checks == len(result.checks)

for error, fails in (
    (fa.InputError, lambda: fa.audit("no such file.csv")),
    (fa.PluginError, lambda: fa.audit(*FILES, use={"diesel": "nobody"})),
    (fa.OutputError, lambda: fa.write_json(result, FILES[0])),
):
    assert issubclass(error, fa.AuditError)
    with pytest.raises(error):
        fails()


class Conformance(FuelConformance):
    fuel = "spirit"
    use: ClassVar = {}
    plugin_files = (PLUGIN,)


kit = Conformance()
kit.test_known_answers_hold()
kit.test_results_are_finite_repeatable_decimals()
kit.test_mpg_falls_and_cree_rises_with_co2()
kit.test_inputs_are_declared_with_units()
kit.test_equations_have_citations()
kit.test_equations_show_their_working()
print("All of the API works.")
