"""A laboratory's own headers, read with --columns."""

import pytest

from fuelecon_audit import audit
from fuelecon_audit._model import rules
from fuelecon_audit._submission.stated_units import stated_unit
from fuelecon_audit.errors import InputError
from laboratories import EXPORTS, IF_MILES, OF_CO2, RIGHT, USUAL, table, verdicts, with_header
from support import notices, write_csv

# 40 CFR Part 600, Appendix II(b) gives 27.9 mpg for this gasoline and these emissions.
GASOLINE = "Dichte: 0.745\nKohlenstoff,0.868\nHeizwert,18478,Btu/lb\n"
HEADER = "Lauf,THC,CO,CO2,Ist\n"
NAMED = USUAL | {"Kraftstoff": "fuel", "Dichte": "sg", "Kohlenstoff": "cwf", "Heizwert": "nhv"}
NAMED |= {"Fuel named above the table": "fuel", "Jahr": "model_year", "Werk": "manufacturer"}
OF_DIESEL = f"A,0,0,300,{RIGHT}\n"
OF_GASOLINE = "G,0.139,1.59,317,27.9\n"


@pytest.fixture
def mapped(tmp_path):
    def read(text, columns, units=None):
        rows = [
            {"header": header, "column": column, "unit": (units or {}).get(header, "")}
            for header, column in columns.items()
        ]
        (path := tmp_path / "lab.csv").write_text(text, encoding="utf-8")
        return audit(path, columns=write_csv(tmp_path / "columns.csv", rows))

    return read


def said(result):
    return " ".join(notices(result, rules.READING))


@pytest.mark.parametrize("name", EXPORTS)
def test_the_right_value_passes_and_the_wrong_one_fails(mapped, name):
    assert verdicts(mapped(*EXPORTS[name])) == {"A": "match", "B": "discrepancy"}


@pytest.mark.parametrize(
    "export",
    [
        with_header("Kohlendioxid (g/100km)"),
        with_header("Kohlendioxid oz/mi"),
        with_header("abgas_g_100km"),
        with_header("Kohlendioxid [Lot]"),
        with_header("Kohlendioxid ppm"),
        with_header("Kohlendioxid", below=",,g/mi,g/mi,g/100km,mpg\n"),
        with_header("Kohlendioxid", above="Kohlendioxid in g/100km\n"),
        with_header("Kohlendioxid", above="Fahrt,Tank,,,Abgas (g/100km),Ergebnis\n"),
    ],
)
def test_a_unit_that_cannot_be_converted_is_never_read_as_ours(mapped, export):
    assert verdicts(mapped(*export)) == {"A": "invalid", "B": "invalid"}


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("CO2 in g/km", "g/km"),
        ("co2gkm", "g/km"),
        ("CO2 (g/km) weighted", "g/km"),
        ("CO2 grams per mile", "g/mi"),
        ("Sulfur wt %", "mass %"),
        ("B (N/(km/h))", "N/(km/h)"),
        ("Verbrauch l/100 km", "l/100 km"),
        ("FE mpg (UK)", "UK"),
        ("City/Highway", ""),
        ("Coefficient C", ""),
        ("Result [1]", ""),
    ],
)
def test_what_a_header_states(header, unit):
    assert stated_unit(header) == unit


def test_an_aside_in_brackets_is_no_unit_and_is_told_of(mapped):
    result = mapped(*with_header("Kohlendioxid (gewichtet)", value=300))
    assert verdicts(result) == {"A": "match", "B": "discrepancy"}
    assert '"gewichtet" is no unit' in said(result)


def test_a_chosen_unit_overrides_the_files_with_a_notice(mapped):
    result = mapped(*with_header("Abgas g/km"), {"Abgas g/km": "g/mi"})
    assert verdicts(result) == {"A": "discrepancy", "B": "match"}
    assert "though the file says g/km" in said(result)


def test_a_titles_unit_is_only_for_the_header_that_it_names(mapped):
    text = table(above="KW in g/km\n", value=300).replace("THC", "KW")
    assert verdicts(mapped(text, OF_CO2 | {"KW": "hc"})) == {"A": "match", "B": "discrepancy"}


@pytest.mark.parametrize("header", [HEADER, ""])
@pytest.mark.parametrize("label", ["Kraftstoff: ", "Kraftstoff,", ""])
def test_each_block_takes_its_own_fuel(mapped, label, header):
    first = f"{label}Diesel\n{HEADER}{OF_DIESEL}\n"
    result = mapped(f"{first}{label}Gasoline\n{GASOLINE}{header}{OF_GASOLINE}", NAMED)
    assert verdicts(result) == {"A": "match", "G": "match"}
    assert result.outcome == "verified"
    assert 'row 1: "Diesel" was read as the fuel of 1 record below it.' in said(result)
    assert 'row 5: "Gasoline" was read as the fuel of 1 record' in said(result)


def test_a_fuels_properties_end_with_it(mapped):
    block = f"Kraftstoff: Gasoline\n{HEADER}"
    result = mapped(f"{GASOLINE}{block}{OF_GASOLINE}{block}H{OF_GASOLINE[1:]}", NAMED)
    # Without the fuel's properties, a value can only be screened.
    assert verdicts(result) == {"G": "match", "H": "plausible"}


def test_a_block_under_a_name_that_we_do_not_know_takes_no_earlier_fuel(mapped):
    result = mapped(
        f"Diesel\n{HEADER}{OF_DIESEL}\nOtto Kraftstoff\n{HEADER}B{OF_DIESEL[1:]}", NAMED
    )
    assert verdicts(result) == {"A": "match"}
    assert result.outcome != "verified"


def test_a_fuel_under_a_label_that_is_not_mapped_ends_the_earlier_one(mapped):
    first = f"Kraftstoff: Diesel\n{HEADER}{OF_DIESEL}"
    result = mapped(f"{first}Treibstoff: Gasoline\n{HEADER}{OF_GASOLINE}", NAMED)
    assert (verdicts(result), result.outcome) == ({"A": "match"}, "incomplete")


def test_a_year_and_a_manufacturer_on_one_line(mapped):
    result = mapped(f"Werk:,Acme,Jahr: 2024\nKraftstoff: Diesel\n{HEADER}{OF_DIESEL}", NAMED)
    assert [(each.manufacturer, each.status) for each in result.checks] == [("Acme", "match")]
    assert '"2024" was read as the model year' in said(result)


def test_a_value_that_cannot_be_read_is_a_fault(mapped):
    above = "Kraftstoff: Gasoline\n" + GASOLINE.replace("0.745", "74.5")
    assert verdicts(mapped(above + HEADER + OF_GASOLINE, NAMED)) == {"G": "invalid"}


def test_the_tables_own_column_comes_first(mapped):
    text = table("CO2", above="Kraftstoff: Gasoline\n", value=300)
    assert verdicts(mapped(text, NAMED)) == {"A": "match", "B": "discrepancy"}


def test_a_measurement_is_not_taken_from_above(mapped):
    text = f"Kohlendioxid: 300\nLauf,Sprit,THC,CO,Ist\nA,diesel,0,0,{RIGHT}\n"
    assert verdicts(mapped(text, OF_CO2)) == {"A": "not_checked"}


def test_without_a_mapping_no_fuel_is_taken_from_above(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        f"Fuel: Diesel\ntest_id,hc,co,co2,mpg\nA,0,0,300,{IF_MILES}\n"
    )
    with pytest.raises(InputError, match="no column fuel"):
        audit(path)
