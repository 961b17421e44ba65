"""The verdict of `compare`: W and H pass just if no fault is found.

There are two questions. Are W and H a nonnegative factorization of A, within the tolerances? And
are they the factors of the lattice-subspace method? The second needs the vertices, which can
be slow to find, so everything is computed when first read. See docs/oracle.md, "The two questions".

A is n × m and has rank r. The d *vertices* are the extreme rays of the cone of its columns. The
method's factors F and V (`trial.solution`) have one component for each.

A fault has a code. "residual" says that WH misses A by more than rtol. Its cause may follow:
"swapped" (an order), "scale" (a scaling) or "threshold" (small entries set to 0). The last is also
the method's code for entries of H that are wrong, if all of those are 0.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..._uniqueness.decision import Decision
from ..._uniqueness.pairs import FactorPair
from .._trials.faults import negative_faults, nonfinite_faults
from .._trials.trial import Trial
from .faults import ComparisonFault, WrongShapes, method_faults, residual_faults
from .matching import Matching, parallel_column

# Up to this r²·m, finding d takes a few seconds at worst. A rough rule, which affects no verdict.
_QUICK_SIZE = 20_000
# The budget, in steps of about a microsecond, for telling whether the method's factors are unique.
# Chosen so that a report prints without a wait; more might prove a few more cases.
_UNIQUENESS_BUDGET = 200_000


@dataclass(frozen=True)
class Verdict:
    """All that `compare` finds about a trial of W and H against A, as plain data."""

    trial: Trial
    # Whether the second question counts too.
    require_method: bool
    # How far below 0 an entry may be, relative to the largest of its column of W or row of H.
    negative_rtol: Fraction
    # ("W" or "H", row, column). These entries stand as 0 in the trial.
    nonfinite_entries: list[tuple[str, int, int]]

    @property
    def measured(self) -> Trial | None:
        """The trial, or None where there is no WH to measure."""
        if self.nonfinite_entries or not self.trial.shapes_fit:
            return None
        return self.trial

    @cached_property
    def matching(self) -> Matching | None:
        """W's columns against the vertices, or None where there is no WH to measure."""
        return Matching(self.trial) if self.measured else None

    @cached_property
    def _factorization_faults(self) -> list[ComparisonFault]:
        """Why W and H are no nonnegative factorization of A. A residual's cause comes last."""
        faults: list[ComparisonFault] = list(nonfinite_faults(self.nonfinite_entries))
        if not self.trial.shapes_fit:
            faults.append(WrongShapes(self.trial))
        faults += negative_faults(self.trial, self.negative_rtol)
        if self.measured:
            faults += residual_faults(self.trial)
        return faults

    def _seems_to_pick_vertices(self) -> bool:
        """Whether each column of W is a multiple of one of A, whose vertices are not mere noise."""
        trial = self.trial
        picks_columns = all(parallel_column(trial, k) is not None for k in range(trial.w.width))
        # A "looks rounded" if floats find a lower rank than the exact one.
        return picks_columns and not trial.looks_rounded

    @cached_property
    def faults(self) -> list[ComparisonFault]:
        """The faults to report: those as a factorization, and then those against the method.

        The second kind are left out, or added unasked, only where the first kind have already
        failed the factors. So the list is empty just if the factors are what was required.
        """
        faults = self._factorization_faults
        codes = {fault.code for fault in faults}
        # A reordering or a rescaling is the whole explanation.
        if self.matching is None or codes & {"swapped", "scale"}:
            return faults
        # Code that picks columns of A is best told which vertex it missed, even unasked.
        if not (self.require_method or ("residual" in codes and self._seems_to_pick_vertices())):
            return faults

        against_method = list(method_faults(self.matching))
        if "threshold" not in codes:
            return [*faults, *against_method]
        # The method's fault may tell more exactly what the threshold took, and then replaces that
        # fault, which is the last. Any other is taken to follow from the threshold.
        if [fault.code for fault in against_method] == ["threshold"]:
            return [*faults[:-1], *against_method]
        return faults

    @property
    def codes(self) -> list[str]:
        return [fault.code for fault in self.faults]

    @property
    def ok(self) -> bool:
        return not self.faults

    @property
    def is_factorization(self) -> bool:
        return not self._factorization_faults

    @property
    def follows_method(self) -> bool:
        """Whether the factors would pass with `require_method`."""
        if self.matching is None or not self.is_factorization:
            return False
        return next(method_faults(self.matching), None) is None

    @property
    def d_if_quick(self) -> int | None:
        """The number of vertices, if they were asked for or are quick to find, and otherwise None.

        They can take minutes on large noisy data, so printing does not start that unasked.
        """
        if self.require_method or self.trial.rank**2 * self.trial.a.width <= _QUICK_SIZE:
            return self.trial.solution.d
        return None

    @cached_property
    def is_only_answer(self) -> bool:
        """Whether the method's factors have size r, and a brief try proves them the only such.

        False does not mean that there are others.
        """
        solution = self.trial.solution
        factors = FactorPair(solution.f, solution.v)
        if solution.d != solution.r:
            return False
        return Decision(solution.a, factors, _UNIQUENESS_BUDGET).is_evidently_unique
