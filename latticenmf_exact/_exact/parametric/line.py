"""Real algebraic points, in exact order, and the intervals between them.

A point is a real root of an irreducible integer polynomial. Different polynomials of that kind
share no root, so two points are equal just if they are the same root of the same one. Otherwise
small enough balls around them are disjoint, and show their order.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, total_ordering
from math import ceil, floor, inf
from typing import NamedTuple

from flint import arb, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ..algebraic import enclosures
from ..algebraic.common import as_elements
from ..algebraic.expression import Expression, PolynomialRoot, as_expression, power_product
from ..algebraic.extension import DegreeError
from ..algebraic.functions import power
from ..algebraic.isolation import can_be_isolated, count_roots
from ..algebraic.real_root import Polynomial, RealRoot
from ..balls import FIRST_BITS, Ball, ends, precision, rising_precisions, sign_of_nonzero
from ..numbers import Scalar
from ..rounding import simplest_between
from .costs import Charge, free, words

# A sample is the simplest fraction between these shares of the way along its interval. Any would
# do, but the middle is often a special value, at which floats would see a symmetry by chance.
_SAMPLE_SHARES = Fraction(427, 1000), Fraction(428, 1000)
# The simplest point of an interval keeps this share of its length away from each end.
_MARGIN = Fraction(1, 10)
# Where an interval has no end, its sample is taken as if it were this long.
_LENGTH_IF_UNBOUNDED = 4
# Rough costs of factoring a polynomial: a fixed part, and one for each pair of its coefficients.
_FACTORING_STEPS = 100
_STEPS_PER_PAIR = 2


@total_ordering
@dataclass(frozen=True)
class Point:
    """The real root with this index, from the least, of an irreducible polynomial.

    The coefficients are coprime integers, constant first, and the last is positive. A point also
    compares with the floats ±∞, which stand for the ends of the line.
    """

    coefficients: tuple[int, ...]
    index: int = 0

    @staticmethod
    def of(x: Scalar) -> Point:
        """The point at an integer, a fraction or an element of a number field."""
        rational = x if isinstance(x, int | Fraction) else x.as_rational()
        if rational is not None:
            return Point((-rational.numerator, rational.denominator))
        # x is an eigenvalue of the map that multiplies by it.
        images = [(x * x.field.generator**k).coordinates() for k in range(x.field.degree)]
        minimal = RealRoot(fmpq_mat(images).charpoly(), x.ball).polynomial
        if not can_be_isolated(tuple(map(int, minimal.numer().coeffs())), x.field.limit):
            raise DegreeError(x.field.limit, too_long=True)
        candidates = real_roots(minimal)
        for bits in rising_precisions():
            candidates = [point for point in candidates if point.ball(bits).overlaps(x.ball(bits))]
            if len(candidates) == 1:
                break
        return candidates[0]

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @property
    def words(self) -> int:
        """About the machine words that its polynomial fills."""
        return words(fmpq_poly(list(self.coefficients)))

    def as_rational(self) -> Fraction | None:
        """The point as a fraction, or None if it is irrational."""
        if self.degree > 1:
            return None
        return Fraction(-self.coefficients[0], self.coefficients[1])

    @cached_property
    def expression(self) -> Expression:
        """The point as it is best written: by the quadratic formula, if its degree allows."""
        rational = self.as_rational()
        if rational is not None:
            return as_expression(rational)
        if self.degree > 2:
            return power_product([(PolynomialRoot(self.coefficients, self.index), Fraction(1))])
        c, b, a = self.coefficients
        root = power(as_expression(b * b - 4 * a * c), Fraction(1, 2), limit=2)
        return ((root if self.index else -root) - b) * Fraction(1, 2 * a)

    def number(self) -> Scalar:
        """The point as a fraction, or else as an element of the number field that it generates."""
        rational = self.as_rational()
        if rational is not None:
            return rational
        # A limit on the degree also bounds the length of numbers. This one lets any point pass.
        return as_elements([self.expression], self.degree * self.words)[0]

    def ball(self, bits: int) -> Ball:
        """A ball around the point, computed with so many bits."""
        rational = self.as_rational()
        if rational is None:
            return enclosures.isolated(PolynomialRoot(self.coefficients, self.index)).ball(bits)
        with precision(bits):
            return arb(fmpq(rational.numerator, rational.denominator))

    @cached_property
    def _first_ball(self) -> Ball:
        return self.ball(FIRST_BITS)

    def __reduce__(self) -> tuple[type[Point], tuple[tuple[int, ...], int]]:
        # Arb's balls cannot be pickled.
        return Point, (self.coefficients, self.index)

    def is_root_of(self, polynomial: Polynomial) -> bool:
        rational = self.as_rational()
        if rational is not None:
            return bool(polynomial(fmpq(rational.numerator, rational.denominator)) == 0)
        return bool((polynomial % fmpz_poly(list(self.coefficients))).is_zero())

    def __lt__(self, other: Point | float) -> bool:
        if not isinstance(other, Point):
            return other > 0
        # A comparison of balls is true only if it holds for all their points.
        if self._first_ball < other._first_ball:
            return True
        if self._first_ball > other._first_ball:
            return False

        def difference(bits: int) -> Ball:
            with precision(bits):
                return self.ball(bits) - other.ball(bits)

        return self != other and sign_of_nonzero(difference) < 0


# An end of an interval: a point, or ±∞.
End = Point | float
# The same roots turn up again and again, and a point keeps the ball that it is compared by.
_shared_point = lru_cache(maxsize=2**14)(Point)


def real_roots(polynomial: Polynomial, charge: Charge = free) -> list[Point]:
    """The distinct real roots of a rational polynomial that is not 0, in no particular order.

    Even a short polynomial can have roots that take hours to part, so the work is charged for.
    """
    if polynomial.degree() < 1:
        return []
    charge(_FACTORING_STEPS + _STEPS_PER_PAIR * polynomial.length() * words(polynomial))
    _, factors = polynomial.numer().factor()
    irreducible = (tuple(map(int, factor.coeffs())) for factor, _ in factors)
    return [
        _shared_point(coefficients, index)
        for coefficients in irreducible
        for index in range(count_roots(coefficients, charge))
    ]


class Interval(NamedTuple):
    """The real numbers from `start` to `end`. It is not empty, and may be a single point."""

    start: End
    end: End
    includes_start: bool = False
    includes_end: bool = False

    @staticmethod
    def at(point: Point) -> Interval:
        return Interval(point, point, True, True)

    @property
    def point(self) -> Point | None:
        """Its only point, or None if it has more."""
        return self.start if isinstance(self.start, Point) and self.start == self.end else None

    def holds(self, point: Point) -> bool:
        if point in (self.start, self.end):
            return self.includes_start if point == self.start else self.includes_end
        return self.start < point < self.end

    def meets(self, following: Interval) -> bool:
        """Whether the other begins just where this ends, with no gap and no point in common."""
        return self.end == following.start and self.includes_end != following.includes_start

    def through(self, following: Interval) -> Interval:
        """From the start of this interval to the end of a later one."""
        return Interval(self.start, following.end, self.includes_start, following.includes_end)

    def cut_at(self, points: Iterable[Point]) -> list[Interval]:
        """The interval as single points and open intervals, in order, with these points alone."""
        if self.point is not None:
            return [self]
        cells = []
        start = self.start
        if self.includes_start and isinstance(start, Point):
            cells.append(Interval.at(start))
        for point in sorted({point for point in points if self.start < point < self.end}):
            cells += [Interval(start, point), Interval.at(point)]
            start = point
        cells.append(Interval(start, self.end))
        if self.includes_end and isinstance(self.end, Point):
            cells.append(Interval.at(self.end))
        return cells

    def rational_part(self) -> tuple[Fraction, Fraction]:
        """Two fractions low < high between its ends, which differ. They are near any finite end."""
        attempts = map(self._inner_ends, rising_precisions())
        return next((low, high) for low, high in attempts if low < high)

    def _inner_ends(self, bits: int) -> tuple[Fraction, Fraction]:
        """The upper end of a ball around the start, and the lower end of one around the end."""
        high = ends(self.end.ball(bits))[0] if isinstance(self.end, Point) else None
        if isinstance(self.start, Point):
            _, low = ends(self.start.ball(bits))
        else:
            low = Fraction(floor(high or 0) - _LENGTH_IF_UNBOUNDED)
        if high is None:
            high = Fraction(ceil(low) + _LENGTH_IF_UNBOUNDED)
        return low, high

    def sample(self) -> Fraction:
        """A fraction strictly between its ends, which differ."""
        low, high = self.rational_part()
        first, last = (low + share * (high - low) for share in _SAMPLE_SHARES)
        return Fraction(simplest_between(first, last))

    def simplest(self) -> Point:
        """A point of it that is easy to read. It is rational, unless it is the only one."""
        if self.point is not None:
            return self.point
        low, high = self.rational_part()
        margin = (high - low) * _MARGIN
        return Point.of(simplest_between(low + margin, high - margin))


WHOLE_LINE = Interval(-inf, inf)


def joined(intervals: Iterable[Interval]) -> list[Interval]:
    """Disjoint intervals in ascending order, with those that meet made one."""
    result: list[Interval] = []
    for interval in intervals:
        if result and result[-1].meets(interval):
            result[-1] = result[-1].through(interval)
        else:
            result.append(interval)
    return result
