"""The core of a matrix: the extreme rows of its extreme columns.

The extreme columns are one on each extreme ray of the cone that A's columns generate.
Every column of A is a nonnegative combination of the extreme ones, and likewise every row. So
A = L·core·R with L, R ≥ 0, and factors of the core give factors of A. The core is also a submatrix,
so the two have the same nonnegative rank, and the costly steps need see only the core.
See proofs/nonnegative-rank.md, "Submatrices, blocks and the rank".
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from .._exact.matrix import Matrix
from .._method.choices import Choices
from .._method.solution import Solution
from .._method.steps import factor
from .._runtime.work import Work
from .evidence import Lower, Upper


class Core:
    """The core of A, and the way back from bounds on it to bounds on A.

    `by_columns` is the lattice-subspace method's A = FV. Its `nodes` are the extreme columns of A,
    and the columns of F are multiples of those.
    """

    def __init__(self, a: Matrix, work: Work) -> None:
        self._work = work
        self.by_columns = factor(a, Choices("lexicographic"), work)

    @cached_property
    def by_rows(self) -> Solution:
        """The method's factorization of Fᵀ. Its `nodes` are the extreme rows of F, and so of A."""
        return factor(self.by_columns.f.transpose(), Choices("lexicographic"), self._work)

    @cached_property
    def matrix(self) -> Matrix:
        """The core itself."""
        return self.by_columns.a.take_columns(self.by_columns.nodes).take_rows(self.by_rows.nodes)

    def upper_from_rows(self, upper: Upper) -> Upper:
        """From factors of Fᵀ, those of A: if Fᵀ = XY, then A = Yᵀ·(XᵀV)."""
        of_f = upper.transposed()
        return replace(of_f, v=of_f.v @ self.by_columns.v)

    def upper_from_core(self, upper: Upper) -> Upper:
        """From factors of the core, those of A: if the core is XY, then A = (LX)·(YR)."""
        # A = FV, and F is some of A's columns, scaled. So the rows of both combine in the same way.
        f = _combinations(self.by_rows) @ upper.f
        v = upper.v @ _combinations(self.by_columns).transpose()
        return Upper(upper.method, f, v).tidied()

    def lower_from_core(self, lower: Lower) -> Lower:
        """A lower bound on the core, with its rows and columns numbered as in A."""
        rows = [self.by_rows.nodes[i] for i in lower.rows]
        columns = [self.by_columns.nodes[j] for j in lower.columns]
        return replace(lower, rows=rows, columns=columns)


def _combinations(solution: Solution) -> Matrix:
    """The nonnegative m × d matrix whose row j combines the d node columns into column j.

    This is for a solution A = FV with m columns, whose d nodes are the extreme ones.
    The column at node k is V[k, node] times column k of F, as V has no other entry there. So it is
    enough to divide row k of V by that number.
    """
    v = solution.v
    return v.transpose().scale_columns(1 / v[k, node] for k, node in enumerate(solution.nodes))
