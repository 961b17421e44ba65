"""`assess` and its two assertions: the oracle for approximate factors."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import Any

from ..._errors import InputError
from ..._exact.matrix import Matrix
from ..._exact.numbers import Long, scientific
from ..._exact.rounding import nearest_floats
from ..._present.document import Document
from ..._results.fields import Field, for_json
from ..._results.inputs import read_tolerance
from ..._results.report import Report
from .._comparison.api.reference import to_array
from .._trials.api import nonfinite_places
from .._trials.faults import nonfinite_faults
from .._trials.precision import default_rtol, product_rounding
from .._trials.wording import entry_sentence
from .fit import Fit, FitTrial, sklearn_penalties
from .reading.api import Problem, check_problem, read_problem
from .settings.api import read_fixed, read_loss, read_penalty_options
from .verdict import fit_faults
from .wording import describe, fit_remarks, fit_sentence, unproved_sentence

# The share of the objective that may be left to gain. Chosen.
DEFAULT_RTOL = 1e-4
# As many digits as tell any two floats apart.
_JSON_DIGITS = 17

_Rows = tuple[tuple[Fraction, ...], ...]
_Violations = tuple[tuple[str, int, int, Fraction, Fraction], ...]


def _fractions(value: Any) -> Any:
    """Plain data for Python: nested tuples, of fractions that print however long they are."""
    if isinstance(value, Matrix):
        return _fractions(value.rows())
    if isinstance(value, list | tuple):
        return tuple(map(_fractions, value))
    return Long(value) if isinstance(value, Fraction) else value


def _decimals(value: Any) -> Any:
    """Plain data for JSON, in rounded decimals, since an exact gain can have a million digits."""
    if isinstance(value, list | tuple):
        return list(map(_decimals, value))
    return scientific(value, _JSON_DIGITS) if isinstance(value, Fraction) else value


def _exact_or_null(value: Fraction | float) -> Any:
    """An objective for JSON, which has no infinity."""
    return for_json(value) if isinstance(value, Fraction) else None


class NonfiniteError(InputError):
    """W or H holds a NaN or an infinity, so there is no objective."""


class Assessment(Report):
    """How good an approximation WH is. It is true when `ok` is. Indices count from 0.

    Numbers are `Fraction`s, computed when first read. In JSON, gains and gradients are decimals
    of 17 digits. Unless β is 2, what needs a finite loss and W, H ≥ 0 is else None. So are the
    gain, the gradient and the best value of a fixed factor.

    Example:
        >>> report = assess("2 1; 1 2", "1; 1", "1 1")
        >>> report.objective, report.gain_h, report.is_stationary
        (Fraction(2, 1), Fraction(1, 1), False)
    """

    _NAME = "assessment"

    loss: Field[str | Fraction] = Field(
        "The name of the loss, or β.", "loss.name", python=_fractions
    )
    fixed: Field[str | None] = Field('"W", "H" or None.', "trial.fixed")
    components: Field[int] = Field("The number of columns of W.", "trial.w.width")
    rtol: Field[Fraction] = Field("The tolerance that was used.", python=_fractions)
    objective: Field[Fraction | float] = Field(
        "The loss plus the penalty: the upper end of `enclosure`, or infinity.",
        python=_fractions,
        json=_exact_or_null,
    )
    enclosure: Field[tuple[Fraction, Fraction] | None] = Field(
        "Proved ends around the objective. They are equal for β = 2, 3, …, or agree to 30 digits.",
        python=_fractions,
    )
    penalty: Field[Fraction] = Field(
        "The part of the objective that the penalties make up.", python=_fractions
    )
    gain_w: Field[Fraction | None] = Field(
        "How much the objective falls with the best W ≥ 0 for this H. Unless β is 2, at least.",
        "gain:W",
        python=_fractions,
        json=None,
    )
    gain_h: Field[Fraction | None] = Field(
        "The same for the best H.", "gain:H", python=_fractions, json=None
    )
    lower_bound: Field[Fraction] = Field(
        "No fit with this many components, and this fixed factor, has a smaller objective.",
        python=_fractions,
    )
    is_stationary: Field[bool | None] = Field(
        "Whether no gain exceeds `rtol` times the objective, or the fit counts as exact. For β "
        "outside [1, 2] the gains are local. None if their enclosures leave it open."
    )
    is_optimal: Field[bool | None] = Field(
        "False if an entry is negative or the fit is not stationary. True if it counts as exact, "
        "or is within `rtol` of the lower bound, or is stationary with a fixed factor and "
        "1 ≤ β ≤ 2. Otherwise None."
    )
    gradient_w: Field[_Rows | None] = Field(
        "The rows of the gradient in W: exact for a whole β, and None if it is infinite.",
        "gradient:W",
        python=_fractions,
        json=None,
    )
    gradient_h: Field[_Rows | None] = Field(
        "The same in H.", "gradient:H", python=_fractions, json=None
    )
    violations: Field[_Violations] = Field(
        "(matrix, row, column, entry, gradient) for the three entries with most to gain by moving.",
        python=_fractions,
        json=_decimals,
    )
    locked_zeros: Field[_Violations] = Field(
        "The same among the zeros, which multiplicative updates cannot move.",
        python=_fractions,
        json=_decimals,
    )
    dead_components: Field[tuple[int, ...]] = Field(
        "The components that add nothing to WH, up to rounding.", python=_fractions
    )
    repeated_components: Field[tuple[tuple[int, int], ...]] = Field(
        "Pairs (s, t) in which t has the direction of s, in W or in H.", python=_fractions
    )

    def __init__(self, fit: Fit, problem: Problem) -> None:
        self._plain = fit
        self._doubts = problem.doubts
        # Remarks on how the factors were found in their files, and lined up with A.
        self._lined_up = problem.w.remarks + problem.h.remarks
        self._vector_shape = problem.vector_shape

    def _best(self, factor: str) -> Any:
        """The best "W" or "H" in float64, shaped as the caller's was."""
        best = self._plain.best(factor)
        if best is None:
            return None
        matrix = Matrix.from_columns(self.components, (column.entries for column in best))
        if factor == "W":
            matrix = matrix.transpose()
        rows, _ = nearest_floats(matrix, f"the best {factor}")
        return to_array(rows, matrix.shape, "float64").reshape(self._vector_shape or matrix.shape)

    @cached_property
    def best_w(self) -> Any:
        """A best W ≥ 0 for this H, as an array. For β outside [1, 2], where a descent ends."""
        return self._best("W")

    @cached_property
    def best_h(self) -> Any:
        """The same for H."""
        return self._best("H")

    @property
    def reasons(self) -> tuple[str, ...]:
        """One sentence for each reason why `ok` is false. Sentences count from 1."""
        return tuple(map(fit_sentence, fit_faults(self._plain)))

    @property
    def ok(self) -> bool:
        """Whether the free factors are nonnegative and stationary, and have not collapsed."""
        # A fit that is not stationary has a fault, which it would take longer to describe.
        return bool(self._plain.is_stationary) and not fit_faults(self._plain)

    def __bool__(self) -> bool:
        return self.ok

    def _document(self, abridge: bool) -> Document:
        return describe(self._plain, [*self.reasons, *fit_remarks(self._plain), *self._lined_up])

    def _data(self) -> dict[str, Any]:
        """The gains are the lower ends of their enclosures, which are quicker than exact ones."""
        lower_ends = {factor: low for factor, (low, _) in self._plain.gains.items()}
        return {
            "ok": self.ok,
            "reasons": list(self.reasons),
            "gain_w": _decimals(lower_ends.get("W")),
            "gain_h": _decimals(lower_ends.get("H")),
            **super()._data(),
        }


