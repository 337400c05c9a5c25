"""The reviewer's own tests have their own place in a case."""

import pytest

from fuelecon_audit import audit, verify
from product_line import diesel
from support import cells
from tabs import AppInProcess, RefusedError, Tab


@pytest.fixture
def tab(tmp_path):
    return Tab(AppInProcess(tmp_path / "cases"))


def submission(label):
    """300 and 330 g/mi of diesel give city labels of 26 and 24."""
    tests = [diesel("F", "A", "ftp", 300), diesel("H", "A", "hfet", 200)]
    row = cells(f"model_type=M vehicle_id=A method=derived label_city={label} model_year=2010")
    return {"tests": [test | {"model_year": "2010"} for test in tests], "labels": [row]}


def ours(co2):
    return {"tests": [cells(f"test_id=E1 confirms=F fuel=diesel hc=0 co=0 co2={co2}")]}


def city_label(tab):
    return next(c for c in audit(tab.folder).checks if c.quantity == "label_city").recomputed


def test_they_stay_through_every_round_with_their_decision(tab, tmp_path):
    tab.start(submission(26)).confirm(ours(330))
    before = city_label(tab)
    assert "Comparisons" in tab.text("confirmatory")
    tab.decide("E1", "confirmation", decision="accepted", reason="No disparity")
    official = city_label(tab)
    assert (official < before, audit(tab.folder).outcome) == (True, "needs_action")
    tab.add_round(submission(official))
    assert audit(tab.folder).outcome == "verified"
    (tmp_path / "report.pdf").write_bytes(tab.download("report.pdf"))
    assert verify(tmp_path / "report.pdf", tab.folder).differences == ()
    assert city_label(tab.take_back()) == official


def test_a_file_of_the_same_name_replaces_the_earlier_one_which_is_kept(tab):
    tab.start(submission(26)).confirm(ours(330))
    tab.decide("E1", "confirmation", decision="accepted", reason="No disparity")
    tab.confirm(ours(310))
    assert "32.8" in tab.text(f"items/{tab.item_of('E1', 'confirmation')}")
    assert [item.state for item in audit(tab.folder).items if item.kind == "confirmation"] == [
        "open"
    ]
    first, second = sorted(path.name for path in (tab.folder / "confirmatory").iterdir())
    assert second in (page := tab.app.ask("GET", f"{tab.address}confirmatory").decode())
    assert first not in page
    tab.work(f"{tab.address}confirmatory", take_out=second)
    assert "confirmation" not in {item.kind for item in audit(tab.folder).items if item.is_open}


def test_a_file_that_is_no_table_of_tests_is_refused_and_leaves_the_case_as_it_was(tab):
    tab.start(submission(26))
    with pytest.raises(RefusedError, match="confirmatory data can hold only"):
        tab.confirm(submission(26))
    assert list((tab.folder / "confirmatory").iterdir()) == []
    assert "confirmation" not in {item.kind for item in audit(tab.folder).items}
