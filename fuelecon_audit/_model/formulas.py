"""Equations joined to their inputs. The value, the band and the working all come from this tree."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Decimal, DecimalException
from itertools import chain
from types import MappingProxyType
from typing import Any, NamedTuple, Protocol, TypeVar

import attrs

from ..errors import ImpossibleInputError
from . import rules
from .equations import Equation
from .failures import keep_traceback
from .numbers import ZERO, Below, isolated, last_digit, round_to, significant_digit
from .rows import Cell, Obstacle, Row

T = TypeVar("T")
Interval = tuple[Decimal, Decimal]


class Scope(Protocol):
    """What a formula reads: a row's own cells, and figures that come from other rows."""

    @property
    def values(self) -> Mapping[str, Any]: ...
    @property
    def links(self) -> Mapping[str, Formula]: ...

    @property
    def row(self) -> Row | None: ...


@attrs.define(eq=False)
class Cells:
    values: Mapping[str, Any]
    links: Mapping[str, Formula] = attrs.field(factory=dict)
    place: str = ""
    """Where they stand, when that is not the row being checked."""
    row: Row | None = None

    @classmethod
    def of(cls, row: Row) -> Cells:
        return cls(row.values, row=row)


NOWHERE = Cells({})


class Facts(NamedTuple):
    obstacles: tuple[Obstacle, ...] = ()
    unconfirmed: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    as_reported: tuple[str, ...] = ()
    """The first few records whose values are taken as reported."""
    disputed: tuple[str, ...] = ()
    """For values beneath that were reported as something else: the cause, if that was used."""
    has_range: bool = False
    """An input is known only to be below a limit."""
    alternatives: tuple[str, ...] = ()
    """The reason for each other lawful way of calculating the figures beneath."""


_NO_FACTS = Facts()
MOST_NAMED = 4
_MOST_OBSTACLES = 20


def _joined(parts: Iterable[Facts]) -> Facts:
    found = [each for each in parts if each is not _NO_FACTS]
    if len(found) < 2:
        return found[0] if found else _NO_FACTS
    fields = zip(*found, strict=True)
    obstacles, unconfirmed, assumed, taken, disputed, ranges, alternatives = fields
    return Facts(
        _each_once(obstacles)[:_MOST_OBSTACLES],
        _each_once(unconfirmed),
        _each_once(assumed),
        _each_once(taken)[: MOST_NAMED + 1],
        _each_once(disputed),
        any(ranges),
        _each_once(alternatives),
    )


def _each_once(groups: Iterable[tuple[T, ...]]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(groups))) if any(groups) else ()


class ObstructedError(Exception):
    """A formula met an obstacle."""

    def __init__(self, obstacle: Obstacle) -> None:
        self.obstacle = obstacle


@attrs.define(eq=False, kw_only=True)
class Formula:
    """A node of the tree. It holds no row's values, so one tree serves all rows of a case."""

    name: str = ""
    symbol: str = ""
    unit: str = ""
    step: Decimal | None = None
    usual_step: Decimal | None = None
    note: str = ""

    def raw(self, scope: Scope) -> Decimal:
        """The value before this node's own rounding."""
        raise NotImplementedError

    def span(self, scope: Scope) -> Interval:
        """Everything that `raw` could be, given the precision of what was submitted."""
        raw = self.raw(scope)
        return raw, raw

    def parts(self, scope: Scope) -> Sequence[tuple[Formula, Scope]]:
        return ()

    def value(self, scope: Scope) -> Decimal:
        """`raw`, rounded. The nodes that every row meets spell this out, to save a call each."""
        step = self.step
        return self.raw(scope) if step is None else round_to(self.raw(scope), step)

    def bounds(self, scope: Scope) -> Interval:
        """What this could have been as another equation's input: rounded, or not."""
        low, high = self.span(scope)
        if not (self.step or self.usual_step):
            return low, high
        ends = [low, high]
        for step in filter(None, (self.step, self.usual_step)):
            ends += rounded_either_way((low, high), step)
        return min(ends), max(ends)

    def walk(self, scope: Scope) -> Iterator[tuple[Formula, Scope]]:
        """This node and all below it, each once."""
        seen = set()
        pending: list[tuple[Formula, Scope]] = [(self, scope)]
        while pending:
            node, where = pending.pop()
            if (identity := (id(node), id(where))) not in seen:
                seen.add(identity)
                yield node, where
                pending += reversed(node.parts(where))

    def facts(self, scope: Scope) -> Facts:
        """What this node and all below it rest on."""
        return _joined([part.facts(where) for part, where in self.parts(scope)])

    def cited(self, scope: Scope) -> str:
        """The topmost citation."""
        for part, where in self.parts(scope):
            if citation := part.cited(where):
                return citation
        return ""

    def obstacles(self, scope: Scope) -> list[Obstacle]:
        return list(self.facts(scope).obstacles)

    def attempt(self, scope: Scope = NOWHERE) -> Decimal | None:
        """The value, or None when something is in the way."""
        try:
            return self.value(scope)
        except ObstructedError:
            return None

    def cell(self, scope: Scope) -> Cell | None:
        """Return the cell that this node reads, or whose value it stands for."""
        return None

    def with_parts(self, parts: Sequence[Formula], scope: Scope) -> Formula:
        """Return a copy that has these in place of its `parts`."""
        return self


