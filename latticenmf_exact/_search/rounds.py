"""The search for small factors, as a sequence of independent rounds from one seed.

A round's random numbers depend only on the seed and its number, and its work is counted. Outcomes
are taken in order, and charged to the budget as if one process had run them. So workers change how
soon the search ends, and not what it finds. See docs/smallest.md, "How it works".
"""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from .._exact.matrix import Matrix
from .._factors.budget import Budget, BudgetSpentError
from .._runtime.floats import quietly
from .._runtime.work import Work
from .attempts import Attempts
from .rational import Rationalizer
from .scaling import BalancedMatrix
from .short import MOST_DEGREE, degree_of
from .stacked import Array, ExactFactors
from .strategies import REACH, BatchRecord, Round

# Over the reals, one solution may take this share of the budget, so that others get their turn.
# It was chosen, not derived.
_SHARE_OF_ONE = 1 / 2


class _Job(NamedTuple):
    """A round to run: its number, the range of sizes wanted, and the work that it may spend."""

    number: int
    least: int
    most: int
    allowed: float


class _Outcome(NamedTuple):
    """What a round found, if anything, what its batches reached, and the work that it spent."""

    factors: ExactFactors | None
    records: list[BatchRecord]
    spent: float


def _run_round(a: BalancedMatrix, rank: int, seed: int, job: _Job) -> _Outcome:
    """Run one round, perhaps in a worker, until it ends or its budget does."""
    budget = Budget(job.allowed)
    this_round = Round(a, rank, [seed, job.number], budget)
    factors = None
    with quietly(), suppress(BudgetSpentError):
        # In microseconds, roughly: setting up, and a singular value decomposition.
        budget.spend(1000 + a.values.size * min(a.values.shape) / 200)
        factors = this_round.run(job.number, job.least, job.most)
    return _Outcome(factors, this_round.records, budget.spent)


class Search:
    """A search for factors of a matrix that has no zero row or column. Each call goes on with it.

    For each batch of starts, its size and what it reached are appended to `attempts`.
    """

    def __init__(
        self, a: Matrix, rank: int, seed: int, work: Work, attempts: list[tuple[int, Attempts]]
    ) -> None:
        with quietly():
            self._a = BalancedMatrix(a)
        self._matrix, self._rank, self._seed = a, rank, seed
        self._work, self._attempts = work, attempts
        self._next_number = 0
        # The float solutions so far that `real_factors` has yet to try.
        self._solutions: list[Array] = []
        # A rational matrix keeps its first balance, so that a seed keeps giving the same factors.
        if not a.is_rational:
            self.restore_faded_entries()

    @property
    def can_extend_field(self) -> bool:
        """Whether the limit on the degree leaves `real_factors` room for a larger field."""
        return 2 * degree_of(self._a.integers) <= MOST_DEGREE

    def restore_faded_entries(self) -> bool:
        """If balancing has hidden entries from the floats, balance anew. Say whether it had."""
        if not self._a.has_faded_entries:
            return False
        with quietly():
            self._a = BalancedMatrix(self._matrix, gently=True)
        self._solutions = []
        return True

    def factors(self, least: int, most: int, budget: Budget) -> ExactFactors:
        """Verified factors of a size from `least` to `most`, from the first round that finds some.

        Both sizes are the rank, or both are above it. Raises BudgetSpentError if none are found.
        """
        jobs = (_Job(number, least, most, budget.left) for number in count(self._next_number))
        # Outcomes come in the order of the jobs. Workers may run ahead, on a budget since reduced.
        run_round = partial(_run_round, self._a, self._rank, self._seed)
        for outcome in self._work.stream(run_round, jobs):
            self._next_number += 1
            # A worker may have run on past the budget. What it found there does not count.
            for record in outcome.records:
                if record.spent <= budget.left:
                    self._attempts.append((record.size, record.attempts))
                    self._solutions += list(record.solutions)
            # This raises if the round overdrew the budget, before its factors can be returned.
            budget.spend(outcome.spent)
            self._work.report("search", int(budget.spent), int(budget.allowed))
            if outcome.factors:
                return outcome.factors
        raise BudgetSpentError

    def real_factors(self, most: int, allowed: float) -> ExactFactors | None:
        """Verified factors of a size up to `most`, whose entries may lie outside A's field.

        They come from the float solutions that the rounds have met, the smallest first. None means
        that all of those have been tried, or that the `allowed` work is spent.
        """
        from .._exact.algebraic.extension import DegreeError

        rng, left = np.random.default_rng(self._seed), allowed
        self._solutions.sort(key=len)
        while left > 0 and self._solutions and len(self._solutions[0]) <= most:
            budget = Budget(min(left, _SHARE_OF_ONE * allowed))
            with quietly(), suppress(BudgetSpentError, DegreeError):
                rationalizer = Rationalizer(self._a, self._rank, rng, budget, over_reals=True)
                if factors := rationalizer.exact(self._solutions.pop(0), REACH):
                    return factors
            left -= min(budget.spent, budget.allowed)
        return None
