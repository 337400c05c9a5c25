"""Move one reported value beyond its band, in the maker's favor: it is the root of one problem."""

import copy

import pytest
from changes import each_column, in_the_makers_favor, submission_with

import lawful
from fuelecon_audit import audit
from fuelecon_audit._model.columns import Reported


def assert_it_is_the_one_problem(tables, table, row, column):
    row[column] = in_the_makers_favor(column, row[column])
    result = audit(tables=tables)
    assert result.outcome == "needs_action"
    assert len(result.problems) == 1, [problem.title for problem in result.problems]
    cell = result.problems[0].checks[0].trail.cell
    number = next(n for n, each in enumerate(tables[table], 1) if each is row)
    assert (cell.row.table.kind, cell.row.number, cell.column) == (table, number, column)


@each_column(lambda column: isinstance(column, Reported))
def test_wrong_fails(table, column):
    tables, row = submission_with(table, column)
    assert_it_is_the_one_problem(tables, table, row, column.name)


@pytest.mark.parametrize("part", lawful.PARTS[-9:], ids=lambda part: part.__name__)
def test_wrong_fails_for_each_kind_of_label(part):
    correct = lawful.generate(0, [part], with_fleet=False)
    for at, row in enumerate(correct["labels"]):
        for column in (name for name in row if name.startswith("reported_") and row[name] != "0"):
            tables = copy.deepcopy(correct)
            assert_it_is_the_one_problem(tables, "labels", tables["labels"][at], column)
