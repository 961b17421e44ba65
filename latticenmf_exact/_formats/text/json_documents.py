"""JSON: lists of rows, this package's results and certificates, and what pandas writes.

Source, for the orients: the docstring of pandas's DataFrame.to_json.
"""

from __future__ import annotations

import json
import re
from dataclasses import replace
from functools import partial
from itertools import accumulate, islice
from typing import Any

from ..._errors import InputError
from ..._exact.matrix import Matrix
from ..grid import Grid, Labels, Named, by_name, only, shown
from ..lazy_rows import MatrixRows
from ..numbers.numerals import is_numeral
from ..objects import from_object
from ..options import Limits, Options, argument, check_limit, check_shape
from ..tables.kinds import counts_from
from ..tables.layout import find_layout
from ..tables.margins import Line
from .lines import Source, joined
from .named.biom import is_biom, read_biom

# The version of a result with rational numbers, and of one with the key "field".
VERSION = 1
FIELD_VERSION = 2
# The newest version that this release can read, of each document that has later ones than those.
_LATER_VERSIONS = {"latticenmf-rank-certificate": 3}


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise InputError("a JSON object has the same key twice")
    return found


def parse_json(text: str, limits: Limits) -> Any:
    """The document, with every number left as its text."""
    brackets = re.sub(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[^\[\]{}"]+', "", text)
    depth = max(accumulate(1 if bracket in "[{" else -1 for bracket in brackets), default=0)
    check_limit(limits, "nesting", depth, "the depth of brackets")
    try:
        document = json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, character {error.colno}: invalid JSON ({error.msg})"
        ) from None
    name = str(document.get("format")) if isinstance(document, dict) else ""
    if name.startswith("latticenmf"):
        newest = _LATER_VERSIONS.get(name, FIELD_VERSION)
        if document.get("version") not in [str(v + 1) for v in range(newest)]:
            raise InputError(
                f"this file has format version {document.get('version')}, but this release reads "
                f"up to version {newest}; upgrade latticenmf-exact"
            )
    return document


def json_labels(value: Any) -> Labels:
    return tuple(map(str, value)) if isinstance(value, list) else None


def _records(records: list[dict[str, Any]], index: Labels, options: Options) -> Grid:
    """A table whose header is the records' keys. Its text columns become labels."""
    names = list(dict.fromkeys(name for record in records for name in record))
    check_shape(options.limits, len(records), len(names))
    for i, record in enumerate(records, 1):
        for name, value in record.items():
            if isinstance(value, list | dict) and _holds_numbers(value):
                raise InputError(
                    f"JSON: the member {shown(name)} of object {i} holds numbers of its own, "
                    "where one entry belongs"
                )
    rows = [[_cell(record.get(name)) for name in names] for record in records]
    if index is not None:
        return Grid(rows, index, tuple(names))
    lines = [Line(i, row) for i, row in enumerate(rows, 2)]
    grid = find_layout(
        [Line(1, names, known_header=True), *lines], replace(options, skip_rows=None)
    )
    return replace(grid, notes=grid.notes[1:], may_have_commas=False, lines=None)


def _cell(value: Any) -> Any:
    """A null is no empty cell, which could be passed over."""
    return value if isinstance(value, str) else json.dumps(value)


def _holds_numbers(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_holds_numbers, value.values()))
    if isinstance(value, list):
        return any(map(_holds_numbers, value))
    return isinstance(value, str) and is_numeral(value)


