"""Exact points and directions, as tuples over any ordered field, and their way from floats."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..._exact.numbers import Scalar

Point = tuple[Scalar, ...]

# The coefficients that come from floats are rounded to this denominator.
_DENOMINATOR = 10**6


def minus(p: Point, q: Point) -> Point:
    return tuple(x - y for x, y in zip(p, q, strict=True))


def divided(p: Point, divisor: Scalar) -> Point:
    reciprocal = Fraction(1) / divisor
    return tuple(x * reciprocal for x in p)


def dot(p: Point, q: Point) -> Scalar:
    return sum((x * y for x, y in zip(p, q, strict=True)), Fraction(0))


def mean(points: Sequence[Point]) -> Point:
    return divided(tuple(map(sum, zip(*points, strict=True))), len(points))


def product(left: Sequence[Point], right: Sequence[Point]) -> list[Point]:
    """The product of two matrices. All three are lists of rows."""
    return [tuple(dot(row, column) for column in zip(*right, strict=True)) for row in left]


def orthogonal_directions(vectors: Sequence[Point], count: int) -> list[Point]:
    """Orthogonal vectors in the span of these, the longest first. `count` is at most their rank.

    This is Gram–Schmidt with pivoting: take the longest vector, and project it out of all. So no
    given vector has a coefficient above 1 in size along any of the directions.
    """
    directions = []
    for _ in range(count):
        longest = max(vectors, key=lambda p: dot(p, p))
        directions.append(longest)
        (coefficient,) = dual_basis([longest])
        remainders = []
        for p in vectors:
            share = dot(p, coefficient)
            remainders.append(minus(p, tuple(share * x for x in longest)))
        vectors = remainders
    return directions


def dual_basis(directions: Sequence[Point]) -> list[Point]:
    """For each of the orthogonal directions u, the functional p ↦ p·u / u·u: p's share of it."""
    return [divided(u, dot(u, u)) for u in directions]


def rational(x: float) -> Fraction:
    return Fraction(round(x * _DENOMINATOR), _DENOMINATOR)


def rational_rows(rows: Sequence[Sequence[float]]) -> list[Point]:
    return [tuple(map(rational, row)) for row in rows]
