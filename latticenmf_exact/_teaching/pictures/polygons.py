"""The polygons that a picture of rank 3 can draw around K.

The outer polygon holds the points that stand for a nonnegative column. The vertices of any polygon
nested between K and it are the columns of a factor F, and the nonnegative rank is 3 exactly when a
nested triangle exists. See proofs/nonnegative-rank.md, "Rank 3: nested polygons".
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..._exact.any_field import in_one_field
from ..._exact.matrix import Matrix
from ..._exact.numbers import Vector
from ..._method.solution import Solution
from ..._rank.outer import nested_polygons


class Polygons(NamedTuple):
    """Each polygon is a list of its vertices in order, as vectors with three entries."""

    outer: list[Vector]
    # One or two, by their names in the legend.
    nested: dict[str, list[Vector]]
    # What they show, for the title.
    verdict: str


def with_smallest_nested(solution: Solution) -> Polygons:
    """The outer polygon, and a nested one with the fewest vertices."""
    polygons = nested_polygons(solution)
    smallest = polygons.smallest()
    if len(smallest) > 3:
        verdict = "no triangle fits, so the nonnegative rank is above 3"
    else:
        verdict = "a triangle fits, so the nonnegative rank is 3"
    name = f"smallest nested polygon: {len(smallest)} vertices"
    return Polygons(polygons.outer, {name: smallest}, verdict)


def with_triangles(solution: Solution, left_factors: Sequence[Matrix]) -> Polygons:
    """The outer polygon, and the triangle of each n × 3 factor F: one if it is unique, else two."""
    _, *left_factors = in_one_field(solution.a, *left_factors)
    triangles = {}
    for name, f in zip(("columns of F", "columns of F₂"), left_factors, strict=False):
        # As for a column of A, the entries in the basic rows are the coordinates of its point.
        triangles[name] = list(f.take_rows(solution.beta.rows).columns)
    verdict = "another triangle fits too" if len(triangles) > 1 else "no other triangle fits"
    return Polygons(nested_polygons(solution).outer, triangles, verdict)
