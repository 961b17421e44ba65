"""Seeded matrices with a known rank and known vertices.

We choose m nonnegative points in r coordinates: d that are extreme rays of their cone by
construction, and others that are nonnegative combinations of those. A nonnegative n × r matrix of
rank r takes them to the columns of A. That map is linear and one-to-one, so A has rank r, and the
same d points give its *vertices*: the extreme rays of the cone of its columns.

Some families have a small number ε, a power of two, that sets how hard a case is. All numbers are
built from small integers and powers of two, so floats hold A exactly unless ε is tiny. The ranges
of the random draws were simply chosen. Their order fixes the case that a seed gives.
"""

from __future__ import annotations

import random
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from ..._exact.matrix import Matrix
from ..._exact.numbers import Number, primitive

# By family: whether it has an ε.
FAMILIES = {
    "separable": False,
    "extra-vertices": False,
    "repeated-columns": False,
    "faces": False,
    "near-vertex": True,
    "badly-scaled": True,
    "nearly-dependent": True,
}

# The least bits in ε = 2^−bits, since the constructions need ε ≤ ¼.
LEAST_BITS = 2
# The families that need d > r.
BEYOND_THE_RANK = ("extra-vertices", "near-vertex")

Point = list[Number]
# The matrices that a solver is given, by name, in the order of its arguments.
Inputs = dict[str, Matrix]


@dataclass(frozen=True)
class Planted:
    """A test matrix, and the number of components to ask of a solver.

    Its ε is 2^−bits. In a family without an ε, `bits` is None.
    """

    family: str
    bits: int | None
    a: Matrix
    size: int

    @property
    def name(self) -> str:
        return self.family if self.bits is None else f"{self.family}-{self.bits}"

    @property
    def inputs(self) -> Inputs:
        return {"A": self.a}


@dataclass(frozen=True)
class WithVertices(Planted):
    """A case whose size is d, with its rank r and the first column at each vertex, ascending."""

    rank: int
    nodes: list[int]


def default_size(family: str, r: int) -> int:
    """d, where the caller does not choose it."""
    return r + 2 if family in BEYOND_THE_RANK else r


def _unit_vector(length: int, k: int) -> tuple[int, ...]:
    return tuple(1 if i == k else 0 for i in range(length))


def _on_paraboloid(r: int, d: int, rng: random.Random) -> list[Point]:
    """d ≥ r ≥ 3 points (1, x, |x|²), for distinct integer vectors x ≥ 0 of length r − 2.

    The paraboloid is strictly convex, so each is a vertex of their hull. The first r have x = 0,
    the unit vectors, and twice the first unit vector, and are independent. The others are random.
    """
    dimension = r - 2
    origin = (0,) * dimension
    units = [_unit_vector(dimension, k) for k in range(dimension)]
    # A dict serves as a set that keeps its order.
    chosen = dict.fromkeys([origin, *units, (2, *origin[1:])])
    # In a box with at least 2d integer points, most draws are new.
    side = 2
    while (side + 1) ** dimension < 2 * d:
        side += 1
    while len(chosen) < d:
        chosen[tuple(rng.randint(0, side) for _ in range(dimension))] = None
    return [[1, *x, sum(t * t for t in x)] for x in chosen]


def _near_vertex(r: int, epsilon: Fraction) -> Point:
    """The point ε below the middle of the edge between the first two points on the paraboloid.

    That edge lies on the underside of their hull, so the point is a new vertex. The middle has the
    height ½, and the paraboloid there ¼. So with ε ≤ ¼ the point is not below the paraboloid, and
    the others stay vertices.
    """
    half = Fraction(1, 2)
    return [1, half, *[0] * (r - 3), half - epsilon]


def _mixture(parts: list[Point], rng: random.Random) -> Point:
    """A combination of these points, with random positive integer weights."""
    weights = [rng.randint(1, 4) for _ in parts]
    return [
        sum(weight * x for weight, x in zip(weights, coordinates, strict=True))
        for coordinates in zip(*parts, strict=True)
    ]


def _are_lattice_neighbours(u: Point, v: Point) -> bool:
    """Whether two points (1, x, |x|²) have their x at distance 1.

    The ball with those x as its diameter holds no other integer point. So they are joined in the
    Delaunay subdivision, whose edges lift to edges of the hull on the paraboloid.
    """
    return sum((x - y) ** 2 for x, y in zip(u[:-1], v[:-1], strict=True)) == 1


