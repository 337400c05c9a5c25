"""The reviewer's own tests, the official result, and what it changes: 600.008 and 600.314-08(e).

Diesel's mpg is 2778 / 0.273 / CO2, so 300 g/mi is 33.9 mpg and 330 is 30.8.
"""

import docx
import pytest

import fuelecon_audit as product
import oracle
from product_line import LITMUS, diesel, mpg_at
from support import cells, index, pdf_pages, without, write_csv


def city(*grams):
    """The derived city value of tests whose mpg is averaged harmonically."""
    return oracle.derived("city", oracle.harmonic(*((f"1/{len(grams)}", mpg_at(g)) for g in grams)))


def submission(ftp=300, maker="Acme", **label):
    own = {"manufacturer": maker}
    tests = [diesel("F", "A", "ftp", ftp, **own), diesel("H", "A", "hfet", 200, **own)]
    row = cells("model_type=M vehicle_id=A method=derived test_group=G model_year=2022", **own)
    row |= {"reported_label_city": round(city(ftp))} | label
    return {"tests": tests, "labels": [row], "five_cycle": [LITMUS | own]}


def ours(name, co2, cycle="ftp", **more):
    return without(diesel(name, "A", cycle, co2), "reported_mpg", "model_year") | more


@pytest.fixture
def review(tmp_path):
    def review(tables, our_tests, accepted="", rejected="", **options):
        rows = [
            cells(f"id={name} quantity=confirmation decision={decision} reason=Seen")
            for decision, names in (("accepted", accepted), ("rejected", rejected))
            for name in names.split()
        ]
        if rows:
            write_csv(path := tmp_path / "decisions.csv", rows)
            options["dispositions"] = path
        if our_tests:
            write_csv(path := tmp_path / "ours.csv", our_tests)
            options["confirmatory"] = path
        return product.audit(tables=tables, **options)

    return review


@pytest.fixture
def letter(tmp_path):
    def letter(result):
        product.write_letter(result, path := tmp_path / "letter.docx")
        document = docx.Document(path)
        path.unlink()
        rows = (row for table in document.tables for row in table.rows)
        return " ".join(
            each.text for each in (*document.paragraphs, *(c for r in rows for c in r.cells))
        )

    return letter


def open_kinds(result):
    return [item.kind for item in result.items if item.state == "open"]


def test_until_it_is_decided_the_manufacturer_is_judged_on_its_own_data(review):
    assert review(submission(), []).outcome == "verified"
    result = review(submission(), [ours("E1", 330)])
    assert (result.outcome, open_kinds(result)) == ("incomplete", ["confirmation"])
    assert index(result)["M", "label_city"].status == "match"
    said = index(result)["E1", "confirmation"].message
    assert "30.8 mpg (-9.1%)" in said
    assert f"would be {round(city(330))} mpg, not {round(city(300))} mpg" in said


@pytest.mark.parametrize(
    ("accepted", "grams"), [("E1", [330]), ("E2", [400]), ("E1 E2", [330, 400]), ("F", [300])]
)
def test_the_label_follows_the_tests_that_were_chosen(review, accepted, grams):
    result = review(submission(), [ours("E1", 330), ours("E2", 400)], accepted)
    assert index(result)["M", "label_city"].recomputed == round(city(*grams))
    assert open_kinds(result) == ([] if accepted == "F" else ["problem"])


def test_the_co2_follows_them_too(review):
    tables = submission(reported_label_combined_co2=1)
    mean, single = (
        index(review(tables, tests, accepted))["M", "label_combined_co2"].recomputed
        for tests, accepted in (
            ([ours("E1", 330), ours("E2", 400)], "E1 E2"),
            ([ours("E1", 365)], "E1"),
        )
    )
    sides = (oracle.derived_co2(s, g, 2022, 10180) for s, g in (("city", 365), ("highway", 200)))
    assert (
        mean
        == single
        == round(sum(share * g for share, g in zip((0.55, 0.45), sides, strict=True)))
    )


