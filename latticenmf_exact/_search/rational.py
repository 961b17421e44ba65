"""From a float solution to an exact one, by the routes that give the shortest numbers first.

A float solution is a point x = [Fᵀ | V] ≥ 0, of shape (d, n + m), whose product is the balanced
matrix up to rounding. The routes only propose: `Rationalizer.exact` checks each proposal in exact
arithmetic. This is the step "Make it rational" of docs/smallest.md.

A's short integers, `a.integers`, are A with the common factors of its rows and columns divided out.
The balanced matrix, `a.values`, is those rescaled in floats. There are two routes:

- Rounding, at a size d equal to the rank. One factor is rounded within A's exact column or row
  space, and the other is solved for.
- Pinning, at any size. Entries are fixed at simple fractions, `one_by_one` or `all_at_once`, and
  the others follow in floats. If that succeeds, `recognised` seeks fractions for those others.

If A lies in a number field, that field takes the place of ℚ. Over the reals, `recognised` may also
extend it. In both cases a last route seeks singular solutions, which are seldom rational.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from .._factors.budget import Budget
from .pinning import Pinning
from .polish import Polisher
from .polish_at_rank import RankPolisher
from .recognition import recognised
from .refinement import refinements
from .scaling import BalancedMatrix
from .short import degree_of, entry_bits
from .singular import deflated_refinements
from .spans import ColumnSpace
from .stacked import Array, ExactFactors, split
from .zeros import lifted, snapped

# These were chosen, not derived. They limit the work on attempts that are likely to fail.
# Past this many nonzero entries, pinning one by one is slow and seldom ends at a rational point.
_FEW_ENTRIES = 300
# Solutions of linear equations are ratios of minors. So fractions are sought to a fixed number of
# bits, plus a multiple of a minor's: roughly the rank times those of the largest short integer.
_FIXED_BITS, _MINORS = 2000, 8
# Pinning all at once is the last resort, and gets this many times that precision.
_LAST_RESORT_FACTOR = 3
# After a random shake, each entry must keep this share of what it was.
_LEAST_SHARE_KEPT = 1 / 4
# A field that is not known beforehand takes this many times the precision.
_REALS_FACTOR = 4
# Floats can move some 10⁻⁶ from a singular solution, so only a coarser pin shows a true family.
_FINEST_TRUE_PIN = 1e-4


class Rationalizer:
    """Turns float solutions for one matrix, of the given rank, into exact factors.

    Their entries lie in A's field, or with `over_reals` perhaps in a larger one.
    """

    def __init__(
        self, a: BalancedMatrix, rank: int, rng: Any, budget: Budget, over_reals: bool = False
    ) -> None:
        self._a, self._rank, self._rng, self._budget = a, rank, rng, budget
        self._general_polisher = Polisher(a.values, budget)
        self._over_reals = over_reals
        longest = a.logs.max() if a.integers.is_rational else max(entry_bits(a.integers))
        self._most_bits = int(_FIXED_BITS + _MINORS * rank * longest) * degree_of(a.integers)
        if over_reals:
            self._most_bits *= _REALS_FACTOR

    def polisher(self, size: int) -> Polisher:
        """The polisher for factors of this size. At the rank there is a quicker one."""
        return self._rank_polisher if size == self._rank else self._general_polisher

    def exact(self, x: Array, reach: float) -> ExactFactors | None:
        """Verified nonnegative factors of A near the float solution x, or None.

        `reach` is the relative tolerance of each rounding, pin or lift. The other entries follow
        without such a limit, so it does not bound the distance from x.
        """
        for proposal in self._proposals(x, reach):
            if proposal is None:
                continue
            f, v = proposal
            if f.is_nonnegative and v.is_nonnegative and self._a.integers.is_product(f, v):
                # Put the common factors of A's rows and columns back.
                return self._a.unscaled(f, v)
        return None

    def _proposals(self, x: Array, reach: float) -> Iterator[ExactFactors | None]:
        """Unverified factors of A's short integers, with None where a route led nowhere.

        First all zeros of x are kept, since sparse factors tend to be short. Then those that are
        not forced are lifted, which leaves room to round.
        """
        polisher, at_rank = self.polisher(len(x)), len(x) == self._rank
        # A float solution in which the tiny entries of x are exactly 0.
        sparse = snapped(polisher, x)
        if sparse is None:
            return
        if at_rank:
            yield from self._roundings(sparse, reach)
        elif np.count_nonzero(sparse > 0) < _FEW_ENTRIES:
            pinning = Pinning(self._a, self._general_polisher, sparse)
            if pinning.one_by_one(reach, self._rng):
                yield self._recognised(pinning, self._most_bits)

        # A float solution that is clear of 0, except at the zeros that seem forced.
        interior = lifted(polisher, sparse, reach)
        if interior is not None:
            if at_rank:
                yield from self._roundings(interior, reach)
            else:
                interior = self._shaken(polisher, interior, reach)

        start = sparse if interior is None else interior
        # The pins fall on F first, and in a second attempt on V first.
        for f_first in (True, False):
            pinning = Pinning(self._a, self._general_polisher, start)
            if pinning.all_at_once(reach, f_first):
                yield self._recognised(pinning, _LAST_RESORT_FACTOR * self._most_bits)

        if self._over_reals or self._a.field is not None:
            yield self._at_singular_point(sparse, reach)

    def _recognised(self, pinning: Pinning, most_bits: int) -> ExactFactors | None:
        return recognised(pinning, refinements(pinning, most_bits), self._over_reals)

    def _at_singular_point(self, x: Array, reach: float) -> ExactFactors | None:
        """A proposal, if pinning x leaves tangents along which no solutions lie; or None."""
        if np.count_nonzero(x > 0) >= _FEW_ENTRIES:
            return None
        pinning = Pinning(self._a, self._general_polisher, x)
        if pinning.one_by_one(reach, self._rng, _FINEST_TRUE_PIN):
            return None
        refined = deflated_refinements(pinning, self._most_bits)
        return recognised(pinning, refined, self._over_reals)

    def _shaken(self, polisher: Polisher, x: Array, reach: float) -> Array | None:
        """A random solution near x, with the same zeros; or None.

        Descent tends to end where the solutions branch, and a tangent there may lead nowhere.
        """
        moved = x * (1 + reach * self._rng.uniform(-0.5, 0.5, x.shape))
        # Polish from there, between a lower and an upper bound on each entry.
        return polisher.solution_within(moved, _LEAST_SHARE_KEPT * x, np.where(x > 0, np.inf, 0))

    def _roundings(self, x: Array, reach: float) -> Iterator[ExactFactors]:
        """At the rank: proposals that round F in A's column space, or V in its row space.

        The factor with more zeros goes first, since those leave it less to choose.
        """
        ft, v = split(x, self._a.n)
        column_space, row_space = self._spaces
        rounding_f = column_space.roundings(x, reach)
        of_transpose = row_space.roundings(np.hstack([v, ft]), reach)
        rounding_v = ((right.transpose(), left.transpose()) for left, right in of_transpose)
        if np.count_nonzero(ft == 0) >= np.count_nonzero(v == 0):
            return chain(rounding_f, rounding_v)
        return chain(rounding_v, rounding_f)

    @cached_property
    def _spaces(self) -> tuple[ColumnSpace, ColumnSpace]:
        """The column spaces of A's short integers and of their transpose."""
        integers = self._a.integers
        of_rows, of_columns = split(self._a.log_units, self._a.n)
        return (
            ColumnSpace(integers, of_rows, self._budget),
            ColumnSpace(integers.transpose(), of_columns, self._budget),
        )

    @cached_property
    def _rank_polisher(self) -> Polisher:
        return RankPolisher(self._a.values, self._budget, self._rank)
