"""How the points, intervals and functions of one document are written, as formulas of its markup.

A rational or quadratic point is written out. Any other gets a name such as a₁, which a sentence
defines. Each point has its own field, so a number at that point is written by way of the point.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from ..._exact.algebraic import formulas, notation
from ..._exact.algebraic.enclosures import approximation
from ..._exact.numbers import Number, Scalar, text
from ..._exact.parametric import writing
from ..._exact.parametric.describing import as_polynomials, telling_decimal
from ..._exact.parametric.functions import FunctionField, are_functions
from ..._exact.parametric.line import Interval, Point
from ..._formats.grid import Labelled
from ..._present.document import Block, Display, Items
from ..._present.terminal import plain
from ..._present.variables import variable

# A quadratic point whose formula has more characters than this is easier to read by a name.
_LONGEST_FORMULA = 30


def _with_minus(formula: str) -> str:
    return formula.replace("-", "−")


def ends_of(intervals: Iterable[Interval]) -> list[Point]:
    """The finite ends of some intervals, each once."""
    ends = (end for interval in intervals for end in (interval.start, interval.end))
    return list(dict.fromkeys(end for end in ends if isinstance(end, Point)))


def _needs_name(point: Point) -> bool:
    if point.degree == 2:
        return len(formulas.closed(point.expression)) > _LONGEST_FORMULA
    return point.degree > 2


class Notation:
    """Writes about the parameter with this name, and about the ends of these intervals."""

    def __init__(self, name: str, intervals: Iterable[Interval]) -> None:
        self.name = name
        self.parameter = variable(name)
        self._ends = ends_of(intervals)

    @cached_property
    def points(self) -> list[Point]:
        """The ends, in ascending order."""
        return sorted(self._ends)

    @cached_property
    def names(self) -> dict[Point, str]:
        """Those of the points that have one, numbered from the left."""
        named = filter(_needs_name, self.points)
        return {point: variable(self.name, k) for k, point in enumerate(named, 1)}

    def point(self, point: Point) -> str:
        return self.names.get(point) or _with_minus(formulas.closed(point.expression))

    def decimal(self, point: Point) -> str:
        """One of the points, rounded to digits that tell it from those beside it."""
        k = self.points.index(point)
        return telling_decimal(point, self.points[max(k - 1, 0) : k + 2])

    def condition(self, interval: Interval) -> str:
        """Markup such as "0 < a ≤ √2 − 1", "a > 3" or "every a"."""
        start, end, includes_start, includes_end = interval
        if interval.point:
            return f"${self.parameter} = {self.point(interval.point)}$"
        if isinstance(end, Point):
            said = f"{self.parameter} {'≤' if includes_end else '<'} {self.point(end)}"
            if isinstance(start, Point):
                said = f"{self.point(start)} {'≤' if includes_start else '<'} {said}"
            return f"${said}$"
        if isinstance(start, Point):
            return f"${self.parameter} {'≥' if includes_start else '>'} {self.point(start)}$"
        return f"every ${self.parameter}$"

    def conditions(self, intervals: Sequence[Interval]) -> str:
        """The union of some intervals, as markup."""
        return " or ".join(map(self.condition, intervals))

    def definition(self, point: Point) -> str:
        """A clause with an irrational point's decimal, and its polynomial if it has a name."""
        value = f"${self.point(point)} ≈ {_with_minus(self.decimal(point))}$"
        if point not in self.names:
            return value
        polynomial = formulas.equation(point.coefficients, self.parameter)
        return f"{value} is a root of ${_with_minus(polynomial)}$"

    def definitions(self) -> list[Block]:
        """What tells the reader the value of each irrational point."""
        clauses = [self.definition(point) for point in self.points if point.degree > 1]
        if self.names and len(clauses) > 1:
            return ["Here:", Items([f"{clause}." for clause in clauses])]
        return [f"Here {', '.join(clauses)}."] if clauses else []

    def plain(self, markup: str) -> str:
        """Markup as one line of plain text, which also defines the names that it uses."""
        used = [self.definition(point) for point, name in self.names.items() if name in markup]
        return plain(f"{markup} (where {' and '.join(used)})" if used else markup)

    def function(self, x: Scalar, sample: Number = 0) -> str:
        """A function, with its factors turned so that they are positive at `sample`."""
        return _with_minus(writing.formula(x.numerator, x.denominator, self.parameter, sample))

    def numbers_at(self, point: Point) -> Callable[[Scalar], str]:
        """What writes the numbers of a point's field: with its root, or as polynomials in it."""
        as_polynomial = as_polynomials(point, FunctionField(self.name))

        def written(x: Scalar) -> str:
            if isinstance(x, int | Fraction):
                return text(x)
            if point not in self.names:
                return formulas.closed(notation.expression(x))
            p = as_polynomial(x)
            return writing.formula(p.numerator, p.denominator, self.names[point], near(point))

        return lambda x: _with_minus(written(x))

    def display(self, name: str, table: Labelled, interval: Interval) -> Display:
        """A matrix of functions on an interval, or of numbers at a single point."""
        matrix, point = table.matrix, interval.point
        if are_functions(matrix):
            sample = near(point) if point else interval.sample()
            return Display(
                name,
                table,
                entry=lambda i, j: self.function(matrix[i, j], sample),
                is_parametric=True,
            )
        if point is None or matrix.is_rational:
            return Display(name, table)
        written = self.numbers_at(point)
        return Display(name, table, entry=lambda i, j: written(matrix[i, j]), is_parametric=True)


def near(point: Point) -> Fraction:
    """A fraction at the point or very near it. It only chooses among equal ways to write."""
    return point.as_rational() or approximation(point.expression)


def plain_condition(intervals: Sequence[Interval], name: str) -> str:
    """The values in some intervals, as plain text for a message."""
    written = Notation(name, intervals)
    return written.plain(written.conditions(intervals))
