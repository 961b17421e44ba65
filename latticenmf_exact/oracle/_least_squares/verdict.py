"""The verdict on a solver's whole output: its faults, as plain data.

It passes if there are none.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ..._exact.matrix import Matrix
from ..._exact.numbers import long_sum
from .._trials.faults import NegativeEntries, NonfiniteEntries
from .answer import Answer, Problem, Tolerance


@dataclass(frozen=True)
class NotMinimal:
    """This x ≥ 0 has too large an objective."""

    answer: Answer


@dataclass(frozen=True)
class WrongNorm:
    """The norm that was reported is not that of this answer's residual. None is NaN or infinity."""

    answer: Answer
    claimed: Fraction | None


Fault = NonfiniteEntries | NegativeEntries | NotMinimal | WrongNorm


@dataclass(frozen=True)
class Output:
    """What a solver returned for a problem: X, k × m, and perhaps a norm for each column."""

    problem: Problem
    x: Matrix
    # The places of the NaN and infinite entries, which stand as 0 in `x`.
    nonfinite: tuple[tuple[int, int], ...]
    # None stands for NaN or infinity. The list is empty if no norm was reported.
    norms: list[Fraction | None]
    tolerance: Tolerance

    @cached_property
    def answers(self) -> list[Answer]:
        """One for each column of X that is finite."""
        residuals = self.problem.a @ self.x - self.problem.b
        spoilt = {j for _, j in self.nonfinite}
        return [
            Answer(
                self.problem,
                j,
                self.x.take_columns([j]),
                residuals.take_columns([j]),
                self.tolerance,
            )
            for j in range(self.x.width)
            if j not in spoilt
        ]

    @property
    def objective(self) -> Fraction | None:
        """‖AX − B‖², or None if X is not finite."""
        if self.nonfinite:
            return None
        return sum((answer.objective for answer in self.answers), Fraction(0))

    @cached_property
    def minimum(self) -> Fraction:
        """The least ‖AX − B‖² over X ≥ 0."""
        return long_sum(minimum.as_integer_ratio() for minimum in self.problem.minima)

    @property
    def is_optimal(self) -> bool:
        """Whether each column passes by itself, so that a small one cannot hide by a large one."""
        return not self.nonfinite and all(answer.is_optimal for answer in self.answers)

    def _entry_faults(self) -> list[Fault]:
        """The first entry of X that is not finite, and the most negative one."""
        faults: list[Fault] = []
        if self.nonfinite:
            faults.append(NonfiniteEntries("x", len(self.nonfinite), *self.nonfinite[0]))
        if negatives := self.x.negative_entries():
            entry, i, j = min((entry, i, j) for i, j, entry in negatives)
            faults.append(
                NegativeEntries(
                    factor="x",
                    count=len(negatives),
                    row=i,
                    column=j,
                    entry=entry,
                    may_be_noise=-entry <= self.tolerance.exact_rtol * max(self.x.column(j)),
                    can_be_allowed=False,
                )
            )
        return faults

    @cached_property
    def faults(self) -> list[Fault]:
        """Those of the entries, and then those of each right-hand side in turn."""
        faults = self._entry_faults()
        for answer in self.answers:
            if answer.x.is_nonnegative and not answer.is_optimal:
                faults.append(NotMinimal(answer))
            if self.norms:
                claimed = self.norms[answer.index]
                if claimed is None or not answer.has_norm(claimed):
                    faults.append(WrongNorm(answer, claimed))
        return faults

    @property
    def failed(self) -> list[int]:
        """The right-hand sides that have a fault, ascending."""
        columns = {j for _, j in self.nonfinite}
        columns.update(j for _, j, _ in self.x.negative_entries())
        columns.update(f.answer.index for f in self.faults if isinstance(f, NotMinimal | WrongNorm))
        return sorted(columns)
