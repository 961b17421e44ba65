"""What work on polynomials costs, so that a budget can end it.

Costs are rough, in steps of about a microsecond. They are counted, and never timed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..algebraic.field import Element, NumberField
from ..algebraic.real_root import Polynomial
from .functions import FunctionField, RationalFunction

# Is told the cost of what comes next, and may raise to end the work.
Charge = Callable[[float], None]

# An operation has this fixed part, and one for each word of a coefficient.
_OPERATION_STEPS = 10
_FRACTION_STEPS = 3
_WORD_BITS = 64
# Where long numbers are divided, so many pairs of words are multiplied in a step.
_PRODUCTS_PER_STEP = 100


def free(steps: float) -> None:
    """The `Charge` for work that needs no limit, or has been paid for."""


def words(polynomial: Polynomial) -> int:
    """About the machine words that its coefficients fill."""
    return int(polynomial.length() * (1 + polynomial.numer().height_bits() // _WORD_BITS))


def fraction_steps(size: int) -> float:
    """The cost of one operation on fractions that fill so many words."""
    return _FRACTION_STEPS + size + size**2 / _PRODUCTS_PER_STEP


class ChargedFunctions(FunctionField):
    """The field ℚ(a), with a charge for each sum, product and quotient.

    Attributes:
        operations: The number of those so far.
    """

    def __init__(self, name: str, charge: Charge) -> None:
        super().__init__(name)
        self._charge = charge
        self.operations = 0

    def __eq__(self, other: object) -> bool:
        return other is self

    def __hash__(self) -> int:
        return id(self)

    def quotient(self, numerator: Polynomial, denominator: Polynomial) -> RationalFunction:
        self.operations += 1
        longer = numerator if numerator.length() >= denominator.length() else denominator
        self._charge(_OPERATION_STEPS + words(longer))
        return super().quotient(numerator, denominator)


class _ChargedNumbers(NumberField):
    """A copy of a number field, with a charge for each product and quotient."""

    def __init__(self, field: NumberField, charge: Charge) -> None:
        super().__init__(field.theta, field.written, field.limit)
        self.charge = charge

    def element(self, polynomial: Polynomial) -> Element:
        self.charge(_OPERATION_STEPS + words(polynomial))
        return super().element(polynomial)

    def quotient(self, dividend: Element, divisor: Element) -> Element:
        size = words(divisor.polynomial) + words(self.theta.polynomial)
        self.charge(self.degree * (size + size**2 / _PRODUCTS_PER_STEP))
        return super().quotient(dividend, divisor)


@contextmanager
def charged_number(x: Element, charge: Charge) -> Iterator[Element]:
    """x, such that all arithmetic that stems from it is charged for, until the block ends."""
    field = _ChargedNumbers(x.field, charge)
    try:
        yield Element(field, x.polynomial)
    finally:
        field.charge = free