def assess(
    A: Any,
    W: Any,
    H: Any,
    loss: Any = "frobenius",
    rtol: Any = DEFAULT_RTOL,
    *,
    alpha_W: Any = 0,
    alpha_H: Any = "same",
    l1_ratio: Any = 0,
    fixed: str | None = None,
    mask: Any = None,
    exact_rtol: Any = None,
) -> Assessment:
    """Judge WH as an approximation of A: its loss, its convergence, its distance from the best.

    Args:
        A: The matrix that was approximated: dense, sparse or masked. Floats are read in binary.
        W: The left factor, as an array or a file.
        H: The right factor.
        loss: "frobenius" for ‖A − WH‖², "kl", "itakura-saito", or a number β. A β-divergence has
            scikit-learn's scale, so 2 is half of "frobenius".
        rtol: The share of the objective that may be left to gain.
        alpha_W: The weight of the penalty on W, as in scikit-learn.
        alpha_H: That on H, or "same".
        l1_ratio: The share of each penalty that is L1. The rest is L2.
        fixed: "W" or "H", if the solver was given that factor. A and the other may be vectors.
        mask: True or 1 for each entry of A that was seen. The others may hold any number, or NaN.
        exact_rtol: The relative error, as `compare` measures it, up to which WH counts as A. By
            default only rounding does.

    Returns:
        An `Assessment`, whose figures are computed when first read.

    Raises:
        InputError: If a matrix cannot be read, the shapes do not fit, a seen entry of A is NaN or
            outside the domain of the loss, or an option is invalid. Also if W or H is not finite.

    Example:
        >>> assess("2 1; 1 2", "1; 1", "1.5 1.5").is_optimal
        True
        >>> assess([1, 0, 5], [[1, 2], [1, 1], [0, 2]], [1, 1], fixed="W").best_h.round(3).tolist()
        [0.0, 1.333]

    References:
        Eckart and Young (1936), for the lower bound. The proofs are in proofs/approximation.md.
    """
    chosen_loss, fixed = read_loss(loss), read_fixed(fixed)
    tolerance = read_tolerance(DEFAULT_RTOL if rtol is None else rtol, "rtol")
    if exact_rtol is not None:
        exact_rtol = read_tolerance(exact_rtol, "exact_rtol")
    alpha_w, alpha_h, ratio = read_penalty_options(alpha_W, alpha_H, l1_ratio)

    problem = read_problem(A, W, H, mask, fixed)
    if nonfinite := next(nonfinite_faults(nonfinite_places(problem.w, problem.h)), None):
        raise NonfiniteError(entry_sentence(nonfinite).rstrip("."))
    check_problem(problem, chosen_loss, fixed)
    tables = problem.a_table, problem.w, problem.h
    trial = FitTrial(problem.a, problem.w.matrix, problem.h.matrix, fixed, default_rtol(*tables))
    penalties = sklearn_penalties(problem.a, chosen_loss, alpha_w, alpha_h, ratio)
    fit = Fit(trial, chosen_loss, tolerance, penalties, product_rounding(*tables), exact_rtol)
    return Assessment(fit, problem)


