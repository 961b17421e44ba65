"""`nonnegative_rank`: an interval with exact evidence at both ends."""

from __future__ import annotations

from typing import Any

from .._errors import InputError
from .._factors.budget import DEFAULT_BUDGET
from .._formats.grid import Labelled, shown
from .._present.document import Document
from .._results.fields import Field
from .._results.inputs import WITH_ROOTS, read_budget, read_nonnegative, whole_number
from .._results.labels import read_exact_factors
from .._results.report import Certified
from .._results.tables import factor_tables
from .._runtime.work import Progress, working
from .certificate import certify_interval, witness
from .evidence import Upper
from .interval import Interval, PlacedBlock, rank_interval
from .wording import OVER_REALS, describe

# The values of `over`. The first is the default.
OVER = ("rationals", "reals")


def read_over(over: Any) -> str:
    """The argument `over`, checked."""
    if not isinstance(over, str) or over not in OVER:
        raise InputError(f'over must be "rationals" or "reals", not {shown(over)}')
    return over


def _block_summary(part: PlacedBlock) -> dict[str, Any]:
    """One item of `RankBounds.blocks`."""
    lower, upper = part.block.lower, part.block.upper
    rows, columns = witness(part, lower)
    return {
        "rows": list(part.rows),
        "columns": list(part.columns),
        "lower": lower.bound,
        "upper": upper.bound,
        "lower_method": lower.method,
        "upper_method": upper.method,
        "witness_rows": rows,
        "witness_columns": columns,
    }


class RankBounds(Certified):
    """`lower` ≤ nonnegative rank ≤ `upper`, with verified factors F and V of size `upper`.

    Both bounds hold for real factors. For a rational A the upper one holds for rational factors
    too, unless irrational ones were given or `over="reals"` found some. As with every result that
    holds factors, unpacking gives F and V, and not the two bounds.

    Each item of `blocks` has the keys "rows", "columns", "lower", "upper", "lower_method" and
    "upper_method", and the "witness_rows" and "witness_columns" that its lower bound rests on.

    Example:
        >>> bounds = nonnegative_rank("1 1 0 0; 0 1 1 0; 0 0 1 1; 1 0 0 1")
        >>> bounds.rank, bounds.lower, bounds.lower_method, bounds.is_settled
        (3, 4, 'nested-polygon', True)
    """

    _NAME = "rank-bounds"
    # How the text names the option. The command puts its flag here.
    _over_reals = OVER_REALS

    rank: Field[int] = Field("The ordinary rank of A.")
    lower: Field[int] = Field("No nonnegative factorization has a smaller inner dimension.")
    upper: Field[int] = Field("The inner dimension of F and V.", "f.width")
    is_settled: Field[bool] = Field("Whether the two bounds meet.")
    lower_method: Field[str] = Field(
        'One of "rank", "nested-polygon", "balanced-polygon", "fooling-set", "rectangle-cover", '
        '"integer-cover", "restricted-cover"; or "blocks", a sum.'
    )
    upper_method: Field[str] = Field(
        'One of "given", "search", "folding", "nested-polygon", "lattice-subspace", "outer-cone", '
        'the last two perhaps followed by "-of-rows"; or "blocks", a sum.'
    )
    cut_short: Field[tuple[str, ...]] = Field(
        "The steps that met the budget or a fixed limit, each with the reason. Empty when settled."
    )

    def __init__(self, a: Labelled, interval: Interval) -> None:
        super().__init__(a, factor_tables(a, interval.f, interval.v))
        self._plain = interval

    @property
    def blocks(self) -> tuple[dict[str, Any], ...]:
        """A dictionary for each independent block, with its place in A and its own bounds."""
        return tuple(map(_block_summary, self._plain.parts))

    def _data(self) -> dict[str, Any]:
        return {"blocks": list(self.blocks), **super()._data()}

    def _evidence(self) -> dict[str, Any]:
        return certify_interval(self._plain, *self._factors)

    def _document(self, abridge: bool) -> Document:
        return describe(self._plain, self._tables, self.cut_short, self._over_reals)


def nonnegative_rank(
    A: Any,
    *,
    budget: int = DEFAULT_BUDGET,
    progress: bool | Progress = False,
    factors: Any = None,
    seed: int = 0,
    jobs: int = 1,
    over: str = "rationals",
) -> RankBounds:
    """Bound the least inner dimension of any nonnegative factorization of A, from both sides.

    Args:
        A: Anything that `read_matrix` reads.
        budget: The work allowed to each exponential step on each block, in steps of about a
            microsecond. It is counted, not timed, so a run can be repeated.
        progress: As in `factorize`.
        factors: Exact factors (F, V) that are already known, to start the upper bound from. They
            may be irrational.
        seed: The seed of the search between the bounds.
        jobs: Worker processes. They change how soon it ends, not what it finds.
        over: With "rationals", the factors that are sought lie in A's own field, which is ℚ for a
            rational A. With "reals", the search may also end at other algebraic numbers.

    Returns:
        The two bounds, with factors F and V of the upper one's size. If the budget runs out, the
        interval is only wider, and `cut_short` says which steps stopped.

    Raises:
        InputError: A cannot be read or has a negative entry, `factors` are not exact nonnegative
            factors of A, or another argument is not valid.

    Example:
        >>> bounds = nonnegative_rank("7 7 3 3; 3 7 7 3; 3 3 7 7; 7 3 3 7")
        >>> bounds.lower, bounds.upper, bounds.F * bounds.V == bounds.A
        (3, 3, True)

    References:
        N. Gillis, F. Glineur, *On the geometric interpretation of the nonnegative rank*, Linear
            Algebra and its Applications 437 (2012), 2685–2712.
        A. Aggarwal, H. Booth, J. O'Rourke, S. Suri, C. K. Yap, *Finding minimal convex nested
            polygons*, Information and Computation 83 (1989), 98–110.
    """
    budget, seed = read_budget(budget), whole_number(seed, "seed")
    over_reals = read_over(over) == "reals"
    if factors is None:
        a, given = read_nonnegative(A, WITH_ROOTS), None
    else:
        a, f, v = read_exact_factors(A, factors)
        given = Upper("given", f.matrix, v.matrix)
    with working(jobs, None, progress) as work:
        interval = rank_interval(a.matrix, budget, work, seed, given, over_reals=over_reals)
    return RankBounds(a, interval)
