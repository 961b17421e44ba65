"""What `assess` says: a sentence for each fault, some advice, and the report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import isqrt

from ..._exact.numbers import scientific, text
from ..._present.document import Block, Document, Items, Tabular, listed, quote
from .._trials.faults import NegativeEntries
from .._trials.wording import entry_sentence, place
from .exactness import relative_error
from .fit import Fit
from .verdict import Collapse, FitFault, Grade, InfiniteDivergence, LargeGain, grade
from .violations import Violation

# The significant digits shown of an objective, of a gain, and of an entry of a factor.
_OBJECTIVE_DIGITS = 10
_GAIN_DIGITS = 6
_ENTRY_DIGITS = 9
# The bits of a square root, which are ample for the digits shown.
_ROOT_BITS = 100
# An exact minimiser is also written as a fraction if its terms are below this.
_SHORT_TERM = 10**6
# For β ≠ 2, scikit-learn drops entries of A up to this size, and raises those of WH to it.
_SKLEARN_FLOOR = Fraction(1, 2**23)
_SKLEARN_ERROR = "scikit-learn's reconstruction_err_"
_R_DEVIANCE = "R's NMF: deviance of a base matrix"

_HEADLINES = {
    Grade.NEGATIVE: "FAILED: W and H are not nonnegative.",
    Grade.INFINITE: "FAILED: the divergence is infinite.",
    Grade.COLLAPSED: "FAILED: the fit has collapsed.",
    Grade.UNDECIDED: (
        "UNDECIDED: a gain could not be bounded tightly enough to compare it with rtol."
    ),
    Grade.NOT_CONVERGED: "NOT CONVERGED: the fit can be improved by changing one factor alone.",
    Grade.EXACT: "EXACT: WH is A.",
    Grade.EXACT_UP_TO_ROUNDING: (
        "EXACT: WH differs from A by no more than the rounding of these floats, a relative "
        "{rounding} of each entry or of those beside it. That counts as optimal, whatever the "
        "gains."
    ),
    Grade.EXACT_WITHIN_RTOL: (
        "EXACT: WH is within exact_rtol of A. That counts as optimal, whatever the gains."
    ),
    Grade.BEST_FOR_FIXED: "OPTIMAL: with this {fixed}, no fit is better by more than rtol.",
    Grade.CONVERGED_WITHOUT_BOUND: (
        "CONVERGED: neither factor alone can improve the fit by more than rtol. The lower bound is "
        "slow at this size: the attribute lower_bound and the JSON report compute it."
    ),
    Grade.LOCALLY_CONVERGED: (
        "CONVERGED: the fit is stationary within rtol, and a descent from it gains no more. This "
        "loss is not convex, so a better fit may exist even with one factor held."
    ),
    Grade.OPTIMAL: "OPTIMAL: no fit of this size is better by more than rtol.",
    Grade.CONVERGED: (
        "CONVERGED: neither factor alone can improve the fit by more than rtol. A better fit may "
        "exist elsewhere: the lower bound does not decide that."
    ),
}


def _square_root(x: Fraction) -> str:
    """√x in print, as √(pq)/q for x = p/q. Unlike a float, that cannot overflow."""
    p, q = x.as_integer_ratio()
    root = Fraction(isqrt((p * q) << (2 * _ROOT_BITS)), q << _ROOT_BITS)
    return scientific(root, _OBJECTIVE_DIGITS)


def _with_share(gain: Fraction, objective: Fraction) -> str:
    """A gain, and what share of the objective it is."""
    figure = scientific(gain, _GAIN_DIGITS)
    if gain < 0:
        return f"{figure}, since the negative entries must go"
    if not gain or not objective:
        return figure
    return f"{figure}, or {scientific(100 * gain / objective)}% of the objective"


def _large_gain(fault: LargeGain) -> str:
    """The gain, or the ends between which it lies, beside what rtol allows."""
    if fault.high is None:
        fall = _with_share(fault.low, fault.objective)
    else:
        low = scientific(fault.low, _GAIN_DIGITS)
        fall = f"between {low} and {_with_share(fault.high, fault.objective)}"
    other = "H" if fault.factor == "W" else "W"
    which = "the best" if fault.is_best else "a better"
    return (
        f"With {which} {fault.factor} for this {other}, the objective falls by {fall}, where rtol "
        f"allows {scientific(100 * fault.rtol)}%."
    )


def fit_sentence(fault: FitFault) -> str:
    """The fault in words, counting from 1."""
    match fault:
        case NegativeEntries():
            return entry_sentence(fault)
        case InfiniteDivergence(row, column):
            return f"WH is 0 at {place(row, column)}, where A is not: the divergence is infinite."
        case LargeGain():
            return _large_gain(fault)
        case Collapse():
            return "WH is zero. That is a saddle point, and the worst one."


def _best_entry(fit: Fit, violation: Violation) -> str:
    """What the minimiser of a convex problem has in the place of this entry."""
    factor, row, column, _, _ = violation
    k, j = (column, row) if factor == "W" else (row, column)
    entries, is_exact = fit.subproblems[factor].best_column(j)
    x = entries[k]
    figure = scientific(x, _ENTRY_DIGITS)
    if is_exact and x.denominator > 1 and max(x.as_integer_ratio()) < _SHORT_TERM:
        figure = f"{text(x)}, or {figure}"
    return f" In the best {factor} it is {figure}."


def _advice_on_convergence(fit: Fit) -> Iterator[str]:
    """Which entries should move, and whether the fit is nearly exact."""
    for violation in fit.violations:
        factor, row, column, entry, derivative = violation
        direction = "fall" if derivative > 0 else "rise"
        best = _best_entry(fit, violation) if fit.is_convex else ""
        yield (
            f"{place(row, column).capitalize()} of {factor} is {scientific(entry, _ENTRY_DIGITS)} "
            f"and should {direction}: the gradient there is {scientific(derivative)}.{best}"
        )
    if fit.locked_zeros:
        zero = fit.locked_zeros[0]
        yield (
            f"The zero at {place(zero.row, zero.column)} of {zero.factor} should be positive. "
            "Multiplicative updates never move a zero: if you use them, start from positive "
            "factors."
        )
    error = None if fit.is_penalized else relative_error(fit.trial, fit.trial.rtol)
    if error:
        yield (
            f"WH is within {scientific(error)} of A, relative to the largest entry of each row and "
            "column. If that is near enough, set exact_rtol above it, or use compare."
        )


def _wasted_components(fit: Fit) -> Iterator[str]:
    """The dead and the repeated components. With a fixed factor, no restart would help."""
    may_improve = not fit.trial.fixed and not fit.is_exact
    if fit.dead_components:
        dead = listed(str(s + 1) for s in fit.dead_components)
        advice = " Starting them afresh may lower the objective." if may_improve else ""
        yield f"These components are dead, and add nothing to WH: {dead}.{advice}"
    if fit.repeated_components:
        pairs = listed(f"{t + 1} repeats {s + 1}" for s, t in fit.repeated_components)
        yield f"These components are repeated up to scale, and could be merged: {pairs}."


def fit_remarks(fit: Fit) -> list[str]:
    """Advice on how the fit might be improved."""
    advice = [] if fit.is_stationary else _advice_on_convergence(fit)
    return [*advice, *_wasted_components(fit)]


def unproved_sentence(fit: Fit) -> str:
    """Why a fit that has converged is not proved optimal."""
    objective = Fraction(fit.objective)
    cause = "" if fit.loss.is_convex else " This loss is not convex."
    return (
        "The fit has converged, but is not proved optimal: its objective is "
        f"{scientific(objective, _OBJECTIVE_DIGITS)}, and the lower bound is "
        f"{scientific(fit.lower_bound, _OBJECTIVE_DIGITS)}.{cause} "
        "A better fit may or may not exist."
    )


def _as_others_report(fit: Fit, loss: Fraction) -> list[tuple[str, str]]:
    """(program, figure) for the programs whose figure follows from this value of the loss."""
    a = fit.trial.a
    if not a.is_complete:
        return []
    divergence = loss / fit.loss.multiple
    sklearn = (_SKLEARN_ERROR, _square_root(2 * divergence))
    r = (_R_DEVIANCE, scientific(divergence, _OBJECTIVE_DIGITS))
    if fit.loss.is_quadratic:
        mean_square = 2 * divergence / (a.height * a.width)
        return [sklearn, ("Matlab's nnmf: D", _square_root(mean_square)), r]
    rows = []
    if not 0 < a.least_size <= _SKLEARN_FLOOR and fit.trial.first_at_most(_SKLEARN_FLOOR) is None:
        rows.append(sklearn)
    if fit.loss.beta == 1:
        rows.append(r)
    return rows


def _objective_label(fit: Fit) -> str:
    if fit.loss.is_quadratic:
        return (
            "objective, $‖A - WH‖^2$" if fit.loss.multiple == 2 else "objective, $‖A - WH‖^2 / 2$"
        )
    return "objective, $D(A, WH)$"


def _setting(fit: Fit) -> list[list[str]]:
    """The rows of the report's table that say which problem was judged."""
    a = fit.trial.a
    rows = [["components", str(fit.trial.w.width)]]
    if fit.loss.beta not in (1, 2):
        rows.append(["beta", scientific(fit.loss.beta, _OBJECTIVE_DIGITS)])
    if fit.trial.fixed:
        rows.append(["fixed factor", fit.trial.fixed])
    if not a.is_complete:
        seen = sum(len(a.seen_rows(j)) for j in range(a.width))
        rows.append(["entries seen", f"{seen} of {a.height * a.width}"])
    return rows


