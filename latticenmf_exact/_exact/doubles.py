"""Integers of any length as doubles, scaled by powers of 2 so that they stay in range."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .numbers import Vector

# A quotient is cut off at about 2 to this power, which leaves room for sums and products.
_LARGEST_EXPONENT = 500

# A NumPy array.
Array = Any


def quotient(p: int, q: int, exponent: int) -> float:
    """p/q times 2^exponent, for q > 0. One that is too large is only known to be huge."""
    exponent = min(exponent, _LARGEST_EXPONENT + q.bit_length() - p.bit_length())
    if exponent >= 0:
        return (p << exponent) / q
    return p / (q << -exponent)


def scaled_vector(vector: Sequence[int], exponents: Sequence[int]) -> tuple[list[float], int]:
    """The entries v_i / 2^(e_i + t), and the t that brings the largest of them near 1."""
    pairs = list(zip(vector, exponents, strict=True))
    t = max((v.bit_length() - e for v, e in pairs if v), default=0)
    return [quotient(v, 1, -e - t) for v, e in pairs], t


def scaled_columns(columns: Sequence[Vector]) -> tuple[Array, list[int]]:
    """The array whose row j is columns[j] / 2^t_j, and the t_j that bring each row near 1."""
    try:
        rows = np.array(columns, float)
    except OverflowError:
        scaled = [scaled_vector(column, [0] * len(column)) for column in columns]
        return np.array([row for row, _ in scaled]), [t for _, t in scaled]
    _, exponents = np.frexp(abs(rows).max(axis=1))
    return np.ldexp(rows, -exponents[:, None]), exponents.tolist()
