"""Fuels that are unlike gasoline, and plugins that leave each other alone."""

from decimal import Decimal
from fractions import Fraction as F
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuelecon_audit
from fuelecon_audit.plugin import Fuel
from support import APPENDIX, DIESEL, cells, index, of, run, write_csv

HEAD = """
from decimal import Decimal as D
from pathlib import Path
from fuelecon_audit import chemistry
from fuelecon_audit.plugin import *
FUELECON_API = 1
APPROVAL = Approval("A", 2020, 2030)

@hookimpl
def fuelecon_fuels():
    return [FUEL]
"""
ETHER = """
FUEL = Fuel(
    name="dme", approval=APPROVAL, co2_per_gallon=4820, fleet_class="gaseous",
    columns=(
        chemistry.SG, chemistry.CWF,
        Column("methanol", "In the fuel", "mass %", batch=True, minimum=0, maximum=50),
        Column("ether", "Unburned", "g/mi", minimum=0, maximum=100, pollutant={pollutant}),
    ),
)

@equation("A 1", symbol="CWF", unit="mass fraction")
def cwf(methanol):
    return (D("0.521") * (100 - methanol) + D("0.375") * methanol) / 100

@equation("A 2", symbol="mpg", unit="mpg")
def mpg(co2, ether, sg, cwf):
    return D("3781.8") * sg * cwf / (D("0.521") * ether + D("0.273") * co2)

@equation("A 3", symbol="CREE", unit="g/mi")
def cree(co2, ether):
    return D("1.911") * ether + co2

fuelecon_fuel_properties = hookimpl(lambda case: [Determination("cwf", cwf)])
fuelecon_fuel_economy = hookimpl(lambda case: mpg)
fuelecon_cree = hookimpl(lambda case: CreeEquations(cree=cree))

def impure(record):
    seen = f"{{record['cwf']}} {{record.get('recomputed_cree')}}"
    return Finding(status="implausible", message=seen) if record["methanol"] > 1 else None

@hookimpl
def fuelecon_checks():
    rule = Rule("DM001", "Impure", "Not approved.", "Ask.")
    return [Inspection(rule=rule, quantity="purity", examine=impure, fuels=("dme",), of="{of}")]
"""
ENGINE = """
FUEL = Fuel(
    name="h2_engine", approval=APPROVAL, known_answers=Path(__file__).with_name("known.csv"),
    columns=(Column("h2", "Burned", "g/mi"), Column("co2", "From oil", "g/mi", minimum=0)),
)

@equation("A 1", symbol="mpg", unit="mpg")
def mpg(h2):
    return 1020 / h2

@equation("A 2", symbol="CREE", unit="g/mi")
def cree(co2, co):
    return co2 + D("1.571") * co

fuelecon_fuel_economy = hookimpl(lambda case: mpg)
fuelecon_cree = hookimpl(lambda case: CreeEquations(cree=cree))
"""
MILES = (F("3.591"), F("3.859"), F("3.591"))
_numbers = count()


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    def write(text):
        path = tmp_path_factory.mktemp("plugin") / f"unlike{next(_numbers)}.py"
        path.write_text(HEAD + text, "utf-8")
        return {"plugin_files": [path]}

    return write


def ether(plugin, pollutant=True, of="row"):
    return plugin(ETHER.format(pollutant=pollutant, of=of))


def phases(column="ether", values=("6.0", "0.1", "0.1"), **whole):
    test = cells("test_id=P fuel=dme model_year=2024 cycle=ftp sg=0.668 methanol=2")
    bags = [
        test | {"phase": n, "distance_mi": float(miles), "co2": 300, column: value}
        for n, (miles, value) in enumerate(zip(MILES, values, strict=True), 1)
    ]
    return [test | {"reported_cree": 303} | whole, *bags]


def test_a_declared_pollutant_is_weighted_and_an_undeclared_one_is_not_copied(plugin):
    cold = (6 * MILES[0] + MILES[1] / 10) / F("7.45")
    assert round(F("1.911") * (F("0.43") * cold + F("0.057")) + 300) == 303
    assert index(run(*phases(), options=ether(plugin)))["P", "cree"].status == "match"
    assert index(run(*phases(), options=ether(plugin, False)))["P", "cree"].status == "not_checked"


