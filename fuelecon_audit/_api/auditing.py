"""Running an audit."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from pathlib import Path

from .._model import rules
from .._model.editions import EDITIONS
from .._model.numbers import CONTEXT
from .._model.results import Context, Options, Result
from .._model.text import listed
from .._regulation.emission_tests.quantities import TEST_VALUES
from .._review.decisions import read_decisions
from .._review.ownership import submitted_files
from .._review.run import all_codes, contents, run_checks, start_audit
from .._submission.files import File, StrPath, open_files
from .._topics import load_registry
from ..errors import InputError

Tables = Mapping[str, Iterable[Mapping[str, object]]]


def audit(
    *files: StrPath,
    tables: Tables | None = None,
    edition: str | None = None,
    strict: bool = False,
    dispositions: StrPath | None = None,
    third_party: bool = True,
    use: Mapping[str, str] | None = None,
    plugin_files: Iterable[StrPath] = (),
) -> Result:
    """Audit files, and tables in memory, as one submission.

    The keywords are the command's options. Raises `AuditError` when the audit cannot run at all;
    a bad row or a broken plugin is a check in the result instead.
    """
    if isinstance(plugin_files, str | os.PathLike):
        plugin_files = [plugin_files]
    with localcontext(CONTEXT):
        decisions = read_decisions(open_files([dispositions])) if dispositions else ()
    options = Options(
        edition=edition and str(edition),
        strict=strict,
        third_party=third_party,
        use=use or {},
        decisions=decisions,
    )
    return run(submitted_files(files), tables or {}, options, plugin_files)


def run(
    files: Sequence[File], tables: Tables, options: Options, plugin_files: Iterable[StrPath]
) -> Result:
    if options.edition is not None and options.edition not in EDITIONS:
        raise InputError(f"The edition {options.edition!r} is not one of {listed(EDITIONS, 'or')}.")
    with localcontext(CONTEXT):
        registry = load_registry(options.third_party, map(Path, plugin_files), options.use)
        registry.require_one_owner_each()
        started = start_audit(files, tables, registry, options)
        checks, notices, exhibits = run_checks(started)
    context = Context(
        options=options,
        codes=all_codes(registry),
        contents=contents(started),
        ledger=tuple(started.submission.ledger),
        screens={owner.fuel.name: owner.fuel.screens for owner in registry.owners},
        exhibits=tuple(exhibits),
        files=tuple((file.path, file.data) for file in files),
    )
    return Result(
        checks=tuple(checks),
        notices=tuple(notices),
        inputs=tuple(file.describe() for file in files),
        plugins=tuple(plugin.info() for plugin in registry.plugins),
        context=context,
    )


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
