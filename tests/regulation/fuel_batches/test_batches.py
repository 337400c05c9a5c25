"""Fuel properties from a laboratory's analysis."""

from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import explain
from support import APPENDIX, cells, checks, notices, of, one, run, without

E0 = cells("fuel_batch=B fuel=gasoline sg=0.743 aromatics=30.6 t10=128 t50=222 t90=310")
TEST = without(APPENDIX, "sg", "cwf", "nhv") | cells("fuel_batch=B reported_mpg=27.9")
STATED = cells("fuel_batch=B fuel=gasoline sg=0.745 cwf=0.868 nhv=18478")


def unrounded(batch, name):
    check = checks(fuel_batches=[batch])["B", name]
    return float(check.trail.formula.raw(check.trail.scope))


def exactly(number):
    return pytest.approx(float(number), rel=1e-12)


@pytest.mark.parametrize(
    ("sg", "aromatics", "cwf", "nhv"),
    [
        ("0.74319", "30.6", 0.86640, 18447),
        ("0.74301", "30.5", 0.86650, 18443),
        ("0.74320", "30.2", 0.86633, 18447),
    ],
)
def test_epas_tier_2_batches(sg, aromatics, cwf, nhv):
    """Batches 25278, 25842 and 26864, assuming a mean distillation temperature of 220 F."""
    batch = E0 | {"sg": sg, "aromatics": aromatics}
    assert unrounded(batch, "cwf") == pytest.approx(cwf, abs=0.0002)
    assert unrounded(batch, "nhv") == pytest.approx(nhv, abs=5)


def test_the_correlations_are_the_oracles():
    batch, analysis = E0 | {"sulfur": "0.5"}, (F("0.743"), F("30.6"), 220)
    assert unrounded(batch, "cwf") == exactly(oracle.d3343(*analysis))
    assert unrounded(batch, "nhv") == exactly(oracle.d3338(*analysis, F("0.5")))


def test_d3338_in_si_units():
    a, t, d = F("30.6"), F(188) / F("1.8"), F("0.743") * F("999.016") + F("0.5")
    heat = (F("5528.73") - F("92.6499") * a + F("10.1601") * t + F("0.314169") * a * t) / d
    heat += F("0.0791707") * a - F("0.00944893") * t - F("0.000292178") * a * t + F("35.9936")
    with_sulfur = heat * F("0.995") + F("0.10166") / 2
    assert unrounded(E0 | cells("nhc=42.9 sulfur=0.5"), "nhc") == exactly(with_sulfur)
    assert unrounded(E0 | cells("nhc=42.9"), "nhc") / 0.002326 == pytest.approx(
        unrounded(E0, "nhv"), abs=0.5
    )


def test_stated_properties_are_audited_against_the_analysis():
    nhv = oracle.rounded(oracle.d3338(F("0.743"), F("30.6"), 220))
    found = checks(fuel_batches=[E0 | {"cwf": "0.870", "nhv": nhv}])
    assert found["B", "cwf"].status == "discrepancy"
    assert found["B", "cwf"].code == "FE105"
    assert str(found["B", "cwf"].recomputed) == "0.866"
    assert found["B", "nhv"].status == "match"


def test_two_statements_of_net_heat_must_agree():
    assert checks(fuel_batches=[STATED | {"nhc": "42.980"}])["B", "nhc"].status == "match"
    assert checks(fuel_batches=[STATED | {"nhc": "43.500"}])["B", "nhc"].status == "discrepancy"


@pytest.mark.parametrize("inline", [False, True])
def test_tests_use_determined_properties_at_their_recorded_precision(inline):
    batch = E0 | {"sg": "0.74319"}
    nhv = oracle.rounded(oracle.d3338(F("0.74319"), F("30.6"), 220))
    tests = [TEST | {"test_id": name} for name in "TU"]
    found = checks(*(t | batch for t in tests)) if inline else checks(*tests, fuel_batches=[batch])
    check = found["U", "mpg"]
    expected = oracle.exact("mpg", APPENDIX | cells("sg=0.743 cwf=0.866", nhv=nhv))
    assert float(check.trail.formula.raw(check.trail.scope)) == exactly(expected)
    assert "unconfirmed" in check.message
    assert [key for key in found if key[1] == "cwf"] == [("B", "cwf")]


