"""The parameter of a family, between a caller's sympy objects and the package's own."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..._errors import InputError
from ..._exact.matrix import Matrix
from ..._exact.numbers import Scalar
from ..._exact.parametric.functions import FunctionField, are_functions
from ..._exact.parametric.line import End, Interval, Point
from ..._exact.symbolic import to_sympy
from ..._formats.options import Limits
from ..._results.where import read_value
from .. import wording


@dataclass(frozen=True)
class Parameter:
    """Its functions, the caller's own symbol or None, and the values that it takes."""

    functions: FunctionField
    own_symbol: Any
    domain: Sequence[Interval]
    limits: Limits

    @property
    def symbol(self) -> Any:
        from sympy import Symbol

        return Symbol(self.functions.name) if self.own_symbol is None else self.own_symbol

    def matrix(self, matrix: Matrix) -> Any:
        """A matrix of functions or of numbers, as sympy's."""
        from ..._exact.parametric.symbolic import functions_as_sympy

        return (
            functions_as_sympy(matrix, self.symbol) if are_functions(matrix) else to_sympy(matrix)
        )

    def end(self, end: End) -> Any:
        """A point or ±∞, as sympy's."""
        from ..._exact.parametric.symbolic import end_as_sympy

        return end_as_sympy(end)

    def set(self, intervals: Sequence[Interval]) -> Any:
        """The union of some intervals, as sympy's."""
        from ..._exact.parametric.symbolic import intervals_as_sympy

        return intervals_as_sympy(intervals)

    def value(self, x: Any) -> tuple[Scalar, Point]:
        """A caller's value, as a number of its field and as a point. It must lie in the domain."""
        name = self.functions.name
        number = read_value(x, name, self.limits)
        point = Point.of(number)
        if not any(interval.holds(point) for interval in self.domain):
            values = wording.plain_condition(self.domain, name)
            value = wording.plain_condition([Interval.at(point)], name)
            raise InputError(f"{value} is outside the family, which has {values}")
        return number, point
