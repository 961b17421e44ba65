"""A polygon with the fewest vertices between two convex polygons, over any ordered field.

Its vertices can be taken on the outer boundary. From a place u there, the greedy map f goes along
the tangent to the inner polygon until it meets that boundary again. A nested k-gon exists just if
k steps of f complete a turn from some place, and then they do from one of finitely many special
places. See "The greedy map" and the two headings after it in proofs/nonnegative-rank.md.

A `Place` is a point of the outer boundary, unrolled: adding the number of corners to its edge makes
one full turn anticlockwise. Points and lines are vectors of three numbers of an ordered field, in
homogeneous coordinates. `cross(p, q)` is the line from p to q, which is positive on its left.

A polygon is nested if it holds the inner one and lies within the outer. The special places are the
outer corners, and those where the line of an inner edge leaves the outer polygon. The vector (x, y,
z) has a positive sum, and stands for the point (x, y) / (x + y + z).
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from .._exact.any_field import on_ray, quotient
from .._exact.numbers import Scalar, Vector, dot
from .plane import around, cross


class Place(NamedTuple):
    """The point with the share t, 0 ≤ t < 1, of the way from corner `edge` to the next.

    Places compare as tuples do, which is their order along the boundary.
    """

    edge: int
    t: Scalar = Fraction(0)

    def moved(self, edges: int) -> Place:
        return Place(self.edge + edges, self.t)


class NestedPolygons:
    """Two convex polygons with an area, the first within the second.

    `inner` and `outer` list their vertices anticlockwise.
    """

    def __init__(self, inner: Sequence[Vector], outer: Sequence[Vector]) -> None:
        self.inner, self.outer = list(inner), list(outer)
        self.full_turn = len(self.outer)
        # From the place where an inner edge's line enters the outer polygon, until the next one's
        # does, the tangent touches that edge's far end.
        edges = around(inner)
        tangents = sorted((self._entry(cross(p, q)), q) for p, q in edges)
        self._entries = [place for place, _ in tangents]
        self._touched = [vertex for _, vertex in tangents]

    def _in_first_turn(self, place: Place) -> Place:
        return Place(place.edge % self.full_turn, place.t)

    def _towards(self, place: Place) -> Vector:
        """(1 − t)·corner j + t·corner (j + 1) for a place on edge j, up to a positive factor."""
        j, t = place
        start, end = self.outer[j % self.full_turn], self.outer[(j + 1) % self.full_turn]
        if not t:
            return start
        vector = tuple([x + t * (y - x) for x, y in zip(start, end, strict=True)])
        # Clearing denominators speeds up what follows over ℚ, and would only cost time elsewhere.
        return on_ray(vector) if isinstance(start[0], int) else vector

    def point(self, place: Place) -> Vector:
        """The point at a place, scaled as `on_ray` scales it."""
        return on_ray(self._towards(place))

    def _value(self, line: Vector, corner: int) -> int:
        """The value of the line at an outer corner, which is positive if that is on its left."""
        return dot(line, self.outer[corner % self.full_turn])

    def _crossing(self, line: Vector, corner: int) -> Place:
        """The place where the line meets the outer edge from this corner to the next."""
        before, after = self._value(line, corner), self._value(line, corner + 1)
        if not after:
            return Place(corner + 1)
        return Place(corner, quotient(before, before - after))

    def _entry(self, line: Vector) -> Place:
        """The place in the first turn where the directed line enters the outer polygon.

        There the boundary, going anticlockwise, leaves the line's left side.
        """
        corners = range(self.full_turn)
        j = next(j for j in corners if self._value(line, j) > 0 >= self._value(line, j + 1))
        return self._in_first_turn(self._crossing(line, j))

    def advance(self, place: Place) -> Place:
        """The greedy map f: the farthest place that a chord from here can reach, within a turn.

        The inner polygon must stay on the chord or on its left, so the chord is a tangent.
        """
        # Before the first entry, the index −1 rightly gives the last one.
        touched = self._touched[bisect_right(self._entries, self._in_first_turn(place)) - 1]
        tangent = cross(self._towards(place), touched)
        # The corners ahead are on the tangent or its right, and then on its left. It leaves the
        # outer polygon between those two runs.
        corner = place.edge
        ahead = range(corner + 1, corner + self.full_turn)
        passed = bisect_left(ahead, True, key=lambda j: self._value(tangent, j) > 0)
        return self._crossing(tangent, corner + passed)

    def _greedy_polygon(self, start: Place, most: int) -> list[Place] | None:
        """The places start, f(start), … before a full turn; None if there are over `most`."""
        places = [start]
        while True:
            following = self.advance(places[-1])
            if following >= start.moved(self.full_turn):
                return places
            if len(places) == most:
                return None
            places.append(following)

    def _outer_corners(self) -> list[Place]:
        return list(map(Place, range(self.full_turn)))

    def _special_places(self) -> list[Place]:
        """The outer corners, and where the lines of the inner edges leave the outer polygon."""
        return [*self._outer_corners(), *map(self.advance, self._entries)]

    def triangles(self) -> Iterator[list[Vector]]:
        """The different greedy triangles that start at special places, each as its vertices.

        A greedy triangle has the places u, f(u) and f(f(u)), where one more step would complete
        the turn. So two sides are tangents, and the third need not be. As the inner polygon has an
        area, two places never suffice.

        Every nested triangle can be moved continuously to one of these, staying nested. Push its
        vertices out to the boundary, and then forwards along it. If they could go no farther with
        none at a special place, all three sides would be tangents, and such a triangle can slide
        until a vertex is special. See "Rank 3" in proofs/uniqueness.md.
        """
        seen = set()
        for start in self._special_places():
            triangle = self._greedy_polygon(start, 3)
            if triangle is None:
                continue
            places = tuple(sorted(map(self._in_first_turn, triangle)))
            if places not in seen:
                seen.add(places)
                yield list(map(self.point, places))

    def smallest(self) -> list[Vector]:
        """The vertices of a nested polygon with as few as possible, anticlockwise.

        Some best polygon is greedy from a special place. Any greedy polygon has at most one vertex
        too many, so the first improvement is the last.
        """
        first, *others = self._special_places()
        # If even the greedy polygon has more vertices than the outer one, the outer one is best.
        best = self._greedy_polygon(first, self.full_turn) or self._outer_corners()
        if len(best) > 3:
            for start in others:
                if smaller := self._greedy_polygon(start, len(best) - 1):
                    best = smaller
                    break
        return list(map(self.point, best))