@pytest.mark.parametrize(("fuel", "offset"), [("e10", "14.8"), ("LEV III E10", "11.8")])
def test_e10_properties(fuel, offset):
    batch = cells(
        "fuel_batch=B sg=0.746 alcohol_fraction=0.098 aromatics=23 t10=130 t50=200 t90=324",
        fuel=fuel,
    )
    share, sg = F("0.098"), F("0.746")
    mass = share * F("0.7939") / sg
    analysis = ((sg - F("0.7939") * share) / (1 - share), 23 / (1 - share), 218 + F(offset))
    assert unrounded(batch, "cwf") == exactly(
        mass * F("0.5214") + (1 - mass) * oracle.d3343(*analysis)
    )
    heat = mass * 11530 + (1 - mass) * oracle.d3338(*analysis)
    assert unrounded(batch, "nhv") == exactly(heat)
    assert unrounded(batch | {"nhc": "41.5"}, "nhc") == exactly(round(heat) * F("0.002326"))


@pytest.mark.parametrize(("fuel", "carbon"), [("methanol", "0.375"), ("ethanol", "0.521")])
def test_a_blend_from_its_components(fuel, carbon):
    batch = cells(
        "fuel_batch=B alcohol_fraction=0.82 sg_gasoline=0.74 sg_alcohol=0.79 cwf_gasoline=0.866",
        fuel=fuel,
    )
    mass = F("0.82") * F("0.79") / F("0.781")
    assert unrounded(batch, "sg") == exactly("0.781")
    assert unrounded(batch, "cwf") == exactly(F("0.866") * (1 - mass) + F(carbon) * mass)
    neat = cells("fuel_batch=B alcohol_fraction=1 sg_alcohol=0.796", fuel=fuel)
    assert unrounded(neat, "sg") == exactly("0.796")
    assert unrounded(neat, "cwf") == exactly(carbon)


GAS = cells(
    "fuel_batch=B fuel=CNG mole_ch4=90 mole_c2h6=3.5 mole_c3h8=1.5 mole_c4h10=0.5 mole_c5h12=0.3 "
    "mole_c6h14=0.2 mole_n2=2 mole_co2=1.5 mole_o2=0.5"
)


def test_natural_gas_from_its_composition():
    """Molar masses from the atomic masses of 1065.655, and the gas law's own constants."""
    c, h, o, n = 12.0107, 1.00794, 15.9994, 14.0067
    alkanes = {1: 90, 2: 3.5, 3: 1.5, 4: 0.5, 5: 0.3, 6: 0.2}
    grams = {k: moles * round(k * c + (2 * k + 2) * h, 4) for k, moles in alkanes.items()}
    carbon = {k: moles * k * c for k, moles in alkanes.items()}
    total = sum(grams.values()) + 2 * 2 * n + 1.5 * (c + 2 * o) + 0.5 * 2 * o
    expected = {
        "density": total / 100 * round(101325 * 0.3048**3 / (8.314472 * 293.15), 5),
        "cwf": (sum(carbon.values()) + 1.5 * c) / total,
        "cwf_hc": sum(carbon.values()) / total,
        "cwf_nmhc": (sum(carbon.values()) - carbon[1]) / (sum(grams.values()) - grams[1]),
        "wf_co2": 1.5 * (c + 2 * o) / total,
    }
    assert {name: unrounded(GAS, name) for name in expected} == pytest.approx(expected, rel=1e-12)


