"""What `assess_nnls` says: a sentence for each fault, the report, and the case for a bug report."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from fractions import Fraction

from ..._exact.matrix import Matrix
from ..._exact.numbers import scientific, text
from ..._exact.rounding import square_root
from ..._present.document import (
    MOST_LISTED,
    Block,
    Document,
    Items,
    Tabular,
    counted,
    listed,
    quote,
)
from .._trials.wording import entry_sentence
from .answer import Answer
from .verdict import Fault, NotMinimal, Output, WrongNorm

# All were chosen for reading. The significant digits shown of an objective or a norm:
_DIGITS = 12
# The faults that a report spells out. The others are counted.
_MOST_FAULTS = 5
# The entries of a matrix that is written out in the message of a failed assertion.
_MOST_ENTRIES = 400
# A fraction longer than this is shown as a decimal, of as many digits as tell any two floats apart.
_LONGEST_FRACTION = 24
_FLOAT_DIGITS = 17
# Python's floats hold every integer up to this.
_LARGEST_WHOLE_FLOAT = 2**53


def _norm(squared: Fraction) -> str:
    return scientific(square_root(squared), _DIGITS)


def _not_minimal(answer: Answer) -> str:
    """Both norms, and how far they differ if that is too little to see at a glance."""
    excess = answer.objective - answer.minimum
    finding = (
        f"x is not a minimiser: ‖Ax - b‖ is {_norm(answer.objective)}, where the least is "
        f"{_norm(answer.minimum)}."
    )
    if answer.objective > 2 * answer.minimum:
        return finding
    return (
        f"{finding} Its square is too large by a relative {scientific(excess / answer.minimum)}, "
        f"where rtol is {scientific(answer.tolerance.rtol)}."
    )


def _wrong_norm(answer: Answer, claimed: Fraction | None) -> str:
    reported = "NaN or infinite" if claimed is None else scientific(claimed, _DIGITS)
    finding = f"rnorm is {reported}, but ‖Ax - b‖ is {_norm(answer.objective)} for this x."
    if claimed is not None and claimed > 0 and answer.has_norm(square_root(claimed)):
        return f"{finding} It seems to be the square of the norm."
    return finding


def fault_sentence(fault: Fault, output: Output) -> str:
    """The fault in words, counting from 1."""
    match fault:
        case NotMinimal(answer):
            sentence = _not_minimal(answer)
        case WrongNorm(answer, claimed):
            sentence = _wrong_norm(answer, claimed)
        case _:
            return entry_sentence(fault)
    if output.x.width == 1:
        return sentence
    return f"For column {answer.index + 1} of b, {sentence}"


def _first_faults(output: Output) -> list[str]:
    sentences = [fault_sentence(fault, output) for fault in output.faults[:_MOST_FAULTS]]
    if len(output.faults) > _MOST_FAULTS:
        failed = listed(str(j + 1) for j in output.failed)
        sentences.append(f"These columns of b have a fault: {failed}.")
    return sentences


def _readable(entry: Fraction) -> str:
    """The entry as a fraction if that is short, and otherwise as a rounded decimal."""
    exact = text(entry)
    return exact if len(exact) <= _LONGEST_FRACTION else scientific(entry, _FLOAT_DIGITS)


def _headline(output: Output) -> str:
    if not output.is_optimal:
        return "FAILED: x is not a nonnegative least-squares solution."
    if output.faults:
        return "FAILED: x is optimal, but rnorm is wrong."
    return "OPTIMAL: no nonnegative x is better, beyond rtol or rounding."


def describe(output: Output) -> Document:
    """The report: the verdict, its reasons and the figures."""
    document: list[Block] = [_headline(output)]
    if output.faults:
        document.append(Items([quote(sentence) for sentence in _first_faults(output)]))
    a, objective = output.problem.a, output.objective
    sides = counted(output.x.width, "right-hand side")
    shown_objective = "not defined" if objective is None else scientific(objective, _DIGITS)
    rows = [
        ["problem", f"{a.height} × {a.width}, with {sides}"],
        ["objective, $‖Ax - b‖^2$", shown_objective],
        ["minimum", scientific(output.minimum, _DIGITS)],
    ]
    if output.x.width == 1 and a.width <= MOST_LISTED:
        rows.append(["a minimiser", listed(map(_readable, output.problem.best.column(0)))])
    document.append(Tabular(["", ""], rows))
    return document


def _literal(entry: Fraction) -> str:
    """Python's text for exactly this number: an int, a float, or else a fraction in quotes."""
    if entry.denominator == 1 and abs(entry) <= _LARGEST_WHOLE_FLOAT:
        return text(entry)
    with suppress(OverflowError):
        if float(entry) == entry:
            return repr(float(entry))
    return repr(text(entry))


def _list(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def _rows(a: Matrix) -> str:
    """The right side of `A = ...`, with one row to a line."""
    return "[" + ",\n     ".join(_list(map(_literal, row)) for row in a.rows()) + "]"


def bug_report(output: Output) -> str:
    """The faults; and if A is small, the first failing case as Python, with every digit."""
    a, j = output.problem.a, output.failed[0]
    lines = [*_first_faults(output), ""]
    if a.height * a.width > _MOST_ENTRIES:
        lines.append(
            f"A is {a.height} × {a.width}, too large to show. assess_nnls(A, b, x).best_x is a "
            "minimiser."
        )
        return "\n".join(lines)
    if output.x.width > 1:
        lines.append(f"# Column {j + 1} of b and of x")
    x = [
        'float("nan")' if (i, j) in output.nonfinite else _literal(entry)
        for i, entry in enumerate(output.x.column(j))
    ]
    lines += [
        f"A = {_rows(a)}",
        f"b = {_list(map(_literal, output.problem.b.column(j)))}",
        f"x = {_list(x)}",
        f"minimiser = {_list(map(_readable, output.problem.best.column(j)))}",
    ]
    return "\n".join(lines)
