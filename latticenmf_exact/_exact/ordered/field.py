"""All that the mathematics may ask of an ordered field and of its numbers.

A number has +, −, ×, ÷ and the six comparisons, with an integer or a `Fraction` allowed on either
side. It is true unless it is 0, and has `abs`, a hash, and its field as `field`. `str` gives it as
a formula for people, and `as_rational()` as a fraction, or None if it is none. So code for
`Fraction` runs on it, if that never asks for a numerator.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Protocol

from ..numbers import Scalar

# Takes a number of one field to the equal number of a larger one.
Embedding = Callable[[Scalar], Scalar]


class OrderedField(Protocol):
    """A field that holds ℚ, with an order that + and × respect."""

    @property
    def work_per_number(self) -> float:
        """About how many times longer linear algebra takes here than in integers, for budgets."""

    def number(self, x: Scalar) -> Scalar:
        """An integer, a fraction or one of this field's numbers, as one of its numbers."""

    def approximation(self, x: Scalar) -> Fraction:
        """A fraction near x, with the same sign. It serves only to let floats propose."""

    def stored(self, x: Scalar) -> str:
        """x as JSON and certificates hold it."""

    def join(self, other: OrderedField) -> tuple[OrderedField, Embedding, Embedding]:
        """A field that holds both, with the embeddings of this one and of the other."""


def divided(vector: Iterable[Scalar], divisor: Scalar) -> tuple[Scalar, ...]:
    """Each entry over the divisor. That takes one division, which costs far more than a product."""
    if isinstance(divisor, int) and divisor == 1:
        return tuple(vector)
    reciprocal = Fraction(1) / divisor
    return tuple([x * reciprocal for x in vector])