def test_a_constituent_that_is_not_listed_is_absent():
    methane = cells("fuel_batch=B fuel=cng mole_ch4=100")
    assert unrounded(methane, "cwf") == exactly(F("12.0107") / F("16.0425"))


@pytest.mark.parametrize(
    ("methane", "status"),
    [(87.9, "invalid"), (88, "computed"), (92, "computed"), (92.1, "invalid")],
)
def test_a_composition_must_add_up(methane, status):
    assert checks(fuel_batches=[GAS | {"mole_ch4": methane}])["B", "cwf"].status == status


def test_every_batch_gets_a_check_and_none_is_passed_unverified():
    found = checks(
        fuel_batches=[STATED, cells("fuel_batch=D fuel=diesel"), cells("fuel_batch=X fuel=coal")]
    )
    assert {key[0]: check.status for key, check in found.items()} == {
        "B": "plausible",
        "D": "not_checked",
        "X": "not_checked",
    }


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        ("fuel_batch=B7", "FE403", "Did you mean B?"),
        ("fuel=lpg", "FE403", "the batch is gasoline"),
        ("sg=0.750", "FE402", "differs from the batch"),
    ],
)
def test_a_test_must_fit_its_batch(change, code, words):
    check = checks(TEST | cells(change), fuel_batches=[STATED])["T", "mpg"]
    assert check.status == "invalid"
    assert check.code == code
    assert words in check.message


def test_a_bad_batch_cell_costs_the_values_that_use_it():
    found = checks(TEST | {"reported_cree": "320"}, fuel_batches=[STATED | {"nhv": "n/k"}])
    assert [found[key].status for key in (("T", "mpg"), ("T", "cree"), ("B", "nhv"))] == [
        "invalid",
        "match",
        "invalid",
    ]


def test_a_batch_name_without_a_table_is_only_a_name():
    result = run(TEST)
    assert result.summary == {"plausible": 1}
    assert "no fuel_batches table" in notices(result, "FE503")[0]


@pytest.mark.parametrize(
    ("change", "cycle", "said"),
    [
        ("", "ftp", False),
        ("aromatics=35", "ftp", False),
        ("aromatics=35.1", "ftp", True),
        ("t10=120", "ftp", False),
        ("t10=119", "ftp", True),
        ("sg=0.8", "ftp", True),
        ("t10=110 t50=200 t90=330 aromatics=28", "cold_ftp", False),
        ("t10=110 t50=200 t90=330 aromatics=28", "ftp", True),
    ],
)
def test_a_fuel_outside_its_specification_is_an_item(change, cycle, said):
    result = run(TEST | {"cycle": cycle}, fuel_batches=[E0 | cells(change)])
    assert any(check.code == "FE506" for check in result.checks) is said


@pytest.mark.parametrize(
    ("date", "words"),
    [
        ("2023-12-14", "before"),
        ("2023-12-15", None),
        ("2024-01-15", None),
        ("2024-01-16", "more than a month after"),
    ],
)
def test_gasoline_is_resampled_monthly(date, words):
    result = run(TEST | {"test_date": date}, fuel_batches=[STATED | {"sample_date": "2023-12-15"}])
    assert [words in check.message for check in of(result, "fuel_sample")] == [True] * bool(words)


@pytest.mark.parametrize(
    ("nhv", "status"),
    [
        (16379, "implausible"),
        (16380, "not_checked"),
        (18199, "not_checked"),
        (18200, "plausible"),
        (18700, "plausible"),
        (20570, "not_checked"),
        (20571, "implausible"),
    ],
)
def test_a_property_with_no_analysis_is_screened(nhv, status):
    assert checks(fuel_batches=[STATED | {"nhv": nhv}])["B", "nhv"].status == status


