"""Model types that burn fuel, from their tests to their labels."""

from fractions import Fraction as F

import oracle
from oracle import rounded

from .draft import reported
from .labels import (
    SIDES,
    compared,
    derived,
    derived_co2,
    mixed,
    named,
    price,
    sell,
    to_fleet,
    with_combined,
)  # fmt: skip
from .single_tests import burned, emissions, ethanol_blend, gasoline_batch
from .vehicles import five_cycle_vehicle

_OF_ETHANOL = ("hc", "co", "ch3oh", "hcho", "c2h5oh", "c2h4o")


def on_both_cycles(draft, name, fuel, co2, cells=None, properties=None):
    """Add an FTP and an HFET. Return their mpg, CO2 and CREE, each by side and combined."""
    tests = {}
    for (side, cycle), grams in zip(SIDES.items(), (co2, 0.68 * co2), strict=True):
        names = _OF_ETHANOL if fuel == "ethanol" else ("hc", "co")
        own = emissions(draft, grams, names) | {"vehicle_id": name, "cycle": cycle} | (cells or {})
        tests[side] = burned(draft, f"{name}-{fuel}-{cycle}", fuel, own, properties)
    return (
        with_combined({side: F(test["reported_mpg"]) for side, test in tests.items()}),
        with_combined({side: round(F(test["co2"])) for side, test in tests.items()}, mixed, 1),
        with_combined({side: F(test["reported_cree"]) for side, test in tests.items()}, mixed, 1),
    )


def _by_sales(sales, vehicles):
    """Average the vehicles' three rates, with sales fractions to 0.0001."""
    shares = [round(F(each, sum(sales)), 4) for each in sales]

    def average(rate, side):
        pairs = [(share, each[rate][side]) for share, each in zip(shares, vehicles, strict=True)]
        if rate == 0:
            return round(oracle.harmonic(*pairs), 4)
        return round(sum(share * value for share, value in pairs), 1)

    return [{side: average(rate, side) for side in (*SIDES, "combined")} for rate in range(3)]


def _two_cycle(mpg, cree):
    values = reported(
        4, ftp_mpg=mpg["city"], hfet_mpg=mpg["highway"], two_cycle_mpg=mpg["combined"]
    )
    return values | reported(
        0, ftp_cree=cree["city"], hfet_cree=cree["highway"], combined_cree=cree["combined"]
    )


def _printed(mpg, co2):
    values = reported(0, **named("label_{}", mpg), **named("label_{}_co2", co2))
    return values | reported(1, gallons_per_100mi=F(100, round(mpg["combined"])))


def averaged(draft):
    """Two configurations on gasoline, of which one has two subconfigurations."""
    batch, properties = {"fuel_batch": "ALDER"}, gasoline_batch(draft, "ALDER")
    vehicles = [
        on_both_cycles(draft, f"ALDER-{n}", "gasoline", co2, batch, properties)
        for n, co2 in enumerate((310, 330, 360))
    ]
    places = (("1", "a"), ("1", "b"), ("2", "a"))
    sales = [
        sell(draft, "Alder", place, subconfiguration=sub, vehicle_id=f"ALDER-{n}")["sales"]
        for n, (place, sub) in enumerate(places)
    ]
    first = _by_sales(sales[:2], vehicles[:2])
    # A configuration's combined value is that of its own city and highway values.
    first = [with_combined(first[0]), *(with_combined(each, mixed, 1) for each in first[1:])]
    mpg, co2, cree = _by_sales([sum(sales[:2]), sales[2]], [first, vehicles[2]])
    adjusted = derived(draft, mpg)
    printed = round(adjusted["combined"])
    draft.add(
        "labels",
        _two_cycle(mpg, cree)
        | reported(4, **named("{}_mpg", adjusted))
        | _printed(adjusted, derived_co2(draft, co2, 8887))
        | compared(draft, price("gasoline", "premium") / printed, printed)
        | reported(0, range=printed * F("15.8")),
        model_type="Alder", method="derived",
        subdivided="no", fuel_grade="premium", tank_capacity="15.8",
    )  # fmt: skip
    level = {"base_level": "Alder base", "configuration": "2", "subconfiguration": "a"}
    draft.add("labels", level | reported(4, ftp_mpg=vehicles[2][0]["city"]), model_type="Alder")
    to_fleet(draft, "Alder", "domestic_car", mpg, cree["combined"])


