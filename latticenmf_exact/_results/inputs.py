"""Reads the matrices and arguments that callers pass, and refuses bad ones with an InputError.

`_formats` turns a source into a `Table`: exact entries, with their labels and what is known of how
they were written. This module tells the caller what the reading found. A *note* says what was done,
and goes to the logger. A *doubt* says what could be read otherwise, and is a warning.
"""

from __future__ import annotations

import logging
import operator
from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._errors import InputError, ReadingWarning, RoundingWarning, warn
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar, brief, largest
from .._formats.grid import Labelled, Table, shown
from .._formats.lazy_rows import MatrixRows
from .._formats.numbers.errors import asking
from .._formats.numbers.values import read_number
from .._formats.objects import sequence
from .._formats.options import Limits, Options, argument, as_for_family
from .._formats.picks import read_picks
from .._formats.read import load
from .._formats.tables.cells import with_roots_settled
from .._formats.tables.rounded import rounding_warning

if TYPE_CHECKING:
    from sympy import ImmutableMatrix

NOTES = logging.getLogger("latticenmf_exact")
_DEFAULTS = Options()
WITH_ROOTS = Options(allow_roots=True)
# These three were simply chosen, and decide only whether a note or a hint is given.
# Determinants of this many bits make each exact pivot slow.
_LONG_BITS = 100_000
# With no more rows or columns than this, there are too few pivots for that to matter.
_SMALL_ORDER = 3
# Negative entries this many times smaller than the largest entry may be rounding noise.
_NOISE_RATIO = 10**6

# No run could spend this much. The cap keeps a budget within the range of floats.
_MOST_BUDGET = 10**30


def _prefix(role: str) -> str:
    return f"{role}: " if role else ""


def read_table(
    source: Any,
    options: Options = _DEFAULTS,
    name: str | None = "A",
    rounding: bool = True,
    role: str = "",
    quiet: bool = False,
) -> Table:
    """Any source as a table, with its notes logged and its doubts warned of.

    Args:
        source: Anything that `read_matrix` reads. What was read before is not read again.
        options: How to read it. Unless they allow roots, an irrational entry is refused.
        name: Which matrix to take from a file with several, such as "A" or "F".
        rounding: Whether to warn if the entries look rounded.
        role: Which matrix is meant, for the messages of a call that reads more than one.
        quiet: Whether to hold back the notes and doubts, as when a source is read a second time.
    """
    # A result, or a matrix from `read_matrix`, carries its table.
    prefix = _prefix(role)
    with asking(source, prefix):
        known = getattr(source, "_table", source)
        shape = tuple(getattr(source, "shape", ()))
    is_known = isinstance(known, Table)
    if not is_known and name in ("F", "V", "W", "H") and len(shape) == 2 and 0 in shape:
        # The zero matrix has factors with no components.
        return Table(MatrixRows(Matrix.from_rows([[]] * shape[0], shape[1])))

    def worded(message: str) -> str:
        return prefix + (message if options.parameter is None else as_for_family(message))

    try:
        if is_known:
            return with_roots_settled(known, options)
        table = load(source, options, name or "")
    except InputError as error:
        raise InputError(worded(str(error))) from None
    if table.doubts:
        table = replace(table, doubts=tuple(map(worded, table.doubts)))
    if not quiet:
        # So far a remark can only say which matrix of a file was taken for which.
        for note in (*table.remarks, *(prefix + note for note in table.notes)):
            NOTES.warning(note)
        for doubt in table.doubts:
            warn(doubt, ReadingWarning)
    message = rounding_warning(table, options) if rounding else None
    if message:
        warn(message, RoundingWarning)
        table = replace(table, doubts=(*table.doubts, message))
    return table


def matrix_of(table: Table, role: str = "") -> Matrix:
    """The table's matrix. If its number field is past the limit, the error names the role too."""
    try:
        return table.matrix
    except InputError as error:
        raise InputError(f"{_prefix(role)}{error}") from None


def nonnegative(table: Table, role: str = "") -> Labelled:
    """The table's matrix and labels. A negative entry is an InputError that names its place."""
    if matrix_of(table, role).is_nonnegative:
        return table.labelled
    negatives = [(x, i, j) for i, j, x in table.matrix.negative_entries()]
    first, i, j = negatives[0]
    least, row, column = min(negatives)
    message = (
        f"row {i + 1}, column {j + 1} is negative, {brief(first)}; the matrix must be nonnegative"
    )
    if len(negatives) == 1:
        message += " (1 entry is negative)"
    else:
        message += (
            f" ({len(negatives)} entries are negative; the smallest is {brief(least)}, "
            f"at row {row + 1}, column {column + 1})"
        )
    # No tolerance changes an entry with roots.
    is_decimal = isinstance(table.rows[row][column], int | Fraction)
    if is_decimal and -least * _NOISE_RATIO < max(map(max, table.matrix.rows())):
        message += f". If this is rounding noise, {argument('tolerance')} can make it 0"
    elif table.if_negative:
        message += f". {table.if_negative}"
    raise InputError(_prefix(role) + message)


def read_nonnegative(source: Any, options: Options = _DEFAULTS) -> Labelled:
    """The nonnegative matrix A of a call, with a note if its numbers are long enough to be slow."""
    a = nonnegative(read_table(source, options))
    order = min(a.matrix.shape)
    if order > _SMALL_ORDER and a.matrix.is_rational:
        # A determinant has about as many bits as an entry, times its order.
        bits = max(map(largest, a.matrix.columns)).bit_length()
        if bits * order > _LONG_BITS:
            digits = bits * 3 // 10  # log₁₀ 2 is about 0.3.
            NOTES.warning(
                f"over a common denominator, a column has numbers of about {digits:,} "
                "digits, so this may take minutes; Ctrl-C stops it"
            )
    return a


