"""`latticenmf suite`: test cases for a solver, and the verdict on its answers."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from ..._errors import InputError
from ...oracle._suites.api.folder import INDEX, judge_folder, write_suite
from ...oracle._suites.api.problems import PROBLEMS
from ...oracle._suites.api.problems.problem import HARDEST, Standards
from ...oracle._suites.api.suite import SuiteReport, suite
from .. import searching, writing
from ..help import Help, Question
from . import compare

HELP = Help(
    Question.CHECKS,
    place=4,
    summary="write test matrices for code in any language; judge its answers",
    example="suite --output cases",
)

_CASE_FORMATS = ("csv", "mat", "npz")


class _Default(str):
    """A default that can be told from the same word typed."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags of both uses, writing and judging. --output and --format serve either."""
    parser.add_argument(
        "--output",
        "-o",
        metavar="PATH",
        help="the folder to write the cases to; with --judge, a file for the report",
    )
    parser.add_argument(
        "--format",
        "-f",
        choices=[*_CASE_FORMATS, *SuiteReport._FORMATS],
        default=_Default("csv"),
        metavar="FORMAT",
        help="csv (default), mat or npz; with --judge: text (default), markdown, html, latex, json",
    )
    parser.add_argument(
        "--dtype",
        choices=["float64", "float32"],
        default="float64",
        help="the floats that the code works in",
    )
    cases = parser.add_argument_group("writing cases")
    cases.add_argument(
        "--problem",
        choices=list(PROBLEMS),
        metavar="PROBLEM",
        help="factorization (default), nnls, transform or separable",
    )
    cases.add_argument(
        "--hardness",
        type=int,
        default=1,
        metavar="N",
        help=f"from 1 (default) to {HARDEST}, for nnls, transform and separable",
    )
    cases.add_argument(
        "--loss",
        default="frobenius",
        help="for transform: frobenius (default), kl, or a β from 1 to 2",
    )
    cases.add_argument(
        "--penalties", action="store_true", help="for transform: add cases with penalties on W"
    )
    cases.add_argument(
        "--approximate", action="store_true", help="cases with a known best approximation"
    )
    searching.add_seed(cases)
    answers = " ".join(f"For {name}: {problem.ANSWERS}." for name, problem in PROBLEMS.items())
    judging = parser.add_argument_group(
        "judging answers",
        f"Save the answer to each case NAME beside it. {answers} Where an objective is minimised, "
        "--rtol is a share of it, with the default of run_suite.",
    )
    judging.add_argument(
        "--judge", type=Path, metavar="FOLDER", help="judge the answers beside the cases there"
    )
    compare.add_standards(judging)


def _judge(arguments: argparse.Namespace) -> int:
    """Report on the answers in a folder. The status is 1 unless the report passes them."""
    arguments.formats = SuiteReport._FORMATS
    if isinstance(arguments.format, _Default):
        arguments.format = None
    elif arguments.format in _CASE_FORMATS:
        raise InputError(f"with --judge, --format is one of {', '.join(arguments.formats)}")
    if arguments.hardness != 1 or arguments.loss != "frobenius" or arguments.penalties:
        raise InputError("--hardness, --loss and --penalties go with --output, not with --judge")
    writing.output_format(arguments)
    standards = Standards(**compare.standards(arguments))
    report = judge_folder(arguments.judge, arguments.dtype, standards, arguments.problem)
    writing.emit(report, arguments)
    return 0 if report.ok else 1


def _write_cases(arguments: argparse.Namespace) -> int:
    """Write the cases to the folder that --output names."""
    if arguments.output is None:
        raise InputError("give --output FOLDER to write the cases, or --judge FOLDER")
    if any(compare.standards(arguments).values()):
        raise InputError("--require-method, --rtol and --negative-rtol go with --judge")
    if arguments.format not in _CASE_FORMATS:
        raise InputError(f"cases are written as one of {', '.join(_CASE_FORMATS)}")
    cases = suite(
        problem=arguments.problem or "factorization",
        hardness=arguments.hardness,
        loss=arguments.loss,
        penalties=arguments.penalties,
        seed=arguments.seed,
        dtype=arguments.dtype,
        approximate=arguments.approximate,
    )
    folder = Path(arguments.output)
    write_suite(cases, folder, arguments.format)
    print(f"wrote {len(cases)} cases, listed in {folder / INDEX}", file=sys.stderr)
    return 0


def run(arguments: argparse.Namespace) -> int:
    if arguments.judge is not None:
        return _judge(arguments)
    return _write_cases(arguments)
