"""From round to round: what is an amendment, what is a correction, and what is only listed."""

import copy
import csv

import docx
import pytest

from fuelecon_audit import InputError, audit, to_json, verify, write_letter, write_pdf
from product_line import LITMUS, diesel
from support import ROOT, cells, notices, without, write_csv

EXAMPLE = ROOT / "examples" / "first-check"


def example():
    files = sorted(EXAMPLE.glob("*.csv"))
    return {p.stem: list(csv.DictReader(p.read_text("utf-8").splitlines())) for p in files}


class Case:
    """Each round is a folder of files, and is compared with the results of the one before."""

    def __init__(self, folder):
        self.folder, self.rounds, self.tables = folder, 0, example()

    def test(self, name):
        return next(row for row in self.tables["tests"] if row["test_id"] == name)

    def drop(self, name):
        self.tables["tests"].remove(self.test(name))

    def send(self, *decisions, previous="results.json", **options):
        self.rounds += 1
        self.own = self.folder / str(self.rounds)
        self.own.mkdir()
        self.files = [write_csv(self.own / f"{n}.csv", r) for n, r in self.tables.items() if r]
        if self.rounds > 1:
            options["previous"] = self.folder / str(self.rounds - 1) / previous
        if decisions:
            options["dispositions"] = write_csv(self.folder / "decisions.csv", decisions)
        result = audit(*self.files, **options)
        (self.own / "results.json").write_text(to_json(result), "utf-8")
        return result


@pytest.fixture
def case(tmp_path):
    return Case(tmp_path)


def amendments(result, state="open"):
    items = (item for item in result.items if (item.kind, item.state) == ("amendment", state))
    return {item.checks[0].id: item for item in items}


def decision(id, choice="accepted", reason="Seen"):
    return cells(f"id={id} quantity=amendment reported= decision={choice} reason={reason}")


def overstate(case):
    """At 270.2 g/mi of CO2, in place of 298.3, the test would give 32.9 mpg."""
    case.test("W-1")["reported_mpg"] = "32.9"
    case.tables["labels"] = []
    return case.send()


def fit_the_co2(case):
    case.test("W-1").update(co2="270.2", reported_cree="271")


def without_values(case):
    """Nothing is reported of the label or the tests, so only the evidence can move."""
    for row in (*case.tables["tests"], *case.tables["labels"]):
        row.update({name: "" for name in row if name.startswith("reported_")})


def test_a_finding_that_only_an_amendment_cures_stays_open_until_that_is_accepted(case):
    (problem,) = overstate(case).problems
    fit_the_co2(case)
    second = case.send()
    assert [(i.number, i.kind, i.state) for i in second.items] == [
        (problem.number, "problem", "open"),
        (problem.number + 1, "amendment", "open"),
    ]
    assert "from 29.8 mpg to 32.9 mpg" in amendments(second)["W-1"].checks[0].message
    assert [(i.number, i.state) for i in case.send().items] == [(1, "open"), (2, "open")]
    assert case.send(decision("W-1", "rejected")).outcome == "needs_action"
    assert case.send(decision("W-1")).outcome == "verified"
    last = case.send()
    assert (last.outcome, [i.state for i in last.items]) == ("verified", ["settled", "accepted"])


def test_an_amended_problem_keeps_its_number_though_its_label_is_still_wrong(case):
    case.test("W-1")["reported_mpg"] = "32.9"
    case.tables["labels"][0]["reported_label_city"] = "25"
    (problem,) = case.send().problems
    case.test("W-1").update(co2="270.2", reported_cree="271")
    case.tables["labels"][0]["reported_label_city"] = "28"
    (kept,) = (item for item in case.send().items if item.number == problem.number)
    assert (kept.subjects[0].id, kept.state) == ("W-1", "open")


def test_an_honest_correction_closes_with_no_amendment(case):
    overstate(case)
    case.test("W-1")["reported_mpg"] = "29.8"
    second = case.send()
    assert (second.outcome, [item.kind for item in second.items]) == ("verified", ["problem"])
    assert not notices(second, "FE523")


def test_an_amendment_that_is_undone_is_settled(case):
    overstate(case)
    honest = copy.deepcopy(case.test("W-1")) | {"reported_mpg": "29.8"}
    fit_the_co2(case)
    case.send()
    case.test("W-1").update(honest)
    assert case.send().outcome == "verified"


def test_an_acceptance_does_not_cover_the_next_change_even_if_it_is_given_again(case):
    overstate(case)
    fit_the_co2(case)
    assert case.send(decision("W-1")).outcome == "verified"
    case.test("W-1").update(co2="250.0", reported_mpg="", reported_cree="")
    for _ in range(2):
        assert "W-1" in amendments(case.send(decision("W-1")))
    assert "W-1" in amendments(case.send(decision("W-1", reason="Again")), "accepted")


