"""Whether a factor is separable, or sufficiently scattered in some scale of its components.

F, n × r, is sufficiently scattered in the scale c > 0 if ‖c∘y‖ < c·y for each extreme ray y of the
cone {y : Fy ≥ 0} other than the axes. Here c∘y is the entrywise product. If F and Vᵀ both are, the
factorization is unique. This module lists the rays, and `scale` looks for c.

See proofs/uniqueness.md, "Scatteredness".
"""

from __future__ import annotations

from fractions import Fraction
from random import Random

from .._exact.any_field import extreme_rays, field_of, from_rows, independent_vectors
from .._exact.cdd_adapter import most_facets
from .._exact.matrix import Matrix
from .._exact.numbers import Vector
from .._factors.budget import Budget, BudgetSpentError
from .._geometry.supports import support
from .._method.steps import extreme_columns
from .scale import finds_scale

# Each trial listing of rays takes one more row, and one more for every so many that it had. This
# was simply chosen: quicker growth repeats less work, but foretells the next cost less well.
_ROWS_PER_EXTRA_ROW = 4
# Outside ℚ the rays are listed in Python, and each step counts this many times. Measured in ℚ(√2).
_FIELD_STEP_COST = 5


def is_separable(f: Matrix) -> bool:
    """Whether each component has a row to itself: a row of F that is nonzero only there."""
    row_supports = set(map(support, f.transpose().columns))
    return all(1 << k in row_supports for k in range(f.width))


def is_scattered(f: Matrix, budget: Budget) -> bool:
    """Whether a scale is found in which F is sufficiently scattered.

    F is n × r and nonnegative, with independent columns and no zero row. True is proved; False
    may only mean that no scale was found. Raises BudgetSpentError if the work is too much.
    """
    if is_separable(f):
        # The cone is the orthant, whose only extreme rays are the axes.
        return True
    r = f.width
    # Each axis lies in the cone and has ‖c∘y‖ = c·y. If F is scattered, a sum of different
    # extreme rays has ‖c∘y‖ < c·y. So each axis is itself extreme, and r − 1 of the inequalities
    # Fy ≥ 0 are tight on it: that many zeros in its column of F.
    if any(column.count(0) < r - 1 for column in f.columns):
        return False

    # Fewer rows give a larger cone, so if some of the rows are scattered, all are. The sparse ones
    # do most and cost least, so they are tried first.
    extreme_rows = _extreme_rows(f)
    for most_nonzeros in sorted({r - row.count(0) for row in extreme_rows}):
        rows = [row for row in extreme_rows if r - row.count(0) <= most_nonzeros]
        has_enough_zeros = all(column.count(0) >= r - 1 for column in zip(*rows, strict=True))
        # With a rank below r the cone would hold a line, on which c·y cannot stay positive.
        if has_enough_zeros and len(independent_vectors(rows)) == r:
            off_the_axes = [y for y in _rays_within_budget(rows, budget) if y.count(0) < r - 1]
            if finds_scale(off_the_axes, from_rows(rows), budget):
                return True
    return False


def _extreme_rows(f: Matrix) -> list[Vector]:
    """The extreme rays of the cone of F's rows. The other rows add nothing to Fy ≥ 0."""
    transposed = f.transpose()
    return [transposed.direction(transposed.columns[i]) for i in extreme_columns(transposed)]


def _rays_within_budget(rows: list[Vector], budget: Budget) -> list[Vector]:
    """The extreme rays of {y : row·y ≥ 0 for each row}, where the rows span ℝ^r.

    The listing cannot be stopped at a budget, so its cost must be foreseen. It is taken as
    rays × rows × r, and the upper bound theorem (`most_facets`) bounds the rays. Most cones have
    far fewer. So where the worst case is too dear, ever more of the rows are listed, and each
    listing foretells what share of its worst case the next will cost. Raises BudgetSpentError once
    that is too much.
    """
    r, count = len(rows[0]), len(rows)
    cost_of_ray_on_row = r if field_of(rows) is None else r * _FIELD_STEP_COST

    def worst_cost(size: int) -> int:
        return most_facets(size, r - 1) * size * cost_of_ray_on_row

    if worst_cost(count) <= budget.left:
        budget.spend(worst_cost(count))
        return extreme_rays(rows)

    # In a random order the first rows are typical of all. A basis leads, so that they always span.
    shuffled = Random(0).sample(rows, count)
    basis = [shuffled[k] for k in independent_vectors(shuffled)]
    ordered = list(dict.fromkeys([*basis, *shuffled]))
    size, share_of_worst = r, 1.0
    while True:
        size = min(count, size + 1 + size // _ROWS_PER_EXTRA_ROW)
        if worst_cost(size) * Fraction(share_of_worst) > budget.left:
            raise BudgetSpentError
        rays = extreme_rays(ordered[:size])
        budget.spend(len(rays) * size * cost_of_ray_on_row)
        if size == count:
            return rays
        share_of_worst = len(rays) / most_facets(size, r - 1)
