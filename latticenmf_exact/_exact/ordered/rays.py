"""The extreme rays of a cone over an ordered field, by Motzkin's double description method.

It starts from the cone of a basis among the inequalities, and adds the others one at a time. Each
keeps the rays that satisfy it, and cuts every edge from one of those to one that does not. See
"Extreme rays" in proofs/ordered-fields.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..numbers import Scalar, dot
from .elimination import Row, coordinates, independent_vectors
from .field import divided


class _Ray(NamedTuple):
    vector: Row
    # The inequalities so far that hold with equality on it, as the bits of an integer.
    tight: int


def on_ray(vector: Row) -> tuple[Scalar, ...]:
    """The positive multiple whose absolute values sum to 1. The zero vector stays as it is."""
    return divided(vector, sum(map(abs, vector)) or 1)


def extreme_rays(functionals: Sequence[Row]) -> list[tuple[Scalar, ...]]:
    """The extreme rays of {x : h·x ≥ 0 for each h}, scaled by `on_ray` and sorted.

    The functionals must span, so that the cone holds no line.
    """
    basis = independent_vectors(functionals)
    rays = _simplicial_cone(functionals, basis)
    for k, h in enumerate(functionals):
        if k not in basis:
            rays = _cut(rays, h, 1 << k)
    return sorted(on_ray(ray.vector) for ray in rays)


def _simplicial_cone(functionals: Sequence[Row], basis: list[int]) -> list[_Ray]:
    """The rays under the inequalities of a basis alone: each is tight on all of them but one."""
    columns = list(zip(*(functionals[k] for k in basis), strict=True))
    unit_vectors = [[1 if i == k else 0 for i in basis] for k in basis]
    inverse = coordinates(columns, unit_vectors)
    assert inverse is not None, "the functionals span"
    whole_basis = sum(1 << k for k in basis)
    return [_Ray(x, whole_basis ^ (1 << k)) for x, k in zip(inverse, basis, strict=True)]


def _cut(rays: list[_Ray], h: Row, bit: int) -> list[_Ray]:
    """The rays of the part of the cone where h ≥ 0. `bit` stands for h."""
    inside, outside, kept = [], [], []
    for ray in rays:
        value = dot(h, ray.vector)
        if not value:
            kept.append(_Ray(ray.vector, ray.tight | bit))
        elif value > 0:
            kept.append(ray)
            inside.append((ray, value))
        else:
            outside.append((ray, value))
    for p, at_p in inside:
        for q, at_q in outside:
            shared = p.tight & q.tight
            if _is_edge(shared, rays, len(h)):
                crossing = [at_p * y - at_q * x for x, y in zip(p.vector, q.vector, strict=True)]
                kept.append(_Ray(on_ray(crossing), shared | bit))
    return kept


def _is_edge(tight: int, rays: list[_Ray], dimension: int) -> bool:
    """Whether the face on which these inequalities are tight has just two rays."""
    if tight.bit_count() < dimension - 2:
        return False
    return sum(1 for ray in rays if ray.tight & tight == tight) == 2
