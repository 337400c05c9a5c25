"""Running an audit."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from pathlib import Path

from .._model import rules
from .._model.checks import Disposition, Notice
from .._model.editions import EDITIONS
from .._model.numbers import CONTEXT
from .._model.results import Earlier, Options, Result
from .._model.text import listed
from .._regulation.emission_tests.quantities import TEST_VALUES
from .._review.decisions import read_decisions
from .._review.ownership import submitted_files
from .._review.run import Run
from .._submission.files import File, StrPath, open_files
from .._topics import load_registry
from ..errors import InputError
from .stored import read_previous

Tables = Mapping[str, Iterable[Mapping[str, object]]]


def audit(
    *files: StrPath,
    tables: Tables | None = None,
    edition: str | None = None,
    strict: bool = False,
    dispositions: StrPath | Iterable[StrPath] | None = None,
    third_party: bool = True,
    use: Mapping[str, str] | None = None,
    plugin_files: Iterable[StrPath] = (),
    manufacturers: Iterable[str] = (),
    previous: StrPath | None = None,
) -> Result:
    """Audit files, and tables in memory, as one submission.

    The keywords are the command's options. Raises `AuditError` when the audit cannot run at all;
    a bad row or a broken plugin is a check in the result instead.
    """
    decisions, earlier = read_review(dispositions, previous)
    options = Options(
        edition=edition and str(edition),
        strict=strict,
        third_party=third_party,
        use=use or {},
        decisions=decisions,
        manufacturers=(manufacturers,) if isinstance(manufacturers, str) else tuple(manufacturers),
        previous=earlier,
    )
    submitted, left_out = submitted_files(files)
    return run(submitted, tables or {}, options, _paths(plugin_files), left_out)


def read_review(
    dispositions: StrPath | Iterable[StrPath] | None, previous: StrPath | None
) -> tuple[tuple[Disposition, ...], tuple[Earlier, ...] | None]:
    """Return the decisions, and the values of the earlier audit."""
    with localcontext(CONTEXT):
        decisions = read_decisions(open_files(_paths(dispositions))) if dispositions else ()
        earlier, standing = read_previous(Path(previous)) if previous else (None, ())
    # The later of two decisions counts, so a new one replaces one that carries over.
    return (*standing, *decisions), earlier


def _paths(given: StrPath | Iterable[StrPath]) -> Iterable[StrPath]:
    return [given] if isinstance(given, str | os.PathLike) else given


def run(
    files: Sequence[File],
    tables: Tables,
    options: Options,
    plugin_files: Iterable[StrPath],
    left_out: Sequence[Notice] = (),
) -> Result:
    if options.edition is not None and options.edition not in EDITIONS:
        raise InputError(f"The edition {options.edition!r} is not one of {listed(EDITIONS, 'or')}.")
    with localcontext(CONTEXT):
        registry = load_registry(options.third_party, map(Path, plugin_files), options.use)
        registry.require_one_owner_each()
        return Run(files, tables, registry, options).result(left_out)


def calculate(quantity: str, /, **cells: object) -> Decimal:
    """One test's `mpg`, `cree` or `opt_cree`, from the cells of its row in the `tests` table.

    Raises `InputError`, with the reason, when there is no exact result.
    """
    if quantity not in TEST_VALUES:
        raise InputError(f"The quantity {quantity!r} is not mpg, cree or opt_cree.")
    row = {"test_id": "test", "fuel": None, **cells, TEST_VALUES[quantity].column: None}
    result = audit(tables={"tests": [row]})
    for notice in result.notices:
        if notice.code in (rules.UNKNOWN_COLUMN, rules.UNUSED_BAD_CELL):
            raise InputError(notice.message)
    check = next(check for check in result.checks if check.quantity == quantity)
    if check.recomputed is None:
        raise InputError(check.message)
    return check.recomputed