def test_it_has_grams_a_factor_and_a_standard_as_ours_do(plugin):
    rows = phases("ether_g", ("21.546", "0.386", "0.359"), ether_df_mult=3, ether_standard=10)
    check = index(run(*rows, options=ether(plugin)))["P", "cree"]
    assert check.recomputed == round(Decimal("1.911") * Decimal("4.0") + 300)  # 1.323 x 3, to 0.1


@pytest.mark.parametrize(
    ("subject", "ids"),
    [("row", "P P/1 P/2 P/3"), ("test", "P"), ("phase", "P/1 P/2 P/3"), ("batch", "P")],
)
def test_a_check_chooses_what_it_examines_and_sees_what_was_worked_out(plugin, subject, ids):
    found = of(run(*phases(), options=ether(plugin, of=subject)), "purity")
    assert [check.id for check in found] == ids.split()
    assert found[0].message.startswith("0.518")
    assert found[0].message.endswith(" 303") == (subject in ("row", "test"))


M85 = cells("test_id=M fuel=M85 model_year=2020 hc=0.05 co=0.5 co2=300 methanol=0.3 hcho=0.01")
M85 |= cells("sg=0.788 cwf=0.444 reported_mpg=16.1 reported_cree=304")


def verdicts(result):
    return [(c.id, c.quantity, c.status, c.recomputed) for c in result.checks if "P" not in c.id]


def test_one_header_serves_each_fuel_in_its_own_way(plugin):
    both = run(M85, *phases(), options=ether(plugin))
    assert verdicts(both) == verdicts(run(M85, *phases()))
    assert [index(both)[name, "cree"].status for name in "MP"] == ["discrepancy", "match"]


OTHERS = [
    M85,
    APPENDIX | cells("reported_mpg=27.9 fuel=61"),
    DIESEL | cells("test_id=D fuel=ULSD reported_mpg=35"),
    DIESEL | cells("test_id=Z co2=0 reported_mpg=35"),
]
NAMES = st.sampled_from(sorted({*M85, *APPENDIX} - {"hc", "co", "co2", "hcho"} | {"mine", "sales"}))
COLUMNS = st.tuples(
    NAMES,
    st.sampled_from(["g/mi", "mass %", "ratio"]),
    st.lists(st.sampled_from(sorted(M85)), max_size=2).map(tuple),
    st.sampled_from(["number", "text", "flag"]),
    st.booleans(),
)


@settings(max_examples=25, deadline=None)
@given(
    columns=st.lists(COLUMNS, max_size=4),
    aliases=st.lists(st.sampled_from(["M85", "diesel", "ULSD", "E0"]), max_size=2).map(tuple),
    codes=st.lists(st.sampled_from([61, 19, 99]), max_size=2).map(tuple),
)
def test_no_declaration_changes_another_fuels_verdicts(plugin, columns, aliases, codes):
    own = [
        f"Column({name!r}, '', {unit!r}, synonyms={synonyms!r}, kind={kind!r}, batch={batch})"
        for name, unit, synonyms, kind, batch in columns
    ]
    own.append("Column('co2', '', 'g/mi', minimum=0, maximum=10)")
    text = f"FUEL = Fuel(name='mine', aliases={aliases}, epa_codes={codes}, "
    text += f"columns=[{', '.join(own)}])"
    result = run(*OTHERS, options=plugin(text))
    assert (verdicts(result), result.plugins[-1].error) == (verdicts(run(*OTHERS)), None)


def test_a_hydrogen_engine_may_emit_no_co2_and_passes_conformance(plugin, cli):
    (path,) = plugin(ENGINE)["plugin_files"]
    row = cells("test_id=H fuel=h2_engine h2=25.5 co=0 co2=0 reported_mpg=40.0 reported_cree=0")
    row["model_year"] = 2024
    write_csv(path.with_name("known.csv"), [row])
    assert run(row, options={"plugin_files": [path]}).summary == {"match": 2}
    assert cli("plugin", "check", "h2_engine", "--plugin-file", path).status == 0


