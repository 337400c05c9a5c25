"""An electric vehicle, a fuel cell vehicle and a plug-in hybrid, from tests to labels."""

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
from .model_types import on_both_cycles

_USUAL_FACTOR, _PEF = F("0.7"), 82049


def _on_a_charge(draft, name, side, kwh, miles):
    """Add a charge-depleting test, and return its MPGe and its Wh per mile."""
    energy = 1000 * F(kwh) / F(miles)
    mpge = round(33705 / energy, 1)
    draft.add(
        "tests", reported(1, mpg=mpge), test_id=f"{name}-{side}", fuel="electricity",
        vehicle_id=name, cycle=SIDES[side], recharge_ac_kwh=kwh, tested_range_mi=miles,
        reported_cree=0,
    )  # fmt: skip
    return mpge, energy


def _without_combined(values):
    """A combined consumption or range goes by the bare name."""
    return {name.replace("combined_", ""): value for name, value in values.items()}


def electric(draft):
    miles = {"city": draft.number(390, 410, 2), "highway": draft.number(335, 350, 2)}
    tests = {side: _on_a_charge(draft, "JUNIPER-1", side, "88.400", miles[side]) for side in SIDES}
    sell(draft, "Juniper", vehicle_id="JUNIPER-1")
    stated = draft.either({"adjustment_factor": "0.7400"}, {})
    factor = F(stated.get("adjustment_factor", _USUAL_FACTOR))
    mpge = with_combined({side: test[0] for side, test in tests.items()})
    adjusted = with_combined({side: round(factor * mpge[side], 4) for side in SIDES})
    kwh = {side: F("3370.5") / value for side, value in adjusted.items()}
    reach = with_combined({side: factor * F(miles[side]) for side in SIDES}, mixed)
    values = _without_combined(named("{}_kwh_per_100mi", kwh) | named("{}_range", reach))
    per_kwh = round(adjusted["combined"] / F("33.705"), 3)
    draft.add(
        "labels",
        reported(0, label_combined_co2=0, **values, **named("label_{}", adjusted))
        | compared(draft, price("electricity") / per_kwh, round(adjusted["combined"]), 0)
        | stated,
        model_type="Juniper", method="two_cycle", fuel="electricity",
    )  # fmt: skip
    counted = round(_PEF / mixed(*(test[1] for test in tests.values())), 1)
    to_fleet(draft, "Juniper", "domestic_car", mpge, 0, counted_mpg=counted)


def fuel_cell(draft):
    mpge = {}
    for (side, cycle), usual in zip(SIDES.items(), (85, 77), strict=True):
        per_kg = draft.number(usual, usual + 4, 1)
        mpge[side] = round(F("1.02") * F(per_kg), 1)
        draft.add(
            "tests", reported(1, mpg=mpge[side]), test_id=f"KAPOK-{side}", fuel="hydrogen",
            vehicle_id="KAPOK-1", cycle=cycle, hydrogen_mi_kg=per_kg, reported_cree=0,
        )  # fmt: skip
    sell(draft, "Kapok", vehicle_id="KAPOK-1")
    adjusted = with_combined({side: round(_USUAL_FACTOR * mpge[side], 4) for side in SIDES})
    per_kg = {side: round(value / F("1.02")) for side, value in adjusted.items()}
    values = _without_combined(named("{}_miles_per_kg", per_kg)) | named("label_{}", adjusted)
    values["kg_per_100mi"] = F(100, per_kg["combined"])
    draft.add("labels", reported(0, **values), model_type="Kapok", method="two_cycle")
    to_fleet(draft, "Kapok", "light_truck", with_combined(mpge), 0, fuel="hydrogen")


def _deplete(draft, side):
    """Add a test and its phases. Return its MPGe, Wh/mi and range, and its label's gal/mi."""
    count, miles, usual = (8, F("7.45"), 1.7) if side == "city" else (5, F("10.3"), 2.7)
    phases = [F(draft.number(usual, usual + 0.9 / n, 3)) for n in range(1, count + 1)]
    gallons = 0
    for n, kwh in enumerate(phases, 1):
        draft.add(
            "depleting_phases", test_id=f"LARCH-1-{side}", depleting_phase=n,
            distance_mi=rounded(miles, 3), ac_kwh=rounded(kwh, 3), gallons=0, co2=0,
        )  # fmt: skip
        start, end = (oracle.utility(_USUAL_FACTOR * miles * each) for each in (n - 1, n))
        gallons += (end - start) * kwh / F("33.705") / miles / _USUAL_FACTOR
    test = _on_a_charge(draft, "LARCH-1", side, rounded(sum(phases), 3), rounded(count * miles, 2))
    return *test, count * miles, gallons


def plug_in(draft):
    mpg, co2, cree = on_both_cycles(draft, "LARCH-1", "diesel", 260)
    sell(draft, "Larch", vehicle_id="LARCH-1")
    mpge, energy, miles, gallons = ({}, {}, {}, {})
    for side in SIDES:
        mpge[side], energy[side], miles[side], gallons[side] = _deplete(draft, side)
    sustaining, grams = derived(draft, mpg), derived_co2(draft, co2, 10180)
    reach = with_combined({side: _USUAL_FACTOR * miles[side] for side in SIDES}, mixed, 9)
    utility = {side: oracle.utility(value) for side, value in reach.items()}
    composite = with_combined({
        s: 1 / (gallons[s] + (1 - utility[s]) / sustaining[s])
        for s in SIDES
    })  # fmt: skip
    emitted = round(mixed(*((1 - utility[side]) * grams[side] for side in SIDES)), 1)
    on_a_tank = round(round(sustaining["combined"]) * F("11.0"))
    values = named("label_{}", sustaining) | named("composite_{}", composite)
    values |= {"label_combined_co2": emitted, "electric_range": reach["combined"]}
    shares = _without_combined(named("{}_utility_factor", utility))
    values["total_range"] = round(round(reach["combined"]) + on_a_tank, -1)
    draft.add(
        "labels",
        reported(0, **values) | reported(3, **shares),
        model_type="Larch", method="derived", fuel="diesel", plug_in="yes", tank_capacity="11.0",
    )  # fmt: skip
    depleting = with_combined({side: round(_USUAL_FACTOR * mpge[side], 4) for side in SIDES})
    values = reported(0, **named("label_{}", depleting))
    draft.add("labels", values, model_type="Larch", method="two_cycle", fuel="electricity")
    _plug_in_to_fleet(draft, mpg, cree, energy, miles)


def _plug_in_to_fleet(draft, mpg, cree, energy, miles):
    """600.116-12(c)(1), and (c)(2)(ii) or from 2016 (iii)."""
    utility = {side: oracle.utility(miles[side], cycle) for side, cycle in SIDES.items()}
    method = (
        draft.either("utility_factor", "equal_shares") if draft.year >= 2016 else "equal_shares"
    )
    share = utility if method == "utility_factor" else dict.fromkeys(SIDES, F(1, 2))
    sides = [1 / (share[s] * energy[s] / _PEF + (1 - share[s]) / mpg[s]) for s in SIDES]
    emitted = round(mixed(*((1 - utility[side]) * cree[side] for side in SIDES)), 1)
    counted = round(round(oracle.combined(*sides), 4), 1)
    more = {"counted_mpg": counted, "states": {"plug_in_method": method}}
    to_fleet(draft, "Larch", "light_truck", mpg, emitted, **more)


PARTS = (electric, fuel_cell, plug_in)
