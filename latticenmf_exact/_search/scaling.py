"""A matrix in floats, scaled so that the units of its rows and columns do not matter.

Scaling rows and columns by positive numbers only rescales the factors, but it decides what a least
squares fit neglects. So A is first divided into short integers, exactly. Those are then balanced in
floats, by their logarithms, so that entries beyond the range of floats do no harm.
This is the step "Scale" of docs/smallest.md.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from math import floor, inf, log2

import numpy as np

from .._exact.any_field import field_of, from_rows
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar
from .attempts import Attempts
from .short import shortened
from .stacked import Array, ExactFactors, split, squared_residual

# These were chosen, not derived. Any scaling is valid, so fewer sweeps only balance less well.
_MOST_FIT_SWEEPS = 200
_FIT_TOLERANCE = 1e-11
_SINKHORN_SWEEPS, _GENTLE_SWEEPS = 50, 2
# The sweeps diverge if one more would change the ratio of two rows' scales by this factor.
_DIVERGING = 1.15
# 2^100 and 2^-100 are well within the range of floats.
_SAFE_EXPONENT = 100


class BalancedMatrix:
    """An n × m nonnegative matrix A with no zero row or column, as short integers and as floats.

    A[i, j] = contents[i]·integers[i, j]·contents[n + j], exactly, and
    values[i, j] = units[i]·integers[i, j]·units[n + j], up to rounding.

    Attributes:
        n: The number of rows.
        field: A's number field, or None for ℚ.
        integers: A with the common factors of its rows and columns divided out. Where no such
            scaling makes A rational, these are short numbers of its field instead.
        contents: Those n + m factors, for the rows and then the columns.
        logs: The logarithms to base 2 of `integers`, (n, m), with −∞ for a zero.
        values: The balanced floats, (n, m), with spectral norm 1.
        log_units: The logarithms to base 2 of `units`, (n + m,).
        has_faded_entries: Whether the sums could not be evened out, as when a row has too few
            nonzero entries. Trying then takes other entries towards 0, where floats lose them.
    """

    def __init__(self, a: Matrix, gently: bool = False) -> None:
        """Balance A. `gently` stops so early that no entry fades."""
        self.integers, self.contents = shortened(a)
        self.n, self.field = a.height, field_of(a.columns[:1])
        near = self.integers.approximation()
        pairs = zip(near.columns, near.denominators, strict=True)
        self.logs = np.array(
            [[log2(x) - log2(q) if x else -inf for x in column] for column, q in pairs]
        ).T
        row_logs, column_logs = _within_range(self.logs, *_centring_shifts(self.logs))
        values = np.exp2(self.logs + row_logs[:, None] + column_logs)
        # A few large entries could still dominate, so the sums are evened out too.
        sweeps = _GENTLE_SWEEPS if gently else _SINKHORN_SWEEPS
        row_scales, column_scales = _sinkhorn_scales(values, sweeps)
        next_change = row_scales * (values @ column_scales)
        self.has_faded_entries = not gently and next_change.max() > _DIVERGING * next_change.min()
        values *= np.outer(row_scales, column_scales)
        norm = np.linalg.norm(values, 2)
        self.values = values / norm
        self.log_units = np.concatenate(
            [row_logs + np.log2(row_scales / norm), column_logs + np.log2(column_scales)]
        )

    @cached_property
    def units(self) -> list[Fraction]:
        """The n + m scales that take `integers` to `values`. Floats might not hold them."""
        return list(map(_power_of_two, self.log_units.tolist()))

    def in_fractions(self, bits: int) -> Array:
        """`values` in fractions, (n, m): exactly if `integers` is rational, else to these bits."""
        rows = self.integers.rows()
        if not self.integers.is_rational:
            from .._exact.algebraic.relations import to_bits

            rows = [[to_bits(x, bits) for x in row] for row in rows]  # type: ignore[arg-type]
        return np.array(rows) * self._unit_products

    @cached_property
    def _unit_products(self) -> Array:
        return np.outer(*split(np.array(self.units), self.n))

    def attempts(self, batch: Array, converged: Array) -> Attempts:
        """A summary of polished points (count, d, n + m), with negative entries taken as 0."""
        squares = squared_residual(self.values, batch.clip(0)) / (self.values**2).sum()
        least = float(np.nan_to_num(squares, nan=1).min())
        return Attempts(len(batch), least**0.5, bool(converged.any()))

    def unscaled(self, f: Matrix, v: Matrix) -> ExactFactors:
        """From factors of `integers`, those of A."""
        of_rows, of_columns = self.contents[: self.n], self.contents[self.n :]
        if self.field is not None:
            # The factors may be rational or in another field, which a product takes care of.
            return _diagonal(of_rows) @ f, v @ _diagonal(of_columns)
        return f.transpose().scale_columns(of_rows).transpose(), v.scale_columns(of_columns)


def _diagonal(entries: list[Scalar]) -> Matrix:
    size = len(entries)
    return from_rows([[x if i == j else 0 for j in range(size)] for i, x in enumerate(entries)])


def _power_of_two(exponent: float) -> Fraction:
    """2^exponent to a float's precision, however large the exponent."""
    return Fraction(2.0 ** (exponent % 1)) * Fraction(2) ** floor(exponent)


def _centring_shifts(logs: Array) -> tuple[Array, Array]:
    """Shifts p (n,) and q (m,) that minimise Σ (logs[i, j] + p[i] + q[j])² over finite entries.

    At the minimum, the shifted logarithms are the same for every rescaled copy of the matrix.
    It is approached by minimising over p and over q in turn.
    """
    finite = np.isfinite(logs)
    known = np.where(finite, logs, 0)
    row_logs, column_logs = np.zeros(logs.shape[0]), np.zeros(logs.shape[1])
    for _ in range(_MOST_FIT_SWEEPS):
        before = row_logs
        row_logs = -(known.sum(1) + finite @ column_logs) / finite.sum(1)
        column_logs = -(known.sum(0) + row_logs @ finite) / finite.sum(0)
        if abs(row_logs - before).max() < _FIT_TOLERANCE:
            break
    return row_logs, column_logs


def _within_range(logs: Array, row_logs: Array, column_logs: Array) -> tuple[Array, Array]:
    """The shifts of the rows and columns, changed so that floats can hold the shifted matrix.

    No entry then exceeds 1, each column has an entry 1, and each row one of at least 2^-100.
    So nothing overflows, and no row or column underflows to zero.
    """
    # Lowering all rows alike changes no final entry, since the columns' shifts then make up for it.
    excess = (logs + row_logs[:, None] + column_logs).max() - _SAFE_EXPONENT
    row_logs = row_logs - max(0, excess)
    column_logs = -(logs + row_logs[:, None]).max(0)
    # Each column now has the largest entry 1. Raise any row whose largest is below 2^-100 to that.
    row_maxima = (logs + row_logs[:, None] + column_logs).max(1)
    return row_logs - np.minimum(row_maxima + _SAFE_EXPONENT, 0), column_logs


def _sinkhorn_scales(values: Array, sweeps: int) -> tuple[Array, Array]:
    """Scales (n,) and (m,) that even out the sums of the rows, and those of the columns.

    This is Sinkhorn's iteration, which makes the rows and the columns sum to 1 in turn.
    """
    row_scales, column_scales = np.ones(values.shape[0]), np.ones(values.shape[1])
    for _ in range(sweeps):
        row_scales = 1 / (values @ column_scales)
        column_scales = 1 / (row_scales @ values)
    return row_scales, column_scales
