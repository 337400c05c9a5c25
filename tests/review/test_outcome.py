"""The outcome, and what it says would complete an audit."""

import csv
import json

import pytest

from fuelecon_audit import audit, to_json
from fuelecon_audit._app.case_store import example
from product_line import LITMUS
from support import APPENDIX, DIESEL, EXAMPLE, ROOT, cells, of, run, without, write_csv

RIGHT, WRONG = APPENDIX | {"reported_mpg": "27.9"}, APPENDIX | {"reported_mpg": "29.7"}
SCREENED = without(RIGHT, "sg", "cwf", "nhv") | {"test_id": "S"}


@pytest.mark.parametrize(
    ("rows", "outcome", "first_line", "status"),
    [
        ([RIGHT], "verified", "The one reported value is verified.", 0),
        ([RIGHT, RIGHT | {"test_id": "U"}], "verified", "All 2 values are verified.", 0),
        ([APPENDIX], "calculated", "Calculated 2 values. Nothing was reported to compare.", 0),
        ([WRONG, SCREENED], "needs_action", "1 problem needs action.", 1),
        (
            [RIGHT, SCREENED],
            "incomplete",
            "No error was found, but 1 of 2 values could not be verified.",
            3,
        ),
        (
            [RIGHT, RIGHT | cells("test_id=U fuel=coal")],
            "incomplete",
            "No error was found, but 1 of 2 values could not be verified.",
            3,
        ),
        (
            [DIESEL | cells("co2_df_add=5 aged_components=yes reported_cree=300")],
            "incomplete",
            "No error was found, but 1 claim needs your confirmation.",
            3,
        ),
    ],
)
def test_the_outcome_is_the_first_sentence(cli, rows, outcome, first_line, status):
    done = cli("audit", write_csv("t.csv", rows))
    assert (done.out.splitlines()[0], done.status) == (first_line, status)
    assert json.loads(cli("audit", "t.csv", "--json", "-").out)["outcome"] == outcome
    assert cli("audit", "t.csv", "--require-verified").status == (outcome != "verified")


def test_an_output_that_failed_outranks_an_incomplete_audit(cli):
    write_csv("t.csv", [RIGHT, SCREENED])
    assert cli("audit", "t.csv", "--html", "nowhere/r.html").status == 2


def test_only_audit_says_that_an_audit_is_incomplete(cli):
    write_csv("t.csv", [RIGHT, SCREENED])
    assert cli("audit", "t.csv", "--pdf", "r.pdf").status == 3
    assert cli("verify", "r.pdf", "t.csv").status == 0
    assert cli("explain", "S", "t.csv").status == 0


def test_what_would_complete_it_is_counted_by_what_it_unlocks():
    screened = [SCREENED | {"test_id": f"S{n}", "reported_cree": 320} for n in range(3)]
    result = run(RIGHT, *screened, without(RIGHT, "co2") | {"test_id": "N"})
    needs = [(need["what"], need["values"]) for need in json.loads(to_json(result))["needs"]]
    properties = "the specific gravity, carbon weight fraction and net heating value"
    assert needs == [
        (f"Supply {properties}. (In the tables: sg, cwf and nhv.)", 6),
        ("Supply the CO2. (In the tables: co2.)", 1),
    ]


def test_a_label_is_counted_under_what_its_test_lacks():
    tests = [
        without(DIESEL, "co2") | cells("test_id=C cycle=ftp vehicle_id=V"),
        DIESEL | cells("test_id=H cycle=hfet vehicle_id=V"),
    ]
    label = cells("model_type=M vehicle_id=V model_year=2022 method=derived label_city=26")
    label["test_group"] = "G"
    (gap,) = run(*tests, labels=[label], five_cycle=[LITMUS]).items
    assert (gap.kind, gap.title, len(gap.checks)) == ("gap", "Supply the CO2.", 1)


def test_an_accepted_value_counts_as_verified(tmp_path):
    decision = cells("id=S quantity=mpg reported=27.9 decision=accepted reason=seen")
    options = {"dispositions": write_csv(tmp_path / "d.csv", [decision])}
    assert run(RIGHT, SCREENED, options=options).outcome == "verified"


