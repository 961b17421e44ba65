"""One large square system Mx = c over ℚ, by Dixon's p-adic lifting.

With the inverse of M modulo a prime p, each step finds one more digit of x in base p. Enough digits
determine x as fractions. The digits are so short that doubles hold every sum exactly, and so BLAS
does the work, several times quicker than FLINT. That is not relied on: x is returned only once
Mx = c has been checked in integers. See "Nonnegative least squares" in proofs/approximation.md.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from math import isqrt, log2

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat

from .._runtime.floats import quietly
from .doubles import Array, scaled_columns
from .numbers import Vector

# Doubles hold every integer up to this.
_LARGEST_WHOLE = 2**53
# These were set by hand, and affect only the time.
# A short solution is looked for after this share of the digits that the longest would need.
_EARLY_SHARE = 1 / 16
# With entries of more digits than this, the digits take more time and memory than they save.
_MOST_DIGITS = 40
# The bits by which the digits exceed what a numerator needs, so that a wrong one stands out.
_SPARE_BITS = 64


def _prime(size: int) -> int:
    """The largest prime p at which a sum of `size` products of digits, each up to p/2, is exact."""
    p = isqrt(4 * _LARGEST_WHOLE // size)
    while not fmpz(p).is_prime():
        p -= 1
    return p


def _digits(integers: Array, p: int) -> Array:
    """The digits in base p of an array of Python's integers, lowest first along a new first axis.

    They lie between −p/2 and p/2.
    """
    # Python's integers are slow in an array, so they give up two digits at a time.
    places, half = [], p // 2
    while True:
        shifted = integers + p * p // 2
        high, low = np.divmod((shifted % (p * p)).astype(np.int64), p)
        places += [low - half, high - half]
        integers = shifted // (p * p)
        if not integers.any():
            return np.array(places if places[-1].any() else places[:-1])


def _solution_digits(matrix: Array, inverse: Array, right: Array, p: int) -> Iterator[Array]:
    """The digits of x without end, from those of M and c, and the inverse of M modulo p.

    After t steps, `rest` holds (c − M·(x modulo pᵗ)) / pᵗ, as a sum of its rows times powers of p.
    """
    places, size, _ = matrix.shape
    stacked = matrix.reshape(places * size, size).astype(float)
    rest = np.zeros((max(places, len(right)) + 1, size), np.int64)
    rest[: len(right)] = right
    half = p // 2
    while True:
        lowest = (rest[0] + half) % p - half
        digit = ((inverse @ lowest).astype(np.int64) + half) % p - half
        yield digit
        rest[:places] -= (stacked @ digit).astype(np.int64).reshape(places, size)
        # The lowest row is now a multiple of p.
        rest[1] += rest[0] // p
        rest[:-1] = rest[1:]
        rest[-1] = 0


def _denominator(residue: int, modulus: int, most: int) -> int:
    """The q of a fraction n/q that is congruent to the residue, with |n| ≤ most and q small.

    Each remainder of Euclid's algorithm is congruent to its cofactor times the residue.
    """
    remainder, next_remainder = fmpz(modulus), fmpz(residue % modulus)
    cofactor, next_cofactor = fmpz(0), fmpz(1)
    limit = fmpz(most)
    while next_remainder > limit:
        times, left = divmod(remainder, next_remainder)
        remainder, next_remainder = next_remainder, left
        cofactor, next_cofactor = next_cofactor, cofactor - times * next_cofactor
    return abs(int(next_cofactor))


def _fractions(digits: Array, p: int) -> tuple[list[fmpz], int] | None:
    """Numerators over one denominator, if short ones fit the digits: a column for each unknown.

    A denominator takes all the digits of one unknown. The others mostly share it, and then half of
    their digits give their numerators.
    """
    modulus = fmpz(p) ** len(digits)
    most = modulus.isqrt() // 2
    fewer = len(digits) // 2 + int(_SPARE_BITS / log2(p)) + 1
    short_modulus = fmpz(p) ** min(fewer, len(digits))

    def numerator(j: int, q: fmpz) -> fmpz:
        value = fmpz_poly(digits[:fewer, j].tolist())(fmpz(p))
        return (value * q + most) % short_modulus - most

    numerators: list[fmpz] = []
    q = fmpz(1)
    for j in range(digits.shape[1]):
        candidate = numerator(j, q)
        if candidate > most:
            factor = _denominator(fmpz_poly(digits[:, j].tolist())(fmpz(p)) * q, modulus, most)
            q *= factor
            if q > most:
                return None
            numerators = [earlier * factor for earlier in numerators]
            candidate = numerator(j, q)
        numerators.append(candidate)
    return numerators, int(q)


def _length_bits(vectors: Sequence[Vector]) -> Array:
    """About log₂ of the length of each vector."""
    floats, exponents = scaled_columns(vectors)
    return np.log2(np.linalg.norm(floats, axis=1).clip(1 / 2)) + exponents


def lifted_solution(columns: Sequence[Vector], right: Vector) -> tuple[Vector, int] | None:
    """The one x and a q > 0 with Σ x[k]·columns[k] = q·right, for a square matrix.

    None if the matrix is singular modulo the prime, or its entries are too long for this method.
    """
    size = len(columns)
    p = _prime(size)
    bits = _length_bits([*columns, right])
    if bits[:size].max() > _MOST_DIGITS * log2(p):
        return None
    matrix = fmpz_mat(list(columns)).transpose()
    try:
        inverse = np.array(list(map(int, nmod_mat(matrix, p).inv().entries())))
    except ZeroDivisionError:
        return None
    inverse = ((inverse + p // 2) % p - p // 2).reshape(size, size).astype(float)

    matrix_digits = _digits(np.array(columns, object).T, p)
    source = _solution_digits(matrix_digits, inverse, _digits(np.array(right, object), p), p)
    # By Cramer's rule, an unknown is a ratio of determinants, each of all these columns but one.
    # Hadamard's bound on those is the product of the lengths of their columns.
    needed = int(2 * (bits.sum() - bits.min() + _SPARE_BITS) / log2(p))
    digits: list[Array] = []
    for count in (int(_EARLY_SHARE * needed) + 1, needed):
        with quietly():
            digits += islice(source, count - len(digits))
        if found := _fractions(np.array(digits), p):
            x, q = found
            if matrix * fmpz_mat(size, 1, x) == fmpz_mat(size, 1, list(right)) * q:
                return tuple(map(int, x)), q
    return None
