"""A matrix of rational functions as it was written, with the points where it is undefined."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..matrix import Matrix
from .functions import RationalFunction


@dataclass(frozen=True)
class Formulas:
    """A matrix over a `FunctionField`.

    Attributes:
        matrix: The entries, in lowest terms.
        divisors: By (row, column), a polynomial that is 0 wherever that entry, as written, divides
            by 0. Lowest terms can hide such a point, as they do in a/a.
    """

    matrix: Matrix
    divisors: Mapping[tuple[int, int], RationalFunction] = field(default_factory=dict)