def _passing_fit(*arguments: Any, **options: Any) -> Fit:
    """What `assess` measures with these arguments. AssertionError says why, unless it is ok."""
    __tracebackhide__ = True
    try:
        report = assess(*arguments, **options)
    except NonfiniteError as error:
        raise AssertionError(str(error)) from None
    if not report.ok:
        raise AssertionError("\n".join([*report.reasons, *fit_remarks(report._plain)]))
    return report._plain


def assert_converged(
    A: Any,
    W: Any,
    H: Any,
    loss: Any = "frobenius",
    rtol: Any = DEFAULT_RTOL,
    *,
    alpha_W: Any = 0,
    alpha_H: Any = "same",
    l1_ratio: Any = 0,
    fixed: str | None = None,
    mask: Any = None,
    exact_rtol: Any = None,
) -> None:
    """Raise `AssertionError`, with the reasons, unless `assess` with these arguments is ok.

    Args:
        A: The matrix that was approximated: dense, sparse or masked. Floats are read in binary.
        W: The left factor, as an array or a file.
        H: The right factor.
        loss: "frobenius" for ‖A − WH‖², "kl", "itakura-saito", or a number β. A β-divergence has
            scikit-learn's scale, so 2 is half of "frobenius".
        rtol: The share of the objective that may be left to gain.
        alpha_W: The weight of the penalty on W, as in scikit-learn.
        alpha_H: That on H, or "same".
        l1_ratio: The share of each penalty that is L1. The rest is L2.
        fixed: "W" or "H", if the solver was given that factor. A and the other may be vectors.
        mask: True or 1 for each entry of A that was seen. The others may hold any number, or NaN.
        exact_rtol: The relative error, as `compare` measures it, up to which WH counts as A. By
            default only rounding does.

    Raises:
        AssertionError: If the fit fails, or W or H holds a NaN or an infinity.
        InputError: If a matrix cannot be read, the shapes do not fit, a seen entry of A is NaN or
            outside the domain of the loss, or an option is invalid.

    Example:
        >>> assert_converged("2 1; 1 2", "1; 1", "1.5 1.5")
    """
    # pytest then shows the failure at the caller's line.
    __tracebackhide__ = True
    penalties = {"alpha_W": alpha_W, "alpha_H": alpha_H, "l1_ratio": l1_ratio}
    _passing_fit(A, W, H, loss, rtol, fixed=fixed, mask=mask, exact_rtol=exact_rtol, **penalties)


