"""Whose a vehicle, a base level and a label are, and which of a vehicle's tests count."""

import pytest

import oracle
from product_line import SALES, diesel, label
from support import BIODIESEL, cells, checks, index, notices, run

STATED = cells("model_type=A base_level=b configuration=c sales=1000 ftp_mpg=30")
LOWER = STATED | {"ftp_mpg": "20"}


@pytest.mark.parametrize("name", ["A", "B"])
def test_two_makers_base_levels_of_one_name_are_kept_apart(name):
    sales = [STATED | {"manufacturer": "M1"}, LOWER | {"manufacturer": "M2", "model_type": name}]
    labels = [
        cells("manufacturer=M1 model_type=A ftp_mpg=30"),
        cells("manufacturer=m2 ftp_mpg=20", model_type=name),
    ]
    assert run(sales=sales, labels=labels).summary == {"match": 2, "computed": 2}


def test_a_label_that_could_be_either_makers_must_say_whose_it_is():
    sales = [STATED | {"manufacturer": "M1"}, LOWER | {"manufacturer": "M2"}]
    (check,) = run(sales=sales, labels=[cells("model_type=A ftp_mpg=30")]).findings
    assert "Fill in manufacturer" in check.message


def test_a_row_given_again_without_its_maker_is_one_row():
    assert run(sales=[STATED | {"manufacturer": "M1"}, STATED]).summary == {"computed": 1}


def test_a_label_is_its_model_types_even_beside_a_base_level():
    sales = [STATED, LOWER | cells("base_level=b2 sales=9000")]
    rows = [cells("model_type=A base_level=b method=derived label_city=23")]
    assert checks(sales=sales, labels=rows)["A", "label_city"].recomputed == 17
    rows = [cells("model_type=A base_level=b ftp_mpg=30")]
    assert checks(sales=sales, labels=rows)["b", "ftp_mpg"].status == "match"


def test_one_makers_names_are_joined_by_epas_code_and_epa_submits_nothing():
    def listed(number, name, code, group=""):
        return {
            "Test Number": number, "Vehicle Manufacturer Name": name, "Veh Mfr Code": code,
            "Actual Tested Testgroup": group, "Test Fuel Type Cd": 61, "RND_ADJ_FE": 30,
        }  # fmt: skip

    rows = [listed(1, "GM", "GMX"), listed(2, "General Motors", "GMX")]
    rows += [listed(3, "EPA", "EPA", "RGMXV02.0001"), listed(4, "EPA", "EPA")]
    makers = [check.manufacturer for check in run(list=rows).checks]
    assert makers == ["General Motors"] * 4


@pytest.mark.parametrize("name", ["Ivy-1", "IVY 1", "IVY-01"])
def test_a_reference_that_nearly_matches_is_named(name):
    tests = [diesel("F", "IVY-1", "ftp", 300)]
    row = cells("method=derived ftp_mpg=40 city_mpg=30.2174", vehicle_id=name)
    for tables in ({"five_cycle": [row]}, {"sales": [SALES[0] | {"vehicle_id": name}]}):
        (check, *_) = run(*tests, **tables).findings
        assert check.status == "invalid"
        assert 'It differs from "IVY-1" only by case' in check.message
    (message,) = notices(run(*tests, diesel("H", name, "hfet", 200)), "FE530")
    assert "differ only by case, spacing or leading zeros" in message


def test_different_names_are_no_near_miss():
    assert run(diesel("F", "2.0T", "ftp", 300), diesel("H", "20T", "hfet", 200)).notices == ()


E0 = cells(
    "fuel=E0 hc=0 co=0 sg=0.743 cwf=0.866 nhv=18447 vehicle_id=A cycle=ftp test_id=a co2=300"
)
E10 = E0 | cells("fuel=E10 nmog=0 ch4=0 sg=0.745 cwf=0.827 nhv=17950 test_id=b co2=320")


