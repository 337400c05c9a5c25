"""No topic changes a row or an earlier check, so no verdict depends on which topic ran first."""

import copy
import random

import pytest
from changes import COLUMNS, with_mistakes

import lawful
from fuelecon_audit._engine.topics import Audit
from fuelecon_audit._run.run import Run
from support import run

SPOILED = ("#REF!", "unheard of", "", "0", "2031")


def spoiled(tables, random):
    """Return a copy in which one row in three has a cell that is bad, or is another row's."""
    tables = copy.deepcopy(tables)
    for rows in tables.values():
        for row in rows:
            if random.random() < 1 / 3:
                name = random.choice(sorted(row))
                row[name] = random.choice([*SPOILED, *(random.choice(rows).get(name, ""),) * 5])
    return tables


def without_years(tables, random):
    tables = copy.deepcopy(tables)
    del random.choice(tables["production"])["model_year"]
    return tables


def state_of(row):
    cells = {name: id(cell) for name, cell in row.values.items()}
    return row.table, dict(row.table.headers), cells, row.faults, row.unusable, row.owner


@pytest.fixture
def watched(monkeypatch):
    """Compares rows and checks around each audit and each topic. Gives the rows that it saw."""
    seen, result, run_topic = [], Run.result, Audit.run

    def watched_result(self, *arguments):
        rows = list(self.audits[0].everyone.submission.all_rows())
        as_read = list(map(state_of, rows))
        outcome = result(self, *arguments)
        changed = [row for row, was in zip(rows, as_read, strict=True) if state_of(row) != was]
        assert not [str(row.source()) for row in changed]
        seen.extend(rows)
        return outcome

    def watched_topic(self, topic):
        earlier = list(self.checks)
        run_topic(self, topic)
        assert list(self.checks[: len(earlier)]) == earlier

    monkeypatch.setattr(Run, "result", watched_result)
    monkeypatch.setattr(Audit, "run", watched_topic)
    return seen


@pytest.mark.parametrize("change", [with_mistakes, spoiled, without_years])
@pytest.mark.parametrize("seed", range(2))
def test_a_generated_submission(seed, change, watched):
    run(**change(lawful.generate(seed), random.Random(seed)))
    assert {row.table.kind for row in watched} >= {"tests", "sales", "labels", "production"}


NAMING = [(table, column.name) for table, column in COLUMNS if column.kind == "text"]


@pytest.mark.parametrize("table", dict(NAMING))
def test_names_that_nothing_answers_to(table, watched):
    for name in (name for kind, name in NAMING if kind == table):
        tables = copy.deepcopy(lawful.smallest()[table, name])
        next(row for row in tables[table] if name in row)[name] = "unheard of"
        run(**tables)
    assert table in {row.table.kind for row in watched}
