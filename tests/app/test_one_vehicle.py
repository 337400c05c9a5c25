"""The form for one vehicle: its slips, its fuels, its history and the workbook that it saves."""

import csv
import io
import json
import re
from fractions import Fraction as F

import lxml.html
import openpyxl
import pytest
from playwright.sync_api import expect

import oracle
from browsing import assert_accessible, downloaded, sees
from fuelecon_audit import audit
from fuelecon_audit._topics import load_registry
from tabs import AppInProcess, Tab

# The FTP is the example of 40 CFR 600, Appendix II(b), which gives 27.9 mpg.
PROPERTIES = {"sg": "0.745", "cwf": "0.868", "nhv": "18478"}
FTP, HFET = {"hc": "0.139", "co": "1.59", "co2": "317"}, {"hc": "0.01", "co": "0.1", "co2": "200"}
FUELS = {owner.fuel.name: owner.fuel for owner in load_registry().owners}


def numbered(*tests):
    return {f"{name}-{n}": text for n, test in enumerate(tests, 1) for name, text in test.items()}


ONE_TEST, GASOLINE = PROPERTIES | numbered(FTP), PROPERTIES | numbered(FTP, HFET)
ELECTRIC = numbered(
    {"energy_wh_mi": "25", "tested_range_mi": "400"},
    {"energy_wh_mi": "30", "tested_range_mi": "330"},
)
FUEL_CELL = numbered({"hydrogen_mi_kg": "90"}, {"hydrogen_mi_kg": "80"})
USUAL = {"gasoline": GASOLINE, "electricity": ELECTRIC, "hydrogen": FUEL_CELL}


def mpg_of(fuel, *cells):
    row = {name: text for each in cells for name, text in each.items()}
    return oracle.expected("mpg", row | {"fuel": fuel})


def heading(city, highway, unit="mpg"):
    city, highway, combined = map(round, (city, highway, oracle.combined(city, highway)))
    return f"The label: {city} {unit} city, {highway} {unit} highway, {combined} {unit} combined"


def derived_label(city, highway):
    return heading(oracle.derived("city", city), oracle.derived("highway", highway))


GASOLINE_LABEL = derived_label("27.9", mpg_of("gasoline", PROPERTIES, HFET))


def entries(fuel, typed, **shared):
    own = {f"{fuel}-{name}": text for name, text in typed.items()}
    return {"fuel": fuel, "model_year": "2024", **shared, **own}


class Shown:
    """The form and the answer, as the app sends them back."""

    def __init__(self, reply):
        self.page = lxml.html.fromstring(f"<div>{json.loads(reply)['html']}</div>")
        self.typed = dict(self.page.find("form").fields)
        self.labels = [label.text for label in self.page.iter("label")]
        self.heading = self.page.findtext(".//h2")
        self.values = [" ".join(each.text_content().split()) for each in self.page.iter("summary")]
        self.slips = {
            field.name: self.page.get_element_by_id(field.get("aria-describedby")).text
            for field in self.page.xpath("//*[@aria-invalid='true']")
        }


@pytest.fixture
def local(tmp_path):
    return AppInProcess(tmp_path / "cases")


@pytest.fixture
def post(local):
    return lambda typed, do: local.ask("POST", "/vehicle", data=typed | {"do": do})


@pytest.fixture
def calculate(post):
    return lambda fuel, typed, **shared: Shown(post(entries(fuel, typed, **shared), "calculate"))


def test_two_tests_give_their_label(calculate):
    shown = calculate("gasoline", GASOLINE)
    assert (shown.heading, shown.slips) == (GASOLINE_LABEL, {})
    assert "Test 1 (FTP), fuel economy: 27.9 mpg" in shown.values