def guzzler(draft):
    mpg, _, cree = on_both_cycles(draft, "BIRCH-1", "diesel", 640)
    sell(draft, "Birch", vehicle_id="BIRCH-1", test_weight=4500)
    value = round(oracle.guzzler(mpg["combined"], mpg["city"], mpg["highway"]), 1)
    tax = reported(1, guzzler_mpg=value) | reported(0, guzzler_tax=oracle.guzzler_tax(value))
    draft.add("labels", tax, model_type="Birch", method="derived")
    to_fleet(draft, "Birch", "import_car", mpg, cree["combined"])


def lowered(draft):
    """600.210-12(a): the city label is lowered, its CO2 is raised, and the rest follow.

    It names its vehicle, and so needs no row of sales.
    """
    mpg, co2, cree = on_both_cycles(draft, "CEDAR-1", "diesel", 400)
    adjusted, grams = derived(draft, mpg), derived_co2(draft, co2, 10180)
    city = round(adjusted["city"]) - 2
    grams = with_combined(grams | {"city": round(F(10180, city))}, mixed, 1)
    adjusted = with_combined(adjusted | {"city": city})
    printed, own = round(adjusted["combined"]), {"method": "derived", "vehicle_id": "CEDAR-1"}
    values = compared(draft, price("diesel") / printed, printed, round(grams["combined"]))
    draft.add("labels", values | _printed(adjusted, grams), model_type="Cedar", **own)
    to_fleet(draft, "Cedar", "light_truck", mpg, cree["combined"])


def vehicle_specific(draft):
    row = five_cycle_vehicle(draft, "DOGWOOD-1", test_group="TG-DOGWOOD")
    sell(draft, "Dogwood", vehicle_id="DOGWOOD-1")
    adjusted = with_combined({side: F(row[f"reported_{side}_mpg"]) for side in SIDES})
    grams = with_combined({side: F(row[f"reported_{side}_co2"]) for side in SIDES}, mixed, 1)
    draft.add(
        "labels", _printed(adjusted, grams), model_type="Dogwood", method="full",
        test_group="TG-DOGWOOD",
    )  # fmt: skip
    mpg = with_combined({side: F(row[f"{cycle}_mpg"]) for side, cycle in SIDES.items()})
    cree = mixed(*(F(row[f"{cycle}_cree"]) for cycle in SIDES.values()))
    to_fleet(draft, "Dogwood", "light_truck", mpg, round(cree, 1))


def without_tests(draft):
    """Its row of sales states its values."""
    mpg = with_combined({"city": F(draft.number(24, 28, 4)), "highway": F(draft.number(36, 40, 4))})
    adjusted = derived(draft, mpg)
    stated = {f"{cycle}_mpg": rounded(mpg[side], 4) for side, cycle in SIDES.items()}
    stated |= {f"{side}_mpg": rounded(adjusted[side], 4) for side in SIDES}
    sell(draft, "Elm", fuel="gasoline", **stated)
    values = reported(0, **named("label_{}", adjusted))
    draft.add("labels", values, model_type="Elm", method=draft.either("derived", "full"))
    cree = round(8887 / mpg["combined"])
    to_fleet(draft, "Elm", "light_truck", mpg, cree, states={"combined_cree": cree})


def dual_fuel(draft):
    """600.210-12(a)(3): on E85 it is adjusted in the same ratio as on gasoline."""
    gasoline = {"sg": "0.743", "cwf": "0.866", "nhv": "18444"}
    mpg, _, cree = on_both_cycles(draft, "MAPLE-1", "gasoline", 520, gasoline)
    alt_mpg, _, alt_cree = on_both_cycles(draft, "MAPLE-1", "ethanol", 500, ethanol_blend(draft))
    sell(draft, "Maple", vehicle_id="MAPLE-1")
    adjusted = derived(draft, mpg)
    on_e85 = with_combined({s: round(alt_mpg[s] * adjusted[s] / mpg[s], 4) for s in SIDES})
    truck = {"model_type": "Maple", "method": "derived", "guzzler_exempt": "yes"}
    values = reported(0, guzzler_tax=0, **named("label_{}", adjusted))
    draft.add("labels", truck | values, fuel="gasoline")
    values = reported(0, **named("label_{}", on_e85))
    draft.add("labels", truck | values, fuel="ethanol", litmus_exempt="yes")
    second = {"alt_mpg": round(alt_mpg["combined"], 1), "alt_cree": round(alt_cree["combined"])}
    to_fleet(draft, "Maple", "light_truck", mpg, cree["combined"], **second)


PARTS = (averaged, guzzler, lowered, vehicle_specific, without_tests, dual_fuel)
