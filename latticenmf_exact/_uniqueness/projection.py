"""The projection of a vector on a cone {d : g·d ≥ 0 for each constraint g}.

By Moreau's decomposition, the projection p of x is the shortest vector x + G·w with w ≥ 0, where
the columns of G are the constraints. It has x·p = ‖p‖², so it is 0 just if x is nowhere positive on
the cone. See proofs/uniqueness.md, "Rigidity".
"""

from __future__ import annotations

from .._exact.any_field import from_columns, in_one_field
from .._exact.matrix import Matrix
from .._exact.nnls import least_squares
from .._exact.numbers import Vector, dot


def projected_direction(x: Vector, constraints: list[Vector]) -> Vector | None:
    """The direction of x's projection, which is the zero vector if that is 0.

    Over ℚ it is always found. Over a larger field, None means that approximations misled.
    """
    g, start = in_one_field(from_columns(len(x), constraints), from_columns(len(x), [x]))
    # The w ≥ 0 for which G·w is nearest to −x. Over ℚ it is exact.
    weights = least_squares(g.approximation(), start.approximation().scale_columns([-1]))
    if g.is_rational:
        return g.direction((start + g @ weights).columns[0])

    used = [k for k, weight in enumerate(weights.columns[0]) if weight]
    p = _shortest(start, g.take_columns(used))
    # With w ≥ 0 and p orthogonal to the constraints that it uses, only this is left to check.
    if p is None or any(dot(constraint, p) < 0 for constraint in constraints):
        return None
    return g.direction(p)


def _shortest(x: Matrix, g: Matrix) -> Vector | None:
    """The shortest x + G·w, from the normal equations, if its w is unique and nonnegative."""
    g_transposed = g.transpose()
    try:
        weights = (g_transposed @ g).solve(g_transposed @ x).scale_columns([-1])
    except ZeroDivisionError:  # The columns of G are dependent.
        return None
    return (x + g @ weights).columns[0] if weights.is_nonnegative else None