def _on_edges(vertices: list[Point], count: int, simplex: bool, rng: random.Random) -> list[Point]:
    """Points inside random edges of the hull. In a simplex, any two vertices have an edge."""
    edges = [
        [u, v] for u, v in combinations(vertices, 2) if simplex or _are_lattice_neighbours(u, v)
    ]
    # A single vertex has no edge, and gives its own multiples.
    faces = edges or [vertices]
    return [_mixture(rng.choice(faces), rng) for _ in range(count)]


def _with_repeats(vertices: list[Point], count: int, r: int, rng: random.Random) -> list[Point]:
    """Points that are, in turn: a multiple of an earlier one, a copy of one, and a new mixture."""
    points: list[Point] = []
    originals = list(vertices)
    for k in range(count):
        if k % 3 == 0:
            point = _mixture([rng.choice(originals)], rng)
        elif k % 3 == 1:
            point = rng.choice(originals)
        else:
            point = _mixture(rng.sample(vertices, r), rng)
            originals.append(point)
        points.append(point)
    return points


def _points(
    family: str, r: int, d: int, m: int, epsilon: Fraction, rng: random.Random
) -> tuple[list[Point], list[Point]]:
    """The d vertices, and m − d other points of their cone, all in r coordinates.

    If d > r, then r must be at least 3. The family "near-vertex" needs d > r.
    """
    simplex = d == r
    if simplex:
        vertices: list[Point] = [list(_unit_vector(r, k)) for k in range(r)]
    elif family == "near-vertex":
        vertices = _on_paraboloid(r, d - 1, rng)
    else:
        vertices = _on_paraboloid(r, d, rng)

    if family == "faces":
        others = _on_edges(vertices, m - d, simplex, rng)
    elif family == "repeated-columns":
        others = _with_repeats(vertices, m - d, r, rng)
    else:
        others = [_mixture(rng.sample(vertices, r), rng) for _ in range(m - d)]

    # It comes last so that no other point uses it. To miss it then costs only about ε.
    if family == "near-vertex":
        vertices.append(_near_vertex(r, epsilon))
    return vertices, others


def _embedding(n: int, r: int, rng: random.Random) -> list[Point]:
    """The rows of a random nonnegative n × r matrix of rank r.

    The first r rows are independent, since their diagonal is at least 2r, and the rest of such a
    row sums to at most 2(r − 1).
    """
    rows: list[Point] = [[rng.randint(0, 2) for _ in range(r)] for _ in range(n)]
    for k in range(r):
        rows[k][k] += 2 * r
    return rows


def _badly_scaled(matrix: Matrix, bits: int, rng: random.Random) -> Matrix:
    """With each column, and then each row, multiplied at random by 1, about √ε, or ε = 2^−bits."""

    def scales(count: int) -> list[Fraction]:
        return [Fraction(1, 2 ** rng.choice([0, bits // 2, bits])) for _ in range(count)]

    transposed = matrix.scale_columns(scales(matrix.width)).transpose()
    return transposed.scale_columns(scales(matrix.height)).transpose()


def plant_vertices(
    family: str, shape: tuple[int, int], r: int, d: int, bits: int, rng: random.Random
) -> WithVertices:
    """An n × m case of this family, with rank r ≤ n, d ≤ m vertices, and ε = 2^−bits ≤ ¼."""
    n, m = shape
    epsilon = Fraction(1, 2**bits)
    vertices, others = _points(family, r, d, m, epsilon, rng)
    points = vertices + others
    rng.shuffle(points)
    coordinates = Matrix.from_columns(r, points)

    embedding = _embedding(n, r, rng)
    if family == "nearly-dependent":
        # The last column becomes the first plus ε times itself, which keeps the rank.
        embedding = [[*row[:-1], row[0] + epsilon * row[-1]] for row in embedding]
    a = Matrix.from_rows(embedding) @ coordinates
    if family == "badly-scaled":
        # Positive scalings of rows and columns change neither the rank nor the nodes.
        a = _badly_scaled(a, bits, rng)

    # A vertex's node is the first column in its direction. `primitive` is the same just for those.
    directions = [primitive(column) for column in coordinates.columns]
    vertex_columns = Matrix.from_columns(r, vertices).columns
    nodes = sorted(directions.index(primitive(vertex)) for vertex in vertex_columns)
    return WithVertices(
        family=family, bits=bits if FAMILIES[family] else None, a=a, size=d, rank=r, nodes=nodes
    )
