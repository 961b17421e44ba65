"""Reference answers for other people's tests: float copies of F and V, and the range of V."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...._errors import InputError
from ...._exact.matrix import Matrix
from ...._exact.rounding import nearest_floats
from ...._exact.symbolic import rational, to_sympy
from ...._formats.grid import Table
from ...._formats.lazy_rows import MatrixRows
from ...._method.api import Factorization, factorize
from ...._method.ranges import entry_bound
from ...._results.inputs import read_table
from ...._results.report import Factors
from ..._trials.api import read_target
from ..._trials.trial import Trial

if TYPE_CHECKING:
    from sympy import ImmutableMatrix, Rational


def float_type(dtype: Any) -> str:
    """The name "float64" or "float32", from a name, a NumPy type or Python's `float`."""
    name = getattr(dtype, "__name__", str(dtype))
    if name not in ("float64", "float32", "float"):
        raise InputError(f"dtype must be float64 or float32, not {name}")
    return "float32" if name == "float32" else "float64"


def to_array(rows: list[list[float]], shape: tuple[int, int], dtype: str) -> Any:
    """A NumPy array of these rows. It has the given shape even if it is empty."""
    import numpy as np

    return np.array(rows, dtype).reshape(shape)


@dataclass(frozen=True, eq=False)
class FloatFactors:
    """Correctly rounded NumPy copies of exact factors. `F, V = copies` unpacks them.

    `rounding_error` is the largest relative change to an entry. `relative_error` is what that does
    to the product, measured as in `compare`.

    Example:
        >>> float_factors("1; 1").rounding_error
        0
    """

    F: Any
    V: Any
    rounding_error: Rational
    relative_error: Rational

    def __iter__(self) -> Iterator[Any]:
        return iter((self.F, self.V))


def _rational(matrix: Matrix, name: str) -> Matrix:
    """A matrix of a result, over ℚ. An irrational entry is refused as it is in any input here."""
    return read_table(Table(MatrixRows(matrix)), role=name).matrix


def _rounded(matrix: Matrix, name: str, dtype: str) -> tuple[Any, Matrix, Fraction]:
    """The nearest floats as an array, their exact values, and the largest relative change."""
    rows, error = nearest_floats(matrix, name, dtype)
    values = Matrix.from_rows([list(map(Fraction, row)) for row in rows], matrix.width)
    return to_array(rows, matrix.shape, dtype), values, error


def float_factors(A: Any, dtype: Any = "float64") -> FloatFactors:
    """The nearest floats to the exact factors of a matrix, or to those of a result.

    Args:
        A: A matrix, which is then factored by the method; or a result that holds factors.
        dtype: "float64" or "float32".

    Returns:
        A `FloatFactors`, which unpacks as `F, V`.

    Raises:
        InputError: If A cannot be read or has a negative entry, `dtype` is another type, or an
            entry of a factor is too large for it.

    Example:
        >>> float_factors("1 2; 3 6").F
        array([[1.],
               [3.]])
    """
    dtype = float_type(dtype)
    result = A if isinstance(A, Factors) else factorize(read_target(A), engine="fast")
    a = _rational(result._a.matrix, "A")
    f, v = (_rational(result._tables[name].matrix, name) for name in "FV")
    f_array, f_values, f_error = _rounded(f, "F", dtype)
    v_array, v_values, v_error = _rounded(v, "V", dtype)
    trial = Trial(a, f_values, v_values, rtol=Fraction(0))
    return FloatFactors(
        f_array,
        v_array,
        rounding_error=rational(max(f_error, v_error)),
        relative_error=rational(trial.relative_error),
    )


def entry_ranges(A: Any) -> tuple[ImmutableMatrix, ImmutableMatrix]:
    """The least and the greatest value of each entry of V, over all valid expansions.

    Each entry is bounded on its own, by a linear program. Where the two matrices agree, every
    correct implementation agrees.

    Args:
        A: A matrix, or its `Factorization`.

    Returns:
        Two exact matrices of V's shape, d × m: the least values, and the greatest.

    Raises:
        InputError: If A cannot be read, or has a negative entry.

    Example:
        >>> least, greatest = entry_ranges("1 1 1 1 1; 0 2 0 2 1; 0 0 2 2 1")
        >>> least[:, 4].T, greatest[:, 4].T
        (Matrix([[0, 0, 0, 0]]), Matrix([[5/2, 3/2, 3/2, 1]]))
    """
    result = A if isinstance(A, Factorization) else factorize(read_target(A), engine="fast")
    _rational(result._a.matrix, "A")
    solution = result._plain

    def bounds(greatest: bool) -> ImmutableMatrix:
        columns = (
            [entry_bound(solution, k, j, greatest) for k in range(solution.d)]
            for j in range(solution.a.width)
        )
        return to_sympy(Matrix.from_columns(solution.d, columns))

    return bounds(greatest=False), bounds(greatest=True)
