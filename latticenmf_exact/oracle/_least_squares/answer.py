"""Someone's answer x for one right-hand side b, and whether it minimises f(x) = ‖Ax − b‖².

x passes if f(x) is within rtol of the exact minimum, or if rounding explains the difference. A
share of the minimum cannot do that alone: the minimum may be 0, or lie where floats cannot go.
See "Judging least squares" in proofs/approximation.md.

The *size* of a vector y is Σ ‖a_j‖²·y_j², over the columns a_j of A. It has the unit of f, so no
verdict changes when b or a column of A is scaled. Nor does one depend on which minimizer is found.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..._exact.matrix import Matrix
from ..._exact.nnls import least_squares, minimizers
from ..._exact.numbers import dot

# What a step costs, per unit of its size. It hides little of a gain in a direction that A, with
# unit columns, shrinks less than 10 times. Chosen, so that the gradient may be off by about
# exact_rtol·‖b‖/10.
_STEP_COST = Fraction(1, 2**7)
# An x may be this many times larger in size than a minimizer must be, and still have its own
# rounding excused. Chosen: it is about a thousand times in length.
_MOST_OVERSIZE = 2**20
# The cost that picks out the smallest minimizer. It is far below the square of any float's epsilon.
_VANISHING_COST = Fraction(1, 2**200)


class Tolerance(NamedTuple):
    """What an answer is allowed."""

    # The share of the minimum by which the objective may exceed it.
    rtol: Fraction
    # The share of ‖b‖ that counts as no residual.
    exact_rtol: Fraction
    # The relative error that computing may leave in each term a_j·x_j of Ax.
    rounding: Fraction


@dataclass(frozen=True)
class Problem:
    """A, n × k, and the right-hand sides as the columns of B, n × m. Both may have any signs."""

    a: Matrix
    b: Matrix

    @cached_property
    def best(self) -> Matrix:
        """An exact minimizer for each right-hand side: k × m."""
        return least_squares(self.a, self.b)

    @cached_property
    def minima(self) -> list[Fraction]:
        """The least objective for each right-hand side.

        At a minimizer x the residual is orthogonal to Ax, so the objective is ‖b‖² − (Aᵀb)·x.
        """
        c, x = self.moments, self.best
        minima = []
        for j in range(self.b.width):
            fall = Fraction(dot(c.columns[j], x.columns[j]), c.denominators[j] * x.denominators[j])
            minima.append(self.b.take_columns([j]).squared_norm() - fall)
        return minima

    @cached_property
    def transposed(self) -> Matrix:
        return self.a.transpose()

    @cached_property
    def moments(self) -> Matrix:
        """AᵀB."""
        return self.transposed @ self.b

    @cached_property
    def gram(self) -> Matrix:
        """AᵀA."""
        return self.transposed @ self.a

    @cached_property
    def weights(self) -> Matrix:
        """The column of the ‖a_j‖²."""
        norms = [self.a.take_columns([j]).squared_norm() for j in range(self.a.width)]
        return Matrix.from_columns(self.a.width, [norms])

    def size(self, y: Matrix) -> Fraction:
        """Σ ‖a_j‖²·y_j², for one column y."""
        (weights,), (p,) = self.weights.columns, self.weights.denominators
        (entries,), (q,) = y.columns, y.denominators
        return Fraction(dot(weights, (entry * entry for entry in entries)), p * q * q)

    def damped_minimum(self, j: int, start: Matrix, cost: Fraction) -> Fraction:
        """The least f(y) + cost·size(y − start) over y ≥ 0, for right-hand side j.

        With R = cost·diag(‖a_j‖²), that is yᵀ(AᵀA + R)y − 2(Aᵀb + R·start)·y plus a constant.
        """
        diagonal = [cost * weight for weight in self.weights.column(0)]
        columns = (({k: x.numerator}, x.denominator) for k, x in enumerate(diagonal))
        ridge = Matrix.from_sparse(self.a.width, columns)
        c = self.moments.take_columns([j]) + ridge @ start
        y = minimizers(self.gram + ridge, c)
        constant = self.b.take_columns([j]).squared_norm() + cost * self.size(start)
        return constant - (c.transpose() @ y)[0, 0]


@dataclass(frozen=True)
class Answer:
    """The finite column x, offered for right-hand side `index`, and its residual Ax − b."""

    problem: Problem
    index: int
    x: Matrix
    residual: Matrix
    tolerance: Tolerance

    @cached_property
    def objective(self) -> Fraction:
        return self.residual.squared_norm()

    @property
    def minimum(self) -> Fraction:
        return self.problem.minima[self.index]

    @property
    def best(self) -> Matrix:
        return self.problem.best.take_columns([self.index])

    def _noise(self, size: Fraction) -> Fraction:
        """The squared error that rounding may leave in Ax − b, for an x of this size."""
        b = self.problem.b.take_columns([self.index])
        return self.tolerance.exact_rtol**2 * b.squared_norm() + self.tolerance.rounding**2 * size

    def _step_gains_at_most(self, noise: Fraction) -> bool:
        """Whether no step from x lowers f by more than its cost and this noise.

        The cost leaves out the long steps along which f is so flat that floats see no slope.
        """
        excess = self.objective - self.minimum
        if excess <= noise:
            return True
        # As f is convex, the share t of the step to a minimizer gains at least t·excess, at the
        # cost t²·whole_cost. That usually decides, and spares a second exact problem.
        whole_cost = _STEP_COST * self.problem.size(self.best - self.x)
        t = min(Fraction(1), excess / (2 * whole_cost))
        if t * excess - t * t * whole_cost > noise:
            return False
        return self.objective - self.problem.damped_minimum(self.index, self.x, _STEP_COST) <= noise

    def _charged_minimum(self, cost: Fraction) -> Fraction:
        """The least f(y) + cost·size(y) over y ≥ 0."""
        return self.problem.damped_minimum(self.index, self.x.scale_columns([0]), cost)

    def _needed_size(self) -> Fraction:
        """A size that every minimizer has at least. It is close to that of the smallest."""
        return (self._charged_minimum(_VANISHING_COST) - self.minimum) / _VANISHING_COST

    def _rounding_explains(self) -> bool:
        """Whether no step gains more than the noise of b and of x.

        A large x is rounded coarsely, but that excuses it only as far as the minimizers are large
        too. Otherwise huge entries that cancel would pass with any residual.
        """
        if self._step_gains_at_most(self._noise(Fraction(0))):
            return True
        size = self.problem.size(self.x)
        if not self._step_gains_at_most(self._noise(size)):
            return False
        excused = min(size, _MOST_OVERSIZE * self._needed_size())
        return self._step_gains_at_most(self._noise(excused))

    def _loses_to_modest_point(self) -> bool:
        """Whether some y ≥ 0 is clearly better than x, even when it is charged for its size.

        Where every minimizer is huge, rounding explains any residual. But floats can hold such a
        y, so a solver has no excuse for doing worse.
        """
        rtol, exact_rtol, _ = self.tolerance
        b = self.problem.b.take_columns([self.index])
        to_beat = self.objective - (rtol + exact_rtol) * b.squared_norm()
        # The first test spares a second exact problem.
        return self.minimum < to_beat and self._charged_minimum(exact_rtol) < to_beat

    @cached_property
    def is_optimal(self) -> bool:
        """Whether x ≥ 0, and f(x) is the minimum within rtol or up to rounding."""
        if not self.x.is_nonnegative:
            return False
        # The first test needs no minimum.
        if self.objective <= self._noise(Fraction(0)):
            return True
        if self.objective <= (1 + self.tolerance.rtol) * self.minimum:
            return True
        return self._rounding_explains() and not self._loses_to_modest_point()

    def has_norm(self, claimed: Fraction) -> bool:
        """Whether `claimed` is ‖Ax − b‖, within rtol and the rounding of that residual.

        (claimed − √f)² ≤ allowed just if claimed² + f − allowed ≤ 2·claimed·√f, and squaring that
        removes the root.
        """
        f = self.objective
        allowed = self.tolerance.rtol**2 * f + self._noise(self.problem.size(self.x))
        left = claimed**2 + f - allowed
        return claimed >= 0 and (left <= 0 or left**2 <= 4 * claimed**2 * f)
