"""The public cases, and `make_case` and `make_approximate_case`, which build single ones."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ...._errors import InputError
from ...._exact.rounding import nearest_floats
from ...._formats.grid import Table, shown
from ...._results.fields import Field
from ...._results.inputs import whole_number
from ..._comparison.api.reference import float_type, to_array
from ..noisy import NOISY_FAMILIES, plant_optimum
from ..planted import BEYOND_THE_RANK, FAMILIES, LEAST_BITS, Planted, default_size, plant_vertices
from ..wording import case_sentence
from .problems import problem_of
from .problems.problem import Standards, as_table

if TYPE_CHECKING:
    from sympy import ImmutableMatrix

# The most bits in ε = 2^−bits. Chosen: it keeps the square of ε, by which a badly scaled entry can
# shrink, within the range of float64.
_MOST_BITS = 500


class AnyCase:
    """What all kinds of case share."""

    family: Field[str] = Field("The kind of difficulty.")
    name: Field[str] = Field("The family, and what tells the case from others in it.")
    exact: Field[ImmutableMatrix] = Field("The same matrix in sympy.", "a")

    def __init__(self, planted: Planted, dtype: str) -> None:
        self._plain = planted
        self._dtype = dtype
        # pytest takes the id of a parameter from this.
        self.__name__ = planted.name
        self._floats, error = nearest_floats(planted.a, "the case", dtype)
        if error:
            raise InputError(
                f"{dtype} cannot hold this case exactly; choose fewer bits, or fewer components"
            )

    @property
    def A(self) -> Any:
        """The matrix as a new NumPy array, with no rounding."""
        return to_array(self._floats, self._plain.a.shape, self._dtype)

    @property
    def _table(self) -> Table:
        """Where a matrix is expected, a case stands for its A."""
        return as_table(self._plain.a, self._dtype)

    def check(
        self,
        function: Callable[..., Any],
        *,
        require_method: bool = False,
        rtol: Any = None,
        negative_rtol: Any = 0,
    ) -> None:
        """Run a solver on this case alone, as `run_suite` would, and raise if it fails.

        Args:
            function: The solver.
            require_method: As in `run_suite`.
            rtol: As in `run_suite`.
            negative_rtol: As in `run_suite`.

        Raises:
            AssertionError: If the solver fails. The message gives the reasons, and for a
                `SolverCase` Python that reproduces the failure on a small case.
            InputError: If `function` is not callable, or an option is invalid.

        Example:
            >>> case = make_case("separable", rank=2, shape=(2, 2))
            >>> case.check(lambda A, d: (A, [[1, 0], [0, 1]]))
        """
        # pytest then shows the failure at the caller's line.
        __tracebackhide__ = True
        standards = Standards(require_method, rtol, negative_rtol)
        problem = problem_of(self._plain)(self._dtype, standards)
        faults = problem.run(self._plain, function).faults
        if not faults:
            return
        message = "\n".join(f"{self.name}: {case_sentence(fault)}" for fault in faults)
        reproduction = problem.reproduction(self._plain, function)
        if reproduction is not None:
            message += f"\n\nThe failure, shrunk:\n\n{reproduction}"
        raise AssertionError(message)


class SolverCase(AnyCase):
    """A case of the problem "nnls", "transform" or "separable", from `suite`.

    Example:
        >>> from latticenmf_exact import oracle
        >>> case = oracle.suite(problem="nnls")[4]
        >>> case, [array.shape for array in case.arguments]
        (<SolverCase tall-3x2>, [(3, 2), (3,)])
    """

    @property
    def arguments(self) -> tuple[Any, ...]:
        """What the solver is called with, in new arrays: (A, b), (A, H) or (A, k)."""
        return tuple(problem_of(self._plain)(self._dtype).arguments(self._plain).values())

    @property
    def keywords(self) -> dict[str, float]:
        """Its keyword arguments: `alpha_W` and `l1_ratio` in a suite with penalties, else none."""
        return problem_of(self._plain)(self._dtype).keywords(self._plain)

    def __repr__(self) -> str:
        return f"<SolverCase {self.name}>"


class _GradedCase(AnyCase):
    """A case to factorize, whose family may be a series in ε."""

    bits: Field[int | None] = Field(
        "The case's ε is 2 to the power of minus this. None in a family without an ε."
    )


class Case(_GradedCase):
    """A test matrix with its known answers.

    Example:
        >>> case = make_case("separable", rank=2, shape=(3, 4))
        >>> case.name, case.A.shape, case.inner_dimension
        ('separable', (3, 4), 2)
    """

    rank: Field[int] = Field("r, the exact rank of A.")
    inner_dimension: Field[int] = Field("d, the number of vertices.", "size")
    nodes: Field[tuple[int, ...]] = Field("The first column at each vertex, ascending.")

    def __repr__(self) -> str:
        n, m = self._plain.a.shape
        return f"<Case {self.name}: {n} × {m}, r = {self.rank}, d = {self.inner_dimension}>"


class ApproximateCase(_GradedCase):
    """A test matrix whose best nonnegative approximation of a given size is known.

    Example:
        >>> case = make_approximate_case("dense", components=2)
        >>> sum(x**2 for x in case.exact - case.F * case.V) == case.optimum
        True
    """

    components: Field[int] = Field("The size k of the approximation.", "size")
    optimum: Field[Fraction] = Field("The least ‖A − WH‖² with k components.", python=Fraction)
    F: Field[ImmutableMatrix] = Field("A left factor that attains it.", "f")
    V: Field[ImmutableMatrix] = Field("The right factor that goes with F.", "v")

    def __repr__(self) -> str:
        n, m = self._plain.a.shape
        return f"<ApproximateCase {self.name}: {n} × {m}, k = {self.components}>"


def _check_family_and_shape(family: Any, families: Iterable[str], shape: Any) -> None:
    if family not in list(families):
        raise InputError(f"family must be one of {', '.join(families)}, not {shown(family)}")
    if not isinstance(shape, tuple | list) or len(shape) != 2:
        raise InputError(f"shape must be (rows, columns), not {shown(shape)}")


def _read_rank_and_size(family: str, rank: Any, inner_dimension: Any) -> tuple[int, int]:
    """r and d, checked against what the family can have.

    Below rank 3, K is a point or a segment, so d = r. And K can be thin only from rank 2 on.
    """
    rank_name = f"the rank of a case of the family {family}"
    if family in BEYOND_THE_RANK:
        r = whole_number(rank, rank_name, 3)
        least_d = r + 1
    else:
        r = whole_number(rank, rank_name, 2 if family == "nearly-dependent" else 1)
        least_d = r
    most_d = r if family == "separable" or r < 3 else None
    if inner_dimension is None:
        inner_dimension = default_size(family, r)
    return r, whole_number(inner_dimension, "inner_dimension", least_d, most_d)


def make_case(
    family: str,
    *,
    shape: tuple[int, int] = (8, 24),
    rank: int = 4,
    inner_dimension: int | None = None,
    bits: int = 10,
    seed: int = 0,
    dtype: Any = "float64",
) -> Case:
    """A matrix with a known rank and known vertices, whose entries `dtype` holds exactly.

    Args:
        family: "separable" (d = r), "extra-vertices" (d > r), "repeated-columns", "faces" (the
            other columns lie on edges), "near-vertex" (one vertex is ε outside the rest),
            "badly-scaled" (rows and columns scaled down to ε), or "nearly-dependent" (K is ε thin).
        shape: The numbers of rows and columns.
        rank: r.
        inner_dimension: d. By default r, or r + 2 in the two families that need d > r.
        bits: ε is 2 to the power of minus this.
        seed: The same seed gives the same case.
        dtype: "float64" or "float32".

    Returns:
        A `Case`.

    Raises:
        InputError: If the family is unknown, the sizes are impossible for it, or `dtype` cannot
            hold the case exactly.

    Example:
        >>> make_case("near-vertex", rank=3, inner_dimension=5, bits=30)
        <Case near-vertex-30: 8 × 24, r = 3, d = 5>
    """
    _check_family_and_shape(family, FAMILIES, shape)
    r, d = _read_rank_and_size(family, rank, inner_dimension)
    n = whole_number(shape[0], "the number of rows", r)
    m = whole_number(shape[1], "the number of columns", d)
    bits = whole_number(bits, "bits", LEAST_BITS, _MOST_BITS)
    rng = random.Random(whole_number(seed, "seed"))
    return Case(plant_vertices(family, (n, m), r, d, bits, rng), float_type(dtype))


def make_approximate_case(
    family: str,
    *,
    shape: tuple[int, int] = (12, 24),
    components: int = 3,
    bits: int = 10,
    seed: int = 0,
    dtype: Any = "float64",
) -> ApproximateCase:
    """A = FV + E, where the noise E is such that FV is the best fit with that many components.

    Args:
        family: "dense" (F and V are positive), "sparse" (they have many zeros), "faint-noise" (E
            is of size ε), or "narrow-gap" (‖E‖ is within ε of the least singular value of FV).
        shape: The numbers of rows and columns, each at least twice the components.
        components: k.
        bits: ε is 2 to the power of minus this.
        seed: The same seed gives the same case.
        dtype: "float64" or "float32".

    Returns:
        An `ApproximateCase`.

    Raises:
        InputError: If the family is unknown, the sizes are impossible for it, or `dtype` cannot
            hold the case exactly.

    Example:
        >>> make_approximate_case("narrow-gap", bits=6)
        <ApproximateCase narrow-gap-6: 12 × 24, k = 3>

    References:
        Eckart and Young (1936), for the optimum. The proof is in proofs/approximation.md.
    """
    _check_family_and_shape(family, NOISY_FAMILIES, shape)
    least_k = 2 if family == "narrow-gap" else 1
    k = whole_number(components, f"components in the family {family}", least_k)
    n = whole_number(shape[0], "the number of rows", 2 * k)
    m = whole_number(shape[1], "the number of columns", 2 * k)
    bits = whole_number(bits, "bits", LEAST_BITS, _MOST_BITS)
    rng = random.Random(whole_number(seed, "seed"))
    return ApproximateCase(plant_optimum(family, (n, m), k, bits, rng), float_type(dtype))
