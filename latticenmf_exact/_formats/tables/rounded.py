"""Notices when rounded decimals have raised the rank. Floats here only decide what to say.

Rounding the entries of a matrix of low rank almost always raises its exact rank. So the exact rank
of a sample is compared with its numerical rank, which ignores what is as small as the rounding. If
the exact one is larger, options are tried that might undo the rounding, and one that does is named.
"""

from __future__ import annotations

import struct
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import chain
from math import floor, log10

from ..._exact.integers import independent_coordinates
from ..._exact.matrix import Matrix
from ..._exact.numerical import numerical_rank, sample_indices
from ..._exact.rounding import simplest_between
from ..grid import Rows, Table
from ..options import Options, argument

# The thresholds below were chosen by hand. They decide only whether and how to warn.
# Advice is tried on the whole matrix up to this many entries. Beyond, its exact rank takes long.
_MOST_TRIED = 20_000
# Significant digits. Shorter decimals were probably typed as meant, and longer ones are not from a
# float.
_LOOKS_ROUNDED = range(4, 21)
# A tolerance is sought near this significant digit at the finest, since computed floats are often
# wrong in their last few.
_FINEST_DIGIT = 12
# After simplifying, the noise is taken as this multiple of the largest change.
_NOISE_PER_CHANGE = 4
# By a float's bytes: one that uses at most this many of its 11, 24 or 53 bits looks exact.
_BITS_IF_EXACT = {2: 7, 4: 20, 8: 48}

# By a float's bytes, its code for `struct`. Other sizes are treated as doubles, of 8 bytes.
_STRUCT_CODES = {2: "e", 4: "f", 8: "d"}
# A float32 prints with up to 9 digits and a float64 with 17, of which 7 and 15 are sure.
_PRINTED_IN_SINGLE, _SURE_IN_SINGLE, _SURE_IN_DOUBLE = 9, 7, 15


def _rank(rows: Rows) -> int:
    return len(independent_coordinates(Matrix.from_rows(rows).columns))


def _as_binary(rows: Rows, size: int) -> Rows:
    """The floats of `size` bytes that these shortest decimals came from; or, on overflow, these."""
    code = _STRUCT_CODES.get(size, _STRUCT_CODES[8])
    try:
        return [[Fraction(struct.unpack(code, struct.pack(code, x))[0]) for x in r] for r in rows]
    except (OverflowError, struct.error):
        return rows


def _simplified(tolerance: Fraction, rows: Rows) -> Rows:
    """Each entry that is not whole, replaced by the simplest fraction within the tolerance."""
    near = {x: simplest_between(x - tolerance, x + tolerance) for x in {*chain(*rows)}}
    return [[x if x.denominator == 1 else near[x] for x in row] for row in rows]


def _look_exact_in_binary(rows: Rows, size: int) -> bool:
    """Whether the floats behind these decimals differ from them, yet all end in zero bits.

    A float that was rounded seldom does. So these were probably exact, as 2⁻⁴⁰ is.
    """
    binary = _as_binary(rows, size)
    most_bits = _BITS_IF_EXACT.get(size, _BITS_IF_EXACT[8])
    numerators = (x.numerator for row in binary for x in row if x)
    # n & -n is the largest power of two that divides n.
    return rows != binary and all((n // (n & -n)).bit_length() <= most_bits for n in numerators)


def _sure_digits(significant: int) -> int:
    """How many of so many significant digits can be trusted, if a float was printed."""
    from_single = significant <= _PRINTED_IN_SINGLE
    return min(significant, _SURE_IN_SINGLE if from_single else _SURE_IN_DOUBLE)


def _relative_noise(table: Table, sample: Rows) -> float:
    """How far rounding, or simplifying if that is more, may have moved an entry for its size."""
    last_sure_digit = 10.0 ** (1 - _sure_digits(table.significant))
    if not table.largest_change:
        return last_sure_digit
    # An entry that became 0 may have been as large as the change.
    largest = max(abs(Fraction(x)) or table.largest_change for x in chain(*sample))
    return max(last_sure_digit, float(min(1, _NOISE_PER_CHANGE * table.largest_change / largest)))


def _remedies(table: Table, sample: Rows) -> dict[str, Callable[[Rows], Rows]]:
    """The options worth trying, as a message names them, each with what it does to the entries."""
    remedies: dict[str, Callable[[Rows], Rows]] = {}
    if table.float_bytes:
        remedies[argument("floats", "binary")] = partial(_as_binary, size=table.float_bytes)
    # The tolerances are one unit in the last sure digit of the largest entry that is not whole,
    # a tenth of that, and ten times it.
    largest = max((abs(Fraction(x)) for row in sample for x in row if x.denominator > 1), default=1)
    first_place = floor(log10(largest.numerator) - log10(largest.denominator))
    last_place = first_place + 1 - min(_sure_digits(table.significant), _FINEST_DIGIT)
    for power in (last_place, last_place - 1, last_place + 1):
        remedies[argument("tolerance", f"1e{power}")] = partial(_simplified, Fraction(10) ** power)
    return remedies


def _advice(table: Table, sample: Rows, rank: int) -> str:
    """A sentence with an option that was tried and gives this rank, or that says none does."""
    is_small = len(table.rows) * len(table.rows[0]) <= _MOST_TRIED
    trials = [sample]
    if is_small and sample != table.rows:
        trials.append(table.rows)
    for option, change in _remedies(table, sample).items():
        if all(_rank(change(rows)) == rank for rows in trials):
            return f"With {option}, {'it' if is_small else 'the sample'} has rank {rank}"
    return "No simple fractions near the entries have that rank; the true ones may be irrational"


def rounding_warning(table: Table, options: Options) -> str | None:
    """The warning that rounding has changed the matrix or its rank, or None.

    It is given also after a tolerance, which may have failed to restore the rank.
    """
    if table.has_roots or table.significant not in _LOOKS_ROUNDED:
        return None
    columns = sample_indices(len(table.rows[0]))
    sample = [[table.rows[i][j] for j in columns] for i in sample_indices(len(table.rows))]
    holds_shortest_decimals = table.float_bytes and not options.simplifies
    if holds_shortest_decimals and _look_exact_in_binary(sample, table.float_bytes):
        return (
            "these floats look exact in binary, but were read as their shortest decimals, so this "
            f"result is about a rounded matrix; use {argument('floats', 'binary')}"
        )
    numerical = numerical_rank(Matrix.from_rows(sample), _relative_noise(table, sample))
    exact = _rank(sample)
    if exact <= numerical:
        return None
    what = "the matrix" if sample == table.rows else "a sample of the matrix"
    if options.simplifies:
        advice = "Simplifying did not mend that"
    else:
        advice = _advice(table, sample, numerical)
    return (
        f"the entries look rounded: read exactly, {what} has rank {exact}, but its numerical rank "
        f"is {numerical}. Results hold for the rounded numbers alone. {advice}"
    )
