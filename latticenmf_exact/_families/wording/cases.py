"""What a family and the answers about it say: a table of the cases, and what stands behind it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ..._exact.parametric.line import Interval
from ..._formats.grid import Labelled
from ..._formats.text.exports.cases import SWEPT
from ..._present.document import Block, Document, Heading, Tabular, counted, quote
from ..._results.tables import factor_tables
from ..questions import NO_FACTORS, OPEN, Bounded, Factors
from ..sweep import DEGREE_TOO_HIGH, OUT_OF_BUDGET, Case
from .notation import Notation

# What each question's answer is called.
ANSWERS = {
    "rank": "rank",
    "inner_dimension": "inner dimension",
    "factorization": "inner dimension",
    "nonnegative_rank": "nonnegative rank",
    "uniqueness": "factors whose size is the rank",
}
_WHAT_TO_RAISE = {
    OUT_OF_BUDGET: "To decide the rest, raise the budget with budget=N.",
    DEGREE_TOO_HIGH: "To decide such a point, raise that limit with limits=Limits(degree=N).",
}
# An abridged document shows the factors of so many pieces, and so many rows of the table. Both are
# chosen to fill a screen or two.
_MOST_PIECES_WITH_FACTORS = 4
_MOST_ROWS = 40

_VERIFIED = "$F ≥ 0$, $V ≥ 0$ and $FV = A$"


def is_decided(case: Case[Any]) -> bool:
    """Whether the case has an answer. That no factors exist is one."""
    return case.answer not in (None, OPEN)


def why_no_answer(case: Case[Any]) -> str | None:
    """Why a caller gets None for the answer, if so."""
    if case.undecided:
        return f"not decided: {case.undecided}"
    if case.answer == NO_FACTORS:
        return "no factorization has the size of the rank"
    if case.answer == OPEN:
        return "not decided: the tests that need no search do not tell"
    return None


def _answer(case: Case[Any]) -> str:
    """The answer in a word or two, for the table."""
    match case.answer:
        case Factors(f, _):
            return str(f.width)
        case Bounded(lower, upper, _):
            return str(lower) if lower == upper else f"{lower} to {upper}"
    if case.answer == NO_FACTORS:
        return "none exist"
    return why_no_answer(case) or str(case.answer)


def plain_case(case: Case[Any], written: Notation) -> str:
    """One case on one line."""
    answer = why_no_answer(case) or _answer(case)
    if isinstance(case.answer, Factors):
        answer = f"factors of inner dimension {answer}"
    return written.plain(f"{written.condition(case.interval)}: {answer}")


def describe_family(a: Labelled, domain: Sequence[Interval]) -> Document:
    """The matrix and the values of its parameter."""
    written = Notation(a.matrix.field.name, domain)
    height, width = a.matrix.shape
    return [
        f"A family of {height} × {width} matrices, for {written.conditions(domain)}.",
        *written.definitions(),
        written.display("A", a, domain[0]),
    ]


def _table(question: str, cases: Sequence[Case[Any]], written: Notation, abridge: bool) -> Tabular:
    rows = [[written.condition(case.interval), _answer(case)] for case in cases]
    if abridge and len(rows) > _MOST_ROWS:
        kept = _MOST_ROWS // 2
        rows[kept:-kept] = [[f"… ({len(rows)} pieces in all)", "…"]]
    return Tabular([f"values of ${written.parameter}$", ANSWERS[question]], rows, roomy=True)


def _what_is_left(cases: Sequence[Case[Any]], written: Notation) -> Iterator[str]:
    """A sentence of plain advice for each way in which pieces fall short of a full answer."""
    answers = [case.answer for case in cases]
    if any(isinstance(x, Bounded) and x.lower < x.upper for x in answers):
        yield (
            "Where the bounds differ, the nonnegative rank is only known to lie between them. For "
            f"the single matrix at one value of ${written.parameter}$, the search may do better."
        )
    if OPEN in answers:
        yield (
            "Where those tests do not tell, ask about the single matrix at one value of "
            f"${written.parameter}$, for which there is a search."
        )


def _how_it_is_known(question: str, cases: Sequence[Case[Any]]) -> list[str]:
    """What was verified, and how. Nothing is claimed where nothing was decided."""
    if not any(map(is_decided, cases)):
        return []
    if question == "factorization":
        return [
            f"Verified in exact arithmetic, on the whole of each piece with factors: {_VERIFIED}."
        ]
    if question == "nonnegative_rank":
        return [
            f"Each lower bound {SWEPT}. Each upper bound has factors of that size, with "
            f"{_VERIFIED} verified throughout."
        ]
    return [f"Each answer {SWEPT}."]


def _factors(
    a: Labelled, cases: Sequence[Case[Any]], written: Notation, abridge: bool
) -> Iterator[Block]:
    """F and V for each piece that has them, under its condition."""
    solved = [(x.interval, x.answer) for x in cases if isinstance(x.answer, Factors)]
    shown = solved[:_MOST_PIECES_WITH_FACTORS] if abridge else solved
    for interval, (f, v) in shown:
        yield Heading(f"{'At' if interval.point else 'For'} {written.condition(interval)}")
        for name, table in factor_tables(a, f, v).items():
            yield written.display(name, table, interval)
    if len(shown) < len(solved):
        more = counted(len(solved) - len(shown), "more piece")
        yield f"The factors of {more} are left out here. An export or a saved file has them all."


def describe_cases(
    question: str,
    a: Labelled,
    cases: Sequence[Case[Any]],
    written: Notation,
    abridge: bool,
    reword: Callable[[str], str],
) -> Document:
    """The table of the cases, then any factors. `reword` may put flags for Python's arguments."""
    reasons = dict.fromkeys(case.undecided for case in cases)
    return [
        _table(question, cases, written, abridge),
        *written.definitions(),
        *_what_is_left(cases, written),
        *(quote(reword(_WHAT_TO_RAISE[why])) for why in reasons if why in _WHAT_TO_RAISE),
        *_how_it_is_known(question, cases),
        *_factors(a, cases, written, abridge),
    ]
