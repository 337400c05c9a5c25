"""Claims: found by their effect, decided like findings, and remembered from round to round."""

import pytest

from fuelecon_audit import audit, verify, write_json, write_pdf
from product_line import LITMUS, diesel
from support import DIESEL, cells, run, write_csv

# 100,000 trucks of 30.0 mpg. 8 g/mi of credits are 180,692 Mg, and 1 / (1/30 - 8/8887) is 30.8.
TRUCKS = [
    cells("model_year=2024 category=light_truck model_type=M production=100000 two_cycle_mpg=30.0")
]
FLEET = "2024 light_truck"


def fleet(text, **options):
    row = cells(f"model_year=2024 category=light_truck {text}")
    return run(production=TRUCKS, fleets=[row], options=options)


def claims(result):
    return {check.quantity: check for check in result.checks if check.claim}


def test_a_claim_shows_the_result_with_and_without_it_and_asks_for_its_document():
    (claim,) = claims(fleet("cafe=30.8 off_cycle_credits=180692")).values()
    assert (claim.id, claim.status, claim.reported) == (FLEET, "plausible", 180692)
    assert "would be 30.0 mpg without it, and not 30.8 mpg" in claim.message
    assert "86.1869-12" in claim.message


@pytest.mark.parametrize("text", ["off_cycle_credits=0", "pef=82049", "pef=73844"])
def test_a_default_or_a_cell_that_changes_nothing_is_no_claim(text):
    result = fleet(f"cafe=30.0 {text}")
    assert (claims(result), result.outcome) == ({}, "verified")


def test_the_largest_effect_comes_first():
    result = fleet("cafe= ac_efficiency_credits=50000 off_cycle_credits=180692")
    order = [item.checks[0].quantity for item in result.items]
    assert order == ["off_cycle_credits", "ac_efficiency_credits"]


def test_two_claims_that_each_suffice_are_both_named():
    tests = [
        diesel("own", "V", "ftp", 400),
        diesel("epa", "V", "ftp", 300, originator="epa", epa_selected="yes"),
        diesel("h", "V", "hfet", 200),
    ]
    labels = [cells("model_type=L method=derived label_city=26")]
    assert claims(run(*tests, labels=labels)).keys() == {"originator", "epa_selected"}
    credits = [cells("model_year=2024 category=light_truck off_cycle_credits=180692")]
    beside_another = run(*tests, labels=labels, production=TRUCKS, fleets=credits)
    assert claims(beside_another).keys() == {"originator", "epa_selected", "off_cycle_credits"}


def test_a_plugins_column_declares_a_claim(tmp_path):
    (tmp_path / "waived.py").write_text(
        """
from decimal import Decimal as D
from fuelecon_audit.plugin import Column, Fuel, equation, hookimpl
FUELECON_API = 1
BONUS = Column("bonus", "An approved bonus", "mpg", claim="the letter that approves it")

@equation("Invented", symbol="mpg", unit="mpg")
def plain(co2: D) -> D:
    "Fuel economy"
    return 9000 / co2

@equation("Invented", symbol="mpg", unit="mpg")
def raised(co2: D, bonus: D) -> D:
    "Fuel economy"
    return 9000 / co2 + bonus

@hookimpl
def fuelecon_fuels():
    return [Fuel(name="waived", columns=(BONUS,))]

@hookimpl
def fuelecon_fuel_economy(case):
    return raised if "bonus" in case.given else plain
"""
    )
    row = cells("test_id=T fuel=waived co2=300 bonus=2 reported_mpg=32.0")
    claim = claims(run(row, options={"plugin_files": [tmp_path / "waived.py"]}))["bonus"]
    assert "30.0 mpg without it" in claim.message
    assert "the letter that approves it" in claim.message


def accepting(path, credits):
    row = cells(f"quantity=off_cycle_credits reported={credits} decision=accepted reason=seen")
    return write_csv(path / "d.csv", [row | {"id": FLEET}])


