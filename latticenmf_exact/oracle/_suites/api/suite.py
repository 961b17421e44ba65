"""A graded suite of cases, and running a function over it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ...._present.document import Document
from ...._results.report import Report
from ..._comparison.api.reference import float_type
from ..noisy import WithOptimum
from ..outcomes import Outcome, by_family, first_failure
from ..planted import Planted
from ..posed import Posed
from ..wording import case_sentence, describe
from .cases import AnyCase, ApproximateCase, Case, SolverCase
from .problems import named_problem, problem_of
from .problems.problem import Selection, Standards


def _public(case: Planted, dtype: str) -> AnyCase:
    if isinstance(case, Posed):
        return SolverCase(case, dtype)
    return ApproximateCase(case, dtype) if isinstance(case, WithOptimum) else Case(case, dtype)


def suite(
    *,
    problem: str = "factorization",
    hardness: int = 1,
    loss: Any = "frobenius",
    penalties: bool = False,
    seed: int = 0,
    dtype: Any = "float64",
    approximate: bool = False,
) -> tuple[Any, ...]:
    """The cases of `run_suite`. As parameters of a pytest test, they have their names as ids.

    Args:
        problem: "factorization", "nnls", "transform" or "separable".
        hardness: 1, 2 or 3, for the last three problems. Each adds to the cases of the one before.
        loss: For "transform", what the solver minimises: "frobenius", "kl", or a β from 1 to 2.
        penalties: For "transform", add cases with penalties on W.
        seed: The same seed gives the same cases.
        dtype: "float64" or "float32". With float32 the series of ε ends sooner.
        approximate: For "factorization", take the cases from `make_approximate_case`, and not from
            `make_case`.

    Returns:
        A tuple of `Case`s, `ApproximateCase`s or `SolverCase`s, the easiest of each family first.

    Raises:
        InputError: If an option is invalid, or does not apply to the problem.

    Example:
        >>> [case.name for case in suite()][3:6]
        ['faces', 'near-vertex-4', 'near-vertex-8']
    """
    dtype = float_type(dtype)
    selection = Selection(seed, hardness, loss, penalties)
    cases = named_problem(problem, approximate)(dtype).selected(selection)
    return tuple(_public(case, dtype) for case in cases)


class SuiteReport(Report):
    """Where a function first fails in each family. It is true when `ok` is.

    Example:
        >>> run_suite(lambda A, d: (A[:, :1], A[:1])).first_failures["near-vertex"]
        <Case near-vertex-4: 8 × 24, r = 4, d = 6>
    """

    _NAME = "suite"

    def __init__(
        self,
        outcomes: list[Outcome],
        cases: Sequence[AnyCase] = (),
        reproduction: str | None = None,
    ) -> None:
        self._reproduction = reproduction
        self._outcomes = outcomes
        self._cases = {case.name: case for case in cases}

    @property
    def ok(self) -> bool:
        """Whether every case passed."""
        return all(outcome.passed for outcome in self._outcomes)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def failures(self) -> dict[str, tuple[str, ...]]:
        """The reasons, by the name of each case that failed."""
        return {
            case.name: tuple(map(case_sentence, faults))
            for case, faults in self._outcomes
            if faults
        }

    @property
    def first_failures(self) -> dict[str, Any]:
        """By family: the easiest case that failed, or None."""
        cases = {}
        for family, members in by_family(self._outcomes).items():
            failure = first_failure(members)
            cases[family] = None if failure is None else self._cases[failure.case.name]
        return cases

    @property
    def reproduction(self) -> str | None:
        """Python that repeats the first failure on a small case. None for a factorization."""
        return self._reproduction

    def _document(self, abridge: bool) -> Document:
        return describe(self._outcomes, self._reproduction)

    def _data(self) -> dict[str, Any]:
        data = {"ok": self.ok, "cases": [_outcome_data(outcome) for outcome in self._outcomes]}
        if self._reproduction is not None:
            data["reproduction"] = self._reproduction
        return data


def _outcome_data(outcome: Outcome) -> dict[str, Any]:
    """One case's entry in the JSON report."""
    case, faults = outcome
    return {
        "name": case.name,
        "family": case.family,
        "bits": case.bits,
        "ok": outcome.passed,
        "faults": [fault.code for fault in faults],
        "reasons": [case_sentence(fault) for fault in faults],
    }


def run_suite(
    function: Callable[..., Any],
    *,
    problem: str = "factorization",
    hardness: int = 1,
    loss: Any = "frobenius",
    penalties: bool = False,
    require_method: bool = False,
    rtol: Any = None,
    negative_rtol: Any = 0,
    seed: int = 0,
    dtype: Any = "float64",
    approximate: bool = False,
) -> SuiteReport:
    """Call a solver on each case of `suite`, and judge its answers in exact arithmetic.

    Args:
        function: The solver. It gets NumPy arrays. An exception from it is a failure of that case.
        problem: What it solves. "factorization" is `W, H = function(A, d)`, "nnls" is
            `x = function(A, b)`, "transform" is `W = function(A, H)`, and "separable" is
            `function(A, k)`, which gives the indices of k columns. For the last three, the first
            failure is shrunk, in some 400 more calls at most.
        hardness: 1, 2 or 3, for the last three problems. Each adds to the cases of the one before.
        loss: For "transform", what the solver minimises: "frobenius", "kl", or a β from 1 to 2.
        penalties: For "transform", add cases with penalties on W. Each call then also has the
            keywords `alpha_W` and `l1_ratio`, which are scikit-learn's.
        require_method: Also require W's columns to be the vertices, and H to hold valid expansions.
        rtol: The error allowed, as in `compare`. Where an objective is minimised, the share of it
            by which it may exceed the optimum: by default that of `assess` or `assess_nnls`.
        negative_rtol: The negative noise allowed, as in `compare`. For x or W alone, it is relative
            to the largest entry.
        seed: The same seed gives the same cases.
        dtype: "float64" or "float32", the type of the arrays.
        approximate: Use the cases of `make_approximate_case`, and judge each fit by its optimum.

    Returns:
        A `SuiteReport`.

    Raises:
        InputError: If `function` is not callable, or an option is invalid or does not apply to the
            problem.

    Example:
        >>> import numpy as np
        >>> run_suite(lambda A, d: (A, np.eye(A.shape[1]))).ok
        True
        >>> run_suite(lambda A, b: np.linalg.pinv(A) @ b, problem="nnls").ok
        False
    """
    cases = suite(
        problem=problem,
        hardness=hardness,
        loss=loss,
        penalties=penalties,
        seed=seed,
        dtype=dtype,
        approximate=approximate,
    )
    standards = Standards(require_method, rtol, negative_rtol)
    posed = problem_of(cases[0]._plain)(float_type(dtype), standards)
    outcomes = [Outcome(case._plain, posed.run(case._plain, function).faults) for case in cases]
    failure = first_failure(outcomes)
    reproduction = None if failure is None else posed.reproduction(failure.case, function)
    return SuiteReport(outcomes, cases, reproduction)
