"""A proof that no polygon with k vertices is nested between two given ones.

It is a chain of chords of the outer polygon. Each has a centre on its left, and cuts off part of
the inner polygon. So a nested polygon has a vertex in the angle that the chord spans at the centre.
There are kT + 1 chords within T turns, so it has more than k vertices. See "The greedy map" and the
two headings after it in proofs/nonnegative-rank.md.

The greedy map f goes from a place on the outer boundary along the tangent to the inner polygon,
until it meets that boundary again. Here a place is one number: j + t is the share t of the way
along edge j. The chords end at binary fractions, so the polygons' field must lie within the reals.
"""

from __future__ import annotations

from fractions import Fraction
from math import floor

from .._errors import VerificationError
from .._exact.any_field import on_ray
from .._exact.numbers import Scalar, Vector, dot
from .nested import NestedPolygons, Place
from .plane import cross

# The proof allows any value of these two. They were set by hand, and a certificate depends on them.
# The chords start here, just past corner 0.
_FIRST_PLACE = Fraction(1, 2**32)
# They end on places with at least this many bits after the point. Few make a short certificate.
_FEWEST_BITS = 4


def _as_place(place: Scalar) -> Place:
    edge = floor(place)
    return Place(edge, place - edge)


class Chords:
    """Finds such chains for one pair of polygons.

    Attributes:
        centre: A point strictly inside the inner polygon: the sum of its vertices.
    """

    def __init__(self, polygons: NestedPolygons) -> None:
        self._polygons = polygons
        # Each place is met again as the start of the next chord, and once more at the end.
        self._points: dict[Fraction, Vector] = {}
        self.centre = on_ray([sum(x) for x in zip(*polygons.inner, strict=True)])

    def _point(self, place: Fraction) -> Vector:
        if place not in self._points:
            self._points[place] = self._polygons.point(_as_place(place))
        return self._points[place]

    def _overshooting_places(self, start: Fraction, steps: int, bits: int) -> list[Fraction]:
        """`start` and so many more places, each strictly past the greedy step from the one before.

        So each chord between them cuts off part of the inner polygon. A place is the next multiple
        of 2^−bits, or of a finer unit where that is needed to keep the centre on the chord's left.
        """
        places = [start]
        while len(places) <= steps:
            edge, t = self._polygons.advance(_as_place(places[-1]))
            following = edge + Fraction(floor(t * 2**bits) + 1, 2**bits)
            chord = cross(self._point(places[-1]), self._point(following))
            if dot(chord, self.centre) > 0:
                places.append(following)
            else:
                bits *= 2
        return places

    def _shortfall_midpoint(self, start: Fraction, k: int) -> Scalar:
        """The place halfway between k greedy steps from `start` and the full turn they miss."""
        reached = _as_place(start)
        for _ in range(k):
            reached = self._polygons.advance(reached)
        full_turn = start + self._polygons.full_turn
        if reached >= _as_place(full_turn):
            raise VerificationError(f"a nested polygon with {k} vertices was missed")
        return (reached.edge + reached.t + full_turn) / 2

    def ruling_out(self, k: int, most: int) -> list[Vector] | None:
        """Points on the outer boundary whose chords prove that no nested polygon has k vertices.

        That must be true. The result is None if the search passes `most` points.

        The points come in laps of k chords. Each lap falls short of a turn, and the shortfalls add
        up until one more chord fits.
        """
        places, bits = [_FIRST_PLACE], _FEWEST_BITS
        turns = 0
        while len(places) <= most:
            start = places[-1]
            turns += 1
            # Overshoot each tangent so little that at least half of this lap's shortfall is left.
            # Enough bits achieve that, because f is continuous from the right.
            limit = self._shortfall_midpoint(start, k)
            while True:
                _, *lap, one_more = self._overshooting_places(start, k + 1, bits)
                if lap[-1] <= limit:
                    break
                bits *= 2
            places += lap
            if one_more <= _FIRST_PLACE + turns * self._polygons.full_turn:
                return list(map(self._point, [*places, one_more]))
            bits = max(_FEWEST_BITS, bits // 2)
        return None
