"""Items: their keys, their numbers, and the one decision that each takes."""

import json

import pytest

from fuelecon_audit import audit, to_json, write_json, write_pdf
from fuelecon_audit._words.outcome import coverage, headline
from product_line import LITMUS, diesel
from support import APPENDIX, cells, notices, pdf_pages, run, without, write_csv

# 300 and 200 g/mi of diesel are 33.9 and 50.9 mpg, whose labels are 26 and 35.
CITY = diesel("c", "A", "ftp", 300, reported_mpg="39.3")
HIGHWAY = diesel("h", "A", "hfet", 200)
LABEL = cells("model_type=M vehicle_id=A method=derived test_group=G label_city=30")
LABELED = {"labels": [LABEL], "five_cycle": [LITMUS]}
ROOT = cells("id=c quantity=mpg reported=39.3 decision=accepted reason=Seen")
FOLLOWER = cells("id=M quantity=label_city reported=30 decision=accepted reason=Seen")


@pytest.fixture
def next_round(tmp_path):
    rounds = []

    def audited(*tests, decisions=(), manufacturers=(), **tables):
        options = {"previous": rounds[-1]} if rounds else {}
        if decisions:
            options["dispositions"] = write_csv(tmp_path / "d.csv", decisions)
        result = run(*tests, options=options | {"manufacturers": manufacturers}, **tables)
        rounds.append(tmp_path / f"{len(rounds)}.json")
        write_json(result, rounds[-1])
        return result

    return audited


def told(result):
    return [(item.number, item.kind, item.state) for item in result.items]


@pytest.mark.parametrize(
    ("decisions", "state"),
    [
        ([ROOT], "accepted"),
        ([FOLLOWER], "open"),
        ([ROOT, FOLLOWER | {"decision": "rejected"}], "open"),
        ([ROOT | {"decision": "rejected"}, FOLLOWER], "open"),
    ],
)
def test_accepting_a_problems_root_accepts_all_of_it(next_round, decisions, state):
    result = next_round(CITY, HIGHWAY, decisions=decisions, **LABELED)
    assert told(result) == [(1, "problem", state)]
    assert result.outcome == ("verified" if state == "accepted" else "needs_action")


def test_an_acceptance_carries_over_for_all_of_the_problem(next_round):
    next_round(CITY, HIGHWAY, decisions=[ROOT], **LABELED)
    assert [next_round(CITY, HIGHWAY, **LABELED).outcome for _ in "12"] == ["verified"] * 2


@pytest.mark.parametrize("given_again", [False, True])
def test_an_acceptance_does_not_cover_a_finding_that_joins_its_problem(next_round, given_again):
    next_round(CITY, HIGHWAY, decisions=[ROOT])
    later = next_round(CITY, HIGHWAY, decisions=[ROOT] * given_again, **LABELED)
    assert told(later) == [(1, "problem", "open")]
    assert next_round(CITY, HIGHWAY, decisions=[FOLLOWER], **LABELED).outcome == "verified"


def test_a_decision_on_the_earlier_round_says_what_it_does_not_cover(next_round):
    next_round(CITY, HIGHWAY)
    later = next_round(CITY, HIGHWAY, decisions=[ROOT], **LABELED)
    assert "does not cover 1 finding" in notices(later, "FE512")[0]
    assert later.outcome == "needs_action"


def test_accepting_an_unverified_value_does_not_accept_it_once_it_is_shown_wrong(next_round):
    wrong = APPENDIX | {"reported_mpg": "28.2"}
    decision = cells("id=T quantity=mpg reported=28.2 decision=accepted reason=Seen")
    assert (
        next_round(without(wrong, "sg", "cwf", "nhv"), decisions=[decision]).outcome == "verified"
    )
    assert told(next_round(wrong)) == [(1, "gap", "settled"), (2, "problem", "open")]


