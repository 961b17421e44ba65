"""The problems that a suite can pose. `problem.py` says what each must provide."""

from __future__ import annotations

from typing import Any

from ....._errors import InputError
from ....._formats.grid import shown
from ....._results.inputs import read_flag
from ...planted import Planted
from .factorization import Approximation, Factorization
from .least_squares import LeastSquaresProblem
from .problem import Problem
from .separable import SeparableProblem
from .transform import TransformProblem

_Kind = type[Problem[Any]]

PROBLEMS: dict[str, _Kind] = {
    "factorization": Factorization,
    "nnls": LeastSquaresProblem,
    "transform": TransformProblem,
    "separable": SeparableProblem,
}


def named_problem(name: Any, approximate: Any) -> _Kind:
    """The problem that the arguments `problem` and `approximate` ask for."""
    if not isinstance(name, str) or name not in PROBLEMS:
        raise InputError(f"problem must be one of {', '.join(PROBLEMS)}, not {shown(name)}")
    if not read_flag(approximate, "approximate"):
        return PROBLEMS[name]
    if name != Approximation.NAME:
        raise InputError(f"approximate does not apply to the problem {name}")
    return Approximation


def problem_of(case: Planted) -> _Kind:
    for problem in (LeastSquaresProblem, TransformProblem, SeparableProblem, Approximation):
        if isinstance(case, problem.CASE):
            return problem
    return Factorization
