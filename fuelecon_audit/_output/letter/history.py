"""What a later letter says of the items of an earlier one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ..._model.results import Progress, Result
from ..._model.text import capitalized, listed
from ..._topics import title_of
from ..wording import claimed, history_names
from .items import Item, Table


def settled(result: Result) -> Table | None:
    """Return each item that was corrected, accepted or supplied."""
    if result.history is None:
        return None
    conclusion, names, rows = result.context.conclusion, history_names(result), {}
    still_open = {item.number for item in unsettled(result)} | {n.number for n in conclusion.needs}
    still_open |= {problem.number for problem in conclusion.open_problems}
    still_open |= {conclusion.claims[check] for check in conclusion.open_claims}
    for earlier in result.context.options.previous or ():
        if earlier.number and not earlier.quantity:
            rows[earlier.number] = ("Information that we asked for", "No longer needed")
        elif earlier.number and earlier.claim:
            rows[earlier.number] = (
                f"{names.get(earlier.id, earlier.id)}: {title_of(earlier.quantity)}",
                "Withdrawn",
            )
    for number, entries in _by_number(result, settled=True).items():
        is_corrected = all(entry.state == "corrected" for entry in entries)
        rows[number] = (
            capitalized(_about(names, entries)),
            "Corrected" if is_corrected else "Accepted",
        )
    for check in conclusion.plain_claims:
        rows[conclusion.claims[check]] = (claimed(check), "Accepted")
    lines = [(str(n or "–"), *rows[n]) for n in sorted(rows) if n not in still_open]
    return Table(("Item", "About", "Outcome"), lines, widths=(8, 72, 20)) if lines else None


def unsettled(result: Result) -> Iterator[Item]:
    """Yield an item for each earlier finding that is gone, or is cured only by a new claim."""
    numbers = {problem.number for problem in result.context.conclusion.open_problems}
    names = history_names(result) if result.history else {}
    for number, entries in _by_number(result, settled=False).items():
        gone = [entry for entry in entries if entry.held or entry.state == "withdrawn"]
        if gone:
            about = _about(names, gone)
            why = "now rests on a new claim" if gone[0].held else "is gone or cannot be checked"
            request = "support that claim" if gone[0].held else "say why"
            yield Item(
                number if number and number not in numbers else None,
                capitalized(about),
                f"We asked before about {about}, which {why}.",
                f"Please {request}, for {about}.",
            )


def _by_number(result: Result, settled: bool) -> dict[int, list[Progress]]:
    """The results of 0.2.0 have no numbers, so their findings stand together under 0."""
    conclusion, found = result.context.conclusion, defaultdict(list)
    now = {(check.id, check.quantity): number for check, number in conclusion.numbers.items()}
    for entry in result.history or ():
        if entry.needs_action is not settled:
            earlier = entry.earlier.number if entry.earlier else None
            found[earlier or now.get((entry.id, entry.quantity), 0)].append(entry)
    return found


def _about(names: dict[str, str], entries: list[Progress]) -> str:
    values = (f"{title_of(each.quantity)} of {names.get(each.id, each.id)}" for each in entries)
    return "the " + listed(values, most=3)
