"""Seeded cases for "separable": every column of A is a nonnegative sum of k of its columns.

They come from `planted`, with scales and zero lines added. Up to hardness 2 the rank is k, which
successive projection needs. Hardness 3 adds cases with more extreme columns than the rank. The
shapes were chosen, and the order of the draws fixes what a seed gives.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import combinations

from ..._exact.matrix import Matrix
from .planted import LEAST_BITS, plant_vertices
from .posed import Separable
from .scales import FAR, at_scale, with_uneven_columns, with_zero_column, with_zero_row

# Columns differ in length by 2^±this at hardness 1.
_UNEVEN_BITS = 8
# By dtype, the series of bits for ε = 2^−bits. The square of ε stays well above rounding.
_BITS = {"float64": (4, 8, 12), "float32": (2, 4)}

# A family, a label within it, A, and k.
_Named = tuple[str, str, Matrix, int]


def _planted(family: str, shape: tuple[int, int], k: int, rng: random.Random) -> Matrix:
    """A matrix of rank k with k extreme rays, from a family without an ε."""
    return plant_vertices(family, shape, k, k, LEAST_BITS, rng).a


def _symmetric(k: int, rng: random.Random) -> Matrix:
    """k extreme columns of equal length, each twice, after the midpoints of all pairs of them.

    A linear function that is largest at two extreme columns is as large at their midpoint, and a
    search for the first largest value then finds that.
    """
    low, high = rng.randint(0, 2), rng.randint(3, 5)
    vertices = [[high if i == j else low for i in range(k)] for j in range(k)]
    midpoints = [[x + y for x, y in zip(u, v, strict=True)] for u, v in combinations(vertices, 2)]
    doubled = [[2 * x for x in vertex] for vertex in vertices for _ in range(2)]
    return Matrix.from_columns(k, midpoints + doubled)


def _sized(family: str, a: Matrix, k: int, suffix: str = "") -> _Named:
    return family, f"{a.height}x{a.width}-k{k}{suffix}", a, k


def _ordinary(rng: random.Random) -> Iterator[_Named]:
    """Hardness 1: one difficulty at a time, and the small cases of each family first."""
    for n, m, k in [(2, 3, 1), (2, 4, 2), (3, 8, 3), (4, 20, 4), (8, 30, 6)]:
        yield _sized("wide", _planted("separable", (n, m), k, rng), k)
    for n, m, k in [(3, 1, 1), (4, 3, 2), (5, 3, 3), (12, 7, 4), (30, 12, 8)]:
        yield _sized("tall", _planted("separable", (n, m), k, rng), k)
    for n, m, k in [(3, 6, 2), (6, 16, 4)]:
        yield _sized("ties", _planted("repeated-columns", (n, m), k, rng), k, "-repeated")
    for k in (2, 3, 5):
        yield _sized("ties", _symmetric(k, rng), k, "-symmetric")
    for n, m, k in [(3, 7, 3), (8, 20, 5)]:
        yield _sized("faces", _planted("faces", (n, m), k, rng), k)
    a = _planted("separable", (4, 6), 3, rng)
    yield "zero-lines", "first-column", with_zero_column(a, 0), 3
    yield "zero-lines", "last-column", with_zero_column(a, a.width), 3
    yield "zero-lines", "row", with_zero_row(a, 0), 3
    for n, m, k in [(3, 5, 2), (6, 12, 4)]:
        a = _planted("separable", (n, m), k, rng)
        yield _sized("tiny", at_scale(a, -FAR), k)
        yield _sized("huge", at_scale(a, FAR), k)
        uneven = with_uneven_columns(a, _UNEVEN_BITS, rng)
        yield _sized("uneven-columns", uneven, k, f"-{_UNEVEN_BITS}")


def _ill_conditioned(rng: random.Random, dtype: str) -> Iterator[_Named]:
    """Hardness 2: a larger case, all scales in one matrix, and thin cones."""
    yield _sized("wide", _planted("separable", (20, 80), 12, rng), 12)
    a = with_zero_column(_planted("repeated-columns", (6, 17), 4, rng), 2)
    yield _sized("uneven-columns", with_uneven_columns(a, FAR, rng), 4, f"-{FAR}")
    for family in ("nearly-dependent", "badly-scaled"):
        for bits in _BITS[dtype]:
            yield _sized(family, plant_vertices(family, (6, 16), 4, 4, bits, rng).a, 4, f"-{bits}")


def _beyond_the_rank(rng: random.Random, dtype: str) -> Iterator[_Named]:
    """Hardness 3: k exceeds the rank."""
    for n, m, r, k in [(3, 6, 3, 4), (6, 16, 4, 7), (20, 12, 3, 8)]:
        a = plant_vertices("extra-vertices", (n, m), r, k, LEAST_BITS, rng).a
        yield _sized("extra-vertices", a, k)
    for bits in _BITS[dtype]:
        a = plant_vertices("near-vertex", (6, 16), 4, 6, bits, rng).a
        yield _sized("near-vertex", a, 6, f"-{bits}")


def separable_cases(seed: int, hardness: int, dtype: str) -> list[Separable]:
    """Each hardness adds to the cases of the one before."""
    rng = random.Random(seed)
    named = list(_ordinary(rng))
    if hardness >= 2:
        named += _ill_conditioned(rng, dtype)
    if hardness >= 3:
        named += _beyond_the_rank(rng, dtype)
    return [Separable(family, None, a, k, label) for family, label, a, k in named]