@pytest.mark.parametrize(
    ("fuel", "name", "text", "words"),
    [
        ("gasoline", "co2-1", "31.7", 'Carbon dioxide is "31.7", which means more than 120 mpg'),
        ("gasoline", "co2-1", "3170", 'Carbon dioxide is "3170", which means less than 5 mpg'),
        ("gasoline", "co2-1", "3l7", 'Carbon dioxide cannot be read from "3l7"'),
        ("gasoline", "co2-1", "", 'Please fill in "Carbon dioxide"'),
        ("gasoline", "co-1", "<9", "too wide a range"),
        ("gasoline", "hc-1", "-1", "It must be at least 0 g/mi and at most 100 g/mi"),
        ("gasoline", "sg", "7.4", 'Specific gravity cannot be "7.4"'),
        ("gasoline", "sg", "0.475", "Specific gravity is 0.475, and 0.72 to 0.76 is usual"),
        ("gasoline", "cwf", "0.1", "Carbon weight fraction is 0.1, and"),
        ("gasoline", "nhv", "", 'Please fill in "Net heating value"'),
        ("electricity", "energy_wh_mi-1", "250", "less than 20 MPGe"),
        ("electricity", "energy_wh_mi-1", "2.5", "more than 280 MPGe"),
        ("electricity", "energy_wh_mi-1", "0.25", "at least 1 kWh/100 mi"),
        ("hydrogen", "hydrogen_mi_kg-1", "9", "less than 20 MPGe"),
    ],
)
@pytest.mark.parametrize(
    "reported", [{}, {"reported_label_city": "22"}, {"reported_mpg-1": "27.9"}], ids=str
)
def test_a_slip_stands_beside_its_field_and_gives_no_result(
    calculate, fuel, name, text, words, reported
):
    shown = calculate(fuel, USUAL[fuel] | reported | {name: text})
    assert list(shown.slips) == [f"{fuel}-{name}"]
    assert words in shown.slips[f"{fuel}-{name}"]
    assert not re.search(r"_|\brow\b|\btable\b|FE[0-9]", shown.slips[f"{fuel}-{name}"])
    assert shown.heading == "The answer"
    resting = ("City label", "Combined label", "Test 1 (FTP), fuel economy")
    assert [value for value in shown.values if value.startswith(resting)] == []


def test_what_does_not_rest_on_a_slip_is_still_shown(calculate):
    values = calculate("gasoline", GASOLINE | {"co2-1": "31.7"}).values
    assert f"Test 2 (HFET), fuel economy: {mpg_of('gasoline', PROPERTIES, HFET)} mpg" in values


def test_a_test_with_no_label_is_questioned_too(calculate):
    shown = calculate("gasoline", ONE_TEST | {"co2-1": "31.7"})
    assert (list(shown.slips), shown.values) == (["gasoline-co2-1"], [])


def test_a_slip_finds_its_test_past_an_empty_one(calculate):
    typed = PROPERTIES | numbered({}, HFET, FTP | {"co2": "31.7"}) | {"tests": "3"}
    assert list(calculate("gasoline", typed).slips) == ["gasoline-co2-3"]


def test_an_empty_form_asks_for_all_that_one_test_needs(calculate):
    assert set(calculate("gasoline", {}).slips) == {f"gasoline-{name}" for name in ONE_TEST}


def test_a_year_of_two_digits(calculate):
    assert list(calculate("gasoline", GASOLINE, model_year="24").slips) == ["model_year"]


def test_exchanged_cycles_are_questioned(calculate):
    shown = calculate("gasoline", PROPERTIES | numbered(HFET, FTP))
    assert (list(shown.slips), shown.heading) == (["gasoline-cycle-1"], "The answer")


@pytest.mark.parametrize(("city", "highway"), [("105", "112"), ("950", "620")])
def test_a_thrifty_hybrid_and_a_thirsty_car_are_not_questioned(calculate, city, highway):
    tests = FTP | {"co2": city}, HFET | {"co2": highway}
    shown = calculate("gasoline", PROPERTIES | numbered(*tests))
    label = derived_label(*(mpg_of("gasoline", PROPERTIES, test) for test in tests))
    assert (shown.heading, shown.slips) == (label, {})


def test_a_plug_in_hybrids_depleting_test_in_a_submission_is_not_accused():
    row = {"test_id": "CD", "fuel": "gasoline", **PROPERTIES, **FTP, "co2": "31.7"}
    result = audit({"tests": [row | {"reported_mpg": oracle.expected("mpg", row)}]})
    assert (result.outcome, result.items) == ("verified", ())
    assert [notice.code for notice in result.notices] == ["FE530"]


@pytest.mark.parametrize(("co2", "is_a_gap"), [("3170", True), ("950", False)])
def test_a_submitted_label_on_too_few_mpg_is_a_gap(co2, is_a_gap):
    shared = {"fuel": "gasoline", "vehicle_id": "V", **PROPERTIES}
    tests = [
        {"test_id": "city", "cycle": "ftp", **shared, **FTP, "co2": co2},
        {"test_id": "highway", "cycle": "hfet", **shared, **HFET},
    ]
    label = {"model_type": "M", "method": "derived", "reported_label_highway": "31"}
    checks = audit({"tests": tests, "labels": [label]}).checks
    gaps = [(check.id, check.status) for check in checks if check.code == "FE214"]
    assert gaps == ([("city", "not_checked")] if is_a_gap else [])


def test_a_reported_value_is_compared_beside_its_field(calculate):
    shown = calculate("gasoline", GASOLINE | {"reported_mpg-1": "29.7"})
    assert list(shown.slips) == ["gasoline-reported_mpg-1"]
    assert "the measurements give 27.9 mpg" in shown.slips["gasoline-reported_mpg-1"]
    assert shown.heading == GASOLINE_LABEL
    assert calculate("gasoline", GASOLINE | {"reported_mpg-1": "27.9"}).slips == {}


