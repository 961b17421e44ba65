"""What the picture of K holds, whatever then draws it: lines and dots on a plane.

K is the convex hull of the values of β, inside the simplex. A `Vector` here is a point of the
simplex, held exactly as a vector in its direction. A `View` maps it to a `Spot` (x, y).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import combinations, pairwise
from typing import NamedTuple, cast

from ..._exact.numbers import Vector
from ..._formats.grid import Labels
from ..._geometry.boundary import Boundary
from ..._method.solution import Solution
from .perspective import column_sums, even_view
from .polygons import Polygons
from .views import HIGHEST_UNPROJECTED_RANK, Spot, View, simplex_corners, view_of
from .visibility import hidden_edges, outline

# Past these counts, lines would only blacken the picture, and they are left out.
_MOST_VERTICES_WITH_EDGES = 150
_MOST_CELL_EDGES = 150
# From this many on, the points that are no vertices are specks, which a label may cover.
_MANY_INNER_POINTS = 60
# Lengths on the plane, where what is framed measures about 1. A K that would be no wider than the
# first is framed without its outer polygon. A line with an end as far off as the second is dropped.
_SMALLEST_VISIBLE_WIDTH = 0.12
_FAR_OFF = 1e4
# Points that agree to so many decimals on the plane are drawn as one.
_VISIBLE_DECIMALS = 4

# The kinds of line for the first nested polygon and the second.
_NESTED_KINDS = ("nested", "other")

Segment = tuple[Spot, Spot]
ExactSegment = tuple[Vector, Vector]


class Framing(NamedTuple):
    """A view, and the points that the picture must hold."""

    view: View
    points: list[Vector]


def _viewer(solution: Solution) -> Callable[[Sequence[Vector]], View]:
    """What chooses the view of a polytope: the simplex, or the polytope's own vertices.

    The simplex serves if K is one itself, or if A has no rows but the basic ones. It also serves
    every rational matrix, whose picture a reader may want to check against β by hand.
    """
    r = solution.r
    has_own_shape = r < min(solution.d, solution.a.height) and r <= HIGHEST_UNPROJECTED_RANK
    if has_own_shape and not solution.a.is_rational:
        return partial(even_view, plane=column_sums(solution))
    return view_of


def _framing(solution: Solution, polygons: Polygons | None) -> Framing:
    """The whole simplex, if that shows enough; else K, or its outer polygon if there is one."""
    vertices, viewer = solution.vertices(), _viewer(solution)
    view, points = viewer(vertices), vertices
    if polygons:
        wide_view = viewer(polygons.outer)
        spots = map(wide_view.spot, vertices)
        width_of_k = max(max(values) - min(values) for values in zip(*spots, strict=True))
        if width_of_k > _SMALLEST_VISIBLE_WIDTH:
            view, points = wide_view, polygons.outer
    if view.is_whole_simplex:
        points = simplex_corners(len(vertices[0]))
    return Framing(view, points)


def _sides(polygon: Sequence[Vector]) -> list[ExactSegment]:
    return list(pairwise([*polygon, polygon[0]]))


@dataclass
class Scene:
    """The picture of a solution's K. A *point* is an index among the distinct values of β."""

    solution: Solution
    column_labels: Labels
    # For rank 3: what is drawn around K.
    polygons: Polygons | None
    # Whether to join the vertices that each expansion uses.
    with_cells: bool
    # By default, one that suits K.
    framing: Framing | None = None

    def __post_init__(self) -> None:
        solution = self.solution
        self.rank = solution.r
        self.vertices = solution.vertices()
        self.view, self._framed = self.framing or _framing(solution, self.polygons)
        # A node is not a zero column, so it has a point.
        self.vertex_points = [cast(int, solution.beta.point_of[i]) for i in solution.nodes]
        self.inner_points = sorted(set(range(solution.mu)) - set(self.vertex_points))

    def turned(self, degrees: float) -> Scene:
        """For rank 4: the same scene, turned about an upright line through its middle."""
        view = self.view.turned(degrees, about=self._framed)
        return replace(self, framing=Framing(view, self._framed))

    @cached_property
    def spots(self) -> list[Spot]:
        """Where each point lies."""
        return list(map(self.view.spot, self.solution.beta.points))

    @property
    def bounds(self) -> Segment:
        """The lower left and the upper right corner of what must be in the picture."""
        xs, ys = zip(*map(self.view.spot, self._framed), strict=True)
        return (min(xs), min(ys)), (max(xs), max(ys))

    @property
    def has_many_inner_points(self) -> bool:
        return len(self.inner_points) >= _MANY_INNER_POINTS

    @property
    def merges_points(self) -> bool:
        """Whether two values of β, or two corners of one nested polygon, are drawn as one."""
        nested = self.polygons.nested.values() if self.polygons else []
        for points in (self.solution.beta.points, *nested):
            spots = map(self.view.spot, points)
            seen = {(round(x, _VISIBLE_DECIMALS), round(y, _VISIBLE_DECIMALS)) for x, y in spots}
            if len(seen) < len(points):
                return True
        return False

    @cached_property
    def _outline(self) -> list[Vector]:
        return outline(self.view, self.vertices) if self.rank > 2 else []

    @property
    def shadow(self) -> list[Spot]:
        """The polygon that K covers on the plane. Below rank 3 there is none."""
        return list(map(self.view.spot, self._outline))

    @cached_property
    def _cell_edges(self) -> list[tuple[int, int]]:
        """The pairs (j, k), j < k, of vertices that share an expansion, if cells are wanted."""
        if not self.with_cells or self.solution.d == self.rank:
            return []
        cells = {tuple(sorted(weights)) for weights in self.solution.expansions.weights}
        return sorted({pair for cell in cells for pair in combinations(cell, 2)})

    @property
    def has_too_many_cells(self) -> bool:
        return len(self._cell_edges) > _MOST_CELL_EDGES

    def _edges(self, boundary: Boundary, kind: str) -> dict[str, list[ExactSegment]]:
        """A polytope's edges: those behind it under "hidden <kind>", and the rest under `kind`."""
        hidden = hidden_edges(self.view, boundary) if self.rank == 4 else set()
        behind: list[ExactSegment] = []
        in_front: list[ExactSegment] = []
        for j, k in boundary.edges:
            group = behind if (j, k) in hidden else in_front
            group.append((boundary.vertices[j], boundary.vertices[k]))
        return {f"hidden {kind}": behind, kind: in_front}

    def _exact_lines(self) -> dict[str, list[ExactSegment]]:
        """The simplex, the outer polygon, the cells, K and the nested polygons, in that order."""
        is_projected = self.rank > HIGHEST_UNPROJECTED_RANK
        shows_all_edges = not is_projected and len(self.vertices) <= _MOST_VERTICES_WITH_EDGES
        lines: dict[str, list[ExactSegment]] = {}
        # In perspective, a corner of the simplex can lie beyond the horizon.
        if not is_projected and self.view.plane is None:
            lines |= self._edges(Boundary(simplex_corners(self.rank)), "simplex")
        if self.polygons:
            lines["outer"] = _sides(self.polygons.outer)
        if not self.has_too_many_cells:
            edges_of_k = set(self.solution.boundary.edges) if shows_all_edges else set()
            lines["cell"] = [
                (self.vertices[j], self.vertices[k])
                for j, k in self._cell_edges
                if (j, k) not in edges_of_k
            ]
        if shows_all_edges:
            lines |= self._edges(self.solution.boundary, "edge")
        else:
            lines["edge"] = _sides(self._outline)
        if self.polygons:
            for kind, polygon in zip(_NESTED_KINDS, self.polygons.nested.values(), strict=False):
                lines[kind] = _sides(polygon)
        return lines

    @cached_property
    def lines(self) -> dict[str, list[Segment]]:
        """The segments of each kind that has any, from the back to the front."""
        lines = {}
        for kind, exact in self._exact_lines().items():
            segments = [(self.view.spot(p), self.view.spot(q)) for p, q in exact]
            # In a deep zoom, a line between far-off points would be drawn in the wrong place.
            near = [(p, q) for p, q in segments if max(map(abs, (*p, *q))) < _FAR_OFF]
            if near:
                lines[kind] = near
        return lines

    @property
    def legend(self) -> dict[str, str]:
        """What the legend calls each kind of line that is drawn and needs explaining."""
        names = {}
        if self.polygons:
            names["outer"] = "outer polygon"
            names.update(zip(_NESTED_KINDS, self.polygons.nested, strict=False))
        names["cell"] = "cells of the expansions"
        names["hidden edge"] = "hidden edges of K"
        return {kind: name for kind, name in names.items() if kind in self.lines}

    @property
    def ticks(self) -> list[Spot]:
        """For rank 2: the ends of the number line, if they are in view."""
        if self.rank == 2 and self.view.is_whole_simplex:
            return list(map(self.view.spot, simplex_corners(2)))
        return []
