"""Tests that begin at the analyzer's readings, and tests that state their weight and load."""

import oracle
from oracle import rounded

from .draft import reported
from .single_tests import burned, emissions

_USUAL = {
    "hc": (60, 4), "co": (200, 2), "co2": (1.3, 0.04), "ch4": (12, 2), "n2o": (2, 0.33),
    "ch3oh": (11, 0.2), "hcho": (0.7, 0.01), "c2h5oh": (18, 0.2), "c2h4o": (4, 0.05),
}  # fmt: skip
_PUMP = {
    "pump_volume": "0.293440", "pump_revolutions": "10485", "barometer": "762.00",
    "pump_depression": "70.00", "pump_temperature": "570.00",
}  # fmt: skip


def _bag(draft, name, phase, fuel, gases, method=oracle.bags, **cells):
    """Add a phase's bags, and return its grams."""
    row = {"test_id": name, "phase": phase, "humidity": "48.0", "vmix": "2595.0", **cells}
    for gas in gases:
        for bag, usual in zip(("exhaust", "air"), _USUAL[gas], strict=True):
            row[f"{gas}_{bag}"] = draft.number(0.9 * usual, 1.1 * usual, 4)
    dilution, grams = method(fuel, row)
    values = reported(3, dilution_factor=dilution) | reported(
        4, **{f"{gas}_g": mass for gas, mass in grams.items()}
    )
    draft.add("bags", row | values | reported(2, co2_g=grams["co2"]))
    return grams


def from_its_bags(draft):
    miles = ("3.598", "3.902", "3.598")
    # Over the seeds, each method meets a model year before 2022 and one after.
    method = draft.either(oracle.bags_by_1066, oracle.bags_by_1066, oracle.bags, oracle.bags)
    phases = [
        _bag(draft, "READ", phase, "diesel", ("hc", "co", "co2"), method, distance_mi=distance)
        for phase, distance in enumerate(miles, 1)
    ]
    rates = {gas: oracle.weighted_ftp([each[gas] for each in phases], miles) for gas in phases[0]}
    burned(draft, "READ", "diesel", {"cycle": "ftp"}, rates)


def beside_its_bags(draft):
    gases = ("hc", "co", "co2", "ch4", "n2o")
    grams = _bag(draft, "BOTH", "", "diesel", gases, ch4_response="1.120", **_PUMP)
    cells = {f"{gas}_g": rounded(grams[gas], 3) for gas in gases[:3]}
    burned(draft, "BOTH", "diesel", cells | {"cycle": "sc03", "distance_mi": "3.580"})


def bags_of_other_fuels(draft):
    methanol = {"h_to_c": "3.487", "o_to_c": "0.763", "ch3oh_response": "0.788"}
    _bag(draft, "M-BAG", 1, "methanol", ("hc", "co", "co2", "ch3oh", "hcho"), **methanol)
    draft.tables["bags"][-1]["fuel"] = "methanol"
    gas = {"h_to_c": "3.780", "nmhc_h_to_c": "2.800"}
    _bag(draft, "NG-BAG", 1, "natural_gas", ("hc", "co", "co2", "ch4"), **gas)
    draft.tables["bags"][-1]["fuel"] = "CNG"


def bags_by_part_1066(draft):
    gases = ("hc", "co", "co2", "ch4", "c2h5oh", "c2h4o")
    pump = _PUMP | {"sample_volume": "15.0"}
    cells = pump | {"vmix": rounded(oracle.standard_volume(pump), 1)}
    cells |= {"c2h5oh_response": "0.750", "c2h4o_response": "0.500"}
    cells |= {"water_exhaust": "2.40", "water_air": "1.10", "water_dried": "0.80"}
    _bag(draft, "E-BAG", 1, "ethanol", gases, oracle.bags_by_1066, **cells)
    draft.tables["bags"][-1]["fuel"] = "E85"
    _bag(draft, "PARTIAL", 1, "e10", gases[:3], oracle.bags_by_1066, exhaust_volume="240.0")
    draft.tables["bags"][-1]["fuel"] = "e10"


def loaded(draft):
    weights = {"curb_weight": draft.number(3140, 3260), "test_weight": "3500"}
    target = {"target_a": "30.10", "target_b": "0.2700", "target_c": "0.01980"}
    settings = {"set_a": "9.40", "set_b": "0.1100", "set_c": "0.01950"}
    burned(draft, "LOADED", "diesel", emissions(draft, 220) | weights | target | settings)


PARTS = (from_its_bags, beside_its_bags, bags_of_other_fuels, bags_by_part_1066, loaded)
