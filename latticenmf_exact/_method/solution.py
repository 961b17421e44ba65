"""What an engine finds: the factors A = FV, and every intermediate of the method.

A is n×m and has rank r. Its basic set is r independent rows, with the sum y. The basic function
β(i) is column i of the basic set over y(i), and K is the convex hull of its values. An expansion
ξ(i) is convex weights that give β(i) from the d vertices P_k of K.

This is plain data in the package's own `Matrix`. The other questions build on it, and
`api.Factorization` shows it to users. The statements are proved in proofs/factorization.md.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from .._exact.any_field import from_rows
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar, Vector
from .._factors.verify import verify
from .._geometry.boundary import Boundary
from .._geometry.points import Weights
from .._runtime.work import Work
from .basic import BasicFunction
from .positive_basis import Expansions, as_weights

KINDS = ("trivial", "sublattice", "lattice-subspace", "minimal-lattice-subspace")

# The method's matrices in order, and how each follows from a solution. The fast engine needs few of
# them on its way, so they are derived on demand.
INTERMEDIATES: dict[str, Callable[[Solution], Matrix]] = {
    "basic_set": lambda s: s.beta.vectors,  # r×m
    "y": lambda s: from_rows([[s.beta.y(i) for i in range(s.a.width)]]),  # 1×m
    "beta": lambda s: s.beta.values(range(s.a.width)),  # r×m
    "P": lambda s: s.beta.values(s.nodes),  # r×d
    "xi": lambda s: s.expansions.xi(),  # d×m
    "new_vectors": lambda s: s.expansions.new_vectors(),  # (d − r)×m
    "L": lambda s: s.expansions.vertex_matrix(),  # d×d
    "V": lambda s: s.v,  # d×m
    "F": lambda s: s.f,  # n×d
}


@dataclass(frozen=True)
class Solution:
    """A verified factorization A = FV, with what it was built from.

    Attributes:
        a: A, which is n×m and has rank r.
        f: F, n×d. Its columns are positive multiples of A's columns at the nodes.
        v: V, d×m. Its rows are the positive basis.
        expansions: The basic function β, the nodes, and each column's convex expansion ξ.
        rule: The rule that chose the expansions. It is never "auto".
        own_columns: The columns whose expansion the caller gave, in place of the rule.
        engine: What ran: "fast", "reference", "both" or "field".
        built: Those of the `INTERMEDIATES` that the engine built on its way.
    """

    a: Matrix
    f: Matrix
    v: Matrix
    expansions: Expansions
    rule: str
    own_columns: tuple[int, ...]
    engine: str = "fast"
    built: Mapping[str, Matrix] = field(default_factory=dict)

    def intermediate(self, name: str) -> Matrix:
        """One of the `INTERMEDIATES`: the engine's own if it built that, and else derived now."""
        if name in self.built:
            return self.built[name]
        return INTERMEDIATES[name](self)

    @property
    def beta(self) -> BasicFunction:
        return self.expansions.beta

    @property
    def nodes(self) -> tuple[int, ...]:
        """For each vertex P_k of K, the first column i with β(i) = P_k."""
        return self.expansions.nodes

    @property
    def r(self) -> int:
        """The rank of A."""
        return self.beta.rank

    @property
    def d(self) -> int:
        """The inner dimension: the number of vertices of K."""
        return len(self.nodes)

    @property
    def mu(self) -> int:
        """The number of distinct values of β, so that r ≤ d ≤ μ ≤ m."""
        return len(self.beta.points)

    def vertices(self) -> list[Vector]:
        """P_1, …, P_d, each as β's `points` hold it: over ℚ, as the shortest integer vector."""
        vectors = self.beta.vectors
        return [vectors.direction(vectors.columns[i]) for i in self.nodes]

    @cached_property
    def boundary(self) -> Boundary:
        """The facets and edges of K."""
        return Boundary(self.vertices())

    def coefficients(self) -> Matrix:
        """The n×r matrix C with A = C·(basic set). It takes β(i) to column i of A, over y(i).

        The basic set is invertible on the first r nodes, so those columns determine C.
        """
        independent = self.nodes[: self.r]
        square = self.beta.vectors.take_columns(independent)
        return self.a.take_columns(independent) @ square.inverse()

    @property
    def zero_columns(self) -> tuple[int, ...]:
        return tuple(i for i, point in enumerate(self.beta.point_of) if point is None)

    @property
    def is_rank_factorization(self) -> bool:
        return self.d == self.r

    @property
    def reduces(self) -> bool:
        """Whether FV is smaller than both of the factorizations A·I and I·A."""
        return self.d < min(self.a.shape)

    @property
    def kind(self) -> str:
        """The first of the `KINDS` that holds.

        "trivial" says that every nonzero column is a node. Otherwise the rows of A span a
        sublattice if μ = r, and a lattice-subspace if d = r (see proofs/subspaces.md). If d > r,
        the rows of V span a minimal lattice-subspace around them.
        """
        if self.d == self.a.width - len(self.zero_columns):
            return "trivial"
        if self.mu == self.r:
            return "sublattice"
        if self.d == self.r:
            return "lattice-subspace"
        return "minimal-lattice-subspace"


def assembled(
    a: Matrix,
    beta: BasicFunction,
    nodes: tuple[int, ...],
    by_point: Sequence[Weights],
    own: Mapping[int, Sequence[Scalar]],
    rule: str,
    engine: str,
    work: Work,
) -> Solution:
    """Steps 7, 8 and 10: the verified factors, from an expansion of each of β's distinct values.

    With y(i) the sum of column i on the basic rows, V[k, i] = c_k·ξ_k(i)·y(i), where c_k is 1 for
    the first r vertices and 2 for the others. These rows are the paper's positive basis. As
    β(i) = Σ ξ_k(i)·P_k, column i is that same combination of the node columns: first on the basic
    rows, and so on all rows, which are combinations of those.

    Columns with the same value of β share an expansion, unless the caller gave one its `own`.
    """
    weights = [{} if p is None else by_point[p] for p in beta.point_of]
    for i, xi in own.items():
        weights[i] = as_weights(xi)
    expansions = Expansions(beta, nodes, weights)

    work.report("check", 0, 1)
    v = expansions.positive_basis()
    # A vertex has only itself in its expansion. So at node i of vertex k, V[k, i] is the only
    # nonzero entry of its column, and A = FV forces F[:, k] = A[:, i] / V[k, i].
    f = a.take_columns(nodes).scale_columns(1 / v[k, i] for k, i in enumerate(nodes))
    verify(a, f, v)
    work.report("check", 1, 1)
    return Solution(a, f, v, expansions, rule, tuple(sorted(own)), engine)
