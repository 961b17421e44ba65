"""Where matrices of functions are defined and nonnegative, and where FV = A.

The roots of all numerators and denominators cut the domain into cells, on each of which every entry
keeps its sign. So one point decides a cell. No sweep is involved, which makes this a check on one.
See "Signs on an interval" in proofs/families.md.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from .._errors import InputError, VerificationError
from .._exact.matrix import Matrix
from .._exact.numbers import Scalar
from .._exact.parametric.costs import Charge, free, words
from .._exact.parametric.formulas import Formulas
from .._exact.parametric.functions import RationalFunction
from .._exact.parametric.line import Interval, Point, joined
from .._exact.parametric.signs import cells, sign_at

# What an entry must not be. "wrong" is said of FV, where it differs from A.
Kind = Literal["undefined", "negative", "wrong"]

# The work allowed on the signs of what a caller gives, in steps of about a microsecond. It was
# simply chosen, to be a third of a question's budget.
_ALLOWANCE = 20_000_000
# The fixed part of the cost of one sign at one point.
_SIGN_STEPS = 20


class Fault(NamedTuple):
    """At this point, the entry in this row and column of the named matrix is of that kind."""

    point: Point
    name: str
    row: int
    column: int
    kind: Kind


class Verdict(NamedTuple):
    """A cell, and a fault at its simplest point that lasts throughout it; or None."""

    cell: Interval
    fault: Fault | None


class _Demand(NamedTuple):
    """A function, the signs that it may have, and the fault if it has another."""

    function: RationalFunction
    signs: tuple[int, ...]
    name: str
    row: int
    column: int
    kind: Kind


def allowance(task: str) -> Charge:
    """A charge that refuses the input once the work on this task has become too much."""
    spent = 0.0

    def charge(steps: float) -> None:
        nonlocal spent
        spent += steps
        if spent > _ALLOWANCE:
            raise InputError(
                f"it is too much work to {task}: there are too many different formulas, or their "
                "degrees are too high, their numbers too long or their roots too close"
            )

    return charge


def _entries(matrix: Matrix) -> Iterator[tuple[int, int, Scalar]]:
    return ((i, j, x) for i, row in enumerate(matrix.rows()) for j, x in enumerate(row))


def _demands(matrices: Mapping[str, Formulas], residual: Matrix | None) -> list[_Demand]:
    """What must hold, once for each distinct function, with the plainest faults first."""
    demands = [
        _Demand(divisor, (-1, 1), name, i, j, "undefined")
        for name, formulas in matrices.items()
        for (i, j), divisor in formulas.divisors.items()
    ]
    demands += [
        _Demand(x, (0, 1), name, i, j, "negative")
        for name, formulas in matrices.items()
        for i, j, x in _entries(formulas.matrix)
    ]
    if residual is not None:
        demands += [_Demand(x, (0,), "FV", i, j, "wrong") for i, j, x in _entries(residual)]
    distinct: dict[tuple[str, Kind], _Demand] = {}
    for demand in demands:
        distinct.setdefault((repr(demand.function), demand.kind), demand)
    return list(distinct.values())


def _first_fault(demands: list[_Demand], point: Point, charge: Charge) -> Fault | None:
    length = point.words
    for function, signs, name, row, column, kind in demands:
        charge(_SIGN_STEPS + length * (words(function.numerator) + words(function.denominator)))
        sign = sign_at(function, point)
        if sign not in signs:
            return Fault(point, name, row, column, "undefined" if sign is None else kind)
    return None


def verdicts(
    domain: Sequence[Interval],
    matrices: Mapping[str, Formulas],
    charge: Charge,
    residual: Matrix | None = None,
) -> list[Verdict]:
    """Cells that cover the domain, in order, and whether all is well on each.

    That is: the matrices are defined and nonnegative there, and the residual, FV − A, is zero.
    """
    demands = _demands(matrices, residual)
    functions = [demand.function for demand in demands]
    return [
        Verdict(cell, _first_fault(demands, cell.simplest(), charge))
        for interval in domain
        for cell in cells(interval, functions, charge)
    ]


def faultless(found: Sequence[Verdict]) -> list[Interval]:
    """The longest intervals on which there is no fault."""
    return joined(cell for cell, fault in found if fault is None)


def plainest_fault(found: Sequence[Verdict]) -> Fault | None:
    """The fault at the point that is shortest to write, and so rational if any is; or None."""

    def length(fault: Fault) -> tuple[int, int]:
        return fault.point.degree, sum(map(abs, fault.point.coefficients))

    return min((fault for _, fault in found if fault), key=length, default=None)


def verify_throughout(interval: Interval, a: Matrix, f: Matrix, v: Matrix) -> None:
    """Raise VerificationError unless F, V ≥ 0 and FV = A on the whole interval.

    All three are matrices of functions. sympy checks the identity.
    """
    from .._exact.parametric.symbolic import is_identity

    factors = {"F": Formulas(f), "V": Formulas(v)}
    # The sweep has paid for the roots of these same entries.
    if plainest_fault(verdicts([interval], factors, free)) or not is_identity(a, f, v):
        raise VerificationError(
            "the factors of a family do not hold on their whole interval; this is a bug, so please "
            "report it with the family"
        )
