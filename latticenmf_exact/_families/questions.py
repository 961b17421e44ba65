"""The five questions about a family, each as a sweep whose equal neighbours are then merged.

A `Case` is an interval or a point with its answer. Factors on an interval are matrices of
functions. At a single point they hold numbers, unless a neighbour's functions serve there too.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from .._exact.matrix import Matrix
from .._exact.parametric.functions import are_functions, matrix_at
from .._exact.parametric.line import Point
from .._factors.budget import DEFAULT_BUDGET
from .._method.choices import Choices
from .._method.steps import extreme_columns, factor
from .._uniqueness.decision import Decision
from .._uniqueness.pairs import FactorPair
from .bounds import Bounds, RankQuestion
from .sweep import Case, Lift, Sweep
from .validity import verify_throughout

Answer = TypeVar("Answer")

# What uniqueness can come to. The last two leave it open whether factors are unique.
UNIQUE, NOT_UNIQUE = "unique", "not unique"
NO_FACTORS, OPEN = "no factors", "open"


class Factors(NamedTuple):
    """F and V, as matrices of functions or of numbers."""

    f: Matrix
    v: Matrix

    @property
    def are_functions(self) -> bool:
        return are_functions(self.f)


class Bounded(NamedTuple):
    """Bounds on the nonnegative rank, and factors of the upper one's size that cover their case."""

    lower: int
    upper: int
    witnesses: list[Case[Factors]]


def are_alike(one: object, other: object) -> bool:
    """Whether the answers on two intervals are the same. Witnesses do not count."""
    if isinstance(one, Bounded) and isinstance(other, Bounded):
        return (one.lower, one.upper) == (other.lower, other.upper)
    return one == other


def _merged(
    cases: Sequence[Case[Answer]], together: Callable[[Answer, Answer], Answer | None]
) -> list[Case[Answer]]:
    """The cases with decided neighbours made one, wherever `together` gives an answer for both."""
    result = list(cases[:1])
    for case in cases[1:]:
        last = result[-1]
        answer = None
        if last.answer is not None and case.answer is not None and last.meets(case):
            answer = together(last.answer, case.answer)
        if answer is None:
            result.append(case)
        else:
            result[-1] = Case(last.interval.through(case.interval), answer)
    return result


def _if_equal(one: Answer, other: Answer) -> Answer | None:
    return one if one == other else None


def _if_same_functions(one: Factors, other: Factors) -> Factors | None:
    return one if one.are_functions and other.are_functions and one == other else None


def _with_points_absorbed(
    cases: list[Case[Answer]], serves: Callable[[Answer, Answer, Point], Answer | None]
) -> list[Case[Answer]]:
    """The cases of a sweep, where a point's answer gives way to that of an interval beside it.

    `serves(beside, own, point)` gives what replaces it, or None. The left neighbour comes first.
    """
    result = list(cases)
    for k, case in enumerate(cases):
        point = case.interval.point
        if point is None or case.answer is None:
            continue
        before = [other for other in cases[max(k - 1, 0) : k] if other.meets(case)]
        after = [other for other in cases[k + 1 : k + 2] if case.meets(other)]
        for neighbour in before + after:
            answer = (
                None if neighbour.answer is None else serves(neighbour.answer, case.answer, point)
            )
            if answer is not None:
                result[k] = Case(case.interval, answer)
                break
    return result


def _at(factors: Factors, point: Point) -> Factors | None:
    """The values of factors at a point, or None if they are undefined there."""
    x = point.number()
    try:
        return Factors(matrix_at(factors.f, x), matrix_at(factors.v, x))
    except ZeroDivisionError:
        return None


def _verified(sweep: Sweep, cases: list[Case[Factors]]) -> list[Case[Factors]]:
    """The cases, once factors that are functions are checked on their whole interval.

    Those that hold numbers were multiplied out when they were found.
    """
    for case in cases:
        if case.answer is not None and case.answer.are_functions:
            verify_throughout(case.interval, sweep.a, *case.answer)
    return cases


def rank(sweep: Sweep) -> list[Case[int]]:
    """The rank of A."""
    return _merged(sweep.cases(lambda a, _: a.rank()), _if_equal)


def inner_dimension(sweep: Sweep) -> list[Case[int]]:
    """d, the number of A's extreme columns."""
    return _merged(sweep.cases(lambda a, _: len(extreme_columns(a))), _if_equal)


def factorization(sweep: Sweep, choices: Choices) -> list[Case[Factors]]:
    """The method's F and V. A point joins a neighbour whose functions take just its values."""

    def method(a: Matrix, _: Lift) -> Factors:
        solution = factor(a, choices)
        return Factors(*sweep.kept(a, solution.f, solution.v))

    def serves(beside: Factors, own: Factors, point: Point) -> Factors | None:
        return beside if _at(beside, point) == own else None

    cases = _with_points_absorbed(sweep.cases(method), serves)
    return _verified(sweep, _merged(cases, _if_same_functions))


def nonnegative_rank(sweep: Sweep) -> list[Case[Bounded]]:
    """Bounds on the nonnegative rank. A point takes a neighbour's factors if they are no larger."""

    def serves(beside: Bounds, own: Bounds, point: Point) -> Bounds | None:
        if beside.f.width > own.f.width:
            return None
        if beside.f.width == own.f.width and are_functions(own.f):
            return None
        values = _at(Factors(beside.f, beside.v), point)
        if values and values.f.is_nonnegative and values.v.is_nonnegative:
            return beside._replace(lower=own.lower)
        return None

    def together(one: Bounded, other: Bounded) -> Bounded | None:
        if not are_alike(one, other):
            return None
        witnesses = _merged(one.witnesses + other.witnesses, _if_same_functions)
        return one._replace(witnesses=witnesses)

    def bounded(case: Case[Bounds]) -> Case[Bounded]:
        if case.answer is None:
            return Case(case.interval, None, case.undecided)
        lower, f, v = case.answer
        return Case(case.interval, Bounded(lower, f.width, [Case(case.interval, Factors(f, v))]))

    found = _with_points_absorbed(sweep.cases(RankQuestion(sweep)), serves)
    cases = _merged(list(map(bounded, found)), together)
    for case in cases:
        if case.answer is not None:
            _verified(sweep, case.answer.witnesses)
    return cases


def _evenly_scaled(f: Matrix, v: Matrix) -> FactorPair:
    """The same factors; above rank 3, with each column of F summing to 1.

    Scatteredness is sought in a constant scale. That lasts only a short way if the columns' own
    scales drift apart with the parameter.
    """
    if f.width <= 3:
        return FactorPair(f, v)
    sums = list(map(f.column_sum, range(f.width)))
    return FactorPair(
        f.scale_columns(1 / total for total in sums), v.transpose().scale_columns(sums).transpose()
    )


def uniqueness(sweep: Sweep) -> list[Case[str]]:
    """Whether A has just one factorization whose size is its rank, by tests that need no search.

    The answer is `NO_FACTORS` if it is proved to have none, and `OPEN` if those tests do not tell.
    """
    bounds = RankQuestion(sweep)

    def verdict(a: Matrix, lift: Lift) -> str:
        lower, f, v = bounds(a, lift)
        rank = a.rank()
        if f.width > rank:
            return NO_FACTORS if lower > rank else OPEN
        decision = Decision(a, _evenly_scaled(lift(f), lift(v)), DEFAULT_BUDGET)
        counts = {block.known_count for block in decision.blocks}
        if counts - {1, None}:
            return NOT_UNIQUE
        return OPEN if None in counts else UNIQUE

    return _merged(sweep.cases(verdict), _if_equal)
