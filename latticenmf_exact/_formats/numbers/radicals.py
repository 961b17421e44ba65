"""Entries with roots: real algebraic numbers, as text or from sympy.

Their brackets and spaces would look like those of a matrix. So before a text is cut up, each is
sealed into one word of the same length, in characters that nothing else uses. Later
`read_radical` unseals a cell, parses it (root_grammar.py) and gives its value (root_values.py).
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, cast

from ..._errors import InputError
from ..grid import SEAL, is_sealed, shown, unsealed
from ..options import Limits
from .numerals import MINUS, MINUS_SIGNS
from .root_grammar import NoExpressionError, Parser, Tree
from .transcendental import is_transcendental, not_algebraic

if TYPE_CHECKING:
    from ..._exact.algebraic.expression import Expression

# What only an entry with roots holds.
_ROOT_MARK = re.compile(
    r"(?i:(?<![a-z])(?:sqrt|cbrt|goldenratio)(?![a-z])"
    r"|(?<![a-z])(?:cos|sin|tan)(?![a-z]).{0,60}?(?:pi|π))"  # with π not far behind
    r"|[√∛]"
    # A power that is not whole: ^(1/3), ^0.5 or ^{\frac…
    rf"|(?:\^|\*\*)(?:[({{]{MINUS}?\d+/\d|[({{]?0?\.\d|\{{\\[dt]?frac)"
)
# Every such mark begins with one of these. The pattern is tried only there, since a search with it
# takes longer than reading the whole table.
_OPENINGS_OF_MARKS = ("sqrt", "cbrt", "golden", "cos", "sin", "tan", "√", "∛", "^", "**")

# An entry starts after a separator or at the start of a line, with a character that can begin one.
AFTER_SEPARATOR = r"""(?<![^\s,;\[({}=|&$"'⎡⎢⎣])"""
_BEFORE_ENTRY = rf"(?=[{MINUS_SIGNS}+(\d.√∛\\a-zA-Z½⅓⅔¼¾])"
_START = re.compile(AFTER_SEPARATOR + _BEFORE_ENTRY)
# LaTeX needs no space after the end of a row, \\ or \\[2pt].
AFTER_LATEX_ROW = r"(?:(?<=(?<!\\)\\\\)|(?<=\d[a-z]{2}\]))"
_START_ALSO_IN_LATEX = re.compile(f"{_START.pattern}|{AFTER_LATEX_ROW}{_BEFORE_ENTRY}")
END = re.compile(
    r"""$|[\s,;\])}|&$"'~⎤⎥⎦]"""
    r"|\\(?:[\\,;! ]|end|begin|c[rd]|times|left|right|q?quad)"  # what may follow it in LaTeX
)

_LATEX_OR_MATHEMATICA = re.compile(r"\\begin|&.*\\\\|\{.*(?:(?:Sqrt|Cos|Sin|Tan)\[|GoldenRatio)")
# Mathematica's {{…}, {…}}, to the end of the text if it is never closed.
LIST_OF_LISTS = re.compile(r"(\{\s*\{.*?(?:\}\s*\}|\Z))", re.DOTALL)
# The most characters in one entry. Chosen to be far more than anyone types.
LONGEST_ENTRY = 2000


def has_root(text: str) -> bool:
    """Whether the text mentions a root, a fractional power, or cos, sin or tan with π."""
    lowered = text.lower()
    for opening in _OPENINGS_OF_MARKS:
        start = lowered.find(opening)
        while start >= 0:
            if _ROOT_MARK.match(lowered, start):
                return True
            start = lowered.find(opening, start + 1)
    return False


def sealed(entry: str) -> str:
    return "".join(chr(SEAL + ord(c)) for c in entry)


def _tree(cell: str, limits: Limits) -> Tree | None:
    """The parsed cell, or None unless it is one expression and nothing else."""
    parser = Parser(cell, 0, spaces_inside=True, limits=limits)
    try:
        tree = parser.expression()
    except NoExpressionError:
        return None
    return tree if parser.position == len(cell) else None


def with_root_sealed(cell: Any, limits: Limits) -> Any:
    """The cell, sealed if it is an entry with roots. This is for cells of a spreadsheet."""
    if isinstance(cell, str) and has_root(cell) and _tree(cell.strip(), limits):
        return sealed(cell.strip())
    return cell


def with_roots_in_row_sealed(row: Sequence[Any], limits: Limits) -> Sequence[Any]:
    """The same for a row of a sheet or a web page. A cell that is marked as a name stays one."""
    if not has_root("\n".join(cell for cell in row if type(cell) is str)):
        return row
    return [with_root_sealed(cell, limits) if type(cell) is str else cell for cell in row]


def _sealed_line(line: str, spaces_inside: bool, limits: Limits) -> str:
    """The line with each entry that has a root sealed.

    From each place where an entry can start, the longest expression is parsed. It is sealed if it
    has a root and stops where an entry can end. `spaces_inside` is as for `Parser`.
    """
    starts = _START_ALSO_IN_LATEX if spaces_inside else _START
    parts = []
    copied_to = parsed_to = 0
    for found in starts.finditer(line):
        start = found.start()
        if start < parsed_to:
            continue
        parser = Parser(line, start, spaces_inside, limits)
        try:
            parser.expression()
        except NoExpressionError:
            continue
        parsed_to = parser.position
        entry = line[start:parsed_to].rstrip()
        end = start + len(entry)
        if has_root(entry) and END.match(line, end):
            parts += [line[copied_to:start], sealed(entry)]
            copied_to = end
    return "".join(parts) + line[copied_to:]


def _sealed_lines(text: str, spaces_inside: bool, limits: Limits) -> str:
    return "\n".join(
        _sealed_line(line, spaces_inside, limits) if has_root(line) else line
        for line in text.split("\n")
    )


def with_roots_sealed(text: str, limits: Limits) -> str:
    """The text with each entry that has a root sealed. Every character keeps its position."""
    if not has_root(text):
        return text
    # LaTeX and Mathematica part their entries by marks, and write a product with a space.
    if _LATEX_OR_MATHEMATICA.search(text):
        return _sealed_lines(text, spaces_inside=True, limits=limits)
    parts = []
    for k, part in enumerate(LIST_OF_LISTS.split(text)):
        # The lists are at the odd places. One with a power such as 2^(1/3) is Mathematica's too.
        is_mathematica = k % 2 == 1 and "^(" in part
        parts.append(_sealed_lines(part, spaces_inside=is_mathematica, limits=limits))
    return "".join(parts)


def _is_sympy_number(cell: Any) -> bool:
    """Whether this is a sympy expression without symbols. One that is too large is refused."""
    if not hasattr(type(cell), "as_coeff_Mul"):
        return False
    from .root_values import check_size

    check_size(cell)
    return cell.is_number is True


def _is_expression(cell: Any) -> bool:
    """Whether a reader has made the cell's value already. Other cells cause no import."""
    if not hasattr(type(cell), "as_rational"):
        return False
    from ..._exact.algebraic.expression import Expression

    return isinstance(cell, Expression)


def read_radical(cell: Any, limits: Limits) -> Expression | None:
    """A real algebraic number from text or from sympy; or None, if the cell holds no such thing."""
    tree = None
    if isinstance(cell, str):
        # Around a sealed part, a dialect may have rewritten what held it together.
        if not is_sealed(cell) and unsealed(cell) != cell:
            return None
        cell = unsealed(cell).strip()
        if not has_root(cell):
            return None
        if len(cell) > LONGEST_ENTRY:
            raise InputError(f"an entry with roots may have at most {LONGEST_ENTRY:,} characters")
        tree = _tree(cell, limits)
        if tree is None:
            return None
    elif _is_expression(cell):
        return cast("Expression", cell)
    elif not _is_sympy_number(cell):
        return None

    from .root_values import from_tree

    try:
        return from_tree(tree, limits) if tree else _sympy_value(cell, limits)
    except InputError as error:
        if is_transcendental(cell):
            raise InputError(not_algebraic(cell)) from None
        raise InputError(f"{shown(cell)} {error}") from None


@lru_cache(maxsize=1024)
def _sympy_value(number: Any, limits: Limits) -> Expression:
    """The value of a sympy number. It is remembered, since a matrix often repeats its entries."""
    from .root_values import from_sympy

    return from_sympy(number, limits)
