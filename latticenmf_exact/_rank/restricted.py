"""The lower bound rank + 1, from the rectangles that are possible within A's spans.

In nonnegative factors A = FV, a component is a column of F times its row of V. It is positive on a
rectangle, rows × columns, and the rectangles of all components cover A's positive entries.

At a size equal to the rank, the columns of F lie in A's column space, and the rows of V in its row
space. So each side of a component's rectangle is the support of a nonnegative vector there. That
narrows the maximal rectangles, and `rank` of the narrowed ones may no longer cover.
See proofs/nonnegative-rank.md, "At a size equal to the rank".
"""

from __future__ import annotations

from dataclasses import replace

from .._exact.any_field import annihilator, maximize, on_ray
from .._exact.matrix import Matrix
from .._exact.numbers import Vector, dot
from .._factors.budget import Budget, BudgetSpentError
from .._geometry.supports import members, support
from .branching import Branching, stop_at_checker_limit
from .cover import Cover, Rectangle
from .evidence import Lower


def restricted_cover(a: Matrix, rank: int, maximal: list[Rectangle], budget: int) -> Lower | None:
    """The bound rank + 1, or None if `rank` of the maximal rectangles cover even when narrowed.

    The evidence is the tree of cases, and the relations with which the checker narrows them too.
    """
    allowed = Budget(budget)
    try:
        of_rows, of_columns = _Supports(a, allowed), _Supports(a.transpose(), allowed)
        narrowed = {
            (of_rows.largest_within(rows), of_columns.largest_within(columns))
            for rows, columns in maximal
        }
        relations = len(of_rows.relations) + len(of_columns.relations)
        # Give up if the checker would refuse to handle each rectangle with each relation.
        stop_at_checker_limit(len(maximal) * (1 + relations), a)
        cover = Cover(a, sorted(narrowed), budget)
        if cover.covers_greedily(rank):
            return None
        # A complete search: a proof by cases that no `rank` rectangles cover, or None if some do.
        lower = Branching(cover, allowed).refuted(rank, "restricted-cover")
    except BudgetSpentError:
        raise BudgetSpentError(f"there are {len(maximal):,} rectangles to narrow") from None
    if lower is None:
        return None
    return replace(lower, relations=(of_rows.relations, of_columns.relations))


class _Supports:
    """The supports of the nonnegative vectors x in A's column space, as bit sets of rows.

    A *relation* is a vector y with yᵀA = 0, so y·x = 0. If y is nowhere negative on the support of
    x, that is a sum of nonnegative terms, so x is zero wherever y is positive. `relations` collects
    those that were needed. The budget is charged with rough estimates, in microseconds.
    """

    def __init__(self, a: Matrix, budget: Budget) -> None:
        self._budget = budget
        # A basis of all relations, transposed: item i holds entry i of each.
        self._basis_by_row = list(zip(*annihilator(a.columns), strict=True))
        self.relations: list[Vector] = []
        # For each of those, the rows where it is positive, and those where it is negative.
        self._signs: list[tuple[int, int]] = []
        # Sets of rows that no relation narrows.
        self._known_supports = {0}

    def largest_within(self, rows: int) -> int:
        """The largest support within these rows.

        Rows are removed by the known relations first, and then by new ones. When no relation
        removes any more, what is left is a support. For by Farkas's lemma, either some x is
        positive on just these rows, or some relation is ≥ 0 on them and not all 0 there.
        """
        while True:
            self._budget.spend(1 + len(self._signs) / 10)
            for positive, negative in self._signs:
                if positive & rows and not negative & rows:
                    rows &= ~positive
                    break
            else:
                if rows in self._known_supports or not self._find_relation(rows):
                    self._known_supports.add(rows)
                    return rows

    def _find_relation(self, rows: int) -> bool:
        """Record a relation that is ≥ 0 on these rows and not all 0 there; False if none exists.

        A linear program in its coefficients on the basis maximises its sum over the rows, up to 1.
        A constraint (b, *c) means b + c·x ≥ 0.
        """
        if not self._basis_by_row:
            return False
        on_rows = [self._basis_by_row[i] for i in members(rows)]
        sums = list(map(sum, zip(*on_rows, strict=True)))
        self._budget.spend(200 + len(on_rows) * len(sums) * (8 + len(sums)))
        nonnegative = [(0, *row) for row in on_rows]
        at_most_one = (1, *(-x for x in sums))
        coefficients = on_ray(maximize(sums, [*nonnegative, at_most_one]))
        if not dot(sums, coefficients):
            return False
        relation = on_ray([dot(row, coefficients) for row in self._basis_by_row])
        self.relations.append(relation)
        positive, negative = [y > 0 for y in relation], [y < 0 for y in relation]
        self._signs.append((support(positive), support(negative)))
        return True
