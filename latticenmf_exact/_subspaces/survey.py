"""All that is reported about one subspace X, and about some vectors that are tried in it.

X has dimension r. It is a *lattice-subspace* if any two of its vectors have a least upper bound
within it. Just then it has a *positive basis*, in which the nonnegative vectors of X are those with
nonnegative coordinates. At each of the `nodes`, one vector of that basis alone is nonzero.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from .._exact.matrix import Matrix
from .._formats.grid import Labels
from .._method.solution import Solution
from .span import Row, Span, coordinates
from .suprema import NoBound, lattice_bound


class Bounds(NamedTuple):
    """The supremum and the infimum of some vectors within X, or why there is none."""

    supremum: Row | NoBound
    infimum: Row | NoBound


@dataclass(frozen=True)
class Survey:
    """A subspace, a minimal lattice-subspace around it, and some vectors to try in it.

    Attributes:
        span: The subspace X.
        solution: The method's factorization of X's spanning rows. The rows of its V are the
            positive basis of a minimal lattice-subspace that contains X.
        labels: The names of the m entries of a vector, or None.
        vectors: The vectors to try, which need not lie in X. They share a field, which need not
            be that of X.
        given: The rows that the caller gave to span X, of any sign.
    """

    span: Span
    solution: Solution
    labels: Labels
    vectors: Sequence[Row]
    given: Matrix

    @property
    def is_lattice_subspace(self) -> bool:
        """Whether the minimal lattice-subspace, of dimension d, is no larger than X."""
        return self.solution.d == self.solution.r

    @cached_property
    def inside(self) -> list[bool]:
        """For each vector, whether it lies in X."""
        return [self.span.contains(x) for x in self.vectors]

    def coordinates(self) -> list[Row | None]:
        """Each vector in the positive basis of X. None if it is outside, or X has no such basis."""
        if not self.is_lattice_subspace:
            return [None] * len(self.vectors)
        basis, nodes = self.solution.v, self.solution.nodes
        return [
            coordinates(basis, nodes, x) if inside else None
            for x, inside in zip(self.vectors, self.inside, strict=True)
        ]

    def coefficients(self) -> list[Row | None]:
        """Each vector as a combination of the given rows. None if it is outside X."""
        return [
            self.span.coefficients(x, self.given) if inside else None
            for x, inside in zip(self.vectors, self.inside, strict=True)
        ]

    @cached_property
    def bounds(self) -> Bounds | None:
        """None if there is no vector, or just one of X, which is its own supremum and infimum."""
        if len(self.vectors) < 2 and all(self.inside):
            return None
        nodes = self.solution.nodes
        return Bounds(
            lattice_bound(self.span.basis, nodes, self.vectors, upper=True),
            lattice_bound(self.span.basis, nodes, self.vectors, upper=False),
        )
