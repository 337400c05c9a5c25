"""The results as a workbook, with columns for a reviewer's decisions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from typing import IO, Any

from .._model.checks import Check, Disposition, Status, importance
from .._model.history import Progress
from .._model.results import Result
from .._model.text import printable
from .._model.version import __version__
from .._store.decisions import DECISIONS
from .._words.checks import LOOKS
from .._words.items import as_sentence, decision_of, in_short, sections
from .._words.outcome import accounted, coverage, headline, premises, scope, standing
from .spreadsheets import HEADER, cell_text, new_workbook, printed_header

_ROWS_PER_SHEET = 1_048_575
_MOST_ITEMS = 200


def _typed(decision: Disposition | None, part: str) -> object:
    """A problem's decision stands on the row of its root alone, so that it is changed there."""
    return getattr(decision, part) if decision and not decision.inherited else None


_COLUMNS: tuple[tuple[str, int, Callable[[Check], object]], ...] = (
    ("id", 24, lambda c: c.id),
    ("quantity", 16, lambda c: c.quantity),
    ("status", 16, lambda c: c.status.value),
    ("code", 8, lambda c: c.code),
    ("reported", 11, lambda c: c.reported),
    ("recomputed", 13, lambda c: c.recomputed),
    ("low", 9, lambda c: c.low),
    ("high", 9, lambda c: c.high),
    ("difference_percent", 20, lambda c: c.difference_percent),
    ("decision", 12, lambda c: _typed(c.disposition, "decision")),
    ("reason", 30, lambda c: _typed(c.disposition, "reason")),
    ("reviewer", 16, lambda c: _typed(c.disposition, "reviewer")),
    ("message", 90, lambda c: c.message),
    ("causes", 22, lambda c: ", ".join(c.causes)),
    ("favours_manufacturer", 22, lambda c: c.favours_manufacturer),
    ("changes_label", 16, lambda c: c.impact and c.impact.changes_label),
    ("manufacturer", 20, lambda c: c.manufacturer),
    ("fuel", 12, lambda c: c.basis.fuel),
    ("cycle", 9, lambda c: c.cycle),
    ("citation", 30, lambda c: c.basis.citation),
    ("edition", 9, lambda c: c.basis.edition),
    ("plugin", 12, lambda c: c.basis.plugin),
    ("source", 40, lambda c: str(c.source)),
    ("response", 30, lambda c: _typed(c.disposition, "response")),
    ("cells", 16, lambda c: " ".join(c.trail.contents)),
)
_HISTORY = (
    ("id", 24), ("quantity", 16), ("state", 12), ("reported", 11), ("decision", 12),
    ("reason", 30), ("reviewer", 16), ("response", 30), ("what happened", 90),
)  # fmt: skip


def write_workbook(result: Result, stream: IO[bytes], banner: str = "") -> None:
    with new_workbook(stream, constant_memory=True) as book:
        writer = _Writer(book, banner)
        counts = [(s, result.summary.get(s, 0), LOOKS[s].meaning) for s in Status]
        writer.sheet(
            "Summary",
            [(headline(result), 24), ("", 12), ("", 110)],
            [
                (" ".join(filter(None, (coverage(result), standing(result), scope(result)))),),
                (),
                *_items(result),
                *counts,
                (),
                *((each.name, "SHA-256", each.sha256) for each in result.inputs),
                *((each.file, each.rows, accounted(each)) for each in result.context.ledger),
                ("fuelecon-audit", __version__),
                *((p.name, p.version, p.distribution) for p in result.plugins if p.third_party),
                (),
                ("To decide a finding, fill in decision, reason and reviewer under Checks,",),
                ("then give this file to the audit with --dispositions.",),
                ("A decision on the finding that a problem begins with decides all of it.",),
            ],
        )
        checks, items = sorted(result.checks, key=importance), result.context.conclusion.item_of
        numbers = {key: item.number for key, item in items.items()}
        for number, start in enumerate(range(0, len(checks), _ROWS_PER_SHEET), 1):
            part = checks[start : start + _ROWS_PER_SHEET]
            sheet = writer.sheet(
                "Checks" if number == 1 else f"Checks {number}",
                [*((name, width) for name, width, _ in _COLUMNS), ("item", 8)],
                ([*(get(c) for _, _, get in _COLUMNS), numbers.get(c.key)] for c in part),
            )
            sheet.autofilter(0, 0, len(part), len(_COLUMNS))
            sheet.freeze_panes(1, 2)
            at = [name for name, _, _ in _COLUMNS].index("decision")
            sheet.data_validation(
                1, at, len(part), at, {"validate": "list", "source": [*DECISIONS]}
            )
        if result.history is not None:
            # Excel reserves the name History.
            writer.sheet("Progress", _HISTORY, map(_progress, result.history)).freeze_panes(1, 2)
        notices = ((notice.code, notice.message) for notice in result.notices)
        writer.sheet("Notices", [("code", 8), ("message", 160)], notices).freeze_panes(1, 0)


