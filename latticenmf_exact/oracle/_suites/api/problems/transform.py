"""The problem "transform": `W = solver(A, H)`, the best W ≥ 0 for a fixed H, as `assess` judges it.

A solver is written for one loss, so the caller names that, and it is not passed on. Penalties vary
from case to case, so they are passed as scikit-learn's keywords, but only if the caller asks.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, ClassVar

from ....._errors import InputError
from ....._exact.numbers import text
from ....._formats.grid import Table, shown
from ....._formats.numbers.values import read_number
from ...._assessment.api import DEFAULT_RTOL, Assessment, assess
from ...._assessment.verdict import fit_faults
from ...outcomes import CaseFault
from ...planted import Inputs
from ...posed import Transform, Weights
from ...regressions import transform_cases
from . import snippets
from .one_array import OneArray, saved_array
from .problem import Attempt, Selection, as_array, as_table

_NO_PENALTY = Weights(Fraction(0), Fraction(0))
# A minimiser is shown with 0 for each entry below this share of its largest: about rounding.
_NEGLIGIBLE = 1e-15


def _read_loss(loss: Any) -> str:
    """The loss as "frobenius", "kl", or the text of a β. Only from 1 to 2 is the problem convex."""
    refusal = InputError(f"loss must be frobenius, kl, or a β from 1 to 2, not {shown(loss)}")
    if isinstance(loss, str) and loss in ("frobenius", "kl", "kullback-leibler"):
        return loss.replace("kullback-leibler", "kl")
    try:
        beta = read_number(loss, "loss")
    except InputError:
        raise refusal from None
    if not 1 <= beta <= 2:
        raise refusal
    return "kl" if beta == 1 else text(beta)


def _objective_lines(case: Transform) -> list[str]:
    """Python that computes the objective of W as `assess` defines it."""
    if case.loss == "frobenius":
        lines = ["objective = np.sum((A - W @ H) ** 2)"]
    elif case.loss == "kl":
        lines = [
            "P, seen = W @ H, A > 0",
            "objective = np.sum(A[seen] * np.log(A[seen] / P[seen])) + np.sum(P - A)",
        ]
    else:
        lines = [
            f"P, beta = W @ H, {case.loss}",
            "terms = A**beta + (beta - 1) * P**beta - beta * A * P ** (beta - 1)",
            "objective = np.sum(terms) / (beta * (beta - 1))",
        ]
    alpha, ratio = case.weights or _NO_PENALTY
    # scikit-learn halves the squared norm and "frobenius" does not, so there penalties count twice.
    weight = alpha * case.a.width * (2 if case.loss == "frobenius" else 1)
    for coefficient, term in ((weight * ratio, "W"), (weight * (1 - ratio) / 2, "W**2")):
        if coefficient:
            lines.append(f"objective += {float(coefficient)} * np.sum({term})")
    return lines


class TransformProblem(OneArray[Transform]):
    """W is judged by its objective, since it need not be unique."""

    NAME = "transform"
    CASE = Transform
    PARAMETERS = "A, H"
    OPTIONS = ("hardness", "loss", "penalties", "rtol", "negative_rtol")
    ANSWER = "W"
    INPUTS = ("A", "H")
    ANSWER_FILES: ClassVar = {"W": ("W",)}
    ANSWERS = "NAME-W"

    def cases(self, selection: Selection) -> Sequence[Transform]:
        seed, hardness, loss, penalties = selection
        return transform_cases(seed, hardness, self.dtype, _read_loss(loss), penalties)

    def arguments(self, case: Transform) -> dict[str, Any]:
        return {name: as_array(matrix, self.dtype) for name, matrix in case.inputs.items()}

    def keywords(self, case: Transform) -> dict[str, float]:
        if case.weights is None:
            return {}
        return {name: float(value) for name, value in case.weights._asdict().items()}

    def _shape(self, case: Transform) -> tuple[int, ...]:
        return case.a.height, case.size

    def _assessment(self, case: Transform, W: Any) -> Assessment:
        """An iterative solver only approaches an exact fit, so one within rtol counts as exact."""
        rtol = DEFAULT_RTOL if self.standards.rtol is None else self.standards.rtol
        alpha, ratio = case.weights or _NO_PENALTY
        loss: Any = case.loss if case.loss in ("frobenius", "kl") else Fraction(case.loss)
        return assess(
            as_table(case.a, self.dtype),
            W,
            as_table(case.h, self.dtype),
            loss,
            rtol,
            fixed="H",
            exact_rtol=rtol,
            alpha_W=alpha,
            alpha_H=0,
            l1_ratio=ratio,
        )

    def _verdict(self, case: Transform, array: Any, rest: Sequence[Any]) -> Sequence[CaseFault]:
        return self._entry_faults(array) or fit_faults(self._assessment(case, array.clip(0))._plain)

    def _assertions(self, case: Transform, attempt: Attempt) -> list[str]:
        """The objective, with its penalty, must be near the least."""
        import numpy as np

        W, _ = self._read(case, attempt.answer)
        # The solver's own W may have an infinite divergence, and then no gain is computed.
        best_w = self._assessment(case, np.ones(W.shape)).best_w
        least = Fraction(self._assessment(case, best_w).objective)
        limit = snippets.between(least, self._assessment(case, W.clip(0)).objective)
        best_w = np.where(best_w > _NEGLIGIBLE * best_w.max(), best_w, 0)
        return [
            f"# It gives W = {snippets.rounded(W)}.",
            f"# A minimiser is about {snippets.rounded(best_w)}.",
            *_objective_lines(case),
            f"assert objective <= {limit}",
        ]

    def index_entries(self, case: Transform) -> dict[str, Any]:
        """What to minimise. The least value is left out, as that of a divergence is irrational."""
        alpha, ratio = case.weights or _NO_PENALTY
        return {
            "problem": self.NAME,
            "loss": case.loss,
            "alpha_W": float(alpha),
            "l1_ratio": float(ratio),
        }

    def listed_case(self, row: dict[str, str], inputs: Inputs) -> Transform:
        family, label = self._listed_name(row, inputs)
        a, h = inputs["A"], inputs["H"]
        weights = Weights(*(read_number(row[name], name) for name in Weights._fields))
        return Transform(family, None, a, h.height, label, h, _read_loss(row["loss"]), weights)

    def saved_faults(self, case: Transform, parts: dict[str, Table]) -> Sequence[CaseFault]:
        return self.faults(case, saved_array(parts["W"]))
