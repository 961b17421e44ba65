"""An approximation WH of A: its objective, what either factor could gain, and a bound below.

The objective is a loss, over the entries of A that were seen, plus penalties. A factor is *free*
unless the caller fixed it. A free factor's *gain* is how far the objective falls when it alone is
replaced by the best nonnegative one. Small gains make a fit stationary, and an objective near the
lower bound makes it optimal. See proofs/approximation.md, "The verdicts".

W and H may have any signs. A gain is at most the objective, as no objective is negative. It is at
least 0 if its factor is nonnegative, but can be below 0 otherwise.

An `Enclosure` is a pair of rationals (low, high) between which a number is proved to lie. A
`Subproblem` encloses a gain by `rough_gain()`, `gain()` and `tight_gain()`, ever slower. The last
is exact for the squared norm. For other losses it aims at a width of 10⁻³⁰ of the objective, and
the objective's own ends agree to 30 digits. If the loss is not convex, a gain's upper end holds
only for a convex majorant of the objective, so it can prove a fit stationary but never optimal.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import inf

from ..._exact.balls import Enclosure
from ..._exact.matrix import Matrix
from .._trials.precision import Rounding
from .components import dead_components, repeated_components
from .divergence import DivergenceSubproblem, rank_one_optimum
from .exactness import relative_error, rounding_explains
from .frobenius import FrobeniusSubproblem
from .loss import Loss, Penalty
from .observed import Observed, Product
from .subproblem import BestColumn, Subproblem
from .violations import Candidate, Violation, candidates, worst_violations

# The singular values need A as a dense matrix, so they are not sought past this many entries. It is
# the default limit on a dense input.
_MOST_DENSE_ENTRIES = 25_000_000
# Up to this many entries they take a second or so, and a printed report includes them.
_MOST_QUICK_ENTRIES = 100_000


@dataclass(frozen=True)
class FitTrial(Product):
    """A, W and H, and which factor is fixed: "W", "H" or None."""

    fixed: str | None
    # The relative error that `compare` would allow. It only selects advice.
    rtol: Fraction

    @property
    def free(self) -> dict[str, Matrix]:
        """The free factors, by name."""
        factors = {"W": self.w, "H": self.h}
        return {name: matrix for name, matrix in factors.items() if name != self.fixed}

    @cached_property
    def negative_entries(self) -> list[tuple[str, int, int, Fraction]]:
        """("W" or "H", row, column, entry) for each negative entry of a free factor."""
        factors = self.free.items()
        return [(name, *entry) for name, matrix in factors for entry in matrix.negative_entries()]


def sklearn_penalties(
    a: Observed, loss: Loss, alpha_w: Fraction, alpha_h: Fraction, l1_ratio: Fraction
) -> dict[str, Penalty]:
    """The penalties on "W" and "H" that scikit-learn's parameters mean, for an n × m matrix A.

    Its weights are m·alpha_W and n·alpha_H. They take the same multiple as the divergence does.
    """
    return {
        "W": Penalty.of_sklearn(loss.multiple * alpha_w * a.width, l1_ratio),
        "H": Penalty.of_sklearn(loss.multiple * alpha_h * a.height, l1_ratio),
    }


@dataclass(frozen=True)
class Fit:
    """All that `assess` measures, each part computed when first read."""

    trial: FitTrial
    loss: Loss
    # The share of the objective that may be left to gain.
    rtol: Fraction
    # By factor, "W" or "H". That of a fixed factor is a constant, and is left out of the objective.
    penalties: dict[str, Penalty]
    # By how much the types of the inputs allow WH to miss A.
    rounding: Rounding
    # The relative error up to which the fit counts as exact, or None if `rounding` decides that.
    exact_rtol: Fraction | None

    @property
    def is_penalized(self) -> bool:
        return not all(self.penalties[name].is_zero for name in self.trial.free)

    @cached_property
    def penalty(self) -> Fraction:
        parts = (self.penalties[name].of(matrix) for name, matrix in self.trial.free.items())
        return sum(parts, Fraction(0))

    @cached_property
    def _problems(self) -> dict[str, Subproblem]:
        """By free factor: the problem in which it alone moves. W's is that of Aᵀ ≈ HᵀWᵀ."""
        subproblem = FrobeniusSubproblem if self.loss.is_quadratic else DivergenceSubproblem
        problems: dict[str, Subproblem] = {}
        for name in self.trial.free:
            product = self.trial.transposed if name == "W" else self.trial
            problems[name] = subproblem(product, self.loss, self.penalties[name])
        # The one with fewer columns comes first, as it is the quicker to give an answer.
        return dict(sorted(problems.items(), key=lambda item: item[1].h.width))

    @cached_property
    def infinite_at(self) -> tuple[int, int] | None:
        """A (row, column) whose term makes the divergence infinite, or None."""
        if self.loss.beta > 1:
            return None
        return self.trial.first_at_most(Fraction(0))

    @cached_property
    def enclosure(self) -> Enclosure | None:
        """The objective. None if it is a divergence that is infinite, or undefined as WH ≱ 0."""
        if self.infinite_at is not None:
            return None
        may_be_undefined = self.trial.negative_entries and not self.loss.is_quadratic
        if may_be_undefined and any(fitted < 0 for *_, fitted in self.trial.differences()):
            return None
        low, high = next(iter(self._problems.values())).loss_value()
        return low + self.penalty, high + self.penalty

    @property
    def objective(self) -> Fraction | float:
        """The upper end of the enclosure, or infinity if there is none."""
        return inf if self.enclosure is None else self.enclosure[1]

    @cached_property
    def subproblems(self) -> dict[str, Subproblem]:
        """By free factor, the problems that give the gains.

        There are none for a divergence that is infinite, or whose factors have a negative entry.
        """
        if self.enclosure is None or (self.trial.negative_entries and not self.loss.is_quadratic):
            return {}
        return self._problems

    @cached_property
    def gains(self) -> dict[str, Enclosure]:
        """By free factor: its gain. Empty if there are no subproblems."""
        problems = self.subproblems
        return {name: problems[name].gain() for name in self.trial.free if name in problems}

    def gain(self, factor: str) -> Fraction | None:
        """The gain of "W" or "H": exact for the squared norm, and otherwise a lower end."""
        if factor not in self.subproblems:
            return None
        if self.loss.is_quadratic:
            return self.subproblems[factor].tight_gain()[0]
        return self.gains[factor][0]

    def gradient(self, factor: str) -> Matrix | None:
        """The gradient of the objective in "W" or "H", in the shape of that factor."""
        if factor not in self.subproblems:
            return None
        gradient = self.subproblems[factor].gradient()
        return gradient.transpose() if gradient is not None and factor == "W" else gradient

    def best(self, factor: str) -> list[BestColumn] | None:
        """The rows of the best "W" for this H, or the columns of the best "H" for this W.

        It is None for a fixed factor, and for a divergence if the other has a negative entry.
        """
        problem = self._problems.get(factor)
        if problem is None or not (self.loss.is_quadratic or problem.w.is_nonnegative):
            return None
        return list(map(problem.best_column, range(problem.h.width)))

    @property
    def is_convex(self) -> bool:
        """Whether the whole problem is convex, so that a stationary fit is optimal."""
        return self.trial.fixed is not None and self.loss.is_convex

    @property
    def has_slow_bound(self) -> bool:
        """Whether `lower_bound` would take the singular values of a large matrix."""
        a = self.trial.a
        is_spectral = self.loss.is_quadratic and a.is_complete and not self.is_convex
        return is_spectral and a.height * a.width > _MOST_QUICK_ENTRIES

    @cached_property
    def lower_bound(self) -> Fraction:
        """A number that the objective of no fit with k components, and this fixed factor, is below.

        A convex problem's is the objective less the gain. Otherwise, WH has rank at most k, so the
        squared norm is at least the sum of A's squared singular values after the first k (Eckart
        and Young). For β = 1 we know more than 0 at k = 1, and with missing entries never.
        Penalties are nonnegative, so they can be left out.
        """
        a, k = self.trial.a, self.trial.w.width
        if self.is_convex and self.enclosure is not None and self.gains:
            ((_, most),) = self.gains.values()
            return max(self.enclosure[0] - most, Fraction(0))
        if a.is_complete and self.loss.beta == 1 and k == 1:
            return rank_one_optimum(a)
        if a.is_complete and self.loss.is_quadratic and a.height * a.width <= _MOST_DENSE_ENTRIES:
            from ..._exact.spectrum import squared_tail

            # That sum, rounded down.
            return squared_tail(a.filled(), k) * self.loss.multiple / 2
        return Fraction(0)

    @cached_property
    def is_exact(self) -> bool:
        """Whether the free factors are ≥ 0, and WH is A up to rounding, or within `exact_rtol`.

        Never with a penalty, since a fit that reaches A need not then be a good one.
        """
        if self.is_penalized or self.trial.negative_entries or self.enclosure is None:
            return False
        if self.exact_rtol is not None:
            return relative_error(self.trial, self.exact_rtol) is not None
        return rounding_explains(self.trial, self.rounding, least_squares=self.loss.is_quadratic)

    @property
    def has_collapsed(self) -> bool:
        """Whether WH = 0, though A has a positive entry, and no penalty or fixed factor excuses it.

        W = H = 0 is stationary, so the gains alone would pass it.
        """
        trial = self.trial
        if self.is_penalized or trial.fixed or trial.w.width == 0:
            return False
        columns = (trial.column(j, trial.active_rows(j)) for j in range(trial.a.width))
        if any(any(column.fitted) for column in columns):
            return False
        return any(entry > 0 for _, _, entry in trial.a.entries())

    @property
    def is_stationary(self) -> bool | None:
        """Whether the fit counts as exact, or has small gains. None if that is open."""
        if self.is_exact:
            return True
        return self.has_small_gains

    @cached_property
    def has_small_gains(self) -> bool | None:
        """Whether no gain exceeds rtol times the objective. False if there are no gains.

        None only for β ≠ 2, if even the tight enclosure of a gain overlaps that limit's.
        """
        if self.enclosure is None or not self.subproblems:
            return False
        # An enclosure with any width cannot show that a gain equals its limit, so two limits are
        # decided without one. First, no gain exceeds the objective, whatever the signs of W and H.
        if self.rtol >= 1:
            return True
        # Second, for β = 1 and 2 a nonnegative factor has the gain 0 just if it meets the
        # Karush–Kuhn–Tucker conditions, whose derivatives are exact. With a negative entry, gains
        # exist only for the squared norm, and the exact ones below decide.
        if self.rtol == 0 and self.loss.beta in (1, 2) and not self.trial.negative_entries:
            problems = self.subproblems.values()
            return all(p.is_column_solved(j) for p in problems for j in range(p.h.width))

        least_limit, most_limit = (self.rtol * end for end in self.enclosure)
        answer: bool | None = True
        for problem in self.subproblems.values():
            for enclose in (problem.rough_gain, problem.gain, problem.tight_gain):
                low, high = enclose()
                if low > most_limit:
                    return False
                if high <= least_limit:
                    break
            else:
                answer = None
        return answer

    @cached_property
    def is_optimal(self) -> bool | None:
        """Whether no nonnegative fit of this size is better by more than rtol of the objective.

        An exact fit counts as optimal, and one with a negative entry never does. None if neither
        the gains nor the lower bound decide: the best fit may lie well above that bound.
        """
        if self.trial.negative_entries or self.is_stationary is False or self.enclosure is None:
            return False
        if self.is_convex:
            return self.is_stationary
        low, high = self.enclosure
        if self.is_exact or high - self.lower_bound <= self.rtol * low:
            return True
        return None

    @cached_property
    def _candidates(self) -> list[Candidate]:
        return candidates(self.subproblems)

    @cached_property
    def violations(self) -> list[Violation]:
        """Up to three entries that should move, with most to gain first."""
        return worst_violations(self.subproblems, self._candidates)

    @cached_property
    def locked_zeros(self) -> list[Violation]:
        """The same among the zeros, which multiplicative updates cannot move."""
        zeros = (
            candidate
            for candidate in self._candidates
            if self.subproblems[candidate.factor].h[candidate.k, candidate.j] == 0
        )
        return worst_violations(self.subproblems, zeros)

    @cached_property
    def dead_components(self) -> list[int]:
        """The components that add nothing to WH, or less than the rounding of A's least entry."""
        negligible = self.rounding.relative * self.trial.a.least_size
        return dead_components(self.trial.w, self.trial.transposed.w, negligible)

    @cached_property
    def repeated_components(self) -> list[tuple[int, int]]:
        """Pairs of live components with one direction in W or in H.

        With a fixed factor only that one is looked at: in the other, any weights are in order.
        """
        trial = self.trial
        factors = {"W": trial.w, "H": trial.transposed.w}
        examined = [factors[trial.fixed]] if trial.fixed else list(factors.values())
        live = [s for s in range(trial.w.width) if s not in self.dead_components]
        return repeated_components(examined, live, trial.rtol)
