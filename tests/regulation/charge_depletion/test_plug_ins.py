"""Plug-in hybrids. The oracle is 600.116-12(c) in floats."""

from decimal import Decimal
from math import exp

import pytest

from fuelecon_audit._regulation.charge_depletion.utility import LABEL_CURVE
from product_line import LITMUS
from support import cells, checks, run

COEFFICIENTS = (13.1, -18.7, 5.22, 8.15, 3.53, -1.34, -4.01, -3.90, -1.15, 3.88)
SALES = [cells("model_type=M base_level=B configuration=1 sales=100 vehicle_id=V")]
PRICES = [
    cells(f"model_year=2022 {own}") for own in ("fuel=EV price=0.13", "fuel=diesel price=2.35")
]
# A diesel needs no fuel properties. Its mpg are 40.7 and 42.4, which derive to these.
SUSTAINING = {
    "ftp": (250, 1 / (0.004091 + 1.1601 / 40.7)),
    "hfet": (240, 1 / (0.003191 + 1.2945 / 42.4)),
}
CO2 = {"ftp": 0.004091 * 10180 + 1.1601 * 250, "hfet": 0.003191 * 10180 + 1.2945 * 240}
# Miles, kWh, gallons and g/mi. The engine starts in the last phase.
PHASES = {
    "ftp": [*[(3.59, 1.0, 0, 0), (3.86, 1.05, 0, 0)] * 5, (3.59, 0.4, 0.05, 142)],
    "hfet": [*[(10.3, 3.1, 0, 0)] * 3, (10.3, 1.2, 0.15, 148)],
}


def utility(miles):
    return 1 - exp(-sum(c * (miles / 399) ** j for j, c in enumerate(COEFFICIENTS, 1)))


def weighted(cycle, cumulative=lambda miles, _: utility(0.7 * miles)):
    driven = before = gallons = grams = 0
    for count, (miles, kwh, burned, co2) in enumerate(PHASES[cycle]):
        driven += miles
        share, before = cumulative(driven, count) - before, cumulative(driven, count)
        gallons += share * (kwh / 33.705 + burned) / miles / 0.7
        grams += share * co2 / 0.7
    return 1 / (gallons + (1 - before) / SUSTAINING[cycle][1]), grams + (1 - before) * CO2[cycle]


def rows(ranges=True):
    for (cycle, (co2, _)), energy, miles in zip(SUSTAINING.items(), (275, 301), (38.7, 34.9)):  # noqa: B905
        own = f"model_year=2022 vehicle_id=V cycle={cycle}"
        yield cells(f"test_id=CS-{cycle} fuel=diesel hc=0 co=0 co2={co2} {own}")
        depleting = cells(f"test_id=CD-{cycle} fuel=PHEV energy_wh_mi={energy} {own}")
        yield depleting | ({"tested_range_mi": miles} if ranges else {})


def phase_rows():
    names = ("distance_mi", "ac_kwh", "gallons", "co2")
    return [
        {"test_id": f"CD-{cycle}", "depleting_phase": n, **dict(zip(names, phase, strict=True))}
        for cycle, phases in PHASES.items()
        for n, phase in enumerate(phases, 1)
    ]


def label(text, phases=True, ranges=True):
    row = cells(f"model_type=M model_year=2022 method=derived test_group=G {text}")
    more = {"depleting_phases": phase_rows()} if phases else {}
    found = checks(
        *rows(ranges), sales=SALES, labels=[row], five_cycle=[LITMUS], fuel_prices=PRICES, **more
    )
    # The row of the depleting mode has no litmus test.
    if litmus := found.pop(("M", "method"), None):
        assert litmus.status == "match"
    return {quantity: check for (name, quantity), check in found.items() if name == "M"}


@pytest.mark.parametrize(
    ("miles", "printed"),
    [("34.41", "0.630"), ("29.49", "0.580"), ("7.21", "0.21"), ("50.47", "0.75"), ("2.51", "0.08")],
)
def test_the_curve_gives_the_pacificas_factors_and_the_printed_tables(miles, printed):
    assert LABEL_CURVE.function(Decimal(miles)).quantize(Decimal(printed)) == Decimal(printed)


def test_the_curve_does_not_turn_back():
    assert LABEL_CURVE.function(Decimal(500)) == LABEL_CURVE.function(Decimal(399))