def rounded_either_way(interval: Interval, step: Decimal) -> Interval:
    low, high = interval
    return (
        round_to(low, step, ROUND_HALF_DOWN if low >= 0 else ROUND_HALF_UP),
        round_to(high, step, ROUND_HALF_UP if high >= 0 else ROUND_HALF_DOWN),
    )


@attrs.define(eq=False, kw_only=True)
class Reading(Formula):
    """The cell in the column `name`."""

    def raw(self, scope: Scope) -> Decimal:
        cell: Decimal | Obstacle = scope.values[self.name]
        if isinstance(cell, Decimal):
            return cell
        raise ObstructedError(cell)

    def value(self, scope: Scope) -> Decimal:
        cell: Decimal | Obstacle = scope.values[self.name]
        if isinstance(cell, Decimal):
            return cell if self.step is None else round_to(cell, self.step)
        raise ObstructedError(cell)

    def cell(self, scope: Scope) -> Cell | None:
        return scope.row.cell(self.name) if scope.row else None

    def facts(self, scope: Scope) -> Facts:
        cell = scope.values.get(self.name)
        if type(cell) is Below:
            return Facts(has_range=True)
        return Facts((cell,)) if isinstance(cell, Obstacle) else _NO_FACTS

    def span(self, scope: Scope) -> Interval:
        cell = self.raw(scope)
        if type(cell) is Below:
            return ZERO, cell
        # Programs both drop and add trailing zeros, so 0.74 and 0.74000 are each 0.740.
        kept = self.step or self.usual_step
        half = (min(significant_digit(cell), kept) if kept else last_digit(cell)) / 2
        return (max(cell - half, ZERO) if cell >= 0 else cell - half), cell + half

    def bounds(self, scope: Scope) -> Interval:
        # It is the cell that gets rounded, not the ends of its span: 317 does not reach 318.
        cell, (low, high) = self.raw(scope), self.span(scope)
        for step in (self.step, self.usual_step):
            if step:
                down, up = rounded_either_way((cell, cell), step)
                low, high = min(low, down), max(high, up)
        return low, high


@attrs.define(eq=False, kw_only=True)
class Fixed(Formula):
    """A number that carries no doubt, or only the doubt in `within`."""

    number: Decimal
    within: Interval | None = None
    _bounds: Interval | None = attrs.field(default=None, init=False)

    def raw(self, scope: Scope) -> Decimal:
        return self.number

    def span(self, scope: Scope) -> Interval:
        return self.within or (self.number, self.number)

    def bounds(self, scope: Scope) -> Interval:
        if self._bounds is None:
            self._bounds = Formula.bounds(self, scope)
        return self._bounds


class Assumed(Fixed):
    """A missing input, known only by its screening range."""

    __slots__ = ()

    def facts(self, scope: Scope) -> Facts:
        return Facts(assumed=(self.name,))


@attrs.define(eq=False, kw_only=True)
class Blocked(Formula):
    obstacle: Obstacle

    def raw(self, scope: Scope) -> Decimal:
        raise ObstructedError(self.obstacle)

    def facts(self, scope: Scope) -> Facts:
        return Facts((self.obstacle,))


