"""A pair of factors whose size is the rank, and when two pairs count as the same.

If A = FV has the size r = rank A, every other factorization of that size is (FQ, Q⁻¹V) for an
invertible Q. It is *the same* if Q is a permutation times a positive diagonal.
"""

from __future__ import annotations

from typing import NamedTuple

from .._exact.any_field import in_one_field
from .._exact.matrix import Matrix
from .._exact.numbers import Vector


def _rays(f: Matrix) -> frozenset[Vector]:
    return frozenset(map(f.direction, f.columns))


class FactorPair(NamedTuple):
    """Nonnegative factors F, n × r, and V, r × m, both of rank r and over one ordered field."""

    f: Matrix
    v: Matrix

    @property
    def rays(self) -> frozenset[Vector]:
        """The directions of F's columns. They compare only with others over the same field."""
        return _rays(self.f)

    def is_same_as(self, other: FactorPair) -> bool:
        """Whether factors of the same matrix, over any field, differ only in order and scale.

        F determines V, so it is enough that the columns of the two F have the same directions.
        """
        own_f, other_f = in_one_field(self.f, other.f)
        return _rays(own_f) == _rays(other_f)

    def transposed(self) -> FactorPair:
        """(Vᵀ, Fᵀ), the factors of Aᵀ."""
        return FactorPair(self.v.transpose(), self.f.transpose())

    def transformed(self, q: Matrix) -> FactorPair | None:
        """(FQ, Q⁻¹V) for an r × r matrix Q, if that is another nonnegative factorization."""
        f = self.f @ q
        if not f.is_nonnegative:
            return None
        try:
            other = FactorPair(f, q.solve(self.v))
        except ZeroDivisionError:  # Q is singular.
            return None
        if other.v.is_nonnegative and not other.is_same_as(self):
            return other
        return None

    def with_primitive_columns(self) -> FactorPair:
        """The same components, rescaled so that each column of F holds coprime integers.

        Over a larger field than ℚ, its first nonzero entry becomes 1 instead.
        """
        contents = self.f.contents()
        return FactorPair(
            self.f.scale_columns(1 / c for c in contents),
            self.v.transpose().scale_columns(contents).transpose(),
        )