def _items(result: Result) -> Iterator[Sequence[object]]:
    for section in sections(result.context.conclusion):
        for item in section.items[:_MOST_ITEMS]:
            about = f"{as_sentence(item)} {in_short(item)}".strip()
            yield f"{item.state.title()} {item.kind}", item.number, about
        if len(section.items) > _MOST_ITEMS:
            yield ("The rest are under Checks.",)
    yield from (("Also to know", None, each) for each in premises(result))
    yield ()


def _progress(entry: Progress) -> Sequence[object]:
    """A withdrawn finding has no row under Checks, so it is decided here."""
    decided = entry.disposition if entry.is_unanswered else None
    names = ("decision", "reason", "reviewer", "response")
    return (
        entry.id,
        entry.quantity,
        entry.state,
        None,
        *(_typed(decided, name) for name in names),
        f"{entry.message} {'' if decided else decision_of(entry)}".strip(),
    )


class _Writer:
    def __init__(self, book: Any, banner: str) -> None:
        self._banner = printable(banner)
        self._book, self._header = book, book.add_format(HEADER)
        self._places = cache(lambda n: book.add_format({"num_format": f"0.{'0' * n}".rstrip(".")}))

    def sheet(
        self, name: str, columns: Sequence[tuple[str, int]], rows: Iterable[Sequence[object]]
    ) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        if len(columns) < len(_COLUMNS):
            sheet.fit_to_pages(1, 0)
        if self._banner:
            self._mark(sheet, len(columns))
        for at, (header, width) in enumerate(columns):
            sheet.set_column(at, at, width)
            if header:
                sheet.write_string(0, at, header, self._header)
            else:  # an empty string would cut off the headline to its left
                sheet.write_blank(0, at, None, self._header)
        for number, row in enumerate(rows, 1):
            for at, value in enumerate(row):
                if isinstance(value, bool):
                    sheet.write_boolean(number, at, value)
                elif isinstance(value, Decimal | int):
                    places = -int(Decimal(value).as_tuple().exponent)
                    sheet.write_number(number, at, value, self._places(min(max(places, 0), 15)))
                elif value:
                    sheet.write_string(number, at, cell_text(str(value)))
        return sheet

    def _mark(self, sheet: Any, past_the_last: int) -> None:
        """The headers stay on row 1, where programs look for them, under the banner."""
        sheet.set_row(0, 42)
        sheet.freeze_panes(1, 0)
        box = {"width": 900, "height": 28, "font": {"bold": True}, "description": self._banner}
        sheet.insert_textbox(0, 0, self._banner, box)
        sheet.write_string(0, past_the_last + 1, cell_text(self._banner))
        sheet.set_header(printed_header(self._banner))
        sheet.set_footer(printed_header(self._banner))
