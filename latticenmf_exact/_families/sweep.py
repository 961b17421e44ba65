"""Answers a question for every value of the parameter, from left to right.

From a point, the question's algorithm runs once over ℚ(a), ordered by the signs just to the right
of that point. That also shows how far those signs last, and the answer holds on that whole open
interval. Its end is a real algebraic number, so there the algorithm runs in a number field. Then
the sweep goes on from that end. See "The sweep" in proofs/families.md.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from .._exact.matrix import Matrix
from .._exact.numbers import Scalar
from .._exact.parametric.costs import charged_number, fraction_steps
from .._exact.parametric.functions import FunctionField, are_functions, matrix_at
from .._exact.parametric.germs import Germs
from .._exact.parametric.line import Interval, Point
from .._runtime.work import Work

Answer = TypeVar("Answer")
# Takes a matrix of functions into the field of one run. At a point where an entry is undefined, it
# raises ZeroDivisionError.
Lift = Callable[[Matrix], Matrix]
# Gives the answer for the family as one run sees it, with the means to take more into that run.
Question = Callable[[Matrix, Lift], Answer]

# The rough cost in microseconds of any run, beside its arithmetic.
_RUN_STEPS = 2000

# Why a piece is not decided.
OUT_OF_BUDGET = "the budget ran out"
DEGREE_TOO_HIGH = "its number field is past the limit on the degree"


@dataclass(frozen=True)
class Case(Generic[Answer]):
    """An interval or a single point, and the answer there; or else why it is `undecided`."""

    interval: Interval
    answer: Answer | None
    undecided: str = ""

    def meets(self, following: Case[Answer]) -> bool:
        return self.interval.meets(following.interval)


class _OutOfBudgetError(Exception):
    """Unlike a BudgetSpentError, this is not caught by a step that only has a budget of its own."""


class Sweep:
    """The work on one question about one family, under one budget.

    Args:
        a: The family, over `functions`.
        functions: The field of the rational functions of its parameter.
        domain: Disjoint intervals in ascending order, on which A is defined and nonnegative.
        budget: The steps allowed in all, of about a microsecond each.
        max_degree: The highest degree of a number field in which to answer.
        work: Hears of the steps spent, after each run.
    """

    def __init__(
        self,
        a: Matrix,
        functions: FunctionField,
        domain: Sequence[Interval],
        budget: int,
        max_degree: int,
        work: Work,
    ) -> None:
        self.a, self._functions, self._domain = a, functions, domain
        self._allowed, self._max_degree, self._work = budget, max_degree, work
        self._spent = 0.0
        self._roots: dict[str, list[Point]] = {}
        # Those of the last run over ℚ(a), which foretell the cost at its end. Before the first,
        # those of one elimination.
        self._operations = a.height * a.width * min(a.shape)
        columns: Sequence[Sequence[Scalar]] = a.columns
        self._degree = max(entry.degree for column in columns for entry in column)

    def charge(self, steps: float) -> None:
        """Count work against the budget. If that overdraws it, the present run is given up."""
        self._spent += steps
        if self._spent > self._allowed:
            raise _OutOfBudgetError

    def kept(self, a: Matrix, *found: Matrix) -> list[Matrix]:
        """What a run on `a` found, in a form that outlasts it: plain functions, or numbers."""
        return list(map(self._functions.matrix, found) if are_functions(a) else found)

    def cases(self, question: Question[Answer]) -> list[Case[Answer]]:
        """Single points and open intervals that cover the domain, in order, with their answers.

        Once the budget is spent, what is left of each interval of the domain is one undecided case.
        """
        return [case for interval in self._domain for case in self._along(interval, question)]

    def _along(self, interval: Interval, question: Question[Answer]) -> Iterator[Case[Answer]]:
        rest = interval
        while True:
            try:
                self.charge(_RUN_STEPS)
                if rest.includes_start and isinstance(rest.start, Point):
                    case = self._at_point(rest.start, question)
                else:
                    case = self._after(rest, question)
            except _OutOfBudgetError:
                yield Case(rest, None, OUT_OF_BUDGET)
                return
            yield case
            self._work.report("sweep", int(self._spent), self._allowed)
            done = case.interval
            if (done.end, done.includes_end) == (rest.end, rest.includes_end):
                return
            rest = rest._replace(start=done.end, includes_start=not done.includes_end)

    def _after(self, rest: Interval, question: Question[Answer]) -> Case[Answer]:
        """The answer just to the right of the start of `rest`, on as much as one run covers."""
        germs = Germs(
            self._functions.name, Interval(rest.start, rest.end), self.charge, self._roots
        )
        answer = question(germs.matrix(self.a), germs.matrix)
        self._operations = germs.operations
        return Case(germs.interval, answer)

    def _at_point(self, point: Point, question: Question[Answer]) -> Case[Answer]:
        if point.degree > self._max_degree:
            return Case(Interval.at(point), None, DEGREE_TOO_HIGH)

        def case(x: Scalar) -> Case[Answer]:
            lift = partial(matrix_at, x=x)
            return Case(Interval.at(point), question(lift(self.a), lift))

        if point.degree == 1:
            # The rational engines cannot be stopped, so their work is foretold.
            self.charge(self._operations * fraction_steps(self._degree * point.words))
            return case(point.number())
        # Building the field takes each power of the point up to its degree.
        self.charge(point.degree**2 * point.words)
        with charged_number(point.number(), self.charge) as x:
            return case(x)