def test_a_gap_keeps_its_number_while_its_request_changes(next_round):
    right = APPENDIX | {"reported_mpg": "27.9"}
    next_round(without(right, "sg", "cwf", "nhv"))
    (gap,) = next_round(without(right, "cwf", "nhv")).items
    assert (gap.number, gap.title) == (
        1,
        "Supply the carbon weight fraction and net heating value.",
    )
    assert told(next_round(right)) == [(1, "gap", "settled")]


def test_a_value_that_can_no_longer_be_checked_is_asked_for_once(next_round):
    other = diesel("o", "B", "ftp", 300, reported_mpg="33.9")
    next_round(CITY, other)
    assert told(next_round(without(CITY, "co2"), other)) == [(1, "problem", "open")]
    accepted = next_round(without(CITY, "co2"), other, decisions=[ROOT])
    assert (told(accepted), accepted.outcome) == ([(1, "problem", "accepted")], "verified")
    assert told(next_round(CITY, other)) == [(1, "problem", "open")]


def test_a_withdrawn_problem_is_one_item_with_one_decision(next_round):
    other = diesel("o", "B", "ftp", 300, reported_mpg="33.9")
    next_round(CITY, HIGHWAY, other, **LABELED)
    (item,) = json.loads(to_json(next_round(other)))["items"]
    assert [check["id"] for check in item["checks"]] == ["c", "M"]
    assert next_round(other, decisions=[ROOT]).outcome == "verified"
    assert next_round(other).outcome == "verified"


def test_a_retest_that_is_due_is_an_item(next_round):
    first = diesel("1", "A", "ftp", 300, reported_mpg="33.9")
    tests = [first, diesel("2", "A", "ftp", 330, confirms="1")]
    result = next_round(*tests)
    assert (told(result), result.outcome) == ([(1, "confirmation", "open")], "incomplete")
    decision = cells("id=2 quantity=confirmation reported= decision=accepted reason=Lower")
    assert next_round(*tests, decisions=[decision]).outcome == "verified"


ACME, ZETA = (CITY | {"manufacturer": name} for name in ("Acme", "Zeta"))


@pytest.mark.parametrize(
    ("tests", "accepted"), [([ZETA], []), ([ACME], ["Acme"]), ([ZETA, ACME], ["Acme"])]
)
def test_a_decision_that_names_a_manufacturer_applies_to_no_other(next_round, tests, accepted):
    result = next_round(*tests, decisions=[ROOT | {"manufacturer": "ACME Inc."}])
    assert [item.manufacturer for item in result.items if item.accepted] == accepted
    assert ("Seen" in to_json(result)) == bool(accepted)


def test_an_item_is_known_by_its_key_when_its_id_changes(next_round):
    next_round(ACME, decisions=[ROOT])
    both = next_round(ZETA, ACME)
    assert [(i.number, i.checks[0].id, i.state) for i in both.items] == [
        (1, "c (Acme)", "accepted"),
        (2, "c (Zeta)", "open"),
    ]
    alone = next_round(ZETA, ACME, manufacturers=["Zeta"])
    assert [(i.number, i.checks[0].id) for i in alone.items] == [(2, "c")]


def test_another_manufacturers_record_does_not_correct_a_finding(next_round):
    next_round(ACME)
    result = next_round(
        ZETA | {"reported_mpg": "33.9"}, ACME | {"test_id": "d", "reported_mpg": ""}
    )
    assert [(entry.id, entry.state) for entry in result.history] == [("c (Acme)", "withdrawn")]


def test_each_manufacturer_has_gaps_of_its_own():
    result = run(without(ACME, "co2"), without(ZETA, "co2"))
    assert [(item.kind, item.manufacturer) for item in result.items] == [
        ("gap", "Acme"),
        ("gap", "Zeta"),
    ]


