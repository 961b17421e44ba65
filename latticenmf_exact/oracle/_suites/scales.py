"""Changes to a test matrix that floats hold exactly: scales that are powers of two, and zero lines.

A power of ten would be rounded, and that would break the ties and the rank that a case is about.
"""

from __future__ import annotations

import random
from fractions import Fraction
from math import gcd

from ..._exact.matrix import Matrix

# 2^30 is the first power of two above 10⁹.
FAR = 30


def times(matrix: Matrix, x: Fraction) -> Matrix:
    return matrix.scale_columns([x] * matrix.width)


def largest_entry(matrix: Matrix) -> Fraction:
    """The largest absolute value in a matrix that is not empty."""
    return max(abs(x) for row in matrix.rows() for x in row)


def binary_unit(matrix: Matrix) -> Fraction:
    """The largest power of two of which all entries, being floats, are whole multiples; or 1."""
    denominator = max(matrix.denominators)
    divisor = gcd(*(int(x * denominator) for row in matrix.rows() for x in row))
    if divisor == 0:
        return Fraction(1)
    lowest_bit = divisor & -divisor
    return Fraction(lowest_bit, denominator)


def at_scale(matrix: Matrix, exponent: int) -> Matrix:
    """A matrix of integers, scaled so that its largest is about 2^exponent. 0 leaves it alone.

    It ends within a factor of two, on the side that is further from 1.
    """
    if exponent == 0:
        return matrix
    bits = int(largest_entry(matrix)).bit_length()
    if exponent > 0:
        bits -= 1
    return times(matrix, Fraction(2) ** (exponent - bits))


def with_uneven_columns(matrix: Matrix, exponent: int, rng: random.Random) -> Matrix:
    """With a random third of the columns times 2^−exponent, and another times 2^exponent."""
    exponents = [(j % 3 - 1) * exponent for j in range(matrix.width)]
    rng.shuffle(exponents)
    return matrix.scale_columns([Fraction(2) ** e for e in exponents])


def with_zero_row(matrix: Matrix, i: int) -> Matrix:
    """With a new row of zeros, which has the index i."""
    return matrix.spread([k for k in range(matrix.height + 1) if k != i], matrix.height + 1)


def with_zero_column(matrix: Matrix, j: int) -> Matrix:
    return with_zero_row(matrix.transpose(), j).transpose()
