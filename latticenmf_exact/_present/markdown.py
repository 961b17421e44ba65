"""Documents as Markdown, with their mathematics in LaTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape

from .._formats.text.exports.markdown_tables import needs_span
from .displays import ShownMatrix, shown_matrix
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
from .latex import array, formula
from .terminal import plain

# What stands under each column's header, to align the column.
_FLUSH_LEFT, _FLUSH_RIGHT = ":--", "--:"


def _text(text: str) -> str:
    """Plain text, escaped so that none of it acts as Markdown, HTML or mathematics."""
    escaped = re.sub(r"[\\`*_|$]", r"\\\g<0>", escape(text, quote=False))
    # Jupyter takes \[ and \( for mathematics, so brackets become entities instead.
    return escaped.replace("[", "&#91;").replace("]", "&#93;")


def _inline(markup: str) -> str:
    return translate(markup, _text, lambda text: f"${formula(text)}$")


def _table(lines: Sequence[Sequence[str]], alignment: str) -> str:
    """A table of cells that are Markdown already. The first line is its header."""
    header, *rows = lines
    ruled = [header, [alignment] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in ruled)


def _labelled_table(shown: ShownMatrix, over_field: bool) -> str:
    """The matrix as a table. A label that could pass for an entry is marked.

    Entries are set as formulas only `over_field`, since fractions read well as they are.
    """

    def label(markup: str) -> str:
        if markup != ELLIPSIS and needs_span(plain(markup), shown.corner_marks_labels):
            return f"<span>{_inline(markup)}</span>"
        return _inline(markup)

    header = list(map(label, shown.column_labels or ())) or [""] * len(shown.rows[0])
    rows = [[_inline(f"${x}$" if over_field else x) for x in row] for row in shown.rows]
    if shown.row_labels:
        header = ["", *header]
        rows = [[label(name), *row] for name, row in zip(shown.row_labels, rows, strict=True)]
    return _table([header, *rows], _FLUSH_RIGHT)


def _matrix(display: Display, abridge: bool) -> str:
    """A matrix with labels is a table, and one without them is a formula."""
    shown = shown_matrix(display, abridge)
    if not shown.rows:
        return _inline(f"${display.name}$ is {shown.remark}.")
    name = formula(display.name)
    remark = f"\n\n({shown.remark})" if shown.remark else ""
    if shown.is_labelled:
        table = _labelled_table(shown, over_field=not display.table.matrix.is_rational)
        return f"${name}$ =\n\n{table}{remark}"
    return f"$$\n{name} = {array(shown)}\n$${remark}"


def _block(block: Written, abridge: bool) -> str:
    """One block as Markdown, with no newline at its end."""
    match block:
        case Heading(text, level):
            return f"{'#' * level} {_inline(text)}"
        case Items(texts):
            return "\n".join(f"- {_inline(text)}" for text in texts)
        case Code(text):
            return f"```python\n{text}\n```"
        case Tabular(header, rows, numeric):
            lines = [list(map(_inline, line)) for line in (header, *rows)]
            return _table(lines, _FLUSH_RIGHT if numeric else _FLUSH_LEFT)
        case Display():
            return _matrix(block, abridge)
    return _inline(block)


def to_markdown(document: Document, abridge: bool) -> str:
    return "\n\n".join(_block(block, abridge) for block in written_parts(document)) + "\n"
