"""Which fuel and which batch a test ran on: from `fuel_batches`, or from its own row."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from itertools import islice
from typing import Any, NamedTuple, Protocol

from ..._engine.topics import Audit
from ..._host.registry import Owner
from ..._model import rules
from ..._model.columns import Column
from ..._model.editions import default_edition
from ..._model.notices import Notice
from ..._model.rows import Obstacle, Row, Table
from ..._model.text import NearMisses, listed, quoted, suggestion
from ..._submission.cells import limits_of
from .properties import Batch, BatchMaker, Period, unusable_batch


class OnFuel(Protocol):
    """A test or a phase, as far as its fuel is concerned."""

    id: str
    row: Row
    values: Mapping[str, Any]
    phase: str | None

    def get(self, name: str) -> Any: ...


class _Columns(NamedTuple):
    """Those of a table's columns that need work on each row."""

    inline: tuple[str, ...]
    narrower: tuple[Column, ...]
    """Shared columns on which this fuel sets narrower limits than the reader applied."""


class FuelBatches:
    def __init__(self, audit: Audit) -> None:
        registry, self._pinned = audit.registry, audit.options.edition
        self._users = audit.submission.rows("tests")
        self._read_as, self._maker = registry.columns(third_party=False), audit.everyone[BatchMaker]
        self._inline: dict[object, Batch] = {}
        self.faults: list[Obstacle] = []
        """The cells that do not fit their fuel or their batch."""
        self.owner_of = cache(lambda fuel: registry.owner(fuel) or registry.why_unknown(fuel))
        self._columns = cache(self._find_columns)
        self._suggestion = cache(lambda name: near.sentence(name) or suggestion(name, self.listed))
        self.listed: dict[str, tuple[Row, Batch | Obstacle]] = {}
        near = NearMisses(self.listed)
        self.uses: dict[Batch | None, list[OnFuel]] = defaultdict(list)
        """The tests that have asked for their batch, under the one that they were given."""
        for row in audit.submission.rows("fuel_batches"):
            name = row.get("fuel_batch") or str(row.source())
            self.listed[name] = row, self._listed_batch(name, row)

    @property
    def inline(self) -> list[Batch]:
        return list(self._inline.values())

    @property
    def batches(self) -> list[Batch]:
        return [each for _, each in self.listed.values() if isinstance(each, Batch)] + self.inline

    def fuel_of(self, batch: str) -> str | None:
        fuel: str | None = self.listed[batch][0].get("fuel") if batch in self.listed else None
        return fuel

    def batch_for(self, test: OnFuel, owner: Owner) -> Batch | None:
        batch = self._find(test, owner)
        self.uses[batch].append(test)
        return batch

    def _find(self, test: OnFuel, owner: Owner) -> Batch | None:
        row, values = test.row, test.values
        inline, narrower = self._columns(row.table, owner)
        if narrower:
            test.values = values = {**values, **self._beyond_limits(row, narrower)}
        name = values.get("fuel_batch")
        if isinstance(name, Obstacle):
            return unusable_batch(test.id, row, owner, name)
        batch = self.listed[name][1] if name in self.listed else None
        own = {n: values[n] for n in inline if n in values} if inline else None
        if isinstance(batch, Obstacle):
            return unusable_batch(test.id, row, owner, batch)
        if batch is not None and batch.owner is not owner:
            problem = f"the batch is {batch.owner.fuel.name}, and the test is on {owner.fuel.name}."
            return self._bad_reference(test, owner, f"{problem} Correct one of them.")
        if own and own.keys() != {"sample_date"}:
            return self._inline_batch(test, owner, own, batch)
        if batch is None and name and self.listed:
            problem = f"the batch {quoted(name)} is not in the fuel_batches table. Add it."
            return self._bad_reference(test, owner, problem + self._suggestion(name))
        return batch

    def notices(self) -> Iterator[Notice]:
        if self.listed:
            return
        if named := {test.get("fuel_batch") for test in self.uses.get(None, ())} - {None}:
            yield Notice(
                rules.READING,
                f"Tests name the fuel batches {listed(sorted(named))}, but the submission has "
                "no fuel_batches table. Add it to have their properties used.",
            )

    def rival_properties(self) -> Iterator[tuple[str, str, Batch, Batch]]:
        """Yield the name, the column and both batches, where tests disagree on one sample."""
        samples: dict[tuple[str, object], list[Batch]] = {}
        for batch in sorted(self._inline.values(), key=lambda each: str(each.row.get("test_id"))):
            if (name := batch.row.get("fuel_batch")) and name not in self.listed:
                samples.setdefault((name, batch.row.get("sample_date")), []).append(batch)
        for (name, _), (first, *others) in samples.items():
            differences = (
                (name, column, first, other)
                for other in others
                for column in sorted(first.cells.values)
                if len({_on_its_row(first, column), _on_its_row(other, column)} - {None}) > 1
            )
            yield from islice(differences, 1)

    def _find_columns(self, table: Table, owner: Owner) -> _Columns:
        own = [column for column in owner.fuel.columns if column.name in table.headers]
        inline = [column.name for column in own if column.batch]
        pairs = ((column, self._read_as.get(column.name, column)) for column in own)
        return _Columns(
            (*inline, "sample_date") if inline else (),
            tuple(a for a, b in pairs if (a.minimum, a.maximum) != (b.minimum, b.maximum)),
        )

    def _listed_batch(self, name: str, row: Row) -> Batch | Obstacle:
        fault = row.unusable or row.lacks("fuel_batch") or row.lacks("fuel")
        owner = fault or self.owner_of(row.values["fuel"])
        if isinstance(owner, Obstacle):
            return owner
        narrower = self._columns(row.table, owner).narrower
        values = {**row.values, **self._beyond_limits(row, narrower)}
        period = self._period(self.first_users.get(name, row))
        return self._maker.make(name, row, owner, row.values["fuel"], values, period)

    @cached_property
    def first_users(self) -> dict[object, Row]:
        """A batch is analyzed once, so the first test that names it says under which edition."""
        return {row.values.get("fuel_batch"): row for row in reversed(self._users)}

    def _period(self, user: Row | OnFuel) -> Period:
        year = user.get("model_year")
        return Period(self._pinned or user.get("edition") or default_edition(year), year)

    def _inline_batch(
        self, test: OnFuel, owner: Owner, own: dict[str, Any], base: Batch | None
    ) -> Batch:
        name, written = test.values.get("fuel_batch"), test.values["fuel"]
        if base is not None:
            stated = base.cells.values
            for column, value in own.items():
                if stated.get(column, value) != value and not isinstance(value, Obstacle):
                    problem = f"it differs from the batch's own, in {base.row.source(column)}."
                    own[column] = test.row.refusal(column, rules.CONFLICT, f"{problem} Keep one.")
                    test.values = {**test.values, column: own[column]}
                    self.faults.append(own[column])
            if (own := {**stated, **own}) == stated:
                return base
        period = self._period(test)
        identity = (written, name, period.edition, *own.items())
        if identity not in self._inline:
            label = name if name and base is None else test.id
            self._inline[identity] = self._maker.make(label, test.row, owner, written, own, period)
        return self._inline[identity]

    def _beyond_limits(self, row: Row, columns: Iterable[Column]) -> dict[str, Obstacle]:
        found = {}
        for column in columns:
            if (value := row.get(column.name)) is not None and not column.allows(value):
                problem = f"{quoted(value)} is impossible for this fuel: it {limits_of(column)}"
                found[column.name] = row.refusal(column.name, rules.BAD_CELL, problem)
        self.faults += found.values()
        return found

    def _bad_reference(self, test: OnFuel, owner: Owner, problem: str) -> Batch:
        fault = Obstacle(rules.BAD_REFERENCE, problem, test.row.source("fuel_batch"))
        self.faults.append(fault)
        return unusable_batch(test.id, test.row, owner, fault)


def _on_its_row(batch: Batch, column: str) -> object:
    """Return a property that the batch's own row states, unless it cannot be used."""
    is_usable = not isinstance(batch.cells.values.get(column), Obstacle)
    return batch.row.get(column) if is_usable else None