def test_a_reported_label_asks_for_its_other_test(calculate):
    slips = calculate("gasoline", ONE_TEST | {"reported_label_highway": "31"}).slips
    assert "needs an FTP and an HFET" in slips["gasoline-reported_label_highway"]


def test_typed_text_stays_text(calculate):
    markup = '"><b id="x">'
    shown = calculate("gasoline", GASOLINE | {"co-1": markup}, vehicle=markup)
    assert shown.page.xpath("//*[@id='x']") == []
    assert shown.typed["vehicle"] == shown.typed["gasoline-co-1"] == markup


@pytest.mark.parametrize("fuel", [name for name, each in FUELS.items() if not each.no_tailpipe])
def test_every_fuel_that_burns_gives_its_label(post, calculate, fuel):
    *_, row = csv.DictReader(FUELS[fuel].known_answers.read_text().splitlines())
    row = {name: text for name, text in row.items() if not name.startswith("reported_")}
    if "nhc" in row:
        row["nhv"] = oracle.rounded(F(row["nhc"]) / F("0.002326"))
    highway = row | {"co2": oracle.rounded(F(row["co2"]) * F("0.7"))}
    offered = Shown(post({"fuel": fuel}, "show")).typed
    typed = {
        n: text for n, text in (row | numbered(row, highway)).items() if f"{fuel}-{n}" in offered
    }
    shown = calculate(fuel, typed)
    label = derived_label(mpg_of(fuel, row), mpg_of(fuel, highway))
    assert (shown.heading, shown.slips) == (label, {})


def test_each_fuel_keeps_its_own_entries(post):
    on_gasoline = entries("gasoline", GASOLINE | {"tests": "3"}, vehicle="Aspen")
    switched = Shown(post(on_gasoline | {"fuel": "ethanol"}, "calculate"))
    assert (switched.typed["vehicle"], switched.typed["model_year"]) == ("Aspen", "2024")
    assert (switched.typed["ethanol-sg"], switched.typed["ethanol-tests"]) == ("", "2")
    assert ("ethanol-sg" in switched.slips, switched.values) == (True, [])
    back = Shown(post(switched.typed | {"fuel": "gasoline", "ethanol-sg": "7.4"}, "calculate"))
    assert (back.heading, back.slips, back.typed["gasoline-tests"]) == (GASOLINE_LABEL, {}, "3")


def test_an_electric_vehicle_has_mpge_kwh_and_range(calculate):
    shown = calculate("electricity", ELECTRIC)
    city, highway = (F("0.7") * round(F(33705, wh), 1) for wh in (250, 300))
    assert (shown.heading, shown.slips) == (heading(city, highway, "MPGe"), {})
    kwh = round(F("3370.5") / oracle.combined(city, highway))
    miles = round(F("0.7") * (F("0.55") * 400 + F("0.45") * 330))
    assert {f"Combined consumption: {kwh} kWh/100 mi", f"Range: {miles} mi"} <= set(shown.values)
    assert {"Energy consumption (kWh/100 mi)", "Range on this cycle (mi)"} <= set(shown.labels)


@pytest.mark.parametrize("fuel", ["electricity", "hydrogen"])
def test_with_no_tailpipe_nothing_speaks_of_gallons_or_carbon(calculate, fuel):
    shown = calculate(fuel, USUAL[fuel])
    assert "MPGe city" in shown.heading
    assert not re.search(r"mpg|gal|CREE|CO2|Carbon", " ".join([*shown.labels, *shown.values]))


def test_a_range_is_asked_for_only_if_one_is_reported(calculate):
    without = ELECTRIC | {"tested_range_mi-2": ""}
    assert calculate("electricity", without).slips == {}
    slips = calculate("electricity", without | {"reported_range": "258"}).slips
    assert list(slips) == ["electricity-tested_range_mi-2"]
    slips = calculate("hydrogen", FUEL_CELL | {"reported_range": "300"}).slips
    assert list(slips) == ["hydrogen-tank_capacity"]


def test_a_doubtful_range_withholds_only_ranges(calculate):
    shown = calculate("electricity", ELECTRIC | {"tested_range_mi-1": "1400"})
    assert list(shown.slips) == ["electricity-tested_range_mi-1"]
    assert "MPGe city" in shown.heading
    assert [value for value in shown.values if value.startswith(("Range", "City range"))] == []


@pytest.mark.parametrize(
    ("name", "typed", "field"),
    [(" ", {}, "vehicle"), ("/", {}, "vehicle"), ("Aspen", {"sg": "7.4"}, "gasoline-sg")],
)
def test_saving_needs_a_name_and_entries_that_can_be_read(post, name, typed, field):
    shown = Shown(post(entries("gasoline", GASOLINE | typed, vehicle=name), "save"))
    assert list(shown.slips) == [field]


