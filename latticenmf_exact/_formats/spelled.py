"""The entries of a matrix as text for CSV and spreadsheets, which has no room to define a θ."""

from __future__ import annotations

from typing import Any

from .._exact.matrix import Matrix


def typed_rows(matrix: Matrix) -> list[list[str]] | None:
    """Each entry as one would type it, such as 3/4 or (1+sqrt(5))/2; None if one has no such form.

    That is so for a root of a polynomial, unless its degree is 2.
    """
    if matrix.is_rational:
        return matrix.strings()
    from .._exact.algebraic.notation import typed

    entries: Any = matrix.rows()
    rows: Any = [list(map(typed, row)) for row in entries]
    return None if any(None in row for row in rows) else rows
