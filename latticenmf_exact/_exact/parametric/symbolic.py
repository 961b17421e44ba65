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


def _in_domain(x: RationalFunction, domain: Any) -> Any:
    """x in one of sympy's fields of rational functions."""

    def polynomial(coefficients: list[Fraction]) -> Any:
        terms = {(k,): sympy.QQ(c.numerator, c.denominator) for k, c in enumerate(coefficients)}
        return domain.field.ring.from_dict(terms)

    return domain.field.new(*map(polynomial, x.coefficients()))


def _domain_matrix(matrix: Matrix, domain: Any) -> Any:
    rows: Sequence[Sequence[Scalar]] = matrix.rows()
    return DomainMatrix(
        [[_in_domain(x, domain) for x in row] for row in rows], matrix.shape, domain
    )


def functions_as_sympy(matrix: Matrix, symbol: Any) -> Any:
    """A matrix of functions as an immutable one of sympy's, in this symbol."""
    return _domain_matrix(matrix, sympy.QQ.frac_field(symbol)).to_Matrix().as_immutable()


def is_identity(a: Matrix, f: Matrix, v: Matrix) -> bool:
    """Whether FV = A as matrices of functions, in sympy's arithmetic and not the package's."""
    domain = sympy.QQ.frac_field(sympy.Dummy())
    wanted, left, right = (_domain_matrix(matrix, domain) for matrix in (a, f, v))
    return bool((left * right - wanted).is_zero_matrix)
