"""`Cases`, the answer to a question about a family, and the `Piece`s that it is made of."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ..._exact.parametric.functions import matrix_at
from ..._formats.grid import Labelled
from ..._present.document import Document
from ..._results.report import REPORT_FORMATS, Report
from .. import wording
from ..questions import Bounded, Factors, are_alike
from ..sweep import Case
from ..wording.data import VERDICTS, cases_as_csv, cases_as_json
from ..wording.notation import Notation
from .parameter import Parameter
from .shown import OfFamily

if TYPE_CHECKING:
    from sympy import Expr, Set


def _for_python(answer: Any, parameter: Parameter) -> Any:
    """A plain answer as the caller gets it."""
    match answer:
        case Factors():
            return parameter.matrix(answer.f), parameter.matrix(answer.v)
        case Bounded():
            return answer.lower, answer.upper
        case str():
            return VERDICTS.get(answer)
    return answer


class Piece:
    """An interval or a single point, on all of which the answer is the same.

    Example:
        >>> from latticenmf_exact import Family
        >>> first, *_ = Family("1 a; a 3").rank().pieces
        >>> first.start, first.end, first.includes_end, first.answer
        (0, sqrt(3), False, 2)
    """

    def __init__(self, case: Case[Any], parameter: Parameter, notation: Notation) -> None:
        self._case, self._parameter, self._notation = case, parameter, notation

    @property
    def start(self) -> Expr:
        """Its left end, as an exact sympy number, or −∞."""
        return self._parameter.end(self._case.interval.start)

    @property
    def end(self) -> Expr:
        """Its right end, as an exact sympy number, or ∞. For a single point it is `start`."""
        return self._parameter.end(self._case.interval.end)

    @property
    def includes_start(self) -> bool:
        """Whether the left end belongs to it."""
        return self._case.interval.includes_start

    @property
    def includes_end(self) -> bool:
        """Whether the right end belongs to it."""
        return self._case.interval.includes_end

    @property
    def where(self) -> Set:
        """The piece as a sympy set."""
        return self._parameter.set([self._case.interval])

    @property
    def is_decided(self) -> bool:
        """Whether it has an answer. Bounds that differ are one."""
        return wording.is_decided(self._case)

    @property
    def answer(self) -> Any:
        """The answer on it, or None. On an interval, F and V are functions of the parameter."""
        return _for_python(self._case.answer, self._parameter)

    @property
    def reason(self) -> str | None:
        """Why `answer` is None, or None if it is not."""
        return wording.why_no_answer(self._case)

    @property
    def witnesses(self) -> tuple[Piece, ...]:
        """For the nonnegative rank, pieces that cover this one, with factors as their answers."""
        answer = self._case.answer
        found = answer.witnesses if isinstance(answer, Bounded) else []
        return _pieces(found, self._parameter, _notation_for(found, self._parameter))

    def __repr__(self) -> str:
        return wording.plain_case(self._case, self._notation)


def _notation_for(cases: list[Case[Any]], parameter: Parameter) -> Notation:
    return Notation(parameter.functions.name, [case.interval for case in cases])


def _pieces(cases: list[Case[Any]], parameter: Parameter, notation: Notation) -> tuple[Piece, ...]:
    return tuple(Piece(case, parameter, notation) for case in cases)


class Cases(OfFamily, Report):
    """The answer to one question about a `Family`, for every value of its parameter.

    Example:
        >>> from latticenmf_exact import Family
        >>> cases = Family("1 a; a 3").rank()
        >>> len(cases.pieces), cases.breakpoints, cases.at("sqrt(3)")
        (3, (sqrt(3),), 1)
    """

    _NAME = "cases"
    _FORMATS = (*REPORT_FORMATS, "csv")

    def __init__(
        self, question: str, a: Labelled, parameter: Parameter, cases: list[Case[Any]]
    ) -> None:
        self._question, self._a, self._parameter, self._cases = question, a, parameter, cases
        self._doubts = a.doubts
        self._notation = _notation_for(cases, parameter)
        # The command sets this, to name its flags in place of Python's arguments.
        self._reword: Callable[[str], str] = str

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        """Intervals and single points that cover `where`, in order. Equal neighbours are merged."""
        return _pieces(self._cases, self._parameter, self._notation)

    @cached_property
    def breakpoints(self) -> tuple[Expr, ...]:
        """The points inside `where` at which the answer changes, as exact sympy numbers.

        A point where the budget ran out is not among them, nor is an end of `where`. A point that
        is not decided is, if the answers on its two sides differ.
        """
        domain = self._parameter.domain
        ends = {end for interval in domain for end in (interval.start, interval.end)}
        decided = [case for case in self._cases if not case.undecided]
        changes = [
            left.interval.end
            for left, right in pairwise(decided)
            if left.interval.end == right.interval.start
            and left.interval.end not in ends
            and (left.meets(right) or not are_alike(left.answer, right.answer))
        ]
        return tuple(map(self._parameter.end, dict.fromkeys(changes)))

    @property
    def is_decided(self) -> bool:
        """Whether every piece is."""
        return all(piece.is_decided for piece in self.pieces)

    def at(self, x: Any) -> Any:
        """The answer at one value of the parameter.

        Args:
            x: A value in `where`: a rational or real algebraic number, in any form of an entry.

        Returns:
            A number; the pair (F, V), at that value; the pair (lower, upper); or True, False or
            None. It is None in a piece that is not decided.

        Raises:
            InputError: x cannot be read, or lies outside `where`.

        Example:
            >>> from latticenmf_exact import Family
            >>> Family("1 a; 2 2*a").factorize().at("1/3")[1]
            Matrix([[1, 1/3]])
        """
        number, point = self._parameter.value(x)
        answer = next(case.answer for case in self._cases if case.interval.holds(point))
        if isinstance(answer, Factors):
            answer = Factors(matrix_at(answer.f, number), matrix_at(answer.v, number))
        return _for_python(answer, self._parameter)

    def _document(self, abridge: bool) -> Document:
        return wording.describe_cases(
            self._question, self._a, self._cases, self._notation, abridge, self._reword
        )

    def _data(self) -> dict[str, Any]:
        domain = self._parameter.domain
        return cases_as_json(self._question, self._a, domain, self._cases, self._notation)

    def _render(self, format: str) -> str | bytes:
        if format == "csv":
            return cases_as_csv(self._question, self._a, self._cases, self._notation)
        return super()._render(format)