@pytest.mark.parametrize(
    ("fuel", "cycle", "limits"),
    [
        (
            "gasoline",
            "ftp",
            "t10=120,135 t50=200,230 t90=300,325 aromatics=0,35 sulfur=0.0015,0.008",
        ),
        ("gasoline", "cold_ftp", "t10=98.6,118.4 t50=179.6,213.8 t90=316.4,345.2 aromatics=0,30.4"),
        ("e10", "ftp", "t10=120,140 t50=190,210 t90=315,335 aromatics=21,25 sulfur=0.0008,0.0011"),
        ("e10", "ftp", "alcohol_fraction=0.094,0.102"),
        ("e10", "cold_ftp", "t10=110,140"),
        ("diesel", "ftp", "sg=0.840,0.865 sulfur=0.0007,0.0015"),
        ("ethanol", "ftp", "alcohol_fraction=0.80,0.83"),
        ("cng", "ftp", "mole_ch4=89,100 mole_c2h6=0,4.5 mole_c3h8=0,2.3 mole_c4h10=0,2.3"),
        ("cng", "ftp", "mole_c5h12=0,2.3 mole_c6h14=0,0.2 mole_o2=0,0.6 mole_n2=0,4 mole_co2=0,4"),
        ("cng", "ftp", "mole_ch4=87,100 mole_c2h6=0,5.5 mole_c3h8=0,1.2 mole_c4h10=0,0.35"),
        (
            "cng",
            "ftp",
            "mole_c5h12=0,0.13 mole_c6h14=0,0.1 mole_o2=0,0.1 mole_n2=0,5.1 mole_co2=0,5.1",
        ),
    ],
)
def test_each_limit_of_the_test_fuel_specifications(fuel, cycle, limits):
    """86.113, 1065.710, 1065.715 and 1065.725. The other values rule out a fuel's other one."""
    ends = {name: [F(end) for end in pair.split(",")] for name, pair in cells(limits).items()}
    base = {
        name: f"{float(low + (high - low) * F('0.99')):.6f}" for name, (low, high) in ends.items()
    }
    if "mole_ch4" in base:
        base["mole_ch4"] = float(ends["mole_ch4"][0])
    hair, batches, outside = F("0.00001"), [], set()
    for name, (low, high) in ends.items():
        for number, value in enumerate((low - hair, low, high, high + hair)):
            if 0 <= value <= (100 if "mole" in name else 800):
                label = f"{name}-{number}"
                batches.append(base | {"fuel_batch": label, "fuel": fuel, name: float(value)})
                outside |= {label} if number in (0, 3) else set()
    tests = [
        cells(
            test_id=b["fuel_batch"],
            fuel=fuel,
            cycle=cycle,
            fuel_batch=b["fuel_batch"],
            reported_mpg=30,
        )
        for b in batches
    ]
    found = of(run(*tests, fuel_batches=batches), "fuel_specification")
    assert {check.id: check.status for check in found} == dict.fromkeys(outside, "discrepancy")


def test_net_heat_is_recorded_to_the_same_precision_in_either_unit():
    # 18,474 x 0.002326 = 42.9705, and 42.983 / 0.002326 = 18,479.4
    batch = STATED | {"nhv": "18474", "nhc": "42.984"}
    assert str(checks(fuel_batches=[batch])["B", "nhc"].recomputed) == "42.971"
    row = without(APPENDIX, "nhv") | {"nhc": "42.983"}
    assert "rounded to 18479" in explain(one(row))
    assert "rounded to 42.971" in explain(one(APPENDIX | cells("fuel=e10 nmog=0 ch4=0 nhv=18474")))


@pytest.mark.parametrize(
    ("change", "said"), [("", 0), ("sg=0.760", 1), ("sg=0.760 sample_date=2024-02-01", 0)]
)
def test_one_batch_with_two_sets_of_properties_is_said(change, said):
    test = APPENDIX | cells("fuel_batch=X sample_date=2024-01-01 reported_mpg=27.9")
    found = of(run(test, test | cells(change, test_id="U")), "fuel_analysis")
    assert ["Its sg is 0.760" in check.message for check in found] == [True] * said
