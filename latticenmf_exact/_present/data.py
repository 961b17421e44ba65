"""Results as JSON and CSV, with every number exact."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from .._errors import InputError
from .._formats.grid import Labelled
from .._formats.numbers.radicals import has_root
from .._formats.options import Options
from .._formats.spelled import typed_rows
from .._formats.text.dialects import read_text
from .._formats.text.exports.quoted_csv import in_quotes, marked

# RFC 4180 wants quotes around a cell with one of these.
_NEEDS_QUOTES = re.compile(r'[",\r\n]')


def _json(value: Any, indent: str) -> str:
    """An object, or a list of lists or objects, gets a line for each member. All else is inline."""
    inner = indent + "  "
    if isinstance(value, dict) and value:
        members = (f"{inner}{json.dumps(key)}: {_json(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(members) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], list | dict):
        return "[\n" + ",\n".join(inner + _json(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value)


def to_json(data: Mapping[str, Any]) -> str:
    """JSON with one row of a matrix to a line."""
    return _json(dict(data), "") + "\n"


def labelled_csv(
    rows: list[list[str]], table: Labelled, cell: Callable[[str], str] = in_quotes
) -> str:
    """These entries with the labels of the table, each of those as `cell` writes it."""
    if table.row_labels:
        labelled = zip(table.row_labels, rows, strict=True)
        rows = [[cell(marked(label)), *row] for label, row in labelled]
    if table.column_labels:
        corner = [""] if table.row_labels else []
        rows = [[*corner, *(cell(marked(label)) for label in table.column_labels)], *rows]
    return "".join(",".join(row) + "\n" for row in rows)


def _csv(tables: Mapping[str, Labelled], cell: Callable[[str], str]) -> str:
    """The tables, with each label as `cell` writes it. Several each follow a line such as 'F ='."""
    blocks = []
    for name, table in tables.items():
        rows = typed_rows(table.matrix)
        if rows is None:
            raise InputError(
                f"{name} has an entry with no short form in roots and cosines, so CSV cannot hold "
                "it; use JSON"
            )
        caption = f"{name} =\n" if len(tables) > 1 else ""
        blocks.append(caption + labelled_csv(rows, table, cell))
    return "\n".join(blocks)


def _quoted_if_needed(text: str) -> str:
    return in_quotes(text) if _NEEDS_QUOTES.search(text) else text


def plain_csv(rows: Sequence[Sequence[str]]) -> str:
    """A table of the package's own words and numbers."""
    return "".join(",".join(map(_quoted_if_needed, row)) + "\n" for row in rows)


def _reads_back(text: str, tables: Sequence[Labelled]) -> bool:
    """Whether a reader finds just these entries and labels in the text, whatever the command."""
    # A semicolon may part rows in typed text, and verify takes a root for an entry.
    if ";" in text or has_root(text):
        return False
    try:
        grids = [read() for read in read_text(text, Options()).values()]
    except InputError:
        return False
    found = [(grid.row_labels, grid.column_labels, grid.rows) for grid in grids]
    return found == [(x.row_labels, x.column_labels, typed_rows(x.matrix)) for x in tables]


def to_csv(tables: Mapping[str, Labelled]) -> str:
    """One matrix alone is a plain table. If a label would be misread, all of them are quoted."""
    text = _csv(tables, _quoted_if_needed)
    has_labels = any(table.row_labels or table.column_labels for table in tables.values())
    has_entries = all(0 not in table.matrix.shape for table in tables.values())
    if has_labels and has_entries and not _reads_back(text, list(tables.values())):
        return _csv(tables, in_quotes)
    return text
