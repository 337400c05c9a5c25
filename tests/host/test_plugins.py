"""Third-party plugins, well and badly written."""

import itertools
import json
import re
from pathlib import Path

import pytest

from fuelecon_audit import PluginError, audit, explain, to_json, write_html
from fuelecon_audit._api.conformance import CHECKS
from fuelecon_audit._topics import load_registry
from fuelecon_audit.testing import FuelConformance
from support import (
    APPENDIX,
    BIODIESEL,
    EXAMPLE,
    ROOT,
    cells,
    index,
    notices,
    one,
    run,
    without,
    write_csv,
)

TEST = cells(
    "test_id=X fuel=mine model_year=2026 hc=0.1 co=1.0 co2=300 sg=0.800 cwf=0.850 reported_mpg=31.2"
)
GOOD = APPENDIX | {"reported_mpg": "27.9"}
BODY = "return carbon_per_gallon / carbon_per_mile"
HOOK = "def fuelecon_fuel_economy(case: Case) -> Equation:\n    return mpg"
APPROVAL = "Approval('A 1', 1975, 2030)"
_numbers = itertools.count()


@pytest.fixture
def plugin(cli):
    """The project that `plugin new` writes, with an approval and pieces of its text replaced."""

    def make(*edits, append="", name="mine", approved=True):
        folder = f"project{next(_numbers)}"
        assert cli("plugin", "new", name, folder).status == 0
        path = Path(folder, f"fuelecon_{name}", "__init__.py").absolute()
        text = "from fuelecon_audit.plugin import *\n" + path.read_text()
        if approved:
            text, count = re.subn(r"(?m)^APPROVAL\b.*", f"APPROVAL = {APPROVAL}", text)
            assert count == 1
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in text
            text = text.replace(old, new)
        path.write_text(f"{text}\n# {folder}\n{append}")
        return path

    return make


def with_plugin(path, *rows, **options):
    return run(*rows, options={"plugin_files": [path], **options})


def test_a_new_project_works_as_written(plugin, cli):
    path = plugin(approved=False)
    result = with_plugin(path, TEST)
    value, approval = result.checks
    assert (value.status, value.basis.plugin) == ("match", "mine")
    assert (approval.code, [item.kind for item in result.items]) == ("FE509", ["gap"])
    assert "states no EPA approval" in approval.message
    assert with_plugin(plugin(), TEST).outcome == "verified"
    assert cli("plugin", "check", "mine", "--plugin-file", path).status == 0


@pytest.mark.parametrize("name", ["gasoline", "E85", "9lives", "a b", "audit"])
def test_a_new_project_needs_a_name_of_its_own(cli, name):
    assert cli("plugin", "new", name, "p").status == 2
    assert not Path("p").exists()


def test_a_new_project_overwrites_nothing(cli):
    assert [cli("plugin", "new", "b20", "p").status for _ in range(2)] == [0, 2]


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        (("FUELECON_API = 1", "import no_such_module"), "no_such_module"),
        (("FUELECON_API = 1", "raise SystemExit(0)"), "SystemExit"),
        (("FUELECON_API = 1", "FUELECON_API = 2"), "plugin API 2"),
        (("FUELECON_API = 1", ""), "add FUELECON_API = 1"),
        (("approval=APPROVAL", "approval='A-1'"), "of __init__.py"),
        (('Range("sg", "0.70"', 'Range("sg", "0.95"'), "ends below its start"),
        (('Range("sg",', 'Range("gravity",'), "no such column"),
        (
            ("def fuelecon_fuel_economy", "def fuelecon_fuel_econmy"),
            "Did you mean fuelecon_fuel_economy",
        ),
        (("def fuelecon_fuel_economy", "def economy"), "unknown hook"),
        (("@hookimpl\ndef fuelecon_cree", "def fuelecon_cree"), "lacks the @hookimpl"),
        (("economy(case: Case)", "economy(case: Case = None)"), "default value"),
        (("economy(case: Case)", "economy(test)"), "test"),
        (("return [FUEL]", "return 'mine'"), "not a list of Fuel"),
        (("chemistry.SG,", "chemistry.SG, Column('co', '', 'kg'),"), "already declared"),
        ((HOOK, HOOK.replace("return mpg", "raise KeyError('boom')")), "boom"),
        ((HOOK, HOOK.replace("return mpg", "return 31.2")), "not Equation"),
        ((BODY, "return 31.2"), "returned 31.2"),
        ((BODY, "return D('NaN')"), "NaN"),
        ((BODY, "return D('1e99')"), "1E+99"),
        ((BODY, "return D(-3)"), "gave -3.0 mpg"),
        ((BODY, "return 1 / D(0)"), "DivisionByZero"),
        (("def mpg(hc: D,", "def mpg(octane: D, hc: D,"), "uses octane"),
    ],
)
def test_a_broken_plugin_is_named_and_costs_only_its_rows(plugin, cli, edits, words):
    path = plugin(*edits)
    found = index(with_plugin(path, TEST, GOOD | {"reported_mpg": "29.7"}))
    check = found["X", "mpg"]
    assert check.status == "not_checked"
    assert check.code == "FE305"
    assert found["T", "mpg"].causes == ("digits-transposed",)
    assert "plugin mine" in check.message
    assert words in check.message
    assert cli("plugin", "check", "mine", "--plugin-file", path).status == 1


