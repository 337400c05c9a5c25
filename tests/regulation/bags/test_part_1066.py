"""Part 1066, and its place beside 86.144-94. Expected values are its examples' or the oracle's."""

from decimal import Decimal
from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import audit
from fuelecon_audit._model import results
from fuelecon_audit._model.law import law_for
from fuelecon_audit._regulation.bags import equations
from fuelecon_audit._regulation.emission_tests.weighting import per_mile
from oracle import rounded
from support import ROOT, cells, checks, index, run, without

BAG = cells(
    "test_id=T phase=1 distance_mi=3.591 vmix=3890.25 humidity=52.0 hc_exhaust=31.482 "
    "hc_air=2.650 co_exhaust=142.75 co_air=0.62 co2_exhaust=0.81264 co2_air=0.04380 "
    "ch4_exhaust=6.240 ch4_air=1.975 ch4_response=1.120"
)
WATER = cells("water_exhaust=2.100 water_air=1.200 water_dried=0.800")
ALCOHOL = cells("c2h5oh_exhaust=12.400 c2h5oh_air=0.050 c2h4o_exhaust=2.100 c2h4o_air=0.010")
RESPONSES = cells("c2h5oh_response=0.750 c2h4o_response=0.500")
METHODS = {"86.144-94": oracle.bags, "Part 1066": oracle.bags_by_1066}
CUBIC_FEET = 1 / F("0.3048") ** 3  # in a cubic meter
THIRD_PARTY = {"plugin_files": [ROOT / "tests/release/0.3.0/plugin.py"]}


def values(fuel, row, method=oracle.bags_by_1066):
    dilution, grams = method(fuel, row)
    found = {f"reported_{gas}_g": rounded(mass, 4) for gas, mass in grams.items()}
    return found | {"reported_dilution_factor": rounded(dilution, 4)}


def judged(fuel, row, year=2025, **options):
    """The checks of one bag, by their quantities."""
    test = cells("test_id=T cycle=ftp phase=1", fuel=fuel, model_year=year)
    found = run(test, bags=[row], options=options).checks
    return {c.quantity: c for c in found if c.trail.row.table.kind == "bags"}


def statuses(*arguments, **options):
    return {check.status for check in judged(*arguments, **options).values()}


def pump(cubic_meters, kilopascals, kelvin):
    return {
        "pump_volume": rounded(F(cubic_meters) * CUBIC_FEET / 1000, 9),
        "pump_revolutions": 1000,
        "barometer": rounded(F(kilopascals) * 760 / F("101.325"), 6),
        "pump_depression": 0,
        "pump_temperature": rounded(F(kelvin) * F("1.8"), 2),
    }


@pytest.mark.parametrize(
    ("readings", "printed"),
    [(("1.071", "101.7", "340.5"), "0.925"), (("170.721", "101.7", "294.7"), "170.451")],
)
def test_the_examples_of_a_standard_volume(readings, printed):
    """1066.605(g)(1) and (2)."""
    volume = judged("e10", without(BAG, "vmix") | pump(*readings))["vmix"].recomputed
    assert abs(F(volume) / CUBIC_FEET - F(printed)) < F("0.001")  # it cuts 170.4516 off


def test_the_example_of_a_volume_with_its_samples():
    """1066.605(g)(2)."""
    samples = (F("0.028") + F("0.925") - F("0.527")) * CUBIC_FEET
    row = without(BAG, "vmix") | pump("170.721", "101.7", "294.7")
    volume = judged("e10", row | {"sample_volume": rounded(samples, 3)})["vmix"].recomputed
    assert abs(F(volume) / CUBIC_FEET - F("170.878")) < F("0.001")


def test_the_example_of_a_mass():
    """1066.605(e) and (d). Its gas is NOx, which no fuel economy needs and the table lacks."""
    grams = equations.mass_from_ppm.function(*map(Decimal, ("170.878", "1913", "0.9721")))
    assert abs(grams - Decimal("0.3177")) < Decimal("0.0001")  # it cuts 0.31777 off
    assert rounded(per_mile.function(grams, Decimal("10.19")), 4) == "0.0312"


