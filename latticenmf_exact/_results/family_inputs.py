"""Reads a matrix with a parameter, and factors that are claimed for it.

Which cells are entries depends on the parameter's name. So unless the caller gives that, a source
is first looked through for it, and then read.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from .._errors import InputError, ReadingWarning, warn
from .._exact.matrix import Matrix
from .._exact.ordered.matrix import over_field
from .._exact.parametric.formulas import Formulas
from .._exact.parametric.functions import FunctionField
from .._formats.grid import Labels, Table, shown
from .._formats.numbers.formula_grammar import names_in_text
from .._formats.numbers.formula_values import Formula
from .._formats.numbers.letters import ANY_LETTER, DEFAULT_NAME, printed_name
from .._formats.options import Options, argument, as_for_family
from .._formats.read import family_source, shared
from .inputs import read_table
from .labels import ordered_by_labels
from .where import Where


class WrittenFamily(NamedTuple):
    """A matrix of functions as it was read.

    Attributes:
        formulas: Its entries, over `functions`.
        functions: The field. Its name is one Latin or Greek letter, and up to two digits.
        name: What the parameter is known by. It differs from that for a symbol such as `rate`.
        symbol: The caller's own sympy symbol, if the entries or `where` had one.
    """

    formulas: Formulas
    functions: FunctionField
    name: str
    symbol: Any = None
    row_labels: Labels = None
    column_labels: Labels = None
    doubts: tuple[str, ...] = ()


def _table(source: Any, name: str, options: Options, role: str = "", quiet: bool = False) -> Table:
    """The table of numbers and formulas in the named parameter. `role` is "" for A."""
    options = replace(options, parameter=name, allow_roots=False)
    return read_table(source, options, role or "A", rounding=False, role=role, quiet=quiet)


def _formulas(table: Table) -> dict[tuple[int, int], Formula]:
    """The entries that are written with the parameter, by row and column."""
    rows: Any = table.rows
    cells = (((i, j), x) for i, row in enumerate(rows) for j, x in enumerate(row))
    return {place: x for place, x in cells if isinstance(x, Formula)}


def _written(table: Table, name: str, symbol: Any = None) -> WrittenFamily:
    """The table as a family. `symbol` stands for the parameter if no entry has its own."""
    functions = FunctionField(printed_name(name))
    formulas = _formulas(table)
    if formulas:
        columns: list[list[Any]] = list(map(list, zip(*table.rows, strict=True)))
        for (i, j), formula in formulas.items():
            columns[j][i] = formula.value
        matrix: Matrix = over_field(functions, len(table.rows), columns)
    else:
        matrix = functions.matrix(table.matrix)
    divisors = {place: x.divisor for place, x in formulas.items() if x.divisor.degree > 0}
    symbol = next((x.symbol for x in formulas.values() if x.symbol is not None), symbol)
    labels = table.row_labels, table.column_labels
    return WrittenFamily(Formulas(matrix, divisors), functions, name, symbol, *labels, table.doubts)


def _letter_in(source: Any, options: Options) -> str | None:
    """The name that the parameter seems to have in the source, or None."""
    return _table(source, ANY_LETTER, options, quiet=True).parameter


def _with_doubt_of_labels(table: Table, name: str, options: Options) -> Table:
    """A table without the parameter, with a doubt if its header has it."""
    labels = table.row_labels if options.transpose else table.column_labels
    suspects = [label for label in labels or () if name in names_in_text(label)]
    if options.header is not None or not suspects:
        return table
    doubt = as_for_family(
        f"{shown(suspects[0])} was taken as a column's label, and no entry has a parameter; if the "
        f"labels are entries, fix all letters but one, and if not, use {argument('header', True)}"
    )
    warn(doubt, ReadingWarning)
    return replace(table, doubts=(*table.doubts, doubt))


def _check_no_other_letter(source: Any, name: str, options: Options) -> None:
    """Refuse a source without the named parameter, if its labels are entries in another."""
    try:
        other = _letter_in(source, options)
        formulas = _formulas(_table(source, other or name, options, quiet=True))
    except InputError:
        return
    if formulas:
        i, j = next(iter(formulas))
        raise InputError(
            f"row {i + 1}, column {j + 1} has {other} in it, but the parameter is {name}"
        )


def read_family(source: Any, where: Where, options: Options) -> WrittenFamily:
    """A matrix of rational functions in the parameter that `where` names, or in its only one."""
    source = family_source(source, options.limits)
    name = where.name
    is_word = name is not None and name != printed_name(name) and where.symbol is None
    if is_word and name != _letter_in(source, options):
        raise InputError(
            f"where: {shown(name)} is neither a letter, such as a, t or alpha, nor the name of a "
            "sympy symbol among the entries"
        )
    name = name or _letter_in(source, options) or DEFAULT_NAME
    table = _table(source, name, options)
    if _formulas(table):
        return _written(table, name, where.symbol)
    if where.name and table.row_labels:
        _check_no_other_letter(source, name, options)
    table = _with_doubt_of_labels(table, name, options)
    return _written(table, where.name or DEFAULT_NAME, where.symbol)


def read_family_factors(
    a: WrittenFamily, F: Any, V: Any, options_f: Options, options_v: Options
) -> tuple[WrittenFamily, WrittenFamily]:
    """Two factors in the parameter of a family, and in the order of its labels."""
    limits = options_f.limits
    # One stream may be given for both, and can be read only once.
    left = family_source(F, limits)
    right = left if V is F else family_source(V, limits)
    left, right = shared((left, right), "FV", limits)
    f, v = _table(left, a.name, options_f, "F"), _table(right, a.name, options_v, "V")
    f, v = ordered_by_labels(Table([], a.row_labels, a.column_labels), f, v, "FV")
    return _written(f, a.name), _written(v, a.name)
