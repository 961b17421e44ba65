"""Why a Python object in a cell is not an entry."""

from __future__ import annotations

import numbers
from datetime import date, time, timedelta
from typing import Any

from ..._errors import InputError
from ..grid import shown
from . import sage
from .errors import NoNumberError, NotFiniteError, SymbolicError, empty_cell
from .numerals import NONFINITE

# What pandas and NumPy put in the place of a value. They are known by name, and never imported.
_MISSING_TYPES = ("NAType", "NaTType", "MaskedConstant")


def refusal(cell: Any) -> InputError:
    """The error for a Python object that is not an entry, by what it is instead."""
    if cell is None or type(cell).__name__ in _MISSING_TYPES:
        return empty_cell()
    if isinstance(cell, date | time | timedelta):
        return InputError(
            f"the cell holds the date or time {cell}; a spreadsheet turns 1/2 into a date "
            "unless the cell is formatted as text"
        )
    if sage.is_element(cell):
        return InputError(
            f"{shown(cell)} is an element of {cell.parent()}; entries must be integers, rationals "
            "or real floats"
        )
    is_complex = isinstance(cell, numbers.Complex) and not isinstance(cell, numbers.Real)
    # The attributes that are asked for here are those of sympy's expressions.
    if is_complex or getattr(cell, "is_extended_real", None) is False:
        return InputError(f"{shown(cell)} is complex, and entries must be real")
    if getattr(cell, "free_symbols", None):
        return SymbolicError(f"{shown(cell)} is symbolic, and entries must be numbers")
    if getattr(cell, "is_number", False):
        if NONFINITE.fullmatch(str(cell)):
            return NotFiniteError(f"the entry is {cell}, not a finite number")
        return InputError(f"{shown(cell)} is not in a form that is read as a real number")
    if isinstance(cell, list | tuple) or getattr(cell, "ndim", 0) > 0:
        return InputError("the entry is itself a list; a matrix has two dimensions")
    return NoNumberError(f"{shown(cell)}, of type {type(cell).__name__}, is not a number")
