"""The vertices of a point set and the expansions in them, over any ordered field.

These are the method's steps 4 and 6 where the points are not rational. A point is a nonnegative
vector whose r coordinates sum to 1, and the points span. An expansion of one is a list of weights
ξ ≥ 0, one for each vertex P_k, with Σ ξ_k·P_k = point. The rules are those of
proofs/expansions.md, and proofs/ordered-fields.md says why they carry over.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from .._errors import VerificationError
from .._exact.numbers import Scalar, Vector, dot
from .._exact.ordered.elimination import coordinates
from .._exact.ordered.simplex import Combinations
from .._runtime.work import Work
from .plane import convex_polygon
from .points import Weights

_OUTSIDE = "a point lies outside the hull of the vertices"


def vertices(points: Sequence[Vector], work: Work) -> list[int]:
    """The indices of the vertices among distinct points, in any order.

    Above the plane this is Clarkson's method. While a functional separates a point from the
    vertices that are known, the highest point under it is a new one.
    """
    indices = range(len(points))
    rank = len(points[0]) if points else 0
    if len(points) == rank:
        return list(indices)
    if rank == 3:
        return convex_polygon(points)
    found: list[int] = []
    for p in indices:
        work.report("vertices", p, len(points))
        while p not in found:
            h = Combinations([points[q] for q in found], points[p]).separator
            if h is None:
                break
            # The highest points span a face, and the lexicographically last is a corner of it.
            _, _, highest = max((dot(h, points[q]), points[q], q) for q in indices)
            found.append(highest)
    work.report("vertices", len(points), len(points))
    return found


def expansion(rule: str, corners: Sequence[Vector], point: Vector) -> list[Scalar]:
    """The expansion of a point of the hull in its vertices, `corners`, that the rule picks."""
    if point in corners:
        return [1 if corner == point else 0 for corner in corners]
    # A simplex leaves no choice, so the cheapest rule serves for all.
    if rule == "lexicographic" or len(corners) == len(point):
        return _lexicographic(corners, point)
    if rule == "sparsest":
        return _sparsest(corners, point)
    return _least_norm(corners, point)


def any_expansion(generators: Sequence[Vector], point: Vector) -> Weights | None:
    """The positive weights, by position, of one expansion in any points; None if there is none."""
    program = Combinations(generators, point)
    if program.separator is not None:
        return None
    return {k: weight for k, weight in enumerate(program.solution()) if weight}


def _expansions(corners: Sequence[Vector], point: Vector) -> Combinations:
    """All the expansions of the point, as the solutions of a linear program."""
    program = Combinations(corners, point)
    if program.separator is not None:
        raise VerificationError(_OUTSIDE)
    return program


def _lexicographic(corners: Sequence[Vector], point: Vector) -> list[Scalar]:
    """The expansion with the least weight on the last vertex, then on the one before, and so on."""
    program = _expansions(corners, point)
    for k in reversed(range(len(point), len(corners))):
        program.minimize({k: 1})
        program.keep_optimal()
    # The first r vertices are independent, so the other weights decide theirs.
    return program.solution()


def _sparsest(corners: Sequence[Vector], point: Vector) -> list[Scalar]:
    """The expansion on the first set of vertices that holds the point, which is not a vertex.

    Sets are tried by size, and then in lexicographic order. A smallest one is independent.
    """
    for size in range(2, len(point) + 1):
        for subset in combinations(range(len(corners)), size):
            solution = coordinates([corners[k] for k in subset], [point])
            if solution is not None and all(weight >= 0 for weight in solution[0]):
                weights = dict(zip(subset, solution[0], strict=True))
                return [weights.get(k, 0) for k in range(len(corners))]
    raise VerificationError(_OUTSIDE)


def _least_norm(corners: Sequence[Vector], point: Vector) -> list[Scalar]:
    """The expansion with the least Σ ξ_k², by the primal active-set method.

    It is the one with ξ_k = max(0, λ·P_k) for some λ. The weights move towards the shortest
    solution on a spanning set of `free` vertices, and a vertex whose weight reaches 0 on the way
    leaves that set. If they arrive, a vertex with λ·P_k > 0 joins it.
    """
    xi = _expansions(corners, point).solution()
    free = set(range(len(corners)))
    while True:
        # With the free vertices as the columns of S, the shortest x with Sx = point is Sᵀλ.
        rows_of_s = list(zip(*(corners[k] for k in sorted(free)), strict=True))
        multipliers = coordinates([[dot(u, v) for u in rows_of_s] for v in rows_of_s], [point])
        assert multipliers is not None, "the free vertices span"
        heights = [dot(multipliers[0], corner) for corner in corners]
        aim = [height if k in free else 0 for k, height in enumerate(heights)]
        stops = [(xi[k] / (xi[k] - x), k) for k, x in enumerate(aim) if x < 0]
        if stops:
            share, blocking = min(stops)
            xi = [w + share * (x - w) for w, x in zip(xi, aim, strict=True)]
            free.remove(blocking)
            continue
        xi = aim
        entering = next((k for k, x in enumerate(heights) if k not in free and x > 0), None)
        if entering is None:
            return xi
        free.add(entering)
