"""What a text or a picture needs to know of a number from any ordered field."""

from __future__ import annotations

from fractions import Fraction

from .._exact.numbers import Scalar


def approximation(x: Scalar) -> Fraction:
    """x itself if it is rational, and else a fraction that agrees with it as far as floats do."""
    return Fraction(x) if isinstance(x, int | Fraction) else x.field.approximation(x)


def is_rational(x: Scalar) -> bool:
    """Whether x is an integer or a fraction, whichever field holds it."""
    return bool(x == approximation(x))
