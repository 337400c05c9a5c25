"""Add a manufacturer with the same ids and other numbers: the first one's checks are the same."""

import random
import zipfile

import pypdf
import pytest
from changes import COMMON, differences, verdicts, with_mistakes

import fuelecon_audit as product
import lawful
from fuelecon_audit import audit

OWN, STRANGER = "Invented Motors", "Acacia Cars"


def submission(seed, maker=OWN, year=None):
    return with_mistakes(lawful.generate(seed, maker=maker, year=year), random.Random(seed))


def beside_a_stranger(seed, other_seed):
    own, other = submission(seed), submission(other_seed, STRANGER, lawful.YEARS[seed])
    return {name: rows if name in COMMON else rows + other[name] for name, rows in own.items()}


@pytest.mark.parametrize("seed", lawful.SEEDS)
def test_strangers_change_nothing(seed):
    alone, together = submission(seed), beside_a_stranger(seed, seed + 100)
    strangers_first = {name: rows[::-1] for name, rows in together.items()}
    whole, scoped = (together, strangers_first) if seed % 2 else (strangers_first, together)
    expected = verdicts(audit(tables=alone))
    assert not differences(verdicts(audit(tables=whole), OWN), expected)
    assert not differences(verdicts(audit(tables=scoped, manufacturers=OWN)), expected)


def outputs(result, folder):
    """The text of every output, and of all that is attached to one."""
    folder.mkdir()
    product.write_html(result, folder / "page.html")
    product.write_xlsx(result, folder / "book.xlsx")
    product.write_letter(result, folder / "letter.pdf")
    product.write_marked(result, folder / "marked.xlsx")
    product.write_letter(result, folder / "letter.docx")
    sheets = []
    for name in ("book.xlsx", "marked.xlsx", "letter.docx"):
        with zipfile.ZipFile(folder / name) as book:
            parts = (part for part in book.namelist() if part.startswith(("xl/", "word/")))
            sheets += [book.read(part).decode() for part in parts]
    return [
        product.to_json(result),
        (folder / "page.html").read_text("utf-8"),
        *sheets,
        *(page.extract_text() for page in pypdf.PdfReader(folder / "letter.pdf").pages),
    ]


def test_no_output_depends_on_a_strangers_data(tmp_path, monkeypatch):
    """If other numbers give the same bytes, then no byte comes from them."""
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    first, second = (
        outputs(audit(tables=beside_a_stranger(0, seed), manufacturers=OWN), tmp_path / str(seed))
        for seed in (100, 104)
    )
    assert first == second
    assert not any("Acacia" in text for text in first)
