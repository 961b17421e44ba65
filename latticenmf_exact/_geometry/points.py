"""The order of points in the simplex, and convex weights on them.

The nonnegative integer vector p stands for the point p / Σp. Such fractions are compared exactly as
fixed-point integers. See "Only vertices enter S" in proofs/vertices.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from math import lcm

from .._exact.any_field import field_of, independent_vectors, on_ray
from .._exact.numbers import Vector, dot

# Positive integers by vertex. Divided by their sum they are the weights of a convex combination.
Weights = dict[int, int]

# From this many coordinates on, sorting skips the zeros. It was set by hand, and affects only time.
_MANY_COORDINATES = 32


def separating_bits(points: Sequence[Vector]) -> int:
    """A b such that the integers (x << b) // Σp are ordered just as the fractions x / Σp are.

    Here p is any of the points, and x any integer. Two different fractions with denominators below
    2^(b/2) differ by more than 2^−b, so rounding to b bits never makes them equal.
    """
    return 2 * max(map(sum, points)).bit_length()


def ascending(points: Sequence[Vector], indices: Sequence[int]) -> list[int]:
    """The indices, sorted by the lexicographic order of their points p / Σp."""
    if len(indices) < 2:
        return list(indices)
    if field_of([points[indices[0]]]) is not None:
        # Over another field, `on_ray` gives p / Σp itself.
        return sorted(indices, key=lambda i: on_ray(points[i]))
    bits = separating_bits([points[i] for i in indices])

    def dense_key(i: int) -> list[int]:
        point, total = points[i], sum(points[i])
        return [(x << bits) // total for x in point]

    def sparse_key(i: int) -> list[int]:
        """−k and then the coordinate, for each place k where that is not 0.

        The order is the same: of two points that agree so far, the one whose next nonzero entry
        comes earlier is the greater.
        """
        point, total = points[i], sum(points[i])
        places = compress(range(len(point)), point)
        return [x for k in places for x in (-k, (point[k] << bits) // total)]

    is_short = len(points[indices[0]]) < _MANY_COORDINATES
    return sorted(indices, key=dense_key if is_short else sparse_key)


def standard_order(points: Sequence[Vector], indices: Sequence[int]) -> list[int]:
    """The indices in ascending order, with the first independent points moved to the front."""
    order = ascending(points, indices)
    front = [order[k] for k in independent_vectors([points[i] for i in order])]
    moved = set(front)
    return front + [i for i in order if i not in moved]


def weight_scales(corners: Sequence[Vector], normals: Sequence[Vector]) -> list[int]:
    """Positive integers s_k such that the s_k·(n_k·p) are in proportion to p's convex weights.

    The normal n_k is positive on the corner c_k of a simplex, and 0 on the others. So a point of
    their span is p = Σ (n_k·p / n_k·c_k)·c_k. And c_k is its point of the simplex times Σc_k, which
    makes s_k = Σc_k / (n_k·c_k), times one factor that clears all the denominators.
    """
    heights = list(map(dot, normals, corners))
    common = lcm(*heights)
    return [sum(corner) * (common // h) for corner, h in zip(corners, heights, strict=True)]