@pytest.mark.parametrize(
    ("check", "edits"),
    [
        ("known_answers_hold", ('"3781.8"', '"3881.8"')),
        ("known_answers_hold", ('Path(__file__).with_name("known_answers.csv")', "None")),
        ("results_are_finite_repeatable_decimals", (BODY, "return 31.2")),
        (
            "results_are_finite_repeatable_decimals",
            (BODY, f"import time\n    {BODY} + D(time.time_ns()) / 10**24"),
        ),
        ("mpg_falls_and_cree_rises_with_co2", (BODY, "return co2 / 10")),
        ("mpg_falls_and_cree_rises_with_co2", ("* co + co2", "* co")),
        ("inputs_are_declared_with_units", ("def mpg(hc: D,", "def mpg(octane: D, hc: D,")),
        ("inputs_are_declared_with_units", ('unit="mpg"', 'unit="km/L"')),
        (
            "inputs_are_declared_with_units",
            ("chemistry.SG,", "chemistry.SG, Column('octane', 'Octane'),"),
        ),
        ("equations_have_citations", ('"40 CFR 600.113-12(p)", symbol="mpg"', '" ", symbol="mpg"')),
        (
            "equations_show_their_working",
            (BODY, "return D(float(carbon_per_gallon)) / carbon_per_mile"),
        ),
    ],
)
def test_each_conformance_check_can_fail(plugin, cli, check, edits):
    path = plugin(*edits)
    kit = type("Kit", (FuelConformance,), {"fuel": "mine", "plugin_files": [path]})()
    with pytest.raises(AssertionError):
        getattr(kit, f"test_{check}")()
    assert (
        f"FAIL  {check.replace('_', ' ')}"
        in cli("plugin", "check", "mine", "--plugin-file", path).out
    )


def test_an_equation_may_branch_and_use_max_and_powers(plugin):
    path = plugin(
        BODY,
        (
            f"extra = max(hc - co, D(0)) if co2 > 1 else abs(-hc)\n    {BODY} + "
            f"extra**2 - (sg - (cwf - sg)) * 0"
        ),
    )
    check = with_plugin(path, TEST).checks[0]
    assert check.status == "match"
    assert "(SG − (CWF − SG)) × 0" in explain(check)


def test_two_claims_are_an_error_until_the_user_picks(plugin):
    with pytest.raises(PluginError, match="gasoline and mine each claim"):
        with_plugin(plugin('name="mine"', 'name="gasoline"'), GOOD)
    path = plugin('name="mine"', 'name="mine", aliases=("petrol",)')
    assert with_plugin(path, GOOD | {"fuel": "petrol"}).checks[0].basis.plugin == "gasoline"
    for pick in ("mine", "gasoline"):
        assert (
            with_plugin(path, GOOD | {"fuel": "petrol"}, use={"petrol": pick})
            .checks[0]
            .basis.plugin
            == pick
        )
    with pytest.raises(PluginError, match="No plugin named"):
        with_plugin(path, GOOD, use={"petrol": "nobody"})


