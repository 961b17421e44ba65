"""`latticenmf subspace`: the span of a matrix's rows, as an ordered space."""

from __future__ import annotations

import argparse

from ..._method.choices import RULES, Choices
from ..._results.inputs import WITH_ROOTS, read_table
from ..._subspaces.api import Subspace
from ..._subspaces.survey import Survey
from .. import inputs, reading, writing
from ..help import Help, Question

HELP = Help(
    Question.FACTORS,
    place=3,
    summary="describe the span of a matrix's rows as an ordered space",
    example="subspace --example 1",
)


class _Surveyed(Subspace):
    """The subspace, shown with the chosen rule and with some vectors tried in it."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        super().__init__(inputs.matrix(arguments))
        self._rule = arguments.expansion
        # Without --vectors, the first two of the basis serve as an example.
        self._tried = self._span.basis.rows()[:2]
        if arguments.vectors is not None:
            table = read_table(inputs.source(arguments.vectors), WITH_ROOTS, role="--vectors")
            self._tried = list(map(self._of_right_length, table.matrix.rows()))

    def _survey(self) -> Survey:
        solution = self._factored(Choices(self._rule))
        return Survey(self._span, solution, self._labels, self._tried, self._given)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the matrix, the vectors to try in its span, and the rule for expansions."""
    writing.add_output(parser, Subspace._FORMATS)
    parser.add_argument(
        "--vectors",
        metavar="MATRIX",
        help=(
            "rows whose membership, coefficients, supremum and infimum to give (default: the first "
            "two of the basis)"
        ),
    )
    parser.add_argument(
        "--expansion",
        choices=RULES,
        default="auto",
        help="the rule for the minimal lattice-subspace (default: auto)",
    )
    reading.add_matrix(parser)


def run(arguments: argparse.Namespace) -> int:
    writing.output_format(arguments)
    writing.emit(_Surveyed(arguments), arguments)
    return 0
