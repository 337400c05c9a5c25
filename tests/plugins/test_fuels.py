"""Each fuel against the oracle, and what differs between editions."""

import random
from fractions import Fraction as F

import pytest

import oracle
from fuelecon_audit import explain
from fuelecon_audit._engine.explanation import verdicts_only
from fuelecon_audit.testing import FuelConformance
from support import APPENDIX, DIESEL, cells, checks, one, value, without

# Realistic values: each input's least, most and decimal places.
EMISSIONS = cells(
    "hc=0,0.3,4 co=0,4,3 co2=120,750,2 nmhc=0,0.2,4 nmog=0,0.2,4 ch4=0,0.3,4 n2o=0,0.05,4 "
    "ch3oh=0,0.6,4 hcho=0,0.05,4 c2h5oh=0,0.6,4 c2h4o=0,0.05,4"
)
INPUTS = {
    "gasoline": EMISSIONS | cells("sg=0.72,0.76,3 cwf=0.855,0.875,3 nhv=18200,18700,0"),
    "diesel": EMISSIONS,
    "e10": EMISSIONS | cells("sg=0.73,0.76,3 cwf=0.82,0.835,3 nhc=41,42.5,3"),
    "methanol": EMISSIONS | cells("sg=0.78,0.8,3 cwf=0.4,0.47,3"),
    "ethanol": EMISSIONS | cells("sg=0.77,0.8,3 cwf=0.53,0.61,3"),
    "natural_gas": EMISSIONS
    | cells(
        "density=19,22,2 cwf=0.72,0.75,3 cwf_hc=0.70,0.72,3 cwf_nmhc=0.79,0.83,3 wf_co2=0,0.04,4"
    ),
    "lpg": EMISSIONS | cells("sg=0.49,0.54,3 cwf=0.81,0.83,3"),
    "electricity": cells("energy_wh_mi=300,600,1 target_co2=130,300,1"),
    "hydrogen": cells("energy_wh_mi=400,700,1 target_co2=130,300,1 cree_up=180,400,1"),
}


def sample(fuel, count=300, scale=1):
    """Seeded rows. One in five has a CO2 that is an exact tie."""
    draw = random.Random(fuel)
    for number in range(count):
        row = {"test_id": f"T{number}", "fuel": fuel, "model_year": 2027 if fuel == "e10" else 2020}
        for name, limits in INPUTS[fuel].items():
            least, most, places = limits.split(",")
            factor = scale if name in EMISSIONS and name != "co2" else 1
            row[name] = f"{draw.uniform(float(least), float(most) * factor):.{places}f}"
        if "co2" in row and number % 5 == 0:
            row["co2"] = row["co2"][:-2] + "5"
        yield row


def statuses(fuel, report, **options):
    quantities = [quantity for quantity, fuels in oracle.EQUATIONS.items() if fuel in fuels]
    rows = [
        row | {f"reported_{quantity}": report(quantity, row) for quantity in quantities}
        for row in sample(fuel, **options)
    ]
    found = checks(*rows)
    assert len(found) == len(rows) * len(quantities)
    return {check.status for check in found.values()}


@pytest.mark.parametrize("fuel", INPUTS)
class TestAgainstTheOracle:
    def test_a_correct_value_always_matches(self, fuel):
        assert statuses(fuel, oracle.expected) == {"match"}

    def test_it_matches_even_where_minor_terms_are_large(self, fuel):
        """So that the last digit of every coefficient shows in the rounded result."""
        assert statuses(fuel, oracle.expected, scale=120) == {"match"}

    def test_unrounded_co2_is_never_a_discrepancy(self, fuel):
        found = statuses(fuel, lambda quantity, row: oracle.expected(quantity, row, False))
        assert found <= {"match", "within_rounding"}

    @pytest.mark.parametrize("factor", ["0.98", "1.02"])
    def test_two_percent_off_always_is(self, fuel, factor):
        def report(quantity, row):
            places = 1 if quantity == "mpg" else 0
            return oracle.rounded(F(oracle.expected(quantity, row)) * F(factor), places)

        rows = [row | {"reported_mpg": report("mpg", row)} for row in sample(fuel, 100)]
        # Below 10 mpg, 2% is no more than the last digit of the result.
        rows = [row for row in rows if F(row["reported_mpg"]) > 10]
        if "co2" in rows[0]:
            rows = [row | {"reported_cree": report("cree", row)} for row in rows]
        with verdicts_only():
            assert {check.status for check in checks(*rows).values()} == {"discrepancy"}

    def test_the_unrounded_result_is_the_oracles(self, fuel):
        rows = list(sample(fuel, 5))
        found = checks(
            *(row | cells("reported_mpg= reported_cree= reported_opt_cree=") for row in rows)
        )
        for row in rows:
            for quantity in (q for q, fuels in oracle.EQUATIONS.items() if fuel in fuels):
                check = found[row["test_id"], quantity]
                raw = check.trail.formula.raw(check.trail.scope)
                assert float(raw) == pytest.approx(float(oracle.exact(quantity, row)), rel=1e-12)


