"""The fragment, and the page around it. Neither needs anything from outside itself."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files

from ..displays import ShownMatrix, shown_matrix
from ..document import (
    Block,
    Code,
    ColumnNote,
    Display,
    Document,
    Explorer,
    Heading,
    Items,
    Picture,
    Tabular,
    Written,
    written_parts,
)
from ..formulas import width
from ..terminal import plain
from .mathml import matrix, sentence

# Rough widths of the parts of a matrix, in ems. They only decide how far it shrinks on paper.
_EMS_OF_SIGN_AND_BRACKETS = 2
_EMS_OF_NAME_CHARACTER = 0.3
_EMS_OF_DIGIT = 0.6
_EMS_BETWEEN_COLUMNS = 1.3

_PAGE = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<main class="latticenmf">
{body}
</main>
{script}</body>
</html>
"""
# The buttons before and after the steps. They stay hidden unless the script runs.
_RESTART_BUTTON = """\
<nav class="controls" hidden>
<button type="button" class="restart">One step at a time</button></nav>"""
_ONWARD_BUTTONS = """\
<nav class="controls onward" hidden><button type="button" class="next">Next step</button>
<button type="button" class="all">Show all</button></nav>"""


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _table_row(row: Sequence[str], tag: str) -> str:
    return "<tr>" + "".join(f"<{tag}>{sentence(x)}</{tag}>" for x in row) + "</tr>\n"


def _table(table: Tabular) -> str:
    top = _table_row(table.header, "th") if any(table.header) else ""
    body = "".join(_table_row(row, "td") for row in table.rows)
    attribute = ' class="numeric"' if table.numeric else ""
    return f'<div class="wide"><table{attribute}>\n{top}{body}</table></div>'


def _estimated_ems(name: str, shown: ShownMatrix) -> float:
    """The width of "name = matrix". Paper does not scroll, so there it is shrunk to fit."""
    lines = shown.rows
    if shown.column_labels:
        lines = [*lines, list(map(plain, shown.column_labels))]
    characters = [max(len(plain(label)) for label in shown.row_labels or [""])]
    for column in zip(*lines, strict=True):
        characters.append(max(map(width, column)))
    columns = sum(_EMS_OF_DIGIT * count + _EMS_BETWEEN_COLUMNS for count in characters)
    return _EMS_OF_SIGN_AND_BRACKETS + _EMS_OF_NAME_CHARACTER * len(name) + columns


def _matrix(display: Display, abridge: bool) -> str:
    """A matrix with its name, in a box that scrolls; or a sentence, if it is empty."""
    shown = shown_matrix(display, abridge)
    if not shown.rows:
        return f"<p>{sentence(f'${display.name}$ is {shown.remark}.')}</p>"
    ems = _estimated_ems(display.name, shown)
    body = matrix(display.name, shown, display.role)
    remark = f"<small>({shown.remark})</small>" if shown.remark else ""
    return f'<div class="wide matrix" style="--ems: {ems:.0f}">{body}{remark}</div>'


def _column_note(column: int, note: ColumnNote) -> str:
    point = "" if note.point is None else note.point
    vertices = " ".join(map(str, note.vertices))
    attributes = f'data-reading="{column}" data-at="{point}" data-vertices="{vertices}"'
    return f"<p {attributes}>{sentence(note.text)}</p>\n"


def _explorer(explorer: Explorer) -> str:
    """A and V beside the picture, with a note on each column shown, for page.js to light."""
    columns = shown_matrix(explorer.a, abridge=False).columns
    notes = "".join(_column_note(j, explorer.note(j)) for j in columns if j is not None)
    hint = sentence("Point at a column of $A$, or reach it with the Tab key.")
    matrices = _matrix(explorer.a, abridge=False) + _matrix(explorer.v, abridge=False)
    return (
        '<section class="step explorer"><h2>Each column, in the picture</h2>\n'
        f'<p class="hint" hidden>{hint}</p>\n'
        f'<div class="beside"><div>{matrices}</div>{explorer.picture.draw(True)}</div>\n'
        f'<div class="readings" aria-live="polite">\n{notes}</div></section>'
    )


def _block(block: Written, abridge: bool) -> str:
    """One block that is no picture, as HTML."""
    match block:
        case Heading(text, level):
            return f"<h{level}>{sentence(text)}</h{level}>"
        case Items(texts):
            return "<ul>" + "".join(f"<li>{sentence(text)}</li>\n" for text in texts) + "</ul>"
        case Code(text):
            return f"<pre>{escape(text)}</pre>"
        case Tabular():
            return _table(block)
        case Display():
            return _matrix(block, abridge)
    return f"<p>{sentence(block)}</p>"


def _split_at_headings(document: Document, level: int) -> Iterator[list[Block]]:
    """The blocks in runs. Each heading of this level starts a new run."""
    part: list[Block] = []
    for block in document:
        if part and isinstance(block, Heading) and block.level == level:
            yield part
            part = []
        part.append(block)
    yield part


def _is_step(block: Block) -> bool:
    return isinstance(block, Heading) and block.is_step


def _section(blocks: list[Block], abridge: bool, whole_page: bool) -> str:
    """A heading, and under it the text with its pictures beside it. Explorers follow it."""
    written = [_block(block, abridge) for block in written_parts(blocks)]
    heading = written.pop(0) if isinstance(blocks[0], Heading) else ""
    body = "\n".join(written)
    pictures = "".join(block.draw(whole_page) for block in blocks if isinstance(block, Picture))
    if pictures:
        body = f'<div class="beside"><div>{body}</div>{pictures}</div>'
    attribute = ' class="step"' if _is_step(blocks[0]) else ""
    section = f"<section{attribute}>{heading}\n{body}</section>"
    if whole_page:
        section += "".join(_explorer(block) for block in blocks if isinstance(block, Explorer))
    return section


def _articles(document: Document, abridge: bool, whole_page: bool) -> str:
    """An article for each heading of level 1, and in it a section for each of level 2."""
    articles = []
    for article in _split_at_headings(document, level=1):
        parts = _split_at_headings(article, level=2)
        sections = [_section(blocks, abridge, whole_page) for blocks in parts]
        if whole_page and any(map(_is_step, article)):
            opening, *steps = sections
            sections = [opening, _RESTART_BUTTON, *steps, _ONWARD_BUTTONS]
        articles.append("<article>\n" + "\n".join(sections) + "\n</article>")
    return "\n".join(articles)


def to_html(document: Document, abridge: bool) -> str:
    """A fragment to embed, with its own styles and no script."""
    # The classes stop MathJax from typesetting dollar signs in labels.
    fragment = (
        '<div class="latticenmf tex2jax_ignore mathjax_ignore">\n'
        f"<style>\n{_asset('fragment.css')}</style>\n"
        f"{_articles(document, abridge, whole_page=False)}\n</div>\n"
    )
    # As entities, the characters read the same whatever the charset of the page around them.
    return fragment.encode("ascii", "xmlcharrefreplace").decode()


def to_page(document: Document) -> str:
    """A whole page, named after the first heading. Only one with an explorer has a script."""
    titles = (plain(block.text) for block in document if isinstance(block, Heading))
    has_explorer = any(isinstance(block, Explorer) for block in document)
    return _PAGE.format(
        title=escape(next(titles, "latticenmf")),
        style=_asset("fragment.css") + _asset("page.css"),
        body=_articles(document, abridge=False, whole_page=True),
        script=f"<script>\n{_asset('page.js')}</script>\n" if has_explorer else "",
    )
