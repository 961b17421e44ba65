"""What work on polynomials costs, so that a budget can end it.

Costs are rough, in steps of about a microsecond. They are counted, and never timed.
"""

from __future__ import annotations

from collections.abc import Callable

from ..algebraic.real_root import Polynomial
from .functions import FunctionField, RationalFunction

# Is told the cost of what comes next, and may raise to end the work.
Charge = Callable[[float], None]

# An operation has this fixed part, and one for each word of a coefficient.
OPERATION_STEPS = 10
_WORD_BITS = 64


def free(steps: float) -> None:
    """The `Charge` for work that needs no limit, or has been paid for."""


def words(polynomial: Polynomial) -> int:
    """About the machine words that its coefficients fill."""
    return int(polynomial.length() * (1 + polynomial.numer().height_bits() // _WORD_BITS))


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
        self._charge(OPERATION_STEPS + max(words(numerator), words(denominator)))
        return super().quotient(numerator, denominator)
