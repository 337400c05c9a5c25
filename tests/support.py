"""Rows and helpers that several test modules use."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import zipfile
from functools import lru_cache
from importlib.resources import files
from pathlib import Path

import openpyxl
import pypdf

from fuelecon_audit import audit

ROOT = Path(__file__).parent.parent
EXAMPLE = sorted((ROOT / "examples" / "submission").glob("*.csv"))
BIODIESEL = ROOT / "examples" / "fuelecon-biodiesel" / "fuelecon_biodiesel"
SCHEMA = json.loads(files("fuelecon_audit").joinpath("results.schema.json").read_text("utf-8"))


def cells(text="", **more):
    """`cells("hc=0.1 co=1")` is a row."""
    return dict(pair.split("=") for pair in text.split()) | more


# 40 CFR Part 600, Appendix II(b): 27.9 mpg, and 27.898 unrounded. Its CREE is 319.94.
APPENDIX = cells("test_id=T fuel=gasoline hc=0.139 co=1.59 co2=317 sg=0.745 cwf=0.868 nhv=18478")
# 2778 / 0.273 / 300 = 33.92 mpg
DIESEL = cells("test_id=T fuel=diesel hc=0 co=0 co2=300")


def without(row, *names):
    return {name: value for name, value in row.items() if name not in names}


def index(result):
    found = {(check.id, check.quantity): check for check in result.checks}
    assert len(found) == len(result.checks)
    return found


def run(*tests, options=None, **tables):
    return audit(tables={"tests": tests, **tables} if tests else tables, **(options or {}))


def checks(*tests, **tables):
    return index(run(*tests, **tables))


def one(row, quantity="mpg", options=None, **changes):
    """The check of one quantity of a single test."""
    row = {f"reported_{quantity}": "", **row, **changes}
    return checks(row, options=options)[row["test_id"], quantity]


def value(row, quantity="mpg", **changes):
    return str(one(row, quantity, **changes).recomputed)


def notices(result, code):
    return [notice.message for notice in result.notices if notice.code == code]


def as_csv(rows, **format):
    stream = io.StringIO()
    headers = list(dict.fromkeys(name for row in rows for name in row))
    writer = csv.DictWriter(stream, headers, lineterminator="\n", **format)
    writer.writeheader()
    writer.writerows(rows)
    return stream.getvalue()


def write_csv(path, rows):
    Path(path).write_text(as_csv(rows), encoding="utf-8")
    return path


def pdf_pages(path):
    return list(_pages_in(Path(path).read_bytes()))


@lru_cache(maxsize=8)
def _pages_in(pdf):
    pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
    return [" ".join(page.extract_text().split()) for page in pages]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def shell(script, folder, programs=Path(sys.executable).parent):
    """Runs a script with these programs first on the path, and gives all that it printed."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def of(result, quantity):
    return [check for check in result.checks if check.quantity == quantity]


def workbook(*sheets, formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets:
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cell, number_format in (formats or {}).items():
        book.worksheets[-1][cell].number_format = number_format
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def story(result):
    """What an audit says, without the names of its files and sheets."""

    def told(check):
        is_a_place = check.quantity in ("table", "column", "cell")
        id = "" if is_a_place else check.id
        return id, check.quantity, check.status.value, str(check.reported), str(check.recomputed)

    items = ((item.kind.value, sorted(map(told, item.checks))) for item in result.items)
    return sorted(map(told, result.checks)), sorted(items), result.outcome


def text_in(workbook):
    """All of its parts, with its comments, its sheets' names and its properties."""
    with zipfile.ZipFile(workbook) as archive:
        return "\n".join(archive.read(part).decode() for part in archive.namelist())
