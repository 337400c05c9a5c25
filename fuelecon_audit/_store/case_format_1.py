"""A case folder of format 1, which has no journal, as the entries that would have made it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from .._model.numbers import exact
from .._model.text import key
from .case_files import ABOUT, COLUMNS, MARK, SUMMARY, Round, damaged, read_json, rounds_in
from .case_state import RoundState, Subject, Values
from .decisions import DECISIONS
from .earlier import UNREADABLE, parse_results
from .journal import Entry, Kind

_Said = tuple[str, Kind, int | None, Mapping[str, Any]]
_DECISION_OF = {key(w): name for name, words in DECISIONS.items() for w in (name, *words)}


def entries_of(folder: Path, id: str) -> list[Entry]:
    """Format 1 kept no times, and no author but a decision's."""
    return [Entry(number, "", *said) for number, said in enumerate(_said_in(folder, id), 1)]


def _said_in(folder: Path, id: str) -> Iterator[_Said]:
    about = read_json(folder / ABOUT)
    details = {name: str(text) for name, text in about.items() if name not in (MARK, *SUMMARY)}
    yield "", Kind.BEGUN, None, {"id": id}
    yield "", Kind.DETAIL, None, details
    if (folder / COLUMNS).exists():
        table = (folder / COLUMNS).read_bytes().decode(errors="surrogateescape")
        yield "", Kind.HEADERS, None, {"table": table}
    for round in rounds_in(folder):
        yield "", Kind.ROUND_ADDED, round.number, {}
        if round.decisions.exists():
            try:
                for row in read_json(round.decisions)["dispositions"]:
                    yield from _said_of(row, round.number)
            except UNREADABLE:
                raise damaged(round.decisions) from None
    yield "", Kind.MIGRATED, None, {ABOUT: about}


def _said_of(stored: Mapping[str, Any], round: int) -> Iterator[_Said]:
    row = {name: str(cell) for name, cell in stored.items() if cell is not None}
    values = Values.named_in(row)
    for number in filter(None, (values.reported, values.recomputed)):
        exact(number)
    about = Subject.named_in(row)._asdict() | values._asdict()
    # An acceptance that had no reason yet was stored as pending, with what was chosen beside it.
    chosen = row.get("chosen", row.get("decision", ""))
    said = {"decision": chosen and _DECISION_OF[key(chosen)], "reason": row.get("reason", "")}
    yield row.get("reviewer", ""), Kind.DECISION, round, about | said
    if row.get("response"):
        yield "", Kind.RESPONSE, round, about | {"response": row["response"]}


def has_results_for(round: Round, state: RoundState, manufacturers: Sequence[str]) -> bool:
    """Return whether its one `results.json` is of these manufacturers, under its decisions."""
    try:
        results = parse_results(round.results.read_bytes(), round.results)
        chosen = set(map(key, results["options"].get("manufacturers", ())))
        present = {key(check.get("manufacturer") or "") for check in results["checks"]}
        counted = {
            _gist(each["quantity"], each["decision"], each["reason"], each.get("response", ""))
            for each in results["options"]["decisions"]
        }
    except (OSError, *UNREADABLE):
        return False
    wanted = set(map(key, manufacturers))
    # Choosing the only manufacturer that there is changes nothing.
    if chosen != wanted and (chosen or present != wanted):
        return False
    return all(
        _gist(each.subject.quantity, each.counts_as, each.reason, each.response) in counted
        for each in state.decisions.values()
        if not chosen or key(each.subject.manufacturer) in chosen
    )


def _gist(*texts: str) -> tuple[str, ...]:
    return tuple(map(key, texts))
