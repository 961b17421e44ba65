"""How far a column h of H is from the best one under a β-divergence, with proved bounds.

For a column a of A and an n × k matrix W ≥ 0, the objective is f(x) = Σ d(a_i|(Wx)_i) + λ₁Σx +
λ₂Σx², over x ≥ 0. The sum is over the entries that were seen, and the penalties λ₁ and λ₂ are ≥ 0.

If f is convex, any point x bounds its least value above, and the gap at x bounds it below. Newton's
method moves x until that gap is small. Otherwise the same is done for a convex majorant of f that
touches it at h, and then f itself is descended. See "The β-divergences" in proofs/approximation.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

from flint import arb, ctx

from .balls import FIRST_BITS, Ball, Enclosure, as_ball, ends, midpoint, precision
from .beta import is_convex
from .divergence_objective import BallFactor, Balls, Objective
from .matrix import Matrix

# These were set by hand. The enclosure is valid whatever they are.
# Each Newton step doubles the digits of a good proposal, so a few steps expose a bad one.
_POLISHING_STEPS = 4
# Near a pole a step only doubles an entry, so this many cross the range of floats.
_MOST_STEPS = 2000
# A descent needs no proof that it has arrived, so it is cut off sooner.
_MOST_DESCENT_STEPS = 100
# How many precisions are tried, each twice the one before.
_MOST_PRECISIONS = 6
# A descent ends at a step that promises less than the width, divided by this.
_NEGLIGIBLE_DIVISOR = 64
# For 2 < β ≤ 3, f is flat where an entry of Wx is this many times below that of a. A second descent
# then starts off the flat, from at least the even start divided by the second number.
_FLAT_RATIO = 10**6
_NUDGE_DIVISOR = 1024
# The positive floats span fewer powers of 2 than this, so no start need be lowered by more.
_FLOAT_RANGE_BITS = 2100
# A corner's term lies below the width by the working bits, divided by this.
_CORNER_DIVISOR = 4
# The gap of a minimizer, relative to the size of f's terms. It leaves all digits of a float right.
_MINIMIZER_GAP = Fraction(1, 2**72)
# The precision of a derivative, which leaves room for cancellation.
_DERIVATIVE_BITS = 256

# Precisions are whole machine words.
_WORD_BITS = 64


class ColumnData(NamedTuple):
    """The entries `a` of a column of A in these rows, and the coefficients of f's linear part.

    That part is λ₁Σx. For β = 1 it also holds the sum of Wx, so that the zeros of A need no row.
    """

    rows: Sequence[int]
    a: Sequence[Fraction]
    costs: Sequence[Fraction]


def _balls(vector: Sequence[Fraction]) -> Balls:
    return list(map(as_ball, vector))


def _even_start(f: Objective) -> Balls:
    """A start that needs no proposal: each component's largest term is the largest a, over k."""
    share = max(a.mid() for a in f.a) / len(f.costs)
    return [top if top.is_zero() else (share / top).mid() for top in f.w.largest]


def _convex_start(f: Objective) -> Balls:
    """The even start, lowered to where the penalties leave room for a minimizer.

    At a minimizer y with y_s > 0, cost + 2·l2·y_s is at most pull·y_s^(β−2), where the pull is
    Σa times the component's largest entry to the power β − 1.
    """
    total, beta = sum(f.a), as_ball(f.beta)
    start = []
    for even, top, cost in zip(_even_start(f), f.w.largest, f.costs, strict=True):
        if even.is_zero():
            start.append(even)
            continue
        pull = total * top ** (beta - 1)
        ceilings = [even]
        if cost > 0:
            ceilings.append(((pull / cost) ** as_ball(1 / (2 - f.beta))).mid())
        if f.l2 > 0:
            ceilings.append(((pull / (2 * f.l2)) ** (1 / (3 - beta))).mid())
        start.append(max(min(ceilings), even / 2**_FLOAT_RANGE_BITS))
    return start


def _within_reach(f: Objective, start: Balls) -> Balls:
    """`start`, with each component in turn moved into the range where it fits some row exactly.

    Outside that range all the component's rows are too high, or all too low. So the loss falls on
    the way, however flat it is there. A move that the penalties outweigh is not made.
    """
    x = start
    for s in range(len(x)):
        others = f.fitted([*x[:s], arb(0), *x[s + 1 :]])
        triples = zip(f.a, others, f.w.rows, strict=True)
        fits = [((a - p) / row[s]).mid() for a, p, row in triples if not row[s].is_zero()]
        if not fits:
            continue
        entry = max(min(max(x[s], min(fits)), max(fits)), arb(0))
        moved = [*x[:s], entry, *x[s + 1 :]]
        if entry != x[s] and f.value(moved) < f.value(x):
            x = moved
    return x


