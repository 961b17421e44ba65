"""Draws matrices of a chosen rank r, size d and kind, on which the method can be done by hand.

A candidate is built backwards: first the vertices of K, then columns that mix them, then rows that
depend on the others. Running the method on it tells its true r, d and kind, and candidates are
drawn until one is as wanted and has only small numbers.
"""

from __future__ import annotations

import random
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from .._errors import InputError
from .._exact.cdd_adapter import extreme_rays
from .._exact.integers import independent_vectors
from .._exact.matrix import Matrix
from .._exact.numbers import dot, primitive
from .._method.basic import basic_function, basic_set, polytope
from .._method.solution import KINDS, Solution
from .._method.steps import factor
from .._runtime.work import SERIAL

# Kinds of problem beside the kinds of a factorization.
_PUZZLES = ("above-rank", "below-d", "find-the-error")
EXERCISE_KINDS = (*KINDS, *_PUZZLES)
# When no kind is asked for, these take turns, the most instructive first.
_DEFAULT_KINDS = ("lattice-subspace", "minimal-lattice-subspace", "sublattice")

# The numbers below are choices, not measurements. They trade variety against ease of hand work.
# No entry of A, and no denominator in β, ξ, F or V, exceeds this.
_LARGEST_NUMBER = 12
_MOST_VERTICES_BEYOND_RANK = 3
_MOST_VERTICES_ABOVE_RANK = 5
# The columns that are added to those of the vertices.
_FURTHER_COLUMNS = 2
# The possible sums of a vertex's coordinates. A K with more than r vertices needs a finer grid.
_SUMS_FOR_SIMPLEX = (2, 3, 4)
_SUMS_FOR_POLYTOPE = (3, 4, 6)
# From rank 3 on, the chance that a corner of the simplex may be drawn. With all r of its corners,
# K would be the whole simplex.
_CHANCE_OF_CORNER = 0.3
# The candidates that are tried for one problem, before the request is refused.
_ATTEMPTS = 3000


class Misprint(NamedTuple):
    """The factors as they are printed, and the place of the one wrong entry."""

    # By their names, "F" and "V".
    factors: dict[str, Matrix]
    wrong_factor: str
    row: int
    column: int


class Problem(NamedTuple):
    """An exercise. `solution` is the method's result, and holds the matrix A."""

    kind: str
    solution: Solution
    # Only for the kind "find-the-error".
    misprint: Misprint | None = None


def _possible_sizes(kind: str, r: int) -> range:
    """The values of d that a problem of this kind and rank can have."""
    # Up to rank 2, K is a point or a segment, and so d = r.
    most = r + _MOST_VERTICES_BEYOND_RANK if r > 2 else r
    if r == 1 and kind in ("lattice-subspace", "find-the-error"):
        # Both need more than r values of β, but at rank 1 there is just one.
        return range(0)
    if kind in ("sublattice", "lattice-subspace"):
        return range(r, r + 1)
    if kind in ("trivial", "find-the-error"):
        return range(r, most + 1)
    if kind == "above-rank":
        most = min(most, _MOST_VERTICES_ABOVE_RANK)
    return range(r + 1, most + 1)


def _on_offer(r: int) -> str:
    """Each kind that exists at this rank, with its values of d, in words."""
    offers = []
    for kind in EXERCISE_KINDS:
        if sizes := _possible_sizes(kind, r):
            offers.append(f"{kind} with d = {', '.join(map(str, sizes))}")
    return "; ".join(offers)


def kinds_and_sizes(r: int, d: int | None, kind: str | None) -> list[tuple[str, int]]:
    """The pairs (kind, d) that meet a request. If it names no d, each kind has its least."""
    if kind is not None and kind not in EXERCISE_KINDS:
        raise InputError(f"kind must be one of {', '.join(EXERCISE_KINDS)}, not {kind!r}")
    kinds = _DEFAULT_KINDS if kind is None else (kind,)
    found = []
    for name in kinds:
        sizes = _possible_sizes(name, r)
        if d is None and sizes:
            found.append((name, sizes[0]))
        elif d is not None and d in sizes:
            found.append((name, d))
    if not found:
        raise InputError(f"no exercise has that kind and d at rank {r}; there are: {_on_offer(r)}")
    return found


def _random_vertices(r: int, d: int, rng: random.Random) -> list[list[int]]:
    """At most d points in convex position, each of r nonnegative integers with one common sum.

    They are vertices of the hull of up to 2d random points of that grid. The sum is small, and is
    a common denominator of their values of β.
    """
    total = rng.choice(_SUMS_FOR_SIMPLEX if d == r else _SUMS_FOR_POLYTOPE)
    grid = []
    for point in product(range(total + 1), repeat=r):
        if sum(point) != total:
            continue
        is_corner = r >= 3 and max(point) == total
        if not is_corner or rng.random() < _CHANCE_OF_CORNER:
            grid.append(list(point))
    points = Matrix.from_columns(r, rng.sample(grid, min(len(grid), 2 * d)))
    vertices = polytope(points, basic_function(points, basic_set(points)), SERIAL).vertices
    chosen = rng.sample(vertices, min(d, len(vertices)))
    return [list(points.columns[k]) for k in chosen]


