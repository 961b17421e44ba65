"""What all spreadsheets share: from the values in a sheet to a grid.

A format's reader gives each sheet's rows, and a `Survey` of what the values alone do not show.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain
from typing import Any, NamedTuple

from ..._errors import InputError
from ..grid import Grid, Named, by_name
from ..numbers.formula_sealing import with_cells_sealed
from ..options import Options, check_shape
from ..tables.kinds import Quoted, are_years, is_empty, is_number
from ..tables.layout import find_layout
from ..tables.margins import Line

Rows = Iterable[Sequence[Any]]


class Fault(NamedTuple):
    """A cell whose value cannot be trusted. Rows and columns count from 1."""

    row: int
    column: int
    # Goes on from the cell's place, as in "is a formula with no value".
    why: str


@dataclass
class Survey:
    """What a sheet holds beside its values. Rows and columns count from 1."""

    first_fault: Fault | None = None
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    has_merged_cells: bool = False

    def add_fault(self, fault: Fault) -> None:
        """Keep the fault, unless there was one before it."""
        if self.first_fault is None:
            self.first_fault = fault


def _text(cell: str) -> str:
    """A cell that is stored as text, `Quoted` if that is evidence of a name.

    Numbers are often stored as text by accident, so of those only a year counts.
    """
    return Quoted(cell) if not is_number(cell) or are_years([cell]) else cell


def _lines(rows: Rows, options: Options) -> list[Line]:
    """The rows that are not empty, all padded or cut to end at the sheet's last filled column."""
    lines: list[Line] = []
    width = 0
    for number, row in enumerate(rows, 1):
        cells = [_text(cell.strip()) if isinstance(cell, str) else cell for cell in row]
        while cells and is_empty(cells[-1]):
            cells.pop()
        if cells:
            lines.append(Line(number, cells))
            width = max(width, len(cells))
            check_shape(options.limits, len(lines), width)
    for line in lines:
        line.cells += [None] * (width - len(line.cells))
    return lines


def _hidden_note(what: str, hidden: Sequence[int]) -> str:
    more = f" and {len(hidden) - 1} more are" if len(hidden) > 1 else " is"
    return f"{what} {hidden[0]}{more} hidden in the sheet, but read all the same"


def _grid(rows: Rows, survey: Callable[[], Survey], options: Options) -> Grid:
    """The table in a sheet, with notes on hidden and merged cells. A faulty cell is refused."""
    found = survey()
    fault = found.first_fault
    if fault and fault.row > (options.skip_rows or 0):
        raise InputError(f"row {fault.row}, column {fault.column} of the sheet {fault.why}")
    lines = _lines(rows, options)
    grid = find_layout(lines, options)
    width = len(lines[0].cells)
    if hidden_rows := sorted(set(found.hidden_rows) & set(grid.lines or ())):
        grid.notes.append(_hidden_note("row", hidden_rows))
    if hidden_columns := [j for j in found.hidden_columns if j <= width]:
        grid.notes.append(_hidden_note("column", hidden_columns))
    if found.has_merged_cells:
        grid.notes.append("the sheet has merged cells; a value counts only in its own cell")
    return grid


def _up_to_a_number(rows: Iterator[Sequence[Any]]) -> tuple[list[Sequence[Any]], bool]:
    """Take rows until one holds a number. Return them, with () for an empty one, and if one did."""
    taken: list[Sequence[Any]] = []
    for row in rows:
        if any(map(is_number, row)):
            return [*taken, row], True
        taken.append(row if any(row) else ())
    return taken, False


def sheets(
    names: Iterable[str],
    rows: Callable[[str], Rows],
    survey: Callable[[str], Survey],
    options: Options,
) -> Named:
    """The sheets that hold a number or a fault, or are selected. Each can be read once.

    A sheet of text is not a second matrix. But if there are no others, those are returned, so that
    the error can name a cell. `rows` and `survey` take a sheet's name.
    """
    surveyed = cache(survey)
    matrices, texts = [], []
    for name in names:
        rest = (with_cells_sealed(row, options) for row in rows(name))
        is_selected = name == options.select
        # The rows that are looked at are kept, and reading goes on behind them.
        seen, has_number = ([], False) if is_selected else _up_to_a_number(rest)
        read = partial(_grid, chain(seen, rest), partial(surveyed, name), options)
        if is_selected or has_number or surveyed(name).first_fault:
            matrices.append((name, read))
        elif any(seen):
            texts.append((name, read))
    return by_name(matrices or texts)
