"""The manual is true: its generated parts are current, and its examples run."""

import re
import shutil
from pathlib import Path

import pytest

import fuelecon_audit
import generate
from fuelecon_audit import _topics
from fuelecon_audit._host import hookspecs
from support import ROOT, blocks, pdf_pages

PAGES = sorted((ROOT / "docs").glob("*.md"))
# Each is followed by a test of its own, the last in a clean environment.
TUTORIALS = ("before-filing.md", "retest.md", "new-fuel.md")


def pages_with(*marks):
    pages = [page for page in PAGES if any(mark in page.read_text("utf-8") for mark in marks)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("<!-- generated")
def test_generated_parts_are_current(page):
    text = page.read_text("utf-8")
    assert text == generate.refreshed(text), "run `make docs`"


def test_every_generator_has_its_place_in_the_manual():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    places = re.findall(r"<!-- generated: (\w+) -->\n.+?<!-- end -->", text, re.DOTALL)
    assert sorted(places) == sorted(generate.PARTS)


def test_a_new_table_takes_one_topic_and_one_line(cli, monkeypatch):
    folder = {}
    exec(*blocks(ROOT / "docs" / "architecture.md", "python"), folder)
    monkeypatch.setattr(_topics, "TOPICS", (*_topics.TOPICS, folder["TOPIC"]))
    assert cli("template", "t.csv", "--table", "tanks").status == 0
    Path("t.csv").write_text(Path("t.csv").read_text() + "A,10,30.0,400\n")
    assert "Reported 400 mi is 100 (33.33%) higher" in cli("audit", "t.csv").words
    assert "The tank does not give it." in cli("rule", "FE199").words


def test_the_engineers_tutorial_says_what_happens(warm_shell, tmp_path):
    steps = blocks(ROOT / "docs" / "before-filing.md", "sh")
    first, second, _, last = (
        warm_shell(f"{step.rstrip()} || echo failed", tmp_path) for step in steps
    )
    assert all(words in first for words in ("Calculated", "29.8 mpg", "44.1 mpg", "label: 26 mpg"))
    assert all(words in second for words in ("1 problem needs action", "recomputed 26", "failed"))
    assert last.startswith("All 4 values are verified.")
    assert "FE513" not in last
    assert "failed" not in last


def test_the_tutorial_of_a_retest_says_what_happens(warm_shell, tmp_path):
    shutil.copytree(ROOT / "examples" / "retest", tmp_path / "examples" / "retest")
    steps = blocks(ROOT / "docs" / "retest.md", "sh")
    printed = (warm_shell(f"{step.rstrip()} || echo exit $?", tmp_path) for step in steps)
    lead, compared, decided = (" ".join(each.split()) for each in printed)
    assert all(words in lead for words in ("values are verified", "22.5 mpg", "$1,000 higher"))
    assert all(words in compared for words in ("17.8 mpg (-5.8%)", "be $1,000", "exit 3"))
    assert all(words in decided for words in ("1 problem", "revise 3 values", "exit 1"))
    assert "beginning September 27, 2023" in " ".join(pdf_pages(tmp_path / "letter.pdf"))


def test_every_hook_and_public_name_is_documented():
    guide, api = ((ROOT / "docs" / name).read_text("utf-8") for name in ("plugins.md", "api.md"))
    assert all(f"`{name}(" in guide for name in vars(hookspecs) if name.startswith("fuelecon_"))
    assert all(f"`{name}" in api for name in fuelecon_audit.__all__ if name != "__version__")
    public = [name for name in dir(fuelecon_audit.Check) if not name.startswith("_")]
    assert [name for name in public if not re.search(rf"[`.]{name}`", api)] == []


def test_links_lead_somewhere():
    links = [
        page.parent / target
        for page in (*PAGES, ROOT / "README.md", ROOT / "CHANGELOG.md")
        for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > len(PAGES)
    assert [link for link in links if not link.exists()] == []


@pages_with("```python", "```sh")
def test_examples_run(page, warm_shell, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for code in blocks(page, "python"):
        exec(code, {})
    for script in blocks(page, "sh") if page.name not in TUTORIALS else ():
        # An example has open items, so `audit` may exit 1 or 3. Nothing else may fail.
        allow = 'fuelecon-audit() { command fuelecon-audit "$@" || [[ "$?$1" = [13]audit ]]; }\n'
        assert "Error" not in warm_shell(allow + script, tmp_path)