@pytest.mark.parametrize(("year", "usual", "other"), [(2022, E0, E10), (2027, E10, E0)])
def test_e0_and_e10_are_never_averaged(year, usual, other):
    tests = [test | {"model_year": year} for test in (E0, E10)]
    values = [
        checks(test | {"model_year": year})[test["test_id"], "mpg"].recomputed
        for test in (usual, other)
    ]
    mean = oracle.rounded(oracle.harmonic(*(("0.5", str(value)) for value in values)), 4)
    statuses = [label(tests, SALES[:1], ftp_mpg=value).status for value in (*values, mean)]
    assert statuses == ["match", "permitted", "discrepancy"]


def test_two_fuels_are_not_pooled_because_they_share_a_constant(tmp_path):
    text = (
        (BIODIESEL / "__init__.py")
        .read_text()
        .replace("approval=A", "co2_per_gallon=10180, conventional=True, approval=A")
    )
    (tmp_path / "bio.py").write_text(text)
    tests = [
        diesel("d", "A", "ftp", 300),
        diesel("b", "A", "ftp", 400, fuel="B20", sg="0.85", cwf="0.85"),
    ]
    rows = [cells("model_type=M fuel=diesel ftp_mpg=33.9")]
    result = run(
        *tests, sales=SALES[:1], labels=rows, options={"plugin_files": [tmp_path / "bio.py"]}
    )
    assert index(result)["M", "ftp_mpg"].status == "match"


# 33.9 and 30.8 mpg, whose harmonic mean is 32.2757.
MAKERS, EPAS = diesel("m", "A", "ftp", 300), diesel("e", "A", "ftp", 330, originator="epa")


@pytest.mark.parametrize("epas", [EPAS, EPAS | {"confirms": "m", "vehicle_id": ""}])
def test_epas_result_represents_the_vehicle(epas):
    assert label([MAKERS, epas], SALES[:1], ftp_mpg="30.8").status == "match"
    diluted = label([MAKERS, epas], SALES[:1], ftp_mpg="32.2757")
    assert diluted.status == "discrepancy"
    assert diluted.causes == ("epa-test-not-used",)


def test_unless_epa_chose_otherwise():
    tests = [test | {"epa_selected": "yes"} for test in (MAKERS, EPAS)]
    assert label(tests, SALES[:1], ftp_mpg="32.2757").status == "match"


def test_an_arithmetic_mean_is_named():
    tests = [MAKERS, EPAS | {"originator": ""}]
    assert label(tests, SALES[:1], ftp_mpg="32.35").causes == ("arithmetic-mean",)
    tests = [diesel("c", "V", "ftp", 407, combined_mpg="36.2"), diesel("h", "V", "hfet", 204)]
    assert checks(*tests)["V", "combined_mpg"].causes == ("arithmetic-mean",)  # 25.0 and 49.9


def trucks(*changes):
    """Two model types of 30.0 and 20.0 mpg average 24.0, and the first alone gives 30.0."""
    usual = cells("model_year=2024 category=light_truck production=100 footprint=50")
    usual["manufacturer"] = "Invented Motors"
    rows = [usual | cells(f"model_type=M{mpg} two_cycle_mpg={mpg}.0") for mpg in (30, 20)]
    rows[1] |= dict(changes)
    fleets = [{name: usual[name] for name in ("manufacturer", "model_year", "category")}]
    result = run(production=rows, fleets=[fleets[0] | {"reported_cafe": "30.0"}])
    return result, index(result)["Invented Motors 2024 light_truck", "cafe"]


@pytest.mark.parametrize(
    "name", ["Invented Motors, Inc.", "INVENTED MOTORS LLC", "invented motors"]
)
def test_a_legal_form_does_not_take_a_model_type_out_of_its_fleet(name):
    _, cafe = trucks(("manufacturer", name))
    assert (cafe.status, cafe.recomputed) == ("discrepancy", 24)


@pytest.mark.parametrize("slip", [("manufacturer", "Invented Motros"), ("model_year", "2042")])
def test_a_slip_in_the_maker_or_the_year_is_named_and_the_cafe_does_not_pass(slip):
    result, cafe = trucks(slip)
    assert cafe.status == "not_checked"
    assert [(c.status, slip[0] in c.source.column) for c in result.findings] == [("invalid", True)]
