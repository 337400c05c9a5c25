"""Grouping findings by their root."""

import pytest

import product_line
from fuelecon_audit import audit, write_json
from support import APPENDIX, DIESEL, EXAMPLE, cells, run, without

# 300 g/mi is 33.9 mpg and 200 is 50.9, which give a label of 26 city, 35 highway and 29 combined.
CITY, HIGHWAY = (product_line.diesel(c, "A", c, co2) for c, co2 in (("ftp", 300), ("hfet", 200)))
BATCH = cells("fuel_batch=B fuel=gasoline sg=0.745 cwf=0.868 nhv=18478")
ON_BATCH = without(APPENDIX, "sg", "cwf", "nhv") | cells("fuel_batch=B reported_mpg=27.9")


def groups(result):
    assert sorted(map(id, result.findings)) == sorted(
        id(check) for problem in result.problems for check in problem.checks
    )
    return [[f"{c.id} {c.quantity}" for c in problem.checks] for problem in result.problems]


def labeled(text, *tests):
    return groups(run(*tests, labels=[cells(f"model_type=M method=derived {text}")]))


def test_the_example_is_ranked_by_what_the_public_would_see():
    assert groups(audit(*EXAMPLE)) == [
        ["IM-101 mpg", "Alder 2.0 A8 label_city", "Invented Motors 2024 domestic_car cafe"],
        ["IM-301 cree"],
        ["IM-702 mpg", "IM-702 cree"],
    ]


def test_a_label_that_carries_a_slip_joins_it_and_one_that_does_not_stands_alone():
    slip = CITY | {"reported_mpg": "39.3"}  # which derives to 29.75
    assert labeled("label_city=30 label_highway=39", slip, HIGHWAY) == [
        ["ftp mpg", "M label_city"],
        ["M label_highway"],
    ]


def test_two_slips_stay_two_problems_though_one_value_carries_both():
    slips = (CITY | {"reported_mpg": "39.3"}, HIGHWAY | {"reported_mpg": "59.0"})
    found = labeled("label_combined=34", *slips)
    assert sorted(map(len, found)) == [1, 2]
    assert {group[0] for group in found} == {"ftp mpg", "hfet mpg"}


def test_what_follows_from_a_wrong_label_joins_it():
    (found,) = labeled("label_city=32 label_combined=33 gallons_per_100mi=3.0", CITY, HIGHWAY)
    assert (found[0], len(found)) == ("M label_city", 3)


def on_batch(batch, *reported):
    tests = [ON_BATCH | {"test_id": f"T{n}", "reported_mpg": mpg} for n, mpg in enumerate(reported)]
    return run(*tests, fuel_batches=[BATCH | cells(batch)])


def test_one_unusable_cell_is_one_problem():
    (found,) = groups(on_batch("cwf=O.868", *["27.9"] * 4))
    assert (found[0], len(found)) == ("B cwf", 5)


def test_one_mistyped_input_is_one_problem():
    (problem,) = on_batch("cwf=0.886", *["27.9"] * 4).problems
    assert "0.868" in problem.root.cure
    (problem,) = run(APPENDIX | cells("co2=371 reported_mpg=27.9 reported_cree=320")).problems
    assert (problem.root.cell.column, len(problem.checks)) == ("co2", 2)


@pytest.mark.parametrize("reported", [("28.5", "28.5", "27.9"), ("31.1", "32.4")])
def test_an_input_is_not_blamed_if_other_values_agree_with_it_or_none_would_fit(reported):
    assert list(map(len, groups(on_batch("", *reported)))) == [1, 1]


def test_one_way_of_calculating_is_one_problem():
    rows = [
        DIESEL | cells(f"test_id=T{co2} co2={co2} co2_df_add=6 reported_cree={co2}")
        for co2 in (250, 300, 350)
    ]
    (problem,) = run(*rows).problems
    assert "3 values are consistent with the deterioration factors being left out" in problem.title


def test_numbers_are_kept_and_never_given_again(tmp_path):
    def numbers(wrong, previous=None):
        rows = [
            APPENDIX | {"test_id": name, "reported_mpg": wrong.get(name, "27.9")} for name in "ABC"
        ]
        result = run(*rows, options={"previous": previous and tmp_path / previous})
        write_json(result, tmp_path / f"{previous or ''}1")
        return {problem.checks[0].id: problem.number for problem in result.problems}

    assert numbers({"A": "35.0", "B": "30.0"}) == {"A": 1, "B": 2}
    assert numbers({"B": "30.0"}, "1") == {"B": 2}
    assert numbers({"B": "30.0", "C": "40.0"}, "11") == {"B": 2, "C": 3}
