"""Someone's factors W and H beside A, and the measures of error that verdicts rest on.

The errors that are held against rtol are exact and relative. So scaling A and one factor by the
same positive number changes none, unless A = 0. They are defined in docs/oracle.md, "Tolerances".

A `Matrix` holds its column j as the integers `columns[j]` over `denominators[j]`. Where only the
direction of a column matters, the integers serve alone.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..._exact.matrix import Matrix
from ..._exact.numbers import Vector
from ..._exact.numerical import SAMPLE_SIZE, numerical_rank
from ..._method.solution import Solution
from ..._method.steps import factor

# About float32's machine epsilon: A may have been computed in that type, whatever holds it now.
_LEAST_NOISE = Fraction(1, 10**7)


def max_norm(matrix: Matrix, j: int) -> Fraction:
    """The largest absolute entry of column j."""
    return Fraction(max(map(abs, matrix.columns[j]), default=0), matrix.denominators[j])


def column_sum(matrix: Matrix, j: int) -> Fraction:
    return Fraction(sum(matrix.columns[j]), matrix.denominators[j])


def direction_distance(u: Vector, v: Vector) -> Fraction:
    """‖u/‖u‖ − v/‖v‖‖ in the 1-norm, which lies between 0 and 2.

    A zero vector has no direction, and counts as 2 away from everything.
    """
    u_norm, v_norm = sum(map(abs, u)), sum(map(abs, v))
    if not u_norm or not v_norm:
        return Fraction(2)
    difference = sum(abs(x * v_norm - y * u_norm) for x, y in zip(u, v, strict=True))
    return Fraction(difference, u_norm * v_norm)


def _index_of_largest(vector: Vector) -> int:
    return max(range(len(vector)), key=lambda k: abs(vector[k]))


class WorstEntry(NamedTuple):
    """The entry of a residual whose relative error is largest."""

    relative_error: Fraction
    row: int
    column: int


@dataclass(frozen=True)
class Trial:
    """A ≥ 0 (n × m), claimed factors W (n × k) and H (k × m), and the relative error allowed.

    W and H may have any signs. They may even have the wrong shapes: what needs WH may be read only
    if `shapes_fit`.
    """

    a: Matrix
    w: Matrix
    h: Matrix
    rtol: Fraction

    @property
    def shapes_fit(self) -> bool:
        """Whether WH exists and has the shape of A."""
        return self.w.width == self.h.height and (self.w.height, self.h.width) == self.a.shape

    @cached_property
    def rank(self) -> int:
        """The exact rank of A."""
        return self.a.rank()

    @cached_property
    def numerical_rank(self) -> int:
        """The rank of a sample of A above its noise, which is taken to be rtol or float32's.

        Floats find it. So it may help to explain a failure, and never decides whether there is one.
        """
        noise = min(max(self.rtol, _LEAST_NOISE), Fraction(1))
        return min(self.rank, numerical_rank(self.a, float(noise)))

    @property
    def looks_rounded(self) -> bool:
        """Whether part of A's exact rank seems to be noise.

        The sample has at most SAMPLE_SIZE rows and columns, so it cannot show a higher rank.
        """
        return self.numerical_rank < min(self.rank, SAMPLE_SIZE)

    @cached_property
    def solution(self) -> Solution:
        """The exact factorization A = FV that the lattice-subspace method gives."""
        return factor(self.a)

    @cached_property
    def product(self) -> Matrix:
        return self.w @ self.h

    @cached_property
    def residual(self) -> Matrix:
        return self.product - self.a

    @cached_property
    def column_scales(self) -> list[Fraction]:
        """For each column of A, what an error in it is relative to: its largest entry.

        A zero column takes the largest entry of A, or 1 if A = 0.
        """
        norms = [max_norm(self.a, j) for j in range(self.a.width)]
        largest = max(norms) or Fraction(1)
        return [norm or largest for norm in norms]

    @cached_property
    def _row_scales(self) -> list[Fraction]:
        """For each row of A, its largest entry."""
        rows = self.a.transpose()
        return [max_norm(rows, i) for i in range(rows.width)]

    def _worst_entry(self, residual: Matrix) -> WorstEntry:
        """The entry of an n × m residual that is largest relative to its column or its row of A.

        Columns alone would let a small row be lost. In a zero row, only the columns count.
        """
        rows = residual.transpose()
        by_column = [max_norm(residual, j) / scale for j, scale in enumerate(self.column_scales)]
        by_row = [
            max_norm(rows, i) / scale if scale else Fraction(0)
            for i, scale in enumerate(self._row_scales)
        ]
        if max(by_row) > max(by_column):
            i = by_row.index(max(by_row))
            return WorstEntry(by_row[i], i, _index_of_largest(rows.columns[i]))
        j = by_column.index(max(by_column))
        return WorstEntry(by_column[j], _index_of_largest(residual.columns[j]), j)

    @cached_property
    def worst_entry(self) -> WorstEntry:
        """Where WH is farthest from A, relative to the largest entry of A's column or row."""
        return self._worst_entry(self.residual)

    @property
    def relative_error(self) -> Fraction:
        return self.worst_entry.relative_error

    def accepts(self, product: Matrix) -> bool:
        """Whether this n × m matrix, in place of WH, would be A within rtol."""
        return self._worst_entry(product - self.a).relative_error <= self.rtol

    @cached_property
    def largest_residual(self) -> tuple[int, int, Fraction]:
        """(row, column, entry) for the entry of WH − A that is largest in absolute value."""
        j = max(range(self.a.width), key=lambda column: max_norm(self.residual, column))
        i = _index_of_largest(self.residual.columns[j])
        return i, j, self.residual[i, j]

    @cached_property
    def negative_entries(self) -> list[tuple[str, int, int, Fraction]]:
        """("W" or "H", row, column, entry) for each negative entry."""
        factors = (("W", self.w), ("H", self.h))
        return [(name, *entry) for name, matrix in factors for entry in matrix.negative_entries()]
