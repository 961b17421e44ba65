"""Where a person would hesitate over a table. Each doubt names the option for the other reading.

A doubt changes nothing in the matrix: it is a sentence for a warning. An option that the caller
has given ends the doubts about it. kinds.py says what counts as a number, text and a word.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from ..grid import Doubt, shown, unsealed
from ..numbers.radicals import has_root
from ..options import Options, argument
from .formulas import of_formulas_as_labels
from .kinds import (
    TRUTHS,
    Quoted,
    are_constants,
    are_years,
    can_be_names,
    counts_from,
    have_points,
    is_date,
    is_empty,
    is_key,
    is_ledger_negative,
    is_number,
    is_root,
    is_scale,
    is_series,
    is_text,
    is_total,
    is_word,
    label,
    listed,
)
from .levels import spans_columns, tell_columns_apart
from .margins import Line
from .parts import Parts

# The name of a column in which dates are to be expected, or no name.
_TIME = re.compile(r"|.*(?:date|day|week|month|year|time|period).*", re.IGNORECASE)
# The start of a measurement with more than its number: <0.1, 1.2 ± 0.1 or 12 (5%).
_MEASURED_IN_FIRST_COLUMN = re.compile(r"[<>≤≥] ?\d*\.\d|[\d.]+ ?[±(]")
# Also "< 65" and "5 mg", which in the first column may well be labels.
_MEASURED = re.compile(r"[<>≤≥~] ?[\d.]|[\d.]+(?:[ ±(*]|[^\W\d]+$)")
_MIXED_NUMBER = re.compile(r"[1-9]\d* \d+/\d+")

# How much is looked at, so that a large table costs little. All were chosen by hand.
_CELLS_FOR_A_SCALE = 50
_ROWS_FOR_LABELS = 1000
_DIGITS_ON_AN_AXIS = 9
# A function of an angle, in a form that is not read: sec(pi/5), cos(36°) or COS(PI()/7).
_OF_AN_ANGLE = re.compile(r"(?i)[^a-z]*(?:cos|sin|tan|cot|sec|csc)[^a-z]*(?:°|π|pi(?![a-z]))")


def of_layout(parts: Parts, options: Options) -> Iterator[str]:
    """All doubts about a table whose rows are of one width."""
    kept = [j for j in range(parts.width) if j not in parts.label_columns]
    if not kept:
        return
    if options.header is None:
        yield from _of_first_row(parts, kept)
        yield from _of_header(parts)
    if options.label_column is None:
        yield from _of_label_columns(parts)
        yield from _of_roots_as_labels(parts)
        yield from _of_kept_columns(parts, kept)
    yield from of_formulas_as_labels(parts, options)
    yield from _of_last_row(parts)
    yield from _of_mixed_numbers(parts, kept)


def _are_years_or_positions(cells: Sequence[Any]) -> bool:
    """Whether these are two or more years, or a count from 0 that reaches 2."""
    return (len(cells) > 1 and are_years(cells)) or (len(cells) > 2 and counts_from(cells, 0))


def _is_whole_scale(cells: Sequence[Any]) -> bool:
    """Whether these are three or more whole numbers that begin by rising or falling steadily."""
    if len(cells) < 3 or not is_scale(cells[:_CELLS_FOR_A_SCALE]):
        return False
    return all(label(cell).isdecimal() for cell in cells)


def _is_evenly_spaced(cells: Sequence[Any]) -> bool:
    """Whether these are three or more whole numbers that rise in equal steps."""
    written = list(map(label, cells))
    if len(cells) < 3 or not all(x.isdecimal() and len(x) <= _DIGITS_ON_AN_AXIS for x in written):
        return False
    steps = {b - a for a, b in pairwise(map(int, written))}
    return len(steps) == 1 and min(steps) > 0


def _may_name(cells: Sequence[Any], others: Iterable[Any]) -> bool:
    """Whether these are roots that read like words, as cos(pi/5) does, and the others have none."""
    if not all(is_root(cell) and has_root(unsealed(cell)) for cell in cells):
        return False
    read_like_words = all(is_word(unsealed(cell)) for cell in cells)
    return read_like_words and not any(map(is_root, others))


def _of_first_row(parts: Parts, kept: Sequence[int]) -> Iterator[str]:
    """The doubt that the first row of numbers is a header. `kept` are the columns of numbers."""
    if len(parts.body) < 2:
        return
    top = parts.body[0]
    names = [top.cells[j] for j in kept]
    below = [parts.body[1].cells[j] for j in kept]
    fix = argument("header", True)
    if parts.header:
        # Years under a header may be its second level.
        may_be_header = (len(names) > 1 and are_years(names)) or _is_lower_level(parts, kept)
        fix = f"{argument('skip_rows', parts.header.number)} and {fix}"
    else:
        # As in "Region,1,2,3". Without labels, 1 2 3 is too common a row to doubt.
        has_labels = bool(parts.label_columns)
        may_be_header = (
            top.ruled
            or (has_labels and _is_evenly_spaced(names) and not _is_evenly_spaced(below))
            or (has_labels and _may_name(names, below))
            or _are_years_or_positions(names)
            or (_is_whole_scale(names) and have_points(below))
        )
    if may_be_header:
        said = f"line {top.number} was kept as data: {listed(names)}; if it is a header, use {fix}"
        yield Doubt.of_line(said, top.number)


def _is_lower_level(parts: Parts, kept: Sequence[int]) -> bool:
    """Whether the first row repeats its cells under the groups of a header, as 1 2 1 2 does."""
    if not parts.header or not parts.head or parts.header.known_header:
        return False
    upper, lower = ([cells[j] for j in kept] for cells in (parts.head, parts.body[0].cells))
    return spans_columns(upper) and not can_be_names(lower) and tell_columns_apart([upper, lower])


def _of_header(parts: Parts) -> Iterator[str]:
    """The doubt that the header is a faulty row, unless the format itself marks it."""
    header = parts.header
    if header and not header.known_header and _may_be_a_row(header, parts):
        yield (
            f"line {header.number} was taken as a header: {listed(header.filled)}; if it is a row "
            f"of numbers, mend it, and if not, use {argument('header', True)}"
        )


def _may_be_a_row(header: Line, parts: Parts) -> bool:
    """Whether the header could be a row with missing or mistyped entries."""
    corner, *names = header.cells
    if header.ruled or all(isinstance(name, Quoted) and is_number(name) for name in names):
        return False
    if are_constants(header.cells):
        return True
    first_column = [line.cells[0] for line in parts.body]
    rows_have_names = is_text(first_column[0])
    numbers = list(filter(is_number, names))
    only_numbers = len(numbers) == len(names)
    if is_empty(corner):
        # The corner may be a missing entry, unless the first column looks like an axis.
        if not only_numbers or rows_have_names or counts_from(first_column, 0, 1):
            return False
        return not (is_series(names) and is_scale(first_column))
    if only_numbers or len(header.cells) != parts.width:
        return False
    # Numbers among words are suspect, unless they are like "2019, 2020, Total".
    if any(number not in TRUTHS for number in numbers) and not is_total(label(names[-1])):
        return True
    # A second line of words may hold units, or be a row such as "soil, BDL, BDL".
    is_second_line = any(not x.spaced and len(x.filled) == parts.width for x in parts.titles)
    return (rows_have_names and is_second_line) or all(map(is_date, names))


def _may_be_data(cells: Sequence[Any], is_first: bool) -> bool:
    """Whether a column of labels has measurements, numbers among words, or a ledger's negatives."""
    words = [cell for cell in cells if is_word(cell)]
    measured = _MEASURED_IN_FIRST_COLUMN if is_first else _MEASURED
    if any(measured.match(label(word)) for word in words):
        return True
    if words and any(is_number(cell) and cell not in TRUTHS for cell in cells):
        return True
    # (1), (2), … only number the rows.
    return all(map(is_ledger_negative, cells)) and cells[0] != "(1)"


