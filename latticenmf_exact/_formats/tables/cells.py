"""Turns a grid of raw cells into exact numbers, or names the cell that is not one.

Beside each value goes its *half unit*: half a unit in its last written place, which is how far
rounding can have moved it. That of an integer or a fraction is 0.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from math import isfinite
from typing import Any

from ..._errors import InputError
from ..._exact.numbers import Number, scientific
from ..advice import RemediableError, Remedy
from ..grid import Grid, Labels, Rows, Table, abridged, shown, unsealed
from ..lazy_rows import BinaryRows
from ..numbers.errors import MissingValueError, NoNumberError, NotFiniteError, SymbolicError
from ..numbers.letters import ANY_LETTER
from ..numbers.numerals import DOTS, is_numeral
from ..numbers.values import Converter, Row
from ..options import Options, argument, check_shape
from .formulas import advice_on_letters, likeliest_parameter
from .kinds import SPELLED, is_number
from .picking import picked
from .shares import of_shares
from .totals import with_totals_settled

# The rows that show whether a column is mostly numbers. So few keep a refusal quick.
_ROWS_FOR_ADVICE = 100
_OPEN_BRACKET = re.compile(r"[\[{][^\]}]*$")


def _place(grid: Grid, i: int, j: int | None = None) -> str:
    """A row or a cell for a message, counted from 1, with its line if that is another number.

    A column that the caller picked has the number by which it was picked.
    """
    if j is not None and grid.frame.picked is not None:
        j = grid.frame.picked[j]
    column = "" if j is None else f", column {j + 1}"
    line = f" (line {grid.lines[i]})" if grid.lines and grid.lines[i] != i + 1 else ""
    return f"row {i + 1}{column}{line}"


def _has_comma(row: Sequence[Any]) -> bool:
    try:
        return "," in "".join(row)
    except TypeError:  # Not all the cells are text.
        return any(isinstance(cell, str) and "," in cell for cell in row)


def _is_dots(cell: Any) -> bool:
    return isinstance(cell, str) and bool(DOTS.fullmatch(cell))


def _is_sign(cell: Any) -> bool:
    return isinstance(cell, str) and cell in ("+", "-")


def _evidence_of_marks(grid: Grid) -> dict[str, str]:
    """The first cell of each sort that bears on the decimal mark, with its place.

    The keys are the marks under which that cell is a number: "." for 1.5, "," for 1,5, and ".,"
    for 1,234. A cell such as 1.234 is taken as it usually is meant, and so raises no question.
    """
    evidence: dict[str, str] = {}
    for i, row in enumerate(grid.rows):
        for j, cell in enumerate(row):
            if isinstance(cell, str) and ("," in cell or "." in cell):
                marks = "".join(mark for mark in ".," if is_numeral(cell, mark))
                if marks not in evidence and (marks != ".," or "," in cell):
                    evidence[marks] = f"{shown(cell)} at {_place(grid, i, j)}"
    return evidence


def _decimal_mark(grid: Grid, options: Options, notes: list[str]) -> str | None:
    """Which of point and comma is the decimal mark, judged by the cells that allow only one.

    None stands for a point, in a format whose numbers cannot hold a comma. A guess about commas is
    added to `notes`.
    """
    if not grid.may_have_commas or options.decimal_mark:
        return options.decimal_mark
    if not any(map(_has_comma, grid.rows)):
        return "."
    evidence = _evidence_of_marks(grid)
    point, comma, either = evidence.get("."), evidence.get(","), evidence.get(".,")
    fix = f"say which with {argument('decimal_mark')}"
    if point and comma:
        raise InputError(
            f"{point} has a decimal point, but {comma} has a decimal comma; write all with one"
        )
    if comma:
        notes.append("commas were taken as decimal marks, and any points as thousands separators")
        return ","
    if point:
        notes.append("commas were taken as thousands separators")
    elif either:
        raise InputError(
            f"{either} is ambiguous: its comma is a decimal mark or separates thousands; {fix}"
        )
    return "."


def _check_rectangular(grid: Grid, options: Options) -> None:
    """Refuse a grid that is empty, too large or ragged. The error names a missing cell."""
    rows = grid.rows
    if not rows or not any(map(len, rows)):
        raise InputError("the matrix is empty: it needs at least one row and one column")
    width = len(rows[0])
    check_shape(options.limits, len(rows), width)
    ragged = next((i for i, row in enumerate(rows) if len(row) != width), None)
    if ragged is None:
        return
    for i, row in enumerate(rows):
        if any(map(_is_dots, row)):
            raise abridged(_place(grid, i))
    length = len(rows[ragged])
    missing = _place(grid, ragged, length) if length < width else _place(grid, 0, width)
    message = (
        f"{missing} is missing: the rows are ragged, with {width} "
        f"{'entry' if width == 1 else 'entries'} in row 1 and {length} in row {ragged + 1}"
    )
    if options.parameter is None:
        signed = (row for row in (rows[0], rows[ragged]) if any(map(_is_sign, row)))
        message += advice_on_letters("+", next(signed, []))
    # A header without its corner is one cell shorter than the next row.
    if grid.may_have_commas and ragged == 1 and width > 1 and length == width + 1:
        raise RemediableError(message, [Remedy("if row 1 is a header", "header", True)])
    raise InputError(message)


def _remedies(grid: Grid, i: int, j: int) -> list[Remedy]:
    """The options that could set aside a cell with no number, together with its row or column."""
    remedies = []
    if i == 0:
        remedies.append(Remedy("if its row is a header", "header", True))
        if grid.lines:
            remedies.append(Remedy("if its row is a title", "skip_rows", grid.lines[0]))

    def is_no_data(k: int) -> bool:
        return 2 * sum(is_number(row[k]) for row in grid.rows[:_ROWS_FOR_ADVICE]) <= sample

    sample = min(len(grid.rows), _ROWS_FOR_ADVICE)
    if i == 0 or is_no_data(j):
        places = grid.frame.entry_places(len(grid.rows[0]))
        leading = places[j] - grid.frame.offset + 1
        which = f"the first {leading} columns hold" if leading > 1 else "its column holds"
        remedies.append(
            Remedy(f"if {which} labels", "label_column", leading if leading > 1 else True)
        )
        others = [place for k, place in enumerate(places) if k != j and not is_no_data(k)]
        if others and leading > 1:
            remedies.append(Remedy("to leave out what is no data", "columns", others))
    return remedies


def _error_at(grid: Grid, i: int, j: int, error: InputError, options: Options) -> InputError:
    """A cell's error with its place, and with remedies if the cell may not be meant as an entry."""
    place = _place(grid, i, j)
    if _is_dots(grid.rows[i][j]):
        return abridged(place)
    message = f"{place}: {error}"
    is_unknown = isinstance(error, NoNumberError | SymbolicError)
    if is_unknown and options.parameter is None:
        message += advice_on_letters(grid.rows[i][j], grid.rows[i])
    # Among the brackets of a literal, setting cells aside would leave numbers but not its matrix.
    is_literal = any(isinstance(cell, str) and _OPEN_BRACKET.search(cell) for cell in grid.rows[i])
    if grid.may_have_commas and isinstance(error, NoNumberError) and not is_literal:
        remedies = _remedies(grid, i, j)
        if options.parameter is not None:
            remedies = [x for x in remedies if x.option in ("header", "label_column")]
        return RemediableError(message, remedies)
    return InputError(message)


