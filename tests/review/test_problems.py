"""Grouping findings by their root."""

import docx
import pytest

import oracle
import product_line
from fuelecon_audit import audit, write_json, write_letter
from support import APPENDIX, DIESEL, EXAMPLE, cells, run, without

# 300 g/mi is 33.9 mpg and 200 is 50.9, which give a label of 26 city, 35 highway and 29 combined.
CITY, HIGHWAY = (product_line.diesel(c, "A", c, co2) for c, co2 in (("ftp", 300), ("hfet", 200)))
BATCH = cells("fuel_batch=B fuel=gasoline sg=0.745 cwf=0.868 nhv=18478")
# With CO2 to a hundredth of a gram, the band is 27.9 alone.
ON_BATCH = without(APPENDIX, "sg", "cwf", "nhv")
ON_BATCH |= cells("fuel_batch=B co2=317.02 reported_mpg=27.9")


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


def test_transposed_digits_in_an_input_are_one_problem():
    (problem,) = on_batch("cwf=0.886", *["27.9"] * 4).problems
    assert "0.868" in problem.root.guess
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
    assert problem.title.endswith("3 values do not follow from their inputs")
    assert "consistent with the deterioration factors being left out" in problem.root.guess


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


def label(text):
    return {"labels": [cells(f"model_type=M method=derived {text}")]}


@pytest.mark.parametrize(
    ("tests", "more", "title", "column"),
    [
        (
            [APPENDIX | {"reported_mpg": "29.7"}],
            {},
            "T: the fuel economy of 29.7 mpg should be 27.9 mpg",
            "reported_mpg",
        ),
        (
            [without(APPENDIX, "sg", "cwf", "nhv") | {"reported_mpg": "39.0"}],
            {},
            "T: the fuel economy of 39.0 mpg is not plausible",
            "reported_mpg",
        ),
        ([APPENDIX | {"co": "l.59"}], {}, 'T: the entry "l.59" for the CO cannot be used', "co"),
        (
            [CITY, HIGHWAY],
            label("label_city=24 label_co2_city=390"),  # 0.004091 x 10180 + 1.1601 x 300 is 390
            "M: the city label was lowered to 24 mpg, so its CO2 must be raised to match",
            "reported_label_city_co2",
        ),
        (
            [APPENDIX | cells("co2=371 reported_mpg=27.9 reported_cree=320")],
            {},
            "T: 2 values do not follow from its CO2 of 371",
            "co2",
        ),
        (
            [ON_BATCH, ON_BATCH | {"test_id": "U"}],
            {"fuel_batches": [BATCH | {"cwf": "0.886"}]},
            "B: 2 values do not follow from its carbon weight fraction of 0.886",
            "cwf",
        ),
    ],
)
def test_a_problem_says_what_is_wrong_and_in_which_cell(tests, more, title, column):
    (problem,) = run(*tests, **more).problems
    assert (problem.title, problem.root.cell.column) == (title, column)


def test_when_strict_each_thing_that_is_lacking_is_one_problem():
    lacking = {"A": "co2", "B": "co2", "C": "co"}
    rows = [without(APPENDIX, c) | {"test_id": n, "reported_mpg": "20"} for n, c in lacking.items()]
    problems = run(*rows, options={"strict": True}).problems
    assert [(each.title, each.root.cure) for each in problems] == [
        ("A: 2 values could not be checked", "Supply the CO2."),
        ("C: 1 value could not be checked", "Supply the CO."),
    ]


def test_a_problem_ranks_by_the_gravest_thing_that_follows_from_it():
    """The slip changes a label. The other value is further off, and changes nothing."""
    stranger = APPENDIX | cells("test_id=S vehicle_id=W reported_mpg=72.9")
    slip = CITY | {"reported_mpg": "39.3"}
    found = labeled("vehicle_id=A label_city=30", stranger, slip, HIGHWAY)
    assert found == [["ftp mpg", "M label_city"], ["S mpg"]]


@pytest.mark.parametrize(("gallons", "sizes"), [("3.0", [2]), ("2.0", [1, 1])])
def test_a_value_joins_a_wrong_label_only_if_it_follows_from_it(gallons, sizes):
    found = labeled(f"label_combined=33 gallons_per_100mi={gallons}", CITY, HIGHWAY)
    assert list(map(len, found)) == sizes


