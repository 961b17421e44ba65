"""Exact factors of a size equal to the rank r, by rounding within A's exact column space.

Let A = F₀V₀, where F₀ is r independent columns of A. Then F = F₀Q and V = Q⁻¹V₀ give FV = A for any
invertible Q, and only the signs are at stake. So Q is rounded in a way that keeps the zeros of a
float solution exactly, and its positive entries nearly.

Component k is column k of Q, or of F, with row k of V. A set of components is held as bits.
`annihilator` gives a basis of the functionals that vanish on some vectors.

A zero of F is a linear condition on a column of Q. And V₀ = QV, so a column of V₀ lies in the span
of those columns of Q where V's column is not zero. The span of a set of columns of Q is its *flat*.
Once enough vectors of a flat are known, lying in it is a linear condition on the rest of its set.
So the columns of Q are fixed one after another, each within a subspace.

The results are only proposals, for the step "Make it rational" of docs/smallest.md.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import mul
from typing import NamedTuple

import numpy as np

from .._exact.any_field import Row, annihilator, from_columns, from_rows, on_ray
from .._exact.integers import short_basis
from .._exact.matrix import Matrix
from .._exact.numbers import Vector, dot
from .._factors.budget import Budget
from .._geometry.supports import members, support
from .stacked import Array, ExactFactors, split

# These were chosen, not derived. Trying more costs time, and finds factors more often.
# Of the up to 2^r flats, only so many are followed.
_MOST_FLATS = 200
# The largest coefficient of a rounded column: each of 1 to 99, and then in steps of 20%.
_MULTIPLES = np.r_[1:100, 100 * 1.2 ** np.arange(400)]
# The tolerances of the rounding are the reach over these, coarsest first for short numbers.
_TOLERANCE_DIVISORS = [4**k for k in (0, 1, 2, 3, 4, 6, 8, 12, 18)]
# Floats can tell little that is finer than the first, or a negative entry above the second.
_FINEST_TOLERANCE, _ROUNDED_ZERO = 1e-13, -1e-12
# Added to a divisor that may have underflowed.
_NEVER_ZERO = 1e-300

# Independent vectors, or functionals, with r coordinates. Over ℚ they are integer ones.
Basis = tuple[Vector, ...]


class _Lattice(NamedTuple):
    """A basis of the F₀q, for q in a subspace of dimension s, with short integer combinations."""

    # Their q, as the columns of an r × s matrix.
    coordinates: Matrix
    # The vectors in the units of the float solution, up to one common factor: (n, s).
    floats: Array


class _OverdeterminedError(Exception):
    """The conditions on a column of Q leave it no direction, as when the zeros form a cycle."""


class ColumnSpace:
    """The exact column space of an n × m matrix, in which float factors are rounded.

    Its entries are integers, or lie in a number field. The budget is charged with rough estimates,
    in microseconds.
    """

    def __init__(self, a: Matrix, log_units: Array, budget: Budget) -> None:
        """Row i of the float F is 2^log_units[i] times row i of the exact F, which factors `a`."""
        self._budget, self._work_per_number = budget, a.work_per_number
        self._spend_on_numbers(a.height * a.width)
        rows, columns = a.independent_rows(), a.transpose().independent_rows()
        self._f0 = a.take_columns(columns)
        # On r independent rows, F₀ is invertible, and that determines V.
        self._basic_f0, self._basic_a = self._f0.take_rows(rows), a.take_rows(rows)
        # Only the directions of these matter.
        self._f0_rows = self._f0.transpose().columns
        self._v0_columns = self._basic_f0.solve(self._basic_a).columns
        # Lattice reduction needs whole weights, so each unit is a power of 2 and a remainder.
        exponents = (log_units - log_units.min()).round()
        self._weights = [1 << int(e) for e in exponents]
        self._remainders = np.exp2(log_units - log_units.min() - exponents)
        self._lattices: dict[Basis, _Lattice] = {}

    def roundings(self, x: Array, reach: float) -> Iterator[ExactFactors]:
        """Ever finer exact factors near the float solution x = [Fᵀ | V], of shape (r, n + m).

        Each has FV = A and the zeros of x's F, and aims at those of its V. But it may have negative
        entries. A column of F moves by at most `reach`, relative to its largest entry.
        """
        ft, v = split(x, self._f0.height)
        # For each column of Q, the subspace in which it gives the zeros of F.
        subspaces = {
            k: self._annihilator(self._f0_rows[i] for i in np.flatnonzero(column == 0))
            for k, column in enumerate(ft)
        }
        # If those leave no choice, the flats have nothing to decide.
        has_choice = max(map(len, subspaces.values())) > 1
        flats = self._flats(v) if has_choice else {}
        for divisor in _TOLERANCE_DIVISORS:
            tolerance = max(reach / divisor, _FINEST_TOLERANCE)
            try:
                columns = self._columns_of_q(ft, dict(subspaces), dict(flats), tolerance, reach)
            except _OverdeterminedError:
                return
            # The columns are independent if no functional vanishes on them all.
            if columns is not None and not annihilator(columns):
                self._spend_on_numbers(300 + 3 * x.size)
                q = from_columns(len(columns), columns)
                yield self._f0 @ q, (self._basic_f0 @ q).solve(self._basic_a)

    def _spend_on_numbers(self, work_over_integers: float) -> None:
        """Charge for exact arithmetic, which costs more in a number field."""
        self._budget.spend(work_over_integers * self._work_per_number)

    def _flats(self, v: Array) -> dict[int, Basis]:
        """For some sets of components, as bits, the functionals that vanish on the flat so far.

        What is known of a flat at first is the columns of V₀ for which V's column, in the floats
        (r, m), has its support within the set.
        """
        supports = [support(column) for column in (v > 0).T.tolist()]
        flats = {}
        for components in _component_sets(set(supports), len(v)):
            pairs = zip(self._v0_columns, supports, strict=True)
            inside = (column for column, bits in pairs if not bits & ~components)
            flats[components] = self._annihilator(inside)
        return flats

    def _columns_of_q(
        self,
        ft: Array,
        subspaces: dict[int, Basis],
        flats: dict[int, Basis],
        tolerance: float,
        reach: float,
    ) -> list[Vector] | None:
        """The r columns of Q with F₀Q near the floats Fᵀ, (r, n); or None if one does not round.

        `subspaces` holds a basis of what is allowed for each column not yet fixed. `flats` holds,
        by set of components, the functionals that vanish on what is known of its flat. Both are
        used up. The column with the least freedom is fixed first, before others take that away.
        """
        r = len(ft)
        fixed: dict[int, Vector] = {}
        while subspaces:
            self._spend_on_numbers(len(flats) * r**2 / 8)
            # The known part has dimension r − len(functionals). Once that reaches the number of
            # components, it is the whole flat, and their remaining columns must lie in it.
            complete = [
                components
                for components, functionals in flats.items()
                if r - len(functionals) >= components.bit_count()
            ]
            for components in complete:
                functionals = flats.pop(components)
                for k in subspaces.keys() & members(components):
                    subspaces[k] = reduce(_orthogonal_part, functionals, subspaces[k])
            k = min(subspaces, key=lambda k: len(subspaces[k]))
            subspace = subspaces.pop(k)
            if not subspace:
                raise _OverdeterminedError
            column = self._rounded_column(ft[k], subspace, tolerance, reach)
            if column is None:
                return None
            fixed[k] = column
            # The new column is a known vector of each flat whose set has k.
            for components, functionals in flats.items():
                if components >> k & 1:
                    flats[components] = _orthogonal_part(functionals, column)
        return [fixed[k] for k in range(r)]

    def _rounded_column(
        self, target: Array, subspace: Basis, tolerance: float, reach: float
    ) -> Vector | None:
        """A q in the subspace, with F₀q on the ray of a short vector of its lattice; or None.

        That ray is near `target` (n,), once row i is multiplied by 2^log_units[i] as the floats
        are. The target is projected on the image of the subspace, in a short basis of its lattice.
        Ever larger multiples of the coefficients are then rounded to integers. The first is taken
        that looks nonnegative, and is within `tolerance` of the projection and `reach` of the
        target, when each is scaled to a largest entry of 1.
        """
        self._budget.spend(500 + 4 * len(target))
        coordinates, basis = self._lattice(subspace)
        target = target / target.max()
        # Columns of one size keep the least-squares problem well conditioned.
        lengths = abs(basis).max(0) + _NEVER_ZERO
        coefficients = np.linalg.lstsq(basis / lengths, target, rcond=None)[0] / lengths
        projection = basis @ coefficients

        rounded = np.round(np.outer(_MULTIPLES, coefficients / abs(coefficients).max()))
        candidates = rounded @ basis.T  # (multiples, n)
        candidates /= abs(candidates).max(1, keepdims=True)
        acceptable = abs(candidates - projection / abs(projection).max()).max(1) <= tolerance
        acceptable &= abs(candidates - target).max(1) <= reach
        acceptable &= candidates.min(1) > _ROUNDED_ZERO
        if not acceptable.any():
            return None
        first = Matrix.from_columns(len(subspace), [list(map(int, rounded[acceptable.argmax()]))])
        return on_ray((coordinates @ first).column(0))

    def _lattice(self, subspace: Basis) -> _Lattice:
        """The vectors F₀q for q in the subspace, in a basis that suits the floats' scale.

        That scale multiplies row i by 2^log_units[i], which is weights[i]·remainders[i] up to a
        common factor. The choice sees only the weights, so it is off by at most √2 in each row.
        """
        if subspace not in self._lattices:
            dimension = len(subspace)
            self._spend_on_numbers(200 + (12 + dimension) * self._f0.height * dimension)
            spanning = from_columns(self._f0.width, subspace)
            image = self._f0 @ spanning
            choose = _reduced_basis if image.is_rational else _pivoted_basis
            floats, combinations = choose(image.columns, self._weights)
            coordinates = spanning @ from_columns(dimension, combinations)
            self._lattices[subspace] = _Lattice(coordinates, (floats * self._remainders).T)
        return self._lattices[subspace]

    def _annihilator(self, vectors: Iterable[Vector]) -> Basis:
        """A basis of all that is orthogonal to the vectors, which have r coordinates."""
        r = self._f0.width
        # The zero vector gives the dimension, in case there are no others.
        given = [(0,) * r, *vectors]
        self._spend_on_numbers(60 + len(given) * r)
        return tuple(annihilator(given))


def _reduced_basis(vectors: Basis, weights: list[int]) -> tuple[Array, Sequence[Row]]:
    """An LLL-reduced basis of all integer vectors in the span of s integer ones.

    It comes as floats (s, n), with coordinate i multiplied by weights[i] and all by one factor;
    and as each one's coefficients in the given vectors, which may be fractions.
    """
    basis, combinations = short_basis(vectors, weights)
    weighted = [[x * w for x, w in zip(y, weights, strict=True)] for y in basis]
    # The integers may be beyond the range of floats until they are divided.
    largest = max(abs(x) for y in weighted for x in y)
    return np.array([[x / largest for x in y] for y in weighted]), combinations


def _pivoted_basis(vectors: Basis, weights: list[int]) -> tuple[Array, Sequence[Row]]:
    """The same over a number field, where the basis is the identity on s weighted coordinates.

    So an integer combination is simple in those. Each pivot is the largest entry of its vector,
    which keeps the floats well conditioned.
    """
    from .._exact.ordered.elimination import pivot

    n, s = len(weights), len(vectors)
    # Each weighted vector is followed by its coefficients, which the row operations keep true.
    rows: list[Row] = [
        [*map(mul, y, weights), *(1 if other == k else 0 for other in range(s))]
        for k, y in enumerate(vectors)
    ]
    for k in range(s):
        sizes = list(map(abs, rows[k][:n]))
        pivot(rows, k, sizes.index(max(sizes)))
    near = from_rows([row[:n] for row in rows]).approximation()
    return np.array(near.rows(), float), [row[n:] for row in rows]


def _orthogonal_part(basis: Basis, normal: Vector) -> Basis:
    """A basis of the vectors in the span of `basis` that are orthogonal to `normal`.

    This is one step of elimination: a basis vector that is not orthogonal is used to make the
    others so, and is then dropped.
    """
    values = [dot(normal, vector) for vector in basis]
    pivot = next((k for k, value in enumerate(values) if value), None)
    if pivot is None:
        return basis
    pivot_value, pivot_vector = values[pivot], basis[pivot]
    return tuple(
        on_ray([pivot_value * x - value * y for x, y in zip(vector, pivot_vector, strict=True)])
        for k, (vector, value) in enumerate(zip(basis, values, strict=True))
        if k != pivot
    )


def _component_sets(supports: set[int], r: int) -> list[int]:
    """The sets of components, as bits, whose flats are followed.

    They are the sets of all but one, the supports of V's columns, and as many unions as there is
    room for. The flat of all but k holds the columns of V₀ where row k of V is zero. The set of all
    r is left out, since its flat is the whole space.
    """
    everything = 2**r - 1
    all_but_one = [everything ^ (1 << k) for k in range(r)]
    found = dict.fromkeys([*all_but_one, *sorted(supports)])
    for bits in sorted(supports):
        if len(found) < _MOST_FLATS:
            found |= dict.fromkeys([bits | other for other in found])
    return [bits for bits in list(found)[:_MOST_FLATS] if bits != everything]
