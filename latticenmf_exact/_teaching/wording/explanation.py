"""The worked solution: each step of the method with its numbers, and one sentence of why.

The numbers come from a `Solution`, the method's verified result. In it, `beta.point_of[i]` is the
index of β(i) among the distinct values of β, or None for a zero column, and `expansions.weights[i]`
maps each vertex k that β(i) uses to a number proportional to ξ_k(i). What the text claims is
proved in proofs/factorization.md, "A = FV" and "The closed form, and the ½".
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import cast

from ..._exact.any_field import quotient
from ..._exact.numbers import Scalar, is_rational
from ..._formats.grid import Labelled
from ..._geometry.separation import plainest_functional
from ..._method.ranges import is_unique
from ..._method.solution import Solution
from ..._present.document import Block, ColumnNote, Document, Explorer, Heading, named
from ..._rank.interval import Interval
from ..._results.tables import VERIFIED
from .formulas import (
    MOST_TERMS,
    are_too_long,
    at_a_glance,
    bullets,
    combination,
    decimal,
    equals_combination,
    equals_number,
    equals_vector,
    first_terms,
    number,
    operand,
    show,
    stacked,
    subscripted,
    terms_in,
    vector,
)
from .meaning import meaning
from .pictures import picture_of

# What each rule does where a point has several expansions.
_RULES = {
    "sparsest": "takes one with the fewest vertices",
    "lexicographic": "puts the least weight on the last vertex, then on the one before, and so on",
    "least-norm": "takes the one with the least sum of squares",
}


def _over(column: Sequence[Scalar], y: Scalar) -> str:
    """A column over its sum. An irrational 1/y, written out, would look nothing like y."""
    if is_rational(y):
        return f"{number(1 / y)} {vector(column)}"
    return f"{vector(column)} / {operand(y)}"


def _sum_of_products(pairs: Sequence[tuple[Scalar, Scalar]], total: Scalar) -> str:
    """That the products of these pairs have this total; in decimals, if they are too long."""

    def products(write: Callable[[Scalar], str]) -> str:
        return " + ".join(first_terms([f"{write(x)} · {write(y)}" for x, y in pairs]))

    if are_too_long([total, *chain.from_iterable(pairs)]):
        return f"about ${products(decimal)} ≈ {decimal(total)}$"
    return f"${products(operand)} = {number(total)}$"


@dataclass(frozen=True)
class _Steps:
    """The steps for a nonzero matrix. Each method that yields blocks is one step."""

    solution: Solution
    # A, and the factors "F" and "V", with the user's labels.
    a: Labelled
    tables: dict[str, Labelled]

    @property
    def _nonzero_columns(self) -> list[int]:
        return [i for i, point in enumerate(self.solution.beta.point_of) if point is not None]

    def _point(self, i: int) -> int:
        """For a nonzero column, the index of β(i) among the distinct values of β."""
        return cast(int, self.solution.beta.point_of[i])

    def zero_columns(self) -> Iterator[Block]:
        """Which columns are set aside, if any."""
        if zero := self.solution.zero_columns:
            yield (
                "A zero column has no direction. Each is set aside, and returns as a zero column "
                f"of $V$: {named(zero, self.a.column_labels)}."
            )
        else:
            yield "Skipped: $A$ has none to set aside."

    def basic_set(self) -> Iterator[Block]:
        """The basic rows y_1, …, y_r, and each other row as a combination of them."""
        s = self.solution
        rows = s.beta.rows
        yield (
            "Every row of $A$ is a combination of a largest independent set of rows, so those tell "
            "how the columns depend on each other. They are the basic set, and are called $y_k$. "
            f"Their number is the rank, $r = {s.r}$. Here the basic set is "
            f"{'rows' if len(rows) > 1 else 'row'} {named(rows, self.a.row_labels)}."
        )
        yield show(stacked("y", 1, s.r), s.beta.vectors)
        if others := sorted(set(range(s.a.height)) - set(rows)):
            c = s.coefficients()

            def dependence(i: int) -> str:
                return f"${equals_combination([subscripted('a', i)], terms_in('y', c.row(i)))}$"

            yield "Each other row $a_j$ of $A$ depends on them:"
            yield bullets(others, dependence)

    def _value(self, i: int) -> str:
        """β(i) worked out for a nonzero column, and the first column with that value if another."""
        beta = self.solution.beta
        y, column = beta.y(i), beta.vectors.column(i)
        sides = [f"β({i + 1})"]
        if y != 1 and not are_too_long([y, *column]):
            sides.append(_over(column, y))
        point, first = beta.value(i), beta.first_column[self._point(i)]
        if first == i:
            return f"${equals_vector(sides, point)}$"
        if all(map(is_rational, point)):
            return f"${equals_vector(sides, point)} = β({first + 1})$"
        # The decimals must end the chain, since nothing is equal to them.
        return f"${equals_vector([*sides, f'β({first + 1})'], point)}$"

    def basic_function(self) -> Iterator[Block]:
        """The sum y of the basic set, and the values of β."""
        yield (
            "Let $y(i)$ be the sum of column $i$ of the basic set. Dividing the column by it keeps "
            "only its direction, as a point $β(i)$ of the simplex: the points whose coordinates "
            "$x_k ≥ 0$ sum to 1. Its corners are the unit vectors $e_k$."
        )
        yield show("y", self.solution.intermediate("y"))
        yield bullets(self._nonzero_columns, self._value)
        yield f"The number of distinct values of $β$ is $μ = {self.solution.mu}$."

    def _mixture(self, i: int) -> str:
        """The equation β(i) = Σ ξ_k(i) P_k, for a nonzero column."""
        weights = self.solution.expansions.weights[i]
        total = sum(weights.values())
        terms = [(quotient(w, total), subscripted("P", k)) for k, w in sorted(weights.items())]
        return f"${equals_combination([f'β({i + 1})'], terms)}$"

    def _vertex(self, k: int) -> str:
        """P_k, with an inequality that holds on all of K, and is an equality at P_k alone."""
        s = self.solution
        point = s.beta.values([s.nodes[k]]).column(0)
        names = [subscripted("P", k), f"β({s.nodes[k] + 1})"]
        said = f"${equals_vector(names, point)}$"
        if s.r == 1:
            return f"{said} is the only point."
        # On K, this functional is greatest at P_k and nowhere else.
        functional = list(plainest_functional(s.vertices(), k))
        relation = "≤"
        if max(functional) <= 0:
            # x ≥ 1/2 reads better than -x ≤ -1/2.
            functional, relation = [-c for c in functional], "≥"
        positive_first = sorted(terms_in("x", functional), key=lambda term: term[0] < 0)
        level = sum(c * x for c, x in zip(functional, point, strict=True))
        said += f": it alone has equality in ${combination(positive_first)} {relation}"
        if are_too_long([level]):
            return f"{said} c$, for a number $c ≈ {decimal(level)}$."
        return f"{said} {equals_number([], level)}$."

    def vertices(self) -> Iterator[Block]:
        """Why each vertex of K is one, why each other value of β is not, and the picture of K."""
        s = self.solution
        yield (
            "The convex hull $K$ of these points holds all their mixtures, with weights $≥ 0$ that "
            "sum to 1. A vertex of $K$ is no mixture of the other points, so its column cannot be "
            "left out."
        )
        if s.mu == s.r:
            yield (
                "No search is needed: $μ = r$, so the points are independent, and all are vertices."
            )
        elif s.r == 2:
            yield (
                "No search is needed: at rank 2, $K$ is the segment between the values with the "
                "least and the greatest first coordinate."
            )
        yield (
            "If all the points satisfy an inequality, and one alone has equality, that one is a "
            "vertex. The vertices are called $P_k$, and numbered so that the first $r$ are "
            "independent."
        )
        yield bullets(range(s.d), self._vertex)
        if inner := [i for i in s.beta.first_column if i not in s.nodes]:
            yield "Each other point is a mixture of these, and so no vertex:"
            yield bullets(inner, self._mixture)
        yield (
            f"The number of vertices is $d = {s.d}$. It will be the inner dimension: the number of "
            "columns of $F$."
        )
        yield picture_of(s, self.a.column_labels)

    def _expansion(self, i: int) -> str:
        """The expansion of β(i), and whether it is the only one, or was given by the caller."""
        s = self.solution
        if len(s.expansions.weights[i]) == 1:
            remark = "a vertex"
        elif is_unique(s, i):
            remark = "unique"
        else:
            remark = "not unique"
        if i in s.own_columns:
            remark += ", as given"
        return f"{self._mixture(i)} ({remark})"

    def expansions(self) -> Iterator[Block]:
        """The weights ξ_k(i) that were chosen. If d = r, K is a simplex and they are forced."""
        s = self.solution
        if s.d == s.r:
            yield (
                "Skipped: $d = r$, so each $β(i)$ has just one expansion in the vertices, and "
                "there is nothing to choose."
            )
            return
        yield (
            "Each $β(i)$ lies in $K$, so it is a mixture $Σ ξ_k(i) P_k$: an expansion, with the "
            "weights $ξ_k(i)$. "
            f"Where there are several, any will do; the rule {s.rule} {_RULES[s.rule]}."
        )
        yield bullets(self._nonzero_columns, self._expansion)
        yield (
            "The vertices that an expansion uses form its cell. Polyrakis's paper collects the "
            "weights in a matrix that it calls $H2$, with those of $β(i)$ in row $i$."
        )
        yield show("H2", s.intermediate("xi").transpose())

    def new_vectors(self) -> Iterator[Block]:
        """The rows y_k = ξ_k·y for k > r, which extend the basic set to d rows."""
        s = self.solution
        if s.d == s.r:
            yield "Skipped: $d = r$, so $K$ is a simplex already."
            return
        yield (
            "Each vertex after the first $r$ gets a row $y_k(i) = ξ_k(i) y(i)$ of its own, which "
            "lifts $K$ to a simplex with $d$ corners."
        )
        yield show(stacked("y", s.r + 1, s.d), s.intermediate("new_vectors"))

    def positive_basis(self) -> Iterator[Block]:
        """The d × d matrix L, and the positive basis b = L⁻¹(y_1; …; y_d), which is V."""
        s = self.solution
        if s.d == s.r:
            yield "Let $L$ be the matrix whose columns are the vertices."
        else:
            yield (
                "Let $L$ have the corners of that simplex as its columns. The first $r$ are $P_k$, "
                "followed by zeros. Each later one is $P_k$, followed by zeros but for a 1 in row "
                "$k$, and then halved so that it sums to 1 again."
            )
        matrix = s.intermediate("L")
        yield show("L", matrix)
        # A large inverse would take time to compute, and be of no use to a reader.
        if s.d <= MOST_TERMS:
            yield show("L^{-1}", matrix.inverse())
        yield (
            f"Each column of ${stacked('y', 1, s.d)}$ is a nonnegative combination of the columns "
            "of $L$, and multiplying by $L^{-1}$ gives the weights. So the rows $b_k$ of "
            f"$L^{{-1}} {stacked('y', 1, s.d)}$ are nonnegative. They are a positive basis: the "
            "nonnegative vectors of their span are just their nonnegative combinations. A span "
            "that has one is a lattice-subspace."
        )
        yield show(stacked("b", 1, s.d), s.v)

    def nodes(self) -> Iterator[Block]:
        """For each b_k, the column at which it alone is positive."""
        s = self.solution

        def node(k: int) -> str:
            i = s.nodes[k]
            entry = f"{subscripted('b', k)}({i + 1})"
            return (
                f"${subscripted('i', k)}$ is column {named([i], self.a.column_labels)}, where "
                f"${equals_number([entry], s.v[k, i])}$"
            )

        yield (
            "The node $i_k$ is the column that gave $P_k$. There, every basis vector but $b_k$ "
            "is zero."
        )
        yield bullets(range(s.d), node)

    def factors(self) -> Iterator[Block]:
        """F and V, and how F follows from the nodes."""
        yield (
            "$V$ has the rows $b_k$. Only $b_k$ contributes at node $i_k$, so column $k$ of $F$ "
            "must be column $i_k$ of $A$, divided by $b_k(i_k)$."
        )
        yield show("F", self.tables["F"])
        yield show("V", self.tables["V"], role="target")

    def check(self) -> Iterator[Block]:
        """That FV = A was verified, with one entry of the product worked out."""
        s = self.solution
        # An entry with many terms shows most: take the column whose expansion uses most vertices,
        # and then the row in which most of their columns of F are not zero.
        column = max(range(s.a.width), key=lambda j: len(s.expansions.weights[j]))
        used = sorted(s.expansions.weights[column])
        row = max(range(s.a.height), key=lambda i: sum(1 for k in used if s.f.columns[k][i]))
        worked_out = _sum_of_products(
            [(s.f[row, k], s.v[k, column]) for k in used], s.a[row, column]
        )
        yield (
            f"{VERIFIED} For example, row {row + 1} of $F$ times column {column + 1} of $V$ is "
            f"{worked_out}."
        )

    def column_note(self, i: int) -> ColumnNote:
        """What a page shows when column i of A is pointed at: β(i) and the column, expanded."""
        s = self.solution
        name = f"Column {named([i], self.a.column_labels)}"
        if s.beta.point_of[i] is None:
            return ColumnNote(None, [], f"{name} is zero, and so is its column of $V$.")
        used = sorted(s.expansions.weights[i])
        column = equals_combination([], [(s.v[k, i], subscripted("f", k)) for k in used])
        return ColumnNote(
            point=self._point(i),
            vertices=[self._point(s.nodes[k]) for k in used],
            text=f"{name}: {self._mixture(i)}, and the column is ${column}$, where $f_k$ is "
            "column $k$ of $F$.",
        )


def worked_solution(
    solution: Solution,
    a: Labelled,
    tables: dict[str, Labelled],
    interval: Interval | None,
    title: str = "Worked solution",
) -> Document:
    """The whole text: the task, the numbered steps, and for a web page the explorer.

    `a` is A with its labels, and `tables` holds "F" and "V" with theirs, in the method's own scale.
    `interval` bounds the nonnegative rank, if that was worth seeking.
    """
    given = show("A", a, role="source")
    blocks: list[Block] = [
        Heading(title, 1),
        "Given the matrix $A$, the task is to find matrices $F ≥ 0$ and $V ≥ 0$ with $FV = A$. "
        "Rows and columns count from 1.",
        given,
    ]
    if solution.r == 0:
        return [
            *blocks,
            "Every step is skipped: $A$ is zero, so $r = d = 0$, and it is the product of a "
            "matrix with no columns and one with no rows.",
        ]
    steps = _Steps(solution, a, tables)
    sections: dict[str, Callable[[], Iterator[Block]]] = {
        "Zero columns": steps.zero_columns,
        "The basic set": steps.basic_set,
        "The basic function": steps.basic_function,
        "The vertices": steps.vertices,
        "The expansions": steps.expansions,
        "The new vectors": steps.new_vectors,
        "The positive basis": steps.positive_basis,
        "The nodes": steps.nodes,
        "The factors": steps.factors,
        "The check": steps.check,
        "What d says": partial(meaning, solution, a, interval),
    }
    for k, (heading, step) in enumerate(sections.items(), 1):
        blocks += [Heading(f"{k}. {heading}", is_step=True), *step()]
    picture = picture_of(solution, a.column_labels, with_cells=True)
    v = show("V", tables["V"], role="target")
    return [*blocks, Explorer(at_a_glance(given), picture, at_a_glance(v), steps.column_note)]