def assert_optimal(
    A: Any,
    W: Any,
    H: Any,
    loss: Any = "frobenius",
    rtol: Any = DEFAULT_RTOL,
    *,
    alpha_W: Any = 0,
    alpha_H: Any = "same",
    l1_ratio: Any = 0,
    fixed: str | None = None,
    mask: Any = None,
    exact_rtol: Any = None,
) -> None:
    """Raise `AssertionError` unless the fit is proved best within `rtol`, or counts as exact.

    With a fixed factor and 1 ≤ β ≤ 2, every best fit passes. Otherwise the proof needs the lower
    bound, which even a best fit may lie above.

    Args:
        A: The matrix that was approximated: dense, sparse or masked. Floats are read in binary.
        W: The left factor, as an array or a file.
        H: The right factor.
        loss: "frobenius" for ‖A − WH‖², "kl", "itakura-saito", or a number β. A β-divergence has
            scikit-learn's scale, so 2 is half of "frobenius".
        rtol: The share of the objective that may be left to gain.
        alpha_W: The weight of the penalty on W, as in scikit-learn.
        alpha_H: That on H, or "same".
        l1_ratio: The share of each penalty that is L1. The rest is L2.
        fixed: "W" or "H", if the solver was given that factor. A and the other may be vectors.
        mask: True or 1 for each entry of A that was seen. The others may hold any number, or NaN.
        exact_rtol: The relative error, as `compare` measures it, up to which WH counts as A. By
            default only rounding does.

    Raises:
        AssertionError: If the fit fails `assert_converged`, or is not proved optimal.
        InputError: If a matrix cannot be read, the shapes do not fit, a seen entry of A is NaN or
            outside the domain of the loss, or an option is invalid.

    Example:
        >>> assert_optimal([[4, 4]], [[4.0]], [[1, 1]], "kl", fixed="H")
    """
    # pytest then shows the failure at the caller's line.
    __tracebackhide__ = True
    penalties = {"alpha_W": alpha_W, "alpha_H": alpha_H, "l1_ratio": l1_ratio}
    fit = _passing_fit(
        A, W, H, loss, rtol, fixed=fixed, mask=mask, exact_rtol=exact_rtol, **penalties
    )
    if not fit.is_optimal:
        raise AssertionError("\n".join([unproved_sentence(fit), *fit_remarks(fit)]))
