"""The bridge to sympy for functions of a parameter, and sympy's own check of FV = A."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from ..algebraic.writing import as_sympy
from ..matrix import Matrix
from ..numbers import Scalar
from .functions import RationalFunction
from .line import End, Interval, Point


def end_as_sympy(end: End) -> Any:
    """A point as an exact sympy number, or ±∞ as sympy's."""
    if isinstance(end, Point):
        return as_sympy(end.expression)
    return sympy.oo if end == inf else -sympy.oo


def intervals_as_sympy(intervals: Sequence[Interval]) -> Any:
    """The union of disjoint intervals, no two of which meet, as a sympy set."""
    sets = []
    for start, end, includes_start, includes_end in intervals:
        low, high = end_as_sympy(start), end_as_sympy(end)
        if start == end:
            sets.append(sympy.FiniteSet(low))
        else:
            # The constructor would order the two ends anew, by a numerical guess.
            is_open = map(sympy.sympify, (not includes_start, not includes_end))
            sets.append(sympy.Basic.__new__(sympy.Interval, low, high, *is_open))
    if len(sets) > 1:
        return sympy.Union(*sets, evaluate=False)
    return sets[0] if sets else sympy.EmptySet


def _as_pairs(matrix: Matrix, ring: Any) -> list[list[tuple[Any, Any]]]:
    """Each entry as its numerator and its denominator, in one of sympy's polynomial rings."""

    def polynomial(coefficients: list[Fraction]) -> Any:
        terms = {(k,): sympy.QQ(c.numerator, c.denominator) for k, c in enumerate(coefficients)}
        return ring.from_dict(terms)

    def pair(x: RationalFunction) -> tuple[Any, Any]:
        top, bottom = x.coefficients()
        return polynomial(top), polynomial(bottom)

    rows: Sequence[Sequence[Scalar]] = matrix.rows()
    return [list(map(pair, row)) for row in rows]


def functions_as_sympy(matrix: Matrix, symbol: Any) -> Any:
    """A matrix of functions as an immutable one of sympy's, in this symbol."""
    domain = sympy.QQ.frac_field(symbol)
    rows = [[domain.field.new(*x) for x in row] for row in _as_pairs(matrix, domain.field.ring)]
    return DomainMatrix(rows, matrix.shape, domain).to_Matrix().as_immutable()


def is_identity(a: Matrix, f: Matrix, v: Matrix) -> bool:
    """Whether FV = A as matrices of functions, in sympy's arithmetic and not the package's."""
    if (f.height, f.width, v.width) != (a.height, v.height, a.width):
        return False
    ring, _ = sympy.ring("x", sympy.QQ)
    rows_of_f, columns_of_v = _as_pairs(f, ring), _as_pairs(v.transpose(), ring)
    for entries, row in zip(_as_pairs(a, ring), rows_of_f, strict=True):
        for (top, bottom), column in zip(entries, columns_of_v, strict=True):
            # Take each term from the entry. Nothing is cancelled: sympy's gcd is slow.
            for (p, q), (r, s) in zip(row, column, strict=True):
                if p and r:
                    top, bottom = top * q * s - p * r * bottom, bottom * q * s
            if top:
                return False
    return True
