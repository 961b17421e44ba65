"""The classic test matrices for the nonnegative rank, from their formulas.

Several are slack matrices. Those have a row for each facet b + h·x ≥ 0 of a polytope and a column
for each of some points x in it, and the entry is the slack b + h·x. Each function returns the rows.
One that takes a size checks it. The others take numbers or rational functions, of any range.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from .._errors import InputError
from .._exact.any_field import extreme_rays, field_of, independent_vectors, on_ray, quotient
from .._exact.numbers import Scalar
from .._results.inputs import whole_number
from .._runtime.memory import memory_limit

# An entry is rational, an element of a number field, or an expression with roots.
Rows = list[list[Any]]

# Measured at the peak of factoring a distance matrix.
_BYTES_FOR_AN_ENTRY = 160

# The largest n of each family whose matrix has at most 25 million entries.
_MOST_POINTS = 5000
_MOST_CUBE_DIMENSION = 19
_MOST_BITS = 12


def _check_room(name: str, height: int, width: int) -> None:
    """Refuse a matrix too large to factor here: FLINT ends the process when memory runs out."""
    needed, limit = _BYTES_FOR_AN_ENTRY * height * width, memory_limit()
    if limit is not None and needed > limit:
        raise InputError(
            f"{name} has {height:,} × {width:,} entries and needs about {needed / 1e9:.1f} GB of "
            f"memory, but this process may use {limit / 1e9:.1f} GB"
        )


def distance(n: int) -> Rows:
    """The n×n matrix (i − j)², of the squared distances between n points on a line.

    Its rank is at most 3, but its nonnegative rank grows with n.
    """
    n = whole_number(n, "n", 1, _MOST_POINTS)
    _check_room(f"distance:{n}", n, n)
    return [[(i - j) ** 2 for j in range(n)] for i in range(n)]


def cube(n: int) -> Rows:
    """The 2n×2ⁿ slack matrix of the cube [0, 1]ⁿ: for each k, the rows x_k and 1 − x_k."""
    n = whole_number(n, "n", 1, _MOST_CUBE_DIMENSION)
    _check_room(f"cube:{n}", 2 * n, 2**n)
    vertices = list(product((0, 1), repeat=n))
    return [[abs(side - x[k]) for x in vertices] for k in range(n) for side in (0, 1)]


def cross(n: int) -> Rows:
    """The 2ⁿ×2n slack matrix of the cross-polytope.

    That is the polar of the cube, so facets and vertices change places, and this is the transpose.
    """
    return [list(column) for column in zip(*cube(n), strict=True)]


def polygon(n: int, limit: int) -> Rows:
    """The n×n slack matrix of the regular n-gon whose vertices lie on the unit circle.

    A side is at the distance cos(π/n) from the centre. The vertex k places past its second end is
    at the angle (2k + 1)π/n from its normal. `limit` bounds the degree of their number field.
    """
    from .._exact.algebraic.extension import DegreeError
    from .._exact.algebraic.functions import cosine

    n = whole_number(n, "n", 3, _MOST_POINTS)
    try:
        apothem = cosine(Fraction(1, n), limit)
    except DegreeError as error:
        raise error.said_of(f"polygon:{n} needs cos(pi/{n}), which") from None
    _check_room(f"polygon:{n}", n, n)
    slacks = [apothem - cosine(Fraction(2 * k + 1, n), limit) for k in range(n)]
    return [[slacks[(j - i) % n] for j in range(n)] for i in range(n)]


def rectangles(a: Scalar, b: Scalar) -> Rows:
    """The 4×4 slacks of the corners of [−a, a] × [−b, b] in the sides of the square [−1, 1]²."""
    corners = [(a, b), (-a, b), (-a, -b), (a, -b)]
    outer_normals = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    return [[1 - s * x - t * y for x, y in corners] for s, t in outer_normals]


def hexagons(a: Scalar) -> Rows:
    """The 6×6 circulant of (1, a, 2a − 1, 2a − 1, a, 1).

    Up to a factor, it holds the slacks of a regular hexagon in one a/(a − 1) times as large.
    """
    first_row = [1, a, 2 * a - 1, 2 * a - 1, a, 1]
    return [[first_row[(j - i) % 6] for j in range(6)] for i in range(6)]


def laurberg(a: Scalar) -> Rows:
    """The 6×6 matrix WWᵀ, where the rows of W are the six orderings of (a, 1, 0).

    It has rank 3, and whether these factors are its only ones depends on a.
    """
    w: Rows = [[a, 1, 0], [1, a, 0], [1, 0, a], [a, 0, 1], [0, a, 1], [0, 1, a]]
    return [[sum(x * y for x, y in zip(p, q, strict=True)) for q in w] for p in w]


def disjointness(n: int) -> Rows:
    """A 2ⁿ×2ⁿ unique-disjointness matrix, whose rows and columns are the subsets of n bits.

    Such a matrix is positive where two subsets are disjoint, and 0 where they share exactly one
    bit. The other entries are free. A Kronecker product of such matrices is another, so this one
    is built two bits at a time, from a 4×4 matrix whose rank is only 3.
    """
    n = whole_number(n, "n", 1, _MOST_BITS)
    _check_room(f"disjointness:{n}", 2**n, 2**n)
    on_no_bits: Rows = [[1]]
    on_one_bit: Rows = [[1, 1], [1, 0]]
    on_two_bits: Rows = [[3, 1, 1, 1], [1, 0, 1, 0], [1, 1, 0, 0], [1, 0, 0, 1]]
    rows = on_one_bit if n % 2 else on_no_bits
    for _ in range(n // 2):
        rows = _kronecker(rows, on_two_bits)
    return rows


def _kronecker(left: Rows, right: Rows) -> Rows:
    return [[x * y for x in outer for y in inner] for outer in left for inner in right]


def correlation(n: int) -> Rows:
    """The 2ⁿ×2ⁿ matrix (1 − |s ∩ t|)², for all subsets s and t of n bits.

    It holds the slacks of the correlation polytope's vertices in some of its valid inequalities.
    """
    n = whole_number(n, "n", 1, _MOST_BITS)
    _check_room(f"correlation:{n}", 2**n, 2**n)
    subsets = range(2**n)
    return [[(1 - (s & t).bit_count()) ** 2 for t in subsets] for s in subsets]


def slack(points: Sequence[Sequence[Scalar]]) -> Rows:
    """The slack of each point (a column) in each facet (a row) of the points' convex hull.

    With each point x lifted to (1, x), the facets b + h·x ≥ 0 are the extreme rays (b, h) of the
    cone of functionals that are nonnegative on all the points. `on_ray` scales a point, which
    changes neither that cone nor a dependency.

    Over ℚ each facet is in coprime integers. Another field has no such scale. There each row's
    least positive entry is 1, so that facets which are alike get the same entries.
    """
    lifted = [[1, *point] for point in points]
    # A flat polytope has its facets within its own affine hull. Dropping the coordinates that
    # depend on earlier ones maps it there, and makes the points span, as `extreme_rays` requires.
    kept = independent_vectors(list(zip(*map(on_ray, lifted), strict=True)))
    lifted = [[point[k] for k in kept] for point in lifted]
    facets = extreme_rays([on_ray(point) for point in lifted])
    rows = [
        [sum((h * x for h, x in zip(facet, point, strict=True)), Fraction(0)) for point in lifted]
        for facet in facets
    ]
    if field_of(points) is None:
        return rows
    return sorted(map(_over_least_positive, rows), key=_starts_of_zeros)


def _over_least_positive(row: list[Scalar]) -> list[Scalar]:
    scale = quotient(1, min(filter(None, row)))
    return [x * scale for x in row]


def _starts_of_zeros(row: list[Scalar]) -> list[int]:
    """Where each cyclic run of zeros starts. In this order, a polygon's sides follow its points."""
    return [j for j, x in enumerate(row) if not x and row[j - 1]]
