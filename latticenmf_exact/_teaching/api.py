"""The public calls `explain` and `exercises`, and the texts that they return."""

from __future__ import annotations

import random
from dataclasses import replace
from functools import cached_property
from itertools import cycle, islice
from typing import TYPE_CHECKING, Any, TypeGuard

from .._exact.any_field import in_one_field
from .._exact.matrix import Matrix
from .._exact.symbolic import to_sympy
from .._factors.budget import DEFAULT_BUDGET
from .._formats.grid import Labelled
from .._method.api import Factorization, as_factorization
from .._method.solution import Solution
from .._method.steps import factor
from .._present.document import Block, Document
from .._present.markdown import to_markdown
from .._rank.api import RankBounds
from .._rank.evidence import Upper
from .._rank.interval import Interval, rank_interval
from .._results.inputs import whole_number
from .._results.report import Certified, Printable
from .._results.tables import factor_tables
from .._runtime.work import SERIAL
from .exercises import Problem, kinds_and_sizes, random_problem
from .wording.exercises import answer_key, error_found, problem_sheet
from .wording.explanation import worked_solution

if TYPE_CHECKING:
    from sympy import ImmutableMatrix

# An explanation should come at once, so it searches for the nonnegative rank only briefly, and only
# if F has few entries. These limits are chosen, not measured.
_SEARCH_BUDGET = DEFAULT_BUDGET // 10
_MOST_ENTRIES_TO_SEARCH = 400

# Up to this rank, K can be drawn without a projection.
_HIGHEST_EXERCISE_RANK = 4
_MOST_EXERCISES = 500


class Explanation(Printable):
    """A text for people. It prints, renders in Jupyter, and exports to Markdown, HTML and LaTeX.

    Example:
        >>> explain("1 2; 2 4").export("markdown").splitlines()[0]
        '# Worked solution'
    """

    def __init__(self, document: Document, doubts: tuple[str, ...] = ()) -> None:
        self._blocks, self._doubts = document, doubts

    def _document(self, abridge: bool) -> Document:
        return self._blocks

    def _repr_markdown_(self) -> str:
        """For viewers of notebooks that show no HTML."""
        return to_markdown(self._blocks, abridge=True)


def _rank_bounds(solution: Solution) -> Interval | None:
    """Bounds on the nonnegative rank from a short search. None if d = r, or if F is large."""
    if solution.d == solution.r or solution.d * solution.a.height > _MOST_ENTRIES_TO_SEARCH:
        return None
    return rank_interval(solution.a, _SEARCH_BUDGET, SERIAL)


def has_irrational_factors(A: Any) -> TypeGuard[Certified]:
    """Whether A is a result with such factors, other than the method's own.

    A result stands for its A, which is then factored by the method. But irrational factors come
    from a caller or from a long search, and are what the result is about. So they are shown too.
    """
    if not isinstance(A, Certified) or isinstance(A, Factorization):
        return False
    return not all(table.matrix.is_rational for table in A._tables.values())


def factorization_of(A: Any) -> Factorization:
    """The method's result for A, with numbers that can meet those of any factors that A brings.

    Rational numbers can meet any. Others are first taken into a field that holds the factors too,
    since a text has only one θ, and a picture only one frame.
    """
    if not has_irrational_factors(A) or A._a.matrix.is_rational:
        return as_factorization(A)
    a, *_ = in_one_field(A._a.matrix, *(table.matrix for table in A._tables.values()))
    return Factorization(replace(A._a, matrix=a), factor(a))


def _bounds_with_factors(result: Certified) -> Interval:
    """Bounds on the nonnegative rank of a result's A, with its factors unless smaller are found."""
    if isinstance(result, RankBounds):
        return result._plain
    given = Upper("given", *result._factors)
    return rank_interval(result._a.matrix, _SEARCH_BUDGET, SERIAL, given=given)


