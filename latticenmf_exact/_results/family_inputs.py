"""Reads a matrix with a parameter, and the interval in which that lies."""

from __future__ import annotations

import re
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple

from .._exact.any_field import from_rows
from .._exact.parametric.formulas import Formulas
from .._exact.parametric.functions import FunctionField
from .._exact.parametric.line import Interval, Point
from .._formats.grid import Labels
from .._formats.options import Options


class Where(NamedTuple):
    """An interval as a caller gave it, and the parameter's name if it has one."""

    name: str | None
    interval: Interval


class WrittenFamily(NamedTuple):
    """A matrix of functions as it was read.

    Attributes:
        formulas: Its entries, over `functions`.
        functions: The field, which knows the parameter's name.
        symbol: The caller's own sympy symbol, if the entries had one.
    """

    formulas: Formulas
    functions: FunctionField
    symbol: Any = None
    row_labels: Labels = None
    column_labels: Labels = None
    doubts: tuple[str, ...] = ()


def read_where(where: Any) -> Where:
    """The argument `where`."""
    found = re.fullmatch(r"(?:(\S+) (<=?) )?([a-z])(?: (<=?|>=?) (\S+))?", where)
    assert found
    low, after, name, before, high = found.groups()
    if before and before[0] == ">":
        low, after, before, high = high, before, None, None
    start = Point.of(Fraction(low)) if low else -inf
    end = Point.of(Fraction(high)) if high else inf
    return Where(name, Interval(start, end, "=" in (after or ""), "=" in (before or "")))


def read_family(source: Any, name: str | None, options: Options, role: str = "") -> WrittenFamily:
    """A matrix whose entries are rational functions of the named parameter, or of its only one."""
    import sympy

    matrix = sympy.Matrix(source)
    symbol = next(iter(matrix.free_symbols), sympy.Symbol(name or "a"))
    functions = FunctionField(symbol.name)

    def polynomial(x: Any) -> Any:
        return functions.polynomial(
            [Fraction(c.p, c.q) for c in sympy.Poly(x, symbol).all_coeffs()[::-1]]
        )

    rows = [
        [polynomial(top) / polynomial(bottom) for top, bottom in (x.as_numer_denom() for x in row)]
        for row in matrix.tolist()
    ]
    return WrittenFamily(Formulas(from_rows(rows)), functions, symbol)
