"""Cuts matrices and tables into parts that fit on a printed page. Widths are counted in digits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from .displays import ShownMatrix
from .document import ELLIPSIS, quote, shortened
from .formulas import is_irrational, width
from .terminal import plain
from .variables import has_variable

# Estimates of what a page holds: rows, and digits across once they are shrunk to two thirds.
_PAGE_ROWS = 36
_PAGE_DIGITS = 150
# In characters. These are chosen so that no single label or entry fills the width of a page.
_LONGEST_LABEL = 50
LONGEST_ENTRY = 100
# A sum of irrational terms may fill it alone, shrunk to half its size.
LONGEST_FORMULA = 200
# The space between two columns.
_COLUMN_GAP = 2


class Tile(NamedTuple):
    """A part of a matrix, with the rows and columns of the whole that it covers."""

    rows: slice
    columns: slice
    shown: ShownMatrix


def _width(entry: str) -> int:
    """The room that an entry or a label takes, with the gap beside it."""
    if entry.isascii() or is_irrational(entry) or has_variable(entry):
        return width(entry) + _COLUMN_GAP
    return len(plain(entry)) + _COLUMN_GAP


def _runs(sizes: Sequence[int], room: int) -> Iterator[slice]:
    """Consecutive runs of the items, each as long as `room` allows, but of at least one item."""
    start = used = 0
    for k, size in enumerate(sizes):
        if used + size > room and k > start:
            yield slice(start, k)
            start, used = k, 0
        used += size
    yield slice(start, len(sizes))


def rows_by_page(count: int) -> list[slice]:
    return list(_runs([1] * count, _PAGE_ROWS))


def _short_labels(labels: list[str] | None) -> list[str] | None:
    """The labels, as markup, with each long one cut off."""
    if labels is None:
        return None
    short = []
    for label in labels:
        text = plain(label)
        if len(text) > _LONGEST_LABEL:
            label = quote(text[:_LONGEST_LABEL] + ELLIPSIS)
        short.append(label)
    return short


def tiles(shown: ShownMatrix) -> list[Tile]:
    """A matrix in parts that each fit a page, in reading order. Each part repeats its labels."""
    rows = [[shortened(x) if len(x) > LONGEST_ENTRY else x for x in row] for row in shown.rows]
    row_labels = _short_labels(shown.row_labels)
    column_labels = _short_labels(shown.column_labels)
    remark = shown.remark
    if not remark and rows != shown.rows:
        remark = "long numbers are abridged"

    lines = [*rows, column_labels] if column_labels else rows
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    room = _PAGE_DIGITS - max(map(_width, row_labels or [""]))
    if sum(widths) > room:
        # Shrinking would not keep it in one piece, so its parts may as well have their full size.
        room = room * 2 // 3

    found = []
    for down, across in product(rows_by_page(len(rows)), _runs(widths, room)):
        part = ShownMatrix(
            rows=[row[across] for row in rows[down]],
            row_labels=row_labels[down] if row_labels else None,
            column_labels=column_labels[across] if column_labels else None,
            remark=remark,
            columns=shown.columns[across],
        )
        found.append(Tile(down, across, part))
    return found