def test_all_that_follows_from_one_vehicle_is_one_revision(review, letter):
    highway = round(oracle.derived("highway", mpg_at(200)))
    tests = [
        ours("E1", 330, test_date="2022-03-20"),
        ours("E2", 230, "hfet", test_date="2022-03-21"),
    ]
    result = review(submission(reported_label_highway=highway), tests, "E1 E2")
    assert open_kinds(result) == ["problem"]
    text = letter(result)
    assert "revise some of those values" in text
    assert "beginning April 5, 2022" in text
    assert all(words in text for words in ("30.8 mpg", "44.2 mpg", "official result is E1"))
    assert not any(words in text for words in ("should be", "EPA's report", "miscalcul"))


def test_a_value_that_was_wrong_anyway_is_no_revision(review, letter):
    result = review(submission(reported_label_city=29), [ours("E1", 330)], "E1")
    assert open_kinds(result) == ["problem"]
    assert "followed from the data that you submitted" not in letter(result)


@pytest.mark.parametrize("grams", range(302, 311))
def test_labels_are_replaced_for_a_fall_of_half_an_mpg(review, letter, grams):
    fall = round(city(300), 1) - round(city(grams), 1)
    text = letter(review(submission(), [ours("E1", grams)], "E1"))
    assert ("must carry the revised label" in text) == (fall >= 0.5)
    assert ("does not require its labels to be replaced" in text) == (0 < fall < 0.5)


def test_a_tenth_is_enough_when_the_tax_rises(review, letter):
    # 18.9 and 28.7 mpg are 22.5 for the tax, and 18.7 and 28.7 are 22.3.
    tables = submission(538, reported_guzzler_tax=0)
    del tables["labels"][0]["vehicle_id"]
    sold = "model_type=M base_level=b configuration=c sales=10 vehicle_id=A inertia_weight=4000"
    tables["sales"] = [cells(sold)]
    tables["tests"][1] = diesel("H", "A", "hfet", 355, manufacturer="Acme")
    assert review(tables, []).outcome == "verified"
    text = letter(review(tables, [ours("E1", 544)], "E1"))
    assert "600.314-08(e)(4)(ii)" in text
    assert "$1,000" in text


def test_a_tax_that_cannot_be_calculated_is_not_said_to_stay(review):
    result = review(submission(538, reported_guzzler_tax=0), [ours("E1", 540)])
    assert "tax of M cannot be calculated" in index(result)["E1", "confirmation"].message


def test_a_disparate_test_is_repeated_and_four_reject_the_vehicle(review, letter):
    tests = [ours(f"E{n}", 300 + 20 * n) for n in range(1, 5)]
    three = review(submission(), tests[:3], rejected="E1 E2 E3")
    assert index(three)["M", "label_city"].status == "match"
    assert "the test is to be repeated" in letter(three)
    four = review(submission(), tests, rejected="E1 E2 E3 E4")
    assert (four.outcome, index(four)["M", "label_city"].status) == ("incomplete", "not_checked")
    assert "send the tests of another vehicle" in letter(four)
    replaced = submission(vehicle_id="B")
    replaced["tests"] += [t | {"test_id": t["cycle"], "vehicle_id": "B"} for t in replaced["tests"]]
    assert review(replaced, tests, rejected="E1 E2 E3 E4").outcome == "verified"


def test_our_test_is_paired_by_confirms_and_one_that_pairs_with_nothing_is_named(review, letter):
    by_confirms = without(ours("E1", 330, confirms="F"), "vehicle_id", "cycle")
    result = review(submission(), [by_confirms, ours("STRAY", 330, vehicle_id="Z")], "E1")
    assert index(result)["M", "label_city"].recomputed == round(city(330))
    assert "pairs with none" in index(result)["STRAY", "own_test"].message
    assert "STRAY" not in letter(result)


def test_a_fault_of_ours_holds_up_the_case_and_stays_out_of_the_letter(review, letter):
    result = review(submission(), [ours("E1", 330, co="x")])
    assert (result.outcome, result.findings) == ("incomplete", ())
    assert not any(words in letter(result) for words in ("ours.csv", "'x'", "please send"))


