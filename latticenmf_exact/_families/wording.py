"""What a family, its cases and a check of its factors say."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .._exact.algebraic import formulas
from .._exact.matrix import Matrix
from .._exact.parametric.line import Interval, Point
from .._formats.grid import Labelled
from .._present.document import Display, Document, Tabular, quote
from .._present.terminal import plain
from .questions import NO_FACTORS, OPEN, Bounded, Factors
from .sweep import Case
from .validity import Fault


def _point(point: Point) -> str:
    return formulas.closed(point.expression)


def _condition(interval: Interval, name: str) -> str:
    """Such as 0 < a ≤ √2 − 1, as a formula."""
    start, end, includes_start, includes_end = interval
    if interval.point:
        return f"${name} = {_point(interval.point)}$"
    said = name
    if isinstance(start, Point):
        said = f"{_point(start)} {'≤' if includes_start else '<'} {said}"
    if isinstance(end, Point):
        said = f"{said} {'≤' if includes_end else '<'} {_point(end)}"
    return f"every ${name}$" if said == name else f"${said}$"


def plain_condition(intervals: Sequence[Interval], name: str) -> str:
    """The values in some intervals, as plain text for a message."""
    return plain(" or ".join(_condition(interval, name) for interval in intervals))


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
    match case.answer:
        case Factors(f, _):
            return f"factors of size {f.width}"
        case Bounded(lower, upper, _):
            return str(lower) if lower == upper else f"{lower} to {upper}"
    return why_no_answer(case) or str(case.answer)


def plain_case(case: Case[Any], name: str) -> str:
    """One case on one line."""
    return f"{plain_condition([case.interval], name)}: {_answer(case)}"


def _fault(fault: Fault, name: str) -> str:
    place = f"row {fault.row + 1}, column {fault.column + 1} of {fault.name}"
    return f"{place} is {fault.kind} at ${name} = {_point(fault.point)}$"


def invalid(a: Matrix, fault: Fault, valid: Sequence[Interval]) -> str:
    """The error for a family that is negative or undefined somewhere."""
    return plain(_fault(fault, a.field.name))


def describe_family(a: Labelled, domain: Sequence[Interval]) -> Document:
    """The matrix and the values of its parameter."""
    return [Display("A", a), f"for {plain_condition(domain, a.matrix.field.name)}"]


def describe_cases(question: str, a: Labelled, cases: Sequence[Case[Any]]) -> Document:
    """The table of the cases."""
    name = a.matrix.field.name
    return [Tabular(["", ""], [[_condition(c.interval, name), _answer(c)] for c in cases])]


def describe_mismatch(mismatch: str) -> Document:
    return [quote(mismatch)]


def describe_check(
    matrices: Mapping[str, Matrix], fault: Fault | None, holds: Sequence[Interval]
) -> Document:
    """The verdict on claimed factors."""
    return [_fault(fault, matrices["A"].field.name) if fault else "They hold."]