def _least_term(f: Objective, x: Balls) -> Fraction:
    """For a convex f, about the least size of a data part, at x or at an exact fit."""
    exponent = as_ball(f.beta - 1)
    pairs = zip(f.a, f.fitted(x), strict=True)
    return min(midpoint(a * min(a.mid(), p.mid()) ** exponent) for a, p in pairs if a > 0)


def _size(f: Objective, x: Balls) -> Fraction:
    """About the sum of the sizes of f's terms, at x and at an exact fit."""
    exponent = as_ball(f.beta)
    powers = sum(p**exponent for p in (*f.a, *f.fitted(x)) if not p.is_zero())
    return midpoint(powers + sum((c + f.l2 * y) * y for c, y in zip(f.costs, x, strict=True)))


def _near_minimizer(f: Objective, start: Balls, allowed_gap: Ball) -> tuple[Balls, Ball]:
    """For a convex f, the first point whose gap is below the allowed one, or the last; its gap.

    A few Newton steps polish what floats propose. If they do not suffice, the method starts afresh.
    """
    polished = islice(f.newton_iterates(f.proposal(start), arb(0)), 1 + _POLISHING_STEPS)
    afresh = islice(f.newton_iterates(start, arb(0)), _MOST_STEPS)
    for x in chain(polished, afresh):
        gap = f.gap(x)
        if gap < allowed_gap:
            break
    return x, gap


def _off_the_flat(f: Objective, x: Balls) -> Balls | None:
    """For β > 2, x with its small components raised until f has a slope; None if f is not flat."""
    if f.beta < 2:
        return None
    # A term's slope vanishes like p^(β−2), so the flat is wider for a larger β.
    root = as_ball(1 / max(f.beta - 2, Fraction(1)))
    ratio, divisor = arb(_FLAT_RATIO) ** root, arb(_NUDGE_DIVISOR) ** root
    if not any(p * ratio < a for a, p in zip(f.a, f.fitted(x), strict=True)):
        return None
    return [max(y, (z / divisor).mid()) for y, z in zip(x, _even_start(f), strict=True)]


def _descended(f: Objective, start: Balls, negligible: Ball) -> Balls:
    """Where Newton's method ends on an f that is not convex, or `start` if that is as good."""
    best, near = start, _within_reach(f, start)
    for first in filter(None, (near, _off_the_flat(f, near))):
        proposal = f.proposal(first)
        x = proposal if f.value(proposal) < f.value(first) else first
        *_, x = islice(f.newton_iterates(x, negligible), _MOST_DESCENT_STEPS)
        if f.value(x) < f.value(best):
            best = x
    return best


