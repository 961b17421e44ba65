"""The cases of the problems "nnls", "transform" and "separable": what a solver is given.

Their answers follow from their inputs by exact computation, and not from how they were drawn. So
the inputs can be changed, and the result is a case again. That is what lets a failure be shrunk.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple

from ..._exact.matrix import Matrix
from ..._exact.nnls import least_squares
from ..._exact.numbers import primitive
from ..._method.steps import extreme_columns
from .planted import Inputs, Planted


@dataclass(frozen=True)
class Posed(Planted, ABC):
    """A case whose `label` tells it from the others of its family."""

    # For each input, a letter for its rows and one for its columns. Equal letters mean equal sizes.
    AXES: ClassVar[dict[str, str]]

    label: str

    @property
    def name(self) -> str:
        return f"{self.family}-{self.label}"

    @abstractmethod
    def with_inputs(self, inputs: Inputs) -> Posed | None:
        """The case with these inputs in place of its own, or None if they pose no such problem."""


@dataclass(frozen=True)
class LeastSquares(Posed):
    """Minimise ‖Ax − b‖ over x ≥ 0. The size is the length of x, and b is one column."""

    AXES: ClassVar = {"A": "nk", "b": "n1"}

    b: Matrix

    @property
    def inputs(self) -> Inputs:
        return {"A": self.a, "b": self.b}

    def with_inputs(self, inputs: Inputs) -> LeastSquares:
        return replace(self, a=inputs["A"], b=inputs["b"], size=inputs["A"].width)

    @cached_property
    def minimizer(self) -> Matrix:
        return least_squares(self.a, self.b)

    @property
    def optimum(self) -> Fraction:
        """The least ‖Ax − b‖²."""
        return (self.a @ self.minimizer - self.b).squared_norm()


class Weights(NamedTuple):
    """The penalty on W, by scikit-learn's parameters. Floats hold both exactly."""

    alpha_W: Fraction
    l1_ratio: Fraction


@dataclass(frozen=True)
class Transform(Posed):
    """Minimise the loss of WH against A, plus a penalty, over W ≥ 0. The size is H's height."""

    AXES: ClassVar = {"A": "nm", "H": "km"}

    h: Matrix
    # "frobenius", "kl", or the text of a number β from 1 to 2.
    loss: str
    # None if the solver is not told of penalties.
    weights: Weights | None

    @property
    def inputs(self) -> Inputs:
        return {"A": self.a, "H": self.h}

    def with_inputs(self, inputs: Inputs) -> Transform | None:
        a, h = inputs["A"], inputs["H"]
        if not h.nonzero_entries():
            return None
        if self.loss != "frobenius" and a != reachable_part(a, h):
            return None
        return replace(self, a=a, h=h, size=h.height)


def reachable_part(a: Matrix, h: Matrix) -> Matrix:
    """A with zeros in the columns where H is zero. There WH is 0, so a divergence needs A = 0."""
    return a.scale_columns([1 if any(column) else 0 for column in h.columns])


@dataclass(frozen=True)
class Separable(Posed):
    """Find a column on each extreme ray of the cone of A's columns. The size is their number."""

    AXES: ClassVar = {"A": "nm"}

    @cached_property
    def rays(self) -> list[list[int]]:
        """For each extreme ray, all the columns on it."""
        return extreme_rays(self.a)

    def with_inputs(self, inputs: Inputs) -> Separable | None:
        """It may have more rays than its rank only if this case does, since that is harder."""
        a = inputs["A"]
        count = len(extreme_rays(a))
        if count == 0 or (count > a.rank() and self.size == self.a.rank()):
            return None
        return replace(self, a=a, size=count)


def extreme_rays(a: Matrix) -> list[list[int]]:
    """The columns of A ≥ 0 on each extreme ray of their cone, in ascending order."""
    if not a.nonzero_entries():
        return []
    directions = [primitive(column) for column in a.columns]
    return [
        [j for j, direction in enumerate(directions) if direction == directions[node]]
        for node in sorted(extreme_columns(a))
    ]
