"""The verdict of `assess`, from what a `Fit` measures. A fit passes just if no fault is found.

A factor's *gain* is how far the objective falls when that factor alone is replaced by the best
nonnegative one. See proofs/approximation.md, "The verdicts".

`Fit.gains` holds proved ends (low, high) for each gain. A fit is *exact* if W, H ≥ 0, there is no
penalty, and WH is A up to rounding or within `exact_rtol`. It is *stationary* if it is exact, or no
gain exceeds rtol times the objective; `is_stationary` is None if that is open. It is *optimal* if
it is exact, or no nonnegative fit of its size, with its fixed factor, is better by more than that.
"""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction

from .._trials.faults import NegativeEntries, negative_faults
from .fit import Fit


@dataclass(frozen=True)
class InfiniteDivergence:
    """WH is 0 at this place, where A is not."""

    code = "not-stationary"
    row: int
    column: int


@dataclass(frozen=True)
class LargeGain:
    """The gain of "W" or "H" is, or may be, more than rtol times the objective."""

    code = "not-stationary"
    factor: str
    # Proved ends around the gain. The upper one is None if the lower one tells enough.
    low: Fraction
    high: Fraction | None
    objective: Fraction
    rtol: Fraction
    # Whether the gain is that of the best factor, or only of a better one that was found.
    is_best: bool = True


@dataclass(frozen=True)
class Collapse:
    """WH is zero, though A is not."""

    code = "collapsed"


FitFault = NegativeEntries | InfiniteDivergence | LargeGain | Collapse


class Grade(Enum):
    """The one thing to say of a fit. The first five fail, and the others pass."""

    NEGATIVE = auto()
    INFINITE = auto()
    COLLAPSED = auto()
    # A divergence's gain is too near rtol times the objective for their enclosures to tell.
    UNDECIDED = auto()
    NOT_CONVERGED = auto()
    EXACT = auto()
    EXACT_UP_TO_ROUNDING = auto()
    EXACT_WITHIN_RTOL = auto()
    OPTIMAL = auto()
    # With a fixed factor, and a convex loss.
    BEST_FOR_FIXED = auto()
    # Stationary, and neither proved optimal nor proved not to be.
    CONVERGED = auto()
    # The same, where the lower bound is slow and was not asked for.
    CONVERGED_WITHOUT_BOUND = auto()
    # The same in the weaker sense that a loss which is not convex allows.
    LOCALLY_CONVERGED = auto()


def _large_gain(fit: Fit) -> LargeGain:
    """The gain to blame, for a fit that is not proved stationary.

    It is that with the larger lower end. But a divergence's gains are enclosed loosely, so it can
    be that neither lower end exceeds the limit, rtol times the objective. Then it is that with the
    larger upper end, and both its ends are given.
    """
    objective, gains = Fraction(fit.objective), fit.gains
    factor = max(gains, key=lambda name: gains[name][0])
    low, _ = gains[factor]
    if fit.loss.is_quadratic or low > fit.rtol * objective:
        return LargeGain(factor, low, None, objective, fit.rtol, fit.loss.is_convex)
    factor = max(gains, key=lambda name: gains[name][1])
    low, high = gains[factor]
    return LargeGain(factor, low, high, objective, fit.rtol, fit.loss.is_convex)


def fit_faults(fit: Fit) -> list[FitFault]:
    """Why the fit fails: its negative entries, and at most one reason why it has not converged.

    A fit whose stationarity is undecided fails too. A finite divergence has no gains only if an
    entry is negative, and that is then its fault.
    """
    faults: list[FitFault] = list(negative_faults(fit.trial))
    if fit.infinite_at is not None:
        faults.append(InfiniteDivergence(*fit.infinite_at))
    elif fit.subproblems and not fit.is_stationary:
        faults.append(_large_gain(fit))
    elif fit.has_collapsed:
        faults.append(Collapse())
    return faults


def grade(fit: Fit) -> Grade:
    """The worst that is true of a fit that fails, or the best that is proved of one that passes."""
    if fit.trial.negative_entries:
        return Grade.NEGATIVE
    if fit.infinite_at is not None:
        return Grade.INFINITE
    if fit.has_collapsed:
        return Grade.COLLAPSED
    if fit.is_stationary is None:
        return Grade.UNDECIDED
    if not fit.is_stationary:
        return Grade.NOT_CONVERGED
    return _passing_grade(fit)


def _passing_grade(fit: Fit) -> Grade:
    """The best that is proved of a stationary fit, without waiting for a slow lower bound."""
    if fit.is_exact:
        if not fit.objective:
            return Grade.EXACT
        return Grade.EXACT_UP_TO_ROUNDING if fit.exact_rtol is None else Grade.EXACT_WITHIN_RTOL
    if fit.is_convex:
        return Grade.BEST_FOR_FIXED
    if fit.has_slow_bound:
        return Grade.CONVERGED_WITHOUT_BOUND
    if fit.is_optimal:
        return Grade.OPTIMAL
    return Grade.CONVERGED if fit.loss.is_convex else Grade.LOCALLY_CONVERGED
