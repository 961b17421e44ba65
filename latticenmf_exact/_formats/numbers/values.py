"""Turns one value, of any type, into an exact number, or says why it is not one.

Text is read exactly. A binary float is read as its shortest decimal, unless the options ask for its
binary value. docs/reading.md states the rules, under "Floats".
"""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from typing import TYPE_CHECKING, Any, cast

from ..._errors import InputError
from ..._exact.numbers import Number, Scalar
from ..._exact.rounding import simplest_between
from ..grid import Table, shown, unsealed
from ..options import Limits, Options, check_limit
from . import sage
from .errors import NotFiniteError, asking, empty_cell
from .floats import (
    SINGLE_PRECISION,
    Single,
    is_multiprecision,
    multiprecision,
    sage_float,
    shortest_decimal,
)
from .numerals import NONFINITE, half_unit, read_numeral
from .plain_rows import LARGEST_EXPONENT, LONGEST_NUMERAL, read_plain
from .radicals import read_radical
from .refusals import refusal
from .transcendental import fault_of_formula

if TYPE_CHECKING:
    from ..._exact.algebraic.expression import Expression

# Real tables repeat few distinct numerals; past this many, remembering them only costs memory.
# The number is a free choice.
_REMEMBERED = 50_000
# Digits alone, if fewer than this, go straight to `int`. Longer ones take the path with the checks.
_SHORT_INTEGER = 19

_DOUBLE_BYTES = 8
# Up to these, every integer is a float: in half precision, and so in any; and in double precision.
_EXACT_IN_ANY_FLOAT = 2**11
_EXACT_IN_A_DOUBLE = 2**53
# By a float's bytes: with this many digits, its shortest decimal was not what anyone typed. They
# are about the digits that 53, 24 and 11 bits hold. A wider float needs one more than a double.
_NEARLY_ALL_DIGITS = {8: 16, 4: 7, 2: 3}
_NEARLY_ALL_DIGITS_IF_WIDER = 17

# A number, and half a unit in its last written place, or 0 if it is exact.
Entry = tuple[Number, Number]
# The same for a row. The half units may be None if all are 0.
Row = tuple[list[Number], Sequence[Number] | None]


class Repeated(list[str]):
    """The numerals that a sparse file lists for one place. They add up."""


def _with_python_integers(x: Number) -> Number:
    """The same number. A Fraction keeps NumPy's integers as they are, and those overflow."""
    p, q = x.as_integer_ratio()
    return x if type(p) is type(q) is int else Fraction(int(p), int(q))


def _quotient(cell: Any) -> Fraction | None:
    """The cell's numerator over its denominator, if it has them and both are integers."""
    if not (hasattr(cell, "numerator") and hasattr(cell, "denominator")) or sage.is_foreign(cell):
        return None
    parts = [part() if callable(part) else part for part in (cell.numerator, cell.denominator)]
    try:
        # `int` would cut off a float, and would lift a residue.
        numerator, denominator = map(operator.index, parts)
    except TypeError:
        return None
    if not denominator:
        raise InputError(f"{shown(cell)} has the denominator 0")
    return Fraction(numerator, denominator)


