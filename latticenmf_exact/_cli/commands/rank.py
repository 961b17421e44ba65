"""`latticenmf rank`: bounds on the nonnegative rank."""

from __future__ import annotations

import argparse
import sys

from ..._rank.api import RankBounds, nonnegative_rank
from .. import families, inputs, reading, searching, writing
from ..help import Help, Question
from ..messages import with_flags

HELP = Help(
    Question.SIZE,
    place=1,
    summary="bound the nonnegative rank from both sides, with evidence",
    example="rank --example distance:8",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the matrix, the flags of the search, and those for a family."""
    writing.add_factors_output(parser, RankBounds._FORMATS)
    reading.add_known_factors(parser)
    searching.add_search(parser, takes_families=True)
    searching.add_over(parser)
    searching.add_jobs(parser)
    families.add_where(
        parser,
        'rank --example rectangles:a,a --where "0 < a <= 1"',
        questions=["nonnegative-rank", "rank", "inner-dimension"],
    )
    reading.add_matrix(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write the bounds on the nonnegative rank, with factors that attain the upper one."""
    if families.is_asked(arguments):
        families.write_cases(arguments, "nonnegative_rank")
        return 0
    writing.output_format(arguments)
    a, factors = inputs.matrix_with_known_factors(arguments)
    bounds = nonnegative_rank(
        a,
        factors=factors,
        jobs=arguments.jobs,
        progress=sys.stderr.isatty(),
        **searching.non_defaults(arguments),
    )
    bounds._over_reals = with_flags(bounds._over_reals)
    writing.emit_factors(bounds, arguments)
    return 0
