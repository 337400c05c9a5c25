"""The names that EPA's lists give their fuels and procedures mean what their codes do."""

import csv

import pytest
from python_calamine import CalamineWorkbook

from fuelecon_audit._published.car_list import _CYCLES
from fuelecon_audit._topics import load_registry
from support import DIESEL, cells, one

REGISTRY = load_registry(third_party=False)


def described(epa, header):
    """Return each name under the header, with the code beside it."""
    found = set()
    for path in epa.glob("[12]?tstcar.*"):
        if path.suffix == ".csv":
            rows = list(csv.reader(path.read_text("cp1252").splitlines()))
        else:
            book = CalamineWorkbook.from_path(path)
            rows = book.get_sheet_by_index(0, load_merged_cells=False).to_python()
        at = rows[0].index(header)
        found |= {(int(row[at - 1]), row[at]) for row in rows[1:]}
    assert len(found) > 10
    return found


def test_fuels(epa):
    for code, name in described(epa, "Test Fuel Type Description"):
        assert REGISTRY.owner(name) is REGISTRY.owner(str(code)) is not None, name


def test_procedures(epa):
    for code, name in described(epa, "Test Procedure Description"):
        check = one(DIESEL, cycle=name, reported_mpg="33.9")
        expected = ("match", _CYCLES[code]) if code in _CYCLES else ("not_checked", None)
        assert (check.status, check.cycle) == expected, name


def test_a_depleting_test_with_no_exhaust_is_its_cycle():
    row = cells("test_id=T fuel=Electricity energy_wh_mi=250", cycle="Charge Depleting Highway")
    assert one(row).cycle == "hfet"


def test_californias_e10_keeps_its_own_offset():
    row = cells("test_id=T hc=0.003 nmog=0.002 ch4=0.001 co=0.08 co2=201.6 model_year=2025")
    row |= cells("sg=0.746 aromatics=22 t10=127 t50=210 t90=312 alcohol_fraction=0.1")
    names = ("CARB LEV3 E10 Regular Gasoline", "LEV III E10", "Tier 3 E10")
    carb, lev, federal = (one(row, "nhv", fuel=name).recomputed for name in names)
    assert carb == lev != federal


@pytest.mark.parametrize(
    "name",
    ["premium gasoline E10", "Tier 2 E10 gasoline", "regular gasoline E-10", "E10 unleaded", "E15"],
)
def test_no_suggestion_changes_the_blend(name):
    _, _, suggested = REGISTRY.why_unknown(name).problem.partition("Did you mean ")
    assert not suggested or REGISTRY.owner(suggested).fuel.name == "e10"
