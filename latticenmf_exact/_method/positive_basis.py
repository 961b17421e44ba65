"""From the convex expansions of β to the positive basis of a minimal lattice-subspace.

A is nonnegative, n×m, and of rank r. Its basic set y_1, …, y_r is r independent rows, with the sum
y. The basic function β(i) = (y_1(i), …, y_r(i)) / y(i) gives a point for each nonzero column i.
K is the convex hull of those points, and P_1, …, P_d are its vertices, the first r independent.
An expansion of column i is convex weights ξ_k(i) with β(i) = Σ ξ_k(i)·P_k.

These are steps 7 and 8, over any ordered field. The paper adds the new vectors y_k = ξ_k·y for k >
r to the basic set, and solves L·b = (y_1, …, y_d) for the positive basis b. That solution has the
closed form b_k = c_k·ξ_k·y, with c_k = 1 for k ≤ r and 2 otherwise, so L is built only to be shown.
It holds because L·b is Σ P_k·ξ_k·y = β·y in its first r rows, and ξ_k·y in each later row k. See
"The closed form, and the ½" in proofs/factorization.md.

Formulas count k from 1 and the code from 0, so "k ≤ r" is `k < r`. An expansion ξ is held as
`Weights`: a dict from each vertex k with ξ_k > 0 to an integer, which over their sum is ξ_k.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .._exact.any_field import on_ray
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar
from .._geometry.points import Weights
from .basic import BasicFunction


def as_weights(xi: Sequence[Scalar]) -> Weights:
    """The nonzero entries of ξ by their index. Rational ones are scaled to coprime integers."""
    return {k: w for k, w in enumerate(on_ray(xi)) if w}


@dataclass(frozen=True)
class Expansions:
    """β(i) = Σ ξ_k(i)·P_k for each of the m columns i, in the d vertices P_k of K.

    Attributes:
        beta: The basic function, with the basic set y_1, …, y_r and its sum y.
        nodes: For each k, the first column i with β(i) = P_k. The first r vertices are independent.
        weights: For each column, its expansion. That of a zero column is empty.
    """

    beta: BasicFunction
    nodes: tuple[int, ...]
    weights: Sequence[Weights]

    def xi(self) -> Matrix:
        """The d×m matrix of the ξ_k(i). Each column sums to 1, unless it is zero in A."""
        columns = ((weights, sum(weights.values()) or 1) for weights in self.weights)
        return self.beta.vectors.with_sparse_columns(len(self.nodes), columns)

    def new_vectors(self) -> Matrix:
        """The (d − r)×m matrix with the rows y_k = ξ_k·y for k > r, multiplied entry by entry."""
        last_rows = self.xi().take_rows(range(self.beta.rank, len(self.nodes)))
        return last_rows.scale_columns(map(self.beta.y, range(last_rows.width)))

    def vertex_matrix(self) -> Matrix:
        """L, the d×d matrix with the columns (P_k, 0) for k ≤ r and ½(P_k, e_{k−r}) for k > r.

        These are the values at the nodes of the basic function of y_1, …, y_d. So each sums to 1,
        which is the reason for the ½.
        """
        r, d = self.beta.rank, len(self.nodes)
        vertices = self.beta.values(self.nodes)
        columns = []
        for k in range(d):
            numerators = [*vertices.columns[k], *[0] * (d - r)]
            denominator = vertices.denominators[k]
            if k >= r:
                # Put the 1 of e_{k−r} below P_k, and halve the column.
                numerators[k] = denominator
                denominator *= 2
            columns.append((numerators, denominator))
        return vertices.with_columns(d, columns)

    def positive_basis(self) -> Matrix:
        """V, the d×m matrix with the rows b = L⁻¹(y_1, …, y_d), by the closed form c_k·ξ_k·y."""
        return self.beta.vectors.with_sparse_columns(len(self.nodes), self._basis_columns())

    def _basis_columns(self) -> Iterator[tuple[dict[int, int], int]]:
        """Each column of V, as its nonzero numerators by row k, and their common denominator.

        A `Matrix` holds a column as integers over one denominator, q for that of the basic set.
        There ξ_k = w_k / Σw and y = (the sum of the basic set's numerators) / q. So
        b_k = c_k·ξ_k·y has the numerator c_k·w_k·(that sum), over q·Σw. A zero column has no
        weights, and 1 stands in for their sum.
        """
        r, vectors = self.beta.rank, self.beta.vectors
        for weights, column, q in zip(
            self.weights, vectors.columns, vectors.denominators, strict=True
        ):
            total = sum(column)
            numerators = {k: w * total if k < r else 2 * w * total for k, w in weights.items()}
            yield numerators, q * (sum(weights.values()) or 1)
