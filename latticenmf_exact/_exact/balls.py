"""Enclosures of irrational numbers, in FLINT's ball arithmetic.

Each operation on balls returns one that holds the true result, and more bits of precision make it
narrower. A comparison is True only if it holds for every point of the ball, so it is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from threading import RLock
from typing import Any

from flint import arb, ctx

# An `arb`: a midpoint and a radius, within which the true value is proved to lie.
Ball = Any
# Two rationals, low and high, between which it is proved to lie.
Enclosure = tuple[Fraction, Fraction]

# The first precision to try. Two machine words were chosen, which tell nearly every number from 0.
FIRST_BITS = 128

# The precision is one setting for the whole process.
_SETTING = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at this precision inside the block. Another thread that asks for one waits."""
    with _SETTING, ctx.workprec(bits):
        yield


def rising_precisions() -> Iterator[int]:
    """Numbers of bits that double without end."""
    bits = FIRST_BITS
    while True:
        yield bits
        bits *= 2


def ball_sign(ball: Ball) -> int | None:
    """The sign that all points of the ball share, or None if it may hold 0."""
    if ball > 0:
        return 1
    if ball < 0:
        return -1
    return None


def sign_of_nonzero(enclose: Callable[[int], Ball]) -> int:
    """The sign of a number that is not 0, from balls that shrink to it as their bits grow."""
    signs = (ball_sign(enclose(bits)) for bits in rising_precisions())
    return next(sign for sign in signs if sign is not None)


def _as_fraction(point: Ball) -> Fraction:
    """The value of a ball of radius 0, which is a binary number."""
    mantissa, exponent = point.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def ends(ball: Ball) -> Enclosure:
    """The two ends of a finite ball, exactly."""
    middle, radius = _as_fraction(ball.mid()), _as_fraction(ball.rad())
    return middle - radius, middle + radius


def as_ball(x: Fraction) -> Ball:
    """A ball around x, at the working precision."""
    return arb(x.numerator) / x.denominator


def midpoint(ball: Ball) -> Fraction:
    return _as_fraction(ball.mid())