def _figures(fit: Fit) -> list[list[str]]:
    """The rows of the report's table: the objective, the gains and the lower bound."""
    rows, label = _setting(fit), _objective_label(fit)
    if fit.enclosure is None:
        rows.append([label, "not defined" if fit.infinite_at is None else "infinite"])
        return rows

    _, objective = fit.enclosure
    if fit.is_penalized:
        rows.append([f"{label} + penalty", scientific(objective, _OBJECTIVE_DIGITS)])
        rows.append(["penalty", scientific(fit.penalty, _OBJECTIVE_DIGITS)])
    else:
        rows.append([label, scientific(objective, _OBJECTIVE_DIGITS)])
    source = "the best" if fit.loss.is_convex else "a descent in"
    for factor, (low, _) in fit.gains.items():
        rows.append([f"gain from {source} {factor}", _with_share(low, objective)])
    if fit.has_slow_bound:
        return [*rows, ["lower bound", "not computed"]]
    rows.append(["lower bound", scientific(fit.lower_bound, _OBJECTIVE_DIGITS)])
    if fit.lower_bound and not fit.trial.negative_entries and not fit.is_convex:
        excess = _with_share(objective - fit.lower_bound, objective)
        rows.append(["above the best by at most", excess])
    return rows


def describe(fit: Fit, sentences: Sequence[str]) -> Document:
    """The report: the grade, these reasons and remarks, our figures, and other programs'."""
    rounding = scientific(fit.rounding.relative)
    headline = _HEADLINES[grade(fit)].format(rounding=rounding, fixed=fit.trial.fixed)
    document: list[Block] = [headline]
    if sentences:
        document.append(Items([quote(sentence) for sentence in sentences]))
    document.append(Tabular(["", ""], _figures(fit)))
    others = [] if fit.enclosure is None else _as_others_report(fit, fit.enclosure[1] - fit.penalty)
    if others:
        document.append("For these factors, other programs should report:")
        document.append(Tabular(["", ""], [[quote(who), figure] for who, figure in others]))
    return document
