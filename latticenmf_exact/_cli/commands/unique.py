"""`latticenmf unique`: are the factors the only ones?"""

from __future__ import annotations

import argparse
import sys

from ..._uniqueness.api import Uniqueness, uniqueness
from .. import families, inputs, reading, searching, writing
from ..help import Help, Question

HELP = Help(
    Question.SIZE,
    place=2,
    summary="decide whether factors whose size is the rank are the only ones",
    example="unique --example laurberg:1/2",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    writing.add_factors_output(parser, Uniqueness._FORMATS)
    reading.add_known_factors(parser)
    searching.add_search(parser, takes_families=True)
    searching.add_jobs(parser)
    families.add_where(parser, 'unique --example laurberg:a --where "0 < a < 1"')
    reading.add_matrix(parser)


def run(arguments: argparse.Namespace) -> int:
    """Write whether the factors are unique. The status is 0 whatever the answer."""
    if families.is_asked(arguments):
        families.write_cases(arguments, "uniqueness")
        return 0
    writing.output_format(arguments)
    a, factors = inputs.matrix_with_known_factors(arguments)
    result = uniqueness(
        a,
        factors=factors,
        jobs=arguments.jobs,
        progress=sys.stderr.isatty(),
        **searching.non_defaults(arguments),
    )
    writing.emit_factors(result, arguments)
    return 0
