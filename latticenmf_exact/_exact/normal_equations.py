"""The two forms in which `nnls.py` is given f(x) = xᵀGx − 2c·x, all in integers.

`GramForm` holds G and c. `ColumnForm` holds A and b, where G = AᵀA and c = Aᵀb, and forms only the
part of G that is needed. The slopes at x are Gx − c, half the gradient.

A `Matrix` holds each column as integers over a denominator, and both forms use the integers alone.
Leaving out a column's denominator only changes the unit of its variable.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from .integers import Vectors, solved
from .matrix import Matrix
from .numbers import Vector, dot

if TYPE_CHECKING:
    from .nnls_proposals import FloatColumns, FloatGram

# From this many unknowns on, lifting is quicker than FLINT's elimination. It was measured.
_LIFTED_SIZE = 40

# Numerators by variable, and their positive denominator. A variable that is left out is 0.
Point = tuple[dict[int, int], int]


class Form(Protocol):
    """G, for any number of right sides. Each form says what its right side is."""

    def column(self, j: int) -> Vector:
        """The right side at which c is column j of G."""

    def solve(self, free: Sequence[int], right: Vector) -> Point:
        """The x that is 0 off `free`, and has slopes 0 on it; or 0 if G is singular there."""

    def slopes(self, point: Point, right: Vector) -> list[int]:
        """Gx − c times the denominator of x, for an x that `solve` gave for this right side."""

    def improved_support(self, point: Point, right: Vector) -> list[int]:
        """The variables that floats find positive, when they go on from this x ≥ 0."""


def _solution(free: Sequence[int], columns: Sequence[Vector], right: Vector) -> Point:
    """The weights, one for each free variable, that combine the columns into `right`.

    The columns make a square matrix. If that is singular, the result is 0.
    """
    if len(free) >= _LIFTED_SIZE:
        from .lifting import lifted_solution

        if lifted := lifted_solution(columns, right):
            numerators, denominator = lifted
            return dict(zip(free, numerators, strict=True)), denominator
    solution = solved(columns, [right]) if free else None
    if solution is None:
        return {}, 1
    (numerators,), denominator = solution
    return dict(zip(free, numerators, strict=True)), denominator


class GramForm:
    """A right side is c."""

    def __init__(self, gram: Matrix) -> None:
        self._gram = gram

    @cached_property
    def floats(self) -> FloatGram:
        from .nnls_proposals import FloatGram

        return FloatGram(self._gram)

    def column(self, j: int) -> Vector:
        return self._gram.columns[j]

    def solve(self, free: Sequence[int], right: Vector) -> Point:
        gram = self._gram.columns
        square = [tuple([gram[k][i] for i in free]) for k in free]
        return _solution(free, square, tuple([right[i] for i in free]))

    def slopes(self, point: Point, right: Vector) -> list[int]:
        x, q = point
        used = [self._gram.columns[k] for k in x]
        return [
            0 if i in x else dot(x.values(), [column[i] for column in used]) - q * c_i
            for i, c_i in enumerate(right)
        ]

    def improved_support(self, point: Point, right: Vector) -> list[int]:
        return self.floats.improved_support(point[0], self.slopes(point, right))


class ColumnForm:
    """A right side is b."""

    def __init__(self, a: Matrix) -> None:
        self._a = a

    @cached_property
    def _columns(self) -> Vectors:
        return Vectors(self._a.columns)

    @cached_property
    def _floats(self) -> FloatColumns:
        from .nnls_proposals import FloatColumns

        return FloatColumns(self._a.columns)

    def column(self, j: int) -> Vector:
        return self._a.columns[j]

    def solve(self, free: Sequence[int], right: Vector) -> Point:
        columns = [self._a.columns[k] for k in free]
        if len(free) in (0, self._a.height):
            # A square system needs no normal equations, whose numbers are twice as long.
            return _solution(free, columns, right)
        *square, c = Vectors([*columns, right]).images(columns)
        return _solution(free, square, c)

    def _residual(self, point: Point, right: Vector) -> list[int]:
        """Ax − b, times the denominator of x. The point is one from `solve`."""
        x, q = point
        if len(x) == self._a.height:
            return [0] * len(right)
        rows = list(zip(*[self._a.columns[k] for k in x], right, strict=True))
        return Vectors(rows).values([*x.values(), -q])

    def slopes(self, point: Point, right: Vector) -> list[int]:
        residual = self._residual(point, right)
        return self._columns.values(residual) if any(residual) else [0] * self._a.width

    def improved_support(self, point: Point, right: Vector) -> list[int]:
        return self._floats.improved_support(point[0], self._residual(point, right))
