"""Orientation and convex hulls in the plane, in homogeneous coordinates.

The vector (x, y, z), over any ordered field, stands for the point (x, y) / (x + y + z), whose
denominator is positive. So the determinant of three vectors has the sign of their triangle's area.
"""

from __future__ import annotations

from collections.abc import Sequence

from .._exact.any_field import independent_vectors
from .._exact.numbers import Vector, dot
from .points import ascending


def cross(p: Vector, q: Vector) -> Vector:
    """The cross product: the line from p to q, as a functional that is positive on its left."""
    return (p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0])


def _orientation(p: Vector, q: Vector, s: Vector) -> int:
    """det(p, q, s): positive if the path p, q, s turns left, and zero if they are on one line."""
    (a, b, c), (d, e, f), (x, y, z) = p, q, s
    return x * (b * f - c * e) + y * (c * d - a * f) + z * (a * e - b * d)


def _convex_chain(points: Sequence[Vector], path: list[int]) -> list[int]:
    """What is left of a sorted path of indices, once every point with no left turn is dropped."""
    chain: list[int] = []
    for i in path:
        while len(chain) > 1 and _orientation(points[chain[-2]], points[chain[-1]], points[i]) <= 0:
            chain.pop()
        chain.append(i)
    return chain


def convex_polygon(points: Sequence[Vector]) -> list[int]:
    """The indices of the vertices of the hull of two or more distinct points, anticlockwise.

    This is Andrew's monotone chain. The first and last points in lexicographic order are vertices.
    The lower chain runs from one to the other, and the upper chain runs back.
    """
    # `ascending` sorts by the points of the plane, lexicographically, and not by their vectors.
    first, *between, last = ascending(points, range(len(points)))
    # Each chain needs only the points on its own side of the line between the two ends.
    line = cross(points[first], points[last])
    below, above = [], []
    for i in between:
        if dot(line, points[i]) > 0:
            above.append(i)
        else:
            below.append(i)
    lower = _convex_chain(points, [first, *below, last])
    upper = _convex_chain(points, [last, *reversed(above), first])
    # Each chain ends where the other begins.
    return lower[:-1] + upper[:-1]


def around(polygon: Sequence[Vector]) -> list[tuple[Vector, Vector]]:
    """Each vertex with the next, and the last with the first."""
    return list(zip(polygon, [*polygon[1:], polygon[0]], strict=True))


def hull_by_insertion(vectors: Sequence[Vector]) -> list[Vector]:
    """The extreme ones among vectors that span a cone with no line in it, anticlockwise.

    Unlike `convex_polygon`, this takes quadratic time. But it compares no coordinates, and asks
    only how three points turn. Those signs change far less often as points move with a parameter.
    """
    polygon = [vectors[k] for k in independent_vectors(vectors)]
    if _orientation(*polygon) < 0:
        polygon.reverse()
    for point in vectors:
        sides = [_orientation(p, q, point) for p, q in around(polygon)]
        if not any(side < 0 for side in sides):
            continue
        # The edges with the point on their line or beyond it form one run, which it replaces.
        stays = [side > 0 for side in sides]
        first = next(k for k in range(len(polygon)) if stays[k] and not stays[k - 1])
        polygon = [*(polygon[first:] + polygon[:first])[: stays.count(True) + 1], point]
    return polygon