@pytest.mark.parametrize("fuel", INPUTS)
class TestBuiltInFuelsConform(FuelConformance):
    @pytest.fixture(autouse=True)
    def _choose(self, fuel):
        self.fuel = fuel


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ("model_year=1988 reported_mpg=27.9", "match"),
        ("model_year=1988 reported_mpg=27.7", "permitted"),
        ("model_year=1988 reported_mpg=27.7 nhv= nhc=42.980", "permitted"),
        ("model_year=1988 reported_mpg=27.7 sg= cwf= nhv=", "permitted"),
        ("model_year=1988 reported_mpg=27.9 sg= cwf= nhv=", "plausible"),
        ("model_year=1988 reported_mpg=27.4", "discrepancy"),
        ("model_year=1988 reported_mpg=27.7 originator=manufacturer", "permitted"),
        ("model_year=1988 reported_mpg=27.7 originator=EPA", "discrepancy"),
        ("model_year=1988 reported_mpg=27.9 originator=EPA", "match"),
        ("model_year=1989 reported_mpg=27.7", "discrepancy"),
        ("model_year=1989 reported_mpg=27.7 sg= cwf= nhv=", "plausible"),
        ("model_year=1987 reported_mpg=27.9", "discrepancy"),
    ],
)
def test_model_year_1988_may_use_either_equation(changes, status):
    """Appendix II works the same test both ways: 27.7 mpg in (a), and 27.9 in (b)."""
    assert one(APPENDIX | cells(changes)).status == status


@pytest.mark.parametrize(("year", "status"), [(1988, "not_checked"), (1989, "discrepancy")])
def test_a_blank_year_may_be_1988_if_another_row_is(year, status):
    other = APPENDIX | {"test_id": "U", "model_year": year}
    assert checks(APPENDIX | {"reported_mpg": "27.7"}, other)["T", "mpg"].status == status


def test_diesel_has_the_same_equation_on_both_sides_of_1988():
    assert {value(DIESEL, model_year=year) for year in (1987, 1988, 1989)} == {"33.9"}


def test_the_1978_rule_needs_no_properties():
    rows = [
        without(row, "sg", "cwf", "nhv") | {"model_year": 1980}
        for row in sample("gasoline", scale=50)
    ]
    found = checks(
        *(
            r | {"reported_mpg": oracle.rounded(oracle.gasoline_1978(oracle.inputs(r)), 1)}
            for r in rows
        )
    )
    assert {check.status for check in found.values()} == {"match"}


@pytest.mark.parametrize(
    ("year", "edition", "citation"),
    [
        (1975, "1978", "78(d)"), (1987, "1978", "78(d)"), (1988, "1988", "88(e)"),
        (1992, "1988", "88(e)"), (1993, "1993", "93(e)(1)"), (2007, "1993", "93(e)(1)"),
        (2008, "2008", "08(h)(1)"), (2011, "2008", "08(h)(1)"), (2012, "2012", "12(h)(1)"),
        (2024, "2012", "12(h)(1)"), (2025, "2024", "12(h)(1)"), (2026, "2024", "12(h)(1)"),
        (2027, "2026", "12(h)(1)"), (None, "2026", "12(h)(1)"),
    ],
)  # fmt: skip
def test_the_model_year_chooses_the_edition(year, edition, citation):
    basis = one(APPENDIX, model_year=year).basis
    assert basis.edition == edition
    assert basis.citation == f"40 CFR 600.113-{citation}"


@pytest.mark.parametrize(
    ("fuel", "edition", "quantity", "citation"),
    [
        ("natural_gas", "1993", "mpg", "93(h)"),
        ("natural_gas", "2008", "mpg", "08(k)"),
        ("electricity", "2010", "cree", "12(m)"),
    ],
)
def test_an_earlier_edition_is_cited_by_its_own_paragraph(fuel, edition, quantity, citation):
    basis = one(next(sample(fuel)), quantity, edition=edition).basis
    assert basis.citation == f"40 CFR 600.113-{citation}"


