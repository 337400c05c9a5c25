"""Tests on each fuel, with their batches, and each way of giving a pollutant."""

from fractions import Fraction as F

import oracle
from oracle import rounded

from .draft import reported

_RANGES = {"co": (0.1, 0.9), "c2h5oh": (0.02, 0.06), "hc": (0.03, 0.06), "nmhc": (0.01, 0.02)}
_OF_ALCOHOL = ("hc", "co", "nmhc", "ch4", "n2o", "ch3oh", "hcho", "c2h5oh", "c2h4o")


def emissions(draft, co2, names=("hc", "co")):
    found = {name: draft.number(*_RANGES.get(name, (0.002, 0.009)), 3) for name in names}
    return found | {"co2": draft.number(0.97 * co2, 1.03 * co2, 1)}


def burned(draft, name, fuel, cells, properties=None, quantities=("mpg", "cree")):
    """Add a test, with the values that 600.113 gives it."""
    row = {"test_id": name, "fuel": fuel, **cells}
    for quantity in quantities:
        inputs = oracle.prepared({**(properties or {}), **row}, full_life=quantity != "mpg")
        row[f"reported_{quantity}"] = oracle.expected(quantity, inputs)
    return draft.add("tests", row)


def gasoline_batch(draft, name):
    """Add a batch with its analysis, and return its properties."""
    ranges = {"aromatics": (28, 32), "t10": (122, 133), "t50": (205, 225), "t90": (303, 320)}
    analysis = {column: draft.number(*ends, 1) for column, ends in ranges.items()}
    sg, sulfur = draft.number(0.738, 0.746, 3), "0.0030"
    inputs = (
        F(sg),
        F(analysis["aromatics"]),
        sum(F(analysis[t]) for t in ("t10", "t50", "t90")) / 3,
    )
    properties = {
        "sg": sg,
        "cwf": rounded(oracle.d3343(*inputs), 3),
        "nhv": rounded(oracle.d3338(*inputs, F(sulfur))),
    }
    batch = {"fuel_batch": name, "fuel": "gasoline", "sample_date": f"{draft.year - 1}-03-01"}
    draft.add("fuel_batches", batch | analysis | properties, sulfur=sulfur)
    return properties


def _both_ways(draft, name, fuel, cells, properties, **more):
    """The properties may stand in a batch or on the test's own row."""
    draft.add("fuel_batches", properties, fuel_batch=name, fuel=fuel)
    burned(draft, f"{name}-1", fuel, cells | more | {"fuel_batch": name}, properties)
    burned(draft, f"{name}-2", fuel, cells | more | properties)


def gasoline(draft):
    properties = gasoline_batch(draft, "G")
    dated = {"test_date": f"{draft.year - 1}-03-09"}
    burned(
        draft, "G-1", "gasoline", emissions(draft, 330) | dated | {"fuel_batch": "G"}, properties
    )
    batch = draft.tables["fuel_batches"][-1]
    own = {name: cell for name, cell in batch.items() if name not in ("fuel_batch", "fuel")}
    burned(draft, "G-2", "gasoline", emissions(draft, 280) | own)


def ethanol_blend(draft):
    share, sg_gasoline = F(draft.number(0.80, 0.83, 2)), F(draft.number(0.738, 0.746, 3))
    sg = sg_gasoline * (1 - share) + F("0.794") * share
    alcohol = share * F("0.794") / sg
    return {
        "alcohol_fraction": rounded(share, 2),
        "sg_gasoline": rounded(sg_gasoline, 3),
        "sg_alcohol": "0.794",
        "cwf_gasoline": "0.866",
        "sg": rounded(sg, 3),
        "cwf": rounded(F("0.866") * (1 - alcohol) + F("0.521") * alcohol, 3),
    }


def alcohols(draft):
    cells = emissions(draft, 390, _OF_ALCOHOL)
    _both_ways(draft, "E85", "ethanol", cells, ethanol_blend(draft))
    methanol = {"sg": draft.number(0.785, 0.79, 3), "cwf": "0.444", "edition": "2024"}
    burned(draft, "M85", "methanol", emissions(draft, 340, _OF_ALCOHOL[:7]) | methanol)


def e10(draft):
    properties = {"sg": "0.746", "cwf": "0.827", "nhc": draft.number(41.6, 41.9, 3)}
    cells = emissions(draft, 260, ("co", "nmog", "ch4"))
    # From 2027 its CREE takes the CO2 as measured.
    _both_ways(draft, "E10", "e10", cells, properties, model_year=2027)


