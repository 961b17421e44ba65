"""Refines an isolated float solution to ever more bits, by Newton's method in integers.

A `Pinning` holds the solution x = [Fᵀ | V], of shape (d, n + m). Its `pins` are entries with exact
values, its `free` entries are those to be refined, and all others are 0. An entry of x is its exact
value times `unit(place)`, where a place is (row of x, position in it).
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .pinning import Pinning
from .stacked import Array, split

# Pairs (bits, x·2^bits in Python's integers), for ever more bits.
Refinements = Iterator[tuple[int, Array]]

# The residual is cut to this many bits for a Newton step, which a float's 53 can hold.
FLOAT_BITS = 50

# The rest were chosen, not derived. They trade wasted precision against missed solutions.
# The floats are taken to this many bits, and each stage multiplies the precision.
FIRST_BITS, GROWTH = 64, 3
# A stage is done when the residual has fewer bits than this, in units of the last place.
_RESIDUAL_BITS = 8
# Newton's method is given up when a step gains fewer bits than this.
_LEAST_GAIN = 4
# Eigenvalues of JᵀJ below this share of the largest are taken for 0.
_SINGULAR = 1e-14

# An array's entries, truncated to Python's integers.
to_integers = np.frompyfunc(int, 1, 1)


class Progress:
    """Follows the residuals of one stage, and says whether it `is_done` or `has_stalled`."""

    def __init__(self, bits: int) -> None:
        self._bits = bits
        self._last_length = 3 * bits  # More than the first length can be.
        self.is_done = self.has_stalled = False

    def length(self, residual: Array) -> int:
        """The bits of the next residual, given times 4^bits, in units of x's last place."""
        length = int(abs(residual).max()).bit_length() - self._bits
        self.is_done = length < _RESIDUAL_BITS
        self.has_stalled = length > self._last_length - _LEAST_GAIN
        self._last_length = length
        return length


def refinements(pinning: Pinning, most_bits: int) -> Refinements:
    """Pairs (bits, x·2^bits in Python's integers), for ever more bits up to `most_bits`.

    This is iterative refinement. The residual A − FV is kept in integers, while the Jacobian J of
    FV in the free entries stays in floats, as it is at the start. A step adds (JᵀJ)⁺Jᵀ·residual,
    and so gains up to a float's precision. The pairs end early if the steps stop gaining, as they
    do when no true solution is near.
    """
    a, free, budget = pinning.a, pinning.free, pinning.polisher.budget
    float_ft, float_v = split(pinning.x, a.n)
    # JᵀJ, in the order of x[free].
    normal = pinning.polisher.normal_matrix(pinning.x, free)
    inverse = np.linalg.pinv(normal, _SINGULAR, hermitian=True)
    bits = FIRST_BITS
    x = to_integers(pinning.x * 2.0**bits)
    while GROWTH * bits <= most_bits:
        x = x << ((GROWTH - 1) * bits)
        bits *= GROWTH
        target = a.in_fractions(bits)
        # In microseconds, roughly. Python multiplies long integers in time bits^1.6.
        budget.spend(8 * x.size + target.size * (8 + len(x) * bits**1.6 / 7e4))
        for place, value in pinning.pins.items():
            x[place] = round(value * pinning.unit(place) * 2**bits)
        ft, v = split(x, a.n)  # Views, which follow the changes to x.
        residual = to_integers(target * 4**bits) - ft.T @ v  # (A − FV)·4^bits
        progress = Progress(bits)
        while True:
            length = progress.length(residual)
            if progress.is_done:
                break
            if progress.has_stalled:
                return
            budget.spend(100 + target.size * (1 + len(x)) * (0.15 + bits / 6000))
            shift = max(length - FLOAT_BITS, 0)
            leading = (residual >> (bits + shift)).astype(float)
            gradient = np.hstack([float_v @ leading.T, float_ft @ leading])  # Jᵀ·leading
            change = np.zeros_like(x)
            change[free] = to_integers(inverse @ gradient[free])
            # The change is short, so updating the residual beats computing it again:
            # FV grows by ΔF times the old V, and by the new F times ΔV.
            f_change, v_change = split(change, a.n)
            residual -= (f_change.T @ v) << shift
            x += change << shift
            residual -= (ft.T @ v_change) << shift
        yield bits, x
