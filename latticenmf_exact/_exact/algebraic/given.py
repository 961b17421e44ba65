"""The number field ℚ(θ) that a file gives by θ's polynomial and an interval, once all is checked.

An InputError's text goes on from "The field". `limit` is the highest degree that it may have.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache, partial

from flint import fmpq, fmpq_poly, fmpz_poly

from ..._errors import InputError
from ..balls import Enclosure, sign_of_nonzero
from . import enclosures
from .common import as_elements
from .expression import Expression, PolynomialRoot, power_product
from .extension import DegreeError
from .field import Element, NumberField, generated_by
from .isolation import can_be_isolated, isolating_intervals

# The bits that the polynomial may have in all, for each unit of the limit. No field that this
# package builds has more (extension.py).
_BITS_PER_DEGREE = 2**13


def _only_root(coefficients: tuple[int, ...], interval: Enclosure, limit: int) -> Expression:
    """The one root in the interval of an irreducible polynomial. No end can be a root of it."""
    if not can_be_isolated(coefficients, limit):
        raise DegreeError(limit, too_long=True)
    low, high = interval
    inside = []
    for index, (least, most) in enumerate(isolating_intervals(coefficients)):
        root = power_product([(PolynomialRoot(coefficients, index), Fraction(1))])
        # Only where its own interval holds an end is a ball needed.
        is_above = low < least or (low < most and _is_positive(root - low))
        is_below = most < high or (least < high and not _is_positive(root - high))
        if is_above and is_below:
            inside.append(root)
    if len(inside) != 1:
        raise InputError(f"has {len(inside)} roots of its polynomial in its interval, and needs 1")
    return inside[0]


def _is_positive(x: Expression) -> bool:
    """For a number that is not 0."""
    return sign_of_nonzero(partial(enclosures.ball, x)) > 0


def _is_that_root(
    x: Expression, coefficients: Sequence[int], interval: Enclosure, limit: int
) -> bool:
    """Whether x is a root of the polynomial, and lies in the interval."""
    (element,) = as_elements([x], limit)
    value = element.field.number(0)
    for coefficient in reversed(coefficients):
        value = value * element + coefficient
    return not value and interval[0] < element < interval[1]


@lru_cache(maxsize=16)
def field_of_root(
    coefficients: tuple[int, ...], interval: Enclosure, closed: Expression | None, limit: int
) -> NumberField:
    """ℚ(θ), for the only root θ in the interval. `closed`, if given, must be that number.

    The coefficients come constant first. There are at least three, and the last is not 0.
    """
    polynomial = fmpz_poly(list(coefficients))
    if polynomial.degree() * polynomial.height_bits() > limit * _BITS_PER_DEGREE:
        raise DegreeError(limit, too_long=True)
    # Constant factors are not listed, so the first has the full degree just if it is irreducible.
    if polynomial.factor()[1][0][0].degree() < polynomial.degree():
        raise InputError("has a polynomial that is not irreducible")
    if closed is None:
        return generated_by(_only_root(coefficients, interval, limit), coefficients, limit)
    if not _is_that_root(closed, coefficients, interval, limit):
        raise InputError("has a closed form that is no root of its polynomial in its interval")
    field = generated_by(closed, coefficients, limit)
    # An interval that this package wrote passes the quick test.
    if not field.theta.is_alone_in(*interval):
        _only_root(coefficients, interval, limit)
    return field


def with_coefficients(field: NumberField, coefficients: Sequence[Fraction]) -> Element:
    """The polynomial in θ that has these coefficients, constant first."""
    return field.element(fmpq_poly([fmpq(c.numerator, c.denominator) for c in coefficients]))
