"""What floats propose about a point set, where that is worth importing NumPy for.

They propose functionals whose highest points may be new vertices, and for each point a cell of the
placing triangulation. The caller proves both exactly, so a wrong or missing proposal costs only
time. See proofs/vertices.md, and "A proposed cell is proved" in proofs/expansions.md.

The points have r coordinates. A cell is a simplex of r vertices, from the triangulation that places
them one by one in their given order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from ..._exact.numbers import Vector
from ..cells import Cell

if TYPE_CHECKING:
    from .float_hull import FloatHull

# In points times r², times the words in an entry. Below this, the exact path takes under 0.1 s,
# which is about what importing NumPy does.
_WORTHWHILE = 4000
_WORD_BITS = 32


@contextmanager
def _ignoring_float_failures() -> Iterator[None]:
    """Run floats on one thread, without warnings. If they fail, the block is left early."""
    from numpy.linalg import LinAlgError

    from ..._runtime.floats import quietly

    # In NumPy 1.24 a LinAlgError is no ValueError.
    with quietly(), suppress(ArithmeticError, ValueError, LinAlgError):
        yield


class Proposer:
    """The way from the exact search to the floats. Its arguments name points by their indices."""

    def __init__(self, points: Sequence[Vector]) -> None:
        self._points = points
        self._float_hull: FloatHull | None = None

    def is_worthwhile(self, count: int) -> bool:
        """Whether to ask about so many points, by a rough measure of the exact path's work."""
        if count == 0:
            return False
        rank = len(self._points[0])
        if rank <= 3:
            # Three homogeneous coordinates make a plane, where the exact path is always quick.
            return False
        if self._float_hull is not None:
            # The import and the change to floats are paid for already.
            return True
        # Any one point, whose entries are nonnegative, is sample enough of their length.
        words = 1 + max(self._points[-1]).bit_length() // _WORD_BITS
        return count * rank**2 * words > _WORTHWHILE

    def _floats(self) -> FloatHull:
        """The points in floats. The first call builds them, and imports NumPy."""
        if self._float_hull is None:
            from .float_hull import FloatHull

            self._float_hull = FloatHull(self._points)
        return self._float_hull

    def offer_functionals(
        self, among: list[int], known: set[int], offer: Callable[[Vector], None]
    ) -> None:
        """Call `offer` with functionals that look highest at new vertices, while those come fast.

        The points `among` suggest the directions. `known` holds the vertices found so far, and
        `offer` is expected to add to it.
        """
        with _ignoring_float_failures():
            for functional in self._floats().cheap_functionals(among, known):
                offer(functional)

    def cells(
        self, vertices: list[int], among: list[int], offer: Callable[[Vector], None] | None = None
    ) -> dict[int, Cell]:
        """A cell for each point of `among` that looks inside the hull of the vertices.

        A cell is r positions in `vertices`. Each point that looks outside lies beyond some facet.
        If `offer` is given, it is called with functionals that look highest at new vertices beyond
        those facets.
        """
        if len(vertices) < len(self._points[0]):
            return {}
        with _ignoring_float_failures():
            floats = self._floats()
            cells, outward_normals = floats.locate(vertices, among)
            if offer is not None:
                for functional in floats.functionals_along(outward_normals, set(vertices)):
                    offer(functional)
            return cells
        # The floats failed.
        return {}
