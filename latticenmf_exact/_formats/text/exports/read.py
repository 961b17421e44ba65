"""Reads the matrices of an export, and hands the text around them to the general readers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...._errors import InputError
from ...grid import Grid, Named, by_name
from ...options import Options
from .found import Found, to_grid
from .latex_arrays import find_in_latex
from .markdown_tables import find_in_markdown
from .plain_text import find_in_text
from .quoted_csv import find_in_csv


def _around(text: str, found: list[Found]) -> str:
    """The text without these matrices. Each other line keeps its number."""
    parts, position = [], 0
    for matrix in found:
        start, end = matrix.span
        parts += [text[position:start], "\n" * text.count("\n", start, end)]
        position = end
    return "".join(parts) + text[position:]


def _found(text: str) -> tuple[str, list[Found]]:
    """The matrices in the first format that needs this reader, and the text that held them."""
    if tables := find_in_csv(text):
        return text, tables
    # Only in CSV can a label hold a line end.
    text = text.replace("\r\n", "\n")
    marked_up = find_in_markdown(text) + find_in_latex(text)
    if marked_up:
        return text, sorted(marked_up, key=lambda matrix: matrix.span)
    displays = find_in_text(text)
    return text, (displays if any(matrix.cells.is_labelled for matrix in displays) else [])


def _is_only_a_preamble(text: str) -> bool:
    """Whether this is a LaTeX file with nothing in its document."""
    preamble, opening, body = text.partition("\\begin{document}")
    is_empty = bool(opening) and body.strip() == "\\end{document}"
    return is_empty and preamble.startswith("\\documentclass")


def _refuse(error: InputError) -> Grid:
    raise error


def read_export(
    text: str, options: Options, read_other: Callable[[str, Options], Named]
) -> Named | None:
    """The matrices of an export, and those that `read_other` finds in what was pasted with it."""
    if options.skip_rows is not None or options.delimiter is not None:
        return None
    if options.parameter is not None:
        return None  # An export quotes only its labels, but a family's formulas may be quoted too.
    text, found = _found(text)
    if not found:
        return None
    own = [(matrix.name, partial(to_grid, matrix.cells, options)) for matrix in found]
    rest = _around(text, found)
    if not rest.strip() or (len(found) == 1 and _is_only_a_preamble(rest)):
        return by_name(own)
    if len(found) == 1:
        return None
    try:
        others = read_other(rest, options)
    except InputError as error:
        # A report quotes labels in its sentences, where they can look like broken code.
        others = by_name([(None, partial(_refuse, error))])
    if any(matrix.name in others for matrix in found):
        return None  # Which of the two comes first is known only from the whole text.
    nameless = [(None, read) for name, read in others.items() if name.isdecimal()]
    named = [(name, read) for name, read in others.items() if not name.isdecimal()]
    return by_name([*named, *own, *nameless])
