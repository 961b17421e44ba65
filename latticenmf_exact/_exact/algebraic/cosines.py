"""Writes a sum of cosines of multiples of π/N in few terms.

Unless N is a power of 2, these cosines are not independent, so a number is such a sum in many ways.
Two kinds of sums are 0, and adding a multiple of one changes nothing but the look:

- The cosines of the p angles t, t + 2π/p, t + 4π/p, …, which are the corners of a regular p-gon.
- Gauss's sum for a square root that lies in their field, less that root.

Such multiples are added for as long as one cancels terms. Then a search also tries those that gain
nothing at once. That finds short forms, but is not sure to find the shortest.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import prod
from typing import Any

from flint import fmpq, fmpz

from ..radicands import partial_factors
from .expression import (
    Cosine,
    Expression,
    Monomial,
    as_expression,
    collected,
    ordered_powers,
    power_product,
)
from .functions import cosine

_HALF = Fraction(1, 2)
# A short sum in disguise has coefficients of few sizes, so only such sums are searched from. The
# search ends after so many steps without gain. With these values, nearly all random sums of up to
# three cosines come back as short as they were.
_FEW_SIZES = 6
_PATIENCE = 12

# The nonzero coefficients of a sum, as FLINT's fractions. The key k ≥ 0 stands for cos(kπ/N), with
# k < N/2, and the key −m for √m.
_Sum = Mapping[int, Any]


def _folded_step(k: int, division: int) -> tuple[int, int]:
    """(j, sign) with cos(kπ/N) = sign·cos(jπ/N) and 0 ≤ j ≤ N/2. The sign is 0 for j = N/2."""
    k %= 2 * division
    k = min(k, 2 * division - k)
    if 2 * k == division:
        return k, 0
    return (k, 1) if 2 * k < division else (division - k, -1)


def folded(turn: Fraction) -> Expression:
    """cos(turn·π) by way of an acute angle. It stays a cosine, even if it is 1/2 or √2/2."""
    step, sign = _folded_step(turn.numerator, turn.denominator)
    if step == 0 or sign == 0:
        return as_expression(sign)
    return power_product([(Cosine(Fraction(step, turn.denominator)), Fraction(1))]) * sign


@lru_cache(maxsize=4096)
def _as_sum(k: int, division: int) -> _Sum:
    """cos(kπ/N), for any whole k. One such as 1/2 or (1 + √5)/4 is written out."""
    terms = {}
    for monomial, c in cosine(Fraction(k, division), limit=division).terms:
        match ordered_powers(monomial):
            case [(Cosine(turn), _)]:
                key = int(turn * division)
            case [(int(radicand), _)]:
                key = -radicand
            case _:
                key = 0
        terms[key] = fmpq(c.numerator, c.denominator)
    return terms


def _collected(weights: Iterable[tuple[int, Any]], division: int) -> _Sum:
    """Σ weight·cos(kπ/N) over the pairs (k, weight)."""
    total: dict[int, Any] = defaultdict(int)
    for k, weight in weights:
        for key, c in _as_sum(k, division).items():
            total[key] += weight * c
    return {key: c for key, c in total.items() if c}


def _less(terms: _Sum, ratio: Any, other: _Sum) -> _Sum:
    """terms − ratio·other."""
    changed = {key: terms.get(key, 0) - ratio * c for key, c in other.items()}
    return {key: c for key, c in {**terms, **changed}.items() if c}


def _gauss_sums(division: int, primes: list[int]) -> Iterator[_Sum]:
    """The sums Σ χ(a)·cos(2πa/D) − √D = 0, where D divides 2N and is the discriminant of ℚ(√m).

    Here a runs from 1 to D, and χ is the field's character, which a Jacobi symbol gives.
    """
    for size in range(1, len(primes) + 1):
        for m in map(prod, combinations(primes, size)):
            if m % 4 == 1:
                period, roots = m, 1
                character = {a: fmpz(a).jacobi(m) for a in range(period)}
            else:
                period, roots = 4 * m, 2
                character = {a: fmpz(m).jacobi(a) for a in range(1, period, 2)}
            step, remainder = divmod(2 * division, period)
            if not remainder:
                terms = ((a * step, int(sign)) for a, sign in character.items())
                yield _less(_collected(terms, division), fmpq(roots), {-m: 1})


@lru_cache(maxsize=64)
def _vanishing_sums(division: int) -> list[_Sum]:
    """The sums of both kinds that are 0."""
    primes = [p for p, _ in partial_factors(division)]
    sums: list[_Sum] = []
    for p in primes:
        side = 2 * division // p
        # Turned by half a side or reflected, a polygon gives the same sum, up to its sign.
        for start in range(side // 4 + 1):
            sums.append(_collected(((start + j * side, 1) for j in range(p)), division))
    return [x for x in (*sums, *_gauss_sums(division, primes)) if x]


def _clumsiness(terms: _Sum) -> tuple[int, int, int]:
    """What makes a sum hard to read, in order: its terms, its cosines, and its long numbers."""
    cosines = sum(1 for key in terms if key > 0)
    return len(terms), cosines, sum(abs(c.p) * c.q for c in terms.values())


def _alternatives(terms: _Sum, vanishing: _Sum, most_gained: int) -> Iterator[_Sum]:
    """The sum, less each multiple of a vanishing one that cancels terms and adds few enough."""
    ratios = [terms[key] / c for key, c in vanishing.items() if key in terms]
    brought_in = len(vanishing) - len(ratios)
    for k, ratio in enumerate(ratios):
        if brought_in - ratios.count(ratio) <= most_gained and ratios.index(ratio) == k:
            yield _less(terms, ratio, vanishing)


def _descended(terms: _Sum, division: int) -> _Sum:
    """The same number, in a form that no one vanishing sum makes shorter."""
    before = None
    while terms is not before:
        before = terms
        for vanishing in _vanishing_sums(division):
            terms = min(_alternatives(terms, vanishing, -1), key=len, default=terms)
    return terms


def _searched(terms: _Sum, division: int) -> _Sum:
    """The simplest form that is found by looking around the shortest that was not yet visited."""
    best, idle = terms, 0
    waiting = [terms]
    seen = {frozenset(terms)}
    while waiting and idle < _PATIENCE:
        waiting.sort(key=len)
        current = waiting.pop(0)
        idle = 0 if len(current) < len(best) else idle + 1
        best = min(best, current, key=_clumsiness)
        for vanishing in _vanishing_sums(division):
            for other in _alternatives(current, vanishing, 1):
                if frozenset(other) not in seen:
                    seen.add(frozenset(other))
                    waiting.append(other)
    return best


def _shortened(terms: _Sum, division: int) -> _Sum:
    terms = _descended(terms, division)
    sizes = {(abs(c.p), c.q) for c in terms.values()}
    return _searched(terms, division) if len(sizes) <= _FEW_SIZES else terms


def _without_cosine(monomial: Monomial, division: int) -> tuple[Monomial, int]:
    """(rest, k), where the monomial is rest·cos(kπ/N). So k is 0 if it has no such factor."""
    for base, exponent in ordered_powers(monomial):
        if isinstance(base, Cosine) and exponent == 1 and division % base.turn.denominator == 0:
            return monomial - {(base, exponent)}, int(base.turn * division)
    return monomial, 0


@lru_cache(maxsize=4096)
def _term(rest: Monomial, key: int, division: int) -> Expression:
    """The product of `rest` and what a key stands for."""
    if key < 0:
        return power_product([*rest, *((p, _HALF) for p, _ in partial_factors(-key))])
    return power_product(rest) * folded(Fraction(key, division))


def with_few_cosines(x: Expression, division: int) -> Expression:
    """The same number, with few cosines of multiples of π/division."""
    by_rest = defaultdict(list)
    for monomial, c in x.terms:
        rest, k = _without_cosine(monomial, division)
        by_rest[rest].append((k, fmpq(c.numerator, c.denominator)))
    return collected(
        (monomial, Fraction(int(weight.p), int(weight.q)) * c)
        for rest, weights in by_rest.items()
        for key, weight in _shortened(_collected(sorted(weights), division), division).items()
        for monomial, c in _term(rest, key, division).terms
    )
