"""The subproblem of NMF: W is held fixed, and H ≥ 0 is free.

The objective is a loss plus a penalty on H. The *gain* is how far it falls when H is replaced by
the best H ≥ 0. W's subproblem is the same with everything transposed. `frobenius.py` solves it for
β = 2, and `divergence.py` for every other β. The conditions for a minimum are in
proofs/approximation.md, "Nonnegative least squares" and "The β-divergences".
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..._exact.balls import Enclosure
from ..._exact.matrix import Matrix
from .loss import Loss, Penalty
from .observed import Observed, Product

# A numerator and a positive denominator, which are spared the time of being reduced.
Ratio = tuple[int, int]


class Parabola(NamedTuple):
    """About the first derivative of the objective in one entry, and a second one that is ≥ 0."""

    slope: Ratio
    curvature: Ratio


class BestColumn(NamedTuple):
    """A column of the best H, and whether it is proved to be that exactly."""

    entries: list[Fraction]
    is_exact: bool


def entry_gain(entry: Ratio, parabola: Parabola) -> Ratio:
    """How far slope·t + curvature·t²/2 falls at its best step t, where entry + t must stay ≥ 0."""
    (x, y), ((s, t), (c, d)) = entry, parabola
    if s * y * d >= x * c * t:
        # The vertex is not above 0, so the entry goes to 0.
        return x * (2 * s * y * d - x * c * t), 2 * t * d * y * y
    if not c:
        return 0, 1
    return s * s * d, 2 * t * t * c


def violates_kkt(entry: Fraction | int, derivative: Fraction) -> bool:
    """Whether a variable ≥ 0 can lower the objective: by rising, or by falling if it is not yet 0.

    That no variable can is the Karush–Kuhn–Tucker condition. Only the signs matter.
    """
    return derivative < 0 or (derivative > 0 and entry > 0)


@dataclass(frozen=True)
class Subproblem(ABC):
    """A (n × m), the fixed W (n × k) and the present H (k × m); the loss, and H's penalty.

    An `Enclosure` is a pair of rationals (low, high) between which a number is proved to lie.
    """

    product: Product
    loss: Loss
    penalty: Penalty

    @property
    def a(self) -> Observed:
        return self.product.a

    @property
    def w(self) -> Matrix:
        return self.product.w

    @property
    def h(self) -> Matrix:
        return self.product.h

    @abstractmethod
    def loss_value(self) -> Enclosure:
        """The present loss, without the penalty. It must be finite."""

    @abstractmethod
    def gain(self) -> Enclosure:
        """How much the objective falls with the best H ≥ 0."""

    def rough_gain(self) -> Enclosure:
        """The same, with ends that may be far apart if that saves time."""
        return self.gain()

    @abstractmethod
    def tight_gain(self) -> Enclosure:
        """The same, enclosed as tightly as this loss allows, which may take long."""

    @abstractmethod
    def best_column(self, j: int) -> BestColumn:
        """Column j of the best H ≥ 0. This does not need the present loss to be finite."""

    @abstractmethod
    def derivatives(self, j: int) -> list[Fraction | None]:
        """The derivatives in column j of H, with None if infinite. For a whole β they are exact."""

    @abstractmethod
    def parabolas(self, j: int) -> list[Parabola | None]:
        """For column j of H, enough to rank its entries that are ≥ 0; None at an infinite slope."""

    def is_column_solved(self, j: int) -> bool:
        """Whether no single entry of column j of H ≥ 0 has a slope that lowers the objective.

        For β = 1 and 2 the objective is convex and the slopes are exact, so the column is then
        best.
        """
        # `columns` holds numerators over positive denominators, so they have the entries' signs.
        pairs = zip(self.h.columns[j], self.derivatives(j), strict=True)
        return all(slope is not None and not violates_kkt(x, slope) for x, slope in pairs)

    def gradient(self) -> Matrix | None:
        """The derivatives in all entries of H, k × m; or None if one is infinite."""
        columns = []
        for j in range(self.h.width):
            finite = [slope for slope in self.derivatives(j) if slope is not None]
            if len(finite) < self.h.height:
                return None
            columns.append(finite)
        return Matrix.from_columns(self.h.height, columns)
