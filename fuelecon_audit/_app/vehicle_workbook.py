"""One vehicle's form as a submission, named so that it can share a case with others."""

from __future__ import annotations

import io
import re

from .._model.numbers import Converted
from .._model.rows import Row
from .._output.blank import Form, write_blank_workbook
from .vehicle import VehicleForm, fuel_title
from .vehicle_answer import FormAudit

LONGEST_NAME = 60
# Windows refuses most of these in a file's name. In a label, ";" and "/" would split a vehicle's.
_UNFIT = re.compile(r'[\x00-\x1f<>:"/\\|?*;]')


def saved_name(form: VehicleForm) -> str:
    """Return the vehicle's id, which is also its file's name. It is empty if none was typed."""
    name = " ".join(_UNFIT.sub(" ", form.name.text[:LONGEST_NAME]).split()).lstrip(".~$ ")
    return name and f"{name} ({fuel_title(form.fuel.name)})"


def workbook(form: VehicleForm) -> bytes:
    """Its cells hold what the audit read, so that Excel takes a number as a number."""
    sheets = [
        Form(kind, list(rows[0].table.columns.values()), (), [_cells(row) for row in rows])
        for kind, rows in FormAudit(form.tables(saved_name(form))).rows.items()
    ]
    stream = io.BytesIO()
    write_blank_workbook(sheets, form.fuels, stream)
    return stream.getvalue()


def _cells(row: Row) -> dict[str, object]:
    """`<0.001`, or a number in another unit, is less precise than its bare number would be."""
    values = {name: row.get(name) for name in row.values}
    return {
        name: each.typed if isinstance(each, Converted) else each for name, each in values.items()
    }
