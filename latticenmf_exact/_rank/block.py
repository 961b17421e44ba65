"""Both bounds on the nonnegative rank of one connected block, and the steps that tighten them.

The bounds start at the rank and at the size that the lattice-subspace method gives. Each step tries
one argument, and its result is kept if it is better. `STEPS`, at the end, gives their order.
Each argument has its section in proofs/nonnegative-rank.md.

- The method gives A = FV, where F is A's extreme columns, scaled: those that generate the others.
  `Core.by_columns` is that solution. Its `nodes` are those d columns, and `beta.rows` are the
  basic rows, r independent ones. `Core.by_rows` is the same for Fᵀ, so its nodes are extreme rows.
- The core is the extreme rows of the extreme columns. It has the nonnegative rank of A.
- A rectangle is rows × columns on which A is positive. A component of a factorization, a column of
  F times its row of V, is positive on one. So those of all components cover the positive entries.
- At rank 3, scale the nonnegative vectors of the column space into a plane. They form the outer
  polygon, and K is the convex hull of A's columns in it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from .._exact.matrix import Matrix
from .._factors.budget import Budget, BudgetSpentError
from .._runtime.work import Work
from .._search.attempts import Attempts
from .branching import integer_covers
from .core import Core
from .cover import Cover, Rectangle, maximal_rectangles
from .evidence import Lower, Upper
from .outer import from_generators, nested_polygons, outer_cone
from .restricted import restricted_cover
from .sections import fewest_polytope_vertices

if TYPE_CHECKING:
    from .._search.rounds import Search


@dataclass(frozen=True)
class Effort:
    """What the steps may use: the work allowed to each, the search's seed, and the workers."""

    budget: int
    seed: int
    work: Work
    # Gives small factors of any matrix. Folding calls it for the half of a block.
    smallest: Callable[[Effort, Matrix], tuple[Matrix, Matrix]]


class Step(NamedTuple):
    """One attempt to tighten a block's bounds."""

    # What a user reads if the step is cut short.
    name: str
    run: Callable[[Block], None]
    can_raise_lower: bool = False


