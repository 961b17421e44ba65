"""`factorize`, `inner_dimension`, and the result that shows every step of the method.

This file reads arguments and presents results. The folder's `__init__` leads to the mathematics.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from .._exact.any_field import from_rows
from .._exact.integers import coordinates_if_full_rank
from .._exact.matrix import Matrix
from .._exact.symbolic import to_sympy
from .._formats.grid import Labelled
from .._formats.numbers.values import read_numbers
from .._formats.objects import sequence
from .._present.document import Document
from .._results.fields import Field
from .._results.inputs import NOTES, WITH_ROOTS, read_nonnegative, whole_number
from .._results.report import Certified
from .._results.tables import factor_tables, labels_at
from .._runtime.work import Progress, working
from .certificate import certify_factorization, certify_factors
from .choices import Choices, check_rule
from .engines import check_engine, solve
from .own_weights import with_weights_in_one_field
from .solution import Solution
from .steps import extreme_columns
from .wording import describe

if TYPE_CHECKING:
    from networkx import Graph
    from sympy import ImmutableMatrix

# From this many entries a result can be long in coming, so a matrix that cannot be reduced is told
# so at once. A round number, simply chosen.
_MANY_ENTRIES = 10_000

_Indices = Field[tuple[int, ...]]


def _step(name: str, doc: str) -> Field[ImmutableMatrix]:
    """An attribute that holds the matrix `Solution.intermediate(name)`, and is left out of JSON."""
    return Field(doc, f"intermediate:{name}", json=None)


class Factorization(Certified):
    """A = FV by the lattice-subspace method, with every intermediate under the paper's name.

    Indices count from 0 and point into A. Matrices are immutable sympy matrices, built when first
    read. In `y`, `beta` and `xi`, column i belongs to column i of A, and is zero if that is.

    Example:
        >>> result = factorize("1 1 0; 0 1 2")
        >>> result.beta
        Matrix([
        [1, 1/2, 0],
        [0, 1/2, 1]])
        >>> result.nodes, result.kind
        ((2, 0), 'lattice-subspace')
    """

    _NAME = "factorization"

    # A `Field` reads the `Solution` in `_plain`: under its own name, or at the path given second.
    rank: Field[int] = Field("r, the rank of A.", "r")
    inner_dimension: Field[int] = Field(
        "d, the number of vertices of K: the fewest columns of A that generate all the others.", "d"
    )
    kind: Field[str] = Field(
        'The first that holds: "trivial" (every nonzero column is a node), "sublattice" (μ = r), '
        '"lattice-subspace" (d = r), "minimal-lattice-subspace".'
    )
    is_rank_factorization: Field[bool] = Field(
        "Whether d = r. Only then is d known to be the nonnegative rank."
    )
    reduces: Field[bool] = Field(
        "Whether d is less than both the number of rows and the number of columns of A."
    )
    expansion: Field[str] = Field(
        'The rule that ran: "sparsest", "lexicographic" or "least-norm".', "rule"
    )
    engine: Field[str] = Field(
        'What ran: "reference", "fast" or "both"; or "field" for irrational entries.'
    )
    own_expansions: _Indices = Field(
        "The columns whose expansion the caller gave, in place of the rule.", "own_columns"
    )
    mu: Field[int] = Field("μ, the number of distinct values of β.")
    zero_columns: _Indices = Field("The columns of A that are zero.")
    basic_rows: _Indices = Field("The rows of A that form the basic set.", "beta.rows")
    nodes: _Indices = Field("For each vertex P_k, the first column i with β(i) = P_k.")
    basic_set = _step("basic_set", "The rows y_1, …, y_r.")
    y = _step("y", "The sum of the basic set, as one row.")
    beta = _step("beta", "The r×m matrix with the columns β(i).")
    P = _step("P", "The r×d matrix whose columns are the vertices P_1, …, P_d.")
    xi = _step(
        "xi", "The d×m matrix of the weights ξ_k(i), with P·xi = beta. The paper's H2 is xi.T."
    )
    new_vectors = _step("new_vectors", "The rows y_{r+1}, …, y_d.")
    L = _step("L", "The d×d matrix with L·positive_basis = (y_1, …, y_d).")
    positive_basis = _step("V", "The rows b_1, …, b_d. This is V, unless that was normalized.")

    def __init__(self, a: Labelled, solution: Solution) -> None:
        component_labels = labels_at(a.column_labels, solution.nodes)
        # In the method's own scale, which its steps need. Normalizing changes only the copy.
        self._unscaled = factor_tables(a, solution.f, solution.v, component_labels)
        super().__init__(a, dict(self._unscaled))
        self._plain = solution

    @cached_property
    def facets(self) -> ImmutableMatrix:
        """A row h of coprime integers for each facet of K: K is where Σx = 1 and every h·x ≥ 0.

        pycddlib enumerates them when this is first read. At a high rank they can be very many.
        """
        return to_sympy(from_rows(self._plain.boundary.facets, self.rank))

    @cached_property
    def skeleton(self) -> Graph:
        """K's vertices and edges, as a frozen networkx graph whose nodes are `nodes`.

        Each node has the attribute "point", its vertex as a tuple. It is built from `facets`.
        """
        import networkx

        graph = networkx.Graph()
        for k, node in enumerate(self.nodes):
            graph.add_node(node, point=tuple(self.P[:, k]))
        graph.add_edges_from((self.nodes[j], self.nodes[k]) for j, k in self._plain.boundary.edges)
        return networkx.freeze(graph)

    def _evidence(self) -> dict[str, Any]:
        # The method's claims are about its own scale of the components.
        if self._normalized:
            return certify_factors(self._a.matrix, *self._factors)
        return certify_factorization(self._plain)

    def _document(self, abridge: bool) -> Document:
        return describe(self._plain, self._a, self._tables, abridge)


def _read_indices(values: Any, name: str) -> list[int] | None:
    if values is None:
        return None
    return [whole_number(value, f"each index in {name}") for value in sequence(values, name)]


def read_choices(expansion: Any, basic_rows: Any = None, vertex_order: Any = None) -> Choices:
    """The arguments of `factorize` as `Choices`. An engine checks later that they suit A."""
    rule = expansion
    own = {}
    if isinstance(expansion, Mapping):
        rule = "auto"
        for key, weights in expansion.items():
            column = whole_number(key, "each column in expansion")
            name = f"expansion of column {column + 1} (counting from 1)"
            own[column] = read_numbers(sequence(weights, name), name)
    return Choices(
        check_rule(rule),
        _read_indices(basic_rows, "basic_rows"),
        _read_indices(vertex_order, "vertex_order"),
        own,
    )


def _note_full_rank(a: Matrix) -> None:
    """Tell the caller if a cheap test proves that a large A has full rank, so d ≥ min(n, m)."""
    if (
        a.is_rational
        and a.height * a.width >= _MANY_ENTRIES
        and coordinates_if_full_rank(a.columns)
    ):
        NOTES.warning(f"A has full rank, {min(a.shape)}, so its factorization will reduce nothing")


def factorize(
    A: Any,
    expansion: str | Mapping[int, Sequence[Any]] = "auto",
    *,
    basic_rows: Sequence[int] | None = None,
    vertex_order: Sequence[int] | None = None,
    engine: str = "auto",
    jobs: int = 1,
    executor: Executor | None = None,
    progress: bool | Progress = False,
) -> Factorization:
    """Factor a nonnegative matrix as A = FV with F, V ≥ 0, and verify that exactly.

    F's columns are multiples of the fewest columns of A that generate all the others. Their number
    d is at least the nonnegative rank, and can be greater: see `nonnegative_rank`.

    Args:
        A: Anything that `read_matrix` reads. Entries may be real algebraic numbers, such as
            `sqrt(2)` or `cos(pi/7)`; the result's `field` then holds them and the factors.
        expansion: How each β(i) is written in the vertices when there is a choice: "sparsest",
            "lexicographic", "least-norm", or "auto" (sparsest for d ≤ 8, else lexicographic).
            A mapping from columns to their d weights fixes those, and leaves the rest to "auto".
            The weights may be irrational if A is.
        basic_rows: The rows to use as the basic set, in order.
        vertex_order: One column for each vertex, in the order wanted for P_1, …, P_d.
        engine: "reference" runs the paper's steps literally, on sympy and pycddlib. "fast" gives
            the same digits, and scales. "both" runs the two, and raises `VerificationError` if
            they differ. "auto" is "reference" for a matrix small enough to do by hand.
            Irrational entries need "auto", which works in their number field.
        jobs: The number of worker processes. The result does not depend on it.
        executor: A `concurrent.futures` executor to use instead of new processes.
        progress: True for a bar on standard error, or a function of (stage, done, total).

    Returns:
        A `Factorization`, which unpacks as `F, V` and has every intermediate of the method.

    Raises:
        InputError: A cannot be read, or has an entry that is negative or not algebraic; a choice or
            an option is not valid; or "sparsest" would have too many subsets to try.
        VerificationError: The result failed its exact check, or the engines differ. This is a bug.

    Example:
        >>> F, V = factorize([[1, 2, 3], [3, 2, 1], [4, 4, 4]])
        >>> F
        Matrix([
        [1/4, 3/4],
        [3/4, 1/4],
        [  1,   1]])
        >>> V
        Matrix([
        [4, 2, 0],
        [0, 2, 4]])

    References:
        I. A. Polyrakis, "The NMF problem and lattice-subspaces", arXiv:1906.05730, 2019.
    """
    choices = read_choices(expansion, basic_rows, vertex_order)
    check_engine(engine)
    a = read_nonnegative(A, WITH_ROOTS)
    matrix, choices = with_weights_in_one_field(a.matrix, choices)
    a = replace(a, matrix=matrix)
    _note_full_rank(a.matrix)
    with working(jobs, executor, progress) as work:
        return Factorization(a, solve(a.matrix, choices, engine, work))


def inner_dimension(
    A: Any, *, jobs: int = 1, executor: Executor | None = None, progress: bool | Progress = False
) -> int:
    """The inner dimension d that `factorize` would give, without building F and V.

    Args:
        A: Anything that `read_matrix` reads.
        jobs: The number of worker processes. The result does not depend on it.
        executor: A `concurrent.futures` executor to use instead of new processes.
        progress: True for a bar on standard error, or a function of (stage, done, total).

    Returns:
        The fewest columns of A whose nonnegative combinations give all the others. This is an upper
        bound on the nonnegative rank.

    Raises:
        InputError: A cannot be read, or has an entry that is negative or not algebraic; or an
            option is not valid.

    Example:
        >>> inner_dimension("1 1 0 0; 0 1 1 0; 0 0 1 1; 1 0 0 1")
        4

    References:
        I. A. Polyrakis, "The NMF problem and lattice-subspaces", arXiv:1906.05730, 2019.
    """
    a = read_nonnegative(A, WITH_ROOTS)
    with working(jobs, executor, progress) as work:
        return len(extreme_columns(a.matrix, work))


def as_factorization(A: Any) -> Factorization:
    """A result of `factorize` as it stands, and any other A factored with the standard choices."""
    return A if isinstance(A, Factorization) else factorize(A)