@pytest.mark.parametrize("fuel", oracle.RATIOS)
def test_each_fuel_has_its_default_ratios_and_its_densities(fuel):
    row = BAG | {"nmhc_h_to_c": "2.700"}
    assert statuses(fuel, row | values(fuel, row)) == {"match"}


@pytest.mark.parametrize(
    "more",
    [cells("h_to_c=2.010 o_to_c=0.070"), WATER, cells("exhaust_volume=210.0"), ALCOHOL | RESPONSES],
    ids=["ratios", "dry", "partial flow", "oxygenates"],
)
def test_what_a_bag_states_is_used(more):
    assert values("e10", BAG | more) != values("e10", BAG)
    assert statuses("e10", BAG | more | values("e10", BAG | more)) == {"match"}


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("year", "default"), [(2021, "86.144-94"), (2022, "Part 1066"), ("", "Part 1066")]
)
def test_the_model_year_chooses_the_method_and_the_other_is_permitted(year, default, method):
    found = judged("diesel", BAG | values("diesel", BAG, METHODS[method]), year)
    if method == default:
        assert {check.status for check in found.values()} == {"match"}
    else:
        assert not {check.status for check in found.values()} - {"permitted", "within_rounding"}
        assert found["dilution_factor"].status == found["co_g"].status == "permitted"
        assert f"calculated by 40 CFR {method}" in found["dilution_factor"].message


def test_parts_of_both_methods_are_permitted():
    corrected = F(BAG["co_exhaust"]) * (1 - F("0.01925") * F("0.81264") - F("0.000323") * 52)
    mixed = values("diesel", BAG | {"co_exhaust": corrected})["reported_dilution_factor"]
    row = BAG | {"reported_dilution_factor": mixed}
    assert judged("diesel", row, 2020)["dilution_factor"].status == "permitted"


@pytest.mark.parametrize("year", [2015, 2025])
@pytest.mark.parametrize("column", ["reported_co_g", "reported_dilution_factor"])
def test_a_value_between_the_two_methods_is_wrong(column, year):
    row = BAG | cells("h_to_c=1.800 o_to_c=0.000")
    ends = (values("diesel", BAG, method)[column] for method in METHODS.values())
    between = {column: rounded(sum(map(F, ends)) / 2, 4)}
    check = judged("diesel", row | between, year)[column.removeprefix("reported_")]
    assert check.status == "discrepancy"


def whole_test(year, **more):
    return cells("test_id=T cycle=hfet fuel=diesel", model_year=year, **more)


@pytest.mark.parametrize(("year", "method"), [(2025, oracle.bags), (2015, oracle.bags_by_1066)])
def test_what_follows_from_the_other_method_is_permitted(year, method):
    # With so much CO, the methods differ by more than a gram of CREE and a tenth of an mpg.
    row = without(BAG, "phase") | cells("co_exhaust=3000.00 distance_mi=10.260")
    rates = {gas: mass / F("10.26") for gas, mass in method("diesel", row)[1].items()}
    inputs = oracle.prepared(whole_test(year) | rates, full_life=False)
    results = {f"reported_{name}": oracle.expected(name, inputs) for name in ("mpg", "cree")}
    found = checks(whole_test(year, **results), bags=[row])
    assert found["T", "mpg"].status == found["T", "cree"].status == "permitted"
    stated = whole_test(year, co=rounded(rates["co"], 3))
    assert checks(stated, bags=[row])["T", "bags"].status == "permitted"
    better = whole_test(year, reported_mpg=rounded(F(results["reported_mpg"]) + 1, 1))
    assert checks(better, bags=[row])["T", "mpg"].status == "discrepancy"


def test_a_weighted_emission_may_follow_the_other_method():
    bags = [BAG | {"phase": phase} for phase in "123"]
    grams = oracle.bags("diesel", BAG)[1]["co"]
    weighted = rounded(oracle.weighted_ftp([grams] * 3, ["3.591"] * 3), 3)
    test = whole_test(2025, co=weighted) | {"cycle": "ftp"}
    assert checks(test, bags=bags)["T", "phases"].status == "permitted"


def test_a_test_may_not_take_another_method_than_its_bag_reports():
    row = without(BAG, "phase") | values("diesel", BAG)
    lower = values("diesel", BAG, oracle.bags)["reported_co_g"]
    assert checks(whole_test(2025, co_g=lower), bags=[row])["T", "bags"].status == "discrepancy"