def test_another_fuel_weight_and_road_load_are_named(review):
    tables = submission()
    tables["tests"][0] |= cells("test_weight=3500 target_a=30 target_b=0.2 target_c=0.02")
    test = ours("E1", 330, **cells("test_weight=3625 target_a=35 target_b=0.2 target_c=0.02"))
    said = index(review(tables, [test]))["E1", "confirmation"].message
    assert "3,625 lb, and not 3,500 lb" in said
    assert "95.0 lbf at 50 mph, and not 90.0 lbf" in said


def test_a_resubmission_cannot_take_the_place_of_our_test(review, tmp_path):
    tests = [ours("E1", 330)]
    product.write_json(review(submission(), tests, "E1"), first := tmp_path / "first.json")
    tables = submission()
    tables["tests"].append(diesel("E1", "A", "ftp", 300, manufacturer="Acme"))
    result = review(tables, tests, previous=first)
    assert index(result)["M", "label_city"].recomputed == round(city(330))
    with pytest.raises(product.AuditError, match="Give them again"):
        review(tables, [], previous=first)


def test_the_revised_label_closes_the_case_in_the_next_round(review, tmp_path):
    tests = [ours("E1", 330)]
    product.write_json(review(submission(), tests, "E1"), first := tmp_path / "first.json")
    revised = submission(reported_label_city=round(city(330)))
    assert review(revised, tests, previous=first).outcome == "verified"


def test_it_touches_only_its_own_manufacturer(review):
    one, other = submission(), submission(maker="Borealis")
    both = {name: one[name] + other[name] for name in one}
    result = review(both, [ours("E1", 330, manufacturer="Acme")], "E1")
    assert {check.manufacturer for check in result.findings} == {"Acme"}
    unnamed = review(both, [ours("E1", 330)])
    assert "more than one manufacturer" in index(unnamed)["E1", "own_test"].message
    apart = review(both, [ours("E1", 330, manufacturer="Acme")], manufacturers=["Borealis"])
    assert apart.outcome == "verified"
    assert not any(words in product.to_json(apart) for words in ('"E1', "30.8", "Acme"))


def test_several_of_epas_tests_in_a_submission_wait_for_a_decision(review, letter):
    tables, sent = submission(), {"originator": "epa", "confirms": "F", "manufacturer": "Acme"}
    tables["tests"] += [
        diesel("E1", "A", "ftp", 330, **sent),
        diesel("E2", "A", "ftp", 400, **sent),
    ]
    assert index(review(tables, []))["M", "label_city"].status == "not_checked"
    assert index(review(tables, [], "E2"))["M", "label_city"].recomputed == round(city(400))


@pytest.mark.parametrize("sent", ["originator=epa manufacturer=Acme", "manufacturer=EPA"])
def test_a_test_that_is_said_to_be_epas_is_a_claim_and_is_compared(sent, review, letter, tmp_path):
    tables = submission(reported_label_city=round(city(270)))
    tables["tests"].append(diesel("E1", "A", "ftp", 270) | cells(sent))
    result = review(tables, [])
    assert result.outcome == "incomplete"
    assert [item.kind for item in result.items] == ["claim", "confirmation"]
    assert "E1" in letter(result)
    product.write_marked(result, tmp_path / "marked.xlsx")
    again = product.audit(tmp_path / "marked.xlsx")
    assert [item.title for item in again.items] == [item.title for item in result.items]


def test_a_retest_of_two_cycles_leaves_the_litmus_test_as_it_was(review):
    tables = submission()
    tables["five_cycle"] = [
        without(LITMUS, "ftp_mpg", "hfet_mpg") | {"vehicle_id": "A", "manufacturer": "Acme"}
    ]
    tables["tests"] = [
        diesel(n, "A", c, g, manufacturer="Acme")
        for n, c, g in (("F", "ftp", 339), ("H", "hfet", 229))
    ]
    tables["labels"][0]["reported_label_city"] = round(city(339))
    assert review(tables, []).outcome == "verified"
    result = review(tables, [ours("E1", 340), ours("E2", 230, "hfet")], "E1 E2")
    assert result.outcome == "verified"


def test_the_report_begins_with_the_comparison_and_gives_the_correlation(review, tmp_path):
    result = review(submission(), [ours("E1", 330), ours("E2", 310)], "E2", "E1")
    product.write_pdf(result, path := tmp_path / "report.pdf")
    first = " ".join(pdf_pages(path)[:3])
    # 30.8 and 32.8 mpg are 9.1% and 3.2% below 33.9.
    assert all(words in first for words in ("Disparate", "Official", "-9.1% -3.2% -6.2%"))


