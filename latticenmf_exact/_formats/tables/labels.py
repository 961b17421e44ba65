"""Which columns of a table hold labels, and what no label may look like.

A column of words holds labels wherever it stands. Any other does only if it is *leading*, with
nothing but labels to its left and some column to its right, and if its name or quotes say so.
kinds.py says what counts as a number, text, a word and prose.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ..._errors import InputError
from ..grid import shown
from ..numbers.numerals import MINUS_SIGNS
from ..options import argument
from .kinds import (
    TRUTHS,
    Quoted,
    are_constants,
    are_names_and_roots,
    can_be_names,
    counts_from,
    is_empty,
    is_key,
    is_ledger_negative,
    is_mistyped,
    is_number,
    is_prose,
    is_text,
    is_total,
    is_word,
    label,
)
from .margins import Line

# What pandas calls the index of a file that it has read and written again.
_PANDAS_INDEX = "unnamed: 0"
# Corners that say no more than an empty one, if the cells below them count the rows.
_INDEX_NAMES = {"rownames", "index", "row", "#", "no", "no.", "nr", "name", "label"}

_IN_A_NUMBER = rf"[{MINUS_SIGNS}.\d]"
_MATRIX_BRACKET = re.compile(
    rf"^\W*[\[({{]+ *(?:{_IN_A_NUMBER}|$)"  # opens before a number or nothing: [1
    rf"|^{_IN_A_NUMBER}*[\]}}]+$"  # closes after one: 3]
    r"|[\[({]{2}"  # opens twice: [[
)
_NUMBER = rf"[{MINUS_SIGNS}\d./]*\d"
# A last number after a colon, an equals sign or another number: "a: 1", "a = 1" or "a 1 2".
_SWALLOWED_NUMBER = re.compile(rf"(?::\s+|=\s*|\s{_NUMBER}\s+){_NUMBER}$")

# How much is looked at, so that long columns and labels cost little. All were chosen by hand.
_CELLS_FOR_NUMBERS, _CELLS_FOR_SLIPS = 40, 9
_START_OF_LABEL, _END_OF_LABEL = 200, 60


def label_columns(head: Sequence[Any] | None, body: Sequence[Line]) -> list[int]:
    """The indices of the columns that hold names; none, if no column of numbers would be left.

    `head` is the header with a cell for each column, or None. The rows are of one width.
    """
    width = len(body[0].cells)
    found: list[int] = []
    for j in range(width):
        is_leading = len(found) == j and j < width - 1
        if not is_leading and (len(body) < 2 or all(is_number(x.cells[j]) for x in body[:2])):
            continue
        if _holds_labels(j, is_leading, head, body):
            found.append(j)
    if head:
        found = sorted({*found, *range(_key_columns(head, body, found))})
    return found if len(found) < width else []


def _key_columns(head: Sequence[Any], body: Sequence[Line], found: list[int]) -> int:
    """How many first columns are labels together, because one of them can be nothing else.

    That one has names and no number, but is not among those `found`, as when it has an NA. Each
    column before it is found, is like it, or has the name of a key.
    """
    count = 0
    for j, name in enumerate(head[: len(body[0].cells) - 1]):
        if j in found:
            continue
        has_numbers = any(is_number(line.cells[j]) for line in body)
        if not has_numbers and any(is_prose(line.cells[j]) for line in body):
            count = j + 1
        elif not is_key(label(name)):
            break
    return count


def _holds_labels(
    j: int, is_leading: bool, head: Sequence[Any] | None, body: Sequence[Line]
) -> bool:
    """Whether column j holds labels. The first rule that applies decides."""
    cells = [line.cells[j] for line in body]
    if is_leading:
        verdict = _by_structure(j, cells, head, an_entry=body[0].cells[-1])
        if verdict is not None:
            return verdict
    if is_leading and (j == 0 or head) and are_names_and_roots(cells):
        return True
    if j > 0 and all(map(is_ledger_negative, cells)):
        return False
    if is_leading and head:
        if j == 0:
            return _is_mostly_text(cells)
        if len(body) > 1:
            return _is_mostly_text(cells) and not any(map(is_number, cells))
    if not all(map(is_word, cells)) or all(map(is_mistyped, cells[:_CELLS_FOR_SLIPS])):
        return False
    if not head and are_constants(cells):
        return False
    # Without a header, symbols such as x and y are entries unless they come first.
    return (is_leading and j == 0) or bool(head) or any(map(is_prose, cells))


def _by_structure(
    j: int, cells: Sequence[Any], head: Sequence[Any] | None, an_entry: Any
) -> bool | None:
    """Whether the `cells` of the leading column j are labels, even if they look like numbers.

    None if neither the header nor the way that they are written tells. `an_entry` is from the
    table's last column, and shows how its numbers are written.
    """
    if head:
        name = label(head[j]).lower()
        if not name and all(map(is_empty, head[:j])):
            return any(head[j:])  # It stands under an empty corner, if any name follows.
        if j == 0 and name == _PANDAS_INDEX:
            return True
        if j == 0 and name in _INDEX_NAMES and counts_from(cells, 0, 1):
            return True
    elif all(isinstance(cell, Quoted) for cell in cells):
        only_names_are_quoted = not isinstance(an_entry, Quoted)
        return all(map(is_text, cells)) or (only_names_are_quoted and can_be_names(cells))
    if _are_false_and_true(cells):
        return an_entry not in TRUTHS
    return None


def _are_false_and_true(cells: Sequence[Any]) -> bool:
    """Whether these are one False and one True, as down the side of a crosstab. Totals aside."""
    values = [TRUTHS.get(cell) for cell in cells if not is_total(cell)]
    return values in ([0, 1], [1, 0])


def _is_mostly_text(cells: Sequence[Any]) -> bool:
    """Whether all are text, or words outnumber the numbers."""
    if all(map(is_number, cells[:_CELLS_FOR_NUMBERS])):
        return False
    words = sum(map(is_word, cells))
    return words > sum(map(is_number, cells)) or all(map(is_text, cells))


def check_label(name: Any, line: int, option: str, headed: bool) -> None:
    """Refuse what is left of a bracketed matrix, and a label that has swallowed numbers.

    A `Quoted` label always passes, and one in a table with a header may end in numbers. The error
    names the `option` that makes it a label all the same.
    """
    if type(name) is not str:
        return
    is_unbalanced = sum(map(name.count, "[({")) != sum(map(name.count, "])}"))
    is_of_a_matrix = is_unbalanced and _MATRIX_BRACKET.search(name[:_START_OF_LABEL])
    if is_of_a_matrix or (not headed and _SWALLOWED_NUMBER.search(name[-_END_OF_LABEL:])):
        raise InputError(
            f"line {line}: {shown(name)} is neither a number nor a plain label; if it is a "
            f"label, use {argument(option, True)}"
        )