@pytest.mark.parametrize("method", METHODS.values())
def test_a_mistake_is_named_in_either_method(method):
    wrong = values("diesel", BAG | {"hc_air": 0, "co2_air": 0, "co_air": 0}, method)
    found = judged("diesel", BAG | wrong)
    for quantity in ("hc_g", "co2_g"):
        assert found[quantity].status == "discrepancy"
        assert "background-left-in" in found[quantity].causes


def test_a_measured_ratio_that_would_explain_a_value_is_asked_for():
    row = BAG | values("gasoline", BAG | {"h_to_c": "1.900"})
    assert "h_to_c" in judged("gasoline", row)["dilution_factor"].trail.doubt.needs
    assert judged("gasoline", row | {"h_to_c": "1.900"})["dilution_factor"].status == "match"


def test_a_blend_with_no_default_must_state_its_ratios():
    check = judged("M85", BAG | {"reported_co2_g": "1500"})["co2_g"]
    assert check.trail.doubt.needs == ("h_to_c", "o_to_c")


def test_the_hydrocarbons_may_keep_the_oxygenates_that_the_detector_saw():
    row = BAG | ALCOHOL | RESPONSES | values("ethanol", BAG | ALCOHOL)
    assert judged("E85", row)["hc_g"].status == "permitted"


@pytest.mark.parametrize("year", [2015, 2025])
def test_ethanol_runs_from_its_readings_to_its_mpg(year):
    others = cells("ch3oh_exhaust=0.400 ch3oh_air=0.010 hcho_exhaust=0.300 hcho_air=0.005")
    row = without(BAG, "phase") | ALCOHOL | RESPONSES | others
    rates = {gas: g / F("3.591") for gas, g in oracle.bags_by_1066("ethanol", row)[1].items()}
    test = whole_test(year, sg="0.785", cwf="0.580") | {"fuel": "ethanol"}
    mpg = oracle.expected("mpg", oracle.prepared(test | rates, full_life=False))
    assert checks(test | {"reported_mpg": mpg}, bags=[row])["T", "mpg"].status == "match"


def test_readings_that_are_dry_need_all_of_the_water():
    row = BAG | without(WATER, "water_air") | values("diesel", BAG | WATER)
    assert judged("diesel", row, 2015)["co2_g"].trail.doubt.needs == ("water_air",)


def test_a_dryer_adds_no_water():
    row = BAG | WATER | cells("water_exhaust=0.500 water_air=0.300")
    assert statuses("diesel", row | values("diesel", BAG)) == {"match"}


def test_there_cannot_be_more_exhaust_than_dilute_exhaust():
    assert statuses("diesel", BAG | {"exhaust_volume": "5000"}) == {"invalid"}


def test_a_plugin_that_gives_only_the_older_method_is_judged_by_it():
    row = BAG | values("diesel", BAG, oracle.bags)
    check = judged("kerosene", row, **THIRD_PARTY)["co_g"]
    assert (check.status, "86.144-94 was used" in check.message) == ("match", True)
    assert statuses("kerosene", row | WATER, **THIRD_PARTY) == {"not_checked"}


def test_the_law_of_an_earlier_release_has_one_method(monkeypatch):
    monkeypatch.setattr(results, "law_for", lambda edition, version: law_for(edition, "0.3.0"))
    assert statuses("diesel", BAG | values("diesel", BAG, oracle.bags)) == {"match"}
    assert judged("diesel", BAG | values("diesel", BAG))["dilution_factor"].status == "discrepancy"
    row = BAG | ALCOHOL | values("ethanol", BAG | ALCOHOL) | {"fuel": "E85"}
    found = index(audit(tables={"bags": [row]}))
    assert "no equations for ethanol" in found["T/1", "co2_g"].message
    assert ("T/1", "c2h5oh_g") not in found


def test_a_value_that_rounding_explains_is_not_blamed_on_a_blank():
    nearly = rounded(oracle.bags_by_1066("diesel", BAG)[0] + F("0.0001"), 4)
    check = judged("diesel", BAG | {"reported_dilution_factor": nearly})["dilution_factor"]
    assert (check.status, "blank" in check.message) == ("within_rounding", False)
