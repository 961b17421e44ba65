"""A as `assess` holds it, by its nonzero entries and those that were seen; and WH at chosen places.

Dense, sparse and masked input all take this form. So nothing after the reading tells them apart,
and nothing holds all n·m entries unless the input did.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import compress
from math import gcd, lcm
from typing import NamedTuple

from ..._exact.beta import FittedColumn
from ..._exact.matrix import Matrix
from ..._exact.numbers import dot

# The rows in which a column was seen, ascending; or None if that is all of them.
Seen = tuple[int, ...] | None


class Column(NamedTuple):
    """The seen entries that are not 0: their rows, ascending, and integers over one denominator."""

    rows: Sequence[int]
    numerators: Sequence[int]
    denominator: int
    seen: Seen = None

    @staticmethod
    def of(
        rows: Sequence[int], numerators: Sequence[int], denominator: int, seen: Seen = None
    ) -> Column:
        """From entries that may be 0, and need not be in lowest terms."""
        common = gcd(denominator, *numerators)
        reduced = [x // common for x in numerators if x]
        return Column(list(compress(rows, numerators)), reduced, denominator // common, seen)

    def at(self, rows: Sequence[int]) -> list[int]:
        """The numerators in these rows."""
        listed = dict(zip(self.rows, self.numerators, strict=True))
        return [listed.get(i, 0) for i in rows]

    @property
    def total(self) -> Fraction:
        return Fraction(sum(self.numerators), self.denominator)


@dataclass(frozen=True)
class Observed:
    """An n × m matrix, of which some entries may be missing."""

    height: int
    columns: Sequence[Column]

    @staticmethod
    def from_matrix(matrix: Matrix) -> Observed:
        rows = list(range(matrix.height))
        pairs = zip(matrix.columns, matrix.denominators, strict=True)
        return Observed(matrix.height, [Column.of(rows, column, q) for column, q in pairs])

    @property
    def width(self) -> int:
        return len(self.columns)

    @property
    def shape(self) -> tuple[int, int]:
        return self.height, self.width

    @property
    def is_complete(self) -> bool:
        return all(column.seen is None for column in self.columns)

    def seen_rows(self, j: int) -> Sequence[int]:
        seen = self.columns[j].seen
        return range(self.height) if seen is None else seen

    def entries(self) -> Iterator[tuple[int, int, Fraction]]:
        """(row, column, entry) for each seen entry that is not 0, column by column."""
        for j, column in enumerate(self.columns):
            for i, x in zip(column.rows, column.numerators, strict=True):
                yield i, j, Fraction(x, column.denominator)

    def restricted(self, kept: Sequence[Sequence[int]]) -> Observed:
        """The same, with each column seen only in those of its `kept` rows that were seen."""
        columns = []
        for column, rows in zip(self.columns, kept, strict=True):
            if column.seen is not None:
                rows = sorted(set(rows).intersection(column.seen))
            seen = None if len(rows) == self.height else tuple(rows)
            columns.append(Column.of(rows, column.at(rows), column.denominator, seen))
        return Observed(self.height, columns)

    @cached_property
    def transposed(self) -> Observed:
        """The transpose, in which the same entries are missing."""
        entries: list[list[tuple[int, int, int]]] = [[] for _ in range(self.height)]
        for j, column in enumerate(self.columns):
            for i, x in zip(column.rows, column.numerators, strict=True):
                entries[i].append((j, x, column.denominator))
        rows = []
        for row in entries:
            common = lcm(*{q for _, _, q in row})
            numerators = [x * (common // q) for _, x, q in row]
            rows.append(Column.of([j for j, _, _ in row], numerators, common))
        transposed = Observed(self.width, rows)
        if self.is_complete:
            return transposed
        seen: list[list[int]] = [[] for _ in range(self.height)]
        for j in range(self.width):
            for i in self.seen_rows(j):
                seen[i].append(j)
        return transposed.restricted(seen)

    @cached_property
    def extremes(self) -> list[tuple[Fraction, Fraction]]:
        """For each column, the least and the greatest size of its nonzero entries, or 0 and 0."""
        extremes = []
        for _, numerators, q, _ in self.columns:
            sizes = list(map(abs, numerators)) or [0]
            extremes.append((Fraction(min(sizes), q), Fraction(max(sizes), q)))
        return extremes

    @cached_property
    def least_size(self) -> Fraction:
        """The least size of any nonzero entry, or 0 if there is none."""
        return min((least for least, _ in self.extremes if least), default=Fraction(0))

    def filled(self) -> Matrix:
        """The dense matrix, with 0 for what is missing."""
        columns = ((column.at(range(self.height)), column.denominator) for column in self.columns)
        return Matrix.from_scaled(self.height, columns)


@dataclass(frozen=True)
class Product:
    """WH beside A, for W (n × k) and H (k × m). Its entries are computed a column at a time."""

    a: Observed
    w: Matrix
    h: Matrix

    @cached_property
    def transposed(self) -> Product:
        return Product(self.a.transposed, self.h.transpose(), self.w.transpose())

    @cached_property
    def _w_rows(self) -> list[tuple[int, ...]]:
        """The numerators of W, row by row. Each column keeps its own denominator."""
        return list(zip(*self.w.columns, strict=True)) or [()] * self.w.height

    @cached_property
    def _w_supports(self) -> list[set[int]]:
        return [set(compress(range(self.w.height), column)) for column in self.w.columns]

    @cached_property
    def _whole_w_sums(self) -> list[Fraction]:
        return list(map(self.w.column_sum, range(self.w.width)))

    def w_sums(self, j: int) -> list[Fraction]:
        """The sum of each column of W, over the rows that were seen in column j of A."""
        seen = self.a.columns[j].seen
        if seen is None:
            return self._whole_w_sums
        pairs = zip(self.w.columns, self.w.denominators, strict=True)
        return [Fraction(sum(column[i] for i in seen), q) for column, q in pairs]

    def column(self, j: int, rows: Sequence[int]) -> FittedColumn:
        """Column j of A and of WH, in these rows."""
        a = self.a.columns[j]
        denominators = [q * self.h.denominators[j] for q in self.w.denominators]
        common = lcm(a.denominator, *denominators)
        weights = [x * (common // q) for x, q in zip(self.h.columns[j], denominators, strict=True)]
        fitted = [dot(self._w_rows[i], weights) for i in rows]
        multiple = common // a.denominator
        return FittedColumn([x * multiple for x in a.at(rows)], fitted, common)

    def active_rows(self, j: int) -> list[int]:
        """The seen rows of column j, without those where A and every term of WH are 0."""
        a = self.a.columns[j]
        rows = set(a.rows).union(*compress(self._w_supports, self.h.columns[j]))
        return sorted(rows if a.seen is None else rows.intersection(a.seen))

    def differences(self) -> Iterator[tuple[int, int, Fraction, Fraction]]:
        """(row, column, entry of A, entry of WH) for each seen place at which the two differ."""
        for j in range(self.a.width):
            rows = self.active_rows(j)
            a, fitted, q = self.column(j, rows)
            for i, x, p in zip(rows, a, fitted, strict=True):
                if x != p:
                    yield i, j, Fraction(x, q), Fraction(p, q)

    def first_at_most(self, floor: Fraction) -> tuple[int, int] | None:
        """The first (row, column), by columns, where A is not 0 and |WH| is at most the floor."""
        for j, a in enumerate(self.a.columns):
            _, fitted, q = self.column(j, a.rows)
            limit = int(floor * q)
            for i, p in zip(a.rows, fitted, strict=True):
                if abs(p) <= limit:
                    return i, j
        return None
