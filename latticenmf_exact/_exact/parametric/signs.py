"""The signs of rational functions along an interval, from the real roots of their two polynomials.

Those roots cut the interval into cells: single points, and open intervals. On a cell each function
has one sign, or is undefined. Nothing here depends on how a function was computed, so it can check
what a sweep has found.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..algebraic.real_root import Polynomial, value_on
from ..balls import Ball, precision, sign_of_nonzero
from .costs import Charge
from .functions import RationalFunction
from .line import Interval, Point, real_roots


def cells(
    interval: Interval, functions: Iterable[RationalFunction], charge: Charge
) -> list[Interval]:
    """The interval, cut wherever one of the functions is zero or undefined."""
    polynomials = {str(p): p for f in functions for p in (f.numerator, f.denominator)}
    return interval.cut_at(root for p in polynomials.values() for root in real_roots(p, charge))


def sign_at(function: RationalFunction, point: Point) -> int | None:
    """−1, 0 or 1; or None if the function is undefined there."""
    below = _polynomial_sign(function.denominator, point)
    return below * _polynomial_sign(function.numerator, point) if below else None


def _polynomial_sign(polynomial: Polynomial, point: Point) -> int:
    def value(bits: int) -> Ball:
        with precision(bits):
            return value_on(polynomial, point.ball(bits))

    return 0 if point.is_root_of(polynomial) else sign_of_nonzero(value)
