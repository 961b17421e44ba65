"""Parts a table into its titles, its header, its labels and its numbers.

The margins go first (margins.py). Then the header is taken from the lines above the rows, or from
the rows themselves (header.py), and last the columns of labels are found (labels.py). The caller's
options replace these guesses. The grid's notes say what was set aside, and its doubts what could
be read otherwise.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

from ..._errors import InputError
from ..grid import Frame, Grid, abridged, unsealed
from ..numbers.numerals import DOTS
from ..options import Options, argument
from . import doubts
from .formulas import check_corner, with_formulas_unquoted
from .header import HeaderCandidate
from .kinds import Quoted, is_empty, is_mistyped, is_root, is_text, is_word, label, listed
from .labels import check_label, label_columns
from .levels import with_levels_joined
from .margins import Line, split_margins, trimmed
from .parts import Parts

_R_POSITION = re.compile(r"\[\d+,\]|\[,\d+\]")


def _names(names: Sequence[str]) -> tuple[str, ...] | None:
    """The names, or None if they are the [1,] and [,1] that R prints for a matrix without any."""
    return None if all(map(_R_POSITION.fullmatch, names)) else tuple(names)


def _ends_in_axis(above: Sequence[Line]) -> bool:
    """Whether the last line names the index, as pandas does under a header of several levels."""
    return len(above) > 2 and all(len(line.filled) > 1 for line in above[-3:-1])


def _header_above(above: list[Line], body: list[Line], options: Options) -> Line | None:
    """Remove the lowest line of `above` that is a header, and return it. None if there is none."""
    # If the caller says that there is a header, any line will do that names all columns but one.
    enough_names = max(len(body[0].cells) - 1, 1)
    for k in reversed(range(len(above))):
        is_as_said = options.header and len(above[k].filled) >= enough_names
        if is_as_said or HeaderCandidate(above[k], body, is_heading=True).is_header():
            # Under a header, a label with nothing beside it is a row that lacks its numbers.
            while len(above) > k + 1 and is_text(body[0].cells[0]) and not _ends_in_axis(above):
                body.insert(0, above.pop())
            return above.pop(k)
    return None


def _take_header(
    above: list[Line], body: list[Line], options: Options, doubted: list[str]
) -> Line | None:
    """Remove the header from `above` or from `body`, and return it. None if there is none.

    A header that rests only on custom adds a doubt to `doubted`.
    """
    if options.header is False:
        return None
    top, *rows = body
    is_lower_level = bool(above) and is_empty(above[-1].cells[0]) and is_empty(top.cells[0])
    is_marked = is_lower_level or all(isinstance(cell, Quoted) for cell in top.cells)
    if is_marked and rows and HeaderCandidate(top, rows).is_header():
        return body.pop(0)  # What stands above is a title, or an upper level of the header.
    header = _header_above(above, body, options)
    if header is not None:
        return header
    if options.header:
        return body.pop(0)
    if not rows:
        return None
    candidate = HeaderCandidate(top, rows)
    if candidate.is_header():
        return body.pop(0)
    if candidate.is_customary():
        doubted.append(
            f"line {top.number} holds numbers, but was taken as a header: {listed(top.cells)}; "
            f"if it is data, use {argument('header', False)}"
        )
        return body.pop(0)
    return None


def _is_only_a_header(lines: Sequence[Line]) -> bool:
    """Whether there is nothing but words: one line of names, perhaps under titles."""
    if not lines or any(len(line.filled) > 1 and not line.spaced for line in lines[:-1]):
        return False
    if len(lines) > 1 and (lines[-1].spaced or len(lines[-1].filled) == 1):
        return False
    cells = [cell for line in lines for cell in line.filled]
    return all(is_word(cell) and not is_mistyped(cell) and "[[" not in cell for cell in cells)


def _no_rows(header: Line) -> InputError:
    return InputError(
        f"the matrix is empty: there is only a header, in line {header.number} "
        f"({listed(header.filled)}), and no row of numbers under it"
    )


def _without_empty_edges(above: list[Line], body: list[Line]) -> tuple[list[Line], list[Line]]:
    """Both, without the empty columns that only titles reach into, being no part of the table."""
    if not (above and body):
        return above, body
    last = above[-1]
    if len(last.filled) != 1 or last.known_header:
        # This line may be the header, so it must stay aligned with the rows.
        last, *body = trimmed([last, *body])
        return [*above[:-1], last], body
    if is_empty(last.cells[0]):
        return above, body
    return above, trimmed(body)


def _check_not_abridged(lines: Sequence[Line]) -> None:
    """Refuse dots between the cells of a title or header: they stand for columns left out."""
    for line in lines:
        if any(isinstance(cell, str) and DOTS.fullmatch(cell) for cell in line.cells[1:-1]):
            raise abridged(f"line {line.number}")


def find_layout(lines: Sequence[Line], options: Options) -> Grid:
    """The cells of a table that must be numbers, with its labels, notes and doubts."""
    wanted = [line for line in lines if line.number > (options.skip_rows or 0)]
    wanted = trimmed(wanted)
    if options.parameter is not None:
        wanted = with_formulas_unquoted(wanted)
    if options.header is not False:
        wanted = with_levels_joined(wanted)
    above, body, footers = split_margins(wanted)
    if _is_only_a_header(body):
        raise _no_rows(body[-1])
    above, body = _without_empty_edges(above, body)
    grid = Grid([], may_have_commas=True)
    header = _take_header(above, body, options, grid.doubts) if body else None
    if header and any(map(is_word, header.cells)):
        # Beside words, a root is a name like them, and gives no cause for doubt.
        header = replace(header, cells=[unsealed(x) if is_root(x) else x for x in header.cells])
    if options.skip_rows is not None:
        # The caller has said where the table starts, so nothing more is a title.
        above, body = [], above + body
    if header and not body:
        raise _no_rows(header)
    if not body:
        raise InputError("the matrix is empty: no row of numbers was found")
    _check_not_abridged([*above, header] if header else above)
    for what, found in (("title", above), ("footer", footers)):
        grid.notes += [f"line {x.number} was taken as a {what}: {listed(x.filled)}" for x in found]

    width = len(body[0].cells)
    head = None
    if header:
        head = [""] * (width - len(header.cells)) + header.cells
        if not (options.header or header.known_header):
            for name in header.cells:
                check_label(name, header.number, "header", headed=True)
    # A row of another width is refused later, with its place. Until then it is no evidence.
    even_rows = [line for line in body if len(line.cells) == width]
    parts = Parts(above, header, head, body, _label_columns(head, even_rows, options))
    check_corner(parts, options)
    _set_entries(grid, parts)
    grid.frame = _frame(parts)
    _set_row_labels(grid)
    if len(even_rows) == len(body):
        grid.doubts += doubts.of_layout(parts, options)
    return grid


def _label_columns(head: list[Any] | None, rows: list[Line], options: Options) -> list[int]:
    """The columns of labels: the first few if the caller says so, and any that are found."""
    if options.label_column is None:
        found = label_columns(head, rows)
        # Picked columns are the caller's own word on what is data.
        for line, j in product(rows, found if options.columns is None else ()):
            check_label(line.cells[j], line.number, "label_column", headed=bool(head))
        return found
    given = min(options.label_column, len(rows[0].cells))
    if not given:
        return []
    return [*range(given), *(j for j in label_columns(head, rows) if j >= given)]


def _set_entries(grid: Grid, parts: Parts) -> None:
    """Put the cells outside the columns of labels in the grid, and their names from the header."""
    labels = parts.label_columns
    labels_lead = labels == list(range(len(labels)))

    def without_labels(cells: list[Any]) -> list[Any]:
        if not labels:
            return cells
        if labels_lead:
            return cells[len(labels) :]
        return [cell for j, cell in enumerate(cells) if j not in labels]

    grid.rows = [without_labels(line.cells) for line in parts.body]
    grid.lines = [line.number for line in parts.body]
    if not (parts.header and parts.head):
        return
    names = _names([label(cell) for cell in without_labels(parts.head)])
    if not names:
        return
    grid.column_labels = names
    grid.notes.append(f"line {parts.header.number} was taken as column labels: {listed(names)}")
    if len(parts.head) > parts.width:
        # The header names more columns than the rows fill. Empty cells let the error say where.
        grid.rows = [[*row, *[None] * (len(names) - len(row))] for row in grid.rows]


def _frame(parts: Parts) -> Frame:
    """Where the labels stand. A row that is too short to have one gets an empty one."""
    labels = {}
    for j in parts.label_columns:
        name = label(parts.head[j]) if parts.head else ""
        cells = [label(line.cells[j]) if j < len(line.cells) else "" for line in parts.body]
        labels[parts.place(j)] = name, cells
    return Frame(parts.place(0), labels, parts.header.number if parts.header else None)


def _set_row_labels(grid: Grid) -> None:
    """Name each row of the grid by its cells in the columns of labels, joined with spaces."""
    if not grid.frame.labels:
        return
    by_row = zip(*(cells for _, cells in grid.frame.labels.values()), strict=True)
    names = _names([" ".join(filter(None, cells)) for cells in by_row])
    if not names:
        return
    grid.row_labels = names
    numbers = ", ".join(str(place + 1) for place in grid.frame.labels)
    which = f"columns {numbers} were" if len(grid.frame.labels) > 1 else f"column {numbers} was"
    grid.notes.append(f"{which} taken as row labels: {listed(names)}")
