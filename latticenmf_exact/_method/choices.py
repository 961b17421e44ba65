"""What the method leaves open, and the checks on a caller's own choices.

A has rank r, and a basic set is r independent rows of it. β(i) is the nonzero column i of those
rows, scaled to sum to 1. K is the convex hull of β's μ distinct values. The node of a vertex of K
is the first column at it.

Three things are open: which r independent rows form the basic set, the order of the d vertices P_k
of K, and which convex expansion β(i) = Σ ξ_k·P_k each column gets. Any valid choice gives a
factorization ("A = FV" in proofs/factorization.md), and proofs/expansions.md defines the rules.

Both engines refuse a bad choice in the same words. Each brings its own linear algebra to the check.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import comb

from .._errors import InputError
from .._exact.numbers import Scalar, brief, text

RULES = ("auto", "sparsest", "lexicographic", "least-norm")

# The rule `sparsest` gives the paper's hand solution, but its time is exponential in d. Up to this
# d there are at most 255 subsets to try. The number was simply chosen, but it decides which V
# `auto` gives, so it cannot change.
AUTO_SPARSEST_UP_TO = 8
# Past this many subsets for one point, `sparsest` is refused rather than left to run. A round
# number, simply chosen.
_MOST_SUBSETS = 100_000

_HINT_AT_ROUNDING = "; weights must be exact, so write 6/11 and not 0.5455"

# An engine's test of independence. Given indices of rows or of columns, it returns the positions in
# that list of those that are independent of the ones before them.
Independent = Callable[[Sequence[int]], Sequence[int]]


def check_rule(rule: object) -> str:
    if not isinstance(rule, str) or rule not in RULES:
        raise InputError(
            f"expansion must be one of {', '.join(RULES)}, or a mapping from columns to "
            f"weights, not {rule!r}"
        )
    return rule


@dataclass(frozen=True)
class Choices:
    """A caller's choices. Indices count from 0, and None stands for the standard choice.

    Attributes:
        rule: Which of the `RULES` picks a column's expansion where it has several.
        basic_rows: The rows of A to use as the basic set, in order.
        vertex_order: One column of A at each vertex, in the order wanted for P_1, …, P_d.
        own_expansions: For some columns, the d weights ξ to use in place of the rule.
    """

    rule: str = "auto"
    basic_rows: Sequence[int] | None = None
    vertex_order: Sequence[int] | None = None
    own_expansions: Mapping[int, Sequence[Scalar]] = field(default_factory=dict)

    def checked_rows(
        self, standard: Sequence[int], height: int, independent: Independent
    ) -> tuple[int, ...]:
        """The basic rows: the caller's, which must be a basis of A's rows, or else `standard`.

        `standard` is such a basis, so its length is the rank. A has `height` rows.
        """
        rows, rank = self.basic_rows, len(standard)
        if rows is None:
            return tuple(standard)
        _check_range("basic rows", "row", rows, height)
        dependent = _first_dependent(rows, independent)
        if dependent is not None:
            raise InputError(
                f"basic rows: row {dependent + 1} (counting from 1) is zero or a linear "
                "combination of those listed before it"
            )
        if len(rows) < rank:
            raise InputError(
                f"basic rows: A has rank {rank}, so a basic set has {rank} rows, not {len(rows)}"
            )
        return tuple(rows)

    def checked_nodes(
        self,
        standard: Sequence[int],
        representatives: Sequence[int | None],
        r: int,
        independent: Independent,
    ) -> tuple[int, ...]:
        """The nodes in the caller's order of the vertices, or else in their `standard` order.

        The caller may name a vertex by any column at it: `representatives[i]` is the first column
        with the same β as column i, or None for a zero column. Each vertex must be named once, and
        the first r must be independent, since the method inverts a matrix that is block triangular
        with those vertices as its first block.
        """
        columns = self.vertex_order
        if columns is None:
            return tuple(standard)
        _check_range("vertex order", "column", columns, len(representatives))
        listed = ", ".join(str(i + 1) for i in standard)
        where = f"the {len(standard)} vertices are at columns {listed} (counting from 1)"
        nodes = set(standard)
        # In the caller's order: each node, and the column by which it was named.
        named_by: dict[int, int] = {}
        for i in columns:
            node = representatives[i]
            if node is None or node not in nodes:
                raise InputError(f"vertex order: column {i + 1} is not a vertex; {where}")
            if node in named_by:
                raise InputError(
                    f"vertex order: columns {named_by[node] + 1} and {i + 1} are the same vertex; "
                    f"{where}"
                )
            named_by[node] = i
        if len(named_by) < len(nodes):
            raise InputError(f"vertex order: only {len(named_by)} are listed, but {where}")
        dependent = _first_dependent(columns[:r], independent)
        if dependent is not None:
            raise InputError(
                f"vertex order: the first {r} vertices must be independent, but column "
                f"{dependent + 1} (counting from 1) depends on those listed before it"
            )
        return tuple(named_by)

    def checked_expansions(
        self, nodes: Sequence[int], width: int, beta: Callable[[int], Sequence[Scalar]]
    ) -> Mapping[int, Sequence[Scalar]]:
        """The caller's own ξ by column, once each is shown to be a convex expansion of its β(i).

        That is: ξ ≥ 0, Σ ξ_k = 1 and Σ ξ_k·P_k = β(i), where P_k = β(nodes[k]). A has `width`
        columns, and `beta(i)` gives the r coordinates of β(i), or zeros for a zero column.
        """
        _check_range("expansion", "column", list(self.own_expansions), width)
        for i, xi in self.own_expansions.items():
            place = f"expansion of column {i + 1} (counting from 1)"
            if not any(beta(i)):
                raise InputError(f"{place}: a zero column has no expansion")
            _check_convex(place, xi, len(nodes))
            terms = [(w, beta(node)) for w, node in zip(xi, nodes, strict=True) if w]
            for j, wanted in enumerate(beta(i)):
                found = sum(w * vertex[j] for w, vertex in terms)
                if found != wanted:
                    raise InputError(
                        f"{place}: coordinate {j + 1} of Σ ξ_k P_k is {brief(found)}, "
                        f"but that of β({i + 1}) is {brief(wanted)}{_HINT_AT_ROUNDING}"
                    )
        return self.own_expansions

    def rule_for(self, r: int, d: int, mu: int) -> str:
        """The rule to run, never "auto", at rank r with d vertices among μ distinct points."""
        if self.rule == "auto":
            return "sparsest" if d <= AUTO_SPARSEST_UP_TO else "lexicographic"
        # No subset is tried if K is a simplex (d = r), or if every point is a vertex (d = μ).
        if self.rule == "sparsest" and r < d < mu and _count_subsets(d, r) > _MOST_SUBSETS:
            raise InputError(
                f"the rule 'sparsest' would try more than {_MOST_SUBSETS:,} subsets of the {d} "
                f"vertices at rank {r}; use 'lexicographic' or 'least-norm'"
            )
        return self.rule


def _count_subsets(d: int, r: int) -> int:
    """How many sets of vertices the rule `sparsest` may have to try for one point.

    By Carathéodory's theorem, some set of at most r of the d vertices holds the point.
    """
    return sum(comb(d, size) for size in range(1, r + 1))


def _check_range(what: str, noun: str, indices: Sequence[int], count: int) -> None:
    for i in indices:
        if not 0 <= i < count:
            raise InputError(
                f"{what}: there is no {noun} {i + 1} (counting from 1); A has {count} {noun}s"
            )


def _check_convex(place: str, xi: Sequence[Scalar], d: int) -> None:
    """Raise unless ξ has d nonnegative weights that sum to 1. `place` begins the message."""
    if len(xi) != d:
        raise InputError(f"{place}: it needs {d} weights, one per vertex, not {len(xi)}")
    if min(xi) < 0:
        k = list(xi).index(min(xi))
        raise InputError(f"{place}: weight {k + 1} is negative, {brief(xi[k])}")
    total = sum(xi)
    if total != 1:
        # In full, an irrational sum could need a θ that the message does not define.
        written = text(total) if isinstance(total, int | Fraction) else brief(total)
        raise InputError(f"{place}: the weights sum to {written}, not 1{_HINT_AT_ROUNDING}")


def _first_dependent(indices: Sequence[int], independent: Independent) -> int | None:
    """The first of these rows or columns that those listed before it span, or None."""
    kept = set(independent(indices))
    return next((i for position, i in enumerate(indices) if position not in kept), None)
