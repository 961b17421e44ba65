"""How much weight a vertex can get, over all convex expansions of a point: a linear program."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .._exact.any_field import maximize
from .._exact.numbers import Vector


def extreme_weight(vertices: Sequence[Vector], point: Vector, k: int, greatest: bool) -> Fraction:
    """The least or greatest ξ_k, over the ξ ≥ 0 with Σ ξ_j·P_j = p. The point must be in the hull.

    P_j and p are the given vectors, each divided by its sum. Let the cost c_j be 0, except that
    c_k is 1 for the least weight and −1 for the greatest.

    By duality the least c·ξ is the greatest h·p, over the functionals h with h·P_j ≤ c_j.
    That program has one variable for each coordinate, however many vertices there are.
    """
    cost = -1 if greatest else 1
    # The row (b, *a) means b + a·h ≥ 0. Each constraint is multiplied by the sum of its vertex.
    rows = []
    for j, vertex in enumerate(vertices):
        bound = cost * sum(vertex) if j == k else 0
        rows.append((bound, *(-x for x in vertex)))
    h = maximize(point, rows)
    least_cost = sum((x * y for x, y in zip(h, point, strict=True)), Fraction(0)) / sum(point)
    return cost * least_cost
