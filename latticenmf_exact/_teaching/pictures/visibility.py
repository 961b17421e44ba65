"""What a viewer sees of a polytope: which edges are behind it, and its outline on the page."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from ..._exact.numbers import Vector
from ..._geometry.boundary import Boundary
from ..._geometry.plane import convex_polygon
from .affine import Point, mean, minus
from .views import Spot, View

# Positions are rounded to this many steps for each unit of the page, far finer than can be seen.
_GRID = 10**6


def _faces_viewer(p: Point, q: Point, s: Point) -> bool:
    """Whether the facet through three points faces the viewer, if the origin is inside the body.

    The third coordinate grows towards the viewer. The facet has the normal n = q×s + s×p + p×q,
    which points outwards exactly when n·p = det(p, q, s) is positive. So the outward normal points
    to the viewer when that determinant and n's third coordinate have the same sign.
    """
    # The third coordinates of the cross products, which are also cofactors of the determinant.
    cofactors = [u[0] * v[1] - u[1] * v[0] for u, v in ((q, s), (s, p), (p, q))]
    determinant = sum(c * u[2] for c, u in zip(cofactors, (p, q, s), strict=True))
    return bool(sum(cofactors) * determinant > 0)


def hidden_edges(view: View, boundary: Boundary) -> set[tuple[int, int]]:
    """For rank 4: the edges, as pairs of vertex indices, on no facet that faces the viewer.

    This is exact, since floats would lose the plane of a facet whose vertices almost coincide.
    """
    places = [view.coordinates(vertex) for vertex in boundary.vertices]
    centre = mean(places)
    centred = [minus(place, centre) for place in places]
    hidden = set(boundary.edges)
    for on_facet in boundary.corners:
        # No three vertices are collinear, so any three of a facet span its plane.
        if _faces_viewer(*(centred[k] for k in on_facet[:3])):
            hidden -= set(combinations(on_facet, 2))
    return hidden


def _on_grid(spot: Spot) -> tuple[int, int]:
    x, y = spot
    return round(x * _GRID), round(y * _GRID)


def outline(view: View, vertices: Sequence[Vector]) -> list[Vector]:
    """The vertices on the rim of the polytope's shadow on the page, in their order around it."""
    vertex_at = {_on_grid(view.spot(vertex)): vertex for vertex in vertices}
    # `convex_polygon` takes distinct points of the plane as nonnegative integer vectors (x, y, 1).
    low = min(map(min, vertex_at))
    rim = convex_polygon([(x - low, y - low, 1) for x, y in vertex_at])
    if not rim:
        return list(vertices)
    distinct = list(vertex_at.values())
    return [distinct[k] for k in rim]
