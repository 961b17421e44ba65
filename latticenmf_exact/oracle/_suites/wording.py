"""What a suite says: a sentence for each fault of an answer, and the table of families."""

from __future__ import annotations

from collections.abc import Sequence

from ..._exact.numbers import scientific
from ..._present.document import Block, Code, Document, Items, Tabular, quote
from .._assessment.verdict import FitFault
from .._assessment.wording import fit_sentence
from .._comparison.wording import comparison_sentence
from .outcomes import (
    AboveOptimum,
    AnswerFault,
    CaseFault,
    ChangedInput,
    LeastSquaresFault,
    MissedRay,
    MissingFile,
    NoIndex,
    NonfiniteAnswer,
    NoPair,
    NotExtreme,
    Outcome,
    SameRay,
    SelectionFault,
    SeveralFiles,
    SolverRaised,
    TooManyComponents,
    UnreadableAnswer,
    UnreadableFile,
    WrongShape,
    by_family,
    first_failure,
)
from .planted import Planted
from .posed import Posed

# The reasons printed for a family's first failure: usually a finding and its cause.
_MOST_REASONS = 2


def _answer_sentence(fault: AnswerFault) -> str:
    """The sentence for a fault that only a suite finds."""
    match fault:
        case SolverRaised(type_name, message):
            first_line = message.partition("\n")[0]
            return f"It raised {type_name}: {first_line}"
        case NoPair():
            return "It must return just the pair (W, H)."
        case UnreadableAnswer(error):
            return f"Its result cannot be read. {error}."
        case NonfiniteAnswer(error) | UnreadableFile(error):
            return f"{error}."
        case MissingFile(stems):
            return f"There is no file {' or '.join(stems)}."
        case SeveralFiles(factor, file_names):
            return f"{factor} is in {' and '.join(file_names)}: keep one."
        case TooManyComponents(components, asked):
            return f"W has {components} columns, where {asked} were asked for."
        case AboveOptimum(objective, optimum, has_small_gains):
            finding = (
                f"The objective is {scientific(objective, 7)}, where the optimum is "
                f"{scientific(optimum, 7)}."
            )
            if has_small_gains:
                return f"{finding} Neither factor alone can lower it by more than rtol."
            return finding
        case ChangedInput(name):
            return f"It changed its input {name}."
        case WrongShape(name, shape, wanted):
            return f"The shape of {name} is {shape}, where it must be {wanted}."
        case LeastSquaresFault(_, reason):
            return reason


def _column(index: int) -> str:
    """A solver in Python counts from 0, and a file from 1, so a message says which it does."""
    return f"column {index + 1} (counted from 1)"


def _selection_sentence(fault: SelectionFault) -> str:
    """The sentence for a wrong choice of columns."""
    match fault:
        case NoIndex(number, first, last):
            return f"{number:g} is no column: they are numbered from {first} to {last}."
        case NotExtreme(column, is_zero):
            reason = "zero" if is_zero else "a nonnegative sum of columns in other directions"
            return f"It chose {_column(column)}, which is {reason}."
        case SameRay(first, second):
            if first == second:
                return f"It chose {_column(first)} twice."
            return f"It chose column {first + 1} and {_column(second)}, which lie on one ray."
        case MissedRay(column):
            return f"It missed {_column(column)}, which is extreme."


def case_sentence(fault: CaseFault) -> str:
    """Any fault of an answer in words, whether the suite, `assess` or `compare` found it."""
    if isinstance(fault, AnswerFault):
        return _answer_sentence(fault)
    if isinstance(fault, SelectionFault):
        return _selection_sentence(fault)
    if isinstance(fault, FitFault):
        return fit_sentence(fault)
    return comparison_sentence(fault)


def _place_in_family(case: Planted) -> str:
    if isinstance(case, Posed):
        return quote(case.label)
    return "" if case.bits is None else f"$ε = 2^{{-{case.bits}}}$"


def describe(outcomes: Sequence[Outcome], reproduction: str | None) -> Document:
    """The report: a row for each family, the reasons for its first failure, and any code."""
    rows, explanations = [], []
    for family, members in by_family(outcomes).items():
        passed = [outcome for outcome in members if outcome.passed]
        place = codes = ""
        if failure := first_failure(members):
            case, faults = failure
            place = _place_in_family(case)
            codes = ", ".join(dict.fromkeys(fault.code for fault in faults))
            reasons = " ".join(map(case_sentence, faults[:_MOST_REASONS]))
            explanations.append(quote(f"{case.name}: {reasons}"))
        rows.append([quote(family), f"{len(passed)} of {len(members)}", place, codes])
    document: list[Block] = [Tabular(["family", "passed", "first failure", "faults"], rows)]
    if explanations:
        document.append(Items(explanations))
    if reproduction is not None:
        document += ["The first failure, shrunk:", Code(reproduction)]
    return document
