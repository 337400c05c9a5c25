"""Whatever is wrong, a letter names every open item, by titles, and holds no guess."""

import random
import re

import breaches
import pytest
from changes import COLUMNS, with_mistakes

import lawful
from fuelecon_audit import audit, write_letter
from fuelecon_audit._engine.causes import CAUSES
from letters import asked_in, words_of

NAMES = {column.name for _, column in COLUMNS if "_" in column.name} | {"sg", "cwf", "nhv", "co2"}


def with_holes(tables, draw):
    """One number in forty is left blank, and as many are spoiled."""
    for row in (row for rows in tables.values() for row in rows):
        for column, cell in list(row.items()):
            if re.fullmatch(r"[0-9]+\.[0-9]+", str(cell)) and draw.random() < 0.05:
                row[column] = draw.choice(["", "#REF!"])
    return tables


def assert_can_be_signed(tables, path):
    result = audit(tables=tables)
    write_letter(result, path)
    text = words_of(path)
    assert asked_in(path) == {item.number for item in result.items if item.is_open} != set()
    # A cell is found by the header that its sender typed.
    words = re.findall(r"(?<![\w/-])\w+", re.sub(r"column [A-Z]+ \(\w+\)", "", text))
    assert NAMES.intersection(words) == set()
    assert [cause for cause, each in CAUSES.items() if each.wording in text] == []
    assert re.findall(r".{30}(?:consistent with|follow from [0-9]|and [0-9,]+ more)", text) == []
    return result


@pytest.mark.parametrize("seed", lawful.SEEDS)
def test_with_mistakes_and_holes(seed, tmp_path):
    draw = random.Random(seed)
    tables = with_holes(with_mistakes(lawful.generate(seed), draw), draw)
    kinds = {item.kind for item in assert_can_be_signed(tables, tmp_path / "letter.docx").items}
    assert kinds >= {"problem", "gap", "claim"}


@pytest.mark.parametrize("name", breaches.BREACHES)
def test_with_a_broken_condition(name, tmp_path):
    assert_can_be_signed(breaches.broken(name), tmp_path / "letter.docx")