def test_a_decision_on_a_blank_cell_is_read_back_as_it_was_saved(tmp_path):
    saved = ROOT | {"cells": '""', "decision": "rejected"}
    (tmp_path / "d.json").write_text(json.dumps({"dispositions": [saved]}))
    result = audit({"tests": [CITY | {"fuel": ""}]}, dispositions=tmp_path / "d.json")
    assert result.items[0].disposition.reason == "Seen"


def test_tables_that_hold_nothing_to_check_say_which_to_add(cli):
    write_csv("p.csv", [cells("model_year=2024 fuel=gasoline price=3.10")])
    done = cli("audit", "p.csv")
    assert (done.status, done.out.splitlines()[0]) == (2, "There is nothing to check.")
    assert "in a table of tests" in done.err


def test_a_withdrawn_problem_is_counted_with_the_others(next_round):
    other = diesel("o", "B", "ftp", 300, reported_mpg="35.0")
    next_round(CITY, other)
    result = next_round(other)
    assert headline(result) == "2 problems need action."
    assert coverage(result) == "They account for 2 findings."


def test_nothing_is_asked_of_an_accepted_problem(next_round, tmp_path):
    write_pdf(next_round(CITY, decisions=[ROOT]), tmp_path / "r.pdf")
    text = " ".join(pdf_pages(tmp_path / "r.pdf"))
    assert "Accepted: Seen" in text
    assert "Correct it" not in text


@pytest.mark.parametrize(
    ("earlier", "now", "state"), [([], ["rejected"], "open"), (["rejected"], [], "accepted")]
)
def test_accepting_a_withdrawn_problem_overrides_only_an_earlier_rounds_decision(
    next_round, earlier, now, state
):
    def on_the_label(choices):
        return [FOLLOWER | {"decision": choice} for choice in choices]

    other = diesel("o", "B", "ftp", 300)
    next_round(CITY, HIGHWAY, other, decisions=on_the_label(earlier), **LABELED)
    assert told(next_round(other, decisions=[ROOT, *on_the_label(now)])) == [(1, "problem", state)]


def test_deleting_a_row_that_could_not_be_used_does_not_correct_it(next_round):
    assert next_round(CITY | {"co2": "3OO"}, HIGHWAY).outcome == "needs_action"
    result = next_round(HIGHWAY)
    assert {entry.state for entry in result.history} == {"withdrawn"}
    assert told(result) == [(1, "problem", "open")]


def test_the_same_request_about_another_record_is_another_gap(next_round):
    one, other = diesel("c", "A", "ftp", 300), diesel("o", "B", "ftp", 300)
    (first,) = next_round(without(one, "co2")).items
    result = next_round(one, without(other, "co2"))
    assert told(result) == [(1, "gap", "settled"), (2, "gap", "open")]
    assert result.items[1].title == first.title


def test_the_history_says_whether_the_value_or_its_inputs_changed(next_round):
    next_round(CITY, HIGHWAY)
    (entry,) = next_round(CITY | {"co2": "330"}, HIGHWAY).history
    assert "gave 33.9 and now give 30.8" in entry.message
    (entry,) = next_round(diesel("c", "A", "ftp", 330), HIGHWAY).history
    assert (entry.state, "was 39.3 and is now 30.8" in entry.message) == ("corrected", True)
    assert "inputs" not in entry.message


def test_a_corrected_value_that_is_then_left_out_stays_corrected(next_round):
    next_round(CITY, HIGHWAY)
    next_round(diesel("c", "A", "ftp", 300), HIGHWAY)
    (entry,) = next_round(HIGHWAY).history
    assert (entry.state, "now gone" in entry.message) == ("corrected", True)


def test_a_problem_that_an_amendment_cures_whole_keeps_its_number(next_round):
    next_round(CITY, HIGHWAY, **LABELED)
    # 259 g/mi is the 39.3 mpg that was reported.
    result = next_round(CITY | {"co2": "259"}, HIGHWAY, **LABELED)
    assert told(result) == [(1, "problem", "open"), (2, "amendment", "open")]
    assert [each.id for each in result.items[0].subjects] == ["c", "M"]
