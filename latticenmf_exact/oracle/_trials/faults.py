"""The faults that any factors can have, whatever they are meant for: NaNs and negative entries.

Here and in each question's folder, a fault is plain data, with a `code` for reports. Factors pass
just if no fault is found. A `wording.py` then puts each fault in a sentence.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

from ..._exact.matrix import Matrix
from .trial import max_norm


class ClaimedFactors(Protocol):
    """W and H, those of their negative entries that count, and the relative size of mere noise."""

    @property
    def w(self) -> Matrix: ...

    @property
    def h(self) -> Matrix: ...

    @property
    def rtol(self) -> Fraction: ...

    @property
    def negative_entries(self) -> list[tuple[str, int, int, Fraction]]: ...


@dataclass(frozen=True)
class NonfiniteEntries:
    """The factor "W" or "H" has `count` entries that are NaN or infinite. The first is here."""

    code = "nonfinite"
    factor: str
    count: int
    row: int
    column: int


@dataclass(frozen=True)
class NegativeEntries:
    """The factor "W" or "H" has `count` entries that are too far below 0. The worst is here."""

    code = "negative"
    factor: str
    count: int
    row: int
    column: int
    entry: Fraction
    # Whether even the worst is within rtol of 0, relative to its component.
    may_be_noise: bool
    # Whether the caller has a `negative_rtol` with which to allow them.
    can_be_allowed: bool


EntryFault = NonfiniteEntries | NegativeEntries


def nonfinite_faults(places: Sequence[tuple[str, int, int]]) -> Iterator[NonfiniteEntries]:
    """One fault for each factor that appears among these ("W" or "H", row, column)."""
    for name in "WH":
        if own := [(i, j) for factor, i, j in places if factor == name]:
            row, column = own[0]
            yield NonfiniteEntries(name, len(own), row, column)


def _relative_negatives(trial: ClaimedFactors, name: str) -> list[tuple[Fraction, int, int]]:
    """(relative size, row, column) for each negative entry of the factor "W" or "H".

    The scale of a component is arbitrary. So an entry is measured against the largest absolute
    entry of its own column of W, or of its own row of H.
    """
    negatives = [(i, j, x) for factor, i, j, x in trial.negative_entries if factor == name]
    if not negatives:
        return []
    components = trial.w if name == "W" else trial.h.transpose()
    norms = [max_norm(components, k) for k in range(components.width)]
    if name == "W":
        return [(-x / norms[k], i, k) for i, k, x in negatives]
    return [(-x / norms[k], k, j) for k, j, x in negatives]


def negative_faults(
    trial: ClaimedFactors, negative_rtol: Fraction | None = None
) -> Iterator[NegativeEntries]:
    """One fault for each factor with a negative entry whose relative size exceeds the tolerance.

    With None, for a question that has no such tolerance, every negative entry counts.
    """
    allowed = negative_rtol or 0
    for name, matrix in (("W", trial.w), ("H", trial.h)):
        negatives = _relative_negatives(trial, name)
        if excessive := [(size, i, j) for size, i, j in negatives if size > allowed]:
            size, i, j = max(excessive)
            yield NegativeEntries(
                factor=name,
                count=len(excessive),
                row=i,
                column=j,
                entry=matrix[i, j],
                may_be_noise=size <= trial.rtol,
                can_be_allowed=negative_rtol is not None,
            )
