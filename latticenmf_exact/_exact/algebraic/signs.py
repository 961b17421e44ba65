"""Decides the sign of an expression.

A ball that excludes 0 proves a sign, and one is found for every number but 0. Whether the number
is 0 is decided by algebra. A surd is a product of powers of integers, with exponents strictly
between 0 and 1. Distinct surds are linearly independent over ℚ, once those integers are coprime and
are no powers. Anything else is written in a number field. See "Deciding a sign" in proofs/roots.md.

An expression is a sum of terms, each a rational coefficient times a monomial. A monomial is a
product of rational powers of bases: integers ≥ 2, cosines, roots of polynomials, or expressions.
`limit` is the highest degree over ℚ that a number field may have.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from ..balls import FIRST_BITS, ball_sign, ends, sign_of_nonzero
from ..radicands import coprime_base, divide_out
from .clearing import cleared
from .enclosures import ball
from .expression import Base, Expression, Monomial, is_surd, power_product, product, total
from .extension import DegreeError
from .tower import in_one_field

# Balls this fine cost less than the algebra, so they are tried first.
_CHEAP_BITS = 2048
# One this fine takes milliseconds. It is the last resort where the field is past the limit.
_LAST_BITS = 65_536
# Fractions with such denominators lie far further apart than such a ball is wide.
_PROPOSING_BITS = 192
_LARGEST_PROPOSED_DENOMINATOR = 2**64


def sign(x: Expression, limit: int) -> int:
    """−1, 0 or 1. Raises DegreeError if telling x from 0 needs a degree above `limit`."""
    rational = x.as_rational()
    if rational is not None:
        return rational // abs(rational) if rational else 0
    for bits in (FIRST_BITS, _CHEAP_BITS):
        if found := ball_sign(ball(x, bits)):
            return found
    try:
        # `cleared` multiplies x by a factor that is not 0, but may be negative. So it serves only
        # to tell whether x is 0.
        is_zero = rational_value(cleared(x), limit) == 0
    except DegreeError:
        if found := ball_sign(ball(x, _LAST_BITS)):
            return found
        raise
    return 0 if is_zero else sign_of_nonzero(partial(ball, x))


def rational_value(x: Expression, limit: int) -> Fraction | None:
    """x as a fraction, or None if it is irrational. Raises DegreeError as `sign` does."""
    (x,) = over_coprime_base([x])
    if all(is_surd(monomial) for monomial, _ in x.terms):
        # By their independence, x is rational just if it has no term but the constant one.
        return x.as_rational()
    return in_one_field([x], limit)[0].as_rational()


def short_rational_value(x: Expression, limit: int) -> Fraction | None:
    """x as a fraction, if it is one with few digits. None does not say that x is irrational.

    A ball proposes the fraction. So algebra is spent only on a number that is all but rational.
    """
    evident = x.as_rational()
    if evident is not None:
        return evident
    enclosure = ball(x, _PROPOSING_BITS)
    if not enclosure.is_finite() or not enclosure.rad() < 1:
        return None
    low, high = ends(enclosure)
    proposed = ((low + high) / 2).limit_denominator(_LARGEST_PROPOSED_DENOMINATOR)
    try:
        return proposed if low <= proposed <= high and sign(x - proposed, limit) == 0 else None
    except DegreeError:
        return None


def _radicands(x: Expression) -> Iterator[int]:
    for monomial, _ in x.terms:
        for base, _ in monomial:
            if isinstance(base, int):
                yield base
            elif isinstance(base, Expression):
                yield from _radicands(base)


def over_coprime_base(numbers: Sequence[Expression]) -> list[Expression]:
    """The same numbers, with integer bases that are all coprime and are no powers."""
    radicands = {base for x in numbers for base in _radicands(x)}
    coprime = coprime_base(radicands)
    if radicands == set(coprime):
        return list(numbers)

    def rewritten(y: Expression) -> Expression:
        return total(product(factors(monomial)) * c for monomial, c in y.terms)

    def factors(monomial: Monomial) -> Iterator[Expression]:
        """Each power of the monomial, over the coprime base."""
        for base, exponent in monomial:
            parts: list[tuple[Base, int]] = [(base, 1)]
            if isinstance(base, int):
                # The base is a product of powers of these, and `divide_out` gives each exponent.
                parts = [(b, divide_out(base, b)[0]) for b in coprime]
            elif isinstance(base, Expression):
                parts = [(rewritten(base), 1)]
            yield power_product((part, k * exponent) for part, k in parts)

    return list(map(rewritten, numbers))
