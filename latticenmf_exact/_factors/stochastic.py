"""Rescales the components so that one factor is stochastic.

Dividing a column of F by a positive number, and multiplying its row of V by the same, keeps FV.
"""

from __future__ import annotations

from .._exact.any_field import in_one_field
from .._exact.matrix import Matrix

SIDES = ("columns", "rows")


def normalized(f: Matrix, v: Matrix, by: str) -> tuple[Matrix, Matrix]:
    """Nonnegative factors with the same product, where F's "columns" or V's "rows" sum to 1.

    A zero column of F cannot be scaled to that. It becomes uniform, and its row of V is multiplied
    by the old sum, 0, so the product stays.
    """
    if by == "rows":
        # The rows of V are the columns of the left factor of (FV)ᵀ = VᵀFᵀ.
        v_transposed, f_transposed = normalized(v.transpose(), f.transpose(), "columns")
        return f_transposed.transpose(), v_transposed.transpose()
    f, v = in_one_field(f, v)
    sums = list(map(f.column_sum, range(f.width)))
    # A column is held as a vector over a denominator, which cancels when it is divided by its sum.
    uniform = (1,) * f.height
    columns = (column if any(column) else uniform for column in f.columns)
    stochastic = f.with_columns(f.height, ((column, sum(column)) for column in columns))
    return stochastic, v.transpose().scale_columns(sums).transpose()