def gases(draft):
    alkanes = dict(enumerate(map(F, ("92", "3.5", "1", "0.3", "0.1", "0.1")), 1))
    c, h, o, n = map(F, ("12.0107", "1.00794", "15.9994", "14.0067"))
    grams = {k: moles * round(k * c + (2 * k + 2) * h, 4) for k, moles in alkanes.items()}
    carbon = {k: moles * k * c for k, moles in alkanes.items()}
    total = sum(grams.values()) + F("1.9") * 2 * n + (c + 2 * o) + F("0.1") * 2 * o
    properties = {
        "density": rounded(total / 100 * F("1.17717"), 2),
        "cwf": rounded((sum(carbon.values()) + c) / total, 3),
        "cwf_hc": rounded(sum(carbon.values()) / total, 3),
        "cwf_nmhc": rounded(
            (sum(carbon.values()) - carbon[1]) / (sum(grams.values()) - grams[1]), 3
        ),
        "wf_co2": rounded((c + 2 * o) / total, 3),
        "gas_sg": rounded(total / 100 / F("28.96"), 3),
        **{
            f"mole_c{k}h{2 * k + 2}".replace("c1h", "ch"): rounded(m, 1) for k, m in alkanes.items()
        },
        "mole_n2": "1.9",
        "mole_co2": "1.0",
        "mole_o2": "0.1",
    }
    _both_ways(
        draft, "CNG", "natural_gas", emissions(draft, 240, ("co", "nmhc", "ch4")), properties
    )
    burned(draft, "LPG", "lpg", emissions(draft, 400) | {"sg": "0.508", "cwf": "0.818"})


def _with_every_pollutant(draft, name, more):
    """Ethanol's equations use all but NMOG, which E10's do."""
    every = ("mpg", "cree", "opt_cree")
    e10 = {"sg": "0.746", "cwf": "0.827", "nhc": "41.791", "model_year": 2027}
    for fuel, names, properties in (
        ("ethanol", _OF_ALCOHOL, {"sg": "0.785", "cwf": "0.580"}),
        ("e10", ("co", "nmog", "ch4", "n2o"), e10),
    ):
        cells = more(emissions(draft, 350, names))
        burned(draft, f"{name}-{fuel}", fuel, cells | properties, quantities=every)


def deterioration(draft):
    def added(cells):
        return cells | {f"{name}_df_add": "4.1" if name == "co2" else "0.002" for name in cells}

    def multiplied(cells):
        return cells | {f"{name}_df_mult": "1.020" for name in cells}

    _with_every_pollutant(draft, "ADD", added)
    _with_every_pollutant(draft, "MULT", multiplied)
    aged = added(emissions(draft, 300)) | {"aged_components": "yes"}
    burned(draft, "AGED", "diesel", aged)


def grams_and_standards(draft):
    def in_grams(cells):
        grams = {f"{name}_g": rounded(F(rate) * F("10.25"), 3) for name, rate in cells.items()}
        return grams | {"distance_mi": "10.250", "cycle": "hfet"}

    def with_standards(cells):
        return cells | {f"{name}_standard": "500" if name == "co2" else "1.00" for name in cells}

    _with_every_pollutant(draft, "GRAMS", in_grams)
    _with_every_pollutant(draft, "STD", with_standards)


def borrowed_gases(draft):
    """A test may take N2O and CH4 from its test group's emission data vehicle."""
    group = {"test_group": "TG-EDV", "cycle": "ftp"}
    own = emissions(draft, 300, ("hc", "co", "nmhc", "ch4", "n2o"))
    every = ("mpg", "cree", "opt_cree")
    burned(draft, "EDV", "diesel", own | group | {"emission_data_vehicle": "yes"}, None, every)
    lent = {name: own[name] for name in ("ch4", "n2o")}
    other = emissions(draft, 320, ("hc", "co", "nmhc"))
    burned(draft, "BORROWER", "diesel", other | group, lent, every)


def mileage(draft):
    miles = draft.number(7000, 9500)
    row, k = (
        burned(draft, "OLD", "diesel", emissions(draft, 300)),
        F("0.979") + F("5.25e-6") * F(miles),
    )
    row |= reported(1, mpg=F(row["reported_mpg"]) / k) | reported(
        0, cree=F(row["reported_cree"]) * k
    )
    row["odometer_mi"] = miles


