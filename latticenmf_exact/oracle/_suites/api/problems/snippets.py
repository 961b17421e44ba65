"""Pieces of the Python that reproduces a failure. It is ASCII, and needs NumPy alone."""

from __future__ import annotations

import sys
import textwrap
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ....._exact.matrix import Matrix
from ....._exact.numbers import text
from ....._present.terminal import encodable
from ...scales import binary_unit
from .answers import NotAnArray, leads_a_tuple, needs_flattening, read_array, split

# Entries in units within 2^±this are written as they are, and others as integers times the unit.
_PLAIN_EXPONENT = 3
# In characters. Both were chosen for the eye.
_LINE_LENGTH = 88
_SHORT_FRACTION = 9
# A limit lies this share of the way from the optimum to the solver's objective, or half as far.
_SHARE = Fraction(1, 100)


def solver_import(solver: Any) -> str:
    """The line that names the function `solver`, from the outermost package that offers it."""
    name = getattr(solver, "__name__", "")
    parts = (getattr(solver, "__module__", None) or "__main__").split(".")
    for end in range(1, len(parts) + 1):
        module = ".".join(parts[:end])
        if module != "__main__" and getattr(sys.modules.get(module), name, None) is solver:
            return f"from {module} import {name} as solver"
    return "# solver is the function under test."


def _literal(array: Any) -> str:
    """Nested lists of the exact floats, whole ones without a point."""
    if array.ndim == 0:
        return repr(float(array)).removesuffix(".0")
    return f"[{', '.join(map(_literal, array))}]"


def assignment(name: str, value: Any, matrix: Matrix | None) -> str:
    """The line that sets an argument: an integer, or the array that holds `matrix`."""
    if matrix is None:
        return f"{name} = {value}"
    dtype = "float" if value.dtype == "float64" else "np.float32"
    unit = binary_unit(matrix)
    exponent = unit.numerator.bit_length() - unit.denominator.bit_length()
    if abs(exponent) <= _PLAIN_EXPONENT:
        return f"{name} = np.array({_literal(value)}, {dtype})"
    return f"{name} = np.array({_literal(value / float(unit))}, {dtype}) * 2.0**{exponent}"


def taken(name: str, call: str, answer: Any, dimensions: int) -> list[str]:
    """Lines that call the solver, and leave its array in `name` and what followed it in `rest`."""
    lines = []
    source = call
    if leads_a_tuple(answer, dimensions):
        lines, source = [f"{name}, *rest = {call}"], name
    elif hasattr(answer, "x"):
        source = f"{call}.x"
    first, _ = split(answer, dimensions)
    conversion = _conversion(source, first, dimensions)
    return lines if conversion == name else [*lines, f"{name} = {conversion}"]


def _conversion(source: str, value: Any, dimensions: int) -> str:
    """An expression for `source`, which has this value, as a plain array."""
    import numpy as np

    try:
        array = read_array(value)
    except NotAnArray:
        return f"np.asarray({source})"
    if isinstance(value, set | frozenset):
        source = f"list({source})"
    elif hasattr(value, "toarray"):
        source = f"{source}.toarray()"
    if type(value) is not np.ndarray or value.dtype == object:
        source = f"np.array({source}, float)"
    return f"{source}.ravel()" if needs_flattening(array, dimensions) else source


def comment(sentence: str) -> str:
    """The sentence as lines of comment. It may quote an exception, and so hold any character."""
    printable = "".join(c if c.isprintable() else " " for c in sentence)
    ascii_only = encodable(printable, "ascii")
    return textwrap.fill(ascii_only, _LINE_LENGTH, initial_indent="# ", subsequent_indent="# ")


def rounded(array: Any) -> str:
    """An array for a comment, to six digits."""
    if array.ndim == 0:
        return f"{array:.6g}"
    return f"[{', '.join(map(rounded, array))}]"


def short_vector(entries: Sequence[Fraction]) -> str:
    """A vector for a comment: exact if its fractions are short, and otherwise to six digits."""
    if all(len(text(x)) <= _SHORT_FRACTION for x in entries):
        return f"[{', '.join(map(text, entries))}]"
    return f"about [{', '.join(f'{float(x):.6g}' for x in entries)}]"


def between(optimum: Fraction, objective: Fraction | float) -> str:
    """A short decimal a little above the optimum, and well below the objective, which may be ∞."""
    gap = Fraction(min(objective, optimum + max(optimum, Fraction(1)))) - optimum
    low, high = optimum + _SHARE * gap / 2, optimum + _SHARE * gap
    for digits in range(1, sys.float_info.dig):
        decimal = f"{float((low + high) / 2):.{digits}g}"
        if low <= Fraction(decimal) <= high:
            return decimal
    return repr(float(high))
