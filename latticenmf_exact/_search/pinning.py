"""Pins entries of a float solution at simple fractions, until the solution is isolated.

The solutions x = [Fᵀ | V] of FV = A, of shape (d, n + m), usually form a family, and a point that
floats find in it is nothing special. Each pin takes one dimension from the family, and the free
entries follow. An isolated solution is algebraic, and often rational: `recognition` then finds its
entries. This works at any size, for the step "Make it rational" of docs/smallest.md.

Row k of x is component k: column k of F, and then row k of V. "Isolated" is judged in floats and to
first order: no change of the free entries keeps FV. The floats factor `a.values`, which is
`a.integers` with its n rows and then its m columns multiplied by the n + m `a.units`.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from .._exact.rounding import simplest_between
from .polish import Polisher
from .scaling import BalancedMatrix
from .stacked import Array, split
from .zeros import NEGLIGIBLE

# An entry of x: its component, and its position among the n + m.
Place = tuple[int, int]

# These were chosen, not derived. Coarse pins give short fractions, and fine ones fail less often.
# A pin that fails is tried again with a tolerance this many times finer, within these limits.
_TOLERANCE_DIVISOR = 6
_MOST_TOLERANCES, _FINEST_TOLERANCE = 12, 1e-8
# Each entry's mobility gets a random weight from this to 1, so that attempts differ.
_LEAST_WEIGHT = 0.3
# An entry is taken to be determined if its mobility is below this share of the greatest.
_IMMOBILE = 1e-3
# When all pins are set at once, a free entry must keep this share of its value.
_LEAST_SHARE_KEPT = 0.1


class Pinning:
    """A float solution, and the exact values of those entries that are pinned.

    Attributes:
        a: The matrix. x factors its floats `a.values`, and the pins are for its `a.integers`.
        polisher: It moves the free entries after a pin.
        x: The solution, (d, n + m).
        pins: The exact value at each pinned place.
        free: A mask of the entries that may still move. One neither free nor pinned is 0.
    """

    def __init__(self, a: BalancedMatrix, polisher: Polisher, x: Array) -> None:
        """Fix the scale of each component, by pinning its largest entry in F at 1."""
        self.a, self.polisher, self.x = a, polisher, x
        self.pins: dict[Place, Fraction] = {}
        self.free = x > 0
        self._component_scales = []
        polisher.budget.spend(10 * x.size)
        ft, _ = split(x, a.n)
        for k, column in enumerate(ft):
            i = int(column.argmax())
            if column[i]:
                self.pins[k, i], scale = Fraction(1), Fraction(column[i])
            else:
                self.pins[k, i], scale = Fraction(0), Fraction(1)
            self._component_scales.append(scale / a.units[i])
            self.free[k, i] = False

    def unit(self, place: Place) -> Fraction:
        """The value in x that stands for an exact 1 at this place.

        It is the unit of the place's row or column of A, with the component's scale. That scale
        multiplies the column of F and divides the row of V, so it cancels in FV.
        """
        k, position = place
        unit, scale = self.a.units[position], self._component_scales[k]
        return unit * scale if position < self.a.n else unit / scale

    def one_by_one(self, reach: float, rng: Any, finest: float = _FINEST_TOLERANCE) -> bool:
        """Pin one entry after another, and say whether that isolated the solution.

        Each time a mobile entry is taken, and given the simplest value that the rest can follow:
        0 if it is small, or else a fraction within the relative distance `reach`, or within ever
        less down to `finest`. The pins may be coarse, since each is chosen after the others moved.
        """
        while True:
            places, tangents = self._free_places_and_tangents()
            if not tangents.size:
                return True
            mobility = np.linalg.norm(tangents, axis=1) * rng.uniform(_LEAST_WEIGHT, 1, len(places))
            place = places[mobility.argmax()]
            tolerances = _tolerances(reach, finest)
            values = [self._simple_value(place, tolerance) for tolerance in tolerances]
            component = self.x[place[0]]
            if self.x[place] < reach * component.max():
                values.insert(0, Fraction(0))
            if not any(self._try_pins({place: value}, 0) for value in dict.fromkeys(values)):
                return False

    def all_at_once(self, reach: float, f_first: bool) -> bool:
        """Pin an entry for each dimension of the family, and say whether the rest could follow.

        The entries are taken from one factor first, a component at a time. With that factor fixed,
        the equations for the other are linear, so their solution tends to be rational.
        """
        places, tangents = self._free_places_and_tangents()
        comes_later = [(position < self.a.n) != f_first for _, position in places]
        order = np.argsort(comes_later, kind="stable")
        self.polisher.budget.spend(tangents.size * tangents.shape[1] / 200)
        chosen = [places[order[row]] for row in first_independent_rows(tangents[order])]
        for tolerance in _tolerances(reach):
            pins = {place: self._simple_value(place, tolerance) for place in chosen}
            if self._try_pins(pins, _LEAST_SHARE_KEPT):
                return True
        return False

    def _free_places_and_tangents(self) -> tuple[list[Place], Array]:
        """The free places, and an orthonormal basis of their changes that keep FV to first order.

        The basis has a row for each place. That row's norm is the entry's *mobility*.
        """
        places = [(int(k), int(position)) for k, position in np.argwhere(self.free)]
        return places, self.polisher.tangents(self.x, self.free)

    def _simple_value(self, place: Place, tolerance: float) -> Fraction:
        """The simplest exact value within this relative distance of the entry."""
        value = Fraction(self.x[place]) / self.unit(place)
        return simplest_between(value * Fraction(1 - tolerance), value * Fraction(1 + tolerance))

    def _try_pins(self, pins: dict[Place, Fraction], share_kept: float) -> bool:
        """Set these pins, if the free entries can follow and each keep this share of its value.

        If they cannot, nothing changes. A free entry that falls to 0 stays there from then on.
        """
        low = np.where(self.free, share_kept * self.x, self.x)
        high = np.where(self.free, np.inf, self.x)
        for place, value in pins.items():
            low[place] = high[place] = float(value * self.unit(place))
        # A local search from x for a float solution within these bounds; None if it finds none.
        x = self.polisher.solution_within(self.x, low, high)
        if x is None:
            return False
        vanished = self.free & (x < NEGLIGIBLE)
        self.pins |= pins
        self.x = np.where(vanished, 0, x)
        self.free = (low < high) & ~vanished
        return True


def first_independent_rows(basis: Array) -> list[int]:
    """As many rows as the basis has columns, each the first that is clearly independent.

    This is Gram–Schmidt: a chosen row is projected out of all. For a basis of tangents, pinning
    the entries of these rows leaves no tangent.
    """
    chosen = []
    for _ in range(basis.shape[1]):
        norms = np.linalg.norm(basis, axis=1)
        row = (norms > _IMMOBILE * norms.max()).argmax()
        chosen.append(row)
        basis = basis - np.outer(basis @ basis[row], basis[row]) / norms[row] ** 2
    return chosen


def _tolerances(reach: float, finest: float = _FINEST_TOLERANCE) -> list[float]:
    """Ever finer relative distances, from `reach` down to `finest`."""
    tolerances = (reach / _TOLERANCE_DIVISOR**k for k in range(_MOST_TOLERANCES))
    return [tolerance for tolerance in tolerances if tolerance > finest]
