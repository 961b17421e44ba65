"""Describes a real algebraic point exactly, and the numbers of its field by way of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import count, pairwise
from math import floor

from flint import fmpq_mat, fmpq_poly

from ..balls import Enclosure, ends, rising_precisions
from ..numbers import Scalar, scientific
from .functions import FunctionField, RationalFunction
from .line import Point, real_roots

# The significant digits of a point, and the decimal places of its isolating interval, unless its
# neighbours are too near for that. Both are simply chosen.
_FEWEST_DIGITS = 6
_FEWEST_DECIMALS = 6
# A stand-in errs by less than one part in so many of any gap, which no picture could show.
_GAP_IN_WIDTHS = 10**4


def _enclosures(point: Point) -> Iterable[Enclosure]:
    rational = point.as_rational()
    if rational is not None:
        return [(rational, rational)]
    return (ends(point.ball(bits)) for bits in rising_precisions())


def _rounded(point: Point, digits: int) -> str:
    """The point, correctly rounded: it is enclosed until both ends round alike."""
    pairs = ([scientific(x, digits) for x in enclosure] for enclosure in _enclosures(point))
    return next(low for low, high in pairs if low == high)


def _with_zeros(written: str, digits: int) -> str:
    """A rounded number with the zeros at its end restored, which show how far it is right."""
    mantissa, e, exponent = written.partition("e")
    missing = digits - len(mantissa.replace(".", "").lstrip("-0"))
    if missing > 0:
        mantissa += ("" if "." in mantissa else ".") + "0" * missing
    return mantissa + e + exponent


def _conjugates(point: Point) -> set[Point]:
    """The other real roots of its polynomial."""
    return set(real_roots(fmpq_poly(list(point.coefficients)))) - {point}


def telling_decimal(point: Point, neighbours: Iterable[Point] = ()) -> str:
    """The point, to digits that no neighbour and no other root of its polynomial shares."""
    rivals = _conjugates(point) | (set(neighbours) - {point})
    for digits in count(_FEWEST_DIGITS):
        written = _rounded(point, digits)
        rivals = {rival for rival in rivals if _rounded(rival, digits) == written}
        if not rivals:
            break
    return written if point.degree == 1 else _with_zeros(written, digits)


def stand_ins(points: Sequence[Point]) -> list[Fraction]:
    """For points in ascending order, fractions that ascend too, with nearly the same gaps."""
    for bits in rising_precisions():
        balls = [ends(point.ball(bits)) for point in points]
        widest = max((high - low for low, high in balls), default=0)
        if all(right[0] - left[1] > _GAP_IN_WIDTHS * widest for left, right in pairwise(balls)):
            break
    return [low for low, _ in balls]


def isolating_interval(point: Point) -> Enclosure:
    """Two neighbouring decimals around an irrational point, and no other root of its polynomial."""
    others, decimals = _conjugates(point), _FEWEST_DECIMALS
    while True:
        unit = Fraction(1, 10**decimals)
        floors = ((floor(low / unit), floor(high / unit)) for low, high in _enclosures(point))
        low = unit * next(one for one, other in floors if one == other)
        if not any(Point.of(low) < other < Point.of(low + unit) for other in others):
            return low, low + unit
        decimals *= 2


def as_polynomials(point: Point, functions: FunctionField) -> Callable[[Scalar], RationalFunction]:
    """Takes a number of the point's field to the polynomial of least degree with that value there.

    The powers of the point below its degree are a basis of that field.
    """
    if point.degree == 1:
        return functions.number
    x = point.number()
    from_basis = fmpq_mat([(x**k).coordinates() for k in range(point.degree)]).inv()

    def polynomial(number: Scalar) -> RationalFunction:
        coefficients = fmpq_mat([x.field.number(number).coordinates()]) * from_basis
        return RationalFunction(functions, fmpq_poly(coefficients.entries()), fmpq_poly([1]))

    return polynomial
