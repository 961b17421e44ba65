"""The supremum and the infimum of some vectors within a span X, or the reason why there is none.

X has a `basis` of r nonnegative rows. Its *nodes* are columns of that basis, one on
each extreme ray of the cone of its columns; the first r of them are independent. So each entry of a
vector of X is a fixed nonnegative combination of its entries at the nodes, and vectors of X can be
compared at the nodes alone.
See "Supremum and infimum" in proofs/subspaces.md.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from .._exact.any_field import from_rows, in_one_field, maximize, on_ray
from .._exact.matrix import Matrix
from .._exact.numbers import Vector
from .span import Row, combination, pointwise


class NoBound(NamedTuple):
    """Why there is no least upper bound. For a greatest lower bound, turn each word round.

    Attributes:
        place: The column that shows it.
        pair: Two upper bounds in X. The first is minimal, yet the second is lower at `place`. It is
            None if there is no upper bound at all: X is 0 at `place`, and a given vector positive.
    """

    place: int
    pair: tuple[Row, Row] | None = None


def lattice_bound(
    basis: Matrix, nodes: Sequence[int], vectors: Sequence[Row], upper: bool
) -> Row | NoBound:
    """The supremum of the vectors within X if `upper`, and else their infimum.

    They need not lie in X, and each may have a field of its own. The infimum is minus the supremum
    of the negated vectors.
    """
    basis, *as_matrices = in_one_field(basis, *(from_rows([x]) for x in vectors))
    vectors = [x.row(0) for x in as_matrices]
    if upper:
        return supremum(basis, nodes, pointwise(max, vectors))
    found = supremum(basis, nodes, _negated(pointwise(min, vectors)))
    if not isinstance(found, NoBound):
        return _negated(found)
    if found.pair is None:
        return found
    minimal, lower = found.pair
    return NoBound(found.place, (_negated(minimal), _negated(lower)))


def _negated(vector: Row) -> Row:
    return [-x for x in vector]


def supremum(basis: Matrix, nodes: Sequence[int], floor: Row) -> Row | NoBound:
    """The least vector of X that is at least `floor` in every entry, or why there is none.

    A least one would minimise each entry at the first r nodes, and those determine it. So one
    linear program, on a positive combination of them, finds the only candidate. One more for each
    node either confirms that the candidate is least there, or finds an upper bound that is lower.
    """
    # The basis's sum is positive wherever X is not zero, so only this leaves no upper bound.
    for j, column in enumerate(basis.columns):
        if floor[j] > 0 and not any(column):
            return NoBound(j)
    if not nodes:
        # X holds only the zero vector.
        return [Fraction(0)] * len(floor)

    # An upper bound that equals the floor at every node is least, with no program to solve.
    independent = nodes[: basis.height]
    x = _interpolant(basis, independent, floor)
    is_upper_bound = all(x_j >= floor_j for x_j, floor_j in zip(x, floor, strict=True))
    if is_upper_bound and all(x[j] == floor[j] for j in nodes):
        return x

    above_floor = [on_ray([-floor_j, *basis.column(j)]) for j, floor_j in enumerate(floor)]
    candidate = _lowest_at(independent, basis, above_floor)
    for j in nodes:
        # Where the candidate is on the floor, no upper bound can be lower.
        if candidate[j] > floor[j]:
            rival = _lowest_at([j], basis, above_floor)
            if rival[j] < candidate[j]:
                return NoBound(j, (candidate, rival))
    return candidate


def _interpolant(basis: Matrix, places: Sequence[int], values: Row) -> Row:
    """The one vector of X that agrees with `values` at these r independent columns."""
    square = basis.take_columns(places).transpose()
    weights = square.solve(from_rows([[values[j]] for j in places]))
    return combination(basis, weights.column(0))


def _lowest_at(places: Sequence[int], basis: Matrix, above_floor: Sequence[Vector]) -> Row:
    """A vector of X above the floor that minimises a positive combination of these entries.

    The variables are the r weights h of the vector h·basis. `above_floor[j]` is the row (b, *a) of
    the constraint b + a·h ≥ 0 which says that entry j is at least the floor. The cost adds up the
    basis's `columns`, so each entry counts times its column's denominator. The constraints
    at the `places` alone keep that cost bounded, as `maximize` requires.
    """
    columns = [basis.columns[j] for j in places]
    minus_cost = [-sum(row) for row in zip(*columns, strict=True)]
    h = maximize(minus_cost, [above_floor[j] for j in places], above_floor)
    return combination(basis, h)