class Block:
    """The best bounds yet on a connected nonnegative matrix A.

    Attributes:
        rank: The rank of A.
        upper: The smallest factors of A yet.
        lowers: Each lower bound that improved on those before it. A certificate falls back on an
            earlier one if the evidence for the last is too long.
        largest_wanted: Factors larger than this are of no use to the caller.
        small_enough: Factors of at most this size end the work.
    """

    def __init__(self, a: Matrix, effort: Effort) -> None:
        self._effort, self._budget = effort, effort.budget
        self._core = Core(a, effort.work)
        first = self._core.by_columns
        self.rank = first.r
        self.upper = Upper("lattice-subspace", first.f, first.v)
        # The basic rows and the first r nodes meet in an invertible submatrix.
        self.lowers = [Lower("rank", first.r, first.beta.rows, first.nodes[: first.r])]
        self.largest_wanted, self.small_enough = first.d, 0
        # By the name of a step, why it stopped early.
        self._cut_short: dict[str, str] = {}
        # For the later covers. They stay empty if there are too many rectangles to list.
        self._rectangles: list[Rectangle] = []
        self._cover: Cover | None = None
        # For each batch of the search, its size and what the floats reached.
        self._attempts: list[tuple[int, Attempts]] = []
        self._has_tried_reals = False

    @property
    def lower(self) -> Lower:
        """The best lower bound."""
        return self.lowers[-1]

    @property
    def _target(self) -> int:
        """The largest size that is still worth finding or refuting."""
        return min(self.largest_wanted, self.upper.bound - 1)

    @property
    def is_open(self) -> bool:
        """Whether smaller factors are both wanted and not yet ruled out."""
        return self.lower.bound <= self._target and self.upper.bound > self.small_enough

    @property
    def cut_short(self) -> list[str]:
        """The steps that stopped early, each with its reason, if that still matters."""
        if not self.is_open:
            return []
        return [f"{name}: {reason}" for name, reason in self._cut_short.items()]

    def attempts(self) -> Attempts:
        """What the search reached at the sizes that are still worth finding."""
        return Attempts.together(one for size, one in self._attempts if size <= self._target)

    @property
    def may_gain_from_reals(self) -> bool:
        """Whether floats gave smaller factors, which have yet to be sought outside A's field."""
        if self._has_tried_reals or not self.is_open:
            return False
        return self.attempts().converged and self._searcher.can_extend_field

    def why_not_found(self) -> str:
        """Why the search gave no factors of the sizes that are still worth finding."""
        if self._has_tried_reals:
            return self.attempts().reason("exact, even with irrational entries")
        if self._core.matrix.is_rational:
            return str(self.attempts())
        return self.attempts().reason("exact in the field of A")

    def take(self, step: Step) -> None:
        """Run a step if the block is open. One that runs out of budget keeps what it has found."""
        if not self.is_open:
            return
        try:
            step.run(self)
        except BudgetSpentError as reason:
            self._cut_short[step.name] = str(reason) or "the matrix is too large"

    def offer(self, upper: Upper) -> None:
        """Keep factors of A, if they are the smallest yet."""
        if upper.bound < self.upper.bound:
            self.upper = upper

    def _offer_of_rows(self, upper: Upper) -> None:
        """The same for factors of Fᵀ, where A = FV is the method's factorization."""
        if upper.bound < self.upper.bound:
            self.upper = self._core.upper_from_rows(upper)

    def _offer_of_core(self, upper: Upper | None) -> None:
        """The same for factors of the core: the extreme rows of A's extreme columns."""
        if upper is not None and upper.bound < self.upper.bound:
            self.upper = self._core.upper_from_core(upper)

    def _offer_lower(self, lower: Lower | None) -> None:
        """Keep a lower bound on the core, if it is the largest yet."""
        if lower is not None and lower.bound > self.lower.bound:
            self.lowers.append(self._core.lower_from_core(lower))

    def _method_on_rows(self) -> None:
        """Upper bound: the number of extreme rows."""
        by_rows = self._core.by_rows
        self._offer_of_rows(Upper("lattice-subspace", by_rows.f, by_rows.v))

    def _nested_polygon(self) -> None:
        """Both bounds at rank 3, from a smallest polygon between K and the outer polygon.

        Its vertices generate all columns, so they give factors. And any factors give a polytope
        with a plane section that is such a polygon, so they cannot be too small.
        """
        if self.rank != 3:
            return
        solution = self._core.by_columns
        polygons = nested_polygons(solution)
        smallest = polygons.smallest()
        vertices = len(smallest)
        if vertices < self.upper.bound:
            self.upper = from_generators("nested-polygon", solution, smallest)
        # The checker takes the first three rows as the coordinates of the plane, so the basic rows
        # lead. The extreme rows give the outer polygon its edges.
        rows = list(dict.fromkeys([*solution.beta.rows, *self._core.by_rows.nodes]))
        for method in ("nested-polygon", "balanced-polygon"):
            # The least size of factors whose polytope can have a section with so many vertices.
            # The second method also uses that rank F + rank V is at most the size plus 3.
            bound = fewest_polytope_vertices(vertices, method)
            if bound > self.lower.bound:
                self.lowers.append(
                    Lower(method, bound, rows, solution.nodes, polygons=polygons, vertices=vertices)
                )

    def _outer_cone(self, of_rows: bool) -> None:
        """Upper bound: extreme nonnegative vectors of the column space, or of the row space."""
        # For rank 3 the nested polygon is the best that the outer cone can give, on either side.
        if self.rank <= 3:
            return
        if of_rows:
            self._offer_of_rows(outer_cone(self._core.by_rows, self._budget))
        else:
            self.offer(outer_cone(self._core.by_columns, self._budget))

    def _fooling_set(self) -> None:
        """Lower bound: positive entries of which no two lie in one rectangle."""
        from .fooling import fooling_set

        # A set of target + 1 entries refutes every size that is wanted, so the search stops there.
        found, is_complete = fooling_set(self._core.matrix, self._target + 1, self._budget)
        self._offer_lower(found)
        if not is_complete:
            raise BudgetSpentError(f"the search stopped with a set of {found.bound}")

    def _folding(self) -> None:
        """Upper bound: if the core has a reflection, factors of its half and two components."""
        from .folding import folded

        # The half has a quarter of the entries.
        effort = replace(self._effort, budget=self._budget // 4, work=Work())
        smallest = partial(effort.smallest, effort)
        self._offer_of_core(folded(self._core.matrix, self.rank, Budget(self._budget), smallest))

    def _rectangle_cover(self) -> None:
        """Lower bound: the fractional cover. It also lists the rectangles for the other covers."""
        self._rectangles = maximal_rectangles(self._core.matrix, self._budget)
        self._cover = Cover(self._core.matrix, self._rectangles, self._budget)
        # Given the known bound, it skips its linear program where that plainly cannot do better.
        self._offer_lower(self._cover.fractional_bound(self.lower.bound))

    def _integer_cover(self) -> None:
        """Lower bound: the fewest whole rectangles that cover, raised by one at a time."""
        if self._cover is None:
            return
        for lower in integer_covers(self._cover, self.lower.bound, Budget(self._budget)):
            self._offer_lower(lower)
            if not self.is_open:
                return

    def _restricted_cover(self) -> None:
        """Lower bound: the rank plus 1, if the rectangles possible within A's spans need that."""
        # Only factors of a size equal to the rank must lie in A's spans, so no other is refuted.
        if self._rectangles and self.lower.bound == self.rank:
            core = self._core.matrix
            self._offer_lower(restricted_cover(core, self.rank, self._rectangles, self._budget))

    @cached_property
    def _searcher(self) -> Search:
        """One search for all the steps, so that each goes on with new rounds."""
        from .._search.rounds import Search

        effort = self._effort
        return Search(self._core.matrix, self.rank, effort.seed, effort.work, self._attempts)

    def _search(self, budgets: float, at_rank: bool = False) -> None:
        """Upper bound: search in floats for ever smaller factors, with this many budgets.

        The size equal to the rank has a search of its own, which is much quicker. `at_rank` asks
        for that alone. Otherwise it is used only when no larger size is left to try.
        """
        if at_rank and self.lower.bound > self.rank:
            return
        budget, core = Budget(budgets * self._budget), self._core.matrix
        try:
            while self.is_open:
                # In microseconds, roughly: the exact work on the core around a search.
                budget.spend(2 * core.height * core.width)
                if at_rank or self._target == self.rank:
                    least = most = self.rank
                else:
                    least, most = max(self.lower.bound, self.rank + 1), self._target
                # The search gives verified factors of a size in that range, or exhausts the budget.
                self._offer_of_core(Upper("search", *self._searcher.factors(least, most, budget)))
        except BudgetSpentError:
            raise self._search_stopped() from None

    def _search_stopped(self) -> BudgetSpentError:
        return BudgetSpentError(f"at size {self._target}, {self.why_not_found()}")

    def _search_over_reals(self, budgets: float) -> None:
        """Upper bound: the float solutions that the search has left, at algebraic points.

        Each success makes a smaller size the target, so the search then goes on for that. It also
        goes on if its solutions may have failed because they neglect some entries of A.
        """
        if not self.may_gain_from_reals:
            return
        self._has_tried_reals = True
        while self.is_open:
            factors = self._searcher.real_factors(self._target, budgets * self._budget)
            if factors is not None:
                self._offer_of_core(Upper("search", *factors))
            elif not self._searcher.restore_faded_entries():
                raise self._search_stopped()
            self.take(Step("search", partial(Block._search, budgets=budgets)))


# A short search comes before the costly lower bounds, which it often makes needless. The searches'
# budgets were chosen, not derived. They add up to less than the seven that the docs promise.
STEPS: tuple[Step, ...] = (
    Step("rows", Block._method_on_rows),
    Step("nested polygon", Block._nested_polygon, can_raise_lower=True),
    Step("fooling set", Block._fooling_set, can_raise_lower=True),
    Step("outer cone of the columns", partial(Block._outer_cone, of_rows=False)),
    Step("outer cone of the rows", partial(Block._outer_cone, of_rows=True)),
    Step("folding", Block._folding),
    Step("rectangle cover", Block._rectangle_cover, can_raise_lower=True),
    Step("search", partial(Block._search, budgets=0.2, at_rank=True)),
    Step("restricted cover", Block._restricted_cover, can_raise_lower=True),
    Step("search", partial(Block._search, budgets=1.5, at_rank=True)),
    Step("search", partial(Block._search, budgets=0.5)),
    Step("integer cover", Block._integer_cover, can_raise_lower=True),
    Step("search", partial(Block._search, budgets=2)),
    Step("search", partial(Block._search, budgets=2.5, at_rank=True)),
)
# It comes after all those, so factors in A's own field win wherever they are found.
REAL_STEP = Step("search", partial(Block._search_over_reals, budgets=2))
# For a caller who wants only the lower bound.
LOWER_STEPS = tuple(step for step in STEPS if step.can_raise_lower)
# For a field in which no search can end, such as that of a parameter's functions.
EXACT_STEPS = tuple(step for step in STEPS if step.name != "search")