def test_the_examples_reach_their_outcomes(cli):
    assert audit(ROOT / "examples" / "first-check").outcome == "verified"
    assert cli("audit", *EXAMPLE).words.startswith("3 problems need action. They account for 6 ")


def test_the_first_examples_leave_no_condition_in_doubt(tmp_path):
    (tmp_path / "app.json").write_bytes(example())
    for files in (ROOT / "examples" / "first-check", tmp_path / "app.json"):
        result = audit(files)
        assert result.notices == ()
        assert {check.status for check in of(result, "method")} <= {"match", "computed"}


def test_the_corrected_example_is_verified_without_a_decision():
    tables = {p.stem: list(csv.DictReader(p.read_text("utf-8").splitlines())) for p in EXAMPLE}
    tests = {row["test_id"]: row for row in tables["tests"]}
    tests["IM-101"]["reported_mpg"] = "26.8"
    tests["IM-301"]["reported_cree"] = "356"
    tests["IM-702"]["co"] = "0.14"
    tests["IM-701"] |= cells("sg=0.738 cwf=0.864 nhv=18492 reported_mpg=23.4")
    retest = tests["IM-401"] | cells("test_id=IM-404 test_date=2023-04-27 confirms=IM-401")
    tables["tests"].append(retest | {"originator": "manufacturer"})
    tables["labels"][0]["reported_label_city"] = "21"
    tables["fleets"][0]["reported_cafe"] = "36.8"
    # Its fuel economy targets would need curves, which are a claim.
    for row in tables["production"]:
        del row["reported_target_mpg"]
    for row in tables["fleets"]:
        del row["reported_cafe_standard"]
    result = audit(tables=tables)
    assert [item.title for item in result.items] == []
    assert result.outcome == "verified"
    # Some vehicles only show a fuel.
    assert {notice.code for notice in result.notices} <= {"FE514"}


def test_a_decision_changes_no_items_number(tmp_path):
    tests = [
        DIESEL | {"test_id": name, "reported_mpg": mpg} for name, mpg in (("A", 40), ("B", 38))
    ]
    first = run(*tests)
    decision = cells("id=A quantity=mpg reported=40 decision=accepted reason=Approved")
    later = run(*tests, options={"dispositions": write_csv(tmp_path / "d.csv", [decision])})
    assert [(p.number, p.checks[0].id) for p in first.problems] == [(1, "A"), (2, "B")]
    assert [(p.number, p.checks[0].id) for p in later.problems] == [(2, "B"), (1, "A")]


def needs_of(*rows):
    return [(gap.title, len(gap.checks)) for gap in run(*rows).items]


def on_unknown_fuels(**counts):
    names = (name for name, count in counts.items() for _ in range(count))
    return [RIGHT | {"test_id": f"T{n}", "fuel": name} for n, name in enumerate(names)]


def test_a_few_reasons_of_one_kind_are_each_given_and_many_are_summed_up():
    assert [count for _, count in needs_of(*on_unknown_fuels(coal=1, peat=1, wood=1))] == [1] * 3
    (general, count), *others = needs_of(*on_unknown_fuels(coal=1, peat=1, wood=1, dung=1))
    assert (count, others, "coal" in general) == (4, [], False)


@pytest.mark.parametrize(("coal", "counts"), [(75, [75, 7]), (72, [72, 4, 3])])
def test_among_many_reasons_one_with_over_a_twentieth_of_the_values_is_given(coal, counts):
    fuels = {"coal": coal, "peat": 4, "wood": 1, "dung": 1, "straw": 1}
    assert [count for _, count in needs_of(*on_unknown_fuels(**fuels))] == counts


def test_a_value_that_needs_the_same_as_another_on_its_row_is_asked_for_once():
    assert needs_of(without(RIGHT, "co2") | {"reported_cree": "320"}) == [("Supply the CO2.", 2)]


def test_a_comparison_with_no_reported_value_of_its_own_is_not_counted():
    """The stated cwf is set against its usual range, and the mpg is the one reported result."""
    batch = cells("fuel_batch=B fuel=gasoline sg=0.745 cwf=0.868 nhv=18478")
    test = without(RIGHT, "sg", "cwf", "nhv") | {"fuel_batch": "B"}
    assert run(test, fuel_batches=[batch]).context.conclusion.values == 1
