"""The number field of a JSON result or certificate, and its numbers, which are polynomials in θ.

The key "field" holds θ's "polynomial", as integers with the constant first, and an "interval" with
no other root of it. A result may add θ's "closed_form", by which its numbers print as they did.
None of this is trusted.
"""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from ..._errors import InputError
from ..._exact.algebraic import formulas, notation
from ..._exact.algebraic.field import Element, NumberField
from ..._exact.algebraic.given import field_of_root, with_coefficients
from ..._exact.matrix import Matrix
from ..._exact.ordered.matrix import over_field
from ..grid import shown
from ..numbers.numerals import read_numeral
from ..numbers.radicals import read_radical
from ..options import Limits, check_limit, check_shape

_FRACTION = r"[0-9]+(?:/[0-9]+)?"
_TERM = re.compile(
    rf"(?P<constant>{_FRACTION})"
    rf"|(?:(?P<coefficient>{_FRACTION})\*)?theta(?:\^(?P<exponent>[0-9]{{1,9}}))?"
)
_SIGN = re.compile(r" ([-+]) ")


def field_as_json(field: NumberField) -> dict[str, Any]:
    """The value of the key "field". It has θ's closed form if that can be read again."""
    stored: dict[str, Any] = dict(notation.stored_field(field))
    closed = notation.closed_generator(field)
    if closed is None:
        return stored
    typed = formulas.closed(closed, formulas.TYPED)
    try:
        read_radical(typed, Limits(degree=field.limit))
    except InputError:
        # It is past the limits on what may be typed.
        return stored
    return stored | {"closed_form": typed}


def _fractions(stored: dict[str, Any], key: str, limits: Limits) -> list[Fraction]:
    """The list of numbers under this key."""
    values = stored.get(key)
    if not isinstance(values, list):
        raise InputError(f"has no list {key!r}")
    check_limit(limits, "degree", len(values) - 1, f"has a {key} whose degree")
    for value in values:
        if not (isinstance(value, str) and re.fullmatch(f"-?{_FRACTION}", value)):
            raise InputError(f"has {shown(value)} in its {key}, where an exact number belongs")
    return [Fraction(read_numeral(value, limits).value) for value in values]


def _field(stored: Any, limits: Limits) -> NumberField:
    """`read_field`. An InputError's text goes on from "The field"."""
    if not isinstance(stored, dict):
        raise InputError("is no object with a polynomial and an interval")
    coefficients = _fractions(stored, "polynomial", limits)
    if len(coefficients) < 3 or not coefficients[-1]:
        raise InputError("needs a polynomial of degree 2 or more, whose last coefficient is not 0")
    if any(c.denominator > 1 for c in coefficients):
        raise InputError("needs a polynomial with whole coefficients")
    interval = _fractions(stored, "interval", limits)
    if len(interval) != 2:
        raise InputError("needs an interval with two ends")
    closed = None
    if "closed_form" in stored:
        closed = read_radical(str(stored["closed_form"]), limits)
        if closed is None:
            raise InputError(f"has the closed form {shown(stored['closed_form'])}, which is none")
    low, high = interval
    return field_of_root(tuple(map(int, coefficients)), (low, high), closed, limits.degree)


def read_field(stored: Any, limits: Limits) -> NumberField:
    """The field that the value of the key "field" describes."""
    try:
        return _field(stored, limits)
    except InputError as error:
        raise InputError(f"the stored field cannot be used: it {error}") from None


def _element(written: Any, field: NumberField, limits: Limits) -> Element:
    """A number such as `1/2 - theta + 3/4*theta^2`, whose powers are below the field's degree."""
    text = written if isinstance(written, str) else ""
    pieces = _SIGN.split(" - " + text[1:] if text.startswith("-") else " + " + text)
    coefficients = [Fraction(0)] * field.degree
    exponent = -1
    for sign, piece in zip(pieces[1::2], pieces[2::2], strict=True):
        term = _TERM.fullmatch(piece)
        if term is None:
            raise InputError(f"{shown(written)} is no polynomial in theta, such as 1/2 - 3*theta^2")
        before, exponent = exponent, (0 if term["constant"] else int(term["exponent"] or 1))
        if not before < exponent < field.degree:
            raise InputError(
                f"the powers of theta in {shown(written)} must rise, and stay below the field's "
                f"degree, {field.degree}"
            )
        size = read_numeral(term["constant"] or term["coefficient"] or "1", limits).value
        coefficients[exponent] = Fraction(-size if sign == "-" else size)
    return with_coefficients(field, coefficients)


def read_over_field(rows: Any, field: NumberField, limits: Limits) -> Matrix:
    """A stored matrix, as one over the field."""
    if not (isinstance(rows, list) and rows and all(isinstance(row, list) for row in rows)):
        raise InputError("a stored matrix must be a list of rows")
    check_shape(limits, len(rows), len(rows[0]))
    entries = []
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"row {i} has {len(row)} entries, where row 1 has {len(rows[0])}")
        entries.append([_entry(x, (i, j), field, limits) for j, x in enumerate(row, 1)])
    return over_field(field, len(rows), zip(*entries, strict=True))


def _entry(written: Any, place: tuple[int, int], field: NumberField, limits: Limits) -> Element:
    try:
        return _element(written, field, limits)
    except InputError as error:
        raise InputError(f"row {place[0]}, column {place[1]}: {error}") from None
