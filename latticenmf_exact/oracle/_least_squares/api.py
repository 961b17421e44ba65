"""`nnls`, `assess_nnls` and `assert_nnls`: the oracle for nonnegative least squares."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from numbers import Number
from os import PathLike
from typing import TYPE_CHECKING, Any

from ..._errors import InputError
from ..._exact.matrix import Matrix
from ..._exact.numbers import Long, scientific
from ..._exact.rounding import nearest_floats
from ..._exact.symbolic import to_sympy
from ..._formats.grid import Table
from ..._formats.objects import sequence
from ..._formats.options import Options
from ..._present.document import Document, counted
from ..._results.fields import Field
from ..._results.inputs import read_table, read_tolerance
from ..._results.report import Report
from .._trials.api import as_given, read_binary
from .._trials.precision import least_squares_tolerances
from .answer import Problem, Tolerance
from .verdict import Output
from .wording import bug_report, describe, fault_sentence

if TYPE_CHECKING:
    from sympy import ImmutableMatrix

# As many digits as tell any two floats apart.
_JSON_DIGITS = 17
_FINITE = Options(floats="binary")
_AS_GIVEN = as_given(_FINITE)


def _long(value: Fraction | None) -> Fraction | None:
    """A fraction that prints however long it is."""
    return None if value is None else Long(value)


def _decimal(value: Fraction | None) -> str | None:
    """A rounded decimal for JSON, since an exact minimum can have a million digits."""
    return None if value is None else scientific(value, _JSON_DIGITS)


class NnlsAssessment(Report):
    """Whether x minimises ‖Ax − b‖ over x ≥ 0. It is true when `ok` is. Indices count from 0.

    Numbers are exact `Fraction`s, summed over the right-hand sides. In JSON, the objective and the
    minimum are decimals of 17 digits.

    Example:
        >>> report = assess_nnls([[4, 3, 3], [2, 2, 1]], [1, 1], [0.25, 0, 0])
        >>> report.ok, report.objective, report.minimum, report.minimizer.T
        (False, Fraction(1, 4), Fraction(1, 13), Matrix([[0, 5/13, 0]]))
    """

    _NAME = "nnls-assessment"

    objective: Field[Fraction | None] = Field(
        "‖Ax − b‖², or None if x holds a NaN or an infinity.", python=_long, json=_decimal
    )
    minimum: Field[Fraction] = Field("The least objective over x ≥ 0.", python=_long, json=_decimal)
    minimizer: Field[ImmutableMatrix] = Field(
        "An exact x ≥ 0 that attains it, with a column for each right-hand side.", "problem.best"
    )
    is_optimal: Field[bool] = Field("Whether x passes, whatever `rnorm` is.")
    failed: Field[tuple[int, ...]] = Field("The right-hand sides that have a fault.")
    rtol: Field[Fraction] = Field("The tolerance that was used.", "tolerance.rtol", python=_long)
    exact_rtol: Field[Fraction] = Field(
        "The share of ‖b‖ that counted as no residual.", "tolerance.exact_rtol", python=_long
    )

    def __init__(self, output: Output, doubts: tuple[str, ...], is_flat: bool) -> None:
        self._plain = output
        self._doubts = doubts
        # Whether x came as a vector, and not as a matrix.
        self._is_flat = is_flat

    @cached_property
    def best_x(self) -> Any:
        """`minimizer` as a NumPy array of the nearest doubles. It is a vector if x was one."""
        import numpy as np

        rows, _ = nearest_floats(self._plain.problem.best, "the minimiser")
        return np.array(rows).ravel() if self._is_flat else np.array(rows)

    @property
    def reasons(self) -> tuple[str, ...]:
        """One sentence for each reason why `ok` is false. Sentences count from 1."""
        return tuple(fault_sentence(fault, self._plain) for fault in self._plain.faults)

    @property
    def ok(self) -> bool:
        """Whether x is finite, nonnegative and optimal, and `rnorm` is right if it was given."""
        return not self._plain.faults

    def __bool__(self) -> bool:
        return self.ok

    def _document(self, abridge: bool) -> Document:
        return describe(self._plain)

    def _data(self) -> dict[str, Any]:
        return {"ok": self.ok, "reasons": list(self.reasons), **super()._data()}


def _read_columns(source: Any, options: Options, name: str) -> tuple[Table, bool]:
    """A matrix, or a vector as one column; and whether it was a vector."""
    if getattr(source, "shape", None) == ():
        source = source.reshape(1)
    elif isinstance(source, Number):
        source = [source]
    if hasattr(source, "shape"):
        is_flat = len(source.shape) == 1
    elif isinstance(source, str | bytes | PathLike | Table) or hasattr(source, "read"):
        is_flat = False
    else:
        source = sequence(source, name)
        is_flat = all(isinstance(item, str) or not hasattr(item, "__len__") for item in source)
    if is_flat:
        source = [[entry] for entry in sequence(source, name)]
    return read_table(source, options, name, rounding=False, role=name), is_flat


def _upright(table: Table, height: int) -> tuple[Matrix, tuple[tuple[int, int], ...]]:
    """The matrix and its nonfinite places, with a single row of this length taken as a column."""
    if table.matrix.shape == (1, height):
        return table.matrix.transpose(), tuple((j, i) for i, j in table.nonfinite)
    return table.matrix, table.nonfinite


def _extent(matrix: Matrix) -> str:
    """How large a vector or a matrix is, as the predicate of a sentence."""
    if 1 in matrix.shape:
        return f"has {counted(matrix.height * matrix.width, 'entry', 'entries')}"
    return f"is {matrix.height} × {matrix.width}"


def _read_problem(A: Any, b: Any) -> tuple[Problem, tuple[str, ...]]:
    """The problem, and what was doubtful in reading it."""
    a = read_binary(A)
    table, _ = _read_columns(b, _FINITE, "b")
    height = a.matrix.height
    sides, _ = _upright(table, height)
    if sides.height != height:
        raise InputError(f"b {_extent(sides)}, but A has {counted(height, 'row')}")
    return Problem(a.matrix, sides), a.doubts + table.doubts


def _read_norms(rnorm: Any, count: int) -> list[Fraction | None]:
    """The reported norm for each of `count` right-hand sides. None stands for NaN or infinity."""
    if rnorm is None:
        return []
    table, _ = _read_columns(rnorm, _AS_GIVEN, "rnorm")
    norms, nonfinite = _upright(table, count)
    if norms.shape != (count, 1):
        raise InputError(
            f"rnorm {_extent(norms)}, but b has {counted(count, 'column')}: give one norm for each"
        )
    return [None if (j, 0) in nonfinite else norms[j, 0] for j in range(count)]


def _read_tolerance(x: Table, rtol: Any, exact_rtol: Any) -> Tolerance:
    """What the caller set, and for the rest what suits the type of x."""
    tolerance = Tolerance(*least_squares_tolerances(x))
    if rtol is not None:
        tolerance = tolerance._replace(rtol=read_tolerance(rtol, "rtol"))
    if exact_rtol is not None:
        share = read_tolerance(exact_rtol, "exact_rtol")
        # A caller who allows less than rounding means that too.
        tolerance = tolerance._replace(exact_rtol=share, rounding=min(share, tolerance.rounding))
    return tolerance


def nnls(A: Any, b: Any) -> ImmutableMatrix:
    """The x ≥ 0 at which ‖Ax − b‖ is least, exactly. Floats are read at their binary values.

    Args:
        A: An n × k matrix, with any signs.
        b: A vector of n entries, with any signs; or m right-hand sides, as an n × m matrix.

    Returns:
        x, as a k × 1 or k × m matrix. If A's columns are dependent, there can be many such x, all
        with the same Ax; this is one that uses independent columns.

    Raises:
        InputError: If A or b cannot be read, or their sizes do not fit.

    Example:
        >>> nnls([[1, 0], [1, 1], [0, 1]], [2, 1, -1]).T
        Matrix([[3/2, 0]])
    """
    problem, _ = _read_problem(A, b)
    return to_sympy(problem.best)


def assess_nnls(
    A: Any, b: Any, x: Any, rnorm: Any = None, *, rtol: Any = None, exact_rtol: Any = None
) -> NnlsAssessment:
    """Judge x as a minimiser of ‖Ax − b‖ over x ≥ 0, by its objective against the exact minimum.

    Each right-hand side is judged by itself. Scaling it, or a column of A, changes no verdict.

    Args:
        A: An n × k matrix, with any signs. Every float is read at its binary value.
        b: A vector of n entries, with any signs; or m right-hand sides, as an n × m matrix.
        x: The solver's answer: k entries, or k × m. A negative, NaN or infinite entry is a fault.
        rnorm: The ‖Ax − b‖ that the solver reported, if any: one for each right-hand side.
        rtol: The share of the minimum by which ‖Ax − b‖² may exceed it. By default it is 10⁻⁹, or
            10⁻⁴ if x is float32.
        exact_rtol: The share of ‖b‖ that counts as no residual. By default it is 10⁻¹², or 3·10⁻⁵
            if x is float32.

    Returns:
        An `NnlsAssessment`, whose figures are computed when first read.

    Raises:
        InputError: If an argument cannot be read, A or b holds a NaN or an infinity, the shapes do
            not fit, or a tolerance is invalid.

    Example:
        >>> assess_nnls([[1, 1], [2, 2]], [1, 3], [0.4, 1.0], rnorm=0.2**0.5).ok
        True

    References:
        The rule, and why it is fair, are in proofs/approximation.md.
    """
    problem, doubts = _read_problem(A, b)
    k, m = problem.a.width, problem.b.width
    table, is_flat = _read_columns(x, _AS_GIVEN, "x")
    matrix, nonfinite = _upright(table, k)
    if matrix.shape != (k, m):
        raise InputError(
            f"x {_extent(matrix)}, but it must be {k} × {m}: a row for each column of A, and a "
            "column for each right-hand side"
        )
    tolerance = _read_tolerance(table, rtol, exact_rtol)
    output = Output(problem, matrix, nonfinite, _read_norms(rnorm, m), tolerance)
    return NnlsAssessment(output, doubts + table.doubts, is_flat)


def assert_nnls(
    A: Any, b: Any, x: Any, rnorm: Any = None, *, rtol: Any = None, exact_rtol: Any = None
) -> None:
    """Raise `AssertionError` unless `assess_nnls` with these arguments is ok.

    The message gives the reasons. For a small A it also gives the case and a minimiser, as Python.

    Args:
        A: An n × k matrix, with any signs.
        b: A vector of n entries, or an n × m matrix.
        x: The solver's answer: k entries, or k × m.
        rnorm: The ‖Ax − b‖ that the solver reported, if any: one for each right-hand side.
        rtol: The share of the minimum by which ‖Ax − b‖² may exceed it.
        exact_rtol: The share of ‖b‖ that counts as no residual.

    Raises:
        AssertionError: If x is not finite, nonnegative and optimal, or `rnorm` is wrong.
        InputError: If an argument cannot be read, A or b holds a NaN or an infinity, the shapes do
            not fit, or a tolerance is invalid.

    Example:
        >>> assert_nnls([[4, 3, 3], [2, 2, 1]], [1, 1], [0, 5 / 13, 0], rnorm=13**-0.5)
    """
    # pytest then shows the failure at the caller's line.
    __tracebackhide__ = True
    report = assess_nnls(A, b, x, rnorm, rtol=rtol, exact_rtol=exact_rtol)
    if not report.ok:
        raise AssertionError(bug_report(report._plain))
