"""A family's results as JSON and CSV, in which every end and every entry is exact.

An entry is a function of the parameter, as the package reads it. That is so at a single irrational
point too, where it stands for its value there. So no file needs a field of its own.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..._exact.algebraic import formulas
from ..._exact.matrix import Matrix
from ..._exact.numbers import text
from ..._exact.parametric.describing import as_polynomials, isolating_interval
from ..._exact.parametric.functions import FunctionField, RationalFunction, are_functions
from ..._exact.parametric.line import End, Interval, Point
from ..._formats.grid import Labelled
from ..._present.data import labelled_csv, plain_csv
from ..._results.fields import for_json
from ..._results.tables import factor_tables
from ..questions import NOT_UNIQUE, UNIQUE, Bounded, Factors
from ..sweep import Case
from ..validity import Fault
from .cases import is_decided, why_no_answer
from .notation import Notation

VERDICTS = {UNIQUE: True, NOT_UNIQUE: False}
_CSV_PLACE = ["piece", "start", "end", "includes_start", "includes_end"]
_CSV_DECIMALS = ["start_decimal", "end_decimal"]
# The columns for the answer, where that is not the question's own name.
_CSV_ANSWERS = {
    "factorization": ["inner_dimension"],
    "nonnegative_rank": ["lower", "upper"],
    "uniqueness": ["unique"],
}


def _typed(end: End) -> str:
    """An end as one would type it, such as 1/2, sqrt(2)-1, CRootOf(x^3-2, 0) or -inf."""
    return formulas.closed(end.expression, formulas.TYPED) if isinstance(end, Point) else str(end)


def end_as_json(end: End, written: Notation) -> str | dict[str, Any]:
    """Text for a rational or infinite end. Any other is the only root in an interval."""
    if not isinstance(end, Point) or end.degree == 1:
        return _typed(end)
    stored = {
        "polynomial": list(map(text, end.coefficients)),
        "interval": list(map(text, isolating_interval(end))),
        "decimal": written.decimal(end),
    }
    return stored | {"closed_form": _typed(end)} if end.degree == 2 else stored


def interval_as_json(interval: Interval, written: Notation) -> dict[str, Any]:
    return {
        "start": end_as_json(interval.start, written),
        "end": end_as_json(interval.end, written),
        "includes_start": interval.includes_start,
        "includes_end": interval.includes_end,
    }


def _entries(matrix: Matrix, name: str, point: Point | None = None) -> list[list[str]]:
    """A matrix of functions, or of the numbers at a point, as text."""
    functions = FunctionField(name)
    as_function: Callable[[Any], RationalFunction] = functions.number
    if point is not None and not are_functions(matrix):
        as_function = as_polynomials(point, functions)
    return [[functions.stored(as_function(x)) for x in row] for row in matrix.rows()]


def _answer_as_json(case: Case[Any], written: Notation) -> Any:
    """The answer in the shape that `Piece.answer` has, with names for the two of a pair."""
    match case.answer:
        case Factors(f, v):
            point = case.interval.point
            return {"F": _entries(f, written.name, point), "V": _entries(v, written.name, point)}
        case Bounded(lower, upper, _):
            return {"lower": lower, "upper": upper}
        case str():
            return VERDICTS.get(case.answer)
    return case.answer


def _case_as_json(case: Case[Any], written: Notation) -> dict[str, Any]:
    """A piece. Its witnesses, if it has any, are pieces too."""
    stored = interval_as_json(case.interval, written) | {
        "is_decided": is_decided(case),
        "answer": _answer_as_json(case, written),
        "reason": why_no_answer(case),
    }
    if isinstance(case.answer, Bounded):
        witnesses = case.answer.witnesses
        finer = Notation(written.name, [witness.interval for witness in witnesses])
        stored["witnesses"] = [_case_as_json(witness, finer) for witness in witnesses]
    return stored


def cases_as_json(
    question: str,
    a: Labelled,
    domain: Sequence[Interval],
    cases: Sequence[Case[Any]],
    written: Notation,
) -> dict[str, Any]:
    """The JSON keys of `Cases`."""
    return {
        "question": question,
        "parameter": written.name,
        "row_labels": for_json(a.row_labels),
        "column_labels": for_json(a.column_labels),
        "A": _entries(a.matrix, written.name),
        "where": [interval_as_json(interval, written) for interval in domain],
        "pieces": [_case_as_json(case, written) for case in cases],
    }


def check_as_json(
    matrices: Mapping[str, Matrix],
    domain: Sequence[Interval],
    counterexample: Point | None,
    fault: Fault | None,
    holds: Sequence[Interval],
) -> dict[str, Any]:
    """The JSON keys of a `FamilyCheck`, after its verdicts."""
    at_fault = [Interval.at(counterexample)] if counterexample else []
    written = Notation(matrices["A"].field.name, [*domain, *holds, *at_fault])
    entry = None
    if fault is not None:
        entry = {"matrix": fault.name, "row": fault.row, "column": fault.column, "kind": fault.kind}
    return {
        "counterexample": counterexample and end_as_json(counterexample, written),
        "fault": entry,
        "holds_where": [interval_as_json(interval, written) for interval in holds],
        "parameter": written.name,
        "where": [interval_as_json(interval, written) for interval in domain],
        **{name: _entries(matrices[name], written.name) for name in "AFV"},
    }


def _answer_as_cells(case: Case[Any], count: int) -> list[str]:
    """So many cells, which are empty where there is no answer."""
    if why_no_answer(case):
        return [""] * count
    match case.answer:
        case Factors(f, _):
            return [str(f.width)]
        case Bounded(lower, upper, _):
            return [str(lower), str(upper)]
        case str():
            return [str(VERDICTS[case.answer])]
    return [str(case.answer)]


def _factors_as_csv(
    number: int, tables: dict[str, Labelled], point: Point | None, name: str
) -> str:
    """The two factors of the piece with this number, under captions such as "F2 ="."""
    blocks = ""
    for letter, table in tables.items():
        entries = _entries(table.matrix, name, point)
        tight = [[x.replace(" ", "") for x in row] for row in entries]
        blocks += f"\n{letter}{number} =\n{labelled_csv(tight, table)}"
    return blocks


def cases_as_csv(question: str, a: Labelled, cases: Sequence[Case[Any]], written: Notation) -> str:
    """A row for each piece, and then the factors of each piece that is answered by them."""
    answers = _CSV_ANSWERS.get(question, [question])
    rows = [[*_CSV_PLACE, *_CSV_DECIMALS, *answers, "reason"]]
    factors = ""
    for number, case in enumerate(cases, 1):
        start, end, includes_start, includes_end = case.interval
        place = [str(number), _typed(start), _typed(end), str(includes_start), str(includes_end)]
        decimals = [written.decimal(x) if isinstance(x, Point) else str(x) for x in (start, end)]
        answer = _answer_as_cells(case, len(answers))
        rows.append([*place, *decimals, *answer, why_no_answer(case) or ""])
        if isinstance(case.answer, Factors):
            tables = factor_tables(a, *case.answer)
            factors += _factors_as_csv(number, tables, case.interval.point, written.name)
    return plain_csv(rows) + factors
