"""Documents as plain text."""

from __future__ import annotations

import re
import shutil
import textwrap
from collections.abc import Sequence

from .._formats.text.exports.plain_text import display_width, needs_quotes
from .._formats.text.exports.quoted_csv import in_quotes
from .displays import MOST_COLUMNS, ShownMatrix, shown_matrix
from .document import (
    ELLIPSIS,
    Code,
    Display,
    Document,
    Heading,
    Items,
    Tabular,
    Written,
    translate,
    written_parts,
)
from .formulas import is_irrational
from .variables import unsealed

# These three are matters of taste. Paragraphs are wrapped to this width.
_LINE_WIDTH = 88
# A formula with fewer characters than this is kept on one line.
_SHORT_FORMULA = 30
# Even if it is too wide, an abridged matrix keeps this many columns beside the dots.
_FEWEST_COLUMNS = 3

# Between columns. Entries that are sums have spaces of their own, and so need more.
_GAP = "  "
_GAP_BETWEEN_SUMS = "     "
_GAP_BETWEEN_PHRASES = "    "

# Stands for a space at which no line may break, until the lines are made.
_TIE = "\0"
_IN_ASCII = {
    "≥": ">=",
    "≤": "<=",
    "≠": "!=",
    "≈": "~",
    "‖": "||",
    "×": "x",
    "·": "*",
    "−": "-",
    "–": "-",
    "…": "...",
    "ᵀ": "^T",
    "⁻": "^-",
    "¹": "1",
    "²": "^2",
    "β": "beta",
    "ξ": "xi",
    "μ": "mu",
    "Σ": "sum",
    "√": "sqrt",
    "θ": "theta",
    "π": "pi",
    "ℚ": "Q",
    "∨": "v",
    "∧": "^",
    "∈": "in",
    "₊": "+",
    **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)),
}


def _math(formula: str) -> str:
    """A formula without LaTeX's braces: L^{-1} becomes L⁻¹, and e_{k-r} becomes e_(k-r)."""
    formula = formula.replace("^{-1}", "⁻¹").replace("^T", "ᵀ")
    formula = re.sub(r"_\{(\w+-\w+)\}", r"_(\1)", formula)
    return unsealed(formula.replace("{", "").replace("}", ""))


def plain(markup: str) -> str:
    """A sentence of markup as plain text."""
    return translate(markup, str, _math)


def _aligned(rows: Sequence[Sequence[str]], flush_left: int, between: str = _GAP) -> list[str]:
    """The lines of a table. Its first `flush_left` columns are set left, and the others right."""
    columns = []
    for j, column in enumerate(zip(*rows, strict=True)):
        # A large column has few distinct entries, so each is measured and padded only once.
        widths = {entry: display_width(entry) for entry in set(column)}
        widest = max(widths.values())
        padded = {}
        for entry, width in widths.items():
            gap = " " * (widest - width)
            padded[entry] = entry + gap if j < flush_left else gap + entry
        columns.append(map(padded.__getitem__, column))
    return [("  " + between.join(row)).rstrip() for row in zip(*columns, strict=True)]


def _label(markup: str, of_row: bool, shown: ShownMatrix) -> str:
    """The label, in quotes if it could not be read back without them."""
    text = plain(markup)
    # Dots for what is left out are no user's text, and stay bare.
    if markup != ELLIPSIS and needs_quotes(text, of_row, shown.corner_marks_labels):
        return in_quotes(text)
    return text


def _matrix_lines(shown: ShownMatrix) -> list[str]:
    """The entries in aligned columns, with the labels above them and on their left."""
    rows = shown.rows
    if not rows:
        return []
    if shown.is_parametric:
        rows = [list(map(unsealed, row)) for row in rows]
    if shown.row_labels:
        names = [_label(name, True, shown) for name in shown.row_labels]
        rows = [[name, *row] for name, row in zip(names, rows, strict=True)]
    if shown.column_labels:
        corner = [""] if shown.row_labels else []
        rows = [[*corner, *(_label(name, False, shown) for name in shown.column_labels)], *rows]
    has_sums = any(" " in "".join(row) for row in shown.rows)
    between = _GAP_BETWEEN_SUMS if has_sums else _GAP
    return _aligned(rows, flush_left=1 if shown.row_labels else 0, between=between)


def _matrix(display: Display, abridge: bool) -> str:
    """A matrix under its name. If it may be abridged, it loses columns until it fits a line."""
    room = max(shutil.get_terminal_size().columns, _LINE_WIDTH) if abridge else _LINE_WIDTH
    stays_whole = not (abridge or display.always_abridged)
    for most_columns in range(MOST_COLUMNS, _FEWEST_COLUMNS - 1, -1):
        shown = shown_matrix(display, abridge, most_columns)
        lines = _matrix_lines(shown)
        if stays_whole or max(map(display_width, lines), default=0) <= room:
            break
    name = plain(f"${display.name}$")
    remark = f"  ({shown.remark})" if shown.remark else ""
    return "\n".join([f"{name} ={remark}", *lines])


def _tied_math(formula: str) -> str:
    text = _math(formula)
    return text.replace(" ", _TIE) if len(unsealed(formula)) < _SHORT_FORMULA else text


def _wrapped(markup: str, first_indent: str = "", later_indent: str = "") -> str:
    """A paragraph in lines, which do not break inside a word or a short formula."""
    wrapper = textwrap.TextWrapper(
        _LINE_WIDTH, first_indent, later_indent, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(translate(markup, str, _tied_math)).replace(_TIE, " ")


def _block(block: Written, abridge: bool) -> str:
    """One block as text, with no newline at its end."""
    match block:
        case Heading(text, level):
            title = plain(text)
            underline = "-" if level > 1 else "="
            return f"{title}\n{underline * display_width(title)}"
        case Items(texts):
            return "\n".join(_wrapped(text, "- ", "  ") for text in texts)
        case Code(text):
            return text
        case Tabular(header, rows, numeric, roomy):
            lines = [header, *rows] if any(header) else rows
            table = [list(map(plain, line)) for line in lines]
            has_sums = any(is_irrational(x) and " " in x for row in rows for x in row)
            between = _GAP_BETWEEN_SUMS if has_sums else _GAP
            if roomy:
                between = _GAP_BETWEEN_PHRASES
            return "\n".join(_aligned(table, 0 if numeric else len(header), between))
        case Display():
            return _matrix(block, abridge)
    return _wrapped(block)


def to_text(document: Document, abridge: bool) -> str:
    return "\n\n".join(_block(block, abridge) for block in written_parts(document)) + "\n"


def encodable(text: str, encoding: str) -> str:
    """The text for a stream that lacks some characters, as a Windows pipe does.

    Each character that the encoding lacks is spelled in ASCII, or else written as Python's escape.
    """

    def spelled(found: re.Match[str]) -> str:
        character = found[0]
        if character.encode(encoding, "ignore").decode(encoding) == character:
            return character
        return _IN_ASCII.get(character) or ascii(character).strip("'")

    return re.sub(r"[^\x00-\x7f]", spelled, text)
