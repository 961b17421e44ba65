"""The subproblem in H for a β-divergence with β ≠ 2, and the best fit of one component for β = 1.

Powers and logarithms are seldom rational, so values and gains are enclosed: an `Enclosure` is a
pair of proved rational ends (low, high). For a whole β the first derivatives are rational, and
exact. See proofs/approximation.md, "The β-divergences".

A zero of A has the term p^β/β, where p is the entry of WH. For β = 1 those terms are linear, and
are summed without a visit to each. For any other β each is visited, one column at a time.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from ..._exact.balls import Enclosure
from ..._exact.beta import FittedColumn, divergence_sum, polynomial_divergence
from ..._exact.divergence import ColumnData, ColumnProblems
from ..._exact.matrix import Matrix
from ..._exact.numbers import long_sum
from ..._exact.rounding import binary_enclosure, rounded_down, simplest_between
from .observed import Observed, Product
from .subproblem import BestColumn, Parabola, Subproblem

# The digits that the docs promise for the divergence. Chosen: about twice those of a float.
_DIGITS = 30
# Two more are computed, so that rounding the ends outward cannot spoil those.
_WORKING_DIGITS = _DIGITS + 2
# The precision of the first try, which leaves room for cancellation. It affects only the time.
_FIRST_BITS = 256
# The share of the objective to which a gain is always enclosed. Chosen: it is a thousandth of the
# default rtol, so it seldom leaves a verdict open.
_USUAL_WIDTH = Fraction(1, 10**7)
# The share to which it is enclosed where that does leave one open.
_TIGHT_WIDTH = Fraction(1, 10**_DIGITS)
# Within this share of a computed minimizer a simple one is looked for. Floats are as fine.
_SIMPLE_WITHIN = Fraction(1, 2**56)
# One with a larger denominator is not worth the exact check. Chosen.
_SIMPLE_DENOMINATOR = 10**6


def _fitted_columns(product: Product, beta: Fraction) -> Iterator[FittedColumn]:
    """Columns of A and WH whose divergences add up to the whole."""
    for j, a in enumerate(product.a.columns):
        if beta != 1:
            yield product.column(j, product.active_rows(j))
            continue
        column = product.column(j, a.rows)
        yield column
        # d(0|p) = p, so all the zeros of A act as one, which is fitted by the rest of WH.
        total = sum(w * h for w, h in zip(product.w_sums(j), product.h.column(j), strict=True))
        rest = total - Fraction(sum(column.fitted), column.denominator)
        yield FittedColumn([0], [rest.numerator], rest.denominator)


def divergence(product: Product, beta: Fraction) -> Enclosure:
    """The divergence of WH ≥ 0 from A, which must be finite. The ends agree to 30 digits.

    Its terms nearly cancel in a good fit, so the precision is doubled until the ends agree. That
    happens, since it is positive unless WH = A, and then its enclosure is exactly 0.
    """
    if beta.denominator == 1 and beta > 1:
        parts = (polynomial_divergence(c, int(beta)) for c in _fitted_columns(product, beta))
        total = long_sum(part.as_integer_ratio() for part in parts)
        return total, total
    bits = _FIRST_BITS
    while True:
        low, high = divergence_sum(_fitted_columns(product, beta), beta, bits)
        if (high - low) * 10**_WORKING_DIGITS <= low:
            # Round outward, to short decimals.
            return rounded_down(low, _WORKING_DIGITS), -rounded_down(-high, _WORKING_DIGITS)
        bits *= 2


def rank_one_optimum(a: Observed) -> Fraction:
    """For β = 1, the least divergence of any one component from a complete A, rounded down.

    With one component, the derivatives are 0 when WH is the product of A's row sums and column
    sums, over its total. The divergence is convex in the logarithms of W and H, so that is best.
    """
    total = sum(column.total for column in a.columns)
    if not total:
        return Fraction(0)
    row_sums = Matrix.from_rows([[row.total] for row in a.transposed.columns])
    column_shares = Matrix.from_rows([[column.total / total for column in a.columns]])
    low, _ = divergence(Product(a, row_sums, column_shares), Fraction(1))
    return low


class DivergenceSubproblem(Subproblem):
    """A ≥ 0 is n × m, the fixed W ≥ 0 is n × k, and the present H ≥ 0 is k × m.

    The objective is the divergence plus the penalty l1·Σh + l2·Σh². If that is not convex, the
    upper end of a gain has the weaker meaning that `ColumnProblems.gain` states.
    """

    @cached_property
    def _problems(self) -> ColumnProblems:
        return ColumnProblems(self.w, self.loss.beta, self.penalty.l2)

    def __getstate__(self) -> dict[str, object]:
        # Balls cannot be pickled.
        return {name: value for name, value in vars(self).items() if name != "_problems"}

    def _column_data(self, j: int) -> ColumnData:
        """Column j's problem: over all its seen rows, or for β = 1 those where A is not 0."""
        column = self.a.columns[j]
        rows: Sequence[int] = self.a.seen_rows(j)
        costs = [self.penalty.l1] * self.w.width
        if self.loss.beta == 1:
            rows = column.rows
            costs = [self.penalty.l1 + w_sum for w_sum in self.product.w_sums(j)]
        return ColumnData(rows, [Fraction(x, column.denominator) for x in column.at(rows)], costs)

    @cached_property
    def _loss_value(self) -> Enclosure:
        return divergence(self.product, self.loss.beta)

    def loss_value(self) -> Enclosure:
        return self._loss_value

    def _gain_within(self, share: Fraction) -> Enclosure:
        """The gain, with proved ends whose distance should be at most this share of the objective.

        The columns are independent problems, so their gains add up.
        """
        objective = self._loss_value[0] + self.penalty.of(self.h)
        low = high = Fraction(0)
        if not objective:
            return low, high
        # The columns share half of the width. The rest is room for rounding their ends outward,
        # which keeps the sums short.
        width = share * objective / (2 * self.a.width)
        for j in range(self.a.width):
            least, most = self._problems.gain(self._column_data(j), self.h.column(j), width)
            low += binary_enclosure(*least.as_integer_ratio())[0]
            high += binary_enclosure(*most.as_integer_ratio())[1]
        return low, high

    @cached_property
    def _usual_gain(self) -> Enclosure:
        return self._gain_within(_USUAL_WIDTH)

    def gain(self) -> Enclosure:
        return self._usual_gain

    def tight_gain(self) -> Enclosure:
        return self._gain_within(_TIGHT_WIDTH)

    def best_column(self, j: int) -> BestColumn:
        """For β = 1, simple fractions near the computed column are tried, and checked exactly."""
        start = [max(x, Fraction(0)) for x in self.h.column(j)]
        best = self._problems.minimizer(self._column_data(j), start)
        simple = [
            simplest_between(x * (1 - _SIMPLE_WITHIN), x * (1 + _SIMPLE_WITHIN)) for x in best
        ]
        if self.loss.beta == 1 and all(x.denominator <= _SIMPLE_DENOMINATOR for x in simple):
            a = Observed(self.a.height, [self.a.columns[j]])
            alone = Product(a, self.w, Matrix.from_columns(len(simple), [simple]))
            if replace(self, product=alone).is_column_solved(0):
                return BestColumn(simple, is_exact=True)
        return BestColumn(best, is_exact=False)

    def derivatives(self, j: int) -> list[Fraction | None]:
        """Σ_i W[i, s]·(p_i − a_i)·p_i^(β−2), plus the penalty's derivative."""
        data, h, beta = self._column_data(j), self.h.column(j), self.loss.beta
        rough = [None if pair is None else pair[0] for pair in self._problems.derivatives(data, h)]
        if beta.denominator > 1:
            return rough
        a, fitted, q = self.product.column(j, data.rows)
        slopes = {}
        for i, x, p in zip(data.rows, a, fitted, strict=True):
            # Where p is 0, a term's slope is 0 or infinite. At β = 1 the costs hold the rest.
            if p:
                difference = -x if beta == 1 else p - x
                slopes[i] = Fraction(difference, q) * Fraction(p, q) ** int(beta - 2)

        def exact(s: int) -> Fraction:
            w = self.w.columns[s]
            total = long_sum((w[i] * x.numerator, x.denominator) for i, x in slopes.items() if w[i])
            return total / self.w.denominators[s] + (data.costs[s] + 2 * self.penalty.l2 * h[s])

        return [None if slope is None else exact(s) for s, slope in enumerate(rough)]

    def parabolas(self, j: int) -> list[Parabola | None]:
        pairs = self._problems.derivatives(self._column_data(j), self.h.column(j))
        return [
            None if pair is None else Parabola(*(x.as_integer_ratio() for x in pair))
            for pair in pairs
        ]
