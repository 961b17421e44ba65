"""Bounds on the nonnegative rank, as a question for the sweep.

A full run of the rank's steps makes many comparisons that do not bear on its bounds, and each would
end an interval. So what the last full run found is first proved again, which is quicker and holds
much farther: its factors need only stay nonnegative, and its lower bound depends only on a few
facts about A. See "Proving a bound again" in proofs/families.md.
"""

from __future__ import annotations

from typing import NamedTuple

from .._exact.matrix import Matrix
from .._exact.parametric.functions import are_functions
from .._factors.blocks import independent_blocks
from .._factors.budget import DEFAULT_BUDGET
from .._geometry.nested import NestedPolygons
from .._geometry.plane import around, cross, hull_by_insertion
from .._geometry.supports import support
from .._rank.block import EXACT_STEPS, Block
from .._rank.evidence import Upper
from .._rank.interval import rank_interval
from .._runtime.work import SERIAL
from .sweep import Lift, Sweep


class Bounds(NamedTuple):
    """A lower bound, and the factors that give the upper one.

    On an interval they are matrices of functions. At a point they may instead hold numbers.
    """

    lower: int
    f: Matrix
    v: Matrix


class _Facts(NamedTuple):
    """All on which the lower bound depends, but for the restricted cover."""

    supports: list[int]
    # For each independent block, its rank; and if that is 3, the fewest vertices of a nested
    # polygon, unless the factors show that a triangle fits.
    blocks: list[tuple[int, int | None]]


class RankQuestion:
    """Gives the `Bounds` of each run in turn."""

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep
        # From the last full run over ℚ(a). The facts are None if they do not settle the matter.
        self._last: Bounds | None = None
        self._facts: _Facts | None = None

    def __call__(self, a: Matrix, lift: Lift) -> Bounds:
        known = self._known_factors(lift)
        if known and self._last and self._facts and _facts(a, known.bound) == self._facts:
            return self._last

        found = rank_interval(a, DEFAULT_BUDGET, SERIAL, given=known, steps=EXACT_STEPS)
        # A step that was cut short may have used up a budget of its own.
        self._sweep.charge(len(found.cut_short) * DEFAULT_BUDGET / 4)
        bounds = Bounds(found.lower, *self._sweep.kept(a, found.f, found.v))
        if not are_functions(a):
            return bounds
        self._last = bounds
        are_enough = all(_follows_from_facts(part.block) for part in found.parts)
        self._facts = _facts(a, found.f.width) if are_enough else None
        return self._last

    def _known_factors(self, lift: Lift) -> Upper | None:
        """The last factors, if they are defined and nonnegative here. FV = A is an identity."""
        if self._last is None:
            return None
        try:
            f, v = lift(self._last.f), lift(self._last.v)
        except ZeroDivisionError:
            return None
        return Upper("given", f, v) if f.is_nonnegative and v.is_nonnegative else None


def _follows_from_facts(block: Block) -> bool:
    """Whether the block's lower bound stays true, and no better is due, while the facts stay."""
    is_settled = block.lower.bound == block.upper.bound
    return block.lower.method != "restricted-cover" and (is_settled or block.rank == 3)


def _facts(a: Matrix, size: int) -> _Facts:
    """Those of a matrix that has factors of this size."""
    blocks = [a.take_columns(columns).take_rows(rows) for rows, columns in independent_blocks(a)]
    ranks = [block.rank() for block in blocks]
    is_at_rank = size == sum(ranks)
    vertices = [
        _fewest_nested_vertices(block) if rank == 3 and not is_at_rank else None
        for block, rank in zip(blocks, ranks, strict=True)
    ]
    return _Facts(list(map(support, a.columns)), list(zip(ranks, vertices, strict=True)))


def _fewest_nested_vertices(a: Matrix) -> int:
    """The fewest vertices of a polygon between the columns and the outer polygon, at rank 3.

    With Y three independent rows, A = CY. The columns of Y are the points, and each row of C is a
    line that is nonnegative on the outer polygon. Its corners are where successive extreme ones
    meet.
    """
    y = a.take_rows(a.independent_rows())
    independent = y.transpose().independent_rows()
    c = a.take_columns(independent) @ y.take_columns(independent).inverse()
    sides = hull_by_insertion(c.transpose().columns)
    corners = [cross(p, q) for p, q in around(sides)]
    return len(NestedPolygons(hull_by_insertion(y.columns), corners).smallest())
