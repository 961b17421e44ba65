"""Whether the factors of one independent block are its only ones: the tests, in their order.

Separable factors are unique, and nested supports give infinitely many. That settles ranks 1 and 2.
In rank 3 the factorizations are triangles, which are counted. Above it, sufficiently scattered
factors are unique; failing that, a motion or a search may find a second pair.

The block is A = FV, with as many components as its rank. The terms, for F and likewise for Vᵀ:
    separable        each column has a row that is nonzero only there;
    nested supports  one column is nonzero wherever another is;
    scattered        for some c > 0, each y ≠ 0 with Fy ≥ 0 has ‖(c_k·y_k)‖ ≤ c·y, with equality
                     only on the axes.
A *motion* changes F and V, other than by scaling, and keeps FV and their signs to first order. A
pair without one is *rigid*. Two pairs are the same up to order and scale just if their `rays`, the
directions of F's columns, are equal.

The entries lie in any ordered field, which for the pair may be larger than for A. A count never
needs a second pair, so that is built only when `other` is read.

See proofs/uniqueness.md, from "Nested supports" on.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Literal, NamedTuple

from .._exact.any_field import from_columns
from .._exact.matrix import Matrix
from .._factors.budget import Budget, BudgetSpentError
from .._method.steps import extreme_columns, factor
from .._rank.outer import nested_polygons
from .._runtime.work import Work
from .motions import Motions
from .nested_supports import NestedSupports, nested_supports
from .pairs import FactorPair
from .scatter import is_scattered, is_separable

Method = Literal["separable", "supports", "triangles", "scattered", "motion", "search", "undecided"]


@dataclass(frozen=True)
class Answer:
    """What is known of a block's factorizations, and by which test."""

    method: Method
    # Their number up to order and scale: an integer, infinity, or None if it is unknown.
    count: float | None
    # One that differs from the block's own, if the test came upon it.
    found: FactorPair | None = None

    @property
    def has_other(self) -> bool:
        """Whether a second factorization is proved to exist."""
        return self.found is not None or self.count == inf


class Scatteredness(NamedTuple):
    """The last factor that was tested, "F" or "V", and the outcome. V is tested only if F passes.

    So `holds` is True just if both are proved sufficiently scattered. It is False if no scale was
    found for this factor, and None if the budget ran out.
    """

    factor: str
    holds: bool | None


@dataclass(frozen=True)
class Block:
    """An independent block of A, with factors whose size is its rank. A test runs when needed."""

    a: Matrix
    pair: FactorPair
    # Where it lies in the whole of A, and in the whole factors.
    rows: list[int]
    columns: list[int]
    components: list[int]
    # For each of the two tests of scatteredness, and for the search.
    scatter_budget: int
    search_budget: int
    seed: int
    work: Work

    @property
    def rank(self) -> int:
        return len(self.components)

    @cached_property
    def quick_answer(self) -> Answer | None:
        """The answer, if it needs neither a search nor the motions of a rank above 3.

        Such an answer always has its count.
        """
        if is_separable(self.pair.f) and is_separable(self.pair.v.transpose()):
            return Answer("separable", 1)
        if self.nested_supports:
            return Answer("supports", inf)
        if self.rank == 3:
            if self._motions.is_rigid:
                return self._count_triangles()
            # In this rank, a pair that is not rigid lies in an infinite family.
            return Answer("motion", inf)
        if self.scatteredness.holds:
            return Answer("scattered", 1)
        return None

    @cached_property
    def answer(self) -> Answer:
        """The quick answer; or else a second pair with no count; or else "undecided"."""
        if self.quick_answer:
            return self.quick_answer
        if not self._motions.is_rigid:
            other = self._motions.other_pair()
            if other:
                return Answer("motion", None, other)
        if other := self._search_for_other():
            return Answer("search", None, other)
        return Answer("undecided", None)

    @cached_property
    def other(self) -> FactorPair | None:
        """A factorization that differs from the block's own, if the answer says that one exists."""
        if self.answer.found or not self.answer.has_other:
            return self.answer.found
        if self.nested_supports:
            return self.nested_supports.other_pair(self.pair)
        return self._motions.other_pair()

    @property
    def known_count(self) -> float | None:
        """The number of factorizations, or None. Only the quick tests ever give one."""
        return self.quick_answer.count if self.quick_answer else None

    @cached_property
    def is_rigid(self) -> bool:
        """Whether the pair is infinitesimally rigid: only scalings move it to first order.

        Scattered factors are, separable ones among them, and nested supports give a motion. That
        often spares the linear program.
        """
        if self.quick_answer and self.quick_answer.method in ("separable", "scattered"):
            return True
        return not self.nested_supports and self._motions.is_rigid

    @cached_property
    def nested_supports(self) -> NestedSupports | None:
        return nested_supports(self.pair)

    @cached_property
    def scatteredness(self) -> Scatteredness:
        """Whether F, and then Vᵀ, is sufficiently scattered. Each has a budget of its own."""
        for name, matrix in (("F", self.pair.f), ("V", self.pair.v.transpose())):
            try:
                if not is_scattered(matrix, Budget(self.scatter_budget)):
                    return Scatteredness(name, False)
            except BudgetSpentError:
                return Scatteredness(name, None)
        return Scatteredness("V", True)

    @property
    def larger_budget_may_tell(self) -> bool:
        """Whether more work might yet prove both factors scattered. Only rigid ones can be."""
        return self.scatteredness.holds is None and self.is_rigid

    @cached_property
    def _motions(self) -> Motions:
        return Motions(self.pair)

    def _count_triangles(self) -> Answer:
        """The number of factorizations of a block of rank 3, whose own pair is rigid.

        Up to scale, the nonnegative vectors in A's column space form a polygon. The factorizations
        are the triangles within it (F ≥ 0) that hold A's columns (V ≥ 0). Each connected family of
        them holds one of the finitely many that `triangles` lists. A rigid triangle is a family by
        itself, and any other lies in an infinite one. So if all that are listed are rigid, there
        are no more.
        """
        # Only the extreme columns shape the polygons, so the others need not be expanded.
        solution = factor(self.a.take_columns(extreme_columns(self.a)))
        # A = CY, where Y, 3 × m, holds three independent rows of A. The corners of a triangle are
        # in the coordinates of Y's columns. As the columns of Q, they give the pair (CQ, Q⁻¹Y).
        c, y = solution.coefficients(), self.a.take_rows(solution.beta.rows)
        others = {}
        for corners in nested_polygons(solution).triangles():
            q = from_columns(3, corners)
            pair = FactorPair(c @ q, q.solve(y))
            if pair.is_same_as(self.pair):
                continue
            if not Motions(pair).is_rigid:
                return Answer("triangles", inf, pair)
            others[pair.rays] = pair
        return Answer("triangles", 1 + len(others), next(iter(others.values()), None))

    def _search_for_other(self) -> FactorPair | None:
        """Exact factors from random starts, until a pair differs from the block's own.

        None means that the budget ran out, and proves nothing.
        """
        from .._search.rounds import Search

        # The list would collect a log of the attempts. Each call of `factors` goes on with new
        # starts, and gives verified factors whose size is between its first two arguments.
        search = Search(self.a, self.rank, self.seed, self.work, [])
        budget = Budget(self.search_budget)
        with suppress(BudgetSpentError):
            while True:
                pair = FactorPair(*search.factors(self.rank, self.rank, budget))
                if not pair.is_same_as(self.pair):
                    return pair
                # Finding the same pair again has a price too, so that the loop ends.
                budget.spend(self.a.height * self.a.width)
        return None
