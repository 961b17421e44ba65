"""A real number field ℚ(θ), with +, −, ×, ÷ and a sign.

An element is a rational polynomial in θ, reduced modulo θ's minimal polynomial. It is zero just
when that polynomial is, and otherwise a small enough ball around θ shows its sign. See "The field"
in proofs/roots.md.

θ is a `RealRoot`: its `polynomial` is the minimal one, and `ball(bits)` encloses it ever more
tightly as the bits grow.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache, partial, total_ordering
from math import floor
from typing import Any

from flint import arb, fmpq, fmpq_mat, fmpq_poly

from ..balls import Ball, ends, precision, rising_precisions, sign_of_nonzero
from ..numbers import Number
from ..ordered.field import Embedding, OrderedField
from . import enclosures
from .expression import Expression, as_expression
from .real_root import Polynomial, RealRoot, value_on

# An approximation agrees with its number to so many bits: more than a double holds.
_APPROXIMATION_BITS = 70
# Elimination in a field of low degree runs in Python, and so takes about this many times longer.
_OVERHEAD = 10


class NumberField:
    """The rational polynomials in the real algebraic number θ. It is an `OrderedField`.

    Attributes:
        theta: θ, with its minimal polynomial and an isolating interval.
        written: θ in terms of the roots and cosines that it was built from. It tells fields apart.
        limit: The highest degree that a field built on this one may have.
    """

    def __init__(self, theta: RealRoot, written: Expression, limit: int) -> None:
        self.theta, self.written, self.limit = theta, written, limit
        self.degree: int = theta.polynomial.degree()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NumberField) and self.written == other.written

    def __hash__(self) -> int:
        return hash(self.written)

    def __reduce__(self) -> tuple[Any, ...]:
        # Arb's balls cannot be pickled, so θ is isolated anew.
        coefficients = tuple(map(int, self.theta.polynomial.numer().coeffs()))
        return generated_by, (self.written, coefficients, self.limit)

    @property
    def work_per_number(self) -> float:
        return _OVERHEAD + self.degree**2 / 2

    @property
    def generator(self) -> Element:
        """θ itself."""
        return self.element(fmpq_poly([0, 1]))

    def element(self, polynomial: Polynomial) -> Element:
        """The value of a rational polynomial at θ."""
        return Element(self, polynomial % self.theta.polynomial)

    def quotient(self, dividend: Element, divisor: Element) -> Element:
        """The quotient q, from the linear equations divisor·q = dividend in q's coefficients.

        Euclid's algorithm would pass through a resultant, which is far longer than q.
        """
        # Column k of the matrix holds the coefficients of divisor·θ^k.
        multiples, theta = [divisor], self.generator
        while len(multiples) < self.degree:
            multiples.append(multiples[-1] * theta)
        matrix = fmpq_mat([x.coordinates() for x in multiples]).transpose()
        q = matrix.solve(fmpq_mat([dividend.coordinates()]).transpose(), algorithm="dixon")
        return Element(self, fmpq_poly(q.entries()))

    def number(self, x: Element | Number) -> Element:
        """An integer, a fraction or one of this field's elements, as one of its elements."""
        if not isinstance(x, Element):
            return Element(self, fmpq_poly([fmpq(x.numerator, x.denominator)]))
        if x.field is not self and x.field != self:
            raise ValueError("these numbers belong to different fields")
        return x

    def approximation(self, x: Element) -> Fraction:
        """A fraction that agrees with x to some twenty digits, or x itself if it is rational."""
        rational = x.as_rational()
        if rational is not None:
            return rational
        balls = map(x.ball, rising_precisions())
        return ends(next(b for b in balls if b.rel_accuracy_bits() > _APPROXIMATION_BITS).mid())[0]

    def stored(self, x: Element) -> str:
        """x as a polynomial in θ, such as `1/2 - 3*theta^2`."""
        from .notation import stored

        return stored(x)

    def join(self, other: OrderedField) -> tuple[OrderedField, Embedding, Embedding]:
        """A field that holds both, with the embeddings of this one and of the other."""
        from .common import compositum

        assert isinstance(other, NumberField)
        return compositum(self, other)


