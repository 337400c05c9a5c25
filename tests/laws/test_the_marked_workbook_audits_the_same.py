"""However the tables were saved, their marked workbook audits as they do, and holds no stranger."""

import csv
import random
import re

import pytest
from resavers import RESAVERS

from fuelecon_audit import audit, write_marked
from laboratories import EXPORTS
from support import EXAMPLE, story, text_in, write_csv

OWN, STRANGER = "Invented Motors", "Zeta Cars"
COMMON = ("fuel_prices", "label_years")
NAMES = ("test_id", "vehicle_id", "model_type", "fuel_batch", "confirms", "base_level")


def example(seed):
    """Its prices, and the records of a few of its vehicles, which are quicker to audit than all."""
    chosen = ("alder", random.Random(seed).choice(("birch", "juniper", "ivy")))
    tables = {path.stem: list(csv.DictReader(path.read_text().splitlines())) for path in EXAMPLE}

    def is_chosen(row):
        name = row.get("vehicle_id") or row.get("model_type")
        return not name or name.lower().startswith(chosen)

    del tables["depleting_phases"], tables["fleets"]
    return {name: list(filter(is_chosen, rows)) for name, rows in tables.items()}


def among_strangers(tables, seed):
    """Each of the stranger's records is one of ours, under other names."""

    def of_the_stranger(row):
        names = {name: f"ZED-{row[name]}" for name in NAMES if row.get(name)}
        return row | names | {"manufacturer": STRANGER}

    chance, mixed = random.Random(seed), {}
    for name, rows in tables.items():
        mixed[name] = rows if name in COMMON else []
        for row in rows if name not in COMMON else ():
            mixed[name] += chance.sample([row | {"manufacturer": OWN}, of_the_stranger(row)], 2)
    return mixed


def marked(result, folder):
    write_marked(result, folder / "marked.xlsx")
    return folder / "marked.xlsx"


@pytest.fixture
def sent(tmp_path):
    (tmp_path / "sent").mkdir()
    return tmp_path / "sent"


@pytest.mark.parametrize(("seed", "how"), list(enumerate(RESAVERS)))
def test_it_audits_as_its_original_does(seed, how, sent, tmp_path):
    result = audit(*RESAVERS[how](example(seed), sent))
    assert len(result.checks) > 30
    assert story(audit(marked(result, tmp_path))) == story(result)


@pytest.mark.parametrize(("seed", "how"), list(enumerate(RESAVERS)))
def test_it_does_so_without_the_stranger(seed, how, sent, tmp_path):
    result = audit(*RESAVERS[how](among_strangers(example(seed), seed), sent), manufacturers=OWN)
    assert len(result.checks) > 30
    book = marked(result, tmp_path)
    assert story(audit(book)) == story(result)
    assert not re.findall("Zeta|ZED", text_in(book))


def mapping(columns, folder):
    rows = [{"header": theirs, "column": ours} for theirs, ours in columns.items()]
    return write_csv(folder / "columns.csv", rows)


@pytest.mark.parametrize("export", EXPORTS)
def test_it_does_so_under_the_same_mapping(export, sent, tmp_path):
    text, columns = EXPORTS[export]
    (sent / "export.csv").write_text(text)
    result = audit(sent, columns=(columns := mapping(columns, tmp_path)))
    assert len(result.findings) == 1
    assert story(audit(marked(result, tmp_path), columns=columns)) == story(result)


def test_it_keeps_only_the_named_values_of_its_own_blocks(sent, tmp_path):
    (sent / "export.csv").write_text(
        "ZED-1 und andere: Kohlendioxid in g/km\n"
        f"Hersteller: {STRANGER},Kraftstoff: Diesel\n"
        "Lauf,hc,co,Kohlendioxid,mpg,ZED-Projekt\nZED-A,0,0,186.4,33.9,ja\n"
        f"Hersteller: {OWN}\nA,0,0,186.4,33.9,\nB,0,0,186.4,54.7,\n"
    )
    columns = {"Hersteller": "manufacturer", "Kraftstoff": "fuel", "Lauf": "test_id"}
    columns = mapping(columns | {"Kohlendioxid": "co2"}, tmp_path)
    result = audit(sent, columns=columns, manufacturers=OWN)
    assert [check.id for check in result.findings] == ["B"]
    book = marked(result, tmp_path)
    assert story(audit(book, columns=columns, manufacturers=OWN)) == story(result)
    assert not re.findall("Zeta|ZED", text_in(book))
