"""Proposes a reflection that permutes the rows and the columns of a matrix, up to their scale.

A is n × m and has rank r. Balancing rescales its rows and columns, in floats, to even out its sums.
Balancing does not depend on the given scales, so it turns such a symmetry into a plain pair of
permutations. Those act as one orthogonal map on the rows of both matrices of singular vectors. So
each row and each column of A becomes a point in r dimensions, and a reflection is sought that
permutes both sets of points. It is only a proposal: see proofs/nonnegative-rank.md, "Folding".
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._exact.matrix import Matrix
from .._factors.budget import Budget
from .._runtime.floats import quietly
from .scaling import BalancedMatrix
from .stacked import Array

# These were chosen, not derived. A false match costs only the exact check that refuses it.
# Coordinates, which are at most 1, count as equal within this.
_CLOSE = 1e-7
# The best is taken of at most so many successful pairs of columns.
_MOST_COMPARED = 30


@dataclass(frozen=True)
class Mirror:
    """What a reflection does to the rows of a matrix, or to its columns."""

    # Where each one goes.
    image: list[int]
    # Those on one side of the mirror, or on it.
    half: list[int]
    # Of the others, the one that is nearest to the mirror. The list is empty if there are none.
    nearest: list[int]


def reflection(a: Matrix, rank: int, budget: Budget) -> tuple[Mirror, Mirror] | None:
    """A reflection's action on the rows and on the columns, with halves on opposite sides; or None.

    Those halves meet in a submatrix, from whose factors A's follow with two more components. So the
    reflection is taken whose submatrix is smallest: by its shorter side, and then by its longer.
    A reflection swaps some two columns, whose points then have equal lengths, and their difference
    is its normal. Such pairs are tried until enough succeed, though several may give one
    reflection. A match need not be a symmetry of A: the caller checks that exactly. The budget is
    charged with rough estimates, in microseconds.
    """
    budget.spend(8 * a.height * a.width)
    found: list[tuple[Mirror, Mirror]] = []
    with quietly():
        left, _, right = np.linalg.svd(BalancedMatrix(a).values, full_matrices=False)
        rows, columns = left[:, :rank], right[:rank].T  # (n, r) and (m, r)
        # Any direction will do that is unlikely to give two points the same height.
        probe = np.sin(np.arange(1, rank + 1) ** 2)
        squares = (columns**2).sum(1)
        equally_long = abs(squares[:, None] - squares) < _CLOSE
        for j, k in np.argwhere(np.triu(equally_long, 1)):
            # Running out of budget would lose what was found, so stop once half of it is gone.
            if len(found) == _MOST_COMPARED or (found and budget.left < budget.spent):
                break
            budget.spend(40 + a.width * rank / 30)
            difference = columns[j] - columns[k]
            if not difference.any():
                continue  # Floats do not tell these two apart, so they give no normal.
            normal = difference / np.linalg.norm(difference)
            of_columns = _mirror(columns, normal, probe)
            if of_columns is None:
                continue
            of_rows = _mirror(rows, -normal, probe)
            if of_rows is not None:
                found.append((of_rows, of_columns))
    return min(found, key=lambda pair: sorted(len(side.half) for side in pair), default=None)


def _mirror(points: Array, normal: Array, probe: Array) -> Mirror | None:
    """How the reflection in a unit normal permutes the points (count, r), or None if it does not.

    If the images are the points in another order, sorting both along `probe` pairs them off.
    The half is the side that the normal points to.
    """
    heights = points @ normal
    reflected = points - 2 * np.outer(heights, normal)
    image = np.empty(len(points), int)
    image[np.argsort(reflected @ probe)] = np.argsort(points @ probe)
    if abs(reflected - points[image]).max() > _CLOSE:
        return None
    is_kept = heights > -_CLOSE
    others = np.flatnonzero(~is_kept)
    nearest = others[np.argsort(-heights[others], kind="stable")[:1]]
    return Mirror(image.tolist(), np.flatnonzero(is_kept).tolist(), nearest.tolist())
