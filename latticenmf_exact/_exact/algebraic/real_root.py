"""One real root θ of an irreducible polynomial, enclosed as tightly as is asked.

The root is pinned down by an interval on which the polynomial is strictly monotone, and refined
by the interval form of Newton's method. See "One real root" in proofs/roots.md.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import arb, arb_poly, fmpq

from ..balls import FIRST_BITS, Ball, Enclosure, ends, precision, rising_precisions

# An `fmpq_poly`.
Polynomial = Any
# Gives a ball around one real number, computed with so many bits. The balls shrink to the number
# as the bits grow; with few bits, one may be infinite.
Encloser = Callable[[int], Ball]


def value_on(polynomial: Polynomial, ball: Ball) -> Ball:
    """A ball that holds the polynomial's value at every point of `ball`."""
    return arb_poly(polynomial.numer().coeffs())(ball) / polynomial.denom()


class RealRoot:
    """The real number that `enclose` describes, which must be a root of `multiple`.

    Attributes:
        polynomial: Its minimal polynomial: the monic irreducible factor that vanishes at it.
        interval: Rational ends, between which it is the only root of that polynomial.
    """

    def __init__(self, multiple: Polynomial, enclose: Encloser) -> None:
        factors = [factor / factor.leading_coefficient() for factor, _ in multiple.factor()[1]]
        for bits in rising_precisions():
            with precision(bits):
                ball = enclose(bits)
                if not ball.is_finite():
                    continue
                # The minimal polynomial always stays. No other factor vanishes at the root, and nor
                # does its own derivative, so a small enough ball ends the search.
                factors = [factor for factor in factors if value_on(factor, ball).contains(0)]
                slope = value_on(factors[0].derivative(), ball)
                if len(factors) == 1 and not slope.contains(0):
                    break
        self.polynomial: Polynomial = factors[0]
        self.interval: Enclosure = ends(ball)
        self._ball, self._first_slope = ball, slope

    def ball(self, bits: int) -> Ball:
        """A ball around the root, with a radius of at most 2^−bits times its size."""
        # The root is rational. Any other is not 0, so a relative accuracy can be reached.
        if self.polynomial.degree() == 1:
            with precision(bits + FIRST_BITS):
                return arb(-self.polynomial[0])
        working_bits = bits + FIRST_BITS
        while self._ball.rel_accuracy_bits() < bits:
            with precision(working_bits):
                narrower = self._newton_step(self._ball)
                if 4 * narrower.rad() < 3 * self._ball.rad():
                    self._ball = narrower
                else:
                    # An exact step at least halves the ball, so rounding was in the way. The
                    # 3/4 is arbitrary: any share strictly between 1/2 and 1 would do.
                    working_bits *= 2
        return self._ball

    def is_alone_in(self, low: Fraction, high: Fraction) -> bool:
        """Whether the polynomial is proved monotone on an interval that holds the root."""
        bits = FIRST_BITS + 2 * (high - low).denominator.bit_length() + int(high).bit_length()
        with precision(bits):
            left, right = (arb(fmpq(x.numerator, x.denominator)) for x in (low, high))
            return not value_on(self.polynomial.derivative(), left.union(right)).contains(0)

    def _newton_step(self, ball: Ball) -> Ball:
        """A part of `ball` that holds the root, by the mean value theorem at its middle."""
        slope = value_on(self.polynomial.derivative(), ball)
        if slope.contains(0):
            # The bound on the derivative over the first ball still holds, and it excludes 0.
            slope = self._first_slope
        middle = ball.mid()
        return ball.intersection(middle - value_on(self.polynomial, middle) / slope)
