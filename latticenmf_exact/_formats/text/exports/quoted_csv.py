"""CSV in which every label is quoted, and nothing else is. Quotes follow RFC 4180."""

from __future__ import annotations

import re

from ...numbers.radicals import has_root, with_root_sealed
from ...options import Limits
from ...tables.kinds import Quoted, are_years, label, needs_apostrophe
from .found import NAME, Found, line_at, parted

_QUOTED = r'"[^"]*(?:""[^"]*)*"'
_CAPTION = re.compile(rf"({NAME}) =\r?\n")
# A header; a row, with or without a label; or a blank line.
_RECORD = re.compile(
    rf"(?:(?P<corner>,)?(?P<names>{_QUOTED}(?:,{_QUOTED})*)"
    rf"|(?:(?P<label>{_QUOTED}),)?(?P<entries>(?:[-+*/^(),0-9]|sqrt|cos|pi)+)|)(?:\r?\n|\Z)"
)


def marked(name: str) -> str:
    """The label, with an apostrophe if a spreadsheet could take it for a formula or a number."""
    return f"'{name}" if needs_apostrophe(name) else name


def in_quotes(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _label(written: str) -> Quoted | None:
    """The label in a quoted cell, or None if the writer would have put it otherwise."""
    inner = written[1:-1].replace('""', '"')
    name = label(inner)
    return Quoted(name) if marked(name) == inner else None


def _cells(record: re.Match[str]) -> list[str] | None:
    """The cells of a record that is not blank, or None if one is not as it would be written."""
    written = re.findall(_QUOTED, record["names"] or record["label"] or "")
    labels = [name for name in map(_label, written) if name is not None]
    if len(labels) < len(written):
        return None
    corner = [""] if record["corner"] else []
    entries = record["entries"].split(",") if record["entries"] else []
    if has_root(record["entries"] or ""):
        entries = [with_root_sealed(entry, Limits()) for entry in entries]
    return [*corner, *labels, *entries]


def _may_be_years(rows: list[list[str]]) -> bool:
    return len(rows) > 1 and len(rows[0]) > 1 and are_years(rows[0])


def _table(text: str, start: int) -> Found | None:
    """The table from here to a blank line or the end, with its caption if it has one."""
    caption = _CAPTION.match(text, start)
    position = caption.end() if caption else start
    number = line_at(text, position)
    lines, numbers = [], []
    while position < len(text):
        record = _RECORD.match(text, position)
        if record is None:
            return None
        position = record.end()
        if not record[0].strip():
            break
        row = _cells(record)
        if row is None:
            return None
        lines.append(row)
        numbers.append(number)
        number += record[0].count("\n")
    cells = parted(lines, numbers) if lines else None
    # Others quote all their text too, and "city",2019,2020 is then a header.
    if cells and not (caption or cells.column_labels) and _may_be_years(cells.rows):
        return None
    return Found(caption[1] if caption else None, (start, position), cells) if cells else None


def find_in_csv(text: str) -> list[Found]:
    """The one table that the whole text is, or several that each follow a line such as 'F ='."""
    if '"' not in text:
        return []
    found: list[Found] = []
    position = 0
    while position < len(text):
        table = _table(text, position)
        if table is None:
            return []
        found.append(table)
        position = table.span[1]
    return found if len(found) == 1 or all(table.name for table in found) else []
