"""Nonnegative least squares in doubles, which proposes the positive variables to `nnls.py`.

Nothing here is trusted, and every loop is bounded. SciPy's `nnls` is not used, because it may be
the very code that the oracle is testing.
"""

from __future__ import annotations

import numpy as np

from .doubles import Array

# All were set by hand to suit doubles, on problems of size about 1. They affect only the time.
# A unit vector this near to the span of others counts as dependent on them.
_DEPENDENT = 1e-12
# A variable, a slope or a residual this small counts as 0.
_NEGLIGIBLE = 1e-13
# Either method gives up after this many rounds for each variable.
_ROUNDS_PER_VARIABLE = 5
# Block pivoting can cycle. After this many rounds it exchanges one variable at a time.
_BLOCK_ROUNDS = 12
# The entries of the linear systems that are solved in one call. It bounds memory.
_BATCH_ENTRIES = 500_000


class Basis:
    """Some of a list of unit vectors, and an orthonormal basis of their span.

    The `members` are independent. With them as the rows of M, the basis is the rows of Q = T·M.
    T need not be triangular, so that one reflection removes a member.
    """

    def __init__(self, vectors: Array) -> None:
        self._vectors = vectors
        self.members: list[int] = []
        room = min(vectors.shape)
        self._q = np.zeros((room, vectors.shape[1]))
        self._t = np.zeros((room, room))

    def add(self, j: int) -> bool:
        """Make vector j a member, by Gram–Schmidt. False if it depends on the members."""
        size = len(self.members)
        q, t = self._q[:size], self._t[:size, :size]
        along = q @ self._vectors[j]
        rest = self._vectors[j] - along @ q
        # A second pass removes what rounding left of the span.
        correction = q @ rest
        rest -= correction @ q
        length = np.sqrt(rest @ rest)
        if size == len(self._q) or not length > _DEPENDENT:
            return False
        self._q[size] = rest / length
        self._t[size, :size] = -((along + correction) @ t) / length
        self._t[:size, size] = 0
        self._t[size, size] = 1 / length
        self.members.append(j)
        return True

    def remove(self, place: int) -> None:
        """Drop the member at this place. The last member takes the place."""
        size = len(self.members)
        q, t = self._q[:size], self._t[:size, :size]
        # After Householder's reflection, only the last row of Q uses that member.
        normal = t[:, place] / np.linalg.norm(t[:, place])
        normal[-1] += np.copysign(1, normal[-1])
        scaled = normal / abs(normal[-1])
        q -= np.outer(scaled, normal @ q)
        t -= np.outer(scaled, normal @ t)
        t[:, place] = t[:, -1]
        self.members[place] = self.members[-1]
        self.members.pop()

    def projection(self, vector: Array) -> tuple[Array, Array]:
        """The nearest vector in the span, and its weights on the members."""
        size = len(self.members)
        along = self._q[:size] @ vector
        return along @ self._q[:size], along @ self._t[:size, :size]


def _unit_rows(vectors: Array) -> tuple[Array, Array]:
    """The rows divided by their lengths, and those lengths. A zero row stays."""
    lengths = np.linalg.norm(vectors, axis=1)
    lengths[lengths == 0] = 1
    return vectors / lengths[:, None], lengths


def independent_rows(vectors: Array) -> list[int]:
    """Going down the rows, each that seems independent of those kept."""
    basis = Basis(_unit_rows(vectors)[0])
    return [j for j in range(len(vectors)) if basis.add(j)]


def _descend(basis: Basis, x: Array, shortfall: Array) -> None:
    """Move x, in place, to the best point on the members. Each that reaches 0 on the way leaves."""
    while basis.members:
        members = np.array(basis.members)
        change, step = basis.projection(shortfall)
        falling = np.flatnonzero(x[members] + step < 0)
        if not len(falling):
            x[members] += step
            shortfall -= change
            return
        shares = x[members[falling]] / -step[falling]
        x[members] = np.maximum(x[members] + shares.min() * step, 0)
        shortfall -= shares.min() * change
        place = falling[shares.argmin()]
        x[members[place]] = 0
        basis.remove(place)


def improved_support(columns: Array, start: Array, shortfall: Array) -> list[int]:
    """The positive variables of a minimizer of ‖Ax − b‖, by Lawson and Hanson's method.

    The rows of `columns` are the columns of A. It begins at `start` ≥ 0, where b − Ax is
    `shortfall`, of size about 1. As b itself is never used, a start that is far larger than its
    shortfall is improved in digits that doubles could not hold beside it.
    """
    columns, lengths = _unit_rows(columns)
    x, shortfall = start * lengths, shortfall.copy()
    basis = Basis(columns)
    # A variable that could not be raised is not tried again.
    is_barred = np.zeros(len(x), bool)
    for j in np.flatnonzero(x).tolist():
        basis.add(j)
    for _ in range(_ROUNDS_PER_VARIABLE * len(x)):
        falls = columns @ shortfall
        falls[is_barred] = 0
        falls[basis.members] = 0
        j = int(falls.argmax())
        length = np.sqrt(shortfall @ shortfall)
        if not (length > _NEGLIGIBLE and falls[j] > _NEGLIGIBLE * length):
            break
        if basis.add(j):
            _descend(basis, x, shortfall)
        is_barred[j] = x[j] == 0
    return list(np.flatnonzero(x > _NEGLIGIBLE).tolist())


def _pivoted(gram: Array, moments: Array, is_free: Array) -> Array:
    """`block_minimizers` for one batch. It changes `is_free`."""
    size = len(gram)
    x = np.zeros(moments.shape)
    noise = _NEGLIGIBLE * abs(moments).max(axis=1, keepdims=True)
    open_rows = np.arange(len(moments))
    for round_number in range(_BLOCK_ROUNDS + _ROUNDS_PER_VARIABLE * size):
        free, c = is_free[open_rows], moments[open_rows]
        # The equation of a variable that is not free says that it is 0.
        systems = np.where(free[:, :, None] & free[:, None, :], gram, np.eye(size))
        solutions = np.linalg.solve(systems, (c * free)[:, :, None])[:, :, 0]
        x[open_rows] = solutions
        is_wrong = np.where(free, solutions, solutions @ gram - c) < -noise[open_rows]
        if round_number >= _BLOCK_ROUNDS:
            # Murty's rule: only the first wrong variable changes sides.
            is_wrong &= is_wrong.cumsum(axis=1) == 1
        is_free[open_rows] = free ^ is_wrong
        open_rows = open_rows[is_wrong.any(axis=1)]
        if not len(open_rows):
            break
    return np.where(x > noise, x, 0)


def block_minimizers(gram: Array, moments: Array, guesses: Array) -> Array:
    """For each row c of `moments`, about the x ≥ 0 with least xᵀGx − 2c·x, as a row.

    G is positive definite, or LinAlgError may be raised. `guesses` is true where x is likely to be
    positive. This is block principal pivoting, on all rows at once: solve for the free variables,
    then fix each that is negative, and free each whose slope is.
    """
    roots = np.sqrt(gram.diagonal())
    gram, moments = gram / np.outer(roots, roots), moments / roots
    step = max(1, _BATCH_ENTRIES // gram.size)
    batches = [
        _pivoted(gram, moments[start : start + step], guesses[start : start + step].copy())
        for start in range(0, len(moments), step)
    ]
    return np.concatenate(batches) / roots
