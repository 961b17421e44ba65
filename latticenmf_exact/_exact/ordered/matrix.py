"""The package's `Matrix`, with its entries in an ordered field other than ℚ.

A `Matrix` holds each column as a vector over a positive denominator. Here the vector holds the
entries themselves, and the denominator is 1. So whatever reads only signs, zeros and directions
from `columns` works on both. A rational matrix, or one over another field, may be the second
operand of any operation: both are first taken into one field.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..matrix import Matrix
from ..numbers import Scalar
from . import elimination
from .field import Embedding, OrderedField, divided
from .rays import on_ray


def over_field(
    field: OrderedField, height: int, columns: Iterable[Iterable[Scalar]]
) -> FieldMatrix:
    """The matrix with these columns of integers, fractions and numbers of the field."""
    entries = tuple(tuple(map(field.number, column)) for column in columns)
    return FieldMatrix(height, entries, (1,) * len(entries), field)


@dataclass(frozen=True, eq=False)
class FieldMatrix(Matrix):
    """A matrix over `field`. Each method computes what that of `Matrix` does."""

    def _with(self, height: int, columns: Iterable[Iterable[Scalar]]) -> FieldMatrix:
        return over_field(self.field, height, columns)

    def with_columns(
        self, height: int, columns: Iterable[tuple[Sequence[Scalar], Scalar]]
    ) -> Matrix:
        return self._with(height, (divided(vector, divisor) for vector, divisor in columns))

    def with_sparse_columns(
        self, height: int, columns: Iterable[tuple[Mapping[int, Scalar], Scalar]]
    ) -> Matrix:
        dense = (([entries.get(i, 0) for i in range(height)], q) for entries, q in columns)
        return self.with_columns(height, dense)

    @staticmethod
    def direction(column: Sequence[Scalar]) -> tuple[Scalar, ...]:
        return on_ray(column)

    def _embedded(self, field: OrderedField, embed: Embedding) -> FieldMatrix:
        return over_field(field, self.height, (map(embed, column) for column in self.columns))

    def _in_one_field(self, other: Matrix) -> tuple[FieldMatrix, FieldMatrix]:
        """This matrix and the other, over a field that holds the entries of both."""
        if not isinstance(other, FieldMatrix):
            return self, self._with(other.height, map(other.column, range(other.width)))
        if other.field == self.field:
            return self, other
        field, embed_own, embed_other = self.field.join(other.field)
        return self._embedded(field, embed_own), other._embedded(field, embed_other)

    def in_field_of(self, other: Matrix) -> Matrix:
        return self._in_one_field(other)[0]

    def _take_in(self, rational: Matrix) -> Matrix:
        return self._in_one_field(rational)[1]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        left, right = self._in_one_field(other)
        return left.shape == right.shape and left.columns == right.columns

    def __hash__(self) -> int:
        return hash(self.shape)

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        i, j = place
        return self.columns[j][i]

    def column_sum(self, j: int) -> Scalar:
        return self.field.number(sum(self.columns[j]))

    def strings(self) -> list[list[str]]:
        return [list(map(self.field.stored, row)) for row in self.rows()]

    def narrowed(self) -> Matrix:
        columns = [
            [self[i, j].as_rational() for i in range(self.height)] for j in range(self.width)
        ]
        if any(x is None for column in columns for x in column):
            return self
        return Matrix.from_columns(self.height, columns)

    def approximation(self) -> Matrix:
        near = [list(map(self.field.approximation, column)) for column in self.columns]
        return Matrix.from_columns(self.height, near)

    def transpose(self) -> Matrix:
        return self._with(self.width, self.rows())

    def take_columns(self, columns: Sequence[int]) -> Matrix:
        return self._with(self.height, (self.columns[j] for j in columns))

    def beside(self, *others: Matrix) -> Matrix:
        whole = self
        for other in others:
            left, right = whole._in_one_field(other)
            whole = left._with(self.height, left.columns + right.columns)
        return whole

    def contents(self) -> list[Scalar]:
        """For each column, the size of its first nonzero entry; 1 if it is zero."""
        return [abs(next(filter(None, column), Fraction(1))) for column in self.columns]

    def total(self) -> Scalar:
        return self.field.number(sum(map(sum, self.columns)))

    def squared_norm(self) -> Scalar:
        return self.field.number(sum(x * x for column in self.columns for x in column))

    def scale_columns(self, factors: Iterable[Scalar]) -> Matrix:
        pairs = zip(self.columns, factors, strict=True)
        return self._with(self.height, ([x * factor for x in column] for column, factor in pairs))

    @cached_property
    def is_nonnegative(self) -> bool:
        return not any(x < 0 for column in self.columns for x in column)

    def _entrywise(self, operation: Callable[[Scalar, Scalar], Scalar], other: Matrix) -> Matrix:
        if self.shape != other.shape:
            raise ValueError(f"cannot add {self.shape} and {other.shape}")
        left, right = self._in_one_field(other)
        pairs = zip(left.columns, right.columns, strict=True)
        return left._with(self.height, (map(operation, u, v) for u, v in pairs))

    def __matmul__(self, other: Matrix) -> Matrix:
        if self.width != other.height:
            raise ValueError(f"cannot multiply {self.shape} by {other.shape}")
        left, right = self._in_one_field(other)
        rows = left.rows()

        def times(column: Sequence[Scalar]) -> list[Scalar]:
            used = [k for k, x in enumerate(column) if x]
            return [sum(row[k] * column[k] for k in used) for row in rows]

        return left._with(self.height, map(times, right.columns))

    def independent_rows(self) -> tuple[int, ...]:
        return tuple(elimination.independent_vectors(self.rows()))

    def solve(self, other: Matrix) -> Matrix:
        left, right = self._in_one_field(other)
        solution = elimination.coordinates(left.columns, right.columns)
        if solution is None:
            raise ZeroDivisionError("the matrix is singular")
        return left._with(self.width, solution)

    def is_product(self, left: Matrix, right: Matrix) -> bool:
        return left.width == right.height and self == left @ right
