"""Maps points of the simplex to the page: the whole simplex, a zoom on K, or a projection.

A point comes as a nonnegative vector with r entries, and stands for that vector divided by its sum.
Each view is an exact map over the field of those entries, and only its results become floats. So a
K of any smallness keeps its shape.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from math import cos, dist, radians, sin

import numpy as np

from ..._exact.numbers import Scalar, Vector, approximation, scientific
from .affine import (
    Point,
    divided,
    dot,
    dual_basis,
    mean,
    minus,
    orthogonal_directions,
    product,
    rational,
    rational_rows,
)

# A place (x, y) on the page. What a view is made for measures about 1 there.
Spot = tuple[float, float]

# The simplex of this rank is a tetrahedron.
HIGHEST_UNPROJECTED_RANK = 4

# The thresholds and angles below are chosen for appearance.
# K is zoomed when narrower than this share of the simplex.
_ZOOM_BELOW = Fraction(1, 4)
# K is stretched when its thinnest extent is below this share of its longest.
_STRETCH_BELOW = Fraction(1, 12)
# More vertices than this need room for their labels, so both shares are then doubled.
_MOST_UNCROWDED = 12
# The angles, in degrees, from which a body may be seen, and how many points decide on one.
_TURNS = (14, 24, 36, 44, 76, 86, 100)
_TILTS = (18, 26)
_MOST_POINTS_COMPARED = 30
# What the orthogonal directions of a stretched K become: the sides of a rectangle at rank 3, and
# at rank 4 the edges of a box, which is seen from these angles.
_RECTANGLE = [(1.0, 0.0), (0.0, 0.6)]
_BOX = [(1.0, 0.0, 0.0), (0.0, 0.7, 0.0), (0.0, 0.0, 0.6)]
_BOX_TURN, _BOX_TILT = 24, 22
# A projection leans towards its further principal components, by cosines of multiples of this
# angle. It is near the golden angle in radians, so that they fall into no pattern.
_LEAN_ANGLE = 2.4
# Each lean is at most 1/4, and is scaled down once there are more than 6 components.
_LEAN_DIVISOR = 4
_COMPONENTS_AT_FULL_LEAN = 6

# Coordinates are clipped to this size, since in a deep zoom they could overflow a float.
_FARTHEST = Fraction(10**9)
# A factor of zoom from here on is written with an exponent.
_LARGE_FACTOR = 1000

# By rank: the x and then the y of each corner of the simplex. A number line stands upright, since
# labels stack better than they stand side by side.
_PLANE_SIMPLEX: dict[int, list[list[float]]] = {
    1: [[0.5], [0]],
    2: [[0, 0], [1, 0]],
    3: [[0, 1, 0.5], [0, 0, 0.866]],
}
# The corners of a regular tetrahedron with edges of length 1, standing on the plane z = 0.
_TETRAHEDRON = [(-0.5, -0.2887, 0.0), (0.5, -0.2887, 0.0), (0.0, 0.5774, 0.0), (0.0, 0.0, 0.8165)]


def simplex_corners(rank: int) -> list[Vector]:
    """The unit vectors e_1, …, e_r."""
    return [tuple(int(i == k) for i in range(rank)) for k in range(rank)]


def on_plane(point: Vector, plane: Point | None = None) -> Point:
    """The multiple x of the vector with plane·x = 1. By default, the one in the simplex."""
    return divided(point, sum(point) if plane is None else dot(plane, point))


def _width(points: Sequence[Point]) -> Scalar:
    """The widest range of any one coordinate. From rank 2 on, that of the simplex is 1."""
    return max(max(values) - min(values) for values in zip(*points, strict=True))


@dataclass(frozen=True)
class View:
    """The map that takes a point p of the `plane` to axis·(p − origin), for each axis."""

    origin: Point
    # Across and up; and for rank 4 a third, towards the viewer. Each has r entries.
    axes: Sequence[Point]
    # For the title: how this differs from the plain view of the whole simplex.
    remark: str = ""
    # The functional that is 1 where the points are taken. By default that is in the simplex.
    plane: Point | None = None
    _known: dict[Vector, Spot] = field(default_factory=dict, compare=False)

    @property
    def is_whole_simplex(self) -> bool:
        return not self.remark

    def coordinates(self, point: Vector) -> Point:
        """The point's exact coordinate on each axis."""
        offset = minus(on_plane(point, self.plane), self.origin)
        return tuple(dot(axis, offset) for axis in self.axes)

    def spot(self, point: Vector) -> Spot:
        """Where the point lies on the page. A far-off one is clipped."""
        if point not in self._known:
            near = map(approximation, self.coordinates(point)[:2])
            across, up = (float(max(-_FARTHEST, min(x, _FARTHEST))) for x in near)
            self._known[point] = across, up
        return self._known[point]

    def turned(self, degrees: float, about: Sequence[Vector]) -> View:
        """For rank 4: the view turned about the upright line through the mean of these points."""
        middle = mean([on_plane(point, self.plane) for point in about])
        cosine, sine = rational(cos(radians(degrees))), rational(sin(radians(degrees)))
        across, up, depth = self.axes
        new_across = tuple(cosine * x + sine * z for x, z in zip(across, depth, strict=True))
        new_depth = tuple(cosine * z - sine * x for x, z in zip(across, depth, strict=True))
        return View(middle, [new_across, up, new_depth], self.remark, self.plane)


