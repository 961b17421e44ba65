"""Finds a second factorization where one component's support holds another's.

A = FV ≥ 0, where F ≥ 0 has r independent columns and V ≥ 0. A *support* is a set of nonzero places.
If column k of F is nonzero wherever column s is, then t times column s can be taken from it, and t
times row k of V added to row s. The product stays, and for all small t > 0 so do the signs. So
there are infinitely many factorizations. The same holds for the rows of V.

See proofs/uniqueness.md, "Nested supports".
"""

from __future__ import annotations

from itertools import permutations
from typing import NamedTuple

from .._exact.any_field import from_rows
from .._exact.numbers import Scalar
from .._geometry.supports import support
from .pairs import FactorPair


class NestedSupports(NamedTuple):
    """In `factor`, "F" or "V", component `wide` is nonzero wherever component `narrow` is."""

    factor: str
    wide: int
    narrow: int

    def other_pair(self, pair: FactorPair) -> FactorPair:
        """The factorization in which as much of `narrow` as can be is taken from `wide`."""
        if self.factor == "F":
            return self._with_column_reduced(pair)
        return self._with_column_reduced(pair.transposed()).transposed()

    def _with_column_reduced(self, pair: FactorPair) -> FactorPair:
        """The pair (FQ, Q⁻¹V), where Q takes t times the narrow column of F from the wide one.

        It is nonnegative, as Q⁻¹ ≥ 0. And the wide column has turned, as t > 0 and the columns are
        independent.
        """
        f, r = pair.f, pair.f.width
        # The largest t that leaves the wide column nonnegative.
        t = min(x / y for x, y in zip(f.column(self.wide), f.column(self.narrow), strict=True) if y)
        q: list[list[Scalar]] = [[1 if i == j else 0 for j in range(r)] for i in range(r)]
        q[self.narrow][self.wide] = -t
        other = pair.transformed(from_rows(q))
        assert other is not None, "the pair is nonnegative and new"
        return other


def nested_supports(pair: FactorPair) -> NestedSupports | None:
    """The first two columns of F with nested supports, or else rows of V; None if none have."""
    for factor, components in (("F", pair.f), ("V", pair.v.transpose())):
        # Bit i of a support is set where entry i is not zero.
        supports = list(map(support, components.columns))
        for wide, narrow in permutations(range(components.width), 2):
            if not supports[narrow] & ~supports[wide]:
                return NestedSupports(factor, wide, narrow)
    return None
