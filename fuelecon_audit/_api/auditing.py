"""Running an audit."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs

from .._model import rules
from .._model.checks import Disposition
from .._model.editions import EDITIONS
from .._model.notices import Notice
from .._model.numbers import CONTEXT
from .._model.results import Options, Result
from .._model.revisions import RowsByRecord
from .._model.text import listed
from .._regulation.emission_tests.quantities import TEST_VALUES
from .._run.run import Run
from .._store.decisions import read_decisions
from .._store.earlier import EarlierAudit, read_previous
from .._store.folders import submitted_files
from .._store.own_headers import read_own_headers
from .._store.superseded import superseded_in
from .._submission.files import File, StrPath, open_files, read_bytes
from .._submission.frames import as_records
from .._topics import load_registry, own_layouts
from ..errors import AuditError, InputError
from .earlier_rounds import last_audit

if TYPE_CHECKING:
    from .._store.case_state import CaseState
    from .._store.cases import Arguments

Tables = Mapping[str, Any]
"""Each table is a data frame, or a list of mappings."""


def audit(
    *files: StrPath | Any,
    tables: Tables | None = None,
    edition: str | None = None,
    strict: bool = False,
    dispositions: StrPath | Iterable[StrPath] | None = None,
    third_party: bool = True,
    use: Mapping[str, str] | None = None,
    plugin_files: Iterable[StrPath] = (),
    manufacturers: Iterable[str] = (),
    previous: StrPath | None = None,
    columns: StrPath | None = None,
    confirmatory: StrPath | Iterable[StrPath] = (),
) -> Result:
    """Audit files, data frames and tables in memory, as one submission.

    The keywords are the command's options. Raises `AuditError` when the audit cannot run at all;
    a bad row or a broken plugin is a check in the result instead.
    """
    manufacturers = (manufacturers,) if isinstance(manufacturers, str) else tuple(manufacturers)
    round = _round_in(
        [each for each in files if isinstance(each, str | os.PathLike)], manufacturers
    )
    result = prepare(
        *files,
        tables=tables,
        edition=edition,
        strict=strict,
        dispositions=dispositions,
        third_party=third_party,
        use=use,
        plugin_files=plugin_files,
        manufacturers=manufacturers,
        previous=previous,
        columns=columns,
        confirmatory=confirmatory,
        round=round,
    ).result()
    return with_journal(result, round.state) if round else result


def _round_in(paths: Sequence[StrPath], manufacturers: Sequence[str]) -> Arguments | None:
    """Return the latest round of the case that these name, if they do."""
    if not any(Path(path).is_dir() for path in paths):
        return None
    from .._store.cases import case_at

    case = case_at(paths)
    return case.arguments(manufacturers) if case else None


def with_journal(result: Result, state: CaseState) -> Result:
    """Return it with its case's journal, for the reports. That is no part of the results."""
    others = (each for each in result.context.exhibits if not isinstance(each, type(state)))
    return attrs.evolve(result, context=attrs.evolve(result.context, exhibits=(*others, state)))


def prepare(
    *files: StrPath | Any,
    tables: Tables | None = None,
    edition: str | None = None,
    strict: bool = False,
    dispositions: StrPath | Iterable[StrPath] | None = None,
    third_party: bool = True,
    use: Mapping[str, str] | None = None,
    plugin_files: Iterable[StrPath] = (),
    manufacturers: Iterable[str] = (),
    previous: StrPath | None = None,
    columns: StrPath | None = None,
    confirmatory: StrPath | Iterable[StrPath] = (),
    round: Arguments | None = None,
    keeping: bool = False,
) -> Run:
    """Read all that `audit` takes. The run can then give its result under any decisions.

    A case's `round` takes the place of the files. With `keeping`, the case keeps whatever results
    of its earlier rounds had to be worked out.
    """
    plugin_files = list(_paths(plugin_files))
    paths = [each for each in files if isinstance(each, str | os.PathLike)]
    headers = File(Path(columns).name, read_bytes(Path(columns))) if columns else None
    decisions, confirmatory = decisions_in(dispositions), list(_paths(confirmatory))
    ours = our_files([*(round.confirmatory if round else ()), *confirmatory])
    if round:
        paths, manufacturers = round.files, round.manufacturers
        headers, decisions = headers or round.columns, (*round.decisions, *decisions)

    def prepare_earlier(round: Arguments, previous: Path | None) -> Run:
        return prepare(
            edition=edition,
            strict=strict,
            third_party=third_party,
            use=use,
            plugin_files=plugin_files,
            previous=previous,
            columns=columns,
            confirmatory=confirmatory,
            round=round,
        )

    with localcontext(CONTEXT):
        if previous:
            earlier = read_previous(Path(previous))
        else:
            earlier = last_audit(round.earlier if round else (), prepare_earlier, keeping)
    options = Options(
        edition=edition and str(edition),
        strict=strict,
        third_party=third_party,
        use=use or {},
        # The later of two decisions counts, so a new one replaces one that carries over.
        decisions=(*earlier.decisions, *decisions),
        manufacturers=tuple(manufacturers),
        previous=earlier.values,
        previous_items=earlier.items,
        numbered=round.numbered if round else (),
        previous_loads=earlier.loads,
        columns=_own_headers(headers, third_party, _paths(plugin_files), use) if headers else {},
        superseded=superseded_in(paths),
        confirmatory=len(ours),
    )
    if earlier.options and earlier.options.confirmatory and not (ours or round):
        raise InputError(
            "The earlier audit had confirmatory tests, and this one has none. Give them again with "
            "--confirmatory."
        )
    if earlier.round:
        at_hand = _earlier_files(earlier, round, options, plugin_files)
        options = attrs.evolve(options, earlier=attrs.evolve(earlier.round, submissions=at_hand))
    submitted, left_out = submitted_files(paths)
    return start(
        [*ours, *submitted],
        _in_memory(files, tables or {}),
        options,
        _paths(plugin_files),
        left_out,
    )