def test_an_accepted_claim_carries_over_until_its_cell_changes(tmp_path):
    first = fleet("cafe=30.8 off_cycle_credits=180692", dispositions=accepting(tmp_path, 180692))
    assert first.outcome == "verified"
    write_json(first, tmp_path / "1.json")
    assert (
        fleet("cafe=30.8 off_cycle_credits=180692", previous=tmp_path / "1.json").outcome
        == "verified"
    )
    assert (
        fleet("cafe=30.8 off_cycle_credits=181000", previous=tmp_path / "1.json").outcome
        == "incomplete"
    )


def test_a_finding_that_only_a_new_claim_cures_stays_open_until_that_is_accepted(tmp_path):
    write_json(fleet("cafe=30.8"), tmp_path / "1.json")
    cured = "cafe=30.8 off_cycle_credits=180692"
    for number in (1, 2):
        again = fleet(cured, previous=tmp_path / f"{number}.json")
        assert (again.outcome, [entry.state for entry in again.history]) == (
            "needs_action",
            ["open"],
        )
        write_json(again, tmp_path / f"{number + 1}.json")
    last = fleet(cured, previous=tmp_path / "3.json", dispositions=accepting(tmp_path, 180692))
    assert (last.outcome, [entry.state for entry in last.history]) == ("verified", ["corrected"])


def test_a_value_that_was_put_right_beside_an_old_claim_is_corrected(tmp_path):
    write_json(fleet("cafe=33.0 off_cycle_credits=180692"), tmp_path / "1.json")
    again = fleet("cafe=30.8 off_cycle_credits=180692", previous=tmp_path / "1.json")
    assert (again.outcome, again.history[0].state) == ("incomplete", "corrected")


def test_a_truck_for_the_tax_that_is_a_car_in_the_fleet_says_so():
    tests = [diesel("c", "V", "ftp", 700), diesel("h", "V", "hfet", 470)]
    result = run(
        *tests,
        sales=[
            cells(
                "model_type=M base_level=B configuration=1 sales=1 vehicle_id=V inertia_weight=5000"
            )
        ],
        labels=[cells("model_type=M method=derived guzzler_exempt=yes")],
        production=[cells("model_year=2022 category=import_car model_type=M production=1")],
    )
    assert "counted as a car" in claims(result)["guzzler_exempt"].message


def test_a_report_with_claims_and_a_held_finding_verifies(tmp_path):
    def submission(name, text):
        (tmp_path / name).mkdir()
        write_csv(tmp_path / name / "production.csv", TRUCKS)
        write_csv(tmp_path / name / "fleets.csv", [cells(f"category=light_truck {text}")])
        write_csv(tmp_path / name / "tests.csv", [DIESEL | cells("hc= reported_mpg=33.9")])
        return tmp_path / name

    write_json(audit(submission("first", "cafe=30.8")), tmp_path / "1.json")
    second = submission("second", "cafe=30.8 off_cycle_credits=180692")
    write_pdf(audit(second, previous=tmp_path / "1.json"), tmp_path / "2.pdf")
    assert verify(tmp_path / "2.pdf", second).differences == ()


def test_a_larger_claim_is_a_new_one_and_the_same_claim_is_not(tmp_path):
    """A claim of 22,587 Mg is 1 g/mi, which gives 30.1 mpg."""
    write_json(fleet("cafe=30.8 off_cycle_credits=22587"), tmp_path / "1.json")
    larger = fleet("cafe=30.8 off_cycle_credits=180692", previous=tmp_path / "1.json")
    assert [(entry.state, entry.held) for entry in larger.history] == [("open", True)]


def test_a_finding_that_was_corrected_is_not_reopened_by_a_later_claim(tmp_path):
    write_json(fleet("cafe=30.8"), tmp_path / "1.json")
    write_json(fleet("cafe=30.0", previous=tmp_path / "1.json"), tmp_path / "2.json")
    later = fleet("cafe=30.8 off_cycle_credits=180692", previous=tmp_path / "2.json")
    assert (later.outcome, [entry.state for entry in later.history]) == (
        "incomplete",
        ["corrected"],
    )


