"""Powers, roots, cosines and roots of polynomials, as expressions.

A law such as √(y²) = y holds only for some signs. Each sign that is used here is decided exactly,
and every divisor and radicand is checked. An InputError's text goes on from "The entry …".

An expression is a sum of terms, each a rational coefficient times a monomial. A monomial is a
product of rational powers of bases: integers ≥ 2, cosines, roots of polynomials, or expressions. A
base must be positive if its exponent is not whole, and not 0 if that is negative. `power_product`
multiplies powers and takes this on trust, so it is checked here.

`limit` is the highest degree over ℚ that a number field may have. DegreeError refuses a number that
may need more, and says nothing of its value.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpz_poly

from ..._errors import InputError
from ..radicands import partial_factors
from .expression import (
    Base,
    Cosine,
    Expression,
    PolynomialRoot,
    as_expression,
    as_one_term,
    power_product,
    product,
)
from .extension import DegreeError
from .isolation import can_be_isolated, isolating_intervals
from .signs import sign
from .tower import cosine_degree_is_within

_HALF = Fraction(1, 2)


def _alone(base: Base, exponent: Fraction = Fraction(1)) -> Expression:
    return power_product([(base, exponent)])


# cos(turn·π) wherever 0 ≤ turn ≤ 1/2 and its degree is at most 2.
_SIMPLE_COSINES = {
    Fraction(0): as_expression(1),
    Fraction(1, 6): _alone(3, _HALF) * _HALF,
    Fraction(1, 5): (_alone(5, _HALF) + 1) * Fraction(1, 4),
    Fraction(1, 4): _alone(2, _HALF) * _HALF,
    Fraction(1, 3): as_expression(_HALF),
    Fraction(2, 5): (_alone(5, _HALF) - 1) * Fraction(1, 4),
    _HALF: as_expression(0),
}


def power(x: Expression, exponent: Fraction, limit: int) -> Expression:
    """x^exponent. Unless the exponent is whole, x must not be negative; 0⁰ is 1."""
    if exponent.denominator > limit:
        raise DegreeError(limit)
    is_whole = exponent.denominator == 1
    if exponent < 0 or not is_whole:
        x_sign = sign(x, limit)
        if x_sign == 0 and exponent < 0:
            raise InputError("divides by zero")
        if x_sign == 0:
            return as_expression(0)
        if x_sign < 0 and not is_whole:
            raise InputError("is not written in real numbers: it has a root of a negative number")

    # x = coefficient·monomial, where a sum of several terms becomes a single base.
    monomial, coefficient = as_one_term(x)
    if is_whole:
        scale = coefficient**exponent.numerator
        return power_product((base, e * exponent) for base, e in monomial) * scale
    # x is positive, so it is the product of the absolute values of its factors.
    factors: list[tuple[Base, Fraction]] = [(_absolute(base, limit), e) for base, e in monomial]
    # `partial_factors` writes a positive integer as Π base^k, with bases that need not be prime.
    factors += [(base, Fraction(k)) for base, k in partial_factors(abs(coefficient.numerator))]
    factors += [(base, Fraction(-k)) for base, k in partial_factors(coefficient.denominator)]
    return power_product((base, e * exponent) for base, e in factors)


def _absolute(base: Base, limit: int) -> Base:
    # These are always positive: the angle of a `Cosine` lies strictly between 0 and π/2.
    if isinstance(base, int | Cosine):
        return base
    value = _alone(base)
    return base if sign(value, limit) > 0 else -value


def real_root(x: Expression, index: int, limit: int) -> Expression:
    """The real root of this index. An odd root of a negative number is negative."""
    if index == 0:
        raise InputError("has a root of index 0")
    if index % 2 and sign(x, limit) < 0:
        return -power(-x, Fraction(1, index), limit)
    return power(x, Fraction(1, index), limit)


def cosine(turn: Fraction, limit: int) -> Expression:
    """cos(turn·π)."""
    # Bring the turn into [0, 1/2], by the period, cos(2π − x) = cos x and cos(π − x) = −cos x.
    turn %= 2
    if turn > 1:
        turn = 2 - turn
    if turn > _HALF:
        return -cosine(1 - turn, limit)
    if turn in _SIMPLE_COSINES:
        return _SIMPLE_COSINES[turn]
    if not cosine_degree_is_within(turn.denominator, limit):
        raise DegreeError(limit)
    return _alone(Cosine(turn))


def trigonometric(name: str, turn: Fraction, limit: int) -> Expression:
    """The cos, sin, tan, cot, sec or csc of turn·π."""
    if name == "cos":
        return cosine(turn, limit)
    if name == "sin":
        return cosine(_HALF - turn, limit)
    divisor = trigonometric("cos" if name in ("tan", "sec") else "sin", turn, limit)
    reciprocal = power(divisor, Fraction(-1), limit)
    if name in ("sec", "csc"):
        return reciprocal
    return product([trigonometric("sin" if name == "tan" else "cos", turn, limit), reciprocal])


def polynomial_root(coefficients: Sequence[int], index: int, limit: int) -> Expression:
    """The real root of an irreducible polynomial that has this index, from 0 in ascending order.

    The coefficients come constant first. There are at least two, and the last is not 0. sympy
    numbers the complex roots after the real ones, and such an index is refused.
    """
    coefficients = tuple(coefficients)
    degree = len(coefficients) - 1
    if degree > limit:
        raise DegreeError(limit)
    _, factors = fmpz_poly(list(coefficients)).factor()
    # Constant factors are not listed, so the first has the full degree just if it is irreducible.
    if factors[0][0].degree() < degree:
        raise InputError("has a root of a polynomial that is not irreducible")
    if not can_be_isolated(coefficients, limit):
        raise DegreeError(limit, too_long=True)
    if index >= len(isolating_intervals(coefficients)):
        raise InputError("is not written in real numbers")
    if degree == 1:
        return as_expression(Fraction(-coefficients[0], coefficients[1]))
    return _alone(PolynomialRoot(coefficients, index))