def test_a_slip_in_an_input_leaves_out_a_finding_with_a_cause_of_its_own():
    """With 317 g/mi the CREE is 320. With 371 it is 374, and 347 looks like a transposition."""
    row = APPENDIX | cells("co2=371 nmhc=0.139 ch4=0 n2o=0 reported_mpg=27.9 reported_cree=320")
    (found,) = groups(run(row | {"reported_opt_cree": "320"}))
    assert len(found) == 3
    assert sorted(map(len, groups(run(row | {"reported_opt_cree": "347"})))) == [1, 2]


def test_an_input_is_blamed_only_if_it_explains_most_of_what_rests_on_it():
    wrong = ["27.9", "27.9", "33.3", "35.5", "37.7"]
    assert list(map(len, groups(on_batch("cwf=0.886", *wrong)))) == [1] * 5
    assert sorted(map(len, groups(on_batch("cwf=0.886", *wrong[:3])))) == [1, 2]


def test_a_misplaced_point_in_a_result_may_come_from_one_in_its_input():
    (problem,) = run(DIESEL | cells("co2=3000 reported_mpg=33.9 reported_cree=300")).problems
    assert "from 300.0, which is consistent with a misplaced decimal point" in problem.root.guess


def test_no_value_is_solved_for_an_input():
    """With 317 g/mi both would be right, but 340 is no slip for 317."""
    result = run(APPENDIX | cells("co2=340 reported_mpg=27.9 reported_cree=320"))
    assert [each.root.cell.column for each in result.problems] == ["reported_mpg", "reported_cree"]


def test_a_slip_is_not_named_where_values_near_it_would_do_as_well():
    """314.7 and 317.4 are a transposition apart, but the equations take both to the gram."""
    meant = APPENDIX | {"co2": "314.7"}
    reported = {f"reported_{each}": oracle.expected(each, meant) for each in ("mpg", "cree")}
    result = run(APPENDIX | {"co2": "317.4"} | reported)
    assert {each.root.cell.column for each in result.problems} == reported.keys()


def test_equal_numbers_in_two_columns_join_nothing():
    rows = [
        cells(f"model_type={name} vehicle_id=A method=derived label_city={n} label_combined={n}")
        for name, n in (("M", 37), ("N", 41))
    ]
    found = groups(run(CITY, HIGHWAY, labels=rows))
    assert all(len({entry.split()[0] for entry in group}) == 1 for group in found)
    assert sum(map(len, found)) == 4


@pytest.mark.parametrize("built", [12434, 12000])
def test_a_count_has_no_point_to_misplace(built):
    """The averages are those of the last two alone, as a thousandth of the first would give."""
    fleet = cells("manufacturer=N model_year=2025 category=light_truck")
    production = [
        fleet | cells(f"model_type={name} production={n} two_cycle_mpg={mpg} combined_cree={cree}")
        for name, n, mpg, cree in (
            ("Big", built, "25.0", 355), ("A", 45000, "42.0", 212), ("B", 45000, "38.0", 234),
        )
    ]  # fmt: skip
    report = fleet | cells("reported_cafe=39.9 reported_fleet_cree=223")
    problems = run(production=production, fleets=[report]).problems
    roots = {each.root.cell.column for each in problems}
    assert roots == {"reported_cafe", "reported_fleet_cree"}


def test_a_letter_does_not_guess_what_an_input_should_be(tmp_path):
    result = run(APPENDIX | cells("co2=371 reported_mpg=27.9 reported_cree=320"))
    assert "317" in result.problems[0].root.guess
    write_letter(result, tmp_path / "letter.docx")
    text = " ".join(each.text for each in docx.Document(tmp_path / "letter.docx").paragraphs)
    assert "send the laboratory's record" in text
    assert "317" not in text


def test_a_tax_that_is_left_out_is_named_with_its_amount():
    """14.5 and 21.7 mpg give 17.1 for the tax, whose bracket is $3,000."""
    tests = [product_line.diesel(c, "A", c, co2) for c, co2 in (("ftp", 700), ("hfet", 470))]
    sales = cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=A")
    row = cells("model_type=M method=derived ftp_mpg=14.5", guzzler_tax="")
    (problem,) = run(*tests, sales=[sales | {"inertia_weight": 5000}], labels=[row]).problems
    assert problem.title == "M: the gas guzzler tax of $3,000 is left out"