def test_a_third_partys_fuel_reaches_a_label_and_a_fleet(plugin):
    tests = [
        cells(f"test_id={cycle} fuel=dme model_year=2024 vehicle_id=V cycle={cycle} co2={co2}")
        | cells("ether=0 sg=0.668 methanol=0")
        for cycle, co2 in (("ftp", 300), ("hfet", 200))
    ]
    result = run(
        *tests,
        options=ether(plugin),
        sales=[cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")],
        labels=[cells("model_type=M method=derived label_city=13 label_city_co2=368")],
        production=[cells("model_type=M model_year=2024 category=truck production=9")],
    )
    # 16.1 and 24.1 mpg combine to 18.9, and a gaseous fuel counts at that over 0.15.
    assert [of(result, q)[0].status for q in ("label_city", "label_city_co2")] == ["match"] * 2
    assert of(result, "cafe")[0].recomputed == 126


def test_seldom_used_properties_are_recorded():
    gas = cells("fuel_batch=G fuel=CNG mole_ch4=95 mole_c2h6=5 gas_sg=0.578")  # 16.744 / 28.9625
    found = index(run(fuel_batches=[gas, cells("fuel_batch=M fuel=M85 nhv=9950")]))
    assert (found["G", "gas_sg"].status, found["M", "nhv"].status) == ("match", "plausible")


def test_dir_shows_the_public_api():
    assert dir(fuelecon_audit) == sorted(fuelecon_audit.__all__)


AMMONIA = """
FUEL = Fuel(
    name="ammonia", approval=APPROVAL,
    metering=Metering("kg", "6.52"), co2_per_gallon=0, label_factor="0.7",
    fleet_class="gaseous", known_answers=Path(__file__).with_name("known.csv"),
    columns=(Column("nh3", "Used", "g/mi", pollutant=True), Column("co2", "", "g/mi", minimum=0)),
)

@equation("A 1", symbol="mpg", unit="mpg")
def mpg(nh3):
    return 6520 / nh3

@equation("A 2", symbol="CREE", unit="g/mi")
def cree(co2, n2o):
    return co2 + 298 * n2o

fuelecon_fuel_economy = hookimpl(lambda case: mpg)
fuelecon_cree = hookimpl(lambda case: CreeEquations(cree=cree))
"""
# 31.1 and 44.6 mpg combine to 36.0. With no CO2, their CREE of 27 and 12 g/mi combine to 20.
ON_AMMONIA = [
    cells("test_id=F cycle=ftp nh3=209.6 n2o=0.090 reported_mpg=31.1 reported_cree=27"),
    cells("test_id=H cycle=hfet nh3=146.2 n2o=0.039 reported_mpg=44.6 reported_cree=12"),
]


def ammonia_truck(options, co2=0, label="", fleet="", built=""):
    return run(
        *(t | cells(f"fuel=ammonia model_year=2024 vehicle_id=V co2={co2}") for t in ON_AMMONIA),
        options=options,
        sales=[cells("model_type=M base_level=B configuration=1 sales=1 vehicle_id=V")],
        labels=[cells(f"model_type=M method=two_cycle label_combined=25 {label}")],
        production=[cells(f"model_type=M model_year=2024 category=truck production=9 {built}")],
        fleets=[cells(f"category=truck cafe=240.0 {fleet}")],
    )


@pytest.mark.parametrize(("reported", "status"), [(20, "match"), (0, "discrepancy")])
def test_an_engine_without_carbon_counts_at_its_own_cree(plugin, reported, status):
    result = ammonia_truck(plugin(AMMONIA), fleet=f"fleet_cree={reported}")
    assert of(result, "fleet_cree")[0].status == status


@pytest.mark.parametrize(("reported", "status"), [(100, "match"), (0, "discrepancy")])
def test_its_label_shows_the_co2_that_was_measured(plugin, reported, status):
    result = ammonia_truck(plugin(AMMONIA), co2=70, label=f"label_combined_co2={reported}")
    assert of(result, "label_combined_co2")[0].status == status


def test_a_range_is_not_accused_for_the_rounding_of_a_printed_mpg(plugin):
    # 25.2 MPGe is 3.865 miles on a kilogram, and the label prints 25 and 4.
    label = "model_type=M fuel=ammonia label_combined=25 miles_per_kg=4 tank_capacity=60 range=232"
    result = run(labels=[cells(label)], options=plugin(AMMONIA))
    assert of(result, "range")[0].status == "within_rounding"


@pytest.mark.parametrize("broken", [False, True])
@pytest.mark.parametrize("label", ["", "fuel=ammonia"])
@pytest.mark.parametrize("built", ["", "two_cycle_mpg=36.0", "two_cycle_mpg=36.0 fuel=ammonia"])
def test_without_its_plugin_nothing_above_a_test_is_accused_or_passed(plugin, broken, label, built):
    options = plugin("def (") if broken else None
    result = ammonia_truck(options, label=f"{label} label_combined_co2=0", built=built)
    assert {c.status for c in result.checks if c.reported is not None} == {"not_checked"}
    assert not result.findings


@pytest.mark.parametrize("header", ["co2_g", "CO2 (g)"])
def test_a_fuels_own_limit_on_co2_holds_for_its_grams_and_on_its_rows_alone(plugin, header):
    # 298 x 0.4 g / 10.26 mi = 11.6 g/mi
    row = cells("distance_mi=10.26 hc=0 co=0 n2o_g=0.4 reported_cree=12") | {header: 0}
    rows = (row | {"test_id": fuel, "fuel": fuel} for fuel in ("ammonia", "diesel"))
    found = of(run(*rows, options=plugin(AMMONIA)), "cree")
    assert [check.status for check in found] == ["match", "invalid"]


def test_a_plugins_pollutant_cannot_be_negative(plugin):
    row = cells("test_id=T fuel=ammonia nh3=-20 reported_mpg=30")
    assert of(run(row, options=plugin(AMMONIA)), "mpg")[0].status == "invalid"


def test_an_example_keeps_a_cell_that_only_its_fuel_allows(plugin, cli):
    (path,) = plugin(AMMONIA)["plugin_files"]
    write_csv(
        path.with_name("known.csv"), [ON_AMMONIA[0] | cells("fuel=ammonia model_year=2024 co2=0")]
    )
    cli("template", "t.csv", "--fuel", "ammonia", "--example", "--plugin-file", path)
    assert cli("audit", "t.csv", "--strict", "--plugin-file", path).status == 0


def test_conformance_says_which_equation_has_no_known_answer(plugin, cli):
    (path,) = plugin(ENGINE)["plugin_files"]
    row = cells("test_id=H fuel=h2_engine h2=25.5 co=0 co2=0 reported_mpg=40.0")
    write_csv(path.with_name("known.csv"), [row])
    done = cli("plugin", "check", "h2_engine", "--plugin-file", path)
    assert done.status == 0
    assert "No known answer reports the CREE" in done.out


def test_conformance_says_why_a_plugin_did_not_load(plugin, cli):
    (path,) = plugin("del FUELECON_API")["plugin_files"]
    assert "add FUELECON_API = 1" in cli("plugin", "check", "mine", "--plugin-file", path).err


@pytest.mark.parametrize(
    ("right", "wrong", "cure"),
    [
        ('D("1.911")', "1.911", "not on floats"),
        ("batch=True, ", "", "with batch=True"),
        ('status="implausible"', 'status="fail"', "is not discrepancy, invalid"),
    ],
)
def test_an_authors_slip_is_told_its_cure(plugin, right, wrong, cure):
    text = ETHER.format(pollutant=True, of="row").replace(right, wrong)
    assert any(cure in check.message for check in run(*phases(), options=plugin(text)).checks)


BAGS = """
@equation("A 4", symbol="DF", unit="ratio")
def dilution(co2_exhaust):
    return D("13.4") / co2_exhaust

@hookimpl
def fuelecon_bags(case):
    density = Constant("16.33", "Density")
    return BagEquations(dilution_factor=dilution, hc_density=density, {more})
"""


@pytest.mark.parametrize(
    ("more", "status"), [("", "not_checked"), ("nmhc_density=density", "match")]
)
def test_nmhc_is_weighed_only_with_a_density_of_its_own(plugin, more, status):
    # 1000 ft3 * 16.33 g/ft3 * (110 - 10) ppm = 1.633 g
    bag = cells(
        "test_id=T phase=1 fuel=dme vmix=1000 hc_exhaust=110 hc_air=0 ch4_exhaust=10 ch4_air=0 "
        "co2_exhaust=1.34 co2_air=0 reported_nmhc_g=1.633"
    )
    options = plugin(ETHER.format(pollutant=True, of="row") + BAGS.format(more=more))
    assert index(run(bags=[bag], options=options))["T/1", "nmhc_g"].status == status


def test_a_fuel_is_conventional_only_if_it_says_so():
    assert not Fuel(name="naphtha", litmus_test=True).conventional
