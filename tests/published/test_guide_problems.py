"""What is read as one vehicle of the Guide, and how its findings become problems."""

import csv
from itertools import permutations

import pytest
from python_calamine import CalamineWorkbook

from fuelecon_audit import audit
from fuelecon_audit._model.text import column_position
from support import notices, of

SIDES = ("City", "Hwy", "Comb")
STAGES = ("Unadj FE", "Unrd Adj FE", "FE (Guide)")


def economy(*stages, fuel="Conventional"):
    return {
        f"{side} {stage} - {fuel} Fuel": value
        for stage, values in zip(STAGES, stages, strict=True)
        for side, value in zip(SIDES, values.split(), strict=True)
    }


def co2(*values):
    return {f"{side} CO2 Rounded Adjusted": v for side, v in zip(SIDES, values, strict=True)}


def named(name, index, maker, approach, fuel):
    return {
        "Model Year": 2024,
        "Mfr Name": maker,
        "Carline": name,
        "Verify Mfr Cd": maker[:3].upper(),
        "Index (Model Type Index)": index,
        "Calc Approach Desc": approach,
        "Fuel Usage - Conventional Fuel": fuel,
    }


def car(name, index, maker="Alder", unrounded="21.8230 32.8990 25.7195", labels="22 33 26"):
    """600.210-12(a)(2) derives these values, and 8887 over each is its CO2."""
    row = named(name, index, maker, "Derived 5-cycle label", "G") | co2(407, 270, 345)
    return row | economy("27.7986 47.5830 34.1971", unrounded, labels)


def electric(name="Volt", index=9, maker="Alder", labels="140 112 126", kwh="24 30 27"):
    """The MPGe is 0.7 of that tested, and 3370.5 over it is the kWh."""
    row = named(name, index, maker, "Electric Vehicle 2-cycle label", "EL")
    return [
        row | economy("200.1 160.1 179.8765", "140.07 112.07 125.9135", labels),
        row | economy("16.8441 21.0525 18.7379", "24.0630 30.0749 26.7684", kwh),
    ]


def plug_in(sustaining, composite):
    """With a utility factor of 0.4, 0.6 of the 407, 270 and 345 g/mi is 244, 162 and 207."""
    row = car("Duo", 5) | co2(*sustaining) | {"Calc Approach Desc": "Plug-in Hybrid Label"}
    for side, grams in zip(SIDES, composite, strict=True):
        header = f"{side} CO2-PHEV Composite".removeprefix("Comb ")
        row |= {header: grams, f"{side} Utility Factor": "0.4"}
    mpge, kwh = (
        {key.replace("Conventional", "Alternative"): v for key, v in each.items() if " FE" in key}
        for each in electric()
    )
    return [row | mpge, row | kwh]


@pytest.fixture
def guide(tmp_path):
    def audited(*rows):
        path = tmp_path / "guide.csv"
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, list({name: None for row in rows for name in row}))
            writer.writeheader()
            writer.writerows(rows)
        return audit(path)

    return audited


def told(result):
    return {p.title: [(c.id.split()[0], c.quantity) for c in p.checks] for p in result.problems}


def test_the_invented_vehicles_are_sound(guide):
    assert not guide(car("A", 1), *electric(), *plug_in((407, 270, 345), (244, 162, 207))).findings


def test_a_vehicle_is_one_problem_whose_root_is_its_earliest_wrong_value(guide):
    row = car("A", 1, unrounded="21.8230 33.2 25.8", labels="24 33 26") | co2(407, 200, 314)
    (problem,) = guide(row).problems
    assert [check.quantity for check in problem.checks][:2] == ["highway_mpg", "label_city"]
    assert problem.root.cell.value == problem.checks[0].reported


def test_roots_in_one_column_and_direction_are_one_problem_in_any_order(guide):
    low = co2(407, 250, 336)
    rows = [car("A", 1) | co2(407, 240, 300), car("B", 2) | low, car("C", 3) | co2(407, 300, 359)]
    expected = {
        "The highway label CO2 of 2 vehicles is lower than their other figures give": [
            ("A", "label_highway_co2"),
            ("B", "label_highway_co2"),
            ("A", "label_combined_co2"),
        ],
        "C [ALD 3]: the highway label CO2 of 300 g/mi is less favorable than we calculate": [
            ("C", "label_highway_co2")
        ],
    }
    for order in permutations(rows):
        assert told(guide(*order)) == expected
    result = guide(*rows, car("D", 1, "Birch") | low)
    assert expected.items() < told(result).items()
    assert [p.root.cell for p in result.problems if len(p.checks) == 3] == [None]