@lru_cache(maxsize=64)
def generated_by(theta: Expression, coefficients: tuple[int, ...], limit: int) -> NumberField:
    """ℚ(θ), where θ is a root of the polynomial with these coefficients, constant first."""
    root = RealRoot(fmpq_poly(list(coefficients)), partial(enclosures.ball, theta))
    return NumberField(root, theta, limit)


def _unpickled(field: NumberField, numerators: list[int], denominator: int) -> Element:
    return Element(field, fmpq_poly(numerators, denominator))


@total_ordering
class Element:
    """The number `polynomial`(θ), where the polynomial's degree is less than the field's.

    Integers and fractions may stand on either side of an operator.
    """

    __slots__ = ("_sign", "field", "polynomial")

    def __init__(self, field: NumberField, polynomial: Polynomial) -> None:
        self.field, self.polynomial = field, polynomial
        self._sign: int | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.field, *self.over_common_denominator())

    def _operand(self, other: Element | Number) -> Any:
        """The other number, as FLINT can add it to a polynomial or multiply one by it."""
        return other if type(other) is int else self.field.number(other).polynomial

    def __add__(self, other: Element | Number) -> Element:
        return Element(self.field, self.polynomial + self._operand(other))

    def __neg__(self) -> Element:
        return Element(self.field, -self.polynomial)

    def __sub__(self, other: Element | Number) -> Element:
        return Element(self.field, self.polynomial - self._operand(other))

    def __rsub__(self, other: Number) -> Element:
        return -self + other

    def __mul__(self, other: Element | Number) -> Element:
        return self.field.element(self.polynomial * self._operand(other))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Element | Number) -> Element:
        divisor = self.field.number(other)
        if not divisor:
            raise ZeroDivisionError("division by zero in a number field")
        if divisor.polynomial.degree() == 0 or not self:
            return Element(self.field, self.polynomial / divisor.polynomial.leading_coefficient())
        return self.field.quotient(self, divisor)

    def __rtruediv__(self, other: Number) -> Element:
        return self.field.number(other) / self

    def over_common_denominator(self) -> tuple[list[int], int]:
        """The coefficients of its polynomial, constant first, as integers and their denominator."""
        return list(map(int, self.polynomial.numer().coeffs())), int(self.polynomial.denom())

    def coordinates(self) -> list[Any]:
        """Its coefficients of 1, θ, θ², …, as many as the field's degree, as FLINT's fractions."""
        return [self.polynomial[k] for k in range(self.field.degree)]

    def __pow__(self, exponent: int) -> Element:
        if exponent < 0:
            return (1 / self) ** -exponent
        if exponent == 0:
            return self.field.number(1)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Element | int | Fraction):
            return NotImplemented
        return not self - other

    def __lt__(self, other: Element | Number) -> bool:
        is_zero = type(other) is int and other == 0
        return (self if is_zero else self - other).sign() < 0

    def __abs__(self) -> Element:
        return -self if self < 0 else self

    def __floor__(self) -> int:
        balls = map(self.ball, rising_precisions())
        _, high = ends(next(ball for ball in balls if ball.rad() < 1))
        whole = floor(high)
        while self < whole:
            whole -= 1
        return whole

    def __str__(self) -> str:
        from .notation import formula

        return formula(self)

    def __repr__(self) -> str:
        return f"<{self.field.stored(self)}>"

    def __hash__(self) -> int:
        rational = self.as_rational()
        if rational is not None:
            return hash(rational)
        numerators, denominator = self.over_common_denominator()
        return hash((*numerators, denominator))

    def as_rational(self) -> Fraction | None:
        """The number as a fraction, or None if it is irrational."""
        if self.polynomial.degree() > 0:
            return None
        constant = self.polynomial[0]
        return Fraction(int(constant.p), int(constant.q))

    def height_bits(self) -> int:
        """The length of the longest integer in its polynomial, over a common denominator."""
        return int(max(self.polynomial.numer().height_bits(), self.polynomial.denom().bit_length()))

    def ball(self, bits: int) -> Ball:
        """A ball around the number, computed with so many bits."""
        with precision(bits):
            return value_on(self.polynomial, self.field.theta.ball(bits))

    def sign(self) -> int:
        """−1, 0 or 1."""
        if self._sign is None:
            self._sign = sign_of_nonzero(self.ball) if self else 0
        return self._sign


RATIONALS = NumberField(RealRoot(fmpq_poly([0, 1]), lambda bits: arb(0)), as_expression(0), 1)