@pytest.mark.parametrize("cured", ["cafe=30.0", "cafe=30.2 ac_efficiency_credits=50000"])
def test_a_claim_beyond_its_limit_is_corrected_by_dropping_or_lowering_it(cured, tmp_path):
    first = fleet("cafe=30.8 ac_efficiency_credits=180692")  # the cap is 7.2 g/mi
    (problem,) = first.problems
    assert (first.items, problem.checks[0].claim) == ((problem,), True)
    write_json(first, tmp_path / "1.json")
    (entry,) = fleet(cured, previous=tmp_path / "1.json").history
    assert entry.state == "corrected"


def test_a_claim_names_other_records_and_counts_what_it_leaves_out():
    tests = [
        diesel("own", "V", "ftp", 400),
        diesel("chosen", "V", "ftp", 300, epa_selected="yes"),
        diesel("h", "V", "hfet", 200),
    ]
    label = cells("model_type=M method=derived label_city=26 label_combined=29 ftp_mpg=33.9")
    label |= cells("vehicle_id=V test_group=G")
    claim = claims(run(*tests, labels=[label], five_cycle=[LITMUS]))["epa_selected"].trail.claim
    assert claim.content == "yes"
    assert claim.effect.startswith(
        "The city label of M would be 23 mpg without it, and not 26 mpg."
    )
    # They are the FTP's mpg, and the gap of two tests that would be averaged though far apart.
    assert claim.effect.endswith("It changes 2 more values.")
    assert "repeat_tests" in {key.quantity for key in claim.cured}


def test_a_result_that_needs_its_claim_says_so():
    row = cells("model_year=2040 category=light_truck model_type=M production=9 footprint=50")
    report = cells(
        "model_year=2040 category=light_truck cafe_standard=20 approved_cafe_standard=20"
    )
    message = claims(run(production=[row], fleets=[report]))["approved_cafe_standard"].message
    assert "standard, 20.0 mpg, could not be calculated without it." in message


def flexible(name, production, **more):
    """With half of its driving on E85, at 20 / 0.15 mpg, it counts at 49.0 and not 30.0."""
    row = cells("model_year=2024 category=light_truck two_cycle_mpg=30.0 fuel=gasoline")
    row |= cells("alt_fuel=E85 alt_mpg=20.0 alt_share=0.5", model_type=name, production=production)
    return row | more


def shares(result):
    return {c.id: c.message for c in result.checks if c.claim and c.quantity == "alt_share"}


def test_a_cell_with_no_effect_is_not_credited_with_its_neighbors():
    result = run(production=[flexible("A", 1000, alt_fuel="", alt_mpg=""), flexible("B", 1000)])
    # 2 / (1/30 + 1/49) is 37.2.
    assert list(shares(result)) == ["B"]
    assert "would be 30.0 mpg without it, and not 37.2 mpg" in shares(result)["B"]


def test_a_claim_that_the_averages_rounding_hides_is_shown_on_its_own_model_type():
    (message,) = shares(run(production=[*TRUCKS, flexible("Few", 3)])).values()
    assert "counts in the CAFE would be 30.0 mpg without it, and not 49.0 mpg" in message


def test_many_claims_on_one_fleet_each_show_their_own_effect_and_then_the_joint_one():
    production = [flexible(f"M{n}", 1000) for n in range(20)]
    fleets = [cells("model_year=2024 category=light_truck cafe=49.0")]
    messages = shares(run(production=production, fleets=fleets))
    assert len(messages) == 20
    for message in messages.values():
        assert "counts in the CAFE would be 30.0 mpg without it, and not 49.0 mpg" in message
        assert "without it and 19 other claims" in message


def test_a_rejected_claim_needs_action_and_the_results_are_given_without_it(tmp_path):
    row = {"id": FLEET, "quantity": "off_cycle_credits", "reported": 180692}
    decisions = write_csv(tmp_path / "d.csv", [row | {"decision": "rejected", "reason": "None"}])
    (claim,) = fleet("cafe=30.8 off_cycle_credits=180692").items
    result = fleet("cafe=30.8 off_cycle_credits=180692", dispositions=decisions)
    (finding,) = result.findings
    assert (result.outcome, finding.quantity, str(finding.recomputed)) == (
        "needs_action", "cafe", "30.0",
    )  # fmt: skip
    assert {item.kind: item.number for item in result.items} == {
        "claim": claim.number,
        "problem": 2,
    }
