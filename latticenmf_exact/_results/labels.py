"""Lines up A and two factors by their labels, since published tables differ in their order.

Throughout, `names` holds the letters by which messages call the two factors: "FV" or "WH".
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from .._errors import InputError, ReadingWarning, warn
from .._exact.numbers import brief
from .._factors.arrangements import better_arrangement, shape_mismatch
from .._formats.grid import Labelled, Labels, Table, shown
from .._formats.options import Options
from .._formats.read import shared
from .inputs import NOTES, WITH_ROOTS, matrix_of, nonnegative, read_table
from .report import Factors


def _with_rows_in_order(table: Table, wanted: Labels, what: str, other: str) -> Table:
    """The table with its rows in the order of `wanted`, if they carry just those labels, once each.

    Labels with nothing in common are taken to be unrelated. If they agree only in part, the order
    stays, with a warning. In messages, `what` names these rows and `other` the owners of `wanted`.
    """
    given = table.row_labels
    if not given or not wanted or given == wanted:
        return table
    common = set(given) & set(wanted)
    if not common:
        return table
    if len(common) == len(given) == len(wanted):
        place = {label: i for i, label in enumerate(given)}
        reordered = table.take_rows([place[label] for label in wanted])
        remark = f"The {what} were matched by label to the {other}, and are counted in that order."
        return replace(reordered, remarks=(*table.remarks, remark))
    unmatched = next((label for label in (*given, *wanted) if label not in common), None)
    why = "a label is repeated" if unmatched is None else f"only one side has {shown(unmatched)}"
    doubt = f"the {what} were matched to the {other} by position and not by label, as {why}"
    warn(doubt, ReadingWarning)
    return replace(table, doubts=(*table.doubts, doubt))


def ordered_by_labels(a: Table, f: Table, v: Table, names: str) -> tuple[Table, Table]:
    """F with its rows ordered as A's, and V with its rows as F's columns and its columns as A's."""
    left, right = names[0], names[1]
    f = _with_rows_in_order(f, a.row_labels, f"rows of {left}", "rows of A")
    v = _with_rows_in_order(v, f.column_labels, f"rows of {right}", f"columns of {left}")
    if v.column_labels not in (None, a.column_labels):
        v = _with_rows_in_order(
            v.transposed(), a.column_labels, f"columns of {right}", "columns of A"
        ).transposed()
    return f, v


def _arrangement_hint(a: Table, f: Table, v: Table, names: str) -> str | None:
    """A sentence, if the shapes fit but the factors suit A far better transposed or swapped."""
    if not a.rows or any(table.has_roots or table.nonfinite for table in (a, f, v)):
        return None
    rounded = any(table.float_bytes or table.half_units for table in (a, f, v))
    return better_arrangement(a.matrix, f.matrix, v.matrix, names, rounded)


def lined_up(a: Table, f: Table, v: Table, names: str) -> tuple[Table, Table]:
    """The factors in the order of A's labels, with a remark if another product of them suits A."""
    f, v = ordered_by_labels(a, f, v, names)
    if hint := _arrangement_hint(a, f, v, names):
        v = replace(v, remarks=(*v.remarks, hint))
    return f, v


def read_factors(
    A: Any, F: Any, V: Any, names: str, options: Options
) -> tuple[Labelled, Table, Table]:
    """A nonnegative matrix, and two factors of the right shapes in the order of its labels.

    The factors may have any signs and any product. A carries the doubts of all three.
    """
    # One file may be given for several of them.
    A, F, V = shared((A, F, V), f"A{names}")
    a = read_table(A, options, role="A")
    f, v = (
        read_table(source, options, name=name, rounding=False, role=name)
        for source, name in zip((F, V), names, strict=True)
    )
    f, v = ordered_by_labels(a, f, v, names)
    matrices = matrix_of(a, "A"), matrix_of(f, names[0]), matrix_of(v, names[1])
    if problem := shape_mismatch(*matrices, names):
        raise InputError(problem)
    # The hint is logged, since with such factors there may be no result to bear a remark.
    if hint := _arrangement_hint(a, f, v, names):
        NOTES.warning(hint)
    return replace(nonnegative(a), doubts=a.doubts + f.doubts + v.doubts), f, v


def read_exact_factors(A: Any, factors: Any) -> tuple[Labelled, Table, Table]:
    """A, F and V, checked to be nonnegative with FV = A exactly; else an InputError says where.

    `factors` is a pair (F, V), or a result that holds them.
    """
    pair = (factors.F, factors.V) if isinstance(factors, Factors) else factors
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputError("factors must be a pair (F, V), or a result that holds F and V")
    a, f, v = read_factors(A, pair[0], pair[1], "FV", WITH_ROOTS)
    nonnegative(f, "F")
    nonnegative(v, "V")
    if differences := (f.matrix @ v.matrix - a.matrix).nonzero_entries():
        i, j, x = differences[0]
        advice = better_arrangement(a.matrix, f.matrix, v.matrix, "FV", rounded=False)
        if advice is None and all(x.matrix.is_rational for x in (a, f, v)):
            advice = "If they are rounded, exactify finds exact ones near them"
        message = (
            f"the given factors are not exact: FV - A is {brief(x)} at row {i + 1}, column {j + 1}"
        )
        raise InputError(f"{message}. {advice}" if advice else message)
    return a, f, v
