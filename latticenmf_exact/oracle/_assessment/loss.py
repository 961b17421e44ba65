"""What is minimised: a β-divergence, and penalties on the factors."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ..._exact.beta import is_convex
from ..._exact.matrix import Matrix


class Loss(NamedTuple):
    """`multiple` times the β-divergence. `name` is what the caller called it: a word, or β."""

    name: str | Fraction
    beta: Fraction
    multiple: int = 1

    @property
    def is_quadratic(self) -> bool:
        """Whether it is a multiple of ‖A − WH‖², which is defined for any signs."""
        return self.beta == 2

    @property
    def is_convex(self) -> bool:
        """Whether it is convex in each factor."""
        return is_convex(self.beta)


# ‖A − WH‖² is twice the divergence with β = 2.
NAMED_LOSSES = {
    "frobenius": Loss("frobenius", Fraction(2), multiple=2),
    "kl": Loss("kl", Fraction(1)),
    "itakura-saito": Loss("itakura-saito", Fraction(0)),
}


class Penalty(NamedTuple):
    """l1·Σ|x| + l2·Σx², over the entries x of a factor."""

    l1: Fraction
    l2: Fraction

    @staticmethod
    def of_sklearn(weight: Fraction, l1_ratio: Fraction) -> Penalty:
        """scikit-learn's weight·(l1_ratio·Σ|x| + (1 − l1_ratio)·Σx²/2)."""
        return Penalty(l1=weight * l1_ratio, l2=weight * (1 - l1_ratio) / 2)

    @property
    def is_zero(self) -> bool:
        return not (self.l1 or self.l2)

    def of(self, factor: Matrix) -> Fraction:
        if self.is_zero:
            return Fraction(0)
        negative_sum = sum(x for _, _, x in factor.negative_entries())
        absolute_sum = factor.total() - 2 * negative_sum
        return self.l1 * absolute_sum + self.l2 * factor.squared_norm()

    def derivative(self, x: Fraction) -> Fraction:
        """The derivative in an entry whose value is x. At 0 it is the one from the right."""
        sign = 1 if x >= 0 else -1
        return self.l1 * sign + 2 * self.l2 * x
