"""A bound on the nonnegative rank, with the evidence that proves it.

`method` is the public name of the argument, as in docs/nonnegative-rank.md, "Methods".
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._exact.matrix import Matrix
from .._exact.numbers import Vector

if TYPE_CHECKING:
    from .._geometry.nested import NestedPolygons


@dataclass(frozen=True)
class Upper:
    """An upper bound d, proved by nonnegative factors F, n × d, and V, d × m."""

    method: str
    f: Matrix
    v: Matrix

    @property
    def bound(self) -> int:
        return self.f.width

    def transposed(self) -> Upper:
        """From factors of a matrix's transpose, those of the matrix."""
        return Upper(f"{self.method}-of-rows", self.v.transpose(), self.f.transpose())

    def tidied(self) -> Upper:
        """The same product from its nonzero components, with short numbers in each column of F.

        The columns are in descending order, by where they are nonzero and then by their entries.
        """
        # Over ℚ, a column's content is the positive number that divides it into coprime integers.
        contents = self.f.contents()
        f = self.f.scale_columns(1 / c for c in contents)
        vt = self.v.transpose().scale_columns(contents)
        nonzero = [k for k in range(self.bound) if any(f.columns[k]) and any(vt.columns[k])]
        nonzero.sort(key=lambda k: ([x != 0 for x in f.columns[k]], f.columns[k]), reverse=True)
        return Upper(self.method, f.take_columns(nonzero), vt.take_columns(nonzero).transpose())


@dataclass(frozen=True)
class Lower:
    """A lower bound, proved on the submatrix with these rows and columns, in this order.

    The rank needs no more evidence. Nor does a fooling set, which is the submatrix's diagonal.
    """

    method: str
    bound: int
    rows: Sequence[int]
    columns: Sequence[int]
    # For any cover by rectangles: a weight on each entry of the submatrix.
    weights: Matrix | None = None
    # For a nested polygon: the inner and outer polygons, and the fewest vertices between them.
    polygons: NestedPolygons | None = None
    vertices: int = 0
    # For a cover by cases: the entry that each case asks about, in the order of the proof.
    tree: Sequence[tuple[int, int]] | None = None
    # For the restricted cover: the relations among the rows, and those among the columns.
    relations: tuple[Sequence[Vector], Sequence[Vector]] | None = None
