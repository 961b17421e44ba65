"""What is shown of a matrix: its entries and labels as text, abridged if that is asked for.

Every format starts from this, so all of them leave out the same things and say so.
"""

from __future__ import annotations

from dataclasses import dataclass

from .._exact.numbers import Scalar, text
from .._formats.grid import Labels
from .._formats.text.exports.found import numbers_can_be_names
from .document import ELLIPSIS, Display, quote, shortened
from .formulas import is_irrational

# The size of an abridged matrix, with its line of dots. Chosen to fill about one screen.
_MOST_ROWS = 20
MOST_COLUMNS = 16
# There an irrational entry of more characters than this is given by so many significant digits.
# Both are chosen as what can be taken in at a glance.
_LONGEST_FORMULA = 60
_DIGITS_OF_VALUE = 6
_ABOUT = "≈"


@dataclass(frozen=True)
class ShownMatrix:
    """A `Display`, ready to lay out."""

    # The entries, as formulas. An empty matrix has no rows here.
    rows: list[list[str]]
    # The labels are markup.
    row_labels: list[str] | None
    column_labels: list[str] | None
    # That the matrix is empty or abridged, or else "".
    remark: str
    # For each column shown, its index in the matrix, or None for the dots.
    columns: list[int | None]
    # Whether the entries may hold a sealed name.
    is_parametric: bool = False

    @property
    def is_labelled(self) -> bool:
        return bool(self.row_labels or self.column_labels)

    @property
    def corner_marks_labels(self) -> bool:
        """Whether a reader can tell the labels from the entries by the empty corner alone."""
        return numbers_can_be_names(bool(self.row_labels and self.column_labels), len(self.rows))


def _kept_indices(count: int, most: int | None) -> list[int | None]:
    """All of range(count); or, if that is more than `most`, its two ends around a None."""
    if most is None or count <= most:
        return list(range(count))
    at_end = (most - 1) // 2
    at_start = at_end + 1
    return [*range(at_start), None, *range(count - at_end, count)]


def _kept_labels(labels: Labels, kept: list[int | None]) -> list[str] | None:
    if not labels:
        return None
    return [ELLIPSIS if k is None else quote(labels[k]) for k in kept]


def _number(x: Scalar, abridge: bool, longest_formula: int | None) -> str:
    """An entry's text. An irrational one that is too long gives way to its decimal value."""
    written = text(x)
    if longest_formula and len(written) > longest_formula and is_irrational(written):
        from .._exact.algebraic.decimals import decimal

        return _ABOUT + decimal(x, _DIGITS_OF_VALUE)
    return shortened(written) if abridge else written


def shown_matrix(
    display: Display,
    abridge: bool,
    most_columns: int = MOST_COLUMNS,
    longest_formula: int | None = None,
) -> ShownMatrix:
    """The display's text. Abridging drops the middle rows and columns, and shortens numbers.

    `longest_formula` is the most characters that the format has room for in an irrational entry.
    """
    matrix = display.table.matrix
    abridge = abridge or display.always_abridged
    if abridge:
        longest_formula = _LONGEST_FORMULA
    rows = _kept_indices(matrix.height, _MOST_ROWS if abridge else None)
    columns = _kept_indices(matrix.width, most_columns if abridge else None)

    def entry(i: int | None, j: int | None) -> str:
        if i is None or j is None:
            return ELLIPSIS
        if display.entry:
            written = display.entry(i, j)
            return shortened(written) if abridge and display.is_parametric else written
        return _number(matrix[i, j], abridge, longest_formula)

    if not matrix.width:
        body = []
    elif abridge or display.entry or not matrix.is_rational:
        body = [[entry(i, j) for j in columns] for i in rows]
    else:
        body = matrix.strings()

    size = f"{matrix.height} × {matrix.width}"
    may_be_cut = abridge or not matrix.is_rational
    if not body:
        remark = f"an empty {size} matrix"
    elif may_be_cut and any(ELLIPSIS in x or _ABOUT in x for row in body for x in row):
        remark = f"{size}, abridged"
    else:
        remark = ""
    return ShownMatrix(
        rows=body,
        row_labels=_kept_labels(display.table.row_labels, rows),
        column_labels=_kept_labels(display.table.column_labels, columns),
        remark=remark,
        columns=columns,
        is_parametric=display.is_parametric,
    )
