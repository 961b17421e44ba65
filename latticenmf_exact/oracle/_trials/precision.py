"""The errors to expect of a solver, from the types and the digits in which its numbers came.

A `Table` is a matrix as it was read. Its `float_bytes` is the size of the narrowest binary float
among its entries, or 0 if there is none. Its `significant` is the most significant digits of any
entry that may be rounded. docs/oracle.md states these rules, under "Exact up to rounding" and
"Tolerances".
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ..._formats.grid import Table


class Rounding(NamedTuple):
    """What rounding can do: an entry a of A may be missed by relative·|a| + underflow."""

    relative: Fraction
    underflow: Fraction


class _FloatType(NamedTuple):
    """The facts of an IEEE 754 type, and then what we chose for it."""

    # The spacing just above 1. A "unit" of an entry is this times the entry.
    epsilon: Fraction
    least_positive: Fraction
    # A float that prints with no more digits than this is taken to have been typed as that decimal.
    # It is a few short of what the type holds, so a computed float seldom prints so briefly.
    typed_digits: int
    # The default tolerance of `compare`: about three fifths of the digits that the type holds.
    rtol: Fraction
    # The units that computing a product in this type may cost. More would pass poor fits as exact,
    # and fewer would fail honest long sums.
    computed_units: int
    # The share of ‖b‖ that a least-squares solver may leave of a residual that could be 0. Found by
    # trial: it leaves room above what solvers by QR and by the normal equations left.
    exact_rtol: Fraction


# The units that merely storing a product may cost. Chosen, with room above the ½ of one rounding.
_STORED_UNITS = 4

_FLOAT64_BYTES = 8
_BY_BYTES = {
    _FLOAT64_BYTES: _FloatType(
        epsilon=Fraction(1, 2**52),
        least_positive=Fraction(1, 2**1074),
        typed_digits=12,
        rtol=Fraction(1, 10**9),
        computed_units=32,
        exact_rtol=Fraction(1, 10**12),
    ),
    4: _FloatType(
        epsilon=Fraction(1, 2**23),
        least_positive=Fraction(1, 2**149),
        typed_digits=5,
        rtol=Fraction(1, 10**4),
        computed_units=32,
        exact_rtol=Fraction(3, 10**5),
    ),
    2: _FloatType(
        epsilon=Fraction(1, 2**10),
        least_positive=Fraction(1, 2**24),
        typed_digits=2,
        rtol=Fraction(1, 100),
        # float16 is a format for storage: 32 of its units would be 3%.
        computed_units=_STORED_UNITS,
        exact_rtol=Fraction(1, 100),
    ),
}


def holds_computed_floats(table: Table) -> bool:
    """Whether the table has binary floats, and an entry too long to have been typed."""
    float_type = _BY_BYTES.get(table.float_bytes)
    return float_type is not None and table.significant > float_type.typed_digits


def default_rtol(*tables: Table) -> Fraction:
    """The error up to which `compare` takes a product for A: that of the narrowest floats."""
    narrowest = min(table.float_bytes or _FLOAT64_BYTES for table in tables)
    return _BY_BYTES[narrowest].rtol


def least_squares_tolerances(x: Table) -> tuple[Fraction, Fraction, Fraction]:
    """For a solver that returned x: rtol, exact_rtol, and the relative error of a computed term."""
    float_type = _BY_BYTES[x.float_bytes or _FLOAT64_BYTES]
    return float_type.rtol, float_type.exact_rtol, float_type.computed_units * float_type.epsilon


def _is_printed_floats(table: Table) -> bool:
    """Whether the table is text with long decimals, which are taken for float64 in print."""
    return not table.float_bytes and table.significant > _BY_BYTES[_FLOAT64_BYTES].typed_digits


def _type_behind(table: Table) -> _FloatType | None:
    """The type of the floats behind the entries, or None if the entries are exact."""
    if table.float_bytes:
        return _BY_BYTES[table.float_bytes]
    if _is_printed_floats(table):
        return _BY_BYTES[_FLOAT64_BYTES]
    return None


def product_rounding(a: Table, w: Table, h: Table) -> Rounding:
    """By how much rounding alone can part WH from A. Exact numbers have no rounding.

    It is the larger of what storing A and computing with W or H may cost, plus what printing did.
    """
    relative = underflow = Fraction(0)
    if stored := _type_behind(a):
        relative = _STORED_UNITS * stored.epsilon
        underflow = stored.least_positive / 2
    for factor in (w, h):
        if computed := _type_behind(factor):
            relative = max(relative, computed.computed_units * computed.epsilon)
    for table in (a, w, h):
        if _is_printed_floats(table):
            # Half a unit of the last digit, relative to a number whose first digit is 1.
            relative += Fraction(5, 10**table.significant)
    return Rounding(relative, underflow)
