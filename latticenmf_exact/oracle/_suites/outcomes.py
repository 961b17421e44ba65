"""How a solver fared on each case of a suite. A case passes just if no fault is found.

Most faults are those that `compare`, `assess` and `assess_nnls` find. An approximation and a choice
of columns are held against their known answers here. And an answer may be absent or unreadable.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from .._assessment.fit import Fit
from .._assessment.verdict import FitFault, fit_faults
from .._comparison.faults import ComparisonFault
from .._trials.faults import negative_faults
from .noisy import WithOptimum
from .planted import Planted
from .posed import Separable


@dataclass(frozen=True)
class SolverRaised:
    """The solver raised an exception of this type, with this message."""

    code = "exception"
    type_name: str
    message: str


@dataclass(frozen=True)
class NoPair:
    """The solver returned something other than two factors."""

    code = "unreadable"


@dataclass(frozen=True)
class UnreadableAnswer:
    """The two factors were refused as input, with this error."""

    code = "unreadable"
    error: str


@dataclass(frozen=True)
class NonfiniteAnswer:
    """`assess` refused the factors for a NaN or an infinity, with this error."""

    code = "nonfinite"
    error: str


@dataclass(frozen=True)
class MissingFile:
    """No file has one of these names, without its ending, to hold a part of the answer."""

    code = "missing"
    stems: list[str]


@dataclass(frozen=True)
class SeveralFiles:
    """Each of these files should hold this part of the answer, such as "W"."""

    code = "unreadable"
    factor: str
    file_names: list[str]


@dataclass(frozen=True)
class UnreadableFile:
    """A factor's file was refused, with this error."""

    code = "unreadable"
    error: str


@dataclass(frozen=True)
class TooManyComponents:
    """The fit has more components than were asked for, so the known optimum does not apply."""

    code = "shape"
    components: int
    asked: int


@dataclass(frozen=True)
class AboveOptimum:
    """The objective exceeds the known optimum by more than rtol of itself."""

    code = "not-optimal"
    objective: Fraction
    optimum: Fraction
    # Whether, even so, neither factor alone can lower it by more than rtol.
    has_small_gains: bool


@dataclass(frozen=True)
class ChangedInput:
    """The solver wrote to the array of this name."""

    code = "changed-input"
    name: str


@dataclass(frozen=True)
class WrongShape:
    """The answer of this name has another shape than it must."""

    code = "shape"
    name: str
    shape: tuple[int, ...]
    wanted: tuple[int, ...]


@dataclass(frozen=True)
class NoIndex:
    """The answer holds this number, where the columns go from `first` to `last`."""

    code = "unreadable"
    number: float
    first: int
    last: int


@dataclass(frozen=True)
class NotExtreme:
    """This column was chosen, though it is zero or a sum of columns in other directions."""

    code = "spurious-vertex"
    column: int
    is_zero: bool


@dataclass(frozen=True)
class SameRay:
    """These two chosen columns lie on one ray. They may be the same column."""

    code = "repeated-vertex"
    first: int
    second: int


@dataclass(frozen=True)
class MissedRay:
    """No column was chosen on the extreme ray through this one."""

    code = "missed-vertex"
    column: int


@dataclass(frozen=True)
class LeastSquaresFault:
    """A fault that `assess_nnls` found, in its words. The code is "not-optimal" or "rnorm"."""

    code: str
    reason: str


SelectionFault = NoIndex | NotExtreme | SameRay | MissedRay
AnswerFault = (
    SolverRaised
    | NoPair
    | UnreadableAnswer
    | NonfiniteAnswer
    | MissingFile
    | SeveralFiles
    | UnreadableFile
    | TooManyComponents
    | AboveOptimum
    | ChangedInput
    | WrongShape
    | LeastSquaresFault
)
CaseFault = AnswerFault | SelectionFault | ComparisonFault | FitFault


class Outcome(NamedTuple):
    """A case, and the faults of the answer to it."""

    case: Planted
    faults: Sequence[CaseFault]

    @property
    def passed(self) -> bool:
        return not self.faults


def approximation_faults(fit: Fit, case: WithOptimum) -> Sequence[CaseFault]:
    """Why a fit fails an approximate case. It must be nonnegative, and within rtol of the optimum.

    The objective is ‖A − WH‖², exactly, and rtol is a share of it. A factor's *gain* is how far it
    falls with the best nonnegative factor in that one's place. A nonnegative fit so near the
    optimum has no more than that to gain, so its gains are not computed. For one that is not so
    near, they help to explain why: `fit_faults` names a large gain, or a negative entry.
    """
    if fit.trial.w.width > case.size:
        return [TooManyComponents(fit.trial.w.width, case.size)]
    objective = Fraction(fit.objective)
    if objective - case.optimum <= fit.rtol * objective:
        return list(negative_faults(fit.trial))
    return [AboveOptimum(objective, case.optimum, bool(fit.has_small_gains)), *fit_faults(fit)]


def selection_faults(case: Separable, chosen: Sequence[int]) -> Sequence[CaseFault]:
    """Why these columns are not one from each extreme ray. Any column on a ray stands for it."""
    faults: list[CaseFault] = []
    extreme = {j for ray in case.rays for j in ray}
    for j in dict.fromkeys(chosen):
        if j not in extreme:
            faults.append(NotExtreme(j, is_zero=not any(case.a.columns[j])))
    for ray in case.rays:
        on_ray = [j for j in chosen if j in ray]
        if len(on_ray) > 1:
            faults.append(SameRay(on_ray[0], on_ray[1]))
    faults += [MissedRay(ray[0]) for ray in case.rays if set(ray).isdisjoint(chosen)]
    return faults


def by_family(outcomes: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    families: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        families.setdefault(outcome.case.family, []).append(outcome)
    return families


def first_failure(outcomes: Sequence[Outcome]) -> Outcome | None:
    return next((outcome for outcome in outcomes if not outcome.passed), None)