def our_files(paths: Sequence[StrPath]) -> list[File]:
    """They are named apart, since the manufacturer's file may have the same name."""
    files = open_files(paths) if paths else []
    return [attrs.evolve(file, name=f"confirmatory/{file.name}") for file in files]


def _earlier_files(
    earlier: EarlierAudit, round: Arguments | None, options: Options, plugins: Sequence[StrPath]
) -> list[Callable[[], RowsByRecord]]:
    """Return a reader for each earlier round at hand. Only a record that has changed needs one."""

    def rows_of(files: Callable[[], Sequence[File]], read_as: Options) -> RowsByRecord:
        try:
            return start(files(), {}, read_as, plugins).records.rows
        except AuditError:
            return {}  # that round was refused, so the reviewer saw nothing of it

    def of_round(each: Arguments) -> RowsByRecord:
        read_as = attrs.evolve(options, superseded=superseded_in(each.files), confirmatory=0)
        return rows_of(lambda: submitted_files(each.files)[0], read_as)

    if earlier.files and earlier.options:
        return [partial(rows_of, lambda: earlier.files, earlier.options)]
    return [partial(of_round, each) for each in reversed(round.earlier)] if round else []


def _in_memory(given: Sequence[object], tables: Tables) -> Tables:
    """A table is known by its headers, so one that comes without a name is given a number."""
    found = {name: as_records(table) for name, table in tables.items()}
    for each in (each for each in given if not isinstance(each, str | os.PathLike)):
        if isinstance(each, list | tuple) and each and isinstance(each[0], str | os.PathLike):
            raise InputError("Give each file as an argument of its own, as in audit(*files).")
        named = each if isinstance(each, Mapping) else {"frame": each}
        for name, table in named.items():
            found[f"{name} {len(found) + 1}" if name in found else name] = as_records(table)
    return found


def _own_headers(
    table: File, third_party: bool, plugins: Iterable[StrPath], use: Mapping[str, str] | None
) -> dict[str, str]:
    layouts = own_layouts(load_registry(third_party, map(Path, plugins), use))
    return read_own_headers(table, layouts)


def decisions_in(files: StrPath | Iterable[StrPath] | None) -> tuple[Disposition, ...]:
    with localcontext(CONTEXT):
        return read_decisions(open_files(_paths(files))) if files else ()


def _paths(given: StrPath | Iterable[StrPath]) -> Iterable[StrPath]:
    return [given] if isinstance(given, str | os.PathLike) else given


def start(
    files: Sequence[File],
    tables: Tables,
    options: Options,
    plugin_files: Iterable[StrPath],
    left_out: Sequence[Notice] = (),
) -> Run:
    if options.edition is not None and options.edition not in EDITIONS:
        raise InputError(f"The edition {options.edition!r} is not one of {listed(EDITIONS, 'or')}.")
    with localcontext(CONTEXT):
        registry = load_registry(options.third_party, map(Path, plugin_files), options.use)
        registry.require_one_owner_each()
        return Run(files, tables, registry, options, left_out)


def calculate(quantity: str, /, **cells: object) -> Decimal:
    """One test's `mpg`, `cree` or `opt_cree`, from the cells of its row in the `tests` table.

    Raises `InputError`, with the reason, when there is no exact result.
    """
    if quantity not in TEST_VALUES:
        raise InputError(f"The quantity {quantity!r} is not mpg, cree or opt_cree.")
    # Beside another reported value, a blank Opt-CREE is an option that was not taken.
    reported = {each.column for each in TEST_VALUES.values()}
    inputs = {name: cell for name, cell in cells.items() if name not in reported}
    row = {"test_id": "test", "fuel": None, **inputs, TEST_VALUES[quantity].column: None}
    result = audit(tables={"tests": [row]})
    for notice in result.notices:
        if notice.code == rules.UNKNOWN_COLUMN:
            raise InputError(notice.message)
    for unusable in result.checks:
        if unusable.code == rules.CELL_NOT_READ:
            raise InputError(unusable.message)
    check = next((check for check in result.checks if check.quantity == quantity), None)
    if check is None:
        raise InputError(
            f"These cells do not give the {TEST_VALUES[quantity].title}. "
            "Leave out the reported values to see what it needs."
        )
    if check.recomputed is None:
        raise InputError(check.message)
    return check.recomputed
