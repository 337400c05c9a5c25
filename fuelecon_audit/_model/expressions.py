"""Numbers that record their own arithmetic, so that an equation can show its working."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, Protocol

from .numbers import brief, plain

_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "−": operator.sub,
    "×": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_PRECEDENCE = {"+": 1, "−": 1, "×": 2, "/": 2, "^": 3, "": 4}
_SUBSCRIPT = re.compile(r"_(\d+|\{[^}]*\})")


def _operation(sign: str, reflected: bool = False) -> Callable[[Term, object], Term]:
    def method(self: Term, other: object) -> Term:
        left, right = (Term.of(other), self) if reflected else (self, Term.of(other))
        if sign == "+" and left.is_literal and not left.value:  # `sum` starts from 0
            return right
        return Term(_OPERATIONS[sign](left.value, right.value), sign=sign, operands=(left, right))

    return method


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[[Term, object], bool]:
    return lambda self, other: compare(self.value, Term.of(other).value)


class Term:
    """A value and how it was reached. It compares by value, so a branch records the side taken."""

    __slots__ = ("operands", "sign", "symbol", "value")

    def __init__(
        self, value: Decimal, symbol: str = "", sign: str = "", operands: Sequence[Term] = ()
    ) -> None:
        self.value, self.symbol, self.sign, self.operands = value, symbol, sign, operands

    @staticmethod
    def of(number: object) -> Term:
        if isinstance(number, Term):
            return number
        if isinstance(number, Decimal | int):
            return Term(Decimal(number))
        raise TypeError(f"an equation cannot use {number!r}")

    @property
    def is_literal(self) -> bool:
        return not self.symbol and not self.sign

    __add__, __radd__ = _operation("+"), _operation("+", reflected=True)
    __sub__, __rsub__ = _operation("−"), _operation("−", reflected=True)
    __mul__, __rmul__ = _operation("×"), _operation("×", reflected=True)
    __truediv__, __rtruediv__ = _operation("/"), _operation("/", reflected=True)
    __pow__, __rpow__ = _operation("^"), _operation("^", reflected=True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __eq__(self, other: object) -> bool:
        return self.value == Term.of(other).value

    def __bool__(self) -> bool:
        return bool(self.value)

    def __neg__(self) -> Term:
        return Term.of(-1) * self

    def __abs__(self) -> Term:
        return -self if self.value < 0 else self


class Notation(Protocol):
    """How an output writes the pieces of an expression."""

    stacks_fractions: bool

    def symbol(self, pieces: Sequence[str]) -> str: ...
    def fraction(self, above: str, below: str) -> str: ...
    def power(self, base: str, exponent: str) -> str: ...


class PlainText:
    stacks_fractions = False

    def symbol(self, pieces: Sequence[str]) -> str:
        """`pieces` alternate between the line and the subscript."""
        return "".join(
            f"_{piece}" if index % 2 and not piece.isdigit() else piece
            for index, piece in enumerate(pieces)
        )

    def fraction(self, above: str, below: str) -> str:
        return f"{above} / {below}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"


PLAIN = PlainText()


def write_symbol(symbol: str, notation: Notation = PLAIN) -> str:
    """`CO_2` and `CWF_{exHC}` have subscripts."""
    return notation.symbol([piece.strip("{}") for piece in _SUBSCRIPT.split(symbol)])


def write(term: Term, notation: Notation = PLAIN, numbers: bool = False) -> str:
    """The expression in symbols or, with `numbers`, with its inputs substituted."""
    if not term.sign:
        if term.symbol and not numbers:
            return write_symbol(term.symbol, notation)
        _, digits, exponent = term.value.as_tuple()
        if term.is_literal and int(exponent) > 0:
            mantissa = "".join(map(str, digits))
            return f"{mantissa} × {notation.power('10', str(exponent))}"
        text = plain(term.value) if term.is_literal else brief(term.value)
        return f"({text})" if term.value < 0 else text

    def side(operand: Term, needs: int) -> str:
        text = write(operand, notation, numbers)
        stacked = notation.stacks_fractions and term.sign != "^"
        stacked &= "/" in (term.sign, operand.sign)
        return text if stacked or _PRECEDENCE[operand.sign] >= needs else f"({text})"

    level = _PRECEDENCE[term.sign]
    left = side(term.operands[0], level + 1 if term.sign == "^" else level)
    right = side(term.operands[1], level + 1 if term.sign in "−/^" else level)
    if term.sign == "/":
        return notation.fraction(left, right)
    return notation.power(left, right) if term.sign == "^" else f"{left} {term.sign} {right}"