def read_vector(vector: Any, options: Options = _DEFAULTS, role: str = "") -> list[Scalar]:
    """The entries of a list, or of a matrix with one row or one column."""
    is_flat = not hasattr(vector, "shape") or len(vector.shape) == 1
    if is_flat and not isinstance(vector, str):
        vector = [sequence(vector, "a vector")]
    rows = read_table(vector, options, rounding=False, role=role).matrix.rows()
    if min(len(rows), len(rows[0])) > 1:
        raise InputError(f"a vector has one row or one column, not {len(rows)} × {len(rows[0])}")
    return [x for row in rows for x in row]


def whole_number(value: Any, name: str, least: int = 0, most: int | None = None) -> int:
    """The argument `name` as an int from `least` to `most`. A float or a bool is refused."""
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool) or number < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {shown(value)}")
    if most is not None and number > most:
        raise InputError(f"{name} must be at most {most:,}, not {shown(value)}")
    return number


def read_flag(value: Any, name: str) -> bool:
    """The argument `name` as a bool. What equals one, such as 0 or NumPy's True, will do."""
    if not isinstance(value, Hashable) or value not in (True, False):
        raise InputError(f"{name} must be True or False, not {shown(value)}")
    return bool(value)


def read_budget(budget: Any) -> int:
    """A budget as an int. A whole float will do, since one is naturally written as 1e7."""
    whole = int(budget) if isinstance(budget, float) and budget.is_integer() else budget
    return min(whole_number(whole, "budget"), _MOST_BUDGET)


def read_tolerance(value: Any, name: str = "tolerance") -> Fraction:
    """The argument `name` as an exact number that is not negative."""
    tolerance = read_number(value, name)
    if tolerance < 0:
        raise InputError(f"{name} must not be negative, but it is {brief(tolerance)}")
    return tolerance


def read_matrix(
    path: Any,
    select: str | None = None,
    *,
    header: bool | None = None,
    label_column: bool | int | None = None,
    columns: Any = None,
    rows: Any = None,
    totals: bool | None = None,
    transpose: bool = False,
    skip_rows: int | None = None,
    delimiter: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
    floats: str = "decimal",
    tolerance: Any = None,
    max_denominator: int | None = None,
    limits: Limits | None = None,
) -> ImmutableMatrix:
    """Read a matrix exactly, as a sympy matrix with `row_labels` and `column_labels`.

    Entries may have any sign, and may be real algebraic numbers such as `sqrt(2)` or `cos(pi/7)`.
    What was taken as a title or a label is noted through the logger "latticenmf_exact". Where the
    table could be read in another way, a `ReadingWarning` says how.

    Args:
        path: A file name, the matrix as text or bytes, an open file, or any matrix in Python.
        select: The sheet, variable or caption to read, where there are several.
        header: Whether the first row holds column labels. None guesses.
        label_column: Whether the first column holds labels, or how many columns do. None guesses.
        columns: The columns to take, in order: a number from 0, a range, a slice or a name, or a
            list of these. They count as in the file, so a column of labels has its number too.
        rows: The same for rows. A header counts as row 0, but titles and comments do not count.
        totals: Whether a last row or column named Total, Sum or All is a total, and is left out.
        transpose: Swap rows and columns after reading, as when the samples stand in rows.
        skip_rows: How many lines to pass over at the top.
        delimiter: The character between cells; " " stands for any run of spaces.
        decimal_mark: "." or ",".
        encoding: The encoding of a text file.
        floats: "decimal" reads a float as the shortest decimal that prints as it, so that 0.1 is
            1/10. "binary" reads its exact binary value. Text is always read as it is written.
        tolerance: Replace each decimal or float by the simplest fraction within this distance.
        max_denominator: Replace it by the nearest fraction with at most this denominator.
        limits: The largest input to accept. Its `degree` holds in each call that takes the matrix.

    Returns:
        An immutable sympy matrix of exact numbers. Its `row_labels` and `column_labels` are tuples
        of names, or None. Every call that takes a matrix takes it, labels and all.

    Raises:
        InputError: The source cannot be read as one matrix of such numbers, is past the limits, or
            an option is invalid. The message names the cause and the place.

    Example:
        >>> read_matrix("[1/2 0.25; 3 10%]")
        Matrix([
        [1/2,  1/4],
        [  3, 1/10]])
        >>> read_matrix([[1 / 3, 2 / 3]], tolerance="1e-12")
        Matrix([[1/3, 2/3]])
    """
    from .._formats.sympy_matrix import from_table

    options = Options(
        select=select,
        header=header,
        label_column=label_column,
        columns=read_picks(columns, "columns"),
        rows=read_picks(rows, "rows"),
        totals=totals,
        transpose=transpose,
        skip_rows=skip_rows,
        delimiter=delimiter,
        decimal_mark=decimal_mark,
        encoding=encoding,
        floats=floats,
        tolerance=None if tolerance is None else read_tolerance(tolerance),
        max_denominator=max_denominator,
        limits=Limits() if limits is None else limits,
        allow_roots=True,
    )
    known = getattr(path, "_table", None)
    if isinstance(known, Table) and options != WITH_ROOTS:
        # Only the limit on the degree still bears on a matrix that has been read.
        if options != replace(WITH_ROOTS, limits=Limits(degree=options.limits.degree)):
            raise InputError(
                "this matrix was already read; give the options with its original source"
            )
        path = replace(known, max_degree=options.limits.degree)
    return from_table(read_table(path, options, name=None))