def _is_allowed(error: InputError, options: Options) -> bool:
    """Whether the caller deals with a cell that has this fault."""
    if isinstance(error, MissingValueError):
        return options.allow_missing
    return isinstance(error, NotFiniteError) and options.allow_nonfinite


def _cell_by_cell(
    grid: Grid, i: int, converter: Converter, nonfinite: list[tuple[int, int]]
) -> Row:
    """The values and half units of row i, read singly so that an error can name its place.

    Where NaN, infinities or missing values are allowed, they become 0, and their places are added
    to `nonfinite`.
    """
    row = grid.rows[i]
    values: list[Number] = [0] * len(row)
    half_units = values.copy()
    # In a sparse grid, only the cells that the file lists need a look.
    columns = compress(range(len(row)), row) if grid.sparse else range(len(row))
    for j in columns:
        cell = row[j]
        try:
            spelled = SPELLED.get(cell, cell) if isinstance(cell, str) else cell
            values[j], half_units[j] = converter.entry(spelled)
        except InputError as error:
            if not _is_allowed(error, converter.options):
                raise _error_at(grid, i, j, error, converter.options) from None
            nonfinite.append((i, j))
    return values, (half_units if any(half_units) else None)


def _converted(
    grid: Grid, converter: Converter, nonfinite: list[tuple[int, int]]
) -> tuple[Rows, Rows | None]:
    """The values of all cells, and their half units, or None for those if all are 0."""
    rows, half_units = [], []
    for i, cells in enumerate(grid.rows):
        at_once = None if grid.sparse else converter.whole_row(cells)
        values, row_half_units = at_once or _cell_by_cell(grid, i, converter, nonfinite)
        rows.append(values)
        half_units.append(row_half_units)
    if not any(row and any(row) for row in half_units):
        return rows, None
    zeros = (0,) * len(rows[0])
    return rows, [row or zeros for row in half_units]


