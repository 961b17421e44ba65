"""Takes an array of floats from whatever a solver returns."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Real
from typing import Any


class NotAnArray(Exception):
    """The solver's answer is no array of real numbers."""


def _is_real(entry: Any) -> bool:
    return isinstance(entry, Real) or getattr(entry, "is_real", False) is True


def read_array(value: Any) -> Any:
    """The value as an array of floats, in its own type if that is one. Text is never read."""
    import numpy as np

    kind = type(value).__name__
    if isinstance(value, np.ndarray):
        kind += f" of {value.dtype}"
    refusal = NotAnArray(f"Its type is {kind}, where an array of real numbers is needed")
    try:
        if isinstance(value, set | frozenset):
            value = list(value)
        array = np.asarray(value.toarray() if hasattr(value, "toarray") else value)
        if array.dtype.name in ("float32", "float64"):
            return array
        is_real = array.dtype.kind in "fiu" or all(map(_is_real, array.flat))
        if is_real:
            return array.astype(float)
    # The conversion runs the code of the answer's own class, which may raise anything.
    except Exception:
        raise refusal from None
    raise refusal


def needs_flattening(array: Any, dimensions: int) -> bool:
    """Whether a vector is wanted, and came as a row, a column, or a single number."""
    return dimensions == 1 and (array.ndim == 0 or (array.ndim == 2 and 1 in array.shape))


def leads_a_tuple(answer: Any, dimensions: int) -> bool:
    """Whether the answer is such as (x, rnorm) or (W, H, n_iter), and not itself the array.

    The first item of the array itself would have one dimension less.
    """
    if not isinstance(answer, tuple | list) or not answer:
        return False
    try:
        first = read_array(answer[0])
    except NotAnArray:
        return False
    # A column [[1], [2]] is a vector too, and its items are all alike.
    is_column = dimensions == 1 and all(isinstance(x, list) and len(x) == 1 for x in answer)
    return bool(first.ndim >= dimensions) and not is_column


def split(answer: Any, dimensions: int) -> tuple[Any, Sequence[Any]]:
    """What should be an array of so many dimensions, and the rest of the answer.

    SciPy's optimizers return an object with the attribute x.
    """
    if leads_a_tuple(answer, dimensions):
        return answer[0], answer[1:]
    return getattr(answer, "x", answer), ()


def residual_norm(rest: Sequence[Any]) -> float | None:
    """The rnorm of a pair (x, rnorm). Anything after x but one number could mean anything."""
    if len(rest) != 1:
        return None
    try:
        array = read_array(rest[0])
    except NotAnArray:
        return None
    return float(array.item()) if array.size == 1 else None
