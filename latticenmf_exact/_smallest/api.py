"""`find_factorization` and `exactify`: exact factors that floats lead to.

The first runs the steps of `nonnegative_rank` until a size is reached or refuted. The second starts
from the caller's floats. Both multiply out what they find, and call a size impossible only by a
lower bound of proofs/nonnegative-rank.md. docs/smallest.md says how the search works.
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._errors import NotFoundError
from .._exact.matrix import Matrix
from .._exact.numbers import text
from .._exact.symbolic import rational
from .._factors.budget import DEFAULT_BUDGET, Budget
from .._factors.verify import verify
from .._formats.grid import Labelled
from .._formats.options import Options
from .._method.certificate import certify_factors
from .._present.document import Document, quote
from .._rank.api import read_over
from .._rank.block import LOWER_STEPS
from .._rank.certificate import certify_interval
from .._rank.interval import Interval, rank_interval
from .._rank.wording import irrational_factors
from .._results.inputs import WITH_ROOTS, read_budget, read_nonnegative, whole_number
from .._results.labels import read_factors
from .._results.report import Certified
from .._results.tables import VERIFIED, displays, factor_tables
from .._runtime.work import SERIAL, Progress, Work, working
from .wording import (
    below_lower_bound,
    below_rank,
    describe_found,
    describe_moved,
    none_nearby,
    search_failed,
)

if TYPE_CHECKING:
    from sympy import Rational

# One start is given, so it may take about as many budgets as all the steps of a search together.
_EXACTIFY_BUDGETS = 10


class FoundFactorization(Certified):
    """Verified factors F and V from `find_factorization` or `exactify`.

    Example:
        >>> F, V = find_factorization("1 2; 2 4", 1)
        >>> F * V
        Matrix([
        [1, 2],
        [2, 4]])
    """

    _NAME = "found-factorization"

    def __init__(
        self,
        a: Labelled,
        tables: dict[str, Labelled],
        said: Document,
        interval: Interval | None = None,
        moved: Fraction | None = None,
    ) -> None:
        super().__init__(a, tables)
        self._said, self._interval, self._moved = said, interval, moved

    @property
    def moved(self) -> Rational | None:
        """From `exactify`, the larger of max|F − W| / max|W| and max|V − H| / max|H|; else None."""
        return None if self._moved is None else rational(self._moved)

    def _evidence(self) -> dict[str, Any]:
        if self._interval is not None:
            return certify_interval(self._interval, *self._factors)
        return certify_factors(self._a.matrix, *self._factors)

    def _document(self, abridge: bool) -> Document:
        return [*self._said, *displays(self._tables), VERIFIED]

    def _data(self) -> dict[str, Any]:
        moved = None if self._moved is None else text(self._moved)
        return {"inner_dimension": self.inner_dimension, "moved": moved, **super()._data()}


def find_factorization(
    A: Any,
    size: int,
    seed: int = 0,
    *,
    budget: int = DEFAULT_BUDGET,
    jobs: int = 1,
    progress: bool | Progress = False,
    over: str = "rationals",
) -> FoundFactorization:
    """Search for exact F, V ≥ 0 with FV = A and an inner dimension of at most `size`.

    Which factors are found may differ between machines; that they are valid cannot.

    Args:
        A: Anything that `read_matrix` reads.
        size: The largest inner dimension that will do.
        seed: The seed of the random starts.
        budget: As in `nonnegative_rank`.
        jobs: Worker processes for the search. They change how soon it ends, not what it finds.
        progress: As in `factorize`.
        over: As in `nonnegative_rank`. By default, a rational A gets rational factors.

    Returns:
        The verified factors, which unpack as F and V.

    Raises:
        NotFoundError: No such factors were found. Its `impossible` is true only if a lower bound
            proves that there are none.
        InputError: A cannot be read or has a negative entry, or another argument is not valid.

    Example:
        >>> from latticenmf_exact import gallery
        >>> find_factorization(gallery.example("distance:16"), 8).inner_dimension
        8

    References:
        Vandaele, Gillis, Glineur and Tuyttens, *Heuristics for exact nonnegative matrix
            factorization*, arXiv:1411.7245.
    """
    size, seed = whole_number(size, "size"), whole_number(seed, "seed")
    over = read_over(over)
    budget, a = read_budget(budget), read_nonnegative(A, WITH_ROOTS)
    with working(jobs, None, progress) as work:
        interval = interval_within_size(a.matrix, size, budget, seed, work, over)
    tables = factor_tables(a, interval.f, interval.v)
    said: Document = [describe_found(interval), *irrational_factors(interval)]
    return FoundFactorization(a, tables, said, interval)


def interval_within_size(
    a: Matrix, size: int, budget: int, seed: int, work: Work, over: str | None = None
) -> Interval:
    """Bounds on A's nonnegative rank whose factors are no larger than `size`, or NotFoundError.

    `over` is None for a call that has no such option, and whose error must not advise it.
    """
    _rank_at_most(size, a)
    interval = rank_interval(a, budget, work, seed, size=size, over_reals=over == "reals")
    if interval.lower > size:
        raise NotFoundError(below_lower_bound(size, interval), impossible=True)
    if interval.f.width > size:
        raise NotFoundError(search_failed(size, interval, has_option=over is not None))
    return interval


def _rank_at_most(size: int, a: Matrix) -> int:
    """The rank of A. It is cheap to find, and refutes any smaller size at once."""
    rank = a.rank()
    if rank > size:
        raise NotFoundError(below_rank(size, rank), impossible=True)
    return rank


def exactify(
    A: Any, W: Any, H: Any, *, seed: int = 0, budget: int = DEFAULT_BUDGET
) -> FoundFactorization:
    """From approximate factors W and H of A, rational ones of the same size near them.

    The components keep their order and their scale.

    Args:
        A: Anything that `read_matrix` reads. It is taken as exact.
        W: The approximate left factor, n × d. A negative entry counts as 0.
        H: The approximate right factor, d × m, likewise.
        seed: The seed of the random choices in making the factors rational.
        budget: As in `nonnegative_rank`. Making the factors exact may take ten times this.

    Returns:
        The verified factors, which unpack as F and V. `moved` says how far they are from W and H.

    Raises:
        NotFoundError: No exact factors were found near W and H. Its `impossible` is true only if
            a lower bound proves that there are none of this size.
        InputError: A matrix cannot be read, A has a negative entry, the shapes do not fit, or
            another argument is not valid.

    Example:
        >>> exact = exactify("1 1; 1 2", "3 0; 3 3", "0.3333 0.3333; 0.0001 0.3333")
        >>> exact.V
        Matrix([
        [1/3, 1/3],
        [  0, 1/3]])
    """
    seed, budget = whole_number(seed, "seed"), read_budget(budget)
    a, w, h = read_factors(A, W, H, "WH", Options())
    f, v = _exact_near(a.matrix, w.matrix, h.matrix, seed, budget)
    verify(a.matrix, f, v)
    tables = factor_tables(a, f, v, w.column_labels or h.row_labels)
    w_moved, h_moved = _relative_change(w.matrix, f), _relative_change(h.matrix, v)
    said = [*map(quote, w.remarks + h.remarks), describe_moved(w_moved, h_moved, w.matrix.width)]
    return FoundFactorization(a, tables, said, moved=max(w_moved, h_moved))


def _exact_near(a: Matrix, w: Matrix, h: Matrix, seed: int, budget: int) -> tuple[Matrix, Matrix]:
    """Exact nonnegative factors of A near W and H, which are kept if they are exact already.

    If none are found, the lower bounds decide whether the NotFoundError may say "impossible".
    """
    if w.is_nonnegative and h.is_nonnegative and a.is_product(w, h):
        return w, h
    from .._search.nearby import nearby

    size = w.width
    rank = _rank_at_most(size, a)
    found = nearby(a, rank, w, h, seed, Budget(_EXACTIFY_BUDGETS * budget))
    if not isinstance(found, str):
        return found
    interval = rank_interval(a, budget, SERIAL, size=size, steps=LOWER_STEPS)
    if interval.lower > size:
        raise NotFoundError(below_lower_bound(size, interval), impossible=True)
    raise NotFoundError(none_nearby(reason=found, interval=interval))


def _relative_change(given: Matrix, found: Matrix) -> Fraction:
    """max|found − given| / max|given|. A factor that is zero stays so, and its change is 0."""
    change = _largest_magnitude(found - given)
    return change / _largest_magnitude(given) if change else Fraction(0)


def _largest_magnitude(matrix: Matrix) -> Fraction:
    return max((abs(x) for _, _, x in matrix.nonzero_entries()), default=Fraction(0))