def test_only_the_change_that_improves_a_result_is_an_amendment(case):
    without_values(case)
    case.send()
    case.test("W-1")["co2"], case.test("W-2")["co2"] = "250.0", "203.0"
    second = case.send()
    assert list(amendments(second)) == ["W-1"]
    assert "city label" in amendments(second)["W-1"].checks[0].message
    assert [each.split(":")[0] for each in notices(second, "FE523")] == ["W-2"]


@pytest.mark.parametrize(("dropped", "is_amended"), [("W-3", True), ("W-1", False)])
def test_dropping_the_poorer_test_is_an_amendment(case, dropped, is_amended):
    without_values(case)
    case.tables["tests"].append(case.test("W-1") | {"test_id": "W-3", "co2": "398.3"})
    case.send()
    case.drop(dropped)
    second = case.send()
    assert list(amendments(second)) == [dropped] * is_amended
    assert any(each.startswith(dropped) for each in notices(second, "FE523")) != is_amended


@pytest.mark.parametrize("hide", [{"co2": ""}, {"co2": "#REF!"}, None])
def test_a_measurement_cannot_come_back_better_after_a_round_away(case, hide):
    without_values(case)
    case.send()
    test = case.test("W-1")
    better = test | {"co2": "270.2"}
    test.update(hide) if hide else case.drop("W-1")
    assert not amendments(case.send())
    case.tables["tests"] = [t for t in case.tables["tests"] if t is not test] + [better]
    assert "W-1" in amendments(case.send())


@pytest.mark.parametrize("has_label_at_first", [True, False])
def test_a_test_cannot_be_dropped_while_the_label_is_away(case, has_label_at_first):
    labels = case.tables["labels"]
    without_values(case)
    case.tables["tests"].append(case.test("W-1") | {"test_id": "W-3", "co2": "398.3"})
    case.tables["labels"] = labels if has_label_at_first else []
    case.send()
    case.drop("W-3")
    case.tables["labels"] = []
    assert not amendments(case.send())
    case.tables["labels"] = labels
    assert list(amendments(case.send())) == ["W-3"]


@pytest.mark.parametrize(("co2", "is_amended"), [("270.2", True), ("298.3", False)])
def test_a_better_test_under_another_name_is_an_amendment(case, co2, is_amended):
    case.tables["labels"] = case.tables["five_cycle"] = []
    without_values(case)
    for row in case.tables["tests"]:
        del row["reported_mpg"], row["reported_cree"]
    case.send()
    case.test("W-1").update(test_id="X-1", vehicle_id="OTHER", co2=co2)
    assert ("W-1" in amendments(case.send())) == is_amended


@pytest.mark.parametrize("was", ["", "2g8.3"])
def test_filling_a_blank_or_unusable_cell_is_a_correction(case, was):
    case.test("W-1")["co2"] = was
    assert case.send().outcome != "verified"
    case.test("W-1")["co2"] = "298.3"
    second = case.send()
    assert (second.outcome, amendments(second)) == ("verified", {})


@pytest.mark.parametrize("reported", ["29.9", "32.9"])
def test_a_filled_cell_that_gives_more_than_was_reported_is_an_amendment(case, reported):
    case.test("W-1")["co2"] = "298.3x"
    case.send()
    case.test("W-1").update(co2="270.2", reported_mpg=reported)
    message = amendments(case.send())["W-1"].checks[0].message
    assert "and now comes to" in message


def test_moving_a_poor_test_out_of_the_average_is_an_amendment(case):
    without_values(case)
    poor = case.test("W-1") | {"test_id": "W-3", "co2": "398.3"}
    case.tables["tests"].append(poor)
    case.send()
    poor["vehicle_id"] = "ELSEWHERE"
    assert list(amendments(case.send())) == ["W-3"]


def test_an_unusable_cell_does_not_hide_a_change_to_another_record(case):
    without_values(case)
    case.tables["tests"].append(case.test("W-1") | {"test_id": "W-3", "co2": "398.3"})
    case.test("W-1")["co"] = "O.29"
    case.send()
    case.test("W-1")["co"] = "0.29"
    case.drop("W-3")
    assert list(amendments(case.send())) == ["W-3"]


def test_a_test_cannot_be_renamed_while_its_measurement_is_away(case):
    without_values(case)
    case.send()
    case.test("W-1").update(test_id="W-9", co2="")
    case.send()
    case.test("W-9")["co2"] = "280.0"
    assert "W-1" in amendments(case.send())


