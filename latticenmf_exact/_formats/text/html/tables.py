"""An HTML table as lines of cells. Markup that could change what a cell says is refused."""

from __future__ import annotations

from dataclasses import replace

from ...grid import Grid
from ...numbers.formula_sealing import with_cells_sealed
from ...options import Options
from ...tables.kinds import Quoted, is_number
from ...tables.layout import find_layout
from ...tables.margins import Line
from .elements import Element
from .mathml import entry

# These change only the look of their text.
_INLINE = {"a", "abbr", "b", "code", "em", "font", "i", "mark", "span", "strong", "tt", "u", "wbr"}
# These also part it from the text around them.
_BLOCKS = {"br", "div", "p"}
# In a heading, as in CO<sub>2</sub>, these do no harm.
_IN_HEADINGS = {"sub", "sup", "small", "math"}
_GROUPS = ("thead", "tbody", "tfoot")
# Stands for the edge of a block or a formula, until a cell's text is joined.
_BREAK = "\0"


def _text(element: Element, is_heading: bool) -> str:
    """What a cell or a part of it shows."""
    if element.is_hidden:
        raise element.refusal("is hidden, so it is unclear whether it counts")
    parts = []
    for part in element.content:
        if isinstance(part, str):
            parts.append(part)
        elif is_heading and part.tag in _IN_HEADINGS:
            parts.append(part.text())
        elif part.tag == "math":
            parts.append(f"{_BREAK}{entry(part)}{_BREAK}")
        elif part.tag in _INLINE:
            parts.append(_text(part, is_heading))
        elif part.tag in _BLOCKS:
            parts.append(f"{_BREAK}{_text(part, is_heading)}{_BREAK}")
        else:
            raise part.refusal("is not read inside a cell")
    return "".join(parts)


def _cell(cell: Element) -> str:
    """The cell's text on one line. That of a <th> is marked as a name."""
    for span in ("colspan", "rowspan"):
        if cell.attribute(span).strip() not in ("", "1"):
            raise cell.refusal(f"has a {span}; give each row and column a cell of its own")
    is_heading = cell.tag == "th"
    pieces = [piece for piece in _text(cell, is_heading).split(_BREAK) if piece.strip()]
    text = " ".join(" ".join(pieces).split())
    # Joined, 1 over 234 would be one number with its thousands.
    if len(pieces) > 1 and is_number(text):
        raise cell.refusal("holds several numbers")
    return Quoted(text) if is_heading and text else text


def _rows(table: Element) -> list[Element]:
    """The rows as a browser orders them, with those of a <tfoot> last."""
    parts = table.children("caption", "colgroup", "col", "tr", *_GROUPS)
    rows = []
    for part in sorted(parts, key=lambda part: (part.tag != "thead", part.tag == "tfoot")):
        found = part.children("tr") if part.tag in _GROUPS else [part]
        for element in (part, *found):
            if element.is_hidden:
                raise element.refusal("is hidden, so it is unclear whether it counts")
        rows += [row for row in found if row.tag == "tr"]
    return rows


def table_grid(table: Element, options: Options) -> Grid:
    """The table's entries and labels. Its rows are numbered in place of lines, as a sheet's are."""
    if not table.is_closed:
        raise table.refusal("is never closed")
    rows = [row.children("td", "th") for row in _rows(table)]
    texts = (with_cells_sealed(list(map(_cell, row)), options) for row in rows)
    lines = [Line(number, list(cells)) for number, cells in enumerate(texts, 1)]
    are_headings = [all(cell.tag == "th" for cell in row) for row in rows]
    if len(lines) > 1 and are_headings[0] and lines[0].filled:
        # pandas names the index in a second row of headings.
        if are_headings[1] and not any(lines[1].cells[1:]):
            del lines[1]
        lines[0].known_header = not are_headings[1] or len(lines) < len(rows)
    # Rows that begin with a heading are named by it, even if it is a number.
    body = [row for row, is_heading in zip(rows, are_headings, strict=True) if not is_heading]
    if body and options.label_column is None and all(row[0].tag == "th" for row in body):
        options = replace(options, label_column=1)
    return find_layout(lines, options)
