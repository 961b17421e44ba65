"""Rounding in exact arithmetic: to binary floats, to short numbers, and to a simple fraction."""

from __future__ import annotations

from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from .._errors import InputError
from .matrix import Matrix
from .numbers import decimal_exponent, scientific


class _FloatFormat(NamedTuple):
    """A binary format of IEEE 754."""

    significant_bits: int
    largest_exponent: int


_FORMATS = {"float64": _FloatFormat(53, 1023), "float32": _FloatFormat(24, 127)}

# The bits that `binary_enclosure` keeps: two machine words, by choice. That is some 38 digits.
_END_BITS = 128


def nearest_float(x: Fraction, dtype: str = "float64") -> Fraction:
    """The float nearest to x, ties to even. Raises OverflowError if that would be infinite.

    Rounding through a double first could round twice.
    """
    significant_bits, largest_exponent = _FORMATS[dtype]
    # ⌊log₂|x|⌋ is this difference of lengths, or one less.
    exponent = abs(x.numerator).bit_length() - x.denominator.bit_length()
    if abs(x) < Fraction(2) ** exponent:
        exponent -= 1
    # Subnormal floats keep the spacing of the smallest normal ones.
    exponent = max(exponent, 1 - largest_exponent)
    spacing = Fraction(2) ** (exponent - significant_bits + 1)
    rounded = round(x / spacing) * spacing
    if abs(rounded) >= 2 ** (largest_exponent + 1):
        raise OverflowError
    return rounded


def nearest_floats(
    matrix: Matrix, name: str, dtype: str = "float64"
) -> tuple[list[list[float]], Fraction]:
    """The rows with each entry rounded to the nearest float, and the largest relative error.

    An entry that is too large raises InputError, whose message calls the matrix `name`.
    """
    rows = [[0.0] * matrix.width for _ in range(matrix.height)]
    error = Fraction(0)
    for j, column in enumerate(matrix.columns):
        for i, numerator in enumerate(column):
            if not numerator:
                continue
            x = matrix[i, j]
            try:
                # Python itself rounds a Fraction correctly to a double.
                rows[i][j] = float(x if dtype == "float64" else nearest_float(x, dtype))
            except OverflowError:
                raise InputError(
                    f"row {i + 1}, column {j + 1} of {name} is {scientific(x)}, too large "
                    f"for {dtype}"
                ) from None
            error = max(error, abs(Fraction(rows[i][j]) / x - 1))
    return rows, error


def binary_enclosure(p: int, q: int) -> tuple[Fraction, Fraction]:
    """p/q rounded down and up to about 128 significant bits, for q > 0.

    One division finds them, so no gcd of long numbers is taken.
    """
    # Scaled by 2^shift, the quotient has that many bits before the point.
    shift = _END_BITS + q.bit_length() - p.bit_length()
    low, remainder = divmod(p << shift, q) if shift > 0 else divmod(p, q << -shift)
    high = low + 1 if remainder else low
    unit = Fraction(2) ** -shift
    return low * unit, high * unit


def square_root(x: Fraction) -> Fraction:
    """√x rounded down to at least 128 significant bits, as √(pq)/q for x = p/q ≥ 0."""
    p, q = x.as_integer_ratio()
    return Fraction(isqrt((p * q) << (2 * _END_BITS)), q << _END_BITS)


def rounded_down(x: Fraction, digits: int) -> Fraction:
    """A decimal that is at most x, and agrees with it in about so many significant digits."""
    exponent = decimal_exponent(x.numerator.bit_length() - x.denominator.bit_length())
    unit = Fraction(10) ** (exponent - digits)
    return x // unit * unit


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in [low, high]; of several, the nearest to 0.

    Its continued fraction is built term by term. If the interval holds an integer, the least one
    is the last term. Otherwise all its points share a whole part, which is the next term, and the
    search goes on among the reciprocals of their fractional parts.
    """
    if low <= 0 <= high:
        return Fraction(0)
    if high < 0:
        return -simplest_between(-high, -low)
    # The interval is [a/b, c/d]. The last two convergents are p/q and p_before/q_before.
    a, b = low.as_integer_ratio()
    c, d = high.as_integer_ratio()
    p, q = 1, 0
    p_before, q_before = 0, 1
    while True:
        whole, remainder = divmod(a, b)
        if remainder == 0 or (whole + 1) * d <= c:
            last_term = whole + 1 if remainder else whole
            return Fraction(last_term * p + p_before, last_term * q + q_before)
        p, p_before = whole * p + p_before, p
        q, q_before = whole * q + q_before, q
        # x ↦ 1/(x − whole) reverses the order, so the ends change places.
        a, b, c, d = d, c - whole * d, b, remainder
