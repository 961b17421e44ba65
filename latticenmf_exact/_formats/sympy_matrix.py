"""The sympy matrix that `read_matrix` returns. Importing this file imports sympy.

sympy's entries cost far more to make than to read, and a matrix that is only handed back to this
package never needs them. So the matrix is made without sympy's constructor, and is filled in when
sympy first looks at it.

sympy has no public way to do that, so this file is the adapter to its internals. It relies on
these, and tests/formats/test_adapters.py checks each:

- A matrix keeps its state in the slots of `Basic` and in its own `__dict__`.
- Every way to transpose it calls `_eval_transpose`.
- It is hashed and printed by the name of its class.
"""

from __future__ import annotations

from typing import Any

from sympy import Basic, ImmutableDenseMatrix

from .._exact.symbolic import rows_to_sympy, to_sympy
from .grid import Labels, Table

_SAMPLE = ImmutableDenseMatrix([0])
# The names of all the attributes that sympy's constructor sets.
_STATE = {*Basic.__slots__, *vars(_SAMPLE)}


def _plain(table: Table) -> ImmutableDenseMatrix:
    """sympy's own matrix of the entries. Those with roots have the forms that results give them."""
    if not table.has_roots:
        return rows_to_sympy(table.rows).as_immutable()
    from .._exact.algebraic.expression import as_expression
    from .._exact.algebraic.extension import DegreeError
    from .._exact.algebraic.writing import as_sympy

    try:
        return to_sympy(table.matrix)
    except DegreeError:
        # No field within the limit holds them all, so they stay as they were written.
        rows = [[as_sympy(as_expression(x), sines=False) for x in row] for row in table.rows]
        return ImmutableDenseMatrix(rows)


class LabelledMatrix(ImmutableDenseMatrix):  # type: ignore[misc]
    """An immutable sympy matrix that remembers its labels. Its transpose keeps them too."""

    row_labels: Labels = None
    column_labels: Labels = None
    # What was read, so that it need not be converted back. Results of arithmetic have none.
    _table: Table | None = None

    def __getattr__(self, name: str) -> Any:
        """Fill in sympy's state. Python calls this only for an attribute that is not yet set."""
        if self._table is None or name not in _STATE:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        plain = _plain(self._table)
        for part in _STATE:
            setattr(self, part, getattr(plain, part))
        return getattr(plain, name)

    @property
    def shape(self) -> tuple[int, int]:
        """(rows, columns), without filling in sympy's state."""
        if self._table is not None and self._table.rows:
            return len(self._table.rows), len(self._table.rows[0])
        return self.rows, self.cols

    def _eval_transpose(self) -> ImmutableDenseMatrix:
        if self._table is None:
            return super()._eval_transpose()
        return from_table(self._table.transposed())

    def __reduce_ex__(self, protocol: object) -> tuple[object, ...]:
        """Pickle and copy by the table. pickle could not find this class, which is renamed."""
        if self._table is None:
            return ImmutableDenseMatrix, (self.as_mutable(),)
        return from_table, (self._table,)


# sympy hashes and prints by the class's name, and this matrix equals the plain one.
LabelledMatrix.__name__ = ImmutableDenseMatrix.__name__


def from_table(table: Table) -> LabelledMatrix:
    """The table as a sympy matrix, with its labels. No entry is converted yet."""
    matrix = object.__new__(LabelledMatrix)
    matrix._table = table
    matrix.row_labels, matrix.column_labels = table.row_labels, table.column_labels
    return matrix