def test_a_lowered_mpge_whose_kwh_stayed_is_a_fault_of_the_kwh(guide):
    assert not guide(*electric(labels="130 105 117", kwh="26 32 29")).findings
    (problem,) = guide(*electric(labels="130 105 117")).problems
    assert problem.title.endswith(
        "the city label was lowered to 130 MPGe, so its consumption must be raised to match"
    )
    assert [(c.reported, c.recomputed) for c in problem.checks] == [(24, 26), (30, 32), (27, 29)]
    assert (problem.root.cell.source.row, problem.root.cell.value) == (3, 24)


@pytest.mark.parametrize(("label", "status"), [(26, "match"), (28, "discrepancy")])
def test_a_combined_label_is_judged_on_the_corrected_sides(guide, label, status):
    """The unadjusted values were copied into the adjusted columns."""
    row = car("A", 1, unrounded="27.7986 47.5830 34.1971", labels=f"22 33 {label}")
    (check,) = of(guide(row), "label_combined")
    assert (check.status, check.recomputed) == (status, 26)


@pytest.mark.parametrize(("city", "status"), [(244, "plausible"), (150, "implausible")])
def test_a_zero_while_sustaining_leaves_the_composite_to_the_mpg(guide, city, status):
    result = guide(*plug_in((0, 0, 345), (city, 162, 207)))
    (check,) = result.find("(composite)", "label_city_co2")
    assert (check.status, check.trail.cell.value) == (status, city)
    assert len(result.findings) == (status == "implausible")


@pytest.mark.parametrize(
    "following",
    [
        car("A", 9, "Birch"),
        car("Volt", 2),
        electric("Amp", 9, "Birch")[0],
        electric("Volt", 10)[0],
    ],
    ids=["another maker's car", "its gasoline twin", "another maker's", "its sibling"],
)
def test_an_electric_vehicle_with_one_row_leaves_the_next_vehicle_alone(guide, following):
    result = guide(electric()[0], following)
    assert (len(of(result, "label_city")), result.findings) == (2, ())


def test_a_guide_with_no_year_says_so_and_accuses_only_what_needs_none(guide):
    """The ethanol values are derived with the coefficients from before 2017."""
    flexible = car("A", 1) | {"Fuel2 Usage": "E"}
    flexible |= economy(
        "17.1 29.2 21.0196", "13.8324 21.0560 16.3577", "14 21 16", fuel="Alternative"
    )
    rows = (flexible, car("B", 2, labels="23 33 26"))
    result = guide(*({"32q" if k == "Model Year" else k: v for k, v in r.items()} for r in rows))
    assert list(told(result).values()) == [[("B", "label_city")]]
    assert "Column A is probably the year" in notices(result, "FE560")[0]
    assert not notices(guide(*rows, *electric()), "FE560")
    assert "1 row cannot be read" in notices(guide(flexible | {"Model Year": ""}), "FE560")[0]


def test_a_check_names_what_was_inferred_for_it(guide):
    """15,000 miles at 26 mpg and $3.60 cost $2,077."""
    result = guide(*(car("A", n) | {"Annual Fuel1 Cost": 2100} for n in (1, 2, 3)))
    inferred = {(c.quantity, c.basis.inferred) for c in result.checks if c.basis.inferred}
    assert inferred == {("annual_cost", ("the fuel price",))}


@pytest.mark.parametrize("year", [2016, 2022, 2024])
def test_every_check_points_at_the_cell_that_holds_its_value(audited, epa, year):
    book = CalamineWorkbook.from_path(epa / f"{year}-fe-guide.xlsx")
    sheets = {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python(skip_empty_area=False)
        for name in book.sheet_names
    }
    for check in audited(f"{year}-fe-guide.xlsx").checks:
        if check.reported is not None:
            place = check.trail.cell.source
            held = sheets[place.sheet][place.row - 1][column_position(place.column)]
            sign = -1 if "You Spend" in place.column else 1
            assert sign * float(held) == pytest.approx(float(check.reported)), (check, place)
            assert check.source.row == place.row


@pytest.mark.parametrize("year", [2016, 2022, 2024])
def test_no_vehicle_is_in_two_problems(audited, year):
    problems = audited(f"{year}-fe-guide.xlsx").problems
    names = [name for p in problems for name in {c.id.partition("]")[0] for c in p.checks}]
    assert len(names) == len(set(names))
