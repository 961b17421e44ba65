"""Recognises the entries of an isolated float solution as exact numbers.

The solution x = [Fᵀ | V], of shape (d, n + m), comes refined to ever more bits. At each precision,
continued fractions give the simplest fraction near each entry. Where numbers other than fractions
are allowed, `algebraic` seeks those. The result is only a proposal, for the step "Make it rational"
of docs/smallest.md.

A `Pinning` holds x. Its `pins` are entries with exact values, its `free` entries are those to be
recognised, and all others are 0. Exact values are for A's short integers, `a.integers`, while x
factors that matrix with its rows and columns multiplied by `a.units`. An entry of x is its exact
value times `unit(place)`, where a place is (row of x, position in it).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction

import numpy as np

from .._exact.any_field import field_of, from_columns, from_rows
from .._exact.numbers import Scalar
from .._exact.rounding import simplest_between
from .._factors.budget import Budget
from .pinning import Pinning
from .refinement import Refinements
from .stacked import Array, ExactFactors

# The last bits of a refined entry are not trusted. And a fraction is believed when it fits this
# many bits more than were used to find it. The figure was chosen, not derived.
_SPARE_BITS = 32

# An entry's value, and a bound on its error.
_Near = tuple[Fraction, Fraction]


def recognised(pinning: Pinning, refined: Refinements, over_reals: bool) -> ExactFactors | None:
    """The isolated solution as factors of A's short integers, not yet verified; or None.

    Their entries lie in A's field, or with `over_reals` in any real number field of a low degree.
    """
    a, budget = pinning.a, pinning.polisher.budget
    # The factors of a larger field may as well be multiplied into A's afterwards.
    field = field_of(a.integers.columns) if over_reals else a.field
    for bits, scaled in refined:
        values = None
        if a.integers.is_rational:
            values = _as_fractions(_free_entries(pinning, scaled, bits), bits, budget)
        if values is None and (over_reals or field is not None):
            from .algebraic import as_algebraic

            near = list(_free_entries(pinning, scaled, bits))
            values = as_algebraic(near, field, over_reals, budget)
        if values is not None:
            return _factors(pinning, values)
    return None


def _free_entries(pinning: Pinning, scaled: Array, bits: int) -> Iterator[_Near]:
    """The free entries, from the integers x·2^bits. Units are fractions, so no float enters."""
    for k, position in np.argwhere(pinning.free).tolist():
        unit = pinning.unit((k, position)) * 2**bits
        yield scaled[k, position] / unit, 2**_SPARE_BITS / unit


def _as_fractions(near: Iterable[_Near], bits: int, budget: Budget) -> list[Scalar] | None:
    """Proposed fractions for entries that were refined to so many bits; None if one is in doubt.

    The simplest fraction is sought in a wide interval, and must lie in a far narrower one. That
    seldom happens by chance, but does for the true value once the precision is high enough.
    """
    fractions = []
    for value, error in near:
        # In microseconds, roughly. A continued fraction takes time quadratic in the bits.
        budget.spend(40 + bits / 3 + bits**2 / 6000)
        wide = error * 2**_SPARE_BITS
        fraction = simplest_between(value - wide, value + wide)
        if abs(fraction - value) > error:
            return None
        fractions.append(fraction)
    return fractions


def _factors(pinning: Pinning, free_values: list[Scalar]) -> ExactFactors:
    """F and V, from the pins and these values of the free entries."""
    n = pinning.a.n
    components = np.full(pinning.x.shape, Fraction(0))
    components[pinning.free] = free_values
    for place, value in pinning.pins.items():
        components[place] = value
    return from_columns(n, components[:, :n].tolist()), from_rows(components[:, n:].tolist())
