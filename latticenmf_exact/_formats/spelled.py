"""The entries of a matrix as text for CSV and spreadsheets, which has no room to define a θ."""

from __future__ import annotations

from typing import Any

from .._exact.matrix import Matrix
from .numbers.radicals import LONGEST_ENTRY


def typed_rows(matrix: Matrix) -> list[list[str]] | None:
    """Each entry as one would type it, such as 3/4 or (1+sqrt(5))/2; None if one has no such form.

    That is so for most roots of polynomials, and for an entry that is too long to be read again.
    """
    if matrix.is_rational:
        return matrix.strings()
    from .._exact.algebraic.notation import typed

    entries: Any = matrix.rows()
    rows: Any = [list(map(typed, row)) for row in entries]
    if any(x is None or len(x) > LONGEST_ENTRY for row in rows for x in row):
        return None
    return rows  # type: ignore[no-any-return]
