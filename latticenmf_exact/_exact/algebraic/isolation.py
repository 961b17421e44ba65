"""Isolates the real roots of an irreducible integer polynomial, by Descartes's rule and bisection.

The roots of p between 0 and 1 are the positive ones of (1 + y)ⁿ·p(1/(1 + y)). By Descartes's rule
they are as many as the sign changes in its coefficients, or fewer by an even number. So no change
means no root, one means one root, and otherwise the interval is halved. By Vincent's theorem that
ends. FLINT's own search, for all complex roots at once, can take minutes where two are very close.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

from flint import fmpq, fmpz_poly

from ..balls import Enclosure

_ONE_MORE = fmpz_poly([1, 1])
# Rough costs of one interval: a fixed part, and the additions that shift its polynomial.
_STEPS_PER_INTERVAL = 50
_BIT_ADDITIONS_PER_STEP = 10_000
# At the default limit on the degree, this allows about a second.
_STEPS_PER_DEGREE = 2**14


def _sign_changes(p: Any) -> int:
    """Descartes's bound on the roots of p between 0 and 1."""
    transformed = fmpz_poly(p.coeffs()[::-1])(_ONE_MORE)
    signs = [c > 0 for c in transformed.coeffs() if c]
    return sum(1 for before, after in pairwise(signs) if before != after)


@lru_cache(maxsize=4096)
def isolating_intervals(coefficients: tuple[int, ...]) -> list[Enclosure]:
    """For each real root in ascending order, an interval that holds no other.

    The coefficients come constant first. Above degree 1 no root is rational, so none is an end.
    """
    return [interval for _, interval in _search(coefficients) if interval]


def count_roots(coefficients: tuple[int, ...], charge: Callable[[float], None]) -> int:
    """The number of real roots. `charge` is told each cost beforehand, and may raise to stop."""
    count = 0
    for steps, interval in _search(coefficients):
        charge(steps)
        if interval:
            count += 1
    return count


def can_be_isolated(coefficients: tuple[int, ...], limit: int) -> bool:
    """Whether that takes no more work than goes with this limit on the degree."""
    totals = accumulate(steps for steps, _ in _search(coefficients))
    return all(total <= limit * _STEPS_PER_DEGREE for total in totals)


def _search(coefficients: tuple[int, ...]) -> Iterator[tuple[float, Enclosure | None]]:
    """The stages of the work, between which a caller may give up.

    Each is the cost of what comes next, in steps of about a microsecond, or an interval just found.
    """
    degree = len(coefficients) - 1
    if degree == 1:
        root = Fraction(-coefficients[0], coefficients[1])
        yield 0, (root, root)
        return
    # Cauchy's bound: every root is smaller in size than 1 + max |c_k / c_n|.
    bound = 2 ** (max(map(abs, coefficients)) // abs(coefficients[-1]) + 1).bit_length()
    yield degree**3 * bound.bit_length() / _BIT_ADDITIONS_PER_STEP, None
    # Each item is an interval, and a polynomial that has the same roots on (0, 1) as p has on that.
    whole = fmpz_poly(list(coefficients))(fmpz_poly([-bound, 2 * bound]))
    stack = [(Fraction(-bound), Fraction(bound), whole)]
    while stack:
        low, high, p = stack.pop()
        yield _STEPS_PER_INTERVAL + degree**2 * p.height_bits() / _BIT_ADDITIONS_PER_STEP, None
        changes = _sign_changes(p)
        if changes == 1:
            yield 0, (low, high)
        elif changes > 1:
            left = fmpz_poly([c << (degree - k) for k, c in enumerate(p.coeffs())])
            left //= left.content()
            middle = (low + high) / 2
            stack += [(middle, high, left(_ONE_MORE)), (low, middle, left)]


def narrowed(coefficients: tuple[int, ...], interval: Enclosure, halvings: int) -> Enclosure:
    """A part of an isolating interval that holds its root, at whose ends p has opposite signs."""
    p = fmpz_poly(list(coefficients))
    low, high = (fmpq(x.numerator, x.denominator) for x in interval)
    is_positive_at_low = p(low) > 0
    for _ in range(halvings):
        middle = (low + high) / 2
        if (p(middle) > 0) == is_positive_at_low:
            low = middle
        else:
            high = middle
    return Fraction(int(low.p), int(low.q)), Fraction(int(high.p), int(high.q))