def _converter(options: Options, decimal_mark: str | None = None) -> Converter:
    """What converts the cells. Only a family imports the one for formulas."""
    if options.parameter is None:
        return Converter(options, decimal_mark)
    from ..numbers.formula_cells import FormulaConverter

    return FormulaConverter(options, decimal_mark)


def _multiplied(table: Table, written: str, options: Options) -> Table:
    """The table times the factor that is written before it. No tolerance applies to the factor."""
    converter = _converter(replace(options, tolerance=None, max_denominator=None))
    factor, _ = converter.entry(written)
    try:
        rows = [[x * factor for x in row] for row in table.rows]
    except InputError as error:  # A product of formulas may be past the limits.
        raise InputError(f"times the leading factor {shown(written)}, an entry {error}") from None
    half_units = table.half_units
    if half_units:
        # The sign of a root is left to the check that compares roots.
        size = factor if converter.has_roots or factor > 0 else -factor
        half_units = [[x * size for x in row] for row in half_units]
    note = f"every entry was multiplied by the leading factor {unsealed(written)}"
    return replace(
        table,
        rows=rows,
        half_units=half_units,
        notes=(*table.notes, note),
        has_roots=table.has_roots or converter.has_roots,
    )


def _unsealed_labels(labels: Labels) -> Labels:
    return None if labels is None else tuple(map(unsealed, labels))


def _check_labels(labels: Labels, count: int, what: str) -> None:
    if labels is not None and len(labels) != count:
        raise InputError(f"there are {len(labels)} labels for {count} {what}")


def _as_binary(grid: Grid, options: Options) -> Table | None:
    """The table of a bare array of doubles that are wanted at their binary values; else None.

    Such a table needs no work for each entry.
    """
    is_bare = grid == Grid(grid.rows)  # no labels, factor or notes
    if options.floats != "binary" or options.simplifies or not is_bare:
        return None
    # A sum is finite only if all its terms are.
    if not all(set(map(type, row)) == {float} and isfinite(sum(row)) for row in grid.rows):
        return None
    return Table(BinaryRows(grid.rows), float_bytes=8)


def _as_written(grid: Grid, options: Options) -> Table:
    """The table that a rectangular grid stands for, with its leading factor and its transposing."""
    notes = list(grid.notes)
    converter = _converter(options, _decimal_mark(grid, options, notes))
    nonfinite: list[tuple[int, int]] = []
    rows, half_units = _converted(grid, converter, nonfinite)
    table = Table(
        rows,
        row_labels=_unsealed_labels(grid.row_labels),
        column_labels=_unsealed_labels(grid.column_labels),
        notes=tuple(notes),
        half_units=half_units,
        significant=converter.significant,
        float_bytes=converter.float_bytes,
        nonfinite=tuple(nonfinite),
        doubts=tuple(map(str, grid.doubts)),
        if_negative=grid.if_negative,
        largest_change=converter.largest_change,
        has_roots=converter.has_roots,
        max_degree=options.limits.degree,
    )
    if grid.factor is not None:
        table = _multiplied(table, grid.factor, options)
    # Only a table has columns that may be no part of the matrix.
    is_as_written = options.columns is None and not options.simplifies
    if grid.may_have_commas and grid.lines and is_as_written and options.parameter is None:
        table = replace(table, doubts=(*table.doubts, *of_shares(table, grid.frame)))
    if options.simplifies:
        note = (
            "decimals and floats were replaced by simple fractions; the largest change was "
            + scientific(converter.largest_change)
        )
        table = replace(table, notes=(*table.notes, note))
    _check_labels(table.row_labels, len(rows), "rows")
    _check_labels(table.column_labels, len(rows[0]), "columns")
    return table.transposed() if grid.transposed else table


def with_roots_settled(table: Table, options: Options) -> Table:
    """The table as this caller takes it. An irrational entry is refused unless it is allowed."""
    if not table.has_roots:
        return table
    from ..irrational import with_plain_rationals, without_roots

    return with_plain_rationals(table) if options.allow_roots else without_roots(table)


def to_table(grid: Grid, options: Options) -> Table:
    """The grid's cells as exact numbers, under the caller's options."""
    if options.parameter == ANY_LETTER:
        return Table([], parameter=likeliest_parameter(grid))
    grid = picked(grid, options)
    _check_rectangular(grid, options)
    table = _as_binary(grid, options)
    if table is None:
        table = with_totals_settled(_as_written(grid, options), options)
    table = with_roots_settled(table, options)
    return table.transposed() if options.transpose else table
