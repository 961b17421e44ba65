"""Evaluates an expression in Arb's ball arithmetic.

Each ball holds the true value. In an expression every divisor is nonzero and every radicand
positive, so the balls become finite, and shrink to the value, as the precision grows.

An expression is a sum of terms, each a rational coefficient times a monomial. A monomial is a
product of rational powers of bases: integers ≥ 2, cosines, roots of polynomials, or expressions. A
`Cosine` is cos(turn·π), and a `PolynomialRoot` is the real root of its index, from the least.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, fmpq, fmpq_poly

from ..balls import Ball, ends, precision, rising_precisions
from .expression import Base, Cosine, Expression, Monomial, PolynomialRoot
from .isolation import isolating_intervals, narrowed
from .real_root import RealRoot

# Some twenty decimal digits.
_APPROXIMATION_BITS = 70
# Halving is slow, so a root's first ball is only so much narrower than its precision would allow.
_BITS_PER_HALVING = 8
# Arb takes a root's index as a machine word. A higher root goes through the logarithm.
_HIGHEST_DIRECT_ROOT = 2**31


def ball(x: Expression, bits: int) -> Ball:
    """A ball around x, computed with so many bits."""
    with precision(bits):
        return sum((monomial_ball(m, bits) * _fmpq(c) for m, c in x.terms), arb(0))


@lru_cache(maxsize=4096)
def monomial_ball(monomial: Monomial, bits: int) -> Ball:
    """A ball around Π base^exponent, computed with so many bits."""
    with precision(bits):
        value = arb(1)
        for base, exponent in monomial:
            factor = _base_ball(base, bits)
            if exponent.denominator > _HIGHEST_DIRECT_ROOT:
                value *= factor ** arb(_fmpq(exponent))
            else:
                value *= _whole_power(factor.root(exponent.denominator), exponent.numerator)
        return value


def _whole_power(base: Ball, exponent: int) -> Ball:
    if exponent > 0 and base.contains(0):
        # Arb's own power of a ball around 0 is not finite. `arb(0, 1)` is [−1, 1].
        return arb(0, 1) * base.abs_upper() ** exponent
    return base**exponent


def approximation(x: Expression) -> Fraction:
    """A fraction that agrees with x, which is not zero, to some twenty digits."""
    balls = (ball(x, bits) for bits in rising_precisions())
    return ends(next(b for b in balls if b.rel_accuracy_bits() > _APPROXIMATION_BITS))[0]


def _fmpq(x: Fraction) -> Any:
    return fmpq(x.numerator, x.denominator)


def _base_ball(base: Base, bits: int) -> Ball:
    """A ball around one base, at the precision in force."""
    match base:
        case int():
            return arb(base)
        case Cosine():
            return arb.cos_pi_fmpq(_fmpq(base.turn))
        case PolynomialRoot():
            return isolated(base).ball(bits)
    return ball(base, bits)


@lru_cache(maxsize=4096)
def isolated(root: PolynomialRoot) -> RealRoot:
    """The root, ready to be enclosed as tightly as is asked."""
    interval = isolating_intervals(root.coefficients)[root.index]

    def enclose(bits: int) -> Ball:
        low, high = narrowed(root.coefficients, interval, bits // _BITS_PER_HALVING)
        with precision(bits):
            return arb(_fmpq(low)).union(arb(_fmpq(high)))

    # Once the polynomial is monotone on the ball, Newton's steps take over.
    return RealRoot(fmpq_poly(list(root.coefficients)), enclose)
