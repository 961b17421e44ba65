"""Decides whether a line names the columns.

Numbers are names only where the structure says so: by quotes, a rule, or an empty or absent
*corner*, which is the cell above the row labels. Their values count only in three customary
headers. docs/reading.md states the rules, under "Tables and labels".
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .kinds import (
    Quoted,
    are_years,
    can_be_names,
    counts_from,
    have_points,
    is_date,
    is_empty,
    is_number,
    is_prose,
    is_root,
    is_scale,
    is_series,
    is_text,
    is_word,
    label,
)
from .margins import Line, is_numbered_title

# A name such as x, V1 or sepal.length, which would not be a word of a title.
_CODE = re.compile(r"\w+[._\d]\w*|\w")
# People seldom type a longer number than this. Chosen by hand.
_LONGEST_TYPED = 12


class HeaderCandidate:
    """A line over the rows of a table, and the evidence that it is their header.

    `is_heading` says that the line has words where the rows have numbers. It is then a title or a
    header, and otherwise a header or a row.
    """

    def __init__(self, line: Line, body: Sequence[Line], is_heading: bool = False) -> None:
        self.line = line
        self.body = body
        self.is_heading = is_heading
        self.cells = line.cells
        self.corner = line.cells[0]
        self.numbers = list(filter(is_number, self.cells))
        self.first_row = body[0].cells
        self.first_column: list[Any] = [row.cells[0] for row in body]
        # Quotes mark names only if the entries have none.
        all_quoted = all(isinstance(cell, Quoted) for cell in line.filled)
        self.is_quoted = all_quoted and not isinstance(self.first_row[-1], Quoted)

    def is_header(self) -> bool:
        """The decision, from structure alone."""
        if self.line.known_header:
            return True
        width = len(self.first_row)
        lacks_a_corner = len(self.cells) == len(self.line.filled) == width - 1
        if lacks_a_corner:
            return self._is_set_off() or self._has_index()
        if len(self.cells) != width:
            return False
        if self.is_heading:
            return self._names_the_columns() and not is_numbered_title(self.line)
        if self._has_empty_corner():
            return all(map(is_text, self.first_column)) or self._has_axes()
        if self.numbers:
            return self._is_marked()
        return self._holds_dates()

    def _is_set_off(self) -> bool:
        """Whether the line is quoted, or is indented while it or the first column counts."""
        if self.is_quoted:
            return True
        starts = (0, 1) if self.is_heading else (0,)
        counts = counts_from(self.cells, 0, 1) or counts_from(self.first_column, *starts)
        return counts and self.line.indent > self.body[0].indent

    def _has_index(self) -> bool:
        """Whether the column that this line does not reach holds names or row numbers."""
        if all(map(is_text, self.first_column)):
            return self.is_heading or not is_text(self.corner)
        if not (self.is_heading and counts_from(self.first_column, 0, 1)):
            return False
        # The words of a title could fit by chance, but hardly codes, or cells between delimiters.
        are_codes = all(_CODE.fullmatch(label(cell)) for cell in self.cells)
        is_delimited = not self.line.spaced and len(self.body) > 1 and len(self.first_row) > 2
        return are_codes or is_delimited

    def _names_the_columns(self) -> bool:
        """Whether there are several names, or one column to name. One over several is a title."""
        if len(self.line.filled) > 1:
            return True
        columns = len(self.first_row)
        if is_empty(self.corner):
            columns -= 1
        return columns == 1

    def _has_empty_corner(self) -> bool:
        """Whether the corner is empty, while the cell below it and the last name are not."""
        has_gaps = is_empty(self.first_column[0]) or is_empty(self.cells[-1])
        return is_empty(self.corner) and not has_gaps

    def _has_axes(self) -> bool:
        """Whether the numbers beside an empty corner are names.

        Over a single row, the corner may be just a missing entry, so more evidence is needed.
        """
        is_evident = (
            len(self.body) > 1
            or counts_from(self.first_column, 0, 1)
            or self.is_quoted
            or self.line.ruled
            or are_years(self.numbers)
        )
        return is_evident and can_be_names(self.numbers)

    def _is_marked(self) -> bool:
        """Whether quotes mark these numbers as names, or a rule with a word or a series does."""
        ruled = self.line.ruled and (is_word(self.corner) or is_series(self.numbers))
        return (self.is_quoted or ruled) and can_be_names(self.numbers)

    def _holds_dates(self) -> bool:
        """Whether this is a word followed by a spreadsheet's dates."""
        return is_word(self.corner) and all(map(is_date, self.cells[1:]))

    def is_customary(self) -> bool:
        """Whether custom makes these numbers a header. That is a doubt, and values do no more.

        The customs are years, a scale beside the name of an axis or an absent corner, and the
        0, 1, 2 of pandas.
        """
        cells, corner, first_column = self.cells, self.corner, self.first_column
        several_rows = len(self.body) > 1
        width = len(self.first_row)
        if len(cells) < 2:
            return False
        if len(cells) == width - 1:
            numbered_rows = several_rows and counts_from(first_column, 1) and label(corner) != "0"
            return are_years(cells) or (numbered_rows and is_scale(cells))
        if len(cells) != width:
            return False
        if is_word(corner):
            names = cells[1:]
            # A word cannot be an entry, so over a column of numbers it names an axis.
            is_over_numbers = is_number(first_column[0]) and not is_root(first_column[0])
            names_an_axis = is_prose(corner) and is_over_numbers and is_scale(names)
            return names_an_axis or (len(names) > 1 and _is_run_of_years(names))
        if counts_from(cells, 0):
            return self._is_over_floats()
        # With more years below them, these are data too.
        years_below = any(label(cell).startswith(("19", "20")) for cell in first_column)
        return _is_run_of_years(cells) and several_rows and not years_below

    def _is_over_floats(self) -> bool:
        """Whether the rows look like a frame of floats, over which pandas writes 0,1,2."""
        if not all(have_points(row.cells) for row in self.body):
            return False
        entries = (cell for row in self.body for cell in row.cells)
        if any(entry.endswith(".0") or len(entry) > _LONGEST_TYPED for entry in entries):
            return True  # A program wrote them.
        return not self.line.spaced and len(self.cells) > 2 and len(self.body) > 1


def _is_run_of_years(cells: Sequence[Any]) -> bool:
    """Whether these are consecutive years, in rising order."""
    return are_years(cells) and counts_from(cells, int(label(cells[0])))
