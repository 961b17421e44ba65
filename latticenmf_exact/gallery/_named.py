"""The matrices that `gallery.example` and `--example` can name.

A name is the number of one of the paper's examples, or a family with its parameters, such as
"rectangles:1/3,1/2". A parameter other than a size may be a formula, as in "rectangles:a,1/2".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from math import inf
from typing import Any, NamedTuple

from .._errors import InputError
from .._exact.any_field import from_rows
from .._exact.numbers import Scalar
from .._formats.grid import Grid, Table, shown
from .._formats.lazy_rows import MatrixRows
from .._formats.numbers.formula_grammar import names_in_text
from .._formats.numbers.letters import ANY_LETTER, DEFAULT_NAME
from .._formats.numbers.numerals import is_numeral
from .._formats.numbers.values import read_number
from .._formats.options import Limits, Options
from .._formats.read import load
from .._formats.tables.cells import to_table
from ._families import (
    Rows,
    correlation,
    cross,
    cube,
    disjointness,
    distance,
    hexagons,
    laurberg,
    polygon,
    rectangles,
)
from ._paper import PAPER

# A message about a bad parameter repeats this many characters of the name, which may be any length.
_MOST_QUOTED = 40
_PLACE_IN_ROW = re.compile(r"^row 1, column \d+: ")


class _Range(NamedTuple):
    """The closed interval in which a family's parameters lie, and the error for one outside it."""

    least: int
    most: float
    demand: str

    def check(self, numbers: Sequence[Scalar]) -> None:
        if any(x < self.least or (self.most < inf and x > self.most) for x in numbers):
            raise InputError(self.demand)


class _Family(NamedTuple):
    """A matrix with parameters. The `sample` of those also tells how many the `formula` takes."""

    sample: str
    about: str
    formula: Callable[..., Rows]
    # None if the parameters are sizes, and not real numbers.
    range: _Range | None = None


_FAMILIES = {
    "distance": _Family("6", "the n × n matrix (i − j)²", distance),
    "cube": _Family("3", "the slack matrix of the n-cube", cube),
    "cross": _Family("3", "the slack matrix of the n-dimensional cross-polytope", cross),
    "polygon": _Family("8", "the slack matrix of the regular n-gon", polygon),
    "rectangles": _Family(
        "1/3,1/2",
        "the rectangle [−a, a] × [−b, b] inside the square [−1, 1]²",
        rectangles,
        _Range(0, 1, "a and b must lie between 0 and 1"),
    ),
    "hexagons": _Family(
        "2",
        "nested hexagons, the circulant of (1, a, 2a − 1, 2a − 1, a, 1)",
        hexagons,
        _Range(1, inf, "a must be at least 1"),
    ),
    "laurberg": _Family(
        "1/2",
        "a matrix of rank 3 whose factors are unique for a < 1/2",
        laurberg,
        _Range(0, 1, "a must lie between 0 and 1"),
    ),
    "disjointness": _Family("4", "a unique-disjointness matrix on n bits", disjointness),
    "correlation": _Family("3", "the matrix (1 − s·t)² for all s, t of n bits", correlation),
}


def descriptions() -> dict[str, str]:
    """A line about each example, by its name. A family is named with its sample parameters."""
    lines = {name: f"the paper's Example {name}: {entry.about}" for name, entry in PAPER.items()}
    for name, family in _FAMILIES.items():
        lines[f"{name}:{family.sample}"] = family.about
    return lines


def as_table(rows: Rows) -> Table:
    """The table of these numbers, which are rational or of one number field."""
    return Table(MatrixRows(from_rows(rows)))


def in_own_field(rows: Rows, limit: int) -> Table:
    """The same, in the field that the numbers generate. That can be smaller than the one given."""
    table = as_table(rows)
    if table.matrix.is_rational:
        return table
    from .._exact.algebraic.notation import as_entry
    from .._exact.algebraic.subfield import generated_degree

    elements: Rows = [list(row) for row in table.matrix.rows()]
    distinct = list(dict.fromkeys(x for row in elements for x in row))
    if generated_degree(distinct) == distinct[0].field.degree:
        return table
    entries = [list(map(as_entry, row)) for row in elements]
    return to_table(Grid(entries), Options(allow_roots=True, limits=Limits(degree=limit)))


def _family_and_words(name: object) -> tuple[_Family, list[str]]:
    """The family with this name, and its parameters as they are written."""
    family_name, _, parameters = str(name).partition(":")
    family = _FAMILIES.get(family_name)
    if family is None or not parameters or parameters.count(",") != family.sample.count(","):
        raise InputError(
            f"there is no example {shown(name)}; there are {', '.join(descriptions())}"
        )
    return family, parameters.split(",")


def _is_formula(word: str) -> bool:
    return not is_numeral(word) and bool(names_in_text(word))


def example_source(name: object, limits: Limits | None = None) -> Any:
    """A sympy matrix for `Family` if the name has a letter for a parameter; else as below."""
    if str(name) in PAPER:
        return example_table(name)
    family, words = _family_and_words(name)
    if family.range is None or not any(map(_is_formula, words)):
        return example_table(name, limits)

    from sympy import Symbol

    from .._exact.parametric.functions import FunctionField
    from .._exact.parametric.symbolic import functions_as_sympy

    letter = _row(words, name, Options(parameter=ANY_LETTER)).parameter or DEFAULT_NAME
    (row,) = _row(words, name, Options(parameter=letter, limits=limits or Limits())).rows
    functions = FunctionField(letter)
    # A formula has its function as its `value`, and a number is its own.
    values = [functions.number(getattr(x, "value", x)) for x in row]
    family.range.check([x.as_rational() for x in values if x.degree < 1])
    matrix = functions.matrix(from_rows(family.formula(*values)))
    return functions_as_sympy(matrix, Symbol(letter))


def example_table(name: object, limits: Limits | None = None) -> Table:
    """The matrix of numbers with this name. If there is none, `InputError` lists the names."""
    written = str(name)
    if written in PAPER:
        return load(PAPER[written].printed["A"], Options())
    family, words = _family_and_words(name)
    options = Options(allow_roots=True, limits=limits or Limits())
    if family.range is not None:
        numbers = _row(words, name, options).matrix.row(0)
        family.range.check(numbers)
        return as_table(family.formula(*numbers))
    size = _size(words[0], written[:_MOST_QUOTED])
    if family.formula is polygon:
        return to_table(Grid(polygon(size, options.limits.degree)), options)
    return Table(family.formula(size))


def _row(words: list[str], name: object, options: Options) -> Table:
    """The parameters of the named example, as a table of one row."""
    try:
        table = to_table(Grid([words]), options)
        return Table(MatrixRows(table.matrix)) if table.has_roots else table
    except InputError as error:
        place = str(name)[:_MOST_QUOTED]
        # The words were read as a row, but their place in it would only confuse.
        raise InputError(_PLACE_IN_ROW.sub(lambda _: f"{place}: ", str(error))) from None


def _size(written: str, place: str) -> Any:
    """A rational number, and an `int` if it is whole, as the family will demand."""
    if _is_formula(written):
        raise InputError(f"{place}: this family takes a size, which must be a whole number")
    number = read_number(written, place)
    return number.numerator if number.denominator == 1 else number
