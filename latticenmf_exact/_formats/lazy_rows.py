"""Rows that are kept in another form, or not made at all, until one is asked for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from math import frexp
from typing import Any

from .._exact.matrix import Matrix
from .._exact.numbers import over_common_denominator

_DOUBLE_PRECISION = 53


def _scaled_column(floats: Sequence[float]) -> tuple[Sequence[int], int]:
    """Integers and one denominator, whose quotients are exactly these doubles.

    A double m·2^e with 1/2 ≤ |m| < 1 is a whole multiple of 2^(e − 53), and so is every larger
    double. So the power of two that makes the smallest one whole makes all of them whole, and
    multiplying by it is exact unless it overflows.
    """
    smallest = min(filter(None, map(abs, floats)), default=1.0)
    _, exponent = frexp(smallest)
    shift = max(0, _DOUBLE_PRECISION - exponent)
    try:
        return list(map(int, map((2.0**shift).__mul__, floats))), 2**shift
    except OverflowError:
        return over_common_denominator(list(map(Fraction, floats)))


class BinaryRows(Sequence[Any]):
    """Rows of finite doubles, which read as the fractions that they are in binary."""

    def __init__(self, floats: Sequence[Sequence[float]]) -> None:
        self._floats = floats

    def __len__(self) -> int:
        return len(self._floats)

    def __getitem__(self, i: Any) -> Any:
        if isinstance(i, slice):
            return BinaryRows(self._floats[i])
        return list(map(Fraction, self._floats[i]))

    def matrix(self) -> Matrix:
        columns = zip(*self._floats, strict=True)
        return Matrix.from_scaled(len(self), map(_scaled_column, columns))


class ComputedRows(Sequence[Any]):
    """Rows that are each computed from their index, when first asked for."""

    def __init__(self, height: int, row: Callable[[int], Sequence[Any]]) -> None:
        self._indices = range(height)
        self._row = cache(row)

    def __len__(self) -> int:
        return len(self._indices)

    def __getitem__(self, i: Any) -> Any:
        chosen = self._indices[i]
        if isinstance(chosen, range):
            return list(map(self._row, chosen))
        return self._row(chosen)


class MatrixRows(Sequence[Any]):
    """The rows of a `Matrix`, which itself is stored by columns.

    As in any table, an irrational entry is given as an `Expression`.
    """

    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix

    def __len__(self) -> int:
        return self._matrix.height

    def __getitem__(self, i: Any) -> Any:
        # Indexing a range resolves slices and negative indices, and raises IndexError.
        chosen = range(len(self))[i]
        if isinstance(chosen, range):
            return list(map(self._row, chosen))
        return self._row(chosen)

    def _row(self, i: int) -> Sequence[Any]:
        if self._matrix.is_rational:
            return self._matrix.row(i)
        from .._exact.algebraic.notation import as_entry

        row: Sequence[Any] = self._matrix.row(i)
        return list(map(as_entry, row))

    def matrix(self) -> Matrix:
        return self._matrix
