"""Looks for a scale in which a factor is sufficiently scattered.

Given rays y in ℝ^r, a scale is a vector c > 0. The *margin* of y is c·y − ‖c∘y‖, where c∘y is the
entrywise product, and the scale *works* if every margin is positive. Each margin is concave in c,
so making the least one greatest is a convex program. Floats propose its solution, and exact
cutting planes take over where floats cannot tell. Only the exact check accepts a scale.

The rays are extreme rays of {y : Fy ≥ 0} for a factor F, without the axes. F is *sufficiently
scattered* in a scale that works for all of them. Scaling c or a ray by a positive number keeps the
sign of a margin, so `primitive_on_ray` and `primitive` may turn either into its shortest integer
vector. Rays over a larger field than ℚ are approximated for the search, but not for the check.

See proofs/uniqueness.md, "Scatteredness".
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from heapq import nsmallest
from math import isqrt
from operator import mul
from typing import Any

from .._exact.any_field import from_columns
from .._exact.cdd_adapter import maximize
from .._exact.matrix import Matrix
from .._exact.numbers import Vector, dot, primitive, primitive_on_ray
from .._factors.budget import Budget

Array = Any

# These constants were simply chosen. A poor one can cost time or miss a scale, but cannot make a
# wrong scale pass.

# If the best margin in floats is no more than this, the search for a scale is given up.
_CLEARLY_NEGATIVE_MARGIN = -1e-6
# SLSQP runs nearly to the precision of floats, since each digit may spare the exact cuts.
_SLSQP_OPTIONS = {"ftol": 1e-14, "maxiter": 200}
# Keeps a norm of 0 from being divided by.
_TINY = 1e-300
# The cuts start at this precision. They keep twice the bits of the margin, and the guard bits.
_FIRST_BITS = 64
_GUARD_BITS = 32
# They give up at a margin this many bits below 1/x², where x is the largest entry of any ray.
_THINNEST_MARGIN_BITS = 20
# In steps of the budget, at the first precision: each entry of a linear program, for each variable.
_STEPS_PER_PROGRAM_ENTRY = 20


def finds_scale(rays: list[Vector], f: Matrix, budget: Budget) -> bool:
    """Whether a scale is found in which all these rays of {y : Fy ≥ 0} have a positive margin.

    True is proved. False in general means only that none was found. F serves only to balance the
    rays, by a positive scale. Raises BudgetSpentError if the exact cuts are needed and cost too
    much.
    """
    if _scale_works((1,) * f.width, rays):
        return True
    # With at most one positive entry, the sum of c∘y is at most its norm, whatever the scale.
    if any(sum(1 for x in y if x > 0) < 2 for y in rays):
        return False
    c = _proposed_scale(_in_integers(rays), f.approximation(), budget)
    return c is not None and _scale_works(c, rays)


def _in_integers(rays: list[Vector]) -> Sequence[Vector]:
    """Integer vectors in the directions of the rays, or very near them if they are irrational."""
    exact = from_columns(len(rays[0]), rays)
    if exact.is_rational:
        return rays
    # Approximating the error too doubles the digits, for margins too thin for floats.
    near = exact.approximation()
    return (near + (exact - near).approximation()).columns


def _proposed_scale(rays: Sequence[Vector], f: Matrix, budget: Budget) -> Vector | None:
    """A scale that works for these integer rays, or None if none is found. F is rational."""
    from .._runtime.floats import quietly

    with quietly():
        # From here on, nothing depends on the scale in which F was given. If c works for the
        # balanced rays, then c∘balancing works for the given ones.
        balancing = _balancing_scale(f)
        rays = [primitive(list(map(mul, balancing, y))) for y in rays]
        proposal, margin = _best_scale_in_floats(rays)
    start = primitive_on_ray([Fraction(x) for x in proposal])
    if margin <= _CLEARLY_NEGATIVE_MARGIN and not _scale_works(start, rays):
        return None
    c = _scale_by_cutting_planes(rays, start, budget)
    return None if c is None else tuple(map(mul, c, balancing))


def _scale_works(c: Vector, rays: Sequence[Vector]) -> bool:
    """Whether c > 0 and ‖c∘y‖ < c·y for each ray y. Squaring keeps the test within the field."""
    scaled = (list(map(mul, c, y)) for y in rays)
    return min(c) > 0 and all(sum(x) > 0 and dot(x, x) < sum(x) * sum(x) for x in scaled)


def _balancing_scale(f: Matrix) -> Vector:
    """The c by which to divide F's columns to balance it. A ray y of F then becomes c∘y.

    `BalancedMatrix` evens out the sums of F's rows and columns. It divides each by its content and
    multiplies it by its unit, and lists those for the rows first.
    """
    from .._search.scaling import BalancedMatrix

    balanced = BalancedMatrix(f)
    contents, units = balanced.contents[f.height :], balanced.units[f.height :]
    return primitive_on_ray([content / unit for content, unit in zip(contents, units, strict=True)])


def _best_scale_in_floats(rays: Sequence[Vector]) -> tuple[list[float], float]:
    """A proposal for the c ≥ 0 with Σc = 1 whose least margin is greatest, and that margin.

    Each ray is first divided by its largest magnitude. If the solver fails, the margin is given
    as 0, which leaves the question to the exact cuts.
    """
    import numpy as np
    from scipy.optimize import minimize

    from .._runtime.floats import quietly

    # One ray to a row. The unknown x = (c, t) has r + 1 entries, and t is below every margin.
    y = np.array([[entry / max(map(abs, ray)) for entry in ray] for ray in rays])
    r = y.shape[1]

    def slacks(x: Array) -> Array:
        """For each ray, its margin less t."""
        c, t = x[:r], x[r]
        return y @ c - np.sqrt(y**2 @ c**2) - t

    def jacobian(x: Array) -> Array:
        """The derivatives of the slacks, rays × (r + 1)."""
        c = x[:r]
        norms = np.sqrt(y**2 @ c**2)[:, None] + _TINY
        return np.hstack([y - y**2 * c / norms, -np.ones((len(y), 1))])

    gradient_of_t = np.eye(r + 1)[r]
    # Entered after the import, so that it holds SciPy's BLAS too.
    with quietly():
        found = minimize(
            lambda x: -x[r],
            np.append(np.full(r, 1 / r), -1),
            jac=lambda x: -gradient_of_t,
            method="SLSQP",
            bounds=[(0, 1)] * r + [(None, None)],
            constraints=[
                {"type": "ineq", "fun": slacks, "jac": jacobian},
                {
                    "type": "eq",
                    "fun": lambda x: x[:r].sum() - 1,
                    "jac": lambda x: 1 - gradient_of_t,
                },
            ],
            options=dict(_SLSQP_OPTIONS),
        )
    if not np.isfinite(found.x).all():
        return [1 / r] * r, 0.0
    margin = float(found.x[r]) if found.success else 0.0
    return found.x[:r].tolist(), margin


def _tangent(c: Vector, y: Vector, bits: int) -> Vector:
    """Integers g for which g·z / 2^bits is at least y's margin in every scale z, and near it at c.

    The margin is that of y divided by its largest magnitude. Any u with ‖u‖ ≤ 1 has
    ‖z∘y‖ ≥ u·(z∘y), so the margin is at most Σ z_k·y_k·(1 − u_k). That is an equality at z = c for
    u = c∘y / ‖c∘y‖. Rounding the norm up, and then g, keeps the inequality.
    """
    scaled = list(map(mul, c, y))
    # Just above 2^bits·‖c∘y‖, so that u_k = 2^bits·scaled[k] / norm.
    norm = isqrt(dot(scaled, scaled) << (2 * bits)) + 1
    largest = max(map(abs, y))
    return tuple(
        ((y_k * (norm - (scaled_k << bits))) << bits) // (norm * largest) + 1
        for y_k, scaled_k in zip(y, scaled, strict=True)
    )


def _scale_by_cutting_planes(rays: Sequence[Vector], c: Vector, budget: Budget) -> Vector | None:
    """A scale that works: c itself, or one that Kelley's cutting planes reach from it, exactly.

    With Σc = 1, a linear program maximizes t, below each entry of c and each tangent gathered so
    far. Tangents lie above the concave margins, so no scale has all its margins and entries
    above that t. Its c is rounded and tried next, and gives more tangents. None means that t fell
    to `thinnest` or below, which does not prove that no scale works.
    """
    r, bits = len(c), _FIRST_BITS
    # Without a floor for t, a best margin of exactly 0 would be chased for ever.
    largest = max(max(map(abs, y)) for y in rays)
    thinnest = Fraction(1, largest**2 << _THINNEST_MARGIN_BITS)

    # A row (b, g, h) means b + g·c + h·t ≥ 0.
    axes = [[1 if i == k else 0 for i in range(r)] for k in range(r)]
    rows: list[Sequence[int]] = [(0, *axis, 0) for axis in axes]  # c ≥ 0
    rows += [(-1, *[1] * r, 0), (1, *[-1] * r, 0)]  # Σc = 1
    rows += [(0, *axis, -1) for axis in axes]  # c ≥ t, so that t > 0 makes c positive
    while not _scale_works(c, rays):
        steps = (len(rays) + len(rows) * r * _STEPS_PER_PROGRAM_ENTRY) * r
        budget.spend(steps * bits // _FIRST_BITS)
        # Of the rays with the least margins at c, as many as the program has variables.
        tangents = nsmallest(r + 1, (_tangent(c, y, bits) for y in rays), key=lambda g: dot(g, c))
        rows += [(0, *g, -(1 << bits)) for g in tangents]
        *best, t = maximize([0] * r + [1], rows)
        if t <= thinnest:
            return None
        margin_bits = (t.denominator // t.numerator).bit_length()
        bits = max(bits, _GUARD_BITS + 2 * margin_bits)
        c = tuple(round(x * 2**bits) for x in best)
    return c
