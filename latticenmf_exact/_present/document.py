"""A small document model, and the markup of its sentences.

A document is a sequence of blocks: paragraphs, headings, lists, tables, matrices and pictures.

Its sentences are markup. Between dollar signs stands mathematics in plain Unicode, such as
`$β(2) = 3/4 P_1$`, with `_` and `^` as in LaTeX. Text that came from a user must pass through
`quote`, and then stays text. Inside a formula, `variables.py` does the same for a parameter's name.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .._formats.grid import Labelled, Labels

ELLIPSIS = "…"

# An integer of this many digits is shortened to `_END_DIGITS` at each end. Like the length of a
# list, these are chosen to keep a sentence readable.
_LONG_INTEGER_DIGITS = 40
_END_DIGITS = 8
MOST_LISTED = 12

# Quoted text is written in hexadecimal, between two characters of Unicode's private use area.
_QUOTE_START, _QUOTE_END = "\ue000", "\ue001"
_QUOTED = f"{_QUOTE_START}(?P<quoted>[0-9a-f]*){_QUOTE_END}"
_FORMULA = r"\$(?P<formula>[^$]*)\$"
_QUOTE_OR_FORMULA = re.compile(f"{_QUOTED}|{_FORMULA}")
_LONG_INTEGER = re.compile(rf"\d{{{_LONG_INTEGER_DIGITS},}}")


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    # Whether a page may hold this section back until it is asked for.
    is_step: bool = False


@dataclass(frozen=True)
class Items:
    """A list with bullets."""

    texts: Sequence[str]


@dataclass(frozen=True)
class Tabular:
    """A table. A header of empty strings gives only the number of columns."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    # Numbers are set flush right.
    numeric: bool = False
    # Whether plain text sets the columns well apart, as phrases need.
    roomy: bool = False


@dataclass(frozen=True)
class Code:
    """Lines of Python in ASCII, to be copied. They are no markup, and are never wrapped."""

    text: str


@dataclass(frozen=True)
class Display:
    """A named matrix. Its labels are the user's text."""

    name: str
    table: Labelled
    always_abridged: bool = False
    # Text for entries that are not rational, in place of the matrix's own.
    entry: Callable[[int, int], str] | None = None
    # On a page, "source" marks columns that can be pointed at, and "target" those that light up.
    role: str = ""
    # Whether it belongs to a family. Then `entry` writes it, apart from the document's one field.
    is_parametric: bool = False


@dataclass(frozen=True)
class Picture:
    """A drawing, for the formats that can show one. The others leave it out."""

    # Gives its HTML, and is told whether that goes on a whole page, where scripts run.
    draw: Callable[[bool], str]


class ColumnNote(NamedTuple):
    """What pointing at a column of A shows. Points are indices among the distinct values of β."""

    # The column's own point. A zero column has none.
    point: int | None
    # The points of the vertices that its expansion uses.
    vertices: list[int]
    text: str


@dataclass(frozen=True)
class Explorer:
    """A, the picture of K, and V side by side. Only a whole page shows it."""

    a: Display
    picture: Picture
    v: Display
    # Gives the note on a column of A, from its index.
    note: Callable[[int], ColumnNote]


# A plain string is a paragraph.
Written = str | Heading | Items | Tabular | Code | Display
Block = Written | Picture | Explorer
Document = Sequence[Block]


def written_parts(document: Document) -> list[Written]:
    """The blocks that a format without pictures can show."""
    return [block for block in document if not isinstance(block, Picture | Explorer)]


def quote(text: str) -> str:
    """Seal a user's text, so that no character of it can act as markup."""
    printable = "".join(c if c.isprintable() else " " for c in text)
    return f"{_QUOTE_START}{printable.encode().hex()}{_QUOTE_END}"


def translate(markup: str, text: Callable[[str], str], math: Callable[[str], str]) -> str:
    """The markup in one format: `math` writes each formula, and `text` all else, once unquoted."""
    parts, end = [], 0
    for piece in _QUOTE_OR_FORMULA.finditer(markup):
        parts.append(text(markup[end : piece.start()]))
        if piece["quoted"] is None:
            parts.append(math(piece["formula"]))
        else:
            parts.append(text(bytes.fromhex(piece["quoted"]).decode()))
        end = piece.end()
    return "".join(parts) + text(markup[end:])


def shortened(number: str) -> str:
    """An exact number's text, with the middle of very long integers left out."""
    return _LONG_INTEGER.sub(
        lambda digits: digits[0][:_END_DIGITS] + ELLIPSIS + digits[0][-_END_DIGITS:], number
    )


def listed(items: Iterable[str], most: int | None = MOST_LISTED) -> str:
    """The items with commas, or "none". Past `most`, the first few and the count of all."""
    items = list(items)
    if most is not None and len(items) > most:
        return ", ".join(items[: most - 2]) + f", {ELLIPSIS} ({len(items)} in all)"
    return ", ".join(items) or "none"


def named(indices: Iterable[int], labels: Labels, most: int | None = MOST_LISTED) -> str:
    """Indices counted from 1, with their labels."""
    return listed(
        (f"{i + 1} ({quote(labels[i])})" if labels else str(i + 1) for i in indices), most
    )


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Such as "1 row" or "2 rows". `plural` is for a noun that does not just add an s."""
    if count == 1:
        return f"{count} {noun}"
    return f"{count} {plural or noun + 's'}"
