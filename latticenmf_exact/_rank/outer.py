"""Upper bounds from generators outside A's columns, but nonnegative and within their span.

A `Solution` is the lattice-subspace method's factorization of A. It gives each vector of the column
space r coordinates z, its entries in the basic rows; the vector is Cz, for the n × r matrix C of
`coefficients()`. K is the convex hull of the z of A's nonzero columns, each scaled to sum to 1.
Points count only up to a positive scale, and K lies in the *outer cone* {z : Cz ≥ 0}.
Any points of the outer cone that hold K in their hull give the columns of a nonnegative F.

The factors are multiplied out, so they need no proof. For the two polygons, see
proofs/nonnegative-rank.md, "Rank 3: nested polygons".
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from .._exact.any_field import extreme_rays, from_columns, on_ray
from .._exact.cdd_adapter import most_facets
from .._exact.numbers import Vector
from .._factors.budget import BudgetSpentError
from .._geometry.expansions import expander
from .._geometry.nested import NestedPolygons
from .._geometry.plane import convex_polygon
from .._geometry.points import ascending
from .._method.solution import Solution
from .._method.steps import factor
from .evidence import Upper


def nested_polygons(solution: Solution) -> NestedPolygons:
    """For rank 3: K, inside the polygon of all points that stand for a nonnegative column."""
    inner, outer = solution.vertices(), extreme_rays(_inequalities(solution))
    return NestedPolygons(
        [inner[k] for k in convex_polygon(inner)], [outer[k] for k in convex_polygon(outer)]
    )


def outer_cone(solution: Solution, budget: int) -> Upper:
    """Factors from the extreme rays of the outer cone, less those not needed to hold K.

    Each of the two stages is refused beforehand if a rough count of its steps exceeds the budget.
    """
    inequalities, vertices, r = _inequalities(solution), solution.vertices(), solution.r
    allowed = budget / solution.a.work_per_number
    # By polarity, the upper bound theorem limits the rays of a cone with so many facets.
    most_rays = most_facets(len(inequalities), r - 1)
    # The double description cannot be stopped, so it must be affordable at its worst.
    if most_rays * len(inequalities) * r > allowed:
        raise BudgetSpentError(f"it could have {most_rays:,} extreme rays")
    rays = extreme_rays(inequalities)
    if (len(rays) + len(vertices)) * len(vertices) * r**2 > allowed:
        raise BudgetSpentError(f"it has {len(rays):,} extreme rays to choose from")
    # The lexicographic order of the rays, each scaled to sum to 1, settles later ties.
    ordered = [rays[k] for k in ascending(rays, range(len(rays)))]
    return from_generators("outer-cone", solution, _needed_rays(ordered, vertices))


def from_generators(method: str, solution: Solution, generators: Sequence[Vector]) -> Upper:
    """Factors of A, with at most one component for each generator.

    The generators are points of the outer cone that hold K in their hull.
    The generators' vectors are appended to A as columns. The wider matrix has its extreme columns
    among them, so the method builds F from those, and the first m columns of its V serve for A.
    """
    a = solution.a
    vectors = solution.coefficients() @ from_columns(solution.r, generators)
    # Only their directions matter, so their denominators are dropped.
    wider = factor(a.beside(from_columns(a.height, vectors.columns)))
    return Upper(method, wider.f, wider.v.take_columns(range(a.width)))


def _inequalities(solution: Solution) -> list[Vector]:
    """The outer cone, as the h with h·z ≥ 0: the distinct directions of C's nonzero rows."""
    return sorted({on_ray(row) for row in solution.coefficients().rows() if any(row)})


def _needed_rays(rays: list[Vector], vertices: list[Vector]) -> list[Vector]:
    """Some of the rays that still hold the vertices in their cone, and of which none can go.

    Each ray in turn, the least used first, is dropped if the vertices that use it can be expanded
    in the rest. That need not give the fewest rays.
    """
    uses = _rays_used(rays, vertices)
    assert uses is not None, "the outer cone holds K"
    times_used = Counter(ray for used in uses.values() for ray in used)
    for ray in sorted(rays, key=lambda ray: times_used[ray]):
        others = [other for other in rays if other != ray]
        affected = [vertex for vertex, used in uses.items() if ray in used]
        new_uses = _rays_used(others, affected) if affected else {}
        if new_uses is not None:
            rays = others
            uses.update(new_uses)
    return rays


def _rays_used(rays: list[Vector], points: list[Vector]) -> dict[Vector, set[Vector]] | None:
    """For each point, the rays in one expansion of it; or None if a point is outside their cone."""
    expansion = expander(rays)
    uses = {}
    for point in points:
        # An expansion: positive weights, by position in `rays`, that combine to the point's ray.
        weights = expansion(point)
        if weights is None:
            return None
        uses[point] = {rays[k] for k in weights}
    return uses
