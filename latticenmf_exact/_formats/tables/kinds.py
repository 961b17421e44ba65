"""What one cell of a table is, and what a row or column of cells looks like.

A cell is text, or a value from a spreadsheet or JSON. It is of just one of four kinds: empty; a
number; a failed number such as NA or 1.2.3, which must end as an error; or *text*, which can only
be a label. Text is a *word* unless it is a spreadsheet's date, and some words are *prose*.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime, time
from itertools import pairwise
from typing import Any

from ..grid import first_few, is_sealed, shown, unsealed
from ..numbers.formula_grammar import is_arithmetic
from ..numbers.numerals import MINUS, is_failed_numeral, is_numeral
from ..numbers.radicals import has_root
from ..numbers.transcendental import is_formula

TRUTHS = {"True": 1, "TRUE": 1, "true": 1, "False": 0, "FALSE": 0, "false": 0}
# Julia prints a dot for a zero that it does not store.
SPELLED = {**TRUTHS, "⋅": 0}

_TOTAL = re.compile(r"(?:grand )?totals?:?|sum|all", re.IGNORECASE)
_KEY = re.compile(r"(?i:year|yr|id|date|index|no\.|wavelength|.*[_ .]id)|.*[a-z]I[Dd]")
_YEAR = re.compile(r"(?:1[89]|2[01])\d\d")  # from 1800 to 2199
_OPERATOR = re.compile(r"[(\[*^/]")
_TWO_LETTERS = re.compile(r"[^\W\d_]{2}")
# A message quotes this many cells of a line, which is enough to recognise it.
_MOST_LISTED = 3


class Quoted(str):
    """A cell that its writer marked as text without need, as R does with names."""

    __slots__ = ()


def is_empty(cell: Any) -> bool:
    return cell is None or cell == ""


def is_number(cell: Any) -> bool:
    """Whether the cell holds a number or a truth value, under either decimal mark."""
    if isinstance(cell, str):
        return cell in SPELLED or is_numeral(cell)
    return isinstance(cell, int | float)


def is_text(cell: Any) -> bool:
    """Whether the cell can be nothing but a label."""
    if is_empty(cell) or is_number(cell):
        return False
    return not (isinstance(cell, str) and is_failed_numeral(cell))


def is_word(cell: Any) -> bool:
    """Text, but not a spreadsheet's date, which may be a typed 1/2."""
    return isinstance(cell, str) and is_text(cell)


def is_root(cell: Any) -> bool:
    """Whether the cell is sealed, and so a number: an entry with roots, or a family's formula."""
    return isinstance(cell, str) and is_sealed(cell)


def is_constant(cell: Any) -> bool:
    """Whether this is a word that also reads as a formula for a number, as e and log(2) do."""
    return is_word(cell) and is_formula(unsealed(cell))


def are_constants(cells: Sequence[Any]) -> bool:
    """Whether all read so, as exp(1) and 2*pi do. Plain names such as e and E-1 are not enough."""
    return all(map(is_constant, cells)) and any(map(_OPERATOR.search, cells))


def are_names_and_roots(cells: Sequence[Any]) -> bool:
    """Whether these are words and roots, which makes the roots names too, as in x, cos(pi/5).

    A constant, a mistyped root or the word Total does not show that. Nothing does beside a family's
    formula such as 1+a.
    """
    if not any(map(is_root, cells)) or not all(is_root(x) or is_word(x) for x in cells):
        return False
    if any(is_root(x) and is_arithmetic(unsealed(x)) for x in cells):
        return False
    words = [cell for cell in cells if is_word(cell) and not is_total(cell)]
    return any(not (is_constant(x) or is_mistyped(x) or has_root(unsealed(x))) for x in words)


def is_date(cell: Any) -> bool:
    """Text that is not a word. From a spreadsheet, that is a date or a time."""
    return is_text(cell) and not is_word(cell)


def is_total(cell: Any) -> bool:
    """Whether this is a name such as Total, Sum or All."""
    return isinstance(cell, str) and bool(_TOTAL.fullmatch(cell))


def is_key(name: str) -> bool:
    """Whether this names a column that identifies the rows, as Year, sample_id and geneID do."""
    return bool(_KEY.fullmatch(name))


def is_mistyped(cell: Any) -> bool:
    """Whether this would be a number, with 0 for O and 1 for l."""
    return isinstance(cell, str) and bool(re.fullmatch(rf"{MINUS}?[-+./\dOol]+{MINUS}?", cell))


def is_ledger_negative(cell: Any) -> bool:
    """Whether this is a negative number as ledgers write it: 1.5- or (1.5)."""
    return isinstance(cell, str) and bool(re.fullmatch(rf"[\d.,]*\d ?{MINUS}|\([\d.,]*\d\)", cell))


def is_prose(cell: Any) -> bool:
    """A word that is neither a symbol such as x nor a slip of the finger."""
    return is_word(cell) and bool(_TWO_LETTERS.search(cell)) and not is_mistyped(cell)


def label(cell: Any) -> str:
    """The cell as a name: 2020 for a spreadsheet's 2020.0, and a date without its midnight."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    written = "" if cell is None else str(cell)
    # The apostrophe is how a spreadsheet is told that a cell is text.
    if written.startswith("'") and needs_apostrophe(written[1:]):
        return written[1:]
    return written


def needs_apostrophe(name: str) -> bool:
    """Whether a label would be taken for a formula or a number if written as it is."""
    return not is_text(name.strip()) or name.strip()[0] in "=+-@'#%/"


def listed(cells: Sequence[Any]) -> str:
    """The first few cells, quoted for a message."""
    return first_few(cells, _MOST_LISTED, lambda cell: shown(label(cell)))


def counts_from(cells: Sequence[Any], *starts: int) -> bool:
    """Whether the cells are s, s + 1, s + 2, … for one of the `starts` s."""
    return any(
        all(label(cell) == str(k) for k, cell in enumerate(cells, start)) for start in starts
    )


def can_be_names(cells: Sequence[Any]) -> bool:
    """Names differ from each other, and are not fractions."""
    names = {label(cell) for cell in cells if not is_empty(cell)}
    return len(names) == len(cells) and not any("/" in x and is_number(x) for x in names)


def is_scale(cells: Sequence[Any]) -> bool:
    """Whether these numbers rise or fall throughout, as years and wavelengths do."""
    try:
        steps = list(pairwise(float(label(cell).replace(",", ".")) for cell in cells))
    except ValueError:
        return False
    return all(a < b for a, b in steps) or all(a > b for a, b in steps)


def are_years(cells: Sequence[Any]) -> bool:
    """Whether these are years that rise or fall throughout."""
    return all(_YEAR.fullmatch(label(cell)) for cell in cells) and is_scale(cells)


def is_series(cells: Sequence[Any]) -> bool:
    """A scale that is no accident. Any two numbers rise or fall, so two must be years."""
    return is_scale(cells) and (len(cells) > 2 or are_years(cells))


def have_points(cells: Sequence[Any]) -> bool:
    """Whether all are written as floats are, with a point or an exponent."""
    return all(isinstance(cell, str) and ("." in cell or "e" in cell) for cell in cells)
