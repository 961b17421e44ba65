"""`latticenmf factor`: exact factors, by the method or by another route."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable

from ..._diagonal.api import diagonal_factorization
from ..._errors import InputError
from ..._method.api import Factorization, factorize
from ..._method.choices import RULES
from ..._method.engines import ENGINES
from ..._results.report import Factors
from ..._smallest.api import find_factorization
from ..._symmetric.api import symmetric_factorization
from .. import families, inputs, reading, searching, writing
from ..help import Help, Question

HELP = Help(
    Question.FACTORS,
    place=1,
    summary="factor a matrix as A = FV, exactly",
    example='factor "1 2 3; 3 2 1; 4 4 4"',
)
_ROUTES: dict[str, Callable[..., Factors]] = {
    "diagonal": diagonal_factorization,
    "symmetric": symmetric_factorization,
}
# A row or column, counted from 1. With at most 18 digits, it fits a machine's integer.
_INDEX = re.compile("[1-9][0-9]{0,17}")


def _indices(written: str) -> list[int]:
    """A list such as "1,2,4", as indices counted from 0."""
    words = re.split(r"[\s,]+", written.strip())
    if not all(_INDEX.fullmatch(word) for word in words):
        raise argparse.ArgumentTypeError(f"{written!r} is not a list such as 1,2,4, counted from 1")
    return [int(word) - 1 for word in words]


def _own_expansion(written: str) -> tuple[int, list[str]]:
    """A value such as "2=3/4,0,0,1/4", as the column counted from 0 and its weights as written."""
    column, _, weights = written.partition("=")
    if not weights or len(_indices(column)) != 1:
        raise argparse.ArgumentTypeError(
            f"{written!r} is not a column and its weights, such as 2=3/4,0,0,1/4"
        )
    return _indices(column)[0], re.split(r"\s*,\s*|\s+", weights.strip())


def add_choices(parser: argparse.ArgumentParser) -> None:
    """Add the flags for the method's choices. `explain` and `plot` have them too."""
    add = parser.add_argument_group(
        "the method's choices", "Rows and columns count from 1."
    ).add_argument
    add(
        "--expansion",
        choices=RULES,
        default="auto",
        help="the rule that picks each convex expansion (default: auto)",
    )
    add(
        "--own-expansion",
        type=_own_expansion,
        action="append",
        default=[],
        metavar="COLUMN=WEIGHTS",
        help="fix one column's expansion, as in 2=3/4,0,0,1/4; can be repeated",
    )
    add("--basic-rows", type=_indices, metavar="I,J,...", help="the rows of the basic set")
    add(
        "--vertex-order",
        type=_indices,
        metavar="I,J,...",
        help="one column for each vertex, in order",
    )
    parser.add_argument(
        "--engine",
        choices=ENGINES,
        default="auto",
        help="reference runs on sympy and pycddlib, fast scales, both compares the two "
        "(default: auto, which is reference for small matrices)",
    )
    searching.add_jobs(parser)


def factorization(arguments: argparse.Namespace) -> Factorization:
    """The method's result for the command's matrix, with the choices of those flags."""
    if arguments.own_expansion and arguments.expansion != "auto":
        raise InputError(
            "with --own-expansion, the other columns follow the rule auto; leave out --expansion"
        )
    if len(dict(arguments.own_expansion)) < len(arguments.own_expansion):
        raise InputError("--own-expansion names the same column twice")
    return factorize(
        inputs.matrix(arguments),
        dict(arguments.own_expansion) or arguments.expansion,
        basic_rows=arguments.basic_rows,
        vertex_order=arguments.vertex_order,
        engine=arguments.engine,
        jobs=arguments.jobs,
        progress=sys.stderr.isatty(),
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the matrix, the method's choices, and --size and --route, which replace the method."""
    writing.add_factors_output(parser, Factorization._FORMATS)
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument(
        "--size",
        type=int,
        metavar="K",
        help="search for factors with an inner dimension of at most K instead",
    )
    instead.add_argument(
        "--route",
        choices=list(_ROUTES),
        help="instead, factor by a diagonal submatrix of full rank, or as A = WW^T",
    )
    searching.add_search(parser, takes_families=True)
    searching.add_over(parser)
    families.add_where(parser, 'factor "1 a; a 3" --where "a >= 0"')
    add_choices(parser)
    reading.add_matrix(parser)


def _makes_choices(arguments: argparse.Namespace) -> bool:
    """Whether any flag asks for something that only the method has."""
    return bool(
        arguments.expansion != "auto"
        or arguments.own_expansion
        or arguments.basic_rows
        or arguments.vertex_order
        or arguments.engine != "auto"
    )


def _factors(arguments: argparse.Namespace) -> Factors:
    """The method's factors, or those of --size or --route. Flags that do not apply are refused."""
    route, size = arguments.route, arguments.size
    search = searching.non_defaults(arguments)
    if "over" in search and size is None:
        raise InputError("--over needs --size K: no other route takes it")
    if search and size is None and route != "symmetric":
        flag = f"--{next(iter(search))}"
        raise InputError(f"{flag} needs --size K or --route symmetric: nothing else searches")
    if route is None and size is None:
        return factorization(arguments)

    if _makes_choices(arguments):
        flag = f"--route {route}" if route else "--size"
        raise InputError(f"{flag} has no basic rows, vertex order, expansions or engine to choose")
    a = inputs.matrix(arguments)
    if route is not None:
        return _ROUTES[route](a, **search)
    return find_factorization(a, size, jobs=arguments.jobs, progress=sys.stderr.isatty(), **search)


def run(arguments: argparse.Namespace) -> int:
    """Write the factors. The status is 1 if a piece of a family is left without any."""
    if families.is_asked(arguments, "--expansion"):
        cases = families.write_cases(arguments, "factorize", expansion=arguments.expansion)
        return 0 if cases.is_decided else 1
    writing.output_format(arguments)
    writing.emit_factors(_factors(arguments), arguments)
    return 0