def test_the_saved_workbook_is_a_plain_submission(post, tmp_path):
    typed = GASOLINE | {"co-2": "<0.1", "reported_mpg-1": "27.9"}
    content = post(entries("gasoline", typed, vehicle="=Aspen; 2/4"), "save")
    header, ftp, hfet = openpyxl.load_workbook(io.BytesIO(content))["tests"].rows
    at = [cell.value for cell in header].index
    assert (ftp[0].value, ftp[0].data_type) == ("=Aspen 2 4 (Gasoline) Test 1", "s")
    assert (ftp[at("co2 (g/mi)")].value, hfet[at("co (g/mi)")].value) == (317, "<0.1")
    (path := tmp_path / "saved.xlsx").write_bytes(content)
    assert audit(path).outcome == "verified"


@pytest.mark.parametrize(("name", "fuel"), [("Birch", "gasoline"), ("Aspen", "electricity")])
@pytest.mark.parametrize("together", [True, False])
def test_two_saved_vehicles_share_a_case(local, post, name, fuel, together):
    first = post(entries("gasoline", GASOLINE, vehicle="Aspen"), "save")
    second = post(entries(fuel, USUAL[fuel], vehicle=name), "save")
    files = [(io.BytesIO(first), "first.xlsx"), (io.BytesIO(second), "second.xlsx")]
    tab = Tab(local)
    tab.work("/cases", files=files if together else files[:1])
    if not together:
        draft = tab.open().work(f"{tab.address}rounds", files=files[1:])
        preview = local.ask("GET", draft).decode()
        kept = dict.fromkeys(re.findall(r'name="(missing-[0-9]+)"', preview), "kept")
        headers = re.search(r'name="headers" value="(\w+)"', preview)[1]
        tab.work(draft, headers=headers, belongs="on", **kept)
    result = audit(tab.folder)
    vehicles = {"Aspen (Gasoline)", f"{name} ({fuel.capitalize()})"}
    computed = [check for check in result.checks if check.status == "computed"]
    assert {check.id for check in computed if check.quantity == "label_combined"} == vehicles
    assert len({check.id for check in computed if check.quantity == "mpg"}) == 4
    assert (result.outcome, result.items) == ("calculated", ())


def fill(page, fuel, typed):
    for name, text in typed.items():
        page.fill(f"[name={fuel}-{name}]", text)


def test_back_forward_and_reload_in_a_browser(page, app):
    page.get_by_role("link", name="One vehicle", exact=True).click()
    page.get_by_label("Model year").fill("2024")
    fill(page, "gasoline", GASOLINE | {"co2-1": "31.7"})
    page.keyboard.press("Enter")
    page.locator("[name=gasoline-co2-1][aria-invalid]:focus").wait_for()
    assert_accessible(page)
    fill(page, "gasoline", {"co2-1": "317"})
    page.keyboard.press("Enter")
    sees(page, GASOLINE_LABEL)
    page.get_by_text("Test 1 (FTP), fuel economy").click()
    assert "rounded to 27.9" in page.inner_text("#answer")
    assert_accessible(page)

    page.go_back()
    sees(page, 'Carbon dioxide is "31.7"')
    page.go_forward()
    sees(page, GASOLINE_LABEL)
    page.reload()
    sees(page, GASOLINE_LABEL)

    fill(page, "gasoline", {"co2-2": "210"})
    assert page.locator("#answer").count() == 0
    page.get_by_role("link", name="Cases", exact=True).click()
    page.go_back()
    expect(page.locator("[name=gasoline-co2-2]")).to_have_value("210")
    assert page.url == f"{app.root}/vehicle"


def test_switching_fuels_and_saving_in_a_browser(page, tmp_path):
    page.get_by_role("link", name="One vehicle", exact=True).click()
    fill(page, "gasoline", GASOLINE)
    page.select_option("[name=fuel]", "ethanol")
    assert page.input_value("[name=ethanol-sg]") == ""
    page.select_option("[name=fuel]", "electricity")
    fill(page, "electricity", ELECTRIC)
    page.get_by_role("button", name="Add a test").click()
    page.locator("[name=electricity-cycle-3]:focus").wait_for()
    page.get_by_role("button", name="Save as a submission").click()
    page.locator("[name=vehicle][aria-invalid]:focus").wait_for()
    assert_accessible(page)
    page.keyboard.type("Škoda")
    saved = downloaded(page, "Save as a submission", tmp_path)
    assert (saved.name, audit(saved).outcome) == ("Škoda (Electricity).xlsx", "calculated")
    sees(page, "is downloading")
    assert page.locator("[aria-invalid]").count() == 0
    page.select_option("[name=fuel]", "gasoline")
    expect(page.locator("input[name=gasoline-sg]:visible")).to_have_value("0.745")
