"""Recognises refined entries as numbers of one real number field.

That is A's own field, or one that grows by each entry that lies outside it. The result is only a
proposal, for "Irrational factors" in docs/smallest.md. Rational searches never import this.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .._exact.algebraic.extension import DegreeError
from .._exact.algebraic.field import RATIONALS, NumberField
from .._exact.algebraic.relations import Estimate, element_near, field_near
from .._exact.numbers import Scalar
from .._exact.ordered.field import OrderedField
from .._factors.budget import Budget
from .._formats.options import Limits
from .short import MOST_DEGREE


def as_algebraic(
    near: Sequence[tuple[Fraction, Fraction]],
    field: OrderedField | None,
    may_extend: bool,
    budget: Budget,
) -> list[Scalar] | None:
    """Proposed numbers for these pairs (value, error), in the field or an extension; or None.

    No field means ℚ. Those that are rational come as fractions.
    """
    field = field or RATIONALS
    assert isinstance(field, NumberField)
    numbers = []
    for x in map(Estimate._make, near):
        budget.spend(_work_of_lll(2 * field.degree, x.bits))
        element = element_near(x, field)
        if element is None:
            larger = _extended(field, x, budget) if may_extend else None
            # The degree rises each time, so this ends.
            return None if larger is None else as_algebraic(near, larger, may_extend, budget)
        rational = element.as_rational()
        numbers.append(element if rational is None else rational)
    return numbers


def _extended(field: NumberField, x: Estimate, budget: Budget) -> NumberField | None:
    """A larger field that seems to hold x, or None.

    A polynomial of a higher degree needs more bits to show itself, so low degrees are tried first.
    """
    if 2 * field.degree > MOST_DEGREE:
        return None
    limit, degree = max(field.limit, Limits().degree), field.degree
    while degree < MOST_DEGREE:
        degree = min(2 * degree, MOST_DEGREE)
        budget.spend(_work_of_lll(degree + 1, x.bits))
        try:
            own = field_near(x, degree, limit)
            if own is None:
                continue
            # In microseconds, roughly: the traces from which a common generator is found.
            budget.spend(100 * (field.degree * own.degree) ** 2)
            larger, _, _ = field.join(own)
        except DegreeError:
            return None
        assert isinstance(larger, NumberField)
        return larger if field.degree < larger.degree <= MOST_DEGREE else None
    return None


def _work_of_lll(numbers: int, bits: int) -> float:
    """The microseconds that it takes to seek a relation among so many numbers, roughly."""
    return 200 + numbers**2 * bits * (1 + bits / 50_000) * (1 + numbers / 8) / 25
