"""The basic set of a nonnegative matrix, its basic function β, and the polytope K of β's values.

A is n×m and has rank r. A basic set is r independent rows of A, and K is a convex hull.

These are the fast engine's steps 1 to 5, and all but `polytope` serve other fields too. The basic
set spans the rows of A, so its column i determines column i of A, and β(i) is that column scaled to
sum to 1. Only its direction matters, so a value of β is held as a *point*: over ℚ, the shortest
integer vector in that direction. See equation (1) of proofs/factorization.md.

A `Matrix` holds column i as the integer vector `columns[i]` over `denominators[i]`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .._exact.matrix import Matrix
from .._exact.numbers import Vector
from .._geometry.hull import Hull
from .._geometry.supports import support
from .._geometry.vertices import convex_hull
from .._runtime.work import Work
from .choices import Choices


def basic_set(a: Matrix) -> tuple[int, ...]:
    """The indices of the first r independent rows: going down, each that those kept do not span."""
    return a.independent_rows()


@dataclass(frozen=True)
class BasicFunction:
    """β(i) = (y_1(i), …, y_r(i)) / y(i), for the basic set y_1, …, y_r and its sum y.

    Attributes:
        rows: The indices in A of the basic set.
        vectors: The basic set, as the rows of an r×m matrix.
        points: The μ distinct values of β in order of appearance, as primitive integer vectors.
        point_of: For each column, the index in `points` of its value. None for a zero column.
        first_column: For each of the `points`, the first column that takes it.
    """

    rows: tuple[int, ...]
    vectors: Matrix
    points: list[Vector]
    point_of: list[int | None]
    first_column: list[int]

    @property
    def rank(self) -> int:
        return len(self.rows)

    def y(self, column: int) -> Fraction:
        """The sum y of the basic set, at this column. It is 0 only for a zero column of A."""
        return self.vectors.column_sum(column)

    def representatives(self) -> list[int | None]:
        """For each column, the first column with the same value of β. None for a zero column."""
        return [None if p is None else self.first_column[p] for p in self.point_of]

    def values(self, columns: Sequence[int]) -> Matrix:
        """The matrix of r rows whose columns are β(i) for these i, and zero for a zero column."""
        # A column's denominator cancels in β(i). A zero column has the sum 0, and is put over 1.
        numerators = (self.vectors.columns[i] for i in columns)
        return self.vectors.with_columns(self.rank, ((v, sum(v) or 1) for v in numerators))

    def value(self, column: int) -> list[Fraction]:
        """β at this column, or zeros for a zero column."""
        return self.values([column]).column(0)

    def chosen_nodes(self, standard: Sequence[int], choices: Choices) -> tuple[int, ...]:
        """The nodes in the caller's order of the vertices, or else in their `standard` order."""

        def independent(columns: Sequence[int]) -> Sequence[int]:
            return self.vectors.take_columns(columns).transpose().independent_rows()

        return choices.checked_nodes(standard, self.representatives(), self.rank, independent)


def basic_function(a: Matrix, rows: tuple[int, ...]) -> BasicFunction:
    """β for the basic set `rows`, which must be a basis of the row space of A.

    As the entries are nonnegative, two columns have the same value of β exactly when their
    directions are equal. A column that is zero on the basic set is zero in A, and has none.
    """
    vectors = a.take_rows(rows)
    index_of: dict[Vector, int] = {}
    point_of: list[int | None] = []
    first_column: list[int] = []
    for i, column in enumerate(vectors.columns):
        if not any(column):
            point_of.append(None)
            continue
        # A value that was not met before gets the next index.
        index = index_of.setdefault(vectors.direction(column), len(index_of))
        point_of.append(index)
        if index == len(first_column):
            first_column.append(i)
    return BasicFunction(rows, vectors, list(index_of), point_of, first_column)


def chosen_basic_function(a: Matrix, choices: Choices) -> BasicFunction:
    """β for the caller's basic set, or else for the standard one."""

    def independent(rows: Sequence[int]) -> Sequence[int]:
        return basic_set(a.take_rows(rows))

    return basic_function(a, choices.checked_rows(basic_set(a), a.height, independent))


def polytope(a: Matrix, beta: BasicFunction, work: Work) -> Hull:
    """K, the convex hull of β's values. Its `vertices` are indices into `beta.points`.

    They come in the standard order: ascending, with the first r independent ones moved to the
    front. Every row of A is a nonnegative linear functional on K, so its zeros mark out a face. The
    search is therefore given each point's support in A, as a bit set of rows, to narrow it down.
    """
    columns = (a.columns[i] for i in beta.first_column)
    every_row = (1 << a.height) - 1
    supports = [every_row if all(column) else support(column) for column in columns]
    return convex_hull(beta.points, supports, work)
