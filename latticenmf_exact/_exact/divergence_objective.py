"""The objective of one column of H under a β-divergence, and Newton's method on it, in balls.

For a column a of A and an n × k matrix W ≥ 0, it is a function of x ≥ 0, whose k places are the
*components*. beta.py defines B_γ, the power part and the data part. See "The β-divergences" in
proofs/approximation.md.

FLINT's `arb` is a midpoint and a radius that enclose the true value. A comparison of balls is True
only if it holds for all their points. `.mid()` drops the radius, which is sound wherever a point is
being chosen and not judged. An entry of Wx is a sum without cancellation, so its ball is exactly 0
or holds only positive numbers.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb, arb_mat, ctx

from .balls import Ball, midpoint
from .beta import Power, is_convex
from .divergence_proposal import LEAST_CURVATURE, MOST_SHRINKAGE, FloatObjective
from .matrix import Matrix
from .nnls import minimizers

# These were set by hand. The enclosures are valid whatever they are.
# Armijo's rule: a step must gain the decrease that the gradient predicts, divided by this.
_ARMIJO_DIVISOR = 4
# A predicted decrease of up to this many radii of f's ball is lost in the rounding.
_NOISE_RADII = 16

Balls = list[Ball]


def _dot(u: Balls, v: Balls) -> Ball:
    return sum((x * y for x, y in zip(u, v, strict=True)), arb(0))


def _times(matrix: Any, x: Balls) -> Balls:
    """The product of an `arb_mat` and a vector."""
    return list((matrix * arb_mat(len(x), 1, x)).entries())


class BallFactor:
    """Some rows of W, at one precision. There is at least one, and none is zero."""

    def __init__(self, rows: list[Balls]) -> None:
        self.rows = rows
        self.matrix = arb_mat(rows)
        self.transposed = self.matrix.transpose()
        # For each component, one of its entries, which is the largest up to rounding.
        self.largest = [max(column, key=arb.mid) for column in zip(*rows, strict=True)]

    @cached_property
    def floats(self) -> Any:
        """The rows as an array, with each column scaled to a largest entry of 1, unless it is 0."""
        import numpy as np

        units = [arb(1) if top.is_zero() else top for top in self.largest]
        return np.array(
            [[float(x / u) for x, u in zip(row, units, strict=True)] for row in self.rows]
        )

    def components_in(self, rows: list[int]) -> frozenset[int]:
        """The components that are not 0 in one of these rows."""
        return frozenset(s for i in rows for s, x in enumerate(self.rows[i]) if not x.is_zero())


@dataclass(frozen=True)
class Objective:
    """f(x) = costs·x + l2·Σx² + Σ_i (B_β(p_i) − a_i·B_{β−1}(p_i)), where p = Wx.

    Without `has_power_part` the terms B_β are left out, as they have gone into the costs. The
    `pinned` components are held at 0.
    """

    beta: Fraction
    w: BallFactor
    a: Balls
    costs: Balls
    l2: Ball
    has_power_part: bool
    pinned: frozenset[int] = frozenset()
    # For 1 < β < 2, the slope of B_β climbs from 0 faster than any precision can follow. So where
    # a is 0 and p is below this number, the gradient takes the slope that B_β has at it.
    corner: Ball | None = None

    @cached_property
    def _parts(self) -> tuple[Power, Power]:
        return Power(self.beta), Power(self.beta - 1)

    def fitted(self, x: Balls) -> Balls:
        return _times(self.w.matrix, x)

    def value(self, x: Balls) -> Ball:
        """f(x). For β ≤ 1 it is not finite if Wx is 0 where a is not."""
        power, data = self._parts
        fitted = self.fitted(x)
        total = _dot(self.costs, x) + self.l2 * _dot(x, x)
        if self.has_power_part:
            total += sum(map(power.value, fitted))
        pairs = zip(self.a, fitted, strict=True)
        return total - sum(a * data.value(p) for a, p in pairs if not a.is_zero())

    def _has_infinite_slope(self, a: Ball, p: Ball) -> bool:
        """Whether the term of this entry falls, or rises, infinitely steeply as p leaves 0."""
        if not p.is_zero():
            return False
        if a.is_zero():
            return self.beta < 1 and self.has_power_part
        return self.beta < 2

    def steep_components(self, fitted: Balls) -> frozenset[int]:
        """The components in which the derivative of f is infinite."""
        pairs = enumerate(zip(self.a, fitted, strict=True))
        return self.w.components_in([i for i, pair in pairs if self._has_infinite_slope(*pair)])

    def is_at_pole(self, fitted: Balls) -> bool:
        """Whether f is infinite here, or falls infinitely steeply."""
        pairs = zip(self.a, fitted, strict=True)
        return self.beta < 2 and any(p.is_zero() and not a.is_zero() for a, p in pairs)

    def gradient(self, x: Balls, fitted: Balls) -> Balls:
        """The derivatives of f. Those of the `steep_components` mean nothing."""
        _, data = self._parts
        slopes = []
        for a, p in zip(self.a, fitted, strict=True):
            if self.corner is not None and a.is_zero() and p < self.corner:
                slopes.append(self.corner * data.slope(self.corner))
                continue
            difference = p - a if self.has_power_part else -a
            slopes.append(p if p.is_zero() else difference * data.slope(p))
        terms = zip(self.costs, x, _times(self.w.transposed, slopes), strict=True)
        return [cost + 2 * self.l2 * entry + slope for cost, entry, slope in terms]

    def model_hessian(self, fitted: Balls) -> Any:
        """The Hessian of f, but with each concave term made convex, and none where Wx is 0."""
        power, data = self._parts
        needs_floor = self.has_power_part and not is_convex(self.beta)
        weighted = []
        for row, a, p in zip(self.w.rows, self.a, fitted, strict=True):
            curvature = p
            if not p.is_zero():
                share = (2 - power.exponent) * a / p
                if self.has_power_part:
                    share += data.exponent
                if needs_floor:
                    share = max(share.mid(), arb(LEAST_CURVATURE))
                curvature = share * data.slope(p)
            weighted.append([x * curvature for x in row])
        hessian = self.w.transposed * arb_mat(weighted)
        for s in range(len(self.costs)):
            hessian[s, s] += 2 * self.l2
        return hessian

    def majorant(self, h: Balls) -> Objective:
        """f with its concave part replaced by the tangent at h, up to a constant; or f if convex.

        With that constant it is at least f, and has the value and the slopes of f at h. A tangent
        that is vertical pins the components which would move along it.
        """
        if is_convex(self.beta):
            return self
        power, data = self._parts
        fitted = self.fitted(h)
        if self.beta < 1:
            slopes = [p if p.is_zero() else power.slope(p) for p in fitted]
            convex_part = replace(self, has_power_part=False, pinned=self.steep_components(fitted))
        else:
            slopes = [-a * data.slope(p) for a, p in zip(self.a, fitted, strict=True)]
            convex_part = replace(self, a=[arb(0)] * len(self.a))
        pairs = zip(self.costs, _times(self.w.transposed, slopes), strict=True)
        return replace(convex_part, costs=[cost + slope for cost, slope in pairs])

    def _ceilings(self, x: Balls) -> Balls:
        """For a convex f, bounds above on the components of one minimizer. x is any point."""
        _, data = self._parts
        # It is the sum of a that bounds them for β in [1, 2], and the value of f below that.
        budget = self.value(x) if self.beta < 1 else sum(self.a)
        ceilings = []
        for s, (cost, top) in enumerate(zip(self.costs, self.w.largest, strict=True)):
            if top.is_zero() or s in self.pinned:
                ceilings.append(arb(0))
            elif self.beta < 1:
                ceilings.append(budget / cost)
            elif self.beta <= 2:
                ceilings.append(budget / top)
            else:
                pull = max((-cost / top).upper(), arb(0))
                ceilings.append(pull ** (1 / data.exponent) / top)
        return ceilings

    def gap(self, x: Balls) -> Ball:
        """For a convex f, a ball whose upper end is at least f(x) − min f. At a minimizer it is 0.

        f lies above its tangent plane at x, and a minimizer lies between 0 and the ceilings. So the
        gap is how far that plane falls within this box.
        """
        fitted = self.fitted(x)
        if self.is_at_pole(fitted):
            return arb("inf")
        gradient = self.gradient(x, fitted)
        falls = [max((-slope).upper(), arb(0)) for slope in gradient]
        gap = _dot(gradient, x) + _dot(falls, self._ceilings(x))
        if self.corner is not None:
            # Below the corner, its tangent is under B_β by no more than corner^β.
            gap += len(self.a) * self.corner ** self._parts[0].exponent
        return gap

    def _newton_point(self, x: Balls, fitted: Balls, gradient: Balls) -> Balls:
        """Where the second-order model of f at x is least, among points y ≥ 0.

        With the model's Hessian G, twice the model is yᵀGy − 2c·y plus a constant, where
        c = Gx − gradient. `minimizers` minimises that exactly, for the midpoints of G and c.

        G may be singular, and rounding could then make it indefinite. So its diagonal is raised by
        the share 2^(−bits/2), which is far above the rounding, and too small to slow the method.
        A component with no curvature at all goes to 0 or to its ceiling, as its slope says.
        """
        hessian = self.model_hessian(fitted)
        held = self.pinned | self.steep_components(fitted)
        goal = [arb(0)] * len(x)
        curved = []
        for s in sorted(set(range(len(x))) - held):
            if not hessian[s, s].is_zero():
                hessian[s, s] *= 1 + arb(2) ** (-ctx.prec // 2)
                curved.append(s)
            elif gradient[s] < 0:
                goal[s] = self._ceilings(x)[s].mid()
        if not curved:
            return goal

        # Only the upper triangle is read, so that the rounded matrix is symmetric.
        gram = [[midpoint(hessian[min(s, t), max(s, t)]) for t in curved] for s in curved]
        pushed = _times(hessian, x)
        c = [midpoint(pushed[s] - gradient[s]) for s in curved]
        # A warm start: a guess at the positive entries. It forbids none.
        support = [place for place, s in enumerate(curved) if x[s] > 0]
        best = minimizers(Matrix.from_rows(gram), Matrix.from_columns(len(c), [c]), [support])
        for s, numerator in zip(curved, best.columns[0], strict=True):
            goal[s] = (arb(numerator) / best.denominators[0]).mid()
        return goal

    def _longest_step(self, step: Balls, fitted: Balls) -> Ball:
        """The share of the step, at most 1, that takes no entry of Wx too near a pole."""
        if self.beta > 2:
            return arb(1)
        triples = zip(self.a, self.fitted(step), fitted, strict=True)
        shrinkages = [(-change / p).mid() for a, change, p in triples if not a.is_zero()]
        return (MOST_SHRINKAGE / max([arb(MOST_SHRINKAGE), *shrinkages])).mid()

    def newton_iterates(self, x: Balls, negligible: Ball) -> Iterator[Balls]:
        """x, and the points of a damped Newton method from there, for as long as f provably falls.

        It also stops at a step that promises a `negligible` fall. Each point lies between the one
        before and a point ≥ 0, so it is ≥ 0 too.
        """
        yield x
        value, fitted = self.value(x), self.fitted(x)
        while not self.is_at_pole(fitted):
            gradient = self.gradient(x, fitted)
            goal = self._newton_point(x, fitted, gradient)
            step = [new - old for new, old in zip(goal, x, strict=True)]
            predicted_decrease = -_dot(gradient, step)

            # Halve the step until Armijo's rule accepts it, or this precision cannot tell.
            length = self._longest_step(step, fitted)
            while True:
                if not length * predicted_decrease > _NOISE_RADII * value.rad() + negligible:
                    return
                pairs = zip(x, goal, strict=True)
                moved = [((1 - length) * old + length * new).mid() for old, new in pairs]
                reached = self.value(moved)
                if reached < value - length * predicted_decrease / _ARMIJO_DIVISOR:
                    break
                length /= 2
            x, value, fitted = moved, reached, self.fitted(moved)
            yield x

    def proposal(self, start: Balls) -> Balls:
        """Where floats go from `start`, or that point itself if they fail.

        They get the problem with Wx and each column of W scaled to a largest entry of 1.
        """
        import numpy as np

        scale = max(p.mid() for p in self.fitted(start))
        free = [s for s, top in enumerate(self.w.largest) if top > 0 and s not in self.pinned]
        if scale.is_zero() or not free:
            return start
        units = {s: scale / self.w.largest[s] for s in free}
        size = scale ** self._parts[0].exponent
        in_floats = FloatObjective(
            w=self.w.floats[:, free],
            a=np.array([float(a / scale) for a in self.a]),
            linear=np.array([float(self.costs[s] * units[s] / size) for s in free]),
            quadratic=np.array([float(self.l2 * units[s] ** 2 / size) for s in free]),
            beta=float(self.beta),
            has_power_part=self.has_power_part,
        )
        found = in_floats.proposal(np.array([float(start[s] / units[s]) for s in free]))
        if found is None:
            return start
        point = [arb(0)] * len(start)
        for s, entry in zip(free, found, strict=True):
            point[s] = (entry * units[s]).mid()
        return point
