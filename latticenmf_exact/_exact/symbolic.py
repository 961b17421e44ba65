"""The bridge to sympy: the matrices and numbers that results show.

sympy takes half a second to import, so nothing imports it before it is needed.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .matrix import Matrix
from .numbers import Number, Scalar

if TYPE_CHECKING:
    from sympy import ImmutableMatrix, Rational


def _domain_matrix(rows: Iterable[Iterable[tuple[int, int]]], shape: tuple[int, int]) -> Any:
    """sympy's sparse matrix over ℚ, from rows of pairs (numerator, denominator)."""
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    # QQ takes plain integers whichever library is behind it; it does not take a Fraction.
    sparse = ({j: QQ(p, q) for j, (p, q) in enumerate(row) if p} for row in rows)
    return DomainMatrix({i: row for i, row in enumerate(sparse) if row}, shape, QQ)


def to_sympy(matrix: Matrix) -> ImmutableMatrix:
    """The same matrix, as an immutable one of sympy's."""
    if not matrix.is_rational:
        from sympy import ImmutableMatrix

        entries = [x for row in matrix.rows() for x in row]
        converted = {x: number(x) for x in set(entries)}
        return ImmutableMatrix(*matrix.shape, [converted[x] for x in entries])
    rows = (zip(row, matrix.denominators, strict=True) for row in zip(*matrix.columns, strict=True))
    return _domain_matrix(rows, matrix.shape).to_Matrix().as_immutable()


def from_sympy(matrix: Any) -> Matrix:
    """The same matrix, from a sympy matrix of rationals."""
    rows = [[Fraction(x.p, x.q) for x in row] for row in matrix.tolist()]
    return Matrix.from_rows(rows, matrix.cols)


def rows_to_sympy(rows: Sequence[Sequence[Number]]) -> Any:
    """A mutable sympy matrix with these rows."""
    pairs = (((x.numerator, x.denominator) for x in row) for row in rows)
    return _domain_matrix(pairs, (len(rows), len(rows[0]))).to_Matrix()


def rational(x: Number) -> Rational:
    """The same number, as one of sympy's."""
    from sympy import Rational

    return Rational(x.numerator, x.denominator)


def number(x: Scalar) -> Any:
    """The same number, rational or of a number field, as one of sympy's."""
    if isinstance(x, int | Fraction):
        return rational(x)
    from .algebraic.notation import expression
    from .algebraic.writing import as_sympy

    return as_sympy(expression(x), sines=False)


def domain(field: Any) -> Any:
    """sympy's QQ for None, and its AlgebraicField for a number field.

    sympy is told θ's minimal polynomial. Left to find that, it would guess among factors by floats.
    """
    from sympy import QQ, Poly, Symbol

    if field is None:
        return QQ
    from .algebraic.notation import minimal_polynomial

    polynomial = Poly(minimal_polynomial(field)[::-1], Symbol("x"), domain=QQ)
    return QQ.algebraic_field((polynomial, number(field.generator)))
