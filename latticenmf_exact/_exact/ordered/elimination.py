"""Gauss–Jordan elimination over a field, and what the reduced echelon form shows."""

from __future__ import annotations

from collections.abc import Sequence

from ..numbers import Scalar
from .field import divided

Row = Sequence[Scalar]


def pivot(rows: list[Row], i: int, j: int) -> None:
    """By row operations in place, make entry (i, j) a 1 and the rest of its column 0."""
    rows[i] = unit_row = divided(rows[i], rows[i][j])
    for k, row in enumerate(rows):
        multiple = row[j]
        if k != i and multiple:
            rows[k] = [x - multiple * y if y else x for x, y in zip(row, unit_row, strict=True)]


def echelon_form(matrix: Sequence[Row]) -> tuple[list[Row], list[int]]:
    """The nonzero rows of the reduced echelon form, and the column in which each begins."""
    rows = list(matrix)
    pivots: list[int] = []
    for j in range(len(rows[0]) if rows else 0):
        rank = len(pivots)
        i = next((i for i in range(rank, len(rows)) if rows[i][j]), None)
        if i is not None:
            rows[rank], rows[i] = rows[i], rows[rank]
            pivot(rows, rank, j)
            pivots.append(j)
    return rows[: len(pivots)], pivots


def independent_vectors(vectors: Sequence[Row]) -> list[int]:
    """Going down the list, the position of each vector that is independent of those before it."""
    _, pivots = echelon_form(list(zip(*vectors, strict=True)))
    return pivots


def coordinates(basis: Sequence[Row], vectors: Sequence[Row]) -> list[Row] | None:
    """For each vector, the x with Σ x_k·basis[k] = vector.

    It is None if the basis is dependent, or if a vector lies outside its span.
    """
    rows, pivots = echelon_form(list(zip(*basis, *vectors, strict=True)))
    size = len(basis)
    if pivots != list(range(size)):
        return None
    return [[row[size + j] for row in rows] for j in range(len(vectors))]


def annihilator(vectors: Sequence[Row]) -> list[Row]:
    """A basis of the functionals that vanish on the vectors: the equations of their span.

    There is one for each coordinate without a pivot, and it is 1 at that coordinate.
    """
    size = len(vectors[0])
    rows, pivots = echelon_form(vectors)
    basis: list[Row] = []
    for free in sorted(set(range(size)) - set(pivots)):
        entries = {free: 1} | {j: -row[free] for j, row in zip(pivots, rows, strict=True)}
        basis.append([entries.get(j, 0) for j in range(size)])
    return basis
