"""Whether a pair of factors is rigid, and the other factorizations near it.

Let A = FV have the size r = rank A. Every other factorization of that size is (FQ, Q⁻¹V) for an
invertible Q. With Q = I + tD, the factors move by t·FD and −t·DV to first order, and only their
zeros can turn negative. That gives linear constraints on D, whose solutions are the motions.

See proofs/uniqueness.md, "Rigidity".

The pair is *rigid* if its only motions are diagonal, and so merely rescale. The entries lie in any
ordered field. `on_ray` and `Matrix.direction` give the one vector that stands for a direction,
which over ℚ is the shortest integer one.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from itertools import permutations
from math import ceil

from .._exact.any_field import annihilator, from_rows, maximize, on_ray, quotient
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar, Vector, approximation, dot, primitive
from .pairs import FactorPair
from .projection import projected_direction

# The r·(r − 1) variables of rank 5. With more, a linear program's exact pivots can take minutes.
_MOST_VARIABLES_FOR_PROGRAM = 20

# These were simply chosen. They bear on which second pair is found, and on how soon the search for
# one gives up, but never on rigidity.
# A motion is rounded to each of these lengths in turn, so that the second pair has short numbers.
_ROUNDING_BITS = (2, 4, 8, 16, 32)
# The shortest step along a motion is 2^−b, where b is the spare bits, and so many more for each
# bit in the longest entries of the factors and of the motion.
_SPARE_STEP_BITS = 8
_STEP_BITS_PER_ENTRY_BIT = 3
# Each try adds one bit to the step, and one more for every so many that were added before.
_STEP_BITS_PER_SKIP = 4


def _constraints(pair: FactorPair, places: list[tuple[int, int]]) -> list[Vector]:
    """The distinct vectors g such that D is a motion just if every g·D ≥ 0.

    Each g is the first-order change of one zero of F or V, up to a positive factor. Both g and D
    list their entries in the order of `places`, the places (i, j) off the diagonal.
    """
    r = pair.f.width
    constraints = []
    for row in dict.fromkeys(map(pair.f.direction, pair.f.transpose().columns)):
        for k in range(r):
            if row[k] == 0:
                # Entry k of row·D is Σ_i row[i]·D[i, k].
                constraints.append(tuple(row[i] if j == k else 0 for i, j in places))
    for column in dict.fromkeys(map(pair.v.direction, pair.v.columns)):
        for k in range(r):
            if column[k] == 0:
                # Entry k of −D·column is −Σ_j D[k, j]·column[j].
                constraints.append(tuple(-column[j] if i == k else 0 for i, j in places))
    # Their order decides only which motion is found. Sorting makes that independent of the order of
    # A's rows and columns, but outside ℚ each comparison is dear.
    return sorted(constraints) if pair.f.is_rational else constraints


class Motions:
    """The cone of r × r matrices D with FD ≥ 0 at the zeros of F, and −DV ≥ 0 at those of V.

    The diagonal of D only rescales the components, so it is taken as zero. A motion is held as the
    vector of its other r·(r − 1) entries, row by row.
    """

    def __init__(self, pair: FactorPair) -> None:
        # Short integers make the linear program quick.
        self._pair = pair.with_primitive_columns()
        self._places = list(permutations(range(pair.f.width), 2))
        self._constraints = _constraints(self._pair, self._places)

    @property
    def is_rigid(self) -> bool:
        """Whether the only motion is 0.

        Any other motion is either 0 on every constraint, or positive on one.
        """
        return not self._lineality_basis and self._motion_with_slack is None

    def other_pair(self) -> FactorPair | None:
        """Another factorization, found by a short step along a motion.

        None does not rule one out: a motion keeps the factors nonnegative only to first order.
        """
        for d in self._interior_motions():
            if other := self._step_along(d):
                return other
        for d in self._lineality_basis:
            if other := self._step_along(d):
                return other
        return None

    @cached_property
    def _lineality_basis(self) -> list[Vector]:
        """A basis of the motions that are 0 on every constraint, and so keep every zero."""
        if not self._places:
            return []
        # `annihilator` gives a basis of the orthogonal complement. With no constraint, a zero
        # vector tells it the dimension.
        return annihilator(self._constraints or [(0,) * len(self._places)])

    @cached_property
    def _motion_with_slack(self) -> Vector | None:
        """A motion that is positive on some constraint, or None if there is none."""
        return self._motion_positive_on(self._constraints)

    def _motion_positive_on(self, some: list[Vector]) -> Vector | None:
        """A motion that is positive on at least one of these constraints, or None if none is.

        No motion is negative on any of them, so it is enough to make their sum positive.
        """
        total = tuple(map(sum, zip(*some, strict=True)))
        if not any(total):
            return None
        d = None
        if len(total) > _MOST_VARIABLES_FOR_PROGRAM:
            d = projected_direction(total, self._constraints)
        if d is None:
            # Maximize total·D over the motions with total·D ≤ 1. A row (b, g) means b + g·D ≥ 0.
            # The rows of both lists hold, and the first list alone must bound the objective.
            at_most_one = (1, *(-x for x in total))
            cone = [(0, *g) for g in self._constraints]
            d = on_ray(maximize(total, [at_most_one], cone))
        return d if any(dot(g, d) for g in some) else None

    def _interior_motions(self) -> Iterator[Vector]:
        """The motions to step along first; none if every motion keeps every zero to first order.

        The last is in the cone's relative interior: it is positive on each constraint on which
        any motion is, so second-order terms threaten as few zeros as can be. Before it come those
        of its roundings that are motions too, on the boundary or not: where its numbers are long,
        theirs are shorter.
        """
        d = self._motion_with_slack
        if d is None:
            return
        while True:
            more = self._motion_positive_on([g for g in self._constraints if dot(g, d) == 0])
            if more is None:
                break
            # A sum of motions is positive wherever either is. A power of 2 brings the two to
            # about one size, so that rounding loses neither.
            ratio = approximation(quotient(max(map(abs, d)), max(map(abs, more))))
            weight = Fraction(2) ** (ratio.numerator.bit_length() - ratio.denominator.bit_length())
            d = on_ray([x + weight * y for x, y in zip(d, more, strict=True)])

        largest = max(map(abs, d))
        shares = [approximation(quotient(x, largest)) for x in d]
        for bits in _ROUNDING_BITS:
            rounded = primitive([round(share * 2**bits) for share in shares])
            if all(dot(g, rounded) >= 0 for g in self._constraints):
                yield rounded
        yield d

    def _step_along(self, d: Vector) -> FactorPair | None:
        """Another factorization along the motion D, by ever shorter steps t; or None.

        Q = I + tD moves F exactly by t·FD, and Q = (I − tD)⁻¹ moves V exactly by −t·DV. Each
        leaves second-order terms in the other factor, so both are tried.
        """
        for reciprocal in self._reciprocals_of_steps(d):
            # I + tD and I − tD, both divided by t, so that over ℚ they hold integers.
            plus = self._as_matrix(d, reciprocal)
            if other := self._pair.transformed(plus):
                return other
            minus = self._as_matrix(tuple(-x for x in d), reciprocal)
            if other := self._pair.transposed().transformed(minus.transpose()):
                return other.transposed()
        return None

    def _as_matrix(self, d: Vector, diagonal: Scalar) -> Matrix:
        """The motion D as an r × r matrix, with this number all along its diagonal."""
        components = range(self._pair.f.width)
        entries = dict(zip(self._places, d, strict=True))
        return from_rows([[entries.get((i, j), diagonal) for j in components] for i in components])

    def _reciprocals_of_steps(self, d: Vector) -> Iterator[Scalar]:
        """1/t for each of the finitely many steps t to try along D.

        Powers of 2 come first, since they give short numbers. Up to rank 3 a last step is computed
        from the entries, as in some ordered fields no power of 2 is large enough. That step always
        works, if the caller has ruled out nested supports (proofs/uniqueness.md, "Rank 3").
        """
        motion_bits = ceil(approximation(max(map(abs, d)))).bit_length()
        columns = [column for factor in self._pair for column in factor.approximation().columns]
        entry_bits = max(x.bit_length() for column in columns for x in column)
        most_bits = _SPARE_STEP_BITS + _STEP_BITS_PER_ENTRY_BIT * (entry_bits + motion_bits)

        bits = motion_bits
        while bits <= most_bits:
            yield 1 << bits
            bits += 1 + (bits - motion_bits) // _STEP_BITS_PER_SKIP
        if self._pair.f.width <= 3:
            yield self._reciprocal_of_safe_step(d)

    def _reciprocal_of_safe_step(self, d: Vector) -> Scalar:
        """1/t for the longest t with F + t·FD ≥ 0, V − t·DV ≥ 0 and no entry of |tD| above 1/2."""
        f, v = self._pair
        motion = self._as_matrix(d, 0)
        # An entry that falls is positive, as D is a motion. It reaches 0 at t = entry / its speed.
        in_f = [-change / f[i, j] for i, j, change in (f @ motion).negative_entries()]
        in_v = [fall / v[i, j] for i, j, fall in (motion @ v).nonzero_entries() if fall > 0]
        largest: Scalar = max(map(abs, d))
        return max([2 * largest, *in_f, *in_v])