def test_an_alternate_method_waits_to_be_asked_and_keeps_the_rest(plugin):
    path = plugin(
        'name="mine"',
        'name="gasoline", alternate_method=True',
        "return CreeEquations(cree=cree)",
        "return None",
    )
    row = GOOD | cells("fuel=E0 model_year=2026 reported_cree=320")
    assert with_plugin(path, row).summary == {"match": 2}
    result = with_plugin(path, row, use={"gasoline": "mine"})
    assert [(check.basis.plugin, str(check.recomputed)) for check in result.checks] == [
        ("mine", "28.0"),
        ("gasoline", "320"),
    ]
    assert "replaced" in notices(result, "FE510")[0]


def test_a_fuel_may_round_its_own_way(plugin):
    hook = (
        "@hookimpl\ndef fuelecon_round_emissions(emission):\n    return "
        "Rounding(step=50) if emission.pollutant == 'co2' else None"
    )
    result = with_plugin(plugin(append=hook), TEST | {"co2": "320"}, GOOD)
    assert result.summary == {"match": 2}


def test_a_fuel_may_narrow_a_shared_column(plugin):
    path = plugin(
        "chemistry.SG,", "Column('sg', 'SG', 'ratio', batch=True, minimum='0.79', maximum=2),"
    )
    result = with_plugin(path, TEST | {"sg": "0.745"}, GOOD, GOOD | cells("test_id=U sg=1.9"))
    assert [check.status for check in result.checks] == ["invalid", "match", "invalid"]


def test_what_a_plugin_prints_stays_out_of_the_json(plugin, cli):
    path = plugin(append="print('hello')")
    assert json.loads(
        cli("audit", write_csv("t.csv", [TEST]), "--plugin-file", path, "--json", "-").out
    )["summary"] == {"match": 1}


def test_a_failing_fuel_property_hook_is_named(plugin):
    path = plugin(
        append="@hookimpl\ndef fuelecon_fuel_properties(case):\n    raise OSError('boom')"
    )
    assert "boom" in with_plugin(path, without(TEST, "cwf")).checks[0].message


@pytest.mark.parametrize(
    ("code", "examine", "words"),
    [
        ("FE900", "None", "cannot use the code"),
        ("MY1", "1 / 0", "ZeroDivisionError"),
        ("MY1", "Finding(status='fine', message='')", "fine"),
    ],
)
def test_a_plugins_own_check_may_fail(plugin, code, examine, words):
    inspection = (
        f"Inspection(rule=Rule('{code}', '', '', ''), quantity='own', "
        f"examine=lambda test: {examine})"
    )
    result = with_plugin(
        plugin(append=f"@hookimpl\ndef fuelecon_checks():\n    return [{inspection}]"), TEST
    )
    assert result.checks[-1].code == "FE305"
    assert words in result.checks[-1].message


class TestBiodiesel(FuelConformance):
    fuel = "biodiesel"
    plugin_files = (BIODIESEL,)


B20 = cells(
    "test_id=B fuel=B20 model_year=2027 hc=0.05 co=0.2 co2=300 "
    "biodiesel_fraction=0.2 sg_diesel=0.85 sg_biodiesel=0.88"
)


def test_a_plugins_columns_reach_the_reader_the_band_and_the_working(cli):
    def check(**changes):
        return one(B20, options={"plugin_files": [BIODIESEL]}, **changes)

    assert "VF_b   0.2" in explain(check())
    assert [check(reported_mpg=mpg).status for mpg in ("33.4", "33.3", "33.1")] == [
        "match",
        "within_rounding",
        "discrepancy",
    ]
    assert check(biodiesel_fraction="20").status == "invalid"
    assert check(biodiesel_fraction="", reported_mpg="33.4").status == "plausible"
    cli("template", "t.csv", "--plugin-file", BIODIESEL)
    assert "biodiesel_fraction (vol fraction)" in Path("t.csv").read_text()


@pytest.mark.parametrize(
    ("year", "statuses"),
    [
        (2025, ["discrepancy"]),
        (2026, []),
        (2030, []),
        (2031, ["discrepancy"]),
        ("", ["not_checked"]),
    ],
)
def test_the_approval_has_its_years(year, statuses):
    result = with_plugin(BIODIESEL, B20 | {"model_year": year, "reported_mpg": "33.4"})
    assert [check.status for check in result.checks if check.code == "FE509"] == statuses


def test_a_plugins_own_check_and_code(cli):
    (finding,) = with_plugin(
        BIODIESEL, B20, B20 | cells("test_id=rich biodiesel_fraction=0.5"), GOOD
    ).findings
    assert finding.id == "rich"
    assert finding.quantity == "blend"
    assert finding.code == "BD001"
    assert "up to B20" in cli("rule", "BD001", "--plugin-file", BIODIESEL).out