def explain(A: Any) -> Explanation:
    """The worked solution: each step of the method, with its numbers and its reason.

    Args:
        A: A nonnegative matrix, or a `Factorization` made with other choices. Its entries may be
            real algebraic numbers. If it is another result, with irrational factors smaller than
            the method's, the last step shows those.

    Returns:
        An `Explanation`. Large matrices are abridged in it. In a sentence, a decimal marked ≈
        follows an irrational value, or replaces one that is very long.

    Raises:
        InputError: A cannot be read as a nonnegative matrix.

    Example:
        >>> "β(2) = 1/2 (1, 1) = (1/2, 1/2)" in str(explain("1 1 0; 0 1 2"))
        True

    References:
        I. A. Polyrakis, "The NMF problem and lattice-subspaces", arXiv:1906.05730, 2019.
    """
    result = factorization_of(A)
    solution = result._plain
    interval = _bounds_with_factors(A) if has_irrational_factors(A) else _rank_bounds(solution)
    steps = worked_solution(solution, result._a, result._unscaled, interval)
    return Explanation(steps, result._doubts)


class Exercises(Explanation):
    """A problem sheet.

    Example:
        >>> sheet = exercises(2, rank=2)
        >>> len(sheet.matrices), sheet.solutions.export().splitlines()[0]
        (2, 'Solution 1')
    """

    def __init__(self, problems: list[Problem]) -> None:
        super().__init__(problem_sheet(problems))
        self._problems = problems

    @cached_property
    def _intervals(self) -> list[Interval | None]:
        """For each problem, the bounds on its nonnegative rank, if it needs a search for them."""
        return [
            None if problem.misprint else _rank_bounds(problem.solution)
            for problem in self._problems
        ]

    @property
    def matrices(self) -> tuple[ImmutableMatrix, ...]:
        """The matrix of each problem."""
        return tuple(to_sympy(problem.solution.a) for problem in self._problems)

    @property
    def answers(self) -> Explanation:
        """A line for each problem, to mark by."""
        return Explanation(answer_key(self._problems, self._intervals))

    @property
    def solutions(self) -> Explanation:
        """The worked solutions of all the problems, as one text."""
        blocks: list[Block] = []
        for k, (_, solution, misprint) in enumerate(self._problems):
            title = f"Solution {k + 1}"
            if misprint:
                blocks += error_found(solution, misprint, title)
            else:
                a = Labelled(solution.a)
                tables = factor_tables(a, solution.f, solution.v)
                blocks += worked_solution(solution, a, tables, self._intervals[k], title)
        return Explanation(blocks)


def exercises(
    count: int = 3,
    *,
    rank: int = 3,
    inner_dimension: int | None = None,
    kind: str | None = None,
    seed: int = 0,
) -> Exercises:
    """Problems that can be done by hand: no entry of A and no denominator exceeds 12.

    Args:
        count: How many problems, from 1 to 500.
        rank: r, from 1 to 4.
        inner_dimension: d, from r to r + 3. It can exceed r only from rank 3 on.
        kind: One of the kinds of `Factorization.kind`. By default they take turns. Or "above-rank",
            where the nonnegative rank exceeds r; "below-d", where it is less than d; or
            "find-the-error", where printed factors have one wrong entry.
        seed: The same seed gives the same sheet.

    Returns:
        The sheet as `Exercises`, with its answers and worked solutions. No matrix comes twice.

    Raises:
        InputError: An argument is out of range, no problem has that rank, d and kind, or too few
            different ones were found.

    Example:
        >>> from latticenmf_exact import factorize
        >>> factorize(exercises(1, inner_dimension=5).matrices[0]).kind
        'minimal-lattice-subspace'
    """
    r = whole_number(rank, "rank", 1, _HIGHEST_EXERCISE_RANK)
    d = None if inner_dimension is None else whole_number(inner_dimension, "inner_dimension")
    rng = random.Random(whole_number(seed, "seed"))
    in_turn = cycle(kinds_and_sizes(r, d, kind))
    count = whole_number(count, "count", 1, _MOST_EXERCISES)

    problems = []
    taken: set[Matrix] = set()
    for problem_kind, size in islice(in_turn, count):
        problem = random_problem(r, size, problem_kind, rng, taken)
        problems.append(problem)
        taken.add(problem.solution.a)
    return Exercises(problems)
