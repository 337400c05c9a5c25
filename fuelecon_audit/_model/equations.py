"""An equation of the regulation: plain arithmetic, beside its citation."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from decimal import Decimal

import attrs

from .numbers import exact, exact_or_none

Arithmetic = Callable[..., Decimal]


@attrs.frozen
class Constant:
    """A fixed value for one of an equation's inputs. The note appears in the working."""

    value: Decimal = attrs.field(converter=exact)
    symbol: str = ""
    note: str = ""


@attrs.frozen(kw_only=True, eq=False)
class Equation:
    """Made by the `equation` decorator. Its methods return changed copies."""

    function: Arithmetic
    title: str
    citation: str
    symbol: str
    unit: str
    step: Decimal | None = attrs.field(default=None, converter=exact_or_none)
    unconfirmed: str = ""
    earlier: Mapping[str, str] = attrs.field(factory=dict)
    bindings: Mapping[str, Equation | Constant | str] = attrs.field(factory=dict)
    notes: tuple[str, ...] = ()
    permitted: tuple[tuple[Equation, str], ...] = ()
    rising: bool = False
    """It rises with every input, as a mean does, so its band needs no probing."""

    @property
    def inputs(self) -> tuple[str, ...]:
        code = self.function.__code__
        return code.co_varnames[: code.co_argcount]

    def where(self, **bindings: Equation | Constant | str) -> Equation:
        """Take these inputs from another equation, a constant, or a column of another name."""
        if unknown := bindings.keys() - set(self.inputs):
            raise TypeError(f"{self.function.__name__}() has no input {min(unknown)}")
        return attrs.evolve(self, bindings={**self.bindings, **bindings})

    def noting(self, note: str) -> Equation:
        """Add a sentence to the working."""
        return attrs.evolve(self, notes=(*self.notes, note))

    def permitting(self, other: Equation, reason: str) -> Equation:
        """Accept the result of `other` too, as `permitted`, for this reason."""
        return attrs.evolve(self, permitted=(*self.permitted, (other, reason)))


def equation(
    citation: str,
    *,
    symbol: str,
    unit: str,
    step: Decimal | str | None = None,
    unconfirmed: str = "",
    earlier: Mapping[str, str] | None = None,
) -> Callable[[Arithmetic], Equation]:
    """Declare a function as an equation. Its parameters name columns; its docstring is its title.

    `step` rounds the result. `unconfirmed` says what about it could not be confirmed, and is
    repeated wherever a result rests on it. `earlier` gives other editions' citations.
    """

    def declare(function: Arithmetic) -> Equation:
        title = (function.__doc__ or function.__name__).strip().splitlines()[0].rstrip(".")
        return Equation(
            function=function,
            title=title,
            citation=citation,
            symbol=symbol,
            unit=unit,
            step=step,
            unconfirmed=unconfirmed,
            earlier=earlier or {},
        )

    return declare
