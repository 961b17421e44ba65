"""Floats propose the column of H that minimises a β-divergence, for a fixed W.

It is found by a damped Newton method, whose steps are nonnegative least-squares problems. Nothing
here is trusted: a poor proposal only costs time when the gain is enclosed. beta.py defines B_γ.
"""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

# All were chosen to suit float64, on a problem that is scaled to size 1. None affects a verdict.
_MOST_STEPS = 60
# Added to the Hessian's diagonal, so that it is positive definite even if W has dependent columns.
_RELATIVE_RIDGE = 1e-12
_ABSOLUTE_RIDGE = 1e-14
# Armijo's rule: a step must achieve this share of the decrease that its slope predicts.
_SUFFICIENT_SHARE = 0.25
_SHORTEST_STEP = 1e-12
# Below this predicted decrease, the values no longer tell two points apart, and a step is safe.
_VISIBLE_DECREASE = 1e-13
# Below this one, the method has converged.
_FINAL_DECREASE = 1e-24

# These two also hold for the same method in balls, and were set by hand.
# One step may take at most this share off an entry of Wx that has a pole at 0. From too near the
# pole, Newton's method would only creep away.
MOST_SHRINKAGE = 0.9
# Where a term is concave or nearly so, it gets this share of its curvature at a = p.
LEAST_CURVATURE = 0.125


class FloatObjective(NamedTuple):
    """linear·x + quadratic·x² + Σ (B_β(p_i) − a_i·B_{β−1}(p_i)) for p = Wx, in NumPy's arrays.

    `w` is n × k. Without `has_power_part`, the terms B_β are left out.
    """

    w: Any
    a: Any
    linear: Any
    quadratic: Any
    beta: float
    has_power_part: bool

    def _value(self, x: Any) -> Any:
        """The objective at x."""
        import numpy as np

        def antiderivative(p: Any, exponent: float) -> Any:
            return p**exponent / exponent if exponent else np.log(p)

        p, positive = self.w @ x, self.a > 0
        value = self.linear @ x + self.quadratic @ x**2
        if self.has_power_part:
            value += antiderivative(p, self.beta).sum()
        return value - self.a[positive] @ antiderivative(p[positive], self.beta - 1)

    def _term_derivatives(self, p: Any) -> tuple[Any, Any]:
        """The slope of each term, and a curvature that is not negative. Both are 0 where p is."""
        import numpy as np

        base = p ** (self.beta - 2)
        slopes = -self.a * base
        curvatures = (2 - self.beta) * self.a / p
        if self.has_power_part:
            slopes += p * base
            curvatures += self.beta - 1
            if not 1 <= self.beta <= 2:
                curvatures = curvatures.clip(LEAST_CURVATURE)
        return np.where(p > 0, slopes, 0), np.where(p > 0, curvatures * base, 0)

    def _newton(self, x: Any) -> Any:
        """The point that the method reaches from x."""
        import numpy as np

        from .float_nnls import block_minimizers

        w = self.w
        has_pole = (self.a > 0) & (self.beta < 2)
        for _ in range(_MOST_STEPS):
            p = w @ x
            slopes, curvatures = self._term_derivatives(p)
            gradient = self.linear + 2 * self.quadratic * x + slopes @ w
            hessian = (w.T * curvatures) @ w + np.diag(2 * self.quadratic)
            hessian += np.diag(_RELATIVE_RIDGE * hessian.diagonal() + _ABSOLUTE_RIDGE)

            # With the Hessian G, twice the quadratic model at y is yᵀGy − 2c·y plus a constant. The
            # step goes to its least point y ≥ 0.
            c = hessian @ x - gradient
            (target,) = block_minimizers(hessian, c[None], gradient[None] < x * hessian.diagonal())
            step = target - x
            predicted = -gradient @ step

            shrinkage = (-(w @ step) / p)[has_pole].max(initial=0)
            length = MOST_SHRINKAGE / max(MOST_SHRINKAGE, shrinkage)
            value = self._value(x)
            while predicted > _VISIBLE_DECREASE:
                reached = self._value((x + length * step).clip(0))
                if reached <= value - length * predicted * _SUFFICIENT_SHARE:
                    break
                length /= 2
                if length < _SHORTEST_STEP:
                    return x
            x = (x + length * step).clip(0)
            if predicted < _FINAL_DECREASE:
                break
        return x

    def proposal(self, start: Any) -> list[float] | None:
        """An x ≥ 0 near a local minimizer, downhill of `start`; or None if the floats fail."""
        import numpy as np

        from .._runtime.floats import quietly

        # In NumPy 1.24 a LinAlgError is no ValueError.
        with quietly(), suppress(ArithmeticError, ValueError, RuntimeError, np.linalg.LinAlgError):
            x = self._newton(start)
            if np.isfinite(x).all():
                return list(x.clip(0).tolist())
        return None
