"""The β-divergence of one number from another, in balls, and of one column from another.

With B_γ(p) = p^γ/γ and B_0(p) = log p, the divergence of p ≥ 0 from a ≥ 0 is

    d(a|p) = B_β(p) − a·B_{β−1}(p) + a constant that makes d(a|a) = 0.

Its first part is called the *power part* here, and its second the *data part*, which is absent
where a = 0. The power part is convex for β ≥ 1, and the data part for β ≤ 2. See "The
β-divergences" in proofs/approximation.md.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from .balls import Ball, Enclosure, as_ball, ends, precision


class FittedColumn(NamedTuple):
    """Some entries of a column of A, and the same of WH, as integers over one denominator."""

    a: Sequence[int]
    fitted: Sequence[int]
    denominator: int


def is_convex(beta: Fraction) -> bool:
    """Whether d(a|p) is convex in p for every a."""
    return 1 <= beta <= 2


class Power:
    """The function B_γ and its derivative, at the precision in which this is made."""

    def __init__(self, exponent: Fraction) -> None:
        self.exponent = as_ball(exponent)
        self._one_less = as_ball(exponent - 1)

    def value(self, p: Ball) -> Ball:
        """B_γ(p). It is not finite at p = 0 if γ ≤ 0."""
        if self.exponent.is_zero():
            return p.log()
        return p**self.exponent / self.exponent

    def slope(self, p: Ball) -> Ball:
        """p^(γ−1). It is not finite at p = 0 if γ < 1."""
        if self.exponent.is_zero():
            return 1 / p
        return p**self._one_less


def divergence_sum(columns: Iterable[FittedColumn], beta: Fraction, bits: int) -> Enclosure:
    """An enclosure of Σ d(a|p) over the entries, each of which must be finite.

    It is exactly 0 if they all have p = a. As d(ta|tp) = t^β·d(a|p), the integers serve as they
    are.
    """
    with precision(bits):
        power, data = Power(beta), Power(beta - 1)
        total = arb(0)
        for column in columns:
            part = arb(0)
            for a, p in zip(column.a, column.fitted, strict=True):
                if a == p:
                    continue
                part += power.value(arb(p))
                if a:
                    part -= power.value(arb(a)) + a * (data.value(arb(p)) - data.value(arb(a)))
            total += part / arb(column.denominator) ** power.exponent
        return ends(total)


def polynomial_divergence(column: FittedColumn, beta: int) -> Fraction:
    """Σ d(a|p) over the entries, exactly, for a whole β ≥ 2."""
    pairs = zip(column.a, column.fitted, strict=True)
    total = sum(a**beta + p ** (beta - 1) * ((beta - 1) * p - beta * a) for a, p in pairs)
    return Fraction(total, beta * (beta - 1) * column.denominator**beta)
