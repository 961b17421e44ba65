"""The subproblem in H for β = 2, where the loss is μ·‖A − WH‖². It is solved exactly.

With the penalty l1·Σx + l2·Σx², a column a of A and a column x ≥ 0 of H have the objective
μ‖a‖² + xᵀGx − 2c·x, where G = μWᵀW + l2·I and c = μWᵀa − l1/2, all over the rows that were seen.
That is a nonnegative least-squares problem, and the columns are independent. The zeros of A cost
nothing, and WH is never formed. See proofs/approximation.md, "Nonnegative least squares".

The *gain* is how far the objective falls when H is replaced by the best H ≥ 0. A `Matrix` holds its
column j as the integers `columns[j]` over `denominators[j]`.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from math import lcm

from ..._exact.balls import Enclosure
from ..._exact.matrix import Matrix
from ..._exact.nnls import minimizers
from ..._exact.numbers import dot, long_sum
from .observed import Seen
from .subproblem import BestColumn, Parabola, Ratio, Subproblem, entry_gain

# The bits to which a sum is enclosed, beside its largest term. Chosen: it is some 38 digits.
_SUM_BITS = 128


def _enclosed_sum(terms: list[Ratio]) -> Enclosure:
    """The sum, with each term rounded down and up to a multiple of one power of 2."""
    terms = [(p, q) for p, q in terms if p]
    largest = max((p.bit_length() - q.bit_length() for p, q in terms), default=0)
    shift = max(0, _SUM_BITS - largest)
    low = sum((p << shift) // q for p, q in terms)
    high = -sum((-p << shift) // q for p, q in terms)
    return Fraction(low, 1 << shift), Fraction(high, 1 << shift)


def _column_dot(u: Matrix, v: Matrix, j: int) -> Ratio:
    """The dot product of the two columns j."""
    return dot(u.columns[j], v.columns[j]), u.denominators[j] * v.denominators[j]


class FrobeniusSubproblem(Subproblem):
    """A is n × m, the fixed W is n × k, and the present H is k × m. All may have any signs."""

    @cached_property
    def _weight(self) -> Fraction:
        """μ."""
        return Fraction(self.loss.multiple, 2)

    @cached_property
    def _groups(self) -> dict[Seen, list[int]]:
        """The columns, by the rows in which they were seen. Those of one group share G."""
        groups: dict[Seen, list[int]] = {}
        for j, column in enumerate(self.a.columns):
            groups.setdefault(column.seen, []).append(j)
        return groups

    @cached_property
    def _grams(self) -> dict[Seen, Matrix]:
        """G for each group, k × k."""
        k, l2 = self.w.width, self.penalty.l2
        ridge = Matrix.from_sparse(k, (({s: l2.numerator}, l2.denominator) for s in range(k)))
        grams = {}
        for seen in self._groups:
            w = self.w if seen is None else self.w.take_rows(seen)
            grams[seen] = (w.transpose() @ w).scale_columns([self._weight] * k) + ridge
        return grams

    def _by_group(self, operation: Callable[[Matrix, Matrix], Matrix], right: Matrix) -> Matrix:
        """operation(G, columns of `right`) for each group, put together as one k × m matrix."""
        found = {}
        for seen, group in self._groups.items():
            result = operation(self._grams[seen], right.take_columns(group))
            for place, j in enumerate(group):
                found[j] = result.columns[place], result.denominators[place]
        columns, denominators = zip(*(found[j] for j in range(right.width)), strict=True)
        return Matrix(right.height, columns, denominators)

    @cached_property
    def _moments(self) -> Matrix:
        """The vectors c, for all columns a of A: k × m."""
        w, l1 = self.w, self.penalty.l1
        # c = (multiple·Wᵀa − l1) / 2. The terms of Wᵀa are brought over one denominator.
        common = lcm(*w.denominators)
        factors = [self.loss.multiple * l1.denominator * common // q for q in w.denominators]
        components = list(zip(w.columns, factors, strict=True))
        columns = []
        for rows, numerators, q, _ in self.a.columns:
            offset = l1.numerator * common * q
            c = [f * dot(numerators, map(x.__getitem__, rows)) - offset for x, f in components]
            columns.append((c, 2 * l1.denominator * common * q))
        return Matrix.from_scaled(w.width, columns)

    @cached_property
    def _half_gradient(self) -> Matrix:
        """GH − C, k × m: half the gradient of the objective, at the entries that are ≥ 0."""
        return self._by_group(Matrix.__matmul__, self.h) - self._moments

    @cached_property
    def _quadratic_values(self) -> list[Ratio]:
        """hᵀGh − 2c·h for each column h of H."""
        values = []
        for j in range(self.h.width):
            p, q = _column_dot(self.h, self._half_gradient, j)
            s, t = _column_dot(self.h, self._moments, j)
            values.append((p * t - s * q, q * t))
        return values

    def loss_value(self) -> Enclosure:
        squares = [(dot(x, x), q * q) for _, x, q, _ in self.a.columns]
        # G and c hold the penalty, with Σh in place of Σ|h|.
        penalty = self.penalty.l1 * self.h.total() + self.penalty.l2 * self.h.squared_norm()
        loss = self._weight * long_sum(squares) + long_sum(self._quadratic_values) - penalty
        return loss, loss

    @cached_property
    def _best(self) -> Matrix:
        """For each column c, an exact x ≥ 0 at which xᵀGx − 2c·x is least."""
        return self._by_group(minimizers, self._moments)

    def best_column(self, j: int) -> BestColumn:
        return BestColumn(self._best.column(j), is_exact=True)

    @cached_property
    def _gain_terms(self) -> list[Ratio]:
        """Exact numbers whose sum is the gain: one for each column, and one for negative entries.

        At a minimizer x, the gradient 2(Gx − c) is 0 wherever x is not. So xᵀGx = c·x, and the
        least value of xᵀGx − 2c·x is −c·x.
        """
        terms = []
        for j, (p, q) in enumerate(self._quadratic_values):
            s, t = _column_dot(self._moments, self._best, j)
            terms.append((p * t + q * s, q * t))
        # The penalty of a negative entry h is l1·|h|, where c counts l1·h.
        negative_sum = sum(x for _, _, x in self.h.negative_entries())
        return [*terms, (-2 * self.penalty.l1 * negative_sum).as_integer_ratio()]

    def gain(self) -> Enclosure:
        return _enclosed_sum(self._gain_terms)

    def rough_gain(self) -> Enclosure:
        """Bounds from T, the sum of what each entry of H ≥ 0 could gain alone. No column is solved.

        The gain is at least T/k, and at most T times the larger of 2 and Σ G_ss·(G⁻¹)_ss. That
        needs G⁻¹, so it saves time only if all columns share one G, which is not singular.
        """
        gram, *others = self._grams.values()
        k = gram.width
        if others or not k or gram.rank() < k or not self.h.is_nonnegative:
            return self.gain()
        h, slopes = self.h, self._half_gradient
        terms = []
        for s in range(k):
            # Halving the slope and the curvature halves each gain.
            curvature = gram[s, s].as_integer_ratio()
            for j in range(h.width):
                parabola = Parabola((slopes.columns[j][s], slopes.denominators[j]), curvature)
                terms.append(entry_gain((h.columns[j][s], h.denominators[j]), parabola))
        low, high = _enclosed_sum(terms)
        inverse = gram.inverse()
        spread = sum(gram[s, s] * inverse[s, s] for s in range(k))
        return 2 * low / k, 2 * high * max(2, spread)

    def tight_gain(self) -> Enclosure:
        """The exact sum, as both ends. It can have millions of digits."""
        total = long_sum(self._gain_terms)
        return total, total

    def derivatives(self, j: int) -> list[Fraction | None]:
        l1 = self.penalty.l1
        pairs = zip(self._half_gradient.column(j), self.h.columns[j], strict=True)
        return [2 * (slope - l1 if entry < 0 else slope) for slope, entry in pairs]

    def parabolas(self, j: int) -> list[Parabola | None]:
        gram, q = self._grams[self.a.columns[j].seen], self._half_gradient.denominators[j]
        return [
            Parabola((2 * slope, q), (2 * gram.columns[s][s], gram.denominators[s]))
            for s, slope in enumerate(self._half_gradient.columns[j])
        ]