def phases(draft):
    miles = [draft.number(3.58, 3.60, 3), draft.number(3.85, 3.87, 3), draft.number(3.58, 3.60, 3)]
    grams = [draft.number(0.95 * usual, 1.05 * usual, 1) for usual in (1250, 1300, 1080)]
    clean = {"cycle": "ftp", "hc": "0.000", "co": "0.00"}
    burned(draft, "FTP", "diesel", clean | {"co2": rounded(oracle.weighted_ftp(grams, miles), 1)})
    for phase, (mass, distance) in enumerate(zip(grams, miles, strict=True), 1):
        burned(
            draft, "FTP", "diesel", clean | {"phase": phase, "co2_g": mass, "distance_mi": distance}
        )
    whole = burned(draft, "BAGS", "diesel", emissions(draft, 200) | {"cycle": "ftp"})
    whole |= {f"bag{n}_mpg": whole["reported_mpg"] for n in "1234"}


def us06_split(draft):
    """600.114-12(d)(2): a phase's grams are the test's, times the phase's share of the fuel."""
    clean = {"cycle": "us06", "hc": "0.000", "co": "0.00", "distance_mi": "8.010"}
    whole = burned(draft, "US06", "diesel", clean | {"co2": draft.number(330, 360, 1)})
    for phase, share, miles in (("city", "0.330", "1.770"), ("highway", "0.670", "6.240")):
        co2 = F(whole["co2"]) * F(share) * F("8.01") / F(miles)
        cells = {"cycle": "us06", "phase": phase, "fuel_share": share, "distance_mi": miles}
        burned(draft, "US06", "diesel", cells, {"hc": 0, "co": 0, "co2": co2}, ("mpg",))


def upstream(draft):
    """The CREE of electricity and hydrogen, while the text had equations for it."""
    for fuel, more in (("electricity", {}), ("hydrogen", {"cree_up": draft.number(190, 220)})):
        cells = {
            "energy_wh_mi": draft.number(250, 480, 1),
            "target_co2": "171.2",
            "model_year": 2022,
        }
        burned(draft, f"UP-{fuel}", fuel, cells | more)
    energy, ecf, gas, sustaining = draft.number(280, 320, 1), "0.600", "40", "90"
    electric = round(F("0.7670") * F(energy) - F("0.2485") * 200)
    draft.add(
        "tests",
        reported(0, cree=F(ecf) * electric + (1 - F(ecf)) * F(gas) + F(sustaining))
        | reported(1, mpg=1 / (F(energy) / 33705 + F("0.450") / 100)),
        test_id="UP-PHEV", fuel="PHEV", edition="2010", model_year=2013, energy_wh_mi=energy,
        target_co2="200.0", ecf=ecf, cree_cd_gas=gas, cree_cs=sustaining,
        depleting_gal_100mi="0.450", depleting_co2="40",
    )  # fmt: skip


def multi_cycle(draft):
    """SAE J1634's multi-cycle test."""
    cells = {"usable_battery_kwh": draft.number(72, 76, 3), "recharge_ac_kwh": "86.400"}
    rates = {}
    for phase in ("udds1", "udds2", "udds3", "udds4", "hfet1", "hfet2"):
        miles, usual = ("7.450", 1500) if "udds" in phase else ("10.260", 2300)
        cells |= {f"{phase}_mi": miles, f"{phase}_dc_wh": draft.number(usual, 1.05 * usual)}
        rates[phase] = F(cells[f"{phase}_dc_wh"]) / F(miles)
    usable = 1000 * F(cells["usable_battery_kwh"])
    k = F(cells["udds1_dc_wh"]) / usable
    city = k * rates["udds1"] + (1 - k) * (rates["udds2"] + rates["udds3"] + rates["udds4"]) / 3
    for cycle, direct in (("ftp", city), ("hfet", (rates["hfet1"] + rates["hfet2"]) / 2)):
        values = reported(1, mpg=33705 / (direct * 86400 / usable), range=usable / direct)
        values["reported_cree"] = 0
        draft.add("tests", cells | values, test_id=f"MCT-{cycle}", fuel="EV", cycle=cycle)


PARTS = (
    gasoline, alcohols, e10, gases, deterioration, grams_and_standards, borrowed_gases, mileage,
    phases, us06_split, upstream, multi_cycle,
)  # fmt: skip
