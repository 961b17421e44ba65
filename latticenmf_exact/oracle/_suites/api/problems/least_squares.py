"""The problem "nnls": `x = solver(A, b)`, or `x, rnorm = solver(A, b)` as in SciPy."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from fractions import Fraction
from math import inf
from typing import Any, ClassVar

from ....._exact.matrix import Matrix
from ....._exact.numbers import text
from ....._formats.grid import Table
from ...._least_squares.api import NnlsAssessment, assess_nnls
from ...._least_squares.verdict import WrongNorm
from ...outcomes import CaseFault, LeastSquaresFault
from ...planted import Inputs
from ...posed import LeastSquares
from ...regressions import least_squares_cases
from ...wording import case_sentence
from . import snippets
from .answers import residual_norm
from .one_array import OneArray, saved_array
from .problem import Attempt, Selection, as_array, as_table


def _allowed_error(rnorm: Any, objective: Fraction) -> float:
    """A bound on the error of rnorm for a reproduction: a tenth of this one, or else 1."""
    error = abs(rnorm - float(min(objective, Fraction(sys.float_info.max))) ** 0.5)
    return float(error / 10) if 0 < error < inf else 1.0


class LeastSquaresProblem(OneArray[LeastSquares]):
    """x is judged by `assess_nnls`: by its objective, since it need not be unique."""

    NAME = "nnls"
    CASE = LeastSquares
    PARAMETERS = "A, b"
    OPTIONS = ("hardness", "rtol", "negative_rtol")
    ANSWER = "x"
    INPUTS = ("A", "b")
    ANSWER_FILES: ClassVar = {"x": ("x",), "rnorm": ("rnorm",)}
    OPTIONAL_FILES = ("rnorm",)
    ANSWERS = "NAME-x, and NAME-rnorm if you have it"

    def cases(self, selection: Selection) -> Sequence[LeastSquares]:
        return least_squares_cases(selection.seed, selection.hardness, self.dtype)

    def arguments(self, case: LeastSquares) -> dict[str, Any]:
        return {"A": as_array(case.a, self.dtype), "b": as_array(case.b, self.dtype).ravel()}

    def _shape(self, case: LeastSquares) -> tuple[int, ...]:
        return (case.size,)

    def _assessment(self, case: LeastSquares, x: Any, rnorm: float | None) -> NnlsAssessment:
        """x is held to the precision of the cases: a list or a file does not tell its own.

        An iterative solver only approaches an exact fit, so a given rtol holds for that too.
        """
        rtol = self.standards.rtol
        a, b = as_table(case.a, self.dtype), as_array(case.b, self.dtype)
        column = Matrix.from_rows([[Fraction(entry)] for entry in x.clip(0).tolist()])
        return assess_nnls(a, b, as_table(column, self.dtype), rnorm, rtol=rtol, exact_rtol=rtol)

    def _verdict(self, case: LeastSquares, array: Any, rest: Sequence[Any]) -> Sequence[CaseFault]:
        """The faults of the entries, or else those of the objective and of any rnorm."""
        entry_faults = self._entry_faults(array)
        if entry_faults:
            return entry_faults
        report = self._assessment(case, array, residual_norm(rest))
        return [
            LeastSquaresFault("rnorm" if isinstance(fault, WrongNorm) else "not-optimal", reason)
            for fault, reason in zip(report._plain.faults, report.reasons, strict=True)
        ]

    def _assertions(self, case: LeastSquares, attempt: Attempt) -> list[str]:
        """A bound on the error of rnorm if only that is wrong, and otherwise on the objective."""
        x, rest = self._read(case, attempt.answer)
        report = self._assessment(case, x, None)
        assert report.objective is not None
        if attempt.faults[0].code == "rnorm":
            allowed = _allowed_error(residual_norm(rest), report.objective)
            return [
                snippets.comment(case_sentence(attempt.faults[0])),
                f"assert abs(rest[0] - np.linalg.norm(A @ x - b)) < {allowed:.1g}",
            ]
        limit = snippets.between(case.optimum, report.objective)
        return [
            f"# It gives x = {snippets.rounded(x)}.",
            f"# A minimiser is {snippets.short_vector(case.minimizer.column(0))}.",
            f"assert np.sum((A @ x - b) ** 2) <= {limit}",
        ]

    def index_entries(self, case: LeastSquares) -> dict[str, Any]:
        return {"problem": self.NAME, "optimum": text(case.optimum)}

    def listed_case(self, row: dict[str, str], inputs: Inputs) -> LeastSquares:
        family, label = self._listed_name(row, inputs)
        return LeastSquares(family, None, inputs["A"], inputs["A"].width, label, inputs["b"])

    def saved_faults(self, case: LeastSquares, parts: dict[str, Table]) -> Sequence[CaseFault]:
        return self.faults(case, tuple(map(saved_array, parts.values())))
