"""What the floats reached, for telling a user why nothing was found."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf


@dataclass(frozen=True)
class Attempts:
    """A summary of some polished starting points. Its text explains why they gave no factors."""

    starts: int = 0
    # The least ‖FV − A‖ / ‖A‖, with the rows and columns of A balanced.
    residual: float = inf
    # Whether any start became a solution in floats.
    converged: bool = False

    @staticmethod
    def together(parts: Iterable[Attempts]) -> Attempts:
        """One summary of all the starts in these."""
        summaries = list(parts)
        return Attempts(
            starts=sum(one.starts for one in summaries),
            residual=min([inf, *(one.residual for one in summaries)]),
            converged=any(one.converged for one in summaries),
        )

    def __str__(self) -> str:
        return self.reason("rational")

    def reason(self, wanted: str) -> str:
        """Why the starts gave no factors, where `wanted` says what the floats were to become."""
        if not self.starts:
            return "the budget does not cover one attempt on a matrix this large"
        residual = f"relative residual of {self.residual:.0e}"
        if self.converged:
            return f"the floats converged, to a {residual}, but would not become {wanted}"
        if self.starts == 1:
            return f"the floats did not converge, and stopped at a {residual}"
        return f"the floats did not converge: the best of {self.starts:,} starts left a {residual}"
