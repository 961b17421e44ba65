"""Guesses an algebraic number from many of its digits, by integer relations that LLL finds.

Everything here is a proposal, which the caller must verify in exact arithmetic.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly, fmpz_mat, fmpz_poly

from ..balls import Ball, ends, rising_precisions
from .common import as_elements
from .enclosures import isolated
from .expression import Expression, PolynomialRoot, as_expression, as_one_term, power_product
from .field import Element, NumberField
from .functions import polynomial_root, power
from .isolation import isolating_intervals

# LLL is not shown so many of the last bits. A false relation fits them once in about 2^this times.
_WITHHELD_BITS = 32


class Estimate(NamedTuple):
    """A real number that lies within `error` of `value`."""

    value: Fraction
    error: Fraction

    @property
    def bits(self) -> int:
        """About how many bits are known, the whole part's among them."""
        return int(max(Fraction(1), abs(self.value)) / self.error).bit_length()


def to_bits(x: Element, bits: int) -> Fraction:
    """A fraction that agrees with x to so many bits."""
    rational = x.as_rational()
    if rational is not None:
        return rational
    balls = (x.ball(bits + more) for more in rising_precisions())
    return _middle(next(ball for ball in balls if ball.rel_accuracy_bits() > bits))


def _middle(ball: Ball) -> Fraction:
    return ends(ball.mid())[0]


def _fmpq(x: Fraction) -> fmpq:
    return fmpq(x.numerator, x.denominator)


def _relation(numbers: Sequence[fmpq], error: Fraction) -> list[int] | None:
    """Small integers c with Σ c[k]·numbers[k] = 0 up to the error in each number; or None.

    The lattice is spanned by the unit vectors, each followed by a large multiple of its number.
    A short vector of it has small coefficients and a small sum.
    """
    size, scale = len(numbers), _fmpq(1 / error)
    scaled = [int((x * scale).floor()) for x in numbers]
    lattice = fmpz_mat(size, size + 1)
    for k, x in enumerate(scaled):
        lattice[k, k], lattice[k, size] = 1, x >> _WITHHELD_BITS
    reduced = lattice.lll()
    coefficients = [int(reduced[0, k]) for k in range(size)]
    total = sum(c * x for c, x in zip(coefficients, scaled, strict=True))
    # Each scaled number is off by 1 for its error, and by 1 for the floor.
    return coefficients if abs(total) <= 2 * sum(map(abs, coefficients)) else None


def element_near(x: Estimate, field: NumberField) -> Element | None:
    """The element of the field that x seems to be, or None.

    It is sought as p(θ)/q(θ), from a relation p(θ) − x·q(θ) = 0. Solutions of equations are such
    quotients, and clearing θ from the denominator would lengthen them by a factor of the degree.
    """
    degree, value = field.degree, _fmpq(x.value)
    theta = to_bits(field.generator, x.bits + _WITHHELD_BITS)
    powers = [_fmpq(theta) ** k for k in range(degree)]
    largest_power = (int(abs(theta)) + 1) ** (degree - 1)
    relation = _relation([*powers, *(-value * y for y in powers)], 2 * x.error * largest_power)
    if relation is None:
        return None
    p, q = (field.element(fmpq_poly(part)) for part in (relation[:degree], relation[degree:]))
    return p / q if q else None


def field_near(x: Estimate, degree: int, limit: int) -> NumberField | None:
    """ℚ(x), if x seems to be irrational and a root of a polynomial of at most this degree.

    `limit` is the highest degree that a field built on the result may have.
    """
    # The error in x^k is at most that in x, times the derivative.
    slope = degree * (int(abs(x.value)) + 1) ** (degree - 1)
    relation = _relation([_fmpq(x.value) ** k for k in range(degree + 1)], x.error * slope)
    if relation is None:
        return None
    low, high = _fmpq(x.value - x.error), _fmpq(x.value + x.error)
    for factor, _ in fmpz_poly(relation).factor()[1]:
        if factor.degree() > 1 and factor(low) * factor(high) < 0:
            generator = _generator(tuple(map(int, factor.coeffs())), x, limit)
            return as_elements([generator], limit)[0].field
    return None


def _generator(coefficients: tuple[int, ...], x: Estimate, limit: int) -> Expression:
    """A generator of ℚ(x), for a root x of this irreducible polynomial. It is √d at degree 2."""
    if len(coefficients) == 3:
        c, b, a = coefficients
        root = power(as_expression(b * b - 4 * a * c), Fraction(1, 2), limit)
        surd, _ = as_one_term(root)
        return power_product(surd)
    indices = range(len(isolating_intervals(coefficients)))
    balls = [isolated(PolynomialRoot(coefficients, index)).ball(x.bits) for index in indices]
    distances = [abs(_middle(ball) - x.value) for ball in balls]
    return polynomial_root(coefficients, distances.index(min(distances)), limit)
