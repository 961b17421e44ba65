"""Components that are wasted: dead ones add nothing to WH, and repeated ones could be merged.

Component s is column s of W together with row s of H. These findings decide no verdict.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..._exact.matrix import Matrix
from .._trials.trial import direction_distance, max_norm


def dead_components(w: Matrix, h_transposed: Matrix, negligible: Fraction) -> list[int]:
    """The components that add no more than this to any entry of WH."""
    return [s for s in range(w.width) if max_norm(w, s) * max_norm(h_transposed, s) <= negligible]


def repeated_components(
    factors: Sequence[Matrix], live: Sequence[int], rtol: Fraction
) -> list[tuple[int, int]]:
    """Pairs (s, t) with s < t, whose directions in one factor are within rtol.

    Each of the `factors` has a column for each component. Each t is named once, with the first s.
    """
    first_of: dict[int, int] = {}
    for factor in factors:
        columns = factor.columns
        norms = [sum(map(abs, column)) for column in columns]
        for place, s in enumerate(live):
            u = columns[s]
            i = u.index(max(u, key=abs))
            for t in live[place + 1 :]:
                v = columns[t]
                # One term of the distance rules out nearly every pair.
                term = abs(u[i] * norms[t] - v[i] * norms[s])
                if term * rtol.denominator > rtol.numerator * norms[s] * norms[t]:
                    continue
                if direction_distance(u, v) <= rtol:
                    first_of[t] = min(s, first_of.get(t, s))
    return sorted((s, t) for t, s in first_of.items())
