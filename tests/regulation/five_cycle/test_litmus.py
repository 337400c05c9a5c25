"""The litmus test binds a test group, on one fuel."""

from fuelecon_audit import explain
from support import cells, checks, notices, of, run

E0 = cells("fuel=E0 hc=0 co=0 sg=0.743 cwf=0.866 nhv=18447 model_year=2022 test_group=G")
E10 = E0 | cells("fuel=E10 nmog=0 ch4=0 sg=0.745 cwf=0.827 nhv=17950")
CO2 = {
    "ftp": {"1": 312, "2": 306, "3": 265},
    "cold_ftp": {"1": 386, "2": 335, "3": 291},
    "us06": {"city": 433, "highway": 261},
    "hfet": {"": 197},
    "sc03": {"": 370},
}
MILES = {"1": "3.591", "2": "3.859", "3": "3.591", "city": "1.772", "highway": "6.236", "": ""}


def five_tests(vehicle="A", harsher=1, fuel=E0, **fuels):
    """The vehicle passes as it is, and fails when its three added tests use a quarter more."""
    return [
        fuels.get(cycle, fuel)
        | cells(
            test_id=f"{vehicle}{cycle}{fuel['fuel']}", vehicle_id=vehicle, cycle=cycle, phase=phase
        )
        | {"co2": grams * (1 if cycle in ("ftp", "hfet") else harsher), "distance_mi": MILES[phase]}
        for cycle, phases in CO2.items()
        for phase, grams in phases.items()
    ]


def method_of_b(*tests, **changes):
    own = E0 | cells("test_id=B vehicle_id=B cycle=ftp co2=310") | changes
    sales = [cells("model_type=MB base_level=b configuration=c sales=1 vehicle_id=B")]
    found = checks(*tests, own, sales=sales, labels=[cells("model_type=MB method=derived")])
    return found.get(("MB", "method"))


def test_a_test_groups_vehicle_decides_for_its_other_model_types():
    assert method_of_b(*five_tests()).status == "match"
    assert method_of_b(*five_tests(harsher=1.25)).code == "FE108"
    assert method_of_b(*five_tests(harsher=1.25), test_group="H") is None


def test_another_makers_test_group_decides_nothing():
    tests = [test | {"manufacturer": "X"} for test in five_tests(harsher=1.25)]
    assert method_of_b(*tests, manufacturer="Y") is None


def test_the_five_tests_are_on_one_fuel():
    assert "mix e10 and gasoline" in method_of_b(*five_tests(us06=E10)).message
    on_e0_too = [test for test in five_tests() if test["cycle"] in ("ftp", "hfet")]
    assert method_of_b(*five_tests(fuel=E10), *on_e0_too).status == "match"


def test_another_vehicles_mixed_fuels_do_not_bar_the_vehicle_specific_method():
    """600.115-11 is optional, and 600.117(a)(4) speaks only of its five tests."""

    def method_of(vehicle, method):
        sales = [cells(f"model_type=M base_level=b configuration=c sales=1 vehicle_id={vehicle}")]
        tests = (*five_tests("A", us06=E10), *five_tests("B"))
        found = checks(*tests, sales=sales, labels=[cells(f"model_type=M method={method}")])
        return found["M", "method"].status

    assert method_of("B", "full") == "match"
    assert method_of("B", "derived") == method_of("A", "full") == "discrepancy"


BAGS = cells(
    "vehicle_id=V model_year=2022 ftp_mpg=30.0 ftp_bag1_mpg=28.5 ftp_bag2_mpg=29.0 "
    "ftp_bag3_mpg=33.5 cold_bag1_mpg=23.0 cold_bag2_mpg=26.5 cold_bag3_mpg=30.5 us06_mpg=27.2 "
    "us06_city_mpg=20.5 us06_highway_mpg=30.0 hfet_mpg=45.0 sc03_mpg=27.0"
)


def test_a_derived_city_value_may_stand_beside_a_full_highway_one():
    result = run(
        five_cycle=[BAGS | cells("method=derived_city city_mpg=23.3858 highway_mpg=28.6244")]
    )
    assert result.summary == {"match": 3}
    assert result.notices == ()


def test_the_modified_method_is_for_a_failed_highway_criterion():
    failing = BAGS | {"method": "modified"}
    passing = failing | {"us06_highway_mpg": "34.0"}
    assert notices(run(five_cycle=[failing]), "FE530") == []
    (message,) = notices(run(five_cycle=[passing]), "FE530")
    assert "meets both criteria" in message
    reported = (run(five_cycle=[row | {"city_mpg": "23.3879"}]) for row in (failing, passing))
    assert [[check.code for check in of(each, "one_method")] for each in reported] == [
        [],
        ["FE516"],
    ]


def test_a_label_takes_its_bags_one_way():
    row = BAGS | {"ftp_bag4_mpg": "29.4"}
    four, three = (checks(five_cycle=[each]) for each in (row, BAGS))
    sales = [cells("model_type=M base_level=b configuration=c sales=1 vehicle_id=V")]

    def faults(city, highway):
        label = cells("model_type=M method=full", city_mpg=city["V", "city_mpg"].recomputed)
        label["highway_mpg"] = highway["V", "highway_mpg"].recomputed
        return [c.causes for c in run(five_cycle=[row], sales=sales, labels=[label]).findings]

    assert faults(four, four) == faults(three, three) == []
    assert faults(four, three) == [("methods-mixed",)]


def test_the_sections_then_in_force_are_cited():
    check = checks(five_cycle=[BAGS | {"model_year": 2009}])["V", "city_mpg"]
    assert check.basis.citation == "40 CFR 600.114-08(a)"
    assert "-12" not in explain(check)
    assert checks(five_cycle=[BAGS | {"model_year": 1999}])["V", "city_mpg"].code == "FE304"
    blend = cells(
        "test_id=M fuel=M85 model_year=1995 sg_gasoline=0.74 sg_alcohol=0.8 alcohol_fraction=0.85"
    )
    assert checks(blend)["M", "sg"].basis.citation == "40 CFR 600.113-93(c)(2)"