def _is_matrix(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _tell_of_unused(grid: Grid, unused: dict[str, Any], is_chosen: bool, taken: str) -> None:
    """Name the members that were passed over. Lists of numbers may belong to the matrix."""
    for name, value in unused.items():
        if not is_chosen and isinstance(value, list | dict) and _holds_numbers(value):
            grid.doubts.append(
                f"the member {shown(name)} holds numbers, but was left out; if {shown(taken)} is "
                f"the whole matrix, use {argument('select', taken)}"
            )
        else:
            grid.notes.append(f"the member {shown(name)} was passed over")


def stored_matrix(document: dict[str, Any], name: str, limits: Limits) -> Matrix:
    """One matrix of a result or a certificate that has the key "field", as one over that field."""
    from .json_fields import read_field, read_over_field

    return read_over_field(document[name], read_field(document["field"], limits), limits)


def _member(document: dict[str, Any], name: str, options: Options) -> Grid:
    """One matrix of a document, with the labels that this package or pandas puts beside it."""
    is_own = str(document.get("format")).startswith("latticenmf")
    if is_own and "field" in document:
        grid = Grid(MatrixRows(stored_matrix(document, name, options.limits))[:])
    else:
        grid = from_object(document[name], options)
    unused = {key: value for key, value in document.items() if key != name}
    if name in ("A", "F", "data"):
        grid.row_labels = _taken_labels(unused, "row_labels", "index")
    if name == "data":
        grid.column_labels = _taken_labels(unused, "column_labels", "columns")
    elif name in ("A", "V"):
        grid.column_labels = _taken_labels(unused, "column_labels")
    if is_own:
        return grid
    if grid.rows and unused.get("shape") == [str(len(grid.rows)), str(len(grid.rows[0]))]:
        del unused["shape"]
    # The other matrices are offered by name, so a choice among them was made.
    others = {key: value for key, value in unused.items() if not _is_matrix(value)}
    is_chosen = options.select is not None or len(others) < len(unused)
    _tell_of_unused(grid, others, is_chosen, name)
    return grid


def _taken_labels(members: dict[str, Any], *keys: str) -> Labels:
    """The labels under the first of these keys that has a list. It is removed from `members`."""
    key = next((key for key in keys if isinstance(members.get(key), list)), None)
    return None if key is None else json_labels(members.pop(key))


def _document(source: Source, options: Options) -> Any:
    source = [line for line in source if not line[1].lstrip().startswith(("//", "#"))]
    if len(source) > 1 and all(re.fullmatch(r'\s*\{".*\}\s*', text) for _, text in source):
        return [parse_json(text, options.limits) for _, text in source]  # One record to a line.
    return parse_json(joined(source), options.limits)


def _schema_table(document: dict[str, Any], options: Options) -> Grid | None:
    """pandas's orient "table", which lists the index among the fields of each record."""
    schema, records = document["schema"], document["data"]
    if not (isinstance(records, list) and all(isinstance(x, dict) for x in records)):
        return None
    keys = schema.get("primaryKey") if isinstance(schema, dict) else None
    keys = list(map(str, keys)) if isinstance(keys, list) else []
    index = tuple(" ".join(str(record.pop(key, "")) for key in keys) for record in records)
    grid = _records(records, index if keys else None, options)
    unused = {key: value for key, value in document.items() if key not in ("schema", "data")}
    _tell_of_unused(grid, unused, options.select is not None, "data")
    return grid


def _nested_objects(document: dict[str, Any], options: Options) -> Grid:
    """An object of objects, as in pandas's orients "columns" and "index"."""
    inner = list(document.values())
    grid = _records(inner, tuple(document), options)
    # pandas writes columns outside unless told otherwise; then its row numbers show.
    if not counts_from(list(document), 0) or counts_from(list(inner[0]), 0):
        grid.transposed = True
        grid.notes.append(
            "the outer keys were taken as column labels, as pandas writes them; if they name "
            f"the rows, use {argument('transpose', True)}"
        )
    elif not options.transpose:
        grid.doubts.append(
            "the outer keys 0, 1, … were taken as the rows, but pandas's to_json() puts the "
            f"columns outside; if they are the columns, use {argument('transpose', True)}"
        )
    return grid


def _from_list(document: list[Any], options: Options) -> Grid:
    if document and all(isinstance(value, dict) for value in document):
        return _records(document, None, options)
    return from_object(document, options)


def _from_object(document: dict[str, Any], options: Options) -> Named:
    """The table that an object is, or the matrices among its members."""
    if is_biom(document):
        return only(read_biom(document, options))
    if {"schema", "data"} <= set(document):
        table = _schema_table(document, options)
        if table is not None:
            # A doubt about other members names the table, so that name must find it.
            return {"data": lambda: table} if options.select == "data" else only(table)
    if set(document) == {"columns", "index", "data"}:
        return only(_member(document, "data", options))
    values = list(document.values())
    if not any(isinstance(x, list | dict) for x in values):
        return only(_records([document], None, options))
    if all(isinstance(x, dict) for x in values):
        return only(_nested_objects(document, options))
    if len(values) > 1 and all(isinstance(x, list) and x and isinstance(x[0], str) for x in values):
        notes = ["each list was taken as a column"]
        return only(Grid(values, tuple(document), transposed=True, notes=notes))
    names = [name for name, value in document.items() if _is_matrix(value)]
    return by_name((name, partial(_member, document, name, options)) for name in names)


def read_json(source: Source, options: Options) -> Named | None:
    """A document that opens with an object. A bare list of rows is read as a literal."""
    start = (text[:200] for _, text in source if not text.lstrip().startswith(("//", "#")))
    if not re.match(r'\s*(?:\[\s*)?\{\s*"', "".join(islice(start, 3))):
        return None
    document = _document(source, options)
    if isinstance(document, dict):
        return _from_object(document, options)
    return only(_from_list(document, options))