@pytest.mark.parametrize(
    ("fuel", "quantity", "editions"),
    [
        ("gasoline", "cree", "2010 2012 2024"),
        ("diesel", "mpg", "1978 1988 1993 2008 2010 2012 2024 2026"),
        ("diesel", "cree", "2010 2012 2024"),
        ("e10", "mpg", "2024 2026"),
        ("e10", "cree", "2024"),
        ("methanol", "mpg", "1993 2008 2010 2012 2024 2026"),
        ("methanol", "cree", "2010 2012 2024"),
        ("ethanol", "mpg", "2010 2012 2024 2026"),
        ("ethanol", "cree", "2010 2012 2024"),
        ("natural_gas", "mpg", "1993 2008 2010 2012 2024 2026"),
        ("natural_gas", "cree", "2010 2012 2024"),
        ("lpg", "mpg", "2012 2024 2026"),
        ("lpg", "cree", "2012 2024"),
        ("electricity", "cree", "2010 2012 2024"),
        ("hydrogen", "cree", "2010 2012 2024"),
    ],
)
def test_a_pinned_edition_has_only_its_own_equations(fuel, quantity, editions):
    row = next(sample(fuel)) | {"cwf_gasoline": "0.866", f"reported_{quantity}": ""}
    every = ["1978", "1988", "1993", "2008", "2010", "2012", "2024", "2026"]
    found = checks(*(row | {"test_id": edition, "edition": edition} for edition in every))
    codes = {edition: found[edition, quantity].code for edition in every}
    assert codes == {edition: "FE104" if edition in editions else "FE304" for edition in every}


@pytest.mark.parametrize(
    ("fuel", "quantity", "year", "used"),
    [
        ("gasoline", "cree", 2028, "2024"),
        ("e10", "mpg", 2020, "2024"),
        ("ethanol", "mpg", 2005, "2012"),
    ],
)
def test_a_default_edition_borrows_the_nearest_equation_and_says_so(fuel, quantity, year, used):
    check = one(next(sample(fuel)), quantity, model_year=year)
    assert check.basis.edition == used
    assert f"the {used} edition was used" in check.message


def test_the_option_pins_the_edition_of_every_row():
    assert value(APPENDIX, options={"edition": "1978"}, model_year=2020, edition="2012") == "27.7"


@pytest.mark.parametrize("fuel", ["methanol", "ethanol"])
def test_cwf_of_exhaust_hydrocarbons_changed_in_2012(fuel):
    row = next(sample(fuel)) | {"hc": "9", "cwf_gasoline": "0.866"}
    for quantity in ("mpg", "cree"):
        before, after = (
            oracle.expected(quantity, row | {"exhaust": "0.866"}),
            oracle.expected(quantity, row),
        )
        assert before != after
        assert value(row, quantity, edition="2010") == before
        assert value(row, quantity, edition="2012") == after


@pytest.mark.parametrize("how", ["fuel=M100", "alcohol_fraction=1", "fuel=methanol"])
def test_m100_always_uses_0_866(how):
    row = next(sample("methanol")) | cells("hc=90 sg=0.796 cwf=0.375")
    assert value(row | cells(how), "cree") == oracle.expected("cree", row | {"exhaust": "0.866"})


def test_a_trace_of_gasoline_is_not_m100_unless_the_fraction_says_so():
    row = next(sample("methanol")) | cells("hc=90 sg=0.796 cwf=0.376")
    assert value(row, "cree") == oracle.expected("cree", row | {"exhaust": "0.376"})
    neat = oracle.expected("cree", row | {"exhaust": "0.866"})
    assert value(row, "cree", alcohol_fraction="1") == neat


def test_only_a_cold_diesel_test_may_lack_hc():
    row = without(DIESEL, "hc")
    assert value(row, cycle="cold_ftp", model_year=2008) == "33.9"
    assert one(row, cycle="ftp").status == "not_checked"
    assert one(row, cycle="cold_ftp", model_year=2007).status == "not_checked"


def test_e10_co2_is_adjusted_for_cree_through_2026_and_never_for_mpg():
    row = next(sample("e10")) | {"co2": "4000"}
    assert value(row, model_year=2026) == oracle.expected("mpg", row)
    for quantity in ("cree", "opt_cree"):
        assert value(row, quantity, model_year=2026) == oracle.expected(
            quantity, row | {"co2": "4066.4"}
        )
        assert value(row, quantity, model_year=2027) == oracle.expected(quantity, row)
    assert "1.0166 factor" in explain(one(row, "cree", model_year=None))


