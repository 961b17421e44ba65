"""The public call `uniqueness`, and its result. The verdict is reached in `decision`."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING, Any

from .._errors import NotApplicableError
from .._factors.budget import DEFAULT_BUDGET
from .._formats.grid import Labelled
from .._method.certificate import certify_factors
from .._present.document import Document, quote
from .._present.terminal import plain
from .._results.fields import Field
from .._results.inputs import WITH_ROOTS, read_budget, read_nonnegative, whole_number
from .._results.labels import read_exact_factors
from .._results.report import Certified
from .._results.tables import factor_tables
from .._runtime.work import Progress, working
from .._smallest.api import interval_within_size
from .decision import Decision
from .pairs import FactorPair
from .wording import describe, reason

if TYPE_CHECKING:
    from sympy import ImmutableMatrix


class Uniqueness(Certified):
    """Whether F and V are A's only factors of that size. It is true when `is_unique` is.

    Exports call the other pair F2 and V2.

    Example:
        >>> result = uniqueness("2 1; 1 2")
        >>> result.is_unique, result.count, result.other[0] * result.other[1] == result.A
        (False, inf, True)
    """

    _NAME = "uniqueness"

    rank: Field[int] = Field("The rank of A, and the size of the factors.")
    is_unique: Field[bool | None] = Field("True or False where that is proved, and else None.")
    is_rigid: Field[bool] = Field(
        "Whether F and V are infinitesimally rigid. That rules out only the factors near them."
    )
    count: Field[float | None] = Field(
        'The number of factorizations, infinity ("infinite" in JSON), or None. '
        "It is always known if no block has a rank above 3.",
        json=lambda count: "infinite" if count == inf else count,
    )
    other: Field[tuple[ImmutableMatrix, ImmutableMatrix] | None] = Field(
        "A verified pair (F, V) that is no reordering or rescaling of these, or None.", json=None
    )

    def __init__(
        self,
        a: Labelled,
        tables: dict[str, Labelled],
        decision: Decision,
        remarks: tuple[str, ...],
    ) -> None:
        if decision.other:
            other = factor_tables(a, *decision.other)
            tables = {**tables, "F2": other["F"], "V2": other["V"]}
        super().__init__(a, tables)
        self._plain = decision
        # How the caller's factors were lined up with A.
        self._remarks = remarks

    @property
    def reason(self) -> str:
        """Why, in words; or what was tried."""
        return plain(reason(self._plain, self._tables["F"]))

    def __bool__(self) -> bool:
        return bool(self.is_unique)

    def _evidence(self) -> dict[str, Any]:
        return certify_factors(self._a.matrix, *self._factors)

    def _document(self, abridge: bool) -> Document:
        return [*map(quote, self._remarks), *describe(self._plain, self._tables)]

    def _data(self) -> dict[str, Any]:
        return {"reason": self.reason, **super()._data()}


def uniqueness(
    A: Any,
    factors: Any = None,
    *,
    seed: int = 0,
    budget: int = DEFAULT_BUDGET,
    jobs: int = 1,
    progress: bool | Progress = False,
) -> Uniqueness:
    """Whether A has just one nonnegative factorization whose size is its rank.

    Order and scale of the components are set aside, and real factors count. Ranks up to 3 are
    always decided.

    Args:
        A: Anything that `read_matrix` reads, or a matrix of real algebraic numbers.
        factors: Exact factors (F, V) of that size, which may be irrational even if A is not.
            Without them a pair is searched for.
        seed: The seed of the searches.
        budget: As in `nonnegative_rank`.
        jobs: Worker processes for the searches.
        progress: As in `factorize`.

    Returns:
        A `Uniqueness` with the verdict, its reason, and a second pair if one was found.

    Raises:
        InputError: A is not a nonnegative matrix, `factors` are not exact and nonnegative, or
            another argument is invalid.
        NotApplicableError: `factors` have more components than the rank of A.
        NotFoundError: No factors were given, and none of that size were found.

    Example:
        >>> from latticenmf_exact import gallery
        >>> [uniqueness(gallery.example(f"laurberg:{a}")).count for a in ("2/5", "1/2", "3/5")]
        [1, 2, inf]

    References:
        Huang, Sidiropoulos and Swami, Non-negative matrix factorization revisited, IEEE Trans.
            Signal Process. 62 (2014), for sufficiently scattered factors.
        Krone and Kubjas, Uniqueness of nonnegative matrix factorizations by rigidity theory, SIAM
            J. Matrix Anal. Appl. 42 (2021), for infinitesimal rigidity.
    """
    budget = read_budget(budget)
    seed = whole_number(seed, "seed")
    component_labels = None
    remarks: tuple[str, ...] = ()
    with working(jobs, None, progress) as work:
        if factors is None:
            a = read_nonnegative(A, WITH_ROOTS)
            found = interval_within_size(a.matrix, a.matrix.rank(), budget, seed, work)
            pair = FactorPair(found.f, found.v)
        else:
            a, f, v = read_exact_factors(A, factors)
            pair = FactorPair(f.matrix, v.matrix)
            component_labels = f.column_labels or v.row_labels
            remarks = f.remarks + v.remarks
            rank = a.matrix.rank()
            if rank < pair.f.width:
                raise NotApplicableError(
                    f"these factors have {pair.f.width} components, but uniqueness is decided "
                    f"only for as many as the rank of A, {rank}"
                )
        decision = Decision(a.matrix, pair, budget, seed, work)
        return Uniqueness(a, factor_tables(a, *pair, component_labels), decision, remarks)
