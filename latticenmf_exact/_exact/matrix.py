"""The rational matrix that passes between the layers of the package.

Each column is a tuple of integers over one denominator, so that arithmetic runs on integers. Here
`compress(range(n), column)` is the quick way to list the rows in which a column is not 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress
from math import gcd, lcm
from operator import add, mul, sub
from typing import Any, cast

from .integers import combinations_of, independent_coordinates, solved
from .numbers import (
    Number,
    Scalar,
    Vector,
    dot,
    is_sparse,
    over_common_denominator,
    primitive,
    rescaled,
    texts,
)
from .packed import Combinations

# `transpose` uses one denominator for all columns while that is at most this many bits longer than
# the longest of theirs. It was set by hand, and affects only time.
_MOST_EXTRA_BITS = 256


def _times(column: Vector, factor: int) -> Iterable[int]:
    """The entries times the factor, without building a vector."""
    return column if factor == 1 else map(factor.__mul__, column)


@dataclass(frozen=True)
class Matrix:
    """Column j is `columns[j] / denominators[j]`, in lowest terms with a positive denominator.

    The method treats columns as directions, so it can work on the integer vectors alone.
    Lowest terms make `==` mean equality of the entries.

    Entries in another ordered field make a `FieldMatrix` (ordered/matrix.py), which has the same
    methods. Where one is an operand, the result is one too.
    """

    height: int
    columns: tuple[Vector, ...]
    denominators: tuple[int, ...]
    # The `OrderedField` over which it is held, or None for ℚ.
    field: Any = None

    @staticmethod
    def from_scaled(height: int, columns: Iterable[tuple[Sequence[int], int]]) -> Matrix:
        """From pairs (integer column, positive denominator), which need not be in lowest terms."""
        vectors, denominators = [], []
        for vector, denominator in columns:
            common = gcd(denominator, *vector) if denominator > 1 else 1
            vectors.append(rescaled(vector, 1, common))
            denominators.append(denominator // common)
        return Matrix(height, tuple(vectors), tuple(denominators))

    @staticmethod
    def from_sparse(height: int, columns: Iterable[tuple[Mapping[int, int], int]]) -> Matrix:
        """From pairs (nonzero entries by row, positive denominator)."""
        vectors, denominators = [], []
        for entries, denominator in columns:
            common = gcd(denominator, *entries.values())
            vector = [0] * height
            for i, x in entries.items():
                vector[i] = x // common
            vectors.append(tuple(vector))
            denominators.append(denominator // common)
        return Matrix(height, tuple(vectors), tuple(denominators))

    @staticmethod
    def from_columns(height: int, columns: Iterable[Sequence[Number]]) -> Matrix:
        """From columns of integers and fractions."""
        return Matrix.from_scaled(height, map(over_common_denominator, columns))

    @staticmethod
    def from_rows(rows: Sequence[Sequence[Number]], width: int = 0) -> Matrix:
        """From rows of integers and fractions. `width` is needed only when there are no rows."""
        columns = tuple(zip(*rows, strict=True)) if rows else ((),) * width
        if all(set(map(type, row)) == {int} for row in rows):
            # Integers are in lowest terms already.
            return Matrix(len(rows), cast("tuple[Vector, ...]", columns), (1,) * len(columns))
        return Matrix.from_columns(len(rows), columns)

    def with_columns(
        self, height: int, columns: Iterable[tuple[Sequence[Scalar], Scalar]]
    ) -> Matrix:
        """As `from_scaled`, over the field of this matrix."""
        return Matrix.from_scaled(height, columns)

    def with_sparse_columns(
        self, height: int, columns: Iterable[tuple[Mapping[int, Scalar], Scalar]]
    ) -> Matrix:
        """As `from_sparse`, over the field of this matrix."""
        return Matrix.from_sparse(height, columns)

    @staticmethod
    def direction(column: Sequence[Scalar]) -> Vector:
        """One vector for all the positive multiples of one of the `columns`."""
        return primitive(column)

    @property
    def is_rational(self) -> bool:
        """Whether it is held over ℚ. One over a larger field is not, whatever its entries."""
        return self.field is None

    def in_field_of(self, other: Matrix) -> Matrix:
        """The same entries, over a field that holds the other matrix's too."""
        return other._take_in(self)

    def _take_in(self, rational: Matrix) -> Matrix:
        """A rational matrix, over the field of this one."""
        return rational

    @property
    def work_per_number(self) -> float:
        """About how many times longer linear algebra takes in its field than in integers."""
        return 1 if self.is_rational else float(self.field.work_per_number)

    def narrowed(self) -> Matrix:
        """The same matrix over ℚ if all its entries are rational, and otherwise as it is."""
        return self

    def approximation(self) -> Matrix:
        """A rational matrix near this one, with the same signs, from which floats may propose."""
        return self

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    def __getitem__(self, place: tuple[int, int]) -> Fraction:
        i, j = place
        return Fraction(self.columns[j][i], self.denominators[j])

    def row(self, i: int) -> list[Fraction]:
        return [self[i, j] for j in range(self.width)]

    def column(self, j: int) -> list[Fraction]:
        return [self[i, j] for i in range(self.height)]

    def column_sum(self, j: int) -> Fraction:
        return Fraction(sum(self.columns[j]), self.denominators[j])

    def rows(self) -> list[list[Fraction]]:
        return [self.row(i) for i in range(self.height)]

    def strings(self) -> list[list[str]]:
        """The rows, as exact text."""
        if not self.width:
            return [[] for _ in range(self.height)]
        columns = []
        for column, q in zip(self.columns, self.denominators, strict=True):
            if not is_sparse(column):
                columns.append(texts(column, q))
                continue
            written = ["0"] * self.height
            used = list(compress(range(self.height), column))
            for i, entry in zip(used, texts([column[i] for i in used], q), strict=True):
                written[i] = entry
            columns.append(written)
        return list(map(list, zip(*columns, strict=True)))

    def transpose(self) -> Matrix:
        """The transpose. Over one common denominator, only the integers have to change places."""
        most_bits = max(self.denominators, default=1).bit_length() + _MOST_EXTRA_BITS
        common = 1
        for q in set(self.denominators):
            common = lcm(common, q)
            if common.bit_length() > most_bits:
                # Unrelated denominators would make every entry long, to be cancelled again.
                return Matrix.from_columns(self.width, self.rows())
        pairs = zip(self.columns, self.denominators, strict=True)
        columns = (column if q == common else _times(column, common // q) for column, q in pairs)
        rows = zip(*columns, strict=True) if self.width else [()] * self.height
        return Matrix.from_scaled(self.width, ((row, common) for row in rows))

    def take_rows(self, rows: Sequence[int]) -> Matrix:
        """The matrix of these rows, in this order."""
        if list(rows) == list(range(self.height)):
            return self
        taken = ([column[i] for i in rows] for column in self.columns)
        return self.with_columns(len(rows), zip(taken, self.denominators, strict=True))

    def take_columns(self, columns: Sequence[int]) -> Matrix:
        """The matrix of these columns, in this order."""
        return Matrix(
            self.height,
            tuple(self.columns[j] for j in columns),
            tuple(self.denominators[j] for j in columns),
        )

    def beside(self, *others: Matrix) -> Matrix:
        """These columns, and then those of the others."""
        for other in others:
            if not other.is_rational:
                return self.in_field_of(other).beside(*others)
        columns = tuple(column for part in (self, *others) for column in part.columns)
        denominators = tuple(q for part in (self, *others) for q in part.denominators)
        return Matrix(self.height, columns, denominators)

    def spread(self, rows: Sequence[int], height: int) -> Matrix:
        """The matrix of this height that has row i of this one at `rows[i]`, and 0 elsewhere."""
        entries = (dict(zip(rows, column, strict=True)) for column in self.columns)
        return self.with_sparse_columns(height, zip(entries, self.denominators, strict=True))

    def contents(self) -> list[Fraction]:
        """For each column, the number that divides it into coprime integers; 1 if it is zero."""
        pairs = zip(self.columns, self.denominators, strict=True)
        return [Fraction(gcd(*column) or 1, q) for column, q in pairs]

    def total(self) -> Fraction:
        """The sum of all entries."""
        return sum(map(Fraction, map(sum, self.columns), self.denominators), Fraction(0))

    def squared_norm(self) -> Fraction:
        """The sum of the squares of all entries."""
        pairs = zip(self.columns, self.denominators, strict=True)
        return sum((Fraction(dot(column, column), q * q) for column, q in pairs), Fraction(0))

    def scale_columns(self, factors: Iterable[Number]) -> Matrix:
        """The matrix with column j multiplied by the j-th factor."""
        triples = zip(self.columns, self.denominators, factors, strict=True)
        scaled = ((rescaled(c, f.numerator, 1), q * f.denominator) for c, q, f in triples)
        return Matrix.from_scaled(self.height, scaled)

    @cached_property
    def is_nonnegative(self) -> bool:
        nonzero_numerators = filter(None, chain.from_iterable(self.columns))
        return min(nonzero_numerators, default=0) >= 0

    def nonzero_entries(self) -> list[tuple[int, int, Fraction]]:
        """(row, column, entry) for each entry that is not 0, row by row."""
        rows = range(self.height)
        places = ((i, j) for j, column in enumerate(self.columns) for i in compress(rows, column))
        return [(i, j, self[i, j]) for i, j in sorted(places)]

    def negative_entries(self) -> list[tuple[int, int, Fraction]]:
        """(row, column, entry) for each negative entry, row by row."""
        if self.is_nonnegative:
            return []
        return [(i, j, entry) for i, j, entry in self.nonzero_entries() if entry < 0]

    def _entrywise(self, operation: Callable[[int, int], int], other: Matrix) -> Matrix:
        """The sum or the difference of two matrices, as `operation` adds or subtracts."""

        def column(u: Vector, p: int, v: Vector, q: int) -> tuple[list[int], int]:
            """That of the columns u/p and v/q, as numerators and their denominator."""
            common = lcm(p, q)
            left, right = _times(u, common // p), _times(v, common // q)
            return list(map(operation, left, right)), common

        if not other.is_rational:
            return self.in_field_of(other)._entrywise(operation, other)
        if self.shape != other.shape:
            raise ValueError(f"cannot add {self.shape} and {other.shape}")
        pairs = map(column, self.columns, self.denominators, other.columns, other.denominators)
        return Matrix.from_scaled(self.height, pairs)

    def __add__(self, other: Matrix) -> Matrix:
        return self._entrywise(add, other)

    def __sub__(self, other: Matrix) -> Matrix:
        return self._entrywise(sub, other)

    def _product_terms(self, other: Matrix) -> Iterator[tuple[list[int], list[int], int]]:
        """Each column of self @ other, as a combination of this matrix's integer columns.

        The triple (used, weights, q) stands for Σ_j weights[j]·self.columns[used[j]] / q.
        """
        if self.width != other.height:
            raise ValueError(f"cannot multiply {self.shape} by {other.shape}")
        positions, denominators = range(self.width), self.denominators
        for column, q in zip(other.columns, other.denominators, strict=True):
            # Clearing only the denominators that this column meets keeps the integers short.
            used = list(compress(positions, column))
            common = lcm(*[denominators[k] for k in used])
            weights = [column[k] * (common // denominators[k]) for k in used]
            q *= common
            shared = gcd(q, *weights)
            if shared > 1:
                weights, q = [w // shared for w in weights], q // shared
            yield used, weights, q

    def __matmul__(self, other: Matrix) -> Matrix:
        if not other.is_rational:
            return self.in_field_of(other) @ other
        combinations, denominators = [], []
        for used, weights, q in self._product_terms(other):
            combinations.append(dict(zip(used, weights, strict=True)))
            denominators.append(q)
        numerators = combinations_of(self.columns, combinations, self.height)
        return Matrix.from_scaled(self.height, zip(numerators, denominators, strict=True))

    def independent_rows(self) -> tuple[int, ...]:
        """Going down the rows, each that is independent of those kept."""
        return tuple(independent_coordinates(self.columns))

    def rank(self) -> int:
        return len(self.independent_rows())

    def solve(self, other: Matrix) -> Matrix:
        """The X with self @ X = other. This matrix is square; ZeroDivisionError if it is singular.

        If self = N·D⁻¹ and other = M·E⁻¹, for integer matrices N and M and diagonal matrices D and
        E of denominators, then X = D·(N⁻¹M)·E⁻¹.
        """
        if not self.height:
            return other
        if not other.is_rational:
            return self.in_field_of(other).solve(other)
        # N⁻¹M, as integer columns over one positive q; or None if N is singular.
        solution = solved(self.columns, other.columns)
        if solution is None:
            raise ZeroDivisionError("the matrix is singular")
        columns, q = solution
        scaled = (list(map(mul, column, self.denominators)) for column in columns)
        denominators = (q * p for p in other.denominators)
        return Matrix.from_scaled(self.width, zip(scaled, denominators, strict=True))

    def inverse(self) -> Matrix:
        identity = Matrix.from_sparse(self.height, (({k: 1}, 1) for k in range(self.height)))
        return self.solve(identity)

    def is_product(self, left: Matrix, right: Matrix) -> bool:
        """Whether this equals left @ right, without building that. All three are nonnegative.

        A column of the product is Σ weights·(integer columns of left) / q, and this matrix has
        column / p. With the denominators cleared, `Combinations` compares the two in integers.
        """
        if (left.height, left.width, right.width) != (self.height, right.height, self.width):
            return False
        if not (left.is_rational and right.is_rational):
            return left @ right == self
        combinations = Combinations(left.columns)
        terms = left._product_terms(right)
        for (used, weights, q), column, p in zip(
            terms, self.columns, self.denominators, strict=True
        ):
            cleared = weights if p == 1 else [p * w for w in weights]
            # Whether Σ_j cleared[j]·left.columns[used[j]] = q·column.
            if not combinations.equals(used, cleared, q, column):
                return False
        return True