def missing(column: str) -> Blocked:
    return Blocked(obstacle=Obstacle(rules.MISSING_INPUT, "", missing=column))


def blocked(code: str, problem: str) -> Blocked:
    return Blocked(obstacle=Obstacle(code, problem))


def resting_on(what: str, fault: Obstacle) -> Blocked:
    """Return what stands in the way of a value because of a fault that has a finding of its own."""
    place = f": {fault.source}" if fault.source else ""
    problem = f"It rests on {what}{place}."
    return Blocked(obstacle=Obstacle(rules.RESTS_ON_UNKNOWN, problem, because=fault))


@attrs.define(eq=False, kw_only=True)
class Link(Formula):
    """The figure that the scope links under `name`, such as its batch's carbon fraction."""

    def raw(self, scope: Scope) -> Decimal:
        return scope.links[self.name].value(scope)

    def value(self, scope: Scope) -> Decimal:
        linked = scope.links[self.name].value(scope)
        return linked if self.step is None else round_to(linked, self.step)

    def span(self, scope: Scope) -> Interval:
        return scope.links[self.name].span(scope)

    def bounds(self, scope: Scope) -> Interval:
        if self.step or self.usual_step:
            return Formula.bounds(self, scope)
        return scope.links[self.name].bounds(scope)

    def parts(self, scope: Scope) -> Sequence[tuple[Formula, Scope]]:
        return ((scope.links[self.name], scope),)

    def with_parts(self, parts: Sequence[Formula], scope: Scope) -> Formula:
        own = attrs.asdict(self, recurse=False)
        return Figure(formula=parts[0], scope=scope, **own)


@attrs.define(eq=False, kw_only=True)
class Figure(Formula):
    """A formula fixed to its own scope, so that any other can use it. It is worked out once."""

    formula: Formula
    scope: Scope = NOWHERE
    citation: str = ""
    reference: str = ""
    """The record whose own check shows its working. Other workings stop here, and cite it."""
    opaque: bool = False
    """It is too large to work out anew for each mistake that might have been made in it."""
    stands_for: Cell | None = None
    """The cell in which this value is reported, or chosen."""
    carried: str = ""
    """If that cell holds another value: the cause of a result that was calculated from it."""
    alternatives: Mapping[str, Formula] = MappingProxyType({})
    """Other lawful formulas, by their reasons. What follows from one of them is permitted."""
    _value: Decimal | None = attrs.field(default=None, init=False)
    _obstacle: Obstacle | None = attrs.field(default=None, init=False)
    _bounds: Interval | None = attrs.field(default=None, init=False)
    _facts: Facts | None = attrs.field(default=None, init=False)

    def raw(self, scope: Scope) -> Decimal:
        return self.formula.value(self.scope)

    def value(self, scope: Scope) -> Decimal:
        if self._value is None:
            if self._obstacle:
                raise ObstructedError(self._obstacle)
            try:
                self._value = Formula.value(self, scope)
            except ObstructedError as error:
                self._obstacle = error.obstacle
                raise
        return self._value

    def facts(self, scope: Scope) -> Facts:
        if self._facts is None:
            below = self.formula.facts(self.scope)
            if self.alternatives:
                below = _joined((below, Facts(alternatives=tuple(self.alternatives))))
            self._facts = below._replace(disputed=(self.carried,)) if self.carried else below
        return self._facts

    def cited(self, scope: Scope) -> str:
        return self.citation or self.formula.cited(self.scope)

    def span(self, scope: Scope) -> Interval:
        if self._bounds is None:
            self._bounds = self.formula.bounds(self.scope)
        return self._bounds

    def parts(self, scope: Scope) -> Sequence[tuple[Formula, Scope]]:
        return ((self.formula, self.scope),)

    def cell(self, scope: Scope) -> Cell | None:
        return self.stands_for

    def with_parts(self, parts: Sequence[Formula], scope: Scope) -> Formula:
        return attrs.evolve(self, formula=parts[0])


