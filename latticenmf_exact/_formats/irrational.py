"""Settles a table's entries with roots: which are rational after all, and which field holds them.

Every source is read with its roots, whoever asks. A call that needs rational entries is then
refused here. Rational input never imports this file.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Any

from .._errors import InputError
from .._exact.algebraic.common import matrix_of
from .._exact.algebraic.expression import Expression
from .._exact.algebraic.extension import DegreeError
from .._exact.algebraic.signs import rational_value, short_rational_value
from .._exact.algebraic.writing import written
from .._exact.matrix import Matrix
from .._exact.numbers import Number
from .grid import Table, shown
from .lazy_rows import MatrixRows

_WHO_TAKES_ROOTS = (
    "Entries must be rational here. Irrational ones are taken by factorize, inner_dimension, "
    "nonnegative_rank, find_factorization, uniqueness, Subspace, normalize, explain, plot and "
    "check_factors; and by the commands factor (without --route), rank, unique, subspace, explain, "
    "plot and verify"
)


def _first_places(table: Table) -> dict[Expression, tuple[int, int]]:
    """Each distinct entry with roots, and the first row and column at which it stands."""
    places: dict[Expression, tuple[int, int]] = {}
    for i, row in enumerate(table.rows):
        for j, x in enumerate(row):
            if isinstance(x, Expression):
                places.setdefault(x, (i, j))
    return places


def _substituted(table: Table, values: dict[Any, Fraction], has_roots: bool) -> Table:
    """The table with these values for those entries. `has_roots` says whether others are left."""
    rows = [[values.get(x, x) for x in row] for row in table.rows]
    half_units = table.half_units
    if half_units and not has_roots:
        # A half unit has a root only where a leading factor multiplied 0.0.
        half_units = [[x if isinstance(x, Number) else 0 for x in row] for row in half_units]
    return replace(table, rows=rows, half_units=half_units, has_roots=has_roots)


def as_rational(x: Expression, limit: int) -> Fraction:
    """The value of one entry with roots. An InputError says that it is not rational."""
    try:
        value = rational_value(x, limit)
    except DegreeError:
        raise InputError(f"{shown(written(x))} is not written as a rational number") from None
    if value is None:
        raise InputError(f"{shown(written(x))} is irrational")
    return value


def without_roots(table: Table) -> Table:
    """The same table in rational numbers. An InputError names the first entry that is not one."""
    values = {}
    for x, (i, j) in _first_places(table).items():
        try:
            values[x] = as_rational(x, table.max_degree)
        except InputError as error:
            raise InputError(f"row {i + 1}, column {j + 1}: {error}. {_WHO_TAKES_ROOTS}") from None
    return _substituted(table, values, has_roots=False)


def with_plain_rationals(table: Table) -> Table:
    """The same table, with a fraction for each entry that is quickly seen to be one.

    No field is built for the others, so a table past the limit on the degree stays usable.
    """
    if isinstance(table.rows, MatrixRows):
        # Its field is built already, and is kept unless no entry needs it.
        narrowed = table.matrix.narrowed()
        return replace(table, rows=MatrixRows(narrowed)) if narrowed.is_rational else table
    entries = _first_places(table)
    found = ((x, short_rational_value(x, table.max_degree)) for x in entries)
    values = {x: value for x, value in found if value is not None}
    if not values:
        return table
    return _substituted(table, values, has_roots=len(values) < len(entries))


def field_matrix(table: Table) -> Matrix:
    """The table's matrix. If its field is past the limit, a DegreeError names the entry."""
    try:
        return matrix_of(table.rows, table.max_degree)
    except DegreeError as error:
        places = _first_places(table)
        x, (i, j) = list(places.items())[error.position]
        entry = shown(written(x))
        if len(places) > 1:
            entry += ", together with the other entries,"
        raise error.said_of(f"row {i + 1}, column {j + 1}: {entry}") from None
