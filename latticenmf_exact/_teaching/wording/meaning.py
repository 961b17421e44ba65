"""The end of a worked solution: what d does and does not say about this matrix.

The claims on d are proved in proofs/factorization.md, "d is the fewest generating columns". Those
on the nonnegative rank come from an `Interval`: its proved `lower` bound, and factors `f` and `v`
whose size is the upper bound.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..._exact.any_field import in_one_field, on_ray
from ..._exact.matrix import Matrix
from ..._exact.numbers import Vector
from ..._formats.grid import Labelled
from ..._method.solution import Solution
from ..._present.document import Block, named
from ..._rank.interval import Interval
from ..._rank.wording import why_at_least, why_at_most
from ..._results.tables import factor_tables
from .formulas import are_too_long, bullets, combination, decimal, show, terms_in
from .pictures import picture_of

# The argument by hand lists the facets of K, so it is made only at ranks where K can be pictured.
_HIGHEST_RANK_BY_HAND = 4

# By the kind of the factorization.
_ABOUT_THE_SPAN = {
    "trivial": "Every nonzero column is a vertex, so $F$ is just those columns.",
    "sublattice": "As $μ = r$, the span of the rows of $A$ is a sublattice: with any two vectors, "
    "it holds their maximum, taken entry by entry.",
    "lattice-subspace": "The rows of $A$ span a lattice-subspace themselves.",
    "minimal-lattice-subspace": "The rows of $V$ span a lattice-subspace that holds the rows of "
    "$A$, and is minimal: no smaller one does.",
}


class _PlainFactors(NamedTuple):
    f: Matrix
    v: Matrix
    # For each row of V, the row of A that it equals, if there is one.
    rows_of_a: list[int | None]


def _first_row_by_direction(matrix: Matrix) -> dict[Vector, int]:
    """For each direction of a row, as `on_ray` gives it, the first row that has it."""
    first: dict[Vector, int] = {}
    for i, row in enumerate(matrix.rows()):
        first.setdefault(on_ray(row), i)
    return first


def _in_plain_scale(interval: Interval) -> _PlainFactors:
    """The interval's factors, rescaled to be easy to read. Their product is still A.

    Each row of V becomes a row of A if it is a multiple of one, and else coprime whole numbers;
    or, over another field than ℚ, a row whose first positive entry is 1.
    """
    # Rows can be compared only within one field, and that of the factors may be larger than A's.
    a, f, v_transposed = in_one_field(interval.a, interval.f, interval.v.transpose())
    first_row = _first_row_by_direction(a)
    rows_of_a, scales = [], []
    for k, content in enumerate(v_transposed.contents()):
        row = v_transposed.column(k)
        i = first_row.get(on_ray(row))
        rows_of_a.append(i)
        scales.append(1 / content if i is None else max(a.row(i)) / max(row))
    f = f.scale_columns(1 / scale for scale in scales)
    v = v_transposed.scale_columns(scales).transpose()
    return _PlainFactors(f, v, rows_of_a)


def _smaller_factors(a: Labelled, interval: Interval) -> Iterator[Block]:
    """The interval's factors, which are smaller than the method's, and where they come from."""
    f, v, rows_of_a = _in_plain_scale(interval)
    if f.width == a.matrix.height:
        yield (
            f"$A$ has only {f.width} rows, so it is the identity matrix times itself. That is a "
            "smaller factorization already."
        )
        return
    rows = [i for i in rows_of_a if i is not None]
    if len(rows) == len(rows_of_a):
        how = (
            f"Every row of $A$ is a nonnegative combination of rows {named(rows, a.row_labels)}, "
            "as the method finds on the transpose. Those make up $V_2$, and the weights $F_2$."
        )
    else:
        ways = dict.fromkeys(why_at_most(part.block.upper) for part in interval.parts)
        how = f"They come from {'; '.join(ways)}."
    yield f"Here are other factors, with $F_2V_2 = A$ and the inner dimension {f.width}. {how}"
    for name, table in factor_tables(a, f, v).items():
        yield show(f"{name}_2", table)


def _argument_by_hand(solution: Solution) -> list[Block]:
    """For d > r: a proof that the nonnegative rank exceeds r, if the rows of A cut out K itself.

    Write A = C·(basic set), with C of size n × r. Factors of size r keep F in A's column space
    (proofs/nonnegative-rank.md, "At a size equal to the rank"), so each column of F is Cx for a
    point x with Cx ≥ 0. If every facet's normal is among the rows of C, such points lie in K, and
    r of them cannot generate its d vertices. If one is missing, the result is empty.
    """
    c = solution.coefficients()
    first_row = _first_row_by_direction(c)
    normals = solution.boundary.facets
    if not all(normal in first_row for normal in normals):
        return []

    def inequality(i: int) -> str:
        terms = terms_in("x", c.row(i))
        if are_too_long(c.row(i)):
            return f"Row {i + 1} asks that ${combination(terms, decimal)} ≥ 0$, here rounded."
        return f"Row {i + 1} asks that ${combination(terms)} ≥ 0$."

    return [
        bullets(sorted(first_row[normal] for normal in normals), inequality),
        "These are just the sides of $K$, so no point outside $K$ is allowed. Factors with the "
        "inner dimension $r$ would need $r$ allowed points whose hull holds $K$. That hull would "
        f"be $K$ itself, which has {solution.d} vertices. So the nonnegative rank is more than "
        f"{solution.r}.",
    ]


def _allowed_points(r: int) -> str:
    """The paragraph that says which points can stand for a column of F."""
    said = (
        "A point $x$ stands for the column that has its coordinates in the basic rows, and "
        "the other rows as in step 2. It is allowed if that column is nonnegative. Any "
        "allowed points whose hull holds $K$ give the columns of a factor $F$."
    )
    if r == 3:
        said += " The allowed points fill the outer polygon."
    return said


def _nonnegative_rank(solution: Solution, a: Labelled, interval: Interval) -> Iterator[Block]:
    """For d > r: the bounds that a search proved, with as much of the reason as can be shown."""
    r, d = solution.r, solution.d
    lower, upper = interval.lower, interval.f.width
    argument = _argument_by_hand(solution) if r <= _HIGHEST_RANK_BY_HAND else []
    if r == 3 or argument:
        yield _allowed_points(r)
    yield from argument

    known = lower if lower == upper else f"between {lower} and {upper}"
    verdict = f"For this matrix, the nonnegative rank is {known}."
    shown_by_hand = r + 1 if argument else r
    if lower > shown_by_hand:
        reasons = dict.fromkeys(map(why_at_least, interval.parts))
        verdict += f" The command rank proves the lower end ({'; '.join(reasons)})."
    yield verdict

    if upper < d:
        yield from _smaller_factors(a, interval)
    elif lower == d:
        yield "So here the method's factors are as small as any can be."
    if r == 3:
        yield picture_of(solution, a.column_labels, with_polygons=True)


def meaning(solution: Solution, a: Labelled, interval: Interval | None) -> Iterator[Block]:
    """The last step's blocks. `interval` bounds the nonnegative rank, if that was worth seeking."""
    r, d, n = solution.r, solution.d, solution.a.height
    yield (
        f"No fewer than $d = {d}$ of the columns of $A$ can generate the rest. "
        f"{_ABOUT_THE_SPAN[solution.kind]}"
    )
    start = (
        "The nonnegative rank is the least inner dimension of any factorization with $F ≥ 0$ and "
        "$V ≥ 0$. It is at least $r$ and at most $d$"
    )
    if d == r:
        yield f"{start}. Here they agree, so it is {r}, and no smaller factors exist."
        return
    yield f"{start}, but $d$ need not be it: $F$ may have columns that are not columns of $A$."
    if interval is not None:
        yield from _nonnegative_rank(solution, a, interval)
    elif n == r:
        yield f"Here it is {r}, since $A$ has only {r} rows: $A$ is the identity times itself."
    else:
        yield f"So it is between {r} and {min(d, n)}; the command rank narrows that."
