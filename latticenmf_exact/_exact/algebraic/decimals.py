"""Rounds a number of a field correctly, by enclosing it until both ends round alike.

Rounding changes its value only at rational points, so an irrational number is at none of them.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ..balls import Enclosure, ends, rising_precisions
from ..numbers import scientific
from ..rounding import nearest_float
from .field import Element, NumberField

# A stand-in is so many times nearer to its number than to the nearest double. The rounding error
# that it shows is then right in more digits than a warning prints.
_CLOSENESS = 10**6
# How many digits are added at a time, where there are too few to tell θ from another root.
_MORE_DIGITS = 5


def _enclosures(x: Element) -> Iterator[Enclosure]:
    return (ends(x.ball(bits)) for bits in rising_precisions())


def decimal(x: Element, digits: int) -> str:
    """x correctly rounded to so many significant digits."""
    rational = x.as_rational()
    if rational is not None:
        return scientific(rational, digits)
    rounded = ((scientific(low, digits), scientific(high, digits)) for low, high in _enclosures(x))
    return next(low for low, high in rounded if low == high)


def _rounds_as_one(low: Fraction, high: Fraction) -> bool:
    """Whether all of the interval has the same nearest double, and nearly the same error."""
    if low * high <= 0:
        return False
    try:
        nearest = nearest_float(low)
        return nearest == nearest_float(high) and (high - low) * _CLOSENESS < abs(low - nearest)
    except OverflowError:
        return (high - low) * _CLOSENESS < abs(low)


def stand_in(x: Element) -> Fraction:
    """A fraction that rounds to the same double as x, and is changed by that about as much."""
    rational = x.as_rational()
    if rational is not None:
        return rational
    return next(low for low, high in _enclosures(x) if _rounds_as_one(low, high))


def telling_decimal(field: NumberField, digits: int) -> str:
    """θ to at least so many digits, and enough that no other root of its polynomial has them."""
    while True:
        near = field.approximation(field.generator)
        # What rounds to the same digits as θ is within ten units of their last place of θ.
        reach = abs(near) / 10 ** (digits - 2)
        low, high = next(x for x in _enclosures(field.generator) if x[1] - x[0] < reach)
        if field.theta.is_alone_in(low - reach, high + reach):
            return decimal(field.generator, digits)
        digits += _MORE_DIGITS
