"""Data frames, and a laboratory's own headers."""

import pandas
import polars
import pytest

from fuelecon_audit import InputError, audit, calculate
from support import DIESEL, EXAMPLE, cells, run, write_csv

LAB = {"Run #": "A", "Sprit": "diesel", "HC": 0, "CO": 0, "CO2": "186.4", "2-cycle FE": "33.9"}
COLUMNS = [
    {"header": "run #", "column": "test_id"},
    {"header": "Sprit", "column": "fuel"},
    {"header": "CO2", "column": "co2", "unit": "g/km"},
    {"header": "2-cycle FE", "column": "reported_mpg"},
]


def verdicts(result):
    return {(c.id, c.quantity, c.status, c.reported, c.recomputed) for c in result.checks}


@pytest.mark.parametrize("read", [pandas.read_csv, polars.read_csv, polars.scan_csv])
def test_frames_give_the_checks_of_their_files(read):
    assert verdicts(audit({path.stem: read(path) for path in EXAMPLE})) == verdicts(audit(*EXAMPLE))


def test_a_frame_alone_with_an_index_and_short_floats():
    frame = pandas.DataFrame([DIESEL | {"mpg": 33.9}]).set_index("test_id")
    assert audit(frame.astype({"mpg": "float32"})).outcome == "verified"


@pytest.mark.parametrize("index", ["test_id", ["test_id", "fuel"]])
def test_an_index_that_is_also_a_column_is_read_once(index):
    frame = pandas.DataFrame([DIESEL | {"mpg": 33.9}])
    result = audit(frame.set_index(index, drop=False))
    assert (verdicts(result), result.notices) == (verdicts(audit(frame)), ())


def test_an_index_that_contradicts_its_column_is_refused():
    frame = pandas.DataFrame([DIESEL], index=pandas.Index(["other"], name="test_id"))
    with pytest.raises(InputError, match=r'both named "test_id", and they differ\. Rename'):
        audit(frame)


def test_a_missing_date_in_a_record_is_a_blank():
    frame = pandas.DataFrame([DIESEL | {"mpg": 33.9, "test_date": pandas.NaT}])
    result = audit(frame.to_dict("records"))
    assert (result.outcome, result.notices) == ("verified", ())


def test_a_calculation_takes_no_notice_of_reported_values():
    test = cells("fuel=diesel hc=0.05 co=0.2 co2=300")
    with pytest.raises(InputError, match="needs nmhc, n2o and ch4"):
        calculate("opt_cree", **test, reported_mpg="33.9")
    with pytest.raises(InputError, match=r"do not give the Opt-CREE\. Leave out the reported"):
        calculate("opt_cree", **test, mpg="33.9")
    # 0.04 * 3.172 + 0.2 * 1.571 + 300 + 0.01 * 298 + 0.01 * 25 = 303.67
    gases = cells("nmhc=0.04 n2o=0.01 ch4=0.01")
    assert calculate("opt_cree", **test, **gases, reported_mpg="33.9") == 304


def test_a_list_of_files_is_told_to_be_unpacked():
    with pytest.raises(InputError, match=r"audit\(\*files\)"):
        audit(list(EXAMPLE))


def test_records_and_a_notebooks_view():
    result = run(DIESEL | {"test_id": "<i>", "mpg": 99})
    frame = pandas.DataFrame(result.to_records())
    assert frame.loc[0, ["id", "status", "problem"]].tolist() == ["<i>", "discrepancy", 1]
    assert "1 problem needs action." in result._repr_html_()
    assert "&lt;i&gt;" in result._repr_html_()


def test_own_headers_are_read_and_recorded_for_verify(cli):
    write_csv("lab.csv", [LAB])
    done = cli("audit", "lab.csv", "--columns", write_csv("c.csv", COLUMNS), "--pdf", "r.pdf")
    assert done.words.startswith("The one reported value is verified.")
    assert cli("verify", "r.pdf", "lab.csv").status == 0
    assert audit(".", columns="c.csv").outcome == "verified"


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"header": "X", "column": "reportd_mpg"}, "row 6: .* Did you mean reported_mpg"),
        ({"header": "X", "column": "co", "unit": "km"}, "cannot be converted to g/mi"),
        ({"header": "Sprit", "column": "comment"}, "Keep one"),
    ],
)
def test_a_bad_table_of_columns_is_refused(tmp_path, row, words):
    with pytest.raises(InputError, match=words):
        audit(*EXAMPLE, columns=write_csv(tmp_path / "c.csv", [*COLUMNS, row]))


def test_a_unit_in_a_laboratorys_own_header_is_kept(tmp_path):
    # 186.4 g/km is 300 g/mi, which gives 33.9 mpg.
    row = cells("test_id=T fuel=diesel hc=0 co=0 reported_mpg=33.9") | {"Wtd (g/km)": "186.4"}
    own = write_csv(tmp_path / "own.csv", [{"header": "Wtd (g/km)", "column": "co2"}])
    assert audit(write_csv(tmp_path / "a.csv", [row]), columns=own).outcome == "verified"
