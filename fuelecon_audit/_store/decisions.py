"""Reading a reviewer's decisions, from a table of their own or from our workbook filled in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain

import attrs

from .._model.checks import Disposition
from .._model.columns import Column, Prose, text
from .._model.ledger import Account
from .._model.rows import Row
from .._model.text import listed, printable
from .._submission import limits
from .._submission.files import File, sheets_of
from .._submission.headers import Layout
from .._submission.intake import routed
from .._submission.recognition import Recognizer
from ..errors import InputError

DECISIONS = {
    "accepted": ("accept", "approved", "approve", "waived"),
    "rejected": ("reject", "not accepted"),
    "pending": ("open", "deferred", "follow up"),
}
LAYOUT = Layout(
    "dispositions",
    (
        text("id", "The check's id", "test id"),
        text("quantity", "The check's quantity"),
        Column("reported", "The value that was reported", synonyms=("reported value",)),
        Column("recomputed", "Optional: the decision also lapses when this changes"),
        text("decision", "Blank rows are skipped", **DECISIONS),
        Prose("reason", "Why; required to accept a finding", kind="text"),
        text("reviewer", "Who decided"),
        Prose(
            "response",
            "Optional: what the manufacturer said",
            kind="text",
            synonyms=("manufacturer response",),
        ),
        text("manufacturer", "Optional: whose check it is, where two use one id"),
        # We write a blank cell as "", which in any other column would be a ditto mark.
        Prose(
            "cells",
            "Optional: what the cells held; the decision also lapses when they change",
            kind="text",
        ),
        text("message", "Optional: without cells, what it quotes serves in their place"),
    ),
    ("id", "quantity", "decision"),
    refusal=(
        "it holds results or decisions, not a submission. "
        "Leave it out, or give it with --dispositions."
    ),
)


def decided_rows(file: File) -> list[Row] | None:
    """The rows that hold a decision, or None when the file has no such table."""
    recognizer = Recognizer([LAYOUT])
    # Our own workbook of a large audit is larger than any submission.
    file = attrs.evolve(file, most_unpacked=limits.RESULTS_BYTES)
    sheets = routed(sheets_of(file, recognizer.knows, []), recognizer, Account(file.name), {})
    tables = [table.rows for _, router in sheets for table in router.tables]
    for row in chain.from_iterable(tables):
        if "response" in row.values:
            row.values.setdefault("decision", "pending")
    return [row for rows in tables for row in rows if "decision" in row.values] if tables else None


def read_decisions(files: Sequence[File]) -> tuple[Disposition, ...]:
    read = {file.name: decided_rows(file) for file in files}
    tables = [rows for rows in read.values() if rows is not None]
    # A folder may hold other things too, but a file that was named must hold decisions.
    wanting = [f.name for f in files if read[f.name] is None and not (f.enclosed and tables)]
    if wanting or not tables:
        raise InputError(
            f"{listed(wanting)}: it holds no decisions. Give a table with the "
            "columns id, quantity, reported, decision, reason and reviewer, such as the "
            "workbook from --xlsx."
        )
    found: dict[object, Disposition] = {}
    for row in chain.from_iterable(tables):
        decision = _decision(row)
        if found.setdefault(decision.key, decision) != decision:
            raise InputError(f"{row.source()}: an earlier row decides the same check. Keep one.")
    return tuple(found.values())


def _decision(row: Row) -> Disposition:
    needed = ["id", "quantity", *(["reason"] if row.values["decision"] == "accepted" else [])]
    if fault := next(filter(None, (row.unusable, *row.faults, *map(row.lacks, needed))), None):
        raise InputError(fault.message)
    return Disposition(
        row.values["id"],
        row.values["quantity"].lower(),
        row.get("reported"),
        row.get("recomputed"),
        row.values["decision"],
        row.get("reason") or "",
        row.get("reviewer") or "",
        _cells_decided_on(row),
        row.get("response") or "",
        row.get("manufacturer"),
    )


def _cells_decided_on(row: Row) -> str:
    """Workbooks and pages before 0.3.0 have no column for them, but quote them in a message."""
    if "cells" in row.table.headers:
        return str(row.get("cells") or "")
    return " ".join(re.findall(r'"[^"]*"', printable(row.get("message") or "")))
