"""The value of a formula, from the grammar's tree or from a sympy expression.

Each step is checked against the limits, and a power before it is taken. So no step works on more
than a few times what the limits allow. An InputError's text goes on from the entry, which the
caller puts first.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any

from ..._errors import InputError
from ..._exact.numbers import Number
from ..._exact.parametric.functions import FunctionField, RationalFunction
from ..options import Limits
from .formula_grammar import names_in
from .numerals import read_numeral
from .root_grammar import Tree
from .root_values import HIGHEST_POWER, MOST_DIGITS, rational_of_tree

# That of the highest power that an entry with roots may have. docs/reading.md states it.
HIGHEST_DEGREE = HIGHEST_POWER

NOT_RATIONAL = "has an irrational number in it, and a family's coefficients must be rational"
NOT_A_QUOTIENT = (
    "is not a polynomial or a quotient of polynomials; the parameter may not stand under a root, "
    "in an exponent, or in a function such as abs"
)


def _check_size(x: RationalFunction, power: int = 1) -> None:
    """Refuse a function if this power of it would be past the limits."""
    if x.degree * power > HIGHEST_DEGREE:
        raise InputError(f"has a degree above {HIGHEST_DEGREE}")
    sides = (x.numerator, x.denominator)
    bits = max(max(side.numer().height_bits(), side.denom().bit_length()) for side in sides)
    if bits * power * 3 // 10 > MOST_DIGITS:  # A bit is 3/10 of a digit.
        raise InputError(f"has numbers of more than {MOST_DIGITS:,} digits")


def _with_zeros_of(polynomial: RationalFunction, other: RationalFunction) -> RationalFunction:
    """The monic least common multiple of a polynomial and the numerator of another function."""
    missing, _ = (other / polynomial).coefficients()
    return polynomial * polynomial.field.polynomial([c / missing[-1] for c in missing])


@dataclass(frozen=True)
class Formula:
    """A function as it was written. A number may stand on either side of + and *.

    Attributes:
        value: The function, in lowest terms.
        divisor: A polynomial that is 0 just where the formula divides by 0.
        symbol: The caller's own sympy symbol, if the formula was sympy's.
    """

    value: RationalFunction
    divisor: RationalFunction
    symbol: Any = None

    def __post_init__(self) -> None:
        _check_size(self.value)
        _check_size(self.divisor)

    @staticmethod
    def of(polynomial: RationalFunction) -> Formula:
        return Formula(polynomial, polynomial.field.number(1))

    def _combined(self, operation: Callable[[Any, Any], Any], other: Formula | Number) -> Formula:
        if not isinstance(other, Formula):
            return Formula(operation(self.value, other), self.divisor, self.symbol)
        divisor = self.divisor
        if other.divisor.degree > 0:
            divisor = _with_zeros_of(divisor, other.divisor)
        return Formula(operation(self.value, other.value), divisor, self.symbol)

    def __add__(self, other: Formula | Number) -> Formula:
        return self._combined(add, other)

    def __mul__(self, other: Formula | Number) -> Formula:
        return self._combined(mul, other)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: int) -> Formula:
        if abs(exponent) > HIGHEST_POWER:
            raise InputError(f"has a power above {HIGHEST_POWER}")
        _check_size(self.value, abs(exponent))
        if exponent >= 0:
            return Formula(self.value**exponent, self.divisor)
        if not self.value:
            raise InputError("divides by zero")
        return Formula(self.value**exponent, _with_zeros_of(self.divisor, self.value))


def _constant(tree: Tree, limits: Limits) -> Number:
    """The value of a root or the like, which must be rational and free of the parameter."""
    if names_in(tree):
        raise InputError(NOT_A_QUOTIENT)
    if tree[0] in ("pi", "function"):
        raise InputError(NOT_RATIONAL)
    return rational_of_tree(tree, limits, NOT_RATIONAL)


def from_tree(tree: Tree, functions: FunctionField, limits: Limits) -> Formula:
    """The value of a tree, in which every name is the parameter. A leaf may also be a number."""
    if isinstance(tree, str):
        tree = read_numeral(tree.strip(), limits).value
    if not isinstance(tree, tuple):
        return Formula.of(functions.number(tree))
    operation, *operands = tree
    if operation == "name":
        return Formula.of(functions.parameter)
    if operation in ("+", "*"):
        parts = (from_tree(x, functions, limits) for x in operands)
        return reduce(add if operation == "+" else mul, parts)
    if operation == "^" and not names_in(operands[1]):
        base, written_exponent = operands
        exponent = from_tree(written_exponent, functions, limits).value.at(0)
        if exponent.denominator == 1:
            return from_tree(base, functions, limits) ** int(exponent)
    return Formula.of(functions.number(_constant(tree, limits)))


def tree_of_sympy(x: Any, number: Callable[[Any], Number]) -> Tree:
    """The tree of a sympy expression, which is only walked. `number` reads a constant part."""
    import sympy

    if isinstance(x, sympy.Symbol):
        return "name", x.name
    if x.is_Rational:
        return Fraction(int(x.p), int(x.q))
    if x.is_Add or x.is_Mul:
        return "+" if x.is_Add else "*", *(tree_of_sympy(part, number) for part in x.args)
    if x.is_Pow and x.exp.is_Number:
        exponent = number(x.exp)
        if exponent.denominator == 1:
            return "^", tree_of_sympy(x.base, number), exponent
    if x.free_symbols:
        raise InputError(NOT_A_QUOTIENT)
    return number(x)
