"""The paragraph by which a document says which field its numbers lie in, and what θ is.

A result need do nothing to get it. The field is found from the matrices that its document displays
and the numbers that it writes (_exact/document_field.py).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from .._exact.document_field import AnyField, matrix_in_document, written_in_one_field
from .._formats.text.exports.irrational import FIELD_OPENING
from .._present.document import Block, Display, Document, Explorer, Heading

if TYPE_CHECKING:
    from .._exact.algebraic.field import NumberField

# The significant digits of θ, unless more are needed to tell it from the other roots.
_FEWEST_DIGITS = 10


def _in_document_field(display: Display) -> Display:
    if display.table.matrix.is_rational or display.is_parametric:
        return display
    table = replace(display.table, matrix=matrix_in_document(display.table.matrix))
    return replace(display, table=table)


def _block_in_document_field(block: Block) -> Block:
    match block:
        case Display():
            return _in_document_field(block)
        case Explorer():
            return replace(block, a=_in_document_field(block.a), v=_in_document_field(block.v))
    return block


def _definition(field: NumberField) -> str:
    """What θ is: its closed form if it has one, its decimal value and its polynomial."""
    from .._exact.algebraic import formulas, notation
    from .._exact.algebraic.decimals import telling_decimal

    closed = notation.closed_generator(field)
    name = "θ" if closed is None else f"θ = {formulas.closed(closed)}"
    value = telling_decimal(field, _FEWEST_DIGITS)
    polynomial = formulas.equation(notation.minimal_polynomial(field), "x")
    return f"Here ${name} ≈ {value}$ is a root of ${polynomial}$."


def _note(field: NumberField) -> str:
    """The paragraph for a number field."""
    from .._exact.algebraic import formulas, notation
    from .._exact.algebraic.basis import basis_of

    if notation.uses_theta(field):
        return f"{FIELD_OPENING} $ℚ(θ)$, of degree {field.degree}. {_definition(field)}"
    basis = basis_of(field)
    name = f"ℚ({', '.join(map(formulas.closed, basis.atoms))})"
    if len(basis.products) > field.degree:
        return f"{FIELD_OPENING} ${name}$, and in a subfield of degree {field.degree}."
    return f"{FIELD_OPENING} ${name}$, of degree {field.degree}."


def with_field_note(write: Callable[[], Document], field: AnyField) -> Document:
    """The document that `write` gives, with its numbers in one field that holds `field`.

    Unless that is ℚ, the paragraph comes first, or else just under the title.
    """
    blocks, field = written_in_one_field(
        lambda: list(map(_block_in_document_field, write())), field
    )
    if field is not None:
        blocks.insert(1 if isinstance(blocks[0], Heading) else 0, _note(field))
    return blocks
