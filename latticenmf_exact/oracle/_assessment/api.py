"""`assess` and `assert_converged`: the oracle for approximate factors."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from ..._errors import InputError
from ..._exact.matrix import Matrix
from ..._exact.numbers import Long, brief, scientific
from ..._factors.arrangements import shape_mismatch
from ..._formats.grid import shown
from ..._formats.read import shared
from ..._present.document import Document
from ..._results.fields import Field, for_json
from ..._results.inputs import nonnegative, read_tolerance
from ..._results.report import Report
from .._trials.api import nonfinite_places, read_binary, read_factors_as_given
from .._trials.faults import nonfinite_faults
from .._trials.precision import default_rtol, product_rounding
from .._trials.trial import Trial
from .._trials.wording import entry_sentence
from .fit import LOSSES, Fit, sklearn_penalties
from .verdict import fit_faults
from .wording import describe, fit_remarks, fit_sentence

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
    of 17 digits. With the loss "kl", what needs a finite divergence and W, H ≥ 0 is else None.

    Example:
        >>> report = assess("2 1; 1 2", "1; 1", "1 1")
        >>> report.objective, report.gain_h, report.is_stationary
        (Fraction(2, 1), Fraction(1, 1), False)
    """

    _NAME = "assessment"

    loss: Field[str] = Field('"frobenius" or "kl".')
    components: Field[int] = Field("The number of columns of W.", "trial.w.width")
    rtol: Field[Fraction] = Field("The tolerance that was used.", python=_fractions)
    objective: Field[Fraction | float] = Field(
        '‖A − WH‖² plus the penalty. With "kl", the upper end of `enclosure`, or infinity.',
        python=_fractions,
        json=_exact_or_null,
    )
    enclosure: Field[tuple[Fraction, Fraction] | None] = Field(
        'Proved ends around the objective. They are equal, or with "kl" agree to 30 digits.',
        python=_fractions,
    )
    penalty: Field[Fraction] = Field(
        "The part of the objective that the penalties make up.", python=_fractions
    )
    gain_w: Field[Fraction | None] = Field(
        'How much the objective falls with the best W ≥ 0 for this H. With "kl", at least.',
        "gain:W",
        python=_fractions,
        json=None,
    )
    gain_h: Field[Fraction | None] = Field(
        "The same for the best H.", "gain:H", python=_fractions, json=None
    )
    lower_bound: Field[Fraction] = Field(
        "No fit with this many components has a smaller objective.", python=_fractions
    )
    is_stationary: Field[bool | None] = Field(
        "Whether neither gain exceeds `rtol` times the objective, or WH is A up to the rounding of "
        'each entry. None only with "kl", if a gain ties with that limit in 30 digits.'
    )
    is_optimal: Field[bool | None] = Field(
        "False if an entry is negative or the fit is not stationary. True if WH is A up to "
        "rounding, or within `rtol` of the lower bound. Otherwise None."
    )
    gradient_w: Field[_Rows | None] = Field(
        "The rows of the exact gradient in W.", "gradient:W", python=_fractions, json=None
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

    def __init__(self, fit: Fit, doubts: tuple[str, ...], lined_up: tuple[str, ...]) -> None:
        self._plain = fit
        self._doubts = doubts
        # Remarks on how the factors were found in their files, and lined up with A.
        self._lined_up = lined_up

    @property
    def reasons(self) -> tuple[str, ...]:
        """One sentence for each reason why `ok` is false. Sentences count from 1."""
        return tuple(map(fit_sentence, fit_faults(self._plain)))

    @property
    def ok(self) -> bool:
        """Whether W and H are nonnegative and stationary, and have not collapsed to zero."""
        return not fit_faults(self._plain)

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


def _read_loss(loss: Any) -> str:
    """One of the LOSSES. scikit-learn's name for the divergence is taken too."""
    if isinstance(loss, str):
        loss = loss.replace("kullback-leibler", "kl")
        if loss in LOSSES:
            return str(loss)
    raise InputError(f"loss must be one of {', '.join(LOSSES)}, not {shown(loss)}")


def _read_penalty_options(
    alpha_W: Any, alpha_H: Any, l1_ratio: Any
) -> tuple[Fraction, Fraction, Fraction]:
    """The three as exact numbers, in the same order."""
    ratio = read_tolerance(l1_ratio, "l1_ratio")
    if ratio > 1:
        raise InputError(f"l1_ratio must be at most 1, but it is {brief(ratio)}")
    alpha_w = read_tolerance(alpha_W, "alpha_W")
    if isinstance(alpha_H, str) and alpha_H == "same":
        return alpha_w, alpha_w, ratio
    return alpha_w, read_tolerance(alpha_H, "alpha_H"), ratio


def assess(
    A: Any,
    W: Any,
    H: Any,
    loss: str = "frobenius",
    rtol: Any = DEFAULT_RTOL,
    *,
    alpha_W: Any = 0,
    alpha_H: Any = "same",
    l1_ratio: Any = 0,
) -> Assessment:
    """Judge WH as an approximation of A: its loss, its convergence, its distance from the best.

    Args:
        A: The matrix that was approximated. Every float is read at its binary value.
        W: The left factor, as an array or a file.
        H: The right factor.
        loss: "frobenius", or "kl" for the generalized Kullback–Leibler divergence.
        rtol: The share of the objective that may be left to gain.
        alpha_W: The weight of the penalty on W, as in scikit-learn.
        alpha_H: That on H, or "same".
        l1_ratio: The share of each penalty that is L1. The rest is L2.

    Returns:
        An `Assessment`, whose figures are computed when first read.

    Raises:
        InputError: If a matrix cannot be read, A has a negative entry, the shapes do not fit, an
            entry is NaN or infinite, or an option is invalid.

    Example:
        >>> assess("2 1; 1 2", "1; 1", "1.5 1.5").is_optimal
        True

    References:
        Eckart and Young (1936), for the lower bound. The proofs are in proofs/approximation.md.
    """
    loss = _read_loss(loss)
    tolerance = read_tolerance(DEFAULT_RTOL if rtol is None else rtol, "rtol")
    alpha_w, alpha_h, ratio = _read_penalty_options(alpha_W, alpha_H, l1_ratio)

    A, W, H = shared((A, W, H), "AWH")
    a = read_binary(A)
    w, h = read_factors_as_given(a, W, H)
    if nonfinite := next(nonfinite_faults(nonfinite_places(w, h)), None):
        raise NonfiniteError(entry_sentence(nonfinite).rstrip("."))
    if mismatch := shape_mismatch(a.matrix, w.matrix, h.matrix, "WH"):
        raise InputError(mismatch)

    trial = Trial(nonnegative(a).matrix, w.matrix, h.matrix, default_rtol(a, w, h))
    penalties = sklearn_penalties(a.matrix, loss, alpha_w, alpha_h, ratio)
    fit = Fit(trial, loss, tolerance, penalties, product_rounding(a, w, h))
    return Assessment(fit, doubts=a.doubts + w.doubts + h.doubts, lined_up=w.remarks + h.remarks)


def assert_converged(
    A: Any,
    W: Any,
    H: Any,
    loss: str = "frobenius",
    rtol: Any = DEFAULT_RTOL,
    *,
    alpha_W: Any = 0,
    alpha_H: Any = "same",
    l1_ratio: Any = 0,
) -> None:
    """Raise `AssertionError`, with the reasons, unless `assess` with these arguments is ok.

    Args:
        A: The matrix that was approximated.
        W: The left factor, as an array or a file.
        H: The right factor.
        loss: "frobenius", or "kl" for the generalized Kullback–Leibler divergence.
        rtol: The share of the objective that may be left to gain.
        alpha_W: The weight of the penalty on W, as in scikit-learn.
        alpha_H: That on H, or "same".
        l1_ratio: The share of each penalty that is L1. The rest is L2.

    Raises:
        AssertionError: If the fit fails, or W or H holds a NaN or an infinity.
        InputError: If a matrix cannot be read, A has a negative entry, the shapes do not fit, or an
            option is invalid.

    Example:
        >>> assert_converged("2 1; 1 2", "1; 1", "1.5 1.5")
    """
    # pytest then shows the failure at the caller's line.
    __tracebackhide__ = True
    try:
        report = assess(A, W, H, loss, rtol, alpha_W=alpha_W, alpha_H=alpha_H, l1_ratio=l1_ratio)
    except NonfiniteError as error:
        raise AssertionError(str(error)) from None
    if not report.ok:
        raise AssertionError("\n".join([*report.reasons, *fit_remarks(report._plain)]))
