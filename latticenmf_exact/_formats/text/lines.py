"""Splits lines of text into cells, and tells comments from rows."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ..._errors import InputError
from ..grid import SEALED, shown
from ..numbers.numerals import MISSING
from ..tables.kinds import Quoted, is_number, is_text
from ..tables.margins import Line

# The lines that are not blank, each with its number in the file.
Source = Sequence[tuple[int, str]]

COMMENT = re.compile(r"\s*(?:#|%|//)")
_TRAILING_COMMENT = re.compile(
    rf"(?<=[\d.%;,]|{SEALED})(?=\s+(?:#\s|#[^\W\d]|%\s*[^\W\d]|//\s*[^\W\d]))"
)
_RFC_4180_QUOTED = re.compile(r'"[^"]*(?:""[^"]*)*"')
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|(\S+)')
_R_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"(?!\S)|(\S+)')
# All that a line of plain numbers holds.
_NUMERIC = b"0123456789 \t,;.-+eE/"


def worded(source: Source) -> Source:
    """The lines that hold more than numbers, which are all that most dialects need to see."""
    if not "".join([text for _, text in source]).encode(errors="replace").translate(None, _NUMERIC):
        return []
    return [line for line in source if line[1].encode(errors="replace").translate(None, _NUMERIC)]


def joined(source: Source) -> str:
    """The text again, with each line at its number."""
    texts = dict(source)
    return "\n".join(texts.get(n, "") for n in range(1, source[-1][0] + 1))


def indent(text: str) -> int:
    return len(text) - len(text.lstrip())


def _escapes_by_backslash(text: str, delimiter: str) -> bool:
    r"""Whether \" stands for a quote in this line, as R writes it.

    It does only if the line breaks RFC 4180, by which a backslash is text like any other.
    """
    if '\\"' not in text:
        return False
    # With each quoted text cut down to one quote, no cell may hold anything beside a quote.
    cells = _RFC_4180_QUOTED.sub('"', text).split(None if delimiter == " " else delimiter)
    is_unclosed = text.count('"') % 2 == 1
    return is_unclosed or any('"' in cell and cell.strip() != '"' for cell in cells)


def _split_on_spaces(text: str) -> list[str]:
    """The words of a line. A quoted text, a spaced fraction and a name stay one cell each."""
    if '"' in text:
        word, escape = (_R_WORD, '\\"') if _escapes_by_backslash(text, " ") else (_WORD, '""')
        return [bare or Quoted(inner.replace(escape, '"')) for inner, bare in word.findall(text)]
    cells = (re.sub(r"(?<=\d) / (?=\d)", "/", text) if " / " in text else text).split()
    if cells[-1:] == ["%"]:
        cells = re.sub(r"(?<=\d)\s%", "%", text).split()
    if not cells or cells[0].isdecimal():
        return cells
    # A name of several words is one cell.
    words = next((k for k, cell in enumerate(cells) if not is_text(cell)), len(cells))
    if 1 < words < len(cells) and all(map(is_number, cells[words : words + 40])):
        return [" ".join(cells[:words]), *cells[words:]]
    return cells


def _quoted_cells(
    number: int, text: str, more: Iterator[tuple[int, str]], delimiter: str
) -> Iterator[str]:
    """The csv module would not tell which cells were quoted. A cell may go on to `more` lines."""
    by_backslash = _escapes_by_backslash(text, delimiter)
    escape = r'["\\]"' if by_backslash else '""'

    def quotes_in(piece: str) -> int:
        escaped = piece.count('\\"') if by_backslash else 0
        return piece.count('"') - escaped

    pieces = iter(text.split(delimiter))
    for piece in pieces:
        if not piece.lstrip().startswith('"'):
            yield piece.strip()
            continue
        parts, quotes = [piece.lstrip()], quotes_in(piece)
        while quotes % 2:
            following = next(pieces, None)
            if following is None:
                rest = next(more, None)
                if rest is None:
                    raise InputError(f"line {number}: the quote in {shown(piece)} is never closed")
                yield from _quoted_cells(number, f"{''.join(parts)}\n{rest[1]}", more, delimiter)
                return
            parts.append(delimiter + following)
            quotes += quotes_in(following)
        cell = "".join(parts).rstrip()
        if not cell.endswith('"') and re.fullmatch(r'[-+\d.,"/ ]+', cell):
            raise InputError(f"line {number}: {shown(cell)} goes on after its closing quote")
        inner = re.sub(escape, '"', cell[1:-1]).strip() if cell.endswith('"') else cell
        # A number that holds the delimiter had to be quoted, so its quotes tell nothing.
        yield inner if delimiter in inner and is_number(inner) else Quoted(inner)


def split(source: Source, delimiter: str) -> list[Line]:
    """The lines as cells. The delimiter " " stands for any run of spaces."""
    if delimiter == " ":
        return [Line(n, _split_on_spaces(text), True, indent(text)) for n, text in source]
    lines, more = [], iter(source)
    for number, text in more:
        if '"' in text:
            cells = list(_quoted_cells(number, text, more, delimiter))
        elif text.isascii() and " " not in text and (delimiter == "\t" or "\t" not in text):
            cells = text.split(delimiter)
        else:
            cells = [cell.strip() for cell in text.split(delimiter)]
        lines.append(Line(number, cells))
    return lines


def cells_of(text: str, delimiter: str) -> list[str]:
    """One line alone, whose quotes may be cut off."""
    try:
        return split([(0, text)], delimiter)[0].cells if text else []
    except InputError:
        return text.split(delimiter)


def without_comment(text: str, delimiter: str = " ", width: int = 2) -> str:
    """A comment follows a whole row of `width` cells. Inside a row, its mark is text."""
    if '"' in text or not ("#" in text or "%" in text or "//" in text):
        return text
    for comment in _TRAILING_COMMENT.finditer(text):
        row = text[: comment.start()]
        cells = re.split(r"[\s,;]+" if delimiter == " " else re.escape(delimiter), row.rstrip(",;"))
        whole = delimiter == " " or len(cells) >= width or delimiter not in text[len(row) :]
        missing = MISSING.fullmatch(re.split(r"[\s,;]", text[len(row) :].strip())[0])
        if whole and is_number((cells[-1].split() or [""])[-1]) and not missing:
            return row
    return text


def content(source: Source) -> Source:
    """The lines that are not comments. If none of those has a digit, the marks begin labels."""
    plain = [line for line in source if not COMMENT.match(line[1])]
    if any(re.search(r"\d", text) for _, text in plain):
        return plain
    return [line for line in source if re.match(r"[#%] ?\w.*\d$", line[1])] or plain


def without_comments(source: Source, delimiter: str, notes: list[str]) -> Source:
    """The lines that are rows, each without the comment at its end."""
    if not any("#" in text or "%" in text or "//" in text for _, text in source):
        return source
    last = next((text for _, text in reversed(content(source)) if re.search(r"\d", text)), "")
    row = cells_of(without_comment(last, delimiter), delimiter)
    kept = []
    for number, text in source:
        if COMMENT.match(text):
            first, *rest = cells_of(text, delimiter)
            # A spreadsheet's #N/A, a column called #, or a label such as "% fat" opens a real row.
            fits = len(rest) + 1 == len(row) > 1
            labelled = fits and is_text(row[0]) and is_number(rest[-1])
            column = fits and delimiter != " " and (first == "#" or first.startswith("% "))
            if not (labelled or column or (MISSING.fullmatch(first) and first[:2] != "##")):
                if rest and all(map(is_number, rest)) and len(rest) + 1 >= len(row):
                    notes.append(f"line {number} was taken as a comment: {shown(text)}")
                continue
        kept.append((number, without_comment(text, delimiter, len(row))))
    return kept
