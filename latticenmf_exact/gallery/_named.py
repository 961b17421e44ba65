"""The matrices that `gallery.example` and `--example` can name.

A name is the number of one of the paper's examples, or a family with its parameters, such as
"rectangles:1/3,1/2".
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .._errors import InputError
from .._exact.any_field import from_rows
from .._exact.numbers import Scalar
from .._formats.grid import Grid, Table, shown
from .._formats.lazy_rows import MatrixRows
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
    laurberg,
    polygon,
    rectangles,
)
from ._paper import PAPER

# A message about a bad parameter repeats this many characters of the name, which may be any length.
_MOST_QUOTED = 40
_PLACE_IN_ROW = re.compile(r"^row 1, column \d+: ")


class _Family(NamedTuple):
    """A matrix with parameters. The `sample` of those also tells how many the `formula` takes."""

    sample: str
    about: str
    formula: Callable[..., Rows]
    # Whether the parameters are real numbers, and not sizes.
    is_continuous: bool = False


_FAMILIES = {
    "distance": _Family("6", "the n × n matrix (i − j)²", distance),
    "cube": _Family("3", "the slack matrix of the n-cube", cube),
    "cross": _Family("3", "the slack matrix of the n-dimensional cross-polytope", cross),
    "polygon": _Family("8", "the slack matrix of the regular n-gon", polygon),
    "rectangles": _Family(
        "1/3,1/2",
        "the rectangle [−a, a] × [−b, b] inside the square [−1, 1]²",
        rectangles,
        is_continuous=True,
    ),
    "laurberg": _Family(
        "1/2",
        "a matrix of rank 3 whose factors are unique for a < 1/2",
        laurberg,
        is_continuous=True,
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


def example_table(name: object, limits: Limits | None = None) -> Table:
    """The matrix with this name. If there is none, `InputError` lists the names."""
    written = str(name)
    if written in PAPER:
        return load(PAPER[written].printed["A"], Options())
    family_name, _, parameters = written.partition(":")
    family = _FAMILIES.get(family_name)
    if family is None or not parameters or parameters.count(",") != family.sample.count(","):
        raise InputError(
            f"there is no example {shown(name)}; there are {', '.join(descriptions())}"
        )
    options = Options(allow_roots=True, limits=limits or Limits())
    words, place = parameters.split(","), written[:_MOST_QUOTED]
    if family.is_continuous:
        return as_table(family.formula(*_real_parameters(words, place, options)))
    size = _size(parameters, place)
    if family.formula is polygon:
        return to_table(Grid(polygon(size, options.limits.degree)), options)
    return Table(family.formula(size))


def _real_parameters(words: list[str], place: str, options: Options) -> Sequence[Scalar]:
    """The numbers, in one field if any is irrational."""
    try:
        return to_table(Grid([words]), options).matrix.row(0)
    except InputError as error:
        # The words were read as a row, but their place in it would only confuse.
        raise InputError(_PLACE_IN_ROW.sub(lambda _: f"{place}: ", str(error))) from None


def _size(written: str, place: str) -> Any:
    """A rational number, and an `int` if it is whole, as the family will demand."""
    number = read_number(written, place)
    return number.numerator if number.denominator == 1 else number
