"""What a claim is said to change is what a whole audit without that one cell changes."""

import copy

import pytest
from changes import COLUMNS

import lawful
from fuelecon_audit import audit
from fuelecon_audit._claims import checks as claim_checks
from fuelecon_audit._claims.trials import find_effects
from fuelecon_audit._engine.explanation import verdicts_only
from support import write_csv

CLAIM_COLUMNS = {(table, column.name) for table, column in COLUMNS if column.claim}


def values(result):
    """Without its value, a screen is known by its limits."""
    return {
        c.key: (c.low, c.high) if c.recomputed is None else c.recomputed
        for c in result.checks
        if not c.claim
    }


def each_claim(tables):
    for table, rows in tables.items():
        for at, row in enumerate(rows):
            columns = [name for name in row if (table, name) in CLAIM_COLUMNS]
            for column in [table] if table == "target_curves" else columns:
                yield table, at, column


def without(tables, table, at, column):
    changed = copy.deepcopy(tables)
    if column == table:
        del changed[table][at]
    else:
        del changed[table][at][column]
    return changed


@pytest.mark.parametrize("seed", lawful.SEEDS[:2])
def test_each_effect_is_that_of_a_whole_audit_without_the_cell(seed, monkeypatch):
    tables, said = lawful.generate(seed), {}

    def spy(*arguments):
        effects = find_effects(*arguments)
        said.update({(c.table.kind, c.number - 1, c.column): own for c, own in effects.items()})
        return effects

    with monkeypatch.context() as patch:
        patch.setattr(claim_checks, "find_effects", spy)
        with_all = values(audit(tables=tables))
    # The rest are audited for their values alone.
    monkeypatch.setattr(claim_checks, "find_effects", lambda *_: {})
    effective = 0
    for claim in each_claim(tables):
        with verdicts_only():
            other = values(audit(tables=without(tables, *claim)))
        moved = {key for key in with_all.keys() & other.keys() if with_all[key] != other[key]}
        own = [change for e in said.get(claim, ()) if not e.others for change in e.changes]
        shown = {change.key for change in own if change.key in with_all.keys() & other.keys()}
        cures = {change.key for change in own if change.cures}
        assert (claim, moved - shown, shown - moved - cures) == (claim, set(), set())
        for change in own:
            assert change.unclaimed in (None, other.get(change.key, change.unclaimed)), claim
        effective += bool(moved)
    assert effective > 15


@pytest.mark.parametrize("seed", lawful.SEEDS[2:])
def test_rejecting_claims_gives_the_results_of_a_submission_without_them(seed, tmp_path):
    tables = lawful.generate(seed)
    claims = [c for c in audit(tables=tables).checks if c.claim]
    stated = set(each_claim(tables))
    places = {c: (c.source.sheet, c.source.row - 1, c.quantity) for c in claims}
    rejected = [check for check in claims if places[check] in stated][seed % 2 :: 2]
    decisions = [
        {"id": c.id, "quantity": c.quantity, "reported": c.reported, "decision": "rejected"}
        | {"reason": "There is no such approval"}
        for c in rejected
    ]
    result = audit(tables=tables, dispositions=write_csv(tmp_path / "d.csv", decisions))
    for check in reversed(rejected):
        tables = without(tables, *places[check])
    assert values(result) == values(audit(tables=tables))
    assert result.outcome == "needs_action"
    assert sum(item.kind == "claim" and item.needs_action for item in result.items) == len(rejected)