def _of_label_columns(parts: Parts) -> Iterator[str]:
    """The doubts that a named column of labels is faulty data."""
    for j in parts.label_columns:
        if not (parts.head and parts.head[j]):
            continue
        name = label(parts.head[j])
        cells = [line.cells[j] for line in parts.body[:_ROWS_FOR_LABELS]]
        if is_date(cells[0]) and not _TIME.fullmatch(name):
            why = "a spreadsheet also turns 1/2 into a date"
        elif _may_be_data(cells, is_first=j == 0):
            why = "it holds numbers too"
        else:
            continue
        # The option can name only the first columns.
        labels_lead = parts.label_columns[0] == 0
        fix = f"use {argument('label_column', True)}" if labels_lead else "all is well"
        said = (
            f"column {parts.place(j) + 1}, {shown(name)}, was taken as labels, but {why}; if it is "
            f"data, mend it, and if not, {fix}"
        )
        yield Doubt.of_column(said, parts.place(j))


def _is_of_an_angle(cell: Any) -> bool:
    is_unquoted = is_word(cell) and not isinstance(cell, Quoted)
    return is_unquoted and bool(_OF_AN_ANGLE.match(unsealed(cell)))


def _of_roots_as_labels(parts: Parts) -> Iterator[str]:
    """The doubt that labels without a header are faulty data, since half or more are roots."""
    if parts.head or 0 not in parts.label_columns:
        return
    cells = [line.cells[0] for line in parts.body[:_ROWS_FOR_LABELS]]
    roots = [cell for cell in cells if is_root(cell) or _is_of_an_angle(cell)]
    if 2 * len(roots) >= len(cells):
        said = (
            f"column {parts.place(0) + 1} was taken as labels, but it holds the number "
            f"{shown(roots[0])}; if it is data, mend it, and if not, use "
            f"{argument('label_column', True)}"
        )
        yield Doubt.of_column(said, parts.place(0))