def _seen_from(points: Sequence[Sequence[float]], turn: float, tilt: float) -> list[Point]:
    """Points (x, y, z) of space, turned about the upright z-axis and seen from `tilt` above.

    The angles are in degrees. The result has a column for each point, and three rows: across, up,
    and towards the viewer.
    """
    cos_turn, sin_turn = cos(radians(turn)), sin(radians(turn))
    cos_tilt, sin_tilt = cos(radians(tilt)), sin(radians(tilt))
    across, up, depth = [], [], []
    for x, y, z in points:
        away = sin_turn * x + cos_turn * y
        across.append(cos_turn * x - sin_turn * y)
        up.append(sin_tilt * away + cos_tilt * z)
        depth.append(sin_tilt * z - cos_tilt * away)
    return rational_rows([across, up, depth])


def _clearance(view: View, points: Sequence[Vector]) -> float:
    """The least distance on the page between two different points, among the first few."""
    spots = [view.spot(point) for point in dict.fromkeys(points[:_MOST_POINTS_COMPARED])]
    return min((dist(p, q) for p, q in combinations(spots, 2)), default=0)


def views_of_space(points: Sequence[Sequence[float]]) -> list[list[Point]]:
    """Points of space, as `_seen_from` gives them at each of the angles that are tried."""
    return [_seen_from(points, turn, tilt) for tilt in _TILTS for turn in _TURNS]


def clearest(views: Sequence[View], points: Sequence[Vector]) -> View:
    """The view in which the points stand furthest apart."""
    return max(views, key=lambda view: _clearance(view, points))


def whole_simplex(rank: int, vertices: Sequence[Vector] = ()) -> View:
    """The plain view, for rank at most 4. A tetrahedron is turned so that `vertices` stand apart.

    A point's coordinates are its weights on the corners, so each axis lists the corners' places.
    """
    origin = (Fraction(0),) * rank
    if rank in _PLANE_SIMPLEX:
        return View(origin, rational_rows(_PLANE_SIMPLEX[rank]))
    views = [View(origin, axes) for axes in views_of_space(_TETRAHEDRON)]
    return clearest(views, [*simplex_corners(rank), *vertices])


def _stretching_axes(directions: Sequence[Point]) -> list[Point]:
    """Axes that show two orthogonal directions as a rectangle, or three as a box, of fixed size."""
    # Column k says where direction k goes on the page.
    if len(directions) == 2:
        shape = rational_rows(_RECTANGLE)
    else:
        shape = _seen_from(_BOX, _BOX_TURN, _BOX_TILT)
    return product(shape, dual_basis(directions))


def _projection(origin: Point, offsets: Sequence[Point], width: Scalar) -> View:
    """The view on nearly the plane of K's first two principal components.

    `offsets` are the d vertices less `origin`, and `width` is K's. Vertices of a symmetric K may
    coincide on that very plane, so it leans a little towards each further component.
    """
    cloud = np.array([[float(approximation(x)) for x in divided(p, width)] for p in offsets])
    # The rows of this r × r array are the principal components, the strongest first.
    _, _, components = np.linalg.svd(cloud - cloud.mean(axis=0), full_matrices=False)
    further = np.arange(2, len(components))
    damping = np.sqrt(max(1, len(components) / _COMPONENTS_AT_FULL_LEAN))
    lean = np.cos(_LEAN_ANGLE * np.outer([1, 2], further)) / (_LEAN_DIVISOR * damping)
    plane = components[:2] + lean @ components[2:]
    axes = [divided(axis, width) for axis in rational_rows(plane.tolist())]
    dimension = len(origin) - 1
    remark = f"a projection of {dimension} dimensions onto a plane; a vertex may appear inside"
    return View(origin, axes, remark)


def _times(factor: Scalar) -> str:
    near = approximation(factor)
    return f"{round(near) if near < _LARGE_FACTOR else scientific(near, 1)} times"


def view_of(vertices: Sequence[Vector]) -> View:
    """A view that shows the polytope with these vertices well. They must span their space.

    Above rank 4 it is a projection. Otherwise a thin polytope is stretched, a small one is zoomed,
    and any other is shown in the whole simplex.
    """
    rank = len(vertices[0])
    if rank == 1:
        return whole_simplex(rank)
    points = list(map(on_plane, vertices))
    origin, width = points[0], _width(points)
    offsets = [minus(p, origin) for p in points]
    if rank > HIGHEST_UNPROJECTED_RANK:
        return _projection(origin, offsets, width)

    directions = orthogonal_directions(offsets, rank - 1)
    longest, thinnest = max(map(abs, directions[0])), max(map(abs, directions[-1]))
    crowding = 2 if len(vertices) > _MOST_UNCROWDED else 1
    zoom = f"zoomed {_times(1 / width)}"
    if thinnest < crowding * _STRETCH_BELOW * longest:
        remark = f"turned, and stretched about {_times(longest / thinnest)} where K is thin"
        if width < _ZOOM_BELOW:
            remark = f"{zoom}, {remark}"
        return View(origin, _stretching_axes(directions), remark)

    whole = whole_simplex(rank, vertices)
    if width < crowding * _ZOOM_BELOW:
        return View(origin, [divided(axis, width) for axis in whole.axes], zoom)
    return whole