def test_with_its_phases_every_value_is_recomputed():
    (city, city_co2), (highway, highway_co2) = weighted("ftp"), weighted("hfet")
    factors = [utility(0.7 * miles) for miles in (38.7, 34.9)]
    per_mile = [
        factor * energy / 700 * 0.13 + (1 - factor) * 2.35 / mpg
        for factor, energy, (_, mpg) in zip(factors, (275, 301), SUSTAINING.values(), strict=True)
    ]
    expected = {
        "composite_city": round(city),
        "composite_highway": round(highway),
        "composite_combined": round(1 / (0.55 / city + 0.45 / highway)),
        "label_combined_co2": round(0.55 * city_co2 + 0.45 * highway_co2),
        "city_utility_factor": round(factors[0], 3),
        "electric_range": 26,  # 0.7 x (0.55 x 38.7 + 0.45 x 34.9)
        "kwh_per_100mi": 41,  # (0.55 x 27.5 + 0.45 x 30.1) / 0.7
        "label_combined": 30,
        "range": 360,
        "total_range": 390,
        "annual_cost": 50 * round(300 * (0.55 * per_mile[0] + 0.45 * per_mile[1])),
    }
    found = label("tank_capacity=12 " + " ".join(f"{k}={v}" for k, v in expected.items()))
    assert {q: check.status for q, check in found.items()} == dict.fromkeys(expected, "match")
    assert "unconfirmed" in found["composite_city"].message
    wrong = label(f"composite_city={round(city) + 2} label_city_co2={round(city_co2) - 9}")
    assert {check.status for check in wrong.values()} == {"discrepancy"}


def test_the_printed_table_may_serve_in_place_of_the_curve():
    printed = (0.21, 0.37, 0.49, 0.58)  # its sequential factors, added up
    co2 = round(weighted("hfet", lambda _, count: printed[count])[1])
    assert co2 < round(weighted("hfet")[1]) - 1
    assert label(f"label_highway_co2={co2}")["label_highway_co2"].status == "permitted"


def test_with_only_its_cycles_a_composite_is_screened():
    factor = utility(0.7 * 38.7)
    mpge = round(1 / (factor / (0.7 * 33705 / 275) + (1 - factor) / SUSTAINING["ftp"][1]))
    co2 = round((1 - factor) * CO2["ftp"])
    for more, status in ((0, "plausible"), (3, "implausible")):
        text = f"composite_city={mpge + more} label_city_co2={co2 - 5 * more}"
        assert {check.status for check in label(text, phases=False).values()} == {status}


def test_without_a_range_it_names_what_it_lacks_and_is_still_bounded():
    found = label("label_combined_co2=78 composite_city=300", phases=False, ranges=False)
    assert found["label_combined_co2"].status == "not_checked"
    assert "tested_range_mi" in found["label_combined_co2"].message
    assert found["composite_city"].status == "implausible"


def test_the_depleting_mode_has_its_own_row():
    found = label("fuel=electricity label_city=86 range=26 label_combined_co2=0")
    assert [check.status for check in found.values()] == ["match", "permitted", "match"]


def test_a_label_with_no_tests_is_not_accused_of_its_composite():
    row = cells("model_type=M label_combined=38 label_combined_co2=72 plug_in=yes")
    assert not run(labels=[row]).findings


def test_fuel_that_is_blended_in_counts_in_the_mpge():
    row = cells("test_id=T fuel=PHEV energy_wh_mi=200 depleting_gal_100mi=0.5")
    assert float(checks(row)["T", "mpg"].recomputed) == round(1 / (200 / 33705 + 0.005), 1)


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"test_id": "CS-ftp"}, "no test on electricity"),
        ({"ac_kwh": 9}, "the phases use"),
        ({"distance_mi": 40}, "the phases cover"),
        ({"depleting_phase": 30}, "has no phase"),
        ({"gallons": 0.1, "co2": ""}, "co2 is blank"),
    ],
)
def test_phases_that_cannot_be_used_are_named(change, problem):
    first, *others = phase_rows()
    result = run(*rows(), depleting_phases=[first | change, *others])
    assert any(problem in check.message for check in result.findings)


def test_a_composite_follows_a_mode_that_was_lowered():
    city = round(weighted("ftp")[0])
    found = label(f"label_city=25 composite_city={city}")
    assert found["composite_city"].status == "discrepancy"


@pytest.mark.parametrize(("kwh", "sound"), [(2.4, True), (2.8, False)])
def test_phases_may_use_a_little_more_energy_than_their_test(kwh, sound):
    """They use 9.65 kWh without the first, and the test uses 10.64."""
    first, *others = phase_rows()
    result = run(*rows(), depleting_phases=[first | {"ac_kwh": kwh}, *others])
    assert (not result.findings) == sound


def test_the_fuel_that_is_blended_in_is_paid_for():
    blend = cells("depleting_gal_100mi=1.4 depleting_co2=143")
    tests = [row | blend if row["fuel"] == "PHEV" else row for row in rows()]
    per_mile = [
        utility(0.7 * miles) * (energy / 700 * 0.13 + 0.02 * 2.35 - 2.35 / mpg) + 2.35 / mpg
        for miles, energy, (_, mpg) in zip(
            (38.7, 34.9), (275, 301), SUSTAINING.values(), strict=True
        )
    ]
    cost = 50 * round(300 * (0.55 * per_mile[0] + 0.45 * per_mile[1]))
    for reported, status in ((cost, "plausible"), (cost - 200, "implausible")):
        row = cells(f"model_type=M model_year=2022 method=derived annual_cost={reported}")
        found = checks(*tests, sales=SALES, labels=[row], fuel_prices=PRICES)
        assert found["M", "annual_cost"].status == status
