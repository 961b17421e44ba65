"""The facets and edges of a polytope, from its vertices.

The vertices are vectors of length r, which generate a cone over the polytope. The facets come
from the double description method, and the edges from which vertices lie on which facets.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations

from .._exact.any_field import extreme_rays, from_rows
from .._exact.numbers import Vector


class Boundary:
    """The boundary of a polytope whose vertices span their space. A single point has no facets."""

    def __init__(self, vertices: Sequence[Vector]) -> None:
        self.vertices = vertices

    @cached_property
    def facets(self) -> list[Vector]:
        """For each facet, the functional that is zero on it and positive inside.

        These are the extreme rays of the dual cone, {h : h·v ≥ 0 for each vertex v}.
        """
        return extreme_rays(self.vertices) if len(self.vertices) > 1 else []

    @cached_property
    def corners(self) -> list[list[int]]:
        """For each facet, the positions of the vertices on it."""
        if not self.facets:
            return []
        values = from_rows(self.vertices) @ from_rows(self.facets).transpose()
        return [[k for k, value in enumerate(column) if not value] for column in values.columns]

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        """The pairs j < k of vertices that an edge joins.

        The facets that hold two vertices meet in the smallest face that holds them. That is an
        edge just if it has no third vertex.
        """
        if not self.vertices:
            return []
        # For each vertex, the set of the facets that hold it, as the bits of an integer.
        facets_at = [0] * len(self.vertices)
        for facet, corners in enumerate(self.corners):
            for k in corners:
                facets_at[k] |= 1 << facet

        # An edge lies on at least r − 2 facets, which rules out most pairs at once.
        fewest_facets = len(self.vertices[0]) - 2
        edges = []
        for j, k in combinations(range(len(self.vertices)), 2):
            shared = facets_at[j] & facets_at[k]
            if shared.bit_count() < fewest_facets:
                continue
            on_smallest_face = [facets for facets in facets_at if facets & shared == shared]
            if len(on_smallest_face) == 2:
                edges.append((j, k))
        return edges
