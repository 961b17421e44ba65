"""Rational numbers, integer vectors, and their text at any length.

A rational vector is held as integers over one denominator, or as a direction alone. So the loops
over its entries need no fractions.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import compress
from math import gcd, lcm
from numbers import Rational
from operator import mul
from typing import Any, NamedTuple, cast

from flint import fmpq, fmpz

Number = int | Fraction
Vector = tuple[int, ...]
# A `Number`, or one of another ordered field (ordered/field.py). Over such a field, these also
# stand in a `Vector` in place of its integers.
Scalar = Any

# Python refuses to convert long integers to or from text, and its limit can be set as low as
# 640 digits. Past these sizes FLINT converts instead, which leaves the limit alone.
_SHORT_DIGITS = 600
_SHORT_BITS = 1990

# Zeros are skipped only in a vector longer than this. It was set by hand, and affects only time.
_LONG_VECTOR = 200
# `brief` writes a number exactly in up to this many characters: a choice of what reads at a glance.
_BRIEF_LENGTH = 16
# As in Python's own `g` format, a number down to 10 to this power is written without an exponent.
_LEAST_PLAIN_EXPONENT = -4


def integer_from_text(digits: str) -> int:
    """The integer that a string of ASCII digits spells."""
    return int(digits) if len(digits) < _SHORT_DIGITS else int(fmpz(digits))


def _integer_text(n: int) -> str:
    return str(n) if n.bit_length() < _SHORT_BITS else str(fmpz(n))


def ratio_text(numerator: int, denominator: int) -> str:
    """`p/q` in lowest terms, or `p` for an integer. The denominator is positive."""
    common = gcd(numerator, denominator)
    top = _integer_text(numerator // common)
    return top if common == denominator else f"{top}/{_integer_text(denominator // common)}"


def texts(numerators: Sequence[int], denominator: int) -> list[str]:
    """The text of each numerator over the positive denominator, in lowest terms."""
    if denominator == 1 and max(map(abs, numerators), default=0).bit_length() < _SHORT_BITS:
        return list(map(str, numerators))
    return [ratio_text(x, denominator) for x in numerators]


def text(x: Scalar) -> str:
    """`p/q` in lowest terms, or `p` for an integer. A number of another field writes itself."""
    if not isinstance(x, int | Fraction):
        return str(x)
    return ratio_text(x.numerator, x.denominator)


def decimal_exponent(bits: int) -> int:
    """About log₁₀(2^bits), rounded down. It takes log₁₀2 as 0.30103."""
    return bits * 30103 // 100000


def _with_point(whole: str, decimals: str) -> str:
    """`whole.decimals`, without trailing zeros or a trailing point."""
    return f"{whole}.{decimals}".rstrip("0").rstrip(".")


def approximation(x: Scalar) -> Fraction:
    """x itself if it is rational, and else a fraction that agrees with it as far as floats do."""
    return Fraction(x.field.approximation(x) if hasattr(x, "field") else x)


def is_rational(x: Scalar) -> bool:
    """Whether x is an integer or a fraction, whichever field holds it."""
    return not hasattr(x, "field") or x.as_rational() is not None


def scientific(x: Scalar, digits: int = 3) -> str:
    """x to a few significant digits, for messages. Unlike `float`, it cannot overflow."""
    if x == 0:
        return "0"
    size = abs(approximation(x))
    # Start below the exponent of the leading digit, and raise it until `digits` figures are left.
    bits_below = size.numerator.bit_length() - size.denominator.bit_length() - 1
    exponent = decimal_exponent(bits_below) - 1
    while True:
        mantissa = round(size / Fraction(10) ** (exponent - digits + 1))
        if mantissa < 10**digits:
            break
        exponent += 1

    sign = "-" if x < 0 else ""
    if _LEAST_PLAIN_EXPONENT <= exponent < digits:
        places = digits - 1 - exponent
        padded = str(mantissa).rjust(places + 1, "0")
        point = len(padded) - places
        return sign + _with_point(padded[:point], padded[point:])
    figures = str(mantissa)
    return sign + _with_point(figures[0], figures[1:]) + f"e{exponent}"


def brief(x: Scalar) -> str:
    """x exactly when that is short, and otherwise marked as approximate.

    A polynomial in θ is not given either, since a message does not define θ.
    """
    exact = text(x)
    return exact if len(exact) <= _BRIEF_LENGTH and "θ" not in exact else f"about {scientific(x)}"


class Long(Fraction):
    """A fraction that can be printed, even past Python's limit on digits."""

    def __str__(self) -> str:
        return text(self)

    def __reduce__(self) -> tuple[type[Long], tuple[int, int]]:
        return Long, self.as_integer_ratio()

    def __repr__(self) -> str:
        if max(self.numerator.bit_length(), self.denominator.bit_length()) > _SHORT_BITS:
            return f"<a long Fraction, about {scientific(self, 17)}>"
        return repr(Fraction(self))


@Rational.register
class _Reduced(NamedTuple):
    """A ratio in lowest terms. `Fraction` trusts a `Rational` to be so, and is spared a gcd."""

    numerator: int
    denominator: int


def long_sum(ratios: Iterable[tuple[int, int]]) -> Fraction:
    """The sum of p/q over the pairs (p, q), for many unrelated denominators.

    Python's own gcd takes quadratic time there. So FLINT adds them, in pairs and then pairs of
    pairs, which keeps most of the terms short.
    """
    sums = [fmpq(*ratio) for ratio in ratios]
    while len(sums) > 1:
        sums = [sum(sums[k : k + 2]) for k in range(0, len(sums), 2)]
    total = sum(sums, fmpq(0))
    return Fraction(cast("Rational", _Reduced(int(total.p), int(total.q))))


def dot(u: Iterable[int], v: Iterable[int]) -> int:
    return sum(map(mul, u, v))


def is_sparse(vector: Sequence[int]) -> bool:
    """Whether it pays to skip the zeros: the vector is long, and over half of it is 0."""
    return len(vector) > _LONG_VECTOR and 2 * vector.count(0) > len(vector)


def rescaled(vector: Sequence[int], times: int, over: int) -> Vector:
    """The vector times `times / over`, where `over` divides every entry."""
    if times == over:
        return tuple(vector)
    if is_sparse(vector):
        changed = list(vector)
        for i in compress(range(len(vector)), vector):
            changed[i] = vector[i] // over * times
        return tuple(changed)
    if times == 1:
        return tuple([x // over for x in vector])
    return tuple([x // over * times for x in vector])


def largest(vector: Sequence[int]) -> int:
    """The largest entry of a nonnegative vector, or 0 if it is empty."""
    if len(vector) > _LONG_VECTOR:
        return max(filter(None, vector), default=0)
    return max(vector, default=0)


def primitive(vector: Sequence[int]) -> Vector:
    """The shortest integer vector in the same direction. The zero vector stays as it is."""
    return rescaled(vector, 1, gcd(*vector) or 1)


def over_common_denominator(vector: Sequence[Number]) -> tuple[Vector, int]:
    """A rational vector as integer numerators, and their least common denominator."""
    used = list(compress(range(len(vector)), vector))
    ratios = [vector[i].as_integer_ratio() for i in used]
    denominator = lcm(*[q for _, q in ratios])
    numerators = [0] * len(vector)
    for i, (p, q) in zip(used, ratios, strict=True):
        numerators[i] = p * (denominator // q)
    return tuple(numerators), denominator


def primitive_on_ray(vector: Sequence[Number]) -> Vector:
    """The shortest integer vector in the direction of a rational one."""
    return primitive(over_common_denominator(vector)[0])