def test_plugins_are_listed(cli):
    listing = {
        each["name"]: each
        for each in json.loads(cli("plugins", "--json", "--plugin-file", BIODIESEL).out)
    }
    built_in = {path.name.removeprefix("fuelecon_") for path in ROOT.glob("plugins/fuelecon_*")}
    assert listing.keys() == {*built_in, "biodiesel"}
    assert not listing["diesel"]["third_party"]
    assert listing["biodiesel"]["approvals"]["biodiesel"]["reference"].startswith("INVENTED")
    assert "fuelecon_checks" in listing["biodiesel"]["hooks"]
    assert "model years 2026 to 2030" in cli("plugins", "--plugin-file", BIODIESEL).words


def test_zero_mpg_is_the_plugins_failure(plugin):
    (check,) = with_plugin(plugin(BODY, "return 0 * co2"), TEST).checks
    assert check.status == "not_checked"
    assert "gave 0.0 mpg" in check.message


@pytest.mark.parametrize("where", ["FUELECON_API = 1", BODY, "return mpg\n"])
def test_a_plugin_cannot_change_the_arithmetic_of_other_fuels(plugin, where):
    path = plugin(where, f"import decimal; decimal.getcontext().prec = 2; {where}")
    assert index(with_plugin(path, TEST, GOOD))["T", "mpg"].status == "match"


@pytest.mark.parametrize("owner", load_registry(False).owners, ids=lambda owner: owner.fuel.name)
def test_an_alternate_method_that_changes_nothing_changes_nothing(tmp_path, owner):
    name, path = owner.fuel.name, tmp_path / "method.py"
    path.write_text(
        "from fuelecon_audit.plugin import Approval, Fuel, hookimpl\nFUELECON_API = 1\n@hookimpl\n"
        "def fuelecon_fuels():\n"
        f"    return [Fuel(name={name!r}, alternate_method=True, approval={APPROVAL})]\n"
    )

    def verdicts(**options):
        result = audit(owner.fuel.known_answers, *EXAMPLE, **options)
        return [(c.id, c.quantity, c.status, c.recomputed) for c in result.checks]

    usual = verdicts()
    assert verdicts(plugin_files=[path]) == usual
    assert verdicts(plugin_files=[path], use={name: "method"}) == usual


APPROVED = 'approval=Approval("A-1", 2020, 2030, manufacturers=("Acme Inc.",))'


@pytest.mark.parametrize(
    ("maker", "outcome"), [("ACME", "verified"), ("Other", "needs_action"), ("", "incomplete")]
)
def test_an_approval_belongs_to_its_manufacturer(plugin, maker, outcome):
    path = plugin("approval=APPROVAL", APPROVED)
    assert with_plugin(path, TEST | {"manufacturer": maker}).outcome == outcome


def test_an_approval_that_was_not_used_is_not_printed(plugin):
    path = plugin("approval=APPROVAL", APPROVED)
    for row, is_printed in ((TEST, True), (GOOD, False)):
        result = with_plugin(path, row | {"manufacturer": "Acme"}, manufacturers="Acme")
        write_html(with_plugin(path, row), "r.html")
        assert ("A-1" in to_json(result)) == ("A-1" in Path("r.html").read_text()) == is_printed


def test_the_kit_runs_every_check():
    tests = {name for name in dir(FuelConformance) if name.startswith("test_")}
    assert tests == {f"test_{name}" for name in CHECKS}


@pytest.mark.parametrize(
    "wrong", ["co2_per_gallon=889", "label_factor=70", 'label_fuel="petrl"', "no_tailpipe=True"]
)
def test_a_wrong_declaration_fails(plugin, cli, wrong):
    path = plugin('name="mine",', f'name="mine", {wrong},')
    assert "FAIL declarations" in cli("plugin", "check", "mine", "--plugin-file", path).words


def test_a_failure_shows_its_author_the_traceback_and_passes_no_check_that_was_not_run(plugin, cli):
    done = cli("plugin", "check", "mine", "--plugin-file", plugin(BODY, "return {}[co2]"))
    assert "return {}[co2]" in done.err
    assert "skip equations show their working" in done.words