def test_a_stated_value_is_not_accused_of_differing_from_our_test(review):
    tables = submission()
    tables["five_cycle"].append(cells("vehicle_id=A manufacturer=Acme ftp_mpg=33.9"))
    result = review(tables, [ours("E1", 330)], "E1")
    assert [(check.id, check.quantity) for check in result.findings] == [("M", "label_city")]


def test_what_our_faulty_official_test_stops_is_ours_to_mend(review, letter):
    result = review(submission(), [ours("E1", 330, co="x")], "E1")
    assert "Mend the confirmatory data" in index(result)["M", "label_city"].message
    with pytest.raises(product.AuditError, match="official test has no result"):
        letter(result)


def test_the_phases_that_our_test_lacks_are_not_asked_of_the_manufacturer(review, letter):
    tables = submission(method="full", reported_label_city=24)
    tables["five_cycle"] = [
        LITMUS | {"vehicle_id": "A", "manufacturer": "Acme", "ftp_mpg": "33.9", "hfet_mpg": "50.9"}
    ]
    result = review(tables, [ours("E1", 330)], "E1")
    assert "lack their phases" in index(result)["M", "label_city"].message
    assert "information is missing" not in letter(result)


def test_a_row_of_the_manufacturers_does_not_put_off_the_new_labels(review, letter):
    tables = submission()
    sent = cells("originator=epa manufacturer=Acme test_date=2023-01-01")
    tables["tests"].append(diesel("X", "A", "ftp", 300, **sent))
    result = review(tables, [ours("E1", 330, test_date="2022-03-20")], "E1")
    assert "beginning April 4, 2022" in letter(result)


def test_deleting_the_retested_test_does_not_lift_the_relabeling(review, letter):
    tables = submission()
    del tables["tests"][0]
    assert "may still require" in letter(review(tables, [ours("E1", 330)], "E1"))


def test_the_cycle_of_our_test_is_not_guessed_from_its_vehicle(review):
    tables = {"tests": [diesel("F", "A", "ftp", 300)]}
    result = review(tables, [without(ours("E1", 330), "cycle")])
    assert open_kinds(result) == ["gap"]
    assert "pairs with none" in index(result)["E1", "own_test"].message


@pytest.mark.parametrize("fault", [{"co": ""}, {"reported_mpg": "38.0"}])
def test_a_blank_or_a_miscalculation_of_ours_is_a_gap_and_no_finding(review, fault):
    result = review(submission(), [ours("E1", 330, **fault)])
    assert {check.quantity for check in result.find("E1")} == {"own_test", "confirmation"}
    assert (result.findings, sorted(open_kinds(result))) == ((), ["confirmation", "gap"])


def test_a_revision_gives_the_official_value_and_the_reported_one(review):
    (finding,) = review(submission(), [ours("E1", 330)], "E1").findings
    assert f"The official results of A give {round(city(330))} mpg" in finding.message
    assert f"The reported {round(city(300))} mpg" in finding.message


def test_a_tenth_is_enough_for_a_tax_that_was_not_reported(review):
    # 18.9 and 28.7 mpg are 22.5 for the tax, and 18.7 and 28.7 are 22.3.
    tables = submission(538, category="passenger")
    del tables["labels"][0]["vehicle_id"]
    sold = "model_type=M base_level=b configuration=c sales=10 vehicle_id=A inertia_weight=4000"
    tables["sales"] = [cells(sold)]
    tables["tests"][1] = diesel("H", "A", "hfet", 355, manufacturer="Acme")
    said = index(review(tables, [ours("E1", 544)], "E1"))["E1", "confirmation"].message
    assert "600.314-08(e)(4)(ii)" in said


def test_epas_test_is_compared_when_the_other_tests_name_their_originator_too(review):
    own = diesel("F", "A", "ftp", 300, originator="manufacturer")
    result = review({"tests": [own, diesel("E1", "A", "ftp", 330, originator="epa")]}, [])
    assert "confirmation" in open_kinds(result)
