"""What is said of a family that is negative or undefined somewhere, and of its claimed factors."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..._exact.matrix import Matrix
from ..._exact.numbers import Scalar
from ..._exact.parametric.line import Interval
from ..._present.document import Document, quote
from ..validity import Fault
from .notation import Notation, near


def _value(x: Scalar, fault: Fault, written: Notation) -> str:
    return written.numbers_at(fault.point)(x.at(fault.point.number()))


def _fault(matrices: Mapping[str, Matrix], fault: Fault, written: Notation) -> str:
    """A clause with the entry's place, its formula and its value at the fault's point."""
    point, name, i, j, kind = fault
    x: Scalar = matrices[name][i, j]
    place = f"row {i + 1}, column {j + 1} of ${name}$"
    at = f"at {written.condition(Interval.at(point))}"
    formula = written.function(x, near(point))
    if kind == "wrong":
        found, wanted = (_value(y, fault, written) for y in (x, matrices["A"][i, j]))
        return f"{place} is ${found}$ {at}, where $A$ has ${wanted}$"
    if kind == "undefined":
        if point.is_root_of(x.denominator):
            return f"{place}, ${formula}$, is undefined {at}"
        return f"{place} is undefined {at}: it reduces to ${formula}$, but as written divides by 0"
    if x.degree < 1:
        return f"{place}, ${formula}$, is negative {at}, as at every value"
    return f"{place}, ${formula}$, is negative {at}, where it is ${_value(x, fault, written)}$"


def _notation(a: Matrix, fault: Fault | None, intervals: Sequence[Interval]) -> Notation:
    at_fault = [] if fault is None else [Interval.at(fault.point)]
    return Notation(a.field.name, [*at_fault, *intervals])


def invalid(a: Matrix, fault: Fault, valid: Sequence[Interval]) -> str:
    """The error for a family that is negative or undefined somewhere."""
    written = _notation(a, fault, valid)
    if valid:
        advice = f"$A$ is defined and nonnegative just for {written.conditions(valid)}"
    else:
        advice = f"there is no ${written.parameter}$ for which $A$ is defined and nonnegative"
    return written.plain(f"{_fault({'A': a}, fault, written)}; {advice}")


def describe_mismatch(mismatch: str) -> Document:
    """The verdict on factors whose shapes do not fit."""
    return [f"The factors hold for no value, since the shapes do not fit: {quote(mismatch)}."]


def _identity(matrices: Mapping[str, Matrix], written: Notation) -> str:
    """Whether FV = A as functions; if not, with the first entry that differs."""
    a, product = matrices["A"], matrices["FV"]
    functions = f"as functions of ${written.parameter}$"
    places = ((i, j) for i in range(a.height) for j in range(a.width))
    for i, j in places:
        if product[i, j] != a[i, j]:
            found, wanted = (written.function(matrix[i, j]) for matrix in (product, a))
            return (
                f"$FV ≠ A$ {functions}: row {i + 1}, column {j + 1} of $FV$ is ${found}$, where "
                f"$A$ has ${wanted}$."
            )
    return f"The identity $FV = A$ holds, {functions}."


def describe_check(
    matrices: Mapping[str, Matrix],
    domain: Sequence[Interval],
    fault: Fault | None,
    holds: Sequence[Interval],
) -> Document:
    """The verdict on claimed factors: the identity, a counterexample, and where they do hold."""
    written = _notation(matrices["A"], fault, [*domain, *holds])
    claimed = written.conditions(domain)
    if fault is None:
        return [
            f"The factors hold for {claimed}.",
            _identity(matrices, written),
            "Verified in exact arithmetic for all those values: $F$ and $V$ are defined, $F ≥ 0$, "
            "$V ≥ 0$ and $FV = A$.",
            *written.definitions(),
        ]
    where = f"just for {written.conditions(holds)}" if holds else "for none"
    return [
        f"The claim that the factors hold for {claimed} is false.",
        _identity(matrices, written),
        f"A counterexample: {_fault(matrices, fault, written)}.",
        f"Of those values, the factors hold {where}.",
        *written.definitions(),
    ]