@pytest.mark.parametrize(
    ("where", "nmhc", "nmog"),
    [
        ("cycle=hfet", "0.025", "0.02575"),
        ("cycle=ftp", "0.025", "0.02754775"),
        ("cycle=ftp phase=1", "0.052", "0.05742828"),
    ],
)
def test_nmog_from_nmhc(where, nmhc, nmog):
    """The examples of 1066.635(c), which print 0.026, 0.0275 and 0.0574."""
    row = without(next(sample("e10")), "nmog") | cells(where, nmhc=nmhc, alcohol_fraction="0.101")
    found = checks(row | {"reported_mpg": ""})
    assert f"= {nmog} g/mi" in explain(found["T0/1" if "phase" in where else "T0", "mpg"])


def test_net_heat_may_come_in_either_unit():
    assert value(without(APPENDIX, "nhv"), nhc="42.980") == "27.9"
    row = next(sample("e10")) | {"nhc": "41.791"}
    assert value(without(row, "nhc"), nhv="17967") == oracle.expected("mpg", row)


@pytest.mark.parametrize(("fuel", "doubtful"), [("e10", True), ("lpg", True), ("diesel", False)])
def test_an_unconfirmed_form_is_said_even_on_a_match(fuel, doubtful):
    row = next(sample(fuel))
    check = one(row, reported_mpg=oracle.expected("mpg", row))
    assert check.status == "match"
    assert ("unconfirmed" in check.message) == doubtful


@pytest.mark.parametrize(
    ("name", "fuel"),
    [
        ("E85", "ethanol"),
        ("cng", "natural_gas"),
        ("Natural Gas", "natural_gas"),
        ("Propane", "lpg"),
        ("BEV", "electricity"),
        ("Tier 3", "e10"),
        ("M85", "methanol"),
        ("H₂", "hydrogen"),
    ],
)
def test_everyday_names(name, fuel):
    assert one(APPENDIX, fuel=name).basis.fuel == fuel


def test_epa_fuel_codes():
    codes = {
        "gasoline": (1, 6, 23, 24, 25, 26, 27, 61), "e10": (28, 29, 46, 47, 48, 49),
        "diesel": (9, 19, 30), "ethanol": (38, 44), "natural_gas": (41,), "lpg": (42,),
        "hydrogen": (50,), "electricity": (62,),
    }  # fmt: skip
    wanted = {str(code): fuel for fuel, each in codes.items() for code in each}
    found = checks(*(APPENDIX | {"test_id": code, "fuel": code} for code in wanted))
    assert {code: found[code, "mpg"].basis.fuel for code in wanted} == wanted


EV = cells("test_id=T fuel=electricity energy_wh_mi=9000 target_co2=900")


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ("edition=2010", F("0.7670") * 9000 - F("0.2485") * 900),
        ("model_year=2016", 9000 / F("0.93") * F("0.642") - F(2478, 8887) * 900),
        ("model_year=2017", 9000 / F("0.935") * F("0.534") - F(2478, 8887) * 900),
        ("model_year=2025", 0),
    ],
)
def test_upstream_cree_by_edition(when, expected):
    check = one(EV | cells(when), "cree")
    assert float(check.trail.formula.raw(check.trail.scope)) == pytest.approx(
        float(expected), rel=1e-12
    )


@pytest.mark.parametrize(
    ("when", "status"),
    [
        ("model_year=2016 edition=2010", "permitted"),
        ("model_year=2017 edition=2010", "discrepancy"),
        ("model_year=2025 edition=2012", "permitted"),
        ("model_year=2026 edition=2012", "discrepancy"),
        ("model_year=2020 energy_wh_mi=", "permitted"),
        ("model_year=2026", "match"),
    ],
)
def test_the_zero_allowance(when, status):
    assert one(EV | cells(when), "cree", reported_cree="0").status == status


def test_a_plug_in_hybrid_has_the_2010_equation_only():
    row = EV | cells("energy_wh_mi=300 target_co2=200 ecf=0.6 cree_cd_gas=50 cree_cs=180")
    # 0.6 x (230.1 - 49.7) + 0.4 x 50 + 180 = 308.24, or 200 with the electricity at zero
    assert value(row, "cree", edition="2010") == "308"
    assert one(row, "cree", edition="2010", reported_cree="200").status == "permitted"
    assert "600.116" in one(row, "cree", model_year=2020).message
    assert one(row, "mpg").status == "not_checked"


def test_a_vehicle_that_burns_nothing_may_report_zero_co2():
    from support import run

    result = run(EV | cells("model_year=2025 energy_wh_mi=300 co2=0 reported_cree=0"))
    assert result.summary == {"match": 1}
    assert result.notices == ()
