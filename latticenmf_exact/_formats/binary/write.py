"""Matrices as .mat, .npz and .xlsx. These hold floats, so writing says when it rounds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from io import BytesIO
from typing import Any

from ..._errors import InputError, RoundingWarning, warn
from ..._exact.matrix import Matrix
from ..._exact.numbers import scientific
from ..._exact.rounding import nearest_floats
from ..grid import Labelled
from ..spelled import typed_rows
from .openpyxl_adapter import MemoryWorkbook

FORMATS = ("mat", "npz", "xlsx")

# Excel's limits, less one row and one column for the labels.
_SHEET_ROWS, _SHEET_COLUMNS = 1_048_575, 16_383
# Its limits on the characters in a cell, and on the significant digits of a number.
_CELL_LENGTH, _SHEET_DIGITS = 32_767, 15
# Characters that XML cannot hold.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# The rows of each matrix as floats, by its name.
Floats = Mapping[str, list[list[float]]]
# The same as exact text.
Texts = Mapping[str, list[list[str]]]


def _add_sheet(
    book: MemoryWorkbook, title: str, table: Labelled, rows: Iterable[list[Any]]
) -> None:
    """Write the rows, of floats or of text, with the table's labels beside and above them."""
    sheet = book.add_sheet(title)

    def cell(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return book.text(sheet, _NOT_IN_XML.sub(" ", value))

    if table.column_labels:
        corner = [None] if table.row_labels else []
        sheet.append([cell(value) for value in [*corner, *table.column_labels]])
    for i, row in enumerate(rows):
        label = [table.row_labels[i]] if table.row_labels else []
        sheet.append([cell(value) for value in label + row])


def _workbook(tables: Mapping[str, Labelled], floats: Floats, exact: Texts) -> bytes:
    """An .xlsx file with a sheet of floats for each matrix, and one of text for each in `exact`."""
    for name, table in tables.items():
        longest = max((len(x) for row in exact.get(name, []) for x in row), default=0)
        if (
            table.matrix.height > _SHEET_ROWS
            or table.matrix.width > _SHEET_COLUMNS
            or longest > _CELL_LENGTH
        ):
            raise InputError(f"{name} is too large for a spreadsheet; write CSV or JSON instead")
    book = MemoryWorkbook()
    for name, table in tables.items():
        _add_sheet(book, name, table, floats[name])
    for name, rows in exact.items():
        _add_sheet(book, f"{name} exact", tables[name], rows)
    return book.to_bytes()


def _arrays(tables: Mapping[str, Labelled], floats: Floats, format: str) -> bytes:
    """A .mat or .npz file with an array of doubles for each matrix."""
    import numpy
    from scipy.io import savemat

    # Without rows, the lists alone would not tell a matrix's width.
    arrays = {
        name: numpy.array(rows, float).reshape(tables[name].matrix.shape)
        for name, rows in floats.items()
    }
    stream = BytesIO()
    if format == "mat":
        savemat(stream, arrays)
    else:
        numpy.savez(stream, **arrays)
    return stream.getvalue()


def _error_in_a_sheet(matrix: Matrix, rows: list[list[float]]) -> Fraction:
    """The largest relative error of the matrix's floats, at the digits that a spreadsheet keeps."""
    digits = f".{_SHEET_DIGITS}g"
    errors = (
        abs(Fraction(format(x, digits)) / matrix[i, j] - 1)
        for i, row in enumerate(rows)
        for j, x in enumerate(row)
        if matrix.columns[j][i]  # The entry is not 0.
    )
    return max(errors, default=Fraction(0))


def _for_rounding(matrix: Matrix) -> Matrix:
    """A rational matrix with the same nearest floats, which are about as far from it."""
    if matrix.is_rational:
        return matrix
    from ..._exact.algebraic.decimals import stand_in

    columns: Any = matrix.columns
    return Matrix.from_columns(matrix.height, [list(map(stand_in, x)) for x in columns])


def _exact_texts(tables: Mapping[str, Labelled]) -> Texts:
    """The entries of all the matrices as text; or of none, if an entry has no such form."""
    texts = {name: typed_rows(table.matrix) for name, table in tables.items()}
    spelled = {name: rows for name, rows in texts.items() if rows is not None}
    return spelled if len(spelled) == len(texts) else {}


def _advice(tables: Mapping[str, Labelled], has_exact_sheets: bool) -> str:
    """Where the entries are to be had without rounding."""
    is_rational = all(table.matrix.is_rational for table in tables.values())
    if has_exact_sheets:
        return f"the sheets marked 'exact' hold the {'fractions' if is_rational else 'numbers'}"
    return "JSON and CSV keep them exact" if is_rational else "JSON keeps them exact"


def encode(tables: Mapping[str, Labelled], format: str) -> bytes:
    """The bytes of a file in one of `FORMATS` that holds these matrices under their names.

    If an entry is rounded, a `RoundingWarning` gives the largest relative error.
    """
    floats = {}
    largest_error = Fraction(0)
    for name, table in tables.items():
        matrix = _for_rounding(table.matrix)
        floats[name], error = nearest_floats(matrix, name)
        if format == "xlsx":
            error = _error_in_a_sheet(matrix, floats[name])
        largest_error = max(largest_error, error)
    exact = _exact_texts(tables) if format == "xlsx" and largest_error else {}
    data = _workbook(tables, floats, exact) if format == "xlsx" else _arrays(tables, floats, format)
    if largest_error:
        warn(
            f".{format} holds floats, so entries were rounded by up to {scientific(largest_error)} "
            f"of their size; {_advice(tables, bool(exact))}",
            RoundingWarning,
        )
    return data
