"""One real number field for all the entries of a matrix, or for those of two fields.

`limit` is the highest degree over ℚ that the field may have. DegreeError refuses any more.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial

from flint import fmpq_mat, fmpq_poly

from ..any_field import from_rows
from ..matrix import Matrix
from ..numbers import Number
from ..ordered.field import Embedding
from .expression import Expression
from .extension import DegreeError
from .field import Element, NumberField
from .signs import over_coprime_base
from .subfield import generated_degree, in_subfield
from .tower import in_one_field


def as_elements(numbers: Sequence[Expression], limit: int) -> list[Element]:
    """The numbers, as elements of the field that they generate."""
    elements = in_one_field(over_coprime_base(numbers), limit)
    if not elements:
        return []
    field, degree = elements[0].field, generated_degree(elements)
    if degree in (1, field.degree):
        return elements
    return in_subfield(elements, numbers, degree) or elements


def matrix_of(rows: Sequence[Sequence[Expression | Number]], limit: int) -> Matrix:
    """The matrix with these entries, over a field that holds them; over ℚ if all are rational.

    Each distinct expression is converted once. A DegreeError's `position` counts those, row by row.
    """
    written = list(dict.fromkeys(x for row in rows for x in row if isinstance(x, Expression)))
    elements = as_elements(written, limit)
    rationals = [x.as_rational() for x in elements]
    values = dict(zip(written, elements if None in rationals else rationals, strict=True))
    return from_rows([[values[x] if isinstance(x, Expression) else x for x in row] for row in rows])


@lru_cache(maxsize=64)
def compositum(one: NumberField, other: NumberField) -> tuple[NumberField, Embedding, Embedding]:
    """A field that holds both, with the embedding of each. It is one of them if that will do."""
    limit = max(one.limit, other.limit)
    try:
        own_image, other_image = as_elements([one.written, other.written], limit)
    except DegreeError as error:
        raise error.said_of("holding the entries of these matrices together") from None
    field = own_image.field
    if field.degree == one.degree:
        return one, one.number, partial(_evaluated, _rewritten(other_image, own_image, one))
    if field.degree == other.degree:
        return other, partial(_evaluated, _rewritten(own_image, other_image, other)), other.number
    return field, partial(_evaluated, own_image), partial(_evaluated, other_image)


def _evaluated(image: Element, x: Element) -> Element:
    """x in a larger field, in which the generator of its own has this image. By Horner's rule."""
    value = fmpq_poly()
    for coefficient in reversed(x.polynomial.coeffs()):
        value = image.field.element(value * image.polynomial + coefficient).polynomial
    return Element(image.field, value)


def _rewritten(x: Element, image: Element, field: NumberField) -> Element:
    """x as an element of `field`, whose generator has this image and generates x's field too."""
    powers = fmpq_mat([(image**k).coordinates() for k in range(field.degree)]).transpose()
    coefficients = powers.solve(fmpq_mat([x.coordinates()]).transpose())
    return field.element(fmpq_poly(coefficients.entries()))
