"""An upper bound by folding a matrix along a reflection: half of it, and two more components.

Let a reflection permute the rows and the columns of A, up to their scale. Keep the rows on one side
of the mirror and the columns on the other, and copy each to its image. That unfolded half falls
short of A by a nonnegative matrix of two components. So rank₊ A ≤ rank₊ of the half + 2.
The reason: let A[i, j] = p_i·q_j, and let the mirror have the unit normal h. The shortfall is
2(p_i·h)(q_j·h) where those two heights have the same sign, and else 0. That is one component, a
nonnegative column times a row, for each sign. See proofs/nonnegative-rank.md, "Folding".

rank₊ is the nonnegative rank. A `Mirror` is the reflection's action on the rows or on the columns:
`image[i]` is where i goes, and `half` lists those that are kept.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

import networkx as nx

from .._exact.any_field import from_columns
from .._exact.matrix import Matrix
from .._factors.budget import Budget, BudgetSpentError
from .._method.steps import factor
from .._search.reflections import Mirror, reflection
from .evidence import Upper


def folded(
    a: Matrix, rank: int, budget: Budget, smallest: Callable[[Matrix], tuple[Matrix, Matrix]]
) -> Upper | None:
    """Factors of a connected matrix, from those that `smallest` gives for its half; or None.

    Floats only propose the reflection. What counts is that A = L·half·Rᵀ + remainder exactly, with
    all four nonnegative. L and R are `left` and `right`, which copy the half to its images. The
    lattice-subspace method, `factor`, gives exact nonnegative factors of the remainder.
    """
    mirrors = reflection(a.approximation(), rank, budget)
    if mirrors is None:
        return None
    of_rows, of_columns = mirrors
    scales = _scales(a, of_rows, of_columns)
    if scales is None:
        return None
    half = a.take_columns(of_columns.half).take_rows(of_rows.half)
    left = _unfolding(of_rows, scales[: a.height])
    right = _unfolding(of_columns, scales[a.height :])
    remainder = a - left @ half @ right.transpose()
    # A half that is all of A would be folded again without end.
    if half.shape == a.shape or not remainder.is_nonnegative:
        return None
    half_f, half_v = smallest(half)
    # Above rank 3 a wider half can be nearly all of A, and trying both at each level takes too
    # long.
    may_widen = rank == 3 and half_f.width > rank
    wider = (
        _symmetric_widening(a, of_rows, of_columns, Budget(budget.allowed)) if may_widen else None
    )
    if wider is not None:
        wider_f, wider_v = smallest(wider)
        if wider_f.width < half_f.width:
            half_f = wider_f.take_rows(range(half.height))
            half_v = wider_v.take_columns(range(half.width))
    rest = factor(remainder)
    f = (left @ half_f).beside(rest.f)
    vt = (right @ half_v.transpose()).beside(rest.v.transpose())
    return Upper("folding", f, vt.transpose())


def _symmetric_widening(
    a: Matrix, of_rows: Mirror, of_columns: Mirror, budget: Budget
) -> Matrix | None:
    """The half with one more row or column at its end, if that seems to have a reflection.

    A has rank 3. Factors of the wider half give factors of the half. An odd polygon needs this: its
    half has a vertex at one end and a side at the other, so it cannot be folded again as it is.
    """
    rows, columns = of_rows.half, of_columns.half
    for more_rows, more_columns in ((of_rows.nearest, []), ([], of_columns.nearest)):
        wider = a.take_columns(columns + more_columns).take_rows(rows + more_rows)
        if wider.shape == a.shape or min(wider.shape) <= 3:
            continue
        near = wider.approximation()
        has_zero_line = not all(map(any, near.columns + near.transpose().columns))
        with suppress(BudgetSpentError):
            if not has_zero_line and reflection(near, 3, budget):
                return wider
    return None


def _scales(a: Matrix, of_rows: Mirror, of_columns: Mirror) -> list[Fraction] | None:
    """Positive scales s, for the n rows and then the columns, that go with the mirrors σ and τ.

    For a true symmetry, A[σi, τj] = s[i]·s[n + j]·A[i, j] and s[i]·s[σi] = 1. The first equation
    is solved along a spanning tree of the positive entries, and is not checked on the others.
    The result is None if that shows the mirrors to be no symmetry.
    """
    n = a.height
    graph = nx.Graph((i, n + j) for i, j, _ in a.nonzero_entries())
    scales = {0: Fraction(1)}
    for known, new in nx.bfs_edges(graph, 0):
        i, j = min(known, new), max(known, new) - n
        mirrored = a[of_rows.image[i], of_columns.image[j]]
        if not mirrored:
            return None
        scales[new] = mirrored / a[i, j] / scales[known]
    # One factor can still pass from the rows to the columns. It must make s[i]·s[σi] = 1.
    stretch = _stretch(a, of_rows, [scales[i] for i in range(n)])
    if stretch <= 0:
        return None
    return [scales[i] * stretch for i in range(n)] + [
        scales[n + j] / stretch for j in range(a.width)
    ]


def _stretch(a: Matrix, of_rows: Mirror, scales: list[Fraction]) -> Fraction:
    """The λ for which the map x ↦ (x[σi] / s[i]) is λ times a reflection of A's column space.

    Its square is 1 / (s[i]·s[σi]), but a field need not have square roots. The trace gives λ
    without one: a reflection has the eigenvalue −1 once and else 1, so its trace is r − 2, where
    r ≥ 3. If the mirror is no true symmetry this is just some number; the caller checks the result.
    """
    rows = a.independent_rows()
    basis = a.take_columns(a.take_rows(rows).transpose().independent_rows())
    mirrored = basis.take_rows([of_rows.image[i] for i in rows])
    images = mirrored.transpose().scale_columns(1 / scales[i] for i in rows).transpose()
    in_basis = basis.take_rows(rows).solve(images)
    return sum((in_basis[k, k] for k in range(len(rows))), Fraction(0)) / (len(rows) - 2)


def _unfolding(mirror: Mirror, scales: list[Fraction]) -> Matrix:
    """The matrix that spreads the half's rows, or its columns, over all of A's.

    It has a column for each i in the half, with 1 at i and scales[i] at the image of i.
    One that lies on the mirror is its own image, and has just the 1.
    """
    columns = []
    for i in mirror.half:
        column: list[Fraction | int] = [0] * len(scales)
        column[mirror.image[i]] = scales[i]
        column[i] = 1
        columns.append(column)
    return from_columns(len(scales), columns)