def _improved(f: Objective, h: Balls, width: Fraction) -> tuple[Balls, Enclosure]:
    """A point as good as h or better, and the gain as `ColumnProblems.gain` describes it."""
    if 1 < f.beta < 2 and any(a.is_zero() for a in f.a):
        unseen = as_ball(width) * arb(2) ** (-ctx.prec // _CORNER_DIVISOR)
        f = replace(f, corner=(unseen ** as_ball(1 / f.beta)).mid())
    majorant = f.majorant(h)
    start = _convex_start(f) if is_convex(f.beta) else [y.mid() for y in h]
    # Half of the width is for the gap, and half for the radii of the balls.
    x, gap = _near_minimizer(majorant, start, as_ball(width / 2))
    low, high = ends(majorant.value(h) - majorant.value(x))
    high += ends(gap)[1]
    if not is_convex(f.beta):
        x = _descended(f, x, as_ball(width / _NEGLIGIBLE_DIVISOR))
        least, most = ends(f.value(h) - f.value(x))
        low, high = max(low, least), max(high, most)
    return x, (max(low, Fraction(0)), high)


class ColumnProblems:
    """The problems of all columns of H, for one n × k matrix W ≥ 0. `l2` is λ₂."""

    def __init__(self, w: Matrix, beta: Fraction, l2: Fraction) -> None:
        self._w = w
        self._beta = beta
        self._l2 = l2
        # In the other rows Wx is 0 whatever x is, so their terms are constant.
        self._live_rows = {i for i, row in enumerate(zip(*w.columns, strict=True)) if any(row)}
        # By precision, the rows of W that were last asked for. Most columns ask for the same.
        self._last_factors: dict[int, tuple[list[int], BallFactor]] = {}

    def _objective(self, column: ColumnData, bits: int) -> Objective:
        """The column's objective up to a constant. The working precision must be `bits`."""
        rows = [i for i in column.rows if i in self._live_rows]
        a = [as_ball(x) for i, x in zip(column.rows, column.a, strict=True) if i in self._live_rows]
        if bits not in self._last_factors or self._last_factors[bits][0] != rows:
            components = list(zip(self._w.columns, self._w.denominators, strict=True))
            entries = [[arb(numerators[i]) / q for numerators, q in components] for i in rows]
            self._last_factors[bits] = rows, BallFactor(entries)
        _, w = self._last_factors[bits]
        costs, l2 = _balls(column.costs), as_ball(self._l2)
        return Objective(self._beta, w, a, costs, l2, has_power_part=self._beta != 1)

    def _has_terms(self, column: ColumnData) -> bool:
        """Whether f has more than its penalties and its linear part."""
        return not self._live_rows.isdisjoint(column.rows)

    def _solved(
        self, column: ColumnData, h: Sequence[Fraction], width: Fraction
    ) -> tuple[list[Fraction], Enclosure]:
        """`_improved`, at a precision that rises until the gain is enclosed within the width."""
        with precision(FIRST_BITS):
            size = _size(self._objective(column, FIRST_BITS), _balls(h))
        # At a distance ε from a minimizer the gap is of order ε, but f can fall only by order ε².
        # To see that fall takes twice the bits of the width, relative to the size of f's terms.
        # Rounding up to words adds more than one to spare.
        needed_bits = 2 * int(size / width).bit_length()
        bits = _WORD_BITS * (2 + needed_bits // _WORD_BITS)
        for _ in range(_MOST_PRECISIONS):
            with precision(bits):
                x, (low, high) = _improved(self._objective(column, bits), _balls(h), width)
            if high - low <= width:
                break
            bits *= 2
        return list(map(midpoint, x)), (low, high)

    def gain(self, column: ColumnData, h: Sequence[Fraction], width: Fraction) -> Enclosure:
        """Two rationals around how far f falls from h ≥ 0, where it must be finite.

        Some x ≥ 0 always achieves the lower end. If f is convex, none achieves more than the upper
        end. If it is not, that end bounds only the fall of the majorant, and that of the descent.
        The ends are within `width` > 0 of each other, unless the last precision is still too low.
        """
        if not self._has_terms(column):
            # f is a polynomial then, and its least value is f(0) = 0.
            pairs = zip(column.costs, h, strict=True)
            fall = sum(((cost + self._l2 * x) * x for cost, x in pairs), Fraction(0))
            return fall, fall
        _, gain = self._solved(column, h, width)
        return gain

    def minimizer(self, column: ColumnData, h: Sequence[Fraction]) -> list[Fraction]:
        """Very nearly a minimizer of a convex f. For another f, where a descent from h ≥ 0 ends."""
        if not any(x and i in self._live_rows for i, x in zip(column.rows, column.a, strict=True)):
            return [Fraction(0)] * len(h)
        with precision(FIRST_BITS):
            f = self._objective(column, FIRST_BITS)
            if is_convex(self._beta):
                # The least term sets the width, as a component may serve that one alone.
                h = list(map(midpoint, _convex_start(f)))
                size = _least_term(f, _balls(h))
            else:
                size = _size(f, [arb(0)] * len(h))
                if f.is_at_pole(f.fitted(_balls(h))):
                    h = list(map(midpoint, _even_start(f)))
        x, _ = self._solved(column, h, size * _MINIMIZER_GAP**2)
        return x

    def derivatives(
        self, column: ColumnData, h: Sequence[Fraction]
    ) -> list[tuple[Fraction, Fraction] | None]:
        """For each component, about the slope of f at h and a curvature ≥ 0; None if infinite.

        A slope that is not 0 has the true sign. One that cannot be told from 0 is given as 0.
        """
        if not self._has_terms(column):
            pairs = zip(column.costs, h, strict=True)
            return [(cost + 2 * self._l2 * x, 2 * self._l2) for cost, x in pairs]
        with precision(_DERIVATIVE_BITS):
            f, x = self._objective(column, _DERIVATIVE_BITS), _balls(h)
            fitted = f.fitted(x)
            steep, hessian = f.steep_components(fitted), f.model_hessian(fitted)
            slopes = [arb(0) if slope.contains(0) else slope for slope in f.gradient(x, fitted)]
        return [
            None if s in steep else (midpoint(slope), midpoint(hessian[s, s]))
            for s, slope in enumerate(slopes)
        ]
