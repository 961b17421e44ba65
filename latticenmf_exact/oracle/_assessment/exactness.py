"""Whether WH is near enough to A for the fit to count as exact.

By default that is up to rounding, and each entry of A gets an allowance from its own size. With
`exact_rtol` it is the relative error that `compare` measures. Both are definitions, and are stated
in docs/oracle.md. Only seen entries count, and a test ends at the first that is too far off.
"""

from __future__ import annotations

from fractions import Fraction

from .._trials.precision import Rounding
from .observed import Product

# The share of a large entry's allowance that a small one in its row or column may take. Found by
# trial: the converged fits of SciPy and scikit-learn that were tried are within that.
_BORROWED_SHARE = Fraction(1, 4)
# What it borrows is at most this share of the small entry, which so keeps three digits. Chosen.
_MOST_LOST = Fraction(1, 1000)


def rounding_explains(product: Product, rounding: Rounding, least_squares: bool) -> bool:
    """Whether each entry of WH − A is within the allowance of that entry of A.

    A zero has no last place, and solvers leave noise there. It gets the allowance of the least
    nonzero entry of its row and column, or of all A if those are zero.

    Under `least_squares`, a solver is accurate only to the largest entry of a row or column,
    so a small entry may instead borrow some of that one's allowance.
    """
    a = product.a
    for i, j, entry, fitted in product.differences():
        least_in_row, greatest_in_row = a.transposed.extremes[i]
        least_in_column, greatest_in_column = a.extremes[j]
        size = abs(entry)
        if not size:
            size = min(filter(None, (least_in_row, least_in_column)), default=a.least_size)
        allowed = rounding.relative * size
        if least_squares:
            greatest = max(greatest_in_row, greatest_in_column)
            borrowed = _BORROWED_SHARE * rounding.relative * greatest
            allowed = max(allowed, min(borrowed, _MOST_LOST * size))
        if abs(fitted - entry) > allowed + rounding.underflow:
            return False
    return True


def relative_error(product: Product, limit: Fraction) -> Fraction | None:
    """The largest entry of WH − A, relative to A's largest in its row and in its column.

    A zero row or column of A takes the largest entry of A, or 1 if A = 0. It is None if the error
    exceeds the limit.
    """
    a = product.a
    overall = max(greatest for _, greatest in a.extremes) or Fraction(1)
    worst = Fraction(0)
    for i, j, entry, fitted in product.differences():
        scale = min(a.transposed.extremes[i][1] or overall, a.extremes[j][1] or overall)
        worst = max(worst, abs(fitted - entry) / scale)
        if worst > limit:
            return None
    return worst