def _numbers_the_rows(column: Sequence[Any], parts: Parts) -> bool:
    """Whether the first column is a count, in a table whose other cells make that suspect."""
    rest_of_row = parts.body[0].cells[1:]
    if counts_from(column, 0, 1):
        if parts.head and len(column) > 2:
            return True
        # A title of one word less than the columns may be a header without its corner.
        last_title = parts.titles[-1] if parts.titles and not parts.header else None
        if last_title and len(last_title.filled) == parts.width - 1 and len(column) > 1:
            return True
    if len(column) < 2:
        return False
    if counts_from(column, 0) and have_points(rest_of_row):
        return True
    # A numbered list, unless the program writes every number with a bare point.
    is_list = all(label(cell) == f"{k}." for k, cell in enumerate(column, 1))
    return is_list and not any("." in label(cell) for cell in rest_of_row)


def _first_column_may_be_labels(parts: Parts) -> bool:
    """Whether the numbers in the first column look like names for the rows."""
    head = parts.head
    column = [line.cells[0] for line in parts.body]
    if _are_years_or_positions(column) or _numbers_the_rows(column, parts):
        return True
    # A title of one word less than the columns may be a header without its corner.
    is_headed = head or (parts.titles and len(parts.titles[-1].filled) == parts.width - 1)
    if is_headed and _may_name(column, (x for line in parts.body for x in line.cells[1:])):
        return True
    if not head:
        return False
    entries_are_quoted = isinstance(parts.body[0].cells[-1], Quoted)
    if not entries_are_quoted and all(isinstance(cell, Quoted) for cell in column):
        return True
    # A word before numbers in the header names an axis. The last name may be Total.
    names = head[1:-1] or head[1:]
    return is_word(head[0]) and all(map(is_number, names)) and can_be_names(column)


def _of_kept_columns(parts: Parts, kept: Sequence[int]) -> Iterator[str]:
    """The doubts that one of several columns of numbers holds labels, by its name or its cells."""
    if len(kept) < 2:
        return
    names = [label(cell) for cell in parts.head] if parts.head else [""] * parts.width
    for j in kept:
        if not (is_key(names[j]) or (j == 0 and _first_column_may_be_labels(parts))):
            continue
        # `label_column` can name only the first columns.
        follows_keys = all(k in parts.label_columns or is_key(names[k]) for k in range(j))
        is_leading = follows_keys and j < kept[-1]
        if is_leading:
            fix = argument("label_column", j + 1 if j else True)
        else:
            fix = argument("columns", [parts.place(k) for k in kept if k != j])
        number = parts.place(j) + 1
        column = f"column {number}, {shown(names[j])}," if names[j] else f"column {number}"
        said = f"{column} was kept as data; if it holds labels, use {fix}"
        yield Doubt.of_column(said, parts.place(j), asks_to_pick=not is_leading)


def _of_last_row(parts: Parts) -> Iterator[str]:
    """The doubt that the last row is a remark: its label has a colon, unlike the two before it."""
    if not parts.label_columns or len(parts.body) < 2:
        return
    *before, last = parts.body[-3:]
    if ": " in label(last.cells[0]) and not any(": " in label(x.cells[0]) for x in before):
        said = f"line {last.number} was kept as data: {listed(last.cells)}; if it is a remark, "
        yield Doubt.of_line(f"{said}remove it", last.number)


def _of_mixed_numbers(parts: Parts, kept: Sequence[int]) -> Iterator[str]:
    """The doubts that 1 1/2 is one entry, under a line of fewer names than there are columns."""
    if parts.header or not parts.titles or not parts.body[0].spaced:
        return
    if len(parts.titles[-1].filled) >= parts.width:
        return
    for j in kept[:-1]:
        if all(_MIXED_NUMBER.fullmatch(f"{x.cells[j]} {x.cells[j + 1]}") for x in parts.body):
            yield (
                f"columns {j + 1} and {j + 2} were kept apart; if they hold mixed numbers, write "
                "3/2 for 1 1/2"
            )
