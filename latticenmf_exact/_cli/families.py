"""--where, by which a command answers for a whole family. The flags mean the same in each.

Nothing of families is imported until --where is given.
"""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from .. import gallery
from .._errors import InputError
from . import inputs, reading, writing
from .messages import with_flags

if TYPE_CHECKING:
    from .._families.api import Cases, Family, FamilyCheck

# The values of --question, with the method of `Family` that answers each.
QUESTIONS = {
    "nonnegative-rank": "nonnegative_rank",
    "rank": "rank",
    "inner-dimension": "inner_dimension",
    "uniqueness": "uniqueness",
}
# With these and those for reading, every command can do for a family what it does for a matrix.
_COMMON_FLAGS = ("--where", "--question", "--budget", "--format", "--output")
# These would move an entry such as 0.333, but not the coefficient in 0.333a.
_ROUNDING_FLAGS = {"--tolerance", "--max-denominator"}


def add_where(parser: argparse.ArgumentParser, example: str, questions: Sequence[str] = ()) -> None:
    """Add --where, with the words of an example; and --question, if there are several to ask."""
    group = parser.add_argument_group(
        "a family",
        "With --where, the entries may be polynomials or rational functions of one parameter, and "
        f"the answer is for each of its values. For example: latticenmf {example}",
    )
    group.add_argument(
        "--where",
        metavar="INTERVAL",
        help='the values of the parameter, such as "0 < a <= 1" or "a > 1"; or its name alone, for '
        "all values at which A is nonnegative",
    )
    if questions:
        group.add_argument(
            "--question",
            choices=questions,
            metavar="NAME",
            help=f"what to answer: {', '.join(questions)} (default: {questions[0]})",
        )


def with_attached_interval(words: Sequence[str]) -> list[str]:
    """The words, with --where joined to an interval such as -1<a<1, which would pass for a flag."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--where"] and re.match("-[^-].*[<>≤≥]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def is_asked(arguments: argparse.Namespace, *own_flags: str) -> bool:
    """Whether the command is about a family. If so, each flag that a family lacks is refused.

    `own_flags` are those that this command can use for a family, beside the common ones.
    """
    if arguments.where is None:
        if "--question" in arguments.flags:
            raise InputError("--question needs --where: it is asked of a family")
        return False
    allowed = {*_COMMON_FLAGS, *own_flags, *reading.flags()} - _ROUNDING_FLAGS
    refused = [flag for flag in arguments.flags if flag not in allowed]
    if refused:
        raise InputError(
            f"{' and '.join(refused)} cannot go with --where, and can only be used for one matrix"
        )
    return True


def _family(arguments: argparse.Namespace) -> Family:
    """The family of the word MATRIX or of --example."""
    from .._families.api import Family

    inputs.check_one_matrix(arguments)
    options = reading.options(arguments)
    if arguments.example is not None:
        return Family._read(
            gallery.example(arguments.example, limits=options.limits), arguments.where, options
        )
    inputs.note_unused_selections(arguments)
    return Family._read(inputs.source(arguments.matrix), arguments.where, options)


def cases(arguments: argparse.Namespace, method: str, **settings: str) -> Cases:
    """The answer of the method of `Family` with this name, unless --question names another."""
    if "--question" in arguments.flags:
        method = QUESTIONS[arguments.question]
    # The default of --budget is that for one matrix. A family has its own.
    budget = {"budget": arguments.budget} if "--budget" in arguments.flags else {}
    ask = getattr(_family(arguments), method)
    found: Cases = ask(progress=sys.stderr.isatty(), **budget, **settings)
    found._reword = with_flags
    found._doubts = tuple(map(with_flags, found._doubts))
    return found


def write_cases(arguments: argparse.Namespace, method: str, **settings: str) -> Cases:
    """Find the cases and write them. The format is checked first, lest a slip waste a long run."""
    from .._families.api import Cases

    Cases._refuse_if_lacking(arguments.format, arguments.output or "")
    arguments.formats = Cases._FORMATS
    writing.output_format(arguments)
    found = cases(arguments, method, **settings)
    writing.emit(found, arguments)
    return found


def check(arguments: argparse.Namespace) -> FamilyCheck:
    """The verdict on the command's F and V, as factors of its family."""
    from .._families.api import Family

    a, f, v = inputs.three_sources(arguments, "FV", reading.options(arguments))
    source = a.source
    if arguments.example is not None:
        source = gallery.example(arguments.example, limits=a.options.limits)
    family = Family._read(source, arguments.where, a.options)
    verdict = family._check(f.source, v.source, f.options, v.options)
    verdict._doubts = tuple(map(with_flags, verdict._doubts))
    return verdict
