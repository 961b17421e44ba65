"""Reads A, its mask and the factors for `assess`, and refuses what the loss cannot take.

A sparse matrix of SciPy is read by its stored entries, and is never filled in. With a fixed factor,
a vector stands for the one row or column that fits.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from numbers import Number
from typing import Any

from ...._errors import InputError
from ...._exact.numbers import brief
from ...._factors.arrangements import shape_mismatch
from ...._formats.grid import Table
from ...._formats.options import Options
from ...._formats.read import shared
from ...._results.labels import lined_up
from ..._trials.api import as_given, read_binary
from ..._trials.wording import place
from ..loss import Loss
from ..observed import Column, Observed

_DEFAULTS = Options()
# NumPy's codes for the kinds of entries: truth values, and the real numbers.
_BOOLEAN, _REAL = "b", "iuf"


@dataclass(frozen=True)
class _Data:
    """A or a mask as it was read."""

    entries: Observed
    # Its labels, doubts and precision. For a sparse matrix, this has no rows.
    table: Table
    # The places of NaN, infinite and missing entries, which stand as 0.
    nonfinite: list[tuple[int, int]]

    def transposed(self) -> _Data:
        nonfinite = [(j, i) for i, j in self.nonfinite]
        return _Data(self.entries.transposed, self.table.transposed(), nonfinite)


@dataclass(frozen=True)
class Problem:
    """The seen entries of A, and the factors, lined up with it."""

    a: Observed
    a_table: Table
    w: Table
    h: Table
    doubts: tuple[str, ...]
    # The shape in which the free factor was given, if it is a vector.
    vector_shape: tuple[int, ...] | None


def read_with_gaps(source: Any, options: Options = _DEFAULTS, name: str = "A") -> Table:
    """A matrix with each float at its binary value. A missing entry may be NaN, NA or empty."""
    return read_binary(source, replace(options, allow_nonfinite=True, allow_missing=True), name)


def _is_flat(source: Any) -> bool:
    """Whether this is an array of one dimension, or a list of numbers."""
    if isinstance(source, list | tuple):
        return bool(source) and all(isinstance(x, Number) or _is_array_scalar(x) for x in source)
    return getattr(source, "ndim", None) == 1


def _is_array_scalar(value: Any) -> bool:
    return getattr(value, "ndim", None) == 0


def _as_row(source: Any) -> Any:
    """A flat source as a matrix of one row, and any other as it is."""
    if not _is_flat(source):
        return source
    if hasattr(source, "to_frame"):  # pandas
        return source.to_frame(0).T
    return source.reshape((1, -1)) if hasattr(source, "reshape") else [source]


def _read_sparse(source: Any, name: str) -> _Data:
    """A sparse matrix of SciPy. Duplicates are added in its own type, as a solver sees them."""
    if len(source.shape) != 2 or 0 in source.shape:
        raise InputError(f"{name} must have rows and columns, but its shape is {source.shape}")
    if source.dtype.kind not in _BOOLEAN + _REAL:
        raise InputError(f"{name} must hold real numbers, but its type is {source.dtype}")
    matrix = source.tocsc(copy=True)
    matrix.sum_duplicates()
    # One more zero, so that there is a number to read even if none is stored.
    values = _with_truth_as_numbers(matrix.data).copy()
    values.resize((len(values) + 1, 1), refcheck=False)
    table = read_with_gaps(values, name=name)

    (numerators,), (denominator,) = table.matrix.columns, table.matrix.denominators
    rows, starts = matrix.indices.tolist(), matrix.indptr.tolist()
    columns = [Column.of(rows[s:t], numerators[s:t], denominator) for s, t in pairwise(starts)]
    nonfinite = [
        (rows[s], int(matrix.indptr.searchsorted(s, side="right")) - 1) for s, _ in table.nonfinite
    ]
    without_rows = Table((), significant=table.significant, float_bytes=table.float_bytes)
    return _Data(Observed(source.shape[0], columns), without_rows, nonfinite)


def _with_truth_as_numbers(source: Any) -> Any:
    """An array, a DataFrame or a nested list of truth values as 0 and 1; any other as it is."""
    import numpy as np

    if isinstance(source, list | tuple):
        return list(map(_with_truth_as_numbers, source))
    if isinstance(source, bool | np.bool_):
        return int(source)
    if hasattr(source, "astype") and np.asarray(source).dtype.kind == _BOOLEAN:
        return source.astype("uint8")
    return source


def _read_data(source: Any, name: str) -> _Data:
    """A dense, sparse or masked matrix."""
    if hasattr(source, "tocsc"):
        return _read_sparse(source, name)
    is_masked = hasattr(source, "mask") and hasattr(source, "filled")
    table = read_with_gaps(source.filled(0) if is_masked else source, name=name)
    entries = Observed.from_matrix(table.matrix)
    if is_masked:
        import numpy as np

        seen = ~np.ma.getmaskarray(source)
        entries = entries.restricted([np.flatnonzero(column).tolist() for column in seen.T])
    return _Data(entries, table, list(table.nonfinite))


def _read_mask(mask: Any, a: _Data) -> _Data:
    """The mask, checked to hold only 0 and 1, and to have the shape and the labels of A."""
    mask = _as_row(mask)
    data = _read_data(mask if hasattr(mask, "tocsc") else _with_truth_as_numbers(mask), "mask")
    if 1 in a.entries.shape and data.entries.shape == a.entries.shape[::-1]:
        data = data.transposed()
    (height, width), (n, m) = data.entries.shape, a.entries.shape
    if (height, width) != (n, m):
        raise InputError(f"the mask is {height} × {width}, but A is {n} × {m}")
    wrong = list(data.nonfinite)
    for j, column in enumerate(data.entries.columns):
        pairs = zip(column.rows, column.numerators, strict=True)
        wrong += [(i, j) for i, x in pairs if x != column.denominator]
    if wrong:
        raise InputError(f"the mask must hold only 0 and 1, but {place(*min(wrong))} does not")
    for lines, own, wanted in (
        ("rows", data.table.row_labels, a.table.row_labels),
        ("columns", data.table.column_labels, a.table.column_labels),
    ):
        if own and wanted and own != wanted:
            raise InputError(f"the {lines} of the mask must have the labels of A's, in their order")
    return data


def _needs_turning(shape: tuple[int, int], wanted: tuple[int, int]) -> bool:
    return shape != wanted and shape == wanted[::-1]


def _with_vectors_turned(a: _Data, w: Table, h: Table, fixed: str) -> tuple[_Data, Table, Table]:
    """A and the free factor as columns if W is fixed, and as rows if H is, where only that fits."""
    (n, k), (inner, m) = w.matrix.shape, h.matrix.shape
    a_shape = (n, 1) if fixed == "W" else (1, m)
    if _needs_turning(a.entries.shape, a_shape):
        a = a.transposed()
    if a.entries.shape == a_shape:
        if fixed == "W" and _needs_turning((inner, m), (k, 1)):
            h = h.transposed()
        if fixed == "H" and _needs_turning((n, k), (1, inner)):
            w = w.transposed()
    return a, w, h


def _check_seen_entries(seen: Observed, nonfinite: list[tuple[int, int]]) -> None:
    """Refuse a NaN or an infinity that is not masked, and a mask that leaves nothing."""
    suspects: dict[int, set[int]] = {}
    for i, j in nonfinite:
        suspects.setdefault(j, set()).add(i)
    exposed = [(i, j) for j, rows in suspects.items() for i in rows.intersection(seen.seen_rows(j))]
    if exposed:
        raise InputError(
            f"A: {place(*min(exposed))} is NaN or infinite or missing, not a finite number; to "
            "leave it out, give a mask that is 0 there and 1 where A was seen"
        )
    if not any(map(seen.seen_rows, range(seen.width))):
        raise InputError("the mask hides every entry of A; it must be 1 where A was seen")


def read_problem(A: Any, W: Any, H: Any, mask: Any, fixed: str | None) -> Problem:
    """The arguments of `assess`. The factors may still hold NaN, or have the wrong shapes."""
    free = W if fixed == "H" else H
    flat_shape = (-1,) if fixed and _is_flat(free) else None
    if fixed:
        A = _as_row(A)
        W, H = (_as_row(W), H) if fixed == "H" else (W, _as_row(H))
    A, W, H = shared((A, W, H), "AWH")
    a = _read_data(A, "A")
    w, h = read_binary(W, as_given(_DEFAULTS), "W"), read_binary(H, as_given(_DEFAULTS), "H")
    vector_shape: tuple[int, ...] | None = None
    if fixed:
        vector_shape = flat_shape or (w if fixed == "H" else h).matrix.shape
        a, w, h = _with_vectors_turned(a, w, h, fixed)

    seen, doubts = a.entries, a.table.doubts
    if mask is not None:
        ones = _read_mask(mask, a)
        seen = seen.restricted([column.rows for column in ones.entries.columns])
        doubts += ones.table.doubts
    _check_seen_entries(seen, a.nonfinite)
    # Missing entries would mislead the hint at another arrangement, which needs A's rows.
    w, h = lined_up(a.table if seen.is_complete else replace(a.table, rows=()), w, h, "WH")
    return Problem(seen, a.table, w, h, doubts + w.doubts + h.doubts, vector_shape)


def _check_domain(a: Observed, loss: Loss) -> None:
    """Refuse a negative entry of A, and for β ≤ 0 a zero, where the divergence is undefined."""
    for j, column in enumerate(a.columns):
        if min(column.numerators, default=0) < 0:
            i, _, entry = next(found for found in a.entries() if found[2] < 0)
            raise InputError(
                f"{place(i, j)} of A is negative, {brief(entry)}; only the Frobenius loss is "
                "defined there"
            )
        if loss.beta <= 0 and len(column.rows) < len(a.seen_rows(j)):
            i = min(set(a.seen_rows(j)).difference(column.rows))
            raise InputError(
                f"{place(i, j)} of A is zero, where the divergence with β = {brief(loss.beta)} is "
                "undefined; mask the zeros, or use a positive β"
            )


def check_problem(problem: Problem, loss: Loss, fixed: str | None) -> None:
    """Refuse shapes that do not fit, and data at which the loss is undefined."""
    if mismatch := shape_mismatch(problem.a, problem.w.matrix, problem.h.matrix, "WH"):
        raise InputError(mismatch)
    if loss.is_quadratic:
        return
    _check_domain(problem.a, loss)
    given = problem.w if fixed == "W" else problem.h
    if fixed and not given.matrix.is_nonnegative:
        i, j, entry = given.matrix.negative_entries()[0]
        raise InputError(
            f"{place(i, j)} of the fixed {fixed} is negative, {brief(entry)}; only the Frobenius "
            "loss allows that"
        )
