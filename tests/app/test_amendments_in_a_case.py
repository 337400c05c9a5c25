"""A case has its earlier files, so an amendment gives the old and the new cell."""

import pytest

from fuelecon_audit import audit, verify
from support import DIESEL
from tabs import AppInProcess, Tab


def one_test(co2, mpg, **more):
    return {"tests": [DIESEL | {"test_id": "A", "co2": co2, "reported_mpg": mpg} | more]}


@pytest.fixture
def tab(tmp_path):
    return Tab(AppInProcess(tmp_path / "cases"), "Ada")


def test_the_case_closes_only_when_the_changed_cell_is_accepted(tab, tmp_path):
    tab.start(one_test(300, "36.3")).add_round(one_test(280, "36.3"))
    assert "Its CO2 was 300 g/mi and is now 280 g/mi." in tab.text(
        "value", id="A", quantity="amendment"
    )
    assert audit(tab.folder).outcome == "needs_action"
    tab.decide("A", "amendment", decision="accepted", reason="The laboratory's record")
    assert audit(tab.folder).outcome == "verified"
    (tmp_path / "report.pdf").write_bytes(tab.download("report.pdf"))
    assert verify(tmp_path / "report.pdf", tab.folder).differences == ()
    assert audit(tab.add_round(one_test(280, "36.3")).folder).outcome == "verified"
    tab.add_round(one_test(270, "37.7"))
    assert "was 300 g/mi and is now 270 g/mi" in tab.text("value", id="A", quantity="amendment")
    assert audit(tab.folder).outcome == "needs_action"


def test_the_old_cell_is_found_across_a_round_that_lacked_it(tab):
    tab.start(one_test(300, "33.9")).add_round(one_test("", "33.9")).add_round(
        one_test(280, "36.3")
    )
    assert "was 300 g/mi and is now 280 g/mi" in tab.text("value", id="A", quantity="amendment")


def test_accepting_a_gap_does_not_accept_what_a_header_then_shows(tab):
    tab.start(one_test("", "40.0", Kohlendioxid="300"))
    tab.decide("A", decision="accepted", reason="On file")
    tab.work(f"{tab.address}headers", header="Kohlendioxid", column="co2", unit="")
    assert audit(tab.folder).outcome == "needs_action"