def _random_columns(vertices: list[list[int]], kind: str, rng: random.Random) -> list[list[int]]:
    """The vertices, and unless the kind is "trivial" some sums of them, in a random order."""
    columns = list(vertices)
    if kind != "trivial":
        for _ in range(_FURTHER_COLUMNS):
            # A sum of copies of one vertex has the same value of β, which keeps μ = r. A sum of
            # different ones gives a point between them.
            pool = [rng.choice(vertices)] if kind == "sublattice" else vertices
            terms = rng.choices(pool, k=rng.choice([2, 3]))
            columns.append([sum(entries) for entries in zip(*terms, strict=True)])
    rng.shuffle(columns)
    return columns


def _with_dependent_rows(rows: list[list[int]], count: int, rng: random.Random) -> list[list[int]]:
    """The rows, with `count` sums of two of them put in at random places after the first two."""
    pairs = list(combinations(rows, 2))
    if len(pairs) < count:
        pairs.append((rows[0], rows[0]))
    first_place = min(2, len(rows))
    extended = list(rows)
    for one, other in rng.sample(pairs, count):
        total = [x + y for x, y in zip(one, other, strict=True)]
        extended.insert(rng.randint(first_place, len(extended)), total)
    return extended


def _candidate(r: int, d: int, kind: str, rng: random.Random) -> Matrix:
    """A nonnegative integer matrix that may have this r, d and kind. The caller checks that."""
    vertices = _random_vertices(r, d, rng)
    columns = _random_columns(vertices, kind, rng)
    if kind == "above-rank" and len(independent_vectors(list(map(tuple, vertices)))) == r:
        # Each row is the normal of one facet of K, taken at every column. So no nonnegative column
        # of the span lies outside K, and factors of size r would need K to have just r vertices.
        # See proofs/nonnegative-rank.md, "At a size equal to the rank".
        normals = extreme_rays(vertices)
        rows = [list(primitive([dot(normal, x) for x in columns])) for normal in normals]
        return Matrix.from_rows(rng.sample(rows, len(rows)))
    # There are then d + 1 rows, more than vertices, so the factorization reduces something.
    rows = [list(row) for row in zip(*columns, strict=True)]
    rows = _with_dependent_rows(rows, d + 1 - r, rng)
    if kind == "below-d":
        # The original r rows generate all others, which gives factors of size r. This hides them.
        rows = rng.sample(rows, len(rows))
    return Matrix.from_rows(rows)


def _has_small_numbers(solution: Solution) -> bool:
    """Whether the entries of A, and the denominators in β, ξ, F and V, suit work by hand."""
    beta = solution.beta.values(range(solution.a.width))
    computed = [beta, solution.expansions.xi(), solution.f, solution.v]
    denominators = (x.denominator for matrix in computed for _, _, x in matrix.nonzero_entries())
    largest_entry = max(map(max, solution.a.columns))
    return max(largest_entry, *denominators) <= _LARGEST_NUMBER


def _suits(solution: Solution, r: int, d: int, kind: str) -> bool:
    """Whether a solved candidate is a problem of this r, d and kind, and can be done by hand."""
    if kind not in _PUZZLES:
        method_kind = kind
    elif d > r:
        method_kind = "minimal-lattice-subspace"
    else:
        method_kind = "lattice-subspace"
    if (solution.r, solution.d, solution.kind) != (r, d, method_kind):
        return False
    # Every column should be a new point, unless repeats are what the problem is about.
    if kind != "sublattice" and solution.mu != solution.a.width:
        return False
    return _has_small_numbers(solution)


def _random_misprint(solution: Solution, rng: random.Random) -> Misprint | None:
    """The factors with one positive entry changed, or None if FV would not tell which it is.

    A change in F spoils one row of FV, and a change in V one column. If it spoils two entries or
    more, no change of one entry in the other factor can mend it. Nor can that of another entry in
    the same factor, since no two rows of V, and no two columns of F, are proportional.
    """
    factors = {"F": solution.f, "V": solution.v}
    name = rng.choice("FV")
    i, j, entry = rng.choice(factors[name].nonzero_entries())
    # The numerator moves by 1, and stays positive.
    steps = [1, -1] if entry.numerator > 1 else [1]
    rows = factors[name].rows()
    rows[i][j] = entry + Fraction(rng.choice(steps), entry.denominator)
    factors[name] = Matrix.from_rows(rows)
    spoiled = (factors["F"] @ factors["V"] - solution.a).nonzero_entries()
    return Misprint(factors, name, i, j) if len(spoiled) > 1 else None


def random_problem(r: int, d: int, kind: str, rng: random.Random, taken: set[Matrix]) -> Problem:
    """A problem of this r, d and kind, whose matrix is none of those `taken`."""
    for _ in range(_ATTEMPTS):
        solution = factor(_candidate(r, d, kind, rng))
        if solution.a in taken or not _suits(solution, r, d, kind):
            continue
        if kind != "find-the-error":
            return Problem(kind, solution)
        if misprint := _random_misprint(solution, rng):
            return Problem(kind, solution, misprint)
    raise InputError(
        f"there are too few small problems with r = {r}, d = {d} and the kind {kind}; ask for fewer"
    )
