"""A matrix that was found in an export, and the grid for it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...._errors import InputError
from ...grid import Frame, Grid, Labels, is_sealed
from ...options import Options
from ...tables.kinds import Quoted, is_text, listed
from ...tables.layout import find_layout
from ...tables.margins import Line

# An entry, and the name of a matrix, as the writers give them.
ENTRY = r"-?(?:0|[1-9][0-9]*)(?:/[1-9][0-9]*)?"
NAME = r"[A-Za-z]\w{0,20}"
_ENTRIES = re.compile(rf"{ENTRY}(?:,{ENTRY})*")


@dataclass(frozen=True)
class Cells:
    """Entries and labels, where the format itself tells which is which."""

    rows: list[list[str]]
    row_labels: Labels
    column_labels: Labels
    # The line of the file on which each row stands, after that of the header if there is one.
    lines: Sequence[int]

    @property
    def is_labelled(self) -> bool:
        return bool(self.row_labels or self.column_labels)


@dataclass(frozen=True)
class Found:
    """A matrix, with its name and the characters of the text that it takes up."""

    name: str | None
    span: tuple[int, int]
    cells: Cells


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _are_entries(cells: Sequence[str]) -> bool:
    """Whether these are one or more entries, none of them marked as a label."""
    joined = ",".join(cells)
    if not joined.isascii():
        # An entry with roots was sealed by the reader that found it, and is as good as a 0.
        joined = ",".join("0" if is_sealed(cell) else cell for cell in cells)
    is_plain = Quoted not in set(map(type, cells)) and joined.count(",") < len(cells)
    return is_plain and bool(_ENTRIES.fullmatch(joined))


def numbers_can_be_names(has_corner: bool, height: int) -> bool:
    """Whether an empty corner shows the labels. Over one row, it may be a missing entry."""
    return has_corner and height > 1


def _is_label(cell: str) -> bool:
    return isinstance(cell, Quoted) or is_text(cell.strip())


def parted(lines: list[list[str]], numbers: Sequence[int]) -> Cells | None:
    """The lines as labels and entries; or None, unless each cell is evidently one or the other.

    A label is text, or is `Quoted`, or stands beside a corner. The corner is an unquoted "".
    """
    top = lines[0]
    has_corner = top[0] == "" and not isinstance(top[0], Quoted)
    has_header = has_corner or _is_label(top[-1])
    body = lines[1:] if has_header else lines
    if not body or len(set(map(len, lines))) > 1:
        return None
    has_side = has_corner or (not has_header and _is_label(top[0]))
    start = 1 if has_side else 0
    column_labels = tuple(top[start:]) if has_header else ()
    row_labels = tuple(row[0] for row in body) if has_side else ()
    rows = [row[start:] for row in body]
    by_corner = numbers_can_be_names(has_corner, len(body))
    for label in (*row_labels, *column_labels):
        if not (_is_label(label) or (by_corner and label)):
            return None
    if not all(map(_are_entries, rows)):
        return None
    return Cells(rows, row_labels or None, column_labels or None, numbers)


def _as_table(cells: Cells) -> list[Line]:
    """The cells as the lines of a table, with the labels marked as such."""
    rows = cells.rows
    if cells.row_labels:
        rows = [[Quoted(name), *row] for name, row in zip(cells.row_labels, rows, strict=True)]
    if cells.column_labels:
        corner = [""] if cells.row_labels else []
        rows = [[*corner, *cells.column_labels], *rows]
    lines = list(map(Line, cells.lines, rows))
    lines[0].known_header = bool(cells.column_labels)
    return lines


def _texts(labels: Labels) -> Labels:
    return tuple(map(str, labels)) if labels else None


def to_grid(cells: Cells, options: Options) -> Grid:
    """The grid, with the notes and doubts of any such table. Options can overrule the format."""
    if options.header is not None or options.label_column is not None:
        return find_layout(_as_table(cells), options)
    row_labels, column_labels = _texts(cells.row_labels), _texts(cells.column_labels)
    try:
        grid = find_layout(_as_table(cells), options)
    except InputError:
        grid = Grid([])
    # An odd label can mislead the rules for tables. Their notes then tell nothing.
    if grid.rows != cells.rows:
        sides = (("column", column_labels), ("row", row_labels))
        notes = [f"the {side} labels are {listed(names)}" for side, names in sides if names]
        frame = Frame(
            labels={0: ("", row_labels)} if row_labels else {},
            header_line=cells.lines[0] if column_labels else None,
        )
        grid = Grid(cells.rows, lines=cells.lines[-len(cells.rows) :], notes=notes, frame=frame)
    return replace(grid, row_labels=row_labels, column_labels=column_labels)
