"""Formulas such as 1+a in a table: which letter they are in, and whether labels may be some.

In a family they are sealed, and so are numbers. Anywhere else they are words.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..._errors import InputError
from ..grid import Doubt, Grid, unsealed
from ..numbers.formula_grammar import is_arithmetic, names_in_text
from ..numbers.letters import ANY_LETTER, may_be_a_slip, standard_name, symbol_name
from ..numbers.numerals import MINUS_SIGNS, MISSING, is_numeral
from ..options import FAMILY_CALL, Options, argument
from .kinds import is_empty, is_number, is_root, is_word, listed
from .margins import Line
from .parts import Parts

# The cells of a row or column that are looked at, so that a large table costs little.
_MOST_CELLS = 100


def _names(cell: Any) -> tuple[str, ...]:
    """The names in a text that is a formula, sealed or not, and neither a numeral nor n/a."""
    if not isinstance(cell, str) or is_numeral(unsealed(cell)) or MISSING.fullmatch(unsealed(cell)):
        return ()
    return names_in_text(unsealed(cell))


def _are_letters(cells: Sequence[Any]) -> bool:
    """Whether these are several names that all differ, as the labels x, y, z are."""
    names = {standard_name(unsealed(x)) if isinstance(x, str) else None for x in cells}
    return None not in names and len(names) == len(cells) > 1


def likeliest_parameter(grid: Grid) -> str | None:
    """The name that most cells have. A first row or column of letters counts only in a tie.

    A letter that may be a slip does not count at all.
    """
    from ..numbers.formula_cells import symbols_in

    rows = [row for row in grid.rows if len(row)]
    top = 1 if rows and _are_letters(rows[0]) else 0
    left = 1 if _are_letters([row[0] for row in rows[top:]]) else 0
    cells = [(i >= top and j >= left, x) for i, row in enumerate(rows) for j, x in enumerate(row)]
    in_entries, anywhere = Counter[str](), Counter[str]()
    cells.append((True, grid.factor))
    for is_entry, cell in cells:
        try:
            names = list(map(symbol_name, symbols_in(cell)))
        except InputError:
            continue  # It is refused with its place when the entries are read.
        names += [name for name in _names(cell) if not may_be_a_slip(unsealed(cell), name)]
        anywhere.update(names)
        if is_entry:
            in_entries.update(names)
    return max(anywhere, key=lambda name: (in_entries[name], anywhere[name]), default=None)


def advice_on_letters(cell: Any, row: Sequence[Any]) -> str:
    """What to add to the refusal of a cell outside a family, if it may be part of a formula."""
    if hasattr(type(cell), "free_symbols"):
        return f"; for a parameter, use {FAMILY_CALL}" if cell.free_symbols else ""
    # The spaces in 1 + a and the brackets in (1-a)/2 cut a formula into pieces.
    is_piece = isinstance(cell, str) and (cell in tuple(f"+{MINUS_SIGNS}") or "(…)" in cell)
    names = [name for x in (row[:_MOST_CELLS] if is_piece else [cell]) for name in _names(x)]
    return f"; if {names[0]} is a parameter, use {FAMILY_CALL}" if names else ""


def with_formulas_unquoted(lines: Sequence[Line]) -> list[Line]:
    """Quotes mark no formula as a name: many programs put them around all that is not a number."""
    return [
        replace(line, cells=[str(x) if is_root(x) else x for x in line.cells]) for line in lines
    ]


def check_corner(parts: Parts, options: Options) -> None:
    """Refuse to take both a row and a column for labels, where they meet in the parameter."""
    if not (parts.head and 0 in parts.label_columns) or options.parameter in (None, ANY_LETTER):
        return
    is_told = options.header or options.label_column
    if not is_told and _names(parts.head[0]) == (options.parameter,):
        raise InputError(
            f"the first row, {listed(parts.head)}, and the first column have other letters than "
            f"{options.parameter}; a family has one parameter, so fix any other at a number, or "
            f"if they are labels, use {argument('header', True)}"
        )


def _common_letter(cells: Sequence[Any]) -> str | None:
    """The letter, if these are numbers and formulas in one letter, and some are like 1+a."""
    words = [cell for cell in cells[:_MOST_CELLS] if not is_number(cell)]
    if not all(map(is_word, words)) or not any(map(is_arithmetic, words)):
        return None
    names, *others = set(map(_names, words))
    return names[0] if len(names) == 1 and not others else None


def of_formulas_as_labels(parts: Parts, options: Options) -> Iterator[str]:
    """The doubts, outside a family, that the header or the first column is made of entries."""
    header = parts.header
    if options.parameter is not None or (parts.head and is_empty(parts.head[0])):
        return
    if header and options.header is None and not header.known_header:
        letter = _common_letter(header.cells)
        if letter:
            yield (
                f"line {header.number} was taken as a header: {listed(header.cells)}; if {letter} "
                f"is a parameter, use {FAMILY_CALL}, and if not, {argument('header', True)}"
            )
    for j in parts.label_columns if options.label_column is None else ():
        cells = [line.cells[j] for line in parts.body[:_MOST_CELLS]]
        letter = _common_letter(cells)
        if letter:
            otherwise = f", and if not, {argument('label_column', True)}" if j == 0 else ""
            said = (
                f"column {parts.place(j) + 1} was taken as labels: {listed(cells)}; if {letter} is "
                f"a parameter, use {FAMILY_CALL}{otherwise}"
            )
            yield Doubt.of_column(said, parts.place(j))
