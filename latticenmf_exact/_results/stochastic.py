"""The public call `normalize`, which rescales the components to make one factor stochastic."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._errors import InputError
from .._exact.matrix import Matrix
from .._exact.symbolic import to_sympy
from .._factors.stochastic import SIDES, normalized
from .._formats.grid import Table, shown
from .._formats.lazy_rows import MatrixRows
from .._formats.read import shared
from .inputs import WITH_ROOTS, nonnegative, read_matrix, read_table
from .labels import lined_up

if TYPE_CHECKING:
    from sympy import ImmutableMatrix


def normalize(F: Any, V: Any, by: str = "columns") -> tuple[ImmutableMatrix, ImmutableMatrix]:
    """The same product FV, with F's columns summing to 1; or with `by="rows"`, V's rows.

    If the columns of FV sum to 1, those of V then do too; and likewise for rows and F. A component
    that is zero in the stochastic factor becomes uniform there, and zero in the other.

    Args:
        F: The nonnegative left factor, as anything that `read_matrix` reads. Its entries may be
            real algebraic numbers.
        V: The nonnegative right factor, likewise.
        by: "columns" makes F's columns sum to 1, and "rows" V's rows.

    Returns:
        The rescaled F and V. They keep their labels, as the matrices of `read_matrix` do.

    Raises:
        InputError: A factor cannot be read or has a negative entry, the two cannot be multiplied,
            or `by` is neither word.

    Example:
        >>> normalize("1; 3", "1/4 1/4")
        (Matrix([
        [1/4],
        [3/4]]), Matrix([[1, 1]]))
    """
    if not isinstance(by, str) or by not in SIDES:
        raise InputError(f"by must be 'columns' or 'rows', not {shown(by)}")
    F, V = shared((F, V), "FV")
    f = read_table(F, WITH_ROOTS, name="F", rounding=False, role="F")
    v = read_table(V, WITH_ROOTS, name="V", rounding=False, role="V")
    # With no A, only the components are matched by their labels.
    f, v = lined_up(Table([]), f, v, "FV")
    if f.matrix.width != v.matrix.height:
        raise InputError(f"F has {f.matrix.width} columns, but V has {v.matrix.height} rows")
    left, right = normalized(nonnegative(f, "F").matrix, nonnegative(v, "V").matrix, by)
    if not left.width:
        return to_sympy(left), to_sympy(right)
    max_degree = max(f.max_degree, v.max_degree)
    return _with_labels_of(f, left, max_degree), _with_labels_of(v, right, max_degree)


def _with_labels_of(table: Table, matrix: Matrix, max_degree: int) -> ImmutableMatrix:
    """The matrix as `read_matrix` would return it, with the labels of the table."""
    labelled = Table(
        MatrixRows(matrix),
        table.row_labels,
        table.column_labels,
        has_roots=not matrix.is_rational,
        max_degree=max_degree,
    )
    return read_matrix(labelled)