class AsReported(Figure):
    """Another record's value, taken as it was reported."""

    __slots__ = ()

    def facts(self, scope: Scope) -> Facts:
        return _joined((Facts(as_reported=(self.reference,)), Figure.facts(self, scope)))


class Settled(Figure):
    """A figure that nobody disputes, so that doubt about its inputs does not carry onward."""

    __slots__ = ()

    def span(self, scope: Scope) -> Interval:
        return Formula.span(self, scope)


@attrs.define(eq=False, kw_only=True)
class Applied(Formula):
    """An equation, with a formula for each of its inputs."""

    equation: Equation
    inputs: tuple[Formula, ...]
    citation: str
    plugin: str = ""
    """The third party whose equation it is, and who is to blame when it fails."""

    def raw(self, scope: Scope) -> Decimal:
        return self._call([part.value(scope) for part in self.inputs])

    def value(self, scope: Scope) -> Decimal:
        arguments = []
        for part in self.inputs:
            arguments.append(part.value(scope))
        result = self._call(arguments)
        return result if self.step is None else round_to(result, self.step)

    def span(self, scope: Scope) -> Interval:
        # Interval arithmetic would overstate this: an input may stand above and below the line.
        center = [part.value(scope) for part in self.inputs]
        result = self._call(center)
        least, most = list(center), list(center)
        for index, part in enumerate(self.inputs):
            low, high = part.bounds(scope)
            if low != high and self.equation.rising:
                least[index], most[index] = low, high
            elif low != high:
                before, after = center[:index], center[index + 1 :]
                change = self._call([*before, high, *after]) - result
                rises = (change or result - self._call([*before, low, *after])) >= 0
                least[index], most[index] = (low, high) if rises else (high, low)
        ends = (self._call(least), result, self._call(most))
        return min(ends), max(ends)

    def parts(self, scope: Scope) -> Sequence[tuple[Formula, Scope]]:
        return [(part, scope) for part in self.inputs]

    def facts(self, scope: Scope) -> Facts:
        below = [part.facts(scope) for part in self.inputs]
        doubt = self.equation.unconfirmed
        return _joined([Facts(unconfirmed=(doubt,)), *below] if doubt else below)

    def cited(self, scope: Scope) -> str:
        return self.citation or Formula.cited(self, scope)

    def with_parts(self, parts: Sequence[Formula], scope: Scope) -> Formula:
        return attrs.evolve(self, inputs=tuple(parts))

    def _call(self, arguments: list[Decimal]) -> Decimal:
        try:
            function = self.equation.function
            result = isolated(function, *arguments) if self.plugin else function(*arguments)
        except (Exception, SystemExit) as error:
            raise ObstructedError(self._blame(error)) from error
        if isinstance(result, Decimal) and result.is_finite() and result.adjusted() < 15:
            return result
        if isinstance(result, Decimal) and result.is_finite() and not self.plugin:
            raise ObstructedError(self._blame(OverflowError()))
        raise ObstructedError(self._blame(TypeError(f"it returned {result!r:.60}")))

    def _blame(self, error: BaseException) -> Obstacle:
        title = self.equation.title
        if isinstance(error, ImpossibleInputError):
            return Obstacle(rules.IMPOSSIBLE, str(error))
        if self.plugin:
            keep_traceback(error)
            problem = type(error).__name__
            if not isinstance(error, DecimalException):  # whose text only repeats its name
                problem += f": {error}"
            if isinstance(error, TypeError):
                problem += ". An equation works on Decimals and integers, and not on floats"
            return Obstacle(
                rules.PLUGIN_FAILED, f'The plugin {self.plugin} failed in "{title}" ({problem}).'
            )
        names = ", ".join(part.name or part.symbol for part in self.inputs)
        return Obstacle(rules.IMPOSSIBLE, f'"{title}" has no result for these inputs: {names}.')


def apply(equation: Equation, *inputs: Formula, **changes: Any) -> Applied:
    """Join an equation to its inputs. `changes` override its symbol, step, citation and so on."""
    fields: dict[str, Any] = {
        "symbol": equation.symbol,
        "unit": equation.unit,
        "step": equation.step,
        "citation": equation.citation,
    }
    return Applied(equation=equation, inputs=inputs, **(fields | changes))
