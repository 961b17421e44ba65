"""Seals the formulas in a family's text, as radicals.py seals roots, so that they count as numbers.

Sealed are the formulas in the parameter alone, and those in other letters that hardly pass for
labels. The second kind is then refused as an entry. A letter such as b stays a word.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ..._errors import InputError
from ..grid import shown
from ..options import Options
from . import radicals
from .formula_grammar import FormulaParser, is_arithmetic, names_in_text
from .letters import ANY_LETTER, printed_name
from .numerals import MINUS_SIGNS, is_numeral
from .radicals import LONGEST_ENTRY, has_root, sealed
from .root_grammar import NoExpressionError

TOO_LONG = f"a formula may have at most {LONGEST_ENTRY:,} characters"

_LETTER = re.compile(r"[^\W\d_]|[√∛^*]")
_START = re.compile(
    rf"(?:{radicals.AFTER_SEPARATOR}|{radicals.AFTER_LATEX_ROW})"
    r"(?<![\^_]\{)(?<!\}\[)"  # not LaTeX's ^{t}, _{a} or {array}[t]
    rf"(?=[{MINUS_SIGNS}+(.√∛\\\w])"
)
# What a relation follows is a name or a condition, as in "A(a) =" and "a > 0".
_RELATION = re.compile(r"\s*(?:[=<>≤≥∈:]|\\(?:in|[lg]eq?)(?![a-z]))")
# These part cells, whatever spaces do. The others may also enclose a row that spaces part.
_SEPARATORS, _ENCLOSERS = ",|\"'", "[](){};"
_SIGN_OR_SUM = re.compile(r"\S +\+\S")
# Bars that hug a text, unlike those of a table.
_ABSOLUTE_VALUE = re.compile(r"(?<![^\s,;\[({&=+*/-])\|(?! )([^|]{1,60})(?<! )\|(?![\w(\\|.])")
_MATRIX = re.compile(r"\s*(?:\\(?:cdot|times|left[(\[])\s*)*\\begin\{(?:\w*matrix|array)")
_LATEX = re.compile(r"\\begin|&.*\\\\")


def _is_entry(text: str, options: Options) -> bool:
    """Whether an expression is to be sealed."""
    if not _LETTER.search(text) or is_numeral(text):
        return False
    names = names_in_text(text)
    if not names:
        return has_root(text)
    if options.parameter == ANY_LETTER:
        # A lone capital is more often the caption of a matrix.
        return not (len(text) == 1 and text.isupper())
    is_own = names == (printed_name(options.parameter or ""),)
    return is_own or is_arithmetic(text) or has_root(text)


def _expression_at(line: str, start: int, spaces_inside: bool, options: Options) -> str:
    """The longest expression that begins there, or "" if there is none."""
    # The parser sees enough to tell that an entry is too long, and no more.
    window = line[start : start + 2 * LONGEST_ENTRY]
    parser = FormulaParser(window, 0, spaces_inside, options.limits)
    try:
        parser.expression()
        end = parser.position
    except NoExpressionError:
        end = 0
    # Also without an expression: the window may have cut a long entry in the middle of a term.
    if parser.position > LONGEST_ENTRY and _LETTER.search(window, 0, parser.position):
        raise InputError(f"{shown(window)} is too long; {TOO_LONG}")
    return window[:end].rstrip()


def _neighbour(line: str, position: int, step: int) -> str:
    """The nearest character from there on that is not a space. A line's ends count as a ;."""
    while 0 <= position < len(line) and line[position] == " ":
        position += step
    return line[position] if 0 <= position < len(line) else ";"


def _whole_cell(line: str, start: int, options: Options) -> str:
    """The expression from `start`, with any spaces, if it fills a cell that a separator marks."""
    before = _neighbour(line, start - 1, -1)
    if before not in _SEPARATORS + _ENCLOSERS:
        return ""
    entry = _expression_at(line, start, True, options)
    after = _neighbour(line, start + len(entry), 1)
    if after not in _SEPARATORS + _ENCLOSERS or "\t" in entry:
        return ""
    separators = _SEPARATORS.replace(options.decimal_mark or ".", "")
    return entry if before in separators or after in separators else ""


def _sealed_line(line: str, spaces_inside: bool, options: Options) -> str:
    """The line with its formulas and roots sealed. `spaces_inside` is as for `Parser`."""
    line = _ABSOLUTE_VALUE.sub(lambda x: sealed(x[0]) if _is_entry(x[1], options) else x[0], line)
    parts = []
    copied_to = parsed_to = 0
    for found in _START.finditer(line):
        start = found.start()
        if start < parsed_to:
            continue
        cell = "" if spaces_inside else _whole_cell(line, start, options)
        entry = cell or _expression_at(line, start, spaces_inside, options)
        parsed_to = start + len(entry)
        ends_here = radicals.END.match(line, parsed_to) and not _RELATION.match(line, parsed_to)
        # In whatever letter it is, a factor must not be passed over as a word.
        is_factor = entry.islower() and _MATRIX.match(line, parsed_to) and names_in_text(entry)
        if not (ends_here and (is_factor or _is_entry(entry, options))):
            continue
        if not (spaces_inside or cell) and _SIGN_OR_SUM.search(entry):
            raise InputError(
                f"{shown(entry)} is ambiguous: it is one entry or several; write a sum as 1+a or "
                "1 + a, and an entry without a leading +"
            )
        parts += [line[copied_to:start], sealed(entry)]
        copied_to = parsed_to
    return "".join(parts) + line[copied_to:]


def with_entries_sealed(text: str, options: Options) -> str:
    """The text with its roots sealed, and its formulas too if it is a family's."""
    if options.parameter is None:
        return radicals.with_roots_sealed(text, options.limits)
    # LaTeX and Mathematica part their entries by marks, and write a product with a space.
    spaces_inside = bool(_LATEX.search(text) or radicals.LIST_OF_LISTS.search(text))
    lines = text.split("\n")
    for k, line in enumerate(lines):
        if not _LETTER.search(line):
            continue
        try:
            lines[k] = _sealed_line(line, spaces_inside, options)
        except InputError as error:
            raise InputError(f"line {k + 1}: {error}") from None
    return "\n".join(lines)


def with_cells_sealed(row: Sequence[Any], options: Options) -> Sequence[Any]:
    """The same for a row of a sheet or a web page. A cell that is marked as a name stays one."""
    row = radicals.with_roots_in_row_sealed(row, options.limits)
    if options.parameter is None:
        return row

    def is_formula(cell: Any) -> bool:
        return type(cell) is str and bool(names_in_text(cell)) and _is_entry(cell.strip(), options)

    return [sealed(cell.strip()) if is_formula(cell) else cell for cell in row]
