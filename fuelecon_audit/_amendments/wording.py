"""Saying what changed in a record, and what that does to the results."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from .._model.checks import name_of
from .._model.numbers import Below, plain
from .._model.quantities import Stake
from .._model.rows import Row
from .._model.text import capitalized, counted, listed, quoted, with_unit
from .._model.titles import title
from .._regulation.labels.quantities import GUZZLER_TAX, PRINTED
from .._topics import title_of
from .._words.checks import figure
from .blame import Blame
from .edits import Edit
from .flow import FLOWS
from .moves import Move
from .records import inputs_of

_MOST_CELLS = 8
_MOST_SHOWN = {Stake.LABEL: 2, Stake.TAX: 1, Stake.FLEET: 1}


def what_changed(edit: Edit, earlier: Sequence[Row]) -> str:
    """`earlier` are the rows that are gone, as far as their files were at hand."""
    noun = FLOWS[edit.key.table].noun
    if edit.verb == "added":
        return f"The {noun} is new."
    if edit.verb == "removed":
        return f"The {noun} is gone." + "".join(f" It had {_contents(row)}." for row in earlier)
    if len(earlier) != len(edit.gone):
        return f"At least one of its inputs is not that of the earlier round.{_columns_apart(edit)}"
    sentences, unpaired = [], list(edit.came)
    for old in earlier:
        if not unpaired:
            sentences.append(f"A row is gone, which had {_contents(old)}.")
            continue
        new = min(unpaired, key=lambda row: len(_differing(old, row)))
        unpaired.remove(new)
        changes = (_one_cell(name, old, new) for name in _differing(old, new))
        sentences.append(f"{capitalized(listed(changes, most=_MOST_CELLS))}.")
    sentences += (f"A row is new, with {_contents(row)}." for row in unpaired)
    return " ".join(sentences)


def _columns_apart(edit: Edit) -> str:
    if len(edit.gone) != 1 or len(edit.came) != 1:
        return ""
    (row,), had = edit.came, set(edit.gone[0].columns.split())
    has = set(inputs_of(row))
    apart = (("Now filled in", has - had), ("Now blank or unusable", had - has))
    return "".join(
        f" {how}: {listed(_title(name, row) for name in sorted(names))}."
        for how, names in apart
        if names
    )


def _differing(old: Row, new: Row) -> list[str]:
    names = sorted({*inputs_of(old), *inputs_of(new)})
    by_value = [name for name in names if old.get(name) != new.get(name)]
    # Only a standard's trailing zeros may have changed.
    return by_value or [name for name in names if str(old.get(name)) != str(new.get(name))]


def _one_cell(name: str, old: Row, new: Row) -> str:
    return f"its {_title(name, new)} was {_cell(name, old)} and is now {_cell(name, new)}"


def _contents(row: Row) -> str:
    """Its numbers say the most, so they come first."""
    names = [name for name in inputs_of(row) if name not in FLOWS[row.table.kind].named_by]
    names.sort(key=lambda name: (name != "co2", not isinstance(row.get(name), Decimal)))
    return listed((f"{_title(name, row)} {_cell(name, row)}" for name in names), most=_MOST_CELLS)


def _title(name: str, row: Row) -> str:
    column = row.table.columns.get(name)
    return title(column).removesuffix(" ID") if column else name.replace("_", " ")


def _cell(name: str, row: Row) -> str:
    value, column = row.get(name), row.table.columns.get(name)
    if value is None:
        return "unusable" if name in row.values else "blank"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Decimal):
        number = f"{'<' if type(value) is Below else ''}{plain(value)}"
        if column and column.unit and not column.batch:
            return with_unit(number, column.unit)
        return number
    return quoted(value) if isinstance(value, str) else str(value)


def effect_of(blame: Blame, is_shared: bool) -> str:
    """Return what improved, and then what became of the label, the tax and the fleet."""
    gains = sorted(blame.gains, key=_most_telling)
    public = [move for move in blame.reached if move.favor and _stake(move) is not Stake.OTHER]
    own = [move for move in gains if move not in public][:1]
    sentences = list(map(_sentence, own))
    for stake, most in _MOST_SHOWN.items():
        moves = sorted((move for move in public if _stake(move) is stake), key=_most_telling)
        sentences += map(_sentence, moves[:most])
    if more := len({*gains, *public}) - len(sentences):
        sentences.append(f"It bears on {counted(more, 'more value')}.")
    if names := listed((key.name for key in blame.substitutes), most=3):
        sentences.append(f"What was added in its place, {names}, has other figures.")
    elif not public and all(move.favor for move in gains):
        sentences.append("No label, tax or fleet value changes.")
    elif is_shared:
        sentences.append("Other changes of this round bear on those results too.")
    return " ".join(sentences)


def _stake(move: Move) -> Stake:
    return move.now.trail.quantity.stake if move.now else Stake.OTHER


def _most_telling(move: Move) -> tuple[object, ...]:
    """A gain comes first, then a label's mpg or a tax, and then a value that was reported."""
    now = move.now
    if now is None or now.recomputed is None:
        return (True, True, True, "")
    is_printed = now.trail.quantity in (*PRINTED.values(), GUZZLER_TAX)
    return (move.favor <= 0, not is_printed, now.reported is None, name_of(now))


def _sentence(move: Move) -> str:
    before, now = move.before, move.now
    if now is None:
        assert before is not None
        return f"The question about the {title_of(before.quantity)} of {before.id} goes away."
    value = f"the {now.trail.quantity.title} of {name_of(now)}"
    if before and before.reported and now.recomputed and move.beats_what_was_reported:
        told, found = figure(now, before.reported), figure(now, now.recomputed)
        return f"{capitalized(value)} was reported as {told}, and now comes to {found}."
    if before is None or (before.recomputed is None and not move.is_cure):
        return f"The change bears on {value}, which has no earlier value to be compared with."
    if not move.favor or before.recomputed is None or now.recomputed is None:
        return f"The finding on {value} goes away."
    old, new = figure(now, before.recomputed), figure(now, now.recomputed)
    if before.key != now.key:
        return f"{capitalized(value)}, which is new, is {new}, where it had {old}."
    return f"{capitalized(value)} goes from {old} to {new}."
