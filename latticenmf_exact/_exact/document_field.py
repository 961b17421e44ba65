"""One field for all the numbers of a document.

A number of a field may be written by way of the field's generator θ, and a document defines just
one θ. Its numbers can still come from several fields, as when A's is smaller than that of its
factors. So whatever writes such a number first passes it through `in_document`. That tells
`written_in_one_field` which fields occur, and no wording has to list its own numbers.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

from .matrix import Matrix
from .numbers import Scalar

Written = TypeVar("Written")
# An `OrderedField`, or None for ℚ. Rational results do not import that protocol.
AnyField = Any


@dataclass
class _Document:
    """What is being written, with a field that holds its numbers so far."""

    field: AnyField
    # Whether the field grew after it was first set, so that numbers before then have another θ.
    has_grown: bool = False

    def take_in(self, field: AnyField) -> Callable[[Scalar], Scalar]:
        """Make room for the numbers of this field, and give their embedding."""
        if self.field is None:
            self.field = field
        if field is self.field or field == self.field:
            return lambda x: x
        larger, _, embed = self.field.join(field)
        self.has_grown = self.has_grown or larger != self.field
        self.field = larger
        return embed  # type: ignore[no-any-return]


_CURRENT: ContextVar[_Document | None] = ContextVar("document", default=None)


def in_document(x: Scalar) -> Scalar:
    """A number of a field, in that of the document being written. Outside one, x itself."""
    document = _CURRENT.get()
    return x if document is None else document.take_in(x.field)(x)


def matrix_in_document(matrix: Matrix) -> Matrix:
    """The same for a matrix. A rational one stays as it is."""
    if matrix.is_rational:
        return matrix
    from .ordered.matrix import over_field

    field = in_document(matrix.field.number(0)).field
    return over_field(field, matrix.height, (map(in_document, column) for column in matrix.columns))


def written_in_one_field(
    write: Callable[[], Written], field: AnyField = None
) -> tuple[Written, AnyField]:
    """What `write` gives, and the one field in which its numbers are written. That holds `field`.

    If a larger field turns up on the way, all is written again in that.
    """
    while True:
        document = _Document(field)
        token = _CURRENT.set(document)
        try:
            written = write()
        finally:
            _CURRENT.reset(token)
        field = document.field
        if not document.has_grown:
            return written, field
