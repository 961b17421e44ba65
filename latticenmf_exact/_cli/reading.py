"""The flags that say what to read and how, shared by the commands. `inputs.py` then reads."""

from __future__ import annotations

import argparse
from dataclasses import fields

from .._errors import InputError
from .._formats.numbers.values import read_number
from .._formats.options import Limits, Options
from .._formats.picks import parse_picks
from .._results.inputs import read_tolerance

# Ways to name the delimiters that are awkward to type.
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " "}


def add_matrix(parser: argparse.ArgumentParser) -> None:
    """Add the word MATRIX, which --example can replace, and the flags on how to read it."""
    parser.add_argument(
        "matrix",
        nargs="?",
        metavar="MATRIX",
        help='a file, - for standard input, or a literal such as "1 2; 3 4"',
    )
    add_reading(parser)


def add_matrix_and_factors(parser: argparse.ArgumentParser) -> None:
    """Add the words for A and its approximate factors, as `inputs`."""
    parser.add_argument(
        "inputs", nargs="+", metavar="MATRIX", help="A, W and H; or one file that holds all three"
    )


def add_known_factors(parser: argparse.ArgumentParser) -> None:
    """Add --factors, whose words become `inputs`."""
    parser.add_argument(
        "--factors",
        nargs="+",
        dest="inputs",
        default=[],
        metavar="MATRIX",
        help="exact factors that are already known: F and V, or one file that holds both",
    )


def add_reading(parser: argparse.ArgumentParser) -> None:
    """Add --example, and the flags that become the `Options` of reading."""
    parser.add_argument(
        "--example", metavar="NAME", help="use a built-in matrix; see 'latticenmf examples'"
    )
    add = parser.add_argument_group("reading", "Each flag overrides a guess.").add_argument
    add(
        "--select",
        action="append",
        default=[],
        metavar="NAME",
        help="the sheet, variable or caption to read; repeat it to name A and its two factors",
    )
    add("--header", action=argparse.BooleanOptionalAction, help="the first row holds labels")
    add(
        "--label-column",
        action=argparse.BooleanOptionalAction,
        help="the first column holds labels",
    )
    add(
        "--label-columns", type=int, dest="label_column", metavar="N", help="the first N columns do"
    )
    add(
        "--columns",
        metavar="LIST",
        help="the columns of A to take, such as 1,4-6,price; a column of labels counts",
    )
    add("--rows", metavar="LIST", help="the rows of A to take, in the same way; a header counts")
    add(
        "--totals",
        action=argparse.BooleanOptionalAction,
        help="leave out a last row or column named Total, Sum or All",
    )
    add("--transpose", action="store_true", help="swap the rows and columns of A after reading")
    add("--skip-rows", type=int, metavar="N", help="pass over N lines at the top")
    add("--delimiter", metavar="CHAR", help="the character between cells, or tab, or space")
    add("--decimal-mark", choices=[".", ","], metavar="CHAR", help="a point or a comma")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1251")
    add(
        "--floats",
        choices=["decimal", "binary"],
        default="decimal",
        help="read a stored float as its shortest decimal (default) or its exact binary value",
    )
    add("--tolerance", metavar="X", help="replace each decimal by the simplest fraction within X")
    add(
        "--max-denominator",
        type=int,
        metavar="N",
        help="replace each decimal by the nearest fraction with denominator at most N",
    )
    add(
        "--limit",
        action="append",
        default=[],
        metavar="NAME=N",
        help=f"raise a limit: {', '.join(f.name for f in fields(Limits))}",
    )


def flags() -> set[str]:
    """The flags of `add_reading`."""
    parser = argparse.ArgumentParser(add_help=False)
    add_reading(parser)
    return set(parser._option_string_actions)


def limits(arguments: argparse.Namespace) -> Limits:
    """The default limits, but for those that --limit sets."""
    names = [field.name for field in fields(Limits)]
    chosen = {}
    for setting in arguments.limit:
        name, _, value = setting.partition("=")
        if name not in names:
            raise InputError(f"--limit takes NAME=N, where NAME is one of {', '.join(names)}")
        chosen[name] = int(read_number(value, f"--limit {name}"))
    return Limits(**chosen)


def options(arguments: argparse.Namespace) -> Options:
    """How to read a matrix, by the flags of `add_reading`. Of several --select, the last counts."""
    tolerance = None
    if arguments.tolerance is not None:
        tolerance = read_tolerance(arguments.tolerance, "--tolerance")
    return Options(
        select=arguments.select[-1] if arguments.select else None,
        header=arguments.header,
        label_column=arguments.label_column,
        columns=parse_picks(arguments.columns, "--columns"),
        rows=parse_picks(arguments.rows, "--rows"),
        totals=arguments.totals,
        transpose=arguments.transpose,
        skip_rows=arguments.skip_rows,
        delimiter=_DELIMITERS.get(arguments.delimiter, arguments.delimiter),
        decimal_mark=arguments.decimal_mark,
        encoding=arguments.encoding,
        floats=arguments.floats,
        tolerance=tolerance,
        max_denominator=arguments.max_denominator,
        limits=limits(arguments),
    )
