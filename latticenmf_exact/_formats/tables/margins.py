"""Parts the lines of a table into what stands above its rows, the rows, and what stands below.

A line leaves the rows only if it holds words where they hold numbers. So a mistyped or missing
entry ends as an error, and not as a title.

Each line is held against one *typical row*, from near the end of the table. kinds.py says what
counts as a number, text, a word and prose.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from .kinds import (
    TRUTHS,
    are_names_and_roots,
    is_empty,
    is_mistyped,
    is_number,
    is_prose,
    is_text,
    is_total,
    is_word,
)

_TITLE_WORD = re.compile(
    r"(table|tab\.|matrix|example|exercise|problem|figure|fig\.|sheet)\b", re.IGNORECASE
)
# These keep the work small on a large table. They were chosen by hand, to hold any usual margin.
_MARGIN_LINES = 20  # lines at either end that are searched for a header or a typical row
_ROW_CELLS = 200  # cells of a line that show whether it is a row
_TITLE_CELLS = 9  # cells of a line that show whether it is a numbered title


@dataclass(slots=True)
class Line:
    """One line of a table, with the evidence that its dialect saw. A cell may be `Quoted` too."""

    # Its place in the file or sheet, from 1.
    number: int
    cells: list[Any]
    # Split at spaces, so that its cells may be just the words of a title.
    spaced: bool = False
    # The width of the white space before it.
    indent: int = 0
    # The table's first rule stands under it.
    ruled: bool = False
    # Column positions, named axes or the format itself show it to be the header.
    known_header: bool = False
    # The empty cells that were cut from its start.
    offset: int = 0

    @property
    def filled(self) -> list[Any]:
        """The cells that are not empty."""
        return [cell for cell in self.cells if not is_empty(cell)]


def trimmed(lines: Sequence[Line]) -> list[Line]:
    """Without empty rows, and without the columns at either edge that are empty throughout."""
    # For most lines the first cell settles it, which saves a look at all the others.
    lines = [line for line in lines if (line.cells and line.cells[0]) or line.filled]

    def used(j: int) -> bool:
        return any(j < len(line.cells) and not is_empty(line.cells[j]) for line in lines)

    width = max((len(line.cells) for line in lines), default=0)
    left = next((j for j in range(width) if used(j)), 0)
    right = next((j + 1 for j in reversed(range(width)) if used(j)), 0)
    if (left, right) == (0, width):
        return lines
    return [
        replace(line, cells=line.cells[left:right], offset=line.offset + left) for line in lines
    ]


def _count(is_of_kind: Callable[[Any], bool], cells: Sequence[Any]) -> int:
    return sum(map(is_of_kind, cells))


def _typical_row(lines: Sequence[Line]) -> Line | None:
    """Of the last lines that hold a number, the one that is most surely a row."""

    def weight(line: Line) -> int:
        cells = line.cells[:_ROW_CELLS]
        numbers = _count(is_number, cells)
        if not line.spaced:
            return numbers
        # One word may be a label. More suggest a sentence.
        return numbers - max(_count(is_word, cells) - 1, 0)

    rows = (line for line in reversed(lines) if any(map(is_number, line.cells[:_ROW_CELLS])))
    return max(islice(rows, _MARGIN_LINES), key=weight, default=None)


def is_numbered_title(line: Line) -> bool:
    """Whether this is like 'Table 3', which could pass for a label and an entry."""
    first = line.filled[0]
    has_one_number = _count(is_number, line.cells[:_TITLE_CELLS]) == 1
    return line.spaced and has_one_number and is_word(first) and bool(_TITLE_WORD.match(first))


def _over_entries(line: Line, row: Line) -> list[Any]:
    """The filled cells of a line, without those over the labels of a row of the same width."""
    cells = []
    for cell, below in zip(line.cells, row.cells, strict=True):
        is_over_label = is_text(below) or (is_empty(below) and is_text(cell))
        if is_empty(cell) or is_over_label:
            continue
        # True and False are words above other numbers.
        cells.append("word" if cell in TRUTHS and below not in TRUTHS else cell)
    return cells


def _is_heading(line: Line, row: Line) -> bool:
    """Whether the line is a title or a header: it has words where the typical row has numbers."""
    same_width = len(line.cells) == len(row.cells)
    cells = _over_entries(line, row) if same_width else line.filled
    if not cells:
        return True
    first = line.filled[0]
    # Roots are names too, among words that stand over entries.
    if same_width and are_names_and_roots(cells):
        return True
    words = [cell for cell in cells if is_word(cell)]
    numbers = _count(is_number, cells)
    if not numbers:
        return not all(map(is_mistyped, words)) and (is_word(first) or len(words) > 1)
    if is_numbered_title(line):
        return True

    # The line has numbers, so it is a row unless its words outweigh them.
    mostly_words = len(words) > numbers
    if same_width:
        # As in "Region, 2019, 2020, Total".
        if words and is_word(first) and is_total(words[-1]):
            return True
        return mostly_words and any(map(is_prose, [first, *words]))
    if not line.spaced and is_number(cells[-1]) and numbers >= _count(is_number, row.cells):
        return False  # It has all the numbers of a row, so a delimiter has gone astray.
    # Where the rows have labels, one word and one number may be a row that is cut short.
    may_be_a_short_row = len(words) == 1 and is_text(row.cells[0])
    if is_word(first) and len(words) >= numbers and not may_be_a_short_row:
        return True
    return mostly_words and any(map(is_prose, words))


def _is_title_over(line: Line, below: Line, row: Line) -> bool:
    """Above a header, a line may hold a number, or be an upper level of the header."""
    upper_level = is_empty(line.cells[0]) and not is_empty(row.cells[0])
    title = is_word(line.cells[0]) and _count(is_number, line.cells) < 2
    return (upper_level or title) and len(below.filled) > 1 and _is_heading(below, row)


def _names_most_columns(line: Line, row: Line) -> bool:
    """Whether a heading is surely a header: delimited like the row, and more than half filled."""
    width = len(row.cells)
    if line.spaced or len(line.cells) != width:
        return False
    filled = len(line.filled)
    return filled > 1 and 2 * filled > width


def _is_footer(line: Line, row: Line) -> bool:
    """Whether this is a remark, such as 'Source: our own count', and not like the typical row."""
    cells = line.filled
    first = cells[0]
    if not is_word(first) or not any(map(is_prose, cells)):
        return False
    words, numbers = _count(is_word, cells), _count(is_number, cells)
    if first.endswith(":") and words > max(numbers, 1):
        return True
    text = " ".join(map(str, cells))
    width = len(text.split()) if line.spaced else len(cells)
    if (width > 1 and width == len(row.cells)) or words < numbers:
        return False

    # A remark has several words, and must not pass for a label with some entries missing.
    rows_have_labels = is_text(row.cells[0])
    if line.spaced:
        return " " in text and (not rows_have_labels or words > 2 * numbers + 1)
    if " " not in first:
        return False
    if len(cells) > 1:
        return numbers == 0
    # With delimiters after it, a label is a row that lacks its numbers.
    return len(line.cells) == 1 or ":" in text or not rows_have_labels


def _first_row(lines: Sequence[Line], row: Line) -> int:
    """The index of the first line that is neither a title nor a header."""
    start = next((k + 1 for k, line in enumerate(lines[:_MARGIN_LINES]) if line.known_header), 0)
    under_a_header = start > 0
    while start < len(lines) - 1 and lines[start] is not row:
        line = lines[start]
        # Under a header, a line with a number in it is a row, whatever else it holds.
        if under_a_header and any(map(is_number, line.cells)):
            break
        if not (_is_heading(line, row) or _is_title_over(line, lines[start + 1], row)):
            break
        if _names_most_columns(line, row):
            under_a_header = True
        start += 1
    return start


def split_margins(lines: Sequence[Line]) -> tuple[list[Line], list[Line], list[Line]]:
    """The titles and any header of words; the rows; and the footers. No line may be empty."""
    row = _typical_row(lines)
    if row is None:
        # With no number in sight, nothing is a title: let the first cell be refused.
        return [], list(lines), []
    start, end = _first_row(lines, row), len(lines)
    while end > start and lines[end - 1] is not row and _is_footer(lines[end - 1], row):
        end -= 1
    return list(lines[:start]), list(lines[start:end]), list(lines[end:])
