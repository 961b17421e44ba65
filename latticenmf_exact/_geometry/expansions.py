"""Chooses one convex expansion of each point in the vertices of the hull, by a named rule.

proofs/expansions.md has a heading for each rule, and shows that it defines one expansion.

An expansion writes a point as a convex combination of the vertices. `lexicographic` takes the least
weight on the last vertex, then on the one before it, and so on. `sparsest` takes the fewest
vertices, and `least-norm` the least sum of squared weights.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from .._errors import VerificationError
from .._exact.any_field import field_of
from .._exact.numbers import Vector
from .._runtime.work import Work
from .hull import Hull
from .least_norm import LeastNorm
from .points import Weights
from .sparsest import sparsest_expansions
from .triangulation import Triangulation

# The name under which progress is reported.
_STAGE = "expansions"


def expand(hull: Hull, rule: str, work: Work) -> list[Weights]:
    """Each point's expansion, by the rule `lexicographic`, `sparsest` or `least-norm`.

    An expansion maps positions in `hull.vertices` to positive integers, in proportion to the convex
    weights. The hull must have all its vertices. `work` spreads the points over any workers.
    """
    points = hull.points
    # In a simplex the expansion is unique, so the cheapest rule serves for all.
    if points and len(hull.vertices) == len(points[0]):
        rule = "lexicographic"

    # `located` has the lexicographic expansions that the search for vertices found on its way.
    known = dict(hull.located) if rule == "lexicographic" else {}
    # A vertex has no expansion but itself.
    known.update((p, {k: 1}) for k, p in enumerate(hull.vertices))
    rest = [p for p in range(len(points)) if p not in known]
    if rest:
        known |= _expansions_by_rule(hull, rest, rule, work)
    if len(known) < len(points):
        raise VerificationError("a point lies outside the hull of the vertices")
    return [known[p] for p in range(len(points))]


def _expansions_by_rule(hull: Hull, among: list[int], rule: str, work: Work) -> dict[int, Weights]:
    """The expansions of the points with these indices, by index. None of them is a vertex."""
    if rule == "lexicographic":
        # The {} proposes no simplex for any point. A point outside the hull would be left out.
        return hull.locate(among, {}, _STAGE, work)
    vertices = [hull.points[p] for p in hull.vertices]
    points = [hull.points[p] for p in among]
    if rule == "sparsest":
        found = sparsest_expansions(vertices, points, work)
    else:
        found = work.map(_STAGE, LeastNorm(vertices).expansion, points)
    return {p: weights for p, weights in zip(among, found, strict=True) if weights}


def expander(generators: Sequence[Vector]) -> Callable[[Vector], Weights | None]:
    """A function that expands a point in these, over any field; or gives None if it is outside.

    The generators need not be vertices, nor span. The weights are positive, and go by position.
    """
    if field_of(generators) is None:
        return Triangulation(generators).expansion
    from .ordered import any_expansion

    return partial(any_expansion, generators)
