"""One round of the search: which starting points it tries, and how it goes on from a near miss.

A point is x = [Fᵀ | V], of shape (d, n + m), and a batch has the shape (count, d, n + m). Each kind
of start, and each way on, solves matrices that the others miss. So the round's number picks among
them in rotation. These are the steps "Start" and "Polish" of docs/smallest.md.

- Row k of x is component k. Its n + m positions stand for the rows and then the columns of A.
- The floats fit the balanced matrix `a.values`. That is A's short integers, which have no common
  factors in a row or column, with each position multiplied by 2^`a.log_units`.
- `Descent` makes starts: `scattered` by least squares and `by_divergence` in the Kullback–Leibler
  sense, both from random points; `growing` a component at a time; `annealed` by redrawing some.
- `polished` moves a batch towards FV = A with x ≥ 0, and says which points converged. A near miss
  is one that did not. `Rationalizer.exact` makes a solution exact and verifies it, or gives None.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._factors.budget import Budget
from .attempts import Attempts
from .descent import Descent
from .rational import Rationalizer
from .scaling import BalancedMatrix
from .stacked import Array, ExactFactors, split, squared_residual

# All these were chosen, not derived. They share the budget between many starts and thorough ones.
# How far an entry may move to become simple, relative to the largest in its component.
REACH = 0.4
# So many solutions of a batch get the chance to become exact.
_MOST_RATIONALIZED = 3

# At the rank r. A batch grows by 8 starts each round, to at most 8000/r³, but has at least 4.
_LEAST_STARTS, _STARTS_PER_ROUND, _STARTS_TIMES_RANK_CUBED = 4, 8, 8000
# In entries of A. Past this, a start by divergence costs far more than polishing it.
_MOST_FOR_DIVERGENCE = 10_000
# The moves on from a near miss grow with the round's number, up to a limit.
_MOVES_PER_ROUND, _MOST_MOVES = 2, 6
# In reweighting, the logarithm of a weight keeps a share of itself, gains so much at the worst
# position, and gets noise of this deviation.
_WEIGHT_MEMORY, _WEIGHT_GAIN, _WEIGHT_NOISE = 0.8, 1.5, 0.2
# A shake is a random matrix with one of these densities, and entries of this root mean square.
_SHAKE_DENSITIES, _SHAKE_SIZE = (0.1, 1), 0.17
# The walk goes on from a shaken point whose cost is less than this many times the last.
_TOLERATED_RISE = 3

# Above the rank. Random weights have this deviation, and all have this limit, in powers of 2.
_RANDOM_EXPONENT, _LARGEST_EXPONENT = 0.6, 5
# Growing tries between 4 and 16 new components at each size: 40,000 over the entries of A.
_LEAST_TRIES, _MOST_TRIES, _TRIES_TIMES_ENTRIES = 4, 16, 40_000
# A fit below the largest size wanted is polished only if ‖FV − A‖² is already below this.
_PROMISING = 1e-5
_ANNEALING_MOVES = 8
# A batch by divergence has at most so many starts, and so many entries in all the equations that
# polishing it solves.
_MOST_DIVERGENCE_STARTS, _MOST_EQUATION_ENTRIES = 48, 100_000

# Added to a divisor that may be 0.
_NEVER_ZERO = 1e-300


class BatchRecord(NamedTuple):
    """What polishing one batch reached."""

    size: int
    attempts: Attempts
    # The work that the round had spent by then.
    spent: float
    # Those of its float solutions that get the chance to become exact, (count, d, n + m).
    solutions: Array


class Round:
    """One round, with its own random numbers and budget. `records` outlives a spent budget."""

    def __init__(self, a: BalancedMatrix, rank: int, seed: list[int], budget: Budget) -> None:
        self._a, self._rank, self._budget = a, rank, budget
        self._rng = np.random.default_rng(seed)
        self._rationalizer = Rationalizer(a, rank, self._rng, budget)
        # The last batch that `run` polished. The ways on from a near miss read it as they go.
        self._polished: Array = None
        self.records: list[BatchRecord] = []

    def run(self, number: int, least: int, most: int) -> ExactFactors | None:
        """Verified factors of a size from `least` to `most`, or None if this round finds none.

        The batches are made on demand, so those after a success cost nothing.
        """
        if most == self._rank:
            batches = self._starts_at_rank(number)
        else:
            batches = self._starts_above_rank(number, least, most)
        for starts in batches:
            size = starts.shape[1]
            polisher = self._rationalizer.polisher(size)
            batch, converged = polisher.polished(polisher.prepared(starts))
            self._polished = batch
            attempts = self._a.attempts(batch, converged)
            solutions = batch[converged][:_MOST_RATIONALIZED].copy()
            self.records.append(BatchRecord(size, attempts, self._budget.spent, solutions))
            for x in solutions:
                if factors := self._rationalizer.exact(x, REACH):
                    return factors
        return None

    def _starts_at_rank(self, number: int) -> Iterator[Array]:
        """Batches of size r: one of fresh starts, and in two rounds of three some that go on."""
        descent = Descent(self._a.values, self._rng, self._budget)
        affordable = _STARTS_TIMES_RANK_CUBED // self._rank**3
        count = max(_LEAST_STARTS, min(_STARTS_PER_ROUND * (1 + number), affordable))
        if number % 2 == 1 and self._a.values.size <= _MOST_FOR_DIVERGENCE:
            yield descent.by_divergence(count, self._rank)
        else:
            yield descent.scattered(count, self._rank)
        moves = min(_MOVES_PER_ROUND * number, _MOST_MOVES)
        if number % 3 == 1:
            yield from self._reweighted(moves)
        elif number % 3 == 2:
            yield from self._shaken(moves)

    def _reweighted(self, moves: int) -> Iterator[Array]:
        """Solutions from the last batch, by weighing ever more the positions that stay negative.

        At the rank, FV = A holds throughout, and the cost is the squares of the negative entries.
        Positive weights on the rows of F and the columns of V keep the signs, and so the solutions.
        But they move the other local minima, which can free a point that is caught in one.
        """
        batch, log_weights = self._polished, np.zeros(1)
        for _ in range(moves):
            # The size of the negative entries at each position: (count, 1, n + m).
            misses = np.linalg.norm(batch.clip(None, 0), axis=1, keepdims=True) + _NEVER_ZERO
            gains = _WEIGHT_GAIN * misses / misses.max(2, keepdims=True)
            log_weights = _WEIGHT_MEMORY * log_weights + gains
            log_weights += self._rng.normal(0, _WEIGHT_NOISE, misses.shape)
            weights = np.exp(log_weights - log_weights.mean(2, keepdims=True))
            batch, converged = self._rationalizer.polisher(self._rank).polished(batch * weights)
            batch /= weights
            if converged.any():
                yield batch[converged]

    def _shaken(self, moves: int) -> Iterator[Array]:
        """Batches of random neighbours of a near miss, which often lies beside a solution.

        A neighbour mixes a little of the components into each other. `run` polishes each batch
        before the next is made, and the walk goes on from its best point, unless that is much
        worse. The cost is the squares of the negative entries.
        """
        rng = self._rng
        count = (len(self._polished) + 1) // 2
        shape = (count, self._rank, self._rank)
        centre, centre_cost = None, np.inf
        for _ in range(moves):
            costs = (self._polished.clip(None, 0) ** 2).sum((1, 2))
            if centre is None or costs.min() < _TOLERATED_RISE * centre_cost:
                centre, centre_cost = self._polished[costs.argmin()], costs.min()
            density = rng.choice(_SHAKE_DENSITIES)
            entries = rng.normal(0, _SHAKE_SIZE / density**0.5, shape)
            mixing = np.where(rng.random(shape) < density, entries, 0)
            # Mixing spoils FV = A. In `run`, `prepared` restores it by solving for V.
            yield centre + mixing @ centre

    def _starts_above_rank(self, number: int, least: int, most: int) -> Iterator[Array]:
        """Batches of sizes from `least` to `most`: grown ones, and then annealed or fresh ones.

        Growing and annealing fit a copy of A with weighted rows and columns. Dividing their points
        by the weights gives points for A itself.
        """
        a, rng, budget = self._a.values, self._rng, self._budget
        weights = self._weights(number)
        weighted = a * np.outer(*split(weights, len(a)))
        norm = np.linalg.norm(weighted, 2)
        weighted, weights = weighted / norm, weights / np.sqrt(norm)
        descent = Descent(weighted, rng, budget)
        tries = max(_LEAST_TRIES, min(_MOST_TRIES, _TRIES_TIMES_ENTRIES // a.size))
        for size, fits in zip(range(1, most + 1), descent.growing(tries), strict=False):
            if size == most or (size >= least and squared_residual(weighted, fits[0]) < _PROMISING):
                yield fits / weights
        if number % 4 == 1:
            yield descent.annealed(fits, tries, _ANNEALING_MOVES) / weights
            return
        # Across a wide gap, a smaller size is no harder to find, and much easier to make exact.
        reduction = int(rng.integers(1 + (most - least) // 2))
        size = most - reduction if number % 4 == 3 else most
        # A step of polishing solves a square system in the entries of the shorter factor.
        unknowns = min(a.shape) * size
        count = min(_MOST_DIVERGENCE_STARTS, _MOST_EQUATION_ENTRIES // unknowns**2)
        if count:
            yield Descent(a, rng, budget).by_divergence(count, size)

    def _weights(self, number: int) -> Array:
        """Weights (n + m,) for the rows and then the columns of the balanced matrix, in this round.

        Most matrices yield when balanced, some only as short integers, and some in between.
        """
        log_units = self._a.log_units
        balanced, as_integers = np.zeros_like(log_units), -log_units
        at_random = self._rng.normal(0, _RANDOM_EXPONENT, len(log_units))
        exponents = (balanced, as_integers, at_random)[number % 3]
        centred = np.concatenate([side - side.mean() for side in split(exponents, self._a.n)])
        return np.exp2(centred.clip(-_LARGEST_EXPONENT, _LARGEST_EXPONENT))
