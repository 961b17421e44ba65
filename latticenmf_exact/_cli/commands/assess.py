"""`latticenmf assess`: how good a fit are float factors?"""

from __future__ import annotations

import argparse

from ...oracle._assessment.api import DEFAULT_RTOL, Assessment, assess
from ...oracle._assessment.loss import NAMED_LOSSES
from ...oracle._assessment.reading.api import read_with_gaps
from ...oracle._trials.api import as_given
from .. import inputs, reading, writing
from ..help import Help, Question

HELP = Help(
    Question.CHECKS,
    place=2,
    summary="judge a float approximation; exit with 0 if it has converged",
    example='assess "2 1; 1 2" "1; 1" "1.5 1.5"',
)


class _Losses(tuple[str, ...]):
    """The names of the losses, for argparse to list. It lets any word by, which may be a number."""

    def __contains__(self, word: object) -> bool:
        return True


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add A, W and H, and the flags that define the objective."""
    reading.add_matrix_and_factors(parser)
    writing.add_output(parser, Assessment._FORMATS)
    add = parser.add_argument
    add(
        "--loss",
        metavar="LOSS",
        choices=_Losses(NAMED_LOSSES),
        default="frobenius",
        help="%(choices)s, or the number of a beta-divergence (default: %(default)s)",
    )
    add("--fixed", choices=("W", "H"), help="the factor that the solver was given")
    add("--mask", metavar="MATRIX", help="1 for each entry of A that was seen, and 0 for the rest")
    add(
        "--rtol",
        metavar="X",
        default=DEFAULT_RTOL,
        help="the share of the objective that may be left to gain (default: 1e-4)",
    )
    add(
        "--exact-rtol",
        metavar="X",
        help="the relative error up to which WH counts as A (default: only rounding)",
    )
    add("--alpha-w", metavar="X", default=0, help="scikit-learn's alpha_W (default: 0)")
    add("--alpha-h", metavar="X", default="same", help="its alpha_H (default: the same)")
    add("--l1-ratio", metavar="X", default=0, help="its l1_ratio (default: 0)")
    reading.add_reading(parser)


def run(arguments: argparse.Namespace) -> int:
    """Judge the fit, with each float at its exact value. The status is 1 unless it passes."""
    writing.output_format(arguments)
    inputs.check_one_from_stdin([*arguments.inputs, arguments.mask])
    factor_options = as_given(reading.options(arguments))
    a, w, h = inputs.matrix_and_factors(arguments, "WH", factor_options, read_a=read_with_gaps)
    report = assess(
        a,
        w,
        h,
        arguments.loss,
        arguments.rtol,
        alpha_W=arguments.alpha_w,
        alpha_H=arguments.alpha_h,
        l1_ratio=arguments.l1_ratio,
        fixed=arguments.fixed,
        mask=inputs.source(arguments.mask),
        exact_rtol=arguments.exact_rtol,
    )
    writing.emit(report, arguments)
    return 0 if report.ok else 1
