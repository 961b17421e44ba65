"""Writes the numbers of a certificate, all in one field, as docs/certificates.md describes.

A, F and V may each come over ℚ or over a number field of its own. The evidence is computed from A.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._exact.matrix import Matrix
from .._exact.numbers import Scalar, text

if TYPE_CHECKING:
    from .._exact.algebraic.field import NumberField


def _as_rational(x: Scalar) -> int | Fraction | None:
    """The number, or None if it is irrational."""
    return x if isinstance(x, int | Fraction) else x.as_rational()


def _field_needed(matrix: Matrix) -> NumberField | None:
    """The matrix's field, or None if every entry is rational, whatever it is held over."""
    if matrix.is_rational:
        return None
    entries: Iterable[Scalar] = (x for column in matrix.columns for x in column)
    return next((x.field for x in entries if _as_rational(x) is None), None)


class Entries:
    """The matrices of a certificate, A = FV, with a field that holds the entries of all three."""

    def __init__(self, a: Matrix, f: Matrix, v: Matrix) -> None:
        self.a, self.f, self.v = a, f, v
        # It stays None if every entry is rational.
        self._field: Any = None
        for field in filter(None, map(_field_needed, (a, f, v))):
            if self._field is None:
                self._field = field
            elif field != self._field:
                self._field, _, _ = self._field.join(field)

    @property
    def are_rational(self) -> bool:
        return self._field is None

    def members(self) -> dict[str, Any]:
        """The certificate's members "A", "F" and "V", after "field" if one is needed."""
        matrices = {"A": self.matrix(self.a), "F": self.matrix(self.f), "V": self.matrix(self.v)}
        if self.are_rational:
            return matrices
        from .._exact.algebraic.notation import stored_field

        return {"field": stored_field(self._field), **matrices}

    def matrix(self, matrix: Matrix) -> list[list[str]]:
        """The rows of one of the three, or of a matrix computed from them, as strings."""
        return matrix.strings() if matrix.is_rational else self.vectors(matrix.rows())

    def vectors(self, vectors: Iterable[Sequence[Scalar]]) -> list[list[str]]:
        """The same for any vectors."""
        return [list(map(self._written, vector)) for vector in vectors]

    def _written(self, x: Scalar) -> str:
        """x as p/q if it is rational, and otherwise as a polynomial in the field's θ."""
        rational = _as_rational(x)
        if rational is not None:
            return text(rational)
        if x.field != self._field:
            # A field that already holds the other is their join, so this embeds x in it.
            _, _, embed = self._field.join(x.field)
            x = embed(x)
        return str(self._field.stored(x))
