"""The values that an entry of V can take, over all valid expansions.

y is the sum of r independent rows of A, for its rank r, and β(i) is column i of those over y(i).
K is the convex hull of the β(i). The node of each of its d vertices P_k is the first column there.

Where K is not a simplex, a point β(i) can have many convex expansions ξ in the vertices P_k. Each
gives the same F, and V[k, i] = c_k·ξ_k(i)·y(i) with a constant c_k > 0. So the range of an entry is
that of one weight, which a linear program finds. See "A = FV" in proofs/factorization.md.
"""

from __future__ import annotations

from fractions import Fraction

from .._exact.numbers import Scalar
from .._geometry.ranges import extreme_weight
from .solution import Solution


def entry_bound(solution: Solution, k: int, i: int, greatest: bool) -> Scalar:
    """The least or the greatest V[k, i] over all expansions of column i."""
    beta, v = solution.beta, solution.v
    point = beta.point_of[i]
    # There is no choice in a simplex, for a zero column, or at a vertex.
    if solution.d == solution.r or point is None or beta.first_column[point] in solution.nodes:
        return v[k, i]
    if not greatest and v[k, i] == 0:
        return Fraction(0)
    # The least or greatest ξ_k. These vectors stand for their multiples that sum to 1.
    xi_k = extreme_weight(solution.vertices(), beta.points[point], k, greatest)
    # At its own node ξ_k is 1, which shows the constant.
    node = solution.nodes[k]
    c_k = v[k, node] / beta.y(node)
    return c_k * xi_k * beta.y(i)


def is_unique(solution: Solution, i: int) -> bool:
    """Whether column i has only one expansion.

    Weights sum to 1, so any other expansion gives less to some vertex that this one uses. There is
    therefore no other exactly when each positive weight is already the least that it can be.
    """
    # Its keys are the vertices k with ξ_k(i) > 0.
    used = solution.expansions.weights[i]
    return all(entry_bound(solution, k, i, greatest=False) == solution.v[k, i] for k in used)
