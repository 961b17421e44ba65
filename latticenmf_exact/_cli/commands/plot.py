"""`latticenmf plot`: a picture of K, of the factors, or of a family's cases."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from io import BytesIO
from typing import Any

from ..._errors import InputError, NotFoundError
from ..._formats.files import write_file
from ..._method.api import Factorization
from ..._teaching.pictures.api import (
    drawing_module,
    factor_axes,
    plot,
    plot_factors,
    polytope_axes,
    steps_axes,
)
from ..._uniqueness.api import Uniqueness, uniqueness
from .. import families, reading, searching, writing
from ..help import Help, Question
from . import factor

HELP = Help(
    Question.TEACHING,
    place=2,
    summary="draw the polytope K, or a heat map of A = FV",
    example="plot --example 1 --output K.png",
)
# Chosen so that a picture is about a thousand pixels wide.
_DOTS_PER_INCH = 150


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the matrix, the method's choices, and the flags that say what to draw."""
    writing.add_output(parser, ("png", "svg", "pdf"))
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "--outer", action="store_true", help="for rank 3, add the outer and the nested polygon"
    )
    what.add_argument(
        "--triangles",
        action="store_true",
        help="for rank 3, add a triangle that fits, and a second if there is one",
    )
    what.add_argument("--heat-map", action="store_true", help="draw A, F and V instead")
    # Its name in release 1.0. In other commands, --factors gives F and V.
    what.add_argument("--factors", action="store_true", dest="heat_map", help=argparse.SUPPRESS)
    parser.add_argument(
        "--no-cells",
        dest="cells",
        action="store_false",
        help="leave out the cells of the expansions",
    )
    searching.add_budget(parser, searching.FAMILY_BUDGET)
    families.add_where(
        parser,
        'plot --example rectangles:a,a --where "0 < a <= 1" --output steps.png',
        questions=list(families.QUESTIONS),
    )
    factor.add_choices(parser)
    reading.add_matrix(parser)


def _with_triangles(result: Factorization) -> Factorization | Uniqueness:
    """What to plot for --triangles: the `Uniqueness` that holds them, if there are any."""
    if result.rank != 3:
        # `plot` refuses this, and says why.
        return result
    try:
        return uniqueness(result)
    except NotFoundError:
        # Where no triangle fits, the smallest polygon shows that.
        return result


def _drawn(arguments: argparse.Namespace, new_figure: Callable[..., Any]) -> Any:
    """Axes of a new figure, on which is drawn what the flags ask for."""
    if families.is_asked(arguments):
        return plot(families.cases(arguments, "nonnegative_rank"), steps_axes(new_figure))
    if arguments.budget is not None:
        raise InputError("--budget needs --where: only the picture of a family has one")
    result = factor.factorization(arguments)
    if arguments.heat_map:
        return plot_factors(result, factor_axes(result, new_figure))[0]
    subject = _with_triangles(result) if arguments.triangles else result
    outer = arguments.outer or arguments.triangles
    return plot(subject, polytope_axes(new_figure), outer=outer, cells=arguments.cells)


def run(arguments: argparse.Namespace) -> int:
    """Draw on a figure of its own, which needs no screen, and write it to --output."""
    if arguments.output in (None, "-"):
        raise InputError("say where the picture goes, as in --output K.png")
    format = writing.output_format(arguments)
    new_figure = drawing_module("matplotlib.figure").Figure
    ax = _drawn(arguments, new_figure)
    picture = BytesIO()
    ax.figure.savefig(picture, format=format, dpi=_DOTS_PER_INCH, bbox_inches="tight")
    write_file(arguments.output, picture.getvalue())
    return 0
