"""Checks printed factors in which some entries are real algebraic numbers, such as √2.

FV − A is computed exactly. A rounded entry stands for an interval, so each entry of FV has a range.
Rounding explains a difference if that range holds the entry of A.

An `Expression` holds an algebraic number exactly, and `sign` gives −1, 0 or 1 for it. Telling it
from 0 may need a number field, whose degree is held to `max_degree`; past that, `sign` raises
DegreeError.

See proofs/roots.md for why those signs are right.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, cmp_to_key
from itertools import product
from typing import Any

from .._errors import InputError
from .._exact.algebraic.expression import Expression, as_expression, dot, total
from .._exact.algebraic.extension import DegreeError
from .._exact.algebraic.field import Element
from .._exact.algebraic.notation import expression
from .._exact.algebraic.signs import sign
from .._exact.numbers import Number
from .._factors.arrangements import shape_mismatch
from .._formats.grid import Table
from .._formats.lazy_rows import MatrixRows
from .findings import Findings, with_rounding_judged

Rows = Sequence[Sequence[Expression | Number]]

# The negative entries of A, F and V, and the nonzero ones of FV − A, each with its place.
_Faults = tuple[list[tuple[str, int, int, Any]], list[tuple[int, int, Any]]]

_ZERO = as_expression(0)


class PrintedWithRoots:
    """A matrix of expressions, and how far each may be from the number that it stands for."""

    def __init__(self, table: Table, radii: Rows | None) -> None:
        self.table = table
        self.height = len(table.rows)
        self.width = len(table.rows[0]) if table.rows else 0
        # Of the same shape, or None if every entry is exact.
        self.radii = radii

    @cached_property
    def rows(self) -> list[list[Expression]]:
        return [list(map(as_expression, row)) for row in self.table.rows]

    @property
    def is_over_a_field(self) -> bool:
        """Whether it comes with its number field, as the matrix of a result does."""
        return self.table.has_roots and isinstance(self.table.rows, MatrixRows)

    def radius(self, i: int, j: int, max_degree: int) -> Expression:
        """How far entry (i, j) may be off, which is never negative."""
        if not self.radii:
            return _ZERO
        # A factor before the whole matrix scales the radii too, and one such as 1 − √2 is negative.
        signed = as_expression(self.radii[i][j])
        return signed * sign(signed, max_degree)

    def bounds(self, i: int, j: int, max_degree: int) -> set[Expression]:
        """The least and the greatest value of an entry. An entry ≥ 0 is taken to stay ≥ 0."""
        x, radius = self.rows[i][j], self.radius(i, j, max_degree)
        if radius and sign(x - radius, max_degree) < 0 <= sign(x, max_degree):
            return {_ZERO, x + radius}
        return {x - radius, x + radius}


def _faults(
    a: PrintedWithRoots, f: PrintedWithRoots, v: PrintedWithRoots, max_degree: int
) -> _Faults:
    """Each sign is decided by itself, so no field need hold all the entries."""
    negative = [
        (name, i, j, _fraction_if_evident(x))
        for name, given in zip("AFV", (a, f, v), strict=True)
        for i, row in enumerate(given.rows)
        for j, x in enumerate(row)
        if _sign_at(name, i, j, x, max_degree) < 0
    ]
    if shape_mismatch(a, f, v):
        return negative, []
    wrong = []
    for i, j in product(range(a.height), range(a.width)):
        difference = dot(f.rows[i], (row[j] for row in v.rows)) - a.rows[i][j]
        if _sign_at("FV − A", i, j, difference, max_degree) != 0:
            wrong.append((i, j, _fraction_if_evident(difference)))
    return negative, wrong


def _as_written(x: Element | Fraction) -> Expression | Fraction:
    return _fraction_if_evident(expression(x)) if isinstance(x, Element) else x


def _faults_in_one_field(
    a: PrintedWithRoots, f: PrintedWithRoots, v: PrintedWithRoots
) -> _Faults | None:
    """The same, far sooner, if a matrix comes with its field and that extends to the others."""
    given = (a, f, v)
    if shape_mismatch(a, f, v) or not any(x.is_over_a_field for x in given):
        return None
    try:
        difference = f.table.matrix @ v.table.matrix - a.table.matrix
    except DegreeError:
        return None

    def written(entries: Iterable[tuple[int, int, Any]]) -> list[tuple[int, int, Any]]:
        return [(i, j, _as_written(x)) for i, j, x in entries]

    negative = [
        (name, *entry)
        for name, x in zip("AFV", given, strict=True)
        for entry in written(x.table.matrix.negative_entries())
    ]
    return negative, written(difference.nonzero_entries())


def examine_roots(
    a: PrintedWithRoots, f: PrintedWithRoots, v: PrintedWithRoots, max_degree: int
) -> Findings:
    """The negative entries of A, F and V, the nonzero ones of FV − A, and what rounding explains.

    Raises InputError, with the place, if a sign needs a field of a degree above `max_degree`.
    """
    mismatch = shape_mismatch(a, f, v)
    negative, wrong = _faults_in_one_field(a, f, v) or _faults(a, f, v, max_degree)
    if mismatch:
        return Findings(mismatch, negative, [])

    def rounding_explains(i: int, j: int, *, with_a: bool) -> bool:
        """Whether A's entry is in the range of FV's; or if `with_a`, within its radius of that."""
        try:
            low, high = _product_range(f, v, i, j, max_degree)
            x = a.rows[i][j]
            slack = a.radius(i, j, max_degree) if with_a else _ZERO
            return sign(low - x - slack, max_degree) <= 0 <= sign(high - x + slack, max_degree)
        except DegreeError as error:
            raise _undecided("FV − A", i, j, error) from None

    return with_rounding_judged(negative, wrong, bool(f.radii or v.radii), rounding_explains)


def _product_range(
    f: PrintedWithRoots, v: PrintedWithRoots, i: int, j: int, max_degree: int
) -> tuple[Expression, Expression]:
    """The least and the greatest value of Σ_k F[i, k]·V[k, j], with each entry within its bounds.

    No entry occurs twice, so the ranges of the terms add up. A term is least and greatest where
    each of its two entries is at a bound.
    """
    by_value = cmp_to_key(lambda x, y: sign(x - y, max_degree))  # type: ignore[operator]
    corners = [
        [x * y for x in f.bounds(i, k, max_degree) for y in v.bounds(k, j, max_degree)]
        for k in range(f.width)
    ]
    low = total(min(values, key=by_value) for values in corners)
    high = total(max(values, key=by_value) for values in corners)
    return low, high


def _sign_at(name: str, i: int, j: int, x: Expression, max_degree: int) -> int:
    """The sign of x, which is entry (i, j) of the named matrix. An error gives that place."""
    try:
        return sign(x, max_degree)
    except DegreeError as error:
        raise _undecided(name, i, j, error) from None


def _undecided(name: str, i: int, j: int, error: DegreeError) -> InputError:
    return InputError(f"{name}: row {i + 1}, column {j + 1}: deciding its sign {error}")


def _fraction_if_evident(x: Expression) -> Expression | Fraction:
    """x as a Fraction if no root is left in it, and else as it is."""
    rational = x.as_rational()
    return x if rational is None else rational
