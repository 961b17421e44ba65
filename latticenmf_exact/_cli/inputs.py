"""Reads the matrices that a command line names: A alone, or A with two factors.

A *word* is a file's name, - for standard input, or a literal matrix. One file may hold several of
the matrices. `arguments` always holds the flags of `reading.py`.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from .._errors import InputError
from .._formats.grid import Table, shown
from .._formats.options import Options
from .._formats.read import shared
from .._results.inputs import NOTES, read_table
from ..gallery._named import example_table
from .messages import with_flags
from .reading import options

# Reads A from a source, as one command wants it read.
Reader = Callable[[Any, Options], Table]


class Unread(NamedTuple):
    """A matrix that is still to be read, and how."""

    source: Any
    options: Options


def source(word: str | bytes | None) -> Any:
    """What the readers take for a word: the word itself, or for - the stream of standard input."""
    if word != "-":
        return word
    if sys.stdin is None:
        raise InputError("standard input is closed")
    return sys.stdin.buffer


def _reworded(table: Table) -> Table:
    """The table, with flags in the messages on what was doubtful in it."""
    if not table.doubts:
        return table
    return replace(table, doubts=tuple(map(with_flags, table.doubts)))


def with_roots(arguments: argparse.Namespace) -> Options:
    """How to read a matrix that may be irrational. A call that cannot take it then refuses it."""
    return replace(options(arguments), allow_roots=True)


def _example(arguments: argparse.Namespace, chosen: Options) -> Table:
    table = example_table(arguments.example, chosen.limits)
    if chosen.columns is not None or chosen.rows is not None:
        return read_table(list(table.rows), replace(chosen, select=None))
    return read_table(table.transposed() if chosen.transpose else table, chosen)


def check_one_matrix(arguments: argparse.Namespace) -> None:
    if (arguments.matrix is None) == (arguments.example is None):
        raise InputError(
            'give one matrix: a file, - for standard input, a literal such as "1 2; 3 4", '
            "or --example NAME"
        )


def check_one_from_stdin(words: list[Any]) -> None:
    if words.count("-") > 1:
        raise InputError("only one of the matrices can come from standard input")


def note_unused_selections(arguments: argparse.Namespace) -> None:
    if len(arguments.select) > 1:
        last = shown(arguments.select[-1])
        NOTES.warning(f"only one matrix is read, so the last --select counts: {last}")


def matrix(arguments: argparse.Namespace) -> Table:
    """A, from the word MATRIX or from --example."""
    check_one_matrix(arguments)
    if arguments.example is not None:
        return _example(arguments, with_roots(arguments))
    note_unused_selections(arguments)
    return _reworded(read_table(source(arguments.matrix), with_roots(arguments)))


def _selections(selected: list[str], a_is_apart: bool) -> list[str | None]:
    """What --select names for A and for each factor, with None where it names nothing.

    One name is A's. Two are the factors', if A is not in their file. Three are for all, in order.
    """
    if not selected:
        return [None, None, None]
    if len(selected) == 1:
        return [selected[0], None, None]
    if len(selected) == 2 and a_is_apart:
        return [None, *selected]
    if len(selected) == 3:
        return list(selected)
    raise InputError(
        f"--select is given {len(selected)} times; give it once for A, or three times for A and "
        "its factors in order"
    )


def _assigned(
    arguments: argparse.Namespace, words: list[Any], letters: str, factor_options: Options
) -> list[Unread]:
    """A and two factors, from a word for each. With --example, the word for A is None."""
    a_options = replace(options(arguments), allow_roots=factor_options.allow_roots)
    a_word, *factor_words = words
    a_name, *factor_names = _selections(arguments.select, a_is_apart=a_word not in factor_words)
    # Where one source is given for several matrices, which is which is decided for all together.
    sources = list(map(source, words))
    a_source, *factor_sources = shared(sources, f"A{letters}", a_options.limits, a_name)

    if arguments.example is None:
        # A file that is given once for all three must hold all three.
        by_name = factor_options.by_name and a_word == factor_words[0]
        a_options = replace(a_options, select=a_name, by_name=by_name)
    unread = [Unread(a_source, a_options)]
    for factor_source, name in zip(factor_sources, factor_names, strict=True):
        chosen = replace(factor_options, select=name, transpose=False, columns=None, rows=None)
        unread.append(Unread(factor_source, chosen))
    return unread


def _read_three(
    arguments: argparse.Namespace, unread: list[Unread], letters: str, read_a: Reader
) -> list[Table]:
    """The tables of A and of the two factors with these letters."""
    a, *factors = unread
    tables = [read_a(*a) if arguments.example is None else _example(arguments, a.options)]
    for factor, letter in zip(factors, letters, strict=True):
        tables.append(read_table(*factor, name=letter, rounding=False, role=letter))
    return list(map(_reworded, tables))


def three_sources(
    arguments: argparse.Namespace, letters: str, factor_options: Options
) -> list[Unread]:
    """Where A and two factors are to be read, for a command that takes them as its words.

    `letters` is what the command calls the factors: "FV" or "WH".
    """
    count = 3 if arguments.example is None else 2
    in_one_file = len(arguments.inputs) == 1
    words = arguments.inputs * count if in_one_file else arguments.inputs
    if len(words) != count:
        raise InputError(
            f"give three matrices, A {letters[0]} {letters[1]}; or --example NAME and two; or one "
            "file that holds them under those names"
        )
    check_one_from_stdin(arguments.inputs)
    if arguments.example is not None:
        words = [None, *words]
    factor_options = replace(factor_options, by_name=in_one_file)
    return _assigned(arguments, words, letters, factor_options)


def matrix_and_factors(
    arguments: argparse.Namespace, letters: str, factor_options: Options, read_a: Reader
) -> list[Table]:
    """The tables of those three."""
    unread = three_sources(arguments, letters, factor_options)
    return _read_three(arguments, unread, letters, read_a)


def matrix_with_known_factors(arguments: argparse.Namespace) -> tuple[Table, list[Table] | None]:
    """A, and F and V if --factors gives them, or if --select names them in the file of A."""
    factor_words = arguments.inputs
    selects_all_three = len(arguments.select) == 3 and arguments.matrix is not None
    if not factor_words and not selects_all_three:
        return matrix(arguments), None
    if arguments.matrix is None and arguments.example is None:
        raise InputError("give the matrix A before --factors, which takes the words after it")
    check_one_matrix(arguments)
    if len(factor_words) > 2:
        raise InputError("--factors takes F and V, or one file that holds both")
    check_one_from_stdin([arguments.matrix, *factor_words])

    factor_options = replace(with_roots(arguments), by_name=len(factor_words) < 2)
    if not factor_words:
        factor_words = [arguments.matrix]
    # A single word is both the first and the last, and so stands for both factors.
    words = [arguments.matrix, factor_words[0], factor_words[-1]]
    unread = _assigned(arguments, words, "FV", factor_options)
    a, *factors = _read_three(arguments, unread, "FV", read_table)
    return a, factors
