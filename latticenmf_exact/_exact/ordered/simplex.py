"""Linear programs over an ordered field, by the simplex method in two phases.

The constraints are Σ x_k·vectors[k] = target and x ≥ 0. Pivots follow Bland's rule, which takes
the least index among the candidates, and so cannot cycle. See "Linear programs" in
proofs/ordered-fields.md.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..._errors import VerificationError
from ..numbers import Scalar
from .elimination import Row, pivot


class Combinations:
    """The x ≥ 0 with Σ x_k·vectors[k] = target, and one basic solution among them.

    The tableau has a row for each equation, and last the row of reduced costs. Its columns are the
    vectors, an artificial unit vector for each equation, and the target. The artificial columns
    start as the basis, and so always hold the inverse of the present one.

    Attributes:
        separator: None if there is such an x. Otherwise a functional that is positive on the
            target and on no vector, and nothing else here may be used.
    """

    def __init__(self, vectors: Sequence[Row], target: Row) -> None:
        self._count = len(vectors)
        equations = range(len(target))
        # An equation is negated where that makes its right side positive.
        self._signs = [-1 if t < 0 else 1 for t in target]
        self._rows: list[Row] = [
            [
                *(sign * vector[i] for vector in vectors),
                *(1 if k == i else 0 for k in equations),
                sign * target[i],
            ]
            for i, sign in enumerate(self._signs)
        ]
        self._rows.append([])
        self._basis = [self._count + i for i in equations]
        # The vectors that may enter the basis.
        self._allowed = list(range(self._count))
        self._cost: Mapping[int, Scalar] = {}

        # Phase one makes the artificial variables as small as they can be.
        self.separator: Row | None = None
        if self.minimize(dict.fromkeys(self._basis, 1)):
            self.separator = self.multipliers()
        else:
            self._drop_artificial_variables()

    def _drop_artificial_variables(self) -> None:
        """Exchange those that are left in the basis, all at 0, for vectors.

        One stays only if its row is 0 on every vector, so no pivot will change it.
        """
        for i, variable in enumerate(self._basis):
            if variable >= self._count:
                entering = next((k for k in self._allowed if self._rows[i][k]), None)
                if entering is not None:
                    self._exchange(i, entering)

    def _exchange(self, i: int, entering: int) -> None:
        pivot(self._rows, i, entering)
        self._basis[i] = entering

    def minimize(self, cost: Mapping[int, Scalar]) -> Scalar:
        """Move to a solution with the least Σ cost[k]·x_k, and return that. It must be bounded."""
        rows = self._rows
        self._cost = cost
        rows[-1] = [cost.get(k, 0) for k in range(self._count + len(self._basis) + 1)]
        for i, variable in enumerate(self._basis):
            if rows[-1][variable]:
                pivot(rows, i, variable)
        while True:
            entering = next((k for k in self._allowed if rows[-1][k] < 0), None)
            if entering is None:
                return -rows[-1][-1]
            ratios = [
                (Fraction(1) * rows[i][-1] / rows[i][entering], variable, i)
                for i, variable in enumerate(self._basis)
                if rows[i][entering] > 0
            ]
            if not ratios:
                raise VerificationError("a bounded linear program was found unbounded")
            _, _, leaving_row = min(ratios)
            self._exchange(leaving_row, entering)

    def keep_optimal(self) -> None:
        """From now on, allow only the solutions that are best under the last cost.

        They are those that are 0 wherever the reduced cost is positive.
        """
        self._allowed = [k for k in self._allowed if not self._rows[-1][k]]

    def solution(self) -> list[Scalar]:
        """The present x."""
        values = {variable: self._rows[i][-1] for i, variable in enumerate(self._basis)}
        return [values.get(k, 0) for k in range(self._count)]

    def multipliers(self) -> list[Scalar]:
        """The dual solution y for the last cost: y·vectors[k] ≤ cost[k], and y·target is least.

        A column's reduced cost is its cost less its product with y, so the unit columns show y.
        """
        artificial = range(self._count, self._count + len(self._basis))
        return [
            sign * (self._cost.get(k, 0) - self._rows[-1][k])
            for k, sign in zip(artificial, self._signs, strict=True)
        ]


def maximize(objective: Row, rows: Sequence[Row]) -> list[Scalar]:
    """An x that maximises objective·x, subject to b + a·x ≥ 0 for each row (b, *a).

    The program must be feasible and bounded. Its dual minimises Σ y·b over the y ≥ 0 with
    Σ y·(−a) = objective, and the multipliers of that are x.
    """
    dual = Combinations([[-x for x in row[1:]] for row in rows], objective)
    if dual.separator is not None:
        raise VerificationError("a bounded linear program was found unbounded")
    dual.minimize({k: row[0] for k, row in enumerate(rows)})
    return dual.multipliers()