def test_a_better_twin_cannot_be_added_first_and_the_original_dropped_later(case):
    case.tables = {"tests": case.tables["tests"]}
    case.tables["tests"].append(case.test("W-1") | {"test_id": "W-0", "vehicle_id": "OTHER"})
    case.send()
    better = {"test_id": "X-1", "vehicle_id": "NEW", "co2": "270.2", "reported_mpg": "32.9"}
    case.tables["tests"].append(case.test("W-1") | better | {"reported_cree": "271"})
    assert not amendments(case.send())
    case.drop("W-0")
    assert list(amendments(case.send())) == ["W-0"]


def test_a_vehicle_may_be_renamed(case):
    case.send()
    for row in (row for rows in case.tables.values() for row in rows):
        row["vehicle_id"] = "WILLOW-ONE"
    assert case.send().outcome == "verified"


def test_a_reference_that_named_nothing_may_be_corrected(case):
    sales = cells("base_level=B configuration=1 sales=1 vehicle_id=WILOW-1")
    case.tables["sales"] = [sales | {"model_type": case.tables["labels"][0]["model_type"]}]
    del case.tables["labels"][0]["vehicle_id"]
    assert case.send().outcome != "verified"
    case.tables["sales"][0]["vehicle_id"] = "WILLOW-1"
    assert case.send().outcome == "verified"


def test_a_row_of_production_that_is_mended_is_corrected(case):
    row = cells("model_type=M model_year=2024 category=truck two_cycle_mpg=30 production=587O")
    case.tables = {"production": [row], "fleets": [cells("category=truck cafe=30.0")]}
    assert case.send().outcome == "needs_action"
    row["production"] = "5870"
    assert case.send().outcome == "verified"


def test_a_broken_condition_that_an_edit_cures_stays_open(case):
    case.test("W-1")["odometer_mi"] = "25000"
    for name in ("reported_mpg", "reported_cree"):
        case.test("W-1")[name] = ""
    assert any(problem.condition for problem in case.send().problems)
    case.test("W-1")["odometer_mi"] = "4000"
    assert "W-1" in amendments(case.send())


def test_the_same_data_saved_another_way_changes_nothing(case):
    case.send()
    case.tables["tests"].reverse()
    case.test("W-1").update(co2="298.30", comment="Checked")
    second = case.send()
    assert (second.outcome, notices(second, "FE523")) == ("verified", [])


def test_results_hold_no_measurement(case):
    assert "298.3" not in to_json(case.send())


def test_a_report_with_its_inputs_gives_the_old_and_the_new_cell(case):
    first = overstate(case)
    write_pdf(first, case.own / "report.pdf", attach_inputs=True)
    fit_the_co2(case)
    second = case.send(previous="report.pdf")
    said = "Its CO2 was 298.3 g/mi and is now 270.2 g/mi."
    assert said in amendments(second)["W-1"].checks[0].message
    write_letter(second, case.own / "letter.docx")
    letter = " ".join(each.text for each in docx.Document(case.own / "letter.docx").paragraphs)
    assert said in letter
    assert "closes the case" not in letter
    write_pdf(second, case.own / "report.pdf", attach_inputs=True)
    assert verify(case.own / "report.pdf").differences == ()


def with_a_stranger(case):
    case.tables["labels"] = []
    own = case.tables["tests"]
    theirs = [row | {"manufacturer": "Zeta Cars", "reported_mpg": "55.5"} for row in own]
    case.tables["tests"] = own + theirs
    return own, theirs


def test_each_manufacturer_answers_for_its_own_changes(case):
    _, theirs = with_a_stranger(case)
    case.send()
    theirs[0]["co2"] = "200.0"
    (item,) = amendments(case.send()).values()
    assert item.manufacturer == "Zeta Cars"


def test_a_manufacturer_that_leaves_takes_its_history_and_cannot_come_back_unseen(case):
    own, _ = with_a_stranger(case)
    case.send()
    case.tables["tests"] = own
    second = case.send()
    assert (second.outcome, len(notices(second, "FE531"))) == ("verified", 1)
    assert "Zeta" not in to_json(second)
    assert "55.5" not in to_json(second)
    case.tables["tests"] = own + [row | {"manufacturer": "Zeta Cars"} for row in own]
    for _ in range(2):
        (gap,) = (item for item in case.send().items if item.is_open)
        assert (gap.kind, gap.manufacturer) == ("gap", "Zeta Cars")


def test_a_strangers_files_cannot_close_a_case(case):
    overstate(case)
    case.tables = {"tests": [row | {"manufacturer": "Zeta Cars"} for row in example()["tests"]]}
    with pytest.raises(InputError, match="did not cover Zeta Cars"):
        case.send()


def without_the_label(case):
    """Return the label, for a later round to bring."""
    without_values(case)
    return case.tables.pop("labels")