class Converter:
    """Converts the cells of one table, and keeps count of how the numbers were written.

    Attributes:
        decimal_mark: "." or ",", or None for a point where no comma can occur in a number.
        significant: The most significant digits of any entry so far that may be rounded.
        float_bytes: The size of the narrowest binary float so far, or 0.
        largest_change: The most that a tolerance or a largest denominator has changed an entry.
        has_roots: Whether an entry was returned as an expression with roots.
    """

    def __init__(self, options: Options, decimal_mark: str | None = None) -> None:
        self.options = options
        self.decimal_mark = decimal_mark
        self.significant = 0
        self.float_bytes = 0
        self.largest_change = Fraction(0)
        self.has_roots = False
        # The sum of all exponents: about the digits that they add to the numbers.
        self._expanded = 0
        self._seen: dict[str, Entry] = {}

    def whole_row(self, row: Sequence[Any]) -> Row | None:
        """A row at once, which is quicker. None if its cells must go through `entry`."""
        options = self.options
        # A row that begins with text is taken for all text. `read_plain` declines it otherwise.
        types = {str} if type(row[0]) is str else set(map(type, row))
        if types == {int}:
            return list(row), None
        if types <= {int, Fraction}:
            return list(map(_with_python_integers, row)), None

        limits = options.limits
        has_tight_limits = limits.digits < LONGEST_NUMERAL or limits.exponent < LARGEST_EXPONENT
        if options.simplifies or has_tight_limits:
            return None
        as_decimals = types <= {float, int} and options.floats == "decimal"
        if as_decimals and max(map(abs, row)) < _EXACT_IN_A_DOUBLE:
            self.float_bytes = self.float_bytes or _DOUBLE_BYTES
            if types == {float} and all(map(float.is_integer, row)):
                # Each prints with one decimal, as 3.0 does.
                return list(map(int, row)), [half_unit(1)] * len(row)
            row = list(map(repr, row))
        plain = read_plain(row, points=self.decimal_mark != ",")
        if plain is None:
            return None
        values, half_units, significant = plain
        self.significant = max(self.significant, significant)
        return values, half_units

    def entry(self, cell: Any) -> Entry:
        """The cell's exact value and its half unit. An `InputError` says why it has none."""
        if type(cell) is int or type(cell) is Fraction:
            return _with_python_integers(cell), 0
        if isinstance(cell, str):
            known = self._seen.get(cell)
            if known is None:
                known = self._from_text(cell.strip(), self.decimal_mark)
                if len(self._seen) < _REMEMBERED:
                    self._seen[cell] = known
            return known
        if isinstance(cell, Repeated):
            values, half_units = zip(*map(self.entry, cell), strict=True)
            return sum(values), sum(half_units)
        if isinstance(cell, Single) and isfinite(cell):
            return self._from_float(cell, shortest_decimal(Fraction(cell), SINGLE_PRECISION))
        if isinstance(cell, float):
            return self._from_float(cell, float.__repr__(cell))
        with asking(cell):
            return self._from_object(cell)

    def _from_text(self, written: str, decimal_mark: str | None = None) -> Entry:
        """The entry for a numeral, or for an expression with roots."""
        if (
            written.isdigit()
            and written.isascii()
            and len(written) < min(_SHORT_INTEGER, self.options.limits.digits)
        ):
            return int(written), 0
        if not written:
            raise empty_cell()
        if NONFINITE.fullmatch(written):
            raise NotFiniteError(f"{shown(written)} is not a finite number")
        limits = self.options.limits
        try:
            value, decimals, significant, exponent = read_numeral(written, limits, decimal_mark)
        except InputError as error:
            root = read_radical(written, limits)
            if root is None:
                if fault := fault_of_formula(unsealed(written)):
                    # The kind of error is kept, since a word such as e may be meant as a label.
                    raise type(error)(fault) from None
                raise
            if decimal_mark == "," and re.search(r"\d\.\d", unsealed(written)):
                raise InputError(
                    f"{shown(written)} has a point, but this table's decimal mark is a comma"
                ) from None
            return self._from_root(root)
        self._expanded += exponent
        if self._expanded > limits.file_bytes:
            check_limit(limits, "file_bytes", self._expanded, "the length of the numbers in full")
        if decimals is None:
            return value, 0
        # A whole number with an exponent, such as 1.2345678e+20, may be rounded too.
        if value.denominator != 1 or exponent > significant:
            self.significant = max(self.significant, significant)
        return self._simplified(value, half_unit(decimals))

    def _from_root(self, root: Expression) -> Entry:
        """The entry for a number with roots, which stands for itself unless none is left in it."""
        evident = root.as_rational()
        if evident is not None:
            return evident, 0
        self.has_roots = True
        return cast("Number", root), 0

    def _from_float(self, cell: Any, shortest: str) -> Entry:
        """The entry for a binary float, whose shortest decimal is `shortest`.

        The cell is a float of Python or NumPy, or the Fraction of a float of any precision.
        """
        if NONFINITE.fullmatch(shortest):
            raise NotFiniteError(f"the entry is {shortest}, not a finite number")
        size = getattr(cell, "itemsize", _DOUBLE_BYTES)
        self.float_bytes = min(self.float_bytes or _DOUBLE_BYTES, size)
        if self.options.floats == "binary":
            return self._simplified(Fraction(*map(int, cell.as_integer_ratio())), 0)
        if not isinstance(cell, Fraction) and cell % 1 == 0:
            whole = int(cell)
            if abs(whole) > _EXACT_IN_ANY_FLOAT:
                return self._from_whole_float(whole, shortest, size)
        return self._from_text(shortest)

    def _from_whole_float(self, whole: int, shortest: str, size: int) -> Entry:
        """The entry for a large whole float of `size` bytes, whose shortest decimal may differ.

        2**27 prints as 1.3421773e8 in single precision, but 1e23 is meant as written. So the
        decimal is taken only if it is short: shorter than the float's precision, and with fewer
        significant digits than the integer has significant bits.
        """
        digits = len(re.sub(r"[-.]|e.*", "", shortest).strip("0"))
        odd_part = whole // (whole & -whole)
        nearly_all = _NEARLY_ALL_DIGITS.get(size, _NEARLY_ALL_DIGITS_IF_WIDER)
        decimal, half = self._from_text(shortest)
        if digits < min(nearly_all, odd_part.bit_length()):
            return decimal, half
        if decimal != whole:
            self.significant = max(self.significant, digits)
        return whole, half

    def _simplified(self, value: Number, half: Number) -> Entry:
        """The entry for a decimal with this half unit, after any tolerance or largest denominator.

        A value that they change counts as exact from then on.
        """
        tolerance, denominator = self.options.tolerance, self.options.max_denominator
        if value.denominator == 1:
            return value.numerator, half
        if tolerance is not None:
            simple = simplest_between(value - tolerance, value + tolerance)
        elif denominator is not None:
            simple = Fraction(value).limit_denominator(denominator)
        else:
            return value, half
        self.largest_change = max(self.largest_change, abs(simple - value))
        return simple, (half if simple == value else 0)

    def _from_object(self, cell: Any) -> Entry:
        """The entry for a bool, a Decimal, or a number of NumPy, sympy, Sage or the like."""
        # NumPy's code for a scalar: b for a bool, i and u for integers, f for a float.
        kind = ""
        if not hasattr(cell, "__len__"):
            kind = getattr(getattr(cell, "dtype", None), "kind", "")
        if isinstance(cell, bool) or kind in ("b", "i", "u"):
            return int(cell), 0
        if kind == "f":
            from numpy import format_float_scientific

            return self._from_float(cell, format_float_scientific(cell, trim="-"))
        if isinstance(cell, Decimal):
            return self._from_text(str(cell))
        if is_multiprecision(cell):
            return self._from_float(*multiprecision(cell, self.options.limits))
        if sage.is_float(cell):
            return self._from_float(*sage_float(cell, self.options.limits))
        # NumPy's durations have a numerator too, but are not numbers.
        quotient = None if kind else _quotient(cell)
        if quotient is not None:
            return quotient, 0
        try:
            root = read_radical(cell, self.options.limits)
        except InputError:
            # sympy's constants that are not real, such as I and nan, have plainer refusals.
            is_constant = cell.is_Atom and not cell.args
            if not is_constant or cell.is_real:
                raise
            root = None
        if root is not None:
            return self._from_root(root)
        raise refusal(cell)


def read_number(value: object, name: str) -> Fraction:
    """One rational number that a caller passed as the argument `name`."""
    converter = Converter(Options())
    try:
        number, _ = converter.entry(value)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    if not converter.has_roots:
        return Fraction(number)
    from ..irrational import as_rational

    try:
        return as_rational(cast("Expression", number), converter.options.limits.degree)
    except InputError as error:
        raise InputError(f"{name}: {error}, and only a rational number is taken here") from None


def read_numbers(values: Sequence[object], name: str, limits: Limits | None = None) -> list[Scalar]:
    """Real algebraic numbers that a caller passed as the argument `name`, all in one field."""
    converter = Converter(Options(allow_roots=True, limits=limits or Limits()))
    try:
        row = [converter.entry(value)[0] for value in values]
        degree = converter.options.limits.degree
        return Table([row], has_roots=converter.has_roots, max_degree=degree).matrix.row(0)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
