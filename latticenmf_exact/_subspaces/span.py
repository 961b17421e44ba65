"""The row space X of a nonnegative matrix: what lies in it, and whether it is a sublattice.

Let y_1, …, y_r be a basis among the rows, and y their sum. The basic function
β(i) = (y_1(i), …, y_r(i)) / y(i) takes μ distinct values. The sublattice that X generates has
dimension μ, so X is a sublattice exactly when μ = r.
See "The two tests and their witnesses" in proofs/subspaces.md.

A *sublattice* holds the pointwise maximum of any two of its vectors. In a *positive basis*, the
nonnegative vectors of the span are just those with nonnegative coordinates. β is defined at the
columns i with y(i) > 0. `beta.points` lists its values, and `beta.point_of[i]` is the index of
column i's value in that list, or None for a zero column.

The entries lie in any ordered field, and a vector that is tried in X may lie in another.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, count
from typing import NamedTuple

from .._exact.any_field import from_columns, from_rows, in_one_field, independent_vectors
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar
from .._geometry.points import ascending
from .._method.basic import basic_function, basic_set

# A vector with one entry for each of the m columns, or a list of coefficients, all in one field.
Row = list[Scalar]

# Pairs among this many basis vectors are tried first as a witness. Simply chosen: it keeps those
# tries to 15, and the general construction follows if they fail.
_BASIS_VECTORS_TRIED = 6


class Echelon(NamedTuple):
    """The reduced row echelon form. It depends on the span alone, so it tells equal spans."""

    # The first r independent columns.
    pivots: list[int]
    # The r×m basis that is the identity on those.
    reduced: Matrix

    def rational_part(self) -> Matrix:
        """`reduced`, with 0 for each irrational entry. Equal spans share it in any field."""
        if self.reduced.is_rational:
            return self.reduced
        entries: Sequence[Sequence[Scalar]] = self.reduced.rows()
        rows = [[x.as_rational() or 0 for x in row] for row in entries]
        return Matrix.from_rows(rows, self.reduced.width)


class Span:
    """The span X of the nonnegative rows `vectors`, with its basic function and its r×m `basis`."""

    def __init__(self, vectors: Matrix) -> None:
        self.vectors = vectors
        self.beta = basic_function(vectors, basic_set(vectors))
        self.basis = self.beta.vectors

    @cached_property
    def echelon(self) -> Echelon:
        pivots = independent_vectors(self.basis.columns)
        return Echelon(pivots, self.basis.take_columns(pivots).inverse() @ self.basis)

    def contains(self, vector: Row) -> bool:
        """Whether it equals the one vector of X that agrees with it on the pivots."""
        x = from_rows([vector])
        return x.take_columns(self.echelon.pivots) @ self.echelon.reduced == x

    def coefficients(self, vector: Row, given: Matrix) -> Row:
        """The c with c·given = vector, for a vector of X and rows `given` that span X.

        A row that depends on those above it gets 0. The other r rows are invertible on the pivots,
        and a vector of X is determined by its entries there, so one r×r system gives c.
        """
        rows, pivots = basic_set(given), self.echelon.pivots
        if not rows:
            return [Fraction(0)] * given.height
        square = given.take_rows(rows).take_columns(pivots).transpose()
        on_those_rows = square.solve(from_rows([[vector[j]] for j in pivots]))
        return on_those_rows.spread(rows, given.height).column(0)

    @property
    def is_sublattice(self) -> bool:
        """Whether μ = r."""
        return len(self.beta.points) == self.beta.rank

    def sublattice_basis(self) -> tuple[Matrix, list[int]]:
        """The μ×m positive basis of the sublattice that X generates, and its nodes.

        There is a row for each value of β, in ascending order. It equals y on the columns where β
        takes that value, and is 0 elsewhere; its node is the first of those columns. The rows have
        disjoint supports, so they span a sublattice, and that holds each y_j = β_j·y.
        """
        beta = self.beta
        order = ascending(beta.points, range(len(beta.points)))
        columns = (
            [beta.y(i) if p == point else 0 for p in order] for i, point in enumerate(beta.point_of)
        )
        nodes = [beta.first_column[p] for p in order]
        return from_columns(len(order), columns), nodes

    def sublattice_witness(self) -> tuple[Row, Row] | None:
        """Two vectors of X whose pointwise maximum is not in X, or None for a sublattice."""
        if self.is_sublattice:
            return None
        candidates = self._candidate_witnesses()
        return next(pair for pair in candidates if not self.contains(pointwise(max, pair)))

    def _candidate_witnesses(self) -> Iterator[tuple[Row, Row]]:
        """Pairs of vectors of X without end. If μ > r, the pointwise maximum of one leaves X.

        Let x/y take the values t_1 < t_2 < …, for some x ≥ 0 in X. The vectors max(x, t_k·y) are
        independent: each differs from the next just where 0 ≤ x/y ≤ t_k, which makes a triangular
        system. So if there are r + 1 of them, one is outside X. And x = Σ cʲ·y_j gives μ values for
        all but finitely many c, since it merges two values of β only where c is a root of a nonzero
        polynomial.
        """
        # A pair of basis vectors is the easiest to check by eye, so those come first.
        yield from combinations(self.basis.rows()[:_BASIS_VECTORS_TRIED], 2)
        r = self.beta.rank
        y = [self.beta.y(i) for i in range(self.basis.width)]
        for c in count(1):
            x = combination(self.basis, [c**j for j in range(r)])
            ratios = sorted({x_i / y_i for x_i, y_i in zip(x, y, strict=True) if y_i})
            if len(ratios) > r:
                for t in ratios[: r + 1]:
                    yield x, [t * y_i for y_i in y]


def combination(basis: Matrix, weights: Row) -> Row:
    """The sum of the rows of `basis`, each times its weight."""
    return (from_rows([weights]) @ basis).row(0)


def pointwise(choose: Callable[[Iterable[Scalar]], Scalar], vectors: Sequence[Row]) -> Row:
    """The vectors' maximum or minimum, entry by entry. `choose` is `max` or `min`."""
    return [choose(entries) for entries in zip(*vectors, strict=True)]


def coordinates(basis: Matrix, nodes: Sequence[int], vector: Row) -> Row:
    """The coordinates in a positive basis, the rows of `basis`, of a vector in their span.

    At `nodes[k]`, row k alone is nonzero, so each coordinate is a single quotient.
    """
    basis, x = in_one_field(basis, from_rows([vector]))
    return [x[0, i] / basis[k, i] for k, i in enumerate(nodes)]