@pytest.mark.parametrize("comes_later", [False, True])
def test_a_test_cannot_be_moved_out_of_a_label_that_has_not_been_seen(case, comes_later):
    labels = without_the_label(case)
    poor = case.test("W-1") | {"test_id": "W-3", "co2": "398.3"}
    case.tables["tests"].append(poor)
    case.send()
    poor["vehicle_id"] = "ELSEWHERE"
    if comes_later:
        assert not amendments(case.send())
    case.tables["labels"] = labels
    assert list(amendments(case.send())) == ["W-3"]


@pytest.mark.parametrize(("co2", "is_amended"), [("270.2", True), ("398.3", False)])
def test_a_better_test_that_comes_with_the_first_label_is_an_amendment(case, co2, is_amended):
    labels = without_the_label(case)
    case.send()
    case.tables["tests"].append(case.test("W-1") | {"test_id": "W-3", "co2": co2})
    case.tables["labels"] = labels
    assert list(amendments(case.send())) == ["W-3"] * is_amended


def test_a_poorer_measurement_that_comes_with_the_first_label_is_only_listed(case):
    labels = without_the_label(case)
    del case.test("W-1")["reported_cree"], case.test("W-2")["reported_cree"]
    case.send()
    case.test("W-1").update(co2="398.3", reported_cree="399")
    case.tables["labels"] = labels
    assert not amendments(case.send())


def test_a_test_that_no_label_rests_on_may_move_as_a_value_of_it_is_first_reported(case):
    case.tables = {"tests": [diesel("F", "A", "ftp", 300), diesel("G", "A", "ftp", 300)]}
    case.send()
    case.test("F").update(vehicle_id="B", reported_cree="300")
    assert case.send().outcome == "verified"


def test_naming_a_fuel_that_can_be_calculated_is_a_correction(case):
    case.test("W-1")["fuel"] = "gasolene"
    assert case.send().outcome != "verified"
    case.test("W-1")["fuel"] = "gasoline"
    assert case.send().outcome == "verified"


def test_a_measurement_that_was_made_poorer_cannot_go_back_unseen(case):
    without_values(case)
    case.send()
    case.test("W-1")["co2"] = "398.3"
    assert not amendments(case.send())
    case.test("W-1")["co2"] = "298.3"
    assert list(amendments(case.send())) == ["W-1"]


@pytest.mark.parametrize(
    ("cure", "amended"), [({"co2": "270.2"}, ["W-1"]), ({"reported_mpg": "29.9", "co": "0.3"}, [])]
)
def test_a_measurement_that_is_fitted_to_a_screen_is_an_amendment(case, cure, amended):
    case.tables = {"tests": [case.test("W-1")]}
    case.test("W-1").update(sg="", cwf="", nhv="", reported_mpg="32.9", reported_cree="")
    assert [check.status for check in case.send().findings] == ["implausible"]
    case.test("W-1").update(cure)
    assert list(amendments(case.send())) == amended


def test_a_test_under_another_name_whose_other_figures_gain_nothing_is_only_listed(case):
    """600.113-12(g)(1) rounds both 300 and 300.2 g/mi to 300."""
    case.tables = {"tests": [diesel("F", "A", "ftp", 300)]}
    case.send()
    case.test("F").update(test_id="G", co2="300.2")
    assert not amendments(case.send())


def test_a_litmus_vehicle_that_is_changed_until_it_passes_is_an_amendment(case):
    """Only the test group ties it to the label, and a lower FTP lowers what it must reach."""
    tests = [diesel("F", "A", "ftp", 300), diesel("H", "A", "hfet", 200)]
    label = cells("model_type=M vehicle_id=A method=derived test_group=G label_city=26")
    case.tables = {"tests": tests, "labels": [label], "five_cycle": [LITMUS | {"ftp_mpg": "36.0"}]}
    assert case.send().outcome == "needs_action"
    case.tables["five_cycle"] = [LITMUS]
    assert list(amendments(case.send())) == ["L"]


def test_so_is_one_whose_own_test_is_made_worse_until_it_passes(case):
    tests = [diesel("F", "A", "ftp", 300), diesel("H", "A", "hfet", 200)]
    label = cells("model_type=M vehicle_id=A method=derived test_group=G label_city=26")
    case.tables = {"labels": [label], "five_cycle": [without(LITMUS, "ftp_mpg")]}
    case.tables["tests"] = [*tests, diesel("LF", "L", "ftp", 283)]
    assert case.send().outcome == "needs_action"
    case.tables["tests"] = [*tests, diesel("LF", "L", "ftp", 339)]
    assert list(amendments(case.send())) == ["LF"]
