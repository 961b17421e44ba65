"""The entries of W and H that most need to move, which show a user where a fit has not converged.

Entries are ranked by an estimate of what each could gain alone. That an entry violates the
Karush–Kuhn–Tucker conditions is then proved, so each one reported truly should move.

`subproblems` maps "W" and "H" to the problem in which that factor is free. In each the free factor
is called `h`, and has a row for each component; so for "W" it is Wᵀ.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from heapq import nlargest
from math import frexp
from typing import NamedTuple

from .subproblem import Subproblem, entry_gain, violates_kkt

# How many entries are reported, to keep a report short.
_MOST_NAMED = 3


class Violation(NamedTuple):
    """An entry of the factor "W" or "H" that can lower the objective, with its derivative."""

    factor: str
    row: int
    column: int
    entry: Fraction
    derivative: Fraction


class Candidate(NamedTuple):
    """The entry h[k, j] of a factor's subproblem. Candidates compare by their estimated gain."""

    # The gain as (exponent of 2, mantissa), which no scale can take out of range.
    gain: tuple[int, float]
    factor: str
    k: int
    j: int


def _as_exponent_and_mantissa(p: int, q: int) -> tuple[int, float]:
    """The positive number p/q, rounded to the digits of a float."""
    shift = p.bit_length() - q.bit_length()
    mantissa, exponent = frexp(p / (q << shift) if shift > 0 else (p << -shift) / q)
    return exponent + shift, mantissa


def candidates(subproblems: Mapping[str, Subproblem]) -> list[Candidate]:
    """The nonnegative entries of the free factors that seem to gain by moving alone."""
    found = []
    for factor, subproblem in subproblems.items():
        h = subproblem.h
        for j, (column, denominator) in enumerate(zip(h.columns, h.denominators, strict=True)):
            for k, parabola in enumerate(subproblem.parabolas(j)):
                if column[k] < 0 or parabola is None:
                    continue
                p, q = entry_gain((column[k], denominator), parabola)
                if p > 0:
                    found.append(Candidate(_as_exponent_and_mantissa(p, q), factor, k, j))
    return found


def worst_violations(
    subproblems: Mapping[str, Subproblem], among: Iterable[Candidate]
) -> list[Violation]:
    """Of the three candidates with most to gain, those whose derivative bears that out."""
    violations = []
    for _, factor, k, j in nlargest(_MOST_NAMED, among):
        subproblem = subproblems[factor]
        entry, derivative = subproblem.h[k, j], subproblem.derivatives(j)[k]
        if derivative is not None and violates_kkt(entry, derivative):
            row, column = (j, k) if factor == "W" else (k, j)
            violations.append(Violation(factor, row, column, entry, derivative))
    return violations
