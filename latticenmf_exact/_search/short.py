"""Divides the rows and columns of a matrix by positive numbers, exactly, to make it short.

Over ℚ that leaves short integers. So it does over a number field, if the matrix is a rational one
with rescaled rows and columns. The matrix is n × m and nonnegative, with no zero row or column.
"""

from __future__ import annotations

from fractions import Fraction
from operator import mul

from .._exact.matrix import Matrix
from .._exact.numbers import Scalar

# The search makes no field of a higher degree over ℚ. Past it, LLL takes many budgets.
MOST_DEGREE = 16


def shortened(a: Matrix) -> tuple[Matrix, list[Scalar]]:
    """A short matrix B, and the n + m contents c with A[i, j] = c[i]·B[i, j]·c[n + j]."""
    if a.is_rational:
        return _short_integers(a)
    scales = _forest_scales(a)
    normal = rescaled(a, [1 / scale for scale in scales]).narrowed()
    if normal.is_rational:
        integers, contents = _short_integers(normal)
        return integers, list(map(mul, scales, contents))
    if sum(entry_bits(normal)) < sum(entry_bits(a)):
        return normal, scales
    return a, [Fraction(1)] * len(scales)


def rescaled(a: Matrix, scales: list[Scalar]) -> Matrix:
    """A with its n rows and then its m columns multiplied by these numbers."""
    of_rows, of_columns = scales[: a.height], scales[a.height :]
    return a.scale_columns(of_columns).transpose().scale_columns(of_rows).transpose()


def entry_bits(a: Matrix) -> list[int]:
    """The length of each entry of an integer matrix, or of one over a number field."""
    if a.is_rational:
        return [x.bit_length() for column in a.columns for x in column]
    return [x.height_bits() for column in a.columns for x in column]  # type: ignore[attr-defined]


def degree_of(a: Matrix) -> int:
    """The degree over ℚ of the number field in which the matrix is held."""
    return 1 if a.is_rational else int(a.field.degree)


def _forest_scales(a: Matrix) -> list[Scalar]:
    """Divisors for the rows and then the columns, that make the entries of a spanning forest 1.

    The graph joins row i to column j where A[i, j] > 0. All rescaled copies of A then become the
    same matrix, which is therefore rational if any of them is.
    """
    import networkx as nx

    n = a.height
    graph = nx.Graph((i, n + j) for i, j, _ in a.nonzero_entries())
    scales: list[Scalar] = [Fraction(1)] * (n + a.width)
    for part in nx.connected_components(graph):
        for known, new in nx.bfs_edges(graph, min(part)):
            row, column = sorted((known, new))
            scales[new] = a[row, column - n] / scales[known]
    return scales


def _short_integers(a: Matrix) -> tuple[Matrix, list[Fraction]]:
    """Short integers B, and the n + m contents c with A[i, j] = c[i]·B[i, j]·c[n + j].

    B depends on whether the columns or the rows are divided first, so the shorter one is taken.
    """
    columns_first, of_rows, of_columns = _divided_by_contents(a)
    transpose, other_of_columns, other_of_rows = _divided_by_contents(a.transpose())
    rows_first = transpose.transpose()
    if sum(entry_bits(rows_first)) < sum(entry_bits(columns_first)):
        return rows_first, other_of_rows + other_of_columns
    return columns_first, of_rows + of_columns


def _divided_by_contents(a: Matrix) -> tuple[Matrix, list[Fraction], list[Fraction]]:
    """A with its columns and then its rows made coprime integers, and the divisors of each side.

    The divisors of the rows come first, and then those of the columns.
    """
    # A column's content is the positive number that divides it into coprime integers.
    of_columns = a.contents()
    transpose = a.scale_columns(1 / c for c in of_columns).transpose()
    of_rows = transpose.contents()
    return transpose.scale_columns(1 / c for c in of_rows).transpose(), of_rows, of_columns
