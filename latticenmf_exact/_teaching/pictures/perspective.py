"""A view that is chosen from the points, in which a regular polygon looks regular.

β divides each column by its sum over the basic rows. That favours those rows, and so distorts K:
the slack matrix of a regular octagon gives a lopsided one. Dividing by the sum over all rows cuts
the same cone with another plane. It shows K in perspective: lines stay straight, and what lies on
or inside what is unchanged, but a midpoint need not stay one.

An affine map of that plane then spreads the vertices equally in all directions. It is unique up to
rotations and scale, so every affine symmetry of the polytope becomes a rigid one.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._exact.numbers import Vector, approximation
from ..._geometry.plane import convex_polygon
from ..._method.solution import Solution
from .affine import (
    Point,
    dot,
    dual_basis,
    minus,
    orthogonal_directions,
    product,
    rational_rows,
)
from .views import View, clearest, on_plane, views_of_space

Array = Any

_REMARK = "in perspective: columns of A scaled to sum to 1, and spread evenly"


def column_sums(solution: Solution) -> Point:
    """The functional that takes a point to the sum of the column that it stands for.

    It is positive on every point whose column is nonnegative, and so on the outer polygon too.
    """
    c = solution.coefficients()
    return tuple(c.column_sum(k) for k in range(c.width))


def _evening(cloud: Array) -> Array:
    """The matrix that gives these points, one in each row, one variance in all directions."""
    _, spreads, components = np.linalg.svd(cloud - cloud.mean(axis=0), full_matrices=False)
    return components / spreads[:, None]


def _standing(cloud: Array, base: Sequence[int]) -> Array:
    """The orthogonal matrix that lays the `base` points level, with the cloud's middle above them.

    The base has two points in the plane, and three in space. It runs to the right from its first.
    """
    first, *others = cloud[list(base)]
    directions = np.array([*others, cloud.mean(axis=0)]) - first
    orthogonal, triangular = np.linalg.qr(directions.T)
    return (orthogonal * np.copysign(1, triangular.diagonal())).T


def even_view(vertices: Sequence[Vector], plane: Point) -> View:
    """For rank 3 or 4: the view of the points where plane·x = 1, with these vertices spread evenly.

    The vertices must span their space, and `plane` must be positive on them.
    """
    rank = len(plane)
    points = [on_plane(vertex, plane) for vertex in vertices]
    offsets = [minus(p, points[0]) for p in points]
    # These exact coordinates range over about 1 however thin the polytope is, so floats can go on.
    shares = dual_basis(orthogonal_directions(offsets, rank - 1))
    cloud = np.array([[float(approximation(dot(h, p))) for h in shares] for p in offsets])

    # A polygon stands on a side, and runs anticlockwise as it does in the simplex.
    base = convex_polygon(vertices)[:2] if rank == 3 else range(3)
    shape = _evening(cloud)
    shape = _standing(cloud @ shape.T, base) @ shape
    shape /= np.ptp(cloud @ shape.T, axis=0).max()

    on_page = [rational_rows(shape.tolist())] if rank == 3 else views_of_space(shape.T.tolist())
    views = [View(points[0], product(axes, shares), _REMARK, plane) for axes in on_page]
    return clearest(views, vertices)
